//! One-dimensional histograms and profiles: steps, lines, bars, markers, errors and numbers.

use rootscope_model::{Bins, Color, Drawable, FillStyle, Histogram, MarkerStyle, Style, Xy};
use rootscope_scene::{Point, Rect};

use super::shown::Shown;
use super::{MOST_TEXTS, drawn_factor, paint_attached, text_style};
use crate::error_bars::{self, Cross};
use crate::number::printf;
use crate::options::{Errors, Options};
use crate::pad::Pad;
use crate::warp::Warp;
use crate::{Frame, axis, curves, fills, markers};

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

pub(super) fn paint(
    pad: &mut Pad,
    histogram: &Histogram,
    style: Style,
    options: &Options,
) -> ([Option<Bins>; 3], Warp) {
    // A histogram that has errors of its own shows them, unless it is told not to.
    let by_default = !histogram.squares.is_empty() && !options.no_errors;
    let errors = options.errors.or(by_default.then_some(Errors::Bars));
    let (axis, factor) = (&histogram.axes[0], drawn_factor(histogram));
    let (along, warp) = if options.sideways { (1, Warp::Sideways) } else { (0, Warp::None) };
    let shown = Shown::new(pad, axis, along, histogram.value(axis.find(0.0)) != 0.0, options);
    let bin = |bin: usize| {
        let value = factor * histogram.value(bin);
        let (low, high) = if errors.is_some() { histogram.error_bar(bin) } else { (0.0, 0.0) };
        Bin {
            edges: [axis.low_edge(bin), axis.low_edge(bin + 1)],
            value,
            ends: [value - factor * low, value + factor * high],
        }
    };
    let bins: Vec<_> = shown.bins.clone().map(bin).collect();
    let axes = if options.sideways { [&histogram.axes[1], axis] } else { [axis, &histogram.axes[1]] };
    if !options.same {
        let range = content_range(pad, histogram, &bins, pad.here.log[1 - along], options);
        let contents = pad.scale(1 - along, range, options).showing(*pad.zoom().along(1 - along));
        let [x, y] = if options.sideways { [contents, shown.scale] } else { [shown.scale, contents] };
        pad.open_frame(Frame { x, y, contents_axis: Some(1 - along) });
    }
    if !options.same || options.only_grid {
        axis::grid(pad, axes);
    }
    if !(options.only_axes || options.only_grid) {
        pad.note_unplaced(bins.iter().filter(|bin| !bin.value.is_finite()).count(), "bins that are not finite");
        if pad.here.log[1 - along] {
            pad.note_unplaced(bins.iter().filter(|bin| bin.value < 0.0).count(), "negative bins, on a log scale");
        }
        if !options.only_functions {
            Curve { frame: pad.here.frame, warp, bins: &bins, style, options }.paint(pad, histogram, errors);
        }
        paint_attached(pad, &histogram.attached, options);
    }
    if (!options.same || options.only_axes) && !options.only_grid {
        axis::around(pad, axes, options);
    }
    ([shown.chosen, None, None], warp)
}

/// ROOT's range for the contents: their extremes, with room to spare wherever the author fixed no end.
fn content_range(pad: &Pad, histogram: &Histogram, bins: &[Bin], log: bool, options: &Options) -> [f64; 2] {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for &Bin { value, ends: [bottom, top], .. } in bins.iter().filter(|bin| bin.value.is_finite()) {
        high = high.max(if top.is_finite() { top } else { value });
        if !log || value > 0.0 {
            low = low.min(if bottom.is_finite() && (!log || bottom > 0.01 * value) { bottom } else { value });
        }
    }
    for layer in histogram.attached.iter().filter(|_| !options.no_functions) {
        if let Drawable::Function(function) = &layer.object
            && let [([from, to], _)] = function.domain[..]
        {
            let centers: Vec<_> = bins.iter().map(Bin::center).filter(|x| (from..=to).contains(x)).collect();
            high = function.values(&[&centers]).into_iter().filter(|value| value.is_finite()).fold(high, f64::max);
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
        return [minimum.map_or(low / 2.0, |_| low), maximum.map_or(high * 2.0 * 0.9 / 0.95, |_| high)];
    }
    let margin = pad.theme.top_margin;
    let low = match low - margin * (high - low) {
        _ if minimum.is_some() => low,
        _ if low >= 0.0 && (options.from_zero || pad.theme.bars_from_zero) => 0.0,
        lower if low >= 0.0 => lower.max(0.0),
        lower => lower,
    };
    [low, maximum.map_or(high + margin * (high - low), |_| high)]
}

struct Curve<'a> {
    frame: Frame,
    warp: Warp,
    bins: &'a [Bin],
    style: Style,
    options: &'a Options,
}

