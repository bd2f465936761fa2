//! Fits a formula to an object, or to the rows of a query.

use rootscope_fit::{Extras, Model, Outcome, Problem, Rows, Settings};
use rootscope_model::Drawable;

use crate::{Error, Result};

/// Gives the result and its picture. With `rows`, the fit is unbinned, and `object` is their histogram.
pub fn fit(object: &Drawable, rows: Option<Rows>, model: &str, settings: &Settings) -> Result<(Outcome, Drawable)> {
    fit_with(object, rows, model, settings, Extras::default())
}

pub fn fit_with(
    object: &Drawable,
    rows: Option<Rows>,
    model: &str,
    settings: &Settings,
    extras: Extras,
) -> Result<(Outcome, Drawable)> {
    let has_none = rows.as_ref().is_some_and(|rows| rows.columns.is_empty());
    if has_none {
        return Err(Error::request(
            "An unbinned fit takes at most ten million rows. Tighten the cut, or fit the histogram with L.",
        ));
    }
    let model = Model::new(model).map_err(rootscope_fit::Error::from)?;
    let mut problem = Problem::new(object, rows, (model, None), settings, &|| None)?;
    let outcome = pollster::block_on(problem.solve())?;
    let picture = problem.picture(&outcome, extras)?;
    Ok((outcome, picture))
}
