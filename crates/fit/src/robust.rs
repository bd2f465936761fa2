//! Least trimmed squares: the points that a linear model fits best, by concentration steps from random starts.

use crate::triangle::Triangle;

const STARTS: usize = 500;
const FINALISTS: usize = 10;
/// The starts are tried on about this many points.
const SAMPLE: usize = 1000;

/// `rows` has the residuals, and then a column for each parameter. Gives the numbers of `keep` points, in order.
pub(crate) fn best_points(rows: &[Vec<f64>], keep: usize) -> Vec<usize> {
    let (count, unknowns, mut random) = (rows[0].len(), rows.len() - 1, fastrand::Rng::with_seed(1));
    let all: Vec<_> = (0..count).collect();
    let mut sample = all.clone();
    random.shuffle(&mut sample);
    sample.truncate(SAMPLE.max(10 * unknowns));

    // Fits some points, and gives the sum of squares and the numbers of those in `among` that are then nearest.
    let concentrate = |points: &[usize], among: &[usize]| {
        let column = |place: usize| points.iter().map(|&point| rows[place % rows.len()][point]).collect();
        let mut triangle = Triangle::new(unknowns);
        triangle.absorb(&mut (1..=rows.len()).map(column).collect::<Vec<_>>());
        let step = triangle.solve().unwrap_or(nalgebra::DVector::zeros(unknowns));
        let square = |&point: &usize| {
            let fitted: f64 = rows[1..].iter().zip(&step).map(|(column, step)| column[point] * step).sum();
            ((rows[0][point] - fitted).powi(2), point)
        };
        let (mut squares, kept): (Vec<_>, _) =
            (among.iter().map(square).collect(), (keep * among.len()).div_ceil(count));
        squares.select_nth_unstable_by(kept - 1, |a, b| a.0.total_cmp(&b.0));
        let (squares, points): (Vec<f64>, Vec<usize>) = squares[..kept].iter().copied().unzip();
        (squares.iter().sum::<f64>(), points)
    };
    let start = |_| {
        let few = random.choose_multiple(sample.iter().copied(), unknowns);
        (0..3).fold((0.0, few), |(_, points), _| concentrate(&points, &sample))
    };
    let mut tried: Vec<_> = (0..STARTS).map(start).collect();
    tried.sort_by(|a, b| a.0.total_cmp(&b.0));
    let finish = |(_, points): &(f64, Vec<usize>)| {
        let steps = std::iter::successors(Some(concentrate(points, &all)), |(sum, points)| {
            Some(concentrate(points, &all)).filter(|(next, _)| next < sum)
        });
        steps.take(100).last()
    };
    let best = tried[..FINALISTS].iter().filter_map(finish).min_by(|a, b| a.0.total_cmp(&b.0));
    let mut points = best.map_or(all, |(_, points)| points);
    points.sort_unstable();
    points
}
