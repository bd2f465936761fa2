//! Sums of weights per bin: filled a batch at a time, and merged across workers.

use rootscope_model::{Binning, Histogram, Moments};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub binnings: Vec<Binning>,
    sums: Vec<f64>,
    /// Empty if every weight is 1.
    squares: Vec<f64>,
    moments: Moments,
    pub rows: u64,
}

/// Working memory for [`Tally::fill`].
#[derive(Default)]
pub(crate) struct Scratch {
    cells: Vec<f64>,
    /// A row's weight if it lies inside all axes, or else 0.
    inner_weights: Vec<f64>,
}

impl Tally {
    pub fn new(binnings: &[Binning], weighted: bool) -> Self {
        let cells = binnings.iter().map(|binning| binning.bins + 2).product();
        let squares = vec![0.0; if weighted { cells } else { 0 }];
        Self { binnings: binnings.to_vec(), sums: vec![0.0; cells], squares, moments: Moments::default(), rows: 0 }
    }

    /// Adds rows, given as one slice per axis. Each pass is a loop simple enough to be vectorised.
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
        for (binning, values) in self.binnings.iter().zip(coordinates) {
            let (find, Binning { min, max, .. }) = (binning.finder(), *binning);
            for ((cell, weight), &x) in cells.iter_mut().zip(inner_weights.iter_mut()).zip(*values) {
                *cell += stride * find(x);
                *weight = if (x >= min) & (x < max) { *weight } else { 0.0 };
            }
            stride *= binning.bins as f64 + 2.0;
        }

        let indices = cells.iter().map(|cell| cell.to_bits() as u32 as usize);
        match weights {
            None => indices.for_each(|index| self.sums[index] += 1.0),
            Some(weights) => indices.zip(weights).for_each(|(index, weight)| {
                self.sums[index] += weight;
                self.squares[index] += weight * weight;
            }),
        }

        let [weight, squared_weight] = sums(inner_weights, inner_weights, |weight, _| [weight, weight * weight]);
        let mut batch = Moments { weight, squared_weight, ..Moments::default() };
        for (axis, values) in coordinates.iter().enumerate() {
            [batch.first[axis], batch.second[axis]] = sums(inner_weights, values, |weight, x| {
                // A value outside may be infinite, and 0 times that is not 0.
                let x = if weight == 0.0 { 0.0 } else { x };
                [weight * x, weight * x * x]
            });
        }
        self.moments.merge(&batch);
    }

    /// Adds a tally with the same bins, or with bins that the range has since grown from, which lie whole in these.
    pub fn merge(&mut self, other: &Self) {
        self.rows += other.rows;
        self.moments.merge(&other.moments);
        let same_bins = self.binnings == other.binnings;
        for (cell, sum) in other.sums.iter().enumerate() {
            let target = if same_bins { cell } else { self.cell_holding(cell, &other.binnings) };
            self.sums[target] += sum;
            if let Some(square) = other.squares.get(cell) {
                self.squares[target] += square;
            }
        }
    }

    fn cell_holding(&self, mut cell: usize, finer: &[Binning]) -> usize {
        let (mut target, mut stride) = (0, 1);
        for (ours, theirs) in self.binnings.iter().zip(finer) {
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

    /// The histogram of these rows, each weighted by a further `factor`.
    pub fn into_histogram(self, name: &str, title: &str, factor: f64) -> Histogram {
        let scaled = |values: &[f64], by: f64| values.iter().map(|value| value * by).collect::<Vec<_>>();
        let squares = scaled(if self.squares.is_empty() { &self.sums } else { &self.squares }, factor * factor);
        let sums = scaled(&self.sums, factor);
        let Moments { weight, squared_weight, first, second } = self.moments;
        let [first, second] = [first, second].map(|sums| sums.map(|sum| sum * factor));
        Histogram {
            // As in ROOT, a histogram has errors of its own only once it has met a weight other than 1.
            squares: if squares == sums { Vec::new() } else { squares },
            sums,
            entries: self.rows as f64,
            moments: Some(Moments {
                weight: weight * factor,
                squared_weight: squared_weight * factor * factor,
                first,
                second,
            }),
            ..Histogram::new(name, title, &self.binnings)
        }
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
