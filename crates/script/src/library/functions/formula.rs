//! TFormula, TF1, TF2 and TF3: what they hold, and how they are made.

use rootscope_model::{Axis, Binning, Framing, Parameter, Style};

use super::*;

const MOST_PARAMETERS: usize = 10_000;

#[derive(Clone)]
pub(super) struct Func {
    pub source: Rc<Source>,
    /// Its name, ranges and style. The body and the parameters in there are not used.
    pub look: Function,
    pub names: Vec<String>,
    pub values: Vec<f64>,
    pub errors: Vec<f64>,
    /// Both ends are 0 where there are none. Equal ones that are not 0 fix the parameter.
    pub limits: Vec<[f64; 2]>,
    pub fitted_points: i64,
    pub is_normalised: bool,
    pub sampler: Option<Rc<sampling::Sampler>>,
}

impl Native for Func {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.look.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.look.framing.title)
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.look.style)
    }

    fn axis(&mut self, which: usize) -> Option<&mut Axis> {
        self.look.framing.axes.get_mut(which)
    }

    fn numbers(&mut self, field: u32) -> Option<&mut [f64]> {
        Some(if field == 0 { &mut self.values } else { &mut self.errors })
    }

    fn portrait(&self) -> Option<Portrait> {
        (!self.look.domain.is_empty()).then_some(drawing::portrait)
    }
}

impl Func {
    fn new(c: &mut Machine, name: &str, source: Source, names: Vec<String>, ranges: &[[f64; 2]]) -> Result<Self> {
        let points = if ranges.len() == 1 { 100 } else { 30 };
        let domain = ranges.iter().map(|&[a, b]| (if a > b { [b, a] } else { [a, b] }, points)).collect();
        let mut look = Function::new(name, domain, Body::Unknown(String::new()));
        (look.style, look.framing.title) = (graphics::function_style(c)?, name.into());
        graphics::style_axes(c, &mut look.framing.axes)?;
        let (values, limits) = (vec![0.0; names.len()], vec![[0.0; 2]; names.len()]);
        let (source, errors) = (Rc::new(source), values.clone());
        let mut function =
            Self { source, look, names, values, errors, limits, fitted_points: 0, is_normalised: false, sampler: None };
        function.domain_changed();
        Ok(function)
    }

    pub fn of_text(c: &mut Machine, name: &str, text: &str, ranges: &[[f64; 2]]) -> Result<Self> {
        // What follows the formula are the titles of the axes.
        let formula = text.split(';').next().unwrap_or_default();
        let (mut source, values) = Source::compile(c, formula, &[])?;
        let mut names = Vec::new();
        if let Source::Formula { model, .. } = &mut source {
            if (1..model.dimensions()).contains(&ranges.len()) {
                fail!("{formula} has {} variables, so it needs a TF{0}", model.dimensions());
            }
            (model.range, names) = (ranges.first().copied().unwrap_or([f64::NAN; 2]), model.names.clone());
        }
        let mut function = Self { values, ..Self::new(c, name, source, names, ranges)? };
        function.set_title(text);
        Ok(function)
    }

    pub fn stored(c: &mut Machine, mut look: Function) -> Result<Self> {
        let names: Vec<_> = look.parameters.iter().map(|parameter| parameter.name.clone()).collect();
        let (source, is_normalised) = match &look.body {
            Body::Formula(text, factor)
                if let Ok((source, values)) = Source::compile(c, text, &names)
                    && values.len() == names.len() =>
            {
                (source, *factor != 1.0)
            }
            _ => (Source::Stored(look.clone().into()), false),
        };
        let limits =
            |own: &Parameter| if own.fixed { parameters::fixing(own.value) } else { own.limits.unwrap_or_default() };
        let parameters = std::mem::take(&mut look.parameters);
        let (values, errors) = parameters.iter().map(|own| (own.value, own.error)).unzip();
        let free = parameters.iter().filter(|own| !own.fixed).count() as i64;
        let fitted_points = if look.fit.freedom > 0 { i64::from(look.fit.freedom) + free } else { 0 };
        let (source, limits) = (Rc::new(source), parameters.iter().map(limits).collect());
        look.body = Body::Unknown(String::new());
        let mut function =
            Self { source, look, names, values, errors, limits, fitted_points, is_normalised, sampler: None };
        function.domain_changed();
        Ok(function)
    }

    /// A new object, which is in no list.
    pub fn make(self, c: &mut Machine) -> Result<Ref> {
        c.make(&format!("TF{}", self.look.domain.len().clamp(1, 3)), self)
    }

