//! What passes between a job and its workers. Each partial result says what it covers, so that nothing can be counted
//! twice or dropped unnoticed.

use std::ops::Range;

use rootscope_query::{Course, Sums, Survey};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::answer::Skipped;
use crate::trees::Link;
use crate::{Error, Result};

/// Opens every message. The encoding is private to one version.
const MARK: &str = concat!("rootscope ", env!("CARGO_PKG_VERSION"), "\n");

pub(crate) fn pack(value: &impl Serialize) -> Vec<u8> {
    postcard::to_extend(value, MARK.as_bytes().to_vec()).expect("the project's own types can all be packed")
}

pub(crate) fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    let value = bytes.strip_prefix(MARK.as_bytes()).and_then(|rest| postcard::from_bytes(rest).ok());
    let advice = "Install the same one for the command, the client and the workers";
    value.ok_or_else(|| Error::request(format!("A message is damaged, or is not from {}. {advice}.", MARK.trim())))
}

/// What all tasks of a round have in common.
#[derive(Serialize, Deserialize)]
pub(crate) struct Context {
    /// Is the same for all rounds in which the files have the same numbers.
    pub job: u64,
    pub round: u64,
    /// As JSON, without its files.
    pub plan: String,
    pub keeps_rows: bool,
    pub links: Vec<Link>,
    pub stage: Stage,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Stage {
    /// Counts the entries of files, and finds where to cut them.
    Open,
    /// With whether any tree has a weight.
    Compile(bool),
    Survey(Course),
    Follow(Course),
    Fill(Course),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Task {
    pub round: u64,
    pub file: u32,
    /// Entries of the chain. While files are opened, the file's number; while the query is compiled, 0.
    pub covers: Range<u64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Opened {
    pub file: u32,
    pub entries: u64,
    pub has_weight: bool,
    /// The entries after which it is best cut: ends of clusters, a few megabytes apart.
    pub cuts: Vec<u64>,
    pub notices: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Partial {
    pub round: u64,
    /// In order, and apart from each other.
    pub covered: Vec<Range<u64>>,
    pub unreadable: Vec<(u32, Skipped)>,
    pub opened: Vec<Opened>,
    pub course: Option<Course>,
    pub surveys: Vec<Survey>,
    pub sums: Sums,
}

/// Joins ranges that touch.
pub(crate) fn united(mut ranges: Vec<Range<u64>>) -> Result<Vec<Range<u64>>> {
    ranges.sort_by_key(|range| range.start);
    let mut all: Vec<Range<u64>> = Vec::new();
    for range in ranges.into_iter().filter(|range| !range.is_empty()) {
        match all.last_mut() {
            Some(last) if last.end > range.start => {
                let (first, last) = (range.start, last.end.min(range.end) - 1);
                return Err(Error::request(format!("Entries or files {first} to {last} would be counted twice.")));
            }
            Some(last) if last.end == range.start => last.end = range.end,
            _ => all.push(range),
        }
    }
    Ok(all)
}

impl Partial {
    pub fn merge(mut self, other: Self) -> Result<Self> {
        if self.round != other.round {
            return Err(Error::request("Partial results of different runs cannot be merged."));
        }
        self.covered = united([self.covered, other.covered].concat())?;
        self.unreadable.extend(other.unreadable);
        self.opened.extend(other.opened);
        self.course = self.course.or(other.course);
        self.surveys.extend(other.surveys);
        self.sums.merge(other.sums);
        Ok(self)
    }
}

/// Merges results of [`crate::execute`] or of itself, in any order and grouping.
pub fn merge(partials: &[&[u8]]) -> Result<Vec<u8>> {
    let mut all = partials.iter().map(|bytes| unpack::<Partial>(bytes));
    let first = all.next().ok_or_else(|| Error::request("There is nothing to merge."))??;
    Ok(pack(&all.try_fold(first, |merged, next| merged.merge(next?))?))
}
