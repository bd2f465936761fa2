//! The share of trials that passed, with its confidence interval, by each of TEfficiency's methods.

use rootscope_math::{beta_cdf, beta_quantile, ln_gamma, normal_quantile};

use crate::{Drawable, ErrorBars, Graph, Histogram};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Method {
    ClopperPearson,
    Normal,
    Wilson,
    AgrestiCoull,
    FeldmanCousins,
    MidP,
    /// With the parameters of a beta distribution as its prior.
    Bayesian {
        prior: [f64; 2],
        at_mode: bool,
        shortest: bool,
    },
}

/// The sums of weights in a bin, and if they were not all 1, of their squares.
#[derive(Debug, Clone, Copy)]
pub struct Trials {
    pub passed: f64,
    pub total: f64,
    pub squares: Option<[f64; 2]>,
}

/// Where a rising function reaches zero, between 0 and `end`.
fn crossing(end: f64, function: impl Fn(f64) -> f64) -> f64 {
    let halve = |(low, high): (f64, f64), _| {
        let middle = (low + high) / 2.0;
        if function(middle) < 0.0 { (middle, high) } else { (low, middle) }
    };
    (0..45).fold((0.0, end), halve).1
}

impl Method {
    /// The lower end of the interval, the efficiency, and the upper end.
    pub fn estimate(self, Trials { passed, total, squares }: Trials, level: f64) -> [f64; 3] {
        let (tail, failed) = ((1.0 - level) / 2.0, total - passed);
        let (share, z) = (if total == 0.0 { 0.0 } else { passed / total }, normal_quantile(1.0 - tail));
        let about = |center: f64, variance: f64| [center - z * variance.sqrt(), center + z * variance.sqrt()];
        let widened = (passed + z * z / 2.0) / (total + z * z);
        let [low, high] = match (self, squares) {
            (Self::Bayesian { prior, at_mode, shortest }, _) => {
                let scale = squares.map_or(1.0, |[_, all]| if all > 0.0 { total / all } else { 0.0 });
                return posterior(passed * scale + prior[0], failed * scale + prior[1], level, at_mode, shortest);
            }
            (_, Some([of_passed, of_all])) => {
                about(share, (of_passed * (1.0 - 2.0 * share) + of_all * share * share) / (total * total))
            }
            _ if total == 0.0 => [0.0, 1.0],
            (Self::Normal, _) => about(share, share * (1.0 - share) / total),
            (Self::Wilson, _) => {
                about(widened, (total * share * (1.0 - share) + z * z / 4.0) / (total + z * z).powi(2))
            }
            (Self::AgrestiCoull, _) => about(widened, widened * (1.0 - widened) / (total + z * z)),
            (Self::ClopperPearson, _) => both_ends(passed, failed, |k, rest| beta_quantile(tail, k, rest + 1.0)),
            (Self::MidP, _) => both_ends(passed, failed, |k, rest| {
                let more = |p| if rest > 0.0 { beta_cdf(p, k + 1.0, rest) } else { 0.0 };
                crossing(1.0, |p| (beta_cdf(p, k, rest + 1.0) + more(p)) / 2.0 - tail)
            }),
            (Self::FeldmanCousins, _) => both_ends(passed, failed, |k, rest| {
                crossing(k / total, |p| level - chance_of_likelier(k.round(), (k + rest).round(), p))
            }),
        };
        [low.max(0.0), share, high.min(1.0)]
    }
}

/// An interval from the rule for its lower end. The upper end is the lower one of the share that failed.
fn both_ends(passed: f64, failed: f64, lower: impl Fn(f64, f64) -> f64) -> [f64; 2] {
    let lower = |count: f64, rest: f64| if count > 0.0 { lower(count, rest) } else { 0.0 };
    [lower(passed, failed), 1.0 - lower(failed, passed)]
}

/// The chance of all counts whose likelihood ratio ranks above that of `count`, for a `p` below its share.
fn chance_of_likelier(count: f64, total: f64, p: f64) -> f64 {
    let part = |k: f64, p: f64| if k == 0.0 { 0.0 } else { k * (total * p / k).ln() };
    let ratio = |k: f64| part(k, p) + part(total - k, 1.0 - p);
    // The ratio rises up to the expected count, and the likelier counts are one run that ends below `count`.
    let first = (crossing(total * p, |k| ratio(k) - ratio(count)) - 1e-6).ceil().max(0.0);
    let at_least = |k: f64| if k <= 0.0 { 1.0 } else { beta_cdf(p, k, total - k + 1.0) };
    (at_least(first) - at_least(count)).max(0.0)
}

fn posterior(a: f64, b: f64, level: f64, at_mode: bool, shortest: bool) -> [f64; 3] {
    let mode = match (a > 1.0, b > 1.0) {
        (true, true) => (a - 1.0) / (a + b - 2.0),
        _ if a == b => 0.5,
        _ => f64::from(a > b),
    };
    let ends = |below: f64| [below, below + level].map(|share| beta_quantile(share, a, b));
    let log_density = |x: f64| (a - 1.0) * x.ln() + (b - 1.0) * (-x).ln_1p() + ln_gamma(a + b);
    let [low, high] = match mode {
        _ if !shortest || a == b => ends((1.0 - level) / 2.0),
        0.0 => ends(0.0),
        1.0 => ends(1.0 - level),
        // The shortest interval has the same density at both ends.
        _ => ends(crossing(1.0 - level, |below| {
            let [low, high] = ends(below);
            log_density(low) - log_density(high)
        })),
    };
    [low, if at_mode { mode } else { a / (a + b) }, high]
}

/// Gives `graph` a point for each bin of `total` that has trials. In more dimensions, the result is a histogram.
pub fn curve(total: Histogram, mut graph: Graph, estimate: impl Fn(usize) -> [f64; 3]) -> Drawable {
    let mut framing = std::mem::take(&mut graph.framing);
    if total.dimensions > 1 {
        let sums = (0..total.sums.len()).map(|cell| estimate(cell)[1]).collect();
        let (Graph { name, style, attached, .. }, title, squares) = (graph, framing.title, Vec::new());
        let map =
            Histogram { name, title, sums, squares, style, attached, show_statistics: false, moments: None, ..total };
        return Drawable::Histogram(map.into());
    }

    let axis = &total.axes[0];
    let (mut across, mut up) = (ErrorBars::default(), ErrorBars::default());
    for bin in axis.inner().filter(|&bin| total.sums[bin] != 0.0) {
        let [low, value, high] = estimate(bin);
        graph.x.push(axis.center(bin));
        graph.y.push(value);
        across.low.push(axis.center(bin) - axis.low_edge(bin));
        up.low.push(value - low);
        up.high.push(high - value);
    }
    across.high.clone_from(&across.low);
    if !axis.labels.is_empty() {
        (framing.axes[0], framing.x_range) = (axis.clone(), Some(axis.shown_range()));
    }
    Drawable::Graph(Graph { framing, x_errors: Some(across), y_errors: Some(up), option: "ap".into(), ..graph }.into())
}
