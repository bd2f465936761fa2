//! Everything needed to read one column. It is plain data, so a worker can read a column without opening its file.

use std::ops::Range;

use rootscope_io::ByteRange;
use serde::{Deserialize, Serialize};

use crate::join::Join;
use crate::objects::Projection;
use crate::{Level, Shape, rntuple, ttree};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub shape: Shape,
    /// One for each tree of a chain.
    pub(crate) parts: Vec<Part>,
    /// Present if the entries are those of a friend, to be matched by index.
    pub(crate) join: Option<Box<Join>>,
}

/// The share of a column that one tree has.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Part {
    pub file: u32,
    /// Names the branch in errors.
    pub label: String,
    /// Tells this way of reading from all others of the same baskets.
    pub identity: u64,
    /// Where the tree starts in its chain.
    pub first_entry: u64,
    /// A branch may have more entries than its tree.
    pub entries: u64,
    pub format: Format,
    /// In order of entries, without gaps.
    pub baskets: Vec<Basket>,
    /// The lengths that the baskets themselves do not tell.
    pub counter: Option<Box<Column>>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Format {
    /// Of what is decoded.
    pub shape: Shape,
    pub container: Container,
    /// For whole objects, the way to the values in them.
    pub projection: Option<Projection>,
    /// The values are the bytes of a TBits, and stand for the numbers of its set bits.
    pub as_bits: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Container {
    Baskets(ttree::Packing),
    Pages(rntuple::Packing),
}

/// A run of entries that is decoded as one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Basket {
    /// Counted within its own tree.
    pub entries: Range<u64>,
    pub storage: Storage,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Storage {
    Record(ByteRange),
    /// Inside the tree's own record. `starts` are the entries' offsets in `data`, if the branch keeps them.
    Embedded {
        key_len: u32,
        data: Vec<u8>,
        starts: Vec<u32>,
    },
    Cluster(rntuple::Share),
}

impl Basket {
    pub fn stored_bytes(&self) -> u64 {
        match &self.storage {
            Storage::Record(range) => range.len.into(),
            Storage::Embedded { data, .. } => data.len() as u64,
            Storage::Cluster(share) => share.stored_bytes(),
        }
    }
}

impl Part {
    /// The baskets that hold any of a chain's `entries`.
    fn baskets_of(&self, entries: &Range<u64>) -> &[Basket] {
        let [start, end] =
            [entries.start, entries.end].map(|entry| entry.saturating_sub(self.first_entry).min(self.entries));
        if start == end {
            return &[];
        }
        let rest = &self.baskets[self.baskets.partition_point(|basket| basket.entries.end <= start)..];
        &rest[..rest.partition_point(|basket| basket.entries.start < end)]
    }

    pub fn in_chain(&self, basket: &Basket) -> Range<u64> {
        self.first_entry.saturating_add(basket.entries.start)
            ..self.first_entry.saturating_add(basket.entries.end.min(self.entries))
    }
}

impl Column {
    /// The entries and the size in the file of each basket that holds any of `entries`. A friend by index goes by
    /// the baskets of its key.
    pub fn baskets(&self, entries: &Range<u64>) -> Vec<(Range<u64>, u64)> {
        if let Some(join) = &self.join {
            return join.keys[0].baskets(entries);
        }
        let mut all = Vec::new();
        for part in &self.parts {
            all.extend(part.baskets_of(entries).iter().map(|basket| (part.in_chain(basket), basket.stored_bytes())));
        }
        all
    }

    /// How many entries it has.
    pub fn entries(&self) -> u64 {
        self.parts.iter().rev().find_map(|part| Some(part.in_chain(part.baskets.last()?).end)).unwrap_or(0)
    }

    /// The files that it is read from, some more than once.
    pub fn files(&self) -> Vec<u32> {
        let keys = self.join.iter().flat_map(|join| join.keys.iter().chain(&join.friend_keys));
        self.parts.iter().map(|part| part.file).chain(keys.flat_map(Self::files)).collect()
    }

    /// What is needed of the column to read `entries`.
    pub fn slice(&self, entries: &Range<u64>) -> Self {
        if self.join.is_some() {
            let mut whole = self.clone();
            whole.join.iter_mut().flat_map(|join| &mut join.keys).for_each(|key| *key = key.slice(entries));
            return whole;
        }
        self.own_slice(entries)
    }

    /// The baskets that hold `entries` of the column's own trees.
    pub(crate) fn own_slice(&self, entries: &Range<u64>) -> Self {
        let slice = |part: &Part| {
            let baskets = part.baskets_of(entries).to_vec();
            let held = baskets.first()?.entries.start..baskets.last()?.entries.end;
            let counter = part.counter.as_ref().map(|counter| counter.slice(&held).into());
            Some(Part { baskets, counter, label: part.label.clone(), format: part.format.clone(), ..*part })
        };
        let parts = self.parts.iter().filter_map(slice).collect();
        Self { name: self.name.clone(), shape: self.shape.clone(), parts, join: None }
    }

    /// Names the file in errors, where there are several.
    pub fn in_file(mut self, name: &str) -> Self {
        self.parts.iter_mut().for_each(|part| part.label += &format!(" in {name}"));
        self
    }

    /// Adds the same column of the next tree of a chain, or says why it does not fit.
    pub fn append(&mut self, next: Self, first_entry: u64) -> Result<(), String> {
        if !self.shape.is_like(&next.shape) {
            let [theirs, ours] = [&next.shape, &self.shape].map(|shape| shape.spelled(None));
            return Err(format!("its {} is a {theirs}, where the first tree has a {ours}", self.name));
        }
        self.parts.extend(next.parts.into_iter().map(|part| Part { first_entry, ..part }));
        Ok(())
    }

    /// The column of a friend, as the tree whose `keys` match the friend's sees it: with one more level, which is
    /// empty where the friend has no such entry.
    pub fn joined(mut self, keys: Vec<Self>, friend_keys: Vec<Self>) -> Self {
        self.shape.levels.insert(0, Level::Optional);
        Self { join: Some(Join { keys, friend_keys }.into()), ..self }
    }
}
