//! Calls of functions, methods, and whatever else can be called.

use super::*;

impl Compiler<'_> {
    pub(super) fn call_expression(&mut self, callee: &Expression, arguments: &[Expression]) -> Result<Operand> {
        let callee = match &callee.form {
            Form::Name(path) => return self.call_name(path, arguments),
            Form::Member(object, is_arrow, name) => {
                let object = self.object_of(object, *is_arrow)?;
                if name.last().starts_with('~') {
                    return self.apply(Special::Destroy, &object, None).map(|()| Operand::VOID);
                }
                if &**name.last() == "size"
                    && arguments.is_empty()
                    && self.program.instance_of(object.ty, "vector").is_some()
                {
                    return Ok(Operand::register(Type::SIZE, self.load(&self.part(&object, 1, Type::SIZE))));
                }
                self.member(object, name)?
            }
            // A pointer to a method is one to a function that takes the object first.
            Form::Binary(operator @ (".*" | "->*"), object, method) => {
                let (object, method) = (self.object_of(object, *operator == "->*")?, self.expression(method)?);
                let mut operands = vec![self.pointer_to(&object)?.retyped(self.program.pointer_to(object.ty))];
                operands.extend(self.operands(arguments)?);
                return self.call_operand(method, operands);
            }
            _ => self.expression(callee)?,
        };
        let operands = self.operands(arguments)?;
        self.call_operand(callee, operands)
    }

    fn call_name(&mut self, path: &Path, arguments: &[Expression]) -> Result<Operand> {
        let found = self.entity(path);
        if let Err(error) = &found
            && (path.is_qualified() || arguments.is_empty() || error.unknown_name().is_none())
        {
            return Err(error.clone());
        }
        let mut operands = self.operands(arguments)?;
        let mut overloads = match found {
            Ok(Entity::Type(ty)) => return self.made_of(ty, operands),
            Ok(Entity::Functions(ref all)) => all.clone(),
            Ok(entity) => {
                return self.operand_of(entity, path, None).and_then(|callee| self.call_operand(callee, operands));
            }
            Err(_) => Vec::new(),
        };
        let is_librarys = |overload: &Overload| matches!(overload, Overload::Template(template) if self.program[*template].syntax.place.file == 0);
        if let ("move" | "forward", [_], true) = (&**path.last(), &operands[..], overloads.iter().all(is_librarys)) {
            let given = self.template_arguments(path.arguments().unwrap_or_default())?;
            let stays = given
                .first()
                .and_then(|&ty| self.program.binding(ty))
                .is_some_and(|binding| binding != Binding::Rvalue);
            return Ok(if stays { operands.remove(0) } else { operands.remove(0).moved() });
        }
        let is_method =
            self.plain_functions(&overloads).any(|function| self.class_around(self.program[function].scope).is_some());
        if !path.is_qualified() && !is_method {
            self.associated(path.last(), &operands, &mut overloads);
        }
        let entity = if overloads.is_empty() { found? } else { Entity::Functions(overloads) };
        self.operand_of(entity, path, None).and_then(|callee| self.call_operand(callee, operands))
    }

    pub(super) fn call_named(&mut self, name: &str, operands: Vec<Operand>) -> Result<Operand> {
        let path = Path { is_global: true, ..Path::plain(name, self.body.place) };
        let callee = self.entity(&path).and_then(|entity| self.operand_of(entity, &path, None))?;
        self.call_operand(callee, operands)
    }

    pub(super) fn call_method(&mut self, object: Operand, name: &str, operands: Vec<Operand>) -> Result<Operand> {
        let callee = self.member(object, &Path::plain(name, self.body.place))?;
        self.call_operand(callee, operands)
    }

    pub(super) fn call_operand(&mut self, callee: Operand, operands: Vec<Operand>) -> Result<Operand> {
        if let At::Functions(candidates) = &callee.at {
            let Candidates { name, overloads, template_arguments, object, is_qualified } = &**candidates;
            let Some((function, _)) = self.best_for(overloads, template_arguments, object.as_ref(), &operands, true)
            else {
                let name = self
                    .plain_functions(overloads)
                    .next()
                    .map_or_else(|| name.to_string(), |first| self.full_name(first));
                return Err(self.no_match(&name, overloads, &operands));
            };
            return self.call(function, object.clone(), operands, *is_qualified);
        }
        let (signature, has_record) = match self.kind(callee.ty) {
            Kind::Class(_) => return self.call_method(callee, "operator()", operands),
            Kind::Pointer(signature) => (signature, false),
            Kind::Closure(signature) => (signature, true),
            _ => (Type::VOID, false),
        };
        let Kind::Function(result, parameters) = self.kind(signature) else {
            fail!("A {} cannot be called", self.describe(&callee))
        };
        if parameters.len() != operands.len() {
            fail!("A {} cannot be called with ({})", self.spell(signature), self.describe_all(&operands));
        }
        let (mut function, mut cells) = (self.load(&callee), Vec::new());
        if has_record {
            cells.push(Operand::value(Type::VOID_POINTER, At::Memory(function, 1)));
            function = self.compute(|to| Op::Load(to, function, 0));
        }
        for (operand, &ty) in operands.into_iter().zip(&*parameters) {
            cells.push(self.pass(operand, ty, true)?);
        }
        let first = self.arrange(&cells);
        self.emit(Op::CallPointer(first, function));
        self.result(first, result)
    }

    /// Puts values into registers in a row, above all others. Afterwards only the first is in use.
    pub(super) fn arrange(&mut self, cells: &[Operand]) -> Register {
        let first = self.body.top;
        for cell in cells {
            let to = self.fresh();
            self.load_into(to, cell);
        }
        self.body.top = first;
        self.fresh()
    }

    /// The values of the parameters from this one on that have defaults.
    pub(super) fn default_arguments(&mut self, function: FunctionId, first: usize) -> Result<Vec<Operand>> {
        let Function { scope, defaults, parameters, .. } = &self.program[function];
        let (scope, wanted): (_, Vec<_>) =
            (*scope, defaults.iter().cloned().zip(parameters.iter().copied()).skip(first).collect());
        let place = self.body.place;
        let mut value = |default: &Expression, ty: Type| {
            let operand = self.deeper(4, |this| this.within(scope, |this| this.expression(default)))?;
            self.cost(&operand, ty, true)
                .map(|_| operand)
                .ok_or_else(|| Error::new(format!("A default is no {}", self.spell(ty))).at(self.program.locate(place)))
        };
        wanted.iter().filter_map(|(default, ty)| Some(value(default.as_ref()?, *ty))).collect()
    }

    /// With `is_exact`, a virtual function is not chosen by the object's class.
    pub(super) fn call(
        &mut self,
        function: FunctionId,
        object: Option<Operand>,
        mut operands: Vec<Operand>,
        is_exact: bool,
    ) -> Result<Operand> {
        let Function { class, parameters, is_virtual, source, .. } = &self.program[function];
        let (class, parameters, is_virtual, is_native) =
            (*class, parameters.clone(), *is_virtual && !is_exact, matches!(source, Definition::Native(_)));
        if let Definition::Deleted = source {
            fail!(
                "{}({}) is deleted: such an object cannot be copied or made in this way",
                self.full_name(function),
                self.program.spell_all(&parameters)
            );
        }
        let (mut cells, mut types) = (Vec::new(), Vec::new());
        if let Some(class) = class {
            let ty = self.program.intern(Kind::Class(class));
            let object = object
                .or_else(|| self.implicit_object(class))
                .filter(|object| self.cost_of_viewing(object, ty).is_some());
            let Some(object) = object else { fail!("{} needs an object", self.full_name(function)) };
            let object = self.viewed_as(object, ty);
            cells.push(self.pointer_to(&object)?);
        }
        operands.extend(self.default_arguments(function, operands.len())?);
        for (index, operand) in operands.into_iter().enumerate() {
            let ty = match parameters.get(index) {
                Some(&Type::VOID_POINTER)
                    if is_native && matches!(self.kind(operand.ty), Kind::Pointer(_) | Kind::Array(..)) =>
                {
                    self.decayed(operand.ty)
                }
                // A binding does not change what it is given by value, so that needs no copy.
                Some(&ty) if is_native && !is_virtual && self.program.is_compound(ty) => {
                    self.program.intern(Kind::Reference(ty, Binding::Const))
                }
                Some(&ty) => ty,
                None if self.program.class_id(operand.ty).is_some() => {
                    self.program.intern(Kind::Reference(operand.ty, Binding::Const))
                }
                None => self.unevaluated(|this| this.scalar(operand.clone()))?.ty,
            };
            cells.push(self.pass(operand, ty, true)?);
            types.push(ty);
        }
        let result = self.result_of(function)?;
        let first = self.arrange(&cells);
        let site = if is_native { self.program.sites.len() as u32 } else { u32::MAX };
        self.program
            .sites
            .extend(is_native.then(|| Site { function, has_this: class.is_some(), arguments: types }.into()));
        self.want(function);
        self.emit(match (is_virtual, is_native) {
            (true, _) => Op::CallVirtual(first, function, site),
            (false, true) => Op::CallNative(first, site),
            (false, false) => Op::Call(first, function),
        });
        self.result(first, result)
    }

    /// What a call has left in a register.
    fn result(&mut self, register: Register, ty: Type) -> Result<Operand> {
        Ok(match self.kind(ty) {
            Kind::Void => Operand::VOID,
            Kind::Reference(_, Binding::Rvalue) => self.referred(Operand::register(ty, register)).moved(),
            Kind::Reference(..) => self.referred(Operand::register(ty, register)),
            Kind::Class(_) | Kind::Array(..) => {
                let op = Op::Own(register, self.special(ty, Special::Destroy)?);
                self.emit(op);
                Operand { category: Category::Temporary, ..Operand::lvalue(ty, At::Memory(register, 0)) }
            }
            _ => Operand::register(ty, register),
        })
    }
}
