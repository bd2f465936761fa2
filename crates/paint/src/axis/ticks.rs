//! Where an axis has its ticks, and what their labels say.

use rootscope_model::{Axis, AxisStyle, Divisions};

use crate::Scale;
use crate::number::{general, trimmed, typeset};

#[derive(Debug, Default)]
pub(super) struct Ticks {
    /// Each value with its rank: 0 for the longest ticks.
    pub marks: Vec<(f64, u8)>,
    pub labels: Vec<(f64, String)>,
    /// The labels are to be multiplied by ten to this power.
    pub exponent: i32,
    /// Between the labels, if they are evenly spaced.
    pub step: f64,
}

/// The numbers of primary, secondary and tertiary divisions.
pub(super) fn counts(style: &AxisStyle) -> [usize; 3] {
    [1, 100, 10_000].map(|unit| (style.divisions.unsigned_abs() / unit % 100) as usize)
}

/// Ticks at the edges of bins and names at their centres, thinned out until they have room on `length` pixels.
pub(super) fn of_bins(scale: &Scale, axis: &Axis, length: f64) -> Ticks {
    let bins = axis.covering(scale.min, scale.max);
    let labels: Vec<_> = axis.labels.iter().filter(|(bin, _)| bins.contains(bin)).collect();
    let every = |count: usize| (count as f64 * 6.0 / length).ceil().max(1.0) as usize;
    Ticks {
        marks: bins.clone().step_by(every(bins.count())).map(|bin| (axis.low_edge(bin).max(scale.min), 0)).collect(),
        labels: labels
            .iter()
            .step_by(every(labels.len()))
            .map(|(bin, label)| (axis.center(*bin), label.clone()))
            .collect(),
        ..Ticks::default()
    }
}

pub(super) fn choose(scale: &Scale, style: &AxisStyle, keep_zeros: bool) -> Ticks {
    let counts = counts(style);
    match counts[0] {
        0 => Ticks::default(),
        // Within a factor of three there are too few multiples of a power of ten to read a scale by.
        _ if scale.log && scale.max / scale.min > 3.0 => logarithmic(scale, counts[0], style),
        _ => linear(scale, counts, style, keep_zeros || style.keep_trailing_zeros),
    }
}

fn linear(&Scale { min, max, .. }: &Scale, counts: [usize; 3], style: &AxisStyle, keep_zeros: bool) -> Ticks {
    let primary = match style.divisions {
        _ if style.whole_numbers && max - min >= 1.0 => {
            Divisions::within(min, max, counts[0].min((max - min) as usize))
        }
        ..0 => Divisions { first: min, last: max, step: (max - min) / counts[0] as f64, count: counts[0] },
        _ => Divisions::within(min, max, counts[0]),
    };
    let parts = |step: f64, wanted: usize| match wanted {
        ..2 => 1,
        _ if style.divisions < 0 => wanted,
        _ => Divisions::within(0.0, step, wanted).count,
    };
    let secondary = parts(primary.step, counts[1]) as i64;
    let tertiary = parts(primary.step / secondary as f64, counts[2]).min(10) as i64;
    let per_step = secondary * tertiary;
    // Ends that were once single-precision numbers keep their ticks, but an end just above 0 has none.
    let slack = |end: f64| (2e-7 * end.abs()).max(1e-10 * primary.step).min(1e-4 * primary.step);
    let inside = |value: f64| (min - slack(min)..=max + slack(max)).contains(&value);

    let mut ticks = Ticks {
        step: primary.step,
        exponent: if style.no_exponent { 0 } else { exponent(primary, style.max_digits) },
        ..Ticks::default()
    };
    let unit = 10f64.powi(ticks.exponent);
    let decimals = decimals(primary.first / unit, primary.step / unit);
    for index in -per_step..(primary.count as i64 + 1) * per_step {
        let value = primary.first + index as f64 * primary.step / per_step as f64;
        if inside(value) {
            ticks.marks.push((value, u8::from(index % per_step != 0) + u8::from(index % tertiary != 0)));
        }
        if inside(value) && index % per_step == 0 {
            let text = format!("{:.decimals$}", if value.abs() < 1e-6 * primary.step { 0.0 } else { value / unit });
            ticks.labels.push((value, typeset(if keep_zeros { &text } else { trimmed(&text) })));
        }
    }
    ticks
}

/// The power of a thousand that is taken out of labels with too many digits.
fn exponent(divisions: Divisions, max_digits: i32) -> i32 {
    let magnitude = divisions.first.abs().max(divisions.last.abs()).log10() + 1e-5;
    let thousands = |powers: f64| 3 * (powers / 3.0).ceil() as i32;
    let digits = f64::from(max_digits);
    match magnitude {
        _ if magnitude >= digits => thousands(magnitude - 2e-5 - (digits - 1.0)),
        _ if magnitude < 0.0 && divisions.step.log10() < -digits - 1e-5 => -thousands(-magnitude.trunc()),
        _ if magnitude <= -digits + 2.0 => -thousands((-magnitude - (digits - 2.0)).max(1.0)),
        _ => 0,
    }
}

/// Enough decimals to show every tick as it is, or failing that, to tell it well from the next.
fn decimals(first: f64, step: f64) -> usize {
    let fewest = (-step.log10().floor()).clamp(0.0, 300.0) as i32;
    let is_whole = |value: f64| (value - value.round()).abs() < 1e-4;
    let exact = |decimals: &i32| [first, step].into_iter().all(|value| is_whole(value * 10f64.powi(*decimals)));
    ((fewest - 1).max(0)..fewest + 2).find(exact).unwrap_or(fewest + 2) as usize
}

fn logarithmic(&Scale { min, max, .. }: &Scale, most_labels: usize, style: &AxisStyle) -> Ticks {
    let inside = |value: f64| (min * (1.0 - 1e-9)..=max * (1.0 + 1e-9)).contains(&value);
    let (lowest, highest) = ((min.log10() - 1e-9).ceil() as i32, (max.log10() + 1e-9).floor() as i32);
    let decades = highest - lowest + 1;
    let every = (decades / most_labels as i32).max(1);
    // ROOT leaves an axis that crosses no power of ten without any label; that one gets more here.
    let more_labels = style.more_log_labels && decades <= 4 || decades == 0;
    let mut ticks = Ticks::default();
    for power in lowest - 1..=highest {
        let labelled = (power - lowest + 2) % every == 0 || power == highest;
        for digit in 1..if decades > 2 * most_labels as i32 { 2 } else { 10 } {
            let value = f64::from(digit) * 10f64.powi(power);
            if !inside(value) {
                continue;
            }
            ticks.marks.push((value, u8::from(digit > 1)));
            if digit == 1 && labelled || more_labels && (decades <= 1 || [2, 3, 5].contains(&digit)) {
                let text = match (digit, power) {
                    _ if style.no_exponent || (0..=1).contains(&power) => general(value, 9),
                    (1, _) => format!("10^{{{power}}}"),
                    _ => format!("{digit}×10^{{{power}}}"),
                };
                ticks.labels.push((value, typeset(&text)));
            }
        }
    }
    ticks
}
