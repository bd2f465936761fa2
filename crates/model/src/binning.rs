//! Equal bins: finding a value's bin, and choosing a range as ROOT does when none is given.

use serde::{Deserialize, Serialize};

use crate::Divisions;

/// `bins` equal bins from `min` up to, but not including, `max`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Binning {
    pub bins: usize,
    pub min: f64,
    pub max: f64,
}

impl Binning {
    pub const UNIT: Self = Self { bins: 1, min: 0.0, max: 1.0 };

    pub fn width(self) -> f64 {
        (self.max - self.min) / self.bins as f64
    }

    pub fn low_edge(self, bin: usize) -> f64 {
        self.min + (bin as f64 - 1.0) * self.width()
    }

    pub fn contains(self, x: f64) -> bool {
        (self.min..self.max).contains(&x)
    }

    /// The bin of `x`. NaN goes to the overflow.
    pub fn find(self, x: f64) -> usize {
        self.finder()(x) as usize
    }

    /// [`Self::find`] without branches or integers, so that a loop over it is vectorised.
    #[inline]
    pub fn finder(self) -> impl Fn(f64) -> f64 + Copy {
        let Self { min, max, .. } = self;
        let (bins, width) = (self.bins as f64, self.width());
        let per_unit = 1.0 / width;
        move |x| {
            // Rounding can put the estimate one off; the edges themselves have the last word.
            let estimate = ((x - min) * per_unit).floor();
            let below = if x < min + width * estimate { 1.0 } else { 0.0 };
            let above = if x >= min + width * (estimate + 1.0) { 1.0 } else { 0.0 };
            let bin = estimate + 1.0 - below + above;
            let bin = if bin < bins + 1.0 { bin } else { bins + 1.0 };
            let bin = if x < max { bin } else { bins + 1.0 };
            if x < min { 0.0 } else { bin }
        }
    }

    /// About `bins` bins that hold all of `low..=high`, with round ends. For `integers`, bins are a whole number wide.
    pub fn automatic(bins: usize, low: f64, high: f64, integers: bool) -> Self {
        let (low, high) = if low < high { (low, high) } else { (low - 1.0, high + 1.0) };
        let span = high - low;
        let room = if integers { 5.0 * span / bins as f64 } else { 0.1 * span };
        // The room to spare does not cross zero.
        let wide_low = if low >= 0.0 { (low - room).max(0.0) } else { low - room };
        let wide_high = if high <= 0.0 { (high + room).min(0.0) } else { high + room };
        let round = Divisions::within(wide_low, wide_high, bins);
        let (min, max) = (round.first.min(low - 0.01 * span), round.last.max(high + 0.01 * span));
        let mut binning = Self { bins, min, max };
        if integers {
            let (min, max) = (min.floor(), if max > 0.0 { max.ceil() } else { max.trunc() + f64::from(max == 0.0) });
            let width = ((max - min) / bins as f64).floor().max(1.0);
            binning = Self { bins: (((max - min) / width) as usize).max(1), min, max };
            if min + binning.bins as f64 * width < wide_high {
                binning.bins += 1;
                binning.max = min + binning.bins as f64 * width;
            }
            if min > wide_low {
                binning.bins += 1;
                binning.min = binning.max - binning.bins as f64 * width;
            }
        }
        // Values so large that the margins are lost in rounding still need a range that holds them.
        if binning.max <= high || binning.min > low {
            let margin = high.abs().max(low.abs()) * 1e-12;
            (binning.min, binning.max) = (binning.min.min(low - margin), binning.max.max(high + margin));
        }
        binning
    }

    /// Doubles the range towards `x` until it holds `x`, keeping the number of bins. As in ROOT, a value that 64
    /// doublings do not reach is left outside.
    pub fn grown_to(self, x: f64) -> Self {
        let mut grown = self;
        for _ in 0..=64 {
            let span = grown.max - grown.min;
            match x {
                _ if grown.contains(x) && span.is_finite() => return grown,
                _ if x < grown.min => grown.min -= span,
                _ => grown.max += span,
            }
        }
        self
    }
}
