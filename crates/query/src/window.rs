//! Walks through loaded columns a few entries at a time: so few that what is computed stays in the processor's cache.

use std::ops::{ControlFlow, Range};
use std::rc::Rc;

use rootscope_columns::{Chunk, Loaded};

use crate::Error;
use rootscope_batch::spots::{MAX_VALUES, Spots, TooManyValues, shifted};

const MOST_ENTRIES: usize = 2048;
const USUAL_VALUES: usize = 8192;

/// Some entries, all of which each column has in one chunk.
#[derive(Clone)]
pub(crate) struct Window<'a> {
    pub first_entry: u64,
    /// Counted from the first.
    entries: Option<Rc<Vec<u32>>>,
    pub count: usize,
    /// Each chunk, with the position of the first entry in it.
    chunks: Vec<(&'a Chunk, usize)>,
}

/// Why a window has no result.
pub(crate) enum Stop {
    /// Nothing has been counted, and fewer entries may do.
    TooManyValues,
    Failed(Error),
}

impl From<TooManyValues> for Stop {
    fn from(_: TooManyValues) -> Self {
        Self::TooManyValues
    }
}

impl<'a> Window<'a> {
    /// A column's chunk, and where the entries are in it.
    pub fn column(&self, column: usize) -> (&'a Chunk, Spots) {
        let (chunk, first) = self.chunks[column];
        let listed = |entries: &Rc<Vec<u32>>| Spots::List(Rc::new(shifted(entries, first as u32)));
        (chunk, self.entries.as_ref().map_or(Spots::From(first), listed))
    }

    /// The number of an entry in the chain.
    #[inline]
    pub fn entry(&self, position: usize) -> u64 {
        self.first_entry + self.entries.as_ref().map_or(position as u64, |entries| entries[position].into())
    }

    /// The window of the entries at these positions.
    pub fn keeping(&self, mut positions: Vec<u32>) -> Self {
        if positions.len() == self.count {
            return self.clone();
        }
        if let Some(entries) = &self.entries {
            positions.iter_mut().for_each(|position| *position = entries[*position as usize]);
        }
        Self { count: positions.len(), entries: Some(positions.into()), ..self.clone() }
    }
}

/// Goes on with the number of values that the window made, or ends the walk.
pub(crate) type Visit<'v> = dyn FnMut(&Window) -> Result<ControlFlow<(), usize>, Stop> + 'v;

/// Visits `entries`, or those of them in `list`.
pub(crate) fn walk(
    columns: &[Loaded],
    entries: &Range<u64>,
    mut list: Option<&[u64]>,
    visit: &mut Visit,
) -> Result<(), Error> {
    let (mut next, mut size) = (entries.start, MOST_ENTRIES / 8);
    while let Some(first_entry) =
        list.map_or(Some(next), |list| list.first().copied()).filter(|&first| first < entries.end)
    {
        let held: Vec<_> = columns.iter().map(|column| column.holding(first_entry)).collect();
        let end = held.iter().fold(entries.end.min(first_entry + (1 << 30)), |end, (entries, _)| end.min(entries.end));
        let chunks = held.iter().map(|&(entries, chunk)| (chunk, (first_entry - entries.start) as usize)).collect();
        let listed: Option<Vec<_>> = list.map(|list| {
            list.iter().take(size).take_while(|&&entry| entry < end).map(|entry| (entry - first_entry) as u32).collect()
        });
        let count = listed.as_ref().map_or(size.min((end - first_entry) as usize), Vec::len);
        match visit(&Window { first_entry, entries: listed.map(Rc::new), count, chunks }) {
            Ok(ControlFlow::Continue(values)) => {
                (next, list) = (first_entry + count as u64, list.map(|list| &list[count..]));
                size = (count * USUAL_VALUES / values.max(1)).clamp(1, MOST_ENTRIES);
            }
            Ok(ControlFlow::Break(())) => break,
            Err(Stop::TooManyValues) if count > 1 => size = count.div_ceil(8),
            Err(Stop::TooManyValues) => {
                return Err(Error::Refused(format!("Entry {first_entry} makes more than {MAX_VALUES} values")));
            }
            Err(Stop::Failed(error)) => return Err(error),
        }
    }
    Ok(())
}
