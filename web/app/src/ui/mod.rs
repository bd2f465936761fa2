//! The page and its parts.

mod browser;
mod commands;
mod desk;
mod gallery;
mod inspector;
mod opener;
mod pane;
mod share;
mod status;
mod toolbar;
mod tree;

use leptos::prelude::*;
use leptos::{ev, html};
pub use pane::Subject;

use crate::state::{App, Dialog};

#[component]
pub fn Page() -> impl IntoView {
    let app = App::new();
    app.follow_address();
    app.keep_history();
    leptos::task::spawn_local(app.monitor());
    commands::listen_for_keys(app);
    commands::set_theme(&crate::links::recall(false, "theme").unwrap_or_default());
    let has_files = Memo::new(move |_| {
        app.console.is_open.get() || !app.files.read().is_empty() || app.desk.read().panes().next().is_some()
    });
    let console = NodeRef::<html::Section>::new();
    console.on_load(move |element| app.attach_console(element.into()));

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
        let item = app.selection.get().filter(|pane| !pane.item.is_empty()).map(|pane| format!("{} · ", pane.item));
        document().set_title(&format!("{}Rootscope", item.unwrap_or_default()));
    });

    let step = move |back: bool, name: &'static str, title: &'static str| {
        view! {
            <button class="tool" aria-label=name title=title disabled=move || !app.history.read().can_step(back) on:click=move |_| app.undo(back)>
                <span class="icon undo" class:mirrored=!back></span>
            </button>
        }
    };
    view! {
        <div class="app" class:bare=move || app.bare.get()>
            <Show when=move || has_files.get() && !app.bare.get()>
                <header>
                    <Brand />
                    <opener::Opener app />
                    <div class="switches">{step(true, "Undo", "Undo (Ctrl+Z)")}{step(false, "Redo", "Redo (Ctrl+Shift+Z)")}</div>
                    <button class="tool" aria-label="Commands" title="Commands and objects (Ctrl+K)" on:click=move |_| app.dialog.set(Some(Dialog::Commands))><span class="icon command"></span></button>
                    <button class="tool" aria-label="Light or dark" title="Light or dark" on:click=|_| commands::switch_theme()><span class="icon theme"></span></button>
                    <button title="Run C++ macros (Ctrl+J)" aria-pressed=move || app.console.is_open.get().to_string() on:click=move |_| app.console.is_open.update(|is_open| *is_open = !*is_open)>"Console"</button>
                    <button title="Save, skim or merge (Ctrl+S)" on:click=move |_| leptos::task::spawn_local(app.save())>"Save"</button>
                    <button class="primary" on:click=move |_| app.dialog.set(Some(Dialog::Share))>"Share"</button>
                </header>
                <browser::Browser app />
            </Show>
            <Show when=move || has_files.get() || app.bare.get() fallback=move || view! { <opener::Welcome app /> }>
                <desk::Workspace app />
            </Show>
            <section class="console" aria-label="Console" hidden=move || !app.console.is_open.get() || app.bare.get() node_ref=console></section>
            <status::Status app />
            {move || app.dialog.get().map(|which| view! { <Modal app which /> })}
            <Show when=move || { drag_depth.get() > 0 }>
                <div class="drop-cover">"Drop to open"</div>
            </Show>
        </div>
    }
}

#[component]
fn Modal(app: App, which: Dialog) -> impl IntoView {
    let (dialog, before) = (NodeRef::<html::Dialog>::new(), StoredValue::new_local(document().active_element()));
    dialog.on_load(|dialog| _ = dialog.show_modal());
    on_cleanup(move || {
        let before = before.try_get_value().flatten().map(wasm_bindgen::JsCast::unchecked_into::<web_sys::HtmlElement>);
        queue_microtask(move || _ = before.map(|before| before.focus()));
    });
    let (class, name) = if which == Dialog::Share { ("share", "Share") } else { ("commands", "Commands") };
    // A click beside a dialog is one on the dialog itself.
    let clicked = move |event: ev::MouseEvent| (event.target() == event.current_target()).then(|| app.dialog.set(None));
    view! {
        <dialog class=class aria-label=name node_ref=dialog on:close=move |_| app.dialog.set(None) on:mousedown=move |event| _ = clicked(event)>
            <div>
                {(which == Dialog::Share).then(|| view! { <button class="dismiss" aria-label="Close" on:click=move |_| app.dialog.set(None)>"×"</button><share::Share app /> })}
                {(which == Dialog::Commands).then(|| view! { <commands::Commands app /> })}
            </div>
        </dialog>
    }
}

#[component]
fn Brand() -> impl IntoView {
    view! { <h1 class="brand"><img src=crate::bridge::icon_url() alt="" />"Rootscope"</h1> }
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
