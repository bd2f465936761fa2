//! The box with a histogram's statistics and the results of its fit.

use rootscope_model::{Bins, Content, Drawable, Function, Histogram, Layer, Pave, StatisticsChoice, Text, TextStyle};
use rootscope_scene::{Point, Rect};

use super::text::{as_high_as, inherited};
use crate::Piece;
use crate::number::{error_like, printf, typeset};
use crate::pad::Pad;

/// Whether a box follows its object. An author who renames it keeps the lines as they are.
pub(crate) fn is_live(pave: &Pave) -> bool {
    pave.name == "stats" && matches!(pave.content, Content::Statistics(..))
}

/// The box that is stored with an object, or else the style's, with the user's choice of lines.
fn choose(pad: &Pad, attached: &[Layer]) -> Option<(Pave, StatisticsChoice, bool)> {
    let stored = attached.iter().find_map(|layer| match &layer.object {
        Drawable::Pave(pave) if is_live(pave) => Some(&**pave),
        _ => None,
    });
    let pave = stored.unwrap_or(&pad.theme.statistics);
    let Content::Statistics(choice, _) = &pave.content else { return None };
    let (statistics, fit) = (pad.overall.statistics, pad.overall.fit_statistics);
    // A box of no size hangs from its corner, as large as its lines need.
    let keeps_size = stored.is_some_and(|own| own.corners[0] != own.corners[1]) && statistics.or(fit).is_none();
    let choice = StatisticsChoice {
        statistics: statistics.unwrap_or(choice.statistics),
        fit: fit.unwrap_or(choice.fit),
        ..choice.clone()
    };
    (!pad.overall.no_statistics).then(|| (pave.clone(), choice, keeps_size))
}

/// The digits of an option from the last, where 1 alone stands for the usual ones.
fn digits<const N: usize>(option: i32, usual: i32) -> [i32; N] {
    std::array::from_fn(|place| (if option == 1 { usual } else { option }) / 10i32.pow(place as u32) % 10)
}

/// `total` stands in for the sum of the bins of a histogram that keeps them elsewhere.
pub(crate) fn of_histogram(pad: &mut Pad, histogram: &Histogram, ranges: &[Option<Bins>; 3], total: Option<f64>) {
    let Some((pave, choice, keeps_size)) = choose(pad, &histogram.attached) else { return };
    let mut lines = statistics_lines(histogram, ranges, total, &choice);
    let fit = fit_lines(&histogram.attached, &choice, error_like);
    let has_fit = !fit.is_empty();
    lines.extend(fit);
    show(pad, pave, lines, keeps_size, has_fit);
}

/// The box of a graph, which has only the results of a fit.
pub(crate) fn of_fit(pad: &mut Pad, attached: &[Layer]) {
    if let Some((pave, choice, keeps_size)) = choose(pad, attached) {
        show(pad, pave, fit_lines(attached, &choice, |format, _, error| printf(format, error)), keeps_size, true);
    }
}

fn show(pad: &mut Pad, mut pave: Pave, lines: Vec<String>, keeps_size: bool, has_fit: bool) {
    if lines.is_empty() {
        return;
    }
    if !keeps_size {
        let ([low, high], [right, top]) = (pad.theme.statistics.corners, pave.corners[1]);
        let fixed = Some(pave.text.size).filter(|&size| size > 0.0 && pave.text.font % 10 != 3);
        let height = lines.len() as f64 * fixed.unwrap_or((high[1] - low[1]) / 4.0);
        pave.corners[0] = [right - (high[0] - low[0]) * if has_fit { 1.8 } else { 1.0 }, top - height];
    }
    if let Content::Statistics(_, shown) = &mut pave.content {
        *shown = super::lines_of(lines);
    }
    let first = pad.next_item();
    super::paint(pad, &pave);
    pad.mark(first, Piece::Statistics);
    pad.keep_box(pave);
}

