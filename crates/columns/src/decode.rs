//! Turns a basket's bytes into a chunk, checking that they fit the column's shape.

use rootscope_io::{BasketHeader, Cursor, Decompressor, Error, Result};

use crate::column::{Leaf, Packing, Repeat};
use crate::{Basket, Chunk, Column};

fn misfit() -> Error {
    Error::malformed("the lengths of its entries do not fit its type")
}

/// Decodes the record of a basket. `counter` holds the column's lengths, if it needs them.
pub(crate) fn record(
    column: &Column,
    basket: &Basket,
    record: &[u8],
    counter: &[&Chunk],
    decompressor: &mut Decompressor,
) -> Result<Chunk> {
    let header = BasketHeader::read(&mut Cursor::new(record))?;
    if header.key.class_name != "TBasket" || u64::from(header.entries) != basket.entries.end - basket.entries.start {
        return Err(Error::malformed("the basket is not the one that the tree describes"));
    }
    let key_len = u32::from(header.key.header_len);
    let contents = header.key.contents(record, decompressor)?;
    let data_len = header.data_end.checked_sub(key_len).ok_or_else(misfit)?;
    let (data, table) = contents.split_at_checked(data_len as usize).ok_or_else(misfit)?;

    // After the data comes a count, then the offset of each entry from the start of the key.
    let mut starts = Vec::new();
    if !table.is_empty() && !is_dense(column) {
        let words =
            table.get(4..).and_then(|table| table.as_chunks().0.get(..header.entries as usize)).ok_or_else(misfit)?;
        starts.reserve_exact(words.len() + 1);
        if header.table_holds_sizes {
            let mut at = 0u32;
            starts.extend(words.iter().map(|&size| {
                at = at.wrapping_add(u32::from_be_bytes(size));
                at
            }));
        } else {
            starts.extend(words.iter().map(|&offset| u32::from_be_bytes(offset).wrapping_sub(key_len)));
        }
    }
    entries(column, basket, data, starts, counter)
}

/// Whether every entry is just one item.
fn is_dense(column: &Column) -> bool {
    column.packing == Packing::Bare && !column.shape.variable
}

/// Decodes the data of a basket, given where each entry `starts`, if the basket says so.
pub(crate) fn entries(
    column: &Column,
    basket: &Basket,
    data: &[u8],
    mut starts: Vec<u32>,
    counter: &[&Chunk],
) -> Result<Chunk> {
    let count = usize::try_from(basket.entries.end - basket.entries.start).map_err(|_| misfit())?;
    let item_bytes = column.shape.item_bytes();
    let chunk = |bytes: &[u8], offsets| Chunk {
        entries: basket.entries.clone(),
        values: column.shape.encoding.decode(bytes),
        offsets,
    };
    if is_dense(column) {
        return if count.checked_mul(item_bytes) == Some(data.len()) {
            Ok(chunk(data, Vec::new()))
        } else {
            Err(misfit())
        };
    }
    if starts.is_empty() {
        starts = missing_starts(column, basket, count, data, counter)?;
    }
    starts.push(data.len() as u32);
    // No early exits in these checks, so that they are vectorised.
    let ordered = starts.iter().zip(&starts[1..]).fold(true, |ordered, (start, end)| ordered & (start <= end));
    if starts.len() != count + 1 || starts[0] != 0 || !ordered || item_bytes == 0 {
        return Err(misfit());
    }
    if column.packing == Packing::Bare {
        to_items(&mut starts, u32::try_from(item_bytes).map_err(|_| misfit())?)?;
        return Ok(chunk(data, starts));
    }

    let (mut gathered, mut offsets) = (Vec::with_capacity(data.len()), Vec::with_capacity(starts.len()));
    let (mut places, mut items) = (Vec::new(), 0);
    offsets.push(0);
    for bounds in starts.windows(2) {
        let entry = &data[bounds[0] as usize..bounds[1] as usize];
        let (values, len) = match &column.packing {
            Packing::Leaf { leaves, index } => {
                walk_leaves(leaves, entry, &mut places, true)?;
                let (start, len) = places[*index];
                (&entry[start..start + len * item_bytes], len)
            }
            Packing::Vector => {
                let (head, values) = entry.split_first_chunk::<10>().ok_or_else(misfit)?;
                (values, u32::from_be_bytes([head[6], head[7], head[8], head[9]]) as usize)
            }
            _ => entry.get(1..).map(|values| (values, values.len() / item_bytes)).ok_or_else(misfit)?,
        };
        if len.checked_mul(item_bytes) != Some(values.len()) {
            return Err(misfit());
        }
        gathered.extend_from_slice(values);
        items += len as u32;
        offsets.push(items);
    }
    Ok(chunk(&gathered, if column.shape.variable { offsets } else { Vec::new() }))
}

