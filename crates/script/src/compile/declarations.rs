//! Declares functions, enums, namespaces and aliases.

use super::*;
use crate::syntax::{Declaration, FunctionBody};

impl Compiler<'_> {
    pub(super) fn declare(&mut self, declaration: &Declaration) -> Result<()> {
        match declaration {
            Declaration::Variable(variable) => {
                self.at(variable.name.place, |this| this.variable(variable, variable.initial.as_ref()))?
            }
            Declaration::Function(function) => {
                self.at(function.name.place, |this| this.declare_function(function, None))?
            }
            Declaration::Class(class) => self.at(class.name.place, |this| this.declare_class(class))?,
            Declaration::Enum(declared) => self.declare_enum(declared)?,
            Declaration::Template(template) => self.at(template.place, |this| this.declare_template(template))?,
            Declaration::Alias(name, ty) => {
                let ty = self.resolve(ty)?;
                self.bind(name, Entity::Type(ty));
            }
            Declaration::Namespace(name, statements) => {
                let scope = self.namespace(name);
                self.within(scope, |this| statements.iter().try_for_each(|statement| this.statement(statement)))?;
            }
            Declaration::UsingNamespace(path) => {
                let scope = self.entity(path).and_then(|entity| self.scope_of(&entity, path))?;
                let more = [&[scope][..], &self.program[scope].used].concat();
                let used = &mut self.program[self.scope].used;
                more.into_iter().for_each(|scope| {
                    if !used.contains(&scope) {
                        used.push(scope)
                    }
                });
            }
            Declaration::Using(name, path) => self.using(name, path)?,
            Declaration::Assertion(condition) => {
                if self.constant(condition)? == 0 {
                    fail!("This static_assert fails");
                }
            }
        }
        Ok(())
    }

    fn using(&mut self, name: &Name, path: &Path) -> Result<()> {
        if let (Some(class), [.., owner, last]) = (self.program[self.scope].class, &path.steps[..])
            && owner.name == last.name
        {
            let base = self.program[class].bases.first().map(|&(base, _)| self.program[base].constructors.clone());
            self.program[class].constructors.extend(base.unwrap_or_default());
            return Ok(());
        }
        match self.entity(path)? {
            Entity::Functions(overloads) => {
                overloads.into_iter().for_each(|overload| self.add_overload(self.scope, name, overload))
            }
            entity => self.bind(name, entity),
        }
        Ok(())
    }

    /// One without a name is the scope around it.
    pub(super) fn namespace(&mut self, name: &Name) -> ScopeId {
        match self.program[self.scope].names.get(name) {
            _ if name.is_empty() => self.scope,
            Some(Entity::Namespace(scope)) => *scope,
            _ => {
                let scope = self.new_scope(self.scope);
                self.program[scope].name = self.qualified(name);
                self.bind(name, Entity::Namespace(scope));
                scope
            }
        }
    }

    /// A name with that of the current scope.
    pub(super) fn qualified(&self, name: &str) -> Name {
        match &*self.program[self.scope].name {
            "" => name.into(),
            outer => format!("{outer}::{name}").into(),
        }
    }

    fn declare_enum(&mut self, declared: &syntax::Enum) -> Result<()> {
        let base = declared.base.as_ref().map(|base| self.resolve(base)).transpose()?;
        let number = base.and_then(|base| self.program.number(base)).filter(|number| !number.is_real());
        let scope = self.new_scope(self.scope);
        self.program[scope].name =
            if declared.name.starts_with("__") { "".into() } else { self.qualified(&declared.name) };
        let ty = self.program.intern(Kind::Enum(scope, number.unwrap_or(Number::Int)));
        self.bind(&declared.name, Entity::Type(ty));
        let mut next = 0;
        for (name, value) in &declared.values {
            let value = value.as_ref().map_or(Ok(next), |value| self.within(scope, |this| this.constant(value)))?;
            let fits = number.is_some() || i32::try_from(value).is_ok();
            let constant =
                Entity::Constant(if fits { ty } else { Type::LONG }, number.unwrap_or(Number::Long).cell_of_int(value));
            if !declared.is_scoped {
                self.bind(name, constant.clone());
            }
            self.program[scope].names.insert(name.clone(), constant);
            next = value.wrapping_add(1);
        }
        Ok(())
    }

    /// The class that a scope is of, seen through the scope of a template's parameters.
    pub(super) fn class_around(&self, scope: ScopeId) -> Option<ClassId> {
        let scope = &self.program[scope];
        scope.class.or_else(|| self.program[scope.parent.filter(|_| scope.holds_parameters)?].class)
    }

    /// The scope that a function's name goes into.
    pub(super) fn home_of(&mut self, function: &syntax::Function) -> Result<ScopeId> {
        if let Some(owner) = function.name.owner() {
            let entity = self.entity(&owner)?;
            if let Entity::Type(ty) = entity {
                self.size_of(ty)?;
            }
            return self.scope_of(&entity, &function.name);
        }
        let mut scopes = std::iter::successors(Some(self.scope), |&scope| self.program[scope].parent);
        let is_namespace =
            |scope: &ScopeId| self.program[*scope].class.is_none() && !self.program[*scope].holds_parameters;
        Ok(if function.is_friend { scopes.find(is_namespace).unwrap_or(GLOBAL) } else { self.scope })
    }

    /// Resolves a function's types in the current scope.
    pub(super) fn signature(&mut self, syntax: &Rc<syntax::Function>) -> Result<Function> {
        let (mut parameters, mut defaults) = (Vec::new(), Vec::new());
        for parameter in &syntax.parameters {
            for index in self.pack_indices(parameter)? {
                let before = std::mem::replace(&mut self.pack_index, index);
                let ty = self.parameter_type(&parameter.ty);
                self.pack_index = before;
                parameters.push(ty?);
                defaults.push(parameter.default.clone());
            }
        }
        if parameters.contains(&Type::VOID) {
            fail!("A parameter cannot be void");
        }
        // What `decltype` says of the parameters is what the body returns.
        let is_deduced = resolve::has_auto(&syntax.result) || matches!(syntax.result, TypeName::Of(_));
        let result = if is_deduced { Type::AUTO } else { self.resolve(&syntax.result)? };
        let source = match syntax.body {
            FunctionBody::Block(_) | FunctionBody::Default => Definition::Written(syntax.clone()),
            FunctionBody::Deleted => Definition::Deleted,
            FunctionBody::Missing | FunctionBody::Pure => Definition::Missing,
        };
        Ok(Function {
            name: syntax.name.last().clone(),
            class: self.class_around(self.scope).filter(|_| !syntax.is_static && !syntax.is_friend),
            role: syntax.role,
            defaults,
            is_variadic: syntax.is_variadic,
            is_virtual: syntax.is_virtual,
            is_explicit: syntax.is_explicit,
            is_const: syntax.is_const,
            ..Function::new(self.scope, result, parameters.into(), source)
        })
    }

    pub(super) fn declare_function(
        &mut self,
        syntax: &Rc<syntax::Function>,
        native: Option<crate::library::Body>,
    ) -> Result<()> {
        let has_body = matches!(syntax.body, FunctionBody::Block(_));
        if has_body && !self.body.blocks.is_empty() && self.program[self.scope].class.is_none() {
            fail!("A function cannot be defined inside another, or in a block. Use a lambda");
        }
        let home = self.home_of(syntax)?;
        let is_outside = syntax.name.owner().is_some();
        let mut new = self.within(if is_outside { home } else { self.scope }, |this| this.signature(syntax))?;
        let class = self.program[home].class;
        if matches!(syntax.body, FunctionBody::Default) && !new.parameters.is_empty() {
            return Ok(());
        }
        if let Some(body) = native {
            new.source = Definition::Native(body);
        }
        let is_same = |old: &Function| {
            (&old.parameters, old.is_const, old.is_variadic) == (&new.parameters, new.is_const, new.is_variadic)
                && (old.role != Role::Conversion || old.result == new.result)
        };
        let old = self
            .plain_functions(&self.overloads_in(home, &new.name, new.role))
            .find(|&old| is_same(&self.program[old]));
        let is_users = syntax.name.place.file != 0;
        let function = match old {
            Some(old) if self.may_complete(old, &new, is_users) => {
                let old_one = &mut self.program[old];
                let defaults = old_one.defaults.iter_mut().zip(new.defaults);
                defaults.for_each(|(old, new)| *old = new.or(old.take()));
                if !matches!(new.source, Definition::Missing) {
                    (old_one.source, old_one.code) = (new.source, None);
                }
                old
            }
            None if is_outside && class.is_some() => {
                fail!("{} is not declared in its class with these parameters", syntax.name.spell())
            }
            _ => self.add_declared(home, new, old)?,
        };
        if is_users && has_body && class.is_none_or(|class| self.program[class].instance_of.is_none()) {
            self.want(function);
            self.program.last_function = Some(function).filter(|_| class.is_none()).or(self.program.last_function);
        }
        Ok(())
    }

    /// Whether a declaration is of the same function as an earlier one, whose callers then get the new body.
    fn may_complete(&self, old: FunctionId, new: &Function, is_users: bool) -> bool {
        let is_librarys = match &self.program[old].source {
            Definition::Written(syntax) => syntax.name.place.file == 0,
            source => matches!(source, Definition::Native(_)),
        };
        // The library's own is hidden by a definition, not changed. A prototype of it is harmless.
        let is_prototype = is_users && matches!(new.source, Definition::Missing);
        self.program[old].result == new.result && (!is_librarys || is_prototype)
    }

    fn overloads_in(&self, scope: ScopeId, name: &str, role: Role) -> Vec<Overload> {
        let scope = &self.program[scope];
        match (role, scope.class.map(|class| &self.program[class]), scope.names.get(name)) {
            (Role::Constructor, Some(class), _) => class.constructors.clone(),
            (Role::Destructor, Some(class), _) => class.destructor.into_iter().map(Overload::Function).collect(),
            (Role::Conversion, Some(class), _) => class.conversions.iter().copied().map(Overload::Function).collect(),
            (_, _, Some(Entity::Functions(all))) => all.clone(),
            _ => Vec::new(),
        }
    }

    fn add_declared(&mut self, home: ScopeId, mut new: Function, replaced: Option<FunctionId>) -> Result<FunctionId> {
        let (name, role) = (new.name.clone(), new.role);
        for (base, _) in new.class.map(|class| self.program[class].bases.clone()).unwrap_or_default() {
            new.is_virtual |=
                self.same_method(base, &new).is_some_and(|(inherited, _)| self.program[inherited].is_virtual);
        }
        let function = self.program.add_function(new);
        match (role, self.program[home].class) {
            (Role::Plain, _) => {
                if let Some(Entity::Functions(all)) = self.program[home].names.get_mut(&name) {
                    all.retain(|each| Some(*each) != replaced.map(Overload::Function));
                }
                self.add_overload(home, &name, Overload::Function(function));
            }
            (Role::Constructor, Some(class)) => self.program[class].constructors.push(Overload::Function(function)),
            (Role::Destructor, Some(class)) => self.program[class].destructor = Some(function),
            (Role::Conversion, Some(class)) => self.program[class].conversions.push(function),
            (_, None) => fail!("{name} has to be a member of a class"),
        }
        Ok(function)
    }

    pub(super) fn add_overload(&mut self, scope: ScopeId, name: &Name, overload: Overload) {
        match self.program[scope].names.get_mut(name) {
            Some(Entity::Functions(all)) => all.extend((!all.contains(&overload)).then_some(overload)),
            _ => _ = self.program[scope].names.insert(name.clone(), Entity::Functions(vec![overload])),
        }
    }
}
