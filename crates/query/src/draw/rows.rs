//! Unrolls entries into rows, and gives each input's value in every row.
//!
//! An array dimension without an index is free. The first free dimensions of all operands run together, then the
//! second ones, and so on, each only as far as the shortest. Each step of the innermost loop is one row.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use rootscope_batch::rows::{limit, pick, reduce};
use rootscope_columns::Chunk;
use rootscope_formula::{Program, Stack};

use super::inputs::{Index, Inner, Input, Inputs, Operand, Pace};
use crate::compile::Text;
use crate::plot::Labels;
use crate::window::{Stop, Window};
use rootscope_batch::spots::{self, MISSING, Spots, fetch, flattened, owners, starts};

/// What all the loops over a window share.
pub(crate) struct Batch<'a> {
    pub inputs: &'a Inputs,
    pub window: &'a Window<'a>,
    /// The entries of the tree that the window is in.
    pub tree: &'a Range<u64>,
    pub labels: &'a RefCell<Labels>,
    inner: RefCell<HashMap<usize, Rc<Jagged>>>,
}

/// The values of an inner loop, and where those of each entry start.
struct Jagged {
    starts: Rc<Vec<u32>>,
    values: Vec<f64>,
}

impl Jagged {
    fn of(&self, entry: usize) -> &[f64] {
        &self.values[self.starts[entry] as usize..self.starts[entry + 1] as usize]
    }
}

/// How far an operand has been followed.
struct Trail<'a> {
    number: usize,
    operand: &'a Operand,
    chunk: &'a Chunk,
    /// How many of its levels have been entered, and within how many loops.
    level: usize,
    depth: usize,
    /// One for each step of the innermost of those loops.
    spots: Spots,
}

pub(crate) struct Rows<'a> {
    batch: &'a Batch<'a>,
    pub count: usize,
    /// For each loop, where its steps start for each step of the one round it.
    loops: Vec<Rc<Vec<u32>>>,
    trails: Vec<Trail<'a>>,
    /// For each depth, the step there that each row belongs to.
    owners: Vec<OnceCell<Vec<u32>>>,
}

impl<'a> Batch<'a> {
    pub fn new(inputs: &'a Inputs, window: &'a Window<'a>, tree: &'a Range<u64>, labels: &'a RefCell<Labels>) -> Self {
        Self { inputs, window, tree, labels, inner: RefCell::default() }
    }

    fn inner(&self, number: usize) -> Result<Rc<Jagged>, Stop> {
        if let Some(known) = self.inner.borrow().get(&number) {
            return Ok(known.clone());
        }
        let Inner { value, condition } = &self.inputs.inner[number];
        let rows = self.rows([value].into_iter().chain(condition))?;
        let mut jagged = Jagged { starts: rows.entry_starts(), values: rows.values(value) };
        if let Some(condition) = condition {
            let kept = spots::nonzero(&rows.values(condition));
            let before = |&start: &u32| kept.partition_point(|&row| row < start) as u32;
            let values = kept.iter().map(|&row| jagged.values[row as usize]).collect();
            jagged = Jagged { starts: Rc::new(jagged.starts.iter().map(before).collect()), values };
        }
        Ok(self.inner.borrow_mut().entry(number).or_insert(jagged.into()).clone())
    }

    /// Lays out the rows that some programs make together.
    pub fn rows<'p>(&self, programs: impl IntoIterator<Item = &'p Program>) -> Result<Rows<'_>, Stop> {
        let (mut inputs, mut trails) =
            (programs.into_iter().flat_map(Program::inputs).collect::<Vec<_>>(), Vec::<Trail>::new());
        inputs.sort_unstable();
        inputs.dedup();
        for (input, _) in inputs.into_iter().map(|input| &self.inputs.list[input]) {
            if let Input::Reduce(_, inner) | Input::Alternative { inner, .. } = input {
                self.inner(*inner)?;
            }
            for number in input.operands() {
                if trails.iter().all(|trail| trail.number != number) {
                    let operand = &self.inputs.operands[number];
                    let (chunk, spots) = self.window.column(operand.column);
                    trails.push(Trail { number, operand, chunk, level: 0, depth: 0, spots });
                }
            }
        }
        let mut rows = Rows { batch: self, count: self.window.count, loops: Vec::new(), trails, owners: Vec::new() };
        while rows.trails.iter().any(|trail| trail.level < trail.operand.indices.len()) {
            rows.add_loop()?;
        }
        rows.owners.resize(rows.loops.len(), OnceCell::new());
        Ok(rows)
    }
}

