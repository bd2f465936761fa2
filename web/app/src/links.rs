//! Keeps the address bar and the view the same.

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_view::{Pane, ViewState};
use wasm_bindgen::JsValue;

use crate::catalog::NodeId;
use crate::state::{App, Origin, Selection};

/// Browsers refuse more than about three changes of the address a second.
const ADDRESS_INTERVAL_MS: u32 = 350;

impl App {
    /// The view, less the files that a link cannot or must not name.
    pub fn view_state(self) -> ViewState {
        let named: Vec<_> = self.files.with(|files| {
            files
                .iter()
                .filter_map(
                    |file| if let Origin::Url(url) = &file.origin { Some((file.node, url.clone())) } else { None },
                )
                .collect()
        });
        let source = |file| named.iter().position(|&(node, _)| node == file);
        // Without one of its chain's files, a link would show other numbers.
        let pane =
            self.selection.get().and_then(|Selection { file, item, option, zooms, inspect, mut tree, tools }| {
                for other in &mut tree.others {
                    other.source = source(other.source)?;
                }
                Some(Pane { source: source(file)?, item, option, zooms, inspect, tree, tools })
            });
        ViewState { sources: named.into_iter().map(|(_, url)| url).collect(), pane, bare: self.bare.get() }
    }

    /// Restores the view from the address, now and whenever the user changes it, and from then on writes every change back.
    pub fn follow_address(self) {
        // While a link is being restored, or could not be, the address keeps it, so that a reload tries again.
        let as_restored = StoredValue::new(None::<ViewState>);
        let restore = move || {
            as_restored.set_value(None);
            let (state, problems) = ViewState::from_link(&current_link());
            problems.into_iter().for_each(|problem| self.tell("This link", problem));
            self.bare.set(state.bare);
            spawn_local(async move {
                let (mut pane, mut files) = (state.pane, Vec::new());
                for url in &state.sources {
                    // A secret that came from the address bar may stay there.
                    files.push(self.open_url(url, Origin::Url(url.clone())).await);
                    if let Some(selection) = pane.clone().and_then(|pane| selection_of(pane, &files)) {
                        pane = None;
                        self.selection.set(Some(selection.clone()));
                        spawn_local(self.show(selection));
                    }
                }
                as_restored.set_value(Some(untrack(|| self.view_state())));
            });
        };
        restore();
        EventListener::new(&window(), "popstate", move |_| restore()).forget();

        let (resting, written) = (RwSignal::new(false), StoredValue::new(false));
        Effect::new(move || {
            let state = self.view_state();
            let changed = as_restored.with_value(|restored| {
                restored.as_ref().is_some_and(|restored| *restored != state || written.get_value())
            });
            let link = state.to_link();
            if !resting.get() && changed && link != current_link() {
                let path = window().location().pathname().unwrap_or_default();
                _ = window().history().and_then(|history| {
                    history.replace_state_with_url(&JsValue::NULL, "", Some(&format!("{path}{link}")))
                });
                written.set_value(true);
                resting.set(true);
                Timeout::new(ADDRESS_INTERVAL_MS, move || resting.set(false)).forget();
            }
        });
    }
}

/// The selection that a link asks for, if all the files that it needs are open.
fn selection_of(
    Pane { source, item, option, zooms, inspect, mut tree, tools }: Pane,
    files: &[Option<NodeId>],
) -> Option<Selection> {
    for other in &mut tree.others {
        other.source = (*files.get(other.source)?)?;
    }
    Some(Selection { file: (*files.get(source)?)?, item, option, zooms, inspect, tree, tools })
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
