//! Histograms, profiles, stacks and axes.

use rootscope_model::Histogram;

use super::*;

pub(super) const TABLES: &[&Table] = &[];

/// A new object of a class such as "TH1F", in no directory.
pub(crate) fn make(c: &mut Machine, class: &str, histogram: Histogram) -> Result<Ref> {
    fail!("There are no histograms")
}

/// Changes or reads the histogram of an object. Its functions are in `functions_of`, not in `attached`.
pub(crate) fn with<T>(c: &Machine, object: Ref, work: impl FnOnce(&mut Histogram) -> T) -> Result<T> {
    fail!("There are no histograms")
}

/// As Fill: a coordinate for each axis, then the value if it is a profile.
pub(crate) fn fill(c: &Machine, object: Ref, row: &[f64], weight: f64) -> Result<()> {
    fail!("There are no histograms")
}

/// GetListOfFunctions, of a histogram or of any kind of graph.
pub(crate) fn functions_of(c: &mut Machine, object: Ref) -> Result<Ref> {
    collections::list_of(c, object, 0)
}

/// The TAxis of any object that has `Native::axis`.
pub(crate) fn axis_of(c: &mut Machine, object: Ref, which: usize) -> Result<Ref> {
    fail!("There are no axes")
}

pub(super) fn revive(c: &mut Machine, class: &str, object: Drawable) -> Result<Ref> {
    fail!("A macro cannot use a stored {class}")
}
