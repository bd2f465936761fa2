//! Numbered pieces of work on several threads, whose results come back in order.

use std::sync::mpsc::sync_channel;
use std::thread;

use crate::{Error, Result, STACK_BYTES};

const MOST_THREADS: usize = 1024;

/// How many threads to use, where 0 asks for one on each core.
pub fn thread_count(wanted: usize) -> usize {
    if wanted == 0 { thread::available_parallelism().map_or(1, usize::from) } else { wanted.min(MOST_THREADS) }
}

/// Each thread calls `start` once, and what that gives for each of its pieces. None runs far ahead of `take`.
pub fn in_order<T: Send, Work: FnMut(usize) -> Result<T>>(
    pieces: usize,
    threads: usize,
    start: impl Fn() -> Work + Sync,
    mut take: impl FnMut(usize, T) -> Result<()>,
) -> Result<()> {
    let (threads, start) = (thread_count(threads).min(pieces), &start);
    thread::scope(|scope| {
        let spawn = |first: usize| {
            let (sender, results) = sync_channel(4);
            let lane = move || {
                let mut work = start();
                _ = (first..pieces).step_by(threads).try_for_each(|piece| sender.send(work(piece)).ok());
            };
            let started = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, lane);
            started.map(|_| results).map_err(|error| Error::request(format!("A thread cannot be started: {error}.")))
        };
        let lanes = (0..threads).map(spawn).collect::<Result<Vec<_>>>()?;
        (0..pieces).try_for_each(|piece| take(piece, lanes[piece % threads].recv().map_err(|_| Error::crashed())??))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order_until_the_first_failure() {
        for threads in [1, 3, 200] {
            let mut taken = Vec::new();
            let start = || |piece| if piece == 70 { Err(Error::input("seventy")) } else { Ok(2 * piece) };
            let outcome = in_order(100, threads, start, |piece, twice| {
                taken.push((piece, twice));
                Ok(())
            });
            assert_eq!(outcome, Err(Error::input("seventy")));
            assert_eq!(taken, Vec::from_iter((0..70).map(|piece| (piece, 2 * piece))));
        }
    }
}
