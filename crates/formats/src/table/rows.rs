//! Cuts text into rows and cells, a piece at a time.

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};
use rootscope_io::Result;

use crate::fault;

/// Stands for any run of white space.
pub(super) const SPACES: u8 = b' ';
pub(super) const MOST_COLUMNS: usize = 20_000;
const LONGEST_ROW: usize = 16 << 20;

/// A row with something in it.
#[derive(Debug, Clone, Default)]
pub(super) struct Row {
    /// Where it starts, counted from 1.
    pub line: u64,
    /// Trimmed. A comment's are without its mark.
    pub cells: Vec<String>,
    pub is_comment: bool,
}

pub(super) struct Rows {
    separator: u8,
    reader: Reader,
    /// The lines of the row so far. There are several while a quote is open.
    pending: String,
    /// How much of that has been searched for the row's end, and where in a cell that stopped.
    scanned: usize,
    place: Place,
    line: u64,
    follows_return: bool,
    row: Row,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    RowStart,
    CellStart,
    Plain,
    Quoted,
    Comment,
}

fn after_mark(line: &str) -> Option<&str> {
    // Spreadsheets write their errors with the same mark.
    let is_value = ["#N/A", "#DIV/0", "#NUM!", "#VALUE!", "#REF!"].iter().any(|error| line.starts_with(error));
    (!is_value && ["#", "//", "%"].iter().any(|mark| line.starts_with(mark)))
        .then(|| line.trim_start_matches(['#', '/', '%']))
}

impl Rows {
    pub fn new(separator: u8) -> Self {
        let (reader, (pending, row)) = (ReaderBuilder::new().delimiter(separator).build(), Default::default());
        Self { separator, reader, pending, scanned: 0, place: Place::RowStart, line: 1, follows_return: false, row }
    }

    /// Lines are found here, since a comment may have any quotes and notices count lines.
    pub fn feed(&mut self, text: &str, is_last: bool, take: &mut dyn FnMut(&Row)) -> Result<()> {
        let (mut pending, mut start) = (std::mem::take(&mut self.pending) + text, 0);
        for (at, byte) in pending.bytes().enumerate().skip(self.scanned) {
            let is_second_half = std::mem::replace(&mut self.follows_return, byte == b'\r') && byte == b'\n';
            self.place = match (self.place, byte) {
                (Place::Quoted, b'"') => Place::CellStart,
                (Place::Quoted, _) => Place::Quoted,
                (_, b'\r' | b'\n') => {
                    if !is_second_half {
                        self.end_row(&pending[start..at], take)?;
                    }
                    start = at + 1;
                    Place::RowStart
                }
                (Place::Comment, _) | (Place::RowStart, b'#' | b'%') => Place::Comment,
                (Place::RowStart | Place::CellStart, b'"') if self.separator != SPACES => Place::Quoted,
                _ if byte == self.separator => Place::CellStart,
                (Place::RowStart | Place::CellStart, b' ') => self.place,
                _ => Place::Plain,
            };
        }
        pending.drain(..start);
        if is_last && self.place == Place::Quoted || pending.len() > LONGEST_ROW {
            return fault(format!(
                "The row in line {} has a quote that is never closed, or is longer than 16 MiB",
                self.line
            ));
        } else if is_last {
            self.end_row(&std::mem::take(&mut pending), take)?;
        }
        (self.scanned, self.pending) = (pending.len(), pending);
        Ok(())
    }

    fn end_row(&mut self, text: &str, take: &mut dyn FnMut(&Row)) -> Result<()> {
        let text = text.trim_matches(|end| matches!(end, '\0' | '\x1a' | '\u{feff}' | ' '));
        let comment = after_mark(text.trim_start());
        (self.row.line, self.row.is_comment) = (self.line, comment.is_some());
        self.line += 1 + (text.matches(['\r', '\n']).count() - text.matches("\r\n").count()) as u64;
        self.row.cells.clear();
        match self.separator {
            SPACES => split_at_spaces(comment.unwrap_or(text), &mut self.row.cells),
            _ => self.split(comment.unwrap_or(text)),
        }
        if self.row.cells.len() > MOST_COLUMNS && !self.row.is_comment {
            return fault(format!("Line {} has more than {MOST_COLUMNS} columns", self.row.line));
        }
        if self.row.cells.iter().any(|cell| !cell.is_empty()) {
            take(&self.row);
        }
        Ok(())
    }

    fn split(&mut self, text: &str) {
        if !text.contains('"') {
            return self
                .row
                .cells
                .extend(text.split(char::from(self.separator)).take(MOST_COLUMNS + 1).map(|cell| cell.trim().into()));
        }
        // A quote opens a cell after spaces too.
        let separator = char::from(self.separator);
        let text = text.trim_start_matches(' ').replace(&format!("{separator} \""), &format!("{separator}\""));
        let (mut bytes, mut ends, mut input) =
            (vec![0; text.len() + 1], vec![0; text.len().min(MOST_COLUMNS) + 2], text.as_bytes());
        let (mut written, mut cells, mut start) = (0, 0, 0);
        self.reader.reset();
        loop {
            let (outcome, read, more_bytes, more_cells) =
                self.reader.read_record(input, &mut bytes[written..], &mut ends[cells..]);
            (input, written, cells) = (&input[read..], written + more_bytes, cells + more_cells);
            if outcome != ReadRecordResult::InputEmpty {
                break;
            }
        }
        for &end in &ends[..cells] {
            self.row.cells.push(String::from_utf8_lossy(&bytes[std::mem::replace(&mut start, end)..end]).trim().into());
        }
    }
}

/// Quotes keep spaces in a cell, and `#` after a space starts a comment.
fn split_at_spaces(text: &str, cells: &mut Vec<String>) {
    let mut rest = text.trim();
    while !rest.is_empty() && !rest.starts_with("# ") && cells.len() <= MOST_COLUMNS {
        let quoted = rest.strip_prefix('"').and_then(|inner| inner.split_once('"'));
        let (cell, after) = quoted.or_else(|| rest.split_once([' ', '\t'])).unwrap_or((rest, ""));
        cells.push(cell.into());
        rest = after.trim_start();
    }
}
