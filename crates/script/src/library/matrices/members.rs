//! What all matrices, and all matrices and vectors, can be asked.

use super::sparse::Sparse;
use super::storage::{self, Bounds, change, checked_place, is_sparse};
use super::*;

pub(super) fn unit(bounds @ (_, lower): Bounds) -> Result<Matrix> {
    Matrix::from_fn(bounds, |row, column| f64::from(lower[0] + row as i64 == lower[1] + column as i64))
}

/// The values that are stored.
fn stored(c: &Machine) -> Result<Vec<f64>> {
    match is_sparse(c, c.this()) {
        true => Ok(c.get::<Sparse>()?.elements().map(|(_, value)| value).collect()),
        false => Ok(this(c)?.values),
    }
}

fn summary(c: &Machine) -> Result<f64> {
    let values = stored(c)?.into_iter();
    Ok(match &*c.called() {
        "Sum" => values.sum(),
        "Min" => values.reduce(f64::min).unwrap_or(0.0),
        "Max" => values.reduce(f64::max).unwrap_or(0.0),
        "GetNoElements" => values.len() as f64,
        "NonZeros" => values.filter(|&value| value != 0.0).count() as f64,
        _ => values.map(|value| value * value).sum(),
    })
}

/// The greatest sum of absolute values in a row, or along axis 1, in a column.
pub(super) fn norm(c: &Machine, axis: usize) -> Result<f64> {
    let own = Sparse::of(c, c.this())?;
    let mut sums = vec![0.0; own.bounds.0[axis]];
    own.elements().for_each(|(place, value)| sums[place[axis]] += value.abs());
    Ok(sums.into_iter().fold(0.0, f64::max))
}

pub(super) fn extent(c: &Machine) -> Result<i64> {
    let ((size, lower), name) = (storage::bounds(c, c.this())?, c.called());
    let axis = usize::from(name.contains("Col") || name.contains("cols"));
    Ok(match &name[name.len() - 3..] {
        "Lwb" => lower[axis],
        "Upb" => lower[axis] + size[axis] as i64 - 1,
        _ => size[axis] as i64,
    })
}

/// The part within bounds. It starts at 0 if the option has an S.
pub(super) fn part(c: &Machine, bounds @ (size, lower): Bounds, option: &str) -> Result<Matrix> {
    let whole = storage::bounds(c, c.this())?;
    let [top, left] = checked_place(whole, lower)?;
    checked_place(whole, [0, 1].map(|axis| lower[axis] + size[axis] as i64 - 1))?;
    let mut part = Matrix::zeros(if option.contains(['S', 's']) { (size, [0, 0]) } else { bounds })?;
    for (at, value) in part.values.iter_mut().enumerate() {
        *value = storage::element(c, c.this(), [top + at / size[1], left + at % size[1]])?;
    }
    Ok(part)
}

pub(super) fn set_part(c: &mut Machine, lower: [i64; 2], source: usize) -> Result<Ref> {
    let part = argument(c, source)?;
    let (whole, size) = (storage::bounds(c, c.this())?, part.size);
    checked_place(whole, lower)?;
    checked_place(whole, [0, 1].map(|axis| lower[axis] + size[axis] as i64 - 1))?;
    views::View::part(c.this(), lower, size).write(c, &part).map(|()| c.this())
}

/// From the array that an argument points to. With the option F it has column after column.
pub(super) fn from_array(c: &Machine, bounds @ (size, _): Bounds, index: usize) -> Result<Matrix> {
    let values = c.numbers(index, room(&size)?)?;
    let by_columns = c.argument_count() > index + 1 && c.text(index + 1)?.contains(['F', 'f']);
    Matrix::from_fn(bounds, |row, column| {
        values[if by_columns { column * size[0] + row } else { row * size[1] + column }]
    })
}

/// Park and Miller's generator, whose state is the third argument.
fn randomize(c: &mut Machine) -> Result<Ref> {
    let ([low, high, mut seed], mut own) = (c.numbers_from(0), this(c)?);
    let (columns, is_symmetric) = (own.size[1], c.class_of(c.this())?.ends_with("Sym"));
    for at in (0..own.values.len()).filter(|at| !is_symmetric || at % columns <= at / columns) {
        seed = (seed * 16807.0) % 2_147_483_647.0;
        own.values[at] = low + (high - low) * seed / 2_147_483_647.0;
        if is_symmetric {
            own.values[at % columns * columns + at / columns] = own.values[at];
        }
    }
    c.put(2, &[seed])?;
    storage::write(c, c.this(), own)
}

