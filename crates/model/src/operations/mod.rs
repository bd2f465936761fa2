//! Computing with histograms. Each operation gives a new one, whose errors are ROOT's after Sumw2.

mod arithmetic;
mod comparison;
mod ratios;
mod regrouping;
mod smoothing;
mod summaries;

pub use comparison::{Comparison, Weighting};
pub use ratios::Interval;
pub use regrouping::Rebinning;

use crate::{Axis, Bins, ErrorMode, Histogram};

/// Why an operation cannot be done.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{0}.")]
pub struct Refusal(pub String);

type Result<T> = std::result::Result<T, Refusal>;

/// For each axis, the bins to take. Without any, it is those that the histogram was saved showing, or else all.
pub type Selection = [Option<Bins>; 3];

const AXES: [&str; 3] = ["x", "y", "z"];

fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(Refusal(cause.into()))
}

impl Histogram {
    /// An empty histogram with copies of these axes.
    pub fn on_axes(name: &str, title: &str, axes: &[Axis]) -> Self {
        let mut histogram = Self::new(name, title, &axes.iter().map(|axis| axis.binning).collect::<Vec<_>>());
        for (own, axis) in histogram.axes.iter_mut().zip(axes) {
            *own = Axis { style: own.style.clone(), range: None, ..axis.clone() };
        }
        histogram
    }

    /// The chosen bins of each axis. `flows` are among them where nothing is chosen.
    pub fn chosen(&self, selection: &Selection, flows: bool) -> [Bins; 3] {
        std::array::from_fn(|index| match (&self.axes[index], &selection[index]) {
            _ if index >= self.dimensions => 0..=0,
            (axis, Some(bins)) => *bins.start()..=(axis.bins() + 1).min(*bins.end()),
            (axis, None) => axis.range.clone().unwrap_or(if flows { 0..=axis.bins() + 1 } else { axis.inner() }),
        })
    }

    /// The cells of these bins, with x running fastest.
    pub fn cells_in(&self, [xs, ys, zs]: [Bins; 3]) -> impl Iterator<Item = usize> {
        let rows = zs.flat_map(move |z| ys.clone().map(move |y| (y, z)));
        rows.flat_map(move |(y, z)| xs.clone().map(move |x| self.cell([x, y, z])))
    }

    /// The size of a cell.
    pub fn volume(&self, cell: usize) -> f64 {
        self.binned_axes().iter().zip(self.bins_of(cell)).map(|(axis, bin)| axis.width(bin)).product()
    }

    /// Whether the errors are other than those of plain counts.
    pub fn is_weighted(&self) -> bool {
        self.profile.is_some()
            || self.squares.iter().zip(&self.sums).any(|(square, sum)| (square - sum).abs() > 1e-5 * sum.abs())
    }

    /// A copy without what was about the old contents: fits, and the range and levels that were chosen for them.
    fn fresh(&self) -> Self {
        Self { minimum: None, maximum: None, drawn_sum: None, levels: Vec::new(), attached: Vec::new(), ..self.clone() }
    }

    /// A plain histogram on the same axes, from the value and the variance of each cell.
    fn with_cells(&self, cell: impl Fn(usize) -> (f64, f64)) -> Self {
        let (sums, squares) = (0..self.sums.len()).map(cell).unzip();
        let mut result = Self { sums, squares, profile: None, error_mode: ErrorMode::Symmetric, ..self.fresh() };
        (result.moments, result.entries) = (None, result.effective_entries());
        result
    }

    /// Of all cells, as ResetStats counts them.
    fn effective_entries(&self) -> f64 {
        let [sum, variance] = [&self.sums, &self.squares].map(|all| all.iter().sum::<f64>());
        if variance > 0.0 { sum * sum / variance } else { sum.abs() }
    }

    /// Takes the statistics from the inner bins.
    fn recount(&mut self) {
        self.moments = None;
        self.entries = self.statistics_within(&Selection::default()).effective_entries();
    }

    /// Refuses another histogram unless its bins are the same, and says how they differ.
    pub fn check_bins(&self, other: &Self) -> Result<()> {
        let differ = |how: String| refuse(format!("{} and {} have different bins: {how}", self.name, other.name));
        if self.dimensions != other.dimensions {
            return differ(format!("the first has {} axes and the second {}", self.dimensions, other.dimensions));
        }
        for ((a, b), name) in self.binned_axes().iter().zip(other.binned_axes()).zip(AXES) {
            let describe = |axis: &Axis| format!("{} from {} to {}", axis.bins(), axis.binning.min, axis.binning.max);
            let is_apart =
                |edge: &usize| (a.low_edge(*edge) - b.low_edge(*edge)).abs() > 1e-7 * a.width((*edge).min(a.bins()));
            if a.bins() != b.bins() || [1, a.bins() + 1].iter().any(is_apart) {
                return differ(format!("along {name}, {} against {}", describe(a), describe(b)));
            }
            if let Some(bin) = a.inner().find(is_apart) {
                return differ(format!(
                    "along {name}, bin {bin} starts at {} against {}",
                    a.low_edge(bin),
                    b.low_edge(bin)
                ));
            }
            let is_named = !a.labels.is_empty() && !b.labels.is_empty();
            if let Some(bin) = a.inner().find(|&bin| is_named && a.label(bin) != b.label(bin)) {
                let [first, second] = [a, b].map(|axis| axis.label(bin).unwrap_or_default());
                return differ(format!("along {name}, bin {bin} is \"{first}\" against \"{second}\""));
            }
        }
        Ok(())
    }
}
