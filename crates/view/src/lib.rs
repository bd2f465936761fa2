//! The view state: the one value that the page shows and that a link carries.

mod desk;
mod fragment;
mod link;
mod parameters;
mod ranges;
mod secrets;
mod tree_option;
mod tree_view;

pub use desk::{Desk, Overlay, Pane, Tab};
pub use ranges::Ranges;
pub use secrets::has_secret;
use serde::{Deserialize, Serialize};
pub use tree_option::TreeOption;
pub use tree_view::{Brush, LinkedPlot, OtherTree, TreeView};

/// What is open, and what is on show.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ViewState {
    pub sources: Vec<Source>,
    pub desk: Desk,
    /// Only the plots show, without the browser round them.
    pub bare: bool,
    /// The milliseconds after which the URLs are read again.
    pub monitoring: Option<u32>,
}

/// An open file. Stored links hold these names, so they never change.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Source {
    Url(String),
    /// The name of a file that the user has to open again.
    Local(String),
    /// A file of ROOT's JSON, with all its text.
    Carried {
        name: String,
        json: String,
    },
}

impl Source {
    pub fn url(&self) -> Option<&str> {
        if let Self::Url(url) = self { Some(url) } else { None }
    }
}

/// What a URL's file is called.
pub fn file_name(url: &str) -> &str {
    let name =
        url.split(['?', '#']).next().and_then(|address| address.rsplit(['/', '@']).find(|part| !part.is_empty()));
    name.unwrap_or("the URL")
}
