//! The real roots that rays need.

/// The roots of a·t² + 2·half·t + c. Those that do not exist are not finite.
pub(super) fn quadratic(a: f64, half: f64, c: f64) -> [f64; 2] {
    let q = -half - (half * half - a * c).sqrt().copysign(half);
    [q / a, c / q]
}

/// The places where a function changes sign, given knots between which it does so at most once.
pub(super) fn between(knots: &[f64], function: impl Fn(f64) -> f64) -> Vec<f64> {
    let bisect = |mut low: f64, mut high: f64| {
        let starts_below = function(low) < 0.0;
        (starts_below != (function(high) < 0.0)).then(|| {
            for _ in 0..52 {
                let middle = (low + high) / 2.0;
                *(if (function(middle) < 0.0) == starts_below { &mut low } else { &mut high }) = middle;
            }
            high
        })
    };
    knots.windows(2).filter_map(|pair| bisect(pair[0], pair[1])).collect()
}

/// The ends of a range with the values that lie within it, in order.
pub(super) fn knots([from, to]: [f64; 2], values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut knots: Vec<_> = values.into_iter().filter(|&at| at > from && at < to).chain([from, to]).collect();
    knots.sort_unstable_by(f64::total_cmp);
    knots
}
