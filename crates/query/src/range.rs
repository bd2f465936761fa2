//! Automatic ranges, as TTree::Draw chooses them: from the first million rows, then doubled whenever a later row
//! falls outside. That depends on the order of rows, yet pieces can mostly be judged by their extent alone.

use std::collections::HashSet;

use rootscope_model::Binning;
use serde::{Deserialize, Serialize};

use crate::Error;

/// How many selected rows decide the first range; TTree's default estimate.
const SAMPLE_ROWS: u64 = 1_000_000;
const MAX_LABELS: usize = 100_000;

/// How an axis gets its range.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Ranging {
    Given,
    /// It is given, but grows as an automatic one does.
    Grown,
    Real,
    /// Its values are whole numbers.
    Whole,
    /// It has a bin for each string, in the order in which they first come.
    Labels,
}

/// The number of some rows, and on each axis, their lowest and highest finite value or their strings.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Extent {
    rows: u64,
    ends: Vec<[f64; 2]>,
    labels: Vec<Vec<String>>,
}

impl Extent {
    pub fn new(axes: usize) -> Self {
        Self { rows: 0, ends: vec![[f64::INFINITY, f64::NEG_INFINITY]; axes], labels: vec![Vec::new(); axes] }
    }

    #[inline(never)]
    pub fn add(&mut self, coordinates: &[&[f64]]) {
        self.rows += coordinates[0].len() as u64;
        for ([low, high], values) in self.ends.iter_mut().zip(coordinates) {
            for &value in *values {
                if (value < *low || value > *high) && value.is_finite() {
                    (*low, *high) = (low.min(value), high.max(value));
                }
            }
        }
    }

    pub fn add_labels<'a>(&mut self, axis: usize, new: impl Iterator<Item = &'a String>) -> Result<(), Error> {
        self.labels[axis].extend(new.cloned());
        let refusal = || Error::Refused(format!("An axis can have at most {MAX_LABELS} different strings"));
        (self.labels[axis].len() <= MAX_LABELS).then_some(()).ok_or_else(refusal)
    }

    /// For each axis, whether there are values below its range, and above it.
    fn excess<'a>(&'a self, binnings: &'a [Binning]) -> impl Iterator<Item = (bool, bool)> + 'a {
        self.ends.iter().zip(binnings).map(|(&[low, high], binning)| (low < binning.min, high >= binning.max))
    }
}

/// Follows rows in order, and holds the range that ROOT would have after them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct RangeFinder {
    binnings: Vec<Binning>,
    ranging: Vec<Ranging>,
    /// The rows that were seen before the range was settled, and how many those may be.
    sample: Extent,
    sample_rows: u64,
    is_settled: bool,
}

impl RangeFinder {
    pub fn new(
        binnings: Vec<Binning>,
        ranging: Vec<Ranging>,
        surveys_all: bool,
        labels: Option<Vec<Vec<String>>>,
    ) -> Self {
        let is_settled = ranging.iter().all(|ranging| matches!(ranging, Ranging::Given | Ranging::Grown));
        let mut sample = Extent::new(binnings.len());
        sample.labels = labels.unwrap_or(sample.labels);
        Self { binnings, ranging, sample, sample_rows: if surveys_all { u64::MAX } else { SAMPLE_ROWS }, is_settled }
    }

    pub fn is_given(&self) -> bool {
        self.ranging.iter().all(|&ranging| ranging == Ranging::Given)
    }

    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    /// The range so far.
    pub fn binnings(&self) -> &[Binning] {
        &self.binnings
    }

    pub fn labels(&self) -> &[Vec<String>] {
        &self.sample.labels
    }

    /// Whether rows that were filled into `binnings` have not made the range grow.
    pub fn fits(&self, extent: &Extent, binnings: &[Binning]) -> bool {
        self.is_given() || extent.excess(binnings).all(|(below, above)| !below && !above)
    }

    /// Takes in the next rows by their extent. Does nothing and gives false if their order matters.
    pub fn skip(&mut self, extent: &Extent) -> Result<bool, Error> {
        match self.is_settled {
            _ if self.is_given() => {}
            false if self.sample.rows + extent.rows > self.sample_rows => return Ok(false),
            false => {
                self.sample.rows += extent.rows;
                for (axis, (more, labels)) in extent.ends.iter().zip(&extent.labels).enumerate() {
                    let [low, high] = self.sample.ends[axis];
                    self.sample.ends[axis] = [low.min(more[0]), high.max(more[1])];
                    let known: HashSet<_> = self.sample.labels[axis].iter().collect();
                    let new: Vec<_> = labels.iter().filter(|label| !known.contains(label)).collect();
                    self.sample.add_labels(axis, new.into_iter())?;
                }
            }
            true if extent.excess(&self.binnings).any(|(below, above)| below && above) => return Ok(false),
            true => {
                for (binning, &[low, high]) in self.binnings.iter_mut().zip(&extent.ends) {
                    *binning = binning.grown_to(low).grown_to(high);
                }
            }
        }
        Ok(true)
    }

    /// Takes in the next rows one by one.
    pub fn follow(&mut self, coordinates: &[&[f64]]) {
        let mut sampled = 0;
        if !self.is_settled {
            sampled = (coordinates[0].len() as u64).min(self.sample_rows - self.sample.rows) as usize;
            self.sample.add(&coordinates.iter().map(|values| &values[..sampled]).collect::<Vec<_>>());
            if sampled == coordinates[0].len() {
                return;
            }
            self.settle();
        }
        for (binning, values) in self.binnings.iter_mut().zip(coordinates) {
            for &value in &values[sampled..] {
                if !binning.contains(value) && value.is_finite() {
                    *binning = binning.grown_to(value);
                }
            }
        }
    }

    /// Chooses the range from the rows seen so far, if that has not happened yet.
    pub fn settle(&mut self) {
        if std::mem::replace(&mut self.is_settled, true) {
            return;
        }
        for (axis, binning) in self.binnings.iter_mut().enumerate() {
            // Beyond this, the width of the range would overflow.
            let (low, high) = (self.sample.ends[axis][0].max(-1e306), self.sample.ends[axis][1].min(1e306));
            let labels = self.sample.labels[axis].len().max(1);
            *binning = match self.ranging[axis] {
                Ranging::Given | Ranging::Grown => *binning,
                Ranging::Labels => Binning { bins: labels, min: 0.0, max: labels as f64 },
                ranging if low <= high => Binning::automatic(binning.bins, low, high, ranging == Ranging::Whole),
                _ => Binning { bins: binning.bins, ..Binning::UNIT },
            };
        }
    }
}
