//! TTreeFormula: an expression's values in the current entry. They are worked out for many entries at a time.

use std::ops::Range;

use rootscope_query::{Query, Rows};

use super::source;
use super::tree::{span_of, state_of};
use crate::library::*;

const BLOCK: u64 = 2048;

struct Formula {
    name: String,
    /// The expression.
    title: String,
    tree: Ref,
    held: Range<u64>,
    /// The values, and the entry of each.
    rows: Rows,
}

impl Native for Formula {
    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.title)
    }
}

/// Where the values of the current entry are.
async fn instances(c: &mut Machine) -> Result<Range<usize>> {
    let (tree, held) = c.get::<Formula>().map(|own| (own.tree, own.held.clone()))?;
    let span = span_of(c, tree)?;
    let entry = state_of(c, tree)?.borrow().current.unwrap_or(0).saturating_sub(span.start);
    if !held.contains(&entry) || c.get_at::<super::tree::Tree>(tree)?.is_local {
        let load = async {
            let (expression, first) = (c.get::<Formula>()?.title.clone(), entry - entry % BLOCK);
            let mut source = source::of(c, tree, &[&expression]).await?;
            source.dataset.list = None;
            let rows = source
                .values(c, &[&expression, "Entry$"], &Query { first, count: Some(BLOCK), ..Query::default() })
                .await?;
            let mut formula = c.edit::<Formula>()?;
            (formula.held, formula.rows) = (first..(first + BLOCK).min(span.end - span.start), rows);
            Ok::<_, Error>(())
        };
        Box::pin(load).await?;
    }
    let formula = c.get::<Formula>()?;
    let [start, end] = [entry, entry + 1].map(|edge| formula.rows.values[1].partition_point(|&own| own < edge as f64));
    Ok(start..end)
}

table! {
    /// An expression of TTree::Draw, for the entry that its tree has last read or loaded.
    pub(super) FORMULA = "class TTreeFormula : TNamed";
    "TTreeFormula(const char* name, const char* expression, TTree* tree)" => async |c| {
        let formula = Formula { name: c.text(0)?, title: c.text(1)?, tree: c.pointer(2), held: 0..0, rows: Rows::default() };
        *c.native(c.this())? = Box::new(formula);
        instances(c).await.map(drop)
    };
    /// How many values it has in this entry.
    "int GetNdata()" => async |c| instances(c).await?.len();
    /// 0 if it has no such value.
    "double EvalInstance(int instance = 0)" => async |c| {
        let at = instances(c).await?.nth(c.int(0) as usize);
        c.get::<Formula>().map(|own| at.map_or(0.0, |at| own.rows.values[0][at]))
    };
    "int GetNdim() const { return 1; }";
    "TTree* GetTree() const" => |c| c.get::<Formula>()?.tree;
    /// Does nothing: it follows a chain by itself.
    "void UpdateFormulaLeaves() {}";
    "bool Notify() { return true; }";
}
