//! The values, parameters and ranges of formulas and functions.

use super::*;

/// Whether the function that is being fitted has called `TF1::RejectPoint`.
#[derive(Default)]
pub(super) struct Rejected(pub bool);

/// The limits that fix a parameter.
pub(super) fn fixing(value: f64) -> [f64; 2] {
    [if value == 0.0 { 1.0 } else { value }; 2]
}

pub(super) fn is_fixed([low, high]: [f64; 2]) -> bool {
    low * high != 0.0 && low >= high
}

/// The parameter that the first argument names or counts.
fn place(c: &mut Machine) -> Result<usize> {
    let name = if c.type_of(0) == Type::TEXT { Some(c.text(0)?) } else { None };
    let function = c.get::<Func>()?;
    let (own, count) = (&function.look.name, function.names.len());
    match name {
        Some(name) => match function.names.iter().position(|known| *known == name) {
            Some(at) => Ok(at),
            None => fail!("{own} has no parameter {name}. It has: {}", function.names.join(", ")),
        },
        None if (0..count as i64).contains(&c.int(0)) => Ok(c.int(0) as usize),
        None => fail!("{own} has no parameter {}: it has {count}, which count from 0", c.int(0)),
    }
}

/// As in ROOT, a setter passes over a parameter that is not there, and the macro goes on.
fn set(c: &mut Machine, change: impl FnOnce(&mut Func, usize, &Machine) -> Result<()>) -> Result<()> {
    c.get::<Func>()?;
    match place(c) {
        Ok(at) => return change(&mut *c.edit()?, at, c),
        Err(error) => c.warn(&format!("Warning in <TF1::{}>: {}", c.called(), error.cause())),
    }
    Ok(())
}

fn get<T: Default>(c: &mut Machine, read: impl FnOnce(&Func, usize) -> T) -> Result<T> {
    let mut found = T::default();
    set(c, |function, at, _| {
        found = read(function, at);
        Ok(())
    })?;
    Ok(found)
}

fn expression(function: &Func, option: &str) -> Result<String> {
    let Source::Formula { written, .. } = &*function.source else { return Ok(String::new()) };
    let each = |(at, (name, value)): (usize, (&String, &f64))| match &*option.to_lowercase() {
        "" => Ok(format!("[{name}]")),
        "p" | "clingp" if *value < 0.0 => Ok(format!("({value:?})")),
        "p" | "clingp" => Ok(format!("{value:?}")),
        "cling" => Ok(format!("p[{at}]")),
        _ => fail!("GetExpFormula has the options P and CLING, not {option}"),
    };
    let parameters = function.names.iter().zip(&function.values).enumerate().map(each).collect::<Result<Vec<_>>>()?;
    let variables = ["x[0]", "x[1]", "x[2]"].map(String::from);
    let count = if option.to_lowercase().starts_with("cling") { 3 } else { 0 };
    Ok(text::with_parameters(written, &parameters, &variables[..count]))
}

fn describe(function: &Func, is_verbose: bool) -> Result<String> {
    let (name, title) = (&function.look.name, &function.look.framing.title);
    let (dimensions, count, formula) = (function.dimensions(), function.names.len(), expression(function, "")?);
    let mut text = match &*function.source {
        Source::Formula { .. } => format!(
            "Formula based function:     {name} \n {name:>20} : {title} Ndim= {dimensions}, Npar= {count} \n \
             Formula expression: \n\t{formula} \n"
        ),
        _ => format!("Compiled based function: {name}  Ndim = {dimensions}, Npar = {count}\n"),
    };
    if is_verbose && count > 0 {
        text += "List of  Parameters: \n";
        for (at, (name, value)) in function.names.iter().zip(&function.values).enumerate() {
            text += &format!("Par{at:4} {name:>20} =  {value:10.6} \n");
        }
    }
    Ok(text)
}

fn set_range(c: &mut Machine) -> Result<()> {
    let (mut function, count) = (c.edit::<Func>()?, c.argument_count() / 2);
    // All the lower ends come first.
    for (axis, (range, _)) in function.look.domain.iter_mut().enumerate().take(count) {
        *range = [c.number(axis), c.number(count + axis)];
    }
    if let Source::Formula { model, written, .. } = &*function.source
        && model.needs_range()
    {
        let (mut model, written) = (model.clone(), written.clone());
        model.range = function.range(0);
        function.source = Rc::new(Source::Formula { model, written, calls: Vec::new() });
    }
    function.domain_changed();
    drop(function);
    drawing::forget_histogram(c, c.this())
}

