//! Cutting a range at round numbers, as ROOT does for ticks and for automatic bins.

/// `count` equal steps from `first` to `last`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Divisions {
    pub first: f64,
    pub last: f64,
    pub step: f64,
    pub count: usize,
}

impl Divisions {
    /// At most about `wanted` steps of 1, 2 or 5 times a power of ten, between the multiples that lie in `low..=high`.
    pub fn within(low: f64, high: f64, wanted: usize) -> Self {
        let high = if high == low { low + 1.0 } else { high };
        let plain = Self { first: low, last: high, step: (high - low) / wanted.max(1) as f64, count: wanted.max(1) };
        let mut aim = wanted.max(2);
        let outer = loop {
            let Some(outer) = Self::around(low, high, round_up((high - low) / aim as f64)) else { return plain };
            // Half as many steps as were wanted is too coarse, unless few were wanted.
            if wanted <= 5 || 2 * outer.count != wanted {
                break outer;
            }
            aim += 1;
        };
        if wanted <= 1 && outer.count != 1 {
            return plain;
        }
        let slack = outer.step * 1e-4;
        let (trim_low, trim_high) = (low - outer.first >= slack, outer.last - high >= slack);
        let inner = Self {
            first: outer.first + f64::from(trim_low) * outer.step,
            last: outer.last - f64::from(trim_high) * outer.step,
            step: outer.step,
            count: outer.count.saturating_sub(usize::from(trim_low) + usize::from(trim_high)),
        };
        if inner.count > 0 { inner } else { outer }
    }

    /// The multiples of `step` just outside the range, if the range is not too far from zero to count them.
    fn around(low: f64, high: f64, step: f64) -> Option<Self> {
        let below = |steps: f64| steps.trunc() - f64::from(steps < 0.0);
        let (first, last) = (below(low / step), below(high / step + 1.00001));
        (step.is_normal() && (low / step).abs() <= 1e9 && first < last).then_some(Self {
            first: first * step,
            last: last * step,
            step,
            count: (last - first) as usize,
        })
    }
}

/// The smallest of 1, 2 and 5 times a power of ten that is not below `size`.
fn round_up(size: f64) -> f64 {
    let power = 10f64.powf(size.log10().floor());
    let digit = [1.0, 2.0, 5.0].into_iter().find(|&digit| size / power - 1e-10 <= digit);
    digit.unwrap_or(10.0) * power
}
