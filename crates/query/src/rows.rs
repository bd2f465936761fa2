//! Unrolls a batch of entries into rows, and gathers each operand's value for every row.

use std::ops::Range;

use rootscope_columns::Chunk;
use rootscope_formula::Stack;
use rootscope_io::with_numbers;

use crate::operand::{Access, Operand};
use crate::plan::Recipe;

/// Entries and rows in a batch: few enough that its buffers stay in the processor's cache. One entry with more
/// rows than this is a batch of its own.
const BATCH_ENTRIES: usize = 1024;
const BATCH_ROWS: usize = 8192;

/// Each entry writes a run of this many steps, and the next overwrites what was too much: a loop over each entry's own
/// few steps would be mispredicted every time.
const RUN: usize = 8;

/// The rows of a batch of entries. A step is one turn of the outermost loop, and has a row per turn of the inner ones.
pub(crate) struct Rows<'a> {
    recipe: &'a Recipe,
    /// For each operand, the offsets of its values within a step.
    inner_offsets: Vec<Vec<usize>>,
    rows_per_step: usize,
    first_entry: u64,
    /// Each entry's number of steps, and then, summed up, where its steps start.
    starts: Vec<u32>,
    /// Every entry has exactly one step.
    one_step_each: bool,
    /// For each step, its entry within the batch. Made when first needed.
    entry_of_step: Vec<u32>,
    entry_cut: Stack,
}

impl<'a> Rows<'a> {
    pub fn new(recipe: &'a Recipe) -> Self {
        let offsets =
            |operand: &Operand| operand.access().map_or_else(Vec::new, |access| access.inner_offsets(&recipe.loops));
        let is_ragged = |access: &Access| access.item.is_some() || access.loops_over_items();
        Self {
            recipe,
            inner_offsets: recipe.operands.iter().map(offsets).collect(),
            rows_per_step: recipe.loops.inner.iter().map(|&size| size as usize).product(),
            first_entry: 0,
            starts: Vec::new(),
            one_step_each: recipe.loops.outer == 1
                && !recipe.operands.iter().filter_map(Operand::access).any(is_ragged),
            entry_of_step: Vec::new(),
            entry_cut: Stack::default(),
        }
    }

    /// Lays out a batch from the start of `entries`, which `chunks` hold. Gives how many entries and rows it has.
    #[inline(never)]
    pub fn lay_out(&mut self, entries: Range<u64>, chunks: &[&Chunk]) -> (usize, usize) {
        let mut count = (entries.end - entries.start).min(BATCH_ENTRIES as u64) as usize;
        self.first_entry = entries.start;
        self.entry_of_step.clear();
        self.starts.clear();
        if self.one_step_each && self.rows_per_step == 1 {
            return (count, count);
        }
        self.starts.resize(count + 1, self.recipe.loops.outer);
        for access in self.recipe.operands.iter().filter_map(Operand::access) {
            let chunk = chunks[access.column];
            let Some(offsets) =
                chunk.offsets.get((entries.start - chunk.entries.start) as usize..).filter(|rest| !rest.is_empty())
            else {
                continue;
            };
            let lengths = offsets.iter().zip(&offsets[1..]).map(|(start, end)| end - start);
            let steps = self.starts[1..].iter_mut().zip(lengths);
            match access.item {
                Some(item) => steps.for_each(|(steps, len)| *steps = if len > item { *steps } else { 0 }),
                None => steps.for_each(|(steps, len)| *steps = len.min(*steps)),
            }
        }
        if let Some(cut) = &self.recipe.entry_cut {
            let load = &mut |operand: usize, out: &mut [f64]| match self.recipe.operands[operand].access() {
                Some(access) => {
                    let chunk = chunks[access.column];
                    convert(chunk, (entries.start - chunk.entries.start) as usize, out);
                }
                None => out.iter_mut().zip(entries.clone()).for_each(|(slot, entry)| *slot = entry as f64),
            };
            let passed = cut.evaluate(count, &mut self.entry_cut, load);
            self.starts[1..]
                .iter_mut()
                .zip(passed)
                .for_each(|(steps, passed)| *steps = if *passed != 0.0 { *steps } else { 0 });
        }
        let most_steps = (BATCH_ROWS / self.rows_per_step).max(1) as u32;
        let mut steps = 0;
        self.starts[0] = 0;
        for (entry, slot) in self.starts[1..].iter_mut().enumerate() {
            steps += *slot;
            *slot = steps;
            if steps >= most_steps {
                count = entry + 1;
                break;
            }
        }
        self.starts.truncate(count + 1);
        (count, (steps as usize).saturating_mul(self.rows_per_step))
    }

