//! Expressions, by the precedence of their operators.

use super::parser::DEEPEST;
use super::tokens::Sort;
use super::types::BUILT_IN;
use super::{
    Declaration, Expression, Form, Initial, Lambda, Name, Node, Parsed, Parser, Path, Place, TypeName, fault, literals,
};
use crate::program::Number;

/// From the loosest to the tightest.
const BINARY: [&[&str]; 11] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
    &[".*", "->*"],
];
const SUM: usize = 8;
const ASSIGNING: [&str; 11] = ["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];
const PREFIX: [&str; 8] = ["++", "--", "+", "-", "!", "~", "*", "&"];

impl Parser<'_> {
    fn node(&self, form: Form, place: Place) -> Parsed<Expression> {
        let deepest = |all: &[Expression]| all.iter().map(|each| each.depth).max().unwrap_or(0);
        let depth = 1 + match &form {
            Form::Prefix(_, a) | Form::Postfix(_, a) | Form::Member(a, ..) | Form::Cast(_, a, _) => a.depth,
            Form::Binary(_, a, b) | Form::Assign(_, a, b) | Form::Index(a, b) => a.depth.max(b.depth),
            Form::Choice(a, b, c) => a.depth.max(b.depth).max(c.depth),
            Form::Call(callee, all) => callee.depth.max(deepest(all)),
            Form::Braces(all) => deepest(all),
            _ => 0,
        };
        if depth > DEEPEST { Err(self.too_deep()) } else { Ok(Node { form, place, depth }.into()) }
    }

    pub fn expression(&mut self) -> Parsed<Expression> {
        let mut left = self.assignment()?;
        while self.is(",") {
            let place = self.advance().place;
            let right = self.assignment()?;
            left = self.node(Form::Binary(",", left, right), place)?;
        }
        Ok(left)
    }

    pub(super) fn assignment(&mut self) -> Parsed<Expression> {
        self.nested(|parser| {
            let left = parser.binary(0)?;
            let place = parser.place();
            let form = if parser.take("?") {
                let yes = parser.expression()?;
                parser.expect(":")?;
                Form::Choice(left, yes, parser.assignment()?)
            } else if let Some(operator) = ASSIGNING.iter().find(|operator| parser.is(operator)) {
                parser.advance();
                Form::Assign(operator, left, parser.assignment()?)
            } else {
                return Ok(left);
            };
            parser.node(form, place)
        })
    }

    /// An expression without comparisons, as among the arguments of a template.
    pub(super) fn sum(&mut self) -> Parsed<Expression> {
        self.binary(SUM)
    }

    fn binary(&mut self, loosest: usize) -> Parsed<Expression> {
        let mut left = self.prefixed()?;
        loop {
            let is_shift = self.is(">") && self.ahead(1).is(">") && !self.ahead(1).follows_space;
            let text = if is_shift { ">>" } else { &self.peek().text };
            let found = BINARY
                .iter()
                .enumerate()
                .find_map(|(level, all)| Some((level, *all.iter().find(|each| **each == text)?)));
            let Some((level, operator)) = found.filter(|(level, _)| *level >= loosest) else { return Ok(left) };
            let place = self.place();
            self.at += 1 + usize::from(is_shift);
            let right = self.binary(level + 1)?;
            left = self.node(Form::Binary(operator, left, right), place)?;
        }
    }

    pub(super) fn prefixed(&mut self) -> Parsed<Expression> {
        let place = self.place();
        let form = if let Some(operator) = PREFIX.iter().find(|operator| self.is(operator)) {
            self.advance();
            Form::Prefix(operator, self.nested(Self::prefixed)?)
        } else if self.is("sizeof") || self.peek().text.starts_with("__is_") {
            let name = self.advance().text.clone();
            let name = if self.take("...") { "sizeof...".into() } else { name };
            Form::Trait(name, self.nested(Self::type_or_expression)?)
        } else if self.take("new") {
            self.nested(Self::creation)?
        } else if self.take("delete") {
            if self.take("[") {
                self.expect("]")?;
            }
            Form::Delete(self.nested(Self::prefixed)?)
        } else if self.take("throw") {
            Form::Throw(if self.is(";") { None } else { Some(self.assignment()?) })
        } else if self.is("(")
            && let Some(ty) = self.attempt(Self::cast)
        {
            Form::Cast(ty, self.nested(Self::prefixed)?, false)
        } else {
            return self.postfixed();
        };
        self.node(form, place)
    }

    fn cast(&mut self) -> Parsed<Option<TypeName>> {
        self.advance();
        let ty = self.type_name()?;
        self.expect(")")?;
        let is_operand = !matches!(self.peek().sort, Sort::Symbol | Sort::End);
        let may_be_operand = self.is_any(&PREFIX) || self.is_any(&["(", "::", "{"]);
        let is_type = self.is_certain(&ty) && !matches!(ty, TypeName::Array(..));
        Ok((is_operand || may_be_operand && is_type).then_some(ty))
    }

    /// What follows `new`.
    fn creation(&mut self) -> Parsed<Form> {
        let mut at = None;
        if self.take("(") {
            at = Some(self.expression()?);
            self.expect(")")?;
        }
        let base = self.base_type()?;
        let (ty, count) = match self.indirections(base).and_then(|ty| self.bounds(ty))? {
            TypeName::Array(element, Some(count)) => ((*element).clone(), Some(count)),
            TypeName::Array(..) => return self.missing("the length of the array"),
            ty => (ty, None),
        };
        Ok(Form::New { at, ty, count, initial: self.bracketed()? })
    }

    /// Arguments in round brackets or in braces, if they follow.
    pub(super) fn bracketed(&mut self) -> Parsed<Option<Initial>> {
        Ok(match &*self.peek().text {
            "(" => Some(Initial::Arguments(self.arguments(")")?)),
            "{" => Some(Initial::Braces(self.primary()?)),
            _ => None,
        })
    }

    fn arguments(&mut self, close: &str) -> Parsed<Vec<Expression>> {
        self.advance();
        self.list(close, |parser| {
            if parser.is(".") {
                return parser.unsupported("Naming members in braces is");
            }
            let argument = parser.assignment()?;
            let place = argument.place;
            if parser.take("...") { parser.node(Form::Expansion(argument), place) } else { Ok(argument) }
        })
    }

    fn postfixed(&mut self) -> Parsed<Expression> {
        let mut left = self.primary()?;
        loop {
            let mut place = self.place();
            let form = match &*self.peek().text {
                "(" => {
                    place = left.place;
                    Form::Call(left, self.arguments(")")?)
                }
                "[" => {
                    self.advance();
                    let index = self.expression()?;
                    self.expect("]").map(|()| Form::Index(left, index))?
                }
                "." | "->" => {
                    let is_arrow = self.advance().is("->");
                    place = self.place();
                    Form::Member(left, is_arrow, self.path(false)?)
                }
                "++" | "--" => Form::Postfix(if self.advance().is("++") { "++" } else { "--" }, left),
                _ => return Ok(left),
            };
            left = self.node(form, place)?;
        }
    }

    fn primary(&mut self) -> Parsed<Expression> {
        let (token, place) = (self.peek(), self.place());
        let form = match (token.sort, &*token.text) {
            (Sort::Number, _) => literals::number(self.advance()).map(|(number, cell)| Form::Number(number, cell))?,
            (Sort::Character, _) => match literals::bytes(self.advance())[..] {
                [byte] => Form::Number(Number::Char, byte as i8 as u64),
                _ => return fault(place, "Single quotes hold one character. Text goes in double quotes"),
            },
            (Sort::Text, _) => {
                let mut bytes = Vec::new();
                while self.peek().sort == Sort::Text {
                    bytes.extend(literals::bytes(self.advance()));
                }
                match !self.peek().follows_space && (self.take("s") || self.take("sv")) {
                    true => {
                        let string = TypeName::Named(Path::plain("string", place));
                        Form::Cast(string, self.node(Form::Text(bytes.into()), place)?, false)
                    }
                    false => Form::Text(bytes.into()),
                }
            }
            (_, "true" | "false") => Form::Number(Number::Bool, self.advance().is("true").into()),
            (_, "nullptr" | "this") => {
                if self.advance().is("this") {
                    Form::This
                } else {
                    Form::Null
                }
            }
            (_, "(") => {
                self.advance();
                let inner = self.expression()?;
                return self.expect(")").map(|()| inner);
            }
            (_, "{") => Form::Braces(self.arguments("}")?),
            (_, "[") => Form::Lambda(self.lambda()?),
            (_, "static_cast" | "dynamic_cast" | "const_cast" | "reinterpret_cast") => {
                self.advance();
                self.expect("<")?;
                let ty = self.type_name()?;
                self.expect(">")?;
                if !self.is("(") {
                    return self.missing("\"(\"");
                }
                Form::Cast(ty, self.primary()?, token.is("dynamic_cast"))
            }
            (_, "typeid") => return self.unsupported("typeid is"),
            (_, word) if BUILT_IN.contains(&word) || word == "typename" || word == "decltype" => {
                let ty = self.base_type()?;
                let Some(initial) = self.bracketed()? else { return self.missing("\"(\" after the type") };
                Form::Construct(ty, initial)
            }
            _ if Self::is_name(token) || token.is("::") || token.is("operator") => match self.path(false)? {
                path if self.is("{") => Form::Construct(TypeName::Named(path), Initial::Braces(self.primary()?)),
                path => Form::Name(path),
            },
            _ => return self.missing("a value"),
        };
        self.node(form, place)
    }

    fn lambda(&mut self) -> Parsed<Lambda> {
        let (place, mut by_default) = (self.advance().place, None);
        let captures = self.list("]", |parser| {
            let by_reference = parser.take("&");
            if by_reference && parser.is_any(&[",", "]"]) || parser.take("=") {
                by_default = Some(by_reference);
                return Ok(None);
            }
            let name: Name = if parser.take("this") { "this".into() } else { parser.name()? };
            Ok(Some((name, by_reference, if parser.take("=") { Some(parser.assignment()?) } else { None })))
        })?;
        let start = self.at;
        let call: Declaration = self.lambda_function(Path::plain("operator()", place))?;
        let is_member = |index: usize| [".", "->", "::"].contains(&&*self.tokens[index - 1].text);
        let words = (start..self.at).filter(|&index| self.tokens[index].sort == Sort::Word && !is_member(index));
        let mut mentions: Vec<_> = words.map(|index| self.tokens[index].text.clone()).collect();
        mentions.sort();
        mentions.dedup();
        Ok(Lambda { by_default, captures: captures.into_iter().flatten().collect(), mentions, call })
    }
}
