//! Integrals, derivatives, extrema, roots and moments of functions.

use rootscope_fit::{Minimisation, Minimiser, Variable};
use rootscope_math::{Rule, lowest, roots};

use super::*;

/// An integral over several variables takes at most this many values.
const MOST_VALUES: usize = 1 << 21;

/// The range that two arguments give, or if it is empty, the function's own.
fn range_at(c: &Machine, index: usize) -> Result<[f64; 2]> {
    let [low, high] = c.numbers_from(index);
    Ok(if low < high { [low, high] } else { c.get::<Func>()?.range(0) })
}

/// Central differences over a share of the range and over half that, extrapolated to zero.
fn derivative(c: &mut Machine) -> Result<f64> {
    let (order, stencil): (_, &[(f64, f64)]) = match &*c.called() {
        "Derivative" => (1, &[(1.0, 0.5), (-1.0, -0.5)]),
        "Derivative2" => (2, &[(1.0, 1.0), (0.0, -2.0), (-1.0, 1.0)]),
        _ => (3, &[(2.0, 0.5), (1.0, -1.0), (-1.0, 1.0), (-2.0, -0.5)]),
    };
    let (curve, x, [low, high]) = (Curve::with_argument(c, 1)?, c.number(0), c.get::<Func>()?.range(0));
    let step = Some(c.number(2) * (high - low).abs()).filter(|step| step.is_normal()).unwrap_or(1e-3);
    let mut difference = |step: f64| -> Result<f64> {
        let values = curve.values(c, &[&stencil.iter().map(|(at, _)| x + at * step).collect::<Vec<_>>()])?;
        Ok(values.iter().zip(stencil).map(|(value, (_, weight))| value * weight).sum::<f64>() / step.powi(order))
    };
    Ok((4.0 * difference(step / 2.0)? - difference(step)?) / 3.0)
}

async fn extremum(c: &mut Machine) -> Result<f64> {
    let (name, curve, range) = (c.called(), Curve::of(c, c.this())?, range_at(c, 0)?);
    let sign = if name.starts_with("GetMax") { -1.0 } else { 1.0 };
    if curve.dimensions > 1 {
        let (point, value) = lowest_point(c, sign).await?;
        return Ok(if name.ends_with('X') { point[0] } else { value });
    }
    let found = curve.lent(c, |function| lowest(&mut |xs| function(xs).iter().map(|y| sign * y).collect(), range))?;
    Ok(found.map_or(f64::NAN, |[x, y]| if name.ends_with('X') { x } else { sign * y }))
}

/// Where a function of several variables, times a sign, is lowest: from the best of its cells, and within its ranges.
async fn lowest_point(c: &mut Machine, sign: f64) -> Result<(Vec<f64>, f64)> {
    let (curve, domain) = (Curve::of(c, c.this())?, c.get::<Func>()?.domain()?);
    let centres = |&(range, cells): &([f64; 2], usize)| evenly(range, 2 * cells.min(100)).skip(1).step_by(2).collect();
    let columns = lattice(&domain.iter().map(centres).collect::<Vec<_>>());
    let values = curve.values(c, &slices(&columns))?;
    let finite = (0..values.len()).filter(|&at| values[at].is_finite());
    let best = finite.min_by(|&a, &b| (sign * values[a]).total_cmp(&(sign * values[b]))).unwrap_or(0);
    let variable = |(column, &(limits, cells)): (&Vec<f64>, &([f64; 2], usize))| {
        let step = (limits[1] - limits[0]) / cells as f64;
        Variable { name: "a variable".into(), value: column[best], step, limits, fixed: false }
    };
    let variables: Vec<_> = columns.iter().zip(&domain).map(variable).collect();
    let size =
        values.iter().filter(|value| value.is_finite()).fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
    let driver = Driver::new(c);
    let (function, pulse) =
        (|point: &[f64]| sign * driver.attempt(|c| curve.at(c, point)).unwrap_or(f64::NAN), || driver.pulse());
    let task = Minimisation::new(&function, &variables, 1e-4 * size, &pulse)?;
    let outcome = driver.run(task.minimum(Minimiser::VariableMetric, false)).await??;
    Ok((outcome.values, sign * outcome.minimum))
}

/// Of several, ROOT finds the one by the point that comes closest among those that the function is drawn with.
fn root(c: &mut Machine) -> Result<f64> {
    let (curve, level, range) = (Curve::of(c, c.this())?, c.number(0), range_at(c, 1)?);
    let xs: Vec<_> =
        evenly(range, c.get::<Func>()?.look.domain.first().map_or(99, |own| own.1.min(100_000) - 1)).collect();
    let found = curve.lent(c, |function| {
        let mut gaps = |xs: &[f64]| function(xs).iter().map(|y| y - level).collect::<Vec<_>>();
        let near = xs.iter().zip(gaps(&xs)).min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?.0;
        let crossing = roots(&mut gaps, range).into_iter().min_by(|a, b| (a - near).abs().total_cmp(&(b - near).abs()));
        crossing.or_else(|| {
            let [x, gap] = lowest(&mut |xs| gaps(xs).into_iter().map(f64::abs).collect(), range)?;
            (gap <= 1e-10 * level.abs().max(1e-5)).then_some(x)
        })
    })?;
    if found.is_none() {
        c.warn(&format!("Error in <TF1::GetX>: the function is nowhere {} in the range", printf::general(level)));
    }
    Ok(found.unwrap_or(f64::NAN))
}

