//! The functions that expressions may call.

use std::f64::consts;

use crate::{Dialect, families, special};

/// A function over batches. The result replaces the first argument.
#[derive(Clone, Copy)]
pub(crate) enum Function {
    Constant(f64),
    Unary(fn(&mut [f64])),
    Binary(fn(&mut [f64], &[f64])),
    /// Called for each row, with defaults for the arguments after the needed ones that were not given.
    General {
        needed: usize,
        defaults: &'static [f64],
        value: fn(&[f64]) -> f64,
    },
}

impl Function {
    /// Replaces the first argument in `result` with the value. `others` are the rest of those that were given.
    pub fn apply(self, result: &mut [f64], others: &[impl AsRef<[f64]>]) {
        match self {
            Self::Constant(value) => result.fill(value),
            Self::Unary(function) => function(result),
            Self::Binary(function) => function(result, others[0].as_ref()),
            Self::General { needed, defaults, value } => {
                let mut arguments = [&vec![0.0; needed], defaults].concat();
                for (row, slot) in result.iter_mut().enumerate() {
                    arguments[0] = *slot;
                    arguments[1..].iter_mut().zip(others).for_each(|(argument, batch)| *argument = batch.as_ref()[row]);
                    *slot = value(&arguments);
                }
            }
        }
    }
}

macro_rules! batched {
    (|$x:ident| $body:expr) => {
        Function::Unary(|batch| batch.iter_mut().for_each(|slot| *slot = (|$x: f64| $body)(*slot)))
    };
    (|$x:ident, $y:ident| $body:expr) => {
        Function::Binary(|batch, other| {
            batch.iter_mut().zip(other).for_each(|(slot, &y)| *slot = (|$x: f64, $y: f64| $body)(*slot, y))
        })
    };
}

/// Each function with its names. TTree::Draw's own lower-case functions give 0 outside their domain, where
/// those of TMath give NaN.
#[allow(clippy::redundant_closure_call, reason = "the closure gives the macro's arguments their type")]
const TABLE: &[(&str, Function)] = &[
    ("pi TMath::Pi", Function::Constant(consts::PI)),
    ("TMath::TwoPi", Function::Constant(consts::TAU)),
    ("TMath::PiOver2", Function::Constant(consts::FRAC_PI_2)),
    ("TMath::E", Function::Constant(consts::E)),
    ("TMath::DegToRad", Function::Constant(consts::PI / 180.0)),
    ("TMath::RadToDeg", Function::Constant(180.0 / consts::PI)),
    ("TMath::PiOver4", Function::Constant(consts::FRAC_PI_4)),
    ("TMath::InvPi", Function::Constant(consts::FRAC_1_PI)),
    ("TMath::Sqrt2", Function::Constant(consts::SQRT_2)),
    ("TMath::Ln10", Function::Constant(consts::LN_10)),
    ("TMath::LogE", Function::Constant(consts::LOG10_E)),
    ("TMath::C", Function::Constant(299_792_458.0)),
    ("TMath::Infinity", Function::Constant(f64::INFINITY)),
    ("TMath::QuietNaN", Function::Constant(f64::NAN)),
    ("round", batched!(|x| x.round())),
    ("TMath::Nint", batched!(|x| x.round_ties_even())),
    ("TMath::Even", batched!(|x| f64::from(x.trunc() % 2.0 == 0.0))),
    ("TMath::Odd", batched!(|x| (x.trunc() % 2.0).abs())),
    ("isfinite TMath::Finite", batched!(|x| f64::from(x.is_finite()))),
    ("isinf", batched!(|x| f64::from(x.is_infinite()))),
    ("cbrt", batched!(|x| x.cbrt())),
    ("exp2", batched!(|x| x.exp2())),
    ("expm1", batched!(|x| x.exp_m1())),
    ("log1p", batched!(|x| x.ln_1p())),
    ("copysign", batched!(|x, y| x.copysign(y))),
    ("TVector2::Phi_0_2pi", batched!(|x| x.rem_euclid(consts::TAU))),
    ("TVector2::Phi_mpi_pi", batched!(|x| x - consts::TAU * ((x + consts::PI) / consts::TAU).floor())),
    ("abs fabs TMath::Abs", batched!(|x| x.abs())),
    ("sign", batched!(|x| if x < 0.0 { -1.0 } else { 1.0 })),
    ("int trunc", batched!(|x| x.trunc())),
    ("floor TMath::Floor TMath::FloorNint", batched!(|x| x.floor())),
    ("ceil TMath::Ceil TMath::CeilNint", batched!(|x| x.ceil())),
    ("sq TMath::Sq", batched!(|x| x * x)),
    ("sqrt", batched!(|x| x.abs().sqrt())),
    ("TMath::Sqrt", batched!(|x| x.sqrt())),
    ("exp", batched!(|x| if x < -700.0 { 0.0 } else { (if x > 700.0 { 700.0 } else { x }).exp() })),
    ("TMath::Exp", batched!(|x| x.exp())),
    ("log", batched!(|x| if x > 0.0 { x.ln() } else { 0.0 })),
    ("TMath::Log", batched!(|x| x.ln())),
    ("log10", batched!(|x| if x > 0.0 { x.log10() } else { 0.0 })),
    ("TMath::Log10", batched!(|x| x.log10())),
    ("sin TMath::Sin", batched!(|x| x.sin())),
    ("cos TMath::Cos", batched!(|x| x.cos())),
    ("tan TMath::Tan", batched!(|x| x.tan())),
    ("asin", batched!(|x| if x.abs() > 1.0 { 0.0 } else { x.asin() })),
    ("TMath::ASin", batched!(|x| x.asin())),
    ("acos", batched!(|x| if x.abs() > 1.0 { 0.0 } else { x.acos() })),
    ("TMath::ACos", batched!(|x| x.acos())),
    ("atan TMath::ATan", batched!(|x| x.atan())),
    ("sinh TMath::SinH", batched!(|x| x.sinh())),
    ("cosh TMath::CosH", batched!(|x| x.cosh())),
    ("tanh TMath::TanH", batched!(|x| x.tanh())),
    ("asinh TMath::ASinH", batched!(|x| x.asinh())),
    ("TMath::ACosH", batched!(|x| x.acosh())),
    ("TMath::ATanH", batched!(|x| x.atanh())),
    ("acosh", batched!(|x| if x < 1.0 { 0.0 } else { x.acosh() })),
    ("atanh", batched!(|x| if x.abs() > 1.0 { 0.0 } else { x.atanh() })),
    ("isnan TMath::IsNaN", batched!(|x| f64::from(x.is_nan()))),
    ("atan2 TMath::ATan2", batched!(|y, x| y.atan2(x))),
    ("pow TMath::Power", batched!(|x, y| x.powf(y))),
    ("fmod", batched!(|x, y| x % y)),
    ("hypot TMath::Hypot", batched!(|x, y| x.hypot(y))),
    ("min TMath::Min", batched!(|x, y| if y < x { y } else { x })),
    ("max TMath::Max", batched!(|x, y| if x < y { y } else { x })),
];

