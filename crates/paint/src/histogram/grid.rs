//! The bins of a map, reduced to what the pixels can show.

use std::ops::Range;

use rootscope_model::{Axis, Histogram, Xy};

use super::drawn_factor;
use super::levels::Extremes;
use super::shown::Shown;
use crate::options::Options;
use crate::pad::Pad;

/// One value for each group of bins, and the extremes of the bins themselves.
pub(crate) struct Grid {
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

// A browser optimises a WebAssembly function only between calls, so the loops over a row are functions of their own.

#[inline(never)]
fn read_row(histogram: &Histogram, start: usize, factor: f64, row: &mut [f64]) {
    match histogram.profile {
        None => row.iter_mut().zip(&histogram.sums[start..]).for_each(|(value, sum)| *value = factor * sum),
        Some(_) => row.iter_mut().zip(start..).for_each(|(value, cell)| *value = factor * histogram.value(cell)),
    }
}

/// Widens the extremes, and makes NaN of all that is not finite. Gives how many values that is.
#[inline(never)]
fn survey(row: &mut [f64], extremes: &mut Extremes) -> usize {
    let (mut found, mut not_finite) = (*extremes, 0);
    for value in row {
        if !value.is_finite() {
            (*value, not_finite) = (f64::NAN, not_finite + 1);
        } else if *value < found.lowest || *value > found.highest || *value < found.lowest_positive && *value != 0.0 {
            found = found.with(*value);
        }
    }
    *extremes = found;
    not_finite
}

fn stronger(kept: f64, value: f64) -> f64 {
    if kept.is_nan() | (value.abs() > kept.abs()) { value } else { kept }
}

#[inline(never)]
fn keep_stronger(kept: &mut [f64], row: &[f64]) {
    kept.iter_mut().zip(row).for_each(|(kept, &value)| *kept = stronger(*kept, value));
}

#[inline(never)]
fn join_columns(row: &[f64], columns: &[Range<usize>], joined: &mut [f64]) {
    let mut values = row.iter().copied();
    for (shown, bins) in joined.iter_mut().zip(columns) {
        *shown = values.by_ref().take(bins.len()).fold(f64::NAN, stronger);
    }
}

impl Grid {
    /// A group shows the bin that is furthest from zero, so that a single hot cell is not lost among its neighbours.
    pub fn reduce(pad: &mut Pad, histogram: &Histogram, shown: [&Shown; 2], density: f64, options: &Options) -> Self {
        let groups = [0, 1].map(|axis| pixel_groups(&histogram.axes[axis], shown[axis], density));
        let edges = [0, 1].map(|axis| {
            let starts = groups[axis].iter().map(|group| group.start).chain(groups[axis].last().map(|group| group.end));
            starts.map(|bin| histogram.axes[axis].low_edge(bin)).collect()
        });
        let (factor, [columns, rows]) = (drawn_factor(histogram), &groups);
        let (mut values, mut extremes, mut not_finite) =
            (vec![f64::NAN; columns.len() * rows.len()], Extremes::NONE, 0);
        let across = columns.first().map_or(0, |group| group.start)..columns.last().map_or(0, |group| group.end);
        let (mut row, mut strongest) = (vec![0.0; across.len()], vec![0.0; across.len()]);
        for (group_row, bins) in values.chunks_mut(columns.len().max(1)).zip(rows) {
            strongest.fill(f64::NAN);
            for start in bins.clone().map(|y| histogram.cell([across.start, y, 0])) {
                read_row(histogram, start, factor, &mut row);
                not_finite += survey(&mut row, &mut extremes);
                if let Some(profile) = &histogram.profile {
                    let unfilled = row.iter_mut().zip(&profile.weights[start..]).filter(|(_, weight)| **weight == 0.0);
                    unfilled.for_each(|(value, _)| *value = f64::NAN);
                }
                keep_stronger(&mut strongest, &row);
            }
            join_columns(&strongest, columns, group_row);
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
