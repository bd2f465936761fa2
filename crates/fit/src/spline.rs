//! Cubic and quintic splines through points.

use nalgebra::{Matrix2, Vector2};
use rootscope_model::Knot;

use crate::{Error, refuse};

/// For the first and the last point, the first and the second derivative there, where they are given.
type Ends = [[Option<f64>; 2]; 2];

/// The length and the slope of each chord.
fn chords(xs: &[f64], ys: &[f64], least: usize) -> Result<Vec<(f64, f64)>, Error> {
    if xs.len() < least || xs.len() != ys.len() || !xs.is_sorted_by(|a, b| a < b) {
        return refuse(format!("This spline needs at least {least} points, whose x rises"));
    }
    Ok(xs.windows(2).zip(ys.windows(2)).map(|(x, y)| (x[1] - x[0], (y[1] - y[0]) / (x[1] - x[0]))).collect())
}

/// Adds the last knot, from which the last piece goes on.
fn closed(mut knots: Vec<Knot>, x: f64) -> Vec<Knot> {
    let mut last = knots[knots.len() - 1];
    for at in (0..5).flat_map(|done| (done..5).rev()) {
        last.factors[at] += (x - last.x) * last.factors[at + 1];
    }
    knots.push(Knot { x, ..last });
    knots
}

/// At an end where nothing is given, the third derivative is continuous at the next knot.
pub fn cubic_spline(xs: &[f64], ys: &[f64], ends: Ends) -> Result<Vec<Knot>, Error> {
    let chords = chords(xs, ys, 2)?;
    let (count, is_open) = (xs.len(), ends == [[None; 2]; 2]);
    // An equation for the slopes: the factor of that at the end, of the one next to it, and their sum.
    let end =
        |given: [Option<f64>; 2], sign: f64, (length, slope): (f64, f64), next: Option<(f64, f64)>| match (given, next)
        {
            ([Some(first), _], _) => [1.0, 0.0, first],
            ([_, Some(second)], _) => [2.0, 1.0, 3.0 * slope - sign * length * second / 2.0],
            (_, None) if is_open => [1.0, 0.0, slope],
            (_, Some((further, next))) if count > 3 || !is_open => {
                let both = length + further;
                [further, both, ((length + 2.0 * both) * further * slope + length * length * next) / both]
            }
            _ => [1.0, 1.0, 2.0 * slope],
        };
    let [own, next, sum] = end(ends[0], 1.0, chords[0], chords.get(1).copied());
    let mut rows = vec![[0.0, own, next, sum]];
    rows.extend(chords.windows(2).map(|pair| {
        let [(left, before), (right, after)] = [pair[0], pair[1]];
        [right, 2.0 * (left + right), left, 3.0 * (right * before + left * after)]
    }));
    let [own, next, sum] = end(ends[1], -1.0, chords[count - 2], count.checked_sub(3).map(|at| chords[at]));
    rows.push([next, own, 0.0, sum]);
    for at in 1..count {
        let share = rows[at][0] / rows[at - 1][1];
        (rows[at][1], rows[at][3]) = (rows[at][1] - share * rows[at - 1][2], rows[at][3] - share * rows[at - 1][3]);
    }
    let mut slopes = vec![0.0; count + 1];
    (0..count).rev().for_each(|at| slopes[at] = (rows[at][3] - rows[at][2] * slopes[at + 1]) / rows[at][1]);
    let knot = |(at, &(length, slope)): (usize, &(f64, f64))| {
        let excess = slopes[at] + slopes[at + 1] - 2.0 * slope;
        let factors =
            [ys[at], slopes[at], (slope - slopes[at] - excess) / length, excess / (length * length), 0.0, 0.0];
        Knot { x: xs[at], factors }
    };
    Ok(closed(chords.iter().enumerate().map(knot).collect(), xs[count - 1]))
}

/// The curve whose third derivative has the least integral of its square.
pub fn quintic_spline(xs: &[f64], ys: &[f64], ends: Ends) -> Result<Vec<Knot>, Error> {
    let (chords, count) = (chords(xs, ys, 3)?, xs.len());
    // The unknowns at a knot are its first two derivatives, and its equations say that the fourth and third do not
    // jump. Each has the factors for the knot before, itself and the one after, and the sums.
    let mut rows = vec![([Matrix2::zeros(); 3], Vector2::zeros()); count];
    for (at, &(h, slope)) in chords.iter().enumerate() {
        for (knot, other, sign) in [(at, 2, 1.0), (at + 1, 0, -1.0)] {
            let (blocks, sums) = &mut rows[knot];
            blocks[1] += Matrix2::new(64.0, 12.0 * sign * h, 12.0 * sign * h, 3.0 * h * h) / h.powi(3);
            blocks[other] += Matrix2::new(56.0, -8.0 * sign * h, 8.0 * sign * h, -h * h) / h.powi(3);
            *sums += Vector2::new(120.0, 20.0 * sign * h) * slope / h.powi(3);
        }
    }
    for (knot, given) in [0, count - 1].into_iter().zip(ends) {
        for (order, value) in given.into_iter().enumerate().filter_map(|(order, value)| Some((order, value?))) {
            rows[knot].0.iter_mut().for_each(|block| block.row_mut(order).fill(0.0));
            (rows[knot].0[1][(order, order)], rows[knot].1[order]) = (1.0, value);
        }
    }
    let inverse = |block: Matrix2<f64>| block.try_inverse().unwrap_or(Matrix2::repeat(f64::NAN));
    for at in 1..count {
        let (([_, own, after], sums), row) = (rows[at - 1], &mut rows[at]);
        let share = row.0[0] * inverse(own);
        (row.0[1], row.1) = (row.0[1] - share * after, row.1 - share * sums);
    }
    let mut found = vec![Vector2::zeros(); count + 1];
    (0..count).rev().for_each(|at| found[at] = inverse(rows[at].0[1]) * (rows[at].1 - rows[at].0[2] * found[at + 1]));
    let knot = |(at, &(h, slope)): (usize, &(f64, f64))| {
        let terms = [slope, found[at][0], found[at + 1][0], found[at][1] * h, found[at + 1][1] * h];
        let factor =
            |weights: [f64; 5], power| weights.iter().zip(terms).map(|(a, b)| a * b).sum::<f64>() / h.powi(power);
        let (third, fourth) = (factor([10.0, -6.0, -4.0, -1.5, 0.5], 2), factor([-15.0, 8.0, 7.0, 1.5, -1.0], 3));
        let fifth = factor([6.0, -3.0, -3.0, -0.5, 0.5], 4);
        Knot { x: xs[at], factors: [ys[at], found[at][0], found[at][1] / 2.0, third, fourth, fifth] }
    };
    Ok(closed(chords.iter().enumerate().map(knot).collect(), xs[count - 1]))
}
