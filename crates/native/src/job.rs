//! Leads a plan through its rounds: open the files, compile, find automatic ranges, and fill. It reads nothing itself,
//! and leaves scheduling to its caller.

use std::collections::HashSet;
use std::ops::Range;

use rootscope_query::{Course, Sums, Survey};

use crate::rounds::{Context, Opened, Partial, Stage, Task, pack, united, unpack};
use crate::trees::{Link, links};
use crate::{Answer, Error, Plan, Result, Skipped, random};

/// More tasks even out the end of a round, but each costs a compilation and a message.
const TASKS_PER_WORKER: usize = 8;
/// Bounds what a lost worker takes with it, and how long cancelling takes.
const MOST_PIECES_PER_TASK: usize = 64;

/// Tasks that may run in any order, anywhere, by [`crate::execute`].
pub struct Round<T = Vec<u8>> {
    /// What all the tasks need. It grows with the number of files.
    pub context: Vec<u8>,
    pub tasks: Vec<T>,
    /// For a progress bar.
    pub purpose: &'static str,
}

pub struct Job {
    id: u64,
    /// Without its files.
    plan: Plan,
    workers: usize,
    links: Vec<Link>,
    /// One for each link, once they are open.
    opened: Vec<Opened>,
    skipped: Vec<Skipped>,
    stage: Stage,
    /// Those that the ranges have not taken in yet, from last to first.
    surveys: Vec<Survey>,
    /// The round that is out, and what it must cover.
    awaited: Option<(u64, Vec<Range<u64>>)>,
    result: Option<(Course, Sums)>,
}

impl Job {
    /// Expands patterns, and opens nothing. The tasks are sized for this many threads in all.
    pub fn new(plan: &Plan, workers: usize) -> Result<Self> {
        plan.question(0, 0)?;
        let (links, mut plan) = (links(plan, true)?, plan.clone());
        plan.files.clear();
        plan.friends.iter_mut().for_each(|friend| friend.files.clear());
        let (opened, skipped, surveys, awaited, result) = Default::default();
        let (id, workers, stage) = (random(), workers.max(1), Stage::Open);
        Ok(Self { id, plan, workers, links, opened, skipped, stage, surveys, awaited, result })
    }

    /// The entries of the chain that each of its files has within the plan's range, with the file's first.
    fn spans(&self) -> impl Iterator<Item = (&Opened, Range<u64>, u64)> {
        let (first, end) = (self.plan.first, self.plan.first.saturating_add(self.plan.count.unwrap_or(u64::MAX)));
        let main = self.opened.iter().zip(&self.links).filter(|(_, link)| link.chain == 0);
        let spans = main.scan(0u64, move |next, (opened, _)| {
            let start = std::mem::replace(next, next.saturating_add(opened.entries));
            Some((opened, start.max(first)..end.min(*next), start))
        });
        spans.filter(|(_, span, _)| !span.is_empty())
    }

    fn shares(&self) -> Vec<(u32, Range<u64>)> {
        let inner = |(opened, span, start): (&Opened, Range<u64>, u64)| {
            let cuts = opened.cuts.iter().map(|cut| start.saturating_add(*cut));
            (opened.file, cuts.filter(|cut| span.start < *cut && *cut < span.end).collect::<Vec<_>>(), span)
        };
        let files: Vec<_> = self.spans().map(inner).collect();
        let pieces: usize = files.iter().map(|(_, cuts, _)| cuts.len() + 1).sum();
        let step = (pieces / self.workers.saturating_mul(TASKS_PER_WORKER)).clamp(1, MOST_PIECES_PER_TASK);
        let mut shares = Vec::new();
        for (file, cuts, span) in files {
            let mut start = span.start;
            for end in cuts.into_iter().skip(step - 1).step_by(step).chain([span.end]) {
                shares.extend((start < end).then_some((file, start..end)));
                start = start.max(end);
            }
        }
        shares
    }

    /// Gives nothing once the job can be finished. A round must be accepted before the next is asked for.
    pub fn next_round(&mut self) -> Result<Option<Round>> {
        Ok(self.next_tasks()?.map(|Round { context, tasks, purpose }| Round {
            context,
            tasks: tasks.iter().map(pack).collect(),
            purpose,
        }))
    }

    pub(crate) fn next_tasks(&mut self) -> Result<Option<Round<Task>>> {
        while self.result.is_none() {
            let (shares, purpose) = match &self.stage {
                Stage::Open => {
                    ((0..self.links.len() as u64).map(|file| (file as u32, file..file + 1)).collect(), "opening files")
                }
                Stage::Compile(_) => (vec![(0, 0..1)], "compiling"),
                Stage::Survey(_) => (self.shares(), "finding ranges"),
                Stage::Follow(_) => {
                    let entries = self.surveys.last().map(|survey| survey.entries.clone()).unwrap_or_default();
                    let file = self.spans().find(|(_, span, _)| span.contains(&entries.start));
                    (Vec::from_iter(file.map(|(opened, ..)| (opened.file, entries))), "finding ranges")
                }
                Stage::Fill(_) => (self.shares(), "filling"),
            };
            let round = random();
            let expected = match self.stage {
                Stage::Survey(_) | Stage::Fill(_) => self.spans().map(|(_, span, _)| span).collect(),
                _ => shares.iter().map(|(_, covers)| covers.clone()).collect(),
            };
            self.awaited = Some((round, united(expected)?));
            if shares.is_empty() {
                self.take(Partial { round, ..Partial::default() })?;
                continue;
            }
            let (plan, links, stage) = (self.plan.to_json(), self.links.clone(), self.stage.clone());
            let context = pack(&Context { job: self.id, round, plan, keeps_rows: self.plan.keeps_rows, links, stage });
            let tasks = shares.into_iter().map(|(file, covers)| Task { round, file, covers });
            return Ok(Some(Round { context, tasks: tasks.collect(), purpose }));
        }
        Ok(None)
    }

