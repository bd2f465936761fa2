//! Parses an expression into terms in postfix order, so that nothing after it needs to recurse.

use crate::operators::Operator;
use crate::tokens::{self, Token};
use crate::{Dialect, Fault, functions};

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
    /// With whether it is written as an integer.
    Number(f64, bool),
    /// With its byte offset.
    Variable(Variable<'a>, usize),
    /// A function, and how many arguments it is given.
    Call(usize, usize),
    Negate,
    Not,
    Binary(Operator),
    Choose,
}

pub(crate) fn parse(text: &str, dialect: Dialect) -> Result<Vec<Term<'_>>, Fault> {
    if text.len() > MAX_LENGTH {
        return Err((format!("An expression can have at most {MAX_LENGTH} characters"), MAX_LENGTH));
    }
    let mut parser = Parser { tokens: tokens::split(text, dialect)?, dialect, next: 0, terms: Vec::new(), depth: 0 };
    parser.expression()?;
    match parser.peek() {
        Token::End if dialect == Dialect::Function => Ok(with_typed_divisions(parser.terms)),
        Token::End => Ok(parser.terms),
        Token::Symbol(symbol) => parser.fail(format!("This {symbol} is not expected here")),
        _ => parser.fail("An operator is missing"),
    }
}

/// In C++, `1/2` is 0.
fn with_typed_divisions(mut terms: Vec<Term>) -> Vec<Term> {
    let mut integers = Vec::new();
    for term in &mut terms {
        let mut take = |count: usize| integers.split_off(integers.len() - count);
        let is_integer = match term {
            Term::Number(_, is_integer) => *is_integer,
            Term::Variable(..) => false,
            Term::Call(_, count) => {
                take(*count);
                false
            }
            Term::Negate => take(1) == [true],
            Term::Not => {
                take(1);
                true
            }
            Term::Choose => take(3)[1..] == [true; 2],
            Term::Binary(operator) => {
                let both = take(2) == [true; 2];
                if *operator == Operator::Divide {
                    *operator = if both { Operator::WholeQuotient } else { Operator::Quotient };
                }
                operator.is_test() || both && *operator != Operator::Power
            }
        };
        integers.push(is_integer);
    }
    terms
}

struct Parser<'a> {
    dialect: Dialect,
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
        let (dialect, outer) = (self.dialect, outer.map(|outer| outer.rank(self.dialect)));
        self.nested(Self::operand)?;
        while let Token::Symbol(symbol) = self.peek()
            && let Some(operator) = Operator::from_symbol(symbol)
            && let rank = Some(operator.rank(dialect))
            && (rank > outer || rank == outer && operator.groups_to_the_right(dialect))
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
            Token::Number(value, is_integer) => self.terms.push(Term::Number(value, is_integer)),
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
        let number = functions::find(name, self.dialect)
            .ok_or_else(|| (format!("The function {name} is not supported"), offset))?;
        let mut given = 0;
        while !self.accept(")") {
            if given > 0 && !self.accept(",") {
                return self.fail("A ) is missing");
            }
            self.expression()?;
            given += 1;
        }
        match functions::get(number).arguments().into_inner() {
            (least, most) if (least..=most).contains(&given) => self.terms.push(Term::Call(number, given)),
            (1, 1) => return Err((format!("{name} takes one argument, not {given}"), offset)),
            (least, most) if least < most => {
                return Err((format!("{name} takes {least} to {most} arguments, not {given}"), offset));
            }
            (wanted, _) => return Err((format!("{name} takes {wanted} arguments, not {given}"), offset)),
        }
        Ok(())
    }

    fn variable(&mut self, name: &'a str, offset: usize) -> Result<(), Fault> {
        let mut indices = Vec::new();
        while self.accept("[") {
            let index = match self.peek() {
                Token::Number(index, _) if index == f64::from(index as u32) => Some(index as u32),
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
