//! Reads stacks, multigraphs, histograms of polygons, scatter plots, pies and polar grids.

use rootscope_io::Node;

use super::members::{bit, color, flag, float, int, line, listed, pair, points, style, text, text_style, whole};
use super::{Parsed, Reader, axis, graph, histogram};
use crate::{Collection, Drawable, Graph, Pie, PolarGrid, PolyBin, PolyHistogram, Scatter, Slice, TextStyle};

pub(super) fn collection(reader: &mut Reader, node: Node, members: &str) -> Collection {
    let mut framing = axis::framing(node);
    // A stack works its range out for each pad that it is in, unless that was zoomed.
    if reader.is(node, "THStack") && !bit(node.get("fHistogram"), 16) {
        framing.last_range = [None; 2];
    }
    Collection {
        name: text(node, "fName"),
        framing,
        members: reader.layers(node.get(members)),
        attached: reader.layers(node.get("fFunctions")),
    }
}

pub(super) fn poly_histogram(reader: &mut Reader, node: Node) -> Parsed<Drawable> {
    let base = histogram::without_contents(reader, node, 2)?;
    // The squared weights start with those of the nine regions outside the bins.
    let squares = node.get("fSumw2").floats();
    let mut bins = Vec::new();
    for (index, bin) in listed(node.get("fBins")).enumerate() {
        whole(bin)?;
        let polygon = bin.get("fPoly");
        let parts: Vec<_> =
            if polygon.has("fGraphs") { listed(polygon.get("fGraphs")).collect() } else { vec![polygon] };
        let outlines: Vec<_> = parts.iter().map(|&part| points(part, int(part, "fNpoints", 0))).collect();
        reader.numbers += outlines.iter().map(Vec::len).sum::<usize>();
        if reader.numbers > super::MAX_NUMBERS {
            return Err("its bins have too many corners".into());
        }
        let value = bin.get("fContent").float().unwrap_or(f64::NAN);
        let counted = squares.get(index + 9).copied().unwrap_or(value.abs()).sqrt();
        bins.push(PolyBin {
            name: text(polygon, "fName"),
            outlines,
            value,
            error: float(bin, "fError", counted),
            style: style(parts.first().copied().unwrap_or(polygon)),
        });
    }
    Ok(Drawable::PolyHistogram(PolyHistogram { base, bins }.into()))
}

pub(super) fn scatter(reader: &mut Reader, node: Node) -> Parsed<Drawable> {
    let (points, mut framing) = (graph::read(reader, node.get("fGraph"))?, axis::framing(node));
    // The frame is a histogram of two dimensions, so its limits are those of the colours.
    if framing.x_range.is_some() {
        (framing.limits, framing.last_range) = (framing.last_range, framing.axes[1].shown_range().map(Some));
    }
    let column = |member| Some(node.get(member).floats()).filter(|all| all.len() >= points.x.len()).unwrap_or_default();
    let scatter = Scatter {
        colors: column("fColor"),
        sizes: column("fSize"),
        marker_sizes: [float(node, "fMinMarkerSize", 1.0), float(node, "fMaxMarkerSize", 5.0)],
        margin: float(node, "fMargin", 0.1),
        graph: Graph { name: text(node, "fName"), framing, style: style(node), ..points },
    };
    Ok(Drawable::Scatter(scatter.into()))
}

pub(super) fn pie(_: &mut Reader, node: Node) -> Parsed<Drawable> {
    whole(node)?;
    let slice = |slice: Node| Slice {
        label: text(slice, "fTitle"),
        value: float(slice, "fValue", 0.0).abs(),
        offset: float(slice, "fRadiusOffset", 0.0),
        style: style(slice),
    };
    let pie = Pie {
        name: text(node, "fName"),
        title: text(node, "fTitle"),
        center: pair(node, "fX", "fY"),
        radius: float(node, "fRadius", 0.4),
        start_angle: float(node, "fAngularOffset", 0.0),
        slices: listed(node.get("fPieSlices")).map(slice).collect(),
        label_format: text(node, "fLabelFormat"),
        number_formats: ["fValueFormat", "fFractionFormat", "fPercentFormat"].map(|member| text(node, member)),
        label_offset: float(node, "fLabelsOffset", 0.005),
        text: text_style(node),
        height: float(node, "fHeight", 0.08),
        view_angle: float(node, "fAngle3D", 30.0),
    };
    Ok(Drawable::Pie(pie.into()))
}

pub(super) fn polar_grid(node: Node) -> PolarGrid {
    let labels = |which: &str| TextStyle {
        color: color(node, &format!("f{which}LabelColor"), 1),
        font: int(node, &format!("f{which}LabelFont"), 62),
        size: float(node, &format!("f{which}TextSize"), 0.04),
        ..TextStyle::default()
    };
    let units = [("fRadian", std::f64::consts::TAU), ("fDegree", 360.0), ("fGrad", 200.0)];
    let turn = units.into_iter().find(|(member, _)| flag(node, member));
    PolarGrid {
        radii: pair(node, "fRwrmin", "fRwrmax"),
        angles: turn.map_or(pair(node, "fRwtmin", "fRwtmax"), |(_, turn)| [0.0, turn]),
        in_radians: flag(node, "fRadian"),
        divisions: ["fNdivRad", "fNdivPol"].map(|member| int(node, member, 508)),
        labels: ["Radial", "Polar"].map(labels),
        label_offsets: pair(node, "fRadialOffset", "fPolarOffset"),
        axis_angle: float(node, "fAxisAngle", 0.0),
        tick_length: float(node, "fTickpolarSize", 0.02),
        turned_labels: bit(node, 14),
        line: line(node, "fLine"),
    }
}
