//! Ticks and labels for an axis of seconds. Times are shown in UTC, so that a link looks the same everywhere.

use std::fmt::Write;

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime};
use rootscope_model::{AxisStyle, Divisions};

use super::ticks::{self, Ticks};
use crate::Scale;
use crate::number::general;

const HOUR: f64 = 3600.0;
const DAY: f64 = 24.0 * HOUR;
const MONTH: f64 = 30.436_85 * DAY;
const YEAR: f64 = 12.0 * MONTH;

/// For each unit, the numbers of it that make a round step.
const STEPS: [(f64, &[f64]); 4] = [
    (60.0, &[1.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0]),
    (HOUR, &[1.0, 2.0, 3.0, 6.0, 12.0]),
    (DAY, &[1.0, 7.0, 14.0]),
    (MONTH, &[1.0, 2.0, 3.0, 6.0, 12.0]),
];

/// The formats for axes whose divisions are at least so long.
const FORMATS: [(f64, &str); 6] = [
    (6.0 * YEAR, "%m/%y"),
    (MONTH / 2.0, "%d/%m/%y"),
    (DAY / 2.0, "%d/%m"),
    (HOUR / 2.0, "%d-%Hh"),
    (30.0, "%Hh%M"),
    (0.5, "%Mm%S"),
];

fn date(seconds: f64) -> Option<NaiveDateTime> {
    Some(DateTime::from_timestamp((seconds + 1e-4).floor() as i64, 0)?.naive_utc())
}

/// A format may end with `%F` and the time that 0 stands for, with a fraction of a second after an `s`.
fn split(format: &str) -> (&str, Option<f64>) {
    let Some((format, start)) = format.split_once("%F") else { return (format, None) };
    let parsed = NaiveDateTime::parse_and_remainder(start.trim(), "%Y-%m-%d %H:%M:%S").ok();
    let fraction =
        |rest: &str| rest.strip_prefix('s')?.split(' ').next()?.parse::<f64>().ok().filter(|part| part.abs() < 1.0);
    (format, parsed.map(|(start, rest)| start.and_utc().timestamp() as f64 + fraction(rest).unwrap_or(0.0)))
}

fn round_step(wanted: f64) -> f64 {
    let plain = |unit: f64| unit * Divisions::within(0.0, 2.0 * wanted / unit, 2).step;
    let mut steps = STEPS.iter().flat_map(|(unit, counts)| counts.iter().map(move |count| unit * count));
    if wanted < 60.0 {
        plain(1.0)
    } else {
        steps.find(|&step| step >= wanted * (1.0 - 1e-9)).unwrap_or_else(|| plain(YEAR))
    }
}

pub(super) fn ticks(scale: &Scale, style: &AxisStyle, format: &str, usual_offset: f64) -> Ticks {
    let (format, offset) = split(format);
    let (offset, span) = (offset.unwrap_or(usual_offset), scale.max - scale.min);
    let [primary, secondary, _] = ticks::counts(style);
    if primary == 0 || date(offset + scale.min).and(date(offset + scale.max)).is_none() {
        return ticks::choose(scale, style, false);
    }
    let exact = style.divisions < 0;
    let step = if exact { span / primary as f64 } else { round_step(span / primary.max(2) as f64) };
    let parts = match secondary {
        ..2 => 1,
        _ if exact => secondary,
        _ => (step / round_step(step / secondary as f64)).round().max(1.0) as usize,
    };
    // Steps of months start on the first of a month; shorter ones are counted from a round time before the offset.
    let months = (step / MONTH).round() as i32 * i32::from(!exact && step >= MONTH);
    let base = [(DAY, 20.0 * DAY), (HOUR, 20.0 * HOUR), (60.0, 1200.0), (0.0, 60.0)]
        .into_iter()
        .find(|&(least, _)| span > least);
    let origin = if exact { scale.min } else { -offset.rem_euclid(base.map_or(60.0, |(_, base)| base)) };
    let position = |index: i64| -> Option<f64> {
        if months == 0 {
            return Some(origin + (((scale.min - origin) / step).floor() + index as f64) * step);
        }
        let first = date(offset + scale.min)?;
        let month =
            ((first.year() * 12 + first.month0() as i32).div_euclid(months) + index as i32).checked_mul(months)?;
        let day = NaiveDate::from_ymd_opt(month.div_euclid(12), month.rem_euclid(12) as u32 + 1, 1)?;
        Some(day.and_hms_opt(0, 0, 0)?.and_utc().timestamp() as f64 - offset)
    };

    let chosen =
        FORMATS.into_iter().find(|&(least, _)| span / primary as f64 >= least).map_or("%Ss", |(_, format)| format);
    let format = if format.is_empty() { chosen.into() } else { format.replace('\\', "") };
    let inside = |value: f64| (scale.min - 1e-6 * step..=scale.max + 1e-6 * step).contains(&value);
    let mut ticks = Ticks { step, ..Ticks::default() };
    for (start, end) in (0..primary as i64 + 3).filter_map(|index| position(index).zip(position(index + 1))) {
        let marks = (0..parts).map(|part| (start + (end - start) * part as f64 / parts as f64, u8::from(part > 0)));
        ticks.marks.extend(marks.filter(|&(value, _)| inside(value)));
        if let Some(time) = date(offset + start).filter(|_| inside(start)) {
            let mut label = String::new();
            if write!(label, "{}", time.and_utc().format(&format)).is_err() {
                label = time.to_string();
            }
            let fraction = (offset + start + 1e-4).rem_euclid(1.0) - 1e-4;
            if step < 1.0 && fraction > 1e-3 * step {
                label += general((fraction / step * 100.0).round() * step / 100.0, 6).trim_start_matches('0');
            }
            ticks.labels.push((start, label));
        }
    }
    ticks
}
