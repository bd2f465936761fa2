//! An axis of a histogram or of a graph's frame.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::{Binning, Color};

/// A run of bins. Bin 0 is the underflow, and the one after the last is the overflow.
pub type Bins = RangeInclusive<usize>;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub binning: Binning,
    /// The edges of unequal bins; empty if they are equal.
    pub variable_edges: Vec<f64>,
    pub title: String,
    /// Names of bins, by bin number.
    pub labels: Vec<(usize, String)>,
    /// The part that the author chose to show.
    pub range: Option<Bins>,
    /// The axis grows with each new label, so positions on it mean nothing.
    pub categorical: bool,
    /// Positions are seconds, to be shown as dates.
    pub is_time: bool,
    pub style: AxisStyle,
}

/// Sizes and offsets are shares of the pad.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct AxisStyle {
    /// Primary divisions, plus 100 times the secondary ones. Negative if they are exact, not a maximum.
    pub divisions: i32,
    pub color: Color,
    pub tick_length: f64,
    pub label_color: Color,
    pub label_font: i32,
    pub label_offset: f64,
    pub label_size: f64,
    pub title_color: Color,
    pub title_font: i32,
    /// A factor on the usual distance; 0 puts the title just clear of the labels.
    pub title_offset: f64,
    pub title_size: f64,
    pub center_title: bool,
    pub more_log_labels: bool,
    pub no_exponent: bool,
    pub keep_trailing_zeros: bool,
    /// Labels with more digits than this get a common power of ten.
    pub max_digits: i32,
}

impl Default for AxisStyle {
    fn default() -> Self {
        Self {
            divisions: 510,
            color: Color::BLACK,
            tick_length: 0.03,
            label_color: Color::BLACK,
            label_font: 42,
            label_offset: 0.005,
            label_size: 0.035,
            title_color: Color::BLACK,
            title_font: 42,
            title_offset: 1.0,
            title_size: 0.035,
            center_title: false,
            more_log_labels: false,
            no_exponent: false,
            keep_trailing_zeros: false,
            max_digits: 5,
        }
    }
}

impl Axis {
    pub fn new(binning: Binning) -> Self {
        Self {
            binning,
            variable_edges: Vec::new(),
            title: String::new(),
            labels: Vec::new(),
            range: None,
            categorical: false,
            is_time: false,
            style: AxisStyle::default(),
        }
    }

    /// The x, y and z axes of a new histogram; those without a binning get one bin.
    pub fn triple(binnings: &[Binning]) -> [Self; 3] {
        let mut axes = [0, 1, 2].map(|index| Self::new(binnings.get(index).copied().unwrap_or(Binning::UNIT)));
        axes[1].style.title_offset = 0.0;
        axes
    }

    pub fn bins(&self) -> usize {
        self.binning.bins
    }

    /// All bins but the two flow bins.
    pub fn inner(&self) -> Bins {
        1..=self.bins()
    }

    /// Flow bins count as being of the average width.
    pub fn low_edge(&self, bin: usize) -> f64 {
        let variable = bin.checked_sub(1).and_then(|index| self.variable_edges.get(index));
        variable.copied().unwrap_or_else(|| self.binning.low_edge(bin))
    }

    pub fn center(&self, bin: usize) -> f64 {
        (self.low_edge(bin) + self.low_edge(bin + 1)) / 2.0
    }

    pub fn edges(&self) -> Vec<f64> {
        (1..=self.bins() + 1).map(|bin| self.low_edge(bin)).collect()
    }

    pub fn find(&self, x: f64) -> usize {
        if self.variable_edges.is_empty() || x.is_nan() {
            self.binning.find(x)
        } else {
            self.variable_edges.partition_point(|&edge| edge <= x)
        }
    }

    /// The inner bins that overlap `low..high`; always at least one.
    pub fn covering(&self, low: f64, high: f64) -> Bins {
        // An end that lies on an edge, give or take rounding, does not take in the bin beyond it.
        let slack = (high - low) * 1e-9;
        let first = self.find(low + slack).clamp(1, self.bins());
        first..=self.find(high - slack).clamp(first, self.bins())
    }

    pub fn label(&self, bin: usize) -> Option<&str> {
        let index = self.labels.binary_search_by_key(&bin, |&(labelled, _)| labelled).ok()?;
        Some(&self.labels[index].1)
    }
}
