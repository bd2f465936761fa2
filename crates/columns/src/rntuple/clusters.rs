//! Where the pages of each cluster are, and the shares of clusters that are decoded as one.

use rootscope_io::{ByteRange, Error, Result};
use serde::{Deserialize, Serialize};

use super::Origin;
use super::coding::Coding;
use super::envelope::Input;
use super::header::{Physical, Schema};
use crate::column::{Basket, Storage};

/// A column of a cluster that decodes to more than this is cut, so that workers can share it and hold it. The pages
/// at each cut are read twice, and pages have up to 1 MiB.
const SHARE_BYTES: u64 = 12 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Page {
    pub elements: u32,
    /// With the checksum, if it has one.
    pub range: ByteRange,
    pub has_checksum: bool,
}

/// The pages of one column in one cluster.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Run {
    pub coding: Coding,
    pub is_deferred: bool,
    pub pages: Vec<Page>,
}

impl Run {
    pub fn elements(&self) -> u64 {
        self.pages.iter().map(|page| u64::from(page.elements)).sum()
    }
}

/// Some entries of a cluster.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Share {
    /// The entries of the cluster before these.
    pub(super) skipped: u64,
    /// Into how many shares the cluster is cut.
    pub(super) of: u64,
    /// One for each column that is read, outermost first.
    pub(super) runs: Vec<Run>,
}

impl Share {
    pub fn is_whole(&self) -> bool {
        self.of == 1
    }

    /// Those of the whole cluster.
    pub fn pages(&self) -> impl Iterator<Item = ByteRange> {
        self.runs.iter().flat_map(|run| &run.pages).map(|page| page.range)
    }

    pub fn stored_bytes(&self) -> u64 {
        self.pages().map(|range| u64::from(range.len)).sum::<u64>() / self.of
    }
}

#[derive(Debug)]
struct Cluster {
    entries: std::ops::Range<u64>,
    /// For each column that existed then; nothing where another representation is in use.
    pages: Vec<Option<Vec<Page>>>,
}

#[derive(Debug, Default)]
pub(crate) struct Clusters {
    columns: Vec<Physical>,
    list: Vec<Cluster>,
}

impl Clusters {
    pub(super) fn new(schema: &Schema) -> Self {
        Self { columns: schema.columns.clone(), list: Vec::new() }
    }

    pub fn entries(&self) -> u64 {
        self.list.last().map_or(0, |cluster| cluster.entries.end)
    }

    pub(super) fn add_group(&mut self, input: &mut Input) -> Result<()> {
        let (summaries, (mut locations, _)) = (input.records()?, input.frame()?);
        for mut summary in summaries {
            let (first, count) = (summary.u64()?, summary.u64()?);
            if count >> 56 & 1 == 1 {
                return Err(Error::Source("This RNTuple has sharded clusters, which came after format 1.0.".into()));
            }
            let end = first.checked_add(count << 8 >> 8).filter(|_| first == self.entries());
            let entries = first..end.ok_or_else(|| Error::malformed("its clusters do not follow each other"))?;
            let (mut columns, count) = locations.frame()?;
            let pages = (0..count).map(|_| column_pages(&mut columns)).collect::<Result<_>>()?;
            self.list.push(Cluster { entries, pages });
        }
        Ok(())
    }

    pub(super) fn stored_bytes(&self, column: usize) -> u64 {
        let pages = self.list.iter().filter_map(|cluster| cluster.pages.get(column)?.as_ref()).flatten();
        pages.map(|page| u64::from(page.range.len)).sum()
    }

    pub fn baskets(&self, origin: &Origin) -> Vec<Basket> {
        let mut baskets = Vec::new();
        for Cluster { entries, pages } in self.list.iter().filter(|cluster| !cluster.entries.is_empty()) {
            let run = |alternatives: &Vec<usize>| {
                let stored = alternatives.iter().find_map(|&column| Some((column, pages.get(column)?.clone()?)));
                let is_deferred =
                    stored.is_none() || alternatives.iter().any(|&column| self.columns[column].is_deferred);
                let (column, pages) = stored.unwrap_or((alternatives[0], Vec::new()));
                Run { coding: self.columns[column].coding, is_deferred, pages }
            };
            let runs: Vec<_> = origin.columns.iter().map(run).collect();
            let bytes = runs
                .iter()
                .fold(0u64, |sum, run| sum.saturating_add(run.elements().saturating_mul(run.coding.width() as u64)));
            // Where a late column starts is known only from the whole cluster.
            let is_late = runs.iter().any(|run| run.is_deferred && run.elements() != entries.end - entries.start);
            let count = entries.end - entries.start;
            let of = if is_late { 1 } else { bytes.div_ceil(SHARE_BYTES).clamp(1, count.min(1024)) };
            let runs: Vec<_> =
                runs.into_iter().map(|run| Run { is_deferred: run.is_deferred && is_late, ..run }).collect();
            let cut = |share: u64| (u128::from(count) * u128::from(share) / u128::from(of)) as u64;
            baskets.extend((0..of).map(|share| Basket {
                entries: entries.start + cut(share)..entries.start + cut(share + 1),
                storage: Storage::Cluster(Share { skipped: cut(share), of, runs: runs.clone() }),
            }));
        }
        baskets
    }
}

fn column_pages(columns: &mut Input) -> Result<Option<Vec<Page>>> {
    let (mut list, count) = columns.frame()?;
    let page = |_| {
        let (elements, ByteRange { start, len }) = (list.u32()? as i32, list.locator()?);
        let has_checksum = elements < 0;
        Ok(Page {
            elements: elements.unsigned_abs(),
            range: ByteRange { start, len: len + 8 * u32::from(has_checksum) },
            has_checksum,
        })
    };
    let pages = (0..count).map(page).collect::<Result<_>>()?;
    let is_suppressed = (list.u64()? as i64) < 0;
    Ok((!is_suppressed).then_some(pages))
}
