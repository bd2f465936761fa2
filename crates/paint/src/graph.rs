//! Paints graphs.

use rootscope_model::{Graph, MarkerStyle};
use rootscope_scene::{Point, Rect};

use crate::marks::{self, Cross};
use crate::number::with_error;
use crate::options::{Options, Subject};
use crate::pad::Pad;
use crate::{Frame, Hit, Zoom, axis, paves};

/// How near the pointer must be to a point, in pixels.
const REACH: f64 = 12.0;

pub(crate) fn paint(pad: &mut Pad, graph: &Graph, option: &str, zoom: Zoom) -> Frame {
    let mut options = Options::choose(option, &graph.option, Subject::Graph);
    if !(options.line || options.markers || options.stars) {
        (options.line, options.markers) = (true, true);
    }
    pad.note_omissions(&options, &graph.left_out, None);

    let x_range = graph
        .x_range
        .filter(|[low, _]| !options.log[0] || *low > 0.0)
        .unwrap_or_else(|| range(graph, 0, options.log[0]));
    let [low, high] = range(graph, 1, options.log[1]);
    let y_range =
        [graph.minimum.filter(|&low| !options.log[1] || low > 0.0).unwrap_or(low), graph.maximum.unwrap_or(high)];
    let (x, y) = (pad.x_scale(x_range, &options).showing(zoom.x), pad.y_scale(y_range, &options).showing(zoom.y));
    let frame = Frame { x, y, y_follows_x: false };
    axis::around(pad, &frame, graph.axes.each_ref(), &options);

    let values = || graph.x.iter().copied().zip(graph.y.iter().copied());
    let points = || values().map(|(x, y)| frame.point(x, y));
    let finite = |&(x, y): &(f64, f64)| x.is_finite() && y.is_finite();
    pad.note_unplaced(values().filter(|point| !finite(point)).count(), "points that are not finite");
    let off_log = |&(x, y): &(f64, f64)| options.log[0] && x <= 0.0 || options.log[1] && y <= 0.0;
    pad.note_unplaced(values().filter(finite).filter(off_log).count(), "points that are not positive, on a log scale");

    let marker = if options.stars { MarkerStyle { shape: 3, ..graph.style.marker } } else { graph.style.marker };
    let has_markers = options.markers || options.stars;
    if options.line {
        marks::line(pad, &frame, graph.style.line, points());
    }
    if !options.no_errors && (graph.x_errors.is_some() || graph.y_errors.is_some()) {
        let crosses = values().zip(points()).enumerate().map(|(index, ((x, y), center))| {
            let ((left, right), (down, up)) = (graph.error_bar(0, index), graph.error_bar(1, index));
            Cross {
                center,
                x: [x - left, x + right].map(|x| frame.x.pixel(x)),
                y: [y - down, y + up].map(|y| frame.y.pixel(y)),
            }
        });
        let crosses = crosses.filter(|cross| frame.rect().grown(1e-6).contains(cross.center));
        let gap = if has_markers { marks::radius(marker) } else { 0.0 };
        marks::error_bars(pad, &frame, graph.style.line, gap, options.errors.is_none(), crosses);
    }
    if has_markers {
        marks::markers(pad, &frame, marker, points());
    }
    paves::title(pad, &graph.title);
    frame
}

/// The range that holds the points and their error bars along an axis, with a tenth to spare on either side.
fn range(graph: &Graph, axis: usize, log: bool) -> [f64; 2] {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for (index, &value) in [&graph.x, &graph.y][axis].iter().enumerate() {
        if value.is_finite() && (!log || value > 0.0) {
            let (below, above) = graph.error_bar(axis, index);
            let [bottom, top] = [value - below, value + above].map(|end| if end.is_finite() { end } else { value });
            (low, high) = (low.min(if log && bottom <= 0.0 { value / 3.0 } else { bottom }), high.max(top));
        }
    }
    let (low, high) = match (low, high) {
        _ if low > high => (0.0, 1.0),
        _ if low == high => (low, low + 1.0),
        ends => ends,
    };
    // The room to spare does not cross zero.
    let room = 0.1 * (high - low);
    let start =
        if low >= 0.0 && low - room <= 0.0 { if log || axis == 1 { 0.9 * low } else { 0.0 } } else { low - room };
    [start, if axis == 0 && high <= 0.0 { (high + room).min(0.0) } else { high + room }]
}

pub(crate) fn hit(graph: &Graph, frame: &Frame, at: Point) -> Option<Hit> {
    let points = graph.x.iter().zip(&graph.y).map(|(&x, &y)| frame.point(x, y)).enumerate();
    let distances = points.map(|(index, point)| (index, point, (point.x - at.x).powi(2) + (point.y - at.y).powi(2)));
    let (index, point, _) =
        distances.filter(|&(.., squared)| squared <= REACH * REACH).min_by(|a, b| a.2.total_cmp(&b.2))?;
    let lines = vec![
        format!("point {index}"),
        format!("x = {}", with_error(graph.x[index], graph.error_bar(0, index))),
        format!("y = {}", with_error(graph.y[index], graph.error_bar(1, index))),
    ];
    Some(Hit { lines, region: Rect::between(point, point).grown(6.0) })
}
