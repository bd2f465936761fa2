//! `scan`: a tree's rows as a table, CSV or JSON, a page at a time.

use std::fmt::Write;
use std::io::{self, IsTerminal};

use rootscope_model::csv_field;
use rootscope_native::{Result, Trees};
use rootscope_query::{ScanColumn, ScanPage, ScanRow};
use serde_json::Value;

use crate::arguments::{Common, Scan, Selection};
use crate::terminal::{harmless, notice, print};

const ROWS_PER_PAGE: u64 = 20_000;
const ROWS_ON_TERMINAL: u64 = 25;

pub fn open_trees(files: &[String], tree: &str) -> Result<Trees> {
    let trees = Trees::open(&Selection::default().plan(files, tree, "", ""))?;
    for input in trees.inputs() {
        input.notices().iter().for_each(|own| notice(&format!("{}: {own}", input.name())));
    }
    Ok(trees)
}

/// Gives `take` each page, until they have `most` rows. Tells whether entries are left.
pub fn pages(
    trees: &Trees,
    expression: &str,
    selection: &Selection,
    mut most: u64,
    mut take: impl FnMut(ScanPage) -> Result<()>,
) -> Result<bool> {
    let start = selection.first.unwrap_or(0);
    let end = start.saturating_add(selection.count.unwrap_or(u64::MAX)).min(trees.entries());
    trees.with_session(async |session| {
        let (cut, mut first) = (selection.cut.clone().unwrap_or_default(), start);
        loop {
            let rows = most.min(ROWS_PER_PAGE) as usize;
            let scan = rootscope_query::Scan {
                expression: expression.into(),
                cut: cut.clone(),
                first,
                rows,
                ..Default::default()
            };
            let mut page = session.scan(&scan).await?;
            page.rows.retain(|row| row.entry < end);
            (most, first) = (most.saturating_sub(page.rows.len() as u64), page.next.unwrap_or(end));
            take(page)?;
            if most == 0 || first >= end {
                return Result::Ok(first < end);
            }
        }
    })
}

fn heading(page: &ScanPage) -> Vec<String> {
    ["Entry".into(), "Instance".into()].into_iter().chain(page.columns.clone()).collect()
}

fn cells(row: &ScanRow) -> Vec<String> {
    [row.entry.to_string(), row.instance.to_string()].into_iter().chain(row.cells.clone()).collect()
}

fn columns_of(trees: &Trees, expression: &str) -> Result<Vec<ScanColumn>> {
    let scan = rootscope_query::Scan { expression: expression.into(), ..Default::default() };
    trees.with_session(async |session| session.scan_columns(&scan).await)
}

/// A number keeps its digits. JSON has no NaN or infinity, so those are text; where an array has ended, there is null.
fn json_cell((cell, column): (&String, &ScanColumn)) -> String {
    match cell.parse::<f64>() {
        Ok(number) if number.is_finite() && !column.is_text => cell.clone(),
        _ if cell.is_empty() && !column.is_text => "null".into(),
        _ => Value::from(&**cell).to_string(),
    }
}

/// Gives what makes lines of CSV of each page in turn. The first starts with the names of the columns.
pub fn csv_writer(trees: &Trees, expression: &str) -> Result<impl FnMut(&ScanPage) -> String + use<>> {
    let columns = columns_of(trees, expression)?;
    let mut text =
        columns.iter().fold("entry,instance".to_owned(), |line, own| line + "," + &csv_field(&own.name)) + "\n";
    Ok(move |page: &ScanPage| {
        for ScanRow { entry, instance, cells } in &page.rows {
            _ = write!(text, "{entry},{instance}");
            for (cell, column) in cells.iter().zip(&columns) {
                text.push(',');
                if column.is_text { text += &csv_field(cell) } else { text += cell }
            }
            text.push('\n');
        }
        std::mem::take(&mut text)
    })
}

pub fn scan(arguments: &Scan, common: &Common) -> Result<()> {
    let (files, words) = arguments.operands.split("scan", 1..=2)?;
    let trees = open_trees(&files, &words[0])?;
    let most = arguments.rows.unwrap_or(if io::stdout().is_terminal() { ROWS_ON_TERMINAL } else { u64::MAX });
    let (mut is_first, mut has_rows, mut widths) = (true, false, Vec::new());
    let expression = words.get(1).map_or("", String::as_str);
    let columns = columns_of(&trees, expression)?;
    let mut as_csv = arguments.csv.then(|| csv_writer(&trees, expression)).transpose()?;
    let take = |page: ScanPage| {
        if let Some(as_csv) = &mut as_csv {
            return print(&as_csv(&page));
        }
        let (is_first, mut text) = (std::mem::take(&mut is_first), String::new());
        if common.json {
            text.extend(is_first.then(|| format!("{{\"columns\":{},\"rows\":[", Value::from(page.columns.clone()))));
            for ScanRow { entry, instance, cells } in &page.rows {
                let comma = if std::mem::replace(&mut has_rows, true) { "," } else { "" };
                let cells = Vec::from_iter(cells.iter().zip(&columns).map(json_cell)).join(",");
                _ = write!(text, "{comma}\n{{\"entry\":{entry},\"instance\":{instance},\"cells\":[{cells}]}}");
            }
            return print(&text);
        }
        let lines: Vec<_> = is_first.then(|| heading(&page)).into_iter().chain(page.rows.iter().map(cells)).collect();
        widths.resize(page.columns.len() + 2, 0);
        for line in &lines {
            widths.iter_mut().zip(line).for_each(|(width, cell)| *width = cell.chars().count().min(60).max(*width));
        }
        for line in &lines {
            let padded =
                line.iter().zip(&widths).map(|(cell, width)| format!("{:>width$}", harmless(cell).replace('\n', " ")));
            text += &(padded.collect::<Vec<_>>().join("  ") + "\n");
        }
        print(&text)
    };
    let has_more = pages(&trees, expression, &arguments.selection, most, take)?;
    if common.json {
        print("]}\n")?;
    }
    if has_more && arguments.rows.is_none() {
        notice(
            "There are more entries. Choose with --rows, --first and --count, or send the output to a pipe for all.",
        );
    }
    Ok(())
}
