//! The plots that are kept beside the main one. A brush on any cuts all the others.

use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_view::{LinkedPlot, TreeOption};

use crate::bridge::{AppStage, Handle};
use crate::jobs::{Stopped, Turns};
use crate::state::App;
use crate::ui::pane::Cover;

#[component]
pub fn LinkedPlots(app: App, tree: Signal<Option<Handle>, LocalStorage>) -> impl IntoView {
    let count = Memo::new(move |_| {
        app.selection.with(|selection| selection.as_ref().map_or(0, |selection| selection.tree.linked.len()))
    });
    view! { <For each=move || 0..count.get() key=|&index| index children=move |index| view! { <Linked app tree index /> } /> }
}

#[component]
fn Linked(app: App, tree: Signal<Option<Handle>, LocalStorage>, index: usize) -> impl IntoView {
    let (element, stage, cover) =
        (NodeRef::<html::Div>::new(), RwSignal::new_local(None::<AppStage>), RwSignal::new(None::<Cover>));
    let plot = move |app: App| app.selection.with(|selection| selection.as_ref()?.tree.linked.get(index).cloned());
    let wish = Memo::new(move |_| {
        let LinkedPlot { expression, option, .. } = plot(app)?;
        let (cut, brushes) = app.selection.with(|selection| {
            selection
                .as_ref()
                .map(|selection| (TreeOption::parse(&selection.option).cut, selection.tree.brushes_on(Some(index))))
        })?;
        Some((TreeOption { expression, cut, option }, brushes))
    });
    element.on_load(move |element| {
        let zoomed = move |zooms: Vec<_>| {
            app.edit(|selection| {
                selection.tree.linked.get_mut(index).into_iter().for_each(|plot| plot.zooms = zooms.clone())
            });
        };
        stage.set(Some(super::stage(app, &element, Some(index), zoomed)));
    });
    super::follow_marks(app, stage, Some(index), Signal::stored(true));
    on_cleanup(move || _ = stage.try_with_untracked(|stage| stage.as_ref().map(AppStage::clear)));

    let turns = Turns::new();
    Effect::new(move || {
        let controller = turns.next();
        let Some((((query, brushes), tree), stage)) = wish.get().zip(tree.get()).zip(stage.get()) else { return };
        let zooms = untrack(|| plot(app)).unwrap_or_default().zooms;
        cover.set(Some(Cover::Busy));
        spawn_local(async move {
            let job =
                app.jobs.run(format!("Drawing {}", query.expression), controller.clone(), async |signal, report| {
                    stage
                        .show(&tree, &query.to_string(), serde_wasm_bindgen::to_value(&zooms)?, brushes, signal, report)
                        .await
                });
            let outcome: Result<(), Stopped> = job.await;
            if turns.is_current(&controller) {
                cover.set(outcome.err().map(Cover::from));
            }
        });
    });
    let name = move || wish.get().map(|(query, _)| query.expression).unwrap_or_default();
    let close = move |_| {
        app.edit(|selection| _ = selection.tree.linked.drain(index..selection.tree.linked.len().min(index + 1)))
    };
    view! {
        <section class="tile" aria-label=move || format!("Linked plot of {}", name())>
            <div class="stage" node_ref=element></div>
            {move || cover.get().map(Cover::view)}
            <button class="dismiss" aria-label="Close this plot" title="Close this plot" on:click=close>"×"</button>
        </section>
    }
}
