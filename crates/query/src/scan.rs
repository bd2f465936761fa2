//! TTree::Scan: the values of expressions as a table, read a page at a time.

use std::fmt::Write;
use std::ops::{ControlFlow, Range};

use rootscope_columns::{Column, Item};
use rootscope_formula::{Kind, Program, Stack, from_halves};
use rootscope_io::NumberType;
use serde::{Deserialize, Serialize};

use crate::compile::{Binder, Text};
use crate::draw::{Batch, Cook, Pace, Recipe, axes_of, in_context};
use crate::window::{Stop, Window, walk};
use crate::{Error, Session};

/// A page ends early once this much has been read for it, so that the caller can show progress and cancel.
const PAGE_BYTES: u64 = 8 << 20;
const PAGE_ENTRIES: u64 = 4_000_000;
/// Of one entry, which a page must hold whole.
const MOST_CELLS: usize = 10_000_000;
/// Without expressions, the first so many branches are shown.
const USUAL_COLUMNS: usize = 8;

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Scan {
    /// With colons between them; `*` for all branches.
    pub expression: String,
    pub cut: String,
    pub brushes: Vec<String>,
    /// The entry to start from.
    pub first: u64,
    /// The page ends with the entry that brings it to this many rows.
    pub rows: usize,
    /// The rows are wanted as lines of CSV.
    pub csv: bool,
    /// The names of the columns are the first of those.
    pub heading: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct ScanPage {
    pub columns: Vec<String>,
    pub rows: Vec<ScanRow>,
    pub csv: String,
    /// The entry to go on from, unless this is the last page.
    pub next: Option<u64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ScanRow {
    pub entry: u64,
    pub instance: u32,
    /// Empty where an array is shorter than the others.
    pub cells: Vec<String>,
}

/// What the cells of a column are.
#[derive(Debug, Clone, PartialEq)]
pub struct ScanColumn {
    pub name: String,
    pub is_text: bool,
    /// They have the digits of single precision.
    pub is_single: bool,
    /// It, or the cut, loops over arrays.
    pub has_instances: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Text(usize),
    Exact,
    Single,
    Double,
}

/// The first so many entries from `start` that need no more baskets than `start` does, or than `span` entries do.
pub(crate) fn step(columns: &[Column], start: u64, span: u64, end: u64) -> (Range<u64>, u64) {
    let wanted = start..start.saturating_add(span).min(end);
    let baskets: Vec<_> = columns.iter().map(|column| column.baskets(&wanted)).collect();
    let reach = baskets.iter().filter_map(|baskets| Some(baskets.last()?.0.end)).min().unwrap_or(wanted.end);
    (start..reach.min(end), baskets.iter().flatten().map(|(_, bytes)| bytes).sum())
}

impl Session<'_> {
    pub async fn scan_columns(self, scan: &Scan) -> Result<Vec<ScanColumn>, Error> {
        let mut columns = Vec::new();
        let mut compile = |binder: &mut Binder| {
            let mut recipe = Recipe::new(self.dataset.entries());
            let (names, formats) = describe(&mut recipe, binder, scan)?;
            let loops = |program: &Program| recipe.inputs.pace(program.inputs()) > Pace::Entry;
            let column = |((name, format), program)| ScanColumn {
                name,
                is_text: matches!(format, Format::Text(_)),
                is_single: format == Format::Single,
                has_instances: loops(program) || recipe.cut.as_ref().is_some_and(loops),
            };
            columns = names.into_iter().zip(formats).zip(&recipe.coordinates).map(column).collect();
            Ok(())
        };
        self.bind(&(0..0), &mut compile).await?;
        Ok(columns)
    }

    pub async fn scan(self, scan: &Scan) -> Result<ScanPage, Error> {
        let mut selection = self.dataset.selection(0, None);
        let start =
            selection.list_within(&(scan.first..u64::MAX)).map_or(Some(scan.first), |list| list.first().copied());
        let (start, last) = (start.unwrap_or(u64::MAX).min(selection.range.end), selection.range.end);
        // A page stays within one tree, so that the others of a chain need not be opened.
        let tree =
            crate::dataset::spans(&self.dataset.members).map(|(_, span)| span).find(|span| span.contains(&start));
        let tree = tree.unwrap_or(start..start);
        selection.range = start..tree.end.min(last).min(start.saturating_add(PAGE_ENTRIES));

        let (mut recipe, mut formats, mut page) = (Recipe::default(), Vec::new(), ScanPage::default());
        let mut compile = |binder: &mut Binder| {
            recipe = Recipe::new(self.dataset.entries());
            (page.columns, formats) = describe(&mut recipe, binder, scan)?;
            Ok(())
        };
        let columns = self.bind(&selection.range, &mut compile).await?.columns;
        let mut cook = Cook {
            recipe: &recipe,
            tree: &tree,
            tree_weight: 1.0,
            labels: Default::default(),
            stacks: Default::default(),
        };
        let (mut next, mut bytes) = (start, 0);
        while next < selection.range.end && page.rows.len() < scan.rows.max(1) && bytes < PAGE_BYTES {
            // What is on screen is most often in the first baskets. If it is not, ever more are read at a time.
            let (entries, size) = step(&columns, next, (next - start).max(1), selection.range.end);
            let loaded = self.cache.load(self.sources, &columns, &entries).await?;
            (next, bytes) = (entries.end, bytes + size);
            walk(&loaded, &entries, selection.list_within(&entries), &mut |window| {
                let window = cook.passing(window)?;
                let (made, stopped_before) = add_rows(&cook, &window, &formats, scan.rows.max(1), &mut page.rows)?;
                next = stopped_before.unwrap_or(next);
                Ok(if stopped_before.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(made) })
            })?;
        }
        page.next = (next < last).then_some(next);
        if scan.csv {
            page.csv = csv(Some(&*page.columns).filter(|_| scan.heading), &std::mem::take(&mut page.rows), &formats);
        }
        Ok(page)
    }
}

