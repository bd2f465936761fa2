//! Picks one leaf out of entries that have several, one after the other.

use rootscope_io::{Cursor, Encoding, Error, Result};
use serde::{Deserialize, Serialize};

use super::Entries;
use super::decode::misfit;
use crate::chunk::Builder;
use crate::{Chunk, Shape};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct LeafList {
    pub leaves: Vec<Leaf>,
    pub index: usize,
    pub encoding: Encoding,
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

impl LeafList {
    pub fn decode(&self, shape: &Shape, entries: &Entries) -> Result<Chunk> {
        let (mut out, mut places, mut rest) = (Builder::new(shape), Vec::new(), entries.data);
        let (leaf, is_exact) = (&self.leaves[self.index], !entries.starts.is_empty());
        if !is_exact && entries.count > rest.len() {
            return Err(misfit());
        }
        for entry in 0..entries.count {
            let bytes = if is_exact { entries.get(entry) } else { rest };
            rest = &rest[self.walk(bytes, &mut places, is_exact)?..];
            let (start, len) = places[self.index];
            out.bytes.extend_from_slice(&bytes[start..start + len * leaf.item_bytes]);
            if leaf.repeat != Repeat::Once {
                out.add_array(0, len);
            }
        }
        if rest.is_empty() {
            Ok(Chunk { offsets: out.offsets, values: self.encoding.decode(&out.bytes) })
        } else {
            Err(misfit())
        }
    }

    /// Finds the start and the number of items of each leaf in an entry, and gives the entry's length. If `exact`,
    /// `entry` ends where the entry does, which is what tells a length that is kept in another branch.
    fn walk(&self, entry: &[u8], places: &mut Vec<(usize, usize)>, exact: bool) -> Result<usize> {
        let (leaves, mut cursor) = (&self.leaves, Cursor::new(entry));
        places.clear();
        for (index, leaf) in leaves.iter().enumerate() {
            let items = match leaf.repeat {
                Repeat::Once => 1,
                Repeat::ByLeaf(counter) => {
                    let bytes = entry.get(places[counter].0..).and_then(|rest| rest.get(..leaves[counter].item_bytes));
                    bytes
                        .ok_or_else(misfit)?
                        .iter()
                        .fold(0usize, |len, &byte| len.saturating_mul(256) | usize::from(byte))
                }
                Repeat::Text => match cursor.u8()? {
                    255 => cursor.count()?,
                    short => short.into(),
                },
                Repeat::ByOtherBranch if exact => {
                    let bytes = |repeat| {
                        let alike = leaves[index..].iter().filter(|leaf| leaf.repeat == repeat);
                        alike.fold(0usize, |sum, leaf| sum.saturating_add(leaf.item_bytes))
                    };
                    cursor.rest().len().saturating_sub(bytes(Repeat::Once)) / bytes(Repeat::ByOtherBranch).max(1)
                }
                Repeat::ByOtherBranch => {
                    return Err(Error::malformed("the basket does not say where its entries start"));
                }
            };
            places.push((cursor.position(), items));
            cursor.take_items(items, leaf.item_bytes)?;
        }
        if exact && !cursor.rest().is_empty() { Err(misfit()) } else { Ok(cursor.position()) }
    }
}
