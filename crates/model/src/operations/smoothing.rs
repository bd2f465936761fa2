//! Smoothing: by running medians in one dimension, and by a kernel in two.

use super::{Result, Selection, refuse};
use crate::Histogram;

const MOST_PASSES: usize = 1000;

/// The weight of a neighbour by its distance along each axis. ROOT calls this kernel k5a.
const KERNEL: [[f64; 3]; 3] = [[5.0, 2.0, 1.0], [2.0, 2.0, 0.0], [1.0, 0.0, 0.0]];

impl Histogram {
    pub fn smoothed(&self, passes: usize) -> Result<Self> {
        let bins = self.chosen(&Selection::default(), false);
        if self.dimensions > 2 || bins[0].clone().count() < 3 || !(1..=MOST_PASSES).contains(&passes) {
            return refuse(format!(
                "Smoothing takes a 1D or 2D histogram of three bins or more, and 1 to {MOST_PASSES} passes"
            ));
        }
        let mut result = self.with_cells(|cell| (self.value(cell), self.error(cell).powi(2)));
        for _ in 0..passes {
            if self.dimensions == 1 {
                let smooth = twice(&result.sums[bins[0].clone()]);
                result.sums[bins[0].clone()].copy_from_slice(&smooth);
                continue;
            }
            result = result.with_cells(|cell| {
                let [x, y, _] = result.bins_of(cell);
                let near = |axis: usize, bin: usize| {
                    bin.saturating_sub(2).max(*bins[axis].start())..=(bin + 2).min(*bins[axis].end())
                };
                if !bins[0].contains(&x) || !bins[1].contains(&y) {
                    return (result.sums[cell], result.squares[cell]);
                }
                let (mut sum, mut variance, mut total) = (0.0, 0.0, 0.0);
                for [i, j] in near(1, y).flat_map(|j| near(0, x).map(move |i| [i, j])) {
                    let (weight, cell) = (KERNEL[i.abs_diff(x)][j.abs_diff(y)], result.cell([i, j, 0]));
                    sum += weight * result.sums[cell];
                    variance += weight * weight * result.squares[cell];
                    total += weight;
                }
                (sum / total, variance / (total * total))
            });
        }
        Ok(Self {
            entries: self.entries,
            moments: self.moments.filter(|_| self.dimensions == 1 && self.profile.is_none()),
            ..result
        })
    }
}

/// Friedman's "353QH, twice": what smoothing leaves over is smoothed too, and added back.
fn twice(values: &[f64]) -> Vec<f64> {
    let smooth = once(values);
    let rough = once(&values.iter().zip(&smooth).map(|(value, smooth)| value - smooth).collect::<Vec<_>>());
    let floor = if values.iter().any(|&value| value < 0.0) { f64::NEG_INFINITY } else { 0.0 };
    smooth.iter().zip(rough).map(|(smooth, rough)| (smooth + rough).max(floor)).collect()
}

fn once(values: &[f64]) -> Vec<f64> {
    let (mut threes, last) = (medians(values, 1), values.len() - 1);
    // An end is the median of itself, its neighbour, and what the next two point to.
    for [end, next, third] in [[0, 1, 2], [last, last - 1, last - 2]] {
        threes[end] = median(&[threes[end], threes[next], 3.0 * threes[next] - 2.0 * threes[third]]);
    }
    let flat = medians(&medians(&threes, 2), 1);
    // Medians cut a peak or a valley down to three equal values. A parabola gives it back its shape.
    let mut round = flat.clone();
    for (start, five) in flat.windows(5).enumerate() {
        let (level, [left, right]) = (five[2], [five[0] - five[2], five[4] - five[2]]);
        if five[1] == level && five[3] == level && left * right > 0.0 {
            let (steep, gentle, beside) = if right.abs() > left.abs() { (right, left, 1) } else { (left, right, 3) };
            round[start + 2] = level - steep / 2.0 + gentle / 6.0;
            round[start + beside] = level + (gentle - steep) / 2.0;
        }
    }
    let hann = |at: usize| {
        if at.is_multiple_of(last) { round[at] } else { 0.25 * round[at - 1] + 0.5 * round[at] + 0.25 * round[at + 1] }
    };
    (0..=last).map(hann).collect()
}

/// Running medians that reach so far to either side, or near an end as far as they can.
fn medians(values: &[f64], reach: usize) -> Vec<f64> {
    let about = |at: usize| {
        let reach = reach.min(at).min(values.len() - 1 - at);
        median(&values[at - reach..=at + reach])
    };
    (0..values.len()).map(about).collect()
}

fn median(values: &[f64]) -> f64 {
    *values.to_vec().select_nth_unstable_by(values.len() / 2, f64::total_cmp).1
}
