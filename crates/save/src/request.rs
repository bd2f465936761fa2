//! What is to be saved. `web/js/protocol.ts` mirrors these types.

use rootscope_engine::Packed;
use rootscope_fit::Outcome;
use rootscope_model::Drawable;
use rootscope_paint::Zoom;
use rootscope_query::{Dataset, Extraction};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct Saving {
    pub format: Format,
    /// Each with its path in the new file.
    pub items: Vec<(String, Item)>,
    /// The names of the files that are read, by their numbers.
    pub files: Vec<(u32, String)>,
    /// The rest is as in [`rootscope_store::Settings`].
    pub name: String,
    pub compression: Option<String>,
    pub time: [u32; 6],
    pub seed: u32,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Format {
    #[default]
    Root,
    Json,
    Arrow,
    /// C++ that draws one plot again. Its function is named after the file.
    Macro,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Item {
    /// An object or a directory, by its file and path. The empty path is all of the file.
    Stored(u32, String),
    Computed(Packed<Drawable>),
    /// A plot as a canvas, with the stored object that it was made of.
    Shown(Packed<Box<Shown>>, Option<(u32, String)>),
    Fit(Box<Outcome>),
    /// A column's name may have `*` and `?`. Without any names, all branches and all that is defined are written.
    Tree(Dataset, Extraction),
    /// All that these files have, added up.
    Merged(Vec<u32>),
}

/// What a plot is painted from. The page packs these as a tuple.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Shown {
    pub object: Drawable,
    pub option: String,
    /// The canvas that an editor has made of those two.
    pub edited: Option<Drawable>,
    pub zooms: Vec<Zoom>,
}
