//! Hands out the tasks of a plan and merges their results. It does no reading, so it can live anywhere.

use crate::plot::Findings;
use crate::range::{Extent, RangeFinder};
use crate::{Error, Outcome, Partial, Plan, Task};
use rootscope_batch::tally::Tally;

/// The answer to a query.
#[derive(Debug, Clone, PartialEq)]
pub struct Answer {
    pub plots: Vec<Outcome>,
    /// Each filter's name, how many entries reached it, and how many passed.
    pub cut_flow: Vec<(String, u64, u64)>,
    /// The entries that were selected, if that was the question.
    pub entries: Vec<u64>,
}

/// A query in progress. Ask for tasks until there is none, give back each result as it comes, and ask again; the
/// run is over when there is no task and none is outstanding.
///
/// With an automatic range, the first pieces are surveyed until the range is settled. Later ones are filled at
/// once, and filled again only if they turn out to have rows outside the range.
pub struct Run {
    plan: Plan,
    states: Vec<State>,
    /// One for each plot, as are the totals.
    finders: Vec<RangeFinder>,
    totals: Vec<Option<Tally>>,
    is_automatic: bool,
    /// How many pieces the finders have taken in.
    followed: usize,
    /// Pieces before this one are all filled.
    first_unfilled: usize,
    passed: Vec<u64>,
    /// How many points the pieces hold; nothing if none are wanted, or there are too many.
    points: Option<usize>,
}

/// How far a piece has come.
#[derive(Clone, Default)]
struct State {
    extents: Option<Vec<Extent>>,
    running: bool,
    filled: bool,
    points: Vec<Vec<f64>>,
    selected: Vec<u64>,
}

impl Run {
    pub fn new(plan: Plan) -> Self {
        let mut finders: Vec<_> = plan.plots.iter().map(|plot| plot.finder()).collect();
        if plan.pieces.is_empty() {
            finders.iter_mut().for_each(RangeFinder::settle);
        }
        Self {
            states: vec![State::default(); plan.pieces.len()],
            is_automatic: finders.iter().any(|finder| !finder.is_given()),
            finders,
            totals: plan.plots.iter().map(|plot| plot.earlier.clone().map(|(tally, _)| tally)).collect(),
            followed: 0,
            first_unfilled: 0,
            passed: vec![0; plan.filters.len() + 1],
            points: plan.plots.iter().any(|plot| plot.has_points || plot.keeps_rows).then_some(0),
            plan,
        }
    }

    fn is_settled(&self) -> bool {
        self.finders.iter().all(RangeFinder::is_settled)
    }

    /// The next task that can start now.
    pub fn next_task(&mut self) -> Option<Task> {
        let settled = self.is_settled();
        // A surveyed piece waits for the finder to pass it, or to need its rows one by one.
        let ready = |index: &usize| {
            let state = &self.states[*index];
            !state.running
                && !state.filled
                && (state.extents.is_none() || *index == self.followed || *index < self.followed && settled)
        };
        let number = (self.first_unfilled..self.states.len()).find(ready)?;
        let state = &mut self.states[number];
        let needs_order = state.extents.is_some() && number == self.followed;
        let (fills, surveys) = (settled && !needs_order, self.is_automatic && state.extents.is_none());
        let wanted = self.plan.plots.iter().zip(&self.finders).map(|(plot, finder)| Findings {
            tally: fills.then(|| Tally::unallocated(plot.grid(finder.binnings()))),
            extent: surveys.then(|| Extent::new(plot.axes.len())),
            finder: needs_order.then(|| finder.clone()),
            points: vec![Vec::new(); if fills && self.points.is_some() { plot.titles.len() } else { 0 }],
            most_points: plot.most_points(),
        });
        state.running = true;
        let labels = self.finders.first().map(|finder| finder.labels().to_vec()).unwrap_or_default();
        Some(Task {
            number,
            work: self.plan.work.clone(),
            piece: self.plan.pieces[number].clone(),
            wanted: wanted.collect(),
            labels,
        })
    }

