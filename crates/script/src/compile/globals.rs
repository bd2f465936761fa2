//! Variables that live for good: global and static ones.

use super::resolve::is_const;
use super::*;
use crate::syntax::Variable;

impl Compiler<'_> {
    pub(super) fn global(&mut self, variable: &Rc<Variable>, initial: Option<&Initial>) -> Result<()> {
        let (name, home) = (variable.name.last(), self.home_of_variable(variable)?);
        let is_static_local = !self.body.blocks.is_empty() && self.program[home].class.is_none();
        if !is_static_local && (variable.name.place.file == 0 || self.program[self.scope].class.is_some()) {
            return self.lazy_global(variable, initial);
        }
        let mut skip = None;
        if is_static_local {
            let flag = Operand::lvalue(Type::BOOL, At::Fixed(self.static_memory(1)?));
            let is_set = self.load(&flag);
            skip = Some(self.emit(Op::JumpIf(0, is_set, true)));
            self.store(&flag, &Operand::constant(Type::BOOL, 1))?;
        }
        self.within(home, |this| {
            let mark = this.mark();
            let (ty, known) = this.variable_type(variable, initial)?;
            let operands = if matches!(this.kind(ty), Kind::Closure(_)) {
                known
            } else {
                Some(known.map_or_else(|| this.initial_operands(initial), Ok)?)
            };
            if let Some([made]) = operands.as_deref()
                && (made.ty, made.category, variable.name.is_qualified()) == (ty, Category::Temporary, false)
            {
                return this.adopt(variable, made).map(|()| this.release(mark));
            }
            let address = match this.program[home].names.get(name) {
                // A static member or an extern variable, which code may already use.
                Some(&Entity::Global(old))
                    if this.program[old].ty == ty
                        && (this.program[old].is_promised || variable.name.is_qualified()) =>
                {
                    (this.program[old].setter, this.program[old].is_promised) = (None, false);
                    this.use_global(old)?
                }
                _ => this.new_global(variable, ty, None)?,
            };
            let operands = operands.map_or_else(|| this.initial_operands(initial), Ok)?;
            this.initialize(&Operand::lvalue(ty, At::Fixed(address)), operands)?;
            if this.keeps_temporaries(ty) && this.is_needed(mark) {
                this.emit(Op::Abandon(mark.register));
            }
            this.release(mark);
            Ok(())
        })?;
        self.land(skip);
        Ok(())
    }

    /// Makes a temporary the variable, so that it is neither copied nor destroyed.
    fn adopt(&mut self, variable: &Variable, made: &Operand) -> Result<()> {
        let ty = self.program.intern(Kind::Reference(made.ty, Binding::Mutable));
        let (place, address) =
            (Operand::lvalue(ty, At::Fixed(self.new_global(variable, ty, None)?)), self.address(made)?);
        self.emit(Op::Disown(address));
        self.store(&place, &Operand::value(ty, At::Variable(address, 0)))
    }

    fn new_global(&mut self, variable: &Variable, ty: Type, setter: Option<(Rc<Variable>, ScopeId)>) -> Result<Ref> {
        // One that is set when it is used also gets its memory then: it may be of a class that is not laid out yet.
        let address =
            if setter.is_some() { Ref::NULL } else { self.size_of(ty).and_then(|cells| self.static_memory(cells))? };
        let is_member = self.program[self.scope].class.is_some() && variable.name.place.file != 0;
        let is_promised =
            variable.is_extern || is_member && variable.initial.is_none() && !self.program.is_compound(ty);
        let global =
            self.program.add_global(Global { ty, address, is_const: is_const(&variable.ty), is_promised, setter });
        self.bind(variable.name.last(), Entity::Global(global));
        Ok(address)
    }

    /// A variable of the library, or a static member, which gets its value when it is first used.
    fn lazy_global(&mut self, variable: &Rc<Variable>, initial: Option<&Initial>) -> Result<()> {
        let (ty, _) = self.unevaluated(|this| this.variable_type(variable, initial))?;
        self.new_global(variable, ty, Some((variable.clone(), self.scope))).map(drop)
    }

    pub(super) fn use_global(&mut self, global: GlobalId) -> Result<Ref> {
        if self.program[global].address.is_null() {
            self.program[global].address =
                self.size_of(self.program[global].ty).and_then(|cells| self.static_memory(cells))?;
        }
        if self.program[global].setter.is_some() && !self.program[global].is_promised {
            self.program.unset.push(global);
        }
        Ok(self.program[global].address)
    }
}
