//! The value of the expression of an `#if`.

use super::{Form, Node, Parsed, fault};

pub(super) fn value(node: &Node) -> Parsed<i64> {
    Ok(match &node.form {
        Form::Number(number, cell) if !number.is_real() => *cell as i64,
        Form::Name(_) => 0,
        Form::Prefix("!", operand) => (value(operand)? == 0).into(),
        Form::Prefix("-", operand) => value(operand)?.wrapping_neg(),
        Form::Prefix("+", operand) => value(operand)?,
        Form::Prefix("~", operand) => !value(operand)?,
        Form::Choice(condition, yes, no) => value(if value(condition)? != 0 { yes } else { no })?,
        Form::Binary("&&", left, right) => (value(left)? != 0 && value(right)? != 0).into(),
        Form::Binary("||", left, right) => (value(left)? != 0 || value(right)? != 0).into(),
        Form::Binary(operator, left, right) => match (*operator, value(left)?, value(right)?) {
            ("/" | "%", _, 0) => return fault(node.place, "This divides by zero"),
            ("+", a, b) => a.wrapping_add(b),
            ("-", a, b) => a.wrapping_sub(b),
            ("*", a, b) => a.wrapping_mul(b),
            ("/", a, b) => a.wrapping_div(b),
            ("%", a, b) => a.wrapping_rem(b),
            ("<<", a, b) => a.wrapping_shl(b as u32),
            (">>", a, b) => a.wrapping_shr(b as u32),
            ("&", a, b) => a & b,
            ("|", a, b) => a | b,
            ("^", a, b) => a ^ b,
            ("<", a, b) => (a < b).into(),
            ("<=", a, b) => (a <= b).into(),
            (">", a, b) => (a > b).into(),
            (">=", a, b) => (a >= b).into(),
            ("==", a, b) => (a == b).into(),
            ("!=", a, b) => (a != b).into(),
            (_, _, b) => b,
        },
        _ => return fault(node.place, "#if needs a whole number"),
    })
}
