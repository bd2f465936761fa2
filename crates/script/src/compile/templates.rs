//! Declares templates, and makes classes and functions of them.

use super::*;
use crate::syntax::{Declaration, Parameter, TemplateParameter};

/// For each parameter of a template what it stands for: one type, or for a pack any number.
type Bindings = Vec<Option<Vec<Type>>>;

impl Compiler<'_> {
    pub(super) fn declare_template(&mut self, syntax: &Rc<syntax::Template>) -> Result<()> {
        let add = |this: &mut Self, name: &Name, scope| {
            this.program.add_template(Template::new(name.clone(), scope, syntax.clone()))
        };
        match &syntax.item {
            Declaration::Class(class) if class.name.arguments().is_some() => {
                let template = self.primary(&class.name)?;
                self.program[template].specialisations.push(syntax.clone());
            }
            Declaration::Class(class) => match self.program[self.scope].names.get(class.name.last()) {
                Some(&Entity::Template(old)) if matches!(&self.program[old].syntax.item, Declaration::Class(old) if old.members.is_none()) => {
                    self.program[old].syntax = syntax.clone()
                }
                Some(Entity::Template(_)) if class.members.is_none() => {}
                _ => {
                    let template = add(self, class.name.last(), self.scope);
                    self.bind(class.name.last(), Entity::Template(template));
                }
            },
            Declaration::Alias(name, _) => {
                let template = add(self, name, self.scope);
                self.bind(name, Entity::Template(template));
            }
            Declaration::Function(function)
                if let Some(owner) = function.name.owner().filter(|owner| owner.arguments().is_some()) =>
            {
                let template = self.primary(&owner)?;
                self.program[template].outer_members.push(syntax.clone());
            }
            Declaration::Function(function) if syntax.parameters.is_empty() => self.specialise(function)?,
            Declaration::Function(function) if function.role == Role::Conversion => {
                fail!("A template of a conversion is not supported")
            }
            Declaration::Function(function) => {
                let (home, name) = (self.home_of(function)?, function.name.last());
                let template = add(self, name, if function.is_friend { self.scope } else { home });
                match self.program[home].class.filter(|_| function.role == Role::Constructor) {
                    Some(class) => self.program[class].constructors.push(Overload::Template(template)),
                    None => self.add_overload(home, name, Overload::Template(template)),
                }
            }
            _ => fail!("This kind of template is not supported"),
        }
        Ok(())
    }

    /// Gives one instance of a template of a function a body of its own.
    fn specialise(&mut self, syntax: &Rc<syntax::Function>) -> Result<()> {
        let (own, given) =
            (self.signature(syntax)?, self.template_arguments(syntax.name.arguments().unwrap_or_default())?);
        let operands: Vec<_> = own.parameters.iter().map(|&ty| self.stand_in(ty)).collect();
        let Entity::Functions(all) = self.entity(&syntax.name)? else {
            fail!("{} is no template", syntax.name.spell())
        };
        for overload in all.into_iter().rev() {
            if let Overload::Template(template) = overload
                && let Some(instance) = self.instantiate_function(template, &given, &operands)
                && self.program[instance].parameters == own.parameters
            {
                let instance = &mut self.program[instance];
                (instance.source, instance.code) = (own.source, None);
                return Ok(());
            }
        }
        fail!("No template {} has these parameters", syntax.name.spell())
    }

    /// The template that a name with arguments is an instance of.
    pub(super) fn primary(&mut self, path: &Path) -> Result<TemplateId> {
        let mut bare = path.clone();
        bare.steps.last_mut().into_iter().for_each(|step| step.arguments = None);
        let entity = self.entity(&bare)?;
        self.template_of(&entity).ok_or_else(|| Error::new(format!("{} is no template", path.spell())))
    }

    /// A scope in which the parameters stand for their types. Those without one get their defaults.
    fn bound_scope(
        &mut self,
        parent: ScopeId,
        parameters: &[TemplateParameter],
        bindings: &mut Bindings,
    ) -> Result<ScopeId> {
        let scope = self.new_scope(parent);
        self.program[scope].holds_parameters = true;
        for (parameter, bound) in parameters.iter().zip(bindings) {
            let types = match (bound.take(), &parameter.default) {
                (Some(types), _) => types,
                (None, Some(default)) => vec![self.within(scope, |this| this.resolve(default))?],
                (None, None) if parameter.is_pack => Vec::new(),
                (None, None) => fail!("The template argument {} is not given", parameter.name),
            };
            let mut entities = types.iter().map(|&ty| match self.kind(ty) {
                Kind::Constant(value) => {
                    Entity::Constant(if i32::try_from(value).is_ok() { Type::INT } else { Type::LONG }, value as u64)
                }
                _ => Entity::Type(ty),
            });
            let entity = if parameter.is_pack { Some(Entity::Pack(entities.collect())) } else { entities.next() };
            self.program[scope].names.extend(entity.map(|entity| (parameter.name.clone(), entity)));
            *bound = Some(types);
        }
        Ok(scope)
    }

    pub(super) fn instantiate_type(&mut self, template: TemplateId, given: Vec<Type>) -> Result<Type> {
        if let Some(&known) = self.program[template].classes.get(&given) {
            return Ok(known);
        }
        let Template { syntax, scope: parent, name, .. } = &self.program[template];
        let (syntax, parent, name) = (syntax.clone(), *parent, name.clone());
        let Some(mut bindings) = given_bindings(&syntax.parameters, &given) else {
            fail!("{name} is given too many template arguments")
        };
        let scope = self.deeper(4, |this| this.bound_scope(parent, &syntax.parameters, &mut bindings))?;
        let all: Vec<_> = bindings.into_iter().flatten().flatten().collect();
        let ty = match &syntax.item {
            _ if let Some(&known) = self.program[template].classes.get(&all) => known,
            Declaration::Alias(_, ty) => self.deeper(4, |this| this.within(scope, |this| this.resolve(ty)))?,
            Declaration::Class(_) if &*name == "function" && syntax.place.file == 0 => match all[..] {
                [signature] if let Kind::Function(..) = self.kind(signature) => {
                    self.program.intern(Kind::Closure(signature))
                }
                _ => fail!("std::function needs a signature, such as double(double)"),
            },
            Declaration::Class(general) => {
                let (body, scope) = self.specialisation(template, &all)?.unwrap_or((general.clone(), scope));
                let whole = format!("{name}<{}>", self.program.spell_all(&given));
                if whole.len() > 2000 {
                    fail!("The arguments of {name} are nested too deeply");
                }
                let state = if body.members.is_some() { Layout::Waiting(body) } else { Layout::Declared };
                let (class, ty) = self.new_class(&name, whole.into(), scope, state);
                (self.program[class].instance_of, self.program[class].is_library) =
                    (Some((template, all.clone())), syntax.place.file == 0);
                ty
            }
            _ => fail!("{name} is no template of a class"),
        };
        self.program[template].classes.extend([(given, ty), (all, ty)]);
        Ok(ty)
    }

    fn specialisation(
        &mut self,
        template: TemplateId,
        arguments: &[Type],
    ) -> Result<Option<(Rc<syntax::Class>, ScopeId)>> {
        let (parent, mut all) = (self.program[template].scope, self.program[template].specialisations.clone());
        all.sort_by_key(|each| each.parameters.len());
        for each in all {
            let Declaration::Class(class) = &each.item else { continue };
            let (patterns, mut bindings) =
                (class.name.arguments().unwrap_or_default(), vec![None; each.parameters.len()]);
            let matched = self.within(parent, |this| {
                let deduced = patterns
                    .iter()
                    .zip(arguments)
                    .all(|(pattern, &ty)| this.deduce(pattern, ty, &each.parameters, &mut bindings));
                let scope = this.bound_scope(parent, &each.parameters, &mut bindings)?;
                let types = this.within(scope, |this| this.template_arguments(patterns))?;
                Ok((deduced && arguments.starts_with(&types)).then_some(scope))
            });
            if let Ok(Some(scope)) = matched {
                return Ok(Some((class.clone(), scope)));
            }
        }
        Ok(None)
    }

    /// The function that a template gives for these arguments, if it takes them.
    pub(super) fn instantiate_function(
        &mut self,
        template: TemplateId,
        given: &[Type],
        operands: &[Operand],
    ) -> Option<FunctionId> {
        let (syntax, parent) = (self.program[template].syntax.clone(), self.program[template].scope);
        let Declaration::Function(function) = &syntax.item else { return None };
        let is_open = function.is_variadic || function.parameters.last().is_some_and(|last| last.is_pack);
        let needed = function.parameters.iter().filter(|each| each.default.is_none() && !each.is_pack).count();
        if operands.len() < needed || operands.len() > function.parameters.len() && !is_open {
            return None;
        }
        let mut bindings = given_bindings(&syntax.parameters, given)?;
        // What is given is not deduced, so that arguments may be converted to it.
        let open = &syntax.parameters[given.len().min(syntax.parameters.len())..];
        let first_open = syntax.parameters.len() - open.len();
        let deduced = self.within(parent, |this| {
            let parameters = function
                .parameters
                .iter()
                .chain(function.parameters.last().filter(|last| last.is_pack).into_iter().cycle());
            Ok(parameters.zip(operands).all(|(parameter, operand)| {
                this.deduce_from(&parameter.ty, operand, open, &mut bindings[first_open..])
            }))
        });
        deduced.ok().filter(|deduced| *deduced)?;
        self.instance(template, bindings)
    }

    pub(super) fn instantiate_given(&mut self, template: TemplateId, given: &[Type]) -> Option<FunctionId> {
        self.instance(template, given_bindings(&self.program[template].syntax.parameters, given)?)
    }

    fn instance(&mut self, template: TemplateId, mut bindings: Bindings) -> Option<FunctionId> {
        let (syntax, parent) = (self.program[template].syntax.clone(), self.program[template].scope);
        let Declaration::Function(function) = &syntax.item else { return None };
        let key: Vec<_> = bindings.iter().map(|bound| bound.clone().unwrap_or_default()).collect();
        if let Some(&known) = self.program[template].functions.get(&key) {
            return Some(known);
        }
        let scope = self.bound_scope(parent, &syntax.parameters, &mut bindings).ok()?;
        let new = self.deeper(4, |this| this.within(scope, |this| this.signature(function))).ok()?;
        let id = self.program.add_function(Function { is_instance: true, ..new });
        self.program[template].functions.insert(key, id);
        Some(id)
    }

    /// For a parameter, the element of its pack that each of its copies has.
    pub(super) fn pack_indices(&mut self, parameter: &Parameter) -> Result<Vec<Option<usize>>> {
        match named(&parameter.ty).filter(|_| parameter.is_pack).map(|path| self.lookup(path.last())).transpose()? {
            Some(Some(Entity::Pack(all))) => Ok((0..all.len()).map(Some).collect()),
            _ if parameter.is_pack => fail!("This use of \"...\" is not supported"),
            _ => Ok(vec![None]),
        }
    }

    /// How many elements the pack has that an expression mentions.
    pub(super) fn pack_length(&mut self, expression: &Expression) -> Option<usize> {
        match &expression.form {
            Form::Name(path) => match self.lookup(path.last()) {
                Ok(Some(Entity::Pack(all))) => Some(all.len()),
                _ => None,
            },
            Form::Prefix(_, inner) | Form::Cast(_, inner, _) | Form::Member(inner, ..) => self.pack_length(inner),
            Form::Binary(_, a, b) | Form::Assign(_, a, b) => self.pack_length(a).or_else(|| self.pack_length(b)),
            Form::Call(callee, all) => all.iter().chain([callee]).find_map(|each| self.pack_length(each)),
            _ => None,
        }
    }

    /// Gives a member of a template's class the body that was written outside the class, if there is one.
    pub(super) fn find_outer_body(&mut self, function: FunctionId) {
        let Some(class) = self.class_around(self.program[function].scope) else { return };
        let Some((template, arguments)) = self.program[class].instance_of.clone() else { return };
        for outer in self.program[template].outer_members.clone().into_iter().rev() {
            let Declaration::Function(syntax) = &outer.item else { continue };
            let Some(mut bindings) = given_bindings(&outer.parameters, &arguments) else { continue };
            if *syntax.name.last() == self.program[function].name
                && let Ok(scope) = self.bound_scope(self.program[class].scope, &outer.parameters, &mut bindings)
                && let Ok(new) = self.within(scope, |this| this.signature(syntax))
                && (&new.parameters, new.is_const)
                    == (&self.program[function].parameters, self.program[function].is_const)
            {
                (self.program[function].source, self.program[function].scope) = (new.source, scope);
                return;
            }
        }
    }
}

fn given_bindings(parameters: &[TemplateParameter], given: &[Type]) -> Option<Bindings> {
    let bound = |(index, parameter): (usize, &TemplateParameter)| match parameter.is_pack {
        true => given.get(index..).filter(|rest| !rest.is_empty()).map(<[Type]>::to_vec),
        false => given.get(index).map(|&ty| vec![ty]),
    };
    let fits = given.len() <= parameters.len() || parameters.last().is_some_and(|last| last.is_pack);
    fits.then(|| parameters.iter().enumerate().map(bound).collect())
}

/// The name in a type, without `const` and references.
pub(super) fn named(ty: &TypeName) -> Option<&Path> {
    match ty {
        TypeName::Const(inner) | TypeName::Reference(inner, _) => named(inner),
        TypeName::Named(path) => Some(path),
        _ => None,
    }
}
