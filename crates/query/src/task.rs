//! One piece of a query, and its execution on a worker.

use std::ops::Range;
use std::rc::Rc;

use rootscope_columns::{Chunk, ChunkCache, Column};
use rootscope_formula::Stack;
use rootscope_io::Source;
use rootscope_model::Binning;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::fill::{Scratch, Tally};
use crate::plan::Recipe;
use crate::range::{Extent, RangeFinder};
use crate::rows::Rows;

/// Rows that one entry may have. More would not fit in a worker's memory.
const MAX_ROWS: usize = 1 << 25;

/// A range of entries, with all that is needed to process them but the file's bytes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub(crate) piece: usize,
    pub(crate) entries: Range<u64>,
    pub(crate) recipe: Recipe,
    pub(crate) columns: Vec<Column>,
    /// Fill these bins.
    pub(crate) fill: Option<Vec<Binning>>,
    /// Find the extent of the rows.
    pub(crate) survey: bool,
    /// Lead this finder through the rows.
    pub(crate) finder: Option<RangeFinder>,
}

/// What a task found.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Partial {
    pub(crate) piece: usize,
    pub(crate) tally: Option<Tally>,
    pub(crate) extent: Option<Extent>,
    pub(crate) finder: Option<RangeFinder>,
}

impl Task {
    pub fn entries(&self) -> Range<u64> {
        self.entries.clone()
    }

    /// Reads the task's baskets from `source`, which `cache` knows by the number `file`, and processes its rows.
    pub async fn execute(&self, file: u32, source: &dyn Source, cache: &ChunkCache) -> Result<Partial, Error> {
        self.process(&cache.load(file, source, &self.columns).await?)
    }

    #[inline(never)]
    fn process(&self, chunks: &[Vec<Rc<Chunk>>]) -> Result<Partial, Error> {
        let mut partial = Partial {
            piece: self.piece,
            tally: self.fill.as_ref().map(|binnings| Tally::new(binnings, self.recipe.weighted)),
            extent: self.survey.then(|| Extent::new(self.recipe.axes.len())),
            finder: self.finder.clone(),
        };
        let mut batch = Batch::new(&self.recipe);
        let mut entry = self.entries.start;
        while entry < self.entries.end {
            // Up to `end`, each column stays within one chunk.
            let holding = |chunks: &'_ Vec<Rc<Chunk>>| chunks.partition_point(|chunk| chunk.entries.end <= entry);
            let current: Vec<_> = chunks.iter().map(|chunks| &*chunks[holding(chunks)]).collect();
            let end = current.iter().fold(self.entries.end, |end, chunk| end.min(chunk.entries.end));
            while entry < end {
                entry += batch.process(entry..end, &current, &mut partial)?;
            }
        }
        Ok(partial)
    }
}

/// The buffers through which rows pass.
struct Batch<'a> {
    recipe: &'a Recipe,
    rows: Rows<'a>,
    cut: Stack,
    axes: [Stack; 3],
    scratch: Scratch,
}

impl<'a> Batch<'a> {
    fn new(recipe: &'a Recipe) -> Self {
        Self {
            recipe,
            rows: Rows::new(recipe),
            cut: Stack::default(),
            axes: Default::default(),
            scratch: Scratch::default(),
        }
    }

    /// Processes some entries from the start of `entries`, and gives how many.
    #[inline(never)]
    fn process(&mut self, entries: Range<u64>, chunks: &[&Chunk], partial: &mut Partial) -> Result<u64, Error> {
        let (taken, rows) = self.rows.lay_out(entries.clone(), chunks);
        if rows > MAX_ROWS {
            return Err(Error::Refused(format!("An entry near {} makes more than {MAX_ROWS} rows", entries.start)));
        }
        if rows == 0 {
            return Ok(taken as u64);
        }
        let load = &mut |operand, out: &mut [f64]| self.rows.load(operand, chunks, out);
        let weights = self.recipe.cut.as_ref().map(|cut| cut.evaluate(rows, &mut self.cut, load));
        let mut coordinates: [&[f64]; 3] = [&[]; 3];
        for ((slot, program), stack) in coordinates.iter_mut().zip(&self.recipe.axes).zip(&mut self.axes) {
            let values = program.evaluate(rows, stack, load);
            let kept = weights.as_ref().map_or(rows, |weights| keep_selected(values, weights));
            *slot = &values[..kept];
        }
        let coordinates = &coordinates[..self.recipe.axes.len()];
        let weights = weights.filter(|_| self.recipe.weighted).map(|weights| {
            let kept = keep_nonzero(weights);
            &weights[..kept]
        });

        if let Some(tally) = &mut partial.tally {
            tally.fill(coordinates, weights, &mut self.scratch);
        }
        if let Some(extent) = &mut partial.extent {
            extent.add(coordinates);
        }
        if let Some(finder) = &mut partial.finder {
            finder.follow(coordinates);
        }
        Ok(taken as u64)
    }
}

/// Moves the values of selected rows to the front, without a branch to mispredict, and gives their number.
fn keep_selected(values: &mut [f64], weights: &[f64]) -> usize {
    let mut kept = 0;
    for (row, &weight) in weights[..values.len()].iter().enumerate() {
        values[kept] = values[row];
        kept += usize::from(weight != 0.0);
    }
    kept
}

fn keep_nonzero(weights: &mut [f64]) -> usize {
    let mut kept = 0;
    for row in 0..weights.len() {
        weights[kept] = weights[row];
        kept += usize::from(weights[row] != 0.0);
    }
    kept
}
