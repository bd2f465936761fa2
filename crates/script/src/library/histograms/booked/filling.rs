//! Filling, and the axes that find or widen their range as rows arrive.

use rootscope_model::{Axis, Binning};

use super::{Booked, Outcome, cells_on};

/// Where a row lies along one axis.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    At(f64),
    Label(&'a str),
}

#[inline]
fn bin_of(axis: &Axis, x: f64) -> usize {
    if axis.variable_edges.is_empty() { axis.binning.finder()(x) as usize } else { axis.find(x) }
}

impl Booked {
    /// Adds a row: a coordinate for each axis, then a profile's value. It gives the cell, -1 if the row does not count
    /// in the statistics, or -2 if it has to wait.
    #[inline]
    pub fn fill<const N: usize>(&mut self, row: [f64; N], weight: f64) -> i32 {
        if self.waiting.is_some() && self.hold(&row, weight) {
            return -2;
        }
        if !self.accepts(row[N - 1]) {
            return -1;
        }
        let mut bins = [0; 3];
        for (axis, &x) in row.iter().enumerate().take(self.model.dimensions.min(3)) {
            bins[axis] = self.find(axis, x);
        }
        self.count(bins, &row, weight)
    }

    /// [`Self::fill`] for a row whose length is not known beforehand.
    pub fn fill_row(&mut self, [x, y, z, t]: [f64; 4], weight: f64) -> i32 {
        match self.row_length() {
            1 => self.fill([x], weight),
            2 => self.fill([x, y], weight),
            3 => self.fill([x, y, z], weight),
            _ => self.fill([x, y, z, t], weight),
        }
    }

    pub fn row_length(&self) -> usize {
        self.model.dimensions + usize::from(self.model.profile.is_some())
    }

    pub fn fill_places(&mut self, places: &[Place], weight: f64) -> Outcome<i32> {
        let (mut bins, mut row) = ([0; 3], [0.0; 4]);
        for (axis, place) in places.iter().enumerate().take(self.model.dimensions) {
            if let Place::Label(label) = place {
                let Some(bin) = self.find_label(axis, label)? else { return Ok(-1) };
                let own = &self.model.axes[axis];
                (bins[axis], row[axis]) = (bin, if own.categorical { 0.0 } else { own.center(bin) });
            }
        }
        self.settle();
        for (axis, place) in places.iter().enumerate().take(4) {
            let &Place::At(x) = place else { continue };
            row[axis] = x;
            if axis < self.model.dimensions {
                bins[axis] = self.find(axis, x);
            }
        }
        let row = &row[..self.row_length()];
        Ok(if row.last().is_some_and(|&value| self.accepts(value)) { self.count(bins, row, weight) } else { -1 })
    }

    #[inline]
    fn accepts(&self, value: f64) -> bool {
        self.accepted.is_none_or(|[low, high]| (low..=high).contains(&value))
    }

    /// As FindBin, which lets an axis grow.
    #[inline]
    pub fn find(&mut self, axis: usize, x: f64) -> usize {
        let own = &self.model.axes[axis];
        if self.extends[axis] && !self.named[axis] && !own.binning.contains(x) {
            self.extend_to(axis, x);
        }
        bin_of(&self.model.axes[axis], x)
    }

    #[inline(always)]
    fn count(&mut self, bins: [usize; 3], row: &[f64], weight: f64) -> i32 {
        if weight != 1.0 && !self.keeps_squares() {
            self.keep_squares(true);
        }
        let model = &mut self.model;
        let cell = model.cell(bins);
        let (sum, square) = match (&mut model.profile, row.last()) {
            (Some(profile), Some(value)) => {
                profile.weights[cell] += weight;
                if let Some(squared) = profile.squared_weights.get_mut(cell) {
                    *squared += weight * weight;
                }
                (weight * value, weight * value * value)
            }
            _ => (weight, weight * weight),
        };
        model.sums[cell] = self.storage.added(model.sums[cell], sum);
        if let Some(squares) = model.squares.get_mut(cell) {
            *squares += square;
        }
        model.entries += 1.0;
        let mut binned = model.axes.iter().zip(bins).take(model.dimensions.min(row.len()));
        let flows_count = || self.flows_count.as_ref().map_or(model.flows_count_in_moments, |usual| usual.get());
        if !binned.all(|(axis, bin)| bin != 0 && bin <= axis.binning.bins) && !flows_count() {
            return -1;
        }
        if let Some(moments) = &mut model.moments {
            moments.add_row(row, model.dimensions, weight);
        }
        cell as i32
    }

    /// Keeps a row back, unless enough are waiting to choose the ranges.
    #[cold]
    fn hold(&mut self, row: &[f64], weight: f64) -> bool {
        let Some(waiting) = self.waiting.as_mut().filter(|waiting| waiting.len() < self.patience.max(1)) else {
            self.settle();
            return false;
        };
        waiting.push((std::array::from_fn(|axis| row.get(axis).copied().unwrap_or(0.0)), weight));
        true
    }

    pub fn rows_waiting(&self) -> usize {
        self.waiting.as_ref().map_or(0, Vec::len)
    }

    /// Gives each axis without a range one that holds the waiting rows, and fills them in.
    #[inline]
    pub fn settle(&mut self) {
        if let Some(usual) = &self.flows_count {
            self.model.flows_count_in_moments = usual.get();
        }
        if self.waiting.is_some() {
            self.fill_waiting();
        }
    }

    #[cold]
    fn fill_waiting(&mut self) {
        let is_open = |axis: &Axis| axis.binning.min >= axis.binning.max;
        if self.rows_waiting() == 0 && self.model.binned_axes().iter().any(is_open) {
            return;
        }
        let rows = self.waiting.take().unwrap_or_default();
        for (index, axis) in self.model.axes.iter_mut().enumerate().filter(|(_, axis)| is_open(axis)) {
            let values = rows.iter().map(|(row, _)| row[index]).filter(|x| x.abs() < 1e300);
            let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
            let (low, high) = if low <= high { (low, high) } else { (0.0, 0.0) };
            axis.binning = Binning::automatic(axis.bins(), low, high, false);
        }
        for (row, weight) in rows {
            self.fill_row(row, weight);
        }
    }

    /// Doubles the range of an axis of equal bins until it holds `x`.
    #[cold]
    pub fn extend_to(&mut self, axis: usize, x: f64) {
        let old = self.model.axes[axis].clone();
        let binning = old.binning.grown_to(x);
        if binning == old.binning || !old.variable_edges.is_empty() {
            return;
        }
        let new = Axis { binning, range: None, ..old.clone() };
        // The number of cells stays, so there is room for them.
        self.regroup(axis, new, |bin| old.inner().contains(&bin).then(|| binning.find(old.center(bin)))).ok();
    }

    /// As SetBins: the cells stay where they are in memory, whatever they now stand for.
    pub fn set_bins(&mut self, axes: &[Axis]) -> Outcome {
        let all: Vec<_> = axes.iter().chain(self.model.binned_axes().iter().skip(axes.len())).cloned().collect();
        let cells = cells_on(&all[..self.model.dimensions])?;
        for (own, new) in self.model.axes.iter_mut().zip(axes) {
            (own.binning, own.variable_edges, own.range) = (new.binning, new.variable_edges.clone(), None);
            own.labels.retain(|(bin, _)| *bin <= new.bins());
        }
        self.arrays().filter(|array| !array.is_empty()).for_each(|array| array.resize(cells, 0.0));
        self.shares.clear();
        if axes.iter().any(|axis| axis.binning.min >= axis.binning.max) {
            self.waiting.get_or_insert_default();
        }
        self.settle();
        Ok(())
    }
}
