//! Does work on another thread, while the caller's waits without the GIL and listens for Ctrl-C.
//!
//! Each calling thread keeps its helper, since the engine keeps open files by thread. A helper also has the stack that
//! the engine needs, which Python's threads may not.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{process, thread};

use pyo3::prelude::*;
use rootscope_native::{Progress, Result, STACK_BYTES, Watcher};

use crate::{Error, raise};

const LISTEN_EVERY: Duration = Duration::from_millis(50);

type Helper = Sender<Box<dyn FnOnce() + Send>>;

thread_local! {
    /// With the process that it is in: threads do not outlive a fork.
    static HELPER: RefCell<Option<(u32, Helper)>> = const { RefCell::new(None) };
}

fn take_helper() -> PyResult<Helper> {
    match HELPER.take() {
        Some((owner, helper)) if owner == process::id() => return Ok(helper),
        orphan => std::mem::forget(orphan),
    }
    let (helper, works): (Helper, _) = channel();
    let builder = thread::Builder::new().name("rootscope".into()).stack_size(STACK_BYTES);
    builder.spawn(move || works.into_iter().for_each(|work| work()))?;
    Ok(helper)
}

#[derive(Default)]
struct Watch {
    is_abandoned: AtomicBool,
    latest: Mutex<Option<(u64, u64, String)>>,
}

/// If Ctrl-C or `progress` raises, the work is told to stop and is not waited for.
pub fn watch<T: Send + 'static>(
    py: Python,
    progress: Option<&Bound<PyAny>>,
    work: impl FnOnce(Watcher) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let (helper, watch, (reply, mut replies)) = (take_helper()?, Arc::new(Watch::default()), channel());
    let shared = watch.clone();
    // If either send fails, nobody is left to tell.
    let _ = helper.send(Box::new(move || {
        let _ = reply.send(work(&mut |Progress { done, total, unit }| {
            let _ = shared.latest.lock().map(|mut latest| *latest = Some((done, total, unit.into())));
            !shared.is_abandoned.load(Ordering::Relaxed)
        }));
    }));
    loop {
        let received;
        (received, replies) = py.detach(move || (replies.recv_timeout(LISTEN_EVERY), replies));
        let latest = watch.latest.lock().ok().and_then(|mut latest| latest.take());
        let told = progress.zip(latest).map_or(Ok(()), |(progress, latest)| progress.call1(latest).map(drop));
        told.and_then(|()| py.check_signals()).inspect_err(|_| watch.is_abandoned.store(true, Ordering::Relaxed))?;
        match received {
            Ok(result) => {
                HELPER.set(Some((process::id(), helper)));
                return result.map_err(raise);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::new_err(
                    "Rootscope met a fault of its own, and has printed where. Please report it.",
                ));
            }
        }
    }
}

/// For work that has no pauses in which to stop.
pub fn wait<T: Send + 'static>(py: Python, work: impl FnOnce() -> Result<T> + Send + 'static) -> PyResult<T> {
    watch(py, None, |_| work())
}
