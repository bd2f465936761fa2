//! Matrices and vectors as ROOT prints them.

use std::fmt::Write;

use super::*;

pub(super) fn vector(own: &Matrix) -> String {
    let mut text = format!("\nVector ({})  is as follows\n\n     |        1  |\n{}\n", own.size[0], "-".repeat(18));
    for (&value, index) in own.values.iter().zip(own.lower[0]..) {
        _ = writeln!(text, "{index:4} |{} ", printf::general(value));
    }
    text + "\n"
}

/// In sheets of five columns, or of ten narrow ones. The option `f=` gives the format of an element.
pub(super) fn matrix(own: &Matrix, option: &str) -> Result<String> {
    let format = option.split_once("f=").map_or("%11.4g ", |(_, format)| format);
    let width = (printf::sprintf(format, &[Value::Number(123.456_789)])?.len() + 1).min(18);
    let ([rows, columns], per_sheet) = (own.size, if width <= 8 { 10 } else { 5 });
    let digits = 1 + columns.max(1).ilog10() as usize;
    let before = width / 2;
    let after = width.saturating_sub(before + 3);
    let mut text = format!("\n{rows}x{columns} matrix is as follows");
    for first in (0..columns).step_by(per_sheet) {
        let sheet = first..columns.min(first + per_sheet);
        text += "\n\n     |";
        for column in sheet.clone() {
            _ = write!(text, "{:before$}{:digits$}{:after$}|", "", own.lower[1] + column as i64, "");
        }
        _ = writeln!(text, "\n{}", "-".repeat(5 + width * columns.min(per_sheet)));
        for row in 0..rows {
            _ = write!(text, "{:4} |", own.lower[0] + row as i64);
            for column in sheet.clone() {
                text += &printf::sprintf(format, &[Value::Number(own.at(row, column))])?;
            }
            text.push('\n');
        }
    }
    Ok(text + "\n")
}
