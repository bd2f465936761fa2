//! The page and its parts.

mod browser;
mod inspector;
mod opener;
mod pane;
mod share;
mod status;
mod toolbar;
mod tree;

use leptos::ev;
use leptos::prelude::*;

use crate::state::App;

#[component]
pub fn Page() -> impl IntoView {
    let app = App::new();
    app.follow_address();
    let has_files = Memo::new(move |_| app.files.with(|files| !files.is_empty()));

    // Entering a child fires before leaving its parent, so a count tells whether the drag is over the page.
    let drag_depth = RwSignal::new(0);
    let has_files_on_it =
        |event: &ev::DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    window_event_listener(ev::dragenter, move |event| *drag_depth.write() += i32::from(has_files_on_it(&event)));
    window_event_listener(ev::dragleave, move |_| drag_depth.update(|depth| *depth = (*depth - 1).max(0)));
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, move |event| {
        drag_depth.set(0);
        let Some(data) = event.data_transfer() else { return };
        let url = data.get_data("text/uri-list").unwrap_or_default();
        if has_files_on_it(&event) {
            event.prevent_default();
            app.open_local(data.files());
        } else if let Some(url) = url.lines().find(|line| !line.starts_with('#')) {
            event.prevent_default();
            app.open_typed(url, None);
        }
    });

    Effect::new(move || {
        let item = app.selection.with(|selection| selection.as_ref().map(|selection| format!("{} · ", selection.item)));
        document().set_title(&format!("{}Rootscope", item.unwrap_or_default()));
    });

    view! {
        <div class="app" class:bare=move || app.bare.get()>
            <Show when=move || has_files.get() && !app.bare.get()>
                <header>
                    <Brand />
                    <opener::Opener app />
                    <share::Share app />
                </header>
                <browser::Browser app />
            </Show>
            <Show when=move || has_files.get() || app.bare.get() fallback=move || view! { <opener::Welcome app /> }>
                <pane::Pane app />
            </Show>
            <status::Status app />
            <Show when=move || { drag_depth.get() > 0 }>
                <div class="drop-cover">"Drop to open"</div>
            </Show>
        </div>
    }
}

#[component]
fn Brand() -> impl IntoView {
    view! { <h1 class="brand"><img src="icon.svg" alt="" />"Rootscope"</h1> }
}

/// A whole number with its thousands set apart.
fn grouped(number: f64) -> String {
    let digits = (number as u64).to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

fn byte_size(bytes: f64) -> String {
    let (power, unit) = [(12, "TB"), (9, "GB"), (6, "MB"), (3, "kB")]
        .into_iter()
        .find(|&(power, _)| bytes >= 10f64.powi(power))
        .unwrap_or((0, "B"));
    let size = bytes / 10f64.powi(power);
    format!("{size:.*} {unit}", usize::from(size < 10.0 && power > 0))
}
