//! Sums and products of matrices and vectors.

use super::sparse::Sparse;
use super::storage::{self, change, own, write};
use super::*;

pub(super) fn agree(a: &Matrix, b: &Matrix, tolerance: f64) -> bool {
    a.bounds() == b.bounds() && a.values.iter().zip(&b.values).all(|(a, b)| (a - b).abs() <= tolerance)
}

pub(super) fn by_element(c: &mut Machine) -> Result<Ref> {
    let function: fn(f64) -> f64 = match &*c.called() {
        "Zero" => |_| 0.0,
        "Abs" => f64::abs,
        "Sqr" => |x| x * x,
        "Sqrt" => f64::sqrt,
        _ => f64::recip,
    };
    if storage::is_sparse(c, c.this()) {
        let old = Sparse::of(c, c.this())?;
        *c.edit::<Sparse>()? = Sparse::new(old.bounds, old.elements().map(|(place, value)| (place, function(value))))?;
        return Ok(c.this());
    }
    change(c, |_, own| Ok(own.map(function)))
}

/// What the operator that is being called does to two numbers.
fn operation(c: &Machine) -> fn(f64, f64) -> f64 {
    match c.called().trim_start_matches("operator").trim_start().chars().next() {
        Some('+') => |a, b| a + b,
        Some('-') => |a, b| a - b,
        Some('*') => |a, b| a * b,
        Some('/') => |a, b| a / b,
        _ => |_, b| b,
    }
}

pub(super) fn with_number(c: &Machine, own: Matrix) -> Result<Matrix> {
    let (operation, number) = (operation(c), c.number(0));
    Ok(own.map(|value| operation(value, number)))
}

pub(super) fn with_elements(c: &Machine, own: Matrix) -> Result<Matrix> {
    own.zip(&argument(c, 0)?, operation(c))
}

pub(super) fn normalised(c: &Machine, own: Matrix) -> Result<Matrix> {
    let (by, name, power) = (argument(c, 0)?.values, c.called(), if c.text(1)?.contains(['D', 'd']) { -1 } else { 1 });
    let [rows, columns] = [!name.ends_with("Row"), !name.ends_with("Column")];
    if rows && by.len() < own.size[0] || columns && by.len() < own.size[1] {
        fail!("{name} is given too short a vector")
    }
    let factor = |row: usize, column: usize| match (rows, columns) {
        (true, true) => (by[row] * by[column]).abs().sqrt(),
        _ => by[if rows { row } else { column }],
    };
    Matrix::from_fn(own.bounds(), |row, column| own.at(row, column) * factor(row, column).powi(power))
}

fn product(c: &Machine, left: Ref, right: &Matrix) -> Result<Matrix> {
    if storage::is_sparse(c, left) { c.get_at::<Sparse>(left)?.times_dense(right) } else { read(c, left)?.times(right) }
}

pub(super) fn dot(a: Matrix, b: &Matrix) -> Result<f64> {
    Ok(a.zip(b, |a, b| a * b)?.values.iter().sum())
}

/// By the number of one of EMatrixCreatorsOp1.
pub(super) fn unary(operation: i64, a: Matrix) -> Result<Matrix> {
    match operation {
        0 => Matrix::zeros(a.bounds()),
        1 => members::unit(a.bounds()),
        2 => a.transposed(),
        3 => factors::inverse(&a)?.ok_or_else(|| Error::new("The matrix is singular, so it has no inverse")),
        _ => a.transposed()?.times(&a),
    }
}

/// By the number of one of EMatrixCreatorsOp2.
pub(super) fn binary(a: Matrix, operation: i64, b: Matrix) -> Result<Matrix> {
    match operation {
        0 => a.times(&b),
        1 => a.transposed()?.times(&b),
        2 => unary(3, a)?.times(&b),
        3 => a.times(&b.transposed()?),
        4 => a.zip(&b, |a, b| a + b),
        _ => a.zip(&b, |a, b| a - b),
    }
}

/// Sets `this` to the result of the operation that the method is named for.
pub(super) fn assign_binary(c: &mut Machine) -> Result<Ref> {
    let operation = ["Mult", "TMult", "", "MultT", "Plus"].iter().position(|name| **name == *c.called()).unwrap_or(5);
    write(c, c.this(), binary(argument(c, 0)?, operation as i64, argument(c, 1)?)?)
}

/// As ROOT does, it warns of a singular matrix and goes on, since macros test the determinant afterwards.
pub(super) fn invert(c: &mut Machine) -> Result<Ref> {
    let own = this(c)?;
    let Some(inverse) = factors::inverse(&own)? else {
        c.warn("Error in <TDecompLU::InvertLU>: matrix is singular");
        return c.put(0, &[0.0]).map(|()| c.this());
    };
    if !c.pointer(0).is_null() {
        c.put(0, &[factors::determinant(&own)?.value()])?;
    }
    let is_symmetric = c.class_of(c.this())?.ends_with("Sym");
    write(c, c.this(), if is_symmetric { symmetrised(inverse) } else { inverse })
}

/// Mirrors the upper triangle of a square matrix, which rounding has left a little different from the lower.
pub(super) fn symmetrised(mut own: Matrix) -> Matrix {
    let size = own.size[0].min(own.size[1]);
    (0..size * size).filter(|at| at % size < at / size).for_each(|at| own.values[at] = own.at(at % size, at / size));
    own
}

/// B A Bᵀ.
pub(super) fn similarity(a: &Matrix, b: &Matrix) -> Result<Matrix> {
    b.times(a)?.times(&b.transposed()?)
}

