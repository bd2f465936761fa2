//! Reads a share of a cluster level by level, since the offsets of each tell which elements of the next are wanted.

use std::ops::Range;

use rootscope_io::{Error, NumberType, Numbers, Result, Schema, Source};

use super::clusters::Run;
use super::envelope::checked;
use super::fields::{Core, Nesting};
use super::{Packing, Share};
use crate::chunk::Builder;
use crate::column::Format;
use crate::load::{Fetched, fetch};
use crate::{Chunk, ChunkCache};

/// The most elements that one level of a share may have.
const MAX_ELEMENTS: u64 = 1 << 27;

pub(crate) struct Reader<'a> {
    pub source: &'a dyn Source,
    pub fetched: &'a Fetched,
    pub cache: &'a ChunkCache,
    pub schema: &'a Schema,
}

fn misfit() -> Error {
    Error::malformed("its offsets do not fit its pages")
}

impl Reader<'_> {
    pub async fn read(&self, packing: &Packing, format: &Format, share: &Share, entries: u64) -> Result<Chunk> {
        let (mut wanted, mut offsets, mut runs) =
            (share.skipped..share.skipped + entries, Vec::new(), share.runs.iter());
        let mut next_run = || runs.next().ok_or_else(misfit);
        for nesting in &packing.nesting {
            let level;
            (level, wanted) = match *nesting {
                Nesting::Fixed(size) => {
                    (Vec::new(), wanted.start.saturating_mul(size.into())..wanted.end.saturating_mul(size.into()))
                }
                Nesting::Offsets => self.offsets(next_run()?, wanted).await?,
                Nesting::Alternative(tag) => alternative(&self.elements(next_run()?, wanted).await?, tag)?,
            };
            offsets.push(level);
        }
        let number = if format.projection.is_some() { NumberType::U8 } else { format.shape.item.number_type() };
        let values = match packing.core {
            Core::Nothing => Numbers::U8(Vec::new()),
            Core::Cardinality => {
                let offsets = self.offsets(next_run()?, wanted).await?.0;
                Numbers::U32(offsets.windows(2).map(|ends| ends[1] - ends[0]).collect())
            }
            Core::Values | Core::Streamed(_) => {
                let run = next_run()?;
                let bytes = self.elements(run, wanted).await?;
                match run.coding.number_type() {
                    Some(NumberType::F32) if number == NumberType::F64 => {
                        Numbers::F64(Numbers::from_bytes(NumberType::F32, &bytes).to_f64())
                    }
                    _ if run.coding.width() == number.width() => Numbers::from_bytes(number, &bytes),
                    _ => return Err(Error::malformed("its type changes from cluster to cluster")),
                }
            }
        };
        let (Core::Streamed(entry), Some(projection)) = (&packing.core, &format.projection) else {
            return Ok(Chunk { offsets, values });
        };
        let (objects, mut out) = (offsets.pop().unwrap_or_default(), Builder::new(&format.shape));
        let depth = offsets.len();
        out.offsets.splice(..depth, offsets);
        for ends in objects.windows(2) {
            let document = entry.read(&values.as_bytes()[ends[0] as usize..ends[1] as usize], 0, &[], self.schema)?;
            projection.add(document.root(), depth, format.shape.item, &mut out)?;
        }
        Ok(out.finish(&format.shape))
    }

    /// The offsets of some arrays, from 0, and where their elements are. A page has where each array ends.
    async fn offsets(&self, run: &Run, arrays: Range<u64>) -> Result<(Vec<u32>, Range<u64>)> {
        let bytes = self.elements(run, arrays.start.saturating_sub(1)..arrays.end).await?;
        let mut ends = vec![0; usize::from(arrays.start == 0)];
        match run.coding.width() {
            4 => ends.extend(bytes.as_chunks().0.iter().map(|&end| u64::from(u32::from_le_bytes(end)))),
            _ => ends.extend(bytes.as_chunks().0.iter().map(|&end| u64::from_le_bytes(end))),
        }
        let (first, last) = (ends[0], ends[ends.len() - 1]);
        if !ends.is_sorted() || last - first > MAX_ELEMENTS {
            return Err(misfit());
        }
        Ok((ends.iter().map(|end| (end - first) as u32).collect(), first..last))
    }

    async fn elements(&self, run: &Run, wanted: Range<u64>) -> Result<Vec<u8>> {
        let width = run.coding.width();
        // A late column is only ever read to the end of its cluster.
        let zeros = if run.is_deferred { wanted.end.saturating_sub(run.elements()) } else { 0 };
        if wanted.end - wanted.start > MAX_ELEMENTS || wanted.end > zeros + run.elements() {
            return Err(misfit());
        }
        let (mut pages, mut start) = (Vec::new(), zeros);
        for page in &run.pages {
            let end = start + u64::from(page.elements);
            if start.max(wanted.start) < end.min(wanted.end) {
                pages.push((page, (start.max(wanted.start) - start) as usize..(end.min(wanted.end) - start) as usize));
            }
            start = end;
        }
        let mut more = Fetched::new();
        let missing = pages.iter().map(|(page, _)| page.range).filter(|range| !self.fetched.contains_key(range));
        fetch(self.source, missing.collect(), &mut more).await?;

        let mut bytes = vec![0; zeros.saturating_sub(wanted.start) as usize * width];
        for (page, part) in pages {
            let mut stored = &self.fetched.get(&page.range).unwrap_or_else(|| &more[&page.range])[..];
            if page.has_checksum {
                stored = checked(stored).ok_or_else(|| Error::malformed("a page fails its checksum"))?.0;
            }
            let mut decompressor = self.cache.decompressor.borrow_mut();
            let decoded = run
                .coding
                .decode(decompressor.unpack(stored, run.coding.stored_len(page.elements)?)?, page.elements as usize);
            bytes.extend_from_slice(&decoded[part.start * width..part.end * width]);
        }
        Ok(bytes)
    }
}

/// A variant has a tag for each entry, and where the value is among those with that tag.
fn alternative(switches: &[u8], tag: u32) -> Result<(Vec<u32>, Range<u64>)> {
    let (mut offsets, mut elements) = (vec![0], None::<Range<u64>>);
    for &[a, b, c, d, e, f, g, h, ref own @ ..] in switches.as_chunks::<12>().0 {
        let (index, is_chosen) = (u64::from_le_bytes([a, b, c, d, e, f, g, h]), u32::from_le_bytes(*own) == tag);
        if is_chosen {
            let elements = elements.get_or_insert(index..index);
            elements.end = index.checked_add(1).filter(|_| elements.end == index).ok_or_else(misfit)?;
        }
        offsets.push(offsets[offsets.len() - 1] + u32::from(is_chosen));
    }
    Ok((offsets, elements.unwrap_or(0..0)))
}