    pub fn accept(&mut self, Partial { number, mut findings, passed, selected }: Partial) -> Result<(), Error> {
        let fits = |(found, finder): (&Findings, &RangeFinder)| {
            found.tally.as_ref().is_some_and(|tally| {
                found.extent.as_ref().is_none_or(|extent| finder.fits(extent, &tally.grid.binnings))
            })
        };
        let state = &mut self.states[number];
        (state.running, state.filled) = (false, findings.iter().zip(&self.finders).all(fits));
        if let Some(extents) = findings.iter_mut().map(|found| found.extent.take()).collect() {
            state.extents = Some(extents);
        }
        if let Some(finder) = findings.first_mut().and_then(|found| found.finder.take()) {
            self.finders[0] = finder;
            self.followed += 1;
        }
        if state.filled {
            self.passed.iter_mut().zip(passed).for_each(|(all, more)| *all += more);
            (state.selected, state.points) =
                (selected, findings.first_mut().map(|found| std::mem::take(&mut found.points)).unwrap_or_default());
            self.points = self
                .points
                .zip(state.points.first())
                .map(|(held, more)| held + more.len())
                .filter(|&all| self.plan.plots.iter().all(|plot| all <= plot.most_points()));
            if self.points.is_none() {
                self.states.iter_mut().for_each(|state| state.points = Vec::new());
            }
            for (plot, tally) in
                findings.iter().enumerate().filter_map(|(plot, found)| Some((plot, found.tally.as_ref()?)))
            {
                let mut total = self.take_total(plot);
                total.merge(tally);
                self.totals[plot] = Some(total);
            }
        }
        self.first_unfilled += self.states[self.first_unfilled..].iter().take_while(|state| state.filled).count();
        self.follow()
    }

    /// Leads the finders through the pieces whose extent is known and suffices.
    fn follow(&mut self) -> Result<(), Error> {
        for state in &self.states[self.followed..] {
            let Some(extents) = state.extents.as_ref().filter(|_| !state.running) else { return Ok(()) };
            // Only the one plot of TTree::Draw can depend on the order of rows.
            for (finder, extent) in self.finders.iter_mut().zip(extents) {
                if !finder.skip(extent)? {
                    return Ok(());
                }
            }
            self.followed += 1;
        }
        self.finders.iter_mut().for_each(RangeFinder::settle);
        self.finders.iter().try_for_each(|finder| crate::plot::check_binnings(finder.binnings()))
    }

    /// The sum of what has been filled, in the bins of the range as it is now.
    fn take_total(&mut self, plot: usize) -> Tally {
        let binnings = self.finders[plot].binnings();
        match self.totals[plot].take() {
            Some(total) if total.grid.binnings == binnings => total,
            before => {
                let mut total = Tally::unallocated(self.plan.plots[plot].grid(binnings));
                total.allocate();
                before.inspect(|before| total.merge(before));
                total
            }
        }
    }

    /// How many entries are done, and how many there are. One that has to be gone through again counts half.
    pub fn progress(&self) -> (u64, u64) {
        let entries = |wanted: fn(&State) -> bool| -> u64 {
            let pieces = self.plan.pieces.iter().zip(&self.states).filter(|(_, state)| wanted(state));
            pieces.map(|(piece, _)| piece.entries.end - piece.entries.start).sum()
        };
        (
            entries(|state| state.filled) + entries(|state| !state.filled && state.extents.is_some()) / 2,
            entries(|_| true),
        )
    }

    fn outcome(&mut self, plot: usize, tally: Tally) -> Outcome {
        let joined = |coordinate| {
            self.states
                .iter()
                .filter_map(|state| state.points.get(coordinate))
                .flat_map(Vec::as_slice)
                .copied()
                .collect()
        };
        let points = self.points.map(|_| (0..self.plan.plots[plot].titles.len()).map(joined).collect());
        self.plan.plots[plot].outcome(tally, self.finders[plot].labels(), points)
    }

    /// The first plot as far as it has been filled, if it has been at all. Its title says so.
    pub fn preview(&mut self) -> Option<Outcome> {
        let tally = self.totals.first()?.clone().filter(|_| self.is_settled() && self.first_unfilled > 0)?;
        let title = self.plan.plots[0].title.clone();
        self.plan.plots[0].title += " (unfinished)";
        let outcome = self.outcome(0, tally);
        self.plan.plots[0].title = title;
        Some(outcome)
    }

    /// The answer, if every piece is in it.
    pub fn finish(mut self) -> Option<Answer> {
        if self.first_unfilled < self.states.len() {
            return None;
        }
        let plots = (0..self.totals.len()).map(|plot| {
            let total = self.take_total(plot);
            self.outcome(plot, total)
        });
        Some(Answer {
            plots: plots.collect(),
            cut_flow: self
                .plan
                .filters
                .into_iter()
                .zip(self.passed.windows(2))
                .map(|(name, counts)| (name, counts[0], counts[1]))
                .collect(),
            entries: self.states.into_iter().flat_map(|state| state.selected).collect(),
        })
    }
}
