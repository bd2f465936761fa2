//! Vectors of space and of space-time, rotations and boosts.

use super::*;

pub(super) const TABLES: &[&Table] = &[];
