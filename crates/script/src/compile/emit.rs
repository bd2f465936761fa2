//! The function that is being compiled: its registers, its jumps, and what it owns.

use super::*;

#[derive(Default)]
pub(super) struct Body {
    pub ops: Vec<Op>,
    places: Vec<Place>,
    pub place: Place,
    /// The first register that is free, and how many have been in use at once.
    pub top: usize,
    registers: usize,
    /// Something jumps to this instruction, so the one before it must stay as it is.
    barrier: usize,
    /// `None` at the top level.
    pub function: Option<FunctionId>,
    pub owner: u32,
    /// A variable in a register has turned out to need an address.
    pub is_stale: bool,
    /// How many instructions have made something owned that no `Release` has been written for.
    pub owning: usize,
    pub blocks: Vec<Block>,
    /// The registers with the addresses of variables that may be returned without a copy.
    pub returnable: Vec<Register>,
    /// Variables outside any function count as constants, with the values that they have now.
    pub is_peeking: bool,
}

/// The place for a `Mark`, which is put in only if it is needed.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    op: usize,
    pub register: Register,
    pub owning: usize,
}

pub(super) struct Block {
    pub mark: Mark,
    /// The jumps to its end, if `break` leaves it.
    pub breaks: Option<Vec<usize>>,
    pub continues: Option<Vec<usize>>,
    /// Each with its instruction once that is known, and the jumps that wait for it.
    pub labels: Vec<(Name, Option<usize>, Vec<usize>)>,
}

impl Body {
    /// Takes out the instructions that do nothing.
    pub fn finish(self) -> Result<Code> {
        if self.registers > usize::from(Register::MAX) {
            fail!("This function has more than {} values in use at once", Register::MAX);
        }
        let mut kept = 0;
        let moved: Vec<u32> = self.ops.iter().map(|op| (kept, kept += u32::from(*op != Op::Nothing)).0).collect();
        let (mut ops, places): (Vec<_>, _) =
            self.ops.into_iter().zip(self.places).filter(|(op, _)| *op != Op::Nothing).unzip();
        ops.iter_mut().filter_map(target).for_each(|target| *target = moved[*target as usize]);
        Ok(Code { ops, places, registers: self.registers + 1 })
    }
}

fn target(op: &mut Op) -> Option<&mut u32> {
    match op {
        Op::Jump(target) | Op::Try(target, _) | Op::Loop(target) | Op::JumpIf(target, ..) | Op::Branch(target, ..) => {
            Some(target)
        }
        _ => None,
    }
}

