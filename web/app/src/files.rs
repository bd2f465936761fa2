//! Opening and closing files, and loading and choosing what is in them.

use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_model::Kind;
use rootscope_view::{TreeOption, TreeView, has_secret};
use wasm_bindgen::prelude::*;
use web_sys::{AbortSignal, File, FileList};

use crate::bridge;
use crate::catalog::{Contents, NodeId};
use crate::jobs::{Stopped, new_controller};
use crate::state::{App, OpenFile, Origin, Selection};

/// How many directories a search reads at once.
const SEARCH_BATCH: usize = 32;

impl App {
    pub fn open_local(self, files: Option<FileList>) {
        let files: Vec<_> =
            files.iter().flat_map(|files| (0..files.length()).filter_map(|index| files.get(index))).collect();
        let ends_in = |file: &File, ends: &[&str]| ends.iter().any(|end| file.name().to_lowercase().ends_with(end));
        // Beside GDML, these are pieces for it to include, and no files of their own.
        let has_gdml = files.iter().any(|file| ends_in(file, &[".gdml"]));
        for file in files.iter().filter(|file| !(has_gdml && ends_in(file, &[".xml", ".ent", ".xsd"]))).cloned() {
            let together = files.clone();
            spawn_local(async move { _ = self.open(file.name(), file.into(), &together, Origin::Local).await });
        }
    }

    /// Opens a URL that the user gave, and shows `item` if there is one.
    pub fn open_typed(self, url: &str, item: Option<(&'static str, &'static str)>) {
        let url = url.trim().to_owned();
        spawn_local(async move {
            let origin = if has_secret(&url) { Origin::SecretUrl(url.clone()) } else { Origin::Url(url.clone()) };
            if let Some((file, (item, option))) = self.open_url(&url, origin).await.zip(item) {
                self.show(Selection { file, item: item.into(), option: option.into(), ..Selection::default() }).await;
            }
        });
    }

    pub async fn open_url(self, url: &str, origin: Origin) -> Option<NodeId> {
        if let Some(open) =
            self.files.with_untracked(|files| files.iter().find(|file| file.origin == origin).map(|file| file.node))
        {
            return Some(open);
        }
        let name =
            url.split(['?', '#']).next().and_then(|address| address.rsplit(['/', '@']).find(|part| !part.is_empty()));
        self.open(name.unwrap_or("the URL").into(), url.into(), &[], origin).await
    }

    async fn open(self, name: String, source: JsValue, together: &[File], origin: Origin) -> Option<NodeId> {
        let opening = self.jobs.run(format!("Opening {name}"), new_controller(), async |signal, report| {
            let handle: bridge::File =
                bridge::open_file(&source, together.into(), signal, report).await?.unchecked_into();
            let keys = bridge::outline(&handle, "", signal)
                .await
                .and_then(bridge::unpacked)
                .inspect_err(|_| handle.close())?;
            Ok((handle, keys))
        });
        let (handle, keys) = self.or_tell(opening.await, || format!("Cannot open {name}"))?;
        handle.notices().into_iter().for_each(|notice| self.tell(handle.name(), notice));
        let node = self.catalog.try_update(|catalog| {
            let node = catalog.add_file(handle.name());
            catalog.fill(node, keys);
            node
        })?;
        self.files.update(|files| files.push(OpenFile { node, handle, origin }));
        Some(node)
    }

    fn or_tell<T>(self, outcome: Result<T, Stopped>, heading: impl FnOnce() -> String) -> Option<T> {
        if let Err(Stopped::Failed(cause)) = &outcome {
            self.tell(heading(), cause);
        }
        outcome.ok()
    }

    pub fn close(self, node: NodeId) {
        if self.selection.with_untracked(|selection| selection.as_ref().is_some_and(|selection| selection.file == node))
        {
            self.selection.set(None);
        }
        self.edit(|selection| selection.tree.others.retain(|other| other.source != node));
        self.file(node).inspect(|file| file.handle.close());
        self.files.update(|files| files.retain(|file| file.node != node));
        self.catalog.update(|catalog| catalog.remove_file(node));
    }

