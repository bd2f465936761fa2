//! Sums of weights per bin: filled a batch at a time, and merged across workers.

use rootscope_model::{Binning, Histogram, Moments, Profile, Spread};
use serde::{Deserialize, Serialize};

/// The cells of a tally, and what each keeps.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub binnings: Vec<Binning>,
    /// For each axis; empty if its bins are equal.
    pub edges: Vec<Vec<f64>>,
    pub is_profile: bool,
    pub weighted: bool,
}

/// Per cell. Empty if it is not kept.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
struct Sums(#[serde(with = "rootscope_model::bulk")] Vec<f64>);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub grid: Grid,
    /// Of weights, of their squares, of weight times a profile's value, and of weight times its square.
    sums: [Sums; 4],
    moments: Moments,
    pub rows: u64,
    /// Those of the histogram that it started from.
    earlier_entries: f64,
}

/// Working memory for [`Tally::fill`].
#[derive(Default)]
pub struct Scratch {
    cells: Vec<f64>,
    /// A row's weight if it lies inside all axes, or else 0.
    inner_weights: Vec<f64>,
}

impl Tally {
    /// Small enough to send, until [`Self::allocate`].
    pub fn unallocated(grid: Grid) -> Self {
        Self { grid, sums: Default::default(), moments: Moments::default(), rows: 0, earlier_entries: 0.0 }
    }

    pub fn allocate(&mut self) {
        let Grid { binnings, is_profile, weighted, .. } = &self.grid;
        let cells = binnings.iter().map(|binning| binning.bins + 2).product();
        self.sums =
            [true, *weighted, *is_profile, *is_profile].map(|is_kept| Sums(vec![0.0; if is_kept { cells } else { 0 }]));
    }

    /// What a histogram holds. The grid is weighted, and has its bins.
    pub fn of(grid: Grid, histogram: &Histogram) -> Self {
        let (weights, squares, values) = match &histogram.profile {
            Some(profile) => {
                (&profile.weights, &profile.squared_weights, [histogram.sums.clone(), histogram.squares.clone()])
            }
            None => (&histogram.sums, &histogram.squares, Default::default()),
        };
        let [values, squared_values] = values;
        let sums =
            [weights.clone(), if squares.is_empty() { weights } else { squares }.clone(), values, squared_values]
                .map(Sums);
        Self {
            grid,
            sums,
            moments: histogram.statistics_within(&Default::default()),
            rows: 0,
            earlier_entries: histogram.entries,
        }
    }

    /// Adds rows, given as one slice per axis, and one for a profile's value. Each pass is a loop simple enough to be vectorised.
    #[inline(never)]
    pub fn fill(&mut self, coordinates: &[&[f64]], weights: Option<&[f64]>, scratch: &mut Scratch) {
        let rows = coordinates[0].len();
        let Scratch { cells, inner_weights } = scratch;
        self.rows += rows as u64;
        // Added to this, a whole number sits in the low bits of a double, and needs no conversion to be an index.
        const INTEGER_IN_LOW_BITS: f64 = (1u64 << 52) as f64;
        cells.clear();
        cells.resize(rows, INTEGER_IN_LOW_BITS);
        inner_weights.clear();
        match weights {
            Some(weights) => inner_weights.extend_from_slice(weights),
            None => inner_weights.resize(rows, 1.0),
        }

        let mut stride = 1.0;
        for ((binning, edges), values) in self.grid.binnings.iter().zip(&self.grid.edges).zip(coordinates) {
            let (find, Binning { min, max, .. }) = (binning.finder(), *binning);
            if edges.is_empty() {
                locate(values, [min, max], stride, cells, inner_weights, find)
            } else {
                let find = |x: f64| edges.partition_point(|&edge| edge <= x || x.is_nan()) as f64;
                locate(values, [min, max], stride, cells, inner_weights, find);
            }
            stride *= binning.bins as f64 + 2.0;
        }

        let indices = cells.iter().map(|cell| cell.to_bits() as u32 as usize);
        let (dimensions, [Sums(totals), Sums(squares), Sums(values), Sums(squared_values)]) =
            (self.grid.binnings.len(), &mut self.sums);
        match weights {
            None if squares.is_empty() => indices.clone().for_each(|index| totals[index] += 1.0),
            _ => indices.clone().enumerate().for_each(|(row, index)| {
                let weight = weights.map_or(1.0, |weights| weights[row]);
                totals[index] += weight;
                squares[index] += weight * weight;
            }),
        }
        if self.grid.is_profile {
            for (row, (index, value)) in indices.zip(coordinates[dimensions]).enumerate() {
                let weight = weights.map_or(1.0, |weights| weights[row]);
                values[index] += weight * value;
                squared_values[index] += weight * value * value;
            }
        }

        let [weight, squared_weight] = sums(inner_weights, inner_weights, |weight, _| [weight, weight * weight]);
        let mut batch = Moments { weight, squared_weight, ..Moments::default() };
        for (axis, values) in coordinates.iter().enumerate().take(dimensions + usize::from(self.grid.is_profile)) {
            [batch.first[axis], batch.second[axis]] = sums(inner_weights, values, |weight, x| {
                // A value outside may be infinite, and 0 times that is not 0.
                let x = if weight == 0.0 { 0.0 } else { x };
                [weight * x, weight * x * x]
            });
        }
        for [a, b] in [[0, 1], [0, 2], [1, 2]].into_iter().filter(|[_, b]| *b < dimensions) {
            batch.mixed[a + b - 1] = mixed_sum(inner_weights, coordinates[a], coordinates[b]);
        }
        self.moments.merge(&batch);
    }

