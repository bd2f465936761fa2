//! Names, types and declarators.

use std::rc::Rc;

use super::parser::DEEPEST;
use super::tokens::Sort;
use super::{Form, Node, Parameter, Parsed, Parser, Path, Step, TypeName};
use crate::program::Number;

pub(super) const BUILT_IN: [&str; 11] =
    ["void", "auto", "bool", "char", "short", "int", "long", "float", "double", "signed", "unsigned"];

impl Parser<'_> {
    /// In a type, every `<` opens a template's arguments. In an expression, only one whose `>` a call follows.
    pub fn path(&mut self, in_type: bool) -> Parsed<Path> {
        let (place, is_global, mut steps) = (self.place(), self.take("::"), Vec::new());
        loop {
            self.take("template");
            let name = match &*self.peek().text {
                "operator" => self.operator_name()?.into(),
                "~" if Self::is_name(self.ahead(1)) => format!("{}{}", self.advance().text, self.advance().text).into(),
                _ => self.name()?,
            };
            let arguments = match self.is("<") {
                true => self.attempt(|parser| {
                    parser.advance();
                    let arguments = parser.list(">", Self::template_argument)?;
                    Ok((in_type || parser.is_any(&["(", "::", "{", ")", ",", ";"])).then_some(arguments))
                }),
                false => None,
            };
            steps.push(Step { name, arguments });
            if !self.is("::") || self.ahead(1).is("*") {
                return Ok(Path { is_global, steps, place });
            }
            self.advance();
        }
    }

    /// A conversion is named "operator" alone, and its type is left to be read.
    fn operator_name(&mut self) -> Parsed<String> {
        self.advance();
        if self.is_any(&["new", "delete"]) {
            return self.unsupported("Overloading new and delete is");
        }
        let is_pair = self.is_any(&["(", "["]) || self.is(">") && self.ahead(1).is(">");
        let count = usize::from(self.peek().sort == Sort::Symbol) + usize::from(is_pair);
        Ok((0..count).fold("operator".to_string(), |name, _| name + &self.advance().text))
    }

    fn template_argument(&mut self) -> Parsed<TypeName> {
        let ty = self.attempt(|parser| {
            let mut ty = parser.type_name()?;
            if parser.take("(") {
                ty = TypeName::Function(ty.into(), parser.parameter_types()?);
            }
            parser.take("...");
            Ok(parser.is_any(&[",", ">"]).then_some(ty))
        });
        ty.map_or_else(|| self.nested(Self::sum).map(TypeName::Value), Ok)
    }

    /// Whether a type is one for sure, and cannot be read as an expression.
    pub(super) fn is_certain(&self, ty: &TypeName) -> bool {
        match ty {
            TypeName::Named(Path { steps, .. }) => {
                steps.last().is_some_and(|last| last.arguments.is_some() || self.vocabulary.0.contains(&last.name))
            }
            _ => true,
        }
    }

    /// What a declaration starts with, without any `*` or `&`.
    pub(super) fn base_type(&mut self) -> Parsed<TypeName> {
        let mut is_const = self.qualifiers();
        let ty = if self.is_any(&BUILT_IN) {
            let mut words = Vec::new();
            while self.is_any(&BUILT_IN) {
                words.push(&*self.advance().text);
                is_const |= self.qualifiers();
            }
            built_in(&words)
        } else if self.take("decltype") {
            self.expect("(")?;
            let ty = if self.take("auto") { TypeName::Auto } else { TypeName::Of(self.expression()?) };
            self.expect(")").map(|()| ty)?
        } else {
            self.at += usize::from(self.is_any(&["typename", "struct", "class", "enum"]));
            if self.is_any(&["operator", "~"]) {
                return self.missing("a type");
            }
            TypeName::Named(self.path(true)?)
        };
        Ok(if self.qualifiers() || is_const { TypeName::Const(ty.into()) } else { ty })
    }

    /// Whether `const` is among them.
    pub(super) fn qualifiers(&mut self) -> bool {
        let mut is_const = false;
        while self.is_any(&["const", "volatile", "register", "__restrict", "__restrict__"]) {
            is_const |= self.advance().is("const");
        }
        is_const
    }

    pub(super) fn indirections(&mut self, mut ty: TypeName) -> Parsed<TypeName> {
        for _ in 0..DEEPEST / 8 {
            if !self.is_any(&["*", "&", "&&"]) {
                return Ok(ty);
            }
            ty = match &*self.advance().text {
                "*" => TypeName::Pointer(ty.into()),
                symbol => TypeName::Reference(ty.into(), symbol == "&&"),
            };
            if self.qualifiers() {
                ty = TypeName::Const(ty.into());
            }
        }
        Err(self.too_deep())
    }

    /// A type without a name, as in a cast.
    pub(super) fn type_name(&mut self) -> Parsed<TypeName> {
        let base = self.base_type()?;
        match self.declarator(base)? {
            (ty, None) => Ok(ty),
            (_, Some(name)) => super::fault(name.place, "Expected a type without a name"),
        }
    }

    pub(super) fn is_inner_declarator(&self) -> bool {
        let close = 2 + usize::from(Self::is_name(self.ahead(2)));
        let is_after = |text| self.ahead(close + 1).is(text);
        self.is("(")
            && (self.ahead(1).is("*") || self.ahead(1).is("&"))
            && (self.ahead(close).is(")") && (is_after("(") || is_after("["))
                || close == 3 && self.ahead(3).is("[") && { self.ahead(self.past_brackets()).is("(") })
    }

    /// What follows the base type, up to any parameters or initial value.
    pub(super) fn declarator(&mut self, base: TypeName) -> Parsed<(TypeName, Option<Path>)> {
        let ty = self.indirections(base)?;
        if self.is("(") && self.ahead(2).is("::") && self.ahead(3).is("*") {
            return self.unsupported("Declaring a pointer to a member is");
        }
        if self.is_inner_declarator() {
            // In `double (*f)(int)`, what stands after the brackets applies first.
            let start = self.at + 1;
            self.at += self.past_brackets();
            let outer =
                if self.take("(") { TypeName::Function(ty.into(), self.parameter_types()?) } else { self.bounds(ty)? };
            let end = std::mem::replace(&mut self.at, start);
            let inner = self.nested(|parser| parser.declarator(outer))?;
            self.at = end;
            return Ok(inner);
        }
        let has_name = Self::is_name(self.peek()) || self.is("operator");
        let name = if has_name { Some(self.path(false)?) } else { None };
        Ok((self.bounds(ty)?, name))
    }

    pub(super) fn bounds(&mut self, element: TypeName) -> Parsed<TypeName> {
        self.skip_attributes();
        if !self.take("[") {
            return Ok(element);
        }
        let length = if self.is("]") { None } else { Some(self.expression()?) };
        self.expect("]")?;
        Ok(TypeName::Array(self.nested(|parser| parser.bounds(element))?.into(), length))
    }

    fn parameter_types(&mut self) -> Parsed<Vec<TypeName>> {
        Ok(self.nested(Self::parameters)?.0.into_iter().map(|parameter| parameter.ty).collect())
    }

    /// After the opening bracket. With whether they end in `...`.
    pub(super) fn parameters(&mut self) -> Parsed<(Vec<Parameter>, bool)> {
        self.at += usize::from(self.is("void") && self.ahead(1).is(")"));
        let all = self.list(")", |parser| {
            if parser.take("...") {
                return Ok(None);
            }
            parser.skip_attributes();
            let base = parser.base_type()?;
            let base = parser.indirections(base)?;
            let is_pack = parser.take("...");
            let (mut ty, name) = parser.declarator(base)?;
            if name.is_some() && parser.take("(") {
                ty = TypeName::Function(ty.into(), parser.parameter_types()?);
            }
            let default = if parser.take("=") { Some(parser.assignment()?) } else { None };
            let name = name.map(|name| name.last().clone()).unwrap_or_default();
            Ok(Some(Parameter { name, ty, default, is_pack, key: parser.key() }))
        })?;
        let is_variadic = all.iter().any(Option::is_none);
        Ok((all.into_iter().flatten().collect(), is_variadic))
    }

    /// In brackets, a type or else an expression whose type is meant.
    pub(super) fn type_or_expression(&mut self) -> Parsed<TypeName> {
        let ty = self.attempt(|parser| {
            parser.expect("(")?;
            let ty = parser.type_name()?;
            let is_element = matches!(&ty, TypeName::Array(element, _) if !parser.is_certain(element));
            Ok((parser.take(")") && parser.is_certain(&ty) && !is_element).then_some(ty))
        });
        ty.map_or_else(|| self.prefixed().map(TypeName::Of), Ok)
    }
}

