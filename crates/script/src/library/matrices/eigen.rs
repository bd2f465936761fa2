//! Eigenvalues and eigenvectors.

use super::*;

#[derive(Clone)]
struct Eigen {
    /// Of a symmetric matrix its eigenvectors, and else the matrix itself.
    matrix: Matrix,
    values: Vec<[f64; 2]>,
}
math::plain_native!(Eigen);

/// The block-diagonal D with A V = V D.
fn blocks(values: &[[f64; 2]]) -> Result<Matrix> {
    Matrix::from_fn(([values.len(); 2], [0, 0]), |row, column| match values[row] {
        [re, _] if row == column => re,
        [_, im] if im > 0.0 && column == row + 1 || im < 0.0 && column + 1 == row => im,
        _ => 0.0,
    })
}

fn eigenvalues(c: &Machine) -> Result<Matrix> {
    let (own, part) = (c.get::<Eigen>()?, usize::from(c.called().ends_with("Im")));
    Ok(Matrix::vector(own.values.iter().map(|value| value[part]).collect(), own.matrix.lower[0]))
}

table! {
    /// The eigenvalues of a symmetric matrix, from the largest down.
    pub(super) SYMMETRIC_EIGEN = "class TMatrixDSymEigen";
    "TMatrixDSymEigen(const TMatrixDBase& m)" => |c| {
        let own = argument(c, 0)?;
        let (values, vectors) = factors::symmetric_eigen(&own)?;
        Eigen { matrix: Matrix::from_algebra(&vectors, own.lower),
            values: values.iter().map(|&re| [re, 0.0]).collect() }
    };
    "TVectorD GetEigenValues() const" => |c| eigenvalues(c);
    /// As columns, each with its largest element positive. ROOT's may have the other sign.
    "TMatrixD GetEigenVectors() const" => |c| c.get::<Eigen>()?.matrix.clone();
}

table! {
    /// The eigenvalues of a square matrix, from the largest in size down.
    pub(super) EIGEN = "class TMatrixDEigen";
    "TMatrixDEigen(const TMatrixDBase& m)" => |c| {
        let matrix = argument(c, 0)?;
        Eigen { values: factors::eigenvalues(&matrix)?, matrix }
    };
    "TVectorD GetEigenValuesRe|GetEigenValuesIm() const" => |c| eigenvalues(c);
    /// On the diagonal, with a block of two by two for each complex pair.
    "TMatrixD GetEigenValues() const" => |c| {
        let own = c.get::<Eigen>()?;
        Matrix { lower: own.matrix.lower, ..blocks(&own.values)? }
    };
    /// As columns of length 1; ROOT's have other lengths. A complex pair has the real and the imaginary part of one
    /// vector.
    "TMatrixD GetEigenVectors() const" => |c| {
        let own = c.get::<Eigen>()?;
        Matrix::from_algebra(&factors::eigenvectors(&own.matrix, &own.values)?, own.matrix.lower)
    };
}

table! {
    /// Eigenvectors.
    pub(super) EIGENVECTORS = "more TMatrixDBase";
    /// Of a symmetric matrix. It also gives the eigenvalues, from the largest down.
    "TMatrixD EigenVectors(TVectorD& values) const {
        if (!IsSymmetric() && (*this - TMatrixD(kTransposed, *this)).NormInf() > 1e-12 * NormInf())
            __fail(\"EigenVectors needs a symmetric matrix: use TMatrixDEigen\");
        TMatrixDSymEigen eigen(*this);
        values = eigen.GetEigenValues();
        return eigen.GetEigenVectors();
    }";
}
