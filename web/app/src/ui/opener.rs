//! The ways to open a file, and the first screen, which offers them.

use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsCast;

use super::Brand;
use crate::links::recall;
use crate::state::{App, Awaited};

/// A title, a description, the file, and the item with its option and its tools.
const SAMPLES: [([&str; 3], [&str; 3]); 7] = [
    (["Histograms", "A mass peak, a profile and a graph", HISTOGRAMS], ["mass", "", ""]),
    (["A fit", "A resonance over a background, with pulls", HISTOGRAMS], ["mass", "e", FIT]),
    (["A tree", "20,000 events to plot and cut", "samples/events.root"], ["Events/Jet_pt", "::abs(Jet_eta)<2.5", ""]),
    (["A detector map", "Hits in two dimensions, or three", HISTOGRAMS], ["detector/hits", "colz", ""]),
    (["A figure", "A saved canvas, with LaTeX and a legend", HISTOGRAMS], ["figure", "", ""]),
    (["A detector", "Turn it, cut it open, trace it", "samples/detector.root"], ["detector", "wedge", ""]),
    (["A macro", "ROOT's C++ in a console, with nothing to install", "samples/peak.C"], ["", "", ""]),
];
const HISTOGRAMS: &str = "samples/histograms.root";
const FIT: &str =
    r#"{"tab":"Fit","fit":{"model":"breitwigner(0)+expo(3)","method":"L","done":true,"components":true,"pulls":true}}"#;

pub fn choose_files() {
    let picker = document().query_selector("input[type=file]").ok().flatten();
    picker.inspect(|picker| picker.unchecked_ref::<web_sys::HtmlElement>().click());
}

/// The files that a restored workspace lacks.
#[component]
pub fn Awaiting(app: App) -> impl IntoView {
    let row = move |file: Awaited| {
        let (name, node) = (file.name().to_owned(), file.node);
        let again = move |_| match file.source.url() {
            Some(url) => app.open_typed(url, None),
            None => choose_files(),
        };
        view! {
            <p class="notice awaited">
                <button on:click=again>"Open "{name.clone()}" again"</button>
                <button class="dismiss" aria-label=format!("Do without {name}") title="Do without it" on:click=move |_| app.close(node)>"×"</button>
            </p>
        }
    };
    move || app.awaited.get().into_iter().filter(|file| !file.is_opening).map(row).collect_view()
}

#[component]
pub fn Opener(app: App) -> impl IntoView {
    let (picker, url) = (NodeRef::<html::Input>::new(), RwSignal::new(String::new()));
    let picked = move |_| {
        let Some(picker) = picker.get_untracked() else { return };
        app.open_local(picker.files());
        // So that choosing the same file again counts as a change.
        picker.set_value("");
    };
    let submitted = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        app.open_typed(&url.get_untracked(), None);
    };
    view! {
        <div class="opener">
            <input type="file" multiple hidden node_ref=picker on:change=picked />
            <button class="primary" on:click=move |_| _ = picker.get_untracked().inspect(|picker| picker.click())>"Choose a file"</button>
            <form on:submit=submitted>
                <input type="text" inputmode="url" required spellcheck="false" aria-label="URL of a ROOT file" placeholder="or paste a URL: https://…/file.root" bind:value=url />
                <button>"Open"</button>
            </form>
        </div>
    }
}

#[component]
pub fn Welcome(app: App) -> impl IntoView {
    let sample = move |([title, description, url], shown): ([&'static str; 3], [&'static str; 3])| {
        view! {
            <button class="sample" on:click=move |_| app.open_typed(url, Some(shown))>
                <strong>{title}</strong>
                <span>{description}</span>
            </button>
        }
    };
    view! {
        <main class="welcome">
            <Brand />
            <p class="lead">"Browse ROOT files, plot and fit what is in them, and share it all as a link."</p>
            <section class="drop-zone">
                <h2>"Drop a ROOT file here"</h2>
                <Opener app />
                <p>"It is read in this tab, whatever its size. Nothing is uploaded. Tables, JSON, XML, GDML, archives and macros open too."</p>
            </section>
            <Awaiting app />
            {recall(false, "workspace").map(|link| {
                let restore = move |_| spawn_local({
                    let link = link.clone();
                    async move { app.restore(&link).await }
                });
                view! { <button class="resume" on:click=restore>"Go on where you left off"</button> }
            })}
            <h2 class="samples-heading">"Or try a sample"</h2>
            <div class="samples">{SAMPLES.map(sample)}</div>
        </main>
    }
}
