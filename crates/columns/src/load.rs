//! Reads columns: from the cache what it has, and all the rest in one request for each file.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use rootscope_io::{ByteRange, Error, File, Result, Schema, Source};

use crate::chunk::{Builder, set_bits};
use crate::column::{Basket, Container, Part, Storage};
use crate::ttree::{self, Entries};
use crate::{Chunk, ChunkCache, Column, Shape, rntuple};

/// Sources by the numbers that columns know them by.
#[derive(Default, Clone)]
pub struct Sources(Vec<(u32, Rc<dyn Source>)>);

impl Sources {
    /// `file` is any number that the caller uses for this source alone.
    pub fn with(mut self, file: u32, source: Rc<dyn Source>) -> Self {
        self.0.push((file, source));
        self
    }

    pub fn get(&self, file: u32) -> Result<&Rc<dyn Source>> {
        let found = self.0.iter().find(|(number, _)| *number == file);
        found.map(|(_, source)| source).ok_or_else(|| Error::Source("The file has been closed.".into()))
    }
}

/// A column's chunks in order, each with its entries.
#[derive(Debug, Clone, Default)]
pub struct Loaded(pub(crate) Vec<(Range<u64>, Rc<Chunk>)>);

impl Loaded {
    /// The chunk that has an entry, which must be among those loaded.
    pub fn holding(&self, entry: u64) -> (&Range<u64>, &Chunk) {
        let (entries, chunk) = &self.0[self.0.partition_point(|(entries, _)| entries.end <= entry)];
        (entries, chunk)
    }

    /// Some runs of entries as one chunk.
    pub fn gather(&self, shape: &Shape, wanted: &[Range<u64>]) -> Result<Chunk> {
        let mut builder = Builder::new(shape);
        for &Range { mut start, end } in wanted {
            while start < end {
                let held = self.0.get(self.0.partition_point(|(entries, _)| entries.end <= start));
                let (entries, chunk) =
                    held.ok_or_else(|| Error::malformed("the branch with its lengths ends too early"))?;
                let from = std::mem::replace(&mut start, entries.end.min(end));
                builder.copy(
                    0,
                    same_type(chunk, shape)?,
                    (from - entries.start) as usize..(start - entries.start) as usize,
                );
            }
        }
        Ok(builder.finish(shape))
    }
}

pub(crate) fn same_type<'c>(chunk: &'c Chunk, shape: &Shape) -> Result<&'c Chunk> {
    let [theirs, ours] = [chunk.values.number_type(), shape.item.number_type()].map(|number| number.name());
    let misfit = || Error::Source(format!("A branch is a {ours} in one file of the chain, and a {theirs} in another."));
    (theirs == ours).then_some(chunk).ok_or_else(misfit)
}

/// The bytes that have been read of one file.
pub(crate) type Fetched = HashMap<ByteRange, Vec<u8>>;

impl ChunkCache {
    /// Gives the chunks that hold `entries` of each column.
    pub async fn load(&self, sources: &Sources, columns: &[Column], entries: &Range<u64>) -> Result<Vec<Loaded>> {
        let plain: Vec<_> =
            columns.iter().filter(|column| column.join.is_none()).map(|one| one.slice(entries)).collect();
        let (mut plain, mut loaded) = (self.load_whole(sources, &plain).await?.into_iter(), Vec::new());
        for column in columns {
            loaded.push(match &column.join {
                Some(join) => Loaded(vec![(entries.clone(), join.load(self, sources, column, entries).await?.into())]),
                None => plain.next().unwrap_or_default(),
            });
        }
        Ok(loaded)
    }

    /// Gives a chunk for each basket of each column.
    pub(crate) async fn load_whole(&self, sources: &Sources, columns: &[Column]) -> Result<Vec<Loaded>> {
        let parts = || columns.iter().flat_map(|column| &column.parts);
        // Counters come first, since decoding the others needs them.
        let counters = parts().filter_map(|part| part.counter.as_ref()).flat_map(|counter| &counter.parts);
        let mut slots = Vec::new();
        for part in counters.chain(parts()) {
            slots.extend(part.baskets.iter().map(|basket| Slot { part, basket, chunk: self.get(part, basket) }));
        }
        while let Some(file) = slots.iter().find(|slot| slot.chunk.is_none()).map(|slot| slot.part.file) {
            self.fill(sources.get(file)?, file, &mut slots).await?;
        }
        Ok(columns.iter().map(|column| chunks_of(column, &slots)).collect())
    }