/// The spaces are those that ROOT pads its columns with, and counts when it fits the text.
fn statistics_lines(
    histogram: &Histogram,
    ranges: &[Option<Bins>; 3],
    total: Option<f64>,
    choice: &StatisticsChoice,
) -> Vec<String> {
    let [name, entries, mean, std_dev, under, over, integral, skewness, kurtosis] = digits(choice.statistics, 1111);
    let number = |value| printf(&choice.statistics_format, value);
    let moments = histogram.statistics_within(ranges);
    let count = moments.effective_entries();
    let mut lines = Vec::from_iter((name > 0).then(|| histogram.name.clone()));
    if entries > 0 {
        let whole = histogram.entries < 1e7;
        lines.push(format!(
            "Entries = {}",
            if whole { format!("{:<7.0}", histogram.entries.round()) } else { printf("14.7g", histogram.entries) }
        ));
    }
    let suffixes: &[&str] = match (histogram.dimensions, &histogram.profile) {
        (1, None) => &[" "],
        (1, Some(_)) => &[" ", " y"],
        (2, _) => &[" x", " y"],
        _ => &[" x", " y", " z"],
    };
    let mut add = |digit: i32, name: &str, axes: usize, estimate: &dyn Fn(usize) -> [f64; 2]| {
        for (axis, suffix) in suffixes.iter().enumerate().take(if digit > 0 { axes } else { 0 }) {
            let [value, error] = estimate(axis).map(number);
            let gap = if name == "Std Dev" && *suffix == " " { " " } else { "" };
            lines.push(format!(
                "{name}{suffix}{gap} = {value}{}",
                if digit > 1 { format!(" #pm {error}") } else { String::new() }
            ));
        }
    };
    let spread = |axis, rows: f64| if rows > 0.0 { moments.std_dev(axis) / rows.sqrt() } else { 0.0 };
    add(mean, "Mean", 3, &|axis| [moments.mean(axis), spread(axis, count)]);
    add(std_dev, "Std Dev", 3, &|axis| [moments.std_dev(axis), spread(axis, 2.0 * count)]);
    let has_cells = total.is_none();
    let shown = |axis: usize| {
        if axis < histogram.dimensions { ranges[axis].clone().unwrap_or(histogram.axes[axis].inner()) } else { 0..=0 }
    };
    let sum = |x: Bins, y: Bins, by_width: bool| -> f64 {
        let width = |bin| if by_width { histogram.axes[0].width(bin) } else { 1.0 };
        let rows = shown(2).flat_map(|z| y.clone().map(move |y| histogram.cell([0, y, z])));
        rows.flat_map(|start| x.clone().map(move |x| histogram.value(start + x) * width(x))).sum()
    };
    if histogram.dimensions == 1 {
        lines.extend((under > 0).then(|| format!("Underflow = {}", number(histogram.value(0)))));
        lines.extend(
            (over > 0).then(|| format!("Overflow  = {}", number(histogram.value(histogram.axes[0].bins() + 1)))),
        );
    }
    if integral > 0 {
        let by_width = integral > 1 && histogram.dimensions == 1;
        let name = if by_width { "Integral(w)" } else { "Integral" };
        lines.push(format!("{name} = {}", number(total.unwrap_or_else(|| sum(shown(0), shown(1), by_width)))));
    }
    for (digit, name, power, variance) in [(skewness, "Skewness", 3, 6.0), (kurtosis, "Kurtosis", 4, 24.0)] {
        for (axis, suffix) in
            suffixes.iter().enumerate().take(if digit > 0 && has_cells { histogram.dimensions } else { 0 })
        {
            let error = if digit > 1 { format!(" #pm {}", number((variance / count).sqrt())) } else { String::new() };
            lines.push(format!(
                "{name}{} = {}{error}",
                suffix.trim_end(),
                number(histogram.shape(axis, power, ranges))
            ));
        }
    }
    if histogram.dimensions == 2 && under + over > 0 && has_cells {
        let thirds = |axis: usize| {
            let (first, last, end) = (*shown(axis).start(), *shown(axis).end(), histogram.axes[axis].bins() + 1);
            [0..=first.max(1) - 1, first..=last, (last + 1).min(end)..=end]
        };
        lines
            .extend(thirds(1).into_iter().rev().map(|y| thirds(0).map(|x| number(sum(x, y.clone(), false))).join("|")));
    }
    lines
}

