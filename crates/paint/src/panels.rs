//! Pictures that have several plots but were never a canvas: a plot above its pulls or ratios, and the projections of
//! a histogram of many dimensions.

use std::sync::Arc;

use rootscope_model::{self as model, Axis, Collection, Drawable, Framing, Graph, Histogram, HyperHistogram, Layer};

use crate::options::Options;
use crate::pad::{Here, Pad};
use crate::{Piece, canvas};

/// The share of the height at which the two frames meet, and half the gap between them.
const SPLIT: f64 = 0.3;
const GAP: f64 = 0.01;
const MOST_PROJECTIONS: usize = 25;

/// Both pads are as large as the whole, and differ in their margins, so that their text is of one size.
pub(crate) fn paint_pair(pad: &mut Pad, [main, below]: &[Drawable; 2], options: &Options) {
    if options.relief.is_some() {
        pad.leave_out("the lower panel, which needs a flat plot");
        return canvas::paint(pad, main, options, None);
    }
    const UPPER: u32 = u32::MAX;
    let Here { model: whole, rect, log, .. } = &pad.here;
    let (whole, rect, log) = (whole.clone(), *rect, *log);
    let here = |id, bottom, top| {
        let margins = [[whole.margins[0][0], bottom], [whole.margins[1][0], top]];
        let model::Pad { grid, ticks, frame, is_elastic, .. } = *whole;
        let x_follows = Some(UPPER).filter(|_| id != Some(UPPER));
        Here::new(
            Arc::new(model::Pad {
                margins,
                x_follows,
                grid,
                ticks,
                frame,
                is_elastic,
                theme: whole.theme.clone(),
                ..Default::default()
            }),
            id,
            rect,
        )
    };
    let upper = Here { log, lends_x_axis: true, ..here(Some(UPPER), SPLIT + GAP, whole.margins[1][1]) };
    let mut outer = std::mem::replace(&mut pad.here, upper);
    canvas::paint(pad, main, options, None);
    crate::paves::finish_title(pad);
    // What is drawn later is tied to the upper frame.
    (outer.frame, outer.region) = (pad.here.frame, pad.here.region);
    if let (Drawable::Graph(graph), Some(axis), false) = (below, pad.here.lent_axis.take(), options.sideways) {
        let mut framing = Framing { x_range: Some(pad.here.frame.x.whole), ..graph.framing.clone() };
        framing.axes[0] = Axis { range: None, ..axis };
        pad.here = Here { log: [log[0], false, false], ..here(None, whole.margins[0][1], 1.0 - SPLIT + GAP) };
        let layer = Layer::new(Drawable::Graph(Graph { framing, ..(**graph).clone() }.into()), "apz0");
        let first = pad.next_item();
        canvas::paint_layers(pad, &[layer]);
        pad.mark(first, Piece::Below);
    } else {
        pad.leave_out("the lower panel, which needs an x axis along the bottom");
    }
    pad.here = outer;
}

/// The projection onto each axis, in a pad of its own.
pub(crate) fn paint_projections(pad: &mut Pad, histogram: &HyperHistogram, options: &Options) {
    let projected = |axis: usize| match histogram.project(&[axis], &[]) {
        Ok(projection) => Drawable::Histogram(Histogram { title: format!("Axis {axis}"), ..projection }.into()),
        Err(refusal) => Drawable::Unpainted(format!("axis {axis} ({})", refusal.0)),
    };
    let members = (0..histogram.axes.len().min(MOST_PROJECTIONS)).map(|axis| Layer::new(projected(axis), "")).collect();
    pad.note_unplaced(histogram.axes.len().saturating_sub(MOST_PROJECTIONS), "more axes");
    in_pads(pad, members, options);
}

fn in_pads(pad: &mut Pad, members: Vec<Layer>, options: &Options) {
    let all = Collection { name: String::new(), framing: Framing::default(), members, attached: Vec::new() };
    canvas::in_pads(pad, &all, options);
}
