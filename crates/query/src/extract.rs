//! The entries that pass a cut and some filters, with their columns, a part at a time: what a skim is made of.

use std::ops::Range;

use rootscope_columns::{Chunk, Column, Item, Level, Shape};
use rootscope_formula::Kind;
use rootscope_io::{NumberType, Numbers};
use serde::Deserialize;

use crate::analysis::{Kept, Output, Recipe, compile_outputs};
use crate::array::{Layout, describe};
use crate::compile::Binder;
use crate::window::walk;
use crate::{Error, Query, Session, Split, Step, Task};

/// A part has at most this many entries, and is made smaller until its baskets take no more than this in their file.
const PART_ENTRIES: usize = 1 << 16;
const PART_BYTES: u64 = 16 << 20;

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Extraction {
    /// In the language of TTree::Draw. An entry passes if it holds at least once.
    pub cut: String,
    pub brushes: Vec<String>,
    pub steps: Vec<Step>,
    /// Branches, and what the steps define. An object stands for all its members.
    pub columns: Vec<String>,
    pub first: u64,
    pub count: Option<u64>,
}

/// Some entries of one tree of the chain. The first part has none, and tells of the columns.
pub struct Part {
    pub entries: Vec<u64>,
    /// The entry that the search has come to.
    pub reached: u64,
    pub columns: Vec<(String, Shape, Chunk)>,
}

/// Where the values of a column come from.
enum Origin {
    Stored(usize),
    /// The place of its first node among those that are kept.
    Computed(usize, Kind, usize),
}

#[derive(Default)]
struct Compiled {
    recipe: Recipe,
    origins: Vec<(String, Origin)>,
    columns: Vec<Column>,
}

fn flatten(name: String, layout: Layout, origins: &mut Vec<(String, Origin)>) {
    match layout {
        Layout::Column(column) | Layout::Json(column) => origins.push((name, Origin::Stored(column))),
        Layout::Record { members, .. } => {
            members.into_iter().for_each(|(member, own)| flatten(format!("{name}.{member}"), own, origins))
        }
    }
}

/// Whole numbers become 64-bit ones. Those that a double cannot hold come in two halves.
fn computed(name: &str, kept: &[Kept], kind: Kind, depth: usize) -> Result<(Shape, Chunk), Error> {
    let each = || kept[0].values.iter().copied();
    let values = match kind {
        Kind::Bool => Numbers::Bool(each().map(|value| (value != 0.0).into()).collect()),
        Kind::Int => Numbers::I64(each().map(|value| value as i64).collect()),
        Kind::Wide => {
            let whole = each()
                .zip(&kept[1].values)
                .map(|(high, &low)| i64::try_from(((high as i128) << 32) + low as i128).ok());
            Numbers::I64(
                whole
                    .collect::<Option<_>>()
                    .ok_or_else(|| Error::Refused(format!("{name} is too large for a Long64_t")))?,
            )
        }
        Kind::Float => Numbers::F32(each().map(|value| value as f32).collect()),
        Kind::Double => Numbers::F64(each().collect()),
    };
    let mut offsets = kept[0].offsets.clone();
    offsets.resize(depth, vec![0]);
    Ok((
        Shape { levels: vec![Level::Variable; depth], item: Item::Number(values.number_type()) },
        Chunk { offsets, values },
    ))
}

