//! The multilayer perceptron.

use super::*;

pub(super) const TABLES: &[&Table] = &[];
