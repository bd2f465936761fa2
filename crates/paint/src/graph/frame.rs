//! The frame and the axes of graphs.

use rootscope_model::{ErrorBars, Framing, Graph};

use crate::options::Options;
use crate::pad::Pad;
use crate::{Frame, axis, paves};

/// `together` is for a multigraph, which leaves half as much room round its points.
pub(super) fn paint(pad: &mut Pad, framing: &Framing, graphs: &[&Graph], together: bool, options: &Options) {
    paint_with_room(pad, framing, graphs, if together { 0.05 } else { 0.1 }, framing.limits, options);
}

pub(super) fn paint_with_room(
    pad: &mut Pad,
    framing: &Framing,
    graphs: &[&Graph],
    room: f64,
    limits: [Option<f64>; 2],
    options: &Options,
) {
    let log = pad.here.log;
    let x = framing.x_range.filter(|[low, _]| !log[0] || *low > 0.0).unwrap_or_else(|| range(graphs, 0, log[0], room));
    let chosen = [0, 1].map(|end| limits[end].or(framing.last_range[end]).filter(|&end| !log[1] || end > 0.0));
    let y = match chosen {
        [Some(low), Some(high)] => [low, high],
        _ => {
            let own = range(graphs, 1, log[1], room);
            [0, 1].map(|end| chosen[end].unwrap_or(own[end]))
        }
    };
    let zoom = pad.zoom();
    pad.open_frame(Frame::new(pad.scale(0, x, options).showing(zoom.x), pad.scale(1, y, options).showing(zoom.y)));
    let axes = [&framing.axes[0], &framing.axes[1]];
    axis::grid(pad, axes);
    axis::around(pad, axes, options);
    paves::title(pad, &framing.title);
}

/// The range that holds the points and their error bars along an axis, with a share to spare on either side.
pub(super) fn range(graphs: &[&Graph], axis: usize, log: bool, room: f64) -> [f64; 2] {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for graph in graphs {
        let kinds = graph.y_error_kinds.iter().map(|kind| &kind.bars).filter(|_| axis == 1);
        let bars: Vec<&ErrorBars> = [&graph.x_errors, &graph.y_errors][axis].iter().chain(kinds).collect();
        for (index, &value) in [&graph.x, &graph.y][axis].iter().enumerate() {
            if !value.is_finite() || log && value <= 0.0 {
                continue;
            }
            (low, high) = (if value < low { value } else { low }, if value > high { value } else { high });
            for bars in &bars {
                let [bottom, top] = [value - bars.low[index], value + bars.high[index]]
                    .map(|end| if end.is_finite() { end } else { value });
                (low, high) = (low.min(if log && bottom <= 0.0 { value / 3.0 } else { bottom }), high.max(top));
            }
        }
    }
    let (low, high) = match (low, high) {
        _ if low > high => (0.0, 1.0),
        _ if low == high => (low, low + 1.0),
        ends => ends,
    };
    // The room to spare does not cross zero.
    let room = room * (high - low);
    let start =
        if low >= 0.0 && low - room <= 0.0 { if log || axis == 1 { 0.9 * low } else { 0.0 } } else { low - room };
    [start, if axis == 0 && high <= 0.0 { (high + room).min(0.0) } else { high + room }]
}
