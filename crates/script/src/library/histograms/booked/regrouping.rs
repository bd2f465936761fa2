//! Pouring a histogram's cells into new bins of its own.

use rootscope_model::{Axis, Binning};

use super::{Booked, Outcome, axis_with_edges, cells_on, refuse};

impl Booked {
    /// Replaces an axis. `target` gives the new bin for each old one, unless its contents are dropped.
    pub(super) fn regroup(&mut self, axis: usize, new: Axis, target: impl Fn(usize) -> Option<usize>) -> Outcome {
        let mut axes = self.model.axes.clone();
        let targets: Vec<_> = (0..axes[axis].bins() + 2).map(target).collect();
        let (stride, length) = (cells_on(&axes[..axis])?, new.bins() + 2);
        axes[axis] = new;
        let cells = cells_on(&axes[..self.model.dimensions])?;
        if axis < self.model.dimensions {
            for array in self.arrays().filter(|array| !array.is_empty()) {
                let mut poured = vec![0.0; cells];
                for (run, values) in array.chunks(stride).enumerate() {
                    let Some(bin) = targets[run % targets.len()] else { continue };
                    let start = stride * (bin + length * (run / targets.len()));
                    poured[start..].iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
                }
                *array = poured;
            }
        }
        self.model.axes = axes;
        self.round();
        Ok(())
    }

    /// Rounds all contents as the class stores them.
    pub fn round(&mut self) {
        let storage = self.storage;
        self.model.sums.iter_mut().for_each(|sum| *sum = storage.kept(*sum));
        self.shares.clear();
    }

    /// Makes one bin of each `size`. Those that are left over go to the overflow.
    pub fn group(&mut self, axis: usize, size: i64) -> Outcome {
        let old = self.model.axes[axis].clone();
        let Some(size) = usize::try_from(size).ok().filter(|size| old.inner().contains(size)) else {
            return refuse(format!("{} bins cannot go in groups of {size}", old.bins()));
        };
        if size == 1 {
            return Ok(());
        }
        let (bins, is_whole) = (old.bins() / size, old.bins().is_multiple_of(size));
        let max = if is_whole { old.binning.max } else { old.low_edge(bins * size + 1) };
        let variable_edges = old.variable_edges.iter().copied().step_by(size).collect();
        self.rebin(axis, Axis { variable_edges, ..Axis::new(Binning { bins, max, ..old.binning }) }, |bin| {
            bin.div_ceil(size).min(bins + 1)
        })?;
        match self.model.dimensions {
            _ if is_whole => {}
            1 => self.model.moments = None,
            _ => self.recount(),
        }
        Ok(())
    }

    /// Each bin goes to the new one that holds its centre. It gives an edge that cuts through a bin, if there is one.
    pub fn group_by_edges(&mut self, edges: Vec<f64>) -> Outcome<Option<f64>> {
        let (old, new) = (self.model.axes[0].clone(), axis_with_edges(edges)?);
        let cuts = |&edge: &f64| {
            let bin = old.find(edge);
            let is_apart = |at: usize| (old.low_edge(at) - edge).abs() > 1e-6 * old.width(bin);
            old.inner().contains(&bin) && is_apart(bin) && is_apart(bin + 1)
        };
        let target = |bin: usize| match bin {
            0 => 0,
            _ if bin > old.bins() => new.bins() + 1,
            _ => new.find(old.center(bin)),
        };
        self.rebin(0, new.clone(), target)?;
        Ok(new.variable_edges.iter().copied().find(cuts))
    }

    fn rebin(&mut self, axis: usize, new: Axis, target: impl Fn(usize) -> usize) -> Outcome {
        let Axis { title, time_format, style, .. } = self.model.axes[axis].clone();
        self.extends[axis] &= !self.named[axis];
        self.named[axis] = false;
        self.regroup(axis, Axis { title, time_format, style, ..new }, |bin| Some(target(bin)))
    }

    /// In one dimension, the errors and the statistics stay as they were.
    pub fn smooth(&mut self, passes: usize, within_range: bool) -> Outcome {
        let mut rough = self.model.clone();
        if rough.profile.is_some() {
            return refuse("A profile cannot be smoothed. Smooth its projection");
        }
        if rough.dimensions == 1 && !within_range {
            rough.axes[0].range = None;
        }
        let smooth = rough.smoothed(passes)?;
        self.model.sums = smooth.sums;
        if rough.dimensions > 1 {
            self.model.moments = None;
            if self.keeps_squares() {
                self.model.squares = smooth.squares;
            }
        }
        self.round();
        Ok(())
    }
}
