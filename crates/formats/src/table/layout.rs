//! Judges from the start of a table what parts its cells, which row names its columns, and where its data begins.

use std::collections::BTreeMap;

use rootscope_io::Result;

use super::cells::Cell;
use super::choice;
use super::names::{Heading, of_cells, of_descriptor};
use super::rows::{Row, Rows, SPACES};
use crate::{Choice, Chosen, fault};

/// Each with its name, its label, and how much its mere presence speaks for it.
const SEPARATORS: [(u8, &str, &str, f64); 5] = [
    (b'\t', "tab", "Tabs", 0.3),
    (b';', "semicolon", "Semicolons", 0.3),
    (b'|', "bar", "Vertical bars", 0.3),
    (b',', "comma", "Commas", 0.05),
    (SPACES, "space", "Spaces", 0.0),
];
const MOST_SAMPLED_ROWS: usize = 2000;
/// How many lines are offered as the header.
const MOST_OFFERED: usize = 20;

#[derive(Debug, Clone)]
pub(super) struct Layout {
    pub separator: u8,
    pub headings: Vec<Heading>,
    /// The line in which the data starts.
    pub first_line: u64,
    pub title: String,
    /// The header, which may come again where files were joined.
    pub header: Vec<String>,
    /// If the user has chosen it.
    pub decimal: Option<char>,
    pub notices: Vec<String>,
    pub choices: Vec<Choice>,
}

/// The rows as one separator cuts them.
struct Trial {
    separator: usize,
    rows: Vec<Row>,
    width: usize,
    /// The columns that mostly have numbers.
    numeric: Vec<usize>,
    /// Places in `rows`.
    header: Option<usize>,
    data: usize,
    score: f64,
}

fn filled(row: &Row) -> usize {
    row.cells.iter().filter(|cell| !cell.is_empty()).count()
}

fn is_lone_header(text: &str) -> bool {
    let line = text.trim();
    let is_name = |cell: &str| cell.starts_with(|own: char| own.is_alphabetic() || own == '"');
    line.contains([',', ';', '\t']) && !line.contains(['\n', '\r']) && line.split([',', ';', '\t']).all(is_name)
}

impl Trial {
    fn new(text: &str, is_whole: bool, separator: usize) -> Result<Option<Self>> {
        let (mut rows, mut widths) = (Vec::new(), BTreeMap::<usize, usize>::new());
        Rows::new(SEPARATORS[separator].0)
            .feed(text, is_whole, &mut |row| rows.extend((rows.len() < MOST_SAMPLED_ROWS).then(|| row.clone())))?;
        rows.retain(|row| !row.cells[0].starts_with("sep="));
        let plain = || rows.iter().filter(|row| !row.is_comment);
        // Rows with numbers count for more, since the title of a short table may have as many lines.
        let has_number = |row: &Row| row.cells.iter().any(|cell| Cell::of_any(cell).is_number());
        plain().for_each(|row| *widths.entry(row.cells.len()).or_default() += if has_number(row) { 3 } else { 1 });
        let Some((&width, _)) = widths.iter().max_by_key(|(_, count)| **count) else { return Ok(None) };
        let fits = |row: &&Row| !row.is_comment && row.cells.len() == width;
        let is_numeric = |column: &usize| {
            let cells = rows.iter().filter(fits).rev().take(200).map(|row| Cell::of_any(&row.cells[*column]));
            let (numbers, texts) = cells.fold((0, 0), |(numbers, texts), cell| {
                (numbers + usize::from(cell.is_number()), texts + usize::from(cell == Cell::Text))
            });
            numbers > 0 && numbers + 1 >= texts
        };
        let numeric: Vec<_> = (0..width).filter(is_numeric).collect();
        let count = |row: &Row, test: fn(Cell) -> bool| {
            numeric.iter().filter(|&&at| row.cells.get(at).is_some_and(|cell| test(Cell::of_any(cell)))).count()
        };
        let is_data = |row: &Row| fits(&row) && 2 * count(row, Cell::is_number) > numeric.len();
        let sure = rows
            .iter()
            .position(is_data)
            .or_else(|| rows.iter().position(|row| fits(&row) && count(row, Cell::is_number) > 0));

        // A header may lack the name of a first column that names the rows, or end in a separator.
        let could_head = |row: &Row| {
            let is_wide_enough = row.cells.len() == width
                || !row.is_comment && (filled(row) == width || filled(row) + 1 == width && width > 2);
            is_wide_enough
                && (numeric.is_empty() || count(row, |cell| cell == Cell::Text) > count(row, Cell::is_number))
        };
        let before = &rows[..sure.unwrap_or(rows.len().min(MOST_OFFERED))];
        // Units come below their names, and a comment with names below other comments.
        let rank = |(at, row): &(usize, &Row)| {
            (!row.is_comment, filled(row), if row.is_comment { *at as i64 } else { -(*at as i64) })
        };
        let header = before.iter().enumerate().filter(|(_, row)| could_head(row)).max_by_key(rank).map(|(at, _)| at);
        let is_plain = |row: &Row| {
            // A row of units has dashes for the columns that have none.
            let says_something = row.cells.iter().any(|cell| Cell::of_any(cell) != Cell::Missing) || width == 1;
            let is_in_place = if header.is_some() { says_something } else { fits(&row) && filled(row) > 1 };
            row.is_comment || count(row, |cell| cell == Cell::Text) == 0 && is_in_place
        };
        let data = match sure {
            Some(sure) => {
                sure - rows[header.map_or(0, |at| at + 1)..sure].iter().rev().take_while(|row| is_plain(row)).count()
            }
            None => header.map_or(0, |at| at + 1),
        };

        let rest = || rows[data..].iter().filter(|row| !row.is_comment);
        let evenness = rest().filter(fits).count() as f64 / rest().count().max(1) as f64;
        let presence = if width > 1 { SEPARATORS[separator].3 } else { 0.0 };
        let naming = header
            .map_or(0.0, |at| if rows[at].cells.len() == width && (width > 1 || at + 1 == data) { 0.5 } else { 0.1 });
        let is_table = !numeric.is_empty()
            || width > 1 && SEPARATORS[separator].0 != SPACES && evenness == 1.0 && rest().count() > 1;
        let score = evenness * (numeric.len() as f64 / width as f64 + presence + naming);
        Ok((is_table && evenness > 0.5).then_some(Self { separator, rows, width, numeric, header, data, score }))
    }
}

