//! Paints histograms and profiles, and finds the bin under the pointer.

mod curve;
mod map;

use rootscope_model::{Axis, Bins, Histogram};
use rootscope_scene::Point;

use crate::number::{readable, with_error};
use crate::options::{Options, Subject};
use crate::pad::Pad;
use crate::{Error, Frame, Hit, Scale, Zoom, axis, paves};

pub(crate) fn paint(pad: &mut Pad, histogram: &Histogram, option: &str, zoom: Zoom) -> Result<Frame, Error> {
    let subject = match histogram.dimensions {
        1 => Subject::Curve,
        2 => Subject::Map,
        _ => return Err(Error::ThreeDimensions),
    };
    let options = Options::choose(option, &histogram.option, subject);
    pad.note_omissions(&options, &histogram.left_out, (subject == Subject::Curve).then_some(histogram.style.fill));

    let [x_axis, y_axis, _] = &histogram.axes;
    let filled_at_zero = subject == Subject::Curve && histogram.value(x_axis.find(0.0)) != 0.0;
    let x = Shown::new(x_axis, zoom.x, options.log[0], filled_at_zero, |range| pad.x_scale(range, &options));
    let mut ranges = [x.chosen.clone(), None, None];
    let frame = if subject == Subject::Curve {
        curve::paint(pad, histogram, &options, &x, zoom)
    } else {
        let y = Shown::new(y_axis, zoom.y, options.log[1], false, |range| pad.y_scale(range, &options));
        ranges[1] = y.chosen.clone();
        map::paint(pad, histogram, &options, &x, &y)
    };
    axis::around(pad, &frame, [x_axis, y_axis], &options);
    if histogram.show_title {
        paves::title(pad, &histogram.title);
    }
    if histogram.show_statistics && !options.no_statistics {
        paves::statistics(pad, histogram, &histogram.statistics_within(&ranges));
    }
    Ok(frame)
}

/// The part of a binned axis that is on show. As in ROOT, it is always a whole number of bins.
struct Shown {
    bins: Bins,
    /// The bins that were asked for, if not all. A log scale may show fewer, but the statistics are of these.
    chosen: Option<Bins>,
    scale: Scale,
}

impl Shown {
    fn new(
        axis: &Axis,
        zoom: Option<[f64; 2]>,
        log: bool,
        keep_bin_at_zero: bool,
        scale: impl Fn([f64; 2]) -> Scale,
    ) -> Self {
        let stored = axis.range.clone().filter(|_| zoom.is_none());
        let chosen = zoom.map(|[low, high]| axis.covering(low, high)).filter(|bins| *bins != axis.inner()).or(stored);
        let span = |bins: Bins| {
            let (mut first, last) = bins.into_inner();
            let mut low = axis.low_edge(first);
            // A log scale starts at the first positive edge, or within a filled bin that starts at zero.
            if log && low <= 0.0 {
                first = axis.find(0.0).min(last);
                if keep_bin_at_zero && axis.low_edge(first) == 0.0 || first == last {
                    low = axis.low_edge(first + 1) / 1000.0;
                } else {
                    first += 1;
                    low = axis.low_edge(first);
                }
            }
            (first..=last, [low, axis.low_edge(last + 1)])
        };
        let (bins, range) = span(chosen.clone().unwrap_or(axis.inner()));
        let whole = span(axis.range.clone().unwrap_or(axis.inner())).1;
        Self { bins, chosen, scale: scale(whole).showing(Some(range)) }
    }
}

/// The factor that scales contents to the sum that the histogram asks to be drawn with.
fn drawn_factor(histogram: &Histogram) -> f64 {
    let Some(wanted) = histogram.drawn_sum else { return 1.0 };
    let rows = if histogram.dimensions > 1 { histogram.axes[1].inner() } else { 0..=0 };
    let cells = rows.flat_map(|y| histogram.axes[0].inner().map(move |x| histogram.cell([x, y, 0])));
    let sum: f64 = cells.map(|cell| histogram.value(cell)).sum();
    if sum > 0.0 { wanted / sum } else { 1.0 }
}

pub(crate) fn hit(histogram: &Histogram, frame: &Frame, at: Point) -> Option<Hit> {
    let (mut bins, mut lines, mut region) = ([0; 3], Vec::new(), frame.rect());
    for (index, axis) in histogram.binned_axes().iter().enumerate() {
        let (name, scale, pixel) = [("x", &frame.x, at.x), ("y", &frame.y, at.y)].get(index).copied()?;
        let bin = axis.find(scale.value(pixel).clamp(scale.min, scale.max.next_down()));
        let [low, high] = [axis.low_edge(bin), axis.low_edge(bin + 1)];
        // Edges computed from a width miss zero by a rounding error.
        let edge = |edge: f64| readable(if edge.abs() < 1e-9 * (high - low) { 0.0 } else { edge });
        lines.push(match axis.label(bin) {
            Some(label) => format!("{name} = {label}"),
            None => format!("{name} = [{}, {})", edge(low), edge(high)),
        });
        let [start, end] = [low, high].map(|edge| scale.pixel(edge.clamp(scale.min, scale.max)));
        match index {
            0 => (region.left, region.right) = (start, end),
            _ => (region.bottom, region.top) = (start, end),
        }
        bins[index] = bin;
    }
    let cell = histogram.cell(bins);
    let numbers: Vec<_> = bins[..histogram.dimensions].iter().map(usize::to_string).collect();
    lines.insert(0, format!("bin {}", numbers.join(", ")));
    let (factor, (low, high)) = (drawn_factor(histogram), histogram.error_bar(cell));
    let value = with_error(factor * histogram.value(cell), (factor * low, factor * high));
    match &histogram.profile {
        Some(profile) => {
            lines.extend([format!("mean = {value}"), format!("entries = {}", readable(profile.weights[cell]))])
        }
        None => lines.push(format!("content = {value}")),
    }
    Some(Hit { lines, region })
}
