//! Efficiencies and ratio plots.

use serde::Deserialize;

use super::{Result, Selection, refuse};
use crate::efficiency::{Method, Trials, curve};
use crate::{
    Color, Content, Drawable, ErrorBars, Framing, Graph, Histogram, Layer, Legend, LegendEntry, Pave, Style, TextStyle,
};

const ONE_SIGMA: f64 = 0.682_689_492_137;

/// How the interval of an efficiency is made. The last two are Bayesian, and named after their priors.
#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Interval {
    #[default]
    ClopperPearson,
    Normal,
    Wilson,
    AgrestiCoull,
    FeldmanCousins,
    MidP,
    Jeffreys,
    Uniform,
}

impl Histogram {
    pub(super) fn check_passed(&self, total: &Self) -> Result<()> {
        match (0..self.sums.len()).find(|&cell| self.value(cell) > total.value(cell) + 1e-6 * total.value(cell).abs()) {
            Some(cell) => {
                let [part, whole] = [self, total].map(|of| format!("{} of {}", of.value(cell), of.name));
                refuse(format!("More have passed than there are: in bin {cell}, {part} against {whole}"))
            }
            None => Ok(()),
        }
    }

    /// The share that this is of `total`, as TEfficiency gives it: a graph, or in two dimensions a histogram. With
    /// weights, the intervals that are not Bayesian are all normal ones.
    pub fn efficiency(&self, total: &Self, interval: Interval, level: Option<f64>) -> Result<Drawable> {
        self.check_bins(total)?;
        self.check_passed(total)?;
        let level = level.unwrap_or(ONE_SIGMA);
        if !(level > 0.0 && level < 1.0) || self.profile.is_some() || total.profile.is_some() {
            return refuse("An efficiency takes two histograms of counts, and a level between 0 and 1");
        }
        let bayesian = |prior: f64| Method::Bayesian { prior: [prior; 2], at_mode: false, shortest: false };
        let method = match interval {
            Interval::ClopperPearson => Method::ClopperPearson,
            Interval::Normal => Method::Normal,
            Interval::Wilson => Method::Wilson,
            Interval::AgrestiCoull => Method::AgrestiCoull,
            Interval::FeldmanCousins => Method::FeldmanCousins,
            Interval::MidP => Method::MidP,
            Interval::Jeffreys => bayesian(0.5),
            Interval::Uniform => bayesian(1.0),
        };
        let is_weighted = self.is_weighted() || total.is_weighted();
        let estimate = |cell: usize| {
            let squares = is_weighted.then(|| [self, total].map(|of| of.error(cell).powi(2)));
            method.estimate(Trials { passed: self.sums[cell], total: total.sums[cell], squares }, level)
        };
        let mut framing = Framing { title: format!("{} / {}", self.name, total.name), ..Framing::default() };
        (framing.axes[0].title, framing.axes[1].title) = (total.axes[0].title.clone(), "Efficiency".into());
        let mut style = Style::PLAIN;
        (style.marker.shape, style.marker.size) = (20, 0.7);
        Ok(curve(
            total.fresh(),
            Graph { name: format!("{}_efficiency", self.name), framing, style, ..Graph::default() },
            estimate,
        ))
    }

    /// The ratio of each bin to the other's. Counts get the exact interval for a ratio of Poisson means, as in
    /// TRatioPlot, and weights the errors of a quotient.
    pub fn ratio(&self, other: &Self) -> Result<Graph> {
        let (quotient, axis) = (self.over(other, false)?, &self.axes[0]);
        if self.dimensions > 1 {
            return refuse("A ratio plot is of 1D histograms. Divide these instead");
        }
        let are_counts = [self, other].iter().all(|of| !of.is_weighted() && of.sums.iter().all(|&sum| sum >= 0.0));
        let bins: Vec<_> = axis.inner().filter(|&bin| other.value(bin) != 0.0).collect();
        let bar = |&bin: &usize| {
            let trials = Trials { passed: self.sums[bin], total: self.sums[bin] + other.sums[bin], squares: None };
            match are_counts
                .then(|| Method::ClopperPearson.estimate(trials, ONE_SIGMA).map(|share| share / (1.0 - share)))
            {
                Some([low, ratio, high]) => (ratio - low, high - ratio),
                None => (quotient.error(bin), quotient.error(bin)),
            }
        };
        let (low, high): (Vec<f64>, Vec<f64>) = bins.iter().map(bar).unzip();
        let column = |of: &dyn Fn(usize) -> f64| bins.iter().map(|&bin| of(bin)).collect::<Vec<_>>();
        let (mut framing, halves) = (Framing::default(), column(&|bin| axis.width(bin) / 2.0));
        framing.axes[1].title = "Ratio".into();
        // Every point shows, but not the whole of the long bars of nearly empty bins.
        let ratios = bins.iter().map(|&bin| quotient.sums[bin]).filter(|ratio| ratio.is_finite());
        let (least, most) = ratios.fold((1.0, 1.0), |(least, most), ratio| (ratio.min(least), ratio.max(most)));
        let room = (high.iter().copied().fold(f64::MAX, f64::min).min(1.0) * 1.5).max(0.15 * (most - least)).max(1e-3);
        framing.last_range = [Some(least - room), Some(most + room)];
        Ok(Graph {
            x_errors: Some(ErrorBars { low: halves.clone(), high: halves, bends: Vec::new() }),
            y_errors: Some(ErrorBars { low, high, bends: Vec::new() }),
            ..Graph::of_panel(
                "ratio",
                framing,
                [column(&|bin| axis.center(bin)), column(&|bin| quotient.sums[bin])],
                1.0,
            )
        })
    }

    /// Both histograms, above their ratio.
    pub fn ratio_plot(&self, other: &Self) -> Result<Drawable> {
        let (ratio, mut both, mut second) = (self.ratio(other)?, self.fresh(), other.fresh());
        (second.style.line.color, second.style.marker.color) = (Color::Numbered(633), Color::Numbered(633));
        let top = |of: &Self| {
            of.cells_in(self.chosen(&Selection::default(), false))
                .map(|cell| of.value(cell) + of.error(cell))
                .fold(0.0, f64::max)
        };
        both.maximum = (top(other) > top(self)).then(|| 1.05 * top(other));
        let entry = |(of, option): (&Self, &str)| {
            let text = TextStyle { font: 0, size: 0.0, align: 0, color: Color::WHITE, angle: 0.0 };
            LegendEntry { label: of.name.clone(), option: option.into(), style: of.style, text, of: None }
        };
        let entries = [(&both, "l"), (&second, "le")].map(entry).into();
        let legend = Legend { entries, columns: 1, margin: 0.25, row_gap: 0.1, column_gap: 0.0, unplaced: None };
        let mut legend = Pave::new("legend", [[0.7, 0.79], [0.88, 0.88]], Content::Legend(legend));
        (legend.text.align, legend.border) = (12, 0);
        both.attached =
            vec![Layer::new(Drawable::Histogram(second.into()), "e"), Layer::new(Drawable::Pave(legend.into()), "")];
        Ok(Drawable::Histogram(Self { show_statistics: false, ..both }.into()).above(ratio))
    }
}