/// As in ROOT, moments are those of the function's absolute value.
fn moment(c: &mut Machine) -> Result<f64> {
    let (curve, order, ends) = (Curve::with_argument(c, 3)?, c.number(0), c.numbers_from(1));
    let (area, is_central) = (curve.integral(c, ends, |_, y| y.abs())?, &*c.called() == "CentralMoment");
    let centre = if is_central { curve.integral(c, ends, |x, y| x * y.abs())? / area } else { 0.0 };
    Ok(curve.integral(c, ends, |x, y| (x - centre).powf(order) * y.abs())? / area)
}

/// The integral over a box of the function times some factor. The panels are doubled until that changes nothing.
async fn volume(c: &mut Machine, sides: &[[f64; 2]], factor: impl Fn(&[f64]) -> f64) -> Result<f64> {
    let (curve, mut before) = (Curve::of(c, c.this())?, f64::NAN);
    if sides.as_flattened().iter().any(|end| !end.is_finite()) {
        fail!("An integral over several variables needs finite ranges");
    }
    for panels in (1..)
        .map(|doublings| 1usize << doublings)
        .take_while(|panels| (8 * panels).pow(sides.len() as u32) <= MOST_VALUES)
    {
        let (nodes, weights): (Vec<_>, Vec<_>) =
            sides.iter().map(|&side| Rule::even(&[side], panels)).map(|rule| (rule.nodes, rule.weights)).unzip();
        let (columns, weights, mut sum, mut size) = (lattice(&nodes), lattice(&weights), 0.0, 0.0);
        for first in (0..columns[0].len()).step_by(4096) {
            let rows = first..columns[0].len().min(first + 4096);
            let values = curve.values(c, &columns.iter().map(|column| &column[rows.clone()]).collect::<Vec<_>>())?;
            for (row, value) in rows.zip(values) {
                let point = [0, 1, 2].map(|axis| columns.get(axis).map_or(0.0, |column| column[row]));
                let term = value * factor(&point) * weights.iter().map(|column| column[row]).product::<f64>();
                (sum, size) = (sum + term, size + term.abs());
            }
            c.pause().await?;
        }
        if (sum - before).abs() < 1e-7 * size || sum.is_nan() || size == 0.0 && panels >= 16 {
            return Ok(sum);
        }
        before = sum;
    }
    c.warn("Warning in <TF1::IntegralMultiple>: the integral has not converged to 7 digits");
    Ok(before)
}

async fn moment_2d(c: &mut Machine) -> Result<f64> {
    let (orders, sides) = ([c.number(0), c.number(3)], [c.numbers_from(1), c.numbers_from(4)]);
    let (area, mut centre) = (volume(c, &sides, |_| 1.0).await?, [0.0; 2]);
    for axis in 0..if &*c.called() == "CentralMoment2" { 2 } else { 0 } {
        centre[axis] = volume(c, &sides, |point| point[axis]).await? / area;
    }
    let power = |point: &[f64], axis: usize| (point[axis] - centre[axis]).powf(orders[axis]);
    Ok(volume(c, &sides, |point| power(point, 0) * power(point, 1)).await? / area)
}

/// The error of something, from its derivative in each parameter and the rows of their covariance.
pub(super) fn propagated(slopes: &[f64], covariance: &[f64]) -> f64 {
    let pairs = slopes.iter().flat_map(|a| slopes.iter().map(move |b| a * b));
    pairs.zip(covariance).map(|(both, entry)| both * entry).sum::<f64>().abs().sqrt()
}

/// The covariance that an argument points to, or that of the last fit.
fn covariance_at(c: &mut Machine, index: usize, count: usize) -> Result<Vec<f64>> {
    let last = c.state::<report::LastFit>().borrow().0.clone().filter(|last| last.outcome.values.len() == count);
    match (c.optional_numbers(index, room(&[count, count])?)?, last) {
        (Some(given), _) => Ok(given),
        (None, Some(last)) if last.outcome.values == c.get::<Func>()?.values => Ok(last.outcome.covariance.concat()),
        _ => fail!("{} needs a covariance, since the last fit was not of this function", c.called()),
    }
}

async fn integral_error(c: &mut Machine) -> Result<f64> {
    let (curve, ends) = (Curve::with_argument(c, 2)?, c.numbers_from::<2>(0));
    let covariance = covariance_at(c, 3, curve.parameters.len())?;
    let rule = curve.lent(c, |function| Rule::fitted_to(function, &[ends], 16))?;
    let slopes: Vec<_> = curve.gradient(c, &[&rule.nodes]).await?.iter().map(|row| rule.sums(row, 1)[0]).collect();
    Ok(propagated(&slopes, &covariance))
}