    pub fn dimensions(&self) -> usize {
        match &*self.source {
            Source::Formula { model, .. } if self.look.domain.is_empty() => model.dimensions(),
            _ => self.look.domain.len(),
        }
    }

    pub fn range(&self, axis: usize) -> [f64; 2] {
        self.look.domain.get(axis).map_or([0.0; 2], |&(range, _)| range)
    }

    /// For each variable its range and its number of points.
    pub fn domain(&self) -> Result<Vec<([f64; 2], usize)>> {
        if self.look.domain.is_empty() {
            fail!("{} is a TFormula, which has no range. Make a TF1 of it", self.look.name);
        }
        Ok(self.look.domain.clone())
    }

    pub fn curve(&self) -> Curve {
        let (source, parameters, dimensions) = (self.source.clone(), self.values.clone(), self.dimensions());
        Curve { source, parameters, dimensions, normalised: self.is_normalised.then(|| self.range(0)) }
    }

    pub fn set_title(&mut self, text: &str) {
        let Framing { title, axes, .. } = &mut self.look.framing;
        let slots = [title].into_iter().chain(axes.iter_mut().map(|axis| &mut axis.title));
        slots.zip(text.split(';')).for_each(|(slot, part)| *slot = part.into());
    }

    /// Gives the axes a bin for each point, as those of ROOT's histogram of the function have.
    pub fn domain_changed(&mut self) {
        for (axis, &([min, max], bins)) in self.look.framing.axes.iter_mut().zip(&self.look.domain) {
            (axis.binning, axis.range, self.sampler) = (Binning { bins, min, max }, None, None);
            axis.variable_edges.clear();
        }
    }
}

/// Puts a function into gROOT's list, in place of any of that name.
pub(super) fn enlist(c: &mut Machine, object: Ref, name: &str) -> Result<()> {
    let list = collections::global_list(c, "Functions")?;
    let mut items = collections::items(c, list)?;
    items.retain(|&(own, _)| own != object && objects::name_of(c, own).is_ok_and(|known| known != name));
    items.push((object, String::new()));
    c.edit_at::<collections::List>(list)?.items = items;
    Ok(())
}

fn ranges(c: &Machine, dimensions: usize) -> Vec<[f64; 2]> {
    (0..dimensions).map(|axis| c.numbers_from(2 + 2 * axis)).collect()
}

/// The arguments are the name, the formula and the ranges.
fn of_text(c: &mut Machine, dimensions: usize) -> Result<Func> {
    let (name, ranges) = (c.text(0)?, ranges(c, dimensions));
    let function = Func::of_text(c, &name, &c.text(1)?, &ranges)?;
    enlist(c, c.this(), &name)?;
    Ok(function)
}

/// The arguments are the name, the code, the ranges and the number of parameters.
fn of_code(c: &mut Machine, code: Option<Callback>, dimensions: usize) -> Result<Func> {
    let (name, count, ranges) = (c.text(0)?, c.count(2 + 2 * dimensions)?, ranges(c, dimensions));
    let Some(code) = code.filter(|&code| c.parameters(code).len() == 2) else {
        fail!("The code of {name} must be a function like double f(double* x, double* parameters)")
    };
    if count > MOST_PARAMETERS {
        fail!("A function can have at most {MOST_PARAMETERS} parameters");
    }
    let function = Func::new(c, &name, Source::Code(code), (0..count).map(|at| format!("p{at}")).collect(), &ranges)?;
    enlist(c, c.this(), &name)?;
    Ok(function)
}

/// The same, with the code as the text of a lambda.
async fn of_lambda(c: &mut Machine, dimensions: usize) -> Result<Func> {
    #[derive(Default)]
    struct Count(usize);
    let text = c.text(1)?;
    if !(text.trim_start().starts_with('[') && text.contains('{')) {
        return of_text(c, dimensions);
    }
    let number = c.state::<Count>().replace_with(|count| Count(count.0 + 1)).0;
    let name = format!("__formula{number}");
    c.process_line(&format!("double {name}(double* __x, double* __p) {{ return ({text})(__x, __p); }}")).await?;
    let code = c.function_named(&name, 2);
    of_code(c, code, dimensions)
}

table! {
    /// A formula of x, y and z, with parameters. It may name other formulas, and call the macro's own functions.
    pub(super) FORMULA = "class TFormula : TNamed";
    "TFormula(const char* name, const char* formula)" => |c| of_text(c, 0);
}

