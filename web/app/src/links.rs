//! Keeps the view, the address bar and the browser's storage the same.

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_view::{Source, ViewState};
use wasm_bindgen::JsValue;

use crate::bridge;
use crate::carrying::{Cargo, Carrying};
use crate::catalog::NodeId;
use crate::history::History;
use crate::jobs::new_controller;
use crate::state::{App, Awaited, Origin};

/// Browsers refuse more than about three changes of the address a second.
const ADDRESS_INTERVAL_MS: u32 = 350;
/// Browsers refuse addresses a few times longer than this.
const LONGEST_ADDRESS: usize = 500_000;
/// A saved workspace is this line, and then a link's query and fragment.
const WORKSPACE_HEADING: &str = "Rootscope workspace\n";
pub const WORKSPACE_EXTENSION: &str = ".rootscope";

/// Of this tab, or of all. A browser may allow neither.
fn storage(of_this_tab: bool) -> Option<web_sys::Storage> {
    if of_this_tab { window().session_storage() } else { window().local_storage() }.ok().flatten()
}

pub fn recall(of_this_tab: bool, name: &str) -> Option<String> {
    storage(of_this_tab)?.get_item(&format!("rootscope {name}")).ok().flatten().filter(|text| !text.is_empty())
}

pub fn remember(of_this_tab: bool, name: &str, text: &str) {
    // If there is no room, an older value must not stand in.
    let name = format!("rootscope {name}");
    storage(of_this_tab).inspect(|storage| _ = storage.set_item(&name, text).or_else(|_| storage.remove_item(&name)));
}

/// For a reload of this tab, and for the first screen of any other.
pub fn remember_workspace(link: &str, is_bare: bool) {
    remember(true, "address", &current_link());
    remember(true, "workspace", link);
    if !link.is_empty() && !is_bare {
        remember(false, "workspace", link);
    }
}

impl App {
    /// The whole view, with the node of each source. A file that a link cannot or must not name is a local one.
    pub fn workspace(self) -> (ViewState, Vec<NodeId>) {
        let mut sources: Vec<_> =
            self.awaited.get().into_iter().map(|awaited| (awaited.node, awaited.source)).collect();
        sources.extend(self.files.read().iter().map(|file| {
            let source = match &file.origin {
                Origin::Url(url) => Source::Url(url.clone()),
                Origin::Carried(json) => Source::Carried { name: file.handle.name(), json: json.to_string() },
                Origin::Local | Origin::SecretUrl(_) | Origin::Console => Source::Local(file.handle.name()),
            };
            (file.node, source)
        }));
        sources.sort_by_key(|&(node, _)| node);
        let ((nodes, sources), mut desk): ((Vec<_>, _), _) = (sources.into_iter().unzip(), self.desk.get());
        desk.renumber(|node| nodes.iter().position(|&own| own == node));
        (ViewState { sources, desk, bare: self.bare.get(), monitoring: self.monitoring.get() }, nodes)
    }

    /// Takes the place of all that is on show. Files that are open stay so.
    pub async fn restore(self, link: &str) {
        let (ViewState { sources, mut desk, bare, monitoring }, problems) = ViewState::from_link(link);
        problems.into_iter().for_each(|problem| self.tell("This link", problem));
        self.bare.set(bare);
        self.monitoring.set(monitoring);
        let (open, open_nodes) = untrack(|| self.workspace());
        let (mut nodes, mut awaited) = (Vec::new(), Vec::new());
        for source in sources {
            let known = open_nodes
                .iter()
                .zip(&open.sources)
                .find(|&(node, own)| *own == source && !nodes.contains(node) && self.file(*node).is_some());
            nodes.push(known.map_or_else(|| self.catalog.write_untracked().reserve(), |(&node, _)| node));
            let is_opening = !matches!(source, Source::Local(_));
            awaited.extend(known.is_none().then(|| Awaited { node: nodes[nodes.len() - 1], source, is_opening }));
        }
        desk.renumber(|source| nodes.get(source).copied());
        self.awaited.set(awaited.clone());
        if self.desk.read_untracked().panes().next().is_none() {
            self.history.set(History::starting_at(desk.clone()));
        }
        self.desk.set(desk);
        for Awaited { node, source, .. } in awaited {
            match source {
                // A secret that came from the address bar may stay there.
                Source::Url(url) => _ = self.open_url(&url, Origin::Url(url.clone())).await,
                Source::Carried { name, json } => self.open_carried(&name, &json).await,
                Source::Local(_) => {}
            }
            self.awaited
                .update(|all| all.iter_mut().filter(|own| own.node == node).for_each(|own| own.is_opening = false));
        }
        if let Some(pane) = self.selection.get_untracked().filter(|pane| self.file(pane.source).is_some()) {
            spawn_local(self.reveal(pane.source, pane.item));
        }
    }

