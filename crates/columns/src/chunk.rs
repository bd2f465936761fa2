//! The decoded values of a run of entries.

use std::ops::Range;

use rootscope_io::Numbers;

/// One basket's worth of a column.
#[derive(Debug, Clone, PartialEq)]
pub struct Chunk {
    pub entries: Range<u64>,
    pub values: Numbers,
    /// For a column of variable length, where each entry's items start, and where the last one's end. An item is as
    /// many values as the fixed dimensions hold. Empty for other columns, which have one item per entry.
    pub offsets: Vec<u32>,
}

impl Chunk {
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.values.len() * self.values.number_type().width() + size_of_val(&self.offsets[..])
    }
}