table! {
    /// A function of x over a range: a formula, or a function, lambda or functor like `double f(double* x, double* p)`.
    pub(super) TF1 = "class TF1 : TNamed, TAttLine, TAttFill, TAttMarker";
    "enum EStatusBits { kNotGlobal = 1024, kNotDraw = 512 };";
    "enum class EAddToList { kDefault, kAdd, kNo };";
    "TF1(const char* name, const char* formula, double xmin, double xmax, EAddToList listed) \
        : TF1(\"__unlisted\", formula, xmin, xmax) { SetName(name); AddToGlobalList(listed != EAddToList::kNo); }";
    "TF1(const char* name, Callback code, double xmin, double xmax, int npar, int ndim, EAddToList listed)" => |c| {
        let function = of_code(c, c.callback(1)?, 1)?;
        let list = collections::global_list(c, "Functions")?;
        if c.int(6) == 2 { collections::remove(c, list, c.this())? }
        function
    };
    "TF1() : TF1(\"\", \"0\", 0, 1) {}";
    "TF1(const char* name, const char* formula, double xmin = 0, double xmax = 1)" => |c| of_text(c, 1);
    /// The text is a lambda.
    "TF1(const char* name, const char* lambda, double xmin, double xmax, int npar)" => async |c| of_lambda(c, 1).await;
    /// With an object and a pointer to its method.
    "template <class C, class M>
    TF1(const char* name, C* object, M* method, double xmin, double xmax, int npar, const char* = 0, const char* = 0)
        : TF1(name, [=](double* x, double* p) { return method(object, x, p); }, xmin, xmax, npar) {}";
    "TF1(const char* name, Callback code, double xmin = 0, double xmax = 1, int npar = 0, int ndim = 1)" => |c| {
        if c.int(5) != 1 { fail!("A TF1 has one variable. For more, use a TF2 or a TF3") }
        of_code(c, c.callback(1)?, 1)
    };
    /// The name of the functor's class is not needed.
    "TF1(const char* name, Callback code, double xmin, double xmax, int npar, const char* className)"
        => |c| of_code(c, c.callback(1)?, 1);
    /// The code is the macro's function of that name.
    "TF1(const char* name, double xmin, double xmax, int npar) : TF1(name, Form(\"[](double* x, double* p) \
        { return %s(x, p); }\", name), xmin, xmax, npar) {}";
    "bool AddToGlobalList(bool on = true)" => |c| {
        let (list, name) = (collections::global_list(c, "Functions")?, objects::name_of(c, c.this())?);
        let was = collections::find(c, list, &name)? == Some(c.this());
        if c.flag(0) { enlist(c, c.this(), &name)? } else { collections::remove(c, list, c.this())? }
        was
    };
    "void Copy(TObject& other) const { (TF1&)other = *this; }";
    /// A copy of the formula, whose parameters are its own.
    "TFormula* GetFormula() const" => |c| {
        let mut copy = c.get::<Func>()?.clone();
        copy.look.domain.clear();
        let formula = c.part(c.this(), 20, "TFormula", || copy.clone())?;
        let is_formula = matches!(*copy.source, Source::Formula { .. });
        *c.edit_at(formula)? = copy;
        is_formula.then_some(formula)
    };
}

table! {
    /// A function of x and y.
    pub(super) TF2 = "class TF2 : TF1";
    "TF2(const char* name, const char* formula, double xmin = 0, double xmax = 1, double ymin = 0, double ymax = 1)"
        => |c| of_text(c, 2);
    "TF2(const char* name, const char* lambda, double xmin, double xmax, double ymin, double ymax, int npar)"
        => async |c| of_lambda(c, 2).await;
    "TF2(const char* name, Callback code, double xmin = 0, double xmax = 1, double ymin = 0, double ymax = 1, \
        int npar = 0, int ndim = 2)" => |c| of_code(c, c.callback(1)?, 2);
}

table! {
    /// A function of x, y and z. It is drawn as the surface on which it is 0.
    pub(super) TF3 = "class TF3 : TF2";
    "TF3(const char* name, const char* formula, double xmin = 0, double xmax = 1, double ymin = 0, double ymax = 1, \
        double zmin = 0, double zmax = 1)" => |c| of_text(c, 3);
    "TF3(const char* name, Callback code, double xmin = 0, double xmax = 1, double ymin = 0, double ymax = 1, \
        double zmin = 0, double zmax = 1, int npar = 0, int ndim = 3)" => |c| of_code(c, c.callback(1)?, 3);
}

table! {
    pub(super) ROOT = "more TROOT";
    /// It also knows the standard functions, such as gaus and pol2.
    "TF1* GetFunction(const char* name) const" => |c| named(c, &c.text(0)?);
}
