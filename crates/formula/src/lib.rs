//! The one expression parser, and the evaluation of expressions over batches of rows.

mod functions;
mod operators;
mod parser;
mod program;
mod tokens;

pub use parser::Variable;
pub use program::{Program, Stack};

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
