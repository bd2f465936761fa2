//! The tabs, their grids, and what each pane shows. Stored links hold these names, so they never change.

use serde::{Deserialize, Serialize};

use crate::{Ranges, TreeView};

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// An item on show.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Pane {
    /// An index into the sources.
    pub source: usize,
    /// Empty for a file's first object, or in a gallery, for its top directory.
    pub item: String,
    /// A draw option; for a tree or a branch, a [`crate::TreeOption`].
    #[serde(skip_serializing_if = "is_default")]
    pub option: String,
    /// For each plot in the picture, as far as any is zoomed.
    #[serde(skip_serializing_if = "is_default")]
    pub zooms: Vec<Ranges>,
    /// The item's members show instead of its plot.
    #[serde(skip_serializing_if = "is_default")]
    pub inspect: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub tree: TreeView,
    /// The operations and the fit that are applied to the plot, as the JSON of `web/js/tools/state.ts`, or
    /// the settings of a geometry's view, as that of `web/js/space/settings.ts`. Empty for none.
    #[serde(skip_serializing_if = "is_default")]
    pub tools: String,
    #[serde(skip_serializing_if = "is_default")]
    pub overlays: Vec<Overlay>,
    /// The item's ratio to the first overlay shows beneath.
    #[serde(skip_serializing_if = "is_default")]
    pub ratio: bool,
    /// The item is a directory, whose objects show as thumbnails.
    #[serde(skip_serializing_if = "is_default")]
    pub gallery: bool,
    /// The source that a gallery's histograms are compared with.
    #[serde(skip_serializing_if = "is_default")]
    pub compared: Option<usize>,
}

/// An object that is drawn over a pane's own.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Overlay {
    pub source: usize,
    pub item: String,
    #[serde(skip_serializing_if = "is_default")]
    pub option: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tab {
    /// The widths of the columns and the heights of the rows, in proportion.
    pub tracks: [Vec<f64>; 2],
    /// Row by row.
    pub panes: Vec<Option<Pane>>,
    /// The pane that the toolbar and the browser are about.
    pub active: usize,
}

/// It always has a tab, and that has a pane for each cell of its grid.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Desk {
    pub tabs: Vec<Tab>,
    pub shown: usize,
}

impl Pane {
    pub const MOST_OVERLAYS: usize = 20;

    pub fn new(source: usize, item: &str, option: &str) -> Self {
        Self { source, item: item.into(), option: option.into(), ..Self::default() }
    }

    /// Each mention of a source.
    pub fn sources_mut(&mut self) -> impl Iterator<Item = &mut usize> {
        let others = self.tree.others.iter_mut().map(|other| &mut other.source);
        let overlays = self.overlays.iter_mut().map(|overlay| &mut overlay.source);
        [&mut self.source].into_iter().chain(others).chain(overlays).chain(&mut self.compared)
    }

    pub fn sources(&self) -> Vec<usize> {
        self.clone().sources_mut().map(|source| *source).collect()
    }

    /// Takes out what no plot could show.
    fn check(&mut self) {
        self.tree.linked.truncate(TreeView::MOST_LINKED);
        self.overlays.truncate(Self::MOST_OVERLAYS);
        for zooms in self.tree.linked.iter_mut().map(|plot| &mut plot.zooms).chain([&mut self.zooms]) {
            zooms.iter_mut().for_each(|ranges| *ranges = ranges.checked());
            while zooms.pop_if(|last| *last == Ranges::default()).is_some() {}
        }
    }
}

impl Default for Tab {
    fn default() -> Self {
        Self { tracks: [vec![1.0], vec![1.0]], panes: vec![None], active: 0 }
    }
}

impl Tab {
    pub const MOST_TRACKS: usize = 10;

    /// Of columns and of rows.
    pub fn shape(&self) -> [usize; 2] {
        [self.tracks[0].len(), self.tracks[1].len()]
    }

