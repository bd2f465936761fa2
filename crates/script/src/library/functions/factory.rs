//! ROOT::Math's minimiser, with its functors and its factory.

use rootscope_fit::Variable;

use super::minimizer::{DefaultType, Minimizer, Target, UNLIMITED, put_points, way};
use super::*;

#[derive(Clone)]
struct Functor(Callback, usize);

impl Native for Functor {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

/// Of a ROOT::Math::IMultiGenFunction. A Functor may be gone before the minimiser is, so its function is taken out.
pub(super) fn target_of(c: &mut Machine, function: Ref) -> Result<Target> {
    let own = c.get_at::<Functor>(function).ok().map(|functor| functor.0);
    let callback = if own.is_some() { own } else { c.method(function, "DoEval", 1)? };
    Target::of_callback(c, callback)
}

fn change(c: &Machine, work: impl FnOnce(&mut Variable)) -> Result<bool> {
    work(c.edit::<Minimizer>()?.variable(c.int(0))?);
    Ok(true)
}

fn lend(c: &mut Machine) -> Result<Ref> {
    let mut own = c.edit::<Minimizer>()?;
    own.lent = [own.values(), (0..own.variables.len()).map(|at| own.error(at)).collect()];
    drop(own);
    c.lend(c.this(), u32::from(&*c.called() == "Errors"), Number::Double)
}

table! {
    /// A function of several variables. A class of the macro may derive from it.
    pub(super) FUNCTION = "class ROOT::Math::IBaseFunctionMultiDim";
    "IBaseFunctionMultiDim()" => |_| crate::machine::Plain;
    "virtual unsigned int NDim() const { return 0; }";
    "virtual double DoEval(const double* x) const { __fail(\"The function has no DoEval\"); return 0; }";
    "virtual ROOT::Math::IBaseFunctionMultiDim* Clone() const { return nullptr; }";
    "double operator()(const double* x) const { return DoEval(x); }";
}

table! {
    /// Wraps a function, lambda or functor like `double f(const double* x)`.
    pub(super) FUNCTOR = "class ROOT::Math::Functor : ROOT::Math::IBaseFunctionMultiDim";
    "Functor(Callback function, unsigned int dimensions)" => |c| match Target::of_callback(c, c.callback(0)?)? {
        Target::Plain(function) => Functor(function, c.count(1)?),
        _ => fail!("A Functor takes a function like double f(const double* x)"),
    };
    "unsigned int NDim() const" => |c| c.get::<Functor>()?.1;
    "double DoEval(const double* x) const"
        => |c| { let function = c.get::<Functor>()?.0; c.invoke(function, &[c.pointer(0).into()]) };
}

table! {
    pub(super) ALIASES = "namespace ROOT::Math";
    "typedef ROOT::Math::IBaseFunctionMultiDim IMultiGenFunction;";
}

table! {
    /// Minimises a function. It searches until less than 1e-9 of the error definition is left to gain.
    pub(super) MINIMIZER = "class ROOT::Math::Minimizer";
    "void SetFunction(const ROOT::Math::IBaseFunctionMultiDim& function)" => |c| {
        let target = target_of(c, c.pointer(0))?;
        c.edit::<Minimizer>()?.target = Some(target)
    };
    "bool SetVariable(unsigned int i, const std::string& name, double value, double step)" => |c| {
        let [value, step] = c.numbers_from(2);
        let variable = Variable { name: c.text(1)?, value, step, limits: UNLIMITED, fixed: step == 0.0 };
        c.edit::<Minimizer>()?.define(c.count(0)?, variable).map(|()| true)
    };
    "bool SetLimitedVariable(unsigned int i, const std::string& name, double value, double step, double low, \
        double high) \
        { return SetVariable(i, name, value, step) && SetVariableLimits(i, low, high); }";
    "bool SetLowerLimitedVariable(unsigned int i, const std::string& name, double value, double step, double low) \
        { return SetVariable(i, name, value, step) && SetVariableLowerLimit(i, low); }";
    "bool SetUpperLimitedVariable(unsigned int i, const std::string& name, double value, double step, double high) \
        { return SetVariable(i, name, value, step) && SetVariableUpperLimit(i, high); }";
    "bool SetFixedVariable(unsigned int i, const std::string& name, double value) \
        { return SetVariable(i, name, value, 0); }";
    "bool SetVariableValue(unsigned int i, double value)" => |c| change(c, |own| own.value = c.number(1));
    "bool SetVariableValues(const double* x) \
        { for (unsigned i = 0; i < NDim(); i++) SetVariableValue(i, x[i]); return true; }";
    "bool SetVariableStepSize(unsigned int i, double step)" => |c| change(c, |own| own.step = c.number(1));
    "bool SetVariableLimits(unsigned int i, double low, double high)"
        => |c| change(c, |own| own.limits = c.numbers_from(1));
    "bool SetVariableLowerLimit(unsigned int i, double low)" => |c| change(c, |own| own.limits[0] = c.number(1));
    "bool SetVariableUpperLimit(unsigned int i, double high)" => |c| change(c, |own| own.limits[1] = c.number(1));
    "bool FixVariable|ReleaseVariable(unsigned int i)"
        => |c| change(c, |own| own.fixed = &*c.called() == "FixVariable");
    "bool IsFixedVariable(unsigned int i) const" => |c| c.edit::<Minimizer>()?.variable(c.int(0))?.fixed;
    "std::string VariableName(unsigned int i) const" => |c| c.edit::<Minimizer>()?.variable(c.int(0))?.name.clone();
    "int VariableIndex(const std::string& name) const \
        { for (unsigned i = 0; i < NDim(); i++) if (VariableName(i) == name) return i; return -1; }";
    "void Clear()" => |c| c.edit::<Minimizer>()?.variables.clear();
    "bool Minimize()" => async |c| {
        let first = c.get::<Minimizer>()?.first;
        let is_valid = Minimizer::run(c, c.this(), Some(first), false).await?;
        let own = c.get::<Minimizer>()?;
        if own.print_level > 0 { c.print(&own.summary()) }
        is_valid
    };
    "bool Hesse()" => async |c| Minimizer::run(c, c.this(), None, false).await;
    "bool GetMinosError(unsigned int i, double& down, double& up, int option = 0)" => async |c| {
        let is_found = Minimizer::minos(c, c.this(), &[c.count(0)?]).await?;
        let errors = c.get::<Minimizer>()?.minos_errors(c.count(0)?);
        put_points(c, 1, &[errors])? && is_found
    };
    "bool Contour(unsigned int i, unsigned int j, unsigned int& points, double* x, double* y)" => async |c| {
        let own = c.get::<Minimizer>()?.clone();
        let points = own.contour(c, [c.count(0)?, c.count(1)?], c.count(2)?).await?;
        put_points(c, 3, &points)
    };
    "bool Scan(unsigned int i, unsigned int& points, double* x, double* y, double xmin = 0, \
        double xmax = 0)" => async |c| {
        let mut own = c.get::<Minimizer>()?.clone();
        let points = own.scan(c, c.count(0)?, c.count(1)?, c.numbers_from(4)).await?;
        put_points(c, 2, &points)
    };
    "const double* X|Errors() const" => |c| lend(c);
    "double MinValue() const" => |c| c.get::<Minimizer>()?.report.minimum();
    "double Edm() const" => |c| c.get::<Minimizer>()?.report.outcome.edm;
    "int Status() const" => |c| c.get::<Minimizer>()?.report.status();
    "int CovMatrixStatus() const { return Status() == 0 ? 3 : 0; }";
    "unsigned int NCalls() const" => |c| c.get::<Minimizer>()?.report.outcome.evaluations;
    "unsigned int NDim() const" => |c| c.get::<Minimizer>()?.variables.len();
    "unsigned int NFree() const" => |c| c.get::<Minimizer>()?.free().len();
    "double CovMatrix(unsigned int i, unsigned int j) const"
        => |c| c.get::<Minimizer>()?.covariance(c.count(0)?, c.count(1)?);
    "bool GetCovMatrix(double* all) const \
        { for (unsigned i = 0, n = NDim(); i < n * n; i++) all[i] = CovMatrix(i / n, i % n); return Status() == 0; }";
    "double Correlation(unsigned int i, unsigned int j) const \
        { double both = CovMatrix(i, i) * CovMatrix(j, j); return both == 0 ? 0 : CovMatrix(i, j) / sqrt(both); }";
    "void PrintResults()" => |c| c.print(&c.get::<Minimizer>()?.summary());
    "void SetErrorDef(double up)" => |c| c.edit::<Minimizer>()?.up = c.number(0);
    "double ErrorDef() const" => |c| c.get::<Minimizer>()?.up;
    "void SetPrintLevel(int level)" => |c| c.edit::<Minimizer>()?.print_level = c.int(0);
    "int PrintLevel() const" => |c| c.get::<Minimizer>()?.print_level;
    /// Does nothing: the search has its own bounds and precision, and always works out the errors.
    "void SetMaxFunctionCalls|SetMaxIterations|SetTolerance|SetPrecision|SetStrategy|SetValidError(double value)"
        => |_| ();
}

table! {
    pub(super) FACTORY = "class ROOT::Math::Factory";
    /// All kinds are served by the same minimisers. Simplex starts with that method, and the others with BFGS.
    "static ROOT::Math::Minimizer* CreateMinimizer(const std::string& kind = \"\", const std::string& algorithm = \"\")"
        => |c| Minimizer { first: way(&c.text(0)?, &c.text(1)?)?, ..Minimizer::default() };
}

table! {
    /// All of ROOT's minimisers are served by the same ones.
    pub(super) OPTIONS = "class ROOT::Math::MinimizerOptions";
    /// With Minuit, a fit sets gMinuit.
    "static void SetDefaultMinimizer(const char* kind, const char* algorithm = nullptr)" => |c| {
        way(&c.text(0)?, &c.text(1)?)?;
        c.state::<DefaultType>().borrow_mut().0 = c.text(0)?
    };
    "static std::string DefaultMinimizerType()" => |c| c.state::<DefaultType>().borrow().0.clone();
    /// Does nothing: the search has its own bounds and precision.
    "static void SetDefaultMaxFunctionCalls|SetDefaultMaxIterations|SetDefaultTolerance|SetDefaultPrecision|\
        SetDefaultStrategy|SetDefaultPrintLevel(double value)" => |_| ();
    /// Does nothing, for the same reason.
    "void SetMaxFunctionCalls|SetMaxIterations|SetTolerance|SetPrecision|SetStrategy|SetPrintLevel(double value)"
        => |_| ();
}