async fn gradient_at(c: &mut Machine, index: usize) -> Result<Vec<f64>> {
    let curve = Curve::of(c, c.this())?;
    let point = c.numbers(index, curve.dimensions)?;
    Ok(curve.gradient(c, &point.chunks(1).collect::<Vec<_>>()).await?.concat())
}

async fn put_lowest_point(c: &mut Machine) -> Result<f64> {
    let (point, value) = lowest_point(c, if c.called().starts_with("GetMax") { -1.0 } else { 1.0 }).await?;
    (0..c.argument_count()).zip(point).try_for_each(|(index, own)| c.put(index, &[own]))?;
    Ok(value)
}

table! {
    pub(super) TF1 = "more TF1";
    /// Either end may be infinite. The tolerance is always 1e-12.
    "double Integral(double a, double b, double epsrel = 1e-12)"
        => |c| Curve::of(c, c.this())?.integral(c, c.numbers_from(0), |_, y| y);
    /// The covariance is that of the last fit, unless one is given.
    "double IntegralError(double a, double b, const double* parameters = nullptr, const double* covariance = nullptr, \
        double epsilon = 0.01)" => async |c| integral_error(c).await;
    "double EvalUncertainty(double x, const TMatrixDSym* covariance = nullptr) \
        { return __uncertainty(&x, covariance ? covariance->GetMatrixArray() : nullptr); }";
    "double __uncertainty(const double* x, const double* covariance)" => async |c| {
        let slopes = gradient_at(c, 0).await?;
        propagated(&slopes, &covariance_at(c, 1, slopes.len())?)
    };
    "double Derivative|Derivative2|Derivative3(double x, double* parameters = nullptr, double epsilon = 0.001) const"
        => |c| derivative(c);
    "double GradientPar(int i, const double* x, double epsilon = 0.01) const" => async |c| {
        let slopes = gradient_at(c, 1).await?;
        slopes[c.index(0, slopes.len())?]
    };
    "void GradientPar(const double* x, double* gradient, double epsilon = 0.01) const" => async |c| {
        let slopes = gradient_at(c, 0).await?;
        c.put(1, &slopes)
    };
    "double GetMinimum|GetMaximum|GetMinimumX|GetMaximumX(double xmin = 0, double xmax = 0, double epsilon = 1e-10, \
        int iterations = 100, bool logx = false) const" => async |c| extremum(c).await;
    /// Where the function has the value y.
    "double GetX(double y, double xmin = 0, double xmax = 0, double epsilon = 1e-10, int iterations = 100, \
        bool logx = false) const" => |c| root(c);
    "double Moment|CentralMoment(double n, double a, double b, const double* parameters = nullptr, \
        double epsilon = 1e-6)"
        => |c| moment(c);
    "double Mean(double a, double b, const double* p = nullptr, double epsilon = 1e-6) { return Moment(1, a, b, p); }";
    "double Variance(double a, double b, const double* p = nullptr, double epsilon = 1e-6) \
        { return CentralMoment(2, a, b, p); }";
}

table! {
    pub(super) TF2 = "more TF2";
    "double Integral(double ax, double bx, double ay, double by, double epsrel = 1e-6)"
        => async |c| volume(c, &[c.numbers_from(0), c.numbers_from(2)], |_| 1.0).await;
    "double GetMinimumXY|GetMaximumXY(double& x, double& y) const" => async |c| put_lowest_point(c).await;
    "double Moment2|CentralMoment2(double nx, double ax, double bx, double ny, double ay, double by, \
        double epsilon = 1e-6)"
        => async |c| moment_2d(c).await;
    "double Mean2X(double ax, double bx, double ay, double by) { return Moment2(1, ax, bx, 0, ay, by); }";
    "double Mean2Y(double ax, double bx, double ay, double by) { return Moment2(0, ax, bx, 1, ay, by); }";
    "double Variance2X(double ax, double bx, double ay, double by) { return CentralMoment2(2, ax, bx, 0, ay, by); }";
    "double Variance2Y(double ax, double bx, double ay, double by) { return CentralMoment2(0, ax, bx, 2, ay, by); }";
    "double Covariance2XY(double ax, double bx, double ay, double by) { return CentralMoment2(1, ax, bx, 1, ay, by); }";
}

table! {
    pub(super) TF3 = "more TF3";
    "double Integral(double ax, double bx, double ay, double by, double az, double bz, double epsrel = 1e-6)"
        => async |c| volume(c, &[c.numbers_from(0), c.numbers_from(2), c.numbers_from(4)], |_| 1.0).await;
    "double GetMinimumXYZ|GetMaximumXYZ(double& x, double& y, double& z)" => async |c| put_lowest_point(c).await;
}
