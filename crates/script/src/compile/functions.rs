//! Compiles the bodies of functions, and the statements that stand outside any.

use super::emit::Body;
use super::*;
use crate::syntax::FunctionBody;

/// How many functions one statement may need. Only a template that needs ever more of itself gets there.
const MOST_WANTED: usize = 20_000;

impl Compiler<'_> {
    /// Has a function compiled before the code at hand is run.
    pub(super) fn want(&mut self, function: FunctionId) {
        if self.program[function].code.is_none() && !matches!(self.program[function].source, Definition::Native(_)) {
            self.program.wanted.push((function, self.origin));
        }
    }

    /// Does work, and then compiles all that it has asked for, in the order of asking.
    fn with_wanted<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let result = work(self).and_then(|made| {
            let (mut next, mut compiled) = (0, 0);
            while let Some(&(function, place)) = self.program.wanted.get(next) {
                (next, compiled) = (next + 1, compiled + usize::from(self.program[function].code.is_none()));
                self.at(place, |this| {
                    if compiled > MOST_WANTED {
                        fail!("A template needs itself without end")
                    } else {
                        this.compile(function)
                    }
                })?;
            }
            Ok(made)
        });
        self.program.wanted.clear();
        result
    }

    /// Compiles a function that is about to be run.
    pub fn compile_whole(&mut self, function: FunctionId) -> Result<()> {
        self.with_wanted(|this| this.compile(function))?;
        match self.program[function].code {
            Some(_) => Ok(()),
            None if self.program[function].is_virtual => {
                fail!("{} has no body in the class of this object", self.full_name(function))
            }
            None => fail!("{} is declared, but not defined", self.full_name(function)),
        }
    }

    pub(super) fn result_of(&mut self, function: FunctionId) -> Result<Type> {
        if self.program[function].result == Type::AUTO {
            self.deeper(8, |this| this.compile(function))?;
        }
        match self.program[function].result {
            Type::AUTO => fail!("{} is used before the type of its result is known", self.full_name(function)),
            result => Ok(result),
        }
    }

    pub(super) fn compile(&mut self, function: FunctionId) -> Result<()> {
        if let Definition::Missing = self.program[function].source {
            self.find_outer_body(function);
        }
        let Function { source, code: None, is_compiling: false, scope, result, .. } = &self.program[function] else {
            return Ok(());
        };
        if let Definition::Missing | Definition::Deleted | Definition::Native(_) = source {
            return Ok(());
        }
        let (source, scope, result) = (source.clone(), *scope, *result);
        self.program[function].is_compiling = true;
        let code = self.assemble(Some(function), |this| {
            this.program[function].result = result;
            let own = this.new_scope(scope);
            let count = usize::from(this.program[function].has_this()) + this.program[function].parameters.len();
            (0..count.max(1)).for_each(|_| _ = this.fresh());
            this.within(own, |this| match &source {
                Definition::Written(syntax) => this.at(syntax.name.place, |this| this.written(function, syntax)),
                Definition::Special(ty, special) => this.special_body(*ty, *special),
                Definition::Adapter(callable, has_object) => this.adapter_body(function, *callable, *has_object),
                _ => Ok(()),
            })
        });
        self.program[function].is_compiling = false;
        self.program[function].code = Some(code.inspect_err(|_| self.program[function].result = result)?.into());
        Ok(())
    }

    /// Makes the code of one function. It starts again when a variable turns out to need an address.
    fn assemble(
        &mut self,
        function: Option<FunctionId>,
        mut write: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<Code> {
        let (outer, index) = (std::mem::take(&mut self.body), self.pack_index.take());
        let mut rounds = 0..16;
        let result = loop {
            self.program.next_key += 1;
            self.body = Body::default();
            (self.body.function, self.body.owner) = (function, self.program.next_key);
            match write(self) {
                Ok(()) if self.body.is_stale && rounds.next().is_some() => {}
                Ok(()) if self.body.is_stale => {
                    break Err(Error::new("The addresses that this function takes are not supported"));
                }
                result => break result,
            }
        };
        let nothing = self.compute(|to| Op::Constant(to, 0));
        self.emit(Op::Return(nothing));
        let body = std::mem::replace(&mut self.body, outer);
        self.pack_index = index;
        result.and_then(|()| body.finish())
    }

    /// The parameter of the function at hand, with `this` not counted.
    pub(super) fn parameter(&mut self, function: FunctionId, index: usize) -> Local {
        let declared = self.program[function].parameters[index];
        let (ty, register) =
            (self.program.unreferenced(declared), (index + usize::from(self.program[function].has_this())) as Register);
        let (in_memory, is_const) =
            (ty != declared || self.program.is_compound(ty), self.program.binding(declared) == Some(Binding::Const));
        Local { ty, register, in_memory, is_const, key: 0, owner: self.body.owner }
    }

    fn written(&mut self, function: FunctionId, syntax: &syntax::Function) -> Result<()> {
        let mut position = 0..;
        for parameter in &syntax.parameters {
            let mut locals = Vec::new();
            for (_, index) in self.pack_indices(parameter)?.into_iter().zip(&mut position) {
                let mut local = Local { key: parameter.key, ..self.parameter(function, index) };
                if !local.in_memory && self.program.escaping.contains(&local.key) {
                    (local.register, local.in_memory) =
                        (self.copy_to_memory(&Operand::register(local.ty, local.register)), true);
                }
                locals.push(Entity::Local(local));
            }
            let entity = if parameter.is_pack { Some(Entity::Pack(locals)) } else { locals.pop() };
            entity.into_iter().for_each(|entity| self.bind(&parameter.name, entity));
        }
        if let (Role::Constructor, Some(class)) = (syntax.role, self.program[function].class) {
            self.construct_parts(class, &syntax.initials)?;
        }
        if let FunctionBody::Block(statements) = &syntax.body {
            self.block(statements)?;
        }
        let own = &mut self.program[function];
        if own.result == Type::AUTO {
            own.result = Type::VOID;
        }
        // Many macros are declared to return an int, and do not.
        let is_excused = own.result == Type::VOID
            || own.result == Type::INT && own.class.is_none() && self.program.entry_name == self.program[function].name;
        if !is_excused && &*self.program[function].name != "main" {
            self.emit(Op::NoResult);
        }
        Ok(())
    }

    pub(super) fn return_statement(&mut self, value: Option<&Expression>) -> Result<()> {
        let mark = self.mark();
        let operand = value.map_or(Ok(Operand::VOID), |value| self.expression(value))?;
        let result = match self.body.function {
            Some(function) if self.program[function].result == Type::AUTO => {
                let written = if let Definition::Written(syntax) = &self.program[function].source {
                    Some(syntax.result.clone())
                } else {
                    None
                };
                let pattern = written.filter(resolve::has_auto).unwrap_or(TypeName::Auto);
                self.program[function].result = if operand.ty == Type::VOID && operand.cell().is_some() {
                    Type::VOID
                } else {
                    self.deduced(&pattern, &operand)?
                };
                self.program[function].result
            }
            Some(function) => self.program[function].result,
            None => {
                self.emit(Op::Quit);
                Type::VOID
            }
        };
        if value.is_none() && result != Type::VOID {
            fail!("This function has to return a {}", self.spell(result));
        }
        self.give_back(operand, result)?;
        (self.body.owning, self.body.top) = (mark.owning, mark.register.into());
        Ok(())
    }

    /// An object that is returned changes owners, and is not copied.
    pub(super) fn give_back(&mut self, operand: Operand, result: Type) -> Result<()> {
        let register = match operand.at {
            _ if result == Type::VOID => self.compute(|to| Op::Constant(to, 0)),
            At::Memory(address, 0)
                if operand.ty == result
                    && self.program.is_compound(result)
                    && self.body.returnable.contains(&address) =>
            {
                address
            }
            _ => {
                let passed = self.pass(operand, result, true)?;
                self.load(&passed)
            }
        };
        if self.program.is_compound(result) {
            self.emit(Op::Disown(register));
        }
        self.emit(Op::Return(register));
        Ok(())
    }

    fn anonymous(&mut self, code: Code) -> FunctionId {
        let function = Function::new(GLOBAL, Type::LONG, [].into(), Definition::Missing);
        self.program.add_function(Function { code: Some(code.into()), ..function })
    }

    /// A function that carries out a statement outside any function. It returns the value of an expression, if that is
    /// a number or a pointer, and with `shows`, prints one that has no semicolon. If it fails, it declares nothing.
    pub fn top_level(&mut self, statement: &Statement, shows: bool) -> Result<FunctionId> {
        let names = self.program[GLOBAL].names.clone();
        let code = self.with_wanted(|this| {
            this.assemble(None, |this| match &statement.action {
                Action::Evaluate(expression, is_ended) if this.implicit_variable(expression)?.is_none() => {
                    this.at(statement.place, |this| this.shown(expression, shows && !is_ended))
                }
                _ => this.statement(statement),
            })
        });
        let code = code.inspect_err(|_| self.program[GLOBAL].names = names)?;
        Ok(self.anonymous(code))
    }

    fn shown(&mut self, expression: &Expression, shows: bool) -> Result<()> {
        self.fresh();
        let operand = self.expression(expression)?;
        if shows && let At::Functions(_) = operand.at {
            fail!("To call {}, add (…)", self.describe(&operand));
        }
        if shows && operand.ty != Type::VOID {
            let name = self.literal(self.spell(operand.ty).as_bytes())?;
            self.call_named("__show", vec![name, operand.clone()])?;
        }
        let value = match self.kind(operand.ty) {
            Kind::Number(_) | Kind::Enum(..) => self.convert(operand, Type::LONG)?,
            Kind::Pointer(_) => operand,
            _ => return Ok(()),
        };
        let register = self.load(&value);
        self.emit(Op::Return(register));
        Ok(())
    }

    /// The function that gives a variable of the library its first value, unless that has been done.
    pub fn setter(&mut self, global: GlobalId) -> Result<Option<FunctionId>> {
        let Some((variable, scope)) = self.program[global].setter.take() else { return Ok(None) };
        let place = Operand::lvalue(self.program[global].ty, At::Fixed(self.program[global].address));
        let code = self.with_wanted(|this| {
            this.assemble(None, |this| {
                this.within(scope, |this| this.initialize_from(&place, variable.initial.as_ref()))
            })
        })?;
        Ok(Some(self.anonymous(code)))
    }
}
