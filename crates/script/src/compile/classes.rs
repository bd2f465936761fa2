//! Declares classes, lays them out, and finds what overrides a virtual function.

use super::*;
use crate::syntax::Declaration;

/// A class may have this many bases, near and far.
const MOST_BASES: usize = 200;

impl Compiler<'_> {
    pub(super) fn new_class(&mut self, short: &Name, name: Name, parent: ScopeId, state: Layout) -> (ClassId, Type) {
        let scope = self.new_scope(parent);
        let class = self.program.add_class(Class::new(name.clone(), scope, state));
        let ty = self.program.intern(Kind::Class(class));
        self.program[class].is_library = self.body.place.file == 0;
        (self.program[scope].class, self.program[scope].name) = (Some(class), name);
        self.program[scope].names.insert(short.clone(), Entity::Type(ty));
        (class, ty)
    }

    pub(super) fn declare_class(&mut self, syntax: &Rc<syntax::Class>) -> Result<()> {
        let name = syntax.name.last();
        let home = match syntax.name.owner() {
            Some(owner) => self.entity(&owner).and_then(|entity| self.scope_of(&entity, &owner))?,
            None => self.scope,
        };
        let earlier = match self.program[home].names.get(name) {
            Some(Entity::Type(ty)) => self.program.class_id(*ty),
            _ => None,
        };
        if syntax.members.is_none() && matches!(self.lookup(name)?, Some(Entity::Type(_))) {
            return Ok(());
        }
        let class =
            earlier.filter(|&class| matches!(self.program[class].state, Layout::Declared)).unwrap_or_else(|| {
                let (class, ty) = self.new_class(name, self.qualified(name), home, Layout::Declared);
                self.program[home].names.insert(name.clone(), Entity::Type(ty));
                class
            });
        if syntax.members.is_some() {
            self.program[class].state = Layout::Waiting(syntax.clone());
            if syntax.name.place.file != 0 {
                self.lay_out(class).inspect_err(|_| self.program[class].state = Layout::Declared)?;
            }
        }
        Ok(())
    }

    /// Declares a class's members, unless that has been begun.
    pub(super) fn begin_layout(&mut self, class: ClassId) -> Result<()> {
        let state = self.program[class].state.clone();
        if !matches!(state, Layout::Waiting(_) | Layout::InTables) {
            return Ok(());
        }
        let scope = self.program[class].scope;
        let names = self.program[scope].names.clone();
        self.program[class].state = Layout::Begun;
        let index = self.pack_index.take();
        let result = self.deeper(6, |this| {
            this.within(scope, |this| match &state {
                Layout::Waiting(syntax) => this.at(syntax.name.place, |this| this.members(class, syntax)),
                _ => this.at(Place::default(), |this| this.members_from_tables(class)),
            })
        });
        self.pack_index = index;
        let own = &mut self.program[class];
        own.state = Layout::Done;
        if result.is_err() {
            let (tables, instance_of) = (std::mem::take(&mut own.tables), own.instance_of.take());
            *own =
                Class { tables, instance_of, is_library: own.is_library, ..Class::new(own.name.clone(), scope, state) };
            self.program[scope].names = names;
        }
        result
    }

    pub fn lay_out(&mut self, class: ClassId) -> Result<()> {
        self.begin_layout(class)?;
        match self.program[class].state {
            Layout::Done => Ok(()),
            Layout::Begun => fail!("{} is used before its definition is complete", self.program[class].name),
            _ => fail!("{} is declared but not defined, or not supported", self.program[class].name),
        }
    }

    pub(super) fn base_class(&mut self, class: ClassId, path: &Path) -> Result<ClassId> {
        let ty = self.resolve(&TypeName::Named(path.clone()))?;
        let Some(base) = self.program.class_id(ty) else { fail!("{} is no class", path.spell()) };
        self.lay_out(base)?;
        if self.lineage(base).len() + self.lineage(class).len() > MOST_BASES {
            fail!("A class can have at most {MOST_BASES} bases");
        }
        Ok(base)
    }

    fn members(&mut self, class: ClassId, syntax: &syntax::Class) -> Result<()> {
        let members = syntax.members.as_deref().unwrap_or_default();
        let bases = syntax.bases.iter().map(|path| self.base_class(class, path)).collect::<Result<Vec<_>>>()?;
        let is_virtual =
            |member: &Declaration| matches!(member, Declaration::Function(function) if function.is_virtual);
        let has_slot = members.iter().any(is_virtual) || bases.iter().any(|&base| self.program[base].has_slot);
        let is_shared = bases.first().is_some_and(|&base| self.program[base].has_slot);
        (self.program[class].has_slot, self.program[class].cells) = (has_slot, u32::from(has_slot && !is_shared));
        for base in bases {
            let (offset, cells) = (self.program[class].cells, self.program[base].cells);
            self.program[class].bases.push((base, offset));
            self.program[class].cells = offset.saturating_add(cells);
        }
        members.iter().try_for_each(|member| self.declare(member))
    }

    pub(super) fn add_field(&mut self, class: ClassId, name: &Name, ty: Type, initial: Option<Initial>) -> Result<()> {
        let cells = self.size_of(ty)?;
        let own = &mut self.program[class];
        own.fields.push(Field { name: name.clone(), ty, offset: own.cells, initial });
        own.cells = own.cells.saturating_add(cells);
        let (scope, entity) = (own.scope, Entity::Field(class, own.fields.len() - 1));
        self.program[scope].names.insert(name.clone(), entity);
        Ok(())
    }

    /// Whether it has a slot that is not that of its first base.
    pub(super) fn has_own_slot(&self, class: ClassId) -> bool {
        let class = &self.program[class];
        class.has_slot && !class.bases.first().is_some_and(|&(base, _)| self.program[base].has_slot)
    }

    /// The bases that are made and destroyed with a class. Those of a table's class share the first one's slot.
    pub(super) fn bases_of(&mut self, class: ClassId) -> Vec<(Type, u32)> {
        let count = if self.program[class].tables.is_empty() { usize::MAX } else { 1 };
        let bases = self.program[class].bases.clone().into_iter().take(count);
        bases.map(|(base, offset)| (self.program.intern(Kind::Class(base)), offset)).collect()
    }

    /// The bases and then the fields, with their offsets.
    pub(super) fn parts_of(&mut self, class: ClassId) -> Vec<(Type, u32)> {
        let mut parts = self.bases_of(class);
        parts.extend(self.program[class].fields.iter().map(|field| (field.ty, field.offset)));
        parts
    }

    /// Tells each slot of an object its class.
    pub(super) fn set_class(&mut self, object: &Operand, class: ClassId) -> Result<()> {
        let with_slots = self.lineage(class).into_iter().filter(|&part| self.program[part].has_slot);
        let mut offsets: Vec<_> =
            with_slots.filter_map(|part| Some(self.program.base_offset(class, part)?.0)).collect();
        offsets.sort_unstable();
        offsets.dedup();
        for offset in offsets {
            let address = self.address(&self.part(object, offset, object.ty))?;
            self.emit(Op::SetClass(address, class, offset));
        }
        Ok(())
    }

    /// The method of a class or of its bases that has this name and these parameters, and the offset of its class.
    pub(super) fn same_method(&self, class: ClassId, like: &Function) -> Option<(FunctionId, u32)> {
        if let Some(Entity::Functions(all)) = self.program[self.program[class].scope].names.get(&like.name) {
            let same = self.plain_functions(all).filter(|&each| self.program[each].parameters == like.parameters);
            if let Some(found) = same.min_by_key(|&each| self.program[each].is_const != like.is_const) {
                return Some((found, 0));
            }
        }
        let is_related = |base| like.class.is_some_and(|own| self.program.base_offset(base, own).is_some());
        let mut bases = self.program[class].bases.clone();
        bases.sort_by_key(|&(base, _)| !is_related(base));
        bases
            .into_iter()
            .find_map(|(base, start)| self.same_method(base, like).map(|(found, offset)| (found, start + offset)))
    }

    pub fn overrider(&mut self, class: ClassId, function: FunctionId) -> Result<(FunctionId, u32)> {
        let declared = &self.program[function];
        let is_related = declared.class.is_some_and(|own| self.program.base_offset(class, own).is_some());
        let found = match self.same_method(class, declared) {
            Some(found) if is_related => found,
            // Macros cast a TH1D to a TH1F and the like. That is harmless if both have the method.
            Some(found) if !self.program[class].tables.is_empty() => found,
            _ => fail!("{} cannot be applied to a {}", self.full_name(function), self.program[class].name),
        };
        self.program.overriders.insert((class, function), found);
        Ok(found)
    }

    pub(super) fn full_name(&self, function: FunctionId) -> String {
        let function = &self.program[function];
        match self.class_around(function.scope).map(|class| &self.program[class]) {
            Some(class) if class.is_lambda => "the lambda".into(),
            Some(class) if function.role == Role::Constructor => class.name.to_string(),
            Some(class) => format!("{}::{}", class.name, function.name),
            None => function.name.to_string(),
        }
    }
}
