//! Parses an expression into terms in postfix order, so that nothing after it needs to recurse.

use crate::operators::Operator;
use crate::tokens::{self, Token};
use crate::{Fault, functions};

const MAX_LENGTH: usize = 100_000;
const MAX_NESTING: usize = 250;

/// A name in an expression, for the caller to resolve.
#[derive(Debug, Clone, PartialEq)]
pub struct Variable<'a> {
    pub name: &'a str,
    /// One per pair of brackets; `None` for empty ones.
    pub indices: Vec<Option<u32>>,
}

#[derive(Debug)]
pub(crate) enum Term<'a> {
    Number(f64),
    /// With its byte offset.
    Variable(Variable<'a>, usize),
    Call(usize),
    Negate,
    Not,
    Binary(Operator),
    Choose,
}

pub(crate) fn parse(text: &str) -> Result<Vec<Term<'_>>, Fault> {
    if text.len() > MAX_LENGTH {
        return Err((format!("An expression can have at most {MAX_LENGTH} characters"), MAX_LENGTH));
    }
    let mut parser = Parser { tokens: tokens::split(text)?, next: 0, terms: Vec::new(), depth: 0 };
    parser.expression()?;
    match parser.peek() {
        Token::End => Ok(parser.terms),
        Token::Symbol(symbol) => parser.fail(format!("This {symbol} is not expected here")),
        _ => parser.fail("An operator is missing"),
    }
}

struct Parser<'a> {
    tokens: Vec<(Token<'a>, usize)>,
    next: usize,
    terms: Vec<Term<'a>>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next].0
    }

    fn offset(&self) -> usize {
        self.tokens[self.next].1
    }

    fn fail<T>(&self, cause: impl Into<String>) -> Result<T, Fault> {
        Err((cause.into(), self.offset()))
    }

    fn accept(&mut self, symbol: &'static str) -> bool {
        let found = self.peek() == Token::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, symbol: &'static str) -> Result<(), Fault> {
        if self.accept(symbol) { Ok(()) } else { self.fail(format!("A {symbol} is missing")) }
    }

    fn nested(&mut self, body: impl FnOnce(&mut Self) -> Result<(), Fault>) -> Result<(), Fault> {
        if self.depth == MAX_NESTING {
            return self.fail(format!("An expression can nest at most {MAX_NESTING} deep"));
        }
        self.depth += 1;
        body(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn expression(&mut self) -> Result<(), Fault> {
        self.binary(None)?;
        if self.accept("?") {
            self.nested(Self::expression)?;
            self.expect(":")?;
            self.nested(Self::expression)?;
            self.terms.push(Term::Choose);
        }
        Ok(())
    }

    /// Parses operands joined by the operators that bind tighter than `outer`.
    fn binary(&mut self, outer: Option<Operator>) -> Result<(), Fault> {
        self.nested(Self::operand)?;
        while let Token::Symbol(symbol) = self.peek()
            && let Some(operator) = Operator::from_symbol(symbol)
            && (Some(operator) > outer || Some(operator) == outer && operator.groups_to_the_right())
        {
            self.next += 1;
            self.nested(|parser| parser.binary(Some(operator)))?;
            self.terms.push(Term::Binary(operator));
        }
        Ok(())
    }

    fn operand(&mut self) -> Result<(), Fault> {
        let (token, offset) = self.tokens[self.next];
        self.next += usize::from(token != Token::End);
        match token {
            Token::Number(value) => self.terms.push(Term::Number(value)),
            Token::Name(name) if self.accept("(") => self.call(name, offset)?,
            Token::Name(name) => self.variable(name, offset)?,
            Token::Symbol("(") => {
                self.expression()?;
                self.expect(")")?;
            }
            // A sign takes in a power after it: -x^2 is negative.
            Token::Symbol(sign @ ("-" | "+")) => {
                self.binary(Some(Operator::Divide))?;
                self.terms.extend((sign == "-").then_some(Term::Negate));
            }
            Token::Symbol("!") => {
                self.nested(Self::operand)?;
                self.terms.push(Term::Not);
            }
            Token::Symbol(_) | Token::End => return Err(("A value is missing".into(), offset)),
        }
        Ok(())
    }

    fn call(&mut self, name: &str, offset: usize) -> Result<(), Fault> {
        let number = functions::find(name).ok_or_else(|| (format!("The function {name} is not supported"), offset))?;
        let mut given = 0;
        while !self.accept(")") {
            if given > 0 && !self.accept(",") {
                return self.fail("A ) is missing");
            }
            self.expression()?;
            given += 1;
        }
        match functions::get(number).arguments() {
            wanted if wanted == given => self.terms.push(Term::Call(number)),
            1 => return Err((format!("{name} takes one argument, not {given}"), offset)),
            wanted => return Err((format!("{name} takes {wanted} arguments, not {given}"), offset)),
        }
        Ok(())
    }

    fn variable(&mut self, name: &'a str, offset: usize) -> Result<(), Fault> {
        let mut indices = Vec::new();
        while self.accept("[") {
            let index = match self.peek() {
                Token::Number(index) if index == f64::from(index as u32) => Some(index as u32),
                _ => None,
            };
            self.next += usize::from(index.is_some());
            if !self.accept("]") {
                let cut_off = self.peek() == Token::End;
                return self.fail(if cut_off {
                    "A ] is missing"
                } else {
                    "Only a whole number is supported as an index"
                });
            }
            indices.push(index);
        }
        self.terms.push(Term::Variable(Variable { name, indices }, offset));
        Ok(())
    }
}
