//! Takes `y:x>>h(40,0,4,40,0,4)` apart into its expressions and the histogram that they fill.

use rootscope_model::Binning;

use crate::Error;
use crate::plot::check_binnings;

pub(crate) const MOST_PARALLEL: usize = 30;

#[derive(Default)]
pub(crate) struct Command<'a> {
    /// The text before `>>`.
    pub title: &'a str,
    /// In the order in which they are written.
    pub expressions: Vec<&'a str>,
    pub name: Option<&'a str>,
    /// Bins, low and high for each axis, as far as they are given.
    pub numbers: Vec<Option<f64>>,
}

/// The expressions of a command, in the order in which they are written, and its `>>` with all after it.
pub fn axes_of(text: &str) -> (Vec<&str>, &str) {
    // `>>` is also a shift. It names the histogram when it is the last one, outside brackets, before a name.
    let arrow = outside_brackets(text).filter(|&at| text[at..].starts_with(">>")).last();
    let is_shift =
        |at: usize| text[at + 2..].trim_start().starts_with(|first: char| first.is_ascii_digit() || first == '(');
    let (title, target) = text.split_at(arrow.filter(|&at| !is_shift(at)).unwrap_or(text.len()));

    // A colon divides if it belongs to neither a `::` nor a `?`.
    let (mut expressions, mut start, mut open_choices) = (Vec::new(), 0, 0);
    for at in outside_brackets(title) {
        match title.as_bytes()[at] {
            b'?' => open_choices += 1,
            b':' if title[at..].starts_with("::") || title[..at].ends_with(':') => {}
            b':' if open_choices > 0 => open_choices -= 1,
            b':' => {
                expressions.push(title[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
    }
    expressions.push(title[start..].trim());
    (expressions, target)
}

impl<'a> Command<'a> {
    pub fn parse(text: &'a str, is_parallel: bool) -> Result<Self, Error> {
        let (expressions, target) = axes_of(text);
        let title = text[..text.len() - target.len()].trim();
        if expressions.len() > if is_parallel { MOST_PARALLEL } else { 4 } {
            let cause =
                format!("A query can have at most four expressions, or {MOST_PARALLEL} with the option \"para\"");
            return Err(Error::Refused(cause));
        }
        let Some(described) = target.strip_prefix(">>").map(str::trim) else {
            return Ok(Self { title, expressions, ..Self::default() });
        };
        if title.is_empty() {
            return Err(Error::Refused(
                "There is nothing before the >>. For a list of entries, use the tree's select".into(),
            ));
        }
        let refusal = || {
            let cause = "This does not describe a histogram. Write >>name(bins, low, high), as in >>h(50,0,200)";
            Error::from(rootscope_formula::Error::new(text, cause.into(), text.len() - target.len()..text.len()))
        };
        let (name, arguments) = match described.split_once('(') {
            Some((name, rest)) => (name.trim(), rest.strip_suffix(')').ok_or_else(refusal)?),
            None => (described, ""),
        };
        let name = name.strip_prefix('+').unwrap_or(name).trim();
        let number = |argument: &str| match argument.trim() {
            "" => Ok(None),
            digits => constant(digits).filter(|value| value.is_finite()).map(Some).ok_or_else(refusal),
        };
        let numbers = arguments.split(',').map(number).collect::<Result<Vec<_>, _>>()?;
        let has_no_bins = numbers.iter().step_by(3).flatten().any(|&bins| bins < 1.0);
        if name.is_empty()
            || name.contains(|character: char| "<>=&|*:?)".contains(character))
            || numbers.len() > 3 * expressions.len()
            || has_no_bins
        {
            return Err(refusal());
        }
        Ok(Self { title, expressions, name: Some(name), numbers })
    }

    /// An empty range asks for an automatic one.
    pub fn binnings(&self, axes: usize, default_bins: usize) -> Result<Vec<Binning>, Error> {
        let binning = |axis: usize| {
            let [bins, min, max] = [0, 1, 2].map(|at| self.numbers.get(3 * axis + at).copied().flatten());
            Binning {
                bins: bins.map_or(default_bins, |bins| bins as usize),
                min: min.unwrap_or(0.0),
                max: max.unwrap_or(0.0),
            }
        };
        let binnings: Vec<_> = (0..axes).map(binning).collect();
        check_binnings(&binnings).map(|()| binnings)
    }
}

/// A number, which may be written as a sum such as `-pi/2`.
fn constant(text: &str) -> Option<f64> {
    let compiled =
        rootscope_formula::Expression::compile(text, rootscope_formula::Dialect::Tree, &mut |_| Err(String::new()));
    Some(compiled.ok()?.into_program().values(1, &mut |_, _| {})[0])
}

/// The offsets of the characters that no bracket and no string encloses.
pub(super) fn outside_brackets(text: &str) -> impl Iterator<Item = usize> {
    let (mut depth, mut quote, mut escaped) = (0u32, None, false);
    text.char_indices().filter_map(move |(at, character)| {
        let is_outside = depth == 0 && quote.is_none();
        match (quote, character) {
            (Some(_), _) if std::mem::take(&mut escaped) => {}
            (Some(_), '\\') => escaped = true,
            (Some(open), _) => quote = (character != open).then_some(open),
            (None, '"' | '\'') => quote = Some(character),
            (None, '(' | '[') => depth += 1,
            (None, ')' | ']') => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_outside.then_some(at)
    })
}