impl Layout {
    /// Gives nothing for a text that is no table. If the text is not `is_whole`, its last line is passed over.
    pub fn of(text: &str, is_whole: bool, chosen: &Chosen) -> Result<Option<Self>> {
        let named =
            |name: &str| SEPARATORS.iter().position(|(byte, own, ..)| *own == name || name.as_bytes() == [*byte]);
        let stated = text.strip_prefix("sep=").and_then(|rest| named(rest.get(..1)?));
        let given = match chosen.get("separator") {
            Some(name) if named(name).is_none() => {
                return fault(format!("There is no separator \"{name}\". Choose comma, semicolon, tab, bar or space"));
            }
            name => name.and_then(|name| named(name)).or(stated),
        };
        let decimal = match chosen.get("decimal").map(|name| &**name) {
            None => None,
            Some("point" | ".") => Some('.'),
            Some("comma" | ",") => Some(','),
            Some(name) => return fault(format!("There is no decimal mark \"{name}\". Choose point or comma")),
        };
        let is_open = |at: &usize| {
            given.map_or(decimal != Some(',') || SEPARATORS[*at].0 != b',' || text.contains('"'), |own| own == *at)
        };
        let (mut trials, mut failure) = (Vec::new(), None);
        for separator in (0..SEPARATORS.len()).filter(is_open) {
            match Trial::new(text, is_whole, separator) {
                Ok(trial) => trials.extend(trial),
                Err(error) => failure = Some(error),
            }
        }
        trials.sort_by(|a, b| b.score.total_cmp(&a.score));
        let best = match (trials.first(), failure) {
            (Some(best), Some(error)) if best.width == 1 || best.numeric.is_empty() => return Err(error),
            (Some(best), _) => best,
            (None, Some(error)) => return Err(error),
            (None, _) if given.is_some() => return fault("With that separator, the text is no table"),
            (None, _) if is_whole && is_lone_header(text) => {
                return fault("The table has the names of its columns, but no rows");
            }
            (None, _) => return Ok(None),
        };
        let rival = trials[1..].iter().find(|other| other.width != best.width && other.score > best.score - 0.06);
        let (_, name, label, _) = SEPARATORS[best.separator];
        let mut layout = Self {
            separator: SEPARATORS[best.separator].0,
            headings: Vec::new(),
            first_line: best.rows.get(best.data).map_or(u64::MAX, |row| row.line),
            title: String::new(),
            header: Vec::new(),
            decimal,
            notices: Vec::from_iter(rival.map(|other| {
                format!(
                    "{label} were taken to part the cells, which gives {} columns. It could also have {}.",
                    best.width, other.width
                )
            })),
            choices: vec![choice(
                "separator",
                "Cells are parted by",
                name,
                &SEPARATORS.map(|(_, name, label, _)| (name, label)),
                rival.is_some(),
            )],
        };
        layout.name_columns(best, chosen.get("header"))?;
        Ok(Some(layout))
    }

