//! `sizeof`, and what the library's templates ask about types.

use super::*;

impl Compiler<'_> {
    pub(super) fn type_trait(&mut self, name: &str, ty: &TypeName) -> Result<Operand> {
        if let ("sizeof...", TypeName::Of(pack)) = (name, ty)
            && let Some(length) = self.pack_length(pack)
        {
            return Ok(Operand::constant(Type::SIZE, length as u64));
        }
        let ty = self.resolve(ty)?;
        let ty = self.program.unreferenced(ty);
        let number = self.program.number(ty);
        let truth = match name {
            "sizeof" => return Ok(Operand::constant(Type::SIZE, self.bytes_of(ty)?.0)),
            "__is_cells" => return Ok(Operand::constant(Type::LONG, self.size_of(ty)?.into())),
            "__is_number" => number.is_some(),
            "__is_real" => number.is_some_and(Number::is_real),
            "__is_unsigned" => number.is_some_and(Number::is_unsigned),
            "__is_pointer" => self.program.pointee(ty).is_some(),
            "__is_array" => matches!(self.kind(ty), Kind::Array(..)),
            "__is_class" => self.program.class_id(ty).is_some(),
            "__is_range" => match self.kind(ty) {
                Kind::Class(class) => {
                    self.member_entity(class, "value_type")?.is_some() && self.member_entity(class, "begin")?.is_some()
                }
                kind => matches!(kind, Kind::Array(_, 1..)),
            },
            "__is_plain" => self.special(ty, Special::Destroy)?.is_none(),
            "__is_movable" => self.is_movable(ty)?,
            _ => fail!("{name} is not supported"),
        };
        Ok(Operand::constant(Type::BOOL, truth.into()))
    }

    /// Whether the cells of an object can be moved to another address without its noticing.
    fn is_movable(&mut self, ty: Type) -> Result<bool> {
        self.size_of(ty)?;
        match self.kind(ty) {
            Kind::Array(element, _) => self.is_movable(element),
            Kind::Class(class) if self.program.derives_from(class, "TNamed") => Ok(false),
            Kind::Class(class) if self.program[class].is_library => Ok(true),
            Kind::Class(class) if self.declares(class, Special::Copy) || self.program[class].destructor.is_some() => {
                Ok(false)
            }
            Kind::Class(class) => self
                .parts_of(class)
                .into_iter()
                .try_fold(true, |all, (part, _)| Ok(all && self.deeper(8, |this| this.is_movable(part))?)),
            _ => Ok(true),
        }
    }
}
