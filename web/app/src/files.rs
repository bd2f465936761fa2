//! Opening and closing files, and loading and choosing what is in them.

use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_engine::Outline;
use rootscope_model::Kind;
use rootscope_view::{Overlay, Pane, Source, TreeOption, TreeView, file_name, has_secret};
use wasm_bindgen::prelude::*;
use web_sys::{AbortSignal, File, FileList};

use crate::bridge;
use crate::catalog::{Contents, NodeId};
use crate::console::is_macro;
use crate::jobs::{Stopped, new_controller};
use crate::links::WORKSPACE_EXTENSION;
use crate::state::{App, Awaited, Message, OpenFile, Origin, Remedy};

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
            let (together, is_workspace) = (files.clone(), ends_in(&file, &[WORKSPACE_EXTENSION]));
            spawn_local(async move {
                if is_workspace {
                    let text =
                        wasm_bindgen_futures::JsFuture::from(file.text()).await.ok().and_then(|text| text.as_string());
                    self.open_workspace(&file.name(), &text.unwrap_or_default()).await;
                } else if is_macro(&file.name()) {
                    self.open_macro(&file.name(), file.into()).await;
                } else {
                    self.open(file.name(), file.into(), &together, Origin::Local).await;
                }
            });
        }
    }

    /// Opens a URL that the user gave, and shows an item with its option and its tools if there is one.
    pub fn open_typed(self, url: &str, item: Option<[&'static str; 3]>) {
        let url = url.trim().to_owned();
        spawn_local(async move {
            if is_macro(file_name(&url)) {
                return self.open_macro(file_name(&url), url.as_str().into()).await;
            }
            let origin = if has_secret(&url) { Origin::SecretUrl(url.clone()) } else { Origin::Url(url.clone()) };
            if let Some((file, [item, option, tools])) = self.open_url(&url, origin).await.zip(item) {
                self.selection.set(Some(Pane { tools: tools.into(), ..Pane::new(file, item, option) }));
                self.reveal(file, item.into()).await;
            }
        });
    }

    pub async fn open_url(self, url: &str, origin: Origin) -> Option<NodeId> {
        if let Some(open) =
            self.files.with_untracked(|files| files.iter().find(|file| file.origin == origin).map(|file| file.node))
        {
            return Some(open);
        }
        self.open(file_name(url).into(), url.into(), &[], origin).await
    }

    pub async fn open_carried(self, name: &str, json: &str) {
        self.open(name.into(), bridge::text_file(name, json), &[], Origin::Carried(json.into())).await;
    }

    /// A file with what is at its top. The user is told if it cannot be read.
    pub async fn read(
        self,
        name: &str,
        source: &JsValue,
        together: &[File],
        origin: &Origin,
    ) -> Option<(bridge::File, Vec<Outline>)> {
        let opening = self.jobs.run(format!("Opening {name}"), new_controller(), async |signal, report| {
            let handle: bridge::File =
                bridge::open_file(source, together.into(), signal, report).await?.unchecked_into();
            let keys = bridge::outline(&handle, "", signal)
                .await
                .and_then(bridge::unpacked)
                .inspect_err(|_| handle.close())?;
            Ok((handle, keys))
        });
        let opened = opening.await;
        if let Err(Stopped::Failed(text)) = &opened {
            // A server that wants a sign-in refuses, sends a page, or leads to one that may not be read.
            let may_help = matches!(origin, Origin::Url(_) | Origin::SecretUrl(_))
                && ["Sign in", "sign-in", "CORS"].iter().any(|sign| text.contains(sign));
            self.offer(Message {
                heading: format!("Cannot open {name}"),
                text: text.clone(),
                remedy: may_help.then(|| Remedy::SignIn(origin.clone())),
            });
        }
        opened.ok()
    }

    pub fn tell_notices(self, node: NodeId, handle: &bridge::File) {
        let (notices, remedy) = (handle.notices(), bridge::has_choices(handle).then_some(Remedy::ReadAs(node)));
        if !notices.is_empty() {
            self.offer(Message { heading: handle.name(), text: notices.join("\n"), remedy });
        }
    }

    async fn open(self, name: String, source: JsValue, together: &[File], origin: Origin) -> Option<NodeId> {
        let (handle, keys) = self.read(&name, &source, together, &origin).await?;
        // A file that panes are waiting for takes the number that they know it by.
        let is_it = |awaited: &Awaited| match (&awaited.source, &origin) {
            (Source::Url(wanted), Origin::Url(url)) => wanted == url,
            (Source::Carried { json: wanted, .. }, Origin::Carried(json)) => **wanted == **json,
            (_, Origin::Carried(_)) => false,
            _ => !awaited.is_opening && awaited.name() == name,
        };
        let awaited = self.awaited.try_update(|all| Some(all.remove(all.iter().position(is_it)?).node))?;
        let node = self.catalog.try_update(|catalog| {
            let node = awaited.unwrap_or_else(|| catalog.reserve());
            catalog.add_file(node, handle.name());
            catalog.fill(node, keys);
            node
        })?;
        self.tell_notices(node, &handle);
        self.files.update(|files| files.push(OpenFile { node, handle, origin }));
        Some(node)
    }

    pub fn close(self, node: NodeId) {
        self.rewrite(|desk| {
            for pane in desk.cells_mut().flatten() {
                pane.tree.others.retain(|other| other.source != node);
                pane.overlays.retain(|overlay| overlay.source != node);
                (pane.ratio, pane.compared) =
                    (pane.ratio && !pane.overlays.is_empty(), pane.compared.filter(|&other| other != node));
            }
            desk.renumber(|source| (source != node).then_some(source));
        });
        self.awaited.update(|all| all.retain(|awaited| awaited.node != node));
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

    /// Opens the URLs again and again, for as long as that is asked for. A failure leaves the plots as they are.
    pub async fn monitor(self) {
        const HEADING: &str = "The plots are stale";
        loop {
            let time = self.monitoring.get_untracked();
            bridge::pause(time.unwrap_or(500).min(i32::MAX as u32)).await;
            if self.monitoring.get_untracked().is_none()
                || document().hidden()
                || !self.jobs.running.read_untracked().is_empty()
            {
                continue;
            }
            let (quiet, mut old, mut failure) = (bridge::Report::new(|_, _, _| {}), Vec::new(), None);
            for OpenFile { node, origin, .. } in self.files.get_untracked() {
                let (Origin::Url(url) | Origin::SecretUrl(url)) = origin else { continue };
                match bridge::open_file(&url.into(), Vec::new(), &new_controller().signal(), &quiet).await {
                    Ok(handle) => {
                        let (mut files, handle) =
                            (self.files.write_untracked(), bridge::File::unchecked_from_js(handle));
                        let slot = files.iter_mut().find(|file| file.node == node);
                        old.push(slot.map_or(handle.clone(), |file| std::mem::replace(&mut file.handle, handle)));
                    }
                    Err(thrown) => failure = Some(bridge::message_of(&thrown)),
                }
            }
            if failure.is_some() != self.messages.read_untracked().iter().any(|message| message.heading == HEADING) {
                self.messages.update(|all| all.retain(|message| message.heading != HEADING));
                failure.into_iter().for_each(|cause| self.tell(HEADING, cause));
            }
            *self.revision.write() += u32::from(!old.is_empty());
            bridge::pause(0).await;
            old.iter().for_each(bridge::File::close);
        }
    }

    /// In the active pane if that is empty, and else in a new tab.
    pub fn show_gallery(self, node: NodeId, compared: Option<NodeId>) {
        let (file, path) = self.catalog.read_untracked().place(node);
        self.desk.update(|desk| {
            if desk.active().as_ref().is_some_and(|pane| !pane.gallery) {
                desk.add_tab();
            }
            *desk.active_mut() = Some(Pane { gallery: true, compared, ..Pane::new(file, &path, "") });
        });
    }

    /// Draws a node over the selection, or in its place if there is no plot to draw over.
    pub fn overlay(self, node: NodeId) {
        let Some((kind, (source, item))) =
            self.catalog.with_untracked(|all| all.has(node).then(|| (all.node(node).kind(), all.place(node))))
        else {
            return;
        };
        let shown = self.selection.get_untracked().filter(|pane| !pane.gallery && !pane.inspect);
        match (kind, shown) {
            (None | Some(Kind::Directory), _) => {
                self.selection.set(Some(Pane { gallery: true, ..Pane::new(source, &item, "") }))
            }
            (Some(Kind::Histogram | Kind::Graph | Kind::Picture | Kind::Branch), Some(shown)) => {
                if shown.overlays.len() >= Pane::MOST_OVERLAYS {
                    return self.tell("Too many overlays", format!("A plot can have {}.", Pane::MOST_OVERLAYS));
                }
                // A branch takes the cut of the query that it is drawn over.
                let cut = if kind == Some(Kind::Branch) { TreeOption::parse(&shown.option).cut } else { String::new() };
                let option = TreeOption { cut, ..TreeOption::default() }.to_string();
                self.edit(|pane| {
                    pane.overlays.push(Overlay { source, item, option });
                    pane.tools = bridge::only_edits(&pane.tools);
                });
            }
            _ => self.activate(node),
        }
    }

    /// Opens the tree of files down to an item.
    pub async fn reveal(self, file: NodeId, item: String) {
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
        let is_shown = (before.source, &before.item) == (file, &item) && before.overlays.is_empty();
        let holds_only = toggles && kind == Some(Kind::Other) || matches!(kind, None | Some(Kind::Directory));
        if toggles && (holds_only || is_shown || !expanded) {
            spawn_local(self.set_expanded(node, !expanded));
        }
        let is_object = !matches!(kind, None | Some(Kind::Directory | Kind::Branch));
        if let Some(open) = self.file(file).filter(|open| is_object && open.origin != Origin::Console) {
            bridge::pick_for_console(&open.handle, &item);
        }
        if !holds_only && !is_shown {
            // The cut, linked plots and other trees stay while the user goes through the branches of one tree.
            let tree_of = |node| {
                self.catalog.with_untracked(|catalog| {
                    catalog.lineage(node).find(|&id| catalog.node(id).kind() == Some(Kind::Tree))
                })
            };
            let earlier = self.catalog.with_untracked(|catalog| catalog.towards(before.source, &before.item).0);
            let (cut, tree) = if tree_of(node).is_some() && tree_of(node) == tree_of(earlier) {
                (TreeOption::parse(&before.option).cut, TreeView { brush: None, ..before.tree })
            } else {
                Default::default()
            };
            self.selection.set(Some(Pane {
                source: file,
                item,
                option: TreeOption { cut, ..TreeOption::default() }.to_string(),
                tree,
                ..Pane::default()
            }));
        }
    }
}
