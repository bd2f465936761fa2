//! Matrices, vectors and their decompositions.

use super::*;

pub(super) const TABLES: &[&Table] = &[];

/// A TMatrixD or TMatrixDSym from its rows, one after the other. It is for a result by value, or for `Machine::make`.
pub(crate) fn matrix(rows: usize, columns: usize, values: Vec<f64>) -> impl Native {
    crate::machine::Plain
}
