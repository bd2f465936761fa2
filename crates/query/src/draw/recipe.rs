//! What a worker computes for TTree::Draw: the rows that pass the cut, with their weights and coordinates.

use std::cell::RefCell;
use std::ops::{ControlFlow, Range};

use rootscope_batch::rows::keep;
use rootscope_formula::{Program, Stack};
use serde::{Deserialize, Serialize};

use super::inputs::Inputs;
use super::rows::Batch;
use crate::plot::{Collector, Labels};
use crate::window::{Stop, Window};
use rootscope_batch::spots::nonzero;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Recipe {
    pub inputs: Inputs,
    /// The axes, then the value of a profile or the colour.
    pub coordinates: Vec<Program>,
    /// A cut that keeps or drops whole entries. It is applied before their arrays are unrolled.
    pub entry_cut: Option<Program>,
    /// Any other cut.
    pub cut: Option<Program>,
    /// The cut may be something other than 0 or 1.
    pub weighted: bool,
}

/// Is given the coordinates of some rows, and their weights unless those are all 1.
type Taker<'a> = dyn FnMut(&[&[f64]], Option<&[f64]>, &Labels) -> Result<(), crate::Error> + 'a;

/// A recipe at work on one tree.
pub(crate) struct Cook<'a> {
    pub recipe: &'a Recipe,
    pub tree: &'a Range<u64>,
    pub tree_weight: f64,
    pub labels: RefCell<Labels>,
    /// For the cut, and for each coordinate.
    pub stacks: [Stack; 1 + super::command::MOST_PARALLEL],
}

impl Cook<'_> {
    /// The entries that pass the cut on entries.
    pub fn passing<'w>(&mut self, window: &Window<'w>) -> Result<Window<'w>, Stop> {
        let Some(cut) = &self.recipe.entry_cut else { return Ok(window.clone()) };
        let batch = Batch::new(&self.recipe.inputs, window, self.tree, &self.labels);
        let rows = batch.rows([cut])?;
        let mut kept = nonzero(rows.evaluate(cut, &mut self.stacks[0]));
        if rows.count != window.count {
            let entries = rootscope_batch::spots::owners(&rows.entry_starts());
            kept.iter_mut().for_each(|row| *row = entries[*row as usize]);
        }
        Ok(window.keeping(kept))
    }

    /// Adds the entries that have any row that passes.
    pub fn select(&mut self, window: &Window, selected: &mut Vec<u64>) -> Result<ControlFlow<(), usize>, Stop> {
        let window = self.passing(window)?;
        let batch = Batch::new(&self.recipe.inputs, &window, self.tree, &self.labels);
        let rows = batch.rows(&self.recipe.cut)?;
        let (starts, weights) = (rows.entry_starts(), self.recipe.cut.as_ref().map(|cut| rows.values(cut)));
        let passes = |entry: usize, weights: &Vec<f64>| {
            weights[starts[entry] as usize..starts[entry + 1] as usize].iter().any(|&weight| weight != 0.0)
        };
        let kept = (0..window.count).filter(|&entry| weights.as_ref().is_none_or(|weights| passes(entry, weights)));
        selected.extend(kept.map(|entry| window.entry(entry)));
        Ok(ControlFlow::Continue(rows.count))
    }

    pub fn draw(&mut self, window: &Window, collector: &mut Collector) -> Result<ControlFlow<(), usize>, Stop> {
        self.rows(window, &mut |coordinates, weights, labels| collector.add(coordinates, weights, labels))
    }

    #[inline(never)]
    pub fn rows(&mut self, window: &Window, take: &mut Taker) -> Result<ControlFlow<(), usize>, Stop> {
        let (window, recipe) = (self.passing(window)?, self.recipe);
        let batch = Batch::new(&recipe.inputs, &window, self.tree, &self.labels);
        let rows = batch.rows(recipe.coordinates.iter().chain(&recipe.cut))?;
        let [cut_stack, stacks @ ..] = &mut self.stacks;
        let weights = recipe.cut.as_ref().map(|cut| &*rows.evaluate(cut, cut_stack));
        let kept = weights.map(nonzero);
        let mut coordinates = Vec::new();
        for (program, stack) in recipe.coordinates.iter().zip(stacks) {
            let values = rows.evaluate(program, stack);
            let len = kept.as_ref().map_or(rows.count, |kept| keep(values, kept));
            coordinates.push(&values[..len]);
        }
        let weights = match (weights.zip(kept), self.tree_weight) {
            (Some((weights, kept)), factor) if recipe.weighted => {
                Some(kept.iter().map(|&row| factor * weights[row as usize]).collect())
            }
            (_, 1.0) => None,
            (_, factor) => Some(vec![factor; coordinates[0].len()]),
        };
        take(&coordinates, weights.as_deref(), &self.labels.borrow()).map_err(Stop::Failed)?;
        Ok(ControlFlow::Continue(rows.count))
    }
}
