//! nalgebra's decompositions, in ROOT's order and with its signs where those follow a rule.

use nalgebra::{DVector, Dyn};
use rootscope_math::Random;

use super::*;

type Dense = DMatrix<f64>;

/// A number as d₁ × 2^d₂, which does not overflow. d₁ lies between 1/16 and 1 in size, and d₂ is a multiple of 4.
pub(super) struct Scaled(pub [f64; 2]);

impl Scaled {
    pub fn product(factors: impl IntoIterator<Item = f64>) -> Self {
        let step = |[value, power]: [f64; 2], factor: f64| match value * factor {
            product if product.is_normal() => {
                let shift = 4.0 * (product.abs().log2() / 4.0 + 1.0).floor();
                [product / (shift / 2.0).exp2() / (shift / 2.0).exp2(), power + shift]
            }
            product => [product, 0.0],
        };
        Self(factors.into_iter().fold([1.0, 0.0], step))
    }

    pub fn value(&self) -> f64 {
        self.0[0] * (self.0[1] / 2.0).exp2() * (self.0[1] / 2.0).exp2()
    }
}

/// `weight` is about the operations for each element and column.
pub(super) fn checked(own: &Matrix, is_square: bool, weight: f64) -> Result<Dense> {
    let [rows, columns] = own.size;
    match () {
        () if own.values.is_empty() => fail!("The matrix is empty"),
        () if is_square && rows != columns => fail!("The matrix must be square, but is {rows} by {columns}"),
        () if rows < columns => {
            fail!("The matrix must have at least as many rows as columns, but is {rows} by {columns}")
        }
        () if !own.values.iter().all(|value| value.is_finite()) => {
            fail!("The matrix has an element that is not finite")
        }
        () => affordable([rows, columns, columns], weight).map(|()| own.algebra()),
    }
}

/// With rows scaled to a largest element near 1, so that neither pivots nor singularity depend on their units.
pub(super) struct Lu {
    lu: nalgebra::LU<f64, Dyn, Dyn>,
    scales: Vec<f64>,
}

impl Lu {
    pub fn new(own: &Matrix) -> Result<Self> {
        let mut dense = checked(own, true, 2.0)?;
        let scale = |largest: f64| if largest.is_normal() { largest.log2().floor().exp2() } else { 1.0 };
        let scales: Vec<_> = dense.row_iter().map(|row| scale(row.amax())).collect();
        dense.row_iter_mut().zip(&scales).for_each(|(mut row, &scale)| row /= scale);
        Ok(Self { lu: dense.lu(), scales })
    }

    /// A pivot is lost in rounding if it is tiny beside the rest of its column.
    pub fn is_singular(&self, tolerance: f64) -> bool {
        self.lu.u().column_iter().enumerate().any(|(at, column)| column[at].abs() <= tolerance * column.amax())
    }

    pub fn determinant(&self) -> Scaled {
        let (pivots, sign) = (self.lu.u().diagonal(), self.lu.p().determinant::<f64>());
        Scaled::product(pivots.iter().zip(&self.scales).flat_map(|(&pivot, &scale)| [pivot, scale]).chain([sign]))
    }

    pub fn solve(&self, mut right: Dense) -> Option<Dense> {
        right.row_iter_mut().zip(&self.scales).for_each(|(mut row, &scale)| row /= scale);
        self.lu.solve(&right)
    }
}

pub(super) fn determinant(own: &Matrix) -> Result<Scaled> {
    Ok(Lu::new(own)?.determinant())
}

pub(super) fn inverse(own: &Matrix) -> Result<Option<Matrix>> {
    let lu = Some(Lu::new(own)?).filter(|lu| !lu.is_singular(f64::EPSILON));
    let inverse = lu.and_then(|lu| lu.solve(Dense::identity(own.size[0], own.size[0])));
    Ok(inverse.map(|inverse| Matrix::from_algebra(&inverse, own.lower)))
}

/// The upper triangle U with Uᵀ U = A, from A's upper triangle, if that is positive definite.
pub(super) fn cholesky(own: &Matrix) -> Result<Option<Dense>> {
    Ok(checked(own, true, 2.0)?.transpose().cholesky().map(|found| found.l().transpose()))
}

