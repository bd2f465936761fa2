//! What the two languages of queries share: names, members, getters, strings, vectors and arithmetic. What arrays
//! mean is each [`Language`]'s own business.

mod binder;
mod compiler;
mod stored;
mod vectors;

pub(crate) use binder::{Binder, Known, Wanted};
pub(crate) use compiler::Compiler;
use rootscope_columns::Level;
use rootscope_formula::{Dialect, Expression, Kind, Term};
use rootscope_io::NumberType;
use serde::{Deserialize, Serialize};
pub(crate) use stored::Stored;
pub(crate) use vectors::Vector;

/// Says why there is nothing.
pub(crate) type Made<T> = Result<T, String>;

/// Numbers: one for each row or entry, or arrays of them.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Value {
    pub expression: Expression,
    /// How deeply it is nested in arrays.
    pub depth: usize,
    /// Present if it is a stored number or a count, as it is.
    pub plain: Option<NumberType>,
}

impl Value {
    pub fn new(expression: Expression, depth: usize) -> Self {
        Self { expression, depth, plain: None }
    }

    pub fn count(input: usize) -> Self {
        Self { plain: Some(NumberType::I64), ..Self::new(Expression::input(input, Kind::Int), 0) }
    }

    pub fn integer(whole: i128) -> Self {
        Self::new(Expression::integer(whole), 0)
    }

    pub fn of_term(term: &Term, operands: Vec<Self>, dialect: Dialect) -> Made<Self> {
        let depth = operands.iter().map(|operand| operand.depth).max().unwrap_or(0);
        let operands = operands.into_iter().map(|operand| operand.expression).collect();
        Ok(Self::new(Expression::of_term(term, operands, dialect)?, depth))
    }

    /// A formula in C++, whose names `resolve` explains.
    pub fn formula(text: &str, resolve: &mut dyn FnMut(&str) -> Made<Self>) -> Made<Self> {
        let mut depth = 0;
        let mut inner =
            |name: &str| resolve(name).inspect(|value| depth = value.depth.max(depth)).map(|value| value.expression);
        let expression = Expression::compile(text, Dialect::Cpp, &mut inner).map_err(|error| error.cause)?;
        Ok(Self::new(expression, depth))
    }

    /// A formula about `a`, `b`, `c` and so on.
    pub fn about(text: &str, arguments: &[Self]) -> Made<Self> {
        let position = |name: &str| ["a", "b", "c", "d", "e", "f", "g", "h"].iter().position(|known| *known == name);
        Self::formula(text, &mut |name| {
            position(name).and_then(|at| arguments.get(at)).cloned().ok_or_else(|| "An argument is missing".into())
        })
    }
}

/// A way through the arrays of a column.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Access {
    pub column: usize,
    pub levels: Vec<Level>,
    /// One for each level that is entered; nothing for all of its elements.
    pub indices: Vec<Option<Value>>,
    pub number: NumberType,
}

impl Access {
    pub fn kind(&self) -> Kind {
        match self.number {
            NumberType::Bool => Kind::Bool,
            NumberType::I64 | NumberType::U64 => Kind::Wide,
            NumberType::F32 => Kind::Float,
            NumberType::F64 => Kind::Double,
            _ => Kind::Int,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Text<T> {
    Literal(String),
    Stored(T),
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum TextTest {
    Equals,
    Contains,
}

impl TextTest {
    pub fn holds(self, text: &[u8], other: &[u8]) -> bool {
        match self {
            Self::Equals => text == other,
            Self::Contains => other.is_empty() || text.windows(other.len()).any(|part| part == other),
        }
    }
}

/// What a part of an expression stands for.
#[derive(Debug, Clone)]
pub(crate) enum Item {
    Value(Value),
    Literal(String),
    Stored(Stored),
    Vector(Vector),
    /// A friend, before the name of one of its branches.
    Table(usize),
    Blank,
}

pub(crate) trait Language {
    fn dialect(&self) -> Dialect;
    /// The language's own names, which come before the tree's.
    fn name(&mut self, name: &str) -> Option<Item>;
    /// The names of that kind, and of its own functions.
    fn vocabulary(&self) -> Vec<String>;
    fn read(&mut self, access: Access) -> Made<Value>;
    /// The length of the arrays at the first level that is not entered.
    fn size(&mut self, access: Access) -> Made<Value>;
    fn test_text(&mut self, test: TextTest, texts: [Text<Access>; 2]) -> Made<Value>;
    /// Whether the entry is in a list.
    fn listed(&mut self, entries: &[u64]) -> Value;
    /// Calls one of its own functions, if there is one of this name.
    fn call(&mut self, name: &str, arguments: &[Value]) -> Option<Made<Value>>;
    fn index(&mut self, array: Value, index: Value) -> Made<Value>;
    fn method(&mut self, object: Value, name: &str, arguments: Vec<Value>) -> Made<Value>;
    /// A value that matters only where `condition` has the given truth.
    fn guarded(&mut self, value: Value, _condition: &Value, _truth: bool) -> Value {
        value
    }
}
