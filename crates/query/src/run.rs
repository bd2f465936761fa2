//! Hands out the tasks of a plan and merges their results. It does no reading, so it can live anywhere.

use std::ops::Range;

use rootscope_model::{Binning, Histogram};

use crate::fill::Tally;
use crate::range::{Extent, RangeFinder};
use crate::{Partial, Plan, Task, split};

/// The answer to a query.
#[derive(Debug, Clone, PartialEq)]
pub struct Outcome {
    pub histogram: Histogram,
    /// The number of rows that passed the cut.
    pub selected: u64,
}

/// A query in progress. Ask for tasks until there is none, give back each result as it comes, and ask again; the
/// run is over when there is no task and none is outstanding.
///
/// With an automatic range, the first pieces are surveyed until the range is settled. Later ones are filled at
/// once, and filled again only if they turn out to have rows outside the range.
pub struct Run {
    plan: Plan,
    pieces: Vec<Piece>,
    /// Absent if the range was given.
    finder: Option<RangeFinder>,
    /// How many pieces the finder has taken in.
    followed: usize,
    /// Pieces before this one are all filled.
    first_unfilled: usize,
    total: Option<Tally>,
}

struct Piece {
    entries: Range<u64>,
    extent: Option<Extent>,
    running: bool,
    filled: bool,
}

impl Run {
    pub fn new(plan: Plan, workers: usize) -> Self {
        let pieces = split::pieces(&plan.columns, &plan.entries, workers.max(1));
        Self::in_pieces(plan, pieces)
    }

    /// A run whose entries are cut at the given places instead of where that is fastest.
    pub fn cut_at(plan: Plan, cuts: &[u64]) -> Self {
        let mut bounds: Vec<_> = cuts.iter().copied().filter(|cut| plan.entries.contains(cut)).collect();
        bounds.extend([plan.entries.start, plan.entries.end]);
        bounds.sort_unstable();
        bounds.dedup();
        Self::in_pieces(plan, bounds.windows(2).map(|pair| pair[0]..pair[1]).collect())
    }

    fn in_pieces(plan: Plan, pieces: Vec<Range<u64>>) -> Self {
        let automatic = plan.binnings.iter().any(|binning| binning.min >= binning.max);
        let mut run = Self {
            finder: automatic.then(|| RangeFinder::new(&plan.binnings, &plan.integers)),
            pieces: pieces
                .into_iter()
                .map(|entries| Piece { entries, extent: None, running: false, filled: false })
                .collect(),
            followed: 0,
            first_unfilled: 0,
            total: None,
            plan,
        };
        run.follow();
        run
    }

    fn binnings(&self) -> Option<&[Binning]> {
        self.finder.as_ref().map_or(Some(&self.plan.binnings), RangeFinder::binnings)
    }

    /// The next task that can start now.
    pub fn next_task(&mut self) -> Option<Task> {
        let settled = self.binnings().is_some();
        // A surveyed piece waits for the finder to pass it, or to need its rows one by one.
        let ready = |index: &usize| {
            let piece = &self.pieces[*index];
            !piece.running
                && !piece.filled
                && (piece.extent.is_none() || *index == self.followed || *index < self.followed && settled)
        };
        let index = (self.first_unfilled..self.pieces.len()).find(ready)?;
        let piece = &self.pieces[index];
        let needs_order = piece.extent.is_some() && index == self.followed;
        let task = Task {
            piece: index,
            entries: piece.entries.clone(),
            recipe: self.plan.recipe.clone(),
            columns: self.plan.columns.iter().map(|column| column.slice(&piece.entries)).collect(),
            fill: self.binnings().filter(|_| !needs_order).map(<[_]>::to_vec),
            survey: self.finder.is_some() && piece.extent.is_none(),
            finder: self.finder.clone().filter(|_| needs_order),
        };
        self.pieces[index].running = true;
        Some(task)
    }

    pub fn accept(&mut self, Partial { piece: index, tally, extent, finder }: Partial) {
        self.pieces[index].running = false;
        if let Some(tally) = tally.filter(|tally| extent.as_ref().is_none_or(|extent| extent.fits(&tally.binnings))) {
            self.pieces[index].filled = true;
            self.add(&tally);
        }
        if extent.is_some() {
            self.pieces[index].extent = extent;
        }
        if finder.is_some() {
            self.finder = finder;
            self.followed += 1;
        }
        self.follow();
        self.first_unfilled += self.pieces[self.first_unfilled..].iter().take_while(|piece| piece.filled).count();
    }

    /// Leads the finder through the pieces whose extent is known and suffices.
    fn follow(&mut self) {
        let Some(finder) = &mut self.finder else { return };
        for piece in &self.pieces[self.followed..] {
            if piece.running || !piece.extent.as_ref().is_some_and(|extent| finder.skip(extent)) {
                return;
            }
            self.followed += 1;
        }
        finder.settle();
    }

    fn add(&mut self, tally: &Tally) {
        let mut total = self.take_total();
        total.merge(tally);
        self.total = Some(total);
    }

    /// The sum of what has been filled, in the bins of the range as it is now.
    fn take_total(&mut self) -> Tally {
        let before = self.total.take();
        let binnings = self.binnings().unwrap_or(&self.plan.binnings);
        match before {
            Some(total) if total.binnings == binnings => total,
            _ => {
                let mut total = Tally::new(binnings, self.plan.recipe.weighted);
                before.inspect(|before| total.merge(before));
                total
            }
        }
    }

    /// How many entries have been read, and how many there are.
    pub fn progress(&self) -> (u64, u64) {
        let read = self.pieces.iter().filter(|piece| piece.filled || piece.extent.is_some());
        (
            read.map(|piece| piece.entries.end - piece.entries.start).sum(),
            self.plan.entries.end - self.plan.entries.start,
        )
    }

    /// The answer, if every piece is in it.
    pub fn finish(mut self) -> Option<Outcome> {
        if self.first_unfilled < self.pieces.len() {
            return None;
        }
        let total = self.take_total();
        let selected = total.rows;
        let mut histogram = total.into_histogram(&self.plan.name, &self.plan.title, self.plan.tree_weight);
        histogram.axes.iter_mut().zip(self.plan.axis_titles).for_each(|(axis, title)| axis.title = title);
        histogram.option = self.plan.option;
        Some(Outcome { histogram, selected })
    }
}
