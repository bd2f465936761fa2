//! The ways to open a file, and the first screen, which offers them.

use leptos::html;
use leptos::prelude::*;

use super::Brand;
use crate::state::App;

/// A title, a description, and the file, item and option.
const SAMPLES: [[&str; 5]; 4] = [
    ["Histograms", "A mass peak, a profile and a graph", "samples/histograms.root", "mass", ""],
    ["A detector map", "Hits in two dimensions", "samples/histograms.root", "detector/hits", "colz"],
    ["A tree", "20,000 events to plot and cut", "samples/events.root", "Events/Jet_pt", "::abs(Jet_eta)<2.5"],
    ["A detector", "Turn it, cut it open, trace it", "samples/detector.root", "detector", "wedge"],
];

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
    let sample = move |[title, description, url, item, option]: [&'static str; 5]| {
        view! {
            <button class="sample" on:click=move |_| app.open_typed(url, Some((item, option)))>
                <strong>{title}</strong>
                <span>{description}</span>
            </button>
        }
    };
    view! {
        <main class="welcome">
            <Brand />
            <p class="lead">"Browse ROOT files, plot their histograms and trees, and share the plot as a link."</p>
            <section class="drop-zone">
                <h2>"Drop a ROOT file here"</h2>
                <Opener app />
                <p>"It is read in this tab, whatever its size. Nothing is uploaded."</p>
            </section>
            <h2 class="samples-heading">"Or try a sample"</h2>
            <div class="samples">{SAMPLES.map(sample)}</div>
        </main>
    }
}
