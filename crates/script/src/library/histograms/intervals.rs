//! TEfficiency's intervals for single counts.

use rootscope_model::efficiency::{Method, Trials};

use super::*;

pub(super) fn level(c: &Machine, index: usize) -> Result<f64> {
    Some(c.number(index))
        .filter(|level| *level > 0.0 && *level < 1.0)
        .ok_or_else(|| Error::new("A confidence level lies between 0 and 1"))
}

/// The arguments are the total, those that passed and a level. Argument `side` tells whether the upper end is wanted.
fn bound(c: &Machine, method: Method, side: usize) -> Result<f64> {
    let [total, passed] = c.numbers_from(0);
    if !(0.0..=total).contains(&passed) {
        fail!("{passed} of {total} cannot have passed")
    }
    Ok(method.estimate(Trials { passed, total, squares: None }, level(c, 2)?)[if c.flag(side) { 2 } else { 0 }])
}

table! {
    pub(super) INTERVALS = "more TEfficiency";
    /// An end of an interval.
    "static double ClopperPearson|Normal|Wilson|AgrestiCoull|FeldmanCousins|MidPInterval(double total, \
        double passed, double level, bool upper)" => |c| {
        let method = match &*c.called() {
            "Normal" => Method::Normal,
            "Wilson" => Method::Wilson,
            "AgrestiCoull" => Method::AgrestiCoull,
            "FeldmanCousins" => Method::FeldmanCousins,
            "MidPInterval" => Method::MidP,
            _ => Method::ClopperPearson,
        };
        bound(c, method, 3)
    };
    "static double Bayesian(double total, double passed, double level, double alpha, double beta, bool upper, \
        bool shortest = false)" => |c| {
        bound(c, Method::Bayesian { prior: c.numbers_from(3), at_mode: false, shortest: c.flag(6) }, 5)
    };
}