/// The axis that a name such as GetYmin or SetNpz is about.
fn axis_named(c: &Machine) -> usize {
    let name = c.called().to_lowercase();
    usize::from(name.contains('y')) + 2 * usize::from(name.contains('z'))
}

table! {
    pub(super) SHARED = "more TFormula|TF1";
    "double Eval|operator()(double x, double y = 0, double z = 0, double t = 0) const" => |c| {
        let (curve, point) = (Curve::of(c, c.this())?, c.numbers_from::<3>(0));
        curve.at(c, &point[..curve.dimensions.clamp(1, 3)])
    };
    "double EvalPar|operator()(const double* x, const double* parameters = nullptr) const" => |c| {
        let curve = Curve::with_argument(c, 1)?;
        let point = c.optional_numbers(0, curve.dimensions)?.unwrap_or(vec![0.0; 3]);
        curve.at(c, &point)
    };
    "int GetNdim() const" => |c| c.get::<Func>()?.dimensions();
    "int GetNpar() const" => |c| c.get::<Func>()?.names.len();
    "bool IsValid() const { return true; }";
    "double GetParameter(int i) const" => |c| get(c, |own, at| own.values[at]);
    "double GetParameter(const char* name) const" => |c| get(c, |own, at| own.values[at]);
    "double* GetParameters() const" => |c| c.lend(c.this(), 0, Number::Double);
    "void GetParameters(double* values) const"
        => |c| { let values = c.get::<Func>()?.values.clone(); c.put(0, &values) };
    "const char* GetParName(int i) const" => |c| get(c, |own, at| own.names[at].clone());
    "int GetParNumber(const char* name) const" => |c| place(c).map_or(-1, |at| at as i64);
    "void SetParameter(int i, double value)" => |c| set(c, |own, at, c| { own.values[at] = c.number(1); Ok(()) });
    "void SetParameter(const char* name, double value)"
        => |c| set(c, |own, at, c| { own.values[at] = c.number(1); Ok(()) });
    "void SetParameters(const double* values)" => |c| {
        // ROOT reads past the end of a short array. Here the other parameters stay as they are.
        let count = c.get::<Func>()?.values.len();
        let values = c.numbers(0, count.min(c.cells_from(c.pointer(0)).max(1)))?;
        c.edit::<Func>()?.values[..values.len()].copy_from_slice(&values)
    };
    "void SetParameters(double p0, ...)" => |c| {
        let (mut function, given) = (c.edit::<Func>()?, (0..c.argument_count()).map(|at| c.number(at)));
        function.values.iter_mut().zip(given).filter(|(_, new)| !new.is_nan()).for_each(|(own, new)| *own = new)
    };
    "void SetParName(int i, const char* name)" => |c| set(c, |own, at, c| { own.names[at] = c.text(1)?; Ok(()) });
    "void SetParNames(const char* name0, ...)" => |c| {
        let names = (0..c.argument_count()).map(|at| c.text(at)).collect::<Result<Vec<_>>>()?;
        let mut function = c.edit::<Func>()?;
        function.names.iter_mut().zip(names).filter(|(_, new)| !new.is_empty()).for_each(|(own, new)| *own = new)
    };
    /// With the option P, it has the values of the parameters.
    "TString GetExpFormula(Option_t* option = \"\") const" => |c| expression(&*c.get()?, &c.text(0)?);
    "void Print(Option_t* option = \"\") const"
        => |c| c.print(&describe(&*c.get()?, c.text(0)?.to_uppercase().contains('V'))?);
    /// Does nothing: formulas are always evaluated in batches.
    "void SetVectorized(bool on) {}";
}

