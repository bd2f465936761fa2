//! TDecompLU and its kin, and linear least squares.

use std::rc::Rc;

use super::factors::{self, Lu, Scaled};
use super::storage::{flipped, write};
use super::*;

enum Factors {
    Lu(Lu),
    /// The upper triangle, if the matrix is positive definite.
    Cholesky(Option<DMatrix<f64>>),
    Qr([DMatrix<f64>; 2]),
    Svd(DMatrix<f64>, Vec<f64>, DMatrix<f64>),
}

#[derive(Clone)]
struct Decomposition {
    matrix: Matrix,
    factors: Option<Rc<Factors>>,
    /// Relative to the largest, the size of a pivot or singular value that counts as 0.
    tolerance: f64,
}
math::plain_native!(Decomposition);

impl Decomposition {
    fn new(c: &Machine, class: &str, matrix: Matrix, tolerance: f64) -> Result<Self> {
        let factors = match class {
            _ if matrix.values.is_empty() => None,
            "TDecompChol" => Some(Factors::Cholesky(factors::cholesky(&matrix)?)),
            "TDecompQRH" => Some(Factors::Qr(factors::qr(&matrix)?)),
            "TDecompSVD" => Some(factors::svd(&matrix).map(|(u, values, v)| Factors::Svd(u, values, v))?),
            _ => Some(Factors::Lu(Lu::new(&matrix)?)),
        };
        if matches!(factors, Some(Factors::Cholesky(None))) {
            c.warn("Error in <TDecompChol::Decompose()>: matrix not positive definite");
        }
        Ok(Self {
            matrix,
            factors: factors.map(Rc::new),
            tolerance: if tolerance > 0.0 { tolerance } else { f64::EPSILON },
        })
    }

    fn factors(&self) -> Result<&Factors> {
        self.factors.as_deref().ok_or_else(|| Error::new("The decomposition has no matrix: call SetMatrix first"))
    }

    fn is_usable(&self) -> Result<bool> {
        Ok(match self.factors()? {
            Factors::Lu(lu) => !lu.is_singular(self.tolerance),
            Factors::Cholesky(upper) => upper.is_some(),
            Factors::Qr([_, r]) => {
                r.column_iter().enumerate().all(|(at, own)| own[at].abs() > self.tolerance * own.amax())
            }
            Factors::Svd(..) => true,
        })
    }

    /// The x that brings A x nearest to each column; nothing if the matrix is singular.
    fn solve(&self, right: &Matrix) -> Result<Option<Matrix>> {
        let factors = self.factors()?;
        let (size, lower) = storage::product_bounds(flipped(self.matrix.bounds()), right.bounds())?;
        affordable([right.size[0], size[0], size[1]], 2.0)?;
        let right = right.algebra();
        let solution = match factors {
            _ if !self.is_usable()? => None,
            Factors::Lu(lu) => lu.solve(right),
            Factors::Cholesky(upper) => {
                upper.as_ref().and_then(|upper| upper.solve_upper_triangular(&upper.tr_solve_upper_triangular(&right)?))
            }
            Factors::Qr([q, r]) => r.solve_upper_triangular(&q.tr_mul(&right)),
            Factors::Svd(u, values, v) => {
                let weight = |value: f64| if value > self.tolerance * values[0] { value.recip() } else { 0.0 };
                Some(v * u.tr_mul(&right).map_with_location(|row, _, own| own * weight(values[row])))
            }
        };
        Ok(solution.map(|solution| Matrix::from_algebra(&solution, lower)))
    }

    fn inverse(&self) -> Result<Option<Matrix>> {
        let ([rows, _], [first, _]) = self.matrix.bounds();
        self.solve(&members::unit(([rows; 2], [first; 2]))?)
    }

    fn determinant(&self) -> Result<Scaled> {
        Ok(match self.factors()? {
            Factors::Lu(lu) => lu.determinant(),
            Factors::Cholesky(None) => Scaled([0.0; 2]),
            Factors::Cholesky(Some(upper)) => Scaled::product(upper.diagonal().iter().flat_map(|&own| [own; 2])),
            Factors::Qr([_, r]) => Scaled::product(r.diagonal().iter().copied()),
            Factors::Svd(_, values, _) => Scaled::product(values.iter().copied()),
        })
    }

