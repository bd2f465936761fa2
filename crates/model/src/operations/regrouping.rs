//! Operations that pour bins into other bins: rebinning, projections and profiles.

use serde::Deserialize;

use super::{AXES, Result, Selection, refuse};
use crate::{Axis, Binning, Histogram, Moments, Profile, Spread};

/// The new bins of one axis.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(untagged)]
pub enum Rebinning {
    /// So many bins become one. Those that are left over go to the overflow.
    Groups(usize),
    /// Each must be an edge already.
    Edges(Vec<f64>),
}

impl Rebinning {
    /// The old bin at which each new one starts, and the one after the last.
    fn starts(&self, axis: &Axis, name: &str) -> Result<Vec<usize>> {
        let nearest = |&edge: &f64| {
            let bin = axis.find(edge).clamp(1, axis.bins());
            let found =
                [bin, bin + 1].into_iter().find(|&at| (axis.low_edge(at) - edge).abs() <= 1e-6 * axis.width(bin));
            let [low, high] = [bin, bin + 1].map(|at| axis.low_edge(at));
            found.map_or_else(
                || refuse(format!("{edge} is no edge of a bin along {name}. The nearest are {low} and {high}")),
                Ok,
            )
        };
        match self {
            &Self::Groups(size) if axis.inner().contains(&size) => Ok((1..=axis.bins() + 1).step_by(size).collect()),
            Self::Groups(size) => {
                refuse(format!("{name} has {} bins, which cannot go in groups of {size}", axis.bins()))
            }
            Self::Edges(edges) => match edges.iter().map(nearest).collect::<Result<Vec<_>>>()? {
                starts if starts.len() > 1 && starts.is_sorted_by(|a, b| a < b) => Ok(starts),
                _ => refuse("New edges must be two or more, and must rise"),
            },
        }
    }
}

impl Histogram {
    /// Adds each cell to the one of `empty` that `target` names for its bins, if any.
    fn poured(
        &self,
        empty: Self,
        cells: impl Iterator<Item = usize>,
        target: impl Fn([usize; 3]) -> [usize; 3],
    ) -> Self {
        let moves: Vec<_> = cells.map(|cell| (cell, empty.cell(target(self.bins_of(cell))))).collect();
        let pour = |all: &[f64]| {
            let mut sums = vec![0.0; if all.is_empty() { 0 } else { empty.sums.len() }];
            moves.iter().filter(|_| !all.is_empty()).for_each(|&(from, to)| sums[to] += all[from]);
            sums
        };
        let profile = self.profile.as_ref().map(|own| Profile {
            weights: pour(&own.weights),
            squared_weights: pour(&own.squared_weights),
            spread: own.spread,
        });
        Self { sums: pour(&self.sums), squares: pour(&self.squares), profile, ..empty }
    }

    /// Axes that are given no rebinning stay as they are.
    pub fn rebinned(&self, rebinnings: &[Rebinning]) -> Result<Self> {
        if rebinnings.len() > self.dimensions {
            return refuse(format!("{} has no {} axis", self.name, AXES[self.dimensions.min(2)]));
        }
        let (mut empty, mut starts) = (self.fresh(), Vec::new());
        for (index, (old, new)) in self.binned_axes().iter().zip(&mut empty.axes).enumerate() {
            let rebinning = rebinnings.get(index).unwrap_or(&Rebinning::Groups(1));
            starts.push(rebinning.starts(old, AXES[index])?);
            let edges: Vec<_> = starts[index].iter().map(|&bin| old.low_edge(bin)).collect();
            if edges.len() == old.bins() + 1 {
                continue;
            }
            let is_whole = starts[index].last() == Some(&(old.bins() + 1));
            let max = if is_whole { old.binning.max } else { edges[edges.len() - 1] };
            new.binning = Binning { bins: edges.len() - 1, min: edges[0], max };
            let is_even = old.variable_edges.is_empty() && matches!(rebinning, Rebinning::Groups(_));
            (new.variable_edges, new.range) = (if is_even { Vec::new() } else { edges }, None);
            (new.labels, new.categorical) = (Vec::new(), false);
            if !is_whole && matches!(rebinning, Rebinning::Groups(_)) {
                empty.moments = None;
            }
        }
        empty.sums = vec![0.0; empty.binned_axes().iter().map(|axis| axis.bins() + 2).product()];
        let target = |bins: [usize; 3]| {
            std::array::from_fn(|axis| {
                starts.get(axis).map_or(0, |starts| starts.partition_point(|&start| start <= bins[axis]))
            })
        };
        Ok(self.poured(empty, 0..self.sums.len(), target))
    }

