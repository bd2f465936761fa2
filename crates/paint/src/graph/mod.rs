//! Paints graphs, alone and together.

mod errors;
mod frame;
mod polar;
mod scatter;

use std::sync::Arc;

pub(crate) use polar::paint_grid as paint_polar_grid;
use rootscope_model::{Collection, Drawable, Graph, LineStyle, MarkerStyle, Role, Style, Wording};
use rootscope_scene::{Point, Rect};
pub(crate) use scatter::paint as paint_scatter;

use crate::histogram::paint_attached;
use crate::options::{Errors, Options, Subject};
use crate::pad::Pad;
use crate::plotted::Source;
use crate::warp::Warp;
use crate::{canvas, curves, error_bars, paves};

pub(crate) fn paint(pad: &mut Pad, graph: &Arc<Graph>, style: Style, options: &Options) {
    let mut options = options.clone();
    if !(options.line || options.smooth || options.fill || options.markers || options.stars || options.bars.is_some()) {
        let is_bare = options.errors.is_none_or(|errors| errors == Errors::Bars);
        (options.line, options.markers) = (is_bare, is_bare && options.axes);
    }
    let options = &options;
    if let Role::Polar(grid) = &graph.role {
        return polar::paint(pad, graph, grid.as_deref(), style, options);
    }
    if options.axes {
        frame::paint(pad, &graph.framing, &[graph], false, options);
    }
    note_unplaced(pad, graph);
    // Areas would hide the points, so they go first.
    let errors_first = !options.axes || matches!(options.errors, Some(Errors::Boxes { .. } | Errors::Band { .. }));
    if errors_first {
        errors::paint(pad, graph, style, options);
    }
    if !matches!(options.errors, Some(Errors::Ends { .. })) || options.axes {
        paint_points(pad, graph, style, options);
    }
    if !errors_first {
        errors::paint(pad, graph, style, options);
    }
    if let Role::Quantiles([a, b]) = graph.role {
        let frame = pad.here.frame;
        let at = |x: f64| frame.point([x, a[1] + (x - a[0]) * (b[1] - a[1]) / (b[0] - a[0])]);
        for (ends, dash) in [([frame.x.min, a[0]], 2), ([a[0], b[0]], 1), ([b[0], frame.x.max], 2)] {
            pad.line(ends.map(at), LineStyle { dash, ..Style::PLAIN.line }, frame.rect());
        }
    }
    pad.record(Source::Graph(graph.clone()), Warp::None);
    paint_attached(pad, &graph.attached, options);
    if graph.show_statistics {
        paves::of_fit(pad, &graph.attached);
    }
}

pub(crate) fn paint_many(pad: &mut Pad, collection: &Collection, options: &Options) {
    let graphs = collection
        .members
        .iter()
        .filter_map(|layer| if let Drawable::Graph(graph) = &layer.object { Some(&**graph) } else { None });
    if options.axes {
        frame::paint(pad, &collection.framing, &graphs.collect::<Vec<_>>(), true, options);
    }
    for layer in &collection.members {
        let own = match layer.option.trim() {
            "" => options.clone(),
            option => {
                let is_stored = layer.wording == Wording::Stored;
                Options { auto_colors: options.auto_colors, ..Options::default() }.and(
                    option,
                    Subject::Graph,
                    is_stored,
                )
            }
        };
        canvas::paint(pad, &layer.object, &Options { axes: false, ..own }, layer.id);
    }
    paint_attached(pad, &collection.attached, options);
    paves::of_fit(pad, &collection.attached);
}

fn note_unplaced(pad: &mut Pad, graph: &Graph) {
    let (log, finite) = (pad.here.log, |[x, y]: &[f64; 2]| x.is_finite() && y.is_finite());
    pad.note_unplaced(graph.points().filter(|point| !finite(point)).count(), "points that are not finite");
    if log[0] || log[1] {
        let off_log = graph.points().filter(finite).filter(|[x, y]| log[0] && *x <= 0.0 || log[1] && *y <= 0.0);
        pad.note_unplaced(off_log.count(), "points that are not positive, on a log scale");
    }
}

/// A graph in a pad without a frame may use all of the pad.
fn bounds(pad: &Pad) -> Rect {
    pad.here.frame.rect()
}

fn marker(style: Style, options: &Options) -> Option<MarkerStyle> {
    options.stars.then_some(MarkerStyle { shape: 3, ..style.marker }).or(options.markers.then_some(style.marker))
}

fn paint_points(pad: &mut Pad, graph: &Graph, style: Style, options: &Options) {
    let (frame, rect) = (pad.here.frame, bounds(pad));
    let points = || graph.points().map(|at| frame.point(at));
    if options.line || options.smooth || options.fill {
        let line = curves::through(pad, options.smooth, &mut points());
        if options.fill {
            pad.fill_polygon(line.clone(), style.fill, rect);
        }
        if graph.exclusion != 0 && (options.line || options.smooth) {
            exclusion_zone(pad, &line, graph.exclusion, style);
        }
        if options.line || options.smooth || !crate::fills::is_filled(style.fill) {
            pad.line(line, style.line, rect);
        }
    }
    if options.bars.is_some() {
        let (low, high) = graph.x.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
        let half = 0.5 * pad.theme.bar_width * (high - low) / graph.x.len() as f64;
        let base = if options.from_bottom { frame.y.min } else { 0.0 };
        let bars = graph.points().filter(|[x, y]| (x + y).is_finite());
        let path = error_bars::boxes(
            pad,
            &mut bars.map(|[x, y]| Rect::between(frame.point([x - half, base]), frame.point([x + half, y]))),
        );
        pad.fill_or_outline(path, style.fill, style.line);
    }
    if let Some(marker) = marker(style, options) {
        pad.markers(points(), marker, rect);
    }
}

/// The band's width is the same all along in a canvas that is one unit square.
fn exclusion_zone(pad: &mut Pad, line: &[Point], width: i32, style: Style) {
    let rect = Rect::between(Point::default(), Point::new(pad.scene.width, pad.scene.height));
    let mut square: Vec<_> = line
        .iter()
        .filter(|point| point.is_finite())
        .map(|point| Point::new(point.x / rect.width(), point.y / rect.height()))
        .collect();
    square.dedup();
    let beside = curves::parallel(&square, 0.005 * f64::from(width));
    let outline = square.into_iter().chain(beside.into_iter().rev());
    pad.fill_polygon(
        outline.map(|point| Point::new(point.x * rect.width(), point.y * rect.height())),
        style.fill,
        bounds(pad),
    );
}
