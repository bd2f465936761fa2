//! The values of a function, whether it is a formula, the macro's code, or points from a file.

use rootscope_fit::Model;
use rootscope_math::Rule;

use super::*;

pub(super) enum Source {
    /// It is `written` with the parameters p0, p1 and so on, and may call some functions of the macro.
    Formula {
        model: Model,
        written: String,
        calls: Vec<Callback>,
    },
    /// It takes an array of the variables and one of the parameters.
    Code(Callback),
    Stored(Box<Function>),
}

/// A function as it is at one moment. The object stays free for the macro's code to use.
#[derive(Clone)]
pub(super) struct Curve {
    pub source: Rc<Source>,
    pub parameters: Vec<f64>,
    pub dimensions: usize,
    /// The range over which its integral is made 1.
    pub normalised: Option<[f64; 2]>,
}

impl Source {
    pub fn compile(c: &mut Machine, text: &str, order: &[String]) -> Result<(Self, Vec<f64>)> {
        if ["NSUM", "CONV"].iter().any(|word| text.trim_start().starts_with(word)) {
            let model = Model::new(&text::Writer::parts(c, text)?)?;
            let values = vec![0.0; model.names.len()];
            return Ok((Self::Formula { written: model.text.clone(), model, calls: Vec::new() }, values));
        }
        let mut writer = text::Writer::default();
        let written = writer.whole(c, text)?;
        let mut foreign: Vec<(String, Callback)> = Vec::new();
        for (name, count) in text::unknown_calls(&written) {
            let Some(function) = c.function_named(&name, count) else { continue };
            if foreign.iter().any(|(known, other)| *known == name && *other != function) {
                fail!("A formula cannot call two overloads of {name}");
            }
            foreign.push((name, function));
        }
        let (names, calls): (Vec<_>, _) = foreign.into_iter().unzip();
        // The text as it was typed has the names of a shape's parameters, and is the one to point at in an error.
        let model = Model::calling(if writer.names_functions { &written } else { text }, order, &names)?;
        let place = |name: &str| model.names.iter().position(|known| known == name);
        let written = text::substituted(&written, |name| Some(format!("[p{}]", place(name)?)), &[]);
        let value = |name: &String| writer.parameters.iter().find(|(own, _)| own == name).map_or(0.0, |own| own.1);
        let values = model.names.iter().map(value).collect();
        Ok((Self::Formula { model, written, calls }, values))
    }

    /// The formula, if it needs nothing of the macro.
    pub fn model(&self) -> Option<&Model> {
        match self {
            Self::Formula { model, calls, .. } if calls.is_empty() => Some(model),
            _ => None,
        }
    }

    pub fn values(&self, c: &mut Machine, columns: &[&[f64]], parameters: &[f64]) -> Result<Vec<f64>> {
        let count = columns.iter().map(|column| column.len()).min().unwrap_or(1);
        match self {
            Self::Formula { model, calls, .. } if calls.is_empty() && count > 8 => {
                Ok(model.bind(parameters, &[]).values(columns))
            }
            Self::Formula { model, calls, .. } => {
                let at = |row: usize| {
                    let (point, mut fault) =
                        ([0, 1, 2].map(|axis| columns.get(axis).map_or(0.0, |own| own[row])), None);
                    let value = model.at(&point, parameters, &mut |number, arguments| {
                        let arguments: Vec<_> = arguments.iter().map(|&argument| argument.into()).collect();
                        let result = c.invoke(calls[number], &arguments).map(|value| value.number());
                        result.map_err(|error| fault = Some(error)).unwrap_or(f64::NAN)
                    });
                    fault.map_or(Ok(value), Err)
                };
                (0..count).map(at).collect()
            }
            Self::Code(function) => {
                let (point, own) = (c.new_numbers(&vec![0.0; columns.len().max(3)])?, c.new_numbers(parameters)?);
                let at = |row: usize| {
                    for (axis, column) in columns.iter().enumerate() {
                        c.store(point.at(axis), Number::Double.cell_of_real(column[row]))?;
                    }
                    Ok(c.invoke(*function, &[point.into(), own.into()])?.number())
                };
                let values = (0..count).map(at).collect();
                [point, own].into_iter().for_each(|array| c.free(array));
                values
            }
            Self::Stored(function) => {
                if let Body::Unknown(cause) = &function.body {
                    fail!("The function {} has no values: {cause}", function.name);
                } else if function.parameters.iter().zip(parameters).any(|(own, now)| own.value != *now) {
                    fail!("Only the values of {} were saved, so its parameters cannot be changed", function.name);
                }
                Ok(function.values(columns))
            }
        }
    }
}

