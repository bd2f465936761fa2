//! TF1, TF2 and TF3. One whose formula ROOT cannot be given is saved by its values, as ROOT saves compiled code.

use rootscope_io::Value;
use rootscope_model::{Body, Function};

use super::Builder;
use super::axes::joined_title;
use super::expansion::expanded;
use crate::Result;

/// ROOT's numbers for the kinds of function.
const FORMULA: i32 = 0;
const COMPILED: i32 = 1;

/// A column for each variable, with x running fastest.
fn grid(function: &Function) -> Vec<Vec<f64>> {
    let (total, mut stride) = (function.domain.iter().map(|(_, steps)| steps + 1).product::<usize>(), 1);
    let column = |&([low, high], steps): &([f64; 2], usize)| {
        let own = stride;
        stride *= steps + 1;
        (0..total).map(|at| low + (high - low) * (at / own % (steps + 1)) as f64 / steps as f64).collect()
    };
    function.domain.iter().map(column).collect()
}

/// The formula of a function that has one, or of a fit whose curve is what its model gives.
pub(crate) fn formula(function: &Function) -> Option<String> {
    let names: Vec<_> = function.parameters.iter().map(|parameter| &*parameter.name).collect();
    let (text, points, values) = match &function.body {
        Body::Formula(text, 1.0) => return expanded(text, &names),
        Body::Samples { points, values } => (expanded(&function.name, &names)?, points, values),
        _ => return None,
    };
    let columns = match &points[..] {
        [xs, ys] => vec![xs.repeat(ys.len()), ys.iter().flat_map(|&y| xs.iter().map(move |_| y)).collect()],
        _ => points.clone(),
    };
    let own = Function { body: Body::Formula(text.clone(), 1.0), ..function.clone() }
        .values(&Vec::from_iter(columns.iter().map(Vec::as_slice)));
    let scale = values.iter().filter(|value| value.is_finite()).fold(0.0, |most: f64, value| most.max(value.abs()));
    let agrees = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * scale || !b.is_finite();
    (own.len() == values.len() && own.iter().zip(values).all(agrees)).then_some(text)
}

impl Builder {
    pub fn function(&mut self, function: &Function, own: Option<Value>) -> Result<Value> {
        let own = own.map_or_else(|| self.new_function(function), Ok)?;
        for (&([low, high], steps), letter) in function.domain.iter().zip(["X", "Y", "Z"]) {
            set!(self, &own, &format!("f{letter}min") => low, &format!("f{letter}max") => high, &format!("fNp{}", letter.to_lowercase()) => steps);
        }
        // In ROOT 5, the title is the formula.
        if self.document.node(&own).has("fFormula") {
            set!(self, &own, "fTitle" => joined_title(&function.framing));
        }
        if let (2, Some(count)) = (function.domain.len(), function.level_count) {
            // This value tells ROOT to work out even levels.
            let levels = if function.levels.is_empty() { vec![-9999.0; count] } else { function.levels.clone() };
            set!(self, &own, "fContour" => levels);
        }
        self.limits(&own, function.framing.limits);
        self.style(&own, function.style);
        self.bits(&own, &[(9, function.hidden)]);
        Ok(own)
    }

    fn new_function(&mut self, function: &Function) -> Result<Value> {
        let (own, parameters) =
            (self.blank(&format!("TF{}", function.domain.len().clamp(1, 3)))?, &function.parameters);
        let values = Vec::from_iter(parameters.iter().map(|parameter| parameter.value));
        // Equal limits that are not zero fix a parameter.
        let limits = parameters.iter().map(|own| {
            if own.fixed { [if own.value == 0.0 { 1.0 } else { own.value }; 2] } else { own.limits.unwrap_or_default() }
        });
        let (lows, highs): (Vec<_>, Vec<_>) = limits.map(<(f64, f64)>::from).unzip();
        let free = parameters.iter().filter(|parameter| !parameter.fixed).count() as i32;
        set!(self, &own,
            "fName" => &*function.name,
            "fNpar" => parameters.len(),
            "fParErrors" => Vec::from_iter(parameters.iter().map(|parameter| parameter.error)),
            "fParMin" => lows,
            "fParMax" => highs,
            "fChisquare" => function.fit.chi2,
            "fNDF" => function.fit.freedom,
            "fNpfits" => if function.fit.freedom > 0 { function.fit.freedom + free } else { 0 },
        );
        if let Some(text) = formula(function) {
            let formula = self.document.node(&own).get("fFormula").value().clone();
            let pair = |(at, own): (usize, &rootscope_model::Parameter)| {
                self.document.add("pair<TString,int>", vec![("first", own.name.clone().into()), ("second", at.into())])
            };
            let names: Vec<_> = parameters.iter().enumerate().map(pair).collect();
            set!(self, &formula, "fName" => &*function.name, "fTitle" => &*text, "fFormula" => text, "fParams" => names);
            set!(self, &formula, "fClingParameters" => values, "fAllParametersSetted" => true);
            set!(self, &own, "fType" => FORMULA);
            return Ok(own);
        }

        let mut saved = function.values(&Vec::from_iter(grid(function).iter().map(Vec::as_slice)));
        saved.extend(function.domain.iter().flat_map(|(range, _)| range));
        saved.extend(function.domain.iter().filter(|_| function.domain.len() > 1).map(|(_, steps)| *steps as f64));
        let names = Vec::from_iter(parameters.iter().map(|parameter| Value::from(&*parameter.name)));
        let parameters =
            self.document.add("TF1Parameters", vec![("fParameters", values.into()), ("fParNames", names.into())]);
        set!(self, &own, "fType" => COMPILED, "fFormula" => Value::Null, "fParams" => parameters, "fSave" => saved);
        if !function.parameters.is_empty() {
            self.notices
                .push(format!("{} is saved by its parameters and its values, without a formula.", function.name));
        }
        Ok(own)
    }
}
