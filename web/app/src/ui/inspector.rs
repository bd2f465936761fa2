//! Any object's members, fetched a page at a time as they are opened.

use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_engine::{Member, Members};

use super::grouped;
use crate::bridge;
use crate::catalog::NodeId;
use crate::jobs::{Stopped, new_controller};
use crate::state::App;

#[derive(Clone, Copy)]
struct Object {
    app: App,
    file: NodeId,
    path: StoredValue<String>,
}

#[component]
pub fn Inspector(app: App, file: NodeId, path: String) -> impl IntoView {
    view! { <section class="inspector" aria-label="Members">{members(Object { app, file, path: StoredValue::new(path) }, Vec::new())}</section> }
}

/// The members of the value that `trail` leads to.
fn members(object: Object, trail: Vec<usize>) -> AnyView {
    let (loaded, total, notice) = (RwSignal::new(Vec::<Member>::new()), RwSignal::new(0), RwSignal::new(None));
    let (trail, busy) = (StoredValue::new(trail), RwSignal::new(false));
    let load_more = move || {
        let Some(file) = object.app.file(object.file) else { return };
        let (path, trail, first) = (object.path.get_value(), trail.get_value(), loaded.read_untracked().len());
        busy.set(true);
        spawn_local(async move {
            let job = object.app.jobs.run(format!("Inspecting {path}"), new_controller(), async |signal, _| {
                bridge::unpacked::<Members>(bridge::inspect(&file.handle, &path, trail, first, signal).await?)
            });
            // The user may have moved on by now.
            match job.await {
                Ok(page) => {
                    _ = (
                        loaded.try_update(|loaded| loaded.extend(page.page)),
                        total.try_set(page.total),
                        notice.try_set(page.notice),
                    )
                }
                Err(Stopped::Failed(cause)) => _ = notice.try_set(Some(cause)),
                Err(Stopped::Cancelled) => {}
            }
            busy.try_set(false);
        });
    };
    load_more();

    let row = move |position: usize| {
        let Member { name, summary, expandable } = loaded.read_untracked()[position].clone();
        let open = RwSignal::new(false);
        view! {
            <li>
                <button class="member" disabled=!expandable aria-expanded=move || expandable.then(|| open.get().to_string()) on:click=move |_| open.update(|open| *open = !*open)>
                    <span class="twisty"></span>
                    <span class="name">{name}</span>
                </button>
                <span class="value">{summary}</span>
                {move || open.get().then(|| members(object, [trail.get_value(), vec![position]].concat()))}
            </li>
        }
    };
    let remaining = move || total.get().saturating_sub(loaded.read().len());
    view! {
        {move || notice.get().map(|notice| view! { <p class="notice">{notice}</p> })}
        <ul><For each=move || 0..loaded.read().len() key=|&position| position children=row /></ul>
        <Show when=move || { remaining() > 0 }>
            <button class="more" disabled=move || busy.get() on:click=move |_| load_more()>"Show more ("{move || grouped(remaining() as f64)}" left)"</button>
        </Show>
    }
    .into_any()
}
