//! Looking names up.

use super::*;

impl Compiler<'_> {
    pub(super) fn bind(&mut self, name: &Name, entity: Entity) {
        self.program[self.scope].names.insert(name.clone(), entity);
    }

    /// A name as seen from the current scope.
    pub(super) fn lookup(&mut self, name: &str) -> Result<Option<Entity>> {
        let mut next = Some(self.scope);
        while let Some(scope) = next {
            if let Some(found) = self.lookup_in(scope, name)? {
                return Ok(Some(found));
            }
            next = self.program[scope].parent;
        }
        Ok(None)
    }

    /// A name in one scope, or in its bases or the namespaces that it uses.
    pub(super) fn lookup_in(&mut self, scope: ScopeId, name: &str) -> Result<Option<Entity>> {
        if let Some(class) = self.program[scope].class {
            return self.member_entity(class, name);
        }
        let scopes = std::iter::once(&scope).chain(&self.program[scope].used);
        Ok(scopes.filter_map(|&scope| self.program[scope].names.get(name).cloned()).reduce(merged))
    }

    pub fn member_entity(&mut self, class: ClassId, name: &str) -> Result<Option<Entity>> {
        self.begin_layout(class)?;
        let mut found = self.program[self.program[class].scope].names.get(name).cloned();
        let shows_bases = !self.program[class].tables.is_empty() && name != "operator=";
        if found.is_none() || shows_bases {
            for (base, _) in self.program[class].bases.clone() {
                found = found.into_iter().chain(self.member_entity(base, name)?).reduce(merged);
            }
        }
        Ok(found)
    }

    /// The functions of that name in the namespaces of the operands' classes.
    pub(super) fn associated(&mut self, name: &str, operands: &[Operand], overloads: &mut Vec<Overload>) {
        let mut classes: Vec<_> = operands.iter().filter_map(|operand| self.program.class_id(operand.ty)).collect();
        while let Some(class) = classes.pop() {
            classes.extend(self.program[class].bases.iter().map(|(base, _)| base));
            let mut next = self.program[self.program[class].scope].parent;
            while let Some(scope) = next.map(|scope| &self.program[scope]) {
                if let (Some(Entity::Functions(more)), None) = (scope.names.get(name), scope.class) {
                    let new: Vec<_> = more.iter().filter(|each| !overloads.contains(each)).collect();
                    overloads.extend(new);
                }
                next = scope.parent;
            }
        }
    }

    pub(super) fn entity(&mut self, path: &Path) -> Result<Entity> {
        let mut found = None;
        for step in &path.steps {
            let entity = match &found {
                None if !path.is_global => self.lookup(&step.name)?,
                None => self.lookup_in(GLOBAL, &step.name)?,
                Some(owner) => {
                    let scope = self.scope_of(owner, path)?;
                    self.lookup_in(scope, &step.name)?
                }
            };
            let entity = match entity {
                None => return Err(self.unknown(path, found.as_ref(), &step.name)),
                Some(Entity::Pack(ref all)) if let Some(one) = self.pack_index.and_then(|index| all.get(index)) => {
                    one.clone()
                }
                Some(entity) => entity,
            };
            found = Some(match &step.arguments {
                Some(arguments) if let Some(template) = self.template_of(&entity) => {
                    let arguments = self.template_arguments(arguments)?;
                    Entity::Type(self.instantiate_type(template, arguments)?)
                }
                Some(_) if !matches!(entity, Entity::Functions(_)) => fail!("{} is no template", step.name),
                _ => entity,
            });
        }
        found.ok_or_else(|| Error::new("A name is missing"))
    }

    /// Within a class, its own name also stands for its template.
    pub(super) fn template_of(&self, entity: &Entity) -> Option<TemplateId> {
        match entity {
            Entity::Template(template) => Some(*template),
            Entity::Type(ty) => Some(self.program[self.program.class_id(*ty)?].instance_of.as_ref()?.0),
            _ => None,
        }
    }

    pub fn scope_of(&self, entity: &Entity, path: &Path) -> Result<ScopeId> {
        match entity {
            Entity::Namespace(scope) => Ok(*scope),
            Entity::Type(ty) if let Kind::Enum(scope, _) = self.kind(*ty) => Ok(scope),
            Entity::Type(ty) if let Some(class) = self.program.class_id(*ty) => Ok(self.program[class].scope),
            _ => fail!("In {}, what stands before \"::\" is no class or namespace", path.spell()),
        }
    }

    fn unknown(&self, path: &Path, owner: Option<&Entity>, name: &str) -> Error {
        let whole = path.spell();
        match owner {
            Some(Entity::Type(ty)) if let Some(class) = self.program.class_id(*ty) => self.no_member(class, name),
            Some(_) => Error::new(format!("{whole} is not declared, or not supported")),
            None => {
                let scopes = std::iter::successors(Some(self.scope), |&scope| self.program[scope].parent);
                let hint = nearest(name, scopes.flat_map(|scope| self.program[scope].names.keys()));
                let is_like_roots =
                    ["T", "Roo", "RD", "RN"].iter().any(|start| name.starts_with(start)) && name.len() > 3;
                let what = if is_like_roots || path.steps.len() > 1 {
                    "not declared, or not supported"
                } else {
                    "not declared"
                };
                Error::unknown(&whole, format!("{name} is {what}{hint}"))
            }
        }
    }

    pub(super) fn no_member(&self, class: ClassId, name: &str) -> Error {
        let own = &self.program[class];
        let hint = nearest(
            name,
            self.lineage(class).into_iter().flat_map(|class| self.program[self.program[class].scope].names.keys()),
        );
        Error::new(match own.state {
            Layout::Declared => format!("{} is declared but not defined, or not supported", own.name),
            _ if own.is_library => format!("{}::{name} does not exist, or is not supported{hint}", own.name),
            _ => format!("{} has no member {name}{hint}", own.name),
        })
    }

    /// A class and all its bases.
    pub fn lineage(&self, class: ClassId) -> Vec<ClassId> {
        let bases = self.program[class].bases.iter().flat_map(|&(base, _)| self.lineage(base));
        std::iter::once(class).chain(bases).collect()
    }
}

/// Functions add up. Anything else hides what comes later.
fn merged(first: Entity, second: Entity) -> Entity {
    match (first, second) {
        (Entity::Functions(mut all), Entity::Functions(more)) => {
            let new: Vec<_> = more.into_iter().filter(|each| !all.contains(each)).collect();
            all.extend(new);
            Entity::Functions(all)
        }
        (first, _) => first,
    }
}

/// A question about a name that differs only in case or in one slip, if there is one.
fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a Name>) -> String {
    let is_near = |other: &&Name| {
        let (a, b) = (name.to_lowercase().into_bytes(), other.to_lowercase().into_bytes());
        let same_start = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let (a, b) = (&a[same_start..], &b[same_start..]);
        let same_end = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
        let differing = a.len().max(b.len()) - same_end;
        let is_swap = differing == 2 && a.len() == b.len() && (a[0], a[1]) == (b[1], b[0]);
        differing == 0 || name.len() > 3 && (differing == 1 || is_swap)
    };
    known.filter(is_near).min().map_or_else(String::new, |near| format!(". Do you mean {near}?"))
}
