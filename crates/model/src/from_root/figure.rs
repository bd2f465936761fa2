//! Reads lines, shapes, markers and text.

use rootscope_io::Node;

use super::members::{bit, corners, float, int, pair, points, style, text, text_style, whole};
use super::{Parsed, Reader};
use crate::{Bevel, Drawable, Figure, Primitive, Sector, Text, TextKind};

pub(super) fn drawable(reader: &mut Reader, node: Node) -> Parsed<Drawable> {
    whole(node)?;
    Ok(Drawable::Primitive(read(reader, node).ok_or("it is of no known shape")?.into()))
}

pub(super) fn bevel(node: Node, prefix: &str) -> Bevel {
    Bevel { size: int(node, &format!("{prefix}Size"), 0), mode: int(node, &format!("{prefix}Mode"), 0) }
}

pub(super) fn read(reader: &mut Reader, node: Node) -> Option<Primitive> {
    let sector = |radii| Sector { center: corners(node)[0], radii, angles: pair(node, "fPhimin", "fPhimax") };
    let path = points(node, int(node, "fLastPoint", i32::MAX).saturating_add(1));
    reader.numbers += path.len();
    let is = |base| reader.is(node, base);
    let figure = if is("TMarker") {
        Figure::Markers(vec![pair(node, "fX", "fY")])
    } else if is("TText") {
        let kinds = [("TLatex", TextKind::Latex), ("TMathText", TextKind::Tex)];
        let kind = kinds.into_iter().find(|(base, _)| is(base)).map_or(TextKind::Plain, |(_, kind)| kind);
        Figure::Text(Text { text: text(node, "fTitle"), at: pair(node, "fX", "fY"), kind, style: text_style(node) })
    } else if is("TArrow") {
        let (size, angle) = (float(node, "fArrowSize", 0.05), float(node, "fAngle", 60.0));
        Figure::Arrow { ends: corners(node), size, angle, heads: text(node, "fOption") }
    } else if is("TLine") {
        Figure::Line(corners(node))
    } else if is("TBox") {
        Figure::Box(corners(node), bevel(node, "fBorder"))
    } else if is("TCrown") {
        Figure::Crown { sector: sector(pair(node, "fR1", "fR2")), height_to_width: float(node, "fYXRatio", 1.0) }
    } else if is("TEllipse") {
        let tilt = float(node, "fTheta", 0.0);
        Figure::Ellipse { sector: sector(pair(node, "fR1", "fR2")), tilt, with_radii: !bit(node, 9) }
    } else if is("TPolyLine") {
        Figure::Polyline(path)
    } else if is("TPolyMarker") {
        Figure::Markers(path)
    } else {
        return None;
    };
    Some(Primitive { figure, style: style(node), in_pad_shares: bit(node, 14) })
}