    /// Takes the merged results of all the tasks of the latest round.
    pub fn accept(&mut self, merged: &[u8]) -> Result<()> {
        self.take(unpack(merged)?)
    }

    pub(crate) fn take(&mut self, mut partial: Partial) -> Result<()> {
        let awaited = self.awaited.as_ref().filter(|(round, _)| *round == partial.round);
        let (_, expected) =
            awaited.ok_or_else(|| Error::request("A result belongs to another round, or came twice."))?;
        if partial.covered != *expected {
            let [found, all] = [&partial.covered, expected]
                .map(|ranges| ranges.iter().map(|range| range.end - range.start).sum::<u64>());
            return Err(Error::request(format!(
                "A result covers {found} of the {all} entries or files that it should."
            )));
        }
        self.awaited = None;
        if matches!(self.stage, Stage::Open) {
            partial.opened.sort_by_key(|opened| opened.file);
            partial.opened.iter().for_each(|opened| self.links[opened.file as usize].entries = opened.entries);
            self.opened = std::mem::take(&mut partial.opened);
        }
        if matches!(self.stage, Stage::Open) || !partial.unreadable.is_empty() {
            return self.start_without(partial.unreadable);
        }
        match (self.stage.clone(), partial.course) {
            (Stage::Compile(_), Some(course)) if course.is_automatic() => self.stage = Stage::Survey(course),
            (Stage::Compile(_), Some(course)) => self.lead(course)?,
            (Stage::Survey(course), _) => {
                self.surveys = partial.surveys;
                self.surveys.sort_by_key(|survey| std::cmp::Reverse(survey.entries.start));
                self.lead(course)?;
            }
            (Stage::Follow(_), Some(course)) => {
                self.surveys.pop();
                self.lead(course)?;
            }
            (Stage::Fill(course), _) => self.result = Some((course, partial.sums)),
            _ => return Err(Error::request("A result lacks what its round was for.")),
        }
        Ok(())
    }

    /// Takes the ranges through the surveys, as far as those suffice.
    fn lead(&mut self, mut course: Course) -> Result<()> {
        while let Some(next) = self.surveys.last() {
            if !course.skip(next)? {
                self.stage = Stage::Follow(course);
                return Ok(());
            }
            self.surveys.pop();
        }
        course.settle()?;
        self.stage = Stage::Fill(course);
        Ok(())
    }

    /// Starts from the beginning, so that a file which failed part-way leaves nothing in the result.
    fn start_without(&mut self, mut unreadable: Vec<(u32, Skipped)>) -> Result<()> {
        unreadable.sort_by_key(|(file, _)| *file);
        unreadable.dedup_by_key(|(file, _)| *file);
        if let Some((_, Skipped { file, cause })) = unreadable.first() {
            if !self.plan.friends.is_empty() {
                return Err(Error::input(format!(
                    "{file}: {cause} It cannot be skipped, since friends would no longer match."
                )));
            }
            if unreadable.len() == self.links.len() {
                return Err(Error::input(format!("No file can be read. {file}: {cause}")));
            }
            let is_kept = |file: u32| unreadable.binary_search_by_key(&file, |(file, _)| *file).is_err();
            self.links =
                (0..).zip(self.links.drain(..)).filter(|(file, _)| is_kept(*file)).map(|(_, link)| link).collect();
            self.opened.retain(|opened| is_kept(opened.file));
            (0..).zip(&mut self.opened).for_each(|(file, opened)| opened.file = file);
            self.skipped.extend(unreadable.into_iter().map(|(_, skipped)| skipped));
            self.id = random();
        }
        self.surveys.clear();
        let has_weights = self.spans().any(|(opened, ..)| opened.has_weight);
        self.stage = Stage::Compile(has_weights);
        Ok(())
    }

    pub fn finish(self) -> Result<Answer> {
        let entries = self.spans().map(|(_, span, _)| span.end - span.start).sum();
        let (course, sums) = self.result.ok_or_else(|| Error::request("The job has rounds left."))?;
        let rootscope_query::Answer { plots, cut_flow, .. } = course.finish(sums);
        let (mut seen, mut told) = (HashSet::new(), HashSet::new());
        let repeated = self.links.iter().filter(|link| !seen.insert((link.chain, &link.file, &link.tree)));
        let repeated = repeated.filter(|link| told.insert(&link.file));
        let repeated = repeated.map(|link| format!("{} is named more than once, and is counted each time.", link.file));
        let notices = repeated.chain(self.opened.into_iter().flat_map(|opened| opened.notices)).collect();
        Ok(Answer { plots, cut_flow, entries, skipped: self.skipped, notices })
    }
}
