//! Reads TGraph2D, TScatter2D, and the lines, markers and text that have three coordinates.

use rootscope_io::Node;

use super::members::{float, int, pair, style, text, text_style, whole};
use super::{Parsed, Reader, axis};
use crate::{Cloud, Drawable, ErrorBars, Graph2D, Mark, Text, TextKind, Trail};

/// ROOT's own limits on the bins that a graph is interpolated on.
const GRID_BINS: [i32; 2] = [4, 500];

pub(super) fn graph(reader: &mut Reader, node: Node) -> Parsed<Graph2D> {
    whole(node)?;
    let points = int(node, "fNpoints", 0).max(0) as usize;
    let column = |member: String| Some(node.get(&member).floats().get(..points)?.to_vec());
    let [Some(x), Some(y), Some(z)] = ["X", "Y", "Z"].map(|axis| column(format!("f{axis}"))) else {
        return Err(format!("it has fewer coordinates than its {points} points"));
    };
    let errors = ["X", "Y", "Z"].map(|axis| {
        let [low, high] = ["low", "high"].map(|end| column(format!("fE{axis}{end}")).or(column(format!("fE{axis}"))));
        Some(ErrorBars { low: low?, high: high?, bends: Vec::new() })
    });
    reader.numbers += 3 * points;
    Ok(Graph2D {
        name: text(node, "fName"),
        framing: axis::framing(node),
        columns: [x, y, z],
        errors,
        grid: ["fNpx", "fNpy"].map(|member| int(node, member, 40).clamp(GRID_BINS[0], GRID_BINS[1]) as usize),
        margin: float(node, "fMargin", 0.0).clamp(0.0, 1.0),
        outside: float(node, "fZout", 0.0),
        style: style(node),
        attached: reader.layers(node.get("fFunctions")),
    })
}

pub(super) fn cloud(reader: &mut Reader, node: Node) -> Parsed<Drawable> {
    whole(node)?;
    let points = graph(reader, node.get("fGraph"))?;
    let count = points.columns[0].len();
    let column = |member| node.get(member).floats().get(..count).unwrap_or_default().to_vec();
    let title = text(node, "fTitle").replace("#;", "\0");
    let cloud = Cloud {
        ranges: None,
        colors: column("fColor"),
        color_title: title.split(';').nth(4).unwrap_or_default().replace('\0', ";"),
        sizes: column("fSize"),
        marker_sizes: [float(node, "fMinMarkerSize", 1.0), float(node, "fMaxMarkerSize", 5.0)],
        graph: Graph2D { name: text(node, "fName"), framing: axis::framing(node), style: style(node), ..points },
    };
    Ok(Drawable::Cloud(cloud.into()))
}

pub(super) fn trail(reader: &mut Reader, node: Node) -> Parsed<Drawable> {
    whole(node)?;
    let (points, mark) = if reader.is(node, "TAnnotation") {
        let [x, y] = pair(node, "fX", "fY");
        let note = Text { text: text(node, "fTitle"), at: [0.0; 2], kind: TextKind::Latex, style: text_style(node) };
        (vec![[x, y, float(node, "fZ", 0.0)]], Mark::Text(note))
    } else {
        let mut points = node.get("fP").floats().as_chunks().0.to_vec();
        points.truncate(int(node, "fLastPoint", i32::MAX).saturating_add(1).max(0) as usize);
        (points, if reader.is(node, "TPolyLine3D") { Mark::Line } else { Mark::Markers })
    };
    reader.numbers += 3 * points.len();
    Ok(Drawable::Trail(Trail { name: text(node, "fName"), points, mark, style: style(node) }.into()))
}