/// Q and R, where R is square. nalgebra makes R's diagonal positive; eliminating in Q recovers the signs that
/// Householder's reflections give (Ballard and others, "Reconstructing Householder vectors", 2014).
pub(super) fn qr(own: &Matrix) -> Result<[Dense; 2]> {
    let (mut q, mut r) = checked(own, false, 4.0)?.qr().unpack();
    let mut top = q.rows(0, r.nrows()).into_owned();
    for at in 0..r.nrows() {
        // The last column of a square matrix needs no reflection.
        let sign = top[(at, at)].signum() * if at + 1 == q.nrows() { 1.0 } else { -1.0 };
        let (column, row) = (top.column(at) / (top[(at, at)] - sign), top.row(at).transpose());
        top.ger(-1.0, &column, &row, 1.0);
        q.column_mut(at).scale_mut(sign);
        r.row_mut(at).scale_mut(sign);
    }
    Ok([q, r.map(|value| value + 0.0)])
}

/// The sign of a vector's largest element. Vectors whose sign is arbitrary are given with that one positive.
fn leading_sign(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |best: f64, value| if value.abs() > best.abs() * (1.0 + 1e-9) { value } else { best }).signum()
}

fn converged<T>(result: Option<T>) -> Result<T> {
    result.ok_or_else(|| Error::new("The decomposition does not converge"))
}

/// A reflection in a random plane, which hides a matrix's pattern of zeros, or else the identity.
fn mirror(size: usize, reflects: bool, random: &mut Random) -> Dense {
    let normal = DVector::from_fn(size, |_, _| random.normal()).normalize();
    Dense::identity(size, size) - 2.0 * f64::from(reflects) * &normal * normal.transpose()
}

/// U, with as many columns as the matrix, the singular values from the largest down, and V.
pub(super) fn svd(own: &Matrix) -> Result<(Dense, Vec<f64>, Dense)> {
    let dense = checked(own, false, 20.0)?;
    let mut random = Random::default();
    // nalgebra now and then gets a singular matrix wrong, so its factors are checked.
    let attempt = |number: i32| {
        let mirror = mirror(own.size[1], number > 0, &mut random);
        let found = (&dense * &mirror).try_svd(true, true, 5.0 * f64::EPSILON, 100 * own.size[1] + 100)?;
        let (u, values, v) = (found.u?, found.singular_values, mirror * found.v_t?.transpose());
        let residue = (&u * Dense::from_diagonal(&values) * v.transpose() - &dense).amax();
        (residue <= 1e-14 * 4f64.powi(number) * own.size[0] as f64 * dense.amax()).then_some((u, values, v))
    };
    let (mut u, values, mut v) = converged((0..6).find_map(attempt))?;
    for at in 0..v.ncols() {
        let sign = leading_sign(v.column(at).iter().copied());
        u.column_mut(at).scale_mut(sign);
        v.column_mut(at).scale_mut(sign);
    }
    Ok((u, values.as_slice().into(), v))
}

/// Adds columns to orthonormal ones until they are a square matrix.
pub(super) fn completed(thin: &Dense) -> Result<Dense> {
    let (rows, columns) = thin.shape();
    affordable([rows, rows, columns], 4.0)?;
    room(&[rows, rows])?;
    let mut all = Dense::identity(rows, rows);
    thin.clone().qr().q_tr_mul(&mut all);
    all.transpose_mut();
    all.columns_mut(0, columns).copy_from(thin);
    Ok(all)
}

/// Eigenvalues from the largest down, and a column for each.
pub(super) fn symmetric_eigen(own: &Matrix) -> Result<(Vec<f64>, Dense)> {
    let found = converged(checked(own, true, 10.0)?.try_symmetric_eigen(f64::EPSILON, 100 * own.size[0] + 100))?;
    let mut order: Vec<_> = (0..own.size[0]).collect();
    order.sort_by(|&a, &b| found.eigenvalues[b].total_cmp(&found.eigenvalues[a]));
    let mut vectors = found.eigenvectors.select_columns(&order);
    vectors.column_iter_mut().for_each(|mut column| column *= leading_sign(column.iter().copied()));
    Ok((order.iter().map(|&at| found.eigenvalues[at]).collect(), vectors))
}

