//! The one expression parser, the evaluation of expressions over batches of rows, and models with their derivatives.

mod exact;
mod expression;
mod families;
mod function;
mod functions;
mod model;
mod operators;
mod parser;
mod program;
mod special;
mod tokens;

use std::ops::Range;

pub use exact::{from_halves, halves};
pub use expression::{Expression, Kind};
pub use function::Formula;
pub use functions::{Scalar, names as function_names};
pub use model::{Bound, Model, Role};
pub use operators::Operator;
pub use parser::{Term, parse};
pub use program::{Program, Stack};
pub use tokens::Literal;

/// ROOT has three languages of expressions, which look alike.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Dialect {
    /// TTree::Draw's, with its own order of operators, and zero for what is undefined.
    Tree,
    /// TFormula's, which is C++ with `^` for powers and `[name]` for parameters.
    Function,
    /// RDataFrame's, which is C++ itself.
    Cpp,
}

/// Why an expression was refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{cause} (at character {} of \"{}\").", .characters.start + 1, shortened(.text))]
pub struct Error {
    pub cause: String,
    /// What is at fault, counted from 0.
    pub characters: Range<usize>,
    pub text: String,
}

/// A cause, and the bytes that it concerns.
type Fault = (String, Range<usize>);

impl Error {
    pub fn new(text: &str, cause: String, bytes: Range<usize>) -> Self {
        let before = |offset| text.char_indices().take_while(|&(at, _)| at < offset).count();
        Self { cause, characters: before(bytes.start)..before(bytes.end), text: text.into() }
    }
}

fn shortened(text: &str) -> String {
    text.char_indices().nth(200).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]))
}
