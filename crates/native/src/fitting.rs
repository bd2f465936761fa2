//! Fits a formula to an object, or to the rows of a query.

use rootscope_fit::{Extras, Model, Outcome, Problem, Rows, Settings};
use rootscope_model::Drawable;

use crate::{Error, Result};

/// What a model is fitted to, of a query's result: its rows if it has kept them. As in the app, a model of x alone is
/// fitted to the points of a scatter plot.
pub fn operand(plot: rootscope_query::Outcome, model: &str, is_unbinned: bool) -> (Drawable, Option<Rows>) {
    let rows = is_unbinned.then_some(Rows { columns: plot.rows, is_range_chosen: plot.grows });
    let points = plot.picture.filter(|picture| !is_unbinned && is_fitted_in_place(picture, model));
    (points.unwrap_or_else(|| Drawable::Histogram(plot.histogram.into())), rows)
}

/// Whether the model is fitted to a query's picture, and not to its histogram.
pub fn is_fitted_in_place(picture: &Drawable, model: &str) -> bool {
    matches!(picture, Drawable::Graph(_)) && Model::new(model).is_ok_and(|model| model.dimensions() < 2)
}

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
