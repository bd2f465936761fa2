//! Runs a computation that calls back into the macro, and lets the user stop it.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use super::*;
use crate::{Host, Waiting};

const SECONDS_BETWEEN_PAUSES: f64 = 0.002;

pub(crate) struct Driver<'a> {
    machine: Cell<Option<&'a mut Machine>>,
    /// The first error of the macro. The computation is dropped at its next pulse.
    fault: RefCell<Option<Error>>,
    host: Rc<dyn Host>,
    paused: Cell<f64>,
    /// It also pauses whenever this wraps, since a browser may make its clock coarse.
    pulses: Cell<u8>,
}

impl<'a> Driver<'a> {
    pub fn new(c: &'a mut Machine) -> Self {
        let host = c.host();
        let (paused, pulses) = (Cell::new(host.now()), Cell::new(0));
        Self { paused, pulses, host, machine: Cell::new(Some(c)), fault: RefCell::default() }
    }

    /// Gives nothing once there has been an error.
    pub fn attempt<T>(&self, work: impl FnOnce(&mut Machine) -> Result<T>) -> Option<T> {
        if self.fault.borrow().is_some() {
            return None;
        }
        let machine = self.machine.take()?;
        let result = work(machine);
        self.machine.set(Some(machine));
        result.map_err(|error| self.fault.replace(Some(error))).ok()
    }

    /// For a [`rootscope_fit::Pulse`]. What it gives hands control back to [`Self::run`].
    pub fn pulse(&self) -> Option<Waiting<'static, ()>> {
        self.pulses.set(self.pulses.get().wrapping_add(1));
        let is_due = self.pulses.get() == 0 || (self.host.now() - self.paused.get()).abs() > SECONDS_BETWEEN_PAUSES;
        let mut has_waited = false;
        let once =
            poll_fn(move |_| if std::mem::replace(&mut has_waited, true) { Poll::Ready(()) } else { Poll::Pending });
        (is_due || self.fault.borrow().is_some()).then(|| Box::pin(once) as Waiting<()>)
    }

    /// The result of work that is done, unless the macro failed during it.
    pub fn checked<T>(&self, result: T) -> Result<T> {
        self.fault.take().map_or(Ok(result), Err)
    }

    pub async fn run<T>(&self, work: impl Future<Output = T>) -> Result<T> {
        let mut work = pin!(work);
        loop {
            if let Poll::Ready(result) = self.checked(work.as_mut().poll(&mut Context::from_waker(Waker::noop())))? {
                return Ok(result);
            }
            if let Some(machine) = self.machine.take() {
                let paused = machine.pause().await;
                self.machine.set(Some(machine));
                self.paused.set(self.host.now());
                paused?;
            }
        }
    }
}
