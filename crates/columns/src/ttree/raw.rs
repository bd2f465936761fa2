//! A branch's entries as the bytes that they are stored as, for copying them.

use std::ops::Range;

use rootscope_io::{ByteRange, Decompressor, Error, Node, Result};

use super::Entries;
use crate::column::{Basket, Storage};

pub struct RawBasket(Basket);

pub struct RawEntries {
    pub data: Vec<u8>,
    /// Where each entry starts, and where the last one ends.
    pub starts: Vec<u32>,
    /// Where in its key each entry was first written.
    pub origins: Vec<u32>,
}

impl RawBasket {
    /// The baskets of a branch, in order and without gaps.
    pub fn all_of(branch: Node) -> Result<Vec<Self>> {
        let refusal =
            |reason| Error::Unwritable(format!("The branch {} cannot be copied: {reason}", branch.get("fName").text()));
        let baskets = branch.notice().map_or_else(|| super::baskets(branch), |notice| Err(notice.into()));
        Ok(baskets.map_err(refusal)?.into_iter().map(Self).collect())
    }

    pub fn entries(&self) -> Range<u64> {
        self.0.entries.clone()
    }

    /// Nothing if it is stored inside its tree.
    pub fn record(&self) -> Option<ByteRange> {
        if let Storage::Record(range) = self.0.storage { Some(range) } else { None }
    }

    /// `record` has the bytes of [`Self::record`], if there are any.
    pub fn open(&self, branch: Node, record: Vec<u8>, decompressor: &mut Decompressor) -> Result<RawEntries> {
        let fetched = self.record().map(|range| (range, record)).into_iter().collect();
        let mut entries = Entries::of(&self.0, &fetched, false, decompressor)?;
        if entries.starts.is_empty() && branch.get("fEntryOffsetLen").int() != Some(0) {
            return Err(Error::malformed("a basket does not say where its entries start"));
        }
        entries.assume_equal_lengths()?;
        let Entries { data, starts, key_len, mut origins, count } = entries;
        if origins.is_empty() {
            origins.extend(starts[..count].iter().map(|start| start.saturating_add(key_len)));
        }
        Ok(RawEntries { data: data.to_vec(), starts, origins })
    }
}

impl RawEntries {
    pub fn get(&self, entry: usize) -> &[u8] {
        &self.data[self.starts[entry] as usize..self.starts[entry + 1] as usize]
    }
}
