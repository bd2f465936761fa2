//! Keeps decoded baskets within a budget, so that the next query need not read them again.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use rootscope_io::{Decompressor, Schema};

use crate::Chunk;
use crate::column::{Basket, Part, Storage};
use crate::join::Index;

/// A file's number, a part's identity, a basket's offset in the file, and its entries.
type Key = (u32, u64, u64, [u64; 2]);

/// Decoded baskets of any number of files. When it is full, the one used longest ago goes.
pub struct ChunkCache {
    budget: usize,
    held: RefCell<Held>,
    pub(crate) decompressor: RefCell<Decompressor>,
    pub(crate) schemas: RefCell<HashMap<u32, Schema>>,
    /// Of the friends that were last matched by index.
    pub(crate) indices: RefCell<Vec<Rc<Index>>>,
}

#[derive(Default)]
struct Held {
    chunks: HashMap<Key, (Rc<Chunk>, u64)>,
    by_last_use: BTreeMap<u64, Key>,
    clock: u64,
    bytes: usize,
}

impl Held {
    fn remove(&mut self, key: Key) -> Option<Rc<Chunk>> {
        let (chunk, last_use) = self.chunks.remove(&key)?;
        self.by_last_use.remove(&last_use);
        self.bytes -= chunk.bytes();
        Some(chunk)
    }
}

/// A basket inside its tree has no place of its own, and is not kept.
fn key(part: &Part, basket: &Basket) -> Option<Key> {
    let offset = match &basket.storage {
        Storage::Record(range) => range.start,
        Storage::Embedded { .. } => return None,
        Storage::Cluster(share) => share.pages().next()?.start,
    };
    Some((part.file, part.identity, offset, [basket.entries.start, basket.entries.end]))
}

impl ChunkCache {
    pub fn new(budget_bytes: usize) -> Self {
        let (held, decompressor, schemas, indices) = Default::default();
        Self { budget: budget_bytes, held, decompressor, schemas, indices }
    }

    /// How much decoded data is held.
    pub fn bytes(&self) -> usize {
        self.held.borrow().bytes
    }

    /// Drops what is held of a file.
    pub fn forget(&self, file: u32) {
        let mut held = self.held.borrow_mut();
        for key in held.chunks.keys().copied().filter(|key| key.0 == file).collect::<Vec<_>>() {
            held.remove(key);
        }
        self.schemas.borrow_mut().remove(&file);
        self.indices.borrow_mut().retain(|index| !index.is_of(file));
    }

    pub(crate) fn get(&self, part: &Part, basket: &Basket) -> Option<Rc<Chunk>> {
        let chunk = self.held.borrow_mut().remove(key(part, basket)?)?;
        self.put(part, basket, &chunk);
        Some(chunk)
    }

    pub(crate) fn put(&self, part: &Part, basket: &Basket, chunk: &Rc<Chunk>) {
        let (Some(key), held) = (key(part, basket), &mut *self.held.borrow_mut()) else { return };
        held.remove(key);
        held.clock += 1;
        held.bytes += chunk.bytes();
        held.by_last_use.insert(held.clock, key);
        held.chunks.insert(key, (chunk.clone(), held.clock));
        while held.bytes > self.budget
            && let Some((_, &oldest)) = held.by_last_use.first_key_value()
        {
            held.remove(oldest);
        }
    }
}
