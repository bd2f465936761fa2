//! Means and standard deviations of a histogram, whole or within a range of bins.

use serde::{Deserialize, Serialize};

use crate::{Bins, Histogram};

/// Weighted sums over rows. Coordinates are the binned axes, then a profile's value.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Moments {
    pub weight: f64,
    pub squared_weight: f64,
    pub first: [f64; 4],
    pub second: [f64; 4],
    /// Of the products xy, xz and yz of binned axes: that of two axes is at the sum of their numbers less one.
    pub mixed: [f64; 3],
}

impl Moments {
    pub fn mean(&self, coordinate: usize) -> f64 {
        if self.weight == 0.0 { 0.0 } else { self.first[coordinate] / self.weight }
    }

    pub fn std_dev(&self, coordinate: usize) -> f64 {
        if self.weight == 0.0 {
            return 0.0;
        }
        let variance = self.second[coordinate] / self.weight - self.mean(coordinate).powi(2);
        if variance < 0.0 { 0.0 } else { variance.sqrt() }
    }

    /// How many rows of weight 1 would give the same precision.
    pub fn effective_entries(&self) -> f64 {
        if self.squared_weight == 0.0 { self.weight.abs() } else { self.weight * self.weight / self.squared_weight }
    }

    pub fn merge(&mut self, other: &Self) {
        self.weight += other.weight;
        self.squared_weight += other.squared_weight;
        for coordinate in 0..4 {
            self.first[coordinate] += other.first[coordinate];
            self.second[coordinate] += other.second[coordinate];
        }
        self.mixed.iter_mut().zip(other.mixed).for_each(|(own, more)| *own += more);
    }

    /// The first `dimensions` coordinates of the row are binned.
    #[inline]
    pub fn add_row(&mut self, row: &[f64], dimensions: usize, weight: f64) {
        self.weight += weight;
        self.squared_weight += weight * weight;
        for (coordinate, x) in row.iter().enumerate() {
            self.first[coordinate] += weight * x;
            self.second[coordinate] += weight * x * x;
            for (earlier, other) in row[..coordinate].iter().enumerate().filter(|_| coordinate < dimensions) {
                self.mixed[earlier + coordinate - 1] += weight * other * x;
            }
        }
    }
}

impl Histogram {
    /// The moments within the ranges stored with the axes, as GetMean and GetStdDev use them.
    pub fn statistics(&self) -> Moments {
        self.statistics_within(&self.axes.each_ref().map(|axis| axis.range.clone()))
    }

    /// The skewness (`power` 3) or the excess kurtosis (4) along an axis, from the centres of the bins in `ranges`.
    pub fn shape(&self, axis: usize, power: i32, ranges: &[Option<Bins>; 3]) -> f64 {
        let moments = self.statistics_within(ranges);
        let bins = |index: usize| {
            if index < self.dimensions { ranges[index].clone().unwrap_or(self.axes[index].inner()) } else { 0..=0 }
        };
        let (mut weight, mut sum) = (0.0, 0.0);
        for at in bins(1).flat_map(|y| bins(0).map(move |x| [x, y, 0])) {
            let value = self.value(self.cell(at));
            weight += value;
            sum += value * (self.axes[axis].center(at[axis]) - moments.mean(axis)).powi(power);
        }
        sum / (weight * moments.std_dev(axis).powi(power)) - if power == 4 { 3.0 } else { 0.0 }
    }

    /// The moments within a range of bins on some axes. With no range they are the exact ones from filling; with
    /// one, as in ROOT, each row counts as lying at the centre of its bin.
    pub fn statistics_within(&self, ranges: &[Option<Bins>; 3]) -> Moments {
        if let Some(moments) = self.moments.filter(|_| ranges[..self.dimensions].iter().all(Option::is_none)) {
            return moments;
        }
        let bins = [0, 1, 2].map(|index| match &ranges[index] {
            _ if index >= self.dimensions => 0..=0,
            Some(range) => range.clone(),
            None if self.flows_count_in_moments => 0..=self.axes[index].bins() + 1,
            None => self.axes[index].inner(),
        });
        let centers = |index: usize| -> Vec<f64> {
            let axis = &self.axes[index];
            bins[index].clone().map(|bin| if axis.categorical { 0.0 } else { axis.center(bin) }).collect()
        };
        let weights = self.profile.as_ref().map_or(&self.sums, |profile| &profile.weights);
        let squared = self.profile.as_ref().map_or(&self.squares, |profile| &profile.squared_weights);
        let (xs, ys) = (centers(0), centers(1));
        let mut all = Moments::default();
        for (z, z_bin) in centers(2).into_iter().zip(bins[2].clone()) {
            for (&y, y_bin) in ys.iter().zip(bins[1].clone()) {
                let start = self.cell([*bins[0].start(), y_bin, z_bin]);
                let cells = start..start + xs.len();
                let total = |values: &[f64]| values[cells.clone()].iter().sum::<f64>();
                let mut row = Moments::default();
                for (weight, x) in weights[cells.clone()].iter().zip(&xs) {
                    row.weight += weight;
                    row.squared_weight += weight.abs();
                    row.first[0] += weight * x;
                    row.second[0] += weight * x * x;
                }
                for (coordinate, at) in [(1, y), (2, z)].into_iter().take(self.dimensions - 1) {
                    (row.first[coordinate], row.second[coordinate]) = (row.weight * at, row.weight * at * at);
                    row.mixed[coordinate - 1] = row.first[0] * at;
                }
                if self.dimensions == 3 {
                    row.mixed[2] = row.first[1] * z;
                }
                if !squared.is_empty() {
                    row.squared_weight = total(squared);
                }
                if self.profile.is_some() {
                    (row.first[self.dimensions], row.second[self.dimensions]) =
                        (total(&self.sums), total(&self.squares));
                }
                all.merge(&row);
            }
        }
        all
    }
}
