//! Two-dimensional histograms as coloured cells, and their palette.

use std::ops::Range;

use rootscope_model::{Axis, Histogram};
use rootscope_scene::{Cells, Item, Rect};

use super::{Shown, drawn_factor};
use crate::axis::{Placed, Side};
use crate::options::Options;
use crate::pad::Pad;
use crate::{Frame, Scale, colors};

const DEFAULT_LEVELS: usize = 20;

pub(super) fn paint(pad: &mut Pad, histogram: &Histogram, options: &Options, x: &Shown, y: &Shown) -> Frame {
    let frame = Frame { x: x.scale, y: y.scale, y_follows_x: false };
    let (column_edges, columns) = pixel_groups(&histogram.axes[0], x, pad.density);
    let (mut row_edges, mut rows) = pixel_groups(&histogram.axes[1], y, pad.density);
    row_edges.reverse();
    rows.reverse();
    let grid = Grid::reduce(histogram, &columns, &rows);
    pad.note_unplaced(grid.not_finite, "bins that are not finite");

    let log = options.log[2];
    if log && grid.lowest < 0.0 {
        pad.notices.push("Not drawn: negative bins, on a log scale.".into());
    }
    let rect = frame.rect();
    let scale = Scale::new(content_range(histogram, &grid, log), log, [rect.bottom, rect.top]);
    let levels = Levels::new(histogram, &scale);
    // Empty bins stay blank, unless zero lies within the range.
    let blank_zero = histogram.profile.is_none() && scale.min >= 0.0;
    let color = |&value: &f64| {
        let level = levels.starts.partition_point(|&start| start <= value).checked_sub(1);
        level.filter(|_| !(value == 0.0 && blank_zero)).map_or([0; 4], |level| levels.colors[level])
    };
    pad.scene.items.push(Item::Cells(Cells {
        column_edges,
        row_edges,
        colors: grid.values.iter().map(color).collect(),
    }));
    if options.palette {
        let bar =
            Rect { left: rect.right + 0.005 * pad.scene.width, right: rect.right + 0.05 * pad.scene.width, ..rect };
        let inner_edges = levels.starts[1..].iter().rev().map(|&start| scale.pixel(start).clamp(bar.top, bar.bottom));
        let row_edges = [bar.top].into_iter().chain(inner_edges).chain([bar.bottom]).collect();
        let colors = levels.colors.iter().rev().copied().collect();
        pad.scene.items.push(Item::Cells(Cells { column_edges: vec![bar.left, bar.right], row_edges, colors }));
        // The palette has only the longest ticks.
        let mut axis = histogram.axes[2].clone();
        axis.style.divisions %= 100;
        Placed { axis: &axis, scale: &scale, side: Side::Right, rect: bar, reach: rect.width() }.paint(pad, false);
    }
    frame
}

/// Groups bins so that no group is narrower than a pixel. Gives the pixels of the groups' edges, and their bins.
fn pixel_groups(axis: &Axis, shown: &Shown, density: f64) -> (Vec<f64>, Vec<Range<usize>>) {
    let pixel = |bin| shown.scale.pixel(axis.low_edge(bin).clamp(shown.scale.min, shown.scale.max));
    let (mut start, last) = shown.bins.clone().into_inner();
    let (mut edges, mut groups) = (vec![pixel(start)], Vec::<Range<usize>>::new());
    for end in start + 1..=last + 1 {
        if (pixel(end) * density).round() != (pixel(start) * density).round() || groups.is_empty() && end > last {
            edges.push(pixel(end));
            groups.push(start..end);
            start = end;
        }
    }
    if let Some(group) = groups.last_mut() {
        group.end = last + 1;
    }
    (edges, groups)
}

/// One value for each group of bins, row by row, and the extremes of the bins themselves.
struct Grid {
    /// NaN where there is nothing to show.
    values: Vec<f64>,
    lowest: f64,
    lowest_positive: f64,
    highest: f64,
    not_finite: usize,
}

impl Grid {
    /// A group shows the bin that is furthest from zero, so that a single hot cell is not lost among its neighbours.
    fn reduce(histogram: &Histogram, columns: &[Range<usize>], rows: &[Range<usize>]) -> Self {
        let factor = drawn_factor(histogram);
        let (mut lowest, mut lowest_positive, mut highest) = (f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY);
        let (mut values, mut not_finite) = (vec![f64::NAN; columns.len() * rows.len()], 0);
        for (group_row, bins) in values.chunks_mut(columns.len()).zip(rows) {
            for row_start in bins.clone().map(|y| histogram.cell([0, y, 0])) {
                for (shown, bins) in group_row.iter_mut().zip(columns) {
                    for cell in row_start + bins.start..row_start + bins.end {
                        let value = factor * histogram.value(cell);
                        if !value.is_finite() {
                            not_finite += 1;
                            continue;
                        }
                        lowest = if value < lowest { value } else { lowest };
                        highest = if value > highest { value } else { highest };
                        lowest_positive = if value > 0.0 && value < lowest_positive { value } else { lowest_positive };
                        let unfilled = histogram.profile.as_ref().is_some_and(|profile| profile.weights[cell] == 0.0);
                        *shown = if unfilled || shown.abs() >= value.abs() { *shown } else { value };
                    }
                }
            }
        }
        Self { values, lowest, lowest_positive, highest, not_finite }
    }
}

fn content_range(histogram: &Histogram, grid: &Grid, log: bool) -> [f64; 2] {
    let high = histogram.maximum.unwrap_or(grid.highest);
    match histogram.minimum.unwrap_or(grid.lowest) {
        low if log && low <= 0.0 => [grid.lowest_positive.min(high), high],
        low if low > high => [0.0, 1.0],
        low => [low, high],
    }
}

/// The bands of the palette.
struct Levels {
    /// The lowest value of each. The last band has no upper end.
    starts: Vec<f64>,
    colors: Vec<[u8; 4]>,
}

impl Levels {
    fn new(histogram: &Histogram, scale: &Scale) -> Self {
        let count = histogram.level_count.unwrap_or(DEFAULT_LEVELS).min(1000);
        // As in ROOT, a band starts a hundredth of its width early.
        let start = |level: usize| {
            scale.value(scale.ends[0] + (scale.ends[1] - scale.ends[0]) * (level as f64 - 0.01) / count as f64)
        };
        let starts: Vec<_> = match &histogram.levels[..] {
            [] => [scale.min].into_iter().chain((1..count).map(start)).collect(),
            chosen => chosen.to_vec(),
        };
        Self { colors: colors::palette(starts.len()), starts }
    }
}
