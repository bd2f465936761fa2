//! Histograms of any number of dimensions, kept as their filled cells: THnSparse and THn.

use serde::{Deserialize, Serialize};

use crate::{Axis, Bins, Histogram, Refusal};

/// The most cells of a projection.
const MOST_CELLS: f64 = (1 << 24) as f64;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct HyperHistogram {
    pub name: String,
    pub title: String,
    pub axes: Vec<Axis>,
    /// For each filled cell in turn, its bin on each axis.
    pub bins: Vec<u32>,
    #[serde(with = "crate::bulk")]
    pub sums: Vec<f64>,
    /// Empty if they are not kept.
    #[serde(with = "crate::bulk")]
    pub squares: Vec<f64>,
    pub entries: f64,
}

impl HyperHistogram {
    /// Sums over all axes but one to three. An axis for which no bins are chosen gives those that it was saved showing,
    /// or else all, flow bins included.
    pub fn project(&self, axes: &[usize], chosen: &[Option<Bins>]) -> Result<Histogram, Refusal> {
        let kept = axes
            .iter()
            .enumerate()
            .map(|(at, axis)| self.axes.get(*axis).filter(|_| !axes[..at].contains(axis)).cloned());
        let Some(kept) = kept.collect::<Option<Vec<_>>>().filter(|kept| (1..=3).contains(&kept.len())) else {
            return Err(Refusal(format!(
                "A projection keeps one to three of the axes from 0 to {}",
                self.axes.len() - 1
            )));
        };
        if kept.iter().map(|axis| axis.bins() as f64 + 2.0).product::<f64>() > MOST_CELLS {
            return Err(Refusal(format!("A projection can have at most {MOST_CELLS} bins")));
        }
        let name = axes.iter().fold(format!("{}_proj", self.name), |name, axis| format!("{name}_{axis}"));
        let mut result = Histogram { moments: None, ..Histogram::on_axes(&name, &self.title, &kept) };
        result.squares = if self.squares.is_empty() { Vec::new() } else { result.sums.clone() };
        let range =
            |(index, axis): (usize, &Axis)| Some((index, chosen.get(index).cloned().flatten().or(axis.range.clone())?));
        let (ranges, mut is_whole): (Vec<_>, _) = (self.axes.iter().enumerate().filter_map(range).collect(), true);
        for (filled, bins) in self.bins.chunks(self.axes.len()).enumerate() {
            if !ranges.iter().all(|(axis, range)| range.contains(&(bins[*axis] as usize))) {
                is_whole = false;
                continue;
            }
            let cell = result.cell(std::array::from_fn(|place| axes.get(place).map_or(0, |&axis| bins[axis] as usize)));
            result.sums[cell] += self.sums[filled];
            self.squares.get(filled).inspect(|&square| result.squares[cell] += square);
        }
        result.entries = if is_whole { self.entries } else { result.statistics().effective_entries() };
        Ok(result)
    }
}
