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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    Unequal,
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
    CheckIndex(Register, u32),
    /// To, from, and how many cells.
    CopyCells(Register, Register, u32),

    /// Memory for a variable or a temporary, which `Release` frees.
    Reserve(Register, u32),
    /// Memory that `delete` frees: a number of elements of so many cells.
    New(Register, Register, u32),
    /// Destroys the elements of what `New` gave, which take so many cells each, and frees it.
    Delete(Register, u32, Option<FunctionId>),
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

    /// Gives the part of an object at this address a slot, if it has none, and tells it the class of the whole
    /// and its own offset in it.
    SetClass(Register, ClassId, u32),
    FreeSlot(Register),
    /// Copies the `Native` of the second address to the first.
    CopyNative(Register, Register),
    /// The part of that class, or null.
    DynamicCast(Register, Register, ClassId),
    /// The whole of the object that an address is a part of, and in the next register its destructor, or 0.
    Whole(Register),

    /// The arguments start at the register, which also gets the result.
    Call(Register, FunctionId),
    CallVirtual(Register, FunctionId, u32),
    CallNative(Register, u32),
    /// Calls the function whose number, plus 1, is in the second register.
    CallPointer(Register, Register),
    /// Releases all that the function owns, and returns the register.
    Return(Register),
    /// The end of a function that should have returned a value.
    NoResult,
}
