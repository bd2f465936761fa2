//! Definitions of classes and enums.

use super::*;

impl Parser<'_> {
    /// A base type. If it is a class or an enum that is defined on the spot, that goes into `all`.
    pub(super) fn defined_type(&mut self, all: &mut Vec<Declaration>) -> Parsed<TypeName> {
        let (start, is_enum) = (self.at, self.is("enum"));
        if !self.is_any(&["class", "struct", "enum"]) {
            return self.base_type();
        }
        let place = self.advance().place;
        let is_scoped = is_enum && (self.take("class") || self.take("struct"));
        let name = if self.is_any(&["{", ":"]) {
            Path::plain(&format!("__unnamed{}", self.key()), place)
        } else {
            self.path(true)?
        };
        self.vocabulary.0.insert(name.last().clone());
        self.take("final");
        if !self.is_any(&["{", ":", ";"]) {
            self.at = start;
            return self.base_type();
        }
        all.push(if is_enum { self.enumeration(name.last().clone(), is_scoped)? } else { self.class(name.clone())? });
        Ok(TypeName::Named(name))
    }

    fn enumeration(&mut self, name: Name, is_scoped: bool) -> Parsed<Declaration> {
        let base = if self.take(":") { Some(self.base_type()?) } else { None };
        self.expect("{")?;
        let values = self.list("}", |parser| {
            Ok((parser.name()?, if parser.take("=") { Some(parser.assignment()?) } else { None }))
        })?;
        Ok(Declaration::Enum(Enum { name, is_scoped, base, values }.into()))
    }

    fn class(&mut self, name: Path) -> Parsed<Declaration> {
        const ACCESS: [&str; 3] = ["public", "protected", "private"];
        let (mut bases, mut members) = (Vec::new(), Vec::new());
        if self.is(";") {
            return Ok(Declaration::Class(Class { name, bases, members: None }.into()));
        }
        while self.take(if bases.is_empty() { ":" } else { "," }) {
            self.at += usize::from(self.is_any(&ACCESS));
            if self.is("virtual") {
                return self.unsupported("Virtual base classes are");
            }
            bases.push(self.path(true)?);
        }
        let place = self.place();
        self.expect("{")?;
        while !self.take("}") {
            if self.is_end() {
                return fault(place, "This { is never closed");
            } else if self.is_any(&ACCESS) {
                self.advance();
                self.expect(":")?;
            } else if !self.take(";") {
                members.extend(self.nested(|parser| parser.declaration(Some(name.last())))?);
            }
        }
        Ok(Declaration::Class(Class { name, bases, members: Some(members) }.into()))
    }
}
