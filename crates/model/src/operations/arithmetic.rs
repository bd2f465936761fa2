//! Sums, products, quotients and scaling, bin by bin.

use super::{Result, Selection, refuse};
use crate::{Histogram, Moments};

impl Moments {
    pub fn weighted_by(self, factor: f64) -> Self {
        let [first, second] = [self.first, self.second].map(|sums| sums.map(|sum| sum * factor));
        let (weight, squared_weight) = (self.weight * factor, self.squared_weight * factor * factor);
        Self { weight, squared_weight, first, second, mixed: self.mixed.map(|sum| sum * factor) }
    }
}

impl Histogram {
    /// This plus `factor` times the other. Two profiles are pooled, unless the factor is negative; in all other
    /// arithmetic, a profile counts as the histogram of its means.
    pub fn plus(&self, other: &Self, factor: f64) -> Result<Self> {
        self.check_bins(other)?;
        check_factor(factor)?;
        let sum = |a: &[f64], b: &[f64], factor: f64| a.iter().zip(b).map(|(a, b)| a + factor * b).collect();
        let mut result = match (&self.profile, &other.profile) {
            (Some(own), Some(theirs)) if factor >= 0.0 => {
                let [own_squares, their_squares] = [own, theirs]
                    .map(|of| if of.squared_weights.is_empty() { &of.weights } else { &of.squared_weights });
                let profile = crate::Profile {
                    weights: sum(&own.weights, &theirs.weights, factor),
                    squared_weights: sum(own_squares, their_squares, factor * factor),
                    spread: own.spread,
                };
                let (sums, squares) =
                    (sum(&self.sums, &other.sums, factor), sum(&self.squares, &other.squares, factor));
                Self { sums, squares, profile: Some(profile), ..self.fresh() }
            }
            _ => self.combined(other, |[a, b], [first, second]| (a + factor * b, first + factor * factor * second)),
        };
        if factor >= 0.0 && self.profile.is_some() == other.profile.is_some() {
            let [mut moments, more] = [self, other].map(|each| each.statistics_within(&Selection::default()));
            moments.merge(&more.weighted_by(factor));
            result.moments = Some(moments);
            if factor == 1.0 || self.profile.is_some() {
                result.entries = self.entries + factor * other.entries;
            }
        }
        Ok(result)
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        self.check_bins(other)?;
        Ok(self.combined(other, |[a, b], [first, second]| (a * b, first * b * b + second * a * a)))
    }

    /// 0 where the other is. If `binomial`, this one's entries are among the other's.
    pub fn over(&self, other: &Self, binomial: bool) -> Result<Self> {
        self.check_bins(other)?;
        if binomial {
            self.check_passed(other)?;
        }
        let result = self.combined(other, |[a, b], [first, second]| match a / b {
            _ if b == 0.0 => (0.0, 0.0),
            1.0 if binomial => (1.0, 0.0),
            share if binomial => (share, ((1.0 - 2.0 * share) * first + share * share * second).abs() / (b * b)),
            ratio => (ratio, (first + ratio * ratio * second) / (b * b)),
        });
        Ok(Self { entries: if binomial { other.entries } else { result.entries }, ..result })
    }

    /// `combine` takes the two values and their variances.
    fn combined(&self, other: &Self, combine: impl Fn([f64; 2], [f64; 2]) -> (f64, f64)) -> Self {
        self.with_cells(|cell| {
            combine([self, other].map(|of| of.value(cell)), [self, other].map(|of| of.error(cell).powi(2)))
        })
    }

    /// With `by_width`, each bin is also divided by its size.
    pub fn scaled(&self, factor: f64, by_width: bool) -> Result<Self> {
        check_factor(factor)?;
        let of = |cell: usize| if by_width { factor / self.volume(cell) } else { factor };
        if self.profile.is_some() {
            let scaled =
                |all: &[f64], power| all.iter().enumerate().map(|(cell, sum)| sum * of(cell).powi(power)).collect();
            let mut moments = self.moments.filter(|_| !by_width);
            if let Some(Moments { first, second, .. }) = &mut moments {
                first[self.dimensions] *= factor;
                second[self.dimensions] *= factor * factor;
            }
            return Ok(Self {
                sums: scaled(&self.sums, 1),
                squares: scaled(&self.squares, 2),
                moments,
                ..self.fresh()
            });
        }
        let result = self.with_cells(|cell| (self.value(cell) * of(cell), (self.error(cell) * of(cell)).powi(2)));
        let moments = self.moments.map(|moments| moments.weighted_by(factor));
        Ok(if by_width { result } else { Self { moments, entries: self.entries, ..result } })
    }

    /// Scaled so that the bins sum to `total`, or with `by_width`, so that they are a density of that integral.
    pub fn normalised(&self, total: f64, by_width: bool) -> Result<Self> {
        match self.integral(&Selection::default(), false) {
            [sum, _] if sum == 0.0 || !sum.is_finite() => {
                refuse(format!("{} sums to {sum}, and cannot be normalised", self.name))
            }
            [sum, _] => self.scaled(total / sum, by_width),
        }
    }

    /// The sum of each bin and those before it on every axis, or if not `forward`, those after it.
    pub fn cumulated(&self, forward: bool) -> Self {
        let bins = self.chosen(&Selection::default(), false);
        let mut cells: Vec<_> = self.cells_in(bins).collect();
        let mut sums = vec![(0.0, 0.0); self.sums.len()];
        cells.iter().for_each(|&cell| sums[cell] = (self.value(cell), self.error(cell).powi(2)));
        if !forward {
            cells.reverse();
        }
        for axis in 0..self.dimensions {
            let stride = self.cell(std::array::from_fn(|index| usize::from(index == axis)));
            for &cell in &cells {
                let before = if forward { cell.checked_sub(stride) } else { Some(cell + stride) };
                let (sum, variance) = before.and_then(|before| sums.get(before)).copied().unwrap_or_default();
                sums[cell] = (sums[cell].0 + sum, sums[cell].1 + variance);
            }
        }
        Self { name: format!("{}_cumulative", self.name), entries: self.entries, ..self.with_cells(|cell| sums[cell]) }
    }
}

fn check_factor(factor: f64) -> Result<()> {
    if factor.is_finite() { Ok(()) } else { refuse("A factor must be a finite number") }
}
