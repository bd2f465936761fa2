//! Friends by index: for each entry of a tree, the entry of its friend that has the same keys.

use std::ops::Range;
use std::rc::Rc;

use rootscope_io::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::chunk::Builder;
use crate::load::same_type;
use crate::{Chunk, ChunkCache, Column, Shape, Sources};

/// Each worker holds the whole index, at 24 bytes an entry.
const MAX_ENTRIES: u64 = 10_000_000;
/// How much of a friend is read at a time, in stored bytes.
const STEP_BYTES: u64 = 4 << 20;

/// One or two keys on either side.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Join {
    pub keys: Vec<Column>,
    pub friend_keys: Vec<Column>,
}

pub(crate) struct Index {
    of: Vec<Column>,
    /// Keys with their entry, in order.
    sorted: Vec<([i64; 2], u32)>,
}

impl Index {
    pub fn is_of(&self, file: u32) -> bool {
        self.of[0].files().contains(&file)
    }

    fn find(&self, keys: [i64; 2]) -> Option<u32> {
        let found = self.sorted.get(self.sorted.partition_point(|(known, _)| *known < keys))?;
        (found.0 == keys).then_some(found.1)
    }
}

async fn read_keys(
    cache: &ChunkCache,
    sources: &Sources,
    keys: &[Column],
    entries: &Range<u64>,
) -> Result<Vec<[i64; 2]>> {
    let sliced: Vec<_> = keys.iter().map(|key| key.slice(entries)).collect();
    let mut pairs = vec![[0; 2]; (entries.end - entries.start) as usize];
    for (which, loaded) in cache.load_whole(sources, &sliced).await?.into_iter().enumerate() {
        let all = loaded.0.iter().flat_map(|(held, chunk)| held.clone().zip(chunk.integers()));
        for (entry, key) in all.filter(|(entry, _)| entries.contains(entry)) {
            pairs[(entry - entries.start) as usize][which] = key;
        }
    }
    Ok(pairs)
}

impl Join {
    async fn index(&self, cache: &ChunkCache, sources: &Sources) -> Result<Rc<Index>> {
        let known = || cache.indices.borrow().iter().find(|index| index.of == self.friend_keys).cloned();
        if let Some(known) = known() {
            return Ok(known);
        }
        let count = self.friend_keys[0].entries();
        if count > MAX_ENTRIES {
            return Err(Error::Source(format!(
                "A friend by index can have at most {MAX_ENTRIES} entries, not {count}."
            )));
        }
        let mut sorted = Vec::with_capacity(count as usize);
        for start in (0..count).step_by(1 << 20) {
            let keys = read_keys(cache, sources, &self.friend_keys, &(start..count.min(start + (1 << 20)))).await?;
            sorted.extend(keys.into_iter().zip(start as u32..));
        }
        sorted.sort_unstable();
        // Another task may have made the same one meanwhile.
        let index = known().unwrap_or_else(|| Rc::new(Index { of: self.friend_keys.clone(), sorted }));
        let (mut indices, mut total) = (cache.indices.borrow_mut(), count);
        indices.retain(|older| {
            total += older.sorted.len() as u64;
            total <= MAX_ENTRIES
        });
        indices.insert(0, index.clone());
        Ok(index)
    }

    /// The values of a friend's `column` for `entries` of the main tree.
    pub async fn load(
        &self,
        cache: &ChunkCache,
        sources: &Sources,
        column: &Column,
        entries: &Range<u64>,
    ) -> Result<Chunk> {
        let index = self.index(cache, sources).await?;
        let matches: Vec<_> =
            read_keys(cache, sources, &self.keys, entries).await?.into_iter().map(|keys| index.find(keys)).collect();
        let mut wanted: Vec<_> = matches.iter().flatten().map(|&entry| u64::from(entry)).collect();
        wanted.sort_unstable();
        wanted.dedup();

        // First in the friend's order, so that each of its baskets is read once, and only a few are held at a time.
        let shape = Shape { levels: column.shape.levels[1..].to_vec(), ..column.shape };
        let (mut found, mut rest) = (Builder::new(&shape), &wanted[..]);
        while !rest.is_empty() {
            let (mut step, mut bytes, mut taken) = (Vec::new(), 0, 0);
            while let Some(&entry) = rest.get(taken).filter(|_| bytes < STEP_BYTES) {
                let slice = column.own_slice(&(entry..entry + 1));
                let missing =
                    || Error::Source(format!("The friend's {} has fewer entries than its index.", column.name));
                let (held, size) = slice.baskets(&(entry..entry + 1)).pop().ok_or_else(missing)?;
                taken += rest[taken..].partition_point(|entry| held.contains(entry));
                bytes += size;
                step.push(slice);
            }
            for (held, chunk) in cache.load_whole(sources, &step).await?.iter().flat_map(|loaded| &loaded.0) {
                for at in rest.split_off(..rest.partition_point(|entry| *entry < held.end)).unwrap_or_default() {
                    let at = (at - held.start) as usize;
                    found.copy(0, same_type(chunk, &shape)?, at..at + 1);
                }
            }
        }

        let (found, mut ordered) = (found.finish(&shape), Builder::new(&column.shape));
        for entry in matches {
            ordered.add_array(0, entry.is_some().into());
            if let Some(at) = entry.and_then(|entry| wanted.binary_search(&entry.into()).ok()) {
                ordered.copy(1, &found, at..at + 1);
            }
        }
        Ok(ordered.finish(&column.shape))
    }
}
