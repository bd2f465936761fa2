//! `new` and `delete`.

use super::*;

impl Compiler<'_> {
    /// The expression `new`.
    pub(super) fn create(
        &mut self,
        at: Option<&Expression>,
        ty: &TypeName,
        count: Option<&Expression>,
        initial: Option<&Initial>,
    ) -> Result<Operand> {
        let ty = self.resolve(ty)?;
        let (cells, pointer) = (self.size_of(ty)?, self.program.pointer_to(ty));
        let at = at.map(|at| self.expression(at)).transpose()?;
        let operands = self.initial_operands(initial)?;
        let address = match (count, &at) {
            (Some(count), None) => self.create_array(ty, count, operands)?,
            (Some(_), Some(_)) => fail!("Placing an array with new is not supported"),
            (None, Some(at)) if self.program.class_id(at.ty).is_none() => {
                let at = self.convert(at.clone(), Type::VOID_POINTER)?;
                let address = self.load(&at);
                if self.program.is_compound(ty) {
                    self.emit(Op::Clear(address, cells));
                }
                self.initialize(&Operand::lvalue(ty, At::Memory(address, 0)), operands).map(|()| address)?
            }
            _ => {
                let place = self.heap_memory(ty)?;
                self.initialize(&place, operands)?;
                self.address(&place)?
            }
        };
        let made = Operand::value(pointer, At::Variable(address, 0));
        // What a TClonesArray's [] gives.
        if let Some(holder) = at.filter(|at| self.program.class_id(at.ty).is_some()) {
            self.call_method(holder, "__put", vec![made.clone()])?;
        }
        Ok(made)
    }

    pub(super) fn create_array(
        &mut self,
        element: Type,
        count: &Expression,
        operands: Vec<Operand>,
    ) -> Result<Register> {
        let count = self.expression(count).and_then(|count| self.convert(count, Type::LONG))?;
        let (count, cells) = (self.load(&count), self.size_of(element)?);
        let (address, mut given) = (self.compute(|to| Op::New(to, count, cells)), 0);
        if operands.first().and_then(Operand::list).is_some_and(|items| !items.is_empty()) {
            given = self.counted(element, &operands)?;
            let start = self.checked_type(Kind::Array(element, given))?;
            self.initialize(&Operand::lvalue(start, At::Memory(address, 0)), operands)?;
        }
        if self.special(element, Special::Construct)?.is_some() {
            let rest = Operand::register(Type::INT, self.compute(|to| Op::AddInt(to, count, -(given as i32))));
            let first = self.compute(|to| Op::Offset(to, address, given.saturating_mul(cells) as i32));
            self.repeat(&rest, |this, index| {
                let place = this.element(first, index, element);
                this.apply(Special::Construct, &place, None)
            })?;
        }
        Ok(address)
    }

    /// Whether a type is an array with a length that is not a constant.
    pub(super) fn is_variable_array(&mut self, ty: &TypeName) -> Result<bool> {
        let TypeName::Array(element, Some(length)) = ty else { return Ok(false) };
        Ok(self.known_number(length)?.is_none() || self.is_variable_array(element)?)
    }

    /// Makes one that the block owns, and gives its address and its elements' type. Rows of such a length are pointers.
    pub(super) fn variable_array(&mut self, ty: &TypeName, operands: Vec<Operand>) -> Result<(Register, Type)> {
        let TypeName::Array(inner, Some(length)) = ty else { fail!("This array has no length") };
        if !self.is_variable_array(inner)? {
            let element = self.resolve(inner)?;
            let address = self.create_array(element, length, operands)?;
            let op = Op::Delete(address, self.program.cells(element), self.special(element, Special::Destroy)?);
            self.emit(op);
            return Ok((address, element));
        }
        if operands.iter().any(|operand| operand.list().is_none_or(|items| !items.is_empty())) {
            fail!("An array whose rows have a variable length cannot be given values in braces");
        }
        let count = self.expression(length).and_then(|count| self.convert(count, Type::LONG))?;
        let (count, index) = (self.load(&count), self.compute(|to| Op::Constant(to, 0)));
        let rows = self.compute(|to| Op::New(to, count, 1));
        self.emit(Op::Delete(rows, 1, None));
        let start = self.label();
        let exit = self.emit(Op::Branch(0, index, count, Comparison::Less, Domain::Signed, false));
        let (row, element) = self.variable_array(inner, Vec::new())?;
        let place = self.element(rows, index, Type::VOID_POINTER);
        self.store(&place, &Operand::value(Type::VOID_POINTER, At::Variable(row, 0)))?;
        self.emit(Op::AddInt(index, index, 1));
        self.emit(Op::Loop(start));
        self.land([exit]);
        Ok((rows, self.program.pointer_to(element)))
    }

    /// The expression `delete`.
    pub(super) fn delete(&mut self, operand: Operand) -> Result<Operand> {
        let operand = self.scalar(operand)?;
        let Some(ty) = self.program.pointee(operand.ty) else {
            fail!("delete needs a pointer, not {}", self.describe(&operand))
        };
        let (address, mark) = (self.load(&operand), self.mark());
        let cells = if ty == Type::VOID { 1 } else { self.size_of(ty)? };
        let op = match self.program.class_id(ty) {
            Some(class) if self.program[class].has_slot => Op::DeleteWhole(address),
            _ => Op::Delete(address, cells, if ty == Type::VOID { None } else { self.special(ty, Special::Destroy)? }),
        };
        self.emit(op);
        self.release(mark);
        Ok(Operand::VOID)
    }
}
