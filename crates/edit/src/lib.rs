//! A user's changes to a plot: applying them, the forms that offer them, and what the pointer takes hold of.
//!
//! Edits never touch the stored object. They are values under the address of a part, such as `pad/histogram1`, and a
//! key, such as `line.color`. Links hold both, so neither ever changes. One walk over a copy of the object applies them
//! and fills in the form of one part, so that a form cannot offer what would not be applied.

mod attributes;
mod axes;
mod boxes;
mod data;
mod figures;
mod form;
mod grips;
mod layers;
mod look;
mod pads;
mod plots;
mod pointer;
mod statistics;
mod walk;

use std::collections::BTreeMap;

pub use form::{Control, Field, Value};
pub use grips::{Drag, Selection};
use rootscope_model::Drawable;
use serde::Serialize;

/// By address, and then by key.
pub type Edits = BTreeMap<String, BTreeMap<String, Value>>;

/// The address of the canvas itself. An object that is no canvas is put into one.
const CANVAS: &str = "pad";

/// Something that has a form.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Part {
    pub address: String,
    pub label: String,
}

/// An object as it is drawn.
#[derive(Clone, Copy)]
pub struct Original<'a> {
    pub object: &'a Drawable,
    pub option: &'a str,
    /// What the edits put into new pads, by the names that they give.
    pub others: &'a BTreeMap<String, Drawable>,
}

/// A canvas with its edits. It is painted with no option.
#[derive(Debug, Clone)]
pub struct Edited {
    pub canvas: Drawable,
    pub parts: Vec<Part>,
    /// What could not be applied, and numbers that were changed by hand.
    pub notices: Vec<String>,
    /// The part that has its form filled in.
    selected: String,
    fields: Vec<Field>,
    placing: Option<form::Placing>,
    /// Of each layer, by its id.
    addresses: BTreeMap<u32, String>,
}

impl Original<'_> {
    pub fn edited(self, edits: &Edits, selected: &str) -> Edited {
        walk::Walk::new(self, edits, selected).run(self)
    }

    /// A lone histogram or graph with only the edits of its numbers, for a fit; nothing if they change none. Applying
    /// all the edits to the result does not apply these twice.
    pub fn reshaped(self, edits: &Edits) -> Option<Drawable> {
        data::reshaped(walk::Walk::new(self, edits, ""), self.object)
    }
}
