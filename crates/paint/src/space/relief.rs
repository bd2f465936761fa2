//! Histograms of one or two dimensions whose contents are heights: their box, and the order of their parts.

use std::borrow::Cow;

use rootscope_model::{Binning, Histogram, Style};

use super::builder::Builder;
use super::cage::{Cage, Fit};
use super::view::{Space, clip_line, is_inside};
use super::{lego, surface};
use crate::histogram::{Extremes, Grid, Levels, Shown, drawn_factor, paint_attached};
use crate::options::{Options, Relief};
use crate::pad::Pad;
use crate::plotted::Picks;
use crate::{Scale, paves};

/// Bins are grouped until there are no more than this along an axis.
const MOST_GROUPS: f64 = 400.0;
/// On more bins than this, lines would cover the colours.
pub(super) const MOST_OUTLINED: usize = 40_000;

/// Histograms that share a box. If they are `piled`, each holds the sum of itself and those before it.
pub(crate) struct Pile<'a> {
    /// Has the axes and the limits.
    pub frame: &'a Histogram,
    pub members: &'a [(&'a Histogram, Style)],
    pub piled: bool,
}

/// One histogram, in shares of the box.
pub(super) struct Terrain {
    pub edges: [Vec<f64>; 2],
    pub centers: [Vec<f64>; 2],
    /// Row by row. They are NaN where there is nothing to show.
    pub values: Vec<f64>,
    pub heights: Vec<f64>,
    /// The histogram's cell that each stands for.
    pub cells: Vec<u32>,
    pub style: Style,
    pub bar: [f64; 2],
}

/// Whether a histogram is drawn in three dimensions.
pub(crate) fn wanted(pad: &Pad, histogram: &Histogram, options: &Options) -> bool {
    options.relief.is_some()
        || options.same && pad.space().is_some()
        || histogram.dimensions == 2 && options.errors.is_some() && !options.is_flat_map()
}

/// The same contents, as a plain histogram of two dimensions.
fn plain(histogram: &Histogram) -> Cow<'_, Histogram> {
    if histogram.dimensions == 2 && histogram.profile.is_none() {
        return Cow::Borrowed(histogram);
    }
    let (mut axes, factor) = (histogram.axes.clone(), drawn_factor(histogram));
    let mut sums: Vec<_> = histogram.values().into_iter().map(|value| factor * value).collect();
    if histogram.dimensions == 1 {
        (axes[1], sums) = (rootscope_model::Axis::new(Binning::UNIT), sums.repeat(3));
    }
    Cow::Owned(Histogram { axes, sums, dimensions: 2, ..Histogram::new("", "", &[]) })
}

