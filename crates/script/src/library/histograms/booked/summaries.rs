//! Numbers that are read from a histogram: extremes, interpolation, shapes and random values.

use rootscope_model::{Bins, Selection};

use super::{Booked, Outcome, refuse};

impl Booked {
    /// The cells within the ranges of the axes.
    pub fn shown_cells(&self) -> impl Iterator<Item = usize> {
        self.model.cells_in(self.model.chosen(&Selection::default(), false))
    }

    pub fn inner_cells(&self) -> impl Iterator<Item = usize> {
        self.model.cells_in(self.model.chosen(&self.model.axes.each_ref().map(|axis| Some(axis.inner())), false))
    }

    /// The bins between two numbers, as Integral reads them: a last one before the first stands for the overflow.
    pub fn span(&self, axis: usize, first: i64, last: i64) -> Bins {
        let (first, end) = (first.max(0), self.model.axes[axis].bins() as i64 + 1);
        first.min(end + 1) as usize..=(if last < first { end } else { last.min(end) }) as usize
    }

    /// The first shown cell with the largest value below `limit`, or for a negative `sign`, the smallest above it.
    pub fn extreme(&self, sign: f64, limit: f64) -> Option<usize> {
        let value = |cell: usize| sign * self.model.value(cell);
        let cells = self.shown_cells().filter(|&cell| value(cell) < sign * limit);
        cells.reduce(|best, cell| if value(cell) > value(best) { cell } else { best })
    }

    /// Linear between the centres of bins, and level beyond the outermost.
    pub fn interpolate(&self, point: [f64; 3]) -> f64 {
        let mut corners = vec![([0; 3], 1.0)];
        for (index, (axis, x)) in self.model.binned_axes().iter().zip(point).enumerate() {
            let bin = axis.find(x).clamp(1, axis.bins());
            let [low, high] =
                if x < axis.center(bin) { [bin - 1, bin] } else { [bin, bin + 1] }.map(|bin| bin.clamp(1, axis.bins()));
            let share = if low == high { 0.0 } else { (x - axis.center(low)) / (axis.center(high) - axis.center(low)) };
            let split = |&(bins, weight): &([usize; 3], f64)| {
                [(low, 1.0 - share), (high, share)].map(|(bin, part)| {
                    (std::array::from_fn(|at| if at == index { bin } else { bins[at] }), weight * part)
                })
            };
            corners = corners.iter().flat_map(split).collect();
        }
        corners.into_iter().map(|(bins, weight)| weight * self.model.value(self.model.cell(bins))).sum()
    }

    /// The skewness (`power` 3) or the excess kurtosis (4) along an axis, from the centres of the shown bins.
    pub fn shape(&self, axis: usize, power: i32) -> f64 {
        let (moments, model) = (self.statistics(), &self.model);
        let (weight, sum) = self.shown_cells().fold((0.0, 0.0), |(weight, sum), cell| {
            let distance = model.axes[axis].center(model.bins_of(cell)[axis]) - moments.mean(axis);
            (weight + model.value(cell), sum + model.value(cell) * distance.powi(power))
        });
        sum / (weight * moments.std_dev(axis).powi(power)) - if power == 4 { 3.0 } else { 0.0 }
    }

    pub fn covariance(&self, a: usize, b: usize) -> f64 {
        let moments = self.statistics();
        let sum = if a == b { moments.second[a] } else { moments.mixed[a + b - 1] };
        if moments.weight == 0.0 { 0.0 } else { sum / moments.weight - moments.mean(a) * moments.mean(b) }
    }

    fn has_shares(&self) -> bool {
        self.shares.last() == Some(&self.model.entries)
    }

    /// The share of the contents that lies before each inner cell, and then 1. They are all 0 if there are none.
    pub fn shares(&mut self) -> &[f64] {
        if !self.has_shares() {
            let running = self.inner_cells().scan(0.0, |sum, cell| {
                *sum += self.model.value(cell);
                Some(*sum)
            });
            self.shares = std::iter::once(0.0).chain(running).collect();
            if let Some(&total) = self.shares.last().filter(|total| **total != 0.0) {
                self.shares.iter_mut().for_each(|share| *share /= total);
            }
            self.shares.push(self.model.entries);
        }
        &self.shares[..self.shares.len() - 1]
    }

    /// Whether there is anything to draw random numbers from.
    pub fn is_distribution(&mut self) -> Outcome<bool> {
        if !self.has_shares() && !self.inner_cells().all(|cell| (0.0..f64::INFINITY).contains(&self.model.value(cell)))
        {
            return refuse(format!(
                "{} has a negative or infinite bin, so it gives no random numbers",
                self.model.name
            ));
        }
        Ok(self.shares().last() == Some(&1.0))
    }

    /// A point that is distributed as the contents are, from a uniform number for each axis.
    pub fn random(&mut self, mut uniform: [f64; 3]) -> [f64; 3] {
        let shares = self.shares();
        let mut index = shares.partition_point(|&share| share <= uniform[0]).clamp(1, shares.len() - 1) - 1;
        // The first number chooses the cell, and what is left of it the place along x.
        uniform[0] = ((uniform[0] - shares[index]) / (shares[index + 1] - shares[index])).max(0.0);
        for (axis, share) in self.model.binned_axes().iter().zip(&mut uniform) {
            let bin = index % axis.bins() + 1;
            index /= axis.bins();
            *share = axis.low_edge(bin) + axis.width(bin) * *share;
        }
        uniform
    }

    /// The contour levels that were set, or else as many even ones as were asked for.
    pub fn levels(&self) -> Vec<f64> {
        let (model, count) = (&self.model, self.model.level_count.unwrap_or(0));
        let [low, high] = [(-1.0, model.minimum), (1.0, model.maximum)].map(|(sign, set)| {
            set.or_else(|| Some(model.value(self.extreme(sign, sign * f64::INFINITY)?))).unwrap_or(0.0)
        });
        match model.levels.is_empty() {
            true => (0..count).map(|level| low + (high - low) * level as f64 / count as f64).collect(),
            false => model.levels.clone(),
        }
    }
}
