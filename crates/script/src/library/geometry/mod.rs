//! Building a geometry with TGeoManager.

use super::*;
use crate::Picture;

pub(super) const TABLES: &[&Table] = &[];

/// The geometries that have been drawn.
pub(crate) fn pictures(c: &mut Machine) -> Result<Vec<Picture>> {
    Ok(Vec::new())
}
