//! From the text of a macro to its syntax tree.

mod classes;
mod conditions;
mod declarations;
mod expressions;
mod literals;
mod parser;
mod preprocessor;
mod statements;
mod tokens;
mod tree;
mod types;

pub(crate) use parser::{Parser, Vocabulary, is_name};
pub(crate) use preprocessor::{Definitions, Headers, Preprocessor, included_names};
pub(crate) use tokens::tokenize;
pub(crate) use tree::*;

/// What is wrong with a text, and where.
#[derive(Debug, Clone)]
pub(crate) struct Fault {
    pub cause: String,
    pub place: Place,
}

type Parsed<T> = Result<T, Fault>;

fn fault<T>(place: Place, cause: impl Into<String>) -> Parsed<T> {
    Err(Fault { cause: cause.into(), place })
}
