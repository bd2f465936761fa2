//! The selected item: its plot, its rows or its members.

use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_model::Kind;
use rootscope_view::{OtherTree, TreeOption};
use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;

use super::inspector::Inspector;
use super::toolbar::Toolbar;
use super::tree::{self, LinkedPlots, Table};
use crate::bridge::{self, AppStage, Handle};
use crate::jobs::{Stopped, Turns};
use crate::state::App;

/// A file, a path in it, and the trees that go with that one.
type Place = (usize, String, Vec<OtherTree>);

/// The selected object, once a worker has read it.
#[derive(Clone, PartialEq)]
pub struct Subject {
    pub handle: Handle,
    pub kind: Kind,
    pub place: Place,
}

impl Subject {
    pub fn is_queried(&self) -> bool {
        matches!(self.kind, Kind::Tree | Kind::Branch)
    }

    pub fn can_be_drawn(&self) -> bool {
        !matches!(self.kind, Kind::Directory | Kind::Other)
    }

    /// What a branch draws when there is no expression.
    pub fn own_name(&self) -> String {
        if self.kind == Kind::Branch { self.handle.name() } else { String::new() }
    }

    async fn read(app: App, place: Place, signal: &AbortSignal) -> Result<Self, JsValue> {
        let get = async |file, path: &str| {
            let file = app.file(file).ok_or_else(|| JsError::new(&format!("The file with {path} is not open.")))?;
            bridge::get(&file.handle, path, signal).await.map(Handle::unchecked_from_js)
        };
        let mut handle = get(place.0, &place.1).await?;
        let (chained, friends): (Vec<_>, Vec<_>) = place.2.iter().partition(|other| other.alias.is_none());
        for OtherTree { source, item, alias, index } in chained.into_iter().chain(friends) {
            handle = bridge::combine(&handle, &get(*source, item).await?, alias.clone(), index).await?.unchecked_into();
        }
        Ok(Self { kind: serde_wasm_bindgen::from_value(handle.kind())?, handle, place })
    }
}