    /// Adds a tally with the same bins, or with bins that the range has since grown from, which lie whole in these.
    pub fn merge(&mut self, other: &Self) {
        self.rows += other.rows;
        self.moments.merge(&other.moments);
        self.earlier_entries += other.earlier_entries;
        let targets: Vec<_> = match self.grid.binnings == other.grid.binnings {
            true => Vec::new(),
            false => (0..other.sums[0].0.len()).map(|cell| self.cell_holding(cell, &other.grid.binnings)).collect(),
        };
        for (Sums(ours), Sums(theirs)) in self.sums.iter_mut().zip(&other.sums) {
            theirs.iter().enumerate().for_each(|(cell, sum)| ours[targets.get(cell).copied().unwrap_or(cell)] += sum);
        }
    }

    fn cell_holding(&self, mut cell: usize, finer: &[Binning]) -> usize {
        let (mut target, mut stride) = (0, 1);
        for (ours, theirs) in self.grid.binnings.iter().zip(finer) {
            target += stride
                * match cell % (theirs.bins + 2) {
                    0 => 0,
                    bin if bin > theirs.bins => ours.bins + 1,
                    bin => ours.find(theirs.low_edge(bin) + theirs.width() / 2.0),
                };
            cell /= theirs.bins + 2;
            stride *= ours.bins + 2;
        }
        target
    }

    /// `normalised` scales the bins within the range to a sum of 1.
    pub fn into_histogram(self, name: &str, title: &str, profile: Option<Spread>, normalised: bool) -> Histogram {
        let [Sums(mut totals), Sums(mut squares), Sums(values), Sums(squared_values)] = self.sums;
        let mut moments = self.moments;
        if normalised && profile.is_none() && moments.weight != 0.0 {
            let factor = moments.weight.recip();
            squares = if squares.is_empty() { &totals } else { &squares }
                .iter()
                .map(|square| square * factor * factor)
                .collect();
            totals.iter_mut().for_each(|sum| *sum *= factor);
            moments = Moments { weight: 1.0, ..moments.weighted_by(factor) };
        }
        // As in ROOT, a histogram has errors of its own only once it has met a weight other than 1.
        if squares == totals {
            squares = Vec::new();
        }
        let mut histogram = Histogram::new(name, title, &self.grid.binnings);
        histogram.axes.iter_mut().zip(self.grid.edges).for_each(|(axis, edges)| axis.variable_edges = edges);
        (histogram.entries, histogram.moments) = (self.earlier_entries + self.rows as f64, Some(moments));
        (histogram.sums, histogram.squares, histogram.profile) = match profile {
            Some(spread) => {
                (values, squared_values, Some(Profile { weights: totals, squared_weights: squares, spread }))
            }
            None => (totals, squares, None),
        };
        histogram
    }
}

/// Adds each row's bin on one axis to its cell, and takes the weight from those outside the range.
#[inline(never)]
fn locate(
    values: &[f64],
    [min, max]: [f64; 2],
    stride: f64,
    cells: &mut [f64],
    weights: &mut [f64],
    find: impl Fn(f64) -> f64,
) {
    for ((cell, weight), &x) in cells.iter_mut().zip(weights).zip(values) {
        *cell += stride * find(x);
        *weight = if (x >= min) & (x < max) { *weight } else { 0.0 };
    }
}

/// Two sums over pairs of values. Each is kept in several lanes, since one chain of additions cannot be vectorised.
#[inline(always)]
fn sums(a: &[f64], b: &[f64], terms: impl Fn(f64, f64) -> [f64; 2]) -> [f64; 2] {
    const LANES: usize = 4;
    let (mut first, mut second) = ([0.0; LANES], [0.0; LANES]);
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..LANES {
            let [one, two] = terms(a[lane], b[lane]);
            first[lane] += one;
            second[lane] += two;
        }
    }
    let rest = a_rest.iter().zip(b_rest).map(|(&a, &b)| terms(a, b));
    rest.fold([first.iter().sum(), second.iter().sum()], |[first, second], [one, two]| [first + one, second + two])
}

/// The sum of weight times two coordinates, in lanes like [`sums`].
fn mixed_sum(weights: &[f64], a: &[f64], b: &[f64]) -> f64 {
    let term = |weight: f64, a: f64, b: f64| if weight == 0.0 { 0.0 } else { weight * a * b };
    let [(weights, last_weights), (a, last_a), (b, last_b)] =
        [weights, &a[..weights.len()], &b[..weights.len()]].map(|column| column.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for ((weights, a), b) in weights.iter().zip(a).zip(b) {
        (0..4).for_each(|lane| lanes[lane] += term(weights[lane], a[lane], b[lane]));
    }
    let rest = last_weights.iter().zip(last_a).zip(last_b).map(|((&weight, &a), &b)| term(weight, a, b));
    lanes.into_iter().chain(rest).sum()
}