impl Session<'_> {
    async fn compile_extraction(self, extraction: &Extraction, entries: &Range<u64>) -> Result<Compiled, Error> {
        let mut compiled = Compiled::default();
        let mut compile = |binder: &mut Binder| {
            let (recipe, outputs) = compile_outputs(&extraction.steps, &extraction.columns, binder)?;
            compiled = Compiled { recipe, ..Compiled::default() };
            for (name, output) in extraction.columns.iter().zip(outputs) {
                match output {
                    Output::Computed(at, kind, depth) => {
                        compiled.origins.push((name.clone(), Origin::Computed(at, kind, depth)))
                    }
                    Output::Stored(table, place) => {
                        let layout = describe(binder, table, &place, 0)
                            .map_err(|reason| Error::Refused(format!("Cannot read {name}: {reason}")))?;
                        flatten(name.clone(), layout, &mut compiled.origins);
                    }
                }
            }
            Ok(())
        };
        let columns = self.bind(entries, &mut compile).await?.columns;
        Ok(Compiled { columns, ..compiled })
    }

    async fn part(
        self,
        Compiled { recipe, origins, columns }: &Compiled,
        candidates: &[u64],
        reached: u64,
    ) -> Result<Part, Error> {
        let span = candidates.first().zip(candidates.last()).map_or(0..0, |(&first, last)| first..last + 1);
        let loaded = if span.is_empty() {
            vec![Default::default(); columns.len()]
        } else {
            self.cache.load(self.sources, columns, &span).await?
        };
        let (mut entries, mut kept) = (Vec::new(), vec![Kept::default(); recipe.kept_nodes()]);
        walk(&loaded, &span, Some(candidates), &mut |window| recipe.keep(window, &mut entries, &mut kept))?;
        let runs: Vec<_> = entries.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len() as u64).collect();
        let mut part = Part { entries, reached, columns: Vec::new() };
        for (name, origin) in origins {
            let (shape, chunk) = match *origin {
                Origin::Stored(column) => {
                    (columns[column].shape.clone(), loaded[column].gather(&columns[column].shape, &runs)?)
                }
                Origin::Computed(at, kind, depth) => computed(name, &kept[at..], kind, depth)?,
            };
            let item = if shape.item == Item::Letter { Item::Number(NumberType::I8) } else { shape.item };
            part.columns.extend((item != Item::Object).then(|| (name.clone(), Shape { item, ..shape }, chunk)));
        }
        Ok(part)
    }

    /// Gives `take` one part after the other.
    pub async fn extract(
        self,
        extraction: &Extraction,
        mut take: impl AsyncFnMut(Part) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Extraction { cut, brushes, first, count, .. } = extraction.clone();
        let selection = self.dataset.selection(first, count);
        let compiled = self.compile_extraction(extraction, &selection.range).await?;
        let has_cut = !cut.trim().is_empty() || !brushes.is_empty();
        let plan = self.select(&Query { cut, brushes, first, count, ..Query::default() }, Split::Among(2)).await?;
        take(self.part(&compiled, &[], selection.range.start).await?).await?;
        for piece in plan.pieces {
            let (mut rest, list) = (piece.entries.clone(), selection.list_within(&piece.entries));
            let passed = match has_cut {
                true => {
                    let task =
                        Task { number: 0, work: plan.work.clone(), piece, wanted: Vec::new(), labels: Vec::new() };
                    Some(task.execute(self.sources, self.cache).await?.selected)
                }
                false => list.map(<[u64]>::to_vec),
            };
            while !rest.is_empty() {
                let mut candidates: Vec<_> = match &passed {
                    Some(passed) => passed[passed.partition_point(|&entry| entry < rest.start)..]
                        .iter()
                        .copied()
                        .take(PART_ENTRIES)
                        .collect(),
                    None => rest.clone().take(PART_ENTRIES).collect(),
                };
                let bytes = |some: &[u64]| -> u64 {
                    let span = some[0]..some[some.len() - 1] + 1;
                    compiled.columns.iter().flat_map(|column| column.baskets(&span)).map(|(_, bytes)| bytes).sum()
                };
                // The baskets of a single entry are read anyway.
                while candidates.len() > 1 && bytes(&candidates) > PART_BYTES + bytes(&candidates[..1]) {
                    candidates.truncate(candidates.len() / 2);
                }
                rest.start = candidates.last().map_or(rest.end, |last| last + 1);
                take(self.part(&compiled, &candidates, rest.start).await?).await?;
            }
        }
        Ok(())
    }
}
