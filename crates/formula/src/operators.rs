//! Binary operators: how tightly they bind, and what they do to two batches.

use serde::{Deserialize, Serialize};

use crate::Dialect;

/// In order from the loosest binding to the tightest. The order is TTree::Draw's, which is not quite that of C++:
/// no two operators share a rank, shifts bind tighter than sums, and `%` looser than products.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Operator {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    Equal,
    NotEqual,
    Add,
    Subtract,
    Remainder,
    ShiftRight,
    ShiftLeft,
    Multiply,
    Divide,
    /// Division as C++ does it, of floating-point numbers and of integers.
    Quotient,
    WholeQuotient,
    Power,
}

impl Operator {
    pub(crate) fn from_symbol(symbol: &str, dialect: Dialect) -> Option<Self> {
        Some(match symbol {
            "||" => Self::Or,
            "&&" => Self::And,
            "|" => Self::BitOr,
            "&" => Self::BitAnd,
            "<" => Self::Less,
            ">" => Self::Greater,
            "<=" => Self::LessOrEqual,
            ">=" => Self::GreaterOrEqual,
            "==" => Self::Equal,
            "!=" => Self::NotEqual,
            "+" => Self::Add,
            "-" => Self::Subtract,
            "%" => Self::Remainder,
            ">>" => Self::ShiftRight,
            "<<" => Self::ShiftLeft,
            "*" => Self::Multiply,
            "/" => Self::Divide,
            "^" if dialect == Dialect::Cpp => Self::BitXor,
            "^" | "**" if dialect != Dialect::Cpp => Self::Power,
            _ => return None,
        })
    }

    /// Higher ranks bind tighter.
    pub(crate) fn rank(self, dialect: Dialect) -> u8 {
        match self {
            _ if dialect == Dialect::Tree || self <= Self::BitAnd || self == Self::Power => self as u8,
            Self::Equal | Self::NotEqual => 5,
            _ if self.is_test() => 6,
            Self::ShiftLeft | Self::ShiftRight => 7,
            Self::Add | Self::Subtract => 8,
            _ => 9,
        }
    }

    /// Whether `a op b op c` means `a op (b op c)`.
    pub(crate) fn groups_to_the_right(self, dialect: Dialect) -> bool {
        if dialect != Dialect::Tree {
            return self == Self::Power;
        }
        (Self::Less..=Self::NotEqual).contains(&self) || (Self::Remainder..=Self::ShiftLeft).contains(&self)
    }

    /// Whether the result is always 0 or 1.
    pub(crate) fn is_test(self) -> bool {
        self <= Self::And || (Self::Less..=Self::NotEqual).contains(&self)
    }

    /// Replaces `left` with the result. As in TTree::Draw, a division by zero gives zero.
    pub(crate) fn apply(self, left: &mut [f64], right: &[f64]) {
        #[inline(always)]
        fn each(left: &mut [f64], right: &[f64], operate: impl Fn(f64, f64) -> f64) {
            left.iter_mut().zip(right).for_each(|(a, &b)| *a = operate(*a, b));
        }
        let truth = |holds: bool| if holds { 1.0 } else { 0.0 };
        let bits = |value: f64| if value < 0.0 { value as i64 as u64 } else { value as u64 };
        match self {
            Self::Or => each(left, right, |a, b| truth((a != 0.0) | (b != 0.0))),
            Self::And => each(left, right, |a, b| truth((a != 0.0) & (b != 0.0))),
            Self::BitOr => each(left, right, |a, b| (bits(a) | bits(b)) as f64),
            Self::BitXor => each(left, right, |a, b| (bits(a) ^ bits(b)) as f64),
            Self::BitAnd => each(left, right, |a, b| (bits(a) & bits(b)) as f64),
            Self::Less => each(left, right, |a, b| truth(a < b)),
            Self::Greater => each(left, right, |a, b| truth(a > b)),
            Self::LessOrEqual => each(left, right, |a, b| truth(a <= b)),
            Self::GreaterOrEqual => each(left, right, |a, b| truth(a >= b)),
            Self::Equal => each(left, right, |a, b| truth(a == b)),
            Self::NotEqual => each(left, right, |a, b| truth(a != b)),
            Self::Add => each(left, right, |a, b| a + b),
            Self::Subtract => each(left, right, |a, b| a - b),
            Self::Remainder => each(left, right, |a, b| (a as i64).checked_rem(b as i64).unwrap_or(0) as f64),
            Self::ShiftRight => each(left, right, |a, b| bits(a).wrapping_shr(bits(b) as u32) as f64),
            Self::ShiftLeft => each(left, right, |a, b| bits(a).wrapping_shl(bits(b) as u32) as f64),
            Self::Multiply => each(left, right, |a, b| a * b),
            Self::Divide => each(left, right, |a, b| if b == 0.0 { 0.0 } else { a / b }),
            Self::Quotient => each(left, right, |a, b| a / b),
            Self::WholeQuotient => each(left, right, |a, b| (a / b).trunc()),
            Self::Power if right.iter().all(|&power| power == 2.0) => each(left, right, |a, _| a * a),
            Self::Power => each(left, right, f64::powf),
        }
    }
}
