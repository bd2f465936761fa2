//! The link to the view, and the code that embeds its plot.

use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_view::has_secret;
use wasm_bindgen_futures::JsFuture;

use crate::links::absolute;
use crate::state::{App, Origin};

#[component]
pub fn Share(app: App) -> impl IntoView {
    let (dialog, is_open) = (NodeRef::<html::Dialog>::new(), RwSignal::new(false));
    let open = move |_| {
        is_open.set(true);
        dialog.get_untracked().inspect(|dialog| _ = dialog.show_modal());
    };
    view! {
        <button on:click=open>"Share"</button>
        <dialog class="share" aria-label="Share" node_ref=dialog on:close=move |_| is_open.set(false)>
            <form method="dialog"><button class="dismiss" aria-label="Close">"×"</button></form>
            <h2>"Share"</h2>
            {move || is_open.get().then(|| offer(app))}
        </dialog>
    }
}

fn offer(app: App) -> AnyView {
    let state = app.view_state();
    // The file on show, or one of its chain or its friends that a link cannot name.
    let needed = app.selection.get().map(|selection| {
        selection.tree.others.iter().map(|other| other.source).chain([selection.file]).collect::<Vec<_>>()
    });
    let shown = needed
        .into_iter()
        .flatten()
        .filter_map(|file| Some(app.file(file)?.origin))
        .min_by_key(|origin| matches!(origin, Origin::Url(_)));
    let refusal = match shown.or_else(|| {
        app.files.with(|files| files.first().map(|file| file.origin.clone())).filter(|_| state.sources.is_empty())
    }) {
        Some(Origin::Local) => {
            "This file is on your computer, so a link cannot reach it. Put it on a web server and open its URL to share a plot."
        }
        Some(Origin::SecretUrl(_)) => {
            "This file's URL holds a password or signature, so it is kept out of links. Open the file by a public URL to share a plot."
        }
        _ => "",
    };
    if !refusal.is_empty() {
        return view! { <p>{refusal}</p> }.into_any();
    }
    // The element has no attributes for chains, friends, brushes and fits, without which it would show other numbers.
    let embed = state.pane.as_ref().filter(|pane| pane.tools.is_empty() && pane.tree.others.is_empty() && pane.tree.brushes_on(None).is_empty()).map(|pane| {
        let option = if pane.option.is_empty() { String::new() } else { format!(" opt=\"{}\"", escaped(&pane.option)) };
        let [module, src] = ["rootscope.js", &state.sources[pane.source]].map(|url| escaped(&absolute(url)));
        format!("<script type=\"module\" src=\"{module}\"></script>\n<root-scope src=\"{src}\" item=\"{}\"{option}></root-scope>", escaped(&pane.item))
    });
    let is_secret = state.sources.iter().any(|url| has_secret(url));
    view! {
        {is_secret.then(|| view! { <p class="notice">"This holds a signed URL: whoever gets it can read the file."</p> })}
        <Copyable label="Link" text=absolute(&state.to_link()) />
        {embed.map(|text| view! { <Copyable label="Embed code" text /> })}
    }
    .into_any()
}

/// Text for the inside of a quoted HTML attribute.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;").replace('>', "&gt;")
}

#[component]
fn Copyable(label: &'static str, text: String) -> impl IntoView {
    let (field, outcome) = (NodeRef::<html::Textarea>::new(), RwSignal::new("Copy"));
    let copy = move |_| {
        let Some(field) = field.get_untracked() else { return };
        field.select();
        // Only secure pages have a clipboard.
        let written = window()
            .is_secure_context()
            .then(|| JsFuture::from(window().navigator().clipboard().write_text(&field.value())));
        spawn_local(async move {
            let copied = if let Some(written) = written { written.await.is_ok() } else { false };
            outcome.try_set(if copied { "Copied" } else { "Press Ctrl+C" });
        });
    };
    view! {
        <div class="copyable">
            <label>{label}<textarea readonly rows="4" node_ref=field prop:value=text></textarea></label>
            <button class="primary" on:click=copy>{outcome}</button>
        </div>
    }
}