    fn name_columns(&mut self, trial: &Trial, wanted: Option<&String>) -> Result<()> {
        let Trial { rows, width, .. } = trial;
        let (data, descriptor) = (trial.data.min(rows.len()), |row: &Row| {
            let line = row.cells[..row.cells.iter().rposition(|cell| !cell.is_empty())? + 1].join(":");
            of_descriptor(&line).filter(|all| {
                all.iter().map(Heading::cells).sum::<usize>() == *width && row.cells[0].contains([':', '/'])
            })
        });
        let header = match wanted.map(|line| (line, line.parse::<u64>())) {
            None => rows[..data].iter().position(|row| !row.is_comment && descriptor(row).is_some()).or(trial.header),
            Some((line, _)) if line == "none" => None,
            Some((line, number)) => match rows.iter().position(|row| Ok(row.line) == number) {
                None => {
                    return fault(format!(
                        "The table has no row in line {line} to name its columns. Give the number of a line, or none"
                    ));
                }
                found => found,
            },
        };
        match (wanted, header) {
            (Some(_), Some(at)) if at >= data => self.first_line = rows[at].line + 1,
            (Some(_), None) if trial.numeric.is_empty() => self.first_line = 0,
            _ => {}
        }
        self.header = header.map(|at| rows[at].cells.clone()).unwrap_or_default();
        let is_short = self.header.len() + 1 == *width && self.separator == SPACES;
        let names: Vec<_> = is_short
            .then(|| "row".to_owned())
            .into_iter()
            .filter(|_| header.is_some())
            .chain(self.header.clone())
            .collect();
        self.headings = header.and_then(|at| descriptor(&rows[at])).unwrap_or_else(|| of_cells(&names, *width));

        let text = |row: &Row| {
            row.cells
                .iter()
                .filter(|cell| !cell.is_empty())
                .cloned()
                .collect::<Vec<_>>()
                .join(" ")
                .chars()
                .take(80)
                .collect::<String>()
        };
        let above = rows[..header.unwrap_or(data)].iter().filter(|row| !row.is_comment && row.line < self.first_line);
        self.title = above.clone().next().map(text).unwrap_or_default();
        let below = rows[header.map_or(data, |at| at + 1)..].iter().take_while(|row| row.line < self.first_line);
        // Anything that is passed over and could be data is named.
        let is_like_data = |row: &&Row| {
            row.cells.len() == *width && *width > 1 && row.cells.iter().any(|cell| Cell::of_any(cell).is_number())
        };
        let is_rule = |row: &&Row| row.cells.iter().all(|cell| cell.chars().all(|own| "-=+:_".contains(own)));
        let skipped = above.filter(is_like_data).chain(below.filter(|row| !row.is_comment && !is_rule(row)));
        self.notices
            .extend(skipped.take(3).map(|row| format!("Line {} was not taken for data: \"{}\".", row.line, text(row))));

        let is_guess = wanted.is_none() && trial.numeric.is_empty();
        self.notices.extend(
            is_guess.then(|| "The table has no numbers, so it is a guess that its first row names the columns.".into()),
        );
        let offered = rows
            .iter()
            .take(MOST_OFFERED)
            .map(|row| (row.line.to_string(), format!("Line {}: {}", row.line, text(row))));
        let offered: Vec<_> = [("none".into(), "No line".into())].into_iter().chain(offered).collect();
        let options: Vec<_> = offered.iter().map(|(value, label)| (&**value, &**label)).collect();
        self.choices.push(choice(
            "header",
            "Columns are named in",
            &header.map_or("none".into(), |at| rows[at].line.to_string()),
            &options,
            is_guess,
        ));
        Ok(())
    }
}
