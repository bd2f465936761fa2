//! Everything needed to read one column. It is plain data, so a worker can read a column without opening its file.

use std::ops::Range;

use rootscope_io::{ByteRange, Encoding};
use serde::{Deserialize, Serialize};

/// What one entry of a column holds.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    pub encoding: Encoding,
    /// Whether there is an outermost dimension whose length changes from entry to entry.
    pub variable: bool,
    /// The fixed dimensions, outermost first.
    pub dimensions: Vec<u32>,
}

impl Shape {
    /// How many values the fixed dimensions hold.
    pub fn item_len(&self) -> usize {
        self.dimensions.iter().fold(1, |len, &size| len.saturating_mul(size as usize))
    }

    pub(crate) fn item_bytes(&self) -> usize {
        self.item_len().saturating_mul(self.encoding.width())
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub shape: Shape,
    pub(crate) packing: Packing,
    /// In order of entries, without gaps.
    pub baskets: Vec<Basket>,
    /// The column of lengths, where the baskets themselves do not say where entries end.
    pub(crate) counter: Option<Box<Column>>,
}

/// Where a column's values lie within an entry of its branch.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Packing {
    /// They are the whole entry.
    Bare,
    /// After a byte that is 0 for a null pointer.
    Flagged,
    /// After a byte count, a version and their number.
    Vector,
    /// They are one of a list of leaves.
    Leaf { leaves: Vec<Leaf>, index: usize },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Leaf {
    pub item_bytes: usize,
    pub repeat: Repeat,
}

/// How many items a leaf has in an entry.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Repeat {
    Once,
    /// As many as this earlier leaf of the same list says.
    ByLeaf(usize),
    /// As many as a leaf of another branch says, the same for all such leaves of the list.
    ByOtherBranch,
    /// The leaf is a string behind its length.
    Text,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Basket {
    pub entries: Range<u64>,
    pub(crate) storage: Storage,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Storage {
    Record(ByteRange),
    /// Inside the tree's own record. `starts` are the entries' offsets in `data`, if the branch keeps them.
    Embedded {
        data: Vec<u8>,
        starts: Vec<u32>,
    },
}

impl Basket {
    /// The basket's size in the file.
    pub fn stored_bytes(&self) -> u64 {
        match &self.storage {
            Storage::Record(range) => range.len.into(),
            Storage::Embedded { data, .. } => data.len() as u64,
        }
    }
}

impl Column {
    /// The baskets that hold any of `entries`.
    pub fn baskets_of(&self, entries: &Range<u64>) -> &[Basket] {
        let first = self.baskets.partition_point(|basket| basket.entries.end <= entries.start);
        let rest = &self.baskets[first..];
        &rest[..rest.partition_point(|basket| basket.entries.start < entries.end)]
    }

    /// The part of the column that is needed to read `entries`.
    pub fn slice(&self, entries: &Range<u64>) -> Self {
        let baskets = self.baskets_of(entries).to_vec();
        let held =
            baskets.first().zip(baskets.last()).map_or(0..0, |(first, last)| first.entries.start..last.entries.end);
        Self {
            name: self.name.clone(),
            shape: self.shape.clone(),
            packing: self.packing.clone(),
            baskets,
            counter: self.counter.as_ref().map(|counter| counter.slice(&held).into()),
        }
    }

    /// Tells the columns of one branch apart.
    pub(crate) fn leaf_index(&self) -> usize {
        if let Packing::Leaf { index, .. } = self.packing { index } else { 0 }
    }
}