table! {
    pub(super) TF1 = "more TF1";
    "double GetParError(int i) const" => |c| get(c, |own, at| own.errors[at]);
    "double GetParError(const char* name) const" => |c| get(c, |own, at| own.errors[at]);
    "const double* GetParErrors() const" => |c| c.lend(c.this(), 1, Number::Double);
    "void SetParError(int i, double error)" => |c| set(c, |own, at, c| { own.errors[at] = c.number(1); Ok(()) });
    "void SetParErrors(const double* errors) { for (int i = 0; i < GetNpar(); i++) SetParError(i, errors[i]); }";
    "void SetParLimits(int i, double low, double high)"
        => |c| set(c, |own, at, c| { own.limits[at] = c.numbers_from(1); Ok(()) });
    "void GetParLimits(int i, double& low, double& high) const" => |c| {
        let [low, high] = get(c, |own, at| own.limits[at])?;
        c.put(1, &[low]).and(c.put(2, &[high]))
    };
    "void FixParameter(int i, double value)" => |c| set(c, |own, at, c| {
        (own.values[at], own.limits[at]) = (c.number(1), fixing(c.number(1)));
        Ok(())
    });
    "void ReleaseParameter(int i) { SetParLimits(i, 0, 0); }";
    "double GetChisquare() const" => |c| c.get::<Func>()?.look.fit.chi2;
    "void SetChisquare(double chi2)" => |c| c.edit::<Func>()?.look.fit.chi2 = c.number(0);
    "int GetNDF() const" => |c| c.get::<Func>()?.look.fit.freedom;
    "void SetNDF(int ndf)" => |c| c.edit::<Func>()?.look.fit.freedom = c.int(0) as i32;
    "double GetProb() const { return GetNDF() > 0 ? TMath::Prob(GetChisquare(), GetNDF()) : 0; }";
    "int GetNumberFitPoints() const" => |c| c.get::<Func>()?.fitted_points;
    "void SetNumberFitPoints(int count)" => |c| c.edit::<Func>()?.fitted_points = c.int(0);
    "int GetNumberFreeParameters() const"
        => |c| c.get::<Func>()?.limits.iter().filter(|ends| !is_fixed(**ends)).count();
    /// Divides the function by its integral over its range.
    "void SetNormalized(bool on)" => |c| {
        let mut function = c.edit::<Func>()?;
        if function.dimensions() > 1 { fail!("Only a function of x alone can be normalised") }
        function.is_normalised = c.flag(0)
    };
    "bool IsEvalNormalized() const" => |c| c.get::<Func>()?.is_normalised;
    /// Called by the function that is being fitted, it leaves out the present point.
    "static void RejectPoint(bool reject = true)" => |c| c.state::<Rejected>().borrow_mut().0 = c.flag(0);
    "static bool RejectedPoint()" => |c| c.state::<Rejected>().borrow().0;
    "double GetXmin|GetXmax|GetYmin|GetYmax|GetZmin|GetZmax() const"
        => |c| c.get::<Func>()?.range(axis_named(c))[usize::from(c.called().ends_with("max"))];
    "void SetRange(double xmin, double xmax)" => |c| set_range(c);
    "void SetRange(double xmin, double ymin, double xmax, double ymax)" => |c| set_range(c);
    "void SetRange(double xmin, double ymin, double zmin, double xmax, double ymax, double zmax)" => |c| set_range(c);
    "void GetRange(double& xmin, double& xmax) const { xmin = GetXmin(); xmax = GetXmax(); }";
    "void GetRange(double& xmin, double& ymin, double& xmax, double& ymax) const \
        { GetRange(xmin, xmax); ymin = GetYmin(); ymax = GetYmax(); }";
    "int GetNpx|GetNpy|GetNpz() const" => |c| c.get::<Func>()?.look.domain.get(axis_named(c)).map_or(0, |own| own.1);
    /// The number of points that it is drawn and sampled with.
    "void SetNpx|SetNpy|SetNpz(int points = 100)" => |c| {
        let mut function = c.edit::<Func>()?;
        let most = [10_000_000, 10_000, 1000][function.dimensions().clamp(1, 3) - 1];
        if let Some((_, points)) = function.look.domain.get_mut(axis_named(c)) {
            *points = c.int(0).clamp(4, most) as usize;
        }
        function.domain_changed();
        drop(function);
        drawing::forget_histogram(c, c.this())
    };
    /// Does nothing: a function is always evaluated afresh.
    "void Update() {}";
}
