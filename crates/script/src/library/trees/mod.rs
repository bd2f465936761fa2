//! Trees, chains, readers and selectors.

use super::*;

pub(super) const TABLES: &[&Table] = &[];

/// For each of TTree::Draw's expressions its values, in the rows that pass the cut.
pub(crate) async fn columns(c: &mut Machine, tree: Ref, expressions: &[&str], cut: &str) -> Result<Vec<Vec<f64>>> {
    fail!("Trees cannot be read")
}
