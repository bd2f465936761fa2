//! Operations on histograms.

use rootscope_fit::{Pulse, Settings, fit_slices};
use rootscope_model::{Axis, Bins, Comparison, Drawable, Histogram, Interval, Rebinning, Selection, Spread, Weighting};
use serde::Deserialize;

use super::{Calculated, ModelSource, refuse};
use crate::{Error, Floats, Packed};

/// Axes by their number, each with a range of its values. An infinite end takes in the flow bin.
type Ranges = Vec<(usize, [f64; 2])>;
type Other = Packed<Drawable>;

/// The arguments are those of the methods of [`Histogram`].
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Operation {
    Add(Other, f64),
    Multiply(Other),
    Divide(Other, bool),
    Scale(f64, bool),
    Normalize(f64, bool),
    Rebin(Vec<Rebinning>),
    Cumulative(bool),
    Smooth(usize),
    Project(Vec<usize>, Ranges),
    Profile(Vec<usize>, Ranges, Spread),
    FitSlices(usize, ModelSource, Settings, f64),
    Integral(Ranges, bool),
    Quantiles(Vec<f64>),
    KolmogorovTest(Other),
    Chi2Test(Other, Option<Weighting>),
    Efficiency(Other, Interval, Option<f64>),
    Ratio(Other),
    RatioPlot(Other),
}

fn histogram_of(object: &Drawable) -> Result<&Histogram, Error> {
    match object.main() {
        Drawable::Histogram(histogram) => Ok(histogram),
        Drawable::Hyper(histogram) => refuse(format!("{} has many dimensions. Project it first", histogram.name)),
        _ => refuse("This operation is for histograms and profiles"),
    }
}

fn bins_in(axes: &[Axis], ranges: &Ranges) -> Result<Vec<Option<Bins>>, Error> {
    let mut chosen = vec![None; axes.len().max(3)];
    for &(index, [low, high]) in ranges {
        let Some(axis) = axes.get(index) else {
            return refuse(format!("There is a range for axis {index}, but the last axis is {}", axes.len() - 1));
        };
        let (min, max) = (axis.binning.min, axis.binning.max);
        if !(low <= high && low < max && (high > min || low == min)) {
            return refuse(format!("The range from {low} to {high} has no bin of an axis from {min} to {max}"));
        }
        let inner = axis.covering(low.max(min), high.min(max));
        let first = if low.is_finite() { *inner.start() } else { 0 };
        chosen[index] = Some(first..=if high.is_finite() { *inner.end() } else { axis.bins() + 1 });
    }
    Ok(chosen)
}

pub(super) async fn serve(object: &Drawable, operation: Operation, pulse: Pulse<'_>) -> Result<Calculated, Error> {
    let made = |histogram: Histogram| Drawable::Histogram(histogram.into()).into();
    if let (Drawable::Hyper(own), Operation::Project(axes, ranges)) = (object, &operation) {
        return Ok(Calculated::Object(made(own.project(axes, &bins_in(&own.axes, ranges)?)?)));
    }
    let own = histogram_of(object)?;
    let selection = |ranges| -> Result<Selection, Error> {
        let chosen = bins_in(own.binned_axes(), ranges)?;
        Ok([0, 1, 2].map(|axis| chosen[axis].clone()))
    };
    let compared = |Comparison { statistic, freedom, probability, notices }| {
        Ok(Calculated::Comparison { statistic, ndf: freedom, probability, notices })
    };
    Ok(Calculated::Object(match &operation {
        Operation::Add(Packed(other), factor) => made(own.plus(histogram_of(other)?, *factor)?),
        Operation::Multiply(Packed(other)) => made(own.times(histogram_of(other)?)?),
        Operation::Divide(Packed(other), binomial) => made(own.over(histogram_of(other)?, *binomial)?),
        Operation::Scale(factor, by_width) => made(own.scaled(*factor, *by_width)?),
        Operation::Normalize(total, by_width) => made(own.normalised(*total, *by_width)?),
        Operation::Rebin(rebinnings) => made(own.rebinned(rebinnings)?),
        Operation::Cumulative(forward) => made(own.cumulated(*forward)),
        Operation::Smooth(passes) => made(own.smoothed(*passes)?),
        Operation::Project(axes, ranges) => made(own.project(axes, &selection(ranges)?)?),
        Operation::Profile(axes, ranges, spread) => made(own.profiled(axes, &selection(ranges)?, *spread)?),
        Operation::Efficiency(Packed(total), interval, level) => {
            own.efficiency(histogram_of(total)?, *interval, *level)?.into()
        }
        Operation::Ratio(Packed(other)) => Drawable::Graph(own.ratio(histogram_of(other)?)?.into()).into(),
        Operation::RatioPlot(Packed(other)) => own.ratio_plot(histogram_of(other)?)?.into(),
        Operation::FitSlices(axis, model, settings, least) => {
            let (histograms, failed) = fit_slices(own, *axis, &model.compile()?.0, settings, *least, pulse).await?;
            return Ok(Calculated::Slices { histograms: histograms.into_iter().map(made).collect(), failed });
        }
        Operation::Integral(ranges, by_width) => {
            return Ok(Calculated::Numbers(Floats(own.integral(&selection(ranges)?, *by_width).into())));
        }
        Operation::Quantiles(shares) => return Ok(Calculated::Numbers(Floats(own.quantiles(shares)?))),
        Operation::KolmogorovTest(Packed(other)) => return compared(own.kolmogorov_test(histogram_of(other)?)?),
        Operation::Chi2Test(Packed(other), weighting) => {
            return compared(own.chi2_test(histogram_of(other)?, *weighting)?);
        }
    }))
}
