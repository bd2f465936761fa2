//! Converts values from one type to another.

use super::*;

impl Compiler<'_> {
    /// A number or a pointer: an array becomes a pointer, and an object what its conversion operator gives.
    pub(super) fn scalar(&mut self, operand: Operand) -> Result<Operand> {
        match (self.kind(operand.ty), &operand.at) {
            (Kind::Array(element, _), _) => Ok(self.pointer_to(&operand)?.retyped(self.program.pointer_to(element))),
            (_, At::Functions(candidates)) if let Some(function) = self.only_function(candidates) => {
                self.function_pointer(function)
            }
            (Kind::Class(_), _) => {
                let all = self.conversion_operators(operand.ty);
                let is_scalar = |function: &&FunctionId| {
                    !self.program.is_compound(self.program.unreferenced(self.program[**function].result))
                };
                match all.iter().filter(is_scalar).find(|function| !self.program[**function].is_explicit) {
                    Some(&function) => self.call(function, Some(operand), Vec::new(), false),
                    None => fail!("A {} is no number or pointer", self.spell(operand.ty)),
                }
            }
            (Kind::Void, _) => fail!("A value is needed, but this is {}", self.describe(&operand)),
            _ => Ok(operand),
        }
    }

    /// An implicit conversion. An object that is already of the class, or of one derived from it, is not copied.
    pub(super) fn convert(&mut self, operand: Operand, to: Type) -> Result<Operand> {
        if let Some(items) = operand.list() {
            return match &items[..] {
                _ if self.program.is_compound(to) => self.temporary(to, vec![operand]),
                [] => Ok(Operand::constant(to, 0)),
                [one] => self.deeper(1, |this| this.convert(one.clone(), to)),
                _ => fail!("A {} takes one value, not {}", self.spell(to), items.len()),
            };
        }
        if let At::Functions(candidates) = &operand.at
            && let Some(function) = self.function_for(candidates, to)
        {
            return self.function_as(function, to);
        }
        if self.standard_cost(&operand, to).is_some() {
            return self.convert_plainly(operand, to);
        }
        if let Some((function, _)) = self.conversion_operator(&operand, to, false) {
            let result = self.call(function, Some(operand), Vec::new(), false)?;
            return self.convert_plainly(result, to);
        }
        if let Some((function, _)) = self.converting_constructor(&operand, to) {
            return self.temporary_by(to, |this, place| this.run_constructor(place, function, vec![operand]));
        }
        if self.is_callable_as(&operand, to) {
            return self.wrap_callable(operand, to);
        }
        let is_downwards = self
            .program
            .pointee(to)
            .zip(self.program.pointee(operand.ty))
            .is_some_and(|(to, from)| self.ancestry(to, from).is_some());
        let hint = if is_downwards { format!(". Put ({}) before it", self.spell(to)) } else { String::new() };
        fail!("A value of the type {} is needed, but this is {}{hint}", self.spell(to), self.describe(&operand))
    }

    fn convert_plainly(&mut self, operand: Operand, to: Type) -> Result<Operand> {
        if self.program.class_id(to).is_some() {
            return Ok(self.viewed_as(operand, to));
        }
        let operand = self.scalar(operand)?;
        let pointees = self.program.pointee(operand.ty).zip(self.program.pointee(to));
        Ok(match (self.program.number(operand.ty), self.program.number(to)) {
            (Some(from), Some(into)) => self.convert_number(operand, from, into).retyped(to),
            (None, Some(into)) => self.convert_number(operand, Number::ULong, into).retyped(to),
            _ => {
                let offset = pointees.and_then(|(from, to)| self.ancestry(from, to)).map_or(0, |(offset, _)| offset);
                self.shifted(operand, offset as i32).retyped(to)
            }
        })
    }

    fn shifted(&mut self, pointer: Operand, cells: i32) -> Operand {
        if cells == 0 {
            return pointer.moved();
        }
        let address = self.load(&pointer);
        Operand::register(pointer.ty, self.compute(|to| Op::Offset(to, address, cells)))
    }

    /// An object as one of its bases.
    pub(super) fn viewed_as(&mut self, object: Operand, to: Type) -> Operand {
        match self.ancestry(object.ty, to) {
            Some((offset, 1..)) => self.part(&object, offset, to),
            _ => object,
        }
    }

    fn convert_number(&mut self, operand: Operand, from: Number, into: Number) -> Operand {
        let is_wider = into.bytes() > from.bytes() && (from.is_unsigned() || !into.is_unsigned()) || into.bytes() == 8;
        match operand.cell() {
            Some(cell) => Operand::constant(operand.ty, from.convert(cell, into)),
            None if from == into || from.is_real() == into.is_real() && is_wider => operand.moved(),
            None => {
                let value = self.load(&operand);
                Operand::register(operand.ty, self.compute(|to| Op::Convert(to, value, from, into)))
            }
        }
    }

    /// The cell that stands for an operand as a parameter, a result or a reference: its value, or an address.
    ///
    /// With `may_copy`, a constant reference may be to a copy, which lets a variable stay in its register.
    pub(super) fn pass(&mut self, operand: Operand, to: Type, may_copy: bool) -> Result<Operand> {
        let Kind::Reference(target, binding) = self.kind(to) else {
            let value = self.convert(operand, to)?;
            let value = if self.program.is_compound(to) { self.temporary(to, vec![value])? } else { return Ok(value) };
            return self.pointer_to(&value);
        };
        let is_direct = self.cost_of_viewing(&operand, target).is_some();
        if binding == Binding::Mutable
            && !is_direct
            && let Some((function, _)) = self.conversion_operator(&operand, to, false)
        {
            let result = self.call(function, Some(operand), Vec::new(), false)?;
            return self.pass(result, to, may_copy);
        }
        if binding == Binding::Mutable && !(is_direct && (operand.is_lvalue() || self.program.is_compound(target))) {
            fail!(
                "A {} needs a variable of that type, but this is {}",
                self.spell(to),
                if is_direct { "a temporary value".into() } else { self.describe(&operand) }
            );
        }
        let value = if is_direct { self.viewed_as(operand, target) } else { self.convert(operand, target)? };
        let is_copied = !is_direct || may_copy && binding != Binding::Mutable && matches!(value.at, At::Variable(..));
        match is_copied && !self.program.is_compound(target) {
            true => Ok(Operand::value(Type::VOID_POINTER, At::Variable(self.copy_to_memory(&value), 0))),
            false => self.pointer_to(&value),
        }
    }

    /// A conversion that is asked for.
    pub(super) fn cast(&mut self, operand: Operand, to: Type) -> Result<Operand> {
        match self.kind(to) {
            Kind::Void => return Ok(Operand::VOID),
            Kind::Class(_) | Kind::Array(..) => return self.temporary(to, vec![operand]),
            Kind::Reference(target, binding) => {
                let (from, into) = (self.program.pointer_to(operand.ty), self.program.pointer_to(target));
                let is_related = operand.ty == target
                    || self.program.class_id(operand.ty).and(self.program.class_id(target)).is_some();
                let pointer = match is_related {
                    true if !self.program.is_compound(target) => {
                        return Ok(if binding == Binding::Rvalue { operand.moved() } else { operand });
                    }
                    true => self.pointer_to(&operand).and_then(|pointer| self.cast(pointer.retyped(from), into))?,
                    false => self.pass(operand, to, false)?,
                };
                let place = self.pointed(&pointer, target);
                return Ok(if binding == Binding::Rvalue { place.moved() } else { place });
            }
            _ => {}
        }
        if self.cost(&operand, to, true).is_some() {
            return self.convert(operand, to);
        }
        let value = match self.conversion_operator(&operand, to, true) {
            Some((function, _)) => self.call(function, Some(operand), Vec::new(), false)?,
            None => self.scalar(operand)?,
        };
        let is_address = |ty| self.program.number(ty).is_some_and(|number| !number.is_real() && number.bytes() == 8);
        match (self.kind(value.ty), self.kind(to)) {
            (Kind::Pointer(from), Kind::Pointer(into)) => {
                let layout = |ty| self.program.number(ty).map(|number| (number.is_real(), number.bytes()));
                if layout(from).zip(layout(into)).is_some_and(|(from, into)| from != into) {
                    fail!("Reading the bytes of a {} as a {} is not supported", self.spell(from), self.spell(into));
                }
                let offset = self.ancestry(into, from).map_or(0, |(offset, _)| offset);
                Ok(self.shifted(value, -(offset as i32)).retyped(to))
            }
            (Kind::Pointer(_), _) if is_address(to) => Ok(value.moved().retyped(to)),
            (Kind::Number(number), Kind::Pointer(_)) if !number.is_real() => Ok(value.moved().retyped(to)),
            _ if self.program.number(value.ty).and(self.program.number(to)).is_some() => {
                self.convert_plainly(value, to)
            }
            _ => self.convert(value, to),
        }
    }
}
