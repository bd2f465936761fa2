//! Reads columns, and keeps what it decoded within a budget, so that the next query need not read it again.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use rootscope_io::{Decompressor, Result, Source};

use crate::column::Storage;
use crate::{Basket, Chunk, Column, decode};

/// A file's number, a basket's offset in it, and a leaf of that basket.
type Place = (u32, u64, usize);

/// Decoded baskets of any number of files. When it is full, the one used longest ago goes.
pub struct ChunkCache {
    budget: usize,
    held: RefCell<Held>,
    decompressor: RefCell<Decompressor>,
}

#[derive(Default)]
struct Held {
    chunks: HashMap<Place, (Rc<Chunk>, u64)>,
    by_last_use: BTreeMap<u64, Place>,
    clock: u64,
    bytes: usize,
}

impl Held {
    fn remove(&mut self, place: Place) -> Option<Rc<Chunk>> {
        let (chunk, last_use) = self.chunks.remove(&place)?;
        self.by_last_use.remove(&last_use);
        self.bytes -= chunk.bytes();
        Some(chunk)
    }

    fn insert(&mut self, place: Place, chunk: Rc<Chunk>, budget: usize) {
        self.remove(place);
        self.clock += 1;
        self.bytes += chunk.bytes();
        self.by_last_use.insert(self.clock, place);
        self.chunks.insert(place, (chunk, self.clock));
        while self.bytes > budget
            && let Some((_, &oldest)) = self.by_last_use.first_key_value()
        {
            self.remove(oldest);
        }
    }
}

impl ChunkCache {
    pub fn new(budget_bytes: usize) -> Self {
        Self { budget: budget_bytes, held: RefCell::default(), decompressor: RefCell::default() }
    }

    /// How much decoded data is held.
    pub fn bytes(&self) -> usize {
        self.held.borrow().bytes
    }

    /// Drops what is held of a file.
    pub fn forget(&self, file: u32) {
        let mut held = self.held.borrow_mut();
        for place in held.chunks.keys().copied().filter(|place| place.0 == file).collect::<Vec<_>>() {
            held.remove(place);
        }
    }

    /// Gives a chunk for each basket of each column. All that is missing is asked of the source at once.
    /// `file` is any number that the caller uses for this source alone.
    pub async fn load(&self, file: u32, source: &dyn Source, columns: &[Column]) -> Result<Vec<Vec<Rc<Chunk>>>> {
        // Counters come first, since decoding the others needs them.
        let counters = columns.iter().filter_map(|column| column.counter.as_deref());
        let wanted: Vec<_> = counters.chain(columns).collect();
        let mut ranges = Vec::new();
        let mut look_up = |column: &Column, basket: &Basket| {
            let Storage::Record(range) = basket.storage else { return None };
            let (place, mut held) = ((file, range.start, column.leaf_index()), self.held.borrow_mut());
            // A damaged tree may give one basket to two branches; the chunk of one must not serve the other.
            let chunk = held.remove(place).filter(|chunk| fits(chunk, column, basket));
            match &chunk {
                Some(chunk) => held.insert(place, chunk.clone(), self.budget),
                None => ranges.push(range),
            }
            chunk
        };
        let found: Vec<Vec<_>> =
            wanted.iter().map(|column| column.baskets.iter().map(|basket| look_up(column, basket)).collect()).collect();
        ranges.sort_unstable_by_key(|range| (range.start, range.len));
        ranges.dedup();
        let records: HashMap<_, _> = ranges.iter().copied().zip(source.read_checked(&ranges).await?).collect();

        let (mut loaded, mut next_counter) = (Vec::<Vec<Rc<Chunk>>>::new(), 0);
        for (column, found) in wanted.iter().zip(found) {
            let mut counter = Vec::new();
            if column.counter.is_some() {
                counter.extend(loaded[next_counter].iter().map(|chunk| &**chunk));
                next_counter += 1;
            }
            let chunks = column.baskets.iter().zip(found).map(|(basket, found)| match (found, &basket.storage) {
                (Some(chunk), _) => Ok(chunk),
                (None, Storage::Embedded { data, starts }) => {
                    decode::entries(column, basket, data, starts.clone(), &counter).map(Rc::new)
                }
                (None, Storage::Record(range)) => {
                    let decompressor = &mut self.decompressor.borrow_mut();
                    let chunk = Rc::new(decode::record(column, basket, &records[range], &counter, decompressor)?);
                    self.held.borrow_mut().insert((file, range.start, column.leaf_index()), chunk.clone(), self.budget);
                    Ok(chunk)
                }
            });
            let placed = chunks.zip(&column.baskets).map(|(chunk, Basket { entries, .. })| {
                let place =
                    || format!("entries {} to {} of the branch {}", entries.start, entries.end - 1, column.name);
                chunk.map_err(|error| error.within(place()))
            });
            let chunks = placed.collect::<Result<_>>()?;
            loaded.push(chunks);
        }
        Ok(loaded.split_off(wanted.len() - columns.len()))
    }
}

fn fits(chunk: &Chunk, column: &Column, basket: &Basket) -> bool {
    let items = chunk.offsets.last().map_or(chunk.entries.end - chunk.entries.start, |&items| items.into());
    chunk.entries == basket.entries
        && chunk.offsets.is_empty() != column.shape.variable
        && items.checked_mul(column.shape.item_len() as u64) == Some(chunk.values.len() as u64)
}
