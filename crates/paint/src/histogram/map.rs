//! Two-dimensional histograms: their frame, and their bins reduced to what the pixels can show.

use std::ops::Range;

use rootscope_model::{Axis, Bins, Histogram, Style, Xy};
use rootscope_scene::{Point, Rect};

use super::levels::{Extremes, Levels};
use super::shown::Shown;
use super::{candle, cells, contour, drawn_factor, paint_attached};
use crate::options::{Contour, Options};
use crate::pad::Pad;
use crate::warp::Warp;
use crate::{Frame, axis, paves};

/// How many pixels wide a cell must be to be drawn as a shape of its own.
const SMALLEST_SHAPE: f64 = 2.0;

pub(super) fn paint(
    pad: &mut Pad,
    histogram: &Histogram,
    style: Style,
    options: &Options,
) -> ([Option<Bins>; 3], Warp) {
    let mut options = options.clone();
    let drawn = options.boxes.is_some() || options.arrows || options.scatter.is_some() || options.text.is_some();
    if !(drawn || options.colors || options.contour.is_some() || options.candle.is_some()) {
        match options.warp {
            _ if options.markers || options.stars => options.scatter = Some(1.0),
            Warp::None => options.colors = true,
            _ => options.contour = Some(Contour::Filled { lowest: true }),
        }
    }
    let (options, axes) = (&options, [&histogram.axes[0], &histogram.axes[1]]);
    let [x, y] = [0, 1].map(|along| Shown::new(pad, axes[along], along, false, options));
    let mut frame = Frame::new(x.scale, y.scale);
    if options.warp != Warp::None && !options.same {
        let outline = options.warp.outline(x.scale.range(), y.scale.range(), 60).map(|[x, y]| Point::new(x, y));
        let bounds = Rect::around(outline.filter(|point| point.is_finite())).unwrap_or_default();
        frame = Frame::new(
            pad.scale(0, [bounds.left, bounds.right], options),
            pad.scale(1, [bounds.top, bounds.bottom], options),
        );
    }
    let warp = match options.polar {
        true => {
            Warp::Polar { angles: x.scale.range(), radii: y.scale.range(), ellipse: [x.scale.range(), y.scale.range()] }
        }
        false => options.warp,
    };
    if !options.same {
        pad.open_frame(frame);
        if warp != Warp::None {
            pad.set_frame(frame, false);
        }
    }

    if !(options.only_axes || options.only_grid || options.only_functions) {
        let only_colors = !drawn && options.contour.is_none() && warp == Warp::None;
        let density = if only_colors { pad.density } else { 1.0 / SMALLEST_SHAPE };
        let grid = Grid::reduce(pad, histogram, [&x, &y], density, options);
        let levels = Levels::of(pad, histogram, grid.extremes, options);
        let map = Map { histogram, grid, frame: pad.here.frame, warp, style, options };
        if let Some(kind) = options.contour {
            contour::paint(pad, &map, &levels, kind);
        }
        let levels = if options.contour.is_some() { levels } else { levels.for_cells(histogram) };
        cells::paint(pad, &map, &levels);
        if let Some(digits) = options.candle {
            candle::paint(pad, &map, [&x.bins, &y.bins], digits);
        }
        if options.palette && (options.colors || options.contour.is_some()) {
            paves::paint_palette(pad, &levels, &histogram.axes[2], &histogram.attached, options.level_labels);
        }
    }
    if !options.only_axes && !options.only_grid {
        paint_attached(pad, &histogram.attached, options);
    }
    if !options.same || options.only_grid {
        axis::grid(pad, axes);
    }
    if (!options.same || options.only_axes) && !options.only_grid {
        axis::around(pad, axes, options);
    }
    ([x.chosen, y.chosen, None], warp)
}

/// A histogram that is ready to be drawn.
pub(super) struct Map<'a> {
    pub histogram: &'a Histogram,
    pub grid: Grid,
    pub frame: Frame,
    pub warp: Warp,
    pub style: Style,
    pub options: &'a Options,
}

