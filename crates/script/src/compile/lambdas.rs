//! Lambdas, pointers to functions, and `std::function`.
//!
//! A lambda is a class with its captures as fields. A pointer to a function is its number plus 1. A `std::function` and
//! a `Callback` point to a record of such a number and the address of an object, which are kept for good.

use super::expressions::local_operand;
use super::*;
use crate::syntax::Lambda;

impl Compiler<'_> {
    pub(super) fn lambda(&mut self, lambda: &Lambda) -> Result<Operand> {
        let (place, mut captures) = (self.body.place, Vec::new());
        let mut wants_this = lambda.by_default.is_some();
        for (name, by_reference, value) in &lambda.captures {
            match value {
                _ if &**name == "this" => wants_this = true,
                Some(value) => captures.push((name.clone(), *by_reference, self.expression(value)?)),
                None => captures.push((
                    name.clone(),
                    *by_reference,
                    self.expression(&Path::plain(name, place).into_expression())?,
                )),
            }
        }
        for name in &lambda.mentions {
            let Some(by_reference) = lambda.by_default.filter(|_| captures.iter().all(|(own, ..)| own != name)) else {
                continue;
            };
            let is_variable = match self.lookup(name)? {
                Some(Entity::Local(local)) => local.owner == self.body.owner,
                Some(Entity::Field(class, _)) => self.program[class].is_lambda && self.implicit_object(class).is_some(),
                _ => false,
            };
            if is_variable {
                captures.push((
                    name.clone(),
                    by_reference,
                    self.expression(&Path::plain(name, place).into_expression())?,
                ));
            }
        }
        captures.extend(wants_this.then(|| self.this_object()).flatten().map(|object| ("this".into(), true, object)));
        let (class, ty) = self.new_class(&"".into(), "lambda".into(), self.scope, Layout::Done);
        self.program[class].is_lambda = true;
        for (name, by_reference, value) in &captures {
            let own = match self.kind(value.ty) {
                _ if *by_reference => self.program.intern(Kind::Reference(value.ty, Binding::Mutable)),
                Kind::Array(..) => value.ty,
                _ => self.deduced(&TypeName::Auto, value)?,
            };
            self.add_field(class, name, own, None)?;
        }
        self.within(self.program[class].scope, |this| this.declare(&lambda.call))?;
        // Its body is compiled while the names around it still mean what they do here.
        if let Some(function) = self.call_operator(ty) {
            self.deeper(8, |this| this.compile(function))?;
        }
        self.temporary_by(ty, |this, object| {
            for (field, (_, _, value)) in this.program[class].fields.clone().into_iter().zip(captures) {
                this.initialize(&this.part(object, field.offset, field.ty), vec![value])?;
            }
            Ok(())
        })
    }

    /// The `operator()` of a class. Of several, it is the one with the most pointers among its parameters, as TF1 calls it.
    fn call_operator(&mut self, ty: Type) -> Option<FunctionId> {
        let Entity::Functions(all) = self.member_entity(self.program.class_id(ty)?, "operator()").ok()?? else {
            return None;
        };
        let pointers = |function: &FunctionId| {
            self.program[*function].parameters.iter().filter(|ty| self.program.pointee(**ty).is_some()).count()
        };
        self.plain_functions(&all).rev().max_by_key(pointers)
    }

    /// The function that a name means when nothing tells which. Of the library's, that is the one for doubles.
    pub(super) fn only_function(&mut self, candidates: &Candidates) -> Option<FunctionId> {
        if let ([Overload::Template(template)], [_, ..]) =
            (&candidates.overloads[..], &candidates.template_arguments[..])
        {
            return self.instantiate_given(*template, &candidates.template_arguments);
        }
        let rank = |function: &FunctionId| {
            let own = &self.program[*function];
            let is_users = matches!(&own.source, Definition::Written(syntax) if syntax.name.place.file != 0);
            (is_users, own.parameters.iter().all(|ty| *ty == Type::DOUBLE) && !is_users)
        };
        self.plain_functions(&candidates.overloads).max_by_key(rank)
    }

    pub(super) fn pointer_type(&mut self, function: FunctionId) -> Type {
        let result = self.result_of(function).unwrap_or(Type::VOID);
        let this = self.program[function]
            .class
            .map(|class| self.program.intern(Kind::Class(class)))
            .map(|ty| self.program.pointer_to(ty));
        let signature =
            Kind::Function(result, this.into_iter().chain(self.program[function].parameters.iter().copied()).collect());
        let signature = self.program.intern(signature);
        self.program.pointer_to(signature)
    }

    pub(super) fn function_pointer(&mut self, function: FunctionId) -> Result<Operand> {
        self.want(function);
        Ok(Operand::constant(self.pointer_type(function), u64::from(function.0) + 1))
    }

    /// The function that a name means as a value of this type.
    pub(super) fn function_for(&mut self, candidates: &Candidates, to: Type) -> Option<FunctionId> {
        let (Kind::Pointer(signature) | Kind::Closure(signature)) = self.kind(to) else { return None };
        let Kind::Function(_, parameters) = self.kind(signature) else {
            return (to == Type::CALLBACK).then(|| self.only_function(candidates))?;
        };
        if let Some(exact) =
            self.plain_functions(&candidates.overloads).find(|&function| self.pointer_type(function) == to)
        {
            return Some(exact);
        }
        let operands: Vec<_> = parameters.iter().map(|&ty| self.stand_in(ty)).collect();
        let (function, _) = self.best(&candidates.overloads, &candidates.template_arguments, &operands, true)?;
        (self.program[function].class.is_none()
            && (matches!(self.kind(to), Kind::Closure(_)) || self.pointer_type(function) == to))
            .then_some(function)
    }

    /// An operand such as a parameter of this type gives, for choosing among overloads.
    pub(super) fn stand_in(&self, ty: Type) -> Operand {
        let place = Operand::lvalue(self.program.unreferenced(ty), At::Memory(0, 0));
        if matches!(self.program.binding(ty), Some(Binding::Mutable | Binding::Const)) { place } else { place.moved() }
    }

    pub(super) fn function_as(&mut self, function: FunctionId, to: Type) -> Result<Operand> {
        let pointer = self.function_pointer(function)?;
        if pointer.ty == to { Ok(pointer) } else { self.wrap_callable(pointer, to) }
    }

    /// Whether an object or a pointer can be a `std::function`, a `Callback` or, if it captures nothing, a plain function.
    pub(super) fn is_callable_as(&mut self, operand: &Operand, to: Type) -> bool {
        let signature = match (self.kind(to), self.program.class_id(operand.ty)) {
            (Kind::Closure(signature), _) => signature,
            (Kind::Pointer(signature), Some(class))
                if self.program[class].is_lambda && self.program[class].fields.is_empty() =>
            {
                signature
            }
            _ => return false,
        };
        let pointee = self.program.pointee(operand.ty);
        let Kind::Function(_, parameters) = self.kind(signature) else {
            let is_function = pointee.is_some_and(|ty| matches!(self.kind(ty), Kind::Function(..)));
            return to == Type::CALLBACK
                && (is_function || self.call_operator(pointee.unwrap_or(operand.ty)).is_some());
        };
        let operands: Vec<_> = parameters.iter().map(|&ty| self.stand_in(ty)).collect();
        match self.kind(operand.ty) {
            Kind::Class(class) if let Ok(Some(Entity::Functions(all))) = self.member_entity(class, "operator()") => {
                self.best(&all, &[], &operands, true).is_some()
            }
            Kind::Pointer(own) | Kind::Closure(own) => {
                matches!(self.kind(own), Kind::Function(_, own) if own.len() == operands.len())
            }
            _ => false,
        }
    }

    pub(super) fn wrap_callable(&mut self, operand: Operand, to: Type) -> Result<Operand> {
        let (callable, pointee) = (operand.ty, self.program.pointee(operand.ty));
        let (function, object) = match self.kind(to) {
            Kind::Pointer(signature) => {
                return self.adapter(callable, signature, false).map(|function| function.retyped(to));
            }
            Kind::Closure(Type::VOID) => match self.call_operator(pointee.unwrap_or(callable)) {
                Some(function) => {
                    let object = if pointee.is_some() { self.dereference(operand)? } else { self.kept_copy(operand)? };
                    let owner =
                        self.program[function].class.map_or(object.ty, |class| self.program.intern(Kind::Class(class)));
                    let object = self.viewed_as(object, owner);
                    (self.function_pointer(function)?, self.pointer_to(&object)?)
                }
                None => (operand, Operand::VOID),
            },
            Kind::Closure(signature) => (
                self.adapter(callable, signature, true)?,
                self.kept_copy(operand).and_then(|copy| self.pointer_to(&copy))?,
            ),
            _ => fail!("A {} is no function", self.spell(to)),
        };
        let pair = self.program.intern(Kind::Array(Type::VOID_POINTER, 2));
        let record = self.heap_memory(pair)?;
        self.store(&self.part(&record, 0, Type::VOID_POINTER), &function)?;
        self.store(&self.part(&record, 1, Type::VOID_POINTER), &object)?;
        Ok(self.pointer_to(&record)?.retyped(to))
    }

    fn kept_copy(&mut self, operand: Operand) -> Result<Operand> {
        let copy = self.heap_memory(operand.ty)?;
        self.initialize(&copy, vec![operand]).map(|()| copy)
    }

    /// A function of this signature that calls something of another type. With `has_object`, it first takes its address.
    fn adapter(&mut self, callable: Type, signature: Type, has_object: bool) -> Result<Operand> {
        let Kind::Function(result, parameters) = self.kind(signature) else {
            fail!("A {} is no function", self.spell(signature))
        };
        let function = self.program.add_function(Function::new(
            GLOBAL,
            result,
            parameters,
            Definition::Adapter(callable, has_object),
        ));
        self.function_pointer(function)
    }

    pub(super) fn adapter_body(&mut self, function: FunctionId, callable: Type, has_object: bool) -> Result<()> {
        let object = Operand::lvalue(callable, if has_object { At::Memory(0, 0) } else { At::Fixed(Ref::NULL) });
        let parameters = self.program[function].parameters.clone();
        let mut operands = Vec::new();
        for (index, &ty) in parameters.iter().enumerate() {
            let operand = local_operand(self.parameter(function, index));
            operands.push(Operand { category: self.stand_in(ty).category, ..operand });
        }
        let result = self.call_operand(object, operands)?;
        self.give_back(result, self.program[function].result)
    }
}
