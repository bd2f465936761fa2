//! C's format strings.

use super::*;

/// Formats the arguments of the current call that follow the format, which is argument `index`.
pub(crate) fn formatted(c: &Machine, index: usize) -> Result<String> {
    Ok(String::new())
}

/// What `sprintf` gives. The values are numbers or text.
pub(crate) fn sprintf(format: &str, values: &[Value]) -> Result<String> {
    Ok(String::new())
}

/// A number as `%g` and `cout` give it.
pub(crate) fn general(value: f64) -> String {
    String::new()
}
