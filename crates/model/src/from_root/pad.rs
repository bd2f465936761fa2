//! Reads canvases, pads and the plots that are made of them.

use std::sync::Arc;

use rootscope_io::Node;

use super::figure::bevel;
use super::members::{corners, fill, flag, float, id, int, line, listed, pair, style, text};
use super::{Parsed, Reader, histogram, theme};
use crate::{Drawable, Layer, Pad, Panel, Style};

pub(super) fn read(reader: &mut Reader, node: Node) -> Parsed<Drawable> {
    let list = node.get("fPrimitives");
    if list.is_null() {
        return Err(node.notice().unwrap_or("its contents are missing").into());
    }
    let find = |class| listed(list).find(|item| item.class() == class);
    let frame = match find("TFrame") {
        Some(frame) => Panel { style: style(frame), bevel: bevel(frame, "fBorder") },
        None => Panel {
            style: Style { line: line(node, "fFrameLine"), fill: fill(node, "fFrameFill"), ..Style::PLAIN },
            bevel: bevel(node, "fFrameBorder"),
        },
    };
    let mut layers = reader.layers(list);
    if let Some(ratio) = find("TRatioPlot") {
        tie_ratio_plot(ratio, &mut layers);
    }
    layers.extend(node.notice().map(|notice| Layer::new(Drawable::Unpainted(format!("part of a pad ({notice})")), "")));
    let (corner, is_canvas) = (pair(node, "fXlowNDC", "fYlowNDC"), node.has("fCw"));
    let pad = Pad {
        name: text(node, "fName"),
        title: text(node, "fTitle"),
        place: [corner, [corner[0] + float(node, "fWNDC", 1.0), corner[1] + float(node, "fHNDC", 1.0)]],
        range: corners(node),
        margins: [pair(node, "fLeftMargin", "fBottomMargin"), pair(node, "fRightMargin", "fTopMargin")],
        is_elastic: false,
        log: ["fLogx", "fLogy", "fLogz"].map(|member| flag(node, member)),
        grid: ["fGridx", "fGridy"].map(|member| flag(node, member)),
        ticks: ["fTickx", "fTicky"].map(|member| int(node, member, 0)),
        angles: ["fTheta", "fPhi"].map(|member| float(node, member, 30.0)),
        background: Panel { style: style(node), bevel: bevel(node, "fBorder") },
        frame,
        layers,
        x_follows: None,
        size: Some(pair(node, "fCw", "fCh")).filter(|size| size.iter().all(|side| (1.0..1e5).contains(side))),
        theme: is_canvas.then(|| theme::read(node).into()),
    };
    Ok(Drawable::Pad(pad.into()))
}

/// A ratio plot is two pads with hidden axes, under a clear pad with free axes. These have to move together.
fn tie_ratio_plot(ratio: Node, layers: &mut [Layer]) {
    let id_of = |member: &str| id(ratio.get(member));
    let mut rulers = Vec::new();
    for (pad, (letter, axis)) in ["Upper", "Lower"].into_iter().flat_map(|pad| [(pad, ("X", 0)), (pad, ("Y", 1))]) {
        let follows = id_of(&format!("f{pad}Pad")).map(|pad| (pad, axis));
        rulers.extend(["", "Mirror"].map(|end| (id_of(&format!("f{pad}G{letter}axis{end}")), follows)));
    }
    for layer in layers {
        let Drawable::Pad(pad) = &mut layer.object else { continue };
        let pad = Arc::make_mut(pad);
        if layer.id == id_of("fLowerPad") {
            pad.x_follows = id_of("fUpperPad");
        }
        for inner in &mut pad.layers {
            if let Drawable::Ruler(ruler) = &mut inner.object {
                ruler.follows = rulers.iter().find(|(id, _)| *id == inner.id).and_then(|&(_, follows)| follows);
            }
        }
    }
}

/// A RooPlot is an empty histogram for the axes, and a list of curves and points.
pub(super) fn roo_plot(reader: &mut Reader, node: Node) -> Parsed<Drawable> {
    let mut frame = histogram::read(reader, if node.has("_hist") { node.get("_hist") } else { node })?;
    frame.show_statistics = false;
    let frame = Drawable::Histogram(frame.into());
    let items = node.get("_items");
    let mut layers = vec![Layer::new(frame.clone(), "func")];
    if items.has("opt") {
        layers.extend(reader.layers(items));
    } else {
        for item in items.items() {
            let object = reader.member(item.get("first"));
            layers.extend(object.map(|object| Layer {
                wording: crate::Wording::Stored,
                object,
                option: text(item, "second"),
                id: id(item.get("first")),
            }));
        }
    }
    layers.retain(|layer| !layer.option.ends_with(":I"));
    for layer in layers.iter_mut().filter(|layer| layer.option.is_empty() && matches!(layer.object, Drawable::Graph(_)))
    {
        layer.option = "lp".into();
    }
    layers.push(Layer::new(frame, "axis same"));
    Ok(Drawable::Group(layers))
}

/// A TExec holds C++ to run while painting. None is ever run, but the usual one only chooses a palette.
pub(super) fn command(_: &mut Reader, node: Node) -> Parsed<Drawable> {
    let code: String = node.get("fTitle").text().split_whitespace().collect();
    let name = code.trim_end_matches(';').strip_prefix("gStyle->SetPalette(").and_then(|rest| rest.strip_suffix(')'));
    let name = name.filter(|name| name.chars().all(char::is_alphanumeric)).ok_or("code in files is never run")?;
    Ok(Drawable::Palette(name.into()))
}
