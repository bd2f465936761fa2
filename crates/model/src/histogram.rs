//! Histograms and profiles of one to three dimensions.

use rootscope_math::gamma_quantile;
use serde::{Deserialize, Serialize};

use crate::{Axis, Binning, Layer, Moments, Style};

/// Cells are in ROOT's global order: x runs fastest, and each axis has a flow bin at either end.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    pub name: String,
    pub title: String,
    pub dimensions: usize,
    /// The axis after the last binned one holds the style and title for the contents.
    pub axes: [Axis; 3],
    /// Per cell, the sum of weights; in a profile, of weight times value.
    #[serde(with = "crate::bulk")]
    pub sums: Vec<f64>,
    /// Per cell, the sum of squared weights, if it is kept; in a profile, of weight times value squared.
    #[serde(with = "crate::bulk")]
    pub squares: Vec<f64>,
    pub profile: Option<Profile>,
    pub entries: f64,
    /// Gathered from the exact values while filling; absent once contents have been set by hand.
    pub moments: Option<Moments>,
    pub flows_count_in_moments: bool,
    pub error_mode: ErrorMode,
    /// Ends of the contents' axis that the author fixed.
    pub minimum: Option<f64>,
    pub maximum: Option<f64>,
    /// The sum that the contents are scaled to when drawn.
    pub drawn_sum: Option<f64>,
    /// Contour levels that the author chose; empty for even ones.
    pub levels: Vec<f64>,
    pub level_count: Option<usize>,
    /// The draw option to use when none is given.
    pub option: String,
    pub show_statistics: bool,
    pub show_title: bool,
    pub style: Style,
    /// Where a bar starts and how wide it is, as shares of its bin.
    pub bar: [f64; 2],
    /// Fitted functions, the statistics box, and other things that are drawn with the histogram.
    pub attached: Vec<Layer>,
}

/// What a profile keeps besides a histogram's sums.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    #[serde(with = "crate::bulk")]
    pub weights: Vec<f64>,
    /// Empty if every weight was 1.
    #[serde(with = "crate::bulk")]
    pub squared_weights: Vec<f64>,
    pub spread: Spread,
}

/// What a profile's errors show.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Spread {
    ErrorOfMean,
    StandardDeviation,
    /// The error of the mean, with a floor for whole numbers that happen to be all equal.
    OfIntegers,
    /// The weights are inverse variances.
    FromWeights,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum ErrorMode {
    Symmetric,
    /// Central Poisson intervals that leave this probability outside.
    Poisson(f64),
}

impl Histogram {
    /// An empty histogram with ROOT's default look.
    pub fn new(name: &str, title: &str, binnings: &[Binning]) -> Self {
        Self {
            name: name.into(),
            title: title.into(),
            dimensions: binnings.len(),
            axes: Axis::triple(binnings),
            sums: vec![0.0; binnings.iter().map(|binning| binning.bins + 2).product()],
            squares: Vec::new(),
            profile: None,
            entries: 0.0,
            moments: Some(Moments::default()),
            flows_count_in_moments: false,
            error_mode: ErrorMode::Symmetric,
            minimum: None,
            maximum: None,
            drawn_sum: None,
            levels: Vec::new(),
            level_count: None,
            option: String::new(),
            show_statistics: true,
            show_title: true,
            style: Style::default(),
            bar: [0.0, 1.0],
            attached: Vec::new(),
        }
    }

    pub fn binned_axes(&self) -> &[Axis] {
        &self.axes[..self.dimensions]
    }

    /// The cell of a bin on each axis; 0 for axes that the histogram does not have.
    #[inline]
    pub fn cell(&self, [x, y, z]: [usize; 3]) -> usize {
        x + (self.axes[0].bins() + 2) * (y + (self.axes[1].bins() + 2) * z)
    }

    /// The reverse of [`Self::cell`].
    pub fn bins_of(&self, cell: usize) -> [usize; 3] {
        let [columns, rows] = [0, 1].map(|axis| self.axes[axis].bins() + 2);
        [cell % columns, cell / columns % rows, cell / columns / rows]
    }

    /// As GetBinContent.
    #[inline]
    pub fn value(&self, cell: usize) -> f64 {
        match &self.profile {
            None => self.sums[cell],
            Some(profile) if profile.weights[cell] == 0.0 => 0.0,
            Some(profile) => self.sums[cell] / profile.weights[cell],
        }
    }

    /// As GetBinError.
    pub fn error(&self, cell: usize) -> f64 {
        let Some(profile) = &self.profile else {
            return self.squares.get(cell).copied().unwrap_or(self.sums[cell].abs()).sqrt();
        };
        let weight = profile.weights[cell];
        if weight == 0.0 {
            return 0.0;
        }
        let effective = match profile.squared_weights.get(cell) {
            Some(&squared) if squared > 0.0 => weight * weight / squared,
            _ => weight,
        };
        let deviation = (self.squares[cell] / weight - self.value(cell).powi(2)).abs().sqrt();
        match profile.spread {
            Spread::FromWeights => weight.sqrt().recip(),
            Spread::StandardDeviation => deviation,
            Spread::OfIntegers if deviation == 0.0 => (12.0 * effective).sqrt().recip(),
            Spread::ErrorOfMean | Spread::OfIntegers => deviation / effective.sqrt(),
        }
    }

    /// The lengths of the error bar below and above the value, as GetBinErrorLow and GetBinErrorUp.
    pub fn error_bar(&self, cell: usize) -> (f64, f64) {
        let value = self.value(cell);
        let weighted = !self.squares.is_empty() && self.moments.is_some_and(|all| all.weight != all.squared_weight);
        match self.error_mode {
            ErrorMode::Poisson(outside)
                if (0.0..f64::INFINITY).contains(&value) && !weighted && self.profile.is_none() =>
            {
                let count = value.trunc();
                let below = if count == 0.0 { 0.0 } else { value - gamma_quantile(outside / 2.0, count) };
                (below, gamma_quantile(1.0 - outside / 2.0, count + 1.0) - value)
            }
            _ => (self.error(cell), self.error(cell)),
        }
    }

    pub fn values(&self) -> Vec<f64> {
        (0..self.sums.len()).map(|cell| self.value(cell)).collect()
    }

    pub fn errors(&self) -> Vec<f64> {
        (0..self.sums.len()).map(|cell| self.error(cell)).collect()
    }

    /// Adds one row: a coordinate for each axis, then the value if this is a profile.
    pub(crate) fn fill(&mut self, row: &[f64], weight: f64) {
        let mut bins = [0; 3];
        for ((bin, axis), &x) in bins.iter_mut().zip(self.binned_axes()).zip(row) {
            *bin = axis.find(x);
        }
        let cell = self.cell(bins);
        let inside = self.binned_axes().iter().zip(bins).all(|(axis, bin)| axis.inner().contains(&bin));
        let (sum, square) = match &mut self.profile {
            Some(profile) => {
                profile.weights[cell] += weight;
                if let Some(squared) = profile.squared_weights.get_mut(cell) {
                    *squared += weight * weight;
                }
                (weight * row[self.dimensions], weight * row[self.dimensions].powi(2))
            }
            None => (weight, weight * weight),
        };
        self.sums[cell] += sum;
        if let Some(squares) = self.squares.get_mut(cell) {
            *squares += square;
        }
        self.entries += 1.0;
        if inside {
            self.moments.get_or_insert_default().add_row(row, self.dimensions, weight);
        }
    }
}
