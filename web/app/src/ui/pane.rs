//! One cell of the grid: its item's plot, rows or members, or a gallery.

use leptos::prelude::*;
use leptos::task::spawn_local;
use leptos::{ev, html};
use rootscope_model::Kind;
use rootscope_view::{OtherTree, Overlay, Ranges, TreeOption};
use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;

use super::browser::NODE_TYPE;
use super::gallery::Gallery;
use super::inspector::Inspector;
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

    pub async fn read(app: App, place: Place, signal: &AbortSignal) -> Result<Self, JsValue> {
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
    /// The name of a file that has to be opened again.
    Awaiting(String),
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
            Self::Awaiting(name) => {
                view! { <div class="cover"><p class="hint">"Open "{name}" again, and this plot comes back."</p></div> }
                    .into_any()
            }
            Self::Failure(text) => {
                view! { <div class="cover"><p class="failure" role="alert">{text}</p></div> }.into_any()
            }
        }
    }
}

/// How an object is drawn. The zooms and the tools change the plot first, and then need no redrawing.
#[derive(Clone, PartialEq)]
struct Plot {
    option: String,
    brushes: Vec<String>,
    overlays: (Vec<Overlay>, bool),
    zooms: Vec<Ranges>,
    tools: String,
}

impl Plot {
    async fn show(
        &self,
        app: App,
        stage: &AppStage,
        subject: &Subject,
        signal: &AbortSignal,
        report: &bridge::Report,
    ) -> Result<(), JsValue> {
        let (zooms, (overlays, ratio)) = (serde_wasm_bindgen::to_value(&self.zooms)?, &self.overlays);
        stage.set_tools(&self.tools);
        let members = js_sys::Array::new();
        let add = |handle: &Handle, option: &str, source| {
            _ = members.push(&js_sys::Array::of3(handle, &option.into(), &app.file_name(source).into()))
        };
        add(&subject.handle, &self.option, subject.place.0);
        for Overlay { source, item, option } in overlays {
            add(&Subject::read(app, (*source, item.clone(), Vec::new()), signal).await?.handle, option, *source);
        }
        match overlays.len() {
            0 => stage.show(&subject.handle, &self.option, zooms, self.brushes.clone(), signal, report).await,
            _ => stage.show_overlay(members, *ratio, zooms, signal, report).await,
        }
    }
}

