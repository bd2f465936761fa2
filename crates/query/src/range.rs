//! Automatic ranges, as TTree::Draw chooses them: from the first million rows, then doubled whenever a later row
//! falls outside. That depends on the order of rows, yet pieces can mostly be judged by their extent alone.

use rootscope_model::Binning;
use serde::{Deserialize, Serialize};

/// How many selected rows decide the first range; TTree's default estimate.
const SAMPLE_ROWS: u64 = 1_000_000;

/// The number of some rows, and their lowest and highest finite value on each axis.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Extent {
    pub rows: u64,
    ends: Vec<[f64; 2]>,
}

impl Extent {
    pub fn new(axes: usize) -> Self {
        Self { rows: 0, ends: vec![[f64::INFINITY, f64::NEG_INFINITY]; axes] }
    }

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

    /// For each axis, whether there are values below its range, and above it.
    fn excess<'a>(&'a self, binnings: &'a [Binning]) -> impl Iterator<Item = (bool, bool)> + 'a {
        self.ends.iter().zip(binnings).map(|(&[low, high], binning)| (low < binning.min, high >= binning.max))
    }

    pub fn fits(&self, binnings: &[Binning]) -> bool {
        self.excess(binnings).all(|(below, above)| !below && !above)
    }
}

/// Follows rows in order, and holds the range that ROOT would have after them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct RangeFinder {
    binnings: Vec<Binning>,
    integers: Vec<bool>,
    /// The rows seen so far, until there are enough to settle on a range.
    sample: Option<Extent>,
}

impl RangeFinder {
    pub fn new(binnings: &[Binning], integers: &[bool]) -> Self {
        Self { binnings: binnings.to_vec(), integers: integers.to_vec(), sample: Some(Extent::new(binnings.len())) }
    }

    /// The range so far, once there is one.
    pub fn binnings(&self) -> Option<&[Binning]> {
        self.sample.is_none().then_some(&self.binnings)
    }

    /// Takes in the next rows by their extent. Does nothing and gives false if their order matters.
    pub fn skip(&mut self, extent: &Extent) -> bool {
        match &mut self.sample {
            Some(sample) if sample.rows + extent.rows > SAMPLE_ROWS => return false,
            Some(sample) => {
                sample.rows += extent.rows;
                for ([low, high], more) in sample.ends.iter_mut().zip(&extent.ends) {
                    (*low, *high) = (low.min(more[0]), high.max(more[1]));
                }
            }
            None if extent.excess(&self.binnings).any(|(below, above)| below && above) => return false,
            None => {
                for (binning, &[low, high]) in self.binnings.iter_mut().zip(&extent.ends) {
                    *binning = binning.grown_to(low).grown_to(high);
                }
            }
        }
        true
    }

    /// Takes in the next rows one by one.
    pub fn follow(&mut self, coordinates: &[&[f64]]) {
        let mut sampled = 0;
        if let Some(sample) = &mut self.sample {
            sampled = coordinates[0].len().min((SAMPLE_ROWS - sample.rows) as usize);
            sample.add(&coordinates.iter().map(|values| &values[..sampled]).collect::<Vec<_>>());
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
        let Some(sample) = self.sample.take() else { return };
        for ((binning, [low, high]), &integers) in self.binnings.iter_mut().zip(sample.ends).zip(&self.integers) {
            // Beyond this, the width of the range would overflow.
            let (low, high) = (low.max(-1e306), high.min(1e306));
            *binning = match low <= high {
                true => Binning::automatic(binning.bins, low, high, integers),
                false => Binning { bins: binning.bins, ..Binning::UNIT },
            };
        }
    }
}