fn describe(recipe: &mut Recipe, binder: &mut Binder, scan: &Scan) -> Result<(Vec<String>, Vec<Format>), Error> {
    let tree = &binder.tables[0].tree;
    let readable =
        tree.fields().iter().filter(|field| field.shape.as_ref().is_ok_and(|shape| shape.item != Item::Object));
    let texts: Vec<&str> = match scan.expression.trim() {
        "" => readable.take(USUAL_COLUMNS).map(|field| &*field.path).collect(),
        "*" => readable.map(|field| &*field.path).collect(),
        name if tree.find(name).is_some() => vec![name],
        _ => axes_of(&scan.expression).0,
    };
    let (mut values, mut formats) = (Vec::new(), Vec::new());
    for text in &texts {
        let value = in_context(&scan.expression, text, recipe.coordinate(binder, text, 0))?;
        let is_wide = value.expression.kind() == Kind::Wide;
        let program = if is_wide {
            value.expression.clone().into_wide_program()
        } else {
            value.expression.clone().into_program()
        };
        formats.push(match recipe.label(&program) {
            Some(operand) => Format::Text(operand),
            None if is_wide => Format::Exact,
            None if value.plain == Some(NumberType::F32) => Format::Single,
            None => Format::Double,
        });
        recipe.coordinates.push(program);
        values.push(value);
    }
    recipe.set_cut(binder, &scan.cut, &scan.brushes, &values)?;
    Ok((texts.into_iter().map(String::from).collect(), formats))
}

