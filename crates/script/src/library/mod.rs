//! ROOT's classes and C++'s library, as a macro sees them.

pub(crate) mod collections;
mod dates;
pub(crate) mod files;
pub(crate) mod functions;
pub(crate) mod geometry;
pub(crate) mod graphics;
pub(crate) mod graphs;
pub(crate) mod histograms;
pub(crate) mod math;
pub(crate) mod matrices;
pub(crate) mod networks;
pub(crate) mod objects;
mod patterns;
pub(crate) mod printf;
pub(crate) mod standard;
pub(crate) mod strings;
mod system;
mod table;
pub(crate) mod trees;
pub(crate) mod vectors;

use rootscope_model::Drawable;
pub(crate) use standard::SOURCES;
pub(crate) use table::{Body, Entry, Outcome, Table, table};

pub(crate) use crate::error::{Error, Result, fail};
pub(crate) use crate::machine::{Callback, Machine, Native, Portrait, Ref, Shape, Value, room};
pub(crate) use crate::program::{Number, Type};

/// The sections of the reference page.
pub(crate) static SECTIONS: &[(&str, &[&Table])] = &[
    ("C and C++", standard::TABLES),
    ("Objects", objects::TABLES),
    ("Strings", strings::TABLES),
    ("Regular expressions", patterns::TABLES),
    ("The session", system::TABLES),
    ("Dates", dates::TABLES),
    ("Collections, folders and tasks", collections::TABLES),
    ("Files and directories", files::TABLES),
    ("Histograms", histograms::TABLES),
    ("Graphs", graphs::TABLES),
    ("Functions and fits", functions::TABLES),
    ("Neural networks", networks::TABLES),
    ("Graphics", graphics::TABLES),
    ("Trees", trees::TABLES),
    ("Mathematics", math::TABLES),
    ("Matrices", matrices::TABLES),
    ("Physics vectors", vectors::TABLES),
    ("Geometry", geometry::TABLES),
];

/// Makes a live object of one that was read, whose class in the file was `class`. It belongs to no directory yet.
pub(crate) fn revive(c: &mut Machine, class: &str, object: Drawable) -> Result<Ref> {
    match object {
        Drawable::Histogram(_) | Drawable::PolyHistogram(_) | Drawable::Stack(_) | Drawable::Hyper(_) => {
            histograms::revive(c, class, object)
        }
        Drawable::Graph(_) | Drawable::Graph2D(_) | Drawable::MultiGraph(_) | Drawable::Scatter(_) => {
            graphs::revive(c, class, object)
        }
        Drawable::Function(function) => functions::revive(c, class, std::sync::Arc::unwrap_or_clone(function)),
        _ => graphics::revive(c, class, object),
    }
}
