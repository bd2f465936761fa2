//! All that the app knows, as signals.

use leptos::prelude::*;
use rootscope_view::{Desk, Pane, Source};

use crate::bridge;
use crate::catalog::{Catalog, NodeId};
use crate::console::Console;
use crate::history::History;
use crate::jobs::Jobs;

#[derive(Clone)]
pub struct OpenFile {
    pub node: NodeId,
    pub handle: bridge::File,
    pub origin: Origin,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Origin {
    Local,
    Url(String),
    /// A URL with a password or signature that the user typed. It stays out of links, and is not stored.
    SecretUrl(String),
    /// The JSON that a link brought.
    Carried(std::sync::Arc<str>),
    /// No file, but the canvases that macros have drawn.
    Console,
}

/// A file that panes need, and that is not open.
#[derive(Debug, Clone, PartialEq)]
pub struct Awaited {
    /// What the panes know it by.
    pub node: NodeId,
    pub source: Source,
    pub is_opening: bool,
}

/// One pane of the desk, or whichever is active. Its sources are nodes of the catalog.
#[derive(Clone, Copy)]
pub struct Selection {
    desk: RwSignal<Desk>,
    /// The tab and the cell.
    place: Option<[usize; 2]>,
}

impl Selection {
    fn of(self, desk: &Desk) -> &Option<Pane> {
        self.place.map_or(Some(desk.active()), |[tab, cell]| desk.tabs.get(tab)?.panes.get(cell)).unwrap_or(&None)
    }

    pub fn with<T>(self, read: impl FnOnce(&Option<Pane>) -> T) -> T {
        self.desk.with(|desk| read(self.of(desk)))
    }

    pub fn with_untracked<T>(self, read: impl FnOnce(&Option<Pane>) -> T) -> T {
        untrack(|| self.with(read))
    }

    pub fn get(self) -> Option<Pane> {
        self.with(Clone::clone)
    }

    pub fn get_untracked(self) -> Option<Pane> {
        self.with_untracked(Clone::clone)
    }

    pub fn update(self, change: impl FnOnce(&mut Option<Pane>)) {
        let mut desk = self.desk.write();
        let cell = match self.place {
            Some([tab, cell]) => desk.tabs.get_mut(tab).and_then(|tab| tab.panes.get_mut(cell)),
            None => Some(desk.active_mut()),
        };
        cell.map(change);
    }

    pub fn set(self, pane: Option<Pane>) {
        self.update(|cell| *cell = pane);
    }

    pub fn is_active(self) -> bool {
        self.place.is_none_or(|place| self.desk.with(|desk| [desk.shown, desk.tab().active] == place))
    }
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
    pub remedy: Option<Remedy>,
}

/// What a message offers to do.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Remedy {
    ReadAs(NodeId),
    SignIn(Origin),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Dialog {
    Share,
    Commands,
}

#[derive(Clone, Copy)]
pub struct App {
    pub files: RwSignal<Vec<OpenFile>, LocalStorage>,
    pub awaited: RwSignal<Vec<Awaited>>,
    pub catalog: RwSignal<Catalog>,
    pub search: RwSignal<String>,
    pub desk: RwSignal<Desk>,
    pub selection: Selection,
    pub history: RwSignal<History>,
    /// The node that the keyboard is on.
    pub cursor: RwSignal<Option<NodeId>>,
    pub messages: RwSignal<Vec<Message>>,
    pub jobs: Jobs,
    /// Only the plots show.
    pub bare: RwSignal<bool>,
    /// The milliseconds after which URLs are read again, and how often they have been.
    pub monitoring: RwSignal<Option<u32>>,
    pub revision: RwSignal<u32>,
    pub tool: RwSignal<Tool>,
    /// The list of trees to chain or befriend is open.
    pub choosing_trees: RwSignal<bool>,
    pub dialog: RwSignal<Option<Dialog>>,
    pub console: Console,
}

impl App {
    pub fn new() -> Self {
        let desk = RwSignal::default();
        Self {
            files: RwSignal::new_local(Vec::new()),
            awaited: RwSignal::default(),
            catalog: RwSignal::default(),
            search: RwSignal::default(),
            desk,
            selection: Selection { desk, place: None },
            history: RwSignal::default(),
            cursor: RwSignal::default(),
            messages: RwSignal::default(),
            jobs: Jobs::new(),
            bare: RwSignal::default(),
            monitoring: RwSignal::default(),
            revision: RwSignal::default(),
            tool: RwSignal::default(),
            choosing_trees: RwSignal::default(),
            dialog: RwSignal::default(),
            console: Console::default(),
        }
    }

    /// The same app, with one cell of one tab as its selection.
    pub fn in_cell(self, place: [usize; 2]) -> Self {
        Self { selection: Selection { desk: self.desk, place: Some(place) }, ..self }
    }

    pub fn file(self, node: NodeId) -> Option<OpenFile> {
        self.files.with_untracked(|files| files.iter().find(|file| file.node == node).cloned())
    }

    /// All but the console's canvases.
    pub fn real_files(self) -> Vec<bridge::File> {
        self.files.get().into_iter().filter(|file| file.origin != Origin::Console).map(|file| file.handle).collect()
    }

    pub fn file_name(self, node: NodeId) -> String {
        self.file(node).map(|file| file.handle.name()).unwrap_or_default()
    }

    pub fn tell(self, heading: impl Into<String>, text: impl Into<String>) {
        self.offer(Message { heading: heading.into(), text: text.into(), remedy: None });
    }

    pub fn offer(self, message: Message) {
        self.messages.update(|messages| {
            messages.retain(|earlier| *earlier != message);
            messages.push(message);
        });
    }

    /// Changes the selection, if there is one.
    pub fn edit(self, change: impl FnOnce(&mut Pane)) {
        self.selection.update(|cell| _ = cell.as_mut().map(change));
    }
}

impl Awaited {
    pub fn name(&self) -> &str {
        match &self.source {
            Source::Url(url) => rootscope_view::file_name(url),
            Source::Local(name) | Source::Carried { name, .. } => name,
        }
    }
}
