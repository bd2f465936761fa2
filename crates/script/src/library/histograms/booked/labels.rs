//! Bins with names: finding and adding them, making room, and sorting.

use rootscope_model::{Axis, Binning};

use super::{Booked, Outcome, refuse};

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Alphabetic,
    Falling,
    Rising,
}

impl Booked {
    pub fn can_extend(&self, axis: usize) -> bool {
        self.extends[axis]
    }

    pub fn is_named(&self, axis: usize) -> bool {
        self.named[axis]
    }

    pub fn set_extends(&mut self, axis: usize, on: bool) {
        self.extends[axis] = on;
        self.model.axes[axis].categorical = on && !self.model.axes[axis].labels.is_empty();
    }

    /// Once every bin has a label, the axis is one of labels.
    pub fn set_label(&mut self, axis: usize, bin: usize, label: &str) {
        let own = &mut self.model.axes[axis];
        match own.labels.binary_search_by_key(&bin, |&(labelled, _)| labelled) {
            Ok(at) => own.labels[at].1 = label.into(),
            Err(at) => own.labels.insert(at, (bin, label.into())),
        }
        self.named[axis] |= own.labels.len() == own.bins();
        self.set_extends(axis, self.extends[axis] || self.named[axis]);
    }

    /// The bin of a label, which on an axis of labels is added if it is new.
    pub fn find_label(&mut self, axis: usize, label: &str) -> Outcome<Option<usize>> {
        let own = &mut self.model.axes[axis];
        if let Some(&(bin, _)) = own.labels.iter().find(|(_, known)| known == label) {
            return Ok(Some(bin));
        }
        if own.labels.is_empty() {
            (self.named[axis], self.extends[axis]) = (true, true);
            if own.binning.min >= own.binning.max {
                (own.binning.min, own.binning.max) = (0.0, own.bins() as f64);
            }
        }
        let bin = own.labels.last().map_or(0, |&(bin, _)| bin) + 1;
        if !self.named[axis] || bin > own.bins() && !self.extends[axis] {
            return Ok(None);
        }
        if bin > own.bins() {
            self.inflate(axis)?;
        }
        self.model.axes[axis].labels.push((bin, label.into()));
        self.set_extends(axis, self.extends[axis]);
        Ok(Some(bin))
    }

    /// Gives an axis another number of bins of the same width.
    fn resize(&mut self, axis: usize, bins: usize) -> Outcome {
        let old = self.model.axes[axis].clone();
        let binning = Binning { bins, min: old.binning.min, max: old.binning.low_edge(bins + 1) };
        let new = Axis { binning, variable_edges: Vec::new(), range: None, ..old.clone() };
        self.regroup(axis, new, |bin| (bin <= old.bins() || bins < old.bins()).then_some(bin.min(bins + 1)))
    }

    pub fn inflate(&mut self, axis: usize) -> Outcome {
        self.resize(axis, 2 * self.model.axes[axis].bins())
    }

    /// Drops the bins after the last label.
    pub fn deflate(&mut self, axis: usize) -> Outcome {
        match self.model.axes[axis].labels.last() {
            Some(&(last, _)) if last < self.model.axes[axis].bins() => self.resize(axis, last),
            _ => Ok(()),
        }
    }

    pub fn sort_labels(&mut self, axis: usize, order: Order) -> Outcome {
        let mut new = self.model.axes[axis].clone();
        if new.labels.last().is_some_and(|&(last, _)| last != new.labels.len()) {
            return refuse("Labels can be sorted only if no bin before the last of them is without one");
        }
        let mut totals = vec![0.0; new.bins() + 2];
        (0..self.model.sums.len()).for_each(|cell| totals[self.model.bins_of(cell)[axis]] += self.model.value(cell));
        new.labels.sort_by(|(a, first), (b, second)| match order {
            Order::Alphabetic => first.cmp(second),
            Order::Rising => totals[*a].total_cmp(&totals[*b]),
            Order::Falling => totals[*b].total_cmp(&totals[*a]),
        });
        let mut targets: Vec<_> = (0..new.bins() + 2).collect();
        for (place, (bin, _)) in new.labels.iter_mut().enumerate() {
            targets[*bin] = place + 1;
            *bin = place + 1;
        }
        if !new.categorical {
            self.model.moments = None;
        }
        self.regroup(axis, new, |bin| Some(targets[bin]))
    }
}
