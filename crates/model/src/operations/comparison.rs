//! Tests of whether two histograms have the same shape.

use rootscope_math::{chi2_probability, kolmogorov_probability};
use serde::Deserialize;

use super::{Result, Selection, refuse};
use crate::Histogram;

/// Which of two histograms hold weights (W), and which plain counts (U).
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
pub enum Weighting {
    UU,
    UW,
    WU,
    WW,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Comparison {
    /// The chi-square, or the largest distance between the cumulative shares.
    pub statistic: f64,
    pub freedom: Option<usize>,
    pub probability: f64,
    pub notices: Vec<String>,
}

/// The value and the variance of each bin, and their sums.
struct Sample {
    bins: Vec<[f64; 2]>,
    sum: f64,
    variance: f64,
}

impl Histogram {
    fn samples(&self, other: &Self, cells: &[usize]) -> Result<[Sample; 2]> {
        self.check_bins(other)?;
        let sample = |of: &Self| {
            let bins: Vec<_> = cells.iter().map(|&cell| [of.value(cell), of.error(cell).powi(2)]).collect();
            match [0, 1].map(|part| bins.iter().map(|bin| bin[part]).sum::<f64>()) {
                _ if of.profile.is_some() => {
                    refuse(format!("{} is a profile, and the tests are for distributions", of.name))
                }
                [sum, variance] if sum != 0.0 && (sum + variance).is_finite() => Ok(Sample { bins, sum, variance }),
                [sum, _] => refuse(format!("{} sums to {sum}, so it has no shape to compare", of.name)),
            }
        };
        Ok([sample(self)?, sample(other)?])
    }

    /// In two dimensions, the distance is the mean of those with either axis running fastest.
    pub fn kolmogorov_test(&self, other: &Self) -> Result<Comparison> {
        if self.dimensions > 2 {
            return refuse("Kolmogorov's test is for 1D and 2D histograms");
        }
        let inner = [0, 1, 2].map(|axis| Some(self.axes[axis].inner()));
        let mut cells: Vec<_> = self.cells_in(self.chosen(&inner, false)).collect();
        let (mut distance, mut count) = (0.0, 0.0);
        for _ in 0..2 {
            let [a, b] = self.samples(other, &cells)?;
            let gaps = a.bins.iter().zip(&b.bins).scan(0.0, |gap: &mut f64, (first, second)| {
                *gap += first[0] / a.sum - second[0] / b.sum;
                Some(gap.abs())
            });
            distance += gaps.fold(0.0, f64::max) / 2.0;
            // One without errors stands for an exact distribution.
            count = [a, b].iter().map(|sample| sample.variance / sample.sum.powi(2)).sum::<f64>().recip();
            cells.sort_by_key(|&cell| self.bins_of(cell));
        }
        if count.is_infinite() {
            return refuse("Neither histogram has errors");
        }
        let probability = kolmogorov_probability(distance * count.sqrt());
        Ok(Comparison { statistic: distance, freedom: None, probability, notices: Vec::new() })
    }

    /// Pearson's test, and Gagunashvili's for weights. Without a `weighting`, the errors of the bins tell which it is.
    pub fn chi2_test(&self, other: &Self, weighting: Option<Weighting>) -> Result<Comparison> {
        let mut cells: Vec<_> = self.cells_in(self.chosen(&Selection::default(), false)).collect();
        cells.sort_by_key(|&cell| self.bins_of(cell));
        let [mut a, mut b] = self.samples(other, &cells)?;
        let seen = [[Weighting::UU, Weighting::UW], [Weighting::WU, Weighting::WW]];
        let weighting = weighting.unwrap_or(seen[usize::from(self.is_weighted())][usize::from(other.is_weighted())]);
        if weighting == Weighting::WU {
            std::mem::swap(&mut a, &mut b);
        }
        let (mut chi2, mut used, mut is_sparse, mut count) = (0.0, 0usize, false, a.sum);
        for (&[first, first_variance], &[second, second_variance]) in a.bins.iter().zip(&b.bins) {
            if first == 0.0 && second == 0.0 {
                continue;
            }
            let gap = (b.sum * first - a.sum * second).powi(2);
            used += 1;
            is_sparse |= first == 0.0 || second == 0.0;
            chi2 += match weighting {
                Weighting::UU => gap / ((first + second) * a.sum * b.sum),
                Weighting::WW => gap / (b.sum * b.sum * first_variance + a.sum * a.sum * second_variance),
                Weighting::UW | Weighting::WU => {
                    let variance =
                        if second == 0.0 && second_variance == 0.0 { b.variance / b.sum } else { second_variance };
                    // An empty bin can make the best share 0. It is then given one entry, which stays in the total.
                    let added = f64::from(first == 0.0 && b.sum * second <= count * variance);
                    count += added;
                    let (first, lean) = (first + added, b.sum * second - count * variance);
                    let share =
                        (lean + (lean * lean + 4.0 * b.sum * b.sum * first * variance).sqrt()) / (2.0 * b.sum * b.sum);
                    let of_weights = if variance > 0.0 { (second - b.sum * share).powi(2) / variance } else { 0.0 };
                    (first - count * share).powi(2) / (count * share) + of_weights
                }
            };
        }
        if !(chi2 >= 0.0 && chi2.is_finite()) || used < 2 {
            return refuse("The test needs two bins with entries, and in each bin an error and no negative count");
        }
        let notice = "Some bins are empty in one histogram, which makes the probability rough. Rebinning helps.";
        let notices = is_sparse.then(|| notice.into()).into_iter().collect();
        Ok(Comparison {
            statistic: chi2,
            freedom: Some(used - 1),
            probability: chi2_probability(chi2, (used - 1) as f64),
            notices,
        })
    }
}
