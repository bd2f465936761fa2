//! Long work, each piece with its progress and a way to cancel it.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{AbortController, AbortSignal};

use crate::bridge::{Report, message_of};

#[derive(Clone)]
pub struct Job {
    pub id: usize,
    pub label: String,
    /// How much is done, how much there is, and of what.
    pub progress: ArcRwSignal<Option<(f64, f64, String)>>,
    pub controller: AbortController,
}

#[derive(Clone, Copy)]
pub struct Jobs {
    pub running: RwSignal<Vec<Job>, LocalStorage>,
    next_id: StoredValue<usize>,
}

/// Why a job has no result.
pub enum Stopped {
    Cancelled,
    Failed(String),
}

pub fn new_controller() -> AbortController {
    AbortController::new().expect("every browser that runs WebAssembly has AbortController")
}

/// Work of which each piece replaces the one before, which then has nothing more to say.
#[derive(Clone, Copy)]
pub struct Turns(StoredValue<Option<AbortController>, LocalStorage>);

impl Turns {
    /// The last piece ends with the component that this is made in.
    pub fn new() -> Self {
        let current = StoredValue::new_local(None::<AbortController>);
        on_cleanup(move || _ = current.try_with_value(|current| current.as_ref().map(AbortController::abort)));
        Self(current)
    }

    pub fn next(self) -> AbortController {
        let controller = new_controller();
        self.0.write_value().replace(controller.clone()).inspect(|earlier| earlier.abort());
        controller
    }

    pub fn is_current(self, controller: &AbortController) -> bool {
        self.0.try_with_value(|current| current.as_ref() == Some(controller)) == Some(true)
    }
}

impl Jobs {
    pub fn new() -> Self {
        Self { running: RwSignal::new_local(Vec::new()), next_id: StoredValue::new(0) }
    }

    /// Lists `work` as a job while it runs. The user's Cancel aborts `controller`.
    pub async fn run<T>(
        self,
        label: String,
        controller: AbortController,
        work: impl AsyncFnOnce(&AbortSignal, &Report) -> Result<T, JsValue>,
    ) -> Result<T, Stopped> {
        let (id, signal, progress) = (self.next_id.get_value(), controller.signal(), ArcRwSignal::new(None));
        self.next_id.set_value(id + 1);
        self.running.update(|running| running.push(Job { id, label, progress: progress.clone(), controller }));
        let report = Closure::new(move |done, total, unit| progress.set(Some((done, total, unit))));
        let outcome = work(&signal, &report).await;
        self.running.update(|running| running.retain(|job| job.id != id));
        match outcome {
            _ if signal.aborted() => Err(Stopped::Cancelled),
            outcome => outcome.map_err(|thrown| Stopped::Failed(message_of(&thrown))),
        }
    }
}
