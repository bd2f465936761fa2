//! The decoded values of a run of entries.

use std::ops::Range;

use rootscope_io::{Numbers, with_numbers};

use crate::{Level, Shape};

/// One basket's worth of a column.
#[derive(Debug, Clone, PartialEq)]
pub struct Chunk {
    /// For each of the shape's stored levels, where the elements of each array start, and where those of the last
    /// one end. Empty for a level of fixed size.
    pub offsets: Vec<Vec<u32>>,
    pub values: Numbers,
}

impl Chunk {
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.values.as_bytes().len() + 4 * self.offsets.iter().map(Vec::len).sum::<usize>()
    }

    /// The elements of some arrays at a level.
    #[inline]
    pub fn within(&self, depth: usize, level: Level, arrays: Range<usize>) -> Range<usize> {
        match level {
            Level::Fixed(size) => arrays.start.saturating_mul(size as usize)..arrays.end.saturating_mul(size as usize),
            _ => self.offsets[depth][arrays.start] as usize..self.offsets[depth][arrays.end] as usize,
        }
    }

    /// The values as lengths or keys.
    #[allow(clippy::unnecessary_cast, reason = "the cast is idle for one of the types only")]
    pub(crate) fn integers(&self) -> Vec<i64> {
        with_numbers!(&self.values, values => values.iter().map(|&value| value as i64).collect())
    }
}

/// A chunk in the making. Its values are still bytes.
pub(crate) struct Builder {
    pub levels: Vec<Level>,
    pub offsets: Vec<Vec<u32>>,
    pub bytes: Vec<u8>,
}

impl Builder {
    pub fn new(shape: &Shape) -> Self {
        let levels = shape.stored_levels();
        let offsets = levels.iter().map(|level| if let Level::Fixed(_) = level { vec![] } else { vec![0] }).collect();
        Self { levels, offsets, bytes: Vec::new() }
    }

    /// Adds an array of `len` elements to a level.
    #[inline]
    pub fn add_array(&mut self, depth: usize, len: usize) {
        if let Some(&end) = self.offsets[depth].last() {
            self.offsets[depth].push(end.saturating_add(len as u32));
        }
    }

    /// Copies entries of a chunk that has the levels from `depth` on.
    pub fn copy(&mut self, depth: usize, chunk: &Chunk, mut range: Range<usize>) {
        for (inner, (&level, offsets)) in self.levels[depth..].iter().zip(&mut self.offsets[depth..]).enumerate() {
            if let Some(&end) = offsets.last() {
                let theirs = &chunk.offsets[inner][range.start..=range.end];
                offsets.extend(theirs[1..].iter().map(|offset| end.saturating_add(offset - theirs[0])));
            }
            range = chunk.within(inner, level, range);
        }
        // Objects have no values.
        if !chunk.values.is_empty() {
            let width = chunk.values.number_type().width();
            self.bytes.extend_from_slice(&chunk.values.as_bytes()[range.start * width..range.end * width]);
        }
    }

    /// The chunk, if its bytes are little-endian.
    pub fn finish(self, shape: &Shape) -> Chunk {
        Chunk { offsets: self.offsets, values: Numbers::from_bytes(shape.item.number_type(), &self.bytes) }
    }
}

/// Turns each innermost array of bytes into the numbers of the bits that are set in it.
pub(crate) fn set_bits(mut chunk: Chunk) -> Chunk {
    let (mut numbers, mut start) = (Vec::new(), 0);
    for end in chunk.offsets.last_mut().into_iter().flatten() {
        let bytes = &chunk.values.as_bytes()[start..*end as usize];
        numbers.extend((0..8 * bytes.len()).filter(|bit| bytes[bit / 8] >> (bit % 8) & 1 == 1).map(|bit| bit as u32));
        start = std::mem::replace(end, numbers.len() as u32) as usize;
    }
    Chunk { values: Numbers::U32(numbers), ..chunk }
}