impl Map<'_> {
    pub fn point(&self, at: Xy) -> Point {
        self.frame.point(self.warp.apply(at))
    }
}

/// One value for each group of bins, and the extremes of the bins themselves.
pub(super) struct Grid {
    /// The groups along x and y, and their edges.
    pub groups: [Vec<Range<usize>>; 2],
    pub edges: [Vec<f64>; 2],
    /// Row by row from the lowest y; NaN where there is nothing to show.
    pub values: Vec<f64>,
    pub extremes: Extremes,
}

/// Groups bins so that no group is narrower than a pixel.
fn pixel_groups(axis: &Axis, shown: &Shown, density: f64) -> Vec<Range<usize>> {
    let pixel = |bin| (shown.scale.pixel(axis.low_edge(bin).clamp(shown.scale.min, shown.scale.max)) * density).round();
    let (mut start, last) = shown.bins.clone().into_inner();
    let mut groups = Vec::<Range<usize>>::new();
    for end in start + 1..=last + 1 {
        if pixel(end) != pixel(start) || groups.is_empty() && end > last {
            groups.push(start..end);
            start = end;
        }
    }
    if let Some(group) = groups.last_mut() {
        group.end = last + 1;
    }
    groups
}

impl Grid {
    /// A group shows the bin that is furthest from zero, so that a single hot cell is not lost among its neighbours.
    fn reduce(pad: &mut Pad, histogram: &Histogram, shown: [&Shown; 2], density: f64, options: &Options) -> Self {
        let groups = [0, 1].map(|axis| pixel_groups(&histogram.axes[axis], shown[axis], density));
        let edges = [0, 1].map(|axis| {
            let starts = groups[axis].iter().map(|group| group.start).chain(groups[axis].last().map(|group| group.end));
            starts.map(|bin| histogram.axes[axis].low_edge(bin)).collect()
        });
        let (factor, [columns, rows]) = (drawn_factor(histogram), &groups);
        let (mut values, mut extremes, mut not_finite) =
            (vec![f64::NAN; columns.len() * rows.len()], Extremes::NONE, 0);
        for (group_row, bins) in values.chunks_mut(columns.len().max(1)).zip(rows) {
            for row_start in bins.clone().map(|y| histogram.cell([0, y, 0])) {
                for (shown, bins) in group_row.iter_mut().zip(columns) {
                    for cell in row_start + bins.start..row_start + bins.end {
                        let value = factor * histogram.value(cell);
                        if !value.is_finite() {
                            not_finite += 1;
                            continue;
                        }
                        extremes = extremes.with(value);
                        let unfilled = histogram.profile.as_ref().is_some_and(|profile| profile.weights[cell] == 0.0);
                        *shown = if unfilled || shown.abs() >= value.abs() { *shown } else { value };
                    }
                }
            }
        }
        pad.note_unplaced(not_finite, "bins that are not finite");
        let mut grid = Self { groups, edges, values, extremes };
        for (name, outside) in &options.cuts {
            let Some(cut) = pad.cuts.iter().find(|cut| cut.name == *name).cloned() else {
                pad.note(format!("There is no graphical cut \"{name}\", so all bins are shown."));
                continue;
            };
            for index in 0..grid.values.len() {
                if cut.encloses(grid.center(index)) == *outside {
                    grid.values[index] = f64::NAN;
                }
            }
        }
        grid
    }

    /// The column and the row of a value.
    pub fn place(&self, index: usize) -> [usize; 2] {
        [index % self.groups[0].len(), index / self.groups[0].len()]
    }

    /// The ranges of x and y that a value stands for.
    pub fn bounds(&self, index: usize) -> [[f64; 2]; 2] {
        let place = self.place(index);
        [0, 1].map(|axis| [0, 1].map(|end| self.edges[axis][place[axis] + end]))
    }

    pub fn center(&self, index: usize) -> Xy {
        self.bounds(index).map(|[low, high]| (low + high) / 2.0)
    }

    /// Whether every value is that of one bin.
    pub fn is_exact(&self) -> bool {
        self.groups.iter().flatten().all(|group| group.len() == 1)
    }
}
