//! TF1NormSum and TF1Convolution: functors that are made of other functions, for a TF1 to take as its code.

use std::cell::RefCell;

use super::*;

/// A convolution is a sum over this many points, unless the macro says otherwise.
const USUAL_POINTS: usize = 10_000;

/// Some numbers for each part.
type Kept = Rc<Vec<Vec<f64>>>;

#[derive(Clone)]
struct Composite {
    /// Each with the place of the Constant that is held at 1, if any.
    parts: Vec<(Func, Option<usize>)>,
    /// Of a sum. They come before the parameters of the parts.
    coefficients: Vec<f64>,
    /// What a convolution is integrated over, and in how many steps.
    range: [f64; 2],
    points: usize,
    /// It wraps round at the ends of its range, as one by Fourier transforms does.
    is_cyclic: bool,
    /// The last parameters, and for those the integrals of a sum's parts, or the samples of a convolution's.
    cache: RefCell<(Vec<f64>, Kept)>,
}

impl Native for Composite {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

impl Composite {
    /// The names and values of all the parameters.
    fn parameters(&self) -> Vec<(String, f64)> {
        let coefficients = self.coefficients.iter().enumerate().map(|(at, &value)| (format!("Coeff{at}"), value));
        let own = self.parts.iter().flat_map(|(part, held)| {
            (0..part.names.len()).filter(|&at| Some(at) != *held).map(|at| (part.names[at].clone(), part.values[at]))
        });
        coefficients.chain(own).collect()
    }

    fn count(&self) -> usize {
        self.coefficients.len()
            + self.parts.iter().map(|(part, held)| part.names.len() - held.iter().len()).sum::<usize>()
    }