impl Curve {
    pub fn of(c: &Machine, function: Ref) -> Result<Self> {
        Ok(c.get_at::<Func>(function)?.curve())
    }

    /// That of `this`, with the parameters that an argument points to unless it is null.
    pub fn with_argument(c: &Machine, index: usize) -> Result<Self> {
        let curve = Self::of(c, c.this())?;
        Ok(Self { parameters: c.optional_numbers(index, curve.parameters.len())?.unwrap_or(curve.parameters), ..curve })
    }

    pub fn values(&self, c: &mut Machine, columns: &[&[f64]]) -> Result<Vec<f64>> {
        let values = self.source.values(c, columns, &self.parameters)?;
        let Some(range) = self.normalised else { return Ok(values) };
        let area = Self { normalised: None, ..self.clone() }.integral(c, range, |_, y| y)?;
        Ok(values.into_iter().map(|value| value / area).collect())
    }

    pub fn at(&self, c: &mut Machine, point: &[f64]) -> Result<f64> {
        Ok(self.values(c, &point.chunks(1).collect::<Vec<_>>())?.first().copied().unwrap_or(f64::NAN))
    }

    /// Lends it, as a function of x, to a routine that knows nothing of errors.
    pub fn lent<T>(&self, c: &mut Machine, work: impl FnOnce(&mut dyn FnMut(&[f64]) -> Vec<f64>) -> T) -> Result<T> {
        let mut fault = None;
        let result = work(&mut |xs| {
            let values = fault.is_none().then(|| self.values(c, &[xs]).map_err(|error| fault = Some(error)).ok());
            values.flatten().unwrap_or_else(|| vec![f64::NAN; xs.len()])
        });
        fault.map_or(Ok(result), Err)
    }

    /// The integral of some term, which is made of x and the function's value there.
    pub fn integral(&self, c: &mut Machine, ends: [f64; 2], term: impl Fn(f64, f64) -> f64) -> Result<f64> {
        // Code is slow, and often takes integrals within a fit.
        let panels = if self.source.model().is_some() { 64 } else { 6 };
        let (value, is_rough) = self.lent(c, |function| {
            let mut terms = |xs: &[f64]| xs.iter().zip(function(xs)).map(|(&x, y)| term(x, y)).collect::<Vec<_>>();
            if ends.iter().any(|end| end.is_infinite()) {
                return rootscope_math::integral(&mut terms, ends).map_or((f64::NAN, true), |value| (value, false));
            }
            let rule = Rule::fitted_to(&mut terms, &[ends], panels);
            (rule.sums(&terms(&rule.nodes), 1)[0], rule.is_rough)
        })?;
        if is_rough {
            let [low, high] = ends.map(printf::general);
            c.warn(&format!("Warning in <TF1::Integral>: the integral from {low} to {high} has not converged"));
        }
        Ok(value)
    }

    /// Gives the work the function as a fit sees it.
    pub async fn as_shape<T>(
        &self,
        driver: &Driver<'_>,
        names: &[String],
        work: impl AsyncFnOnce(rootscope_fit::Shape) -> T,
    ) -> Result<T> {
        let code = |columns: &[&[f64]], parameters: &[f64]| {
            let values = driver.attempt(|c| Self { parameters: parameters.into(), ..self.clone() }.values(c, columns));
            values.unwrap_or_else(|| vec![f64::NAN; columns.first().map_or(1, |column| column.len())])
        };
        let is_whole = |model: &&Model| self.normalised.is_none() && [0, self.dimensions].contains(&model.dimensions());
        let shape = match self.source.model().filter(is_whole).cloned() {
            Some(mut model) => {
                model.names = names.into();
                model.into()
            }
            None => rootscope_fit::Shape::of_code(names.into(), self.dimensions, &code),
        };
        driver.run(work(shape)).await
    }

    /// The derivative in each parameter, at each point.
    pub async fn gradient(&self, c: &mut Machine, columns: &[&[f64]]) -> Result<Vec<Vec<f64>>> {
        let names = vec![String::new(); self.parameters.len()];
        self.as_shape(&Driver::new(c), &names, async |shape| shape.gradient(&self.parameters, columns)).await
    }
}
