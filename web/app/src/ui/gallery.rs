//! A directory as thumbnails, by itself or against another file.

use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_view::{Overlay, Pane};
use wasm_bindgen::prelude::*;

use super::pane::Cover;
use crate::bridge;
use crate::catalog::NodeId;
use crate::jobs::Turns;
use crate::state::App;

#[component]
pub fn Gallery(app: App, file: NodeId, path: String, compared: Option<NodeId>) -> impl IntoView {
    let (element, cover, turns) = (NodeRef::<html::Div>::new(), RwSignal::new(Some(Cover::Busy)), Turns::new());
    let (heading, directory) =
        (if path.is_empty() { app.file_name(file) } else { path.clone() }, StoredValue::new(path));
    // The gallery stays, in its own tab.
    let chosen = move |item: String, ratio: bool| {
        let overlays =
            compared.map(|source| Overlay { source, item: item.clone(), option: String::new() }).into_iter().collect();
        app.desk.update(|desk| {
            desk.add_tab();
            *desk.active_mut() = Some(Pane { overlays, ratio, ..Pane::new(file, &item, "") });
        });
    };
    Effect::new(move || {
        app.revision.track();
        if untrack(|| app.canvases()) == Some(file) {
            app.console.revision.track();
        }
        let (Some(element), Some(own), controller) = (element.get(), app.file(file), turns.next()) else { return };
        let (other, path) =
            (compared.and_then(|other| app.file(other)).map(|other| other.handle), directory.get_value());
        spawn_local(async move {
            let job = app.jobs.run(
                format!("Looking through {}", own.handle.name()),
                controller.clone(),
                async |signal, report| {
                    let chosen = Closure::<dyn FnMut(String, bool)>::new(chosen).into_js_value();
                    bridge::gallery(&element, &own.handle, other, &path, chosen, signal, report).await
                },
            );
            let outcome = job.await;
            if turns.is_current(&controller) {
                cover.set(outcome.err().map(Cover::from));
            }
        });
    });
    let others = move || {
        let files =
            app.files.get().into_iter().filter(|other| {
                other.node != file && [other.node, file].iter().all(|&own| Some(own) != app.canvases())
            });
        files.map(|other| view! { <option value=other.node selected=compared == Some(other.node)>{other.handle.name()}</option> }).collect_view()
    };
    view! {
        <div class="gallery">
            <div class="heading">
                <h2>{heading}</h2>
                <label>"Compare with"
                    <select on:change=move |event| app.edit(|pane| pane.compared = event_target_value(&event).parse().ok())>
                        <option value="">{move || if app.files.read().len() > 1 { "nothing" } else { "nothing: open a second file" }}</option>
                        {others}
                    </select>
                </label>
            </div>
            <div node_ref=element></div>
            {move || cover.get().map(|cover| if let Cover::Failure(text) = cover { view! { <p class="failure" role="alert">{text}</p> }.into_any() } else { ().into_any() })}
        </div>
    }
}
