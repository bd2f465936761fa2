//! What the tree viewer shows besides one query. Stored links hold these names, so they never change.

use serde::{Deserialize, Serialize};

use crate::Ranges;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct TreeView {
    /// The rows show as a table instead of a plot.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub table: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub brush: Option<Brush>,
    /// More plots of the same tree, under the same cut.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub linked: Vec<LinkedPlot>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub others: Vec<OtherTree>,
}

/// A part of one plot, which cuts all the others.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Brush {
    pub condition: String,
    /// Of x and y.
    pub ranges: [Option<[f64; 2]>; 2],
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct LinkedPlot {
    pub expression: String,
    pub option: String,
    pub zooms: Vec<Ranges>,
    pub brush: Option<Brush>,
}

/// A tree that is chained to the one on show, or is its friend.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct OtherTree {
    /// An index into the sources.
    pub source: usize,
    pub item: String,
    /// Present for a friend.
    pub alias: Option<String>,
    /// The branches by which a friend's entries are matched, with commas between them.
    pub index: String,
}

impl TreeView {
    pub const MOST_LINKED: usize = 15;

    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }

    /// The conditions on a linked plot, or with `None`, on the main one: the brushes of all the others.
    pub fn brushes_on(&self, plot: Option<usize>) -> Vec<String> {
        let linked = self.linked.iter().enumerate().map(|(index, linked)| (Some(index), &linked.brush));
        let others = [(None, &self.brush)].into_iter().chain(linked).filter(|(owner, _)| *owner != plot);
        others.filter_map(|(_, brush)| Some(brush.as_ref()?.condition.clone())).collect()
    }
}
