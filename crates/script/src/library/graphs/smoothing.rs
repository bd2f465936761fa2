//! TGraphSmooth: curves through or near the points of a graph.

use rootscope_model::Xy;

use super::*;

/// So many products of points, or more, would keep the machine from pausing for too long.
const MOST_WORK: usize = 200_000_000;

fn sorted_points(c: &Machine) -> Result<Vec<Xy>> {
    let mut points: Vec<_> = graph(c, c.pointer(0))?.points().collect();
    if points.len() < 2 || !points.iter().flatten().all(|value| value.is_finite()) {
        fail!("{} needs two points or more, all finite", c.called())
    }
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Ok(points)
}

/// The x that the arguments from `index` on give by their count and an array, or else so many even ones, and no
/// fewer than there are points.
fn places(c: &Machine, index: usize, points: &[Xy]) -> Result<Vec<f64>> {
    let (count, [low, high]) = (c.count(index)?, [points[0][0], points[points.len() - 1][0]]);
    let even = |count: usize| (0..count).map(|at| low + (high - low) * at as f64 / (count.max(2) - 1) as f64).collect();
    Ok(c.optional_numbers(index + 1, count)?.unwrap_or_else(|| even(count.max(points.len()))))
}

fn check_work(sizes: [usize; 3]) -> Result<()> {
    match sizes.into_iter().try_fold(1, usize::checked_mul) {
        Some(..MOST_WORK) => Ok(()),
        _ => fail!("That is too many points to smooth"),
    }
}

fn result(c: &mut Machine, x: Vec<f64>, y: Vec<f64>) -> Result<Ref> {
    let mut own = Points::new(Kind::of("TGraph"), "Graph", 0)?;
    own.columns = vec![x, y];
    let made = c.make("TGraph", own)?;
    c.attach(c.this(), 0, made)
}

fn approximate(c: &mut Machine) -> Result<Ref> {
    let ([is_constant, _], all) = (words(c, &c.text(1)?, ["constant", "linear"])?, sorted_points(c)?);
    let [is_ordered, _, least, most] = words(c, &c.text(8)?, ["ordered", "mean", "min", "max"])?;
    let join = |ties: &[Xy]| {
        let ys = ties.iter().map(|point| point[1]);
        let extreme = if least { ys.clone().reduce(f64::min) } else { ys.clone().reduce(f64::max).filter(|_| most) };
        [ties[0][0], extreme.unwrap_or(ys.sum::<f64>() / ties.len() as f64)]
    };
    let points: Vec<_> = all.chunk_by(|a, b| !is_ordered && a[0] == b[0]).map(join).collect();
    let ([first, last], share) = ([points[0], points[points.len() - 1]], c.number(7));
    let [left, right] = match c.int(6) {
        0 => c.numbers_from(4),
        1 => [0.0; 2],
        _ => [first[1], last[1]],
    };
    let at = |&x: &f64| match points.partition_point(|point| point[0] <= x).checked_sub(1).map(|at| &points[at..]) {
        None => left,
        Some([below, ..]) if below[0] == x => below[1],
        Some([below, above, ..]) => {
            below[1] + (above[1] - below[1]) * if is_constant { share } else { (x - below[0]) / (above[0] - below[0]) }
        }
        Some(_) => right,
    };
    let xs = places(c, 2, &points)?;
    let ys = xs.iter().map(at).collect();
    result(c, xs, ys)
}

/// Nadaraya and Watson's estimate. The quartiles of a kernel lie at a quarter of the bandwidth on either side.
fn by_kernel(c: &mut Machine) -> Result<Ref> {
    let ([is_normal, _], points, width) = (words(c, &c.text(1)?, ["normal", "box"])?, sorted_points(c)?, c.number(2));
    let mut xs = places(c, 3, &points)?;
    xs.sort_by(f64::total_cmp);
    check_work([xs.len(), points.len(), 1])?;
    let sigma = 0.370_650_6 * width;
    let weight = |distance: f64| match is_normal {
        true if distance <= 4.0 * sigma => (-0.5 * (distance / sigma).powi(2)).exp(),
        true => 0.0,
        false => f64::from(distance <= width / 2.0),
    };
    let at = |x: &f64| {
        let terms = points.iter().map(|point| (weight((point[0] - x).abs()), point[1]));
        let (sum, total) = terms.fold((0.0, 0.0), |(sum, total), (weight, y)| (sum + weight * y, total + weight));
        if total > 0.0 { sum / total } else { 0.0 }
    };
    let ys = xs.iter().map(at).collect();
    result(c, xs, ys)
}