const TABLES: [&[(&str, Function)]; 3] = [TABLE, special::TABLE, families::TABLE];
const COUNT: usize = TABLE.len() + special::TABLE.len() + families::TABLE.len();

const fn entry(mut number: usize) -> (&'static str, Function) {
    let mut table = 0;
    while number >= TABLES[table].len() {
        (number, table) = (number - TABLES[table].len(), table + 1);
    }
    TABLES[table][number]
}

/// The names of each function, and its least and most arguments. A module that only checks expressions needs no more,
/// and so does without the code of the functions.
static SIGNATURES: [(&str, u8, u8); COUNT] = {
    let (mut all, mut number) = ([("", 0, 0); COUNT], 0);
    while number < COUNT {
        all[number] = match entry(number) {
            (names, Function::Constant(_)) => (names, 0, 0),
            (names, Function::Unary(_)) => (names, 1, 1),
            (names, Function::Binary(_)) => (names, 2, 2),
            (names, Function::General { needed, defaults, .. }) => {
                (names, needed as u8, (needed + defaults.len()) as u8)
            }
        };
        number += 1;
    }
    all
};

/// The number by which a program refers to a function.
pub(crate) fn find(name: &str, dialect: Dialect) -> Option<usize> {
    let name = name.strip_prefix("std::").or(name.strip_prefix("ROOT::Math")).unwrap_or(name);
    let position = |matches: &dyn Fn(&str) -> bool| {
        SIGNATURES.iter().position(|(names, ..)| names.split_ascii_whitespace().any(matches))
    };
    let in_tmath = |known: &str| {
        known
            .strip_prefix("TMath::")
            .is_some_and(|known| known.bytes().map(|byte| byte.to_ascii_lowercase()).eq(name.bytes()))
    };
    let strict = if dialect != Dialect::Tree && name != "sign" { position(&in_tmath) } else { None };
    strict.or_else(|| position(&|known| known == name))
}

/// As [`find`], for a call with `given` arguments.
pub(crate) fn called(name: &str, given: usize, dialect: Dialect) -> Result<usize, String> {
    let number = find(name, dialect).ok_or_else(|| format!("The function {name} is not supported"))?;
    match SIGNATURES[number] {
        (_, least, most) if (least.into()..=most.into()).contains(&given) => Ok(number),
        (_, 1, 1) => Err(format!("{name} takes one argument, not {given}")),
        (_, least, most) if least < most => Err(format!("{name} takes {least} to {most} arguments, not {given}")),
        (_, wanted, _) => Err(format!("{name} takes {wanted} arguments, not {given}")),
    }
}

/// The full name of every function.
pub fn names() -> impl Iterator<Item = String> {
    let names = SIGNATURES.iter().flat_map(|(names, ..)| names.split_whitespace());
    names.map(|name| if name.starts_with("::") { format!("ROOT::Math{name}") } else { name.into() })
}

pub(crate) fn is_named(number: usize, name: &str) -> bool {
    SIGNATURES[number].0.split_ascii_whitespace().any(|known| known == name)
}

pub(crate) fn get(number: usize) -> Function {
    entry(number).1
}

/// One of the functions, for calls one value at a time.
#[derive(Clone, Copy)]
pub struct Scalar(Function);

impl Scalar {
    /// By its full name, such as `TMath::Landau`.
    pub fn named(name: &str) -> Option<Self> {
        find(name, Dialect::Cpp).map(|number| Self(get(number)))
    }

    /// The arguments that are not given take their defaults. It is NaN without those that are needed.
    pub fn at(self, given: &[f64]) -> f64 {
        match (self.0, given) {
            (Function::Constant(value), _) => value,
            (Function::General { needed, defaults, value }, _)
                if (needed..=needed + defaults.len()).contains(&given.len()) =>
            {
                let mut all = [0.0; 12];
                all[needed..needed + defaults.len()].copy_from_slice(defaults);
                all[..given.len()].copy_from_slice(given);
                value(&all[..needed + defaults.len()])
            }
            (Function::Unary(_), &[x]) | (Function::Binary(_), &[x, _]) => {
                let mut result = [x];
                self.0.apply(&mut result, &[&given[1..]]);
                result[0]
            }
            _ => f64::NAN,
        }
    }
}
