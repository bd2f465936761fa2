//! From the names of types to types, and their sizes.

use super::*;

impl Compiler<'_> {
    pub(super) fn resolve(&mut self, name: &TypeName) -> Result<Type> {
        self.resolve_with(name, Type::AUTO)
    }

    /// `auto` stands for the given type.
    pub(super) fn resolve_with(&mut self, name: &TypeName, auto: Type) -> Result<Type> {
        let kind = match name {
            TypeName::Void => Kind::Void,
            TypeName::Auto => return Ok(auto),
            TypeName::Number(number) => Kind::Number(*number),
            TypeName::Const(inner) => return self.resolve_with(inner, auto),
            TypeName::Named(path) => return self.at(path.place, |this| this.named_type(path)),
            TypeName::Of(expression) => return Ok(self.unevaluated(|this| this.expression(expression))?.ty),
            TypeName::Value(expression) => Kind::Constant(self.constant(expression)?),
            TypeName::Pointer(inner) => {
                let inner = self.resolve_with(inner, auto)?;
                Kind::Pointer(self.program.unreferenced(inner))
            }
            TypeName::Reference(inner, is_double) => match self.resolve_with(inner, auto)? {
                ty if let Kind::Reference(to, Binding::Rvalue) = self.kind(ty)
                    && !is_double =>
                {
                    Kind::Reference(to, Binding::Mutable)
                }
                ty if self.program.binding(ty).is_some() => return Ok(ty),
                ty if *is_double => Kind::Reference(ty, Binding::Rvalue),
                ty => Kind::Reference(ty, if is_const(inner) { Binding::Const } else { Binding::Mutable }),
            },
            TypeName::Array(element, length) => {
                let length = length.as_ref().map(|length| self.array_length(length)).transpose()?;
                Kind::Array(self.resolve_with(element, auto)?, length.unwrap_or(0))
            }
            TypeName::Function(result, parameters) => {
                let parameters = parameters.iter().map(|each| self.parameter_type(each)).collect::<Result<_>>()?;
                Kind::Function(self.resolve(result)?, parameters)
            }
        };
        self.checked_type(kind)
    }

    /// Typedefs could otherwise nest types without limit.
    pub(super) fn checked_type(&mut self, kind: Kind) -> Result<Type> {
        let ty = self.program.intern(kind);
        if self.program.weight(ty) > 256 {
            fail!("This type is made of too many others");
        }
        Ok(ty)
    }

    fn named_type(&mut self, path: &Path) -> Result<Type> {
        // A variable may have the name of its type, as in `TList list; list<int> other;`.
        let entity = match self.entity(path) {
            Ok(Entity::Local(_) | Entity::Global(_) | Entity::Field(..) | Entity::Functions(_)) | Err(_)
                if !path.is_qualified() =>
            {
                let steps = Path::plain("std", path.place).steps.into_iter().chain(path.steps.clone()).collect();
                let hidden =
                    self.entity(&Path { steps, ..path.clone() }).ok().filter(|found| matches!(found, Entity::Type(_)));
                hidden.map_or_else(|| self.entity(path), Ok)?
            }
            entity => entity?,
        };
        match entity {
            Entity::Type(ty) => Ok(ty),
            Entity::Constant(ty, cell) if let Some(number) = self.program.number(ty) => {
                Ok(self.program.intern(Kind::Constant(number.int(cell))))
            }
            Entity::Template(_) => fail!("{} needs its template arguments in <…>", path.spell()),
            _ => fail!("{} is no type", path.spell()),
        }
    }

    /// Arrays and functions are passed as pointers.
    pub(super) fn parameter_type(&mut self, name: &TypeName) -> Result<Type> {
        let ty = match name {
            TypeName::Array(element, _) => self.resolve(&TypeName::Pointer(element.clone()))?,
            _ => self.resolve(name)?,
        };
        Ok(self.decayed(ty))
    }

    pub(super) fn decayed(&mut self, ty: Type) -> Type {
        match self.kind(ty) {
            Kind::Array(element, _) => self.program.pointer_to(element),
            Kind::Function(..) => self.program.pointer_to(ty),
            _ => ty,
        }
    }

    pub(super) fn template_arguments(&mut self, names: &[TypeName]) -> Result<Vec<Type>> {
        let mut types = Vec::new();
        for name in names {
            match name {
                TypeName::Named(path)
                    if let Ok(Entity::Pack(all)) = self.entity(&Path::plain(path.last(), path.place)) =>
                {
                    types.extend(
                        all.iter().filter_map(|each| if let Entity::Type(ty) = each { Some(*ty) } else { None }),
                    )
                }
                _ => types.push(self.resolve(name)?),
            }
        }
        Ok(types)
    }

    /// The value of an expression, if it is a whole number that is known now.
    pub(super) fn known_number(&mut self, expression: &Expression) -> Result<Option<i64>> {
        let operand = self.unevaluated(|this| this.expression(expression))?;
        Ok(operand.cell().zip(self.program.number(operand.ty)).map(|(cell, number)| number.int(cell)))
    }

    pub(super) fn constant(&mut self, expression: &Expression) -> Result<i64> {
        let known = self.known_number(expression)?;
        known.ok_or_else(|| Error::new("This has to be a constant").at(self.program.locate(expression.place)))
    }

    fn array_length(&mut self, length: &Expression) -> Result<u32> {
        let is_top = self.body.function.is_none() && self.body.blocks.is_empty();
        let before = std::mem::replace(&mut self.body.is_peeking, is_top);
        let length = self.constant(length);
        self.body.is_peeking = before;
        match length? {
            length @ 0..=0x800_0000 => Ok(length as u32),
            length => fail!("An array cannot have {length} elements"),
        }
    }

    /// In cells. It lays out the classes that it takes.
    pub(super) fn size_of(&mut self, ty: Type) -> Result<u32> {
        match self.kind(ty) {
            Kind::Array(element, _) => _ = self.size_of(element)?,
            Kind::Class(class) => self.lay_out(class)?,
            Kind::Void | Kind::Auto | Kind::Function(..) | Kind::Constant(_) => {
                fail!("Nothing can have the type {}", self.spell(ty))
            }
            _ => {}
        }
        match self.program.cells(ty) {
            cells @ ..=0x800_0000 => Ok(cells),
            _ => fail!("A {} is too large: memory holds 134 million numbers", self.spell(ty)),
        }
    }

    /// What `sizeof` gives on a 64-bit machine, and the alignment.
    pub(super) fn bytes_of(&mut self, ty: Type) -> Result<(u64, u64)> {
        self.size_of(ty)?;
        Ok(match self.kind(ty) {
            Kind::Number(number) | Kind::Enum(_, number) => (number.bytes(), number.bytes()),
            Kind::Array(_, 0) => fail!("The size of this array is not known"),
            Kind::Array(element, length) => {
                self.bytes_of(element).map(|(size, alignment)| (size * u64::from(length), alignment))?
            }
            Kind::Class(class) => {
                let (mut end, mut widest) = if self.has_own_slot(class) { (8u64, 8) } else { (0, 1) };
                for (part, _) in self.parts_of(class) {
                    let (size, alignment) = self.deeper(8, |this| this.bytes_of(part))?;
                    (end, widest) = (end.next_multiple_of(alignment) + size, alignment.max(widest));
                }
                (end.next_multiple_of(widest).max(1), widest)
            }
            _ => (8, 8),
        })
    }
}

/// Whether a variable of this type is constant itself.
pub(super) fn is_const(name: &TypeName) -> bool {
    match name {
        TypeName::Array(inner, _) => is_const(inner),
        _ => matches!(name, TypeName::Const(_)),
    }
}

pub(super) fn has_auto(name: &TypeName) -> bool {
    match name {
        TypeName::Const(inner) | TypeName::Pointer(inner) | TypeName::Reference(inner, _) => has_auto(inner),
        _ => matches!(name, TypeName::Auto),
    }
}
