//! All that the app knows, as signals.

use leptos::prelude::*;
use rootscope_view::{Ranges, TreeView};

use crate::bridge;
use crate::catalog::{Catalog, NodeId};
use crate::jobs::Jobs;

#[derive(Clone)]
pub struct OpenFile {
    pub node: NodeId,
    pub handle: bridge::File,
    pub origin: Origin,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Origin {
    Local,
    Url(String),
    /// A URL with a password or signature that the user typed. It stays out of links.
    SecretUrl(String),
}

/// The item on show.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Selection {
    pub file: NodeId,
    pub item: String,
    pub option: String,
    pub zooms: Vec<Ranges>,
    pub inspect: bool,
    /// The sources of its other trees are nodes of the catalog.
    pub tree: TreeView,
    pub tools: String,
}

/// What a drag on the plot of a query does.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Tool {
    #[default]
    Zoom,
    Brush,
    Lasso,
}

impl Tool {
    pub fn name(self) -> &'static str {
        ["zoom", "brush", "lasso"][self as usize]
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Message {
    pub heading: String,
    pub text: String,
}

#[derive(Clone, Copy)]
pub struct App {
    pub files: RwSignal<Vec<OpenFile>, LocalStorage>,
    pub catalog: RwSignal<Catalog>,
    pub search: RwSignal<String>,
    pub selection: RwSignal<Option<Selection>>,
    /// The node that the keyboard is on.
    pub cursor: RwSignal<Option<NodeId>>,
    pub messages: RwSignal<Vec<Message>>,
    pub jobs: Jobs,
    /// Only the plot shows.
    pub bare: RwSignal<bool>,
    pub tool: RwSignal<Tool>,
    /// The list of trees to chain or befriend is open.
    pub choosing_trees: RwSignal<bool>,
}

impl App {
    pub fn new() -> Self {
        Self {
            files: RwSignal::new_local(Vec::new()),
            catalog: RwSignal::default(),
            search: RwSignal::default(),
            selection: RwSignal::default(),
            cursor: RwSignal::default(),
            messages: RwSignal::default(),
            jobs: Jobs::new(),
            bare: RwSignal::default(),
            tool: RwSignal::default(),
            choosing_trees: RwSignal::default(),
        }
    }

    pub fn file(self, node: NodeId) -> Option<OpenFile> {
        self.files.with_untracked(|files| files.iter().find(|file| file.node == node).cloned())
    }

    pub fn tell(self, heading: impl Into<String>, text: impl Into<String>) {
        let message = Message { heading: heading.into(), text: text.into() };
        self.messages.update(|messages| {
            messages.retain(|earlier| *earlier != message);
            messages.push(message);
        });
    }

    /// Changes the selection, if there is one.
    pub fn edit(self, change: impl FnOnce(&mut Selection)) {
        if let Some(selection) = &mut *self.selection.write() {
            change(selection);
        }
    }
}
