//! Results go to the standard output; notices, errors and progress go to the standard error.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use rootscope_native::{Error, Progress, Result, Watcher};

/// Work that is over sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(250);

/// Unfinished files, which must not outlast the program.
pub static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub fn remove_drafts() {
    DRAFTS.lock().iter().flat_map(|drafts| drafts.iter()).for_each(|draft| _ = std::fs::remove_file(draft));
}

pub fn leave(code: u8) -> ! {
    remove_drafts();
    std::process::exit(code.into())
}

/// Text from a file must not steer the terminal.
pub fn harmless(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', "\u{fffd}")
}

pub fn tell(kind: &str, text: &str) {
    _ = writeln!(io::stderr(), "{kind}: {}", harmless(text));
}

pub fn notice(text: &str) {
    tell("notice", text);
}

pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        // The reader has all that it wants, as `head` does. Files that were still to be written are lost.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            let is_unfinished = DRAFTS.lock().is_ok_and(|drafts| drafts.iter().any(|draft| draft.exists()));
            leave(if is_unfinished { crate::UNWRITABLE } else { 0 })
        }
        outcome => outcome.map_err(|error| Error::output(format!("The output cannot be written: {error}."))),
    }
}

pub fn print_json(value: &serde_json::Value) -> Result<()> {
    print(&format!("{value}\n"))
}

/// Lines with their cells in columns.
pub fn table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max();
    let widths: Vec<_> = (0..).map_while(width).map(|width| width.min(200)).collect();
    let line = |row: &Vec<String>| {
        let cells =
            row.iter().zip(&widths).map(|(cell, width)| format!("{:width$}  ", harmless(cell).replace('\n', " ")));
        format!("{}\n", cells.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}

/// Six significant digits.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// Shows a bar for `work`, on a terminal.
pub fn watched<T>(work: impl FnOnce(Watcher) -> T) -> T {
    let (start, is_terminal, mut bar) = (Instant::now(), io::stderr().is_terminal(), None);
    let outcome = work(&mut |Progress { done, total, unit }| {
        if is_terminal && start.elapsed() > PATIENCE {
            let style = || ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} {msg}, {eta} left");
            let bar = bar.get_or_insert_with(|| {
                ProgressBar::new(total).with_style(style().unwrap_or(ProgressStyle::default_bar()))
            });
            if bar.message() != unit {
                bar.reset();
                bar.set_message(unit.to_owned());
            }
            bar.set_length(total);
            bar.set_position(done);
        }
        true
    });
    bar.inspect(ProgressBar::finish_and_clear);
    outcome
}
