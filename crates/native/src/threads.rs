//! Runs a job on this machine's cores.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::rounds::{Partial, Task};
use crate::worker::Worker;
use crate::{Answer, Error, Job, Plan, Progress, Result, Round, STACK_BYTES, Watcher, thread_count};

const WATCH_EVERY: Duration = Duration::from_millis(100);

/// A round, from which each thread takes the next task.
struct Pile {
    context: Vec<u8>,
    tasks: Vec<Task>,
    next: AtomicUsize,
}

fn work(piles: mpsc::Receiver<Arc<Pile>>, results: mpsc::SyncSender<Result<Partial>>, is_over: &AtomicBool) {
    let mut earlier = None;
    for pile in piles {
        let worker = Worker::new(&pile.context, earlier.take());
        while let Some(task) = pile.tasks.get(pile.next.fetch_add(1, Ordering::Relaxed)) {
            let execute = || worker.as_ref().map_err(Error::clone)?.execute(task);
            let crashed = |_| Err(Error::crashed());
            let attempt = || std::panic::catch_unwind(std::panic::AssertUnwindSafe(execute)).unwrap_or_else(crashed);
            if is_over.load(Ordering::Relaxed) || results.send(attempt()).is_err() {
                return;
            }
        }
        earlier = worker.ok();
    }
}

/// With 0 threads, one for each core.
pub fn run(plan: &Plan, threads: usize, watcher: Watcher) -> Result<Answer> {
    let threads = thread_count(threads);
    let (mut job, is_over) = (Job::new(plan, threads)?, &AtomicBool::new(false));
    thread::scope(|scope| {
        let ((sender, results), mut inboxes) = (mpsc::sync_channel(threads), Vec::new());
        let mut rounds = || {
            while let Some(Round { context, tasks, purpose }) = job.next_tasks()? {
                while inboxes.len() < threads.min(tasks.len()) {
                    let ((inbox, piles), sender) = (mpsc::channel(), sender.clone());
                    let started = thread::Builder::new()
                        .stack_size(STACK_BYTES)
                        .spawn_scoped(scope, move || work(piles, sender, is_over));
                    started.map_err(|error| Error::request(format!("A thread cannot be started: {error}.")))?;
                    inboxes.push(inbox);
                }
                let pile = Arc::new(Pile { context, tasks, next: AtomicUsize::new(0) });
                inboxes.iter().take(pile.tasks.len()).for_each(|inbox| inbox.send(pile.clone()).unwrap_or_default());
                job.take(gather(&pile.tasks, &results, purpose, watcher)?)?;
            }
            Ok::<_, Error>(())
        };
        let outcome = rounds();
        is_over.store(true, Ordering::Relaxed);
        outcome
    })?;
    job.finish()
}

fn gather(
    tasks: &[Task],
    results: &mpsc::Receiver<Result<Partial>>,
    purpose: &str,
    watcher: Watcher,
) -> Result<Partial> {
    let total = tasks.iter().map(|task| task.covers.end - task.covers.start).sum();
    let unit = match purpose {
        "opening files" => "files",
        "compiling" => "queries compiled",
        "filling" => "entries",
        _ => "entries surveyed",
    };
    let (mut merged, mut left) = (Partial { round: tasks[0].round, ..Partial::default() }, tasks.len());
    while left > 0 {
        match results.recv_timeout(WATCH_EVERY) {
            Ok(partial) => (merged, left) = (merged.merge(partial?)?, left - 1),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        let done = merged.covered.iter().map(|range| range.end - range.start).sum();
        if !watcher(Progress { done, total, unit }) {
            return Err(Error::cancelled());
        }
    }
    Ok(merged)
}