impl Rows<'_> {
    /// Follows each operand to its next free dimension, and makes the loop over those. A step that lacks an element
    /// that an index asks for gets no turn in it.
    #[inline(never)]
    fn add_loop(&mut self) -> Result<(), Stop> {
        let (count, mut turns, mut looped) = (self.count, vec![u32::MAX; self.count], Vec::new());
        let entries = OnceCell::new();
        let entries = || entries.get_or_init(|| owners(&flattened(&self.loops, self.batch.window.count)));
        for (position, trail) in self.trails.iter_mut().enumerate() {
            while let Some(index) = trail.operand.indices.get(trail.level) {
                let (mut bases, lens) =
                    trail.spots.arrays(count, trail.chunk, trail.level, trail.operand.levels[trail.level]);
                trail.level += 1;
                match *index {
                    Index::At(index) => pick(&mut bases, &lens, index, &mut turns),
                    Index::Computed(inner) => {
                        let indices = self.batch.inner(inner)?;
                        for (step, &entry) in entries().iter().enumerate() {
                            let index = indices.of(entry as usize).first();
                            bases[step] = element(bases[step], lens[step], index.copied().unwrap_or(-1.0));
                            // Beyond the outermost array, ROOT keeps the row, and its value is NaN.
                            if index.is_none() || bases[step] == MISSING && !self.loops.is_empty() {
                                turns[step] = 0;
                            }
                        }
                    }
                    Index::Free => {
                        limit(&mut turns, &lens);
                        looped.push((position, bases, None));
                        break;
                    }
                    Index::Each(inner) => {
                        let indices = self.batch.inner(inner)?;
                        turns
                            .iter_mut()
                            .zip(entries())
                            .for_each(|(turns, &entry)| *turns = (indices.of(entry as usize).len() as u32).min(*turns));
                        looped.push((position, bases, Some((lens, indices))));
                        break;
                    }
                }
                trail.spots = Spots::List(bases.into());
            }
        }
        if looped.is_empty() {
            turns.iter_mut().for_each(|turns| *turns = 1.min(*turns));
        }
        let starts = starts(&turns)?;
        if looped.is_empty() && starts[count] as usize == count {
            return Ok(());
        }
        for (position, bases, indexed) in looped {
            self.trails[position].depth = self.loops.len() + 1;
            self.trails[position].spots = match indexed {
                None => Spots::within(bases, &starts),
                Some((lens, indices)) => {
                    let of_step = |step: usize| &indices.of(entries()[step] as usize)[..turns[step] as usize];
                    let all = (0..count).flat_map(|step| of_step(step).iter().map(move |&index| (step, index)));
                    Spots::List(Rc::new(all.map(|(step, index)| element(bases[step], lens[step], index)).collect()))
                }
            };
        }
        self.count = starts[count] as usize;
        self.loops.push(starts);
        Ok(())
    }

    /// Where the rows of each entry start.
    pub fn entry_starts(&self) -> Rc<Vec<u32>> {
        flattened(&self.loops, self.batch.window.count)
    }

    pub fn evaluate<'s>(&self, program: &Program, stack: &'s mut Stack) -> &'s mut [f64] {
        let iterates = self.batch.inputs.pace(program.inputs()) > Pace::Entry;
        program.evaluate(self.count, stack, &mut |input, out| self.load(input, iterates, out))
    }

    pub fn values(&self, program: &Program) -> Vec<f64> {
        self.evaluate(program, &mut Stack::default()).to_vec()
    }

    /// Gives each row the value of its step at a depth, which `fill` gives for all steps there.
    fn spread(&self, depth: usize, out: &mut [f64], fill: &dyn Fn(&mut [f64])) {
        let Some(steps) = self.loops.get(depth).map(|starts| starts.len() - 1) else { return fill(out) };
        let mut values = vec![0.0; steps];
        fill(&mut values);
        fetch(&values, self.owners(depth), out);
    }

    fn owners(&self, depth: usize) -> &[u32] {
        self.owners[depth].get_or_init(|| owners(&flattened(&self.loops[depth..], 0)))
    }

    fn trail(&self, operand: usize) -> &Trail<'_> {
        self.trails.iter().find(|trail| trail.number == operand).expect("the rows were laid out for this program")
    }

    /// For each row, the base and the length of the array at which an operand stops.
    fn arrays(&self, operand: usize) -> Vec<(u32, u32)> {
        let Trail { operand, chunk, level, depth, spots, .. } = self.trail(operand);
        let steps = self.loops.get(*depth).map_or(self.count, |starts| starts.len() - 1);
        let (bases, lens) = spots.arrays(steps, chunk, *level, operand.levels[*level]);
        let step = |row| if *depth < self.loops.len() { self.owners(*depth)[row] as usize } else { row };
        (0..self.count).map(|row| (bases[step(row)], lens[step(row)])).collect()
    }

    pub fn texts<'t>(&'t self, text: &'t Text<usize>) -> Vec<&'t [u8]> {
        match *text {
            Text::Literal(ref text) => vec![text.as_bytes(); self.count],
            Text::Stored(at) => {
                self.arrays(at).into_iter().map(|(base, len)| spots::text(self.trail(at).chunk, base, len)).collect()
            }
        }
    }

    fn load(&self, input: usize, iterates: bool, out: &mut [f64]) {
        let Batch { inputs, window, tree, labels, inner } = self.batch;
        let per_entry = |out: &mut [f64], value: &dyn Fn(usize) -> f64| {
            self.spread(0, out, &|out| out.iter_mut().enumerate().for_each(|(entry, slot)| *slot = value(entry)));
        };
        // Is given the entry, the iteration, and the entry's number of rows.
        let per_row = |out: &mut [f64], value: &dyn Fn(usize, usize, usize) -> f64| {
            for (entry, ends) in self.entry_starts().windows(2).enumerate() {
                let rows = &mut out[ends[0] as usize..ends[1] as usize];
                (0..rows.len()).for_each(|iteration| rows[iteration] = value(entry, iteration, rows.len()));
            }
        };
        match inputs.list[input].0 {
            Input::Value(operand) | Input::Rest(operand) => {
                let Trail { chunk, depth, spots, .. } = self.trail(operand);
                let load = if let Input::Value(_) = inputs.list[input].0 { Spots::load } else { Spots::load_rest };
                self.spread(*depth, out, &|out| load(spots, &chunk.values, out));
            }
            Input::Size(operand) => {
                out.iter_mut().zip(self.arrays(operand)).for_each(|(slot, (_, len))| *slot = len.into())
            }
            Input::Label { operand, axis } => {
                let labels = &mut labels.borrow_mut();
                out.iter_mut()
                    .zip(self.texts(&Text::Stored(operand)))
                    .for_each(|(slot, text)| *slot = labels.center(axis, text));
            }
            Input::Text(test, [ref left, ref right]) => {
                let pairs = self.texts(left).into_iter().zip(self.texts(right));
                out.iter_mut().zip(pairs).for_each(|(slot, (left, right))| *slot = test.holds(left, right).into());
            }
            Input::Entry => per_entry(out, &|entry| window.entry(entry) as f64),
            Input::LocalEntry => per_entry(out, &|entry| (window.entry(entry) - tree.start) as f64),
            Input::LocalEntries => out.fill((tree.end - tree.start) as f64),
            Input::Listed(ref list) => per_entry(out, &|entry| list.binary_search(&window.entry(entry)).is_ok().into()),
            Input::Iteration => per_row(out, &|_, iteration, _| iteration as f64),
            Input::Length => per_row(out, &|_, _, rows| rows as f64),
            Input::Reduce(reduction, number) => {
                let jagged = &inner.borrow()[&number];
                self.spread(0, out, &|out| reduce(reduction, &jagged.starts, &jagged.values, out));
            }
            Input::Alternative { inner: number, presence } => {
                let jagged = &inner.borrow()[&number];
                per_row(out, &|entry, iteration, _| match jagged.of(entry).get(if iterates { iteration } else { 0 }) {
                    found if presence => found.is_some().into(),
                    found => found.copied().unwrap_or(0.0),
                });
            }
        }
    }
}

fn element(base: u32, len: u32, index: f64) -> u32 {
    if index > -1.0 && index < f64::from(len) { base.saturating_add(index as u32) } else { MISSING }
}
