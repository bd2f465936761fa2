//! Matrices, vectors and their decompositions.

mod arithmetic;
mod classes;
mod decompositions;
mod eigen;
mod factors;
mod members;
mod printing;
mod sparse;
mod storage;
mod views;

use nalgebra::DMatrix;
use storage::{Matrix, argument, read, this};

use super::*;

pub(super) const TABLES: &[&Table] = &[
    &members::NUMBERS,
    &members::BASE,
    &classes::DENSE,
    &classes::SYMMETRIC,
    &sparse::SPARSE,
    &classes::MATRICES,
    &classes::VECTORS,
    &arithmetic::OPERATORS,
    &arithmetic::PRODUCTS,
    &arithmetic::FUNCTIONS,
    &classes::DOUBLE_MATRICES,
    &classes::FLOAT_MATRICES,
    &classes::DOUBLE_VECTORS,
    &classes::FLOAT_VECTORS,
    &classes::NAMES,
    &views::LINE,
    &views::LINES,
    &views::DIAGONALS,
    &views::PARTS,
    &views::ASSIGNMENTS,
    &views::DOUBLE_LINES,
    &views::FLOAT_LINES,
    &decompositions::BASE,
    &decompositions::CONSTRUCTORS,
    &decompositions::LU,
    &decompositions::CHOLESKY,
    &decompositions::QR,
    &decompositions::SVD,
    &eigen::SYMMETRIC_EIGEN,
    &eigen::EIGEN,
    &eigen::EIGENVECTORS,
    &decompositions::LEAST_SQUARES,
];

/// A TMatrixD or TMatrixDSym from its rows, one after the other. It is for a result by value, or for `Machine::make`.
pub(crate) fn matrix(rows: usize, columns: usize, mut values: Vec<f64>) -> impl Native {
    values.resize(rows * columns, 0.0);
    Matrix { size: [rows, columns], values, ..Matrix::default() }
}

/// The rows, the columns and the values, row after row, of any matrix or vector. A vector is one column.
pub(crate) fn contents(c: &Machine, object: Ref) -> Result<(usize, usize, Vec<f64>)> {
    read(c, object).map(|Matrix { size: [rows, columns], values, .. }| (rows, columns, values))
}

/// Refuses work that would keep Stop waiting for many seconds, since nalgebra cannot pause.
fn affordable(sizes: [usize; 3], weight: f64) -> Result<()> {
    match weight * sizes.iter().map(|&size| size as f64).product::<f64>() {
        ..1e10 => Ok(()),
        _ => fail!("A matrix of {} by {} is too large for this operation", sizes[0], sizes[1]),
    }
}
