//! FitSlices: fits each slice of a 2D histogram, and gathers the parameters.

use rootscope_formula::Model;
use rootscope_model::{Drawable, Histogram};

use crate::{Error, Problem, Pulse, Settings, refuse};

/// Fits along `axis` for each bin of the other axis. Gives a histogram for each parameter and one of chi-square over
/// its degrees of freedom, and the number of slices whose fits failed. Those, and the slices with fewer than `least`
/// entries, stay empty.
pub async fn fit_slices(
    histogram: &Histogram,
    axis: usize,
    model: &Model,
    settings: &Settings,
    least: f64,
    pulse: Pulse<'_>,
) -> Result<(Vec<Histogram>, usize), Error> {
    if histogram.dimensions != 2 || histogram.profile.is_some() || axis > 1 {
        return refuse("Slices are fitted along x or y of a 2D histogram");
    }
    let projected = |along: usize, bins| histogram.project(&[along], &bins).map_err(|error| Error::Refused(error.0));
    // What is wrong with the settings is wrong for every slice, and shows on their sum.
    let sum = Drawable::Histogram(projected(axis, Default::default())?.into());
    Problem::new(&sum, None, (model.clone(), None), settings, pulse)?;

    let across = &histogram.axes[1 - axis];
    let titles =
        model.names.iter().enumerate().map(|(at, name)| (at.to_string(), format!("Fitted value of par[{at}]={name}")));
    let empty = |(suffix, title): (String, String)| {
        let mut result =
            Histogram::on_axes(&format!("{}_{suffix}", histogram.name), &title, std::slice::from_ref(across));
        (result.squares, result.moments) = (result.sums.clone(), None);
        result
    };
    let mut results: Vec<_> = titles.chain([("chi2".into(), "chisquare".into())]).map(empty).collect();
    let mut failed = 0;
    for bin in across.range.clone().unwrap_or(across.inner()) {
        let mut bins: [_; 3] = Default::default();
        bins[1 - axis] = Some(bin..=bin);
        let slice = projected(axis, bins)?;
        if slice.entries == 0.0 || slice.entries < least {
            continue;
        }
        let slice = Drawable::Histogram(slice.into());
        let outcome = match Problem::new(&slice, None, (model.clone(), None), settings, pulse) {
            Ok(mut problem) => problem.solve().await.ok(),
            Err(_) => None,
        };
        let Some(outcome) = outcome.filter(|outcome| outcome.converged && outcome.ndf > 0) else {
            failed += 1;
            continue;
        };
        let numbers = outcome.values.into_iter().zip(outcome.errors).chain([(outcome.chi2 / outcome.ndf as f64, 0.0)]);
        for (result, (value, error)) in results.iter_mut().zip(numbers) {
            (result.sums[bin], result.squares[bin]) = (value, error * error);
            result.entries += 1.0;
        }
    }
    Ok((results, failed))
}