table! {
    /// What matrices and vectors have in common.
    pub(super) NUMBERS = "class TAnyNumbers : TObject";
    "double Sum|Min|Max() const" => |c| summary(c);
    "int GetNoElements|NonZeros() const" => |c| summary(c);
    "int GetNrows() const" => |c| extent(c);
    "bool IsValid() const { return true; }";
    /// Fills it evenly between two values, and moves the seed on.
    "void Randomize(double low, double high, double& seed)" => |c| randomize(c);
    "bool operator==(const TAnyNumbers& other) const" => |c| arithmetic::agree(&this(c)?, &argument(c, 0)?, 0.0);
    "bool operator!=(const TAnyNumbers& other) const { return !(*this == other); }";
    /// A comparison with a number is true if it holds for every element.
    "bool operator==(double x) const" => |c| this(c)?.values.iter().all(|&own| own == c.number(0));
    "bool operator!=(double x) const" => |c| this(c)?.values.iter().all(|&own| own != c.number(0));
    "bool operator<(double x) const" => |c| this(c)?.values.iter().all(|&own| own < c.number(0));
    "bool operator<=(double x) const" => |c| this(c)?.values.iter().all(|&own| own <= c.number(0));
    "bool operator>(double x) const" => |c| this(c)?.values.iter().all(|&own| own > c.number(0));
    "bool operator>=(double x) const" => |c| this(c)?.values.iter().all(|&own| own >= c.number(0));
    "double __Squares() const" => |c| summary(c);
}

table! {
    /// The base of all matrices.
    pub(super) BASE = "class TMatrixDBase : TAnyNumbers";
    "enum EMatrixCreatorsOp1 { kZero, kUnit, kTransposed, kInverted, kAtA };";
    "enum EMatrixCreatorsOp2 { kMult, kTransposeMult, kInvMult, kMultTranspose, kPlus, kMinus };";
    "int GetNcols|GetRowLwb|GetRowUpb|GetColLwb|GetColUpb() const" => |c| extent(c);
    "double operator()(int row, int column) const" => |c| {
        storage::element(c, c.this(), checked_place(storage::bounds(c, c.this())?, [c.int(0), c.int(1)])?)
    };
    /// The greatest sum of absolute values in a row.
    "double RowNorm|NormInf() const" => |c| norm(c, 0);
    "double ColNorm|Norm1() const" => |c| norm(c, 1);
    /// The sum of squares.
    "double E2Norm() const" => |c| summary(c);
    "bool IsSymmetric() const" => |c| { let own = this(c)?; arithmetic::agree(&own, &own.transposed()?, 0.0) };
    "double Determinant() const" => |c| factors::determinant(&this(c)?)?.value();
    /// As d1 × 2^d2.
    "void Determinant(double& d1, double& d2) const" => |c| math::put_each(c, &factors::determinant(&this(c)?)?.0);
    /// Copies the elements into an array, row after row, or with "F", column after column.
    "void GetMatrix2Array(void* array, Option_t* option = \"\") const" => |c| {
        let own = if c.text(1)?.contains(['F', 'f']) { this(c)?.transposed()? } else { this(c)? };
        c.put(0, &own.values)
    };
    "TMatrixDBase& SetMatrixArray(const void* array, Option_t* option = \"\")"
        => |c| change(c, |c, own| from_array(c, own.bounds(), 0));
    "TMatrixDBase& SetSub(int row, int column, const TMatrixDBase& source)" => |c| set_part(c, [c.int(0), c.int(1)], 2);
    /// Moves the bounds of the indices.
    "TMatrixDBase& Shift(int rows, int columns)"
        => |c| change(c, |c, own| Ok(Matrix { lower: [0, 1].map(|axis| own.lower[axis] + c.int(axis)), ..own }));
    "TMatrixDBase& UnitMatrix()" => |c| change(c, |_, own| unit(own.bounds()));
    "TMatrixDBase& Zero|Abs|Sqr|Sqrt()" => |c| arithmetic::by_element(c);
    /// Divides each element by the root of v(row) × v(column), or with "M", multiplies it.
    "TMatrixDBase& NormByDiag(const TAnyNumbers& v, Option_t* option = \"D\")" => |c| change(c, arithmetic::normalised);
    /// "f=%8.3f " sets the format of an element.
    "virtual void Print(Option_t* option = \"\") const" => |c| c.print(&printing::matrix(&this(c)?, &c.text(0)?)?);
    "virtual void Draw(Option_t* option = \"\") {
        TH2D* h = new TH2D(\"TMatrixDBase\", \"\", GetNcols(), GetColLwb(), GetColUpb() + 1, GetNrows(), GetRowLwb(),
            GetRowUpb() + 1);
        for (int i = 0; i < GetNrows(); i++)
            for (int j = 0; j < GetNcols(); j++) h->SetBinContent(j + 1, i + 1,
                (*this)(i + GetRowLwb(), j + GetColLwb()));
        h->Draw(option);
    }";
}
