//! Takes `y:x>>h(40,0,4,40,0,4)` apart into its expressions and the histogram that they fill.

use rootscope_model::Binning;

use crate::Error;

/// Cells that a query's histogram may have, flow bins included.
const MAX_CELLS: usize = 1 << 24;

pub(crate) struct Command<'a> {
    /// The text before `>>`.
    pub title: &'a str,
    /// One per axis, x first, which is the reverse of how they are written.
    pub expressions: Vec<&'a str>,
    pub name: &'a str,
    /// An empty range asks for an automatic one.
    pub binnings: Vec<Binning>,
}

impl<'a> Command<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        // `>>` is also a shift. It names the histogram when it is the last one, outside brackets, before a name.
        let arrow = outside_brackets(text).filter(|&at| text[at..].starts_with(">>")).last();
        let target = arrow.map(|at| (&text[..at], text[at + 2..].trim()));
        let target =
            target.filter(|(_, target)| !target.starts_with(|first: char| first.is_ascii_digit() || first == '('));
        let (title, target) = target.unwrap_or((text, "htemp"));
        let expressions = split_axes(title);
        let default_bins = match expressions.len() {
            1 => 100,
            2 => 40,
            3 => 20,
            _ => return Err(Error::Refused("A query can have at most three expressions, one for each axis".into())),
        };

        let (name, arguments) = match target.split_once('(') {
            Some((name, rest)) => (name.trim(), rest.strip_suffix(')').ok_or_else(|| bad_binning(target))?),
            None => (target, ""),
        };
        if name.starts_with('+') {
            return Err(Error::Refused("Adding to an existing histogram with >>+ is not supported yet".into()));
        }
        if name.is_empty() || name.contains(|character: char| "<>=&|*:?)".contains(character)) {
            return Err(bad_binning(target));
        }
        let number = |argument: &str| match argument.trim() {
            "" => Ok(None),
            digits => {
                digits.parse().ok().filter(|value: &f64| value.is_finite()).map(Some).ok_or_else(|| bad_binning(target))
            }
        };
        let mut numbers = arguments.split(',').map(number).collect::<Result<Vec<_>, _>>()?;
        if numbers.len() > 3 * expressions.len() {
            return Err(bad_binning(target));
        }
        numbers.resize(3 * expressions.len(), None);
        let binning = |three: &[Option<f64>]| {
            let (min, max) = (three[1].unwrap_or(0.0), three[2].unwrap_or(0.0));
            Binning { bins: three[0].map_or(default_bins, |bins| bins as usize), min, max }
        };
        let binnings: Vec<_> = numbers.chunks(3).map(binning).collect();
        if binnings.iter().any(|binning| binning.bins == 0 || !(binning.max - binning.min).is_finite()) {
            return Err(bad_binning(target));
        }
        if binnings.iter().map(|binning| binning.bins as f64 + 2.0).product::<f64>() > MAX_CELLS as f64 {
            return Err(Error::Refused(format!(
                "A query's histogram can have at most {MAX_CELLS} bins; ask for fewer"
            )));
        }
        Ok(Self { title: title.trim(), expressions, name, binnings })
    }
}

fn bad_binning(target: &str) -> Error {
    Error::Refused(format!(
        "\">>{target}\" does not describe a histogram. Write >>name(bins, low, high), as in >>h(50,0,200)"
    ))
}

/// The offsets of the characters that no bracket encloses.
fn outside_brackets(text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    text.char_indices().filter_map(move |(at, character)| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        (depth == 0).then_some(at)
    })
}

/// Splits at each colon that belongs to neither a `::` nor a `?`.
fn split_axes(text: &str) -> Vec<&str> {
    let (mut expressions, mut start, mut open_choices) = (Vec::new(), 0, 0);
    for at in outside_brackets(text) {
        match text.as_bytes()[at] {
            b'?' => open_choices += 1,
            b':' if text[at..].starts_with("::") || text[..at].ends_with(':') => {}
            b':' if open_choices > 0 => open_choices -= 1,
            b':' => {
                expressions.push(text[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
    }
    expressions.push(text[start..].trim());
    expressions.reverse();
    expressions
}
