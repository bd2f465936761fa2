//! A quick inverse of Landau's distribution, good to seven digits.

use std::sync::LazyLock;

use crate::landau;

/// The table is even in y = asinh x. It covers all probabilities that 32 bits can tell from 0 and 1.
const START: f64 = -2.2;
const STEP: f64 = 0.02;
const STEPS: usize = 1350;

/// The logarithm of the odds at each step, and the slope of y against it.
static TABLE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| {
    let density = |y: f64| landau(y.sinh()) * y.cosh();
    let at = |step: usize| START + STEP * step as f64;
    let share = |step: usize| {
        let (middle, reach) = (at(step) + STEP / 2.0, STEP / 2.0 * 0.6f64.sqrt());
        STEP / 18.0 * (5.0 * density(middle - reach) + 8.0 * density(middle) + 5.0 * density(middle + reach))
    };
    let shares: Vec<_> = (0..STEPS).map(share).collect();
    let mut above = vec![at(STEPS).sinh().recip(); STEPS + 1];
    (0..STEPS).rev().for_each(|step| above[step] = above[step + 1] + shares[step]);
    let mut below = 1e-16;
    let row = |step: usize| {
        let row = ((below / above[step]).ln(), below * above[step] / density(at(step)));
        below += shares[step];
        row
    };
    (0..STEPS).map(row).collect()
});

pub(super) fn quantile(probability: f64) -> f64 {
    let odds = (probability / (1.0 - probability)).ln();
    let step = TABLE.partition_point(|row| row.0 <= odds).clamp(1, STEPS - 1) - 1;
    let [(from, first), (to, second)] = [TABLE[step], TABLE[step + 1]];
    let (t, width) = (((odds - from) / (to - from)).clamp(0.0, 1.0), to - from);
    let bend = t * (1.0 - t) * ((1.0 - t) * (first * width - STEP) - t * (second * width - STEP));
    (START + STEP * (step as f64 + t) + bend).sinh()
}
