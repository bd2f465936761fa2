//! Graphs of all kinds.

use rootscope_model::Graph;

use super::*;

pub(super) const TABLES: &[&Table] = &[];

/// A new object of a class such as "TGraphErrors".
pub(crate) fn make(c: &mut Machine, class: &str, graph: Graph) -> Result<Ref> {
    fail!("There are no graphs")
}

pub(super) fn revive(c: &mut Machine, class: &str, object: Drawable) -> Result<Ref> {
    fail!("A macro cannot use a stored {class}")
}
