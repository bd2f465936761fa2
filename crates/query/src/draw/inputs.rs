//! TTree::Draw's language: what the inputs of its programs are, and its own names and functions.

use rootscope_batch::rows::Reduction;
use rootscope_columns::Level;
use rootscope_formula::{Dialect, Expression, Kind, Program, Term};
use serde::{Deserialize, Serialize};

use crate::compile::{Access, Item, Language, Made, Text, TextTest, Value};

/// A way through the arrays of a column.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Operand {
    pub column: usize,
    pub levels: Vec<Level>,
    pub indices: Vec<Index>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Index {
    /// A loop goes through all elements.
    Free,
    At(u32),
    /// One for each entry, from the inner loop of this number.
    Computed(usize),
    /// A loop goes through all that this inner loop gives.
    Each(usize),
}

/// The numbers in it are those of operands and of inner loops.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Input {
    Value(usize),
    /// The second half of a 64-bit integer.
    Rest(usize),
    Size(usize),
    /// The centre of a string's bin on an axis.
    Label {
        operand: usize,
        axis: usize,
    },
    Text(TextTest, [Text<usize>; 2]),
    Entry,
    LocalEntry,
    LocalEntries,
    Listed(Vec<u64>),
    Iteration,
    Length,
    Reduce(Reduction, usize),
    /// The value that an inner loop has at this iteration, or whether it has one. As in ROOT, an expression in which
    /// nothing else changes from row to row stays at the first iteration.
    Alternative {
        inner: usize,
        presence: bool,
    },
}

impl Input {
    pub fn operands(&self) -> Vec<usize> {
        match self {
            Self::Value(operand) | Self::Rest(operand) | Self::Size(operand) | Self::Label { operand, .. } => {
                vec![*operand]
            }
            Self::Text(_, texts) => {
                texts.iter().filter_map(|text| if let Text::Stored(at) = text { Some(*at) } else { None }).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// An expression with loops of its own, over the same entries as the one that it is in.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Inner {
    pub value: Program,
    pub condition: Option<Program>,
}

/// How often a value changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Pace {
    Entry,
    /// With each row that others make.
    Row,
    /// It makes rows itself.
    Loop,
}

/// All that the programs of a query refer to.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Inputs {
    pub list: Vec<(Input, Pace)>,
    pub operands: Vec<Operand>,
    pub inner: Vec<Inner>,
    /// Of the whole chain.
    pub entries: u64,
}

pub(crate) fn number_of<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

const NAMES: [(&str, Input); 5] = [
    ("Entry$", Input::Entry),
    ("LocalEntry$", Input::LocalEntry),
    ("LocalEntries$", Input::LocalEntries),
    ("Iteration$", Input::Iteration),
    ("Length$", Input::Length),
];

/// With the number of their arguments.
const REDUCTIONS: [(&str, Reduction, usize); 6] = [
    ("Length$", Reduction::Length, 1),
    ("Sum$", Reduction::Sum, 1),
    ("Min$", Reduction::Min, 1),
    ("Max$", Reduction::Max, 1),
    ("MinIf$", Reduction::Min, 2),
    ("MaxIf$", Reduction::Max, 2),
];

impl Inputs {
    pub fn pace(&self, inputs: impl Iterator<Item = usize>) -> Pace {
        inputs.map(|input| self.list[input].1).max().unwrap_or(Pace::Entry)
    }

    pub fn add(&mut self, input: Input) -> usize {
        let loops = |&operand: &usize| {
            self.operands[operand].indices.iter().any(|index| matches!(index, Index::Free | Index::Each(_)))
        };
        let pace = match input {
            Input::Iteration | Input::Length => Pace::Row,
            _ if input.operands().iter().any(loops) => Pace::Loop,
            _ => Pace::Entry,
        };
        number_of(&mut self.list, (input, pace))
    }

    pub fn operand(&mut self, Access { column, levels, indices, .. }: Access) -> usize {
        let mut index = |index: Option<Value>| match index {
            None => Index::Free,
            Some(index)
                if let Some(at) = index.expression.as_constant().filter(|_| index.expression.kind() == Kind::Int) =>
            {
                Index::At(at as u32)
            }
            Some(index) if self.pace(index.expression.inputs()) == Pace::Loop => Index::Each(self.inner(index, None)),
            Some(index) => Index::Computed(self.inner(index, None)),
        };
        let indices = indices.into_iter().map(&mut index).collect();
        number_of(&mut self.operands, Operand { column, levels, indices })
    }

    fn inner(&mut self, value: Value, condition: Option<Value>) -> usize {
        let program = |value: Value| value.expression.into_program();
        number_of(&mut self.inner, Inner { value: program(value), condition: condition.map(program) })
    }

