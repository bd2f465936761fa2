//! Finds the decimal mark and the type of each column from all the rows, and then gathers their values.

use rootscope_columns::{Chunk, Item, Level, Shape};
use rootscope_io::{Encoding, NumberType, Result, Value};
use rootscope_store::TreeWriter;

use super::cells::Cell;
use super::choice;
use super::layout::Layout;
use super::names::Heading;
use super::rows::{Row, SPACES};
use crate::Choice;

const MARKS: [char; 2] = ['.', ','];
const MOST_NOTICES: usize = 6;

/// Something that happened some times, and the line and text where it first did.
#[derive(Debug, Clone, Default)]
struct Times(u64, u64, String);

impl Times {
    fn add(&mut self, line: u64, text: &str) {
        if self.0 == 0 {
            (self.1, self.2) = (line, text.chars().take(40).collect());
        }
        self.0 += 1;
    }

    fn words(&self, what: &str) -> Option<String> {
        let Self(count, line, text) = self;
        let more = if *count > 1 { format!(", and {} more", count - 1) } else { String::new() };
        (*count > 0).then(|| format!("{what}: \"{text}\" in line {line}{more}."))
    }
}

/// What a column holds, with one decimal mark.
#[derive(Debug, Clone, Default)]
struct Tally {
    wholes: Option<[i128; 2]>,
    has_reals: bool,
    numbers: u64,
    truths: u64,
    missing: u64,
    texts: Times,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Data,
    Nothing,
    /// It has too many cells, or where spaces part them, too few.
    Misfit,
}

fn verdict(row: &Row, layout: &Layout, width: usize) -> Verdict {
    let is_rule = || row.cells.iter().all(|cell| cell.len() > 2 && cell.chars().all(|own| "-=+_".contains(own)));
    match row.cells.len() {
        _ if row.is_comment || row.line < layout.first_line || row.cells == layout.header || is_rule() => {
            Verdict::Nothing
        }
        len if len < width && (layout.separator == SPACES || len == 1) => Verdict::Misfit,
        _ if row.cells.iter().skip(width).any(|cell| !cell.is_empty()) => Verdict::Misfit,
        _ => Verdict::Data,
    }
}

/// For each cell of a row, its column.
fn owners(layout: &Layout) -> Vec<usize> {
    layout.headings.iter().enumerate().flat_map(|(at, heading)| std::iter::repeat_n(at, heading.cells())).collect()
}

pub(super) struct Survey {
    layout: Layout,
    owners: Vec<usize>,
    /// For each column, and each decimal mark.
    tallies: Vec<[Tally; 2]>,
    /// For each mark, the cells that are numbers with both, but other ones, and that have this mark.
    ambiguous: [Times; 2],
    misfits: Times,
    short: Times,
}

impl Survey {
    pub fn new(layout: &Layout) -> Self {
        let (tallies, (ambiguous, misfits, short)) =
            (vec![Default::default(); layout.headings.len()], Default::default());
        Self { layout: layout.clone(), owners: owners(layout), tallies, ambiguous, misfits, short }
    }

    pub fn take(&mut self, row: &Row) {
        match verdict(row, &self.layout, self.owners.len()) {
            Verdict::Nothing => return,
            Verdict::Misfit => return self.misfits.add(row.line, &row.cells.join(" ")),
            Verdict::Data if row.cells.len() < self.owners.len() => self.short.add(row.line, &row.cells.join(" ")),
            Verdict::Data => {}
        }
        for (at, &column) in self.owners.iter().enumerate() {
            let text = row.cells.get(at).map_or("", |cell| cell);
            let first = Cell::of(text, '.');
            let cells = [first, if text.contains(MARKS) { Cell::of(text, ',') } else { first }];
            if cells.iter().all(|cell| cell.is_number()) && text.contains(MARKS) {
                self.ambiguous[usize::from(text.contains(','))].add(row.line, text);
            }
            for (tally, cell) in self.tallies[column].iter_mut().zip(cells) {
                tally.numbers += u64::from(cell.is_number());
                match cell {
                    Cell::Whole(own) => {
                        tally.wholes = Some(tally.wholes.map_or([own; 2], |[low, high]| [low.min(own), high.max(own)]))
                    }
                    Cell::Real(_) => tally.has_reals = true,
                    Cell::Truth(_) => tally.truths += 1,
                    Cell::Missing => tally.missing += 1,
                    Cell::Text => tally.texts.add(row.line, text),
                }
            }
        }
    }