/// Turns offsets in bytes into offsets in items.
fn to_items(offsets: &mut [u32], item_bytes: u32) -> Result<()> {
    let mut remainders = 0;
    if item_bytes.is_power_of_two() {
        for offset in offsets {
            remainders |= *offset & (item_bytes - 1);
            *offset >>= item_bytes.trailing_zeros();
        }
    } else {
        for offset in offsets {
            remainders |= *offset % item_bytes;
            *offset /= item_bytes;
        }
    }
    if remainders == 0 { Ok(()) } else { Err(misfit()) }
}

/// Works out where entries start in a basket that has no table of them.
fn missing_starts(column: &Column, basket: &Basket, count: usize, data: &[u8], counter: &[&Chunk]) -> Result<Vec<u32>> {
    let mut lengths = counter.iter().flat_map(|chunk| {
        let skipped = basket.entries.start.saturating_sub(chunk.entries.start) as usize;
        (skipped..chunk.values.len()).map(|index| chunk.values.get(index).and_then(|length| length.int()))
    });
    let (mut starts, mut places, mut at) = (Vec::new(), Vec::new(), 0usize);
    for _ in 0..count {
        starts.push(at as u32);
        let len = match &column.packing {
            Packing::Leaf { leaves, .. } => walk_leaves(leaves, &data[at..], &mut places, false)?,
            Packing::Bare => {
                let items =
                    lengths.next().flatten().and_then(|items| usize::try_from(items).ok()).ok_or_else(misfit)?;
                items.saturating_mul(column.shape.item_bytes())
            }
            _ => return Err(Error::malformed("the basket does not say where its entries start")),
        };
        at = at.checked_add(len).filter(|&end| end <= data.len()).ok_or_else(misfit)?;
    }
    if at == data.len() { Ok(starts) } else { Err(misfit()) }
}

/// Finds the start and the number of items of each leaf in an entry, and gives the entry's length. If `exact`,
/// `entry` ends where the entry does, which is what tells a length that is kept in another branch.
fn walk_leaves(leaves: &[Leaf], entry: &[u8], places: &mut Vec<(usize, usize)>, exact: bool) -> Result<usize> {
    let mut cursor = Cursor::new(entry);
    places.clear();
    for (index, leaf) in leaves.iter().enumerate() {
        let items = match leaf.repeat {
            Repeat::Once => 1,
            Repeat::ByLeaf(counter) => {
                let bytes = entry.get(places[counter].0..).and_then(|rest| rest.get(..leaves[counter].item_bytes));
                bytes.ok_or_else(misfit)?.iter().fold(0usize, |len, &byte| len.saturating_mul(256) | usize::from(byte))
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
            Repeat::ByOtherBranch => return Err(Error::malformed("the basket does not say where its entries start")),
        };
        places.push((cursor.position(), items));
        cursor.take_items(items, leaf.item_bytes)?;
    }
    if exact && !cursor.rest().is_empty() { Err(misfit()) } else { Ok(cursor.position()) }
}
