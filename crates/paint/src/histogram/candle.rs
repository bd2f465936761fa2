//! Candles and violins: the distribution within each column, or each row, of a map.

use rootscope_model::{Axis, Bins, LineStyle, MarkerStyle, Xy};
use rootscope_scene::Point;

use super::map::Map;
use crate::fills;
use crate::pad::Pad;

/// The most points that one bin gives.
const MOST_POINTS: f64 = 2000.0;

/// The contents of one column along the axis that it is distributed over.
struct Column<'a> {
    axis: &'a Axis,
    contents: Vec<f64>,
    total: f64,
}

impl Column<'_> {
    fn filled(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        self.contents
            .iter()
            .enumerate()
            .map(|(index, &content)| (index + 1, content))
            .filter(|&(_, content)| content > 0.0)
    }

    fn quantile(&self, share: f64) -> f64 {
        let mut missing = share.clamp(1e-15, 1.0 - 1e-15) * self.total;
        for (bin, content) in self.filled() {
            if missing < content {
                return self.axis.low_edge(bin)
                    + missing / content * (self.axis.low_edge(bin + 1) - self.axis.low_edge(bin));
            }
            missing -= content;
        }
        self.axis.low_edge(self.filled().next_back().map_or(1, |(bin, _)| bin + 1))
    }
}

pub(super) fn paint(pad: &mut Pad, map: &Map, shown: [&Bins; 2], digits: u32) {
    let (histogram, along) = (map.histogram, usize::from(map.options.sideways));
    let (positions, axis) = (&histogram.axes[along], &histogram.axes[1 - along]);
    let column = |position: usize| {
        let cell = |bin| histogram.cell(if along == 0 { [position, bin, 0] } else { [bin, position, 0] });
        let contents: Vec<_> = axis
            .inner()
            .map(|bin| histogram.value(cell(bin)))
            .map(|value| if value.is_finite() { value.max(0.0) } else { 0.0 })
            .collect();
        (position, Column { axis, total: contents.iter().sum(), contents })
    };
    if shown[along].clone().count() > 2000 {
        return pad.leave_out("the candles, for which there is no room until you zoom in");
    }
    let columns: Vec<_> = shown[along].clone().map(column).filter(|(_, column)| column.total > 0.0).collect();
    let peak = |column: &Column| column.contents.iter().copied().fold(0.0, f64::max);
    let fullest = columns.iter().map(|(_, column)| column.total).fold(0.0, f64::max);
    let highest = columns.iter().map(|(_, column)| peak(column)).fold(0.0, f64::max);
    let [offset, width] = histogram.bar;
    let widths = if (width - 1.0).abs() < 0.001 { [0.66, 0.8] } else { [width; 2] };
    for (position, column) in &columns {
        let room = positions.low_edge(position + 1) - positions.low_edge(*position);
        let [candles_scaled, violins_scaled] = pad.theme.candles_scaled;
        let half = room * widths[0] / 2.0 * if candles_scaled { column.total / fullest } else { 1.0 };
        let per_entry = room * widths[1] / if violins_scaled { highest } else { peak(column) };
        Candle { map, column, center: positions.center(*position) + offset * room, half, per_entry }.paint(pad, digits);
    }
}

struct Candle<'a> {
    map: &'a Map<'a>,
    column: &'a Column<'a>,
    center: f64,
    /// Half the width of the box, and the width of a violin for each entry.
    half: f64,
    per_entry: f64,
}

