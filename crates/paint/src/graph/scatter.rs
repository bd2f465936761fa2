//! Points whose markers show two more values, by colour and by size.

use std::sync::Arc;

use rootscope_model::{MarkerStyle, Scatter};

use crate::histogram::Levels;
use crate::options::Options;
use crate::pad::Pad;
use crate::plotted::Source;
use crate::warp::Warp;
use crate::{Scale, paves};

pub(crate) fn paint(pad: &mut Pad, scatter: &Arc<Scatter>, options: &Options) {
    let graph = &scatter.graph;
    if options.axes {
        // Unlike a graph's, the room round the points may cross zero.
        let [x, y] = [0, 1].map(|axis| {
            let [low, high] = super::frame::range(&[graph], axis, false, 0.0);
            (!pad.here.log[axis]).then_some([low - scatter.margin * (high - low), high + scatter.margin * (high - low)])
        });
        let mut framing = graph.framing.clone();
        framing.x_range = framing.x_range.or(x);
        framing.last_range = [0, 1].map(|end| framing.last_range[end].or(y.map(|own| own[end])));
        super::frame::paint_with_room(pad, &framing, &[graph], scatter.margin, [None; 2], options);
    }
    super::note_unplaced(pad, graph);
    let extremes = |values: &[f64], log: bool| {
        let values = values.iter().filter(|value| value.is_finite() && (!log || **value > 0.0));
        values.fold([f64::MAX, f64::MIN], |[low, high], &value| [low.min(value), high.max(value)])
    };
    let range = match graph.framing.limits {
        [Some(low), Some(high)] if low < high => [low, high],
        _ => extremes(&scatter.colors, pad.here.log[2]),
    };
    // Those that are drawn over the first share its scales, or the one palette would be wrong for them.
    let range = *pad.here.color_range.get_or_insert(range);
    let size_range = *pad.here.size_range.get_or_insert(extremes(&scatter.sizes, false));
    let levels = Levels::new(pad, range, 255, &[]);
    let sizes = Scale::new(size_range, false, scatter.marker_sizes);
    let (frame, usual) = (pad.here.frame, graph.style.marker);
    for (index, at) in graph.points().enumerate() {
        let share = scatter.colors.get(index).map(|&value| levels.scale.pixel(value));
        if options.no_empty_bins && share.is_some_and(|share| !(0.0..=1.0).contains(&share)) {
            continue;
        }
        let color = share.map_or(usual.color, |share| pad.colors.along_palette(share));
        let size =
            scatter.sizes.get(index).filter(|size| size.is_finite()).map_or(usual.size, |&size| sizes.pixel(size));
        pad.markers([frame.point(at)], MarkerStyle { color, size, ..usual }, frame.rect());
    }
    pad.record(Source::Scatter(scatter.clone()), Warp::None);
    if !scatter.colors.is_empty() && options.axes {
        paves::paint_palette(pad, &levels, &graph.framing.axes[2], &graph.attached, false);
    }
}
