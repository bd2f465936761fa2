//! What the text of a cell stands for.

/// Spellings of a value that is not known, in lower case.
const MISSING: [&str; 16] =
    ["", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "null", "none", "#n/a", "#div/0!", "#num!", "#value!", "#ref!"];
/// What sets thousands apart, besides the mark that is not the decimal one.
const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Cell {
    Missing,
    Whole(i128),
    Real(f64),
    Truth(bool),
    Text,
}

impl Cell {
    /// `decimal` is a point or a comma.
    pub fn of(text: &str, decimal: char) -> Self {
        if let Some(number) = number(text, decimal) {
            return number;
        }
        match &*text.chars().take(9).collect::<String>().to_ascii_lowercase() {
            word if MISSING.contains(&word) => Self::Missing,
            word @ ("true" | "false") => Self::Truth(word == "true"),
            _ => Self::Text,
        }
    }

    /// With whichever decimal mark suits it.
    pub fn of_any(text: &str) -> Self {
        Some(Self::of(text, '.')).filter(|cell| *cell != Self::Text).unwrap_or_else(|| Self::of(text, ','))
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Whole(_) | Self::Real(_))
    }
}

fn plain(text: &str) -> Option<Cell> {
    text.parse().map(Cell::Whole).ok().or_else(|| text.parse().map(Cell::Real).ok())
}

fn number(text: &str, decimal: char) -> Option<Cell> {
    if let Some(number) = plain(text).filter(|_| decimal == '.' || !text.contains('.')) {
        return Some(number);
    } else if text.len() > 400 || text.ends_with(',') || !text.contains(|own: char| own.is_ascii_digit()) {
        return None;
    }
    // Fortran has D for the exponent of a double.
    let text = text.replace('−', "-").replace(['D', 'd'], "e");
    let (sign, digits) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let (whole, fraction) =
        digits.split_once(decimal).map_or((digits, None), |(whole, fraction)| (whole, Some(fraction)));
    let groups: Vec<_> = whole.split(|own| GROUPING.contains(&own) || matches!(own, '.' | ',')).collect();
    let are_thousands = |groups: &[&str]| {
        let starts_well = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
        starts_well
            && groups[1..].iter().all(|group| group.len() == 3)
            && groups.concat().bytes().all(|byte| byte.is_ascii_digit())
    };
    (groups.len() == 1 || are_thousands(&groups)).then_some(())?;
    plain(&format!("{sign}{}{}", groups.concat(), fraction.map(|digits| format!(".{digits}")).unwrap_or_default()))
}