    /// Reads what some directories or trees hold, side by side. One that cannot be read is named, and left empty.
    async fn load(self, nodes: Vec<NodeId>, signal: &AbortSignal) {
        let reads = nodes.into_iter().filter_map(|node| {
            let (file, path) = self.catalog.with_untracked(|catalog| catalog.place(node));
            let (file, signal) = (self.file(file)?, signal.clone());
            self.catalog.write_untracked().node_mut(node).contents = Contents::Loading;
            let read =
                wasm_bindgen_futures::future_to_promise(
                    async move { bridge::outline(&file.handle, &path, &signal).await },
                );
            Some((node, wasm_bindgen_futures::JsFuture::from(read)))
        });
        for (node, read) in reads.collect::<Vec<_>>() {
            match read.await.and_then(bridge::unpacked) {
                Ok(contents) => self.catalog.write_untracked().fill(node, contents),
                Err(_) if self.catalog.read_untracked().node(node).contents == Contents::Known => {}
                Err(_) if signal.aborted() => {
                    let mut catalog = self.catalog.write_untracked();
                    (catalog.node_mut(node).contents, catalog.node_mut(node).expanded) = (Contents::NotLoaded, false);
                }
                Err(thrown) => {
                    self.tell(
                        format!("Cannot list {}", self.catalog.read_untracked().node(node).name),
                        bridge::message_of(&thrown),
                    );
                    self.catalog.write_untracked().fill(node, Vec::new());
                }
            }
        }
        self.catalog.notify();
    }

    pub async fn set_expanded(self, node: NodeId, expanded: bool) {
        self.catalog.update(|catalog| catalog.node_mut(node).expanded = expanded);
        let (contents, name) =
            self.catalog.with_untracked(|catalog| (catalog.node(node).contents, catalog.node(node).name.clone()));
        if expanded && contents == Contents::NotLoaded {
            let work = async |signal: &AbortSignal, _: &_| {
                self.load(vec![node], signal).await;
                Ok(())
            };
            _ = self.jobs.run(format!("Listing {name}"), new_controller(), work).await;
        }
    }

    /// Reads every directory and tree, for as long as there is a search, so that it covers them all.
    pub async fn load_for_search(self) {
        let work = async |signal: &AbortSignal, _: &_| {
            while !signal.aborted() && !self.search.read_untracked().is_empty() {
                let nodes = self.catalog.read_untracked().not_loaded(SEARCH_BATCH);
                if nodes.is_empty() {
                    break;
                }
                self.load(nodes, signal).await;
            }
            Ok(())
        };
        _ = self.jobs.run("Searching directories and trees".into(), new_controller(), work).await;
    }

    /// Shows an item, and opens the tree of files down to it.
    pub async fn show(self, selection: Selection) {
        let (file, item) = (selection.file, selection.item.clone());
        self.selection.set(Some(selection));
        let mut reached = None;
        loop {
            let (node, is_end) = self.catalog.with_untracked(|catalog| catalog.towards(file, &item));
            let is_tree = self.catalog.read_untracked().node(node).kind() == Some(Kind::Tree);
            let above: Vec<_> =
                self.catalog.read_untracked().lineage(node).skip(usize::from(is_end && !is_tree)).collect();
            for holder in above {
                self.set_expanded(holder, true).await;
            }
            if is_end || reached.replace(node) == Some(node) {
                return self.cursor.set(Some(node));
            }
        }
    }

    /// What a click on a node does.
    pub fn activate(self, node: NodeId) {
        self.cursor.set(Some(node));
        let (kind, toggles, expanded, (file, item)) = self.catalog.with_untracked(|catalog| {
            (
                catalog.node(node).kind(),
                catalog.node(node).can_expand(),
                catalog.node(node).expanded,
                catalog.place(node),
            )
        });
        let before = self.selection.get_untracked().unwrap_or_default();
        let is_shown = (before.file, &before.item) == (file, &item);
        let holds_only = toggles && kind == Some(Kind::Other) || matches!(kind, None | Some(Kind::Directory));
        if toggles && (holds_only || is_shown || !expanded) {
            spawn_local(self.set_expanded(node, !expanded));
        }
        if !holds_only && !is_shown {
            // The cut, linked plots and other trees stay while the user goes through the branches of one tree.
            let tree_of = |node| {
                self.catalog.with_untracked(|catalog| {
                    catalog.lineage(node).find(|&id| catalog.node(id).kind() == Some(Kind::Tree))
                })
            };
            let earlier = self.catalog.with_untracked(|catalog| catalog.towards(before.file, &before.item).0);
            let (cut, tree) = if tree_of(node).is_some() && tree_of(node) == tree_of(earlier) {
                (TreeOption::parse(&before.option).cut, TreeView { brush: None, ..before.tree })
            } else {
                Default::default()
            };
            self.selection.set(Some(Selection {
                file,
                item,
                option: TreeOption { cut, ..TreeOption::default() }.to_string(),
                tree,
                ..Selection::default()
            }));
        }
    }
}