impl Curve<'_> {
    fn point(&self, at: Xy) -> Point {
        self.frame.point(self.warp.apply(at))
    }

    fn center(&self, bin: &Bin) -> Point {
        self.point([bin.center(), bin.value])
    }

    fn paint(&self, pad: &mut Pad, histogram: &Histogram, errors: Option<Errors>) {
        let (options, style, rect) = (self.options, self.style, self.frame.rect());
        let (has_line, has_markers) = (options.line || options.smooth, options.markers || options.stars);
        let has_fill = style.fill.color != Color::WHITE && !has_markers;
        let plain = errors.is_none() || options.steps;
        if options.bars.is_some() {
            self.bars(pad, histogram.bar);
        }
        let filled = || self.bins.iter().filter(|bin| bin.value.is_finite() && (options.empty_bins || !bin.is_empty()));
        let something_else = has_line || has_markers && (options.no_errors || !options.steps) || options.bars.is_some();
        let steps = !something_else && plain && (options.steps || options.text.is_none());
        if steps {
            self.steps(pad, has_fill);
        }
        if has_line && plain {
            let points = curves::through(pad, options.smooth, &mut self.bins.iter().map(|bin| self.center(bin)));
            if let ([first, .., last], true) = (self.bins, has_fill) {
                let ends = [last.center(), first.center()].map(|x| self.point([x, 0.0]));
                pad.fill_polygon(
                    points.iter().copied().chain(ends).map(|point| rect.grown(1e5).clamp(point)),
                    style.fill,
                    rect,
                );
            }
            pad.line(points, style.line, rect);
        }
        if let Some(errors) = errors {
            let bins = self.bins.iter().filter(|bin| match errors {
                Errors::Band { .. } => !(options.no_empty_bins && bin.is_empty()),
                _ => options.empty_bins || !bin.is_empty(),
            });
            self.errors(pad, errors, &mut bins.filter(|bin| bin.value.is_finite()));
        }
        if has_markers || errors.is_some_and(|errors| !matches!(errors, Errors::Band { .. })) {
            let marker = if options.stars { MarkerStyle { shape: 3, ..style.marker } } else { style.marker };
            pad.markers(filled().map(|bin| self.center(bin)), marker, rect);
        }
        if let Some(angle) = options.text {
            let angle = angle.unwrap_or(90.0);
            let text = text_style(
                style,
                angle,
                if angle == 0.0 {
                    21
                } else if angle == 90.0 {
                    12
                } else {
                    11
                },
            );
            pad.note_unplaced(filled().count().saturating_sub(MOST_TEXTS), "numbers, for which there is no room");
            for bin in filled().filter(|bin| rect.contains(self.center(bin))).take(MOST_TEXTS) {
                let lift = Point::new(0.0, -0.2 * pad.text_size(text));
                pad.write(printf(&pad.theme.text_format, bin.value).trim(), self.center(bin) + lift, text);
            }
        }
    }

    /// The outline of the bins, which starts and ends at zero, and the area under it.
    fn steps(&self, pad: &mut Pad, has_fill: bool) {
        let (rect, bins) = (self.frame.rect(), self.bins);
        let (Some(first), Some(last)) = (bins.first(), bins.last()) else { return };
        let corners =
            bins.iter().flat_map(|bin| bin.edges.map(|x| [x, if bin.value.is_nan() { 0.0 } else { bin.value }]));
        let outline = [[first.edges[0], 0.0]].into_iter().chain(corners).chain([[last.edges[1], 0.0]]);
        // Above the frame, so that a bin that is cut off is not drawn as if it ended there.
        let bounds = Rect { top: rect.top - 50.0, ..rect };
        let mut points = curves::through(pad, false, &mut outline.map(|at| bounds.clamp(self.point(at))));
        if has_fill {
            pad.fill_polygon(points.clone(), self.style.fill, rect);
        }
        if self.options.open_ends && points.len() > 2 {
            points = points[1..points.len() - 1].to_vec();
        }
        pad.line(points, self.style.line, rect);
    }

    fn bars(&self, pad: &mut Pad, [offset, width]: [f64; 2]) {
        let (style, shade) = (self.style, f64::from(self.options.bars.unwrap_or(0)) / 10.0);
        let part = |pad: &Pad, shares: [f64; 2]| {
            let bar = |bin: &Bin| {
                let [from, to] =
                    shares.map(|share| bin.edges[0] + (offset + share * width) * (bin.edges[1] - bin.edges[0]));
                Rect::between(self.point([from, 0.0]), self.point([to, bin.value]))
            };
            error_bars::boxes(pad, &mut self.bins.iter().filter(|bin| bin.value != 0.0 && !bin.value.is_nan()).map(bar))
        };
        // White bars would not show at all.
        let fill = if style.fill == FillStyle::SOLID_WHITE { FillStyle::HOLLOW } else { style.fill };
        pad.fill_or_outline(part(pad, [0.0, 1.0]), fill, style.line);
        let [light, dark] = pad.colors.shades(fill.color);
        let [first, last] = if self.options.sideways { [dark, light] } else { [light, dark] };
        for (shares, color) in [([0.0, shade], first), ([1.0 - shade, 1.0], last)].into_iter().filter(|_| shade > 0.0) {
            pad.fill_path(part(pad, shares), FillStyle { color, ..fill });
        }
    }

    fn errors(&self, pad: &mut Pad, errors: Errors, bins: &mut dyn Iterator<Item = &Bin>) {
        let (style, reach) = (self.style, if self.options.no_x_errors { 0.0 } else { pad.theme.error_x });
        let mut crosses = bins.map(|bin| {
            let half = reach * (bin.edges[1] - bin.edges[0]);
            let [low, high] =
                [[bin.center() - half, bin.ends[0]], [bin.center() + half, bin.ends[1]]].map(|at| self.point(at));
            Cross { center: self.center(bin), x: [low.x, high.x], y: [low.y, high.y] }
        });
        let has_fill = fills::is_filled(style.fill) && style.fill.color != Color::WHITE;
        let fill = if has_fill { style.fill } else { FillStyle::HOLLOW };
        match errors {
            Errors::Boxes { .. } => {
                pad.fill_or_outline(error_bars::boxes(pad, &mut crosses.map(Cross::rect)), fill, style.line)
            }
            Errors::Band { smooth } => {
                let outline = crate::thinning::polygon(error_bars::band(pad, smooth, &mut crosses), self.frame.rect());
                pad.fill_or_outline(rootscope_scene::Path::around(outline), fill, style.line);
            }
            _ => {
                error_bars::bars(pad, style.line, markers::radius(style.marker), errors == Errors::Capped, &mut crosses)
            }
        }
    }
}
