//! The instructions of the machine. Each works on the registers of its function, which hold one cell each.

use super::{ClassId, FunctionId, Number, Type};
use crate::syntax::Place;

pub(crate) type Register = u16;

pub(crate) struct Code {
    pub ops: Vec<Op>,
    /// For each instruction, what it was compiled from.
    pub places: Vec<Place>,
    pub registers: usize,
}

/// A call of a function of the library.
pub(crate) struct Site {
    pub function: FunctionId,
    pub has_this: bool,
    pub arguments: Vec<Type>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

/// The bits, from the lowest, tell whether it holds for less, equal, greater, and NaN.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comparison {
    Less = 0b0001,
    LessOrEqual = 0b0011,
    Greater = 0b0100,
    GreaterOrEqual = 0b0110,
    Equal = 0b0010,
    Unequal = 0b1101,
}

/// How cells compare. Pointers are unsigned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Domain {
    Signed,
    Unsigned,
    Real,
}

/// A result goes to the first register.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Op {
    Nothing,
    Constant(Register, u64),
    Move(Register, Register),
    AddInt(Register, Register, i32),
    Add(Register, Register, Register),
    Subtract(Register, Register, Register),
    Multiply(Register, Register, Register),
    Divide(Register, Register, Register),
    /// Any arithmetic but that of doubles, which has the four above.
    Arithmetic(Register, Register, Register, Arithmetic, Number),
    Convert(Register, Register, Number, Number),
    Compare(Register, Register, Register, Comparison, Domain),

    Jump(u32),
    /// A jump back, at which the machine may pause.
    Loop(u32),
    /// Jumps if the register's being other than 0 is as given.
    JumpIf(u32, Register, bool),
    Branch(u32, Register, Register, Comparison, Domain, bool),

    /// With an address and an offset from it.
    Load(Register, Register, u32),
    LoadFrom(Register, u64),
    /// An address, an offset from it, and the value.
    Store(Register, u32, Register),
    /// An address plus an index times a number of cells.
    Index(Register, Register, Register, i32),
    /// An address plus a number of cells. Null stays null.
    Offset(Register, Register, i32),
    /// The distance from the second address to the first, in elements of so many cells.
    Distance(Register, Register, Register, u32),
    /// An index and a length.
    CheckIndex(Register, u32),
    CheckBelow(Register, Register),
    /// To, from, and how many cells.
    CopyCells(Register, Register, u32),
    Clear(Register, u32),

    /// Memory for a variable or a temporary, which `Release` frees.
    Reserve(Register, u32),
    /// Memory that `delete` frees: a number of elements of so many cells.
    New(Register, Register, u32),
    /// Has the next `Release` destroy the elements of what `New` gave, which take so many cells each, and free it.
    Delete(Register, u32, Option<FunctionId>),
    /// The same for a part of an object that knows its class.
    DeleteWhole(Register),
    /// Gives what has been reserved its destructor, once it is constructed.
    Arm(Register, FunctionId),
    /// `Release` is to destroy this memory with that function, and free it.
    Own(Register, Option<FunctionId>),
    /// `Release` is to leave this memory alone.
    Disown(Register),
    /// Notes how much is owned.
    Mark(Register),
    /// Destroys and frees what has been owned since the mark, last first.
    Release(Register),
    /// Moves what this address owns to beneath a mark, so that it outlives the temporaries of its statement.
    Keep(Register, Register),
    /// Lets what has been owned since the mark live for good.
    Abandon(Register),

    /// Gives the part of an object at this address a slot, if it has none, and tells it the class of the whole
    /// and its own offset in it.
    SetClass(Register, ClassId, u32),
    FreeSlot(Register),
    /// Copies the `Native` of the second address to the first.
    CopyNative(Register, Register),
    /// The part of that class, or null.
    DynamicCast(Register, Register, ClassId),

    /// The arguments start at the register, which also gets the result.
    Call(Register, FunctionId),
    /// With the site of the call if the function is a binding, or else `u32::MAX`.
    CallVirtual(Register, FunctionId, u32),
    CallNative(Register, u32),
    /// Calls the function whose number, plus 1, is in the second register.
    CallPointer(Register, Register),
    /// Releases all that the function owns, and returns the register.
    Return(Register),
    /// The block that follows has its handlers at that instruction. The register has the mark to release to.
    Try(u32, Register),
    /// With the address of a value on the heap.
    Throw(Register, Type),
    Rethrow,
    /// The address of what was thrown if it is of this type, or else null.
    Catch(Register, Type),
    /// The end of a function that should have returned a value.
    NoResult,
    /// A `return` outside any function, which ends an unnamed macro.
    Quit,
}

/// `None` for a division of whole numbers by zero.
#[inline(always)]
pub(crate) fn calculate(a: u64, b: u64, how: Arithmetic, number: Number) -> Option<u64> {
    if number.is_real() {
        let (a, b) = (f64::from_bits(a), f64::from_bits(b));
        return Some(number.cell_of_real(match how {
            Arithmetic::Add => a + b,
            Arithmetic::Subtract => a - b,
            Arithmetic::Multiply => a * b,
            _ => a / b,
        }));
    }
    // Like x86, a shift takes its count modulo the width.
    let shift = b as u32 & (8 * number.bytes() as u32 - 1);
    let cell = match (how, number.is_unsigned()) {
        (Arithmetic::Add, _) => a.wrapping_add(b),
        (Arithmetic::Subtract, _) => a.wrapping_sub(b),
        (Arithmetic::Multiply, _) => a.wrapping_mul(b),
        (Arithmetic::Divide | Arithmetic::Remainder, _) if b == 0 => return None,
        (Arithmetic::Divide, true) => a / b,
        (Arithmetic::Divide, false) => (a as i64).wrapping_div(b as i64) as u64,
        (Arithmetic::Remainder, true) => a % b,
        (Arithmetic::Remainder, false) => (a as i64).wrapping_rem(b as i64) as u64,
        (Arithmetic::And, _) => a & b,
        (Arithmetic::Or, _) => a | b,
        (Arithmetic::Xor, _) => a ^ b,
        (Arithmetic::ShiftLeft, _) => a << shift,
        (Arithmetic::ShiftRight, true) => a >> shift,
        (Arithmetic::ShiftRight, false) => (a as i64 >> shift) as u64,
    };
    Some(number.cell_of_int(cell as i64))
}

#[inline(always)]
pub(crate) fn compare(a: u64, b: u64, how: Comparison, domain: Domain) -> bool {
    let order = match domain {
        Domain::Signed => Some((a as i64).cmp(&(b as i64))),
        Domain::Unsigned => Some(a.cmp(&b)),
        Domain::Real => f64::from_bits(a).partial_cmp(&f64::from_bits(b)),
    };
    how as u8 >> order.map_or(3, |order| order as i8 + 1) & 1 == 1
}
