//! The rows that TTree::Draw would fill, as numbers for a program.

use crate::compile::Binder;
use crate::draw::{Cook, MOST_PARALLEL, Recipe, in_context};
use crate::window::walk;
use crate::{Error, Query, Session, Split, split};

/// Some rows that passed a cut.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Rows {
    /// For each expression.
    pub values: Vec<Vec<f64>>,
    pub weights: Vec<f64>,
}

impl Session<'_> {
    /// Gives `take` the values of some expressions, a piece at a time, until it says that it has enough. Of the query,
    /// only the cut and the range of entries count.
    pub async fn rows(
        self,
        expressions: &[&str],
        query: &Query,
        mut take: impl AsyncFnMut(Rows) -> bool,
    ) -> Result<(), Error> {
        if !(1..=MOST_PARALLEL).contains(&expressions.len()) {
            return Err(Error::Refused(format!("A query can have from one to {MOST_PARALLEL} expressions")));
        }
        let (selection, mut recipe) = (self.dataset.selection(query.first, query.count), Recipe::default());
        let mut compile = |binder: &mut Binder| {
            recipe = Recipe::new(self.dataset.entries());
            let mut values = Vec::new();
            for text in expressions {
                let value = in_context(text, text, recipe.coordinate(binder, text, 0))?;
                let program = value.expression.clone().into_program();
                if recipe.label(&program).is_some() {
                    return Err(Error::Refused(format!("{text} is a string, and has no value as a number")));
                }
                recipe.coordinates.push(program);
                values.push(value);
            }
            recipe.set_cut(binder, &query.cut, &query.brushes, &values).map(drop)
        };
        let (bound, range) = (self.bind(&selection.range, &mut compile).await?, &selection.range);
        for (tree, tree_weight) in &bound.trees {
            let (labels, stacks) = Default::default();
            let mut cook = Cook { recipe: &recipe, tree, tree_weight: *tree_weight, labels, stacks };
            let span = tree.start.max(range.start)..tree.end.min(range.end);
            for entries in split::pieces(&bound.columns, &[span], &Split::Among(2)).concat() {
                let list = selection.list_within(&entries);
                if list.is_some_and(<[u64]>::is_empty) {
                    continue;
                }
                let loaded = self.cache.load(self.sources, &bound.columns, &entries).await?;
                let mut rows = Rows { values: vec![Vec::new(); expressions.len()], weights: Vec::new() };
                walk(&loaded, &entries, list, &mut |window| {
                    cook.rows(window, &mut |values, weights, _| {
                        rows.values.iter_mut().zip(values).for_each(|(all, more)| all.extend_from_slice(more));
                        rows.weights.extend_from_slice(weights.unwrap_or_default());
                        rows.weights.resize(rows.values[0].len(), 1.0);
                        Ok(())
                    })
                })?;
                if !take(rows).await {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}
