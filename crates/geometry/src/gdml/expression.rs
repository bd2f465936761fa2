//! GDML's expressions, in which a millimetre and a radian are 1.

use std::collections::HashMap;
use std::f64::consts::{E, PI};

use rootscope_formula::{Dialect, Literal, Operator, Term, parse};

pub(super) const CM: f64 = 10.0;
const JOULE: f64 = 1e-6 / 1.602_176_634e-19;
/// A joule is a kg·m²/s², and a nanosecond is 1.
pub(super) const GRAM: f64 = JOULE * 1e18 / 1e6 / 1e3;

const UNITS: &[(&str, f64)] = &[
    ("pi", PI),
    ("twopi", 2.0 * PI),
    ("halfpi", PI / 2.0),
    ("e", E),
    ("gamma", 0.577_215_664_901_532_9),
    ("rad radian sr steradian mm millimeter mm2 mm3 ns nanosecond MeV K kelvin mol mole", 1.0),
    ("mrad milliradian um micrometer micron keV", 1e-3),
    ("urad nm nanometer eV", 1e-6),
    ("deg degree", PI / 180.0),
    ("angstrom Angstrom Ang", 1e-7),
    ("fm fermi", 1e-12),
    ("cm centimeter", 10.0),
    ("dm decimeter cm2", 100.0),
    ("m meter metre cm3 mL ml GeV us microsecond", 1e3),
    ("km kilometer m2 dm3 L liter litre TeV ms millisecond", 1e6),
    ("m3 s second", 1e9),
    ("pc parsec", 3.085_677_580_7e19),
    ("inch", 25.4),
    ("barn", 1e-22),
    ("perCent", 0.01),
    ("g gram", GRAM),
    ("kg kilogram", 1e3 * GRAM),
    ("mg milligram", 1e-3 * GRAM),
    ("J joule", JOULE),
    ("Pa pascal", JOULE / 1e9),
    ("bar", JOULE / 1e4),
    ("atm atmosphere", 101_325.0 * JOULE / 1e9),
    ("T tesla", 1e-3),
];

/// The constants, variables and cells of matrices that have been defined.
#[derive(Default)]
pub(super) struct Names(pub HashMap<String, f64>);

impl Names {
    pub fn evaluate(&self, text: &str) -> Result<f64, String> {
        let value = text.trim().parse().or_else(|_| self.compute(&self.without_indices(text)?))?;
        if value.is_finite() { Ok(value) } else { Err(format!("\"{text}\" is not a finite number")) }
    }

    /// Writes `name[i,j]` as `name_a_b`, where a and b count from 0 and not from 1.
    pub fn without_indices(&self, text: &str) -> Result<String, String> {
        let mut text = text.to_owned();
        while let Some(close) = text.find(']') {
            let open = text[..close].rfind('[').ok_or(format!("\"{text}\" has a stray bracket"))?;
            let index = |index: &str| Ok(format!("_{}", self.compute(index)?.round() - 1.0));
            let suffix = text[open + 1..close].split(',').map(index).collect::<Result<String, String>>()?;
            text.replace_range(open..=close, &suffix);
        }
        Ok(text)
    }

    fn compute(&self, text: &str) -> Result<f64, String> {
        let terms = parse(text, Dialect::Function)
            .map_err(|error| format!("\"{text}\" is not an expression: {}", error.cause))?;
        let mut stack: Vec<f64> = Vec::new();
        for (term, _) in terms {
            let operands = stack.split_off(stack.len() - term.operands());
            stack.push(match (term, &operands[..]) {
                (Term::Number(Literal::Integer(whole)), _) => whole as f64,
                (Term::Number(Literal::Double(value)), _) => value,
                (Term::Name(name), _) => self.value(name).ok_or(format!("{name} is not defined"))?,
                (Term::Negate, &[value]) => -value,
                (Term::Binary(operator), &[a, b]) => {
                    binary(operator, a, b).ok_or(format!("\"{text}\" has an operator that GDML lacks"))?
                }
                (Term::Call(name, _), arguments) => call(name, arguments)
                    .ok_or(format!("there is no function {name} of {} arguments", arguments.len()))?,
                _ => return Err(format!("\"{text}\" is not an expression of GDML")),
            });
        }
        Ok(stack[0])
    }

    fn value(&self, name: &str) -> Option<f64> {
        let unit = || UNITS.iter().find(|(names, _)| names.split(' ').any(|unit| unit == name)).map(|unit| unit.1);
        self.0.get(name).copied().or_else(unit)
    }
}

fn binary(operator: Operator, a: f64, b: f64) -> Option<f64> {
    Some(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Power => a.powf(b),
        Operator::Less => (a < b).into(),
        Operator::Greater => (a > b).into(),
        Operator::LessOrEqual => (a <= b).into(),
        Operator::GreaterOrEqual => (a >= b).into(),
        Operator::Equal => (a == b).into(),
        Operator::NotEqual => (a != b).into(),
        Operator::And => (a != 0.0 && b != 0.0).into(),
        Operator::Or => (a != 0.0 || b != 0.0).into(),
        _ => return None,
    })
}

fn call(name: &str, arguments: &[f64]) -> Option<f64> {
    Some(match (name, arguments) {
        ("abs", &[x]) => x.abs(),
        ("sqrt", &[x]) => x.sqrt(),
        ("sin", &[x]) => x.sin(),
        ("cos", &[x]) => x.cos(),
        ("tan", &[x]) => x.tan(),
        ("asin", &[x]) => x.asin(),
        ("acos", &[x]) => x.acos(),
        ("atan", &[x]) => x.atan(),
        ("sinh", &[x]) => x.sinh(),
        ("cosh", &[x]) => x.cosh(),
        ("tanh", &[x]) => x.tanh(),
        ("exp", &[x]) => x.exp(),
        ("log", &[x]) => x.ln(),
        ("log10", &[x]) => x.log10(),
        ("min", &[x, y]) => x.min(y),
        ("max", &[x, y]) => x.max(y),
        ("pow", &[x, y]) => x.powf(y),
        ("atan2", &[y, x]) => y.atan2(x),
        _ => return None,
    })
}
