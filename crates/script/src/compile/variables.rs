//! Declares variables: their types, and those that live in registers or in memory for a while.

use super::resolve::{has_auto, is_const};
use super::*;
use crate::syntax::{TemplateParameter, Variable};

impl Compiler<'_> {
    /// `initial` stands for the variable's own.
    pub(super) fn variable(&mut self, variable: &Rc<Variable>, initial: Option<&Initial>) -> Result<()> {
        let class = self.program[self.scope].class;
        let is_local = class.is_none() && !self.body.blocks.is_empty() && !variable.is_static && !variable.is_extern;
        if let Some(class) = class.filter(|_| !variable.is_static) {
            let ty = self.resolve(&variable.ty)?;
            return self.add_field(class, variable.name.last(), ty, initial.cloned());
        }
        if variable.is_extern && initial.is_none() && self.lookup(variable.name.last())?.is_some() {
            return Ok(());
        }
        if let Some(constant) = self.constant_variable(variable, initial)? {
            let home = self.home_of_variable(variable)?;
            self.program[home].names.insert(variable.name.last().clone(), constant);
            return Ok(());
        }
        if is_local {
            self.local(variable, initial)?
        } else {
            self.global(variable, initial)?
        }
        self.bind_parts(variable)
    }

    pub(super) fn home_of_variable(&mut self, variable: &Variable) -> Result<ScopeId> {
        variable
            .name
            .owner()
            .map_or(Ok(self.scope), |owner| self.entity(&owner).and_then(|entity| self.scope_of(&entity, &owner)))
    }

    /// A constant number needs no place, and can be the length of an array.
    fn constant_variable(&mut self, variable: &Variable, initial: Option<&Initial>) -> Result<Option<Entity>> {
        let TypeName::Const(inner) = &variable.ty else { return Ok(None) };
        if initial.is_none() || matches!(**inner, TypeName::Array(..)) || !variable.parts.is_empty() {
            return Ok(None);
        }
        let Ok(declared) = self.resolve(inner) else { return Ok(None) };
        if declared != Type::AUTO && self.program.number(declared).is_none() {
            return Ok(None);
        }
        let home = self.home_of_variable(variable)?;
        self.within(home, |this| {
            this.unevaluated(|this| {
                let operands = this.initial_operands(initial)?;
                let [operand] = &operands[..] else { return Ok(None) };
                let ty = if declared == Type::AUTO { operand.ty } else { declared };
                let value = this.program.number(ty).map(|_| this.convert(operand.clone(), ty)).transpose()?;
                Ok(value.and_then(|value| value.cell()).map(|cell| Entity::Constant(ty, cell)))
            })
        })
    }

    /// The type that one with `auto` in it takes from a value.
    pub(super) fn deduced(&mut self, pattern: &TypeName, operand: &Operand) -> Result<Type> {
        fn renamed(ty: &TypeName, name: &Path) -> TypeName {
            match ty {
                TypeName::Const(inner) => TypeName::Const(renamed(inner, name).into()),
                TypeName::Pointer(inner) => TypeName::Pointer(renamed(inner, name).into()),
                TypeName::Reference(inner, is_double) => TypeName::Reference(renamed(inner, name).into(), *is_double),
                _ => TypeName::Named(name.clone()),
            }
        }
        if let Some(first) = operand.list().and_then(|items| items.first().cloned()) {
            let element = self.deduced(&TypeName::Auto, &first)?;
            let list = self.library_instance("initializer_list", element)?;
            return self.resolve_with(pattern, list);
        }
        let (name, mut bindings) = (Path::plain("auto", Place::default()), [None]);
        let open = [TemplateParameter { name: "auto".into(), is_pack: false, default: None }];
        self.deduce_from(&renamed(pattern, &name), operand, &open, &mut bindings);
        match bindings[0].as_deref() {
            Some(&[ty]) if ty != Type::VOID => self.resolve_with(pattern, ty),
            _ => fail!("\"auto\" cannot take its type from {}", self.describe(operand)),
        }
    }

    fn library_instance(&mut self, name: &str, argument: Type) -> Result<Type> {
        let Some(Entity::Template(template)) = self.entity_named(&format!("::std::{name}")) else {
            fail!("std::{name} is missing")
        };
        self.instantiate_type(template, vec![argument])
    }

    /// The type of a variable, and its initial values if they had to be worked out for that.
    pub(super) fn variable_type(
        &mut self,
        variable: &Variable,
        initial: Option<&Initial>,
    ) -> Result<(Type, Option<Vec<Operand>>)> {
        let bare = match &variable.ty {
            TypeName::Const(inner) => inner,
            ty => ty,
        };
        let template = match bare {
            TypeName::Named(path)
                if path.arguments().is_none()
                    && let Ok(Entity::Template(template)) = self.entity(path) =>
            {
                Some(template)
            }
            _ => None,
        };
        if !has_auto(bare) && template.is_none() && !matches!(bare, TypeName::Array(_, None)) {
            return Ok((self.resolve(bare)?, None));
        }
        let mut operands = self.initial_operands(initial)?;
        if let (TypeName::Auto, Some([one])) = (bare, operands.first().and_then(Operand::list).as_deref()) {
            operands = vec![one.clone()];
        }
        let ty = match (bare, template, &operands[..]) {
            (_, _, []) => fail!("{} needs a value to take its type from", variable.name.last()),
            (_, Some(template), _) => self.deduced_class(template, &operands)?,
            (TypeName::Array(element, _), ..) => {
                let element = self.resolve(element)?;
                let length = self.counted(element, &operands)?;
                self.checked_type(Kind::Array(element, length))?
            }
            (_, _, [first, ..]) => self.deduced(&variable.ty, first)?,
        };
        Ok((ty, Some(operands)))
    }

    /// As in `std::vector v{1., 2.}` and `std::pair p(1, 2)`.
    fn deduced_class(&mut self, template: TemplateId, operands: &[Operand]) -> Result<Type> {
        let list = operands[0].list();
        let items = list.as_deref().unwrap_or(operands);
        let mut types = items.iter().map(|item| self.deduced(&TypeName::Auto, item)).collect::<Result<Vec<_>>>()?;
        let Template { name, syntax, .. } = &self.program[template];
        match (&**name, &types[..]) {
            (_, &[one]) if list.is_none() && self.template_of(&Entity::Type(one)) == Some(template) => return Ok(one),
            ("pair" | "tuple", _) if syntax.place.file == 0 => {}
            ("array", &[first, ..]) if syntax.place.file == 0 => {
                types = vec![first, self.program.intern(Kind::Constant(types.len() as i64))]
            }
            (_, &[first, ..]) if syntax.place.file == 0 && list.is_some() => types = vec![first],
            _ => fail!("{name} needs its template arguments in <…>"),
        }
        self.instantiate_type(template, types)
    }

    /// Whether the temporaries of its initial value have to live as long as a variable of this type.
    pub(super) fn keeps_temporaries(&self, ty: Type) -> bool {
        self.program.binding(ty).is_some() || self.program.instance_of(ty, "initializer_list").is_some()
    }

    fn local(&mut self, variable: &Variable, initial: Option<&Initial>) -> Result<()> {
        let (name, register, mark) = (variable.name.last(), self.fresh(), self.mark());
        if matches!(self.program[self.scope].names.get(name), Some(Entity::Local(_))) {
            fail!("{name} is already declared in this block");
        }
        let mut local = Local {
            ty: Type::VOID,
            register,
            in_memory: true,
            is_const: is_const(&variable.ty),
            key: variable.key,
            owner: self.body.owner,
        };
        if self.is_variable_array(&variable.ty)? {
            let operands = self.initial_operands(initial)?;
            let (address, element) = self.variable_array(&variable.ty, operands)?;
            self.emit(Op::Move(register, address));
            local.ty = self.checked_type(Kind::Array(element, 0))?;
            self.bind(name, Entity::Local(local));
            return Ok(());
        }
        let (declared, known) = self.variable_type(variable, initial)?;
        local.ty = self.program.unreferenced(declared);
        local.is_const |= self.program.binding(declared) == Some(Binding::Const);
        let is_own = local.ty == declared
            && (self.program.is_compound(declared) || self.program.escaping.contains(&variable.key));
        local.in_memory = is_own || local.ty != declared;
        let operands = |this: &mut Self| known.map_or_else(|| this.initial_operands(initial), Ok);
        if self.program.is_compound(declared) {
            let object = operands(self).and_then(|operands| self.temporary(declared, operands))?;
            let address = self.address(&object)?;
            self.emit(Op::Move(register, address));
            self.body.returnable.push(register);
        } else {
            self.size_of(declared)?;
            if is_own {
                self.emit(Op::Reserve(register, 1));
            }
            // A lambda may call itself through its own std::function.
            if let Kind::Closure(_) = self.kind(declared) {
                self.bind(name, Entity::Local(local));
            }
            let place =
                Operand::lvalue(declared, if is_own { At::Memory(register, 0) } else { At::Variable(register, 0) });
            operands(self).and_then(|operands| self.initialize(&place, operands))?;
        }
        self.bind(name, Entity::Local(local));
        if !self.keeps_temporaries(declared) && self.body.owning > mark.owning + usize::from(is_own) {
            if is_own {
                self.emit(Op::Keep(register, mark.register));
            }
            self.release(mark);
            self.body.owning += usize::from(is_own);
        }
        self.body.top = mark.register.into();
        Ok(())
    }

    /// The names of `auto [a, b] = …`.
    fn bind_parts(&mut self, variable: &Variable) -> Result<()> {
        if variable.parts.is_empty() {
            return Ok(());
        }
        let whole = self.unevaluated(|this| this.expression(&variable.name.clone().into_expression()))?.ty;
        let is_array = self.program.instance_of(whole, "array").is_some();
        let ways: Vec<_> = match self.kind(whole) {
            Kind::Class(class) if !is_array => {
                let fields = self.program[class]
                    .fields
                    .iter()
                    .filter(|field| self.program.instance_of(field.ty, "__absent").is_none());
                fields.map(|field| format!(".{}", field.name)).collect()
            }
            Kind::Array(_, length) => (0..length.min(256)).map(|index| format!("[{index}]")).collect(),
            _ => (0..variable.parts.len()).filter(|_| is_array).map(|index| format!("[{index}]")).collect(),
        };
        if ways.len() != variable.parts.len() {
            fail!("A {} does not have {} parts", self.spell(whole), variable.parts.len());
        }
        let whole = variable.name.last();
        variable
            .parts
            .iter()
            .zip(ways)
            .try_for_each(|(name, way)| self.include(&format!("auto& {name} = {whole}{way};")))
    }

    /// Outside functions, as at ROOT's prompt, `name = value` declares a name that is not known.
    pub(super) fn implicit_variable(&mut self, expression: &Expression) -> Result<Option<Rc<Variable>>> {
        let Form::Assign("=", left, value) = &expression.form else { return Ok(None) };
        let Form::Name(name) = &left.form else { return Ok(None) };
        if self.body.function.is_some()
            || name.is_qualified()
            || !matches!(self.lookup(name.last())?, None | Some(Entity::Functions(_) | Entity::Template(_)))
        {
            return Ok(None);
        }
        // The key has to be the same when the statement is compiled again.
        let key = !(name.place.line << 12 | name.place.column & 0xfff);
        let (initial, parts) = (Some(Initial::Equals(value.clone())), Vec::new());
        Ok(Some(
            Variable {
                name: name.clone(),
                ty: TypeName::Auto,
                initial,
                is_static: false,
                is_extern: false,
                parts,
                key,
            }
            .into(),
        ))
    }
}
