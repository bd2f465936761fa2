//! A query in stages, for callers whose workers each plan their own entries, and merge among themselves. Where
//! [`crate::Run`] fills while it finds an automatic range, here the range is found first, and comes out the same.

use std::ops::Range;

use rootscope_batch::tally::Tally;
use rootscope_columns::{ChunkCache, Sources};
use serde::{Deserialize, Serialize};

use crate::plan::Piece;
use crate::plot::{Findings, Plot, check_binnings};
use crate::range::{Extent, RangeFinder};
use crate::{Answer, Error, Partial, Plan, Task};

/// The plots of a query, and what is known of their ranges.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Course {
    plots: Vec<Plot>,
    filters: Vec<String>,
    finders: Vec<RangeFinder>,
}

/// How far the rows of some entries reach, in each plot.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Survey {
    pub entries: Range<u64>,
    extents: Vec<Extent>,
}

/// What some entries have added to the plots. The default is that of no entries.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Sums {
    tallies: Vec<Tally>,
    passed: Vec<u64>,
    /// The coordinates of each piece's rows, by its first entry.
    points: Vec<(u64, Vec<Vec<f64>>)>,
    most_points: usize,
}

impl Plan {
    /// The entries of each piece, in order.
    pub fn pieces(&self) -> impl Iterator<Item = Range<u64>> {
        self.pieces.iter().map(|piece| piece.entries.clone())
    }

    /// `has_weighted_trees` tells of the whole chain, of which this plan may know only a part.
    pub fn course(self, has_weighted_trees: bool) -> Course {
        let Self { mut plots, filters, .. } = self;
        plots.iter_mut().for_each(|plot| plot.weighted |= has_weighted_trees);
        Course { finders: plots.iter().map(Plot::finder).collect(), plots, filters }
    }
}

impl Course {
    pub fn is_automatic(&self) -> bool {
        self.finders.iter().any(|finder| !finder.is_given())
    }

    fn task(&self, plan: &Plan, piece: &Piece, wanted: impl Fn(&Plot, &RangeFinder) -> Findings) -> Task {
        Task {
            number: 0,
            work: plan.work.clone(),
            piece: piece.clone(),
            wanted: self.plots.iter().zip(&self.finders).map(|(plot, finder)| wanted(plot, finder)).collect(),
            labels: self.finders.first().map(|finder| finder.labels().to_vec()).unwrap_or_default(),
        }
    }

    /// One survey for each piece of `plan`.
    pub async fn survey(&self, plan: &Plan, sources: &Sources, cache: &ChunkCache) -> Result<Vec<Survey>, Error> {
        let mut surveys = Vec::new();
        for piece in &plan.pieces {
            let wanted =
                |plot: &Plot, _: &_| Findings { extent: Some(Extent::new(plot.axes.len())), ..Findings::default() };
            let findings = self.task(plan, piece, wanted).execute(sources, cache).await?.findings;
            let extents = findings.into_iter().filter_map(|found| found.extent).collect();
            surveys.push(Survey { entries: piece.entries.clone(), extents });
        }
        Ok(surveys)
    }

    /// Takes in the next entries. Gives false if the order of their rows matters: they must then be [`Self::follow`]ed.
    pub fn skip(&mut self, survey: &Survey) -> Result<bool, Error> {
        // Only the one plot of TTree::Draw can depend on the order of rows.
        for (finder, extent) in self.finders.iter_mut().zip(&survey.extents) {
            if !finder.skip(extent)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Takes in the next entries, which are those of `plan`, row by row.
    pub async fn follow(&mut self, plan: &Plan, sources: &Sources, cache: &ChunkCache) -> Result<(), Error> {
        for piece in &plan.pieces {
            let wanted = |_: &_, finder: &RangeFinder| Findings { finder: Some(finder.clone()), ..Findings::default() };
            let findings = self.task(plan, piece, wanted).execute(sources, cache).await?.findings;
            self.finders = findings.into_iter().filter_map(|found| found.finder).collect();
        }
        Ok(())
    }

    /// Fixes the ranges, once all entries have been taken in.
    pub fn settle(&mut self) -> Result<(), Error> {
        self.finders.iter_mut().for_each(RangeFinder::settle);
        self.finders.iter().try_for_each(|finder| check_binnings(finder.binnings()))
    }

    pub async fn fill(&self, plan: &Plan, sources: &Sources, cache: &ChunkCache) -> Result<Sums, Error> {
        let (mut sums, most_points) = (Sums::default(), self.most_points());
        for piece in &plan.pieces {
            let wanted = |plot: &Plot, finder: &RangeFinder| Findings {
                tally: Some(Tally::unallocated(plot.grid(finder.binnings()))),
                points: vec![Vec::new(); if sums.rows() < most_points as u64 { plot.titles.len() } else { 0 }],
                most_points,
                ..Findings::default()
            };
            let Partial { mut findings, passed, .. } = self.task(plan, piece, wanted).execute(sources, cache).await?;
            let points = findings.first_mut().map(|found| (piece.entries.start, std::mem::take(&mut found.points)));
            let tallies = findings.into_iter().filter_map(|found| found.tally).collect();
            sums.merge(Sums { tallies, passed, points: points.into_iter().collect(), most_points });
        }
        Ok(sums)
    }

    /// One more than the rows that are kept; 0 if none are wanted.
    fn most_points(&self) -> usize {
        self.plots.first().filter(|plot| plot.has_points || plot.keeps_rows).map_or(0, |plot| plot.most_points() + 1)
    }

    /// `sums` are those of all entries.
    pub fn finish(self, mut sums: Sums) -> Answer {
        sums.points.sort_by_key(|(first, _)| *first);
        sums.passed.resize(self.filters.len() + 1, 0);
        let has_points = sums.rows() < self.most_points() as u64;
        let mut tallies = sums.tallies.into_iter();
        let joined = |coordinate: usize| {
            sums.points.iter().filter_map(|(_, columns)| columns.get(coordinate)).flatten().copied().collect()
        };
        let plots = self.plots.iter().zip(&self.finders).map(|(plot, finder)| {
            let tally = tallies.next().unwrap_or_else(|| {
                let mut empty = Tally::unallocated(plot.grid(finder.binnings()));
                empty.allocate();
                empty
            });
            plot.outcome(tally, finder.labels(), has_points.then(|| (0..plot.titles.len()).map(joined).collect()))
        });
        let counts = self.filters.iter().zip(sums.passed.windows(2));
        Answer {
            plots: plots.collect(),
            cut_flow: counts.map(|(name, counts)| (name.clone(), counts[0], counts[1])).collect(),
            entries: Vec::new(),
        }
    }
}

impl Sums {
    fn rows(&self) -> u64 {
        self.tallies.first().map_or(0, |tally| tally.rows)
    }

    /// Adds the sums of other entries in the same course.
    pub fn merge(&mut self, mut other: Self) {
        if self.tallies.is_empty() {
            self.tallies = other.tallies;
        } else {
            self.tallies.iter_mut().zip(&other.tallies).for_each(|(ours, theirs)| ours.merge(theirs));
        }
        self.passed.resize(self.passed.len().max(other.passed.len()), 0);
        self.passed.iter_mut().zip(other.passed).for_each(|(ours, theirs)| *ours += theirs);
        self.points.append(&mut other.points);
        self.most_points = self.most_points.max(other.most_points);
        if self.rows() >= self.most_points as u64 {
            self.points = Vec::new();
        }
    }
}
