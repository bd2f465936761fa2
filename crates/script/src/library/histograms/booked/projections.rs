//! Projections and profiles, whose axes are only as long as the ranges that were chosen.

use rootscope_model::{Axis, Binning, Bins, Histogram, Moments, Spread};

use super::{Booked, Outcome, Storage};

/// What is taken of a histogram, and along which axes.
pub struct Slab<'a> {
    /// The axes of the result.
    pub kept: &'a [usize],
    /// For each of the histogram's axes.
    pub bins: [Bins; 3],
    /// The result has the whole of each axis, even where only a range of it is filled.
    pub whole_axes: bool,
    /// Graphical cuts: whether a point of the plane of x and y is taken.
    pub cut: Option<&'a dyn Fn([f64; 2]) -> bool>,
}

impl Slab<'_> {
    /// An axis of the result, and how many of the old bins lie before it.
    fn axis(&self, source: &Histogram, index: usize) -> (Axis, usize) {
        let old = &source.axes[index];
        let (first, last) = (*self.bins[index].start().max(&1), *self.bins[index].end().min(&old.bins()));
        if self.whole_axes || first > last || (first..=last) == old.inner() {
            return (Axis { range: None, ..old.clone() }, 0);
        }
        let labels = old.labels.iter().filter(|(bin, _)| (first..=last).contains(bin));
        let new = Axis {
            binning: Binning { bins: last + 1 - first, min: old.low_edge(first), max: old.low_edge(last + 1) },
            variable_edges: old.variable_edges.get(first - 1..=last).unwrap_or_default().to_vec(),
            labels: labels.map(|(bin, label)| (bin + 1 - first, label.clone())).collect(),
            range: None,
            ..old.clone()
        };
        (new, first - 1)
    }

    /// An empty result, and for each cell that is taken, the result's cell that it goes to.
    fn routes(&self, source: &Histogram, spread: Option<Spread>) -> Outcome<(Booked, Vec<[usize; 2]>)> {
        let (axes, skipped): (Vec<_>, Vec<_>) = self.kept.iter().map(|&index| self.axis(source, index)).unzip();
        let mut result = Booked::new(&source.name, &source.title, &axes, spread)?;
        result.model.style = source.style;
        result.model.flows_count_in_moments = source.flows_count_in_moments;
        result.model.axes.iter_mut().zip(axes).for_each(|(own, axis)| *own = axis);
        let route = |cell: usize| {
            let bins = source.bins_of(cell);
            let target = std::array::from_fn(|at| self.kept.get(at).map_or(0, |&axis| bins[axis] - skipped[at]));
            let is_taken = self.cut.is_none_or(|cut| cut([0, 1].map(|axis| source.axes[axis].center(bins[axis]))));
            is_taken.then(|| [cell, result.model.cell(target)])
        };
        let routes = source.cells_in(self.bins.clone()).filter_map(route).collect();
        Ok((result, routes))
    }
}

impl Booked {
    /// Sums over the axes that are not kept. That of a profile is a profile.
    pub fn projection(&self, slab: &Slab, with_errors: bool) -> Outcome<Self> {
        let source = &self.model;
        let (mut result, routes) = slab.routes(source, source.profile.as_ref().map(|profile| profile.spread))?;
        result.keep_squares(with_errors || self.keeps_squares());
        for [from, to] in routes {
            let [weights, squares] = self.weights();
            let square = squares.get(from).copied().unwrap_or(weights[from].abs());
            result.model.sums[to] += source.sums[from];
            if let Some(profile) = &mut result.model.profile {
                profile.weights[to] += weights[from];
                profile.squared_weights.get_mut(to).into_iter().for_each(|sum| *sum += square);
                result.model.squares[to] += source.squares[from];
            } else if let Some(sum) = result.model.squares.get_mut(to) {
                *sum += square;
            }
        }
        let total: f64 = result.weights()[0].iter().sum();
        let mut summed =
            source.binned_axes().iter().zip(&slab.bins).enumerate().filter(|(axis, _)| !slab.kept.contains(axis));
        let has_flows = summed.clone().all(|(_, (axis, bins))| *bins == (0..=axis.bins() + 1));
        let has_inner = summed.all(|(_, (axis, bins))| *bins == axis.inner());
        let rounding = if self.storage == Storage::Float { 1e-6 } else { 1e-12 };
        let has_all = source.moments.is_some_and(|all| (all.weight - total).abs() < rounding * all.weight.abs());
        let is_same =
            has_all || source.dimensions == 2 && if source.flows_count_in_moments { has_flows } else { has_inner };
        // The exact statistics still hold if the same rows count in both.
        let is_exact = is_same && slab.cut.is_none() && source.profile.is_none();
        result.model.moments = is_exact.then(|| picked(self.statistics(), slab.kept));
        result.model.entries = match slab.kept.len() {
            _ if is_exact && has_flows => source.entries,
            1 if !result.keeps_squares() => total.round(),
            _ => result.statistics().effective_entries(),
        };
        result.model.moments = Some(result.statistics());
        Ok(result)
    }

    /// The mean of the axis `averaged`, from the centres of its bins.
    pub fn profile(&self, slab: &Slab, averaged: usize, spread: Spread) -> Outcome<Self> {
        let source = &self.model;
        let (mut result, routes) = slab.routes(source, Some(spread))?;
        result.keep_squares(self.keeps_squares());
        for [from, to] in routes {
            let (weight, value) = (source.sums[from], source.axes[averaged].center(source.bins_of(from)[averaged]));
            result.model.sums[to] += weight * value;
            result.model.squares[to] += weight * value * value;
            if let Some(profile) = &mut result.model.profile {
                profile.weights[to] += weight;
                profile.squared_weights.get_mut(to).into_iter().for_each(|sum| *sum += source.squares[from]);
            }
        }
        result.recount();
        result.model.entries = result.statistics().effective_entries();
        Ok(result)
    }

    /// A plain histogram on the same axes, from the value and the variance of each cell.
    pub fn flattened(&self, with_errors: bool, cell: impl Fn(usize) -> [f64; 2]) -> Outcome<Self> {
        let mut result = Self::new(&self.model.name, &self.model.title, self.model.binned_axes(), None)?;
        result.set_cells(with_errors, |index, _| cell(index))?;
        let Histogram { axes, style, entries, .. } = self.model.clone();
        result.model = Histogram { axes, style, entries, moments: None, ..result.model };
        Ok(result)
    }
}

/// The moments of some coordinates, in a new order.
fn picked(all: Moments, axes: &[usize]) -> Moments {
    let pick = |sums: [f64; 4]| std::array::from_fn(|place| axes.get(place).map_or(0.0, |&axis| sums[axis]));
    let xy = if let [a, b] = axes { all.mixed[a + b - 1] } else { 0.0 };
    Moments { first: pick(all.first), second: pick(all.second), mixed: [xy, 0.0, 0.0], ..all }
}