impl Candle<'_> {
    /// From a distance beside the centre, and a value.
    fn point(&self, [aside, value]: Xy) -> Point {
        self.map.point(if self.map.options.sideways {
            [value, self.center + aside]
        } else {
            [self.center + aside, value]
        })
    }

    fn paint(&self, pad: &mut Pad, digits: u32) {
        let [boxed, median_kind, mean_kind, whiskers, anchors, points, violin, zero_line] =
            std::array::from_fn(|place| digits / 10u32.pow(place as u32) % 10);
        let (column, style, half, frame) = (self.column, self.map.style, self.half, self.map.frame.rect());
        let line =
            |pad: &mut Pad, points: &[Xy], style| pad.line(points.iter().map(|&at| self.point(at)), style, frame);
        let [[low, high], mut ends] =
            pad.theme.candle_ranges.map(|range| [-0.5, 0.5].map(|side| column.quantile(0.5 + side * range)));
        let median = column.quantile(0.5);
        let mean = column.filled().map(|(bin, content)| content * column.axis.center(bin)).sum::<f64>() / column.total;
        if whiskers == 2 {
            let within = column.axis.find(low - 1.5 * (high - low))..=column.axis.find(high + 1.5 * (high - low));
            let mut bins = column.filled().map(|(bin, _)| bin).filter(|bin| within.contains(bin));
            if let Some(first) = bins.next() {
                ends = [first, bins.next_back().unwrap_or(first) + 1].map(|edge| column.axis.low_edge(edge));
            }
        }

        if zero_line > 0 {
            let axis = column.axis.binning;
            line(pad, &[[0.0, axis.min], [0.0, axis.max]], LineStyle { color: style.fill.color, ..style.line });
        }
        if violin > 0 {
            let side = |reach: f64| {
                let bins =
                    column.filled().next().zip(column.filled().next_back()).map(|((first, _), (last, _))| first..=last);
                let corners = move |bin: usize| {
                    [bin, bin + 1]
                        .map(|edge| [reach * self.per_entry * column.contents[bin - 1], column.axis.low_edge(edge)])
                };
                bins.into_iter().flatten().flat_map(corners)
            };
            let [left, right] = [[-1.0, 0.0], [0.0, 1.0], [-0.5, 0.5]][violin.min(3) as usize - 1];
            let mut outline: Vec<_> = side(left).chain(side(right).rev()).collect();
            pad.fill_polygon(outline.iter().map(|&at| self.point(at)), style.fill, frame);
            outline.extend(outline.first().copied());
            if zero_line == 0 || !fills::is_filled(style.fill) {
                line(pad, &outline, style.line);
            }
        }
        let (notched, notch) = (median_kind == 2, 1.57 * (high - low) / column.total.sqrt());
        if boxed > 0 {
            let waist = [[1.0, (median - notch).max(low)], [0.5, median], [1.0, (median + notch).min(high)]];
            let side: Vec<_> =
                [[1.0, low]].into_iter().chain(waist.into_iter().filter(|_| notched)).chain([[1.0, high]]).collect();
            let mut outline: Vec<_> = side
                .iter()
                .map(|&[x, y]| [x * half, y])
                .chain(side.iter().rev().map(|&[x, y]| [-x * half, y]))
                .collect();
            pad.fill_polygon(outline.iter().map(|&at| self.point(at)), style.fill, frame);
            outline.push(outline[0]);
            line(pad, &outline, style.line);
        }
        for (end, start) in ends.into_iter().zip([low, high]) {
            if anchors > 0 {
                line(pad, &[[-half, end], [half, end]], style.line);
            }
            if whiskers > 0 {
                let dashed = whiskers == 1 && zero_line == 0;
                line(
                    pad,
                    &[[0.0, start], [0.0, end]],
                    LineStyle { dash: if dashed { 2 } else { style.line.dash }, ..style.line },
                );
            }
        }
        let ring = MarkerStyle { color: style.line.color, shape: 24, size: style.marker.size };
        for (kind, value, reach, dash) in [
            (median_kind, median, if notched { half / 2.0 } else { half }, style.line.dash),
            (mean_kind, mean, half, 2),
        ] {
            match kind {
                0 => {}
                3 => pad.markers([self.point([0.0, value])], ring, frame),
                _ => line(pad, &[[-reach, value], [reach, value]], LineStyle { dash, ..style.line }),
            }
        }
        if points > 0 {
            self.points(pad, points, ends);
        }
    }

    /// `kind` 1 shows the outliers, 2 all entries, and 3 all of them scattered across the box.
    fn points(&self, pad: &mut Pad, kind: u32, whiskers: [f64; 2]) {
        let (column, mut random) = (self.column, fastrand::Rng::with_seed(self.center.to_bits()));
        let thinning = (MOST_POINTS / column.total).min(1.0);
        let shown =
            |&(bin, _): &(usize, f64)| kind > 1 || !(whiskers[0]..=whiskers[1]).contains(&column.axis.center(bin));
        let mut points = Vec::new();
        for (bin, content) in column.filled().filter(shown) {
            let (low, high, count) =
                (column.axis.low_edge(bin), column.axis.low_edge(bin + 1), (content * thinning).ceil() as usize);
            for _ in 0..count {
                let aside = if kind == 3 { (2.0 * random.f64() - 1.0) * self.half } else { 0.0 };
                points.push(
                    self.point([aside, low + (high - low) * if count == 1 && kind < 3 { 0.5 } else { random.f64() }]),
                );
            }
        }
        let marker = MarkerStyle {
            color: self.map.style.line.color,
            shape: if kind == 3 { 1 } else { 5 },
            ..self.map.style.marker
        };
        pad.markers(points, marker, self.map.frame.rect());
    }
}
