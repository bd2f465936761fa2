//! Functions, fits and minimisers.

use rootscope_model::Function;

use super::*;

pub(super) const TABLES: &[&Table] = &[];

/// The value of a TF1, TF2 or TF3 at each point, given a column for each variable.
pub(crate) fn values(c: &mut Machine, function: Ref, columns: &[&[f64]]) -> Result<Vec<f64>> {
    fail!("There are no functions")
}

/// As `gROOT->GetFunction`, which also knows "gaus" and the other standard ones.
pub(crate) fn named(c: &mut Machine, name: &str) -> Result<Option<Ref>> {
    Ok(None)
}

pub(super) fn revive(c: &mut Machine, class: &str, function: Function) -> Result<Ref> {
    fail!("A macro cannot use a stored {class}")
}
