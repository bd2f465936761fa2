//! TTree::Scan, in ROOT's layout.

use rootscope_query::{Query, Scan, ScanColumn};

use super::source::{self, Source, within};
use super::tree::state_of;
use crate::library::*;

/// ROOT's prompt asks whether to go on after every few rows. Here the table ends, unless SetScanField(0) wants all.
const MOST_ROWS: u64 = 1000;
const USUAL_WIDTH: usize = 9;
const WIDEST: usize = 500;

/// How a column is printed.
#[derive(Clone)]
struct Format {
    width: usize,
    /// For printf.
    pattern: String,
}

#[derive(Default)]
struct Options {
    most_instances: Option<u32>,
    width: Option<usize>,
    precision: Option<usize>,
    columns: Vec<String>,
}

impl Options {
    fn parse(option: &str) -> Result<Self> {
        let mut options = Self::default();
        for word in option.split_whitespace() {
            let (name, value) = word.split_once('=').unwrap_or((word, ""));
            match (&*name.to_lowercase(), value.parse::<usize>().ok().filter(|&number| number <= WIDEST)) {
                ("lenmax", Some(most)) => options.most_instances = (most > 0).then_some(most as u32),
                ("colsize", Some(width)) => options.width = Some(width),
                ("precision", Some(digits)) => options.precision = Some(digits),
                ("col", _) => options.columns = value.split(':').map(String::from).collect(),
                _ => fail!("Scan has no option \"{word}\". It has lenmax=, colsize=, precision= and col="),
            }
        }
        Ok(options)
    }

    fn format(&self, column: usize) -> Format {
        let Some(own) = self.columns.get(column).filter(|own| !own.is_empty()) else {
            let width = self.width.unwrap_or(USUAL_WIDTH);
            return Format { width, pattern: format!("%{width}.{}g", self.precision.unwrap_or(width.min(18))) };
        };
        let digits =
            String::from_iter(own.trim_start_matches(['#', '-', '+']).chars().take_while(char::is_ascii_digit));
        let has_type = own.ends_with(|last: char| last.is_ascii_alphabetic());
        let width = digits.parse().unwrap_or(self.width.unwrap_or(USUAL_WIDTH)).min(WIDEST);
        Format { width, pattern: format!("%{own}{}", if has_type { "" } else { "g" }) }
    }
}

impl Format {
    fn fitted(&self, text: &str) -> String {
        format!("* {text:>0$.0$} ", self.width)
    }

    /// As in ROOT, a number that is too long loses its last digits, but keeps its exponent.
    fn cell(&self, column: &ScanColumn, cell: &str) -> Result<String> {
        if column.is_text || cell.is_empty() {
            return Ok(self.fitted(cell));
        }
        let real = if column.is_single { cell.parse::<f32>().map(f64::from) } else { cell.parse() }.unwrap_or(f64::NAN);
        let is_whole = self.pattern.ends_with(['d', 'i', 'u', 'x', 'X', 'o', 'c']);
        let value = if is_whole { Value::Int(cell.parse().unwrap_or(real as i64)) } else { real.into() };
        let mut text = printf::sprintf(&self.pattern, &[value])?;
        if let Some(at) = text.find('e').filter(|_| !is_whole && text.len() > self.width) {
            text.replace_range(at.saturating_sub(text.len() - self.width)..at, "");
        }
        Ok(self.fitted(&text))
    }
}

/// Without expressions, ROOT names a leaf after its branch.
fn heading(source: &Source, name: &str) -> String {
    let part = &source.parts[0].0;
    let branch =
        part.tree.find(name).map(|field| part.branch_of(field)).filter(|&at| part.node(at).class() == "TBranch");
    branch.map_or(name.into(), |at| format!("{}.{name}", part.branches[at].name))
}

async fn scan(
    c: &mut Machine,
    expression: String,
    Query { cut, first, count, .. }: Query,
    options: Options,
) -> Result<u64> {
    let source = source::of(c, c.this(), &[&expression, &cut]).await?;
    let ends = [first, first.saturating_add(count.unwrap_or(u64::MAX))];
    let [first, end] =
        ends.map(|at| {
            source.dataset.list.as_ref().map_or(at, |list| {
                list.get(at as usize).filter(|_| at < list.len() as u64).copied().unwrap_or(u64::MAX)
            })
        });
    let mut scan = Scan { expression, cut, first, rows: 500, ..Scan::default() };
    let columns = source.session().scan_columns(&scan).await?;
    let formats = Vec::from_iter((0..columns.len()).map(|column| options.format(column)));
    let (has_instances, are_all) =
        (columns.iter().any(|own| own.has_instances), matches!(scan.expression.trim(), "" | "*"));
    let name = |(own, format): (&ScanColumn, &Format)| {
        format.fitted(&if are_all { heading(&source, &own.name) } else { own.name.clone() })
    };
    let names = String::from_iter(columns.iter().zip(&formats).map(name));
    let names = format!("*    Row   {}{names}*\n", if has_instances { "* Instance " } else { "" });
    let stars = "*".repeat(names.chars().count() - 1) + "\n";
    c.print(&format!("{stars}{names}{stars}"));

    let (most, mut rows) = (if state_of(c, c.this())?.borrow().scans_all { u64::MAX } else { MOST_ROWS }, 0);
    while scan.first < end && rows <= most {
        let (page, mut out) = (source.session().scan(&scan).await?, String::new());
        for row in page
            .rows
            .iter()
            .filter(|row| row.entry < end && options.most_instances.is_none_or(|most| row.instance < most))
        {
            rows += 1;
            if rows > most {
                break;
            }
            out += &format!(
                "* {:8} {}",
                row.entry,
                if has_instances { format!("* {:8} ", row.instance) } else { String::new() }
            );
            for ((cell, column), format) in row.cells.iter().zip(&columns).zip(&formats) {
                out += &format.cell(column, cell)?;
            }
            out += "*\n";
        }
        c.print(&out);
        c.pause().await?;
        scan.first = page.next.unwrap_or(u64::MAX);
    }
    c.print(&stars);
    if rows > most {
        c.warn(&format!(
            "Warning in <TTree::Scan>: Only the first {most} rows are shown and counted. SetScanField(0) shows all."
        ));
    } else if !scan.cut.is_empty() {
        c.print(&format!("==> {rows} selected {}\n", if rows == 1 { "entry" } else { "entries" }));
    }
    Ok(rows.min(most))
}

table! {
    pub(super) SCAN = "more TTree";
    /// Prints expressions such as "x:y" as a table, or with "*" all leaves, and gives the number of rows. The options
    /// are "lenmax=3", "colsize=12", "precision=4" and "col=5d:8.2f".
    "long Scan(const char* expressions = \"\", const char* cut = \"\", Option_t* option = \"\", long entries = kMaxEntries, long first = 0)"
        => async |c| scan(c, c.text(0)?, within(c.text(1)?, c.int(3), c.int(4)), Options::parse(&c.text(2)?)?).await;
    /// With 0, Scan goes on beyond a thousand rows.
    "void SetScanField(int rows = 50)" => |c| state_of(c, c.this())?.borrow_mut().scans_all = c.int(0) <= 0;
}
