//! Numbers that sum up a histogram: integrals and quantiles.

use super::{Result, Selection, refuse};
use crate::Histogram;

impl Histogram {
    /// The sum of the chosen bins and its error. With `by_width`, each bin counts times its size.
    pub fn integral(&self, selection: &Selection, by_width: bool) -> [f64; 2] {
        let add = |(sum, variance): (f64, f64), cell: usize| {
            let size = if by_width { self.volume(cell) } else { 1.0 };
            (sum + size * self.value(cell), variance + (size * self.error(cell)).powi(2))
        };
        let (sum, variance) = self.cells_in(self.chosen(selection, false)).fold((0.0, 0.0), add);
        [sum, variance.sqrt()]
    }

    /// The x below which each of these shares lies, with the entries of a bin spread evenly over it.
    pub fn quantiles(&self, shares: &[f64]) -> Result<Vec<f64>> {
        let (axis, mut below) = (&self.axes[0], vec![0.0]);
        axis.inner().for_each(|bin| below.push(below[bin - 1] + self.value(bin)));
        let total = below[axis.bins()];
        if self.dimensions > 1 || !below.is_sorted() || total == 0.0 || !total.is_finite() {
            return refuse("Quantiles are of a 1D histogram that is not empty, and has no negative bin");
        }
        let quantile = |&share: &f64| {
            let wanted = share * total;
            let (first, end) =
                (below.partition_point(|&sum| sum < wanted), below.partition_point(|&sum| sum <= wanted));
            Ok(match share {
                _ if !(0.0..=1.0).contains(&share) => return refuse("The share of a quantile lies from 0 to 1"),
                0.0 => axis.low_edge(end),
                1.0 => axis.low_edge(first + 1),
                // It is reached on an edge, or all along some empty bins.
                _ if first < end => axis.low_edge(first + 1).midpoint(axis.low_edge(end)),
                _ => axis.low_edge(end) + axis.width(end) * (wanted - below[end - 1]) / (below[end] - below[end - 1]),
            })
        };
        shares.iter().map(quantile).collect()
    }
}