    /// Fills `out` with an operand's value in each row of the batch.
    #[allow(clippy::unnecessary_cast, reason = "the cast is idle for one of the types only")]
    #[inline(never)]
    pub fn load(&mut self, operand: usize, chunks: &[&Chunk], out: &mut [f64]) {
        let Operand::Column(access) = &self.recipe.operands[operand] else { return self.load_entry_numbers(out) };
        let chunk = chunks[access.column];
        let skipped = (self.first_entry - chunk.entries.start) as usize;
        let offsets = chunk.offsets.get(skipped..).unwrap_or_default();
        let is_plain = access.item_len == 1 && self.rows_per_step == 1;

        // Most often the rows are just the column's values in order.
        let run = match offsets {
            [] if self.one_step_each => Some(skipped),
            [first, ..]
                if access.loops_over_items() && (offsets[self.starts.len() - 1] - first) as usize == out.len() =>
            {
                Some(*first as usize)
            }
            _ => None,
        };
        if let Some(start) = run.filter(|_| is_plain) {
            return convert(chunk, start, out);
        }
        if is_plain && access.loops_over_items() {
            return with_numbers!(&chunk.values, values => copy_runs(values, offsets, &self.starts, out, |value| value as f64));
        }

        self.find_entries(out.len());
        if is_plain && offsets.is_empty() {
            return with_numbers!(&chunk.values, values => {
                let values = &values[skipped..];
                out.iter_mut().zip(&self.entry_of_step).for_each(|(slot, &entry)| *slot = values[entry as usize] as f64)
            });
        }
        let stride = access.free.first().map_or(0, |dimension| dimension.stride);
        let position = |(step, &entry): (usize, &u32)| {
            let entry = entry as usize;
            let item = offsets.get(entry).map_or(skipped + entry, |start| (start + access.item.unwrap_or(0)) as usize);
            let turn = self.starts.get(entry).map_or(0, |&start| step - start as usize);
            item * access.item_len + access.offset + turn * stride
        };
        let (steps, inner) = (self.entry_of_step.iter().enumerate().map(position), &self.inner_offsets[operand]);
        with_numbers!(&chunk.values, values => {
            for (rows, start) in out.chunks_exact_mut(inner.len()).zip(steps) {
                rows.iter_mut().zip(inner).for_each(|(slot, offset)| *slot = values[start + offset] as f64);
            }
        });
    }

    fn load_entry_numbers(&mut self, out: &mut [f64]) {
        self.find_entries(out.len());
        for (rows, &entry) in out.chunks_exact_mut(self.rows_per_step).zip(&self.entry_of_step) {
            rows.fill((self.first_entry + u64::from(entry)) as f64);
        }
    }

    #[inline(never)]
    fn find_entries(&mut self, rows: usize) {
        let steps = rows / self.rows_per_step;
        if !self.entry_of_step.is_empty() {
            return;
        }
        if self.starts.is_empty() {
            return self.entry_of_step.extend(0..steps as u32);
        }
        self.entry_of_step.resize(steps + RUN, 0);
        for (entry, bounds) in self.starts.windows(2).enumerate() {
            let (start, end) = (bounds[0] as usize, bounds[1] as usize);
            self.entry_of_step[start..start + RUN].fill(entry as u32);
            if end > start + RUN {
                self.entry_of_step[start + RUN..end].fill(entry as u32);
            }
        }
        self.entry_of_step.truncate(steps);
    }
}

/// Fills `out` with a chunk's values from `start` on.
#[inline(never)]
#[allow(clippy::unnecessary_cast, reason = "the cast is idle for one of the types only")]
fn convert(chunk: &Chunk, start: usize, out: &mut [f64]) {
    with_numbers!(&chunk.values, values => out.iter_mut().zip(&values[start..]).for_each(|(slot, &value)| *slot = value as f64));
}

/// Copies the first values of each entry, from where `offsets` says, to the rows that `starts` gives it.
#[inline(never)]
fn copy_runs<T: Copy>(values: &[T], offsets: &[u32], starts: &[u32], out: &mut [f64], widen: impl Fn(T) -> f64) {
    for (bounds, &offset) in starts.windows(2).zip(offsets) {
        let (from, start, end) = (&values[offset as usize..], bounds[0] as usize, bounds[1] as usize);
        match (from.first_chunk::<RUN>(), out[start..].first_chunk_mut::<RUN>()) {
            (Some(from), Some(to)) if end - start <= RUN => *to = from.map(&widen),
            _ => out[start..end].iter_mut().zip(from).for_each(|(slot, &value)| *slot = widen(value)),
        }
    }
}
