//! Where the numbers of a matrix or a vector are. Operations work on a copy and write it back, so that it is all the
//! same to them whether those are its own, sparse, in a macro's array, or a part of another's.

use super::sparse::Sparse;
use super::views::View;
use super::*;

/// A vector is one column.
#[derive(Debug, Clone, Default)]
pub(super) struct Matrix {
    /// Rows and columns.
    pub size: [usize; 2],
    /// The first index of each.
    pub lower: [i64; 2],
    /// Row after row.
    pub values: Vec<f64>,
    /// The macro's array that `Use` has put in place of the values.
    pub shared: Option<(Ref, Number)>,
}

impl Native for Matrix {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn numbers(&mut self, _field: u32) -> Option<&mut [f64]> {
        Some(&mut self.values)
    }
}

/// The size and the lower bounds.
pub(super) type Bounds = ([usize; 2], [i64; 2]);

impl Matrix {
    pub fn zeros((size, lower): Bounds) -> Result<Self> {
        room(&[size[0].max(size[1])])?;
        Ok(Self { size, lower, values: vec![0.0; room(&size)?], shared: None })
    }

    /// `value` is given places that count from 0.
    pub fn from_fn(bounds: Bounds, value: impl Fn(usize, usize) -> f64) -> Result<Self> {
        let (mut own, columns) = (Self::zeros(bounds)?, bounds.0[1]);
        own.values.iter_mut().enumerate().for_each(|(at, slot)| *slot = value(at / columns, at % columns));
        Ok(own)
    }

    pub fn vector(values: Vec<f64>, lower: i64) -> Self {
        Self { size: [values.len(), 1], lower: [lower, 0], values, shared: None }
    }

    pub fn from_algebra(own: &DMatrix<f64>, lower: [i64; 2]) -> Self {
        Self { size: own.shape().into(), lower, values: own.transpose().as_slice().into(), shared: None }
    }

    pub fn algebra(&self) -> DMatrix<f64> {
        DMatrix::from_row_slice(self.size[0], self.size[1], &self.values)
    }

    pub fn bounds(&self) -> Bounds {
        (self.size, self.lower)
    }

    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.values[row * self.size[1] + column]
    }

    pub fn map(mut self, change: impl Fn(f64) -> f64) -> Self {
        self.values.iter_mut().for_each(|value| *value = change(*value));
        self
    }

    pub fn zip(mut self, other: &Self, combine: impl Fn(f64, f64) -> f64) -> Result<Self> {
        check_alike(self.bounds(), other.bounds())?;
        self.values.iter_mut().zip(&other.values).for_each(|(own, &other)| *own = combine(*own, other));
        Ok(self)
    }

    pub fn transposed(&self) -> Result<Self> {
        Self::from_fn(flipped(self.bounds()), |row, column| self.at(column, row))
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        let (size, lower) = product_bounds(self.bounds(), other.bounds())?;
        affordable([self.size[0], self.size[1], size[1]], 1.0)?;
        room(&size)?;
        Ok(Self::from_algebra(&(self.algebra() * other.algebra()), lower))
    }

    /// With other bounds, and the same value at each index that both have.
    pub fn rebounded(&self, bounds @ (_, lower): Bounds) -> Result<Self> {
        let old = |row: usize, column: usize| place(self.bounds(), [lower[0] + row as i64, lower[1] + column as i64]);
        Self::from_fn(bounds, |row, column| old(row, column).map_or(0.0, |[row, column]| self.at(row, column)))
    }
}

pub(super) fn flipped(([rows, columns], [a, b]): Bounds) -> Bounds {
    ([columns, rows], [b, a])
}

pub(super) fn spell(([rows, columns], lower): Bounds) -> String {
    let start = if lower == [0, 0] { String::new() } else { format!(" from ({}, {})", lower[0], lower[1]) };
    format!("{rows} by {columns}{start}")
}

pub(super) fn check_alike(a: Bounds, b: Bounds) -> Result<()> {
    if a == b { Ok(()) } else { fail!("The sizes do not match: {} and {}", spell(a), spell(b)) }
}

pub(super) fn product_bounds(a: Bounds, b: Bounds) -> Result<Bounds> {
    match (a.0[1], a.1[1]) == (b.0[0], b.1[0]) {
        true => Ok(([a.0[0], b.0[1]], [a.1[0], b.1[1]])),
        false => fail!("A matrix of {} cannot be multiplied by one of {}", spell(a), spell(b)),
    }
}

/// Indices as they count from 0.
pub(super) fn place((size, lower): Bounds, indices: [i64; 2]) -> Option<[usize; 2]> {
    let along = |axis: usize| usize::try_from(indices[axis] - lower[axis]).ok().filter(|&at| at < size[axis]);
    Some([along(0)?, along(1)?])
}

pub(super) fn checked_place(bounds: Bounds, indices @ [row, column]: [i64; 2]) -> Result<[usize; 2]> {
    match place(bounds, indices) {
        Some(place) => Ok(place),
        None if bounds.0[1] == 1 && column == bounds.1[1] => {
            fail!(
                "The index {row} is outside the range from {} to {}",
                bounds.1[0],
                bounds.1[0] + bounds.0[0] as i64 - 1
            )
        }
        None => fail!("The element ({row}, {column}) is outside a matrix of {}", spell(bounds)),
    }
}

fn is<T: Native>(c: &Machine, object: Ref) -> bool {
    c.native(object).is_ok_and(|own| (&**own as &dyn std::any::Any).is::<T>())
}

pub(super) fn is_sparse(c: &Machine, object: Ref) -> bool {
    is::<Sparse>(c, object)
}

