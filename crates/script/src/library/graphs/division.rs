//! A graph of efficiencies, or of ratios of counts, from two histograms.

use rootscope_model::efficiency::{Method, Trials};

use super::*;

/// Takes a word, and the numbers up to a closing character, out of an option.
fn take_numbers(option: &mut String, word: &str, closing: char) -> Result<Option<Vec<f64>>> {
    let Some(start) = option.find(word) else { return Ok(None) };
    let from = start + word.len();
    let end = option[from..].find(closing).map_or(option.len(), |length| from + length);
    let numbers =
        option[from..end].split(',').map(|number| number.trim().parse()).collect::<std::result::Result<_, _>>();
    option.replace_range(start..(end + 1).min(option.len()), " ");
    numbers.map(Some).map_err(|_| Error::new(format!("\"{word}\" must be followed by numbers")))
}

fn divide(c: &Machine) -> Result<()> {
    let (passed, total, mut option) =
        (histograms::argument(c, 0)?, histograms::argument(c, 1)?, c.text(2)?.to_lowercase());
    passed.check_bins(&total)?;
    let (level, prior) = (take_numbers(&mut option, "cl=", ' ')?, take_numbers(&mut option, "b(", ')')?);
    let known = ["pois", "mode", "midp", "cen", "e0", "cp", "ac", "fc", "sh", "w", "n"];
    let [is_ratio, at_mode, mid_p, central, with_empty, _, agresti, feldman, shortest, wilson, normal] =
        words(c, &option, known)?;
    let level = level.map_or(0.682_689_492_137, |numbers| numbers[0]);
    let is_weighted = passed.is_weighted() || total.is_weighted();
    let method = match prior.as_deref() {
        Some(&[a, b]) if a > 0.0 && b > 0.0 => {
            Method::Bayesian { prior: [a, b], at_mode, shortest: shortest || at_mode && !central }
        }
        Some(_) => fail!("A prior is written as b(1,1), with two positive numbers"),
        None => {
            let methods = [(normal, Method::Normal), (wilson, Method::Wilson), (agresti, Method::AgrestiCoull)];
            let mut methods = methods.into_iter().chain([(feldman, Method::FeldmanCousins), (mid_p, Method::MidP)]);
            methods.rfind(|(is, _)| *is).map_or(Method::ClopperPearson, |(_, method)| method)
        }
    };
    if passed.dimensions > 1 || !(level > 0.0 && level < 1.0) {
        fail!("Divide takes histograms of one dimension, and a level between 0 and 1")
    }
    let (mut own, axis) = (this(c)?, &total.axes[0]);
    let usual_weight = [&passed, &total].map(|of| {
        axis.inner().map(|bin| of.error(bin).powi(2)).sum::<f64>() / axis.inner().map(|bin| of.sums[bin]).sum::<f64>()
    });
    own.resize(0)?;
    for bin in axis.inner() {
        let (sums, squares) =
            ([&passed, &total].map(|of| of.sums[bin]), [&passed, &total].map(|of| of.error(bin).powi(2)));
        if sums[0] < 0.0 || sums[1] < 0.0 || !is_ratio && sums[0] > sums[1] {
            fail!(
                "In bin {bin}, {} of {} cannot have passed. For a ratio of counts, use the option \"pois\"",
                sums[0],
                sums[1]
            )
        }
        if !with_empty && sums[1] + if is_ratio { sums[0] } else { 0.0 } == 0.0 {
            continue;
        }
        let [low, value, high] = if is_ratio {
            // Weighted rows count as so many plain ones as give the same precision.
            let weights = [0, 1].map(|at| {
                if !is_weighted {
                    1.0
                } else if sums[at] > 0.0 {
                    squares[at] / sums[at]
                } else {
                    usual_weight[at]
                }
            });
            let counts = [0, 1].map(|at| if sums[at] > 0.0 { sums[at] / weights[at] } else { 0.0 });
            let shares =
                method.estimate(Trials { passed: counts[0], total: counts[0] + counts[1], squares: None }, level);
            shares.map(|share| share / (1.0 - share) * weights[0] / weights[1])
        } else {
            method.estimate(
                Trials { passed: sums[0], total: sums[1], squares: (is_weighted && sums[1] > 0.0).then_some(squares) },
                level,
            )
        };
        if value.is_finite() {
            let (point, half) = (own.len(), axis.width(bin) / 2.0);
            own.set(point, 0, [axis.center(bin), value, half, half, value - low, high - value])?;
        }
    }
    Ok(())
}

table! {
    pub(super) DIVISION = "more TGraphAsymmErrors";
    "TGraphAsymmErrors(const TH1* passed, const TH1* total, Option_t* option = \"cp\")" => |c| {
        let (passed, total) = (histograms::argument(c, 0)?, objects::name_of(c, c.pointer(1))?);
        let mut own = Points::new(Kind::of("TGraphAsymmErrors"), &format!("divide_{}_by_{total}", passed.name), 0)?;
        (own.framed.framing.title, own.style) = (passed.title, passed.style);
        install(c, own).and_then(|_| divide(c))
    };
    /// Efficiencies, with intervals by "cp", "n", "w", "ac", "fc", "midp" or a prior "b(1,1)", at the level "cl=0.683".
    /// "pois" gives ratios of independent counts, and "e0" keeps empty bins.
    "void Divide(const TH1* passed, const TH1* total, Option_t* option = \"cp\")" => |c| divide(c);
    "void BayesDivide(const TH1* passed, const TH1* total, Option_t* option = \"\") \
        { Divide(passed, total, \"cl=0.683 b(1,1) mode\"); }";
}