    fn curves(&self, parameters: &[f64]) -> Vec<Curve> {
        let mut rest = parameters.iter().copied().skip(self.coefficients.len());
        let curve = |(part, held): &(Func, Option<usize>)| {
            let value = |at| if Some(at) == *held { 1.0 } else { rest.next().unwrap_or(0.0) };
            Curve { parameters: (0..part.names.len()).map(value).collect(), ..part.curve() }
        };
        self.parts.iter().map(curve).collect()
    }
}

fn constant_of(function: &Func) -> Option<usize> {
    function.names.iter().position(|name| name == "Constant")
}

fn sum(c: &Machine, functions: &[Ref], coefficients: &[f64]) -> Result<Composite> {
    if functions.len() != coefficients.len() {
        fail!("A sum needs a coefficient for each function");
    }
    let part = |&function: &Ref| c.get_at::<Func>(function).map(|own| (own.clone(), constant_of(&own)));
    let (parts, coefficients) = (functions.iter().map(part).collect::<Result<_>>()?, coefficients.into());
    Ok(Composite { parts, coefficients, range: [0.0; 2], points: 0, is_cyclic: false, cache: RefCell::default() })
}

/// The range is widened at either end by a share of it.
fn convolution(first: Func, second: Func, [low, high]: [f64; 2], share: f64, is_cyclic: bool) -> Composite {
    let [low, high] = if low < high { [low, high] } else { first.range(0) };
    let (held, margin) = (constant_of(&first).and(constant_of(&second)), share * (high - low));
    let (parts, range) = (vec![(first, None), (second, held)], [low - margin, high + margin]);
    Composite { parts, coefficients: Vec::new(), range, points: USUAL_POINTS, is_cyclic, cache: RefCell::default() }
}

/// As in ROOT, one that wraps round does so a tenth beyond the range.
fn of_functions(c: &Machine, range: [f64; 2], is_cyclic: bool) -> Result<Composite> {
    let (first, second) = (c.object::<Func>(0)?.clone(), c.object::<Func>(1)?.clone());
    Ok(convolution(first, second, range, if is_cyclic { 0.1 } else { 0.0 }, is_cyclic))
}

/// A function by its name, or else the formula.
fn function_at(c: &mut Machine, index: usize) -> Result<Func> {
    let (text, list) = (c.text(index)?, collections::global_list(c, "Functions")?);
    match collections::find(c, list, &text)? {
        Some(known) => Ok(c.get_at::<Func>(known)?.clone()),
        None => Func::of_text(c, &text, &text, &[[0.0, 1.0]]),
    }
}

/// The arguments are x and the parameters. `prepare` makes what is kept for as long as those stay the same.
fn prepared(
    c: &mut Machine,
    prepare: impl FnOnce(&mut Machine, &Composite, &[Curve]) -> Result<Vec<Vec<f64>>>,
) -> Result<(Vec<f64>, Vec<Curve>, Kept)> {
    let own = c.get::<Composite>()?;
    let given = c.optional_numbers(1, own.count())?;
    let parameters = given.unwrap_or_else(|| own.parameters().into_iter().map(|(_, value)| value).collect());
    let (curves, (last, mut kept)) = (own.curves(&parameters), own.cache.borrow().clone());
    let stale = (last != parameters || kept.is_empty()).then(|| own.clone());
    drop(own);
    if let Some(own) = stale {
        kept = Rc::new(prepare(c, &own, &curves)?);
        c.get::<Composite>()?.cache.replace((parameters.clone(), kept.clone()));
    }
    Ok((parameters, curves, kept))
}

fn sum_at(c: &mut Machine) -> Result<f64> {
    let (x, mut total) = (c.numbers(0, 1)?, 0.0);
    let (parameters, curves, areas) = prepared(c, |c, own, curves| {
        let area = |(curve, (part, _)): (&Curve, &(Func, _))| Ok(vec![curve.integral(c, part.range(0), |_, y| y)?]);
        curves.iter().zip(&own.parts).map(area).collect()
    })?;
    for ((curve, coefficient), area) in curves.iter().zip(parameters).zip(areas.iter()) {
        total += coefficient * curve.at(c, &x)? / area[0];
    }
    Ok(total)
}

/// The sums at the two nearest multiples of the step, joined by a straight line.
fn convolution_at(c: &mut Machine) -> Result<f64> {
    let (x, ([low, high], points)) = (c.numbers(0, 1)?[0], c.get::<Composite>().map(|own| (own.range, own.points))?);
    let step = (high - low) / points as f64;
    let (_, _, samples) = prepared(c, |c, _, curves| {
        let ts: Vec<_> = (0..points).map(|at| low + (at as f64 + 0.5) * step).collect();
        // The differences x - t, from the largest down, so that each x takes one run of them.
        let gaps: Vec<_> = (0..2 * points).map(|at| (points as f64 - at as f64 - 0.5) * step).collect();
        Ok(vec![curves[0].values(c, &[&ts])?, curves[1].values(c, &[&gaps])?])
    })?;
    let place = (x - low) / step;
    if !(0.0..=points as f64).contains(&place) {
        return Ok(0.0);
    }
    let edge = (place as usize).min(points - 1);
    let at = |edge: usize| step * samples[0].iter().zip(&samples[1][points - edge..]).map(|(f, g)| f * g).sum::<f64>();
    Ok(at(edge) * (edge as f64 + 1.0 - place) + at(edge + 1) * (place - edge as f64))
}

/// The same for a cyclic sum. The second function is taken over the range, moved to be centred on 0.
fn cyclic_convolution_at(c: &mut Machine) -> Result<f64> {
    let x = c.numbers(0, 1)?[0];
    let ([low, high], points) = c.get::<Composite>().map(|own| (own.range, own.points))?;
    let (_, _, samples) = prepared(c, |c, _, curves| {
        let ts: Vec<_> = evenly([low, high], points - 1).collect();
        let gaps: Vec<_> = ts.iter().rev().map(|t| t - low.midpoint(high)).collect();
        Ok(vec![curves[0].values(c, &[&ts])?, curves[1].values(c, &[&gaps])?.repeat(2)])
    })?;
    let place = (x - low) / (high - low) * (points - 1) as f64;
    let near = (place as usize).min(points - 2);
    let at = |point: usize| {
        let run = &samples[1][points - 1 - (point + points / 2) % points..];
        (high - low) / points as f64 * samples[0].iter().zip(run).map(|(f, g)| f * g).sum::<f64>()
    };
    Ok(at(near) * (near as f64 + 1.0 - place) + at(near + 1) * (place - near as f64))
}

fn reshape(c: &Machine, change: impl FnOnce(&mut Composite)) -> Result<()> {
    let mut own = c.edit::<Composite>()?;
    change(&mut own);
    own.cache.take();
    Ok(())
}

table! {
    /// A sum of functions that are each normalised over their range. Its parameters are the coefficients, and then
    /// those of the functions without their Constant.
    pub(super) SUM = "class TF1NormSum";
    "TF1NormSum(TF1* f1, TF1* f2, double c1 = 1, double c2 = 1)"
        => |c| sum(c, &[0, 1].map(|at| c.pointer(at)), &c.numbers_from::<2>(2));
    "TF1NormSum(TF1* f1, TF1* f2, TF1* f3, double c1 = 1, double c2 = 1, double c3 = 1)"
        => |c| sum(c, &[0, 1, 2].map(|at| c.pointer(at)), &c.numbers_from::<3>(3));
    "TF1NormSum(const std::vector<TF1*>& functions, const std::vector<double>& coefficients)" => |c| {
        let (data, count) = c.vector_parts(c.pointer(0))?;
        sum(c, &(0..count).map(|at| c.load(data.at(at)).map(Ref)).collect::<Result<Vec<_>>>()?, &c.vector(1)?)
    };
    "double operator()(const double* x, const double* parameters)" => |c| sum_at(c);
    "int GetNpar() const" => |c| c.get::<Composite>()?.count();
    "std::vector<double> GetParameters() const"
        => |c| c.get::<Composite>()?.parameters().into_iter().map(|(_, value)| value).collect::<Vec<_>>();
    "const char* GetParName(int i) const" => |c| {
        let mut all = c.get::<Composite>()?.parameters();
        all.swap_remove(c.index(0, all.len())?).0
    };
}

table! {
    /// The convolution of two functions, as a sum over points. The second loses its Constant if the first has one.
    pub(super) CONVOLUTION = "class TF1Convolution";
    "TF1Convolution(TF1* f1, TF1* f2, bool useFFT = true)" => |c| of_functions(c, [0.0; 2], c.flag(2));
    /// With useFFT it wraps round at the ends of its range, as ROOT's does.
    "TF1Convolution(TF1* f1, TF1* f2, double xmin, double xmax, bool useFFT = true)"
        => |c| of_functions(c, c.numbers_from(2), c.flag(4));
    "TF1Convolution(const char* formula1, const char* formula2, double xmin, double xmax, bool useFFT = true)"
        => |c| convolution(function_at(c, 0)?, function_at(c, 1)?, c.numbers_from(2), 0.0, c.flag(4));
    "double operator()(const double* x, const double* parameters)" => |c| {
        let is_cyclic = c.get::<Composite>()?.is_cyclic;
        if is_cyclic { cyclic_convolution_at(c) } else { convolution_at(c) }
    };
    "int GetNpar() const" => |c| c.get::<Composite>()?.count();
    /// What is integrated over.
    "void SetRange(double a, double b)" => |c| reshape(c, |own| own.range = c.numbers_from(0));
    "void SetNofPointsFFT(int points)" => |c| reshape(c, |own| own.points = c.int(0).clamp(16, 1_000_000) as usize);
}