pub(super) fn bounds(c: &Machine, object: Ref) -> Result<Bounds> {
    Ok(match () {
        () if is::<Matrix>(c, object) => c.get_at::<Matrix>(object)?.bounds(),
        () if is_sparse(c, object) => c.get_at::<Sparse>(object)?.bounds,
        () => c.get_at::<View>(object)?.bounds,
    })
}

pub(super) fn number_of(class: &str) -> Number {
    if class.starts_with("TMatrixF") || class == "TVectorF" { Number::Float } else { Number::Double }
}

/// The first element, as an array.
pub(super) fn array(c: &mut Machine, object: Ref) -> Result<Ref> {
    let shared = if is_sparse(c, object) { None } else { c.get_at::<Matrix>(object)?.shared };
    shared.map_or_else(|| c.lend(object, 0, number_of(&c.class_of(object)?)), |(array, _)| Ok(array))
}

pub(super) fn address(c: &mut Machine, object: Ref, indices: [i64; 2]) -> Result<Ref> {
    let bounds = bounds(c, object)?;
    let place @ [row, column] = checked_place(bounds, indices)?;
    if is::<View>(c, object) {
        let view = c.get_at::<View>(object)?.clone();
        return address(c, view.owner, view.indices(place));
    }
    let offset =
        if is_sparse(c, object) { c.edit_at::<Sparse>(object)?.slot(place)? } else { row * bounds.0[1] + column };
    Ok(array(c, object)?.at(offset))
}

pub(super) fn read(c: &Machine, object: Ref) -> Result<Matrix> {
    if is_sparse(c, object) {
        return c.get_at::<Sparse>(object)?.dense();
    }
    if is::<View>(c, object) {
        return c.get_at::<View>(object)?.read(c);
    }
    let own = c.get_at::<Matrix>(object)?;
    match own.shared {
        Some((array, number)) => {
            Ok(Matrix { values: c.read_numbers(array, number, room(&own.size)?)?, shared: None, ..*own })
        }
        None => Ok(own.clone()),
    }
}

/// One element, at a place that counts from 0.
pub(super) fn element(c: &Machine, object: Ref, place @ [row, column]: [usize; 2]) -> Result<f64> {
    if is_sparse(c, object) {
        return Ok(c.get_at::<Sparse>(object)?.at(place));
    }
    let own = c.get_at::<Matrix>(object)?;
    match own.shared {
        Some((array, number)) => Ok(number.real(c.load(array.at(row * own.size[1] + column))?)),
        None => Ok(own.at(row, column)),
    }
}

pub(super) fn this(c: &Machine) -> Result<Matrix> {
    read(c, c.this())
}

pub(super) fn argument(c: &Machine, index: usize) -> Result<Matrix> {
    read(c, c.pointer(index))
}

/// The Rust side of an object of a class that holds these numbers.
pub(super) fn native_for(class: &str, matrix: Matrix) -> Result<Box<dyn Native>> {
    if class.ends_with("Sym") && matrix.size[0] != matrix.size[1] {
        fail!("A symmetric matrix cannot be {}", spell(matrix.bounds()))
    }
    Ok(match number_of(class) {
        _ if class.ends_with("Sparse") => Box::new(Sparse::from_dense(&matrix)?),
        Number::Float => Box::new(matrix.map(|value| (value as f32).into())),
        _ => Box::new(matrix),
    })
}

/// For a constructor, or a result of the class `Self`.
pub(super) fn own(c: &Machine, matrix: Matrix) -> Result<Box<dyn Native>> {
    native_for(&c.called_class(), matrix)
}

pub(super) fn write(c: &mut Machine, object: Ref, matrix: Matrix) -> Result<Ref> {
    if is::<View>(c, object) {
        let view = c.get_at::<View>(object)?.clone();
        return view.write(c, &matrix).map(|()| object);
    }
    let shared = if is_sparse(c, object) { None } else { c.get_at::<Matrix>(object)?.shared };
    match shared {
        Some((array, number)) if room(&bounds(c, object)?.0)? == matrix.values.len() => {
            c.write_numbers(array, number, &matrix.values)?;
            *c.edit_at::<Matrix>(object)? = Matrix { values: Vec::new(), shared, ..matrix };
        }
        Some(_) => fail!("A matrix or vector that uses another's array cannot change its size"),
        None => *c.native(object)? = native_for(&c.class_of(object)?, matrix)?,
    }
    Ok(object)
}

/// Replaces the numbers of `this`, and gives its address.
pub(super) fn change(c: &mut Machine, new: impl FnOnce(&Machine, Matrix) -> Result<Matrix>) -> Result<Ref> {
    let matrix = new(c, this(c)?)?;
    write(c, c.this(), matrix)
}

/// Bounds from the first arguments, of which there are `count`. For each of the `axes`, they give a length, or the
/// first and the last index. A vector and a symmetric matrix have one axis.
pub(super) fn given_bounds(c: &Machine, count: usize, axes: usize) -> Result<Bounds> {
    let along = |axis: usize| match (count > axes, c.int(2 * axis), c.int(2 * axis + 1)) {
        (false, ..) => Ok((c.count(axis)?, 0)),
        (_, first, last) if last + 1 < first => fail!("The range from {first} to {last} runs backwards"),
        (_, first, last) => Ok((room(&[usize::try_from(last + 1 - first).unwrap_or(usize::MAX)])?, first)),
    };
    let rows = along(0)?;
    let columns = if c.called_class().starts_with("TVector") { (1, 0) } else { along(axes - 1)? };
    Ok(([rows.0, columns.0], [rows.1, columns.1]))
}
