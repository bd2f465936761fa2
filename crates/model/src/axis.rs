//! An axis of a histogram or of a graph's frame.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::{Binning, Color, TextStyle};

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
    /// Positions are seconds, to be shown as dates: in this format for strftime, or if it is empty, in one that suits.
    pub time_format: Option<String>,
    pub style: AxisStyle,
}

/// Sizes and offsets are shares of the pad.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct AxisStyle {
    /// Primary divisions, plus 100 times the secondary ones. Negative if they are exact, not a maximum.
    pub divisions: i32,
    pub color: Color,
    pub tick_length: f64,
    /// Whether ticks are asked for on the inner side, and on the outer one.
    pub tick_sides: [bool; 2],
    pub label_color: Color,
    pub label_font: i32,
    pub label_offset: f64,
    pub label_size: f64,
    /// For the names of bins.
    pub label_direction: Option<LabelDirection>,
    pub label_changes: Vec<LabelChange>,
    pub title_color: Color,
    pub title_font: i32,
    /// A factor on the usual distance; 0 puts the title just clear of the labels.
    pub title_offset: f64,
    pub title_size: f64,
    pub center_title: bool,
    /// Labels stand between the ticks.
    pub center_labels: bool,
    pub flip_title: bool,
    pub whole_numbers: bool,
    pub more_log_labels: bool,
    pub no_exponent: bool,
    pub keep_trailing_zeros: bool,
    /// Labels with more digits than this get a common power of ten.
    pub max_digits: i32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum LabelDirection {
    Level,
    Upright,
    Falling,
    Rising,
}

/// The author's change to one label. What is empty or negative stays as it was.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct LabelChange {
    /// Counted from 1 at the start, or from -1 at the end; 0 means the label at `value`.
    pub number: i32,
    pub value: f64,
    pub text: String,
    pub style: TextStyle,
}

/// The title and the axes of an object that has no bins.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Framing {
    pub title: String,
    pub axes: [Axis; 3],
    /// The ranges of x and of y when ROOT last drew the object, if it did.
    pub x_range: Option<[f64; 2]>,
    pub last_range: [Option<f64>; 2],
    /// Ends of the values' axis that the author fixed.
    pub limits: [Option<f64>; 2],
}

impl Framing {
    /// From a title that may go on with those of the axes, after semicolons. `#;` is a semicolon itself.
    pub fn titled(title: &str) -> Self {
        let title = title.replace("#;", "\0");
        let mut parts = title.split(';').map(|part| part.replace('\0', ";"));
        let title = parts.next().unwrap_or_default();
        let axes = Axis::triple(&[]).map(|axis| Axis { title: parts.next().unwrap_or_default(), ..axis });
        Self { title, axes, x_range: None, last_range: [None; 2], limits: [None; 2] }
    }
}

impl Default for Framing {
    fn default() -> Self {
        Self::titled("")
    }
}

impl Default for AxisStyle {
    fn default() -> Self {
        Self {
            divisions: 510,
            color: Color::BLACK,
            tick_length: 0.03,
            tick_sides: [false; 2],
            label_direction: None,
            label_changes: Vec::new(),
            center_labels: false,
            flip_title: false,
            whole_numbers: false,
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
            time_format: None,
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

    pub fn width(&self, bin: usize) -> f64 {
        self.low_edge(bin + 1) - self.low_edge(bin)
    }

    pub fn center(&self, bin: usize) -> f64 {
        (self.low_edge(bin) + self.low_edge(bin + 1)) / 2.0
    }

    /// The ends of the part that the author chose to show.
    pub fn shown_range(&self) -> [f64; 2] {
        let bins = self.range.clone().unwrap_or(self.inner());
        [self.low_edge(*bins.start()), self.low_edge(bins.end() + 1)]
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