impl Compiler<'_> {
    /// Gives the instruction's index.
    pub(super) fn emit(&mut self, op: Op) -> usize {
        self.body.owning +=
            usize::from(matches!(op, Op::Reserve(..) | Op::Own(..) | Op::Delete(..) | Op::DeleteWhole(_)));
        self.body.ops.push(op);
        self.body.places.push(self.body.place);
        self.body.ops.len() - 1
    }

    pub(super) fn fresh(&mut self) -> Register {
        self.body.top += 1;
        self.body.registers = self.body.registers.max(self.body.top);
        (self.body.top - 1) as Register
    }

    /// Emits an instruction whose result goes to a new register.
    pub(super) fn compute(&mut self, op: impl FnOnce(Register) -> Op) -> Register {
        let to = self.fresh();
        self.emit(op(to));
        to
    }

    /// The index of the next instruction, as the target of jumps.
    pub(super) fn label(&mut self) -> u32 {
        self.body.barrier = self.body.ops.len();
        self.body.barrier as u32
    }

    /// Makes these jumps go to the next instruction.
    pub(super) fn land(&mut self, jumps: impl IntoIterator<Item = usize>) {
        for jump in jumps {
            let here = self.label();
            target(&mut self.body.ops[jump]).into_iter().for_each(|target| *target = here);
        }
    }

    /// Compiles something only to learn its type or its constant value.
    pub(super) fn unevaluated<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (length, top, owning, barrier) = (self.body.ops.len(), self.body.top, self.body.owning, self.body.barrier);
        self.label();
        let result = work(self);
        self.body.ops.truncate(length);
        self.body.places.truncate(length);
        (self.body.top, self.body.owning, self.body.barrier) = (top, owning, barrier);
        result
    }

    pub(super) fn mark(&mut self) -> Mark {
        Mark { op: self.emit(Op::Nothing), register: self.fresh(), owning: self.body.owning }
    }

    /// Whether anything has been owned since, in which case the mark is put in.
    pub(super) fn is_needed(&mut self, mark: Mark) -> bool {
        let is_needed = self.body.owning > mark.owning;
        if is_needed {
            self.body.ops[mark.op] = Op::Mark(mark.register);
        }
        is_needed
    }

    /// Ends what began with a mark, and frees its registers.
    pub(super) fn release(&mut self, mark: Mark) {
        if self.is_needed(mark) {
            self.emit(Op::Release(mark.register));
        }
        (self.body.owning, self.body.top) = (mark.owning, mark.register.into());
    }

    /// Work whose temporaries end with it.
    pub(super) fn full_expression(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let mark = self.mark();
        work(self)?;
        self.release(mark);
        Ok(())
    }

    /// The register with the value of a number or a pointer.
    pub(super) fn load(&mut self, operand: &Operand) -> Register {
        if let At::Register(register) | At::Variable(register, _) = operand.at {
            return register;
        }
        let to = self.fresh();
        self.load_into(to, operand);
        to
    }

    pub(super) fn load_into(&mut self, to: Register, operand: &Operand) {
        let op = match operand.at {
            At::Register(from) | At::Variable(from, _) if from == to => return,
            At::Register(from) | At::Variable(from, _) => Op::Move(to, from),
            At::Memory(address, offset) => Op::Load(to, address, offset),
            At::Fixed(address) => Op::LoadFrom(to, address.0),
            At::Constant(cell) => Op::Constant(to, cell),
            At::Functions(_) | At::List(_) => Op::Constant(to, 0),
        };
        self.emit(op);
    }

    /// The same for a value that is not needed again. The instruction that has just made it may write there itself.
    pub(super) fn move_into(&mut self, to: Register, operand: &Operand) {
        let is_last = self.body.barrier < self.body.ops.len();
        if let (At::Register(from), Some(op)) = (&operand.at, self.body.ops.last_mut().filter(|_| is_last))
            && let Op::AddInt(own, ..)
            | Op::Add(own, ..)
            | Op::Subtract(own, ..)
            | Op::Multiply(own, ..)
            | Op::Divide(own, ..)
            | Op::Arithmetic(own, ..)
            | Op::Convert(own, ..)
            | Op::Index(own, ..)
            | Op::Load(own, ..) = op
            && own == from
            && usize::from(*from) + 1 == self.body.top
        {
            *own = to;
            return;
        }
        self.load_into(to, operand);
    }

    /// The address of something in memory, as a value of the type `void*`.
    pub(super) fn pointer_to(&mut self, operand: &Operand) -> Result<Operand> {
        let at = match operand.at {
            At::Memory(address, 0) => At::Variable(address, 0),
            At::Memory(address, offset) => At::Register(self.compute(|to| Op::Offset(to, address, offset as i32))),
            At::Fixed(address) => At::Constant(address.0),
            At::Variable(register, key) if operand.is_lvalue() => {
                self.body.is_stale |= self.program.escaping.insert(key);
                At::Variable(register, 0)
            }
            At::Constant(cell) if operand.is_lvalue() => {
                let address = self.static_memory(1)?;
                self.memory.get_mut(address).into_iter().for_each(|own| *own = cell);
                At::Constant(address.0)
            }
            _ => At::Variable(self.copy_to_memory(operand), 0),
        };
        Ok(Operand::value(Type::VOID_POINTER, at))
    }

    pub(super) fn address(&mut self, operand: &Operand) -> Result<Register> {
        let pointer = self.pointer_to(operand)?;
        Ok(self.load(&pointer))
    }

    /// The address of a temporary copy of a number or a pointer.
    pub(super) fn copy_to_memory(&mut self, operand: &Operand) -> Register {
        let (value, address) = (self.load(operand), self.compute(|to| Op::Reserve(to, 1)));
        self.emit(Op::Store(address, 0, value));
        address
    }

    /// What a pointer or a reference points to.
    pub(super) fn pointed(&mut self, pointer: &Operand, ty: Type) -> Operand {
        let at = pointer.cell().map_or_else(|| At::Memory(self.load(pointer), 0), |cell| At::Fixed(Ref(cell)));
        Operand::lvalue(ty, at)
    }

    /// A part of something in memory.
    pub(super) fn part(&self, whole: &Operand, offset: u32, ty: Type) -> Operand {
        let at = match whole.at {
            At::Memory(address, start) => At::Memory(address, start.saturating_add(offset)),
            At::Fixed(address) => At::Fixed(address.at(offset as usize)),
            ref other => other.clone(),
        };
        let category = if whole.is_lvalue() { Category::Lvalue } else { Category::Rvalue };
        Operand { ty, at, category, is_const: whole.is_const }
    }

    /// Stores a number or a pointer that already has the right type.
    pub(super) fn store(&mut self, place: &Operand, value: &Operand) -> Result<()> {
        let (address, offset) = match place.at {
            At::Variable(register, _) => {
                self.move_into(register, value);
                return Ok(());
            }
            At::Memory(address, offset) => (address, offset),
            At::Fixed(address) => (self.compute(|to| Op::Constant(to, address.0)), 0),
            _ => fail!("This is no variable, and cannot be changed"),
        };
        let value = self.load(value);
        self.emit(Op::Store(address, offset, value));
        Ok(())
    }

    pub(super) fn static_memory(&mut self, cells: u32) -> Result<Ref> {
        self.memory.allocate(cells as usize, crate::machine::Origin::Static)
    }

    /// Memory for one value, which `delete` frees.
    pub(super) fn heap_memory(&mut self, ty: Type) -> Result<Operand> {
        let (one, cells) = (self.compute(|to| Op::Constant(to, 1)), self.size_of(ty)?);
        Ok(Operand::lvalue(ty, At::Memory(self.compute(|to| Op::New(to, one, cells)), 0)))
    }

    pub(super) fn literal(&mut self, bytes: &[u8]) -> Result<Operand> {
        let address = match self.program.literals.get(bytes) {
            Some(&address) => address,
            None => {
                let address = self.static_memory(bytes.len() as u32 + 1)?;
                let cells = self.memory.rest_mut(address).unwrap_or_default();
                cells.iter_mut().zip(bytes).for_each(|(cell, &byte)| *cell = byte as i8 as u64);
                self.program.literals.insert(bytes.into(), address);
                address
            }
        };
        let ty = self.program.intern(Kind::Array(Type::CHAR, bytes.len() as u32 + 1));
        Ok(Operand { is_const: true, ..Operand::lvalue(ty, At::Fixed(address)) })
    }
}
