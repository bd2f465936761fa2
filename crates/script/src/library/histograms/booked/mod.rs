//! A histogram that a macro changes in place: the model's, with what ROOT's classes keep besides.

mod arithmetic;
mod comparison;
mod filling;
mod labels;
mod projections;
mod regrouping;
mod summaries;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::rc::Rc;

pub use filling::Place;
pub use labels::Order;
pub use projections::Slab;
use rootscope_model::{Axis, Binning, Histogram, Moments, Profile, Refusal, Selection, Spread};

pub type Outcome<T = ()> = Result<T, Refusal>;

/// With errors, a histogram of this many cells takes 800 MB.
const MOST_CELLS: usize = 50_000_000;

pub fn refuse<T>(cause: impl Into<String>) -> Outcome<T> {
    Err(Refusal(cause.into()))
}

/// The type of a class's cells, which decides how their contents are rounded.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Storage {
    Double,
    Float,
    /// With the largest that it holds.
    Whole(f64),
}

impl Storage {
    pub fn of(class: &str) -> Self {
        match class.as_bytes() {
            [b'T', b'H', _, b'F'] => Self::Float,
            [b'T', b'H', _, b'C'] => Self::Whole(i8::MAX.into()),
            [b'T', b'H', _, b'S'] => Self::Whole(i16::MAX.into()),
            [b'T', b'H', _, b'I'] => Self::Whole(i32::MAX.into()),
            [b'T', b'H', _, b'L'] => Self::Whole(i64::MAX as f64),
            _ => Self::Double,
        }
    }

    #[inline]
    fn kept(self, value: f64) -> f64 {
        match self {
            Self::Double => value,
            Self::Float => f64::from(value as f32),
            Self::Whole(most) => (value as i64 as f64).clamp(-most, most),
        }
    }

