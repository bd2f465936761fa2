//! The plotted numbers as one table.

use std::fmt::Write;

use rootscope_model::{Graph, Graph2D, Histogram, csv_field};
use rootscope_scene::{Point, Rect};

use super::{Plotted, Region, Source};
use crate::Picture;
use crate::histogram::drawn_factor;
use crate::warp::Warp;

const COLUMNS: [&str; 15] = [
    "object",
    "label",
    "x",
    "x_low",
    "x_high",
    "y",
    "y_low",
    "y_high",
    "z",
    "z_low",
    "z_high",
    "value",
    "value_low",
    "value_high",
    "size",
];

/// A place in the plot. For each of x, y, z and a fourth value: the value, and the edges of its bin or the ends of its error bar.
#[derive(Default)]
struct Row {
    label: String,
    spans: [(Option<f64>, Option<[f64; 2]>); 4],
    size: Option<f64>,
}

impl Row {
    fn of(values: &[f64]) -> Self {
        Self { spans: std::array::from_fn(|index| (values.get(index).copied(), None)), ..Self::default() }
    }

    fn numbers(&self) -> impl Iterator<Item = Option<f64>> {
        let spans =
            self.spans.iter().flat_map(|&(value, ends)| [value, ends.map(|ends| ends[0]), ends.map(|ends| ends[1])]);
        spans.chain([self.size])
    }
}

impl Picture {
    /// CSV with a row for each bin and point in the range on show, and only the columns that any of them uses.
    pub fn to_csv(&self) -> String {
        let each_row = |visit: &mut dyn FnMut(&str, &Row)| {
            for region in &self.regions {
                region.plotted.iter().for_each(|plotted| plotted.rows(region, visit));
            }
        };
        let mut used = [false; COLUMNS.len()];
        used[0] = true;
        each_row(&mut |_, row| {
            used[1] |= !row.label.is_empty();
            used[2..].iter_mut().zip(row.numbers()).for_each(|(used, number)| *used |= number.is_some());
        });
        let names: Vec<_> = COLUMNS.into_iter().zip(used).filter_map(|(name, used)| used.then_some(name)).collect();
        let mut csv = names.join(",") + "\r\n";
        each_row(&mut |name, row| {
            csv += &csv_field(name);
            if used[1] {
                csv += &format!(",{}", csv_field(&row.label));
            }
            for (number, _) in row.numbers().zip(&used[2..]).filter(|(_, used)| **used) {
                let _ = match number {
                    Some(number) if number == 0.0 || (1e-5..1e16).contains(&number.abs()) => write!(csv, ",{number}"),
                    Some(number) => write!(csv, ",{number:e}"),
                    None => write!(csv, ","),
                };
            }
            csv += "\r\n";
        });
        csv
    }
}

