//! The parser's position in the tokens, and its limits.

use rustc_hash::FxHashSet;

use super::tokens::{Sort, Token};
use super::{Fault, Name, Parsed, Place, Statement, fault};

/// How deep brackets, statements and chains of operators may nest.
pub(super) const DEEPEST: u32 = 256;

/// The names that are known to be types, which decides what `(a) - b` and `a * b` mean.
#[derive(Default)]
pub(crate) struct Vocabulary(pub FxHashSet<Name>);

pub(crate) struct Parser<'a> {
    pub(super) tokens: &'a [Token],
    pub(super) at: usize,
    pub(super) vocabulary: &'a mut Vocabulary,
    keys: &'a mut u32,
    depth: u32,
    /// Trying one reading after another must not take for ever.
    steps_left: usize,
}

const KEYWORDS: [&str; 58] = [
    "auto",
    "bool",
    "break",
    "case",
    "catch",
    "char",
    "class",
    "const",
    "const_cast",
    "constexpr",
    "continue",
    "decltype",
    "default",
    "delete",
    "do",
    "double",
    "dynamic_cast",
    "else",
    "enum",
    "explicit",
    "extern",
    "false",
    "float",
    "for",
    "friend",
    "goto",
    "if",
    "inline",
    "int",
    "long",
    "mutable",
    "namespace",
    "new",
    "nullptr",
    "operator",
    "private",
    "protected",
    "public",
    "reinterpret_cast",
    "return",
    "short",
    "signed",
    "sizeof",
    "static",
    "static_cast",
    "struct",
    "switch",
    "template",
    "this",
    "throw",
    "true",
    "try",
    "typedef",
    "typename",
    "unsigned",
    "using",
    "void",
    "while",
];

/// Whether a word can name a variable.
pub(crate) fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| !first.is_ascii_digit()) && KEYWORDS.binary_search(&word).is_err()
}

impl<'a> Parser<'a> {
    /// The tokens end with one of the sort `End`. `keys` counts the variables of the session.
    pub fn new(tokens: &'a [Token], vocabulary: &'a mut Vocabulary, keys: &'a mut u32) -> Self {
        Self { tokens, at: 0, vocabulary, keys, depth: 0, steps_left: 10_000 + 60 * tokens.len() }
    }

    /// A whole file, or what was typed at the prompt.
    pub fn unit(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        while self.peek().sort != Sort::End {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    pub(super) fn ahead(&self, count: usize) -> &'a Token {
        &self.tokens[(self.at + count).min(self.tokens.len() - 1)]
    }

    pub(super) fn peek(&self) -> &'a Token {
        self.ahead(0)
    }

    pub(super) fn place(&self) -> Place {
        self.peek().place
    }

    pub(super) fn is(&self, text: &str) -> bool {
        self.peek().is(text)
    }

    pub(super) fn is_any(&self, texts: &[&str]) -> bool {
        texts.contains(&&*self.peek().text)
    }

    pub(super) fn is_end(&self) -> bool {
        self.peek().sort == Sort::End
    }

    pub(super) fn advance(&mut self) -> &'a Token {
        let token = self.peek();
        self.at += usize::from(!self.is_end());
        token
    }

    pub(super) fn take(&mut self, text: &str) -> bool {
        let is_there = self.is(text);
        self.at += usize::from(is_there);
        is_there
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { self.missing(&format!("\"{text}\"")) }
    }

    /// The last statement of all needs no semicolon.
    pub(super) fn end_statement(&mut self) -> Parsed<bool> {
        let is_there = self.take(";");
        if !is_there && !self.is_end() {
            let last = &self.tokens[self.at.saturating_sub(1)];
            let place = Place { column: last.place.column + last.text.chars().count() as u32, ..last.place };
            return fault(place, format!("Expected \";\" before \"{}\"", self.peek().text));
        }
        Ok(is_there)
    }

    pub(super) fn missing<T>(&self, what: &str) -> Parsed<T> {
        let found = if self.is_end() { "the text ends".into() } else { format!("found \"{}\"", self.peek().text) };
        fault(self.place(), format!("Expected {what}, but {found}"))
    }

    pub(super) fn unsupported<T>(&self, what: &str) -> Parsed<T> {
        fault(self.place(), format!("{what} not supported"))
    }

    pub(super) fn is_name(token: &Token) -> bool {
        token.sort == Sort::Word && is_name(&token.text)
    }

    pub(super) fn name(&mut self) -> Parsed<Name> {
        if Self::is_name(self.peek()) { Ok(self.advance().text.clone()) } else { self.missing("a name") }
    }

    pub(super) fn key(&mut self) -> u32 {
        *self.keys += 1;
        *self.keys
    }

    /// Reads one thing within another.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= DEEPEST || self.steps_left == 0 {
            self.steps_left = 0;
            return Err(self.too_deep());
        }
        (self.depth, self.steps_left) = (self.depth + 1, self.steps_left - 1);
        let result = read(self);
        self.depth -= 1;
        result
    }

    pub(super) fn too_deep(&self) -> Fault {
        Fault { cause: format!("This is nested too deeply: the limit is {DEEPEST} levels"), place: self.place() }
    }

    /// Tries a reading, and goes back if it gives nothing.
    pub(super) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<Option<T>>) -> Option<T> {
        let start = self.at;
        let found = self.nested(read).ok().flatten();
        if found.is_none() {
            self.steps_left = self.steps_left.saturating_sub((self.at - start) / 8);
            self.at = start;
        }
        found
    }

    /// Items with commas between them, up to and with the closing bracket.
    pub(super) fn list<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.take(close) {
            items.push(item(self)?);
            if !self.is(close) && !self.take(",") {
                return self.missing(&format!("\",\" or \"{close}\""));
            }
        }
        Ok(items)
    }

    /// How far ahead the token after the partner of the bracket at hand is.
    pub(super) fn past_brackets(&self) -> usize {
        let mut depth = 0;
        let closes = |token: &Token| {
            depth +=
                i32::from(matches!(&*token.text, "(" | "[" | "{")) - i32::from(matches!(&*token.text, ")" | "]" | "}"));
            depth <= 0
        };
        self.tokens[self.at..].iter().position(closes).map_or(self.tokens.len() - 1 - self.at, |end| end + 1)
    }

    pub(super) fn skip_attributes(&mut self) {
        while self.is("[") && self.ahead(1).is("[") || self.take("__attribute__") {
            self.at = (self.at + self.past_brackets()).min(self.tokens.len() - 1);
        }
    }
}
