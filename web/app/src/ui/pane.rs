//! The selected item: its plot or its members.

use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_model::Kind;
use rootscope_view::{Ranges, TreeOption};
use wasm_bindgen::prelude::*;
use web_sys::AbortController;

use super::inspector::Inspector;
use super::toolbar::Toolbar;
use crate::bridge::{self, AppStage, Handle};
use crate::jobs::{Stopped, new_controller};
use crate::state::App;

/// The selected object, once a worker has read it.
#[derive(Clone, PartialEq)]
pub struct Subject {
    pub handle: Handle,
    pub kind: Kind,
    /// Its file and path.
    pub place: (usize, String),
}

impl Subject {
    pub fn is_queried(&self) -> bool {
        matches!(self.kind, Kind::Tree | Kind::Branch)
    }

    pub fn can_be_drawn(&self) -> bool {
        !matches!(self.kind, Kind::Directory | Kind::Other)
    }
}

/// What lies over the plot, or in its place.
#[derive(Debug, Clone, PartialEq)]
enum Cover {
    /// The plot on show is still that of the previous item.
    Busy,
    Hint(&'static str),
    Failure(String),
}

const CANCELLED: Cover = Cover::Hint("Cancelled.");

#[component]
pub fn Pane(app: App) -> impl IntoView {
    let (subject, cover) = (RwSignal::new_local(None::<Subject>), RwSignal::new(None::<Cover>));
    let (stage_element, stage) = (NodeRef::<html::Div>::new(), RwSignal::new_local(None::<AppStage>));
    let place = Memo::new(move |_| {
        app.selection.with(|selection| selection.as_ref().map(|shown| (shown.file, shown.item.clone())))
    });
    let wish = Memo::new(move |_| {
        app.selection.with(|selection| {
            selection.as_ref().map(|shown| (shown.option.clone(), shown.zooms.clone(), shown.inspect))
        })
    });
    // Asks for the same plot again, after a failure or a cancel.
    let again = Trigger::new();
    // The option and zoom of the plot on show. The user's own zooming changes the plot first, and needs no redrawing.
    let drawn = StoredValue::new(None);

    // Each new piece of work replaces the one before, which then has nothing more to say.
    let work = StoredValue::new_local(None::<AbortController>);
    let replace_work = move || {
        let controller = new_controller();
        work.write_value().replace(controller.clone()).inspect(|earlier| earlier.abort());
        controller
    };
    on_cleanup(move || _ = work.try_with_value(|work| work.as_ref().map(AbortController::abort)));
    let is_current =
        move |controller: &AbortController| work.try_with_value(|work| work.as_ref() == Some(controller)) == Some(true);
    let stopped =
        move |why| cover.set(Some(if let Stopped::Failed(cause) = why { Cover::Failure(cause) } else { CANCELLED }));

    stage_element.on_load(move |element| {
        let zoomed = Closure::<dyn FnMut(JsValue)>::new(move |ranges| {
            let zooms: Vec<Ranges> = serde_wasm_bindgen::from_value(ranges).unwrap_or_default();
            drawn.update_value(|drawn| *drawn = drawn.take().map(|(option, _)| (option, zooms.clone())));
            app.edit(|selection| selection.zooms = zooms);
        });
        stage.set(Some(AppStage::new(&element, zoomed.into_js_value())));
    });
    on_cleanup(move || _ = stage.try_with_untracked(|stage| stage.as_ref().map(AppStage::clear)));

    Effect::new(move || {
        again.track();
        let Some(((place, (option, zooms, inspect)), stage)) = place.get().zip(wish.get()).zip(stage.get()) else {
            replace_work();
            stage.get().inspect(AppStage::clear);
            subject.set(None);
            return cover.set(Some(Cover::Hint("Click a histogram, a graph, a canvas or a branch to draw it.")));
        };
        let known = subject.get_untracked().filter(|known| known.place == place);
        if known.is_some() && drawn.get_value() == Some((option.clone(), zooms.clone())) {
            return;
        }
        let (controller, Some(file)) = (replace_work(), app.file(place.0)) else { return };
        drawn.set_value(None);
        cover.set(Some(Cover::Busy));
        spawn_local(async move {
            let job = app.jobs.run(format!("Reading {}", place.1), controller.clone(), async |signal, report| {
                let found = match known {
                    Some(known) => known,
                    None => {
                        let got = bridge::get(&file.handle, &place.1, signal).await;
                        if got.is_err() && is_current(&controller) {
                            subject.set(None);
                        }
                        let handle: Handle = got?.unchecked_into();
                        let found = Subject {
                            kind: serde_wasm_bindgen::from_value(handle.kind())?,
                            handle,
                            place: place.clone(),
                        };
                        subject.try_set(Some(found.clone()));
                        found
                    }
                };
                if found.kind == Kind::Tree && TreeOption::parse(&option).expression.is_empty() {
                    stage.clear();
                    return Ok(Some(Cover::Hint("Click a branch, or type an expression above.")));
                }
                if found.can_be_drawn() && !inspect {
                    stage.show(&found.handle, &option, serde_wasm_bindgen::to_value(&zooms)?, signal, report).await?;
                    drawn.try_set_value(Some((option, zooms)));
                }
                Ok(None)
            });
            match job.await {
                _ if !is_current(&controller) => {}
                Ok(hint) => cover.set(hint),
                Err(why) => stopped(why),
            }
        });
    });

    let inspects = Memo::new(move |_| {
        subject.with(|subject| {
            subject
                .as_ref()
                .filter(|subject| !subject.can_be_drawn() || wish.get().is_some_and(|wish| wish.2))
                .map(|subject| subject.place.clone())
        })
    });
    let covered = move || match cover.get()? {
        Cover::Busy => Some(view! { <div class="cover busy"></div> }.into_any()),
        _ if inspects.read().is_some() => None,
        Cover::Hint(text) => Some(view! { <div class="cover"><p class="hint">{text}</p></div> }.into_any()),
        Cover::Failure(text) => {
            Some(view! { <div class="cover"><p class="failure" role="alert">{text}</p></div> }.into_any())
        }
    };
    view! {
        <main class="pane">
            {move || subject.get().filter(|_| !app.bare.get()).map(|subject| view! { <Toolbar app subject again /> })}
            <div class="content">
                <div class="stage" class:away=move || inspects.read().is_some() node_ref=stage_element></div>
                {move || inspects.get().map(|(file, path)| view! { <Inspector app file path /> })}
                {covered}
            </div>
        </main>
    }
}
