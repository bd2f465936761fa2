//! The columns of a skim: stored ones, and those that the steps of an analysis define.

use rootscope_batch::arrays::Arrays;
use rootscope_columns::Place;
use rootscope_formula::Kind;

use super::evaluate::{Recipe, Stage};
use super::{Analysis, Step, compile};
use crate::Error;
use crate::compile::{Binder, Compiler, Item, Language, Value};

pub(crate) enum Output {
    /// With the number of its table.
    Stored(usize, Place),
    /// The place of its first node among those that are kept, its kind, and how deeply it is nested in arrays.
    Computed(usize, Kind, usize),
}

/// The values of a node over many windows.
#[derive(Debug, Clone, Default)]
pub(crate) struct Kept {
    pub offsets: Vec<Vec<u32>>,
    pub values: Vec<f64>,
}

impl Kept {
    pub(super) fn add(&mut self, Arrays { levels, values }: &Arrays) {
        self.offsets.resize(levels.len(), vec![0]);
        for (own, more) in self.offsets.iter_mut().zip(levels) {
            let end = own[own.len() - 1];
            own.extend(more[1..].iter().map(|offset| end.saturating_add(*offset)));
        }
        self.values.extend(values.iter());
    }
}

pub(crate) fn compile_outputs(
    steps: &[Step],
    names: &[String],
    binder: &mut Binder,
) -> Result<(Recipe, Vec<Output>), Error> {
    let (mut graph, mut stages) = compile(&Analysis { steps: steps.to_vec(), ..Analysis::default() }, binder)?;
    let (mut nodes, mut outputs) = (Vec::new(), Vec::new());
    for name in names {
        let refusal = |reason| Error::Refused(format!("Cannot write {name}: {reason}"));
        let tree = &binder.tables[0].tree;
        let path = tree.find_branch(name).map_or(name, |field| &tree.fields()[field].path);
        let item = graph.name(name).map_or_else(|| binder.resolve(path, &[]), Ok).map_err(refusal)?;
        outputs.push(match item {
            Item::Stored(stored) if stored.indices.is_empty() && !stored.is_marked => {
                Output::Stored(stored.table, stored.place)
            }
            item => {
                graph.source.clone_from(name);
                let value = Compiler { binder, language: &mut graph }.number(item).map_err(refusal)?;
                let output = Output::Computed(nodes.len(), value.expression.kind(), value.depth);
                let parts: &[&str] =
                    if value.expression.kind() == Kind::Wide { &["a>>32", "a&4294967295"] } else { &["a"] };
                for part in parts {
                    nodes.push(graph.node(Value::about(part, std::slice::from_ref(&value)).map_err(refusal)?));
                }
                output
            }
        });
    }
    stages.push(Stage::Keep(nodes));
    Ok((Recipe::of(graph, stages)?, outputs))
}