    /// −1 if the matrix is singular.
    fn condition(&self) -> Result<f64> {
        let norm = |own: &Matrix| own.algebra().abs().row_sum().max();
        Ok(match self.factors()? {
            Factors::Svd(_, values, _) => Some(values[0] / values[values.len() - 1]).filter(|ratio| ratio.is_finite()),
            _ => self.inverse()?.map(|inverse| norm(&inverse) * norm(&self.matrix)),
        }
        .unwrap_or(-1.0))
    }

    fn factor(&self, name: &str) -> Result<Matrix> {
        let [row, column] = self.matrix.lower;
        Ok(match (self.factors()?, name) {
            (Factors::Cholesky(Some(upper)), _) => Matrix::from_algebra(upper, [row, column]),
            (Factors::Qr([_, r]), "GetR" | "GetTriangularMatrix") => Matrix::from_algebra(r, [column; 2]),
            (Factors::Qr([q, _]), _) => Matrix::from_algebra(q, [row, column]),
            (Factors::Svd(u, ..), "GetU") => Matrix::from_algebra(&factors::completed(u)?, [row; 2]),
            (Factors::Svd(.., v), "GetV") => Matrix::from_algebra(v, [column; 2]),
            (Factors::Svd(_, values, _), _) => Matrix::vector(values.clone(), column),
            _ => fail!("The matrix is not positive definite, so it has no such factor"),
        })
    }
}

fn factor(c: &Machine) -> Result<Matrix> {
    c.get::<Decomposition>()?.factor(&c.called())
}

/// Replaces the first argument by the solution. As in ROOT it keeps its size, though the solution may be shorter.
fn solve_in_place(c: &mut Machine, is_transposed: bool) -> Result<bool> {
    let (own, mut right) = (c.get::<Decomposition>()?.clone(), argument(c, 0)?);
    let solution = match is_transposed {
        true => own.inverse()?.map(|inverse| inverse.transposed()?.times(&right)).transpose()?,
        false => own.solve(&right)?,
    };
    let Some(solution) = reported(c, solution)? else { return Ok(false) };
    if solution.size[0] > right.size[0]
        || c.class_of(c.this())?.ends_with("SVD") && solution.size[1] == 1 && c.inherits(c.pointer(0), "TVectorD")
    {
        right = solution;
    } else {
        right.values[..solution.values.len()].copy_from_slice(&solution.values);
    }
    write(c, c.pointer(0), right).map(|_| true)
}

fn reported(c: &Machine, solution: Option<Matrix>) -> Result<Option<Matrix>> {
    if solution.is_none() {
        c.warn(&format!("Error in <{}::{}>: Matrix is singular", c.class_of(c.this())?, c.called()));
    }
    Ok(solution)
}

fn invert_into(c: &mut Machine) -> Result<bool> {
    let inverse = reported(c, c.get::<Decomposition>()?.inverse()?)?;
    inverse.map_or(Ok(false), |inverse| write(c, c.pointer(0), inverse).map(|_| true))
}

table! {
    /// The base of decompositions.
    pub(super) BASE = "class TDecompBase : TObject";
    /// False if the matrix is singular, or for Cholesky's, not positive definite.
    "bool Decompose()" => |c| c.get::<Decomposition>()?.is_usable();
    "void SetMatrix(const TMatrixDBase& m)" => |c| {
        let tolerance = c.get::<Decomposition>()?.tolerance;
        *c.edit()? = Decomposition::new(c, &c.class_of(c.this())?, argument(c, 0)?, tolerance)?;
    };
    "TMatrixD GetMatrix()" => |c| c.get::<Decomposition>()?.matrix.clone();
    "int GetNrows() const { return GetMatrix().GetNrows(); }";
    "int GetNcols() const { return GetMatrix().GetNcols(); }";
    "double GetTol() const" => |c| c.get::<Decomposition>()?.tolerance;
    "double SetTol(double tolerance)"
        => |c| std::mem::replace(&mut c.edit::<Decomposition>()?.tolerance, c.number(0).max(0.0));
    /// Replaces b by the solution of A x = b, or by the best fit if there are more rows than columns.
    "bool Solve(TVectorD& b)" => |c| solve_in_place(c, false);
    "bool Solve(TMatrixDColumn& b)" => |c| solve_in_place(c, false);
    "bool MultiSolve(TMatrixD& b)" => |c| solve_in_place(c, false);
    "TVectorD Solve(const TVectorD& b, bool& ok) { TVectorD x = b; ok = Solve(x); return x; }";
    /// The same for Aᵀ x = b.
    "bool TransSolve(TVectorD& b)" => |c| solve_in_place(c, true);
    "TVectorD TransSolve(const TVectorD& b, bool& ok) { TVectorD x = b; ok = TransSolve(x); return x; }";
    /// The inverse, or the pseudo-inverse.
    "bool Invert(TMatrixDBase& inverse)" => |c| invert_into(c);
    "TMatrixD Invert(bool& ok) { TMatrixD inverse(GetNcols(), GetNrows()); ok = Invert(inverse); return inverse; }";
    "TMatrixD Invert() { bool ok; return Invert(ok); }";
    /// The determinant as d1 × 2^d2. As in ROOT, those of QR and SVD may lack its sign.
    "void Det(double& d1, double& d2)" => |c| {
        let found = c.get::<Decomposition>()?.determinant()?;
        math::put_each(c, &found.0)
    };
    /// In the 1-norm, which ROOT only estimates, or for SVD, in the 2-norm.
    "double Condition()" => |c| c.get::<Decomposition>()?.condition();
}