/// Gives how many rows the window made, and the entry before which the table became full.
///
/// As in ROOT, each column has as many instances as it makes, unless the cut is about instances: then all run together.
fn add_rows(
    cook: &Cook,
    window: &Window,
    formats: &[Format],
    limit: usize,
    table: &mut Vec<ScanRow>,
) -> Result<(usize, Option<u64>), Stop> {
    let Recipe { inputs, coordinates, cut, .. } = cook.recipe;
    let batch = Batch::new(inputs, window, cook.tree, &cook.labels);
    let pace = |program: &Program| inputs.pace(program.inputs());
    let are_joined = cut.as_ref().is_some_and(|cut| pace(cut) > Pace::Entry);
    let of_cut = batch.rows(coordinates.iter().filter(|_| are_joined).chain(cut))?;
    let (weights, cut_starts) = (cut.as_ref().map(|cut| of_cut.values(cut)), of_cut.entry_starts());
    let own_rows = coordinates
        .iter()
        .filter(|_| !are_joined)
        .map(|program| batch.rows([program]))
        .collect::<Result<Vec<_>, _>>()?;

    let texts: Vec<_> = formats
        .iter()
        .map(|format| if let Format::Text(operand) = format { Some(Text::Stored(*operand)) } else { None })
        .collect();
    let mut columns = Vec::new();
    for (index, program) in coordinates.iter().enumerate() {
        let (rows, mut stack) = (own_rows.get(index).unwrap_or(&of_cut), Stack::default());
        let strings = texts[index].as_ref().map(|text| rows.texts(text));
        let values = if strings.is_none() { rows.evaluate(program, &mut stack).to_vec() } else { Vec::new() };
        let rests = if formats[index] == Format::Exact { stack.rest(rows.count).to_vec() } else { Vec::new() };
        let cell = move |row: usize| match (&strings, formats[index]) {
            (Some(strings), _) => rootscope_io::text(strings[row]),
            (_, Format::Exact) if values[row].is_finite() => from_halves(values[row], rests[row]).to_string(),
            (_, Format::Single) => number(values[row] as f32),
            _ => number(values[row]),
        };
        columns.push((rows.entry_starts(), pace(program) == Pace::Entry, cell));
    }

    for entry in 0..window.count {
        if table.len() >= limit {
            return Ok((0, Some(window.entry(entry))));
        }
        let span = |starts: &[u32]| starts[entry] as usize..starts[entry + 1] as usize;
        let longest = columns.iter().map(|(starts, ..)| span(starts).len()).max().unwrap_or(0);
        let passes = |&instance: &usize| {
            let weight =
                weights.as_ref().map(|weights| weights[span(&cut_starts)].get(if are_joined { instance } else { 0 }));
            weight.is_none_or(|weight| weight.is_some_and(|&weight| weight != 0.0))
        };
        let instances = (0..if are_joined { longest } else { longest.max(1) }).filter(passes);
        let (rows, width) = (instances.clone().count(), columns.len());
        if rows.saturating_mul(width) > MOST_CELLS {
            let size = format!("Entry {} has {rows} rows of {width} columns", window.entry(entry));
            let advice = format!("a table can have {MOST_CELLS} cells for one entry. Choose fewer columns");
            return Err(Stop::Failed(Error::Refused(format!("{size}, and {advice}"))));
        }
        for instance in instances {
            let cells = columns.iter().map(|(starts, repeats, cell)| {
                span(starts).nth(if *repeats { 0 } else { instance }).map(cell).unwrap_or_default()
            });
            table.push(ScanRow { entry: window.entry(entry), instance: instance as u32, cells: cells.collect() });
        }
    }
    Ok((own_rows.iter().map(|rows| rows.count).sum::<usize>() + of_cut.count, None))
}

/// The fewest digits that give the number back.
fn number<T: Copy + Into<f64> + std::fmt::Display + std::fmt::LowerExp>(value: T) -> String {
    let size = value.into().abs();
    if size == 0.0 || (1e-5..1e16).contains(&size) { value.to_string() } else { format!("{value:e}") }
}

fn csv(heading: Option<&[String]>, rows: &[ScanRow], formats: &[Format]) -> String {
    let mut out = String::new();
    if let Some(names) = heading {
        out = names
            .iter()
            .fold("entry,instance".into(), |line, name| format!("{line},{}", rootscope_model::csv_field(name)))
            + "\r\n";
    }
    for ScanRow { entry, instance, cells } in rows {
        _ = write!(out, "{entry},{instance}");
        for (cell, format) in cells.iter().zip(formats) {
            out.push(',');
            if let Format::Text(_) = format { out += &rootscope_model::csv_field(cell) } else { out += cell }
        }
        out += "\r\n";
    }
    out
}
