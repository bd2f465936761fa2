//! A least-squares problem of any number of rows, kept as the triangle of its QR decomposition. Unlike the normal
//! equations, that does not square the problem's condition.

use nalgebra::{DMatrix, DVector};

/// R, with Qᵀr as one more column: the best step solves R·step = Qᵀr.
#[derive(Debug, Clone)]
pub(crate) struct Triangle(DMatrix<f64>);

/// The singular value decomposition of some columns of R, each divided by its scale.
pub(crate) struct Decomposed {
    pub values: DVector<f64>,
    /// A column for each value, in the units of the parameters.
    pub directions: DMatrix<f64>,
    /// Qᵀr along each direction.
    pub pulls: DVector<f64>,
}

/// With four sums, so that it is vectorised.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_runs, a_rest), (b_runs, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let runs = a_runs.iter().zip(b_runs);
    let sums = runs.fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

impl Triangle {
    pub fn new(unknowns: usize) -> Self {
        Self(DMatrix::zeros(unknowns, unknowns + 1))
    }

    /// Takes in more rows, by Householder reflections. There is a column for each unknown, and then the residuals.
    pub fn absorb(&mut self, columns: &mut [Vec<f64>]) {
        for row in 0..self.0.nrows() {
            let (column, later) = columns[row..].split_at_mut(1);
            let (column, top) = (&column[0], self.0[(row, row)]);
            let squares = dot(column, column);
            if squares < 1e-290 {
                continue;
            }
            let length = (top * top + squares).sqrt().copysign(top);
            self.0[(row, row)] = -length;
            for (other, place) in later.iter_mut().zip(row + 1..) {
                let share = (self.0[(row, place)] + dot(column, other) / (top + length)) / length;
                self.0[(row, place)] -= share * (top + length);
                other.iter_mut().zip(column).for_each(|(other, own)| *other -= share * own);
            }
        }
    }

    pub fn is_finite(&self) -> bool {
        self.0.iter().all(|entry| entry.is_finite())
    }

    pub fn column_length(&self, column: usize) -> f64 {
        self.0.column(column).norm()
    }

    /// By how much a step lowers the sum of squares, if the model is linear.
    pub fn gain(&self, step: &DVector<f64>) -> f64 {
        let change = self.0.columns(0, step.len()) * step;
        change.dot(&(self.0.column(step.len()) * 2.0 - &change))
    }

    /// `scales` has an entry for every unknown. The directions leave those that are not `chosen` as they are.
    pub fn decomposed(&self, chosen: &[usize], scales: &[f64]) -> Option<Decomposed> {
        let size = self.0.nrows();
        let mut directions = DMatrix::zeros(size, chosen.len());
        if chosen.is_empty() {
            return Some(Decomposed { values: DVector::zeros(0), directions, pulls: DVector::zeros(0) });
        }
        let scaled = DMatrix::from_fn(size, chosen.len(), |row, at| self.0[(row, chosen[at])] / scales[chosen[at]]);
        let svd = Some(scaled).filter(|_| self.is_finite())?.try_svd(true, true, f64::EPSILON, 200 * size)?;
        for (&unknown, column) in chosen.iter().zip(svd.v_t?.column_iter()) {
            directions.set_row(unknown, &(column.transpose() / scales[unknown]));
        }
        Some(Decomposed { values: svd.singular_values, directions, pulls: svd.u?.tr_mul(&self.0.column(size)) })
    }

    /// The length of each column, or 1 if it has none.
    pub fn scales(&self) -> Vec<f64> {
        (0..self.0.nrows())
            .map(|column| self.column_length(column))
            .map(|len| if len > 0.0 { len } else { 1.0 })
            .collect()
    }

    /// The best step. It has no part along directions that the rows do not determine.
    pub fn solve(&self) -> Option<DVector<f64>> {
        Some(self.decomposed(&(0..self.0.nrows()).collect::<Vec<_>>(), &self.scales())?.step(0.0).0)
    }
}

impl Decomposed {
    /// Directions whose values are smaller than this share of the largest are lost in rounding.
    pub const LEAST: f64 = 1e-13;

    /// The step under a damping, and its length in scaled units.
    pub fn step(&self, damping: f64) -> (DVector<f64>, f64) {
        let least = Self::LEAST * self.values.iter().copied().fold(0.0, f64::max);
        let along = |value: f64, pull: f64| if value > least { value * pull / (value * value + damping) } else { 0.0 };
        let lengths = self.values.zip_map(&self.pulls, along);
        (&self.directions * &lengths, lengths.norm())
    }
}
