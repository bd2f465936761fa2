//! What the app does for the console of `web/js/console`: it lists and shows canvases, and hands over files and objects.

use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_engine::Outline;
use rootscope_model::Kind;
use rootscope_view::{Desk, Pane};
use wasm_bindgen::prelude::*;
use web_sys::Element;

use crate::bridge;
use crate::carrying::Cargo;
use crate::catalog::NodeId;
use crate::jobs::Turns;
use crate::links::remember_workspace;
use crate::state::{App, OpenFile, Origin};

const MACRO_EXTENSIONS: [&str; 8] = ["c", "cc", "cpp", "cxx", "h", "hh", "hpp", "hxx"];
/// Canvases are stored for a reload once they have been still for this long.
const STILL_MS: u32 = 800;

#[derive(Clone, Copy, Default)]
pub struct Console {
    pub is_open: RwSignal<bool>,
    /// Counts the changes to its canvases.
    pub revision: RwSignal<u32>,
}

pub fn is_macro(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| MACRO_EXTENSIONS.contains(&&*extension.to_lowercase()))
}

/// Goes to the pane that has a canvas, or else puts it into the first empty pane of the tab, or into a new tab.
fn bring_forward(desk: &mut Desk, source: NodeId, item: &str, option: &str) {
    let has_it = |cell: &Option<Pane>| cell.as_ref().is_some_and(|pane| (pane.source, &*pane.item) == (source, item));
    if let Some(tab) =
        [desk.shown].into_iter().chain(0..desk.tabs.len()).find(|&tab| desk.tabs[tab].panes.iter().any(has_it))
    {
        desk.shown = tab;
        return;
    }
    match desk.tab().panes.iter().position(Option::is_none) {
        Some(cell) => desk.tab_mut().active = cell,
        None if desk.tabs.len() < Desk::MOST_TABS => desk.add_tab(),
        None => {}
    }
    *desk.active_mut() = Some(Pane::new(source, item, option));
}

impl App {
    /// The node under which the console's canvases are listed, if it has any.
    pub fn canvases(self) -> Option<NodeId> {
        self.files.read().iter().find(|file| file.origin == Origin::Console).map(|file| file.node)
    }

    /// Puts a file or a URL into the editor. It is not run.
    pub async fn open_macro(self, name: &str, source: JsValue) {
        self.console.is_open.set(true);
        if let Err(thrown) = bridge::open_macro(name, source).await {
            self.tell(format!("Cannot open {name}"), bridge::message_of(&thrown));
        }
    }

    /// Loads the console when it is first opened, and from then on keeps it told of the open files.
    pub fn attach_console(self, element: Element) {
        let listed = Closure::<dyn Fn(_, _)>::new(move |file, keys| self.list_canvases(file, keys));
        let drawn = Closure::<dyn Fn(_, _, _)>::new(move |name: String, option: String, is_forward: bool| {
            *self.console.revision.write() += 1;
            if let Some(node) = untrack(|| self.canvases()).filter(|_| is_forward) {
                self.desk.update(|desk| bring_forward(desk, node, &name, &option));
            }
        });
        let closed = Closure::<dyn Fn()>::new(move || self.console.is_open.set(false));
        bridge::attach_console(&element, listed.into_js_value(), drawn.into_js_value(), closed.into_js_value());
        Effect::new(move || {
            self.revision.track();
            bridge::list_open_files(self.real_files());
        });
        Effect::new(move || {
            if self.console.is_open.get() {
                spawn_local(async move {
                    if let Err(thrown) = bridge::open_console().await {
                        self.console.is_open.set(false);
                        self.tell("Cannot open the console", bridge::message_of(&thrown));
                    }
                });
            }
        });
        self.store_canvases();
    }

    /// Each key is a name, a title, and whether it is a geometry. The panes of canvases that are gone are emptied.
    fn list_canvases(self, handle: bridge::File, keys: JsValue) {
        let keys: Vec<(String, String, bool)> = serde_wasm_bindgen::from_value(keys).unwrap_or_default();
        let known = untrack(|| self.canvases());
        if keys.is_empty() {
            return known.into_iter().for_each(|node| self.close(node));
        }
        let node = known.unwrap_or_else(|| self.catalog.write_untracked().reserve());
        self.rewrite(|desk| {
            for cell in desk.cells_mut() {
                cell.take_if(|pane| pane.source == node && !pane.gallery && keys.iter().all(|key| key.0 != pane.item));
            }
        });
        let outline = |(name, title, is_geometry)| {
            let (class, kind) = if is_geometry { ("TGeoManager", Kind::Geometry) } else { ("TCanvas", Kind::Picture) };
            let (path, class_name) = (String::new(), class.into());
            Outline { name, path, class_name, title, kind, has_more: false, parent: None, stored_bytes: 0 }
        };
        self.catalog.update(|catalog| {
            catalog.remove_file(node);
            catalog.add_file(node, handle.name());
            catalog.fill(node, keys.into_iter().map(outline).collect());
        });
        if known.is_none() {
            self.files.update(|files| files.push(OpenFile { node, handle, origin: Origin::Console }));
        }
    }

    /// No macro is run again after a reload, so what is remembered for one carries the canvases.
    fn store_canvases(self) {
        let turns = Turns::new();
        Effect::new(move || {
            let signal = turns.next().signal();
            if self.canvases().is_none() {
                return;
            }
            self.desk.track();
            self.console.revision.track();
            spawn_local(async move {
                bridge::pause(STILL_MS).await;
                if !signal.aborted() {
                    let link = self.carry(Cargo::Canvases, &signal).await.state.to_link();
                    if !signal.aborted() {
                        remember_workspace(&link, self.bare.get_untracked());
                    }
                }
            });
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_canvas_takes_no_other_plots_place_and_is_shown_once() {
        let mut desk = Desk::of(Some(Pane::new(0, "h", "")));
        for name in ["c1", "c2", "c1"] {
            bring_forward(&mut desk, 1, name, "");
        }
        assert_eq!((desk.panes().map(|pane| &*pane.item).collect::<Vec<_>>(), desk.shown), (vec!["h", "c1", "c2"], 1));
        desk.reshape([2, 1]);
        bring_forward(&mut desk, 1, "c3", "");
        assert_eq!((desk.tabs.len(), desk.tab().panes[1].as_ref().map(|pane| &*pane.item)), (3, Some("c3")));
    }
}
