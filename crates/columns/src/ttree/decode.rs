//! Turns a basket's entries into a chunk, checking that they fit the column's shape.

use rootscope_io::{Encoding, Entry, Error, NumberType, Numbers, Result, Schema};
use serde::{Deserialize, Serialize};

use super::Entries;
use super::leaf_list::LeafList;
use super::nested::Nested;
use crate::chunk::Builder;
use crate::column::Format;
use crate::{Chunk, Level, Shape};

/// How values lie in the entries of a branch.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Packing {
    /// They are all that is there. Only the outermost level may vary in length.
    Bare(Encoding),
    /// An entry is the number of objects in a collection.
    Counts,
    Leaf(LeafList),
    Nested(Nested),
    Objects(Entry),
}

impl Packing {
    /// Whether all entries have the same length, so that a table of them says nothing.
    pub fn is_dense(&self, shape: &Shape) -> bool {
        *self == Self::Counts || matches!(self, Self::Bare(_)) && !is_variable(shape)
    }
}

pub(super) fn is_variable(shape: &Shape) -> bool {
    shape.levels.first() == Some(&Level::Variable)
}

/// The bytes of all the fixed dimensions.
pub(super) fn item_bytes(shape: &Shape, encoding: Encoding) -> usize {
    let size = |level: &Level| if let Level::Fixed(size) = level { *size as usize } else { 1 };
    shape.levels.iter().map(size).fold(encoding.width(), usize::saturating_mul)
}

pub(super) fn misfit() -> Error {
    Error::malformed("the lengths of its entries do not fit its type")
}

/// The values of the branch that has another's lengths.
#[derive(Default)]
pub(crate) struct Counts<'a> {
    /// Empty if there is one value for each entry.
    offsets: &'a [u32],
    values: Vec<u32>,
}

impl<'a> Counts<'a> {
    fn new(chunk: &'a Chunk) -> Result<Self> {
        let offsets = chunk.offsets.first().map_or(&[][..], Vec::as_slice);
        let mut values: Vec<_> =
            chunk.integers().into_iter().map(|count| count.clamp(0, u32::MAX.into()) as u32).collect();
        // The branch of a collection has only the number of its objects.
        let objects = offsets.last().map_or(0, |&objects| objects as usize);
        if objects > 1 << 26 {
            return Err(misfit());
        }
        values.resize(values.len().max(objects), 0);
        Ok(Self { offsets, values })
    }

    pub fn of(&self, entry: usize) -> &[u32] {
        let range =
            self.offsets.get(entry..entry + 2).map_or(entry..entry + 1, |ends| ends[0] as usize..ends[1] as usize);
        self.values.get(range).unwrap_or_default()
    }
}

/// Gives a chunk for each format. Only whole objects are decoded for several at once.
pub(crate) fn decode(
    packing: &Packing,
    formats: &[&Format],
    mut entries: Entries,
    counter: Option<&Chunk>,
    schema: &Schema,
) -> Result<Vec<Chunk>> {
    let (shape, counts) = (&formats[0].shape, counter.map(Counts::new).transpose()?.unwrap_or_default());
    Ok(vec![match packing {
        Packing::Bare(encoding) => bare(shape, *encoding, entries, &counts)?,
        Packing::Counts => {
            let (counts, rest) = entries.data.as_chunks();
            let (mut offsets, mut total) = (vec![0], 0u32);
            for &count in counts {
                total =
                    total.checked_add(u32::from_be_bytes(count)).filter(|&total| total < 1 << 31).ok_or_else(misfit)?;
                offsets.push(total);
            }
            if counts.len() != entries.count || !rest.is_empty() {
                return Err(misfit());
            }
            Chunk { offsets: vec![offsets], values: Numbers::from_bytes(NumberType::U8, &[]) }
        }
        Packing::Leaf(list) => list.decode(shape, &entries)?,
        Packing::Nested(nested) => nested.decode(shape, &entries, &counts)?,
        Packing::Objects(entry) => {
            entries.assume_equal_lengths()?;
            let mut builders: Vec<_> = formats.iter().map(|format| Builder::new(&format.shape)).collect();
            for index in 0..entries.count {
                let here = entries.key_len.saturating_add(entries.starts[index]);
                let origin = *entries.origins.get(index).unwrap_or(&here).min(&(1 << 30)) as usize;
                let document = entry.read(entries.get(index), origin, counts.of(index), schema)?;
                for (format, out) in formats.iter().zip(&mut builders) {
                    format.projection.as_ref().ok_or_else(misfit)?.add(document.root(), 0, format.shape.item, out)?;
                }
            }
            return Ok(builders.into_iter().zip(formats).map(|(out, format)| out.finish(&format.shape)).collect());
        }
    }])
}

fn bare(shape: &Shape, encoding: Encoding, entries: Entries, counts: &Counts) -> Result<Chunk> {
    let item_bytes = u32::try_from(item_bytes(shape, encoding)).ok().filter(|&bytes| bytes > 0).ok_or_else(misfit)?;
    let (mut offsets, mut items) = (vec![Vec::new(); shape.levels.len()], entries.count);
    if is_variable(shape) {
        offsets[0] = entries.starts;
        if offsets[0].is_empty() {
            offsets[0].push(0);
            for entry in 0..entries.count {
                let end = offsets[0][entry].checked_add(*counts.of(entry).first().ok_or_else(misfit)?);
                offsets[0].push(end.ok_or_else(misfit)?);
            }
        } else {
            rootscope_io::offsets::to_items(&mut offsets[0], item_bytes).then_some(()).ok_or_else(misfit)?;
        }
        items = offsets[0][entries.count] as usize;
    }
    if items.checked_mul(item_bytes as usize) != Some(entries.data.len()) {
        return Err(misfit());
    }
    Ok(Chunk { offsets, values: encoding.decode(entries.data) })
}