    /// Gives it an even grid. Its panes close up if they have to, and those that still find no cell are given back.
    pub fn reshape(&mut self, shape: [usize; 2]) -> Vec<Pane> {
        self.tracks = shape.map(|count| vec![1.0; count.clamp(1, Self::MOST_TRACKS)]);
        let cells = self.shape().iter().product();
        if self.panes.iter().skip(cells).any(Option::is_some) {
            self.panes.retain(Option::is_some);
        }
        let spare = self.panes.split_off(cells.min(self.panes.len())).into_iter().flatten().collect();
        self.panes.resize(cells, None);
        self.active = self.panes.iter().position(Option::is_none).unwrap_or(self.active.min(cells - 1));
        spare
    }
}

impl Default for Desk {
    fn default() -> Self {
        Self::of(None)
    }
}

impl Desk {
    pub const MOST_TABS: usize = 100;

    pub fn of(pane: Option<Pane>) -> Self {
        Self { tabs: vec![Tab { panes: vec![pane], ..Tab::default() }], shown: 0 }
    }

    pub fn tab(&self) -> &Tab {
        &self.tabs[self.shown]
    }

    pub fn tab_mut(&mut self) -> &mut Tab {
        &mut self.tabs[self.shown]
    }

    pub fn active(&self) -> &Option<Pane> {
        &self.tab().panes[self.tab().active]
    }

    pub fn active_mut(&mut self) -> &mut Option<Pane> {
        let tab = self.tab_mut();
        &mut tab.panes[tab.active]
    }

    pub fn cells_mut(&mut self) -> impl Iterator<Item = &mut Option<Pane>> {
        self.tabs.iter_mut().flat_map(|tab| &mut tab.panes)
    }

    pub fn panes(&self) -> impl Iterator<Item = &Pane> {
        self.tabs.iter().flat_map(|tab| &tab.panes).flatten()
    }

    /// Gives the sources new numbers. A pane that needs one without a number is emptied: it would show other values.
    pub fn renumber(&mut self, number: impl Fn(usize) -> Option<usize>) {
        for cell in self.cells_mut() {
            cell.take_if(|pane| {
                !pane.sources_mut().all(|source| number(*source).inspect(|&new| *source = new).is_some())
            });
        }
    }

    /// Changes the grid of the tab on show. Panes that it has no room for move to further tabs.
    pub fn reshape(&mut self, shape: [usize; 2]) {
        let (mut spare, mut at) = (self.tab_mut().reshape(shape), self.shown);
        while !spare.is_empty() {
            let mut tab = Tab { panes: spare.into_iter().map(Some).collect(), ..Tab::default() };
            (spare, at) = (tab.reshape(shape), at + 1);
            self.tabs.insert(at, tab);
        }
    }

    pub fn add_tab(&mut self) {
        self.tabs.push(Tab::default());
        self.shown = self.tabs.len() - 1;
    }

    pub fn close_tab(&mut self, index: usize) {
        self.tabs.drain(index.min(self.tabs.len())..self.tabs.len().min(index + 1));
        self.shown -= usize::from(index < self.shown);
        self.mend();
    }

    fn mend(&mut self) {
        self.tabs.extend(self.tabs.is_empty().then(Tab::default));
        self.shown = self.shown.min(self.tabs.len() - 1);
    }

    /// Makes any value that came from a link one that can be shown. Says whether nothing was lost by that.
    pub(crate) fn check(&mut self, sources: usize) -> bool {
        let count = self.panes().count();
        self.tabs.truncate(Self::MOST_TABS);
        for tab in &mut self.tabs {
            let is_sound = |sizes: &Vec<f64>| {
                (1..=Tab::MOST_TRACKS).contains(&sizes.len()) && sizes.iter().all(|size| (1e-3..1e3).contains(size))
            };
            if !tab.tracks.iter().all(is_sound) || tab.panes.len() != tab.shape().iter().product::<usize>() {
                tab.reshape(tab.shape());
            }
            tab.active = tab.active.min(tab.panes.len() - 1);
        }
        self.mend();
        self.renumber(|source| (source < sources).then_some(source));
        self.cells_mut().flatten().for_each(Pane::check);
        self.panes().count() == count
    }
}