/// `error_text` takes the format, a value and its error.
fn fit_lines(attached: &[Layer], choice: &StatisticsChoice, error_text: fn(&str, f64, f64) -> String) -> Vec<String> {
    let function = attached
        .iter()
        .find_map(|layer| if let Drawable::Function(function) = &layer.object { Some(function) } else { None });
    let Some(Function { fit, parameters, .. }) = function.map(|function| &**function) else { return Vec::new() };
    let [values, errors, chi2, probability] = digits(choice.fit, 111);
    let number = |value| printf(&choice.fit_format, value);
    let mut lines =
        Vec::from_iter((chi2 > 0).then(|| format!("#chi^{{2}} / ndf = {} / {}", number(fit.chi2), fit.freedom)));
    lines.extend((probability > 0).then(|| format!("Prob  = {}", number(fit.probability()))));
    for parameter in parameters.iter().filter(|parameter| values + errors > 0 && (values > 1 || !parameter.fixed)) {
        let error = error_text(&choice.fit_format, parameter.value, parameter.error);
        let error = if errors > 0 { format!("#pm {error} ") } else { String::new() };
        lines.push(format!("{:<8} = {} {error}", parameter.name, number(parameter.value)));
    }
    lines
}

/// A line is a name and a value with `=` between them, a row of a table parted by `|`, or a heading.
pub(super) fn write(pad: &mut Pad, pave: &Pave, lines: &[Text], rect: Rect) {
    let (spacing, margin) = (rect.height() / lines.len().max(1) as f64, 0.05 * rect.width());
    let natural = if pave.text.size == 0.0 { as_high_as(pad, pave.text, 0.92 * spacing) } else { pave.text };
    let fitted = |width: f64, room: f64| match pave.text.size {
        0.0 => TextStyle { size: natural.size * (0.98 * room / width).min(1.0), ..natural },
        _ => natural,
    };
    let pairs = || lines.iter().filter_map(|line| line.text.split_once('='));
    let names = pairs().map(|(name, _)| pad.text_width(name, natural)).fold(0.0, f64::max);
    let values = pairs().map(|(_, value)| pad.text_width(value, natural)).fold(0.0, f64::max);
    let usual = fitted(names + values + 2.0 * margin, rect.width());
    for (index, line) in lines.iter().enumerate() {
        let row =
            Rect { top: rect.top + index as f64 * spacing, bottom: rect.top + (index + 1) as f64 * spacing, ..rect };
        let style = |base: TextStyle, align| TextStyle { align, size: base.size, ..inherited(line.style, base) };
        let mut rules = Vec::new();
        if let Some((name, value)) = line.text.split_once('=') {
            pad.write(name.trim_end(), row.at(0.05, 0.5), style(usual, 12));
            pad.write(&signed(value), row.at(0.95, 0.5), style(usual, 32));
        } else if line.text.matches('|').count() == 2 && !line.text.contains('#') {
            for (cell, across) in line.text.split('|').zip([1.0, 3.0, 5.0]) {
                let base =
                    fitted(pad.text_width(cell, natural).max(pad.text_width("000000", natural)), rect.width() / 3.0);
                pad.write(&signed(cell.trim()), row.at(across / 6.0, 0.5), style(base, 22));
            }
            rules.extend([
                [(0.0, 1.0), (1.0, 1.0)],
                [(1.0 / 3.0, 0.0), (1.0 / 3.0, 1.0)],
                [(2.0 / 3.0, 0.0), (2.0 / 3.0, 1.0)],
            ]);
        } else {
            let base = fitted(pad.text_width(&line.text, natural), rect.width());
            pad.write(&line.text, row.center(), style(base, 22));
            rules.extend((index == 0 && pave.border > 0).then_some([(0.0, 0.0), (1.0, 0.0)]));
        }
        for rule in rules {
            pad.line(rule.map(|(x, y)| -> Point { row.at(x, y) }), pave.style.line, pad.here.rect);
        }
    }
}

/// With true minus signs, except in exponents.
fn signed(value: &str) -> String {
    typeset(value).replace("e−", "e-")
}
