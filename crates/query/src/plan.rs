//! A query that is ready to run: cut into pieces, each with the places of all the baskets that it needs.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::bind::Bound;
use crate::dataset::Selection;
use crate::plot::Plot;
use crate::task::{Share, Work};
use crate::{Split, split};

/// What only a worker needs is packed, so that whatever hands out the tasks needs no code to read it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub(crate) work: ByteBuf,
    pub(crate) pieces: Vec<Piece>,
    pub(crate) plots: Vec<Plot>,
    /// The names of an analysis's filters.
    pub(crate) filters: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Piece {
    pub entries: Range<u64>,
    pub files: Vec<u32>,
    pub share: ByteBuf,
}

fn packed(value: &impl Serialize) -> ByteBuf {
    ByteBuf::from(postcard::to_allocvec(value).expect("the project's own types can all be packed"))
}

impl Plan {
    pub(crate) fn new(
        work: &Work,
        plots: Vec<Plot>,
        filters: Vec<String>,
        bound: Bound,
        selection: &Selection,
        split: Split,
    ) -> Self {
        let Range { start, end } = selection.range;
        let spans: Vec<_> = bound.trees.iter().map(|(tree, _)| tree.start.max(start)..tree.end.min(end)).collect();
        let mut pieces = Vec::new();
        for (ranges, (tree, tree_weight)) in split::pieces(&bound.columns, &spans, &split).into_iter().zip(bound.trees)
        {
            for entries in ranges {
                let list = selection.list_within(&entries);
                let needed = match list {
                    Some([]) => continue,
                    Some(list) => list[0]..list[list.len() - 1] + 1,
                    None => entries,
                };
                let columns: Vec<_> = bound.columns.iter().map(|column| column.slice(&needed)).collect();
                let mut files: Vec<_> = columns.iter().flat_map(|column| column.files()).collect();
                files.sort_unstable();
                files.dedup();
                let share = Share { columns, list: list.map(<[u64]>::to_vec), tree: tree.clone(), tree_weight };
                pieces.push(Piece { entries: needed, files, share: packed(&share) });
            }
        }
        Self { work: packed(work), pieces, plots, filters }
    }
}