/// Adds `factor` × the outer product of the first argument and the one at `second`.
pub(super) fn update(c: &mut Machine, second: usize) -> Result<Ref> {
    let (outer, factor) = (argument(c, 0)?.times(&argument(c, second)?.transposed()?)?, c.number(second + 1));
    change(c, |_, own| own.zip(&outer, |own, outer| own + factor * outer))
}

table! {
    /// Operators.
    pub(super) OPERATORS = "more TMatrixD|TMatrixF|TMatrixDSym|TMatrixFSym|TVectorD|TVectorF";
    "Self(const Self& other)" => |c| own(c, argument(c, 0)?);
    "Self& operator=(const Self& other)" => |c| write(c, c.this(), argument(c, 0)?);
    /// Sets every element.
    "Self& operator=(double x)" => |c| change(c, with_number);
    "Self& operator+=(double x)" => |c| change(c, with_number);
    "Self& operator-=(double x)" => |c| change(c, with_number);
    "Self& operator*=(double x)" => |c| change(c, with_number);
    "Self operator+(double x) const" => |c| own(c, with_number(c, this(c)?)?);
    "Self operator-(double x) const" => |c| own(c, with_number(c, this(c)?)?);
    "Self operator*(double x) const" => |c| own(c, with_number(c, this(c)?)?);
    "Self& operator+=(const TAnyNumbers& other)" => |c| change(c, with_elements);
    "Self& operator-=(const TAnyNumbers& other)" => |c| change(c, with_elements);
    "Self operator+(const Self& other) const" => |c| own(c, with_elements(c, this(c)?)?);
    "Self operator-(const Self& other) const" => |c| own(c, with_elements(c, this(c)?)?);
    "Self& Zero|Abs|Sqr|Sqrt()" => |c| by_element(c);
    "Self& ResizeTo(const Self& other)" => |c| change(c, |c, own| own.rebounded(storage::bounds(c, c.pointer(0))?));
}

table! {
    /// Operators for matrices of different kinds.
    pub(super) PRODUCTS = "more TMatrixDBase";
    "TMatrixD operator+(const TMatrixDBase& other) const" => |c| with_elements(c, this(c)?);
    "TMatrixD operator-(const TMatrixDBase& other) const" => |c| with_elements(c, this(c)?);
    "TMatrixD operator*(const TMatrixDBase& other) const" => |c| product(c, c.this(), &argument(c, 0)?);
    "TVectorD operator*(const TVectorD& v) const" => |c| product(c, c.this(), &argument(c, 0)?);
    "TVectorF operator*(const TVectorF& v) const"
        => |c| storage::native_for("TVectorF", product(c, c.this(), &argument(c, 0)?)?);
    /// vᵀ A v.
    "double Similarity(const TVectorD& v) const" => |c| { let v = argument(c, 0)?; dot(product(c, c.this(), &v)?, &v) };
    "double Similarity(const TVectorF& v) const" => |c| { let v = argument(c, 0)?; dot(product(c, c.this(), &v)?, &v) };
}

/// Replaces the first argument by what it gives with the one at `source`.
fn in_place(c: &mut Machine, source: usize, combine: impl Fn(f64, f64) -> f64) -> Result<Ref> {
    write(c, c.pointer(0), argument(c, 0)?.zip(&argument(c, source)?, combine)?)
}

table! {
    /// Functions of matrices and vectors.
    pub(super) FUNCTIONS = "namespace";
    "TMatrixD operator*(double x, const TMatrixD& m) { return m * x; }";
    "TMatrixF operator*(double x, const TMatrixF& m) { return m * x; }";
    "TMatrixDSym operator*(double x, const TMatrixDSym& m) { return m * x; }";
    "TMatrixFSym operator*(double x, const TMatrixFSym& m) { return m * x; }";
    "TMatrixDSparse operator*(double x, const TMatrixDSparse& m) { return m * x; }";
    "TVectorD operator*(double x, const TVectorD& v) { return v * x; }";
    "TVectorF operator*(double x, const TVectorF& v) { return v * x; }";
    "TMatrixD operator+(double x, const TMatrixD& m) { return m + x; }";
    "TMatrixD operator-(double x, const TMatrixD& m) { return m * -1 + x; }";
    /// Adds factor × source to the target.
    "void Add(TAnyNumbers& target, double factor, const TAnyNumbers& source)" => |c| {
        let factor = c.number(1);
        in_place(c, 2, |a, b| a + factor * b)
    };
    "void ElementMult(TAnyNumbers& target, const TAnyNumbers& source)" => |c| in_place(c, 1, |a, b| a * b);
    "void ElementDiv(TAnyNumbers& target, const TAnyNumbers& source)" => |c| in_place(c, 1, |a, b| a / b);
    "double Dot(const TAnyNumbers& a, const TAnyNumbers& b)" => |c| dot(argument(c, 0)?, &argument(c, 1)?);
    "TMatrixD OuterProduct(const TAnyNumbers& a, const TAnyNumbers& b)"
        => |c| argument(c, 0)?.times(&argument(c, 1)?.transposed()?);
    "bool AreCompatible(const TAnyNumbers& a, const TAnyNumbers& b)"
        => |c| storage::bounds(c, c.pointer(0))? == storage::bounds(c, c.pointer(1))?;
    /// Whether no element differs by more than the tolerance. It prints nothing.
    "bool VerifyMatrixIdentity|VerifyVectorIdentity(const TAnyNumbers& a, const TAnyNumbers& b, int verbose = 1, \
        double tolerance = 0)"
        => |c| agree(&argument(c, 0)?, &argument(c, 1)?, c.number(3).max(f64::EPSILON));
}