/// The value at `x` of the weighted straight line through the `count` nearest points, with tricubic weights.
fn local_line(points: &[Xy], trust: &[f64], count: usize, x: f64) -> Option<f64> {
    let start = (0..points.len() - count)
        .find(|&at| x - points[at][0] <= points[at + count][0] - x)
        .unwrap_or(points.len() - count);
    let reach = (x - points[start][0]).max(points[start + count - 1][0] - x);
    let weighted = points.iter().zip(trust).skip(start).map(|(point, trust)| match (point[0] - x).abs() {
        distance if distance <= 0.001 * reach => (point, *trust),
        distance if distance <= 0.999 * reach => (point, trust * (1.0 - (distance / reach).powi(3)).powi(3)),
        _ => (point, 0.0),
    });
    let total = Some(weighted.clone().map(|(_, weight)| weight).sum::<f64>()).filter(|total| *total > 0.0)?;
    let mean =
        |of: &dyn Fn(&Xy) -> f64| weighted.clone().map(|(point, weight)| weight * of(point)).sum::<f64>() / total;
    let center = mean(&|point| point[0]);
    let variance = mean(&|point| (point[0] - center).powi(2));
    let has_slope = reach > 0.0 && variance.sqrt() > 0.001 * (points[points.len() - 1][0] - points[0][0]);
    Some(mean(&|point| point[1] * (1.0 + if has_slope { (x - center) * (point[0] - center) / variance } else { 0.0 })))
}

/// Cleveland's robust locally weighted regression. Each round trusts the points less that lay far from the last curve.
fn lowess(points: &[Xy], share: f64, rounds: usize) -> Vec<f64> {
    let count = ((share * points.len() as f64 + 1e-7) as usize).clamp(2, points.len());
    let (mut trust, mut smooth) = (vec![1.0; points.len()], Vec::new());
    for _ in 0..=rounds {
        smooth = points.iter().map(|point| local_line(points, &trust, count, point[0]).unwrap_or(point[1])).collect();
        let misses: Vec<_> = points.iter().zip(&smooth).map(|(point, y)| (point[1] - y).abs()).collect();
        let mut sorted = misses.clone();
        sorted.sort_by(f64::total_cmp);
        let limit = 3.0 * (sorted[sorted.len() / 2] + sorted[(sorted.len() - 1) / 2]);
        let trusted = |miss: f64| {
            if miss <= 0.001 * limit {
                1.0
            } else if miss <= 0.999 * limit {
                (1.0 - (miss / limit).powi(2)).powi(2)
            } else {
                0.0
            }
        };
        trust = misses.into_iter().map(trusted).collect();
    }
    smooth
}

table! {
    /// Makes smooth graphs of others. They live as long as it does.
    pub(super) SMOOTHER = "class TGraphSmooth : TNamed";
    "TGraphSmooth(const char* name = \"\")" => |c| objects::Named { name: c.text(0)?, title: String::new() };
    /// Interpolates in a "linear" or "constant" way. Beyond the ends, `rule` 0 gives `left` and `right`, 1 zero, and 2
    /// the outermost values. Points with the same x count as their "mean", "min" or "max".
    "TGraph* Approx(TGraph* graph, Option_t* option = \"linear\", int count = 50, double* x = nullptr, \
        double left = 0, double right = 0, int rule = 0, double share = 0, Option_t* ties = \"mean\")" => |c| {
        approximate(c)
    };
    /// Averages with a "normal" or a "box" kernel.
    "TGraph* SmoothKern(TGraph* graph, Option_t* option = \"normal\", double bandwidth = 0.5, int count = 100, \
        double* x = nullptr)" => |c| by_kernel(c);
    /// Fits a line to the nearest share of the points at each of them.
    "TGraph* SmoothLowess(TGraph* graph, Option_t* option = \"\", double share = 0.67, int rounds = 3)" => |c| {
        let (points, rounds) = (sorted_points(c)?, c.count(3)?);
        check_work([points.len(), 4 * points.len(), rounds + 1])?;
        result(c, points.iter().map(|point| point[0]).collect(), lowess(&points, c.number(2), rounds))
    };
}
