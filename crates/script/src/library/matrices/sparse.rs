//! TMatrixDSparse, which holds only the elements that have been given.

use std::collections::BTreeMap;

use super::storage::{self, Bounds, given_bounds};
use super::*;

const MOST_ELEMENTS: usize = 8_000_000;

#[derive(Debug, Clone, Default)]
pub(super) struct Sparse {
    pub bounds: Bounds,
    /// Where each element is among the values. A new one comes last, so that references to the others stay good.
    slots: BTreeMap<[usize; 2], usize>,
    values: Vec<f64>,
    /// The start of each row and the column of each element, as they were when last asked for.
    indices: [Vec<f64>; 2],
}

impl Native for Sparse {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn numbers(&mut self, field: u32) -> Option<&mut [f64]> {
        Some(if field == 0 { &mut self.values } else { self.indices.get_mut(field as usize - 1)? })
    }
}

impl Sparse {
    /// Elements at the same place are added.
    pub fn new(bounds: Bounds, elements: impl IntoIterator<Item = ([usize; 2], f64)>) -> Result<Self> {
        let mut own = Self { bounds, ..Self::default() };
        for (count, (place, value)) in elements.into_iter().filter(|(_, value)| *value != 0.0).enumerate() {
            room(&[count])?;
            let slot = own.slot(place)?;
            own.values[slot] += value;
        }
        Ok(own)
    }

    pub fn from_dense(dense: &Matrix) -> Result<Self> {
        let place = |at: usize| [at / dense.size[1], at % dense.size[1]];
        Self::new(dense.bounds(), dense.values.iter().enumerate().map(|(at, &value)| (place(at), value)))
    }

    pub fn of(c: &Machine, object: Ref) -> Result<Self> {
        if storage::is_sparse(c, object) {
            Ok(c.get_at::<Self>(object)?.clone())
        } else {
            Self::from_dense(&read(c, object)?)
        }
    }

    pub fn elements(&self) -> impl Iterator<Item = ([usize; 2], f64)> {
        self.slots.iter().map(|(&place, &slot)| (place, self.values[slot]))
    }

    pub fn dense(&self) -> Result<Matrix> {
        let mut dense = Matrix::zeros(self.bounds)?;
        self.elements().for_each(|([row, column], value)| dense.values[row * self.bounds.0[1] + column] = value);
        Ok(dense)
    }

    pub fn at(&self, place: [usize; 2]) -> f64 {
        self.slots.get(&place).map_or(0.0, |&slot| self.values[slot])
    }

    pub fn slot(&mut self, place: [usize; 2]) -> Result<usize> {
        if self.values.len() >= MOST_ELEMENTS {
            fail!("A sparse matrix holds at most {MOST_ELEMENTS} elements")
        }
        let slot = *self.slots.entry(place).or_insert(self.values.len());
        self.values.resize(self.slots.len(), 0.0);
        Ok(slot)
    }

    pub fn times_dense(&self, other: &Matrix) -> Result<Matrix> {
        let mut product = Matrix::zeros(storage::product_bounds(self.bounds, other.bounds())?)?;
        let width = other.size[1];
        affordable([self.values.len(), width, 1], 1.0)?;
        for ([row, inner], value) in self.elements() {
            (0..width).for_each(|column| product.values[row * width + column] += value * other.at(inner, column));
        }
        Ok(product)
    }

    fn times(&self, other: &Self) -> Result<Self> {
        let terms = self.elements().flat_map(|([row, inner], value)| {
            let others = other.slots.range([inner, 0]..[inner + 1, 0]);
            others.map(move |(&[_, column], &slot)| ([row, column], value * other.values[slot]))
        });
        Self::new(storage::product_bounds(self.bounds, other.bounds)?, terms)
    }

    fn plus(&self, factor: f64, other: &Self) -> Result<Self> {
        storage::check_alike(self.bounds, other.bounds)?;
        Self::new(self.bounds, self.elements().chain(other.elements().map(|(place, value)| (place, factor * value))))
    }

    fn transposed(&self) -> Result<Self> {
        Self::new(storage::flipped(self.bounds), self.elements().map(|([row, column], value)| ([column, row], value)))
    }

    /// Puts the values in the order of rows, and brings the indices up to date.
    fn compress(&mut self) {
        self.values = self.elements().map(|(_, value)| value).collect();
        self.slots.values_mut().enumerate().for_each(|(at, slot)| *slot = at);
        let places: Vec<_> = self.slots.keys().collect();
        let starts = (0..=self.bounds.0[0]).map(|row| places.partition_point(|place| place[0] < row) as f64);
        self.indices = [starts.collect(), places.iter().map(|place| place[1] as f64).collect()];
    }
}

/// From a count, at the argument `first`, and then arrays of rows, of columns and of values.
fn from_arrays(c: &Machine, bounds: Bounds, first: usize) -> Result<Sparse> {
    let count = c.count(first)?;
    let (rows, columns) = (c.numbers(first + 1, count)?, c.numbers(first + 2, count)?);
    let places = (0..count).map(|at| storage::checked_place(bounds, [rows[at] as i64, columns[at] as i64]));
    Sparse::new(bounds, places.collect::<Result<Vec<_>>>()?.into_iter().zip(c.numbers(first + 3, count)?))
}

fn replace(c: &Machine, new: Result<Sparse>) -> Result<Ref> {
    *c.edit::<Sparse>()? = new?;
    Ok(c.this())
}

