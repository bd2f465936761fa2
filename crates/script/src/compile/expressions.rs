//! Names, members, indices and casts.

use super::*;

impl Compiler<'_> {
    pub(super) fn expression(&mut self, node: &Expression) -> Result<Operand> {
        self.at(node.place, |this| match &node.form {
            Form::Number(number, cell) => Ok(Operand::constant(Type::of(*number), *cell)),
            Form::Text(bytes) => this.literal(bytes),
            Form::Null => Ok(Operand::constant(Type::NULL, 0)),
            Form::This => this.this_pointer(),
            Form::Name(path) => this.name(path),
            Form::Prefix(operator, operand) => this.prefix(operator, operand),
            Form::Postfix(operator, operand) => this.postfix(operator, operand, true),
            Form::Binary("&&" | "||", ..) => this.truth_value(node),
            Form::Binary(operator, left, right) => this.binary(operator, left, right),
            Form::Assign(operator, left, right) => this.assignment(operator, left, right),
            Form::Choice(condition, yes, no) => this.choice(condition, yes, no),
            Form::Call(callee, arguments) => this.call_expression(callee, arguments),
            Form::Index(array, index) => this.index(array, index, false),
            Form::Member(object, is_arrow, name) => {
                this.object_of(object, *is_arrow).and_then(|object| this.member(object, name))
            }
            Form::Cast(ty, operand, is_dynamic) => this.cast_expression(ty, operand, *is_dynamic),
            Form::Construct(ty, initial) => this.construction(ty, initial),
            Form::New { at, ty, count, initial } => this.create(at.as_ref(), ty, count.as_ref(), initial.as_ref()),
            Form::Delete(operand) => this.expression(operand).and_then(|operand| this.delete(operand)),
            Form::Trait(name, ty) => this.type_trait(name, ty),
            Form::Braces(items) => this.braces(items),
            Form::Lambda(lambda) => this.lambda(lambda),
            Form::Expansion(_) => fail!("This use of \"...\" is not supported"),
            Form::Throw(value) => this.throw(value.as_ref()),
        })
    }

    pub(super) fn operands(&mut self, expressions: &[Expression]) -> Result<Vec<Operand>> {
        let mut operands = Vec::with_capacity(expressions.len());
        for expression in expressions {
            let Form::Expansion(pattern) = &expression.form else {
                operands.push(self.expression(expression)?);
                continue;
            };
            let Some(length) = self.pack_length(pattern) else { fail!("There is no pack before \"...\"") };
            let before = self.pack_index;
            let expanded: Result<Vec<_>> =
                (0..length).map(|index| (self.pack_index = Some(index), self.expression(pattern)).1).collect();
            self.pack_index = before;
            operands.extend(expanded?);
        }
        Ok(operands)
    }

    /// Values in braces are worked out in order, so one that changes a variable is read at once.
    fn braces(&mut self, items: &[Expression]) -> Result<Operand> {
        let mut all = Vec::with_capacity(items.len());
        for item in items {
            let is_changing = matches!(item.form, Form::Prefix("++" | "--", _) | Form::Assign(..));
            for mut operand in self.operands(std::slice::from_ref(item))? {
                if is_changing && !self.program.is_compound(operand.ty) {
                    let copy = self.fresh();
                    self.load_into(copy, &operand);
                    operand = Operand::register(operand.ty, copy);
                }
                all.push(operand);
            }
        }
        Ok(Operand::value(Type::VOID, At::List(all.into())))
    }

    fn name(&mut self, path: &Path) -> Result<Operand> {
        let entity = self.entity(path)?;
        self.operand_of(entity, path, None)
    }

    /// What a name stands for, as a member of `object` if it was written so.
    pub(super) fn operand_of(&mut self, entity: Entity, path: &Path, object: Option<Operand>) -> Result<Operand> {
        Ok(match entity {
            Entity::Constant(ty, cell) => Operand { is_const: true, ..Operand::lvalue(ty, At::Constant(cell)) },
            Entity::Local(local) if local.owner != self.body.owner => {
                fail!("{} is not captured. Put it, & or = between the lambda's [ and ]", path.last())
            }
            Entity::Local(local) => local_operand(local),
            Entity::Global(global) => {
                let (address, Global { ty, is_const, .. }) = (self.use_global(global)?, &self.program[global]);
                let place = Operand { is_const: *is_const, ..Operand::lvalue(*ty, At::Fixed(address)) };
                match self
                    .memory
                    .get(address)
                    .filter(|_| self.body.is_peeking && self.program.number(place.ty).is_some())
                {
                    Some(cell) => Operand::constant(place.ty, cell),
                    None => self.referred(place),
                }
            }
            Entity::Field(class, index) => {
                let Some(object) = object.or_else(|| self.implicit_object(class)) else {
                    fail!("{} is a member of {}, and needs an object", path.last(), self.program[class].name)
                };
                self.field(&object, class, index)
            }
            Entity::Functions(overloads) => {
                let template_arguments = self.template_arguments(path.arguments().unwrap_or_default())?;
                let candidates = Candidates {
                    name: path.last().clone(),
                    overloads,
                    template_arguments,
                    object,
                    is_qualified: path.is_qualified(),
                };
                Operand::value(Type::VOID, At::Functions(candidates.into()))
            }
            Entity::Pack(_) => fail!("{} needs \"...\" after it", path.spell()),
            Entity::Type(_) | Entity::Template(_) | Entity::Namespace(_) => {
                fail!("{} is a type or a namespace, not a value", path.spell())
            }
        })
    }

    /// What something of a reference type refers to. Anything else stays as it is.
    pub(super) fn referred(&mut self, place: Operand) -> Operand {
        match self.kind(place.ty) {
            Kind::Reference(to, binding) => Operand { is_const: binding == Binding::Const, ..self.pointed(&place, to) },
            _ => place,
        }
    }

    pub(super) fn field(&mut self, object: &Operand, class: ClassId, index: usize) -> Operand {
        let start = self
            .program
            .class_id(object.ty)
            .and_then(|own| self.program.base_offset(own, class))
            .map_or(0, |found| found.0);
        let field = &self.program[class].fields[index];
        self.referred(Operand { is_const: false, ..self.part(object, start + field.offset, field.ty) })
    }

    /// The object of the method at hand. For a lambda, that is the lambda itself.
    fn own_object(&mut self) -> Option<Operand> {
        let function = &self.program[self.body.function?];
        let (class, is_const) = (function.class.or(function.field_owner)?, function.is_const);
        Some(Operand { is_const, ..Operand::lvalue(self.program.intern(Kind::Class(class)), At::Memory(0, 0)) })
    }

    /// What `this` points to.
    pub(super) fn this_object(&mut self) -> Option<Operand> {
        let own = self.own_object()?;
        let class = self.program.class_id(own.ty)?;
        if !self.program[class].is_lambda {
            return Some(own);
        }
        let index = self.program[class].fields.iter().position(|field| &*field.name == "this")?;
        Some(self.field(&own, class, index))
    }

    /// The object for a member of a class that is named without one.
    pub(super) fn implicit_object(&mut self, class: ClassId) -> Option<Operand> {
        let fits = |this: &Self, object: &Operand| {
            this.program.class_id(object.ty).is_some_and(|own| this.program.base_offset(own, class).is_some())
        };
        self.own_object()
            .filter(|own| fits(self, own))
            .or_else(|| self.this_object().filter(|object| fits(self, object)))
    }

    fn this_pointer(&mut self) -> Result<Operand> {
        let Some(object) = self.this_object() else { fail!("There is no \"this\" here") };
        Ok(self.pointer_to(&object)?.retyped(self.program.pointer_to(object.ty)))
    }

    /// What stands before `.` or `->`.
    pub(super) fn object_of(&mut self, object: &Expression, is_arrow: bool) -> Result<Operand> {
        let mut operand = self.expression(object)?;
        for _ in 0..8 {
            match self.kind(operand.ty) {
                Kind::Class(class) if is_arrow && self.member_entity(class, "operator->")?.is_some() => {
                    operand = self.call_method(operand, "operator->", Vec::new())?
                }
                Kind::Class(_) if is_arrow && self.body.function.is_some() => {
                    fail!("This {} is no pointer. Use \".\", not \"->\"", self.spell(operand.ty))
                }
                Kind::Pointer(to)
                    if !is_arrow && self.body.function.is_some() && self.program.class_id(to).is_some() =>
                {
                    fail!("This is a pointer to a {}. Use \"->\", not \".\"", self.spell(to))
                }
                Kind::Pointer(_) | Kind::Array(..) if is_arrow || self.body.function.is_none() => {
                    return self.dereference(operand);
                }
                _ => break,
            }
        }
        Ok(operand)
    }

    pub(super) fn member(&mut self, object: Operand, name: &Path) -> Result<Operand> {
        let Some(class) = self.program.class_id(object.ty) else {
            fail!("A {} has no member {}", self.describe(&object), name.last())
        };
        let entity = match name.is_qualified() {
            true => self.entity(name)?,
            false => self.member_entity(class, name.last())?.ok_or_else(|| self.no_member(class, name.last()))?,
        };
        if let Entity::Field(owner, _) = entity
            && self.program.base_offset(class, owner).is_none()
        {
            return Err(self.no_member(class, &name.spell()));
        }
        self.operand_of(entity, name, Some(object))
    }

    pub(super) fn dereference(&mut self, operand: Operand) -> Result<Operand> {
        let pointer = self.scalar(operand)?;
        match self.program.pointee(pointer.ty) {
            Some(to) if let Kind::Function(..) = self.kind(to) => Ok(pointer),
            Some(to) if to != Type::VOID => Ok(self.pointed(&pointer, to)),
            _ => fail!("A {} points to nothing that can be used", self.describe(&pointer)),
        }
    }

    /// Under `&`, the index may be one past the end.
    pub(super) fn index(&mut self, array: &Expression, index: &Expression, is_addressed: bool) -> Result<Operand> {
        let (array, index) = (self.expression(array)?, self.expression(index)?);
        let vector = self
            .program
            .instance_of(array.ty, "vector")
            .map(|arguments| arguments[0])
            .filter(|_| self.program.number(index.ty).is_some());
        if let (Some(class), None) = (self.program.class_id(array.ty), vector)
            && self.member_entity(class, "operator[]")?.is_some()
        {
            return self.call_method(array, "operator[]", vec![index]);
        }
        let index = self.scalar(index)?;
        if self.program.number(index.ty).is_none_or(|number| number.is_real() && vector.is_none()) {
            fail!("An index has to be a whole number, not {}", self.describe(&index));
        }
        let index = self.convert(index, Type::LONG)?;
        if let (Kind::Array(element, length), Some(known)) = (self.kind(array.ty), index.cell())
            && known < length.into()
        {
            let offset = known as u32 * self.size_of(element)?;
            return Ok(Operand { category: Category::Lvalue, ..self.part(&array, offset, element) });
        }
        let index = self.load(&index);
        let pointer = match (vector, self.kind(array.ty)) {
            (Some(element), _) => {
                self.size_of(array.ty)?;
                let length = self.load(&self.part(&array, 1, Type::SIZE));
                self.emit(if is_addressed { Op::Nothing } else { Op::CheckBelow(index, length) });
                let pointer = self.program.pointer_to(element);
                self.part(&array, 0, pointer)
            }
            (None, Kind::Array(_, length @ 1..)) => {
                self.emit(Op::CheckIndex(index, length + u32::from(is_addressed)));
                self.scalar(array)?
            }
            _ => self.scalar(array)?,
        };
        let Some(element) = self.program.pointee(pointer.ty) else {
            fail!("A {} is no array", self.describe(&pointer))
        };
        self.size_of(element)?;
        let address = self.load(&pointer);
        Ok(self.element(address, index, element))
    }

    fn cast_expression(&mut self, ty: &TypeName, operand: &Expression, is_dynamic: bool) -> Result<Operand> {
        let (ty, operand) = (self.resolve(ty)?, self.expression(operand)?);
        if is_dynamic { self.dynamic_cast(operand, ty) } else { self.cast(operand, ty) }
    }

    fn dynamic_cast(&mut self, operand: Operand, to: Type) -> Result<Operand> {
        let target = self.program.pointee(to).unwrap_or(self.program.unreferenced(to));
        let pointer = match self.program.binding(to) {
            Some(_) => self.pointer_to(&operand)?.retyped(self.program.pointer_to(operand.ty)),
            None => self.scalar(operand)?,
        };
        let source = self.program.pointee(pointer.ty).and_then(|ty| self.program.class_id(ty));
        let (Some(source), Some(class)) = (source, self.program.class_id(target)) else {
            fail!("dynamic_cast needs a pointer to a class")
        };
        self.lay_out(source).and_then(|()| self.lay_out(class))?;
        let result = self.program.pointer_to(target);
        let result = match self.program[source].has_slot {
            true => {
                let from = self.load(&pointer);
                Operand::register(result, self.compute(|to| Op::DynamicCast(to, from, class)))
            }
            false => self.convert(pointer, result)?,
        };
        Ok(if self.program.binding(to).is_some() { self.pointed(&result, target) } else { result })
    }

    fn construction(&mut self, ty: &TypeName, initial: &Initial) -> Result<Operand> {
        let (ty, operands) = (self.resolve(ty)?, self.initial_operands(Some(initial))?);
        self.made_of(ty, operands)
    }

    /// A type that is written like a function.
    pub(super) fn made_of(&mut self, ty: Type, mut operands: Vec<Operand>) -> Result<Operand> {
        match operands.len() {
            _ if self.program.is_compound(ty) => self.temporary(ty, operands),
            0 => Ok(Operand::constant(ty, 0)),
            1 => self.cast(operands.remove(0), ty),
            count => fail!("A {} takes one value, not {count}", self.spell(ty)),
        }
    }
}

pub(super) fn local_operand(local: Local) -> Operand {
    let at = if local.in_memory { At::Memory(local.register, 0) } else { At::Variable(local.register, local.key) };
    Operand { is_const: local.is_const, ..Operand::lvalue(local.ty, at) }
}
