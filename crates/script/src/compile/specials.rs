//! What C++ writes by itself for a class: default construction, copying, assignment and destruction.

use super::*;

impl Compiler<'_> {
    /// `None` if cells of 0, a copy of the cells, or nothing at all does the job.
    pub fn special(&mut self, ty: Type, special: Special) -> Result<Option<FunctionId>> {
        if let Some(&known) = self.program.special.get(&(ty, special)) {
            known.into_iter().for_each(|function| self.want(function));
            return Ok(known);
        }
        self.size_of(ty)?;
        let is_needed = match self.kind(ty) {
            Kind::Array(element, _) => self.special(element, special)?.is_some(),
            Kind::Class(class) => {
                let own = &self.program[class];
                let is_declared = match special {
                    Special::Construct => {
                        !own.constructors.is_empty() || own.fields.iter().any(|field| field.initial.is_some())
                    }
                    Special::Destroy => own.destructor.is_some(),
                    _ => self.declares(class, special),
                };
                let mut is_needed = is_declared || own.has_slot;
                for (part, _) in self.parts_of(class) {
                    is_needed = is_needed || self.deeper(2, |this| this.is_special(part, special))?;
                }
                is_needed
            }
            _ => false,
        };
        let count = if let Special::Construct | Special::Destroy = special { 1 } else { 2 };
        let function =
            Function::new(GLOBAL, Type::VOID, vec![Type::VOID_POINTER; count].into(), Definition::Special(ty, special));
        let function = is_needed.then(|| self.program.add_function(function));
        self.program.special.insert((ty, special), function);
        function.into_iter().for_each(|function| self.want(function));
        Ok(function)
    }

    /// The same, without asking for the function to be compiled.
    fn is_special(&mut self, ty: Type, special: Special) -> Result<bool> {
        let wanted = self.program.wanted.len();
        let found = self.special(ty, special)?;
        self.program.wanted.truncate(wanted);
        Ok(found.is_some())
    }

    /// Whether a class has a constructor, or an assignment, that takes an object of the class itself.
    pub(super) fn declares(&self, class: ClassId, special: Special) -> bool {
        let overloads = match (special, self.program[self.program[class].scope].names.get("operator=")) {
            (Special::Copy | Special::Move, _) => &self.program[class].constructors[..],
            (_, Some(Entity::Functions(all))) => all,
            _ => &[],
        };
        self.plain_functions(overloads).map(|function| &self.program[function]).any(|function| {
            let is_own = |&ty: &Type| self.program.class_id(self.program.unreferenced(ty)) == Some(class);
            function.parameters.first().is_some_and(is_own) && function.defaults.iter().skip(1).all(Option::is_some)
        })
    }

    /// Applies one to something in memory, and for copies and assignments, to a source.
    pub(super) fn apply(&mut self, special: Special, to: &Operand, from: Option<&Operand>) -> Result<()> {
        match (self.special(to.ty, special)?, from) {
            (Some(function), _) => {
                let addresses =
                    [to].into_iter().chain(from).map(|each| self.pointer_to(each)).collect::<Result<Vec<_>>>()?;
                let first = self.arrange(&addresses);
                self.emit(Op::Call(first, function));
            }
            (None, Some(from)) if !self.program.is_compound(to.ty) => self.store(to, from)?,
            (None, Some(_)) if self.program.class_id(to.ty).is_some_and(|class| self.program[class].cells == 0) => {}
            (None, Some(from)) => {
                let op = Op::CopyCells(self.address(to)?, self.address(from)?, self.program.cells(to.ty));
                self.emit(op);
            }
            (None, None) => {}
        }
        Ok(())
    }

    /// Does something for each index below a count.
    pub(super) fn repeat(
        &mut self,
        count: &Operand,
        work: impl FnOnce(&mut Self, Register) -> Result<()>,
    ) -> Result<()> {
        let (count, index) = (self.load(count), self.compute(|to| Op::Constant(to, 0)));
        let start = self.label();
        let exit = self.emit(Op::Branch(0, index, count, Comparison::Less, Domain::Signed, false));
        self.full_expression(|this| work(this, index))?;
        self.emit(Op::AddInt(index, index, 1));
        self.emit(Op::Loop(start));
        self.land([exit]);
        Ok(())
    }

    /// The element of an array at the address in a register.
    pub(super) fn element(&mut self, array: Register, index: Register, ty: Type) -> Operand {
        let cells = self.program.cells(ty) as i32;
        Operand::lvalue(ty, At::Memory(self.compute(|to| Op::Index(to, array, index, cells)), 0))
    }

    pub(super) fn special_body(&mut self, ty: Type, special: Special) -> Result<()> {
        let (to, from) = (Operand::lvalue(ty, At::Memory(0, 0)), Operand::lvalue(ty, At::Memory(1, 0)));
        let has_source = !matches!(special, Special::Construct | Special::Destroy);
        let class = match self.kind(ty) {
            Kind::Class(class) => class,
            Kind::Array(element, length) => {
                return self.repeat(&Operand::constant(Type::INT, length.into()), |this, index| {
                    let (to, from) =
                        (this.element(0, index, element), has_source.then(|| this.element(1, index, element)));
                    this.apply(special, &to, from.as_ref())
                });
            }
            _ => return Ok(()),
        };
        let source =
            if let Special::Move | Special::MoveAssign = special { from.clone().moved() } else { from.clone() };
        match special {
            Special::Construct if self.program[class].constructors.is_empty() => {
                self.program[self.body.function.unwrap_or(FunctionId(0))].field_owner = Some(class);
                self.construct_parts(class, &[])
            }
            Special::Construct => self.call_constructor(&to, Vec::new(), true),
            Special::Destroy => self.destroy_parts(&to, class),
            Special::Copy | Special::Move if self.declares(class, special) => {
                self.call_constructor(&to, vec![source], true)
            }
            _ if self.declares(class, special) => self.call_method(to, "operator=", vec![source]).map(drop),
            _ => {
                let is_new = matches!(special, Special::Copy | Special::Move);
                for (part, offset) in self.parts_of(class) {
                    self.apply(special, &self.part(&to, offset, part), Some(&self.part(&from, offset, part)))?;
                }
                if is_new {
                    self.set_class(&to, class)?;
                }
                if self.has_own_slot(class) && !self.program[class].tables.is_empty() {
                    self.emit(Op::CopyNative(0, 1));
                }
                Ok(())
            }
        }
    }

    fn destroy_parts(&mut self, object: &Operand, class: ClassId) -> Result<()> {
        if let Some(destructor) = self.program[class].destructor {
            // What was derived from it is gone by now, so its virtual calls are its own.
            if self.program[class].tables.is_empty() {
                self.set_class(object, class)?;
            }
            self.call(destructor, Some(object.clone()), Vec::new(), true)?;
        }
        for (part, offset) in self.parts_of(class).into_iter().rev() {
            self.apply(Special::Destroy, &self.part(object, offset, part), None)?;
        }
        if self.has_own_slot(class) {
            self.emit(Op::FreeSlot(0));
        }
        Ok(())
    }

    /// What a constructor does before its body.
    pub(super) fn construct_parts(&mut self, class: ClassId, initials: &[(Path, Initial)]) -> Result<()> {
        let ty = self.program.intern(Kind::Class(class));
        let (object, fields) = (Operand::lvalue(ty, At::Memory(0, 0)), self.program[class].fields.clone());
        let mut bases = Vec::new();
        for (name, initial) in
            initials.iter().filter(|(name, _)| !fields.iter().any(|field| field.name == *name.last()))
        {
            let base = self.at(name.place, |this| this.resolve(&TypeName::Named(name.clone())))?;
            if base == ty {
                return self.full_expression(|this| this.initialize_from(&object, Some(initial)));
            }
            if !self.program[class].bases.iter().any(|&(own, _)| Some(own) == self.program.class_id(base)) {
                fail!("{} is no member or base of {}", name.spell(), self.spell(ty));
            }
            bases.push((base, initial));
        }
        for (base, offset) in self.bases_of(class) {
            let initial = bases.iter().find(|(own, _)| *own == base).map(|(_, initial)| *initial);
            self.full_expression(|this| this.initialize_from(&this.part(&object, offset, base), initial))?;
        }
        self.set_class(&object, class)?;
        for field in fields {
            let (place, given) = (
                self.part(&object, field.offset, field.ty),
                initials.iter().find(|(name, _)| *name.last() == field.name),
            );
            let scope = if given.is_some() { self.scope } else { self.program[class].scope };
            let initial = given.map(|(_, initial)| initial).or(field.initial.as_ref());
            self.within(scope, |this| this.full_expression(|this| this.initialize_from(&place, initial)))?;
        }
        Ok(())
    }
}