pub(super) fn paint(pad: &mut Pad, pile: Pile, options: &Options) -> super::Painted {
    let (frame, is_ribbon) = (pile.frame, pile.frame.dimensions == 1);
    let over = pad.space().filter(|_| options.same);
    let (mut grids, mut extremes, mut outer) = (Vec::new(), Extremes::NONE, None);
    for (histogram, _) in pile.members {
        let plain = plain(histogram);
        let shown = [0, 1].map(|along| {
            let mut shown = Shown::new(pad, &plain.axes[along], along, false, &Options::default());
            if let Some(space) = over.filter(|_| along < histogram.dimensions) {
                shown.bins = plain.axes[along].covering(space.scales[along].min, space.scales[along].max);
            }
            shown.scale = shown.scale.moved_to([0.0, MOST_GROUPS.min(pad.here.rect.width() * pad.density)]);
            shown
        });
        let grid = Grid::reduce(pad, &plain, [&shown[0], &shown[1]], 1.0, options);
        extremes = extremes.and(grid.extremes);
        grids.push((cells_of(histogram, &grid), grid));
        outer = outer.or(Some(shown));
    }
    let Some([x, y]) = outer else { return Default::default() };
    let errors = |index: usize| {
        let (histogram, (cells, grid)) = (pile.members[index].0, &grids[index]);
        let factor = drawn_factor(histogram);
        cells.iter().zip(&grid.values).map(move |(&cell, &value)| {
            let (below, above) = histogram.error_bar(cell as usize);
            [value - factor * below, value, value + factor * above]
        })
    };
    let mut reach = extremes;
    for [.., top] in (0..grids.len()).filter(|_| options.errors.is_some()).flat_map(errors) {
        reach = if top.is_finite() { reach.with(top) } else { reach };
    }

    let z = height_scale(pad, frame, reach, options);
    let axes = [Some(&frame.axes[0]), Some(&frame.axes[1]).filter(|_| !is_ribbon), Some(&frame.axes[frame.dimensions])];
    let cage = Cage::open(pad, [x.scale, y.scale, z], axes, Fit::Framed, options);
    let (space, mut picks) = (cage.space, Vec::new());
    if extremes.lowest <= 0.0 {
        extremes.lowest_positive = log_floor(extremes.highest);
    }
    let levels = Levels::of(pad, frame, extremes, &Options { own_colors: true, ..options.clone() });
    let terrains: Vec<_> = (grids.iter().zip(pile.members))
        .map(|((cells, grid), &(histogram, style))| Terrain::new(&space, histogram, style, grid, cells.clone()))
        .collect();
    let relief = match options.relief {
        _ if options.only_axes || options.only_functions => None,
        None if options.contour.is_some() => Some(Relief::Surface(6)),
        None if options.errors.is_none() => Some(Relief::Surface(0)),
        chosen => chosen,
    };
    for group in terrains.chunks(if pile.piled { terrains.len() } else { 1 }) {
        let is_over = !cage.is_new() || !picks.is_empty();
        let solid = match relief {
            Some(Relief::Lego(kind)) => lego::paint(pad, &space, group, kind, &levels, is_over, options),
            Some(Relief::Surface(kind)) => surface::paint(pad, &cage, group, kind, &levels, is_over),
            _ => pad.solid(&space, &[]),
        };
        picks.extend((0..group.len()).map(|mesh| Picks { solid: Some((solid.clone(), mesh)), points: Vec::new() }));
    }
    for (index, terrain) in terrains.iter().enumerate().filter(|_| options.errors.is_some() && !options.only_axes) {
        picks[index].points = error_bars(pad, &space, terrain, &errors(index).collect::<Vec<_>>());
    }
    paint_attached(pad, &frame.attached, &Options { sideways: false, ..options.clone() });
    cage.close(pad);
    if options.palette && matches!(relief, Some(Relief::Lego(2) | Relief::Surface(1..=3 | 5 | 7))) {
        paves::paint_palette(pad, &levels, &frame.axes[frame.dimensions], &frame.attached, options.level_labels);
    }
    ([x.chosen, y.chosen.filter(|_| !is_ribbon), None], picks)
}

/// Of each group, the cell whose value it shows.
fn cells_of(histogram: &Histogram, grid: &Grid) -> Vec<u32> {
    let cell = |x, y| histogram.cell([x, if histogram.dimensions > 1 { y } else { 0 }, 0]);
    let strength = |&cell: &usize| Some(histogram.value(cell).abs()).filter(|value| value.is_finite()).unwrap_or(-1.0);
    let mut cells = Vec::with_capacity(grid.values.len());
    for rows in &grid.groups[1] {
        cells.extend(grid.groups[0].iter().map(|columns| match columns.len() * rows.len() {
            1 => cell(columns.start, rows.start) as u32,
            _ => {
                let all = rows.clone().flat_map(|y| columns.clone().map(move |x| cell(x, y)));
                all.max_by(|a, b| strength(a).total_cmp(&strength(b))).unwrap_or(0) as u32
            }
        }));
    }
    cells
}

/// Where a log scale starts if some values are not positive.
fn log_floor(highest: f64) -> f64 {
    (highest / 1000.0).min(1.0)
}

