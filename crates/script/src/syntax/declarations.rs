//! Declarations of variables, functions, classes, templates and namespaces.

use std::rc::Rc;

use super::tokens::Sort;
use super::types::BUILT_IN;
use super::*;

const SPECIFIERS: [&str; 10] =
    ["static", "extern", "inline", "constexpr", "virtual", "explicit", "friend", "mutable", "typedef", "thread_local"];
const OPENERS: [&str; 10] =
    ["template", "namespace", "using", "class", "struct", "union", "enum", "static_assert", "const", "register"];

/// Which of `SPECIFIERS` stand before a declaration.
#[derive(Clone, Copy, Default)]
struct Specifiers(u16);

impl Specifiers {
    fn has(self, word: &str) -> bool {
        SPECIFIERS.iter().position(|each| *each == word).is_some_and(|bit| self.0 >> bit & 1 == 1)
    }
}

impl Parser<'_> {
    /// Whether the statement at hand declares something.
    pub(super) fn is_declaration(&mut self) -> bool {
        if self.is_any(&SPECIFIERS) || self.is_any(&OPENERS) {
            return true;
        }
        let (start, is_built_in) = (self.at, self.is_any(&BUILT_IN));
        let found = self.attempt(|parser| {
            let base = parser.base_type()?;
            let is_certain = parser.is_certain(&base);
            if parser.is_any(&["(", "{"]) {
                let is_special = matches!(&base, TypeName::Named(path) if role_of(path, None) != Role::Plain);
                return Ok((is_special || is_certain && parser.is_inner_declarator()).then_some(()));
            }
            if is_built_in || Self::is_name(parser.peek()) || parser.is("operator") {
                return Ok(Some(()));
            }
            if matches!(&base, TypeName::Named(path) if &**path.last() == "operator") {
                return Ok(Some(()));
            }
            // With a type that is not known, `A* b = …` is still no product.
            let is_like_class = matches!(&base, TypeName::Named(path) if path.last().len() > 3);
            let is_named = !parser.is("[") && parser.declarator(base)?.1.is_some();
            let is_defined = parser.is("(") && parser.ahead(parser.past_brackets()).is("{");
            Ok((is_named && (is_certain || parser.is("=") || is_defined || is_like_class && parser.is(";")))
                .then_some(()))
        });
        self.at = start;
        found.is_some()
    }

    /// All the declarations of an entry in a table, of a namespace or of the class of that name.
    pub fn entry(&mut self, class: Option<&str>) -> Parsed<Vec<Declaration>> {
        let mut all = Vec::new();
        while !self.is_end() {
            if !self.take(";") {
                all.extend(self.declaration(class)?);
            }
        }
        Ok(all)
    }

    /// `class` names the class that it stands in.
    pub(super) fn declaration(&mut self, class: Option<&str>) -> Parsed<Vec<Declaration>> {
        self.skip_attributes();
        let is_linkage = self.is("extern") && self.ahead(1).sort == Sort::Text;
        self.at += 2 * usize::from(is_linkage);
        let one = match &*self.peek().text {
            "{" if is_linkage => Declaration::Namespace("".into(), self.block()?.into()),
            "template" => return self.template(class),
            "namespace" => self.namespace()?,
            "using" => self.using()?,
            "union" => return self.unsupported("Unions are"),
            "static_assert" => {
                self.advance();
                let condition = self.bracketed()?;
                self.end_statement()?;
                match condition {
                    Some(Initial::Arguments(all)) if !all.is_empty() => Declaration::Assertion(all[0].clone()),
                    _ => return self.missing("a condition"),
                }
            }
            _ => return self.typed(class),
        };
        Ok(vec![one])
    }

    fn namespace(&mut self) -> Parsed<Declaration> {
        self.advance();
        let place = self.place();
        let path = if self.is("{") { Path::plain("", place) } else { self.path(false)? };
        if self.take("=") {
            let target = self.path(false)?;
            return self.end_statement().map(|_| Declaration::Using(path.last().clone(), target));
        }
        let mut inner = Declaration::Namespace(path.last().clone(), self.block()?.into());
        for step in path.steps.iter().rev().skip(1).take(16) {
            inner = Declaration::Namespace(
                step.name.clone(),
                [Statement { action: Action::Declare(vec![inner]), place }].into(),
            );
        }
        Ok(inner)
    }

    fn using(&mut self) -> Parsed<Declaration> {
        self.advance();
        let declaration = if self.take("namespace") {
            Declaration::UsingNamespace(self.path(false)?)
        } else if self.ahead(1).is("=") {
            let name = self.name()?;
            self.advance();
            self.vocabulary.0.insert(name.clone());
            Declaration::Alias(name, self.type_name()?)
        } else {
            let path = self.path(true)?;
            Declaration::Using(path.last().clone(), path)
        };
        self.end_statement().map(|_| declaration)
    }

    fn template(&mut self, class: Option<&str>) -> Parsed<Vec<Declaration>> {
        let (place, mut passing) = (self.advance().place, Vec::new());
        self.expect("<")?;
        let parameters = self.list(">", |parser| {
            if parser.is("template") {
                return parser.unsupported("A template as the parameter of a template is");
            }
            let is_type = parser.take("class") || parser.take("typename");
            if !is_type {
                parser.base_type()?;
            }
            let is_pack = parser.take("...");
            let name = if Self::is_name(parser.peek()) { parser.name()? } else { "".into() };
            if is_type && parser.vocabulary.0.insert(name.clone()) {
                passing.push(name.clone());
            }
            let default = match parser.take("=") {
                true if is_type => Some(parser.type_name()?),
                true => Some(TypeName::Value(parser.sum()?)),
                false => None,
            };
            Ok(TemplateParameter { name, is_pack, default })
        });
        let all = parameters.and_then(|parameters| Ok((parameters, self.nested(|parser| parser.declaration(class))?)));
        passing.iter().for_each(|name| _ = self.vocabulary.0.remove(name));
        let (parameters, mut items) = all?;
        let Some(item) = items.pop() else { return Ok(items) };
        // Its name alone is no type, and may be that of a variable.
        match &item {
            Declaration::Class(class) => _ = self.vocabulary.0.remove(class.name.last()),
            Declaration::Alias(name, _) => _ = self.vocabulary.0.remove(name),
            _ => {}
        }
        Ok(vec![Declaration::Template(Template { parameters, item, place }.into())])
    }

    fn typed(&mut self, class: Option<&str>) -> Parsed<Vec<Declaration>> {
        let (mut specifiers, mut all, mut is_const) = (Specifiers::default(), Vec::new(), self.qualifiers());
        while let Some(bit) = SPECIFIERS.iter().position(|word| self.is(word)) {
            specifiers.0 |= 1 << bit;
            self.advance();
            is_const |= self.qualifiers();
        }
        if specifiers.has("friend") && (self.is_any(&["class", "struct"]) || self.ahead(1).is(";")) {
            self.base_type()?;
            return self.end_statement().map(|_| all);
        }
        let special = self.attempt(|parser| {
            let name = parser.path(true)?;
            let role = role_of(&name, class);
            Ok((role == Role::Conversion || role != Role::Plain && parser.is("(")).then_some((name, role)))
        });
        if let Some((name, role)) = special {
            let result = if role == Role::Conversion {
                self.base_type().and_then(|base| self.indirections(base))?
            } else {
                TypeName::Void
            };
            return Ok(vec![self.function(name, role, result, specifiers)?]);
        }
        let mut base = self.defined_type(&mut all)?;
        if !all.is_empty() && (self.take(";") || self.is_end()) {
            return Ok(all);
        }
        if is_const {
            base = TypeName::Const(base.into());
        }
        loop {
            let mut variable = self.variable(base.clone())?;
            if specifiers.has("typedef") {
                self.vocabulary.0.insert(variable.name.last().clone());
                all.push(Declaration::Alias(variable.name.last().clone(), variable.ty));
            } else if self.is("(") && (class.is_some() || self.has_parameters()) {
                all.push(self.function(variable.name, Role::Plain, variable.ty, specifiers)?);
                return Ok(all);
            } else {
                if class.is_some() && self.is(":") {
                    return self.unsupported("Bit fields are");
                }
                if specifiers.has("constexpr") {
                    variable.ty = TypeName::Const(variable.ty.into());
                }
                let (is_static, is_extern) = (specifiers.has("static"), specifiers.has("extern"));
                all.push(Declaration::Variable(
                    Variable { initial: self.initial()?, is_static, is_extern, ..variable }.into(),
                ));
            }
            if !self.take(",") {
                return self.end_statement().map(|_| all);
            }
        }
    }

    /// One variable with its type, as in a condition or before the range of a loop.
    pub(super) fn lone_variable(&mut self) -> Parsed<Variable> {
        let base = self.base_type()?;
        self.variable(base)
    }

    fn variable(&mut self, base: TypeName) -> Parsed<Variable> {
        let (ty, key, place) = (self.indirections(base)?, self.key(), self.place());
        let (mut parts, is_static, is_extern) = (Vec::new(), false, false);
        let (ty, name) = if self.take("[") {
            parts = self.list("]", Self::name)?;
            (ty, Some(Path::plain(&format!("__parts{key}"), place)))
        } else {
            self.declarator(ty)?
        };
        name.map_or_else(
            || self.missing("a name"),
            |name| Ok(Variable { name, ty, initial: None, is_static, is_extern, parts, key }),
        )
    }

    pub(super) fn initial(&mut self) -> Parsed<Option<Initial>> {
        if !self.take("=") {
            return self.bracketed();
        }
        let value = self.assignment()?;
        Ok(Some(if matches!(value.form, Form::Braces(_)) { Initial::Braces(value) } else { Initial::Equals(value) }))
    }

    /// Whether the brackets after a name hold parameters, and not the arguments of a constructor.
    fn has_parameters(&mut self) -> bool {
        let start = self.at;
        if ["{", "const", "->", "noexcept"].contains(&&*self.ahead(self.past_brackets()).text) {
            return true;
        }
        let found = self.attempt(|parser| {
            parser.advance();
            let first = parser.at;
            let is_certain = parser.is_any(&[")", "..."]) || {
                let base = parser.base_type()?;
                parser.is_certain(&base)
                    || Self::is_name(parser.peek())
                    || parser.is_any(&["*", "&"]) && [",", ")"].contains(&&*parser.ahead(1).text)
            };
            parser.at = first;
            Ok(if is_certain { Some(parser.parameters()?) } else { None })
        });
        self.at = start;
        found.is_some()
    }

    pub(super) fn lambda_function(&mut self, name: Path) -> Parsed<Declaration> {
        let (parameters, _) = if self.take("(") { self.parameters()? } else { Default::default() };
        let function = self.after_parameters(name, Role::Plain, TypeName::Auto, parameters)?;
        if matches!(function.body, FunctionBody::Block(_)) {
            Ok(generic(function))
        } else {
            self.missing("the lambda's body")
        }
    }

    fn function(&mut self, name: Path, role: Role, result: TypeName, specifiers: Specifiers) -> Parsed<Declaration> {
        self.expect("(")?;
        let (parameters, is_variadic) = self.parameters()?;
        let function = self.after_parameters(name, role, result, parameters)?;
        if !matches!(function.body, FunctionBody::Block(_)) {
            self.end_statement()?;
        }
        let [is_static, is_virtual, is_explicit, is_friend] =
            ["static", "virtual", "explicit", "friend"].map(|word| specifiers.has(word));
        Ok(generic(Function { is_variadic, is_static, is_virtual, is_explicit, is_friend, ..function }))
    }

    fn after_parameters(
        &mut self,
        name: Path,
        role: Role,
        mut result: TypeName,
        parameters: Vec<Parameter>,
    ) -> Parsed<Function> {
        let (mut is_const, mut initials) = (false, Vec::new());
        loop {
            if self.take("->") {
                result = self.base_type().and_then(|base| self.indirections(base))?;
            } else if self.is_any(&[
                "const",
                "noexcept",
                "throw",
                "override",
                "final",
                "mutable",
                "constexpr",
                "&",
                "&&",
            ]) {
                is_const |= self.advance().is("const");
                self.at += if self.is("(") { self.past_brackets() } else { 0 };
            } else {
                break;
            }
        }
        while self.take(if initials.is_empty() { ":" } else { "," }) {
            let member = self.path(true)?;
            initials.push((member, self.bracketed()?.map_or_else(|| self.missing("\"(\""), Ok)?));
        }
        let body = match &*self.peek().text {
            "{" => FunctionBody::Block(self.block()?),
            "=" => match (self.advance(), &*self.advance().text).1 {
                "default" => FunctionBody::Default,
                "delete" => FunctionBody::Deleted,
                _ => FunctionBody::Pure,
            },
            _ => FunctionBody::Missing,
        };
        let [is_variadic, is_static, is_virtual, is_explicit, is_friend] = [false; 5];
        Ok(Function {
            name,
            role,
            result,
            parameters,
            is_variadic,
            is_static,
            is_virtual,
            is_explicit,
            is_const,
            is_friend,
            initials,
            body,
        })
    }
}