    /// The place of the decimal mark in [`MARKS`], and a notice if the file does not settle it.
    fn decimal(&self) -> (usize, Option<String>) {
        if let Some(mark) = self.layout.decimal {
            return (usize::from(mark == ','), None);
        }
        let [with_point, with_comma] =
            [0, 1].map(|mark| self.tallies.iter().map(|tallies| tallies[mark].numbers).sum::<u64>());
        let [points, commas] = &self.ambiguous;
        if with_point != with_comma {
            return (usize::from(with_comma > with_point), None);
        }
        // Where commas part the cells, the decimal mark is seldom one too. Where semicolons do, it usually is.
        let is_comma = commas.0 > points.0 && self.layout.separator != b',';
        let example = if commas.0 > 0 {
            Some(commas)
        } else {
            Some(points).filter(|points| points.0 > 0 && self.layout.separator == b';')
        };
        let notice = example.map(|Times(_, line, text)| {
            let [taken, other] = [is_comma, !is_comma].map(|is_comma| match Cell::of(text, MARKS[usize::from(is_comma)]) {
                Cell::Whole(own) => own.to_string(),
                Cell::Real(own) => own.to_string(),
                _ => String::new(),
            });
            format!("The decimal mark is not certain: \"{text}\" in line {line} was read as {taken}, and could also be {other}.")
        });
        (usize::from(is_comma), notice)
    }
}

impl Tally {
    fn item(&self, stated: Option<Item>) -> Item {
        let is_whole = !self.has_reals && self.missing + self.texts.0 + self.truths == 0;
        let fits = |number: NumberType| {
            let is_signed = matches!(number, NumberType::I8 | NumberType::I16 | NumberType::I32 | NumberType::I64);
            let bits = if number == NumberType::Bool { 1 } else { 8 * number.width() - usize::from(is_signed) };
            is_whole
                && self
                    .wholes
                    .is_none_or(|[low, high]| low >= if is_signed { -(1 << bits) } else { 0 } && high < 1 << bits)
        };
        let is_truth = self.truths > 0 && self.numbers + self.missing + self.texts.0 == 0;
        match stated {
            Some(own @ (Item::Text | Item::Number(NumberType::F32 | NumberType::F64))) => own,
            Some(own) if fits(own.number_type()) => own,
            _ if is_truth => Item::Number(NumberType::Bool),
            None if self.texts.0 > self.numbers + self.truths => Item::Text,
            _ => Item::Number(
                [NumberType::I32, NumberType::I64, NumberType::U64]
                    .into_iter()
                    .find(|&own| fits(own))
                    .unwrap_or(NumberType::F64),
            ),
        }
    }
}

struct Column {
    heading: Heading,
    shape: Shape,
    /// Numbers as a file has them, or the bytes of strings and where each ends.
    bytes: Vec<u8>,
    ends: Vec<u32>,
}

pub(super) struct Columns {
    layout: Layout,
    owners: Vec<usize>,
    decimal: char,
    /// Nothing for one that has neither a name nor a value.
    columns: Vec<Option<Column>>,
    rows: usize,
}