/// The margins are ROOT's.
fn height_scale(pad: &Pad, frame: &Histogram, extremes: Extremes, options: &Options) -> Scale {
    let (log, margin) = (pad.here.log[2], pad.theme.top_margin);
    let (low, high) =
        if extremes.lowest <= extremes.highest { (extremes.lowest, extremes.highest) } else { (0.0, 0.0) };
    let (low, high) = (frame.minimum.unwrap_or(low), frame.maximum.unwrap_or(high));
    let range = if log {
        let high = if high > 0.0 { high } else { 1.0 };
        let low = if low > 0.0 { low } else { log_floor(high) };
        let low = low * if frame.minimum.is_some_and(|low| low > 0.0) { 1.0 } else { 0.5 };
        let high = high * if frame.maximum.is_some() { 1.0 } else { 1.8 / 0.95 };
        [low, high * (high / low).powf(margin)]
    } else {
        let (low, high) = match low {
            _ if low < high => (low, high),
            0.0 => (0.0, 1.0),
            _ => (low.min(0.0), low.max(0.0)),
        };
        let high = frame.maximum.filter(|&high| high > low).unwrap_or(high + margin * (high - low));
        let floor = low - margin * (high - low);
        let floor =
            if low >= 0.0 && (floor <= 0.0 || options.from_zero || pad.theme.bars_from_zero) { 0.0 } else { floor };
        let low = frame.minimum.filter(|&low| low < high).unwrap_or(floor);
        [low, high + margin * (high - low)]
    };
    Scale::new(range, log, [0.0, 1.0]).showing(pad.zoom().z)
}

impl Terrain {
    fn new(space: &Space, histogram: &Histogram, style: Style, grid: &Grid, cells: Vec<u32>) -> Self {
        let share = |axis: usize, value: f64| match axis < histogram.dimensions {
            true => space.scales[axis].pixel(value).clamp(0.0, 1.0),
            false => value,
        };
        let center = |axis: usize| grid.edges[axis].windows(2).map(move |pair| share(axis, (pair[0] + pair[1]) / 2.0));
        Self {
            edges: [0, 1].map(|axis| grid.edges[axis].iter().map(|&edge| share(axis, edge)).collect()),
            centers: [0, 1].map(|axis| center(axis).collect()),
            heights: grid.values.iter().map(|&value| space.scales[2].pixel(value).clamp(0.0, 1.0)).collect(),
            values: grid.values.clone(),
            cells,
            style,
            bar: histogram.bar,
        }
    }
}

/// A cross for each bin that is not empty, from the bottom, the middle and the top of its error bar.
fn error_bars(
    pad: &mut Pad,
    space: &Space,
    terrain: &Terrain,
    bars: &[[f64; 3]],
) -> Vec<(rootscope_scene::Point, u32)> {
    let mut builder = Builder::new(pad, space, Vec::new(), Some(terrain.style.line));
    let (columns, mut points) = (terrain.centers[0].len(), Vec::new());
    for (index, bar) in bars.iter().enumerate().filter(|(_, bar)| bar[1].is_finite() && **bar != [0.0; 3]) {
        let (place, [bottom, z, top]) = ([index % columns, index / columns], bar.map(|end| space.scales[2].pixel(end)));
        let [x, y] = [0, 1].map(|axis| terrain.centers[axis][place[axis]]);
        let [[left, right], [front, back]] = [(0, x), (1, y)].map(|(axis, center)| {
            [0, 1].map(|end| center + 2.0 * pad.theme.error_x * (terrain.edges[axis][place[axis] + end] - center))
        });
        let lines = [[[x, y, bottom], [x, y, top]], [[left, y, z], [right, y, z]], [[x, front, z], [x, back, z]]];
        for ends in lines.into_iter().filter_map(clip_line) {
            let [from, to] = ends.map(|end| builder.corner(end, 0.0, 0));
            builder.line(from, to);
        }
        points.extend(is_inside([x, y, z]).then(|| (space.point([x, y, z]), terrain.cells[index])));
    }
    pad.solid(space, &[builder.mesh.into()]);
    pad.markers(points.iter().map(|point| point.0), terrain.style.marker, space.rect);
    points
}