/// The eigenvalues of a real Schur form, with one for each complex pair.
fn of_blocks(form: &Dense) -> Vec<[f64; 2]> {
    let (mut found, mut at) = (Vec::new(), 0);
    while at < form.nrows() {
        if at + 1 == form.nrows() || form[(at + 1, at)] == 0.0 {
            found.push([form[(at, at)], 0.0]);
        } else {
            let [a, b, c, d] = [0, 1, 2, 3].map(|place| form[(at + place / 2, at + place % 2)]);
            let (mean, square) = ((a + d) / 2.0, (a - d).powi(2) / 4.0 + b * c);
            match square < 0.0 {
                true => found.push([mean, (-square).sqrt()]),
                false => found.extend([[mean + square.sqrt(), 0.0], [mean - square.sqrt(), 0.0]]),
            }
            at += 1;
        }
        at += 1;
    }
    found
}

/// The real and imaginary part of each eigenvalue, from the largest in size down. Of a pair, the upper comes first.
pub(super) fn eigenvalues(own: &Matrix) -> Result<Vec<[f64; 2]>> {
    let (dense, size) = (checked(own, true, 30.0)?, own.size[0]);
    if dense.amax() == 0.0 {
        return Ok(vec![[0.0; 2]; size]);
    }
    let (unit, mut random) = (Dense::identity(size, size), Random::default());
    // nalgebra's iteration stalls on patterns such as cyclic permutations, which a reflection hides, and on
    // eigenvalues of 0, which a shift moves away.
    let attempt = |number: i32| {
        let (mirror, shift) = (mirror(size, number > 0, &mut random), f64::from(number) * 0.7 * dense.amax());
        let disguised = &mirror * &dense * &mirror + &unit * shift;
        let form = disguised.try_schur(f64::EPSILON * 3f64.powi(number), 30 * size + 100)?.unpack().1;
        Some(of_blocks(&form).into_iter().map(|[re, im]| [re - shift, im]).collect::<Vec<_>>())
    };
    let mut upper = converged((0..8).find_map(attempt))?;
    upper.sort_by(|a, b| b[0].hypot(b[1]).total_cmp(&a[0].hypot(a[1])));
    Ok(upper
        .into_iter()
        .flat_map(|[re, im]| [[re, im], [re, -im]].into_iter().take(1 + usize::from(im > 0.0)))
        .collect())
}

/// By inverse iteration. A complex pair has the real and the imaginary part of its first vector as its two columns.
pub(super) fn eigenvectors(own: &Matrix, values: &[[f64; 2]]) -> Result<Dense> {
    let (size, scale) = (own.size[0], own.algebra().amax().max(f64::MIN_POSITIVE));
    let dense = checked(own, true, 4.0 * size as f64)? / scale;
    let (mut vectors, mut random) = (Dense::zeros(size, size), Random::default());
    for (at, &[re, im]) in values.iter().enumerate().filter(|(_, value)| value[1] >= 0.0) {
        let (parts, re, im) = (1 + usize::from(im > 0.0), re / scale, im / scale);
        let shifted = Dense::from_fn(parts * size, parts * size, |row, column| {
            let (inner, is_diagonal) = (dense[(row % size, column % size)], f64::from(row % size == column % size));
            match (row / size, column / size) {
                (0, 1) => im * is_diagonal,
                (1, 0) => -im * is_diagonal,
                _ => inner - re * is_diagonal,
            }
        });
        let start = Dense::from_fn(parts * size, 1, |_, _| random.normal());
        // A nudge keeps the pivots from being exactly 0. A second step is worse than the first if vectors are lacking.
        let attempt = |number: i32| {
            let lu = (&shifted + Dense::identity(parts * size, parts * size) * 1e-14 * 10f64.powi(number)).lu();
            let step = |from: &Dense| lu.solve(from).filter(|own| own.norm().is_normal()).map(|own| own.normalize());
            let first = step(&start)?;
            let second = step(&first).filter(|second| (&shifted * second).norm() < (&shifted * &first).norm());
            Some(second.unwrap_or(first))
        };
        let mut vector = converged((0..12).find_map(attempt))?;
        vector *= leading_sign(vector.iter().copied());
        vectors.columns_mut(at, parts).copy_from_slice(vector.as_slice());
    }
    Ok(vectors)
}
