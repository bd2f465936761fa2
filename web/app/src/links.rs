//! Keeps the address bar and the view the same.

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_view::{Pane, ViewState};
use wasm_bindgen::JsValue;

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
        let pane = self.selection.get().and_then(|Selection { file, item, option, zooms, inspect }| {
            Some(Pane { source: named.iter().position(|&(node, _)| node == file)?, item, option, zooms, inspect })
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
                let (selection, sources) = (state.pane, state.sources);
                for (index, url) in sources.iter().enumerate() {
                    // A secret that came from the address bar may stay there.
                    let file = self.open_url(url, Origin::Url(url.clone())).await;
                    if let Some((file, Pane { item, option, zooms, inspect, .. })) =
                        file.zip(selection.clone().filter(|pane| pane.source == index))
                    {
                        let selection = Selection { file, item, option, zooms, inspect };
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

fn current_link() -> String {
    let location = window().location();
    location.search().unwrap_or_default() + &location.hash().unwrap_or_default()
}

/// A URL that is relative to the app, in full.
pub fn absolute(url: &str) -> String {
    let base = window().location().href().unwrap_or_default();
    web_sys::Url::new_with_base(url, &base).map_or_else(|_| url.into(), |url| url.href())
}