table! {
    /// Constructors.
    pub(super) CONSTRUCTORS = "more TDecompLU|TDecompBK|TDecompSparse|TDecompChol|TDecompQRH|TDecompSVD";
    "Self()" => |c| Decomposition::new(c, "", Matrix::default(), 0.0);
    "explicit Self(int rows, int columns = 0)" => |c| Decomposition::new(c, "", Matrix::default(), 0.0);
    "Self(const TMatrixDBase& m, double tolerance = 0)" => |c| {
        let class = c.called_class();
        Decomposition::new(c, &class, argument(c, 0)?, if class.ends_with("Sparse") { 0.0 } else { c.number(1) })
    };
}

table! {
    /// Solves with a square matrix. All three use dense LU factors with pivoting, and do not show them.
    pub(super) LU = "class TDecompLU|TDecompBK|TDecompSparse : TDecompBase";
}

table! {
    /// A = Uᵀ U, for a positive definite matrix.
    pub(super) CHOLESKY = "class TDecompChol : TDecompBase";
    "TMatrixD GetU() const" => |c| factor(c);
}

table! {
    /// A = Q R, by Householder's reflections.
    pub(super) QR = "class TDecompQRH : TDecompBase";
    "TMatrixD GetOrthogonalMatrix|GetR|GetTriangularMatrix() const" => |c| factor(c);
}

table! {
    /// A = U S Vᵀ. The largest element of each column of V is positive, so signs may differ from ROOT's.
    pub(super) SVD = "class TDecompSVD : TDecompBase";
    "TMatrixD GetU|GetV()" => |c| factor(c);
    /// From the largest down.
    "TVectorD GetSig()" => |c| factor(c);
}

fn least_squares(c: &Machine) -> Result<Matrix> {
    let (mut a, mut b) = (argument(c, 0)?, argument(c, 1)?);
    if c.argument_count() > 2 {
        let errors = argument(c, 2)?;
        storage::check_alike(([a.size[0], 1], [a.lower[0], 0]), errors.bounds())?;
        storage::product_bounds(flipped(a.bounds()), b.bounds())?;
        let weighted =
            |own: &Matrix| Matrix::from_fn(own.bounds(), |row, column| own.at(row, column) / errors.values[row]);
        (a, b) = (weighted(&a)?, weighted(&b)?);
    }
    Decomposition::new(c, "TDecompQRH", a, 0.0)?
        .solve(&b)?
        .ok_or_else(|| Error::new("The columns of the matrix are not independent"))
}

table! {
    /// Linear least squares.
    pub(super) LEAST_SQUARES = "namespace";
    /// The x that brings A x nearest to b.
    "TVectorD NormalEqn(const TMatrixD& a, const TVectorD& b)" => |c| least_squares(c);
    "TVectorD NormalEqn(const TMatrixD& a, const TVectorD& b, const TVectorD& errors)" => |c| least_squares(c);
    "TMatrixD NormalEqn(const TMatrixD& a, const TMatrixD& b)" => |c| least_squares(c);
    "TMatrixD NormalEqn(const TMatrixD& a, const TMatrixD& b, const TVectorD& errors)" => |c| least_squares(c);
}
