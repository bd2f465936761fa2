//! The view state: the one value that the page shows and that a link carries.

mod link;
mod ranges;
mod secrets;
mod tree_option;
mod tree_view;

pub use ranges::Ranges;
pub use secrets::has_secret;
pub use tree_option::TreeOption;
pub use tree_view::{Brush, LinkedPlot, OtherTree, TreeView};

/// What is open, and what is on show.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ViewState {
    /// The URLs of the open files.
    pub sources: Vec<String>,
    pub pane: Option<Pane>,
    /// Only the plot shows, without the browser round it.
    pub bare: bool,
}

/// An item on show.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Pane {
    /// An index into the sources.
    pub source: usize,
    pub item: String,
    /// A draw option; for a tree or a branch, a [`TreeOption`].
    pub option: String,
    /// For each plot in the picture, as far as any is zoomed.
    pub zooms: Vec<Ranges>,
    /// The item's members show instead of its plot.
    pub inspect: bool,
    pub tree: TreeView,
    /// The operations and the fit that are applied to the plot, as the JSON of `web/js/tools/state.ts`, or the settings
    /// of a geometry's view, as that of `web/js/space/settings.ts`. Empty for none.
    pub tools: String,
}
