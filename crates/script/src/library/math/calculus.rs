//! ROOT::Math's integrals, derivatives, roots, minima and interpolation, for functions of one variable.

use rootscope_model::Knot;

use super::*;

/// Does work with the function that is the first argument. After a fault in it, it is called no more.
fn with_function<T>(c: &mut Machine, work: impl FnOnce(&mut dyn FnMut(&[f64]) -> Vec<f64>) -> T) -> Result<T> {
    let Some(function) = c.method(c.pointer(0), "DoEval", 1)? else { fail!("The function has no DoEval") };
    let mut fault = None;
    let mut value = |x: f64| match fault {
        Some(_) => 0.0,
        None => c.invoke(function, &[x.into()]).map_err(|error| fault = Some(error)).map_or(0.0, |y| y.number()),
    };
    let result = work(&mut |xs| xs.iter().map(|&x| value(x)).collect());
    fault.map_or(Ok(result), Err)
}

table! {
    /// Functions of one variable, and what works on them. Each has one method, which goes to full precision, so the
    /// choice of a method and its tolerances have no effect.
    pub(super) CALCULUS = "namespace ROOT::Math";
    /// A class of the macro may derive from it.
    "class IBaseFunctionOneDim {
    public:
        virtual ~IBaseFunctionOneDim() {}
        virtual double DoEval(double x) const = 0;
        virtual IBaseFunctionOneDim* Clone() const { return nullptr; }
        double operator()(double x) const { return DoEval(x); }
    };";
    "typedef IBaseFunctionOneDim IGenFunction;";
    /// Wraps a function, a lambda or a functor.
    "class Functor1D : public IBaseFunctionOneDim {
        std::function<double(double)> function;
    public:
        Functor1D(std::function<double(double)> f) : function(f) {}
        double DoEval(double x) const override { return function(x); }
    };";
    "template <class F = void> using WrappedFunction = Functor1D;";
    "class WrappedTF1 : public IBaseFunctionOneDim {
        TF1* function;
    public:
        WrappedTF1(TF1& f) : function(&f) {}
        double DoEval(double x) const override { return function->Eval(x); }
    };";
    "double __integral(const IGenFunction& f, double from, double to)" => |c| {
        let ends = c.numbers_from(1);
        let found = with_function(c, |function| rootscope_math::integral(function, ends))?;
        found.ok_or_else(|| Error::new("The integral does not converge"))
    };
    "double __derivative(const IGenFunction& f, double x, int order)" => |c| {
        let (x, order) = (c.number(1), c.int(2).clamp(1, 3) as i32);
        with_function(c, |function| rootscope_math::derivative(function, x, order))
    };
    "double __root(const IGenFunction& f, double from, double to)" => |c| {
        let ends = c.numbers_from(1);
        with_function(c, |function| rootscope_math::roots(function, ends))?.first().copied().unwrap_or(f64::NAN)
    };
    "double __lowest(const IGenFunction& f, double from, double to)" => |c| {
        let ends = c.numbers_from(1);
        with_function(c, |function| rootscope_math::lowest(function, ends))?.map_or(f64::NAN, |[x, _]| x)
    };
    "struct IntegrationOneDim {
        enum Type { kDEFAULT = -1, kGAUSS, kLEGENDRE, kADAPTIVE, kADAPTIVESINGULAR, kNONADAPTIVE };
    };";
    /// An integral that does not converge is an error.
    "class IntegratorOneDim {
        const IGenFunction* function = nullptr;
        double result = 0;
    public:
        IntegratorOneDim(int type = -1, double absolute = -1, double relative = -1, int size = 0, int rule = 0) {}
        IntegratorOneDim(const IGenFunction& f, int type = -1, double absolute = -1, double relative = -1, int size = 0,
            int rule = 0) : function(&f) {}
        void SetFunction(const IGenFunction& f) { function = &f; }
        void SetRelTolerance(double tolerance) {}
        void SetAbsTolerance(double tolerance) {}
        double Integral(const IGenFunction& f, double a, double b) { return result = __integral(f, a, b); }
        double Integral(double a, double b) { return Integral(*function, a, b); }
        double Integral() { return Integral(-TMath::Infinity(), TMath::Infinity()); }
        double IntegralUp(double a) { return Integral(a, TMath::Infinity()); }
        double IntegralLow(double b) { return Integral(-TMath::Infinity(), b); }
        double Result() const { return result; }
    };";
    "typedef IntegratorOneDim Integrator;";
    "typedef IntegratorOneDim GaussIntegrator;";
    "class RichardsonDerivator {
        const IGenFunction* function = nullptr;
    public:
        RichardsonDerivator() {}
        RichardsonDerivator(const IGenFunction& f) : function(&f) {}
        void SetFunction(const IGenFunction& f) { function = &f; }
        double Derivative1(double x) { return __derivative(*function, x, 1); }
        double Derivative2(double x) { return __derivative(*function, x, 2); }
        double Derivative3(double x) { return __derivative(*function, x, 3); }
    };";
    /// Finds the first root in a range.
    "class BrentRootFinder {
        const IGenFunction* function = nullptr;
        double from = 0, to = 0, root = 0;
    public:
        bool SetFunction(const IGenFunction& f, double a, double b) { function = &f; from = a; to = b; return true; }
        bool Solve(int iterations = 100, double absolute = 1e-8, double relative = 1e-10) {
            return !TMath::IsNaN(root = __root(*function, from, to));
        }
        double Root() const { return root; }
    };";
    "typedef BrentRootFinder RootFinder;";
    /// Finds the lowest point in a range.
    "class BrentMinimizer1D {
        const IGenFunction* function = nullptr;
        double from = 0, to = 0, x = 0;
    public:
        void SetFunction(const IGenFunction& f, double a, double b) { function = &f; from = a; to = b; }
        bool Minimize(int iterations, double absolute = 1e-8, double relative = 1e-10) {
            return !TMath::IsNaN(x = __lowest(*function, from, to));
        }
        double XMinimum() const { return x; }
        double FValMinimum() const { return (*function)(x); }
    };";
    "struct Interpolation { enum Type { kLINEAR = 0, kCSPLINE = 2 }; };";
}

