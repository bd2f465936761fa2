//! Entries that are numbers or strings in arrays within arrays, decoded without making a value of each.

use rootscope_io::{Cursor, Encoding, Result};
use serde::{Deserialize, Serialize};

use super::Entries;
use super::decode::{Counts, misfit};
use crate::chunk::Builder;
use crate::{Chunk, Shape};

/// Status bits with this one set are followed by a process number.
const IS_REFERENCED: u32 = 1 << 4;

/// How the length of an array is known.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Length {
    Fixed(usize),
    /// It goes on to the end of the entry.
    Rest,
    /// The same, after a byte that is 0 for a null pointer.
    Flagged,
    /// After such a byte, as long as the next value of another branch says.
    FlaggedAndCounted,
    /// From the 32 bits before it.
    Counted,
    /// From the byte before it; if that is 255, from the 32 bits after the byte.
    OfText,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Nested {
    /// An entry starts with a byte count and a version.
    pub framed: bool,
    /// One for each stored level.
    pub lengths: Vec<Length>,
    pub encoding: Encoding,
    pub has_status_bits: bool,
}

impl Nested {
    pub fn decode(&self, shape: &Shape, entries: &Entries, counts: &Counts) -> Result<Chunk> {
        let mut walk = Walk { format: self, out: Builder::new(shape), counts: &[] };
        walk.out.bytes.reserve(entries.data.len());
        // Without a table of where they start, entries just follow each other.
        let mut cursor = Cursor::new(if entries.starts.is_empty() { entries.data } else { &[] });
        let needs_end = self.lengths.iter().any(|length| matches!(length, Length::Rest | Length::Flagged));
        if entries.starts.is_empty() && (needs_end || entries.count > entries.data.len()) {
            return Err(misfit());
        }
        for entry in 0..entries.count {
            if !entries.starts.is_empty() {
                cursor = Cursor::new(entries.get(entry));
            }
            walk.counts = counts.of(entry);
            match (cursor.rest(), self.lengths.first()) {
                // Nothing at all is written of an empty collection, and by some versions, of a string or a bitset.
                ([], Some(Length::Rest | Length::OfText | Length::Counted)) if !entries.starts.is_empty() => {
                    walk.out.add_array(0, 0)
                }
                (rest, _) => {
                    let has_byte_count = rest.first().is_some_and(|first| first & 0xc0 == 0x40);
                    cursor.take(if !self.framed {
                        0
                    } else if has_byte_count {
                        6
                    } else {
                        2
                    })?;
                    walk.array(&mut cursor, 0)?;
                }
            }
            if !entries.starts.is_empty() && !cursor.rest().is_empty() {
                return Err(misfit());
            }
        }
        let Builder { offsets, bytes, .. } = walk.out;
        if cursor.rest().is_empty() {
            Ok(Chunk { offsets, values: self.encoding.decode(&bytes) })
        } else {
            Err(misfit())
        }
    }
}

struct Walk<'a> {
    format: &'a Nested,
    out: Builder,
    counts: &'a [u32],
}

impl Walk<'_> {
    fn array(&mut self, cursor: &mut Cursor, depth: usize) -> Result<()> {
        let Nested { lengths, encoding, has_status_bits, .. } = self.format;
        let Some(length) = lengths.get(depth) else {
            let bytes = cursor.take(encoding.width())?;
            self.out.bytes.extend_from_slice(bytes);
            let is_referenced = *has_status_bits && Cursor::new(bytes).u32()? & IS_REFERENCED != 0;
            return cursor.take(if is_referenced { 2 } else { 0 }).map(drop);
        };
        let len = match *length {
            Length::Fixed(size) => size,
            Length::Counted => cursor.count()?,
            Length::OfText => match cursor.u8()? {
                255 => cursor.count()?,
                short => short.into(),
            },
            Length::Flagged => cursor.u8().map(|_| cursor.rest().len() / encoding.width())?,
            Length::FlaggedAndCounted => {
                let count = *self.counts.split_off_first().ok_or_else(misfit)?;
                if cursor.u8()? == 0 { 0 } else { count as usize }
            }
            Length::Rest => {
                let mut len = 0;
                while let before @ 1.. = cursor.rest().len() {
                    self.array(cursor, depth + 1)?;
                    len += (cursor.rest().len() < before).then_some(1).ok_or_else(misfit)?;
                }
                self.out.add_array(depth, len);
                return Ok(());
            }
        };
        self.out.add_array(depth, len);
        if depth + 1 == lengths.len() && !has_status_bits {
            self.out.bytes.extend_from_slice(cursor.take_items(len, encoding.width())?);
            return Ok(());
        }
        (0..len).try_for_each(|_| self.array(cursor, depth + 1))
    }
}