    pub async fn save_workspace(self) {
        let Carrying { state, left_out, .. } = self.carry(Cargo::Canvases, &new_controller().signal()).await;
        bridge::save_text(
            &format!("{WORKSPACE_HEADING}{}\n", state.to_link()),
            &format!("workspace{WORKSPACE_EXTENSION}"),
        );
        if !left_out.is_empty() {
            self.tell("Not in the saved workspace", left_out.join("\n"));
        }
    }

    pub async fn open_workspace(self, name: &str, text: &str) {
        match text.split_once(WORKSPACE_HEADING.trim_end()).filter(|(before, _)| before.len() < 8) {
            Some((_, link)) => self.restore(link.trim()).await,
            None => self.tell(format!("Cannot open {name}"), "It is not a workspace that Rootscope has saved."),
        }
    }

    /// Restores the view from the address, now and whenever the user changes it, and from then on writes every change back.
    pub fn follow_address(self) {
        // While a link is being restored, or could not be, the address keeps it, so that a reload tries again.
        let as_restored = RwSignal::new(None::<ViewState>);
        let restore = move |link: String| {
            as_restored.set(None);
            spawn_local(async move {
                self.restore(&link).await;
                as_restored.set(Some(untrack(|| self.workspace().0)));
            });
        };
        // The address lacks the local files, so after a reload or a crash, the tab's own memory of it is better.
        let is_reloaded = recall(true, "address").unwrap_or_default() == current_link() && bridge::is_return();
        restore(
            bridge::carried_link().or(recall(true, "workspace").filter(|_| is_reloaded)).unwrap_or_else(current_link),
        );
        EventListener::new(&window(), "popstate", move |_| restore(current_link())).forget();

        let (resting, written) = (RwSignal::new(false), StoredValue::new(false));
        Effect::new(move || {
            let (state, _) = self.workspace();
            let changed = as_restored.read().as_ref().is_some_and(|restored| *restored != state || written.get_value());
            if resting.get() || !changed || bridge::carried_link().is_some() {
                return;
            }
            let (whole, link) = (state.to_link(), public(state).to_link());
            let is_new = link != current_link() && link.len() <= LONGEST_ADDRESS;
            if is_new {
                let path = window().location().pathname().unwrap_or_default();
                _ = window().history().and_then(|history| {
                    history.replace_state_with_url(&JsValue::NULL, "", Some(&format!("{path}{link}")))
                });
            }
            written.set_value(true);
            // With canvases, the console's own code stores the workspace.
            let is_stale = self.canvases().is_none() && recall(true, "workspace").unwrap_or_default() != whole;
            if is_stale {
                remember_workspace(&whole, self.bare.get_untracked());
            }
            if is_new || is_stale {
                remember(true, "address", &current_link());
                resting.set(true);
                Timeout::new(ADDRESS_INTERVAL_MS, move || resting.set(false)).forget();
            }
        });
    }
}

/// A view without its local files, and without the panes that need them.
fn public(state: ViewState) -> ViewState {
    without(state, |_, source| matches!(source, Source::Local(_)))
}

pub fn without(mut state: ViewState, is_unwanted: impl Fn(usize, &Source) -> bool) -> ViewState {
    let sources = std::mem::take(&mut state.sources).into_iter().enumerate();
    let kept: Vec<_>;
    (kept, state.sources) = sources.filter(|(index, source)| !is_unwanted(*index, source)).unzip();
    state.desk.renumber(|source| kept.iter().position(|&own| own == source));
    state
}

fn current_link() -> String {
    let location = window().location();
    location.search().unwrap_or_default() + &location.hash().unwrap_or_default()
}

/// A URL that is relative to the app, in full.
pub fn absolute(url: &str) -> String {
    let base = window().location().href().unwrap_or_default();
    web_sys::Url::new_with_base(url, &base).map_or_else(|_| url.into(), |url| url.href())
}

/// The address of the app, with a link's query and fragment in place of its own.
pub fn address_of(link: &str) -> String {
    let href = window().location().href().unwrap_or_default();
    format!("{}{link}", href.split(['?', '#']).next().unwrap_or_default())
}