impl Plotted {
    fn rows(&self, region: &Region, visit: &mut dyn FnMut(&str, &Row)) {
        // The range of the contents does not choose rows: a bin that is too high for the frame still has its number.
        let frame = region.frame;
        let is_shown = |row: &Row, axes: usize| {
            let within = |axis: usize| {
                let scale = match &region.space {
                    Some(space) => &space.scales[axis],
                    None => frame.scale(axis ^ usize::from(self.warp == Warp::Sideways)),
                };
                row.spans[axis].0.is_none_or(|value| (scale.min..=scale.max).contains(&value))
            };
            !self.warp.is_straight() || (0..axes).all(within)
        };
        let mut emit = |row: Row, axes: usize| {
            if is_shown(&row, axes) {
                visit(self.source.name(), &row);
            }
        };
        match &self.source {
            Source::Histogram(histogram) => bins(histogram, true).for_each(|row| emit(row, histogram.dimensions)),
            Source::Function(_, samples) | Source::Samples(samples) => {
                bins(samples, false).for_each(|row| emit(row, samples.dimensions))
            }
            Source::Lattice(_, columns, values) => {
                let [x, y, z] = &**columns;
                (0..values.len()).for_each(|node| emit(Row::of(&[x[node], y[node], z[node], values[node]]), 0));
            }
            Source::Graph2D(graph) => (0..graph.columns[0].len()).for_each(|index| emit(in_space(graph, index), 3)),
            Source::Cloud(cloud) => {
                for index in 0..cloud.graph.columns[0].len() {
                    let mut row = Row { size: cloud.sizes.get(index).copied(), ..in_space(&cloud.graph, index) };
                    row.spans[3].0 = cloud.colors.get(index).copied();
                    emit(row, 3);
                }
            }
            Source::Trail(trail) => trail.points.iter().for_each(|point| emit(Row::of(point), 3)),
            // x is the number of the row.
            Source::Parallel(rows, _) => {
                for column in &rows.columns {
                    for (index, &value) in column.values.iter().enumerate() {
                        emit(Row { label: column.name.clone(), ..Row::of(&[index as f64, value]) }, 0);
                    }
                }
            }
            Source::Graph(graph) => {
                (0..graph.x.len()).for_each(|index| emit(point(graph, index), 1));
                for (number, kind) in graph.y_error_kinds.iter().enumerate().skip(1) {
                    for (index, y) in graph.y.iter().enumerate() {
                        let mut row = Row { label: format!("errors {}", number + 1), ..point(graph, index) };
                        row.spans[1].1 = Some([y - kind.bars.low[index], y + kind.bars.high[index]]);
                        emit(row, 1);
                    }
                }
            }
            Source::Scatter(scatter) => {
                for index in 0..scatter.graph.x.len() {
                    let mut row = Row { size: scatter.sizes.get(index).copied(), ..point(&scatter.graph, index) };
                    row.spans[2].0 = scatter.colors.get(index).copied();
                    emit(row, 2);
                }
            }
            Source::Polygons(histogram) => {
                for bin in &histogram.bins {
                    let Rect { left, top, right, bottom } =
                        Rect::around(bin.outlines.iter().flatten().map(|&[x, y]| Point::new(x, y))).unwrap_or_default();
                    let [x, y] =
                        [[left, right], [top, bottom]].map(|[low, high]| (Some((low + high) / 2.0), Some([low, high])));
                    let z = (Some(bin.value), Some([bin.value - bin.error, bin.value + bin.error]));
                    emit(Row { label: bin.name.clone(), spans: [x, y, z, (None, None)], size: None }, 2);
                }
            }
            Source::Pie(pie, _) => {
                for slice in &pie.slices {
                    emit(
                        Row {
                            label: slice.label.clone(),
                            spans: [(None, None), (Some(slice.value), None), (None, None), (None, None)],
                            size: None,
                        },
                        0,
                    );
                }
            }
        }
    }
}

fn point(graph: &Graph, index: usize) -> Row {
    let [x, y] = [(graph.x[index], &graph.x_errors), (graph.y[index], &graph.y_errors)].map(|(value, bars)| {
        (Some(value), bars.as_ref().map(|bars| [value - bars.low[index], value + bars.high[index]]))
    });
    Row { spans: [x, y, (None, None), (None, None)], ..Row::default() }
}

fn in_space(graph: &Graph2D, index: usize) -> Row {
    let mut row = Row::of(&graph.point(index));
    for ((span, value), bars) in row.spans.iter_mut().zip(graph.point(index)).zip(&graph.errors) {
        span.1 = bars.as_ref().map(|bars| [value - bars.low[index], value + bars.high[index]]);
    }
    row
}

fn bins(histogram: &Histogram, with_ends: bool) -> impl Iterator<Item = Row> {
    let factor = drawn_factor(histogram);
    let inner = move |axis: usize| if axis < histogram.dimensions { histogram.axes[axis].inner() } else { 0..=0 };
    let rows = inner(2).flat_map(move |z| inner(1).map(move |y| (y, z)));
    rows.flat_map(move |(y, z)| inner(0).map(move |x| [x, y, z])).map(move |bins| {
        let (mut row, cell) = (Row::default(), histogram.cell(bins));
        for ((span, axis), bin) in row.spans.iter_mut().zip(histogram.binned_axes()).zip(bins) {
            *span = (Some(axis.center(bin)), with_ends.then(|| [axis.low_edge(bin), axis.low_edge(bin + 1)]));
        }
        let labels: Vec<_> =
            histogram.binned_axes().iter().zip(bins).filter_map(|(axis, bin)| axis.label(bin)).collect();
        row.label = labels.join(" / ");
        let (value, (low, high)) = (histogram.value(cell), histogram.error_bar(cell));
        row.spans[histogram.dimensions] =
            (Some(factor * value), with_ends.then_some([factor * (value - low), factor * (value + high)]));
        row
    })
}