#[derive(Clone)]
struct Interpolator {
    is_linear: bool,
    knots: Vec<Knot>,
}
plain_native!(Interpolator);

fn through(xs: &[f64], ys: &[f64], is_linear: bool) -> Result<Interpolator> {
    let natural = rootscope_fit::cubic_spline(xs, ys, [[None, Some(0.0)]; 2]);
    let mut knots = natural.map_err(|error| Error::new(error.to_string()))?;
    for at in (1..knots.len()).filter(|_| is_linear) {
        knots[at - 1].factors = [ys[at - 1], (ys[at] - ys[at - 1]) / (xs[at] - xs[at - 1]), 0.0, 0.0, 0.0, 0.0];
    }
    Ok(Interpolator { is_linear, knots })
}

fn set_data(c: &Machine, xs: &[f64], ys: &[f64]) -> Result<bool> {
    let mut own = c.edit::<Interpolator>()?;
    *own = through(xs, ys, own.is_linear)?;
    Ok(true)
}

/// A derivative at the first argument. It is NaN beyond the points.
fn interpolated(c: &Machine, order: usize) -> Result<f64> {
    let (own, x) = (c.get::<Interpolator>()?, c.number(0));
    let Some((last, pieces)) = own.knots.split_last() else { fail!("The interpolator has no data") };
    let Some(knot) = pieces[..pieces.partition_point(|knot| knot.x <= x)].last().filter(|_| x <= last.x) else {
        return Ok(f64::NAN);
    };
    let factor = |power: usize| knot.factors[power] * (power + 1 - order..=power).product::<usize>() as f64;
    Ok((order..4).rev().fold(0.0, |sum, power| sum * (x - knot.x) + factor(power)))
}

table! {
    /// Straight lines or a natural cubic spline through points.
    pub(super) INTERPOLATOR = "class ROOT::Math::Interpolator";
    "Self(unsigned count = 0, Interpolation::Type type = Interpolation::kCSPLINE)"
        => |c| Interpolator { is_linear: c.int(1) == 0, knots: Vec::new() };
    "Self(const std::vector<double>& x, const std::vector<double>& y, \
        Interpolation::Type type = Interpolation::kCSPLINE)"
        => |c| through(&c.vector(0)?, &c.vector(1)?, c.int(2) == 0);
    "bool SetData(const std::vector<double>& x, const std::vector<double>& y)"
        => |c| set_data(c, &c.vector(0)?, &c.vector(1)?);
    "bool SetData(unsigned count, const double* x, const double* y)"
        => |c| set_data(c, &c.numbers(1, c.count(0)?)?, &c.numbers(2, c.count(0)?)?);
    "double Eval(double x) const" => |c| interpolated(c, 0);
    "double Deriv(double x) const" => |c| interpolated(c, 1);
    "double Deriv2(double x) const" => |c| interpolated(c, 2);
}
