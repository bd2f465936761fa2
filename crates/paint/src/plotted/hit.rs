//! Finds the bins and points under the pointer.

use rootscope_model::{Axis, Graph, Histogram};
use rootscope_scene::{Point, Rect};

use super::{Plotted, Source};
use crate::histogram::drawn_factor;
use crate::number::{general, readable, with_error};
use crate::warp::Warp;
use crate::{Frame, Picture};

/// How near the pointer must be to a point, in pixels.
pub(super) const REACH: f64 = 12.0;
/// A tooltip tells of at most this many objects.
const MOST_OBJECTS: usize = 8;

/// What lies under the pointer.
#[derive(Debug, Clone, PartialEq)]
pub struct Hit {
    pub lines: Vec<String>,
    pub region: Rect,
}

impl Picture {
    /// The bins and points at a place, of the topmost plot that has any there.
    pub fn hit(&self, at: Point) -> Option<Hit> {
        self.regions.iter().rev().filter(|region| region.frame.rect().contains(at)).find_map(|region| {
            let hit = |plotted: &Plotted| {
                if region.space.is_some() { plotted.hit_in_space(at) } else { plotted.hit(&region.frame, at) }
            };
            let hits = region.plotted.iter().rev().filter_map(|plotted| Some((plotted.source.name(), hit(plotted)?)));
            let (mut lines, mut smallest) = (Vec::new(), None::<Rect>);
            for (name, hit) in hits.take(if region.space.is_some() { 1 } else { MOST_OBJECTS }) {
                let new = hit
                    .lines
                    .into_iter()
                    .filter(|line| !line.starts_with("x = [") || !lines.contains(line))
                    .collect::<Vec<_>>();
                lines.extend((region.plotted.len() > 1).then(|| format!("{name}:")).into_iter().chain(new));
                let area = |rect: Rect| rect.width() * rect.height();
                smallest = smallest.filter(|&smallest| area(smallest) <= area(hit.region)).or(Some(hit.region));
            }
            Some(Hit { lines, region: smallest? })
        })
    }
}

pub(super) fn round(point: Point) -> Rect {
    Rect::between(point, point).grown(6.0)
}

impl Plotted {
    fn hit(&self, frame: &Frame, at: Point) -> Option<Hit> {
        let values = [frame.x.value(at.x), frame.y.value(at.y)];
        let around = |corners: &mut dyn Iterator<Item = &[f64; 2]>| {
            Some(Rect::around(corners.map(|&at| frame.point(at)))?.within(frame.rect()))
        };
        match &self.source {
            Source::Histogram(histogram) => self.bin(histogram, frame, at, bin_lines),
            Source::Samples(samples) => self.bin(samples, frame, at, sample_lines),
            Source::Parallel(rows, scales) => {
                let left = (values[0].max(0.0) as usize).min(scales.len().checked_sub(2)?);
                let share = (values[0] - left as f64).clamp(0.0, 1.0);
                let height = |axis: usize, row: usize| scales[axis].pixel(rows.columns[axis].values[row]);
                let y = |row: usize| frame.y.pixel((1.0 - share) * height(left, row) + share * height(left + 1, row));
                let near = (0..rows.columns[0].values.len()).map(|row| (row, (y(row) - at.y).abs()));
                let (row, _) = near.filter(|(_, gap)| *gap <= REACH / 2.0).min_by(|a, b| a.1.total_cmp(&b.1))?;
                let lines =
                    rows.columns.iter().map(|column| format!("{} = {}", column.name, readable(column.values[row])));
                Some(Hit {
                    lines: lines.collect(),
                    region: round(Point::new(frame.x.pixel(left as f64 + share), y(row))),
                })
            }
            Source::Graph(graph) => Some(self.point(graph, frame, at)?.1),
            Source::Scatter(scatter) => {
                let (index, mut hit) = self.point(&scatter.graph, frame, at)?;
                let more = [("colour", &scatter.colors), ("size", &scatter.sizes)];
                hit.lines.extend(
                    more.into_iter()
                        .filter_map(|(name, values)| Some(format!("{name} = {}", readable(*values.get(index)?)))),
                );
                Some(hit)
            }
            Source::Polygons(histogram) => {
                let (index, bin) = histogram.bins.iter().enumerate().find(|(_, bin)| bin.encloses(values))?;
                let name = if ["", "Graph"].contains(&&*bin.name) { String::new() } else { format!(" ({})", bin.name) };
                let lines = vec![
                    format!("bin {}{name}", index + 1),
                    format!("content = {}", with_error(bin.value, (bin.error, bin.error))),
                ];
                Some(Hit { lines, region: around(&mut bin.outlines.iter().flatten())? })
            }
            Source::Function(function, _) if self.warp == Warp::None => {
                let variables = &values[..function.domain.len()];
                let value =
                    *function.values(&variables.iter().map(std::slice::from_ref).collect::<Vec<_>>()).first()?;
                let point = if variables.len() == 1 { frame.point([values[0], value]) } else { at };
                let inside = function
                    .domain
                    .iter()
                    .zip(variables)
                    .all(|(([low, high], _), value)| (low..=high).contains(&value));
                let place = variables.iter().map(|&value| general(value, 6)).collect::<Vec<_>>().join(", ");
                let lines = vec![format!("f({place}) = {}", general(value, 6))];
                (inside && (point.y - at.y).abs() <= REACH).then(|| Hit { lines, region: round(point) })
            }
            Source::Function(..) | Source::Lattice(..) | Source::Graph2D(_) | Source::Cloud(_) | Source::Trail(_) => {
                None
            }
            Source::Pie(pie, outlines) => {
                let encloses = |outline: &[[f64; 2]]| {
                    let (x, y) = outline.iter().map(|&[x, y]| (x, y)).unzip();
                    Graph { x, y, ..Graph::default() }.encloses(values)
                };
                let (index, outline) = outlines.iter().find(|(_, outline)| encloses(outline))?;
                let (slice, total) = (&pie.slices[*index], pie.slices.iter().map(|slice| slice.value).sum::<f64>());
                let lines = vec![
                    slice.label.clone(),
                    format!("{} ({} %)", readable(slice.value), general(100.0 * slice.value / total, 4)),
                ];
                Some(Hit { lines, region: around(&mut outline.iter())? })
            }
        }
    }

