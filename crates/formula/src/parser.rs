//! Parses an expression into terms in postfix order, so that nothing after it needs to recurse.

use std::ops::Range;

use crate::operators::Operator;
use crate::tokens::{self, Literal, Token};
use crate::{Dialect, Error, Fault};

const MAX_LENGTH: usize = 100_000;
const MAX_NESTING: usize = 250;

/// The types that a C cast may name.
const CASTS: [&str; 11] =
    ["bool", "int", "long", "unsigned", "size_t", "float", "double", "Int_t", "Long64_t", "Float_t", "Double_t"];

/// A term takes its operands from those before it.
#[derive(Debug, Clone, PartialEq)]
pub enum Term<'a> {
    Number(Literal),
    Text(String),
    Name(&'a str),
    /// With its number of arguments.
    Call(&'a str, usize),
    /// One or more names with dots between them.
    Member(&'a str),
    /// With its number of arguments, which come after its object.
    Method(&'a str, usize),
    /// Takes an array and what is in the brackets.
    Index,
    /// What is in empty brackets.
    Blank,
    Negate,
    Not,
    Binary(Operator),
    Choose,
}

impl Term<'_> {
    pub fn operands(&self) -> usize {
        match *self {
            Self::Number(_) | Self::Text(_) | Self::Name(_) | Self::Blank => 0,
            Self::Member(_) | Self::Negate | Self::Not => 1,
            Self::Index | Self::Binary(_) => 2,
            Self::Choose => 3,
            Self::Call(_, count) => count,
            Self::Method(_, count) => count + 1,
        }
    }
}

/// Each term, with its bytes in `text`.
pub fn parse(text: &str, dialect: Dialect) -> Result<Vec<(Term<'_>, Range<usize>)>, Error> {
    let terms = || {
        if text.len() > MAX_LENGTH {
            return Err((format!("An expression can have at most {MAX_LENGTH} characters"), MAX_LENGTH..text.len()));
        }
        let mut parser =
            Parser { tokens: tokens::split(text, dialect)?, dialect, next: 0, terms: Vec::new(), depth: 0 };
        parser.expression()?;
        match parser.peek() {
            Token::End => Ok(parser.terms),
            Token::Symbol(symbol) => parser.fail(format!("This {symbol} is not expected here")),
            _ => parser.fail("An operator is missing"),
        }
    };
    terms().map_err(|(cause, bytes)| Error::new(text, cause, bytes))
}

struct Parser<'a> {
    dialect: Dialect,
    tokens: Vec<(Token<'a>, Range<usize>)>,
    next: usize,
    terms: Vec<(Term<'a>, Range<usize>)>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next].0
    }

    fn span(&self) -> Range<usize> {
        self.tokens[self.next].1.clone()
    }

    fn fail<T>(&self, cause: impl Into<String>) -> Result<T, Fault> {
        Err((cause.into(), self.span()))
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
        let span = self.span();
        if self.accept("?") {
            self.nested(Self::expression)?;
            self.expect(":")?;
            self.nested(Self::expression)?;
            self.terms.push((Term::Choose, span));
        }
        Ok(())
    }

    /// Parses operands joined by the operators that bind tighter than `outer`.
    fn binary(&mut self, outer: Option<Operator>) -> Result<(), Fault> {
        let (dialect, outer) = (self.dialect, outer.map(|outer| outer.rank(self.dialect)));
        self.nested(Self::operand)?;
        while let Token::Symbol(symbol) = self.peek()
            && let Some(operator) = Operator::from_symbol(symbol, dialect)
            && let rank = Some(operator.rank(dialect))
            && (rank > outer || rank == outer && operator.groups_to_the_right(dialect))
        {
            let span = self.span();
            self.next += 1;
            self.nested(|parser| parser.binary(Some(operator)))?;
            self.terms.push((Term::Binary(operator), span));
        }
        Ok(())
    }

    fn operand(&mut self) -> Result<(), Fault> {
        let (token, span) = self.tokens[self.next].clone();
        self.next += usize::from(token != Token::End);
        match token {
            Token::Number(literal) => self.terms.push((Term::Number(literal), span)),
            Token::Text(text) => self.terms.push((Term::Text(unescaped(text)), span)),
            Token::Name(name) => self.named(name, span, false)?,
            Token::Symbol("(") => {
                if let (Dialect::Cpp, [(Token::Name(name), _), (Token::Symbol(")"), _), ..]) =
                    (self.dialect, &self.tokens[self.next..])
                    && let Some(name) = CASTS.into_iter().find(|cast| cast == name)
                {
                    self.next += 2;
                    return self.prefixed([Term::Call(name, 1)], span);
                }
                self.expression()?;
                self.expect(")")?;
            }
            // A sign takes in a power after it: -x^2 is negative.
            Token::Symbol(sign @ ("-" | "+")) => {
                self.binary(Some(Operator::Divide))?;
                self.terms.extend((sign == "-").then_some((Term::Negate, span)));
                return Ok(());
            }
            Token::Symbol("!") => return self.prefixed([Term::Not], span),
            Token::Symbol("~") if self.dialect == Dialect::Cpp => {
                let one = Term::Number(Literal::Integer(1));
                return self.prefixed([Term::Negate, one, Term::Binary(Operator::Subtract)], span);
            }
            Token::Symbol(_) | Token::End => return Err(("A value is missing".into(), span)),
        }
        self.suffixes()
    }

    fn prefixed<const N: usize>(&mut self, terms: [Term<'a>; N], span: Range<usize>) -> Result<(), Fault> {
        self.nested(Self::operand)?;
        self.terms.extend(terms.map(|term| (term, span.clone())));
        Ok(())
    }

    fn suffixes(&mut self) -> Result<(), Fault> {
        loop {
            let start = self.span().start;
            if self.accept("[") {
                match self.peek() {
                    Token::Symbol("]") => self.terms.push((Term::Blank, self.span())),
                    _ => self.nested(Self::expression)?,
                }
                let end = self.span().end;
                self.expect("]")?;
                self.terms.push((Term::Index, start..end));
            } else if self.accept(".") || self.accept("->") {
                let (Token::Name(name), span) = self.tokens[self.next].clone() else {
                    return self.fail("The name of a member is missing");
                };
                self.next += 1;
                self.named(name, span, true)?;
            } else {
                return Ok(());
            }
        }
    }

    /// A name, or a call of its last part.
    fn named(&mut self, name: &'a str, span: Range<usize>, is_member: bool) -> Result<(), Fault> {
        let plain = if is_member { Term::Member } else { Term::Name };
        if !self.accept("(") {
            self.terms.push((plain(name), span));
            return Ok(());
        }
        let (object, called) = name.rsplit_once('.').unwrap_or(("", name));
        if !object.is_empty() {
            self.terms.push((plain(object), span.start..span.start + object.len()));
        }
        let mut given = 0;
        while !self.accept(")") {
            if given > 0 && !self.accept(",") {
                return self.fail("A ) is missing");
            }
            self.nested(Self::expression)?;
            given += 1;
        }
        let call = if is_member || !object.is_empty() { Term::Method } else { Term::Call };
        self.terms.push((call(called, given), span.end - called.len()..span.end));
        Ok(())
    }
}

/// A backslash takes the character after it as it is.
fn unescaped(text: &str) -> String {
    let mut characters = text.chars();
    std::iter::from_fn(|| characters.next().and_then(|next| if next == '\\' { characters.next() } else { Some(next) }))
        .collect()
}
