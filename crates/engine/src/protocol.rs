//! What can be asked about a file, and the answers. `web/js/protocol.ts` mirrors these types.

use rootscope_model::{Drawable, Kind};
use serde::{Deserialize, Serialize};

use crate::{Floats, Packed};

/// A path is `directory/name;cycle`, and may go on into a tree with `/branch`, or into another object with its items and members.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Request {
    Open,
    List(String),
    /// The latest cycle of each key in a directory that can be drawn as it is.
    Drawables(String),
    /// All that is directly in a directory, or anywhere in a tree.
    Outline(String),
    Get(String),
    Json(Target),
    Data(Target),
    Drawable(String),
    /// A page of the members or elements of the value that `trail` leads to, by position, from an object.
    Inspect {
        path: String,
        trail: Vec<usize>,
        first: usize,
    },
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Target {
    Stored(String),
    /// The result of a query or a calculation.
    Computed(Packed<Drawable>),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Reply {
    /// Faults that did not keep the file from opening, the names of the trees at its top, and whether it ends where it
    /// says that it does.
    Opened(Vec<String>, Vec<String>, bool),
    Keys(Vec<KeyInfo>),
    Outline(Packed<Vec<Outline>>),
    Description(Description),
    Json(String),
    Data(Data),
    Drawable(Packed<Drawable>),
    Members(Packed<Members>),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct KeyInfo {
    pub name: String,
    pub cycle: u16,
    pub class_name: String,
    pub title: String,
}

/// A key or a branch, for a browser to list.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub name: String,
    /// The path from the directory or tree that was outlined; empty if that is just the name.
    pub path: String,
    pub class_name: String,
    pub title: String,
    pub kind: Kind,
    /// It has an outline of its own: it is a directory, a tree or a collection.
    pub has_more: bool,
    /// The branch, earlier in the same outline, that this one belongs to.
    pub parent: Option<usize>,
    /// What a branch takes in the file; 0 if that is not known.
    pub stored_bytes: u64,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Description {
    pub class_name: String,
    pub name: String,
    pub title: String,
    pub kind: Kind,
    /// Of a tree, or of a branch's tree.
    pub entries: Option<f64>,
    /// The path of a branch's tree.
    pub tree: Option<String>,
}

/// The numbers of a histogram or a graph.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub enum Data {
    Histogram { edges: Vec<Floats>, values: Floats, errors: Floats, entries: f64, mean: f64, std_dev: f64 },
    Graph { x: Floats, y: Floats, x_error_low: Floats, x_error_high: Floats, y_error_low: Floats, y_error_high: Floats },
    Graph2D { x: Floats, y: Floats, z: Floats },
    Scatter { x: Floats, y: Floats, color: Floats, size: Floats },
    Cloud { x: Floats, y: Floats, z: Floats, color: Floats, size: Floats },
}

/// A page of what is inside a value.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Members {
    pub page: Vec<Member>,
    pub total: usize,
    /// Why the object was not read whole.
    pub notice: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub name: String,
    pub summary: String,
    pub expandable: bool,
}
