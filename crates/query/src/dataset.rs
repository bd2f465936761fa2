//! What a query runs over: a chain of trees with its friends.

use std::ops::Range;
use std::pin::Pin;
use std::rc::Rc;

use rootscope_columns::{ChunkCache, Sources, Tree};
use rootscope_io::Document;
use serde::Deserialize;

use crate::Error;

/// A tree, or another object, in a file.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Member {
    pub file: u32,
    pub file_name: String,
    pub path: String,
    pub entries: u64,
}

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Dataset {
    pub members: Vec<Member>,
    pub friends: Vec<Friend>,
    /// Names for expressions, besides those stored with the tree.
    pub aliases: Vec<(String, String)>,
    /// The only entries to use, in order.
    #[serde(deserialize_with = "crate::entry_lists::from_doubles")]
    pub list: Option<Vec<u64>>,
}

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
pub struct Friend {
    pub alias: String,
    pub members: Vec<Member>,
    /// The one or two branches by which entries are matched; none to match them by number. If this is absent, an
    /// index that is stored with the friend is used.
    pub index: Option<Vec<String>>,
}

pub type Pending<'a, T> = Pin<Box<dyn Future<Output = Result<T, Error>> + 'a>>;

/// Opens what a dataset names.
pub trait Library {
    fn tree<'a>(&'a self, file: u32, path: &'a str) -> Pending<'a, Rc<Tree>>;

    /// The object at `path`, if there is one and it is of one of `classes` or derives from one.
    fn object<'a>(&'a self, file: u32, path: &'a str, classes: &'a [&str]) -> Pending<'a, Option<Document>>;
}

/// A dataset, with the means to read it.
#[derive(Clone, Copy)]
pub struct Session<'a> {
    pub dataset: &'a Dataset,
    pub library: &'a dyn Library,
    pub sources: &'a Sources,
    pub cache: &'a ChunkCache,
}

/// The entries that a query is about.
pub(crate) struct Selection<'a> {
    pub range: Range<u64>,
    /// Of those in the range, only these.
    pub list: Option<&'a [u64]>,
}

/// Each member with its entries in the chain.
pub(crate) fn spans(members: &[Member]) -> impl Iterator<Item = (&Member, Range<u64>)> {
    members.iter().scan(0u64, |end, member| {
        let start = std::mem::replace(end, end.saturating_add(member.entries));
        Some((member, start..*end))
    })
}

pub(crate) fn total(members: &[Member]) -> u64 {
    spans(members).last().map_or(0, |(_, entries)| entries.end)
}

impl Dataset {
    pub fn entries(&self) -> u64 {
        total(&self.members)
    }

    /// With a list, `first` and `count` are about its entries, as in ROOT.
    pub(crate) fn selection(&self, first: u64, count: Option<u64>) -> Selection<'_> {
        let within = |len: u64| first.min(len)..count.map_or(len, |count| first.saturating_add(count).min(len));
        let Some(list) = &self.list else { return Selection { range: within(self.entries()), list: None } };
        let Range { start, end } = within(list.partition_point(|&entry| entry < self.entries()) as u64);
        let list = &list[start as usize..end as usize];
        Selection {
            range: list.first().zip(list.last()).map_or(0..0, |(&first, last)| first..last + 1),
            list: Some(list),
        }
    }
}

impl Selection<'_> {
    pub fn list_within(&self, entries: &Range<u64>) -> Option<&[u64]> {
        let before = |end| self.list.map(|list| list.partition_point(|&entry| entry < end));
        Some(&self.list?[before(entries.start)?..before(entries.end)?])
    }
}