fn built_in(words: &[&str]) -> TypeName {
    let has = |word| words.contains(&word);
    let signed = |signed, unsigned| TypeName::Number(if has("unsigned") { unsigned } else { signed });
    match () {
        () if has("void") => TypeName::Void,
        () if has("auto") => TypeName::Auto,
        () if has("bool") => TypeName::Number(Number::Bool),
        () if has("float") => TypeName::Number(Number::Float),
        () if has("double") => TypeName::Number(Number::Double),
        () if has("char") => signed(Number::Char, Number::UChar),
        () if has("short") => signed(Number::Short, Number::UShort),
        () if has("long") => signed(Number::Long, Number::ULong),
        () => signed(Number::Int, Number::UInt),
    }
}

impl Path {
    pub fn plain(name: &str, place: super::Place) -> Self {
        Self { is_global: false, steps: vec![Step { name: name.into(), arguments: None }], place }
    }

    pub fn last(&self) -> &super::Name {
        &self.steps[self.steps.len() - 1].name
    }

    /// The arguments of a template at its end.
    pub fn arguments(&self) -> Option<&[TypeName]> {
        self.steps.last()?.arguments.as_deref()
    }

    pub fn is_qualified(&self) -> bool {
        self.is_global || self.steps.len() > 1
    }

    /// Without its last step.
    pub fn owner(&self) -> Option<Self> {
        let steps = self.steps[..self.steps.len() - 1].to_vec();
        (!steps.is_empty()).then_some(Self { steps, ..*self })
    }

    pub fn spell(&self) -> String {
        self.steps.iter().map(|step| &*step.name).collect::<Vec<_>>().join("::")
    }

    pub fn into_expression(self) -> Rc<Node> {
        Node { place: self.place, form: Form::Name(self), depth: 0 }.into()
    }
}
