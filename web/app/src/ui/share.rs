//! The link to the view, the code that embeds its active plot, and the file that holds it all.

use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_view::{Source, ViewState, has_secret};
use wasm_bindgen_futures::JsFuture;

use super::grouped;
use crate::bridge;
use crate::carrying::{Cargo, Carrying};
use crate::jobs::{Stopped, Turns};
use crate::links::{absolute, address_of};
use crate::state::{App, Origin};

/// Mail and chat programs cut or refuse links beyond about this many characters, and browsers beyond the second.
const LONG_LINK: usize = 8000;
const LONGEST_LINK: usize = 1_000_000;

#[component]
pub fn Share(app: App) -> impl IntoView {
    let (made, turns) = (RwSignal::new(None::<Carrying>), Turns::new());
    let (controller, saved) = (turns.next(), RwSignal::new(Vec::<String>::new()));
    spawn_local(async move { _ = made.try_set(Some(app.carry(Cargo::LocalFiles, &controller.signal()).await)) });
    let save = move |_| {
        let controller = turns.next();
        saved.set(vec!["Working…".into()]);
        spawn_local(async move {
            let job = app.jobs.run("Making the HTML file".into(), controller, async |signal, _| {
                let Carrying { state, left_out, .. } = app.carry(Cargo::Urls, signal).await;
                bridge::save_single_file(&ViewState { monitoring: None, ..state }.to_link()).await.map(|()| left_out)
            });
            saved.try_set(match job.await {
                Ok(left_out) => left_out.into_iter().map(|what| format!("Not in the file: {what}")).collect(),
                Err(Stopped::Failed(cause)) => vec![cause],
                Err(Stopped::Cancelled) => Vec::new(),
            });
        });
    };
    view! {
        <h2>"Share"</h2>
        {move || made.get().map_or_else(|| view! { <p class="hint">"Working…"</p> }.into_any(), |made| offer(app, made))}
        <div class="actions">
            <button on:click=save title="The plots and the app in one file, which opens without a network">"Save as one HTML file"</button>
            <button on:click=move |_| spawn_local(app.save_workspace()) title="The layout and the names of the files, to open here again">"Save the workspace"</button>
        </div>
        <div role="status">{move || saved.get().into_iter().map(|text| view! { <p class="notice">{text}</p> }).collect_view()}</div>
    }
}

fn offer(app: App, Carrying { state, carried, left_out }: Carrying) -> AnyView {
    let mut notices: Vec<_> = left_out.into_iter().map(|what| format!("Left out: {what}")).collect();
    if app.files.read_untracked().iter().any(|file| matches!(file.origin, Origin::SecretUrl(_))) {
        notices.push("A URL that holds a password or signature is kept out of links.".into());
    }
    if state.sources.iter().filter_map(Source::url).any(has_secret) {
        notices.push("This holds a signed URL: whoever gets it can read the file.".into());
    }
    let link = address_of(&state.to_link());
    let length = grouped(link.len() as f64);
    let contents = (!carried.is_empty()).then(|| {
        format!(
            "Whoever opens it needs no file, since it carries {}. It is {length} characters long.",
            carried.join(", ")
        )
    });
    notices.extend(match link.len() {
        _ if state.sources.is_empty() => {
            Some("There is nothing to link to yet. Draw a plot, and the link will carry it.".into())
        }
        LONGEST_LINK.. => Some("That is too long for a browser. Send the HTML file instead.".into()),
        LONG_LINK.. => Some("Mail and chat programs may cut so long a link. The HTML file is safer.".into()),
        _ => None,
    });
    view! {
        {contents.map(|text| view! { <p>{text}</p> })}
        {notices.into_iter().map(|text| view! { <p class="notice">{text}</p> }).collect_view()}
        {(!state.sources.is_empty() && link.len() < LONGEST_LINK).then(|| view! { <Copyable label="Link" text=link /> })}
        {embed_code(&state).map(|text| view! { <Copyable label="Embed code" text /> })}
    }
    .into_any()
}

/// The element has no attributes for chains, friends, brushes and overlays, without which it would show other numbers.
fn embed_code(state: &ViewState) -> Option<String> {
    let pane = state
        .desk
        .active()
        .as_ref()
        .filter(|pane| pane.sources().len() == 1 && !pane.gallery && pane.tree.brushes_on(None).is_empty())?;
    let view = bridge::element_state(serde_wasm_bindgen::to_value(&pane.zooms).ok()?, &pane.tools);
    let refresh = state.monitoring.map(|time| (f64::from(time) / 1000.0).to_string()).unwrap_or_default();
    let source = absolute(state.sources[pane.source].url()?);
    let given =
        [("src", &source), ("item", &pane.item), ("opt", &pane.option), ("state", &view), ("refresh", &refresh)];
    let attributes: String = given
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(name, text)| format!(" {name}=\"{}\"", escaped(text)))
        .collect();
    Some(format!(
        "<script type=\"module\" src=\"{}\"></script>\n<root-scope{attributes}></root-scope>",
        escaped(&absolute("rootscope.js"))
    ))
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