    #[inline]
    pub fn added(self, sum: f64, weight: f64) -> f64 {
        match self {
            Self::Double => sum + weight,
            Self::Float => f64::from(sum as f32 + weight as f32),
            Self::Whole(_) => self.kept(sum + weight.trunc()),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Booked {
    pub model: Histogram,
    pub storage: Storage,
    /// For each axis, whether it grows to hold what is filled.
    extends: [bool; 3],
    /// For each axis, whether its bins stand for labels. Then only a new label makes it grow.
    named: [bool; 3],
    /// Until an axis has a range, the rows with their weights.
    waiting: Option<Vec<([f64; 4], f64)>>,
    /// How many rows may wait.
    pub patience: usize,
    /// The session's choice of whether flow bins count in statistics, unless this histogram has its own.
    pub flows_count: Option<Rc<Cell<bool>>>,
    /// The values that a profile takes in.
    pub accepted: Option<[f64; 2]>,
    /// For random numbers: the share before each inner cell, then 1, and then the entries when that was worked out.
    pub shares: Vec<f64>,
}

/// The number of cells on these axes, if there is room for them.
pub fn cells_on(axes: &[Axis]) -> Outcome<usize> {
    let cells = axes.iter().try_fold(1, |cells: usize, axis| cells.checked_mul(axis.bins().checked_add(2)?));
    cells
        .filter(|&cells| cells <= MOST_CELLS)
        .ok_or_else(|| Refusal(format!("A histogram can have at most {MOST_CELLS} bins")))
}

/// An axis of unequal bins.
pub fn axis_with_edges(edges: Vec<f64>) -> Outcome<Axis> {
    match edges[..] {
        [min, .., max] if edges.is_sorted() && min < max && (max - min).is_finite() => {
            let binning = Binning { bins: edges.len() - 1, min, max };
            Ok(Axis { variable_edges: edges, ..Axis::new(binning) })
        }
        _ => refuse("The edges of bins must be two or more finite numbers that rise"),
    }
}

impl From<Histogram> for Booked {
    fn from(model: Histogram) -> Self {
        let named = model.axes.each_ref().map(|axis| axis.categorical);
        let is_open = model.binned_axes().iter().any(|axis| axis.binning.min >= axis.binning.max);
        Self {
            model,
            storage: Storage::Double,
            extends: named,
            named,
            waiting: is_open.then(Vec::new),
            patience: 1000,
            flows_count: None,
            accepted: None,
            shares: Default::default(),
        }
    }
}

impl Booked {
    pub fn new(name: &str, title: &str, axes: &[Axis], spread: Option<Spread>) -> Outcome<Self> {
        let cells = cells_on(axes)?;
        let mut model = Histogram::on_axes(name, title, axes);
        if let Some(spread) = spread {
            model.squares = vec![0.0; cells];
            model.profile = Some(Profile { weights: vec![0.0; cells], squared_weights: Vec::new(), spread });
        }
        Ok(model.into())
    }

    /// The arrays that have a number for each cell. Those that are not kept are empty.
    fn arrays(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        let Histogram { sums, squares, profile, .. } = &mut self.model;
        let more = profile.iter_mut().flat_map(|profile| [&mut profile.weights, &mut profile.squared_weights]);
        [sums, squares].into_iter().chain(more)
    }

    /// The sums of weights, and those of their squares.
    pub fn weights(&self) -> [&[f64]; 2] {
        match &self.model.profile {
            Some(profile) => [&profile.weights, &profile.squared_weights],
            None => [&self.model.sums, &self.model.squares],
        }
    }

    pub fn keeps_squares(&self) -> bool {
        !self.weights()[1].is_empty()
    }

    /// As Sumw2: from now on, errors come from the squared weights, or again from the contents.
    pub fn keep_squares(&mut self, on: bool) {
        let Histogram { sums, squares, profile, .. } = &mut self.model;
        let (weights, squares) = match profile {
            Some(profile) => (&profile.weights, &mut profile.squared_weights),
            None => (&*sums, squares),
        };
        if !on {
            *squares = Vec::new();
        } else if squares.is_empty() {
            *squares = weights.iter().map(|weight| weight.abs()).collect();
        }
    }

    /// As GetBin, which takes a bin beyond an axis for its flow bin.
    pub fn cell(&self, bins: [i64; 3]) -> usize {
        self.model.cell(std::array::from_fn(|axis| match axis < self.model.dimensions {
            true => bins[axis].clamp(0, self.model.axes[axis].bins() as i64 + 1) as usize,
            false => 0,
        }))
    }

    /// Sets a cell, and no statistics.
    pub fn store(&mut self, cell: usize, value: f64) {
        self.model.sums[cell] = self.storage.kept(value);
        self.shares.clear();
    }

    pub fn add_to(&mut self, cell: usize, weight: f64) {
        self.model.sums[cell] = self.storage.added(self.model.sums[cell], weight);
        self.shares.clear();
    }

    /// As SetBinContent, which counts as an entry, and leaves the statistics to the bins.
    pub fn set_content(&mut self, cell: i64, value: f64) -> Outcome {
        self.model.entries += 1.0;
        self.model.moments = None;
        let Ok(cell) = usize::try_from(cell) else { return Ok(()) };
        let is_growing = self.model.dimensions == 1 && (self.extends[0] || self.model.axes[0].time_format.is_some());
        while is_growing && !self.named[0] && cell > self.model.axes[0].bins() {
            self.inflate(0)?;
        }
        if cell < self.model.sums.len() {
            self.store(cell, value);
        }
        Ok(())
    }

    pub fn set_error(&mut self, cell: usize, error: f64) {
        if self.model.profile.is_none() {
            self.keep_squares(true);
        }
        self.model.squares[cell] = error * error;
        self.model.error_mode = rootscope_model::ErrorMode::Symmetric;
    }

    /// Empties the cells, and leaves the statistics.
    pub fn clear(&mut self) {
        self.arrays().for_each(|array| array.fill(0.0));
        self.waiting.iter_mut().for_each(Vec::clear);
        self.shares.clear();
    }

    /// As GetStats: within the ranges of the axes.
    pub fn statistics(&self) -> Moments {
        // As in ROOT, sums whose weights cancel count as not kept.
        let is_void = self.model.entries > 0.0 && self.model.moments.is_some_and(|all| all.weight == 0.0);
        let chosen = self.model.chosen(&Selection::default(), self.model.flows_count_in_moments);
        if is_void { self.model.statistics_within(&chosen.map(Some)) } else { self.model.statistics() }
    }

    fn whole_statistics(&self) -> Moments {
        self.model.statistics_within(&Selection::default())
    }

    /// As ResetStats.
    pub fn recount(&mut self) {
        self.model.moments = None;
        self.model.moments = Some(self.whole_statistics());
        self.model.entries = self.effective_entries();
    }

    /// Of all cells, flow bins included.
    fn effective_entries(&self) -> f64 {
        let [sum, variance] = self.weights().map(|all| all.iter().sum::<f64>());
        if variance > 0.0 { sum * sum / variance } else { sum.abs() }
    }
}