    fn point(&self, graph: &Graph, frame: &Frame, at: Point) -> Option<(usize, Hit)> {
        let points = graph.points().map(|point| frame.point(self.warp.apply(point))).enumerate();
        let distances = points.map(|(index, point)| (index, point, (point - at).dot(point - at)));
        let (index, point, _) =
            distances.filter(|&(.., squared)| squared <= REACH * REACH).min_by(|a, b| a.2.total_cmp(&b.2))?;
        let names = if self.warp == Warp::None { ["x", "y"] } else { ["angle", "radius"] };
        let mut lines = vec![
            format!("point {index}"),
            format!("{} = {}", names[0], with_error(graph.x[index], graph.error_bar(0, index))),
            format!("{} = {}", names[1], with_error(graph.y[index], graph.error_bar(1, index))),
        ];
        for (number, kind) in graph.y_error_kinds.iter().enumerate().skip(1) {
            lines.push(format!(
                "y ({}) = {}",
                number + 1,
                with_error(graph.y[index], (kind.bars.low[index], kind.bars.high[index]))
            ));
        }
        Some((index, Hit { lines, region: round(point) }))
    }

    fn bin(
        &self,
        histogram: &Histogram,
        frame: &Frame,
        at: Point,
        lines: fn(&Histogram, [usize; 3]) -> Vec<String>,
    ) -> Option<Hit> {
        let axes = histogram.binned_axes();
        let edges = |axis: usize, bin: usize| [bin, bin + 1].map(|edge| axes[axis].low_edge(edge));
        let (mut bins, mut region) = ([0; 3], frame.rect());
        if self.warp.is_straight() {
            for (index, axis) in axes.iter().enumerate() {
                let along = index ^ usize::from(self.warp == Warp::Sideways);
                let scale = frame.scale(along);
                bins[index] = axis.find(scale.value([at.x, at.y][along]).clamp(scale.min, scale.max.next_down()));
                let [start, end] = edges(index, bins[index]).map(|edge| scale.pixel(edge.clamp(scale.min, scale.max)));
                match along {
                    0 => (region.left, region.right) = (start.min(end), start.max(end)),
                    _ => (region.top, region.bottom) = (start.min(end), start.max(end)),
                }
                (axis.inner().contains(&bins[index]) || axis.range.as_ref()?.contains(&bins[index])).then_some(())?;
            }
        } else {
            let distance = |&[x, y]: &[usize; 2]| {
                (frame.point(self.warp.apply([axes[0].center(x), axes[1].center(y)])) - at).length()
            };
            let all = axes.get(1)?.inner().flat_map(|y| axes[0].inner().map(move |x| [x, y]));
            let [x, y] = all.map(|bin| (distance(&bin), bin)).min_by(|a, b| a.0.total_cmp(&b.0))?.1;
            region = Rect::around(self.warp.outline(edges(0, x), edges(1, y), 4).map(|at| frame.point(at)))
                .filter(|region| region.contains(at))?;
            bins = [x, y, 0];
        }
        Some(Hit { lines: lines(histogram, bins), region })
    }
}

/// A bin's label, or its edges.
pub(super) fn bin_range(axis: &Axis, bin: usize) -> String {
    // Edges computed from a width miss zero by a rounding error.
    let [low, high] = [bin, bin + 1]
        .map(|edge| axis.low_edge(edge))
        .map(|edge| if edge.abs() < 1e-9 * axis.width(bin) { 0.0 } else { edge });
    axis.label(bin).map_or_else(|| format!("[{}, {})", readable(low), readable(high)), String::from)
}

pub(super) fn bin_lines(histogram: &Histogram, bins: [usize; 3]) -> Vec<String> {
    let numbers: Vec<_> = bins[..histogram.dimensions].iter().map(usize::to_string).collect();
    let mut lines = vec![format!("bin {}", numbers.join(", "))];
    for ((axis, name), bin) in histogram.binned_axes().iter().zip(["x", "y", "z"]).zip(bins) {
        lines.push(format!("{name} = {}", bin_range(axis, bin)));
    }
    let cell = histogram.cell(bins);
    let (factor, (low, high)) = (drawn_factor(histogram), histogram.error_bar(cell));
    let value = with_error(factor * histogram.value(cell), (factor * low, factor * high));
    match &histogram.profile {
        Some(profile) => {
            lines.extend([format!("mean = {value}"), format!("entries = {}", readable(profile.weights[cell]))])
        }
        None => lines.push(format!("content = {value}")),
    }
    lines
}

pub(super) fn sample_lines(samples: &Histogram, bins: [usize; 3]) -> Vec<String> {
    let place: Vec<_> =
        samples.binned_axes().iter().zip(bins).map(|(axis, bin)| general(axis.center(bin), 6)).collect();
    vec![format!("f({}) = {}", place.join(", "), general(samples.value(samples.cell(bins)), 6))]
}
