//! The one expression parser, and the evaluation of expressions over batches of rows.

mod function;
mod functions;
mod operators;
mod parser;
mod program;
mod special;
mod tokens;

pub use function::Formula;
pub use parser::Variable;
pub use program::{Program, Stack};

/// ROOT has two languages of expressions, which look alike.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Dialect {
    /// TTree::Draw's, with its own order of operators, and zero for what is undefined.
    Tree,
    /// TFormula's, which is C++ with `^` for powers and `[name]` for parameters.
    Function,
}

/// Why an expression was refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{cause} (at character {column} of \"{text}\").")]
pub struct Error {
    pub cause: String,
    /// Counted from 1.
    pub column: usize,
    pub text: String,
}

/// A cause, and the byte offset that it concerns.
type Fault = (String, usize);

impl Error {
    fn new(text: &str, (cause, offset): Fault) -> Self {
        let column = text.char_indices().take_while(|&(at, _)| at < offset).count() + 1;
        let shown = text.char_indices().nth(200).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]));
        Self { cause, column, text: shown }
    }
}
