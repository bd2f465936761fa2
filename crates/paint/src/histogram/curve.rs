//! One-dimensional histograms and profiles: steps, lines, markers and errors.

use rootscope_model::Histogram;
use rootscope_scene::{Path, Point, Rect, Shape};

use super::{Shown, drawn_factor};
use crate::marks::{self, Cross};
use crate::options::{Errors, Options};
use crate::pad::Pad;
use crate::{Frame, Zoom, colors, thinning};

/// A bin as it is drawn.
struct Bin {
    edges: [f64; 2],
    value: f64,
    /// The ends of its error bar.
    ends: [f64; 2],
}

impl Bin {
    fn center(&self) -> f64 {
        (self.edges[0] + self.edges[1]) / 2.0
    }

    fn is_empty(&self) -> bool {
        self.value == 0.0 && self.ends == [0.0; 2]
    }
}

pub(super) fn paint(pad: &mut Pad, histogram: &Histogram, options: &Options, x: &Shown, zoom: Zoom) -> Frame {
    // A histogram that has errors of its own shows them, unless another way of drawing is asked for.
    let by_default = (!options.steps && !options.line && !histogram.squares.is_empty()).then_some(Errors::Bars);
    let errors = options.errors.or(by_default);
    let (axis, factor) = (&histogram.axes[0], drawn_factor(histogram));
    let bin = |bin: usize| {
        let value = factor * histogram.value(bin);
        let (low, high) = if errors.is_some() { histogram.error_bar(bin) } else { (0.0, 0.0) };
        Bin {
            edges: [axis.low_edge(bin), axis.low_edge(bin + 1)],
            value,
            ends: [value - factor * low, value + factor * high],
        }
    };
    let bins: Vec<_> = x.bins.clone().map(bin).collect();
    pad.note_unplaced(bins.iter().filter(|bin| !bin.value.is_finite()).count(), "bins that are not finite");
    if options.log[1] {
        pad.note_unplaced(bins.iter().filter(|bin| bin.value < 0.0).count(), "negative bins, on a log scale");
    }
    let y = pad.y_scale(content_range(histogram, &bins, options.log[1]), options).showing(zoom.y);
    let frame = Frame { x: x.scale, y, y_follows_x: true };

    let style = histogram.style;
    let center = |bin: &Bin| frame.point(bin.center(), bin.value);
    let filled = || bins.iter().filter(|bin| bin.value.is_finite() && (options.empty_bins || !bin.is_empty()));
    if options.line {
        marks::line(pad, &frame, style.line, bins.iter().map(center));
    } else if options.steps && !(options.markers && errors.is_none()) || errors.is_none() && !options.markers {
        steps(pad, &frame, histogram, &bins);
    }
    let crosses = filled().map(|bin| {
        let x = if options.no_x_errors { [bin.center(); 2] } else { bin.edges };
        Cross { center: center(bin), x: x.map(|x| frame.x.pixel(x)), y: bin.ends.map(|y| frame.y.pixel(y)) }
    });
    match errors {
        Some(Errors::Boxes) => boxes(pad, &frame, histogram, crosses),
        Some(kind) => {
            marks::error_bars(pad, &frame, style.line, marks::radius(style.marker), kind == Errors::Capped, crosses)
        }
        None => {}
    }
    if options.markers || errors.is_some() {
        marks::markers(pad, &frame, style.marker, filled().map(center));
    }
    frame
}

/// ROOT's range for the contents: their extremes, with room to spare wherever the author fixed no end.
fn content_range(histogram: &Histogram, bins: &[Bin], log: bool) -> [f64; 2] {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for &Bin { value, ends: [bottom, top], .. } in bins.iter().filter(|bin| bin.value.is_finite()) {
        high = high.max(if top.is_finite() { top } else { value });
        if !log || value > 0.0 {
            low = low.min(if bottom.is_finite() && (!log || bottom > 0.01 * value) { bottom } else { value });
        }
    }
    let [minimum, maximum] = [histogram.minimum, histogram.maximum].map(|end| end.filter(|&end| !log || end > 0.0));
    let (low, high) = match (minimum.unwrap_or(low), maximum.unwrap_or(high)) {
        (low, high) if low < high => (low, high),
        (_, high) if log && high > 0.0 => (high / 1000.0, high),
        _ if log => (0.1, 1.0),
        (low, high) if low > 0.0 && high > 0.0 => (0.0, 2.0 * high),
        (low, _) if low < 0.0 => (2.0 * low, 0.0),
        _ => (0.0, 1.0),
    };
    if log {
        return [
            if minimum.is_some() { low } else { low / 2.0 },
            if maximum.is_some() { high } else { high * 2.0 * 0.9 / 0.95 },
        ];
    }
    let room = if minimum.is_some() { 0.0 } else { 0.05 * (high - low) };
    let low = if low >= 0.0 { (low - room).max(0.0) } else { low - room };
    [low, if maximum.is_some() { high } else { high + 0.05 * (high - low) }]
}

/// The outline of the bins, which starts and ends at zero, and the area under it.
fn steps(pad: &mut Pad, frame: &Frame, histogram: &Histogram, bins: &[Bin]) {
    let rect = frame.rect();
    // Just outside the frame, so that a bin that is cut off is not drawn as if it ended there.
    let bounds = Rect { top: rect.top - 50.0, ..rect };
    let corners = bins.iter().flat_map(|bin| bin.edges.map(|x| (x, if bin.value.is_nan() { 0.0 } else { bin.value })));
    let outline = [(frame.x.min, 0.0)].into_iter().chain(corners).chain([(frame.x.max, 0.0)]);
    let mut points = Vec::new();
    thinning::extremes(outline.map(|(x, y)| bounds.clamp(frame.point(x, y))), pad.density, &mut |point| {
        points.push(point)
    });
    let mut path = Path::default();
    path.polyline(points);
    pad.clip(Some(rect));
    let (fill, stroke) = (colors::fill(histogram.style.fill), colors::stroke(histogram.style.line));
    pad.scene.add(Shape { path, fill, stroke, crisp: true });
    pad.clip(None);
}

/// A rectangle for each bin's errors. Without a fill colour they are outlined, since they would not show at all.
fn boxes(pad: &mut Pad, frame: &Frame, histogram: &Histogram, crosses: impl Iterator<Item = Cross>) {
    let corner = |x, y| frame.rect().clamp(Point::new(x, y));
    let mut rects: Vec<_> =
        crosses.map(|Cross { x, y, .. }| Rect::between(corner(x[0], y[0]), corner(x[1], y[1]))).collect();
    rects.dedup_by(|next, kept| {
        let same_pixel = (next.right - kept.left) * pad.density <= 1.5;
        if same_pixel {
            *kept =
                Rect { right: next.right, top: kept.top.min(next.top), bottom: kept.bottom.max(next.bottom), ..*kept };
        }
        same_pixel
    });
    let mut path = Path::default();
    rects.into_iter().for_each(|rect| path.rect(rect));
    let fill = colors::fill(histogram.style.fill);
    pad.scene.add(Shape {
        path,
        fill,
        stroke: colors::stroke(histogram.style.line).filter(|_| fill.is_none()),
        crisp: true,
    });
}
