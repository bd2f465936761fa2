//! Lines, markers and text that have three coordinates.

use std::sync::Arc;

use rootscope_model::{Axis, Binning, Collection, Drawable, LineStyle, Mark, Trail, Xyz};
use rootscope_scene::Point;

use super::cage::{Cage, Fit};
use super::points::{extremes, note_unplaced, placed};
use super::view::{Space, clip_line};
use crate::options::Options;
use crate::pad::Pad;
use crate::paves;
use crate::plotted::Source;
use crate::warp::Warp;

/// A line through points, as far as it is in the box.
pub(super) fn line(pad: &mut Pad, space: &Space, points: &mut dyn Iterator<Item = Xyz>, style: LineStyle) {
    let shares: Vec<_> = points.map(|point| space.shares(point)).collect();
    let mut through = Vec::<Point>::new();
    for [from, to] in
        shares.windows(2).filter_map(|pair| Some(clip_line([pair[0], pair[1]])?.map(|end| space.point(end))))
    {
        if through.last().is_none_or(|&last| (last - from).length() > 1e-6) {
            through.extend([Point::new(f64::NAN, f64::NAN), from]);
        }
        through.push(to);
    }
    pad.line(through, style, space.rect);
}

pub(super) fn paint(pad: &mut Pad, trail: &Arc<Trail>, options: &Options) {
    // Without a plot to lie in, all that the pad has of this kind makes its space, which is bare in a canvas.
    let model = pad.here.model.clone();
    let others = model
        .layers
        .iter()
        .filter_map(|layer| if let Drawable::Trail(other) = &layer.object { Some(other) } else { None });
    let (axes, is_bare) = (Axis::triple(&[]), !model.layers.is_empty());
    let own = Options { same: true, no_axes: is_bare, no_front: is_bare, no_back: is_bare, ..options.clone() };
    let scales = pad.space().map_or_else(
        || {
            let points = || others.clone().chain([trail]).flat_map(|trail| &trail.points);
            pad.scales([0, 1, 2].map(|axis| extremes(&mut points().map(|point| point[axis]), pad.here.log[axis])))
        },
        |space| space.scales,
    );
    let cage = Cage::open(pad, scales, axes.each_ref().map(Some), Fit::Loose { ruled: false }, &own);
    let (space, points) = (cage.space, || trail.points.iter().copied());
    note_unplaced(pad, &mut points());
    let shown = placed(&space, &mut points());
    match &trail.mark {
        Mark::Line => line(pad, &space, &mut points(), trail.style.line),
        Mark::Markers => pad.markers(shown.iter().map(|point| point.0), trail.style.marker, space.rect),
        Mark::Text(text) => points().for_each(|at| pad.write(&text.text, space.point(space.shares(at)), text.style)),
    }
    cage.close(pad);
    if !matches!(trail.mark, Mark::Text(_)) {
        pad.here.picks.points = shown;
        pad.record(Source::Trail(trail.clone()), Warp::None);
    }
}

/// Graphs one behind the other. As in ROOT, the first is at the far end of x, and their own x and y are y and z.
pub(super) fn paint_graphs(pad: &mut Pad, collection: &Collection, options: &Options) {
    let graphs = collection
        .members
        .iter()
        .filter_map(|layer| if let Drawable::Graph(graph) = &layer.object { Some(graph) } else { None });
    let count = graphs.clone().count().max(1);
    let labels =
        graphs.clone().rev().enumerate().map(|(index, graph)| (index + 1, graph.framing.title.clone())).collect();
    let names = Axis { labels, ..Axis::new(Binning { bins: count, min: 0.0, max: count as f64 }) };
    let x = extremes(&mut graphs.clone().flat_map(|graph| graph.x.iter().copied()), pad.here.log[1]);
    let y = extremes(&mut graphs.clone().flat_map(|graph| graph.y.iter().copied()), pad.here.log[2]);
    let y = [0, 1].map(|end| collection.framing.limits[end].unwrap_or(y[end]));
    let axes = [&names, &collection.framing.axes[0], &collection.framing.axes[1]].map(Some);
    let cage = Cage::open(pad, pad.scales([[0.0, count as f64], x, y]), axes, Fit::Framed, options);
    for (index, graph) in graphs.enumerate() {
        let points = graph.points().map(|[x, y]| [(count - index) as f64 - 0.5, x, y]).collect();
        let style = crate::canvas::auto_style(pad, graph.style, options, None);
        paint(pad, &Trail { name: graph.name.clone(), points, mark: Mark::Line, style }.into(), options);
    }
    cage.close(pad);
    paves::title(pad, &collection.framing.title);
}