impl Columns {
    /// With all the notices and choices.
    pub fn new(survey: Survey, layout: &Layout) -> (Self, Vec<String>, Vec<Choice>) {
        let ((mark, doubt), mut choices, mut notices) =
            (survey.decimal(), layout.choices.clone(), layout.notices.clone());
        let options = [("point", "A point, as in 1.5"), ("comma", "A comma, as in 1,5")];
        choices.insert(1, choice("decimal", "The decimal mark is", options[mark].0, &options, doubt.is_some()));
        notices.extend(doubt);
        notices.extend(
            survey.misfits.words(&format!("Rows without the table's {} cells are left out", survey.owners.len())),
        );
        notices.extend(survey.short.words("Rows that end early have NaN or no text in their last columns"));
        let (mut columns, mut faults) = (Vec::new(), Vec::new());
        for (at, (heading, tallies)) in layout.headings.iter().zip(&survey.tallies).enumerate() {
            let (tally, name) = (&tallies[mark], &heading.name);
            let item = tally.item(heading.item);
            faults.extend(
                tally
                    .texts
                    .words(&format!("In {name}, what is no number has become NaN"))
                    .filter(|_| item != Item::Text),
            );
            faults.extend(
                (item == Item::Text && heading.item.is_none() && tally.numbers > 0)
                    .then(|| format!("{name} has more text than numbers, and is read as text.")),
            );
            faults.extend(heading.item.filter(|own| *own != item).map(|_| {
                format!("The values of {name} do not fit the type that its header gives, so it has a wider one.")
            }));
            let is_void = tally.numbers + tally.truths + tally.texts.0 == 0
                && layout.header.get(at).is_none_or(String::is_empty)
                && heading.item.is_none();
            let shape = Shape { levels: heading.sizes.iter().map(|&size| Level::Fixed(size)).collect(), item };
            columns.push((!is_void).then(|| Column {
                heading: heading.clone(),
                shape,
                bytes: Vec::new(),
                ends: vec![0],
            }));
        }
        let more = (faults.len() > MOST_NOTICES)
            .then(|| format!("{} more columns have such faults.", faults.len() - MOST_NOTICES));
        notices.extend(faults.into_iter().take(MOST_NOTICES).chain(more));
        (
            Self { layout: survey.layout, owners: survey.owners, decimal: MARKS[mark], columns, rows: 0 },
            notices,
            choices,
        )
    }

    pub fn add_to(&self, tree: &mut TreeWriter) -> Result<()> {
        self.columns
            .iter()
            .flatten()
            .try_for_each(|Column { heading, shape, .. }| tree.add_column(&heading.name, &heading.title, shape))
    }

    pub fn take(&mut self, row: &Row) {
        if verdict(row, &self.layout, self.owners.len()) != Verdict::Data {
            return;
        }
        self.rows += 1;
        for (at, &column) in self.owners.iter().enumerate() {
            let (Some(column), text) = (&mut self.columns[column], row.cells.get(at).map_or("", |cell| cell)) else {
                continue;
            };
            let Item::Number(number) = column.shape.item else {
                column.bytes.extend(text.bytes());
                column.ends.push(column.bytes.len() as u32);
                continue;
            };
            let value = match Cell::of(text, self.decimal) {
                Cell::Whole(own) if matches!(number, NumberType::F32 | NumberType::F64) => Value::Double(own as f64),
                Cell::Whole(own) => Value::Int(own as i64),
                Cell::Real(own) => Value::Double(own),
                Cell::Truth(own) => Value::Bool(own),
                Cell::Missing | Cell::Text => Value::Double(f64::NAN),
            };
            Encoding::Plain(number).write(&value, &mut column.bytes);
        }
    }

    /// Gives the number of rows.
    pub fn empty_into(&mut self, tree: &mut TreeWriter) -> Result<u64> {
        let rows = std::mem::take(&mut self.rows);
        for (at, Column { shape, bytes, ends, .. }) in self.columns.iter_mut().flatten().enumerate() {
            let values = Encoding::Plain(shape.item.number_type()).decode(&std::mem::take(bytes));
            let offsets = if shape.item == Item::Text {
                vec![std::mem::replace(ends, vec![0])]
            } else {
                vec![Vec::new(); shape.levels.len()]
            };
            tree.fill(at, &Chunk { offsets, values }, rows)?;
        }
        Ok(rows as u64)
    }
}