    /// An empty histogram on some of the axes.
    fn on_own_axes(&self, axes: &[usize], infix: &str) -> Result<Self> {
        let is_sound = |(at, axis): (usize, &usize)| *axis < self.dimensions && !axes[..at].contains(axis);
        if axes.is_empty() || !axes.iter().enumerate().all(is_sound) {
            return refuse(format!(
                "{} has the axes {}; name each at most once",
                self.name,
                AXES[..self.dimensions].join(", ")
            ));
        }
        let letters: String = axes.iter().map(|&axis| AXES[axis]).collect();
        let kept: Vec<_> = axes.iter().map(|&axis| self.axes[axis].clone()).collect();
        Ok(Self { style: self.style, ..Self::on_axes(&format!("{}_{infix}{letters}", self.name), &self.title, &kept) })
    }

    /// Sums over the axes that are not in `axes`, flow bins included unless others are chosen.
    pub fn project(&self, axes: &[usize], selection: &Selection) -> Result<Self> {
        let (empty, mut bins) = (self.on_own_axes(axes, "p")?, self.chosen(selection, true));
        for &axis in axes.iter().filter(|&&axis| selection[axis].is_none()) {
            bins[axis] = 0..=self.axes[axis].bins() + 1;
        }
        let is_whole = self.binned_axes().iter().zip(&bins).all(|(axis, bins)| *bins == (0..=axis.bins() + 1));
        let target = |bins: [usize; 3]| std::array::from_fn(|place| axes.get(place).map_or(0, |&axis| bins[axis]));
        let mut result = self.poured(empty, self.cells_in(bins), target);
        result.recount();
        let total: f64 = result.profile.as_ref().map_or(&result.sums, |profile| &profile.weights).iter().sum();
        match self.moments.filter(|moments| is_whole && (moments.weight - total).abs() <= 1e-6 * total.abs()) {
            // The exact statistics still hold, since no row is in a flow bin.
            Some(moments) => {
                let pick =
                    |sums: [f64; 4]| std::array::from_fn(|place| sums[*axes.get(place).unwrap_or(&self.dimensions)]);
                let mixed =
                    [[0, 1], [0, 2], [1, 2]].map(|[a, b]| axes.get(b).map_or(0.0, |b| moments.mixed[axes[a] + b - 1]));
                result.moments =
                    Some(Moments { first: pick(moments.first), second: pick(moments.second), mixed, ..moments });
                result.entries = self.entries;
            }
            None if result.squares.is_empty() && self.dimensions < 3 => result.entries = total.round(),
            None => {}
        }
        Ok(result)
    }

    /// The mean of the one axis that is not in `axes`, from the centres of its bins.
    pub fn profiled(&self, axes: &[usize], selection: &Selection, spread: Spread) -> Result<Self> {
        let mut result = self.on_own_axes(axes, "pf")?;
        let rest = (0..self.dimensions).find(|axis| !axes.contains(axis));
        let Some(averaged) = rest.filter(|_| axes.len() + 1 == self.dimensions && self.profile.is_none()) else {
            return refuse("A profile is made of a 2D or 3D histogram, and keeps all its axes but one");
        };
        let mut bins = self.chosen(selection, false);
        for &axis in axes.iter().filter(|&&axis| selection[axis].is_none()) {
            bins[axis] = 0..=self.axes[axis].bins() + 1;
        }
        let [mut weights, mut squared_weights, mut squares] = [(); 3].map(|()| result.sums.clone());
        for cell in self.cells_in(bins) {
            let (bins, weight) = (self.bins_of(cell), self.sums[cell]);
            let to = result.cell(std::array::from_fn(|place| axes.get(place).map_or(0, |&axis| bins[axis])));
            let value = self.axes[averaged].center(bins[averaged]);
            result.sums[to] += weight * value;
            squares[to] += weight * value * value;
            weights[to] += weight;
            squared_weights[to] += self.error(cell).powi(2);
        }
        (result.squares, result.profile) = (squares, Some(Profile { weights, squared_weights, spread }));
        result.axes[axes.len()].title.clone_from(&self.axes[averaged].title);
        result.recount();
        Ok(result)
    }
}