    /// Decodes all that is missing of one file.
    async fn fill(&self, source: &Rc<dyn Source>, file: u32, slots: &mut [Slot<'_>]) -> Result<()> {
        let is_missing = |slot: &Slot| slot.chunk.is_none() && slot.part.file == file;
        let (mut ranges, mut schema) = (Vec::new(), Schema::default());
        for Slot { basket, .. } in slots.iter().filter(|slot| is_missing(slot)) {
            match &basket.storage {
                Storage::Record(range) => ranges.push(*range),
                Storage::Cluster(share) if share.is_whole() => ranges.extend(share.pages()),
                _ => {}
            }
        }
        if slots.iter().any(|slot| is_missing(slot) && slot.part.format.projection.is_some()) {
            schema = self.schema(source, file).await?;
        }
        let mut fetched = Fetched::new();
        if let Err(error) = fetch(&**source, ranges, &mut fetched).await {
            let beyond =
                |slot: &&Slot| matches!(slot.basket.storage, Storage::Record(range) if range.end() > source.size());
            return Err(match slots.iter().filter(|slot| is_missing(slot)).find(beyond) {
                Some(slot) => Error::Source(format!("Cannot read {}. {error}", slot.place())),
                None => error,
            });
        }

        for index in 0..slots.len() {
            if !is_missing(&slots[index]) {
                continue;
            }
            let Slot { part, basket, .. } = slots[index];
            // Whole objects take long to read, so that is done once for all that is wanted of them.
            let is_alike = |other: &Slot| {
                is_missing(other)
                    && other.part.format.projection.is_some()
                    && other.basket == basket
                    && other.part.format.container == part.format.container
            };
            let is_shared = part.format.projection.is_some() && matches!(basket.storage, Storage::Record(_));
            let group =
                if is_shared { (index..slots.len()).filter(|&at| is_alike(&slots[at])).collect() } else { vec![index] };
            let decoded = async {
                match (&part.format.container, &basket.storage) {
                    (Container::Pages(packing), Storage::Cluster(share)) => {
                        let reader =
                            rntuple::Reader { source: &**source, fetched: &fetched, cache: self, schema: &schema };
                        Ok(vec![
                            reader
                                .read(packing, &part.format, share, basket.entries.end - basket.entries.start)
                                .await?,
                        ])
                    }
                    (Container::Baskets(packing), _) => {
                        let counter = part
                            .counter
                            .as_ref()
                            .map(|one| chunks_of(one, slots).gather(&one.shape, std::slice::from_ref(&basket.entries)));
                        let decompressor = &mut self.decompressor.borrow_mut();
                        let entries =
                            Entries::of(basket, &fetched, packing.is_dense(&part.format.shape), decompressor)?;
                        let formats: Vec<_> = group.iter().map(|&at| &slots[at].part.format).collect();
                        ttree::decode(packing, &formats, entries, counter.transpose()?.as_ref(), &schema)
                    }
                    _ => Err(Error::malformed("its baskets are of another format")),
                }
            };
            let decoded = decoded.await.map_err(|error| error.within(slots[index].place()))?;
            for (at, chunk) in group.into_iter().zip(decoded) {
                let Slot { part, basket, chunk: slot } = &mut slots[at];
                self.put(part, basket, slot.insert(if part.format.as_bits { set_bits(chunk) } else { chunk }.into()));
            }
        }
        Ok(())
    }

    async fn schema(&self, source: &Rc<dyn Source>, file: u32) -> Result<Schema> {
        if let Some(known) = self.schemas.borrow().get(&file) {
            return Ok(known.clone());
        }
        let schema = File::open(source.clone()).await?.schema().clone();
        self.schemas.borrow_mut().insert(file, schema.clone());
        Ok(schema)
    }
}

pub(crate) async fn fetch(source: &dyn Source, mut ranges: Vec<ByteRange>, fetched: &mut Fetched) -> Result<()> {
    ranges.sort_unstable_by_key(|range| (range.start, range.len));
    ranges.dedup();
    fetched.extend(ranges.iter().copied().zip(source.read_checked(&ranges).await?));
    Ok(())
}

/// A basket that is wanted, and its chunk once there is one.
struct Slot<'a> {
    part: &'a Part,
    basket: &'a Basket,
    chunk: Option<Rc<Chunk>>,
}

impl Slot<'_> {
    fn place(&self) -> String {
        format!("entries {} to {} of the {}", self.basket.entries.start, self.basket.entries.end - 1, self.part.label)
    }
}

fn chunks_of(column: &Column, slots: &[Slot]) -> Loaded {
    let own = slots.iter().filter(|slot| column.parts.as_ptr_range().contains(&std::ptr::from_ref(slot.part)));
    Loaded(own.filter_map(|slot| Some((slot.part.in_chain(slot.basket), slot.chunk.clone()?))).collect())
}