fn role_of(name: &Path, class: Option<&str>) -> Role {
    let owner = name.steps.len().checked_sub(2).map(|at| &*name.steps[at].name).or(class);
    match &**name.last() {
        "operator" => Role::Conversion,
        last if last.starts_with('~') => Role::Destructor,
        last if Some(last) == owner => Role::Constructor,
        _ => Role::Plain,
    }
}

/// A function with `auto` among its parameters is a template.
fn generic(mut function: Function) -> Declaration {
    fn named(ty: &TypeName, name: &Path) -> Option<TypeName> {
        Some(match ty {
            TypeName::Auto => TypeName::Named(name.clone()),
            TypeName::Const(inner) => TypeName::Const(named(inner, name)?.into()),
            TypeName::Pointer(inner) => TypeName::Pointer(named(inner, name)?.into()),
            TypeName::Reference(inner, is_double) => TypeName::Reference(named(inner, name)?.into(), *is_double),
            _ => return None,
        })
    }
    let (place, mut parameters) = (function.name.place, Vec::new());
    for parameter in &mut function.parameters {
        let name = Path::plain(&format!("auto:{}", parameters.len() + 1), place);
        if let Some(ty) = named(&parameter.ty, &name) {
            parameter.ty = ty;
            parameters.push(TemplateParameter { name: name.last().clone(), is_pack: parameter.is_pack, default: None });
        }
    }
    let item = Declaration::Function(Rc::new(function));
    if parameters.is_empty() { item } else { Declaration::Template(Template { parameters, item, place }.into()) }
}