/// What lies over a plot, or in its place.
#[derive(Debug, Clone, PartialEq)]
pub enum Cover {
    /// The plot on show is unfinished, or still that of the previous item.
    Busy,
    Hint(&'static str),
    Failure(String),
}

impl From<Stopped> for Cover {
    fn from(why: Stopped) -> Self {
        if let Stopped::Failed(cause) = why { Self::Failure(cause) } else { Self::Hint("Cancelled.") }
    }
}

impl Cover {
    pub fn view(self) -> AnyView {
        match self {
            Self::Busy => view! { <div class="cover busy"></div> }.into_any(),
            Self::Hint(text) => view! { <div class="cover"><p class="hint">{text}</p></div> }.into_any(),
            Self::Failure(text) => {
                view! { <div class="cover"><p class="failure" role="alert">{text}</p></div> }.into_any()
            }
        }
    }
}

#[component]
pub fn Pane(app: App) -> impl IntoView {
    let (subject, cover) = (RwSignal::new_local(None::<Subject>), RwSignal::new(None::<Cover>));
    let (stage_element, stage) = (NodeRef::<html::Div>::new(), RwSignal::new_local(None::<AppStage>));
    let place = Memo::new(move |_| {
        app.selection.with(|selection| {
            selection.as_ref().map(|shown| (shown.file, shown.item.clone(), shown.tree.others.clone()))
        })
    });
    let wish = Memo::new(move |_| {
        app.selection.with(|selection| {
            selection.as_ref().map(|shown| {
                (
                    (shown.option.clone(), shown.tree.brushes_on(None), shown.zooms.clone(), shown.tools.clone()),
                    shown.inspect,
                    shown.tree.table,
                )
            })
        })
    });
    // Asks for the same plot again, after a failure or a cancel.
    let again = Trigger::new();
    // The option, brushes, zoom and tools of the plot on show. The last two change the plot first, and need no redrawing.
    let (drawn, turns) = (StoredValue::new(None), Turns::new());

    stage_element.on_load(move |element| {
        let zoomed = move |zooms: Vec<_>| {
            drawn.update_value(|drawn| {
                *drawn = drawn.take().map(|(option, brushes, _, tools)| (option, brushes, zooms.clone(), tools))
            });
            app.edit(|selection| selection.zooms = zooms);
        };
        let worked = move |tools: String| {
            drawn.update_value(|drawn| {
                *drawn = drawn.take().map(|(option, brushes, zooms, _)| (option, brushes, zooms, tools.clone()))
            });
            app.edit(|selection| selection.tools = tools);
        };
        let made = tree::stage(app, &element, None, zoomed);
        made.offer_tools(Closure::<dyn FnMut(String)>::new(worked).into_js_value());
        stage.set(Some(made));
    });
    let queried = Memo::new(move |_| subject.read().as_ref().is_some_and(Subject::is_queried));
    tree::follow_marks(app, stage, None, queried.into());
    on_cleanup(move || _ = stage.try_with_untracked(|stage| stage.as_ref().map(AppStage::clear)));

    Effect::new(move || {
        again.track();
        let Some(((place, (plot, inspect, table)), stage)) = place.get().zip(wish.get()).zip(stage.get()) else {
            turns.next();
            stage.get().inspect(AppStage::clear);
            subject.set(None);
            return cover.set(Some(Cover::Hint("Click a histogram, a graph, a canvas or a branch to draw it.")));
        };
        let known = subject.get_untracked().filter(|known| known.place == place);
        if known.is_some() && drawn.read_value().as_ref() == Some(&plot) {
            return;
        }
        let controller = turns.next();
        drawn.set_value(None);
        cover.set(Some(Cover::Busy));
        spawn_local(async move {
            let job = app.jobs.run(format!("Reading {}", place.1), controller.clone(), async |signal, report| {
                let found = match known {
                    Some(known) => known,
                    None => {
                        let found = Subject::read(app, place.clone(), signal).await;
                        if turns.is_current(&controller) {
                            subject.set(found.clone().ok());
                        }
                        found?
                    }
                };
                let (option, brushes, zooms, tools) = plot.clone();
                if found.kind == Kind::Tree && TreeOption::parse(&option).expression.is_empty() {
                    stage.clear();
                    return Ok(Some(Cover::Hint("Click a branch, drag one to an axis, or type an expression above.")));
                }
                if found.can_be_drawn() && !inspect && !(table && found.is_queried()) {
                    stage.set_tools(&tools);
                    stage
                        .show(&found.handle, &option, serde_wasm_bindgen::to_value(&zooms)?, brushes, signal, report)
                        .await?;
                    drawn.try_set_value(Some(plot));
                }
                Ok(None)
            });
            let outcome = job.await;
            if turns.is_current(&controller) {
                cover.set(outcome.unwrap_or_else(|why| Some(why.into())));
            }
        });
    });

    let inspects = Memo::new(move |_| {
        let wanted = wish.get().is_some_and(|(_, inspect, _)| inspect);
        subject
            .get()
            .filter(|subject| !subject.can_be_drawn() || wanted)
            .map(|subject| (subject.place.0, subject.place.1))
    });
    let scans = Memo::new(move |_| queried.get() && wish.get().is_some_and(|(_, inspect, table)| table && !inspect));
    let is_away = move || inspects.read().is_some() || scans.get();
    let tree = Signal::derive_local(move || subject.get().filter(Subject::is_queried).map(|subject| subject.handle));
    view! {
        <main class="pane">
            {move || subject.get().filter(|_| !app.bare.get()).map(|subject| view! { <Toolbar app subject again /> })}
            <div class="content">
                <div class="tiles" class:away=is_away>
                    <div class="tile">
                        <div class="stage" node_ref=stage_element></div>
                        {move || cover.get().filter(|_| !is_away()).map(Cover::view)}
                    </div>
                    <LinkedPlots app tree />
                </div>
                {move || inspects.get().map(|(file, path)| view! { <Inspector app file path /> })}
                {move || subject.get().filter(|_| scans.get()).map(|subject| view! { <Table app own_name=subject.own_name() tree=subject.handle /> })}
            </div>
        </main>
    }
}
