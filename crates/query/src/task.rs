//! One piece of a query, and its execution on a worker.

use std::ops::Range;

use rootscope_columns::{ChunkCache, Column, Loaded, Sources};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::draw::Cook;
use crate::plan::Piece;
use crate::plot::{Collector, Findings, Labels};
use crate::window::walk;
use crate::{Error, analysis, draw};

/// What to compute. Every task of a plan has the same.
#[derive(Serialize, Deserialize)]
pub(crate) enum Work {
    Draw(draw::Recipe),
    Select(draw::Recipe),
    Analysis(analysis::Recipe),
}

/// What a piece reads. It lies within one tree of a chain.
#[derive(Serialize, Deserialize)]
pub(crate) struct Share {
    pub columns: Vec<Column>,
    pub list: Option<Vec<u64>>,
    pub tree: Range<u64>,
    pub tree_weight: f64,
}

/// A range of entries, with all that is needed to process them but the files' bytes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub(crate) number: usize,
    pub(crate) work: ByteBuf,
    pub(crate) piece: Piece,
    /// For each plot.
    pub(crate) wanted: Vec<Findings>,
    /// The strings that have bins so far, for each axis.
    pub(crate) labels: Vec<Vec<String>>,
}

/// What a task found.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Partial {
    pub(crate) number: usize,
    pub(crate) findings: Vec<Findings>,
    /// How many entries there were, and then how many passed each filter.
    pub(crate) passed: Vec<u64>,
    pub(crate) selected: Vec<u64>,
}

fn unpacked<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Result<T, Error> {
    postcard::from_bytes(bytes).map_err(|_| Error::Refused("A task was made by another version of Rootscope".into()))
}

impl Task {
    pub fn entries(&self) -> Range<u64> {
        self.piece.entries.clone()
    }

    /// The numbers of the files that it reads.
    pub fn files(&self) -> &[u32] {
        &self.piece.files
    }

    pub async fn execute(self, sources: &Sources, cache: &ChunkCache) -> Result<Partial, Error> {
        let share: Share = unpacked(&self.piece.share)?;
        let columns = cache.load(sources, &share.columns, &self.piece.entries).await?;
        self.process(&share, &columns)
    }

    #[inline(never)]
    fn process(self, share: &Share, columns: &[Loaded]) -> Result<Partial, Error> {
        let mut collectors: Vec<_> = self.wanted.into_iter().map(Collector::new).collect();
        let (entries, list, (mut passed, mut selected)) =
            (&self.piece.entries, share.list.as_deref(), Default::default());
        let cook = |recipe| {
            let (labels, stacks) = (Labels::new(&self.labels).into(), Default::default());
            Cook { recipe, tree: &share.tree, tree_weight: share.tree_weight, labels, stacks }
        };
        let work = unpacked(&self.work)?;
        match &work {
            Work::Draw(recipe) => {
                let mut cook = cook(recipe);
                walk(columns, entries, list, &mut |window| cook.draw(window, &mut collectors[0]))?;
            }
            Work::Select(recipe) => {
                let mut cook = cook(recipe);
                walk(columns, entries, list, &mut |window| cook.select(window, &mut selected))?;
            }
            Work::Analysis(recipe) => {
                walk(columns, entries, list, &mut |window| recipe.process(window, &mut collectors, &mut passed))?
            }
        }
        let findings = collectors.into_iter().map(|collector| collector.findings).collect();
        Ok(Partial { number: self.number, findings, passed, selected })
    }
}