/// While it is the active one, its subject is also `in_toolbar`. A notice from `again` repeats what failed.
#[component]
pub fn Pane(
    app: App,
    cell: usize,
    in_toolbar: RwSignal<Option<Subject>, LocalStorage>,
    again: Trigger,
) -> impl IntoView {
    let (subject, cover) = (RwSignal::new_local(None::<Subject>), RwSignal::new(None::<Cover>));
    let (stage_element, stage) = (NodeRef::<html::Div>::new(), RwSignal::new_local(None::<AppStage>));
    let is_active = Memo::new(move |_| app.selection.is_active());
    Effect::new(move || _ = is_active.get().then(|| in_toolbar.set(subject.get())));
    let awaited = Memo::new(move |_| {
        let needed = app.selection.with(|shown| shown.as_ref().map(|pane| pane.sources()))?;
        app.awaited.read().iter().find(|own| needed.contains(&own.node)).cloned()
    });
    let ready = move || app.selection.get().filter(|_| awaited.read().is_none());
    let gallery =
        Memo::new(move |_| ready().filter(|pane| pane.gallery).map(|pane| (pane.source, pane.item, pane.compared)));
    let wish = Memo::new(move |_| {
        let shown = ready().filter(|pane| !pane.gallery)?;
        let (brushes, overlays) = (shown.tree.brushes_on(None), (shown.overlays, shown.ratio));
        let plot = Plot { option: shown.option, brushes, overlays, zooms: shown.zooms, tools: shown.tools };
        Some(((shown.source, shown.item, shown.tree.others), plot, shown.inspect, shown.tree.table))
    });
    let (drawn, revision, turns) = (StoredValue::new(None::<Plot>), StoredValue::new((0, 0)), Turns::new());
    let redrawn = Memo::new(move |_| {
        let is_canvas = ready().zip(app.canvases()).is_some_and(|(pane, node)| pane.sources().contains(&node));
        if is_canvas { app.console.revision.get() } else { 0 }
    });

    stage_element.on_load(move |element| {
        let zoomed = move |zooms: Vec<Ranges>| {
            drawn.write_value().iter_mut().for_each(|plot| plot.zooms = zooms.clone());
            app.edit(|selection| selection.zooms = zooms);
        };
        let worked = move |tools: String| {
            drawn.write_value().iter_mut().for_each(|plot| plot.tools = tools.clone());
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
        if is_active.get_untracked() || cover.with_untracked(|cover| cover.is_some()) {
            again.track();
        }
        let now = (app.revision.get(), redrawn.get());
        let is_reread = std::mem::replace(&mut *revision.write_value(), now) != now;
        let Some(((place, plot, inspect, table), stage)) = wish.get().zip(stage.get()) else {
            turns.next();
            stage.get().inspect(AppStage::clear);
            subject.set(None);
            return cover.set(match awaited.get() {
                Some(file) if file.is_opening => Some(Cover::Busy),
                Some(file) => Some(Cover::Awaiting(file.name().into())),
                None if gallery.read().is_some() => None,
                None => Some(Cover::Hint("Click a histogram, a graph, a canvas or a branch to draw it. Drag a second one onto it to overlay them.")),
            });
        };
        let is_same = subject.read_untracked().as_ref().is_some_and(|known| known.place == place);
        let (known, is_drawn) = (
            subject.get_untracked().filter(|_| is_same && !is_reread),
            is_same && drawn.read_value().as_ref() == Some(&plot),
        );
        if is_drawn && !is_reread {
            return;
        }
        let controller = turns.next();
        drawn.set_value(None);
        cover.set((!is_drawn).then_some(Cover::Busy));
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
                if found.kind == Kind::Tree && TreeOption::parse(&plot.option).expression.is_empty() {
                    stage.clear();
                    return Ok(Some(Cover::Hint("Click a branch, drag one to an axis, or type an expression above.")));
                }
                if found.can_be_drawn() && !inspect && !(table && found.is_queried()) {
                    plot.show(app, &stage, &found, signal, report).await?;
                    if turns.is_current(&controller) {
                        drawn.set_value(Some(plot));
                    }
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
        let wanted = wish.get().is_some_and(|(.., inspect, _)| inspect);
        subject
            .get()
            .filter(|subject| !subject.can_be_drawn() || wanted)
            .map(|subject| (subject.place.0, subject.place.1))
    });
    let scans = Memo::new(move |_| queried.get() && wish.get().is_some_and(|(.., inspect, table)| table && !inspect));
    let is_away = move || inspects.read().is_some() || scans.get() || gallery.read().is_some();
    let tree = Signal::derive_local(move || subject.get().filter(Subject::is_queried).map(|subject| subject.handle));

    let activate = move || (!is_active.get_untracked()).then(|| app.desk.write().tab_mut().active = cell);
    let is_target = RwSignal::new(false);
    let dragged_over = move |event: ev::DragEvent| {
        is_target.set(event.data_transfer().is_some_and(|data| data.types().includes(&NODE_TYPE.into(), 0)))
    };
    let dropped = move |event: ev::DragEvent| {
        is_target.set(false);
        if let Some(node) = event.data_transfer().and_then(|data| data.get_data(NODE_TYPE).ok()?.parse().ok()) {
            event.prevent_default();
            activate();
            app.overlay(node);
        }
    };
    // The toolbar changes its height with the pane, which must not move a plot during a drag.
    let focused = move |event: ev::FocusEvent| {
        if event_target::<web_sys::Element>(&event).matches(":focus-visible") == Ok(true) {
            activate();
        }
    };
    view! {
        <section
            class="pane"
            class:active=is_active
            class:target=is_target
            aria-label=format!("Pane {}", cell + 1)
            tabindex="0"
            on:click:capture=move |_| _ = activate()
            on:focusin=focused
            on:dragover=dragged_over
            on:dragleave=move |_| is_target.set(false)
            on:drop=dropped
        >
            <div class="tiles" class:away=is_away>
                <div class="tile">
                    <div class="stage" node_ref=stage_element></div>
                    {move || cover.get().filter(|_| !is_away()).map(Cover::view)}
                </div>
                <LinkedPlots app tree />
            </div>
            {move || inspects.get().map(|(file, path)| view! { <Inspector app file path /> })}
            {move || gallery.get().map(|(file, path, compared)| view! { <Gallery app file path compared /> })}
            {move || subject.get().filter(|_| scans.get()).map(|subject| view! { <Table app own_name=subject.own_name() tree=subject.handle /> })}
        </section>
    }
}
