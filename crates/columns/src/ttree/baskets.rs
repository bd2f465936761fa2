//! A branch's baskets, in records of their own or saved inside the tree, and the entries in them.

use rootscope_io::{BasketHeader, ByteRange, Cursor, Decompressor, Error, Node, Numbers, offsets};

use super::decode::misfit;
use crate::column::{Basket, Storage};
use crate::load::Fetched;

pub(crate) fn list(branch: Node) -> Result<Vec<Basket>, String> {
    if !branch.get("fFileName").text().is_empty() {
        return Err(format!("its data is in another file, {}", branch.get("fFileName").text()));
    }
    let damaged = || "its list of baskets is damaged".to_owned();
    let at = |member: &str, index| u64::try_from(branch.get(member).numbers()?.get(index)?.int()?).ok();
    let count = |member| branch.get(member).int().and_then(|count| u64::try_from(count).ok()).ok_or_else(damaged);
    let (written, total) = (count("fWriteBasket")? as usize, count("fEntries")?);
    let inside: Vec<_> = branch.get("fBaskets").items().collect();

    // The basket after the written ones is the one that was still being filled.
    let mut baskets = Vec::<Basket>::new();
    for index in 0..=written {
        let first = baskets.last().map_or(0, |basket| basket.entries.end);
        let (entries, storage) = match (at("fBasketSeek", index), inside.get(index).copied().and_then(embedded)) {
            (Some(start @ 1..), _) if index < written => {
                let len = at("fBasketBytes", index).and_then(|len| len.try_into().ok()).ok_or_else(damaged)?;
                // Some writers leave the end of the last basket out.
                let end =
                    at("fBasketEntry", index + 1).filter(|&end| end > first || index + 1 < written).unwrap_or(total);
                (end.checked_sub(first).ok_or_else(damaged)?, Storage::Record(ByteRange { start, len }))
            }
            (_, Some(found)) => found,
            _ if index == written => break,
            _ => return Err(damaged()),
        };
        if entries > 0 {
            baskets.push(Basket { entries: first..first.checked_add(entries).ok_or_else(damaged)?, storage });
        }
    }
    Ok(baskets)
}

/// The number of entries in a basket inside the tree, and its data. Offsets there count the room left for a key.
fn embedded(basket: Node) -> Option<(u64, Storage)> {
    let Some(Numbers::U8(buffer)) = basket.get("fBuffer").numbers() else { return None };
    let (key_len, entries) = (basket.get("fKeylen").int()? as u32, basket.get("fNevBuf").int()? as usize);
    let starts =
        basket.get("fEntryOffset").floats().iter().take(entries).map(|&at| (at as u32).wrapping_sub(key_len)).collect();
    Some((entries as u64, Storage::Embedded { key_len, data: buffer.get(key_len as usize..)?.to_vec(), starts }))
}

pub(super) fn stored_bytes(branch: Node) -> u64 {
    let inside = branch.get("fBaskets").items().filter_map(|basket| basket.get("fBuffer").numbers()).map(Numbers::len);
    (branch.get("fZipBytes").int().unwrap_or(0).max(0) as u64).saturating_add(inside.sum::<usize>() as u64)
}

/// The bytes of a basket's entries.
pub(crate) struct Entries<'a> {
    pub count: usize,
    pub data: &'a [u8],
    /// Where each entry starts, and where the last one ends; empty if the basket does not say.
    pub starts: Vec<u32>,
    pub key_len: u32,
    /// Where in its key each entry was first written, if it has been moved since. Its tags count from there.
    pub origins: Vec<u32>,
}

impl<'a> Entries<'a> {
    /// `is_dense` says that the table of starts is not needed.
    pub fn of(
        basket: &'a Basket,
        fetched: &'a Fetched,
        is_dense: bool,
        decompressor: &'a mut Decompressor,
    ) -> Result<Self, Error> {
        let count = u32::try_from(basket.entries.end - basket.entries.start).map_err(|_| misfit())? as usize;
        let mut entries = match &basket.storage {
            Storage::Record(range) => Self::of_record(&fetched[range], count, is_dense, decompressor)?,
            Storage::Embedded { key_len, data, starts } => Self {
                count,
                data,
                starts: if is_dense { Vec::new() } else { starts.clone() },
                key_len: *key_len,
                origins: Vec::new(),
            },
            Storage::Cluster(_) => return Err(misfit()),
        };
        let starts = &mut entries.starts;
        if !starts.is_empty() {
            starts.push(entries.data.len() as u32);
            if starts.len() != count + 1 || starts[0] != 0 || !offsets::are_ordered(starts) {
                return Err(misfit());
            }
        }
        Ok(entries)
    }

    fn of_record(
        record: &'a [u8],
        count: usize,
        is_dense: bool,
        decompressor: &'a mut Decompressor,
    ) -> Result<Self, Error> {
        let header = BasketHeader::read(&mut Cursor::new(record))?;
        if header.key.class_name != "TBasket" || header.entries as usize != count {
            return Err(Error::malformed("the basket is not the one that the tree describes"));
        }
        let key_len = u32::from(header.key.header_len);
        let contents = header.key.contents(record, decompressor)?;
        let data_len = header.data_end.checked_sub(key_len).ok_or_else(misfit)?;
        let (data, table) = contents.split_at_checked(data_len as usize).ok_or_else(misfit)?;

        // After the data comes a count, then the offset of each entry from the start of the key.
        let (mut starts, mut origins) = (Vec::new(), Vec::new());
        if !table.is_empty() && !is_dense {
            let words = table.get(4..).and_then(|table| table.as_chunks().0.get(..count)).ok_or_else(misfit)?;
            starts = header.entry_starts(words);
            // A second table of the same length may follow.
            let words = table.as_chunks().0;
            origins.extend(
                words.get(count + 3..2 * count + 3).into_iter().flatten().map(|&word| u32::from_be_bytes(word)),
            );
        }
        Ok(Self { count, data, starts, key_len, origins })
    }

    /// A basket has no table if its entries all have the same length.
    pub fn assume_equal_lengths(&mut self) -> Result<(), Error> {
        if self.starts.is_empty() {
            let len = Some(self.data.len() / self.count).filter(|len| *len > 0 && len * self.count == self.data.len());
            let len = len.ok_or_else(misfit)?;
            self.starts.extend((0..=self.count).map(|entry| (entry * len) as u32));
        }
        Ok(())
    }

    #[inline]
    pub fn get(&self, entry: usize) -> &'a [u8] {
        &self.data[self.starts[entry] as usize..self.starts[entry + 1] as usize]
    }
}