fn given(c: &Machine, index: usize) -> Result<Sparse> {
    Sparse::of(c, c.pointer(index))
}

fn resize(c: &Machine) -> Result<Ref> {
    let (old, new) = (Sparse::of(c, c.this())?, given_bounds(c, c.argument_count(), 2)?);
    let moved = |place: [usize; 2]| storage::place(new, [0, 1].map(|axis| place[axis] as i64 + old.bounds.1[axis]));
    replace(c, Sparse::new(new, old.elements().filter_map(|(place, value)| Some((moved(place)?, value)))))
}

table! {
    /// A matrix that holds only the elements that are not 0. What is not listed here works on a dense copy.
    pub(super) SPARSE = "class TMatrixDSparse : TMatrixDBase";
    "TMatrixDSparse()" => |_| Sparse::default();
    "TMatrixDSparse(int rows, int columns)" => |c| Sparse::new(given_bounds(c, 2, 2)?, []);
    "TMatrixDSparse(int row_lwb, int row_upb, int col_lwb, int col_upb)" => |c| Sparse::new(given_bounds(c, 4, 2)?, []);
    "TMatrixDSparse(int row_lwb, int row_upb, int col_lwb, int col_upb, int count, int* rows, int* columns, \
        double* values)"
        => |c| from_arrays(c, given_bounds(c, 4, 2)?, 4);
    "TMatrixDSparse(const TMatrixDSparse& other)" => |c| given(c, 0);
    "TMatrixDSparse(const TMatrixDBase& other)" => |c| given(c, 0);
    "TMatrixDSparse(EMatrixCreatorsOp1 operation, const TMatrixDBase& a)" => |c| match (c.int(0), given(c, 1)?) {
        (0, a) => Sparse::new(a.bounds, []),
        (1, a) => Sparse::from_dense(&members::unit(a.bounds)?),
        (2, a) => a.transposed(),
        (4, a) => a.transposed()?.times(&a),
        _ => fail!("A sparse matrix cannot be made by inverting"),
    };
    "TMatrixDSparse(const TMatrixDBase& a, EMatrixCreatorsOp2 operation, const TMatrixDBase& b)"
        => |c| match (given(c, 0)?, c.int(1), given(c, 2)?) {
        (a, 0, b) => a.times(&b),
        (a, 1, b) => a.transposed()?.times(&b),
        (a, 3, b) => a.times(&b.transposed()?),
        (a, 4, b) => a.plus(1.0, &b),
        (a, 5, b) => a.plus(-1.0, &b),
        _ => fail!("A sparse matrix cannot be made by inverting"),
    };
    "TMatrixDSparse& operator=(const TMatrixDSparse& other)" => |c| replace(c, given(c, 0));
    "TMatrixDSparse& operator=(const TMatrixDBase& other)" => |c| replace(c, given(c, 0));
    "TMatrixDSparse& SetMatrixArray(int count, int* rows, int* columns, double* values)"
        => |c| replace(c, from_arrays(c, storage::bounds(c, c.this())?, 0));
    "TMatrixDSparse& ResizeTo(int rows, int columns)" => |c| resize(c);
    "TMatrixDSparse& ResizeTo(int row_lwb, int row_upb, int col_lwb, int col_upb)" => |c| resize(c);
    "double& operator()(int row, int column)" => |c| storage::address(c, c.this(), [c.int(0), c.int(1)]);
    "TMatrixDRow operator[](int row) { return TMatrixDRow(*this, row); }";
    "double* GetMatrixArray()" => |c| { c.edit::<Sparse>()?.compress(); storage::array(c, c.this()) };
    /// A copy: writing to it does not change the matrix.
    "const int* GetRowIndexArray|GetColIndexArray()" => |c| {
        c.edit::<Sparse>()?.compress();
        c.lend(c.this(), if c.called().contains("Row") { 1 } else { 2 }, Number::Int)
    };
    "TMatrixDSparse& Transpose(const TMatrixDSparse& source)" => |c| replace(c, given(c, 0)?.transposed());
    "TMatrixDSparse& T() { return Transpose(*this); }";
    "TMatrixDSparse operator+(const TMatrixDBase& other) const"
        => |c| Sparse::of(c, c.this())?.plus(1.0, &given(c, 0)?);
    "TMatrixDSparse operator-(const TMatrixDBase& other) const"
        => |c| Sparse::of(c, c.this())?.plus(-1.0, &given(c, 0)?);
    "TMatrixDSparse operator*(const TMatrixDBase& other) const" => |c| Sparse::of(c, c.this())?.times(&given(c, 0)?);
    "TMatrixDSparse operator*(double factor) const"
        => |c| Sparse::new(storage::bounds(c, c.this())?, [])?.plus(c.number(0), &*c.get::<Sparse>()?);
    "TMatrixDSparse& operator+=(const TMatrixDBase& other) { return *this = *this + other; }";
    "TMatrixDSparse& operator-=(const TMatrixDBase& other) { return *this = *this - other; }";
    "TMatrixDSparse& operator*=(const TMatrixDBase& other) { return *this = *this * other; }";
    "TMatrixDSparse& operator*=(double factor) { return *this = *this * factor; }";
    "void Mult(const TMatrixDBase& a, const TMatrixDBase& b)" => |c| replace(c, given(c, 0)?.times(&given(c, 1)?));
}
