//! Arithmetic on 64-bit integers, which a double cannot hold. Each is kept in two: the nearest double, and the rest.

use crate::Operator;

pub fn halves(whole: i128) -> (f64, f64) {
    let nearest = whole as f64;
    (nearest, whole.saturating_sub(nearest as i128) as f64)
}

pub fn from_halves(nearest: f64, rest: f64) -> i128 {
    (nearest as i128).saturating_add(rest as i128)
}

/// Replaces the halves on the left with those of the result.
pub(crate) fn apply(operator: Operator, [nearest, rest]: [&mut [f64]; 2], other: [&[f64]; 2]) {
    use Operator::*;
    let within = |values: &[f64]| values.iter().fold(true, |all, value| all & (value.abs() < (1u64 << 52) as f64));
    if (operator.is_test() || matches!(operator, Add | Subtract | Remainder)) && within(nearest) && within(other[0]) {
        return operator.apply(nearest, other[0]);
    }
    for (row, (nearest, rest)) in nearest.iter_mut().zip(rest).enumerate() {
        let (a, b) = (from_halves(*nearest, *rest), from_halves(other[0][row], other[1][row]));
        let whole = match operator {
            _ if nearest.is_nan() || other[0][row].is_nan() => None,
            Add => a.checked_add(b),
            Subtract => a.checked_sub(b),
            Multiply => a.checked_mul(b),
            Remainder => a.checked_rem(b),
            WholeQuotient => a.checked_div(b),
            BitAnd => Some(a & b),
            BitOr => Some(a | b),
            BitXor => Some(a ^ b),
            ShiftLeft => a.checked_mul(1 << (b & 63)),
            ShiftRight => Some(a >> (b & 63)),
            Less => Some((a < b).into()),
            Greater => Some((a > b).into()),
            LessOrEqual => Some((a <= b).into()),
            GreaterOrEqual => Some((a >= b).into()),
            Equal => Some((a == b).into()),
            NotEqual => Some((a != b).into()),
            Or | And | Divide | Quotient | Power => None,
        };
        (*nearest, *rest) = whole.map(halves).unwrap_or_else(|| {
            let mut rough = [*nearest];
            operator.apply(&mut rough, &[other[0][row]]);
            (rough[0], 0.0)
        });
    }
}