    pub fn reduced(&mut self, reduction: Reduction, value: Value, condition: Option<Value>) -> Value {
        let inner = self.inner(value, condition);
        match self.add(Input::Reduce(reduction, inner)) {
            input if reduction == Reduction::Length => Value::count(input),
            input => Value::new(Expression::input(input, Kind::Double), 0),
        }
    }

    /// The columns whose outermost array a value loops through.
    pub fn looped_columns(&self, value: &Value) -> Vec<usize> {
        let mut columns = Vec::new();
        let mut pending: Vec<_> = value.expression.inputs().collect();
        while let Some(input) = pending.pop() {
            for operand in self.list[input].0.operands().into_iter().map(|operand| &self.operands[operand]) {
                match operand.indices.iter().find(|index| matches!(index, Index::Free | Index::Each(_))) {
                    Some(Index::Each(inner)) => pending.extend(self.inner[*inner].value.inputs()),
                    Some(_) => columns.push(operand.column),
                    None => {}
                }
            }
        }
        columns
    }
}

impl Language for Inputs {
    fn dialect(&self) -> Dialect {
        Dialect::Tree
    }

    fn name(&mut self, name: &str) -> Option<Item> {
        Some(Item::Value(match NAMES.into_iter().find(|(known, _)| *known == name) {
            Some((_, input)) => Value::count(self.add(input)),
            None if name == "Entries$" => {
                Value { plain: Some(rootscope_io::NumberType::I64), ..Value::integer(self.entries.into()) }
            }
            None => return None,
        }))
    }

    fn vocabulary(&self) -> Vec<String> {
        let names = NAMES.map(|(name, _)| name).into_iter().chain(REDUCTIONS[1..].iter().map(|(name, ..)| *name));
        names.chain(["Entries$", "Alt$", "Inside$", "strstr"]).map(String::from).collect()
    }

    fn read(&mut self, access: Access) -> Made<Value> {
        let (kind, plain, operand) = (access.kind(), Some(access.number), self.operand(access));
        let input = self.add(Input::Value(operand));
        let expression = match kind {
            Kind::Wide => Expression::wide_input(input, self.add(Input::Rest(operand))),
            Kind::Float => Expression::input(input, Kind::Double),
            _ => Expression::input(input, kind),
        };
        Ok(Value { expression, depth: 0, plain })
    }

    fn size(&mut self, access: Access) -> Made<Value> {
        let operand = self.operand(access);
        Ok(Value::new(Expression::input(self.add(Input::Size(operand)), Kind::Int), 0))
    }

    fn test_text(&mut self, test: TextTest, texts: [Text<Access>; 2]) -> Made<Value> {
        let texts = texts.map(|text| match text {
            Text::Literal(text) => Text::Literal(text),
            Text::Stored(access) => Text::Stored(self.operand(access)),
        });
        Ok(Value::new(Expression::input(self.add(Input::Text(test, texts)), Kind::Bool), 0))
    }

    fn listed(&mut self, entries: &[u64]) -> Value {
        Value::new(Expression::input(self.add(Input::Listed(entries.to_vec())), Kind::Bool), 0)
    }

    fn call(&mut self, name: &str, arguments: &[Value]) -> Option<Made<Value>> {
        let reduction = REDUCTIONS.into_iter().find(|(known, ..)| *known == name);
        let wanted = reduction.map(|(.., count)| count).or((name == "Alt$").then_some(2))?;
        if arguments.len() != wanted {
            return Some(Err(format!(
                "{name} takes {}, not {}",
                ["one argument", "2 arguments"][wanted - 1],
                arguments.len()
            )));
        }
        if let Some((_, reduction, _)) = reduction {
            return Some(Ok(self.reduced(reduction, arguments[0].clone(), arguments.get(1).cloned())));
        }
        let inner = self.inner(arguments[0].clone(), None);
        let [present, value] = [true, false].map(|presence| {
            Value::new(
                Expression::input(self.add(Input::Alternative { inner, presence }), arguments[0].expression.kind()),
                0,
            )
        });
        let chosen = Value::of_term(&Term::Choose, vec![present, value, arguments[1].clone()], Dialect::Tree);
        let is_whole = arguments[1].expression.kind() <= Kind::Wide;
        Some(chosen.map(|chosen| Value { plain: arguments[0].plain.filter(|_| is_whole), ..chosen }))
    }

    fn index(&mut self, _: Value, _: Value) -> Made<Value> {
        Err("Only a branch can have an index".into())
    }

    fn method(&mut self, _: Value, name: &str, _: Vec<Value>) -> Made<Value> {
        Err(format!("A number has no method {name}"))
    }
}
