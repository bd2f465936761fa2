//! The language of analyses, compiled to a graph whose nodes each have a value or an array for every entry.

use rootscope_columns::Level;
use rootscope_formula::{Dialect, Expression, Kind, Program};
use serde::{Deserialize, Serialize};

use crate::compile::{Access, Item, Language, Made, Text, TextTest, Value};
use rootscope_batch::arrays::Operation;

/// Nodes are evaluated by recursion.
pub(super) const MAX_HEIGHT: usize = 500;

/// The numbers in it are those of other nodes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum Node {
    Column {
        column: usize,
        levels: Vec<Level>,
        part: Part,
    },
    Entry,
    Listed(Vec<u64>),
    /// Element by element. A single value goes with every element of an array.
    Each(Program),
    /// What goes wrong in `value` counts only where `condition` has this truth.
    Guarded {
        value: usize,
        condition: usize,
        truth: bool,
    },
    Text(TextTest, [Text<usize>; 2]),
    Array(Operation, Vec<usize>),
}

/// What is taken of a column.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Part {
    Values,
    /// The second halves of 64-bit integers.
    Rests,
    /// Only the lengths of its arrays.
    Lengths,
}

impl Node {
    pub fn arguments(&self) -> Vec<usize> {
        match self {
            Self::Each(program) => program.inputs().collect(),
            Self::Guarded { value, condition, .. } => vec![*value, *condition],
            Self::Text(_, texts) => {
                texts.iter().filter_map(|text| if let Text::Stored(node) = text { Some(*node) } else { None }).collect()
            }
            Self::Array(_, arguments) => arguments.clone(),
            _ => Vec::new(),
        }
    }
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// For each node, the expression that it was made for, and the length of the longest way from it to a column.
    pub sources: Vec<String>,
    pub heights: Vec<usize>,
    /// The expression that is being compiled.
    pub source: String,
    defined: Vec<(String, Item)>,
}

impl Graph {
    fn add(&mut self, node: Node) -> usize {
        let height = node.arguments().into_iter().map(|argument| self.heights[argument] + 1).max().unwrap_or(0);
        let number = crate::draw::number_of(&mut self.nodes, node);
        if number == self.heights.len() {
            self.heights.push(height);
            self.sources.push(self.source.chars().take(200).collect());
        }
        number
    }

    pub fn node(&mut self, value: Value) -> usize {
        let program = value.expression.into_program();
        program.as_input().unwrap_or_else(|| self.add(Node::Each(program)))
    }

    /// The same value, computed once however often it is used. A 64-bit integer stays as it is, to stay exact.
    pub fn kept(&mut self, value: Value) -> Value {
        match (value.expression.kind(), value.depth) {
            (Kind::Wide, _) => value,
            (kind, depth) => Value::new(Expression::input(self.node(value), kind), depth),
        }
    }

    pub fn define(&mut self, name: &str, item: Item) {
        let item = match item {
            Item::Value(value) => Item::Value(self.kept(value)),
            Item::Vector(vector) => {
                vector.clone().map(|value| Ok(self.kept(value))).map_or(Item::Vector(vector), Item::Vector)
            }
            other => other,
        };
        self.defined.push((name.into(), item));
    }

    pub fn apply(&mut self, operation: Operation, arguments: &[Value], kind: Kind, depth: usize) -> Value {
        let arguments = arguments.iter().map(|argument| self.node(argument.clone())).collect();
        Value::new(Expression::input(self.add(Node::Array(operation, arguments)), kind), depth)
    }

    /// A column with its indices applied.
    fn column(&mut self, access: &Access, part: Part, kind: Kind) -> Made<Value> {
        let given = access.indices.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let entered =
            access.indices[..given].iter().filter(|index| index.as_ref().is_none_or(|index| index.depth == 0)).count();
        let levels =
            access.levels[..if part == Part::Lengths { access.levels.len().min(entered + 1) } else { usize::MAX }
                .min(access.levels.len())]
                .to_vec();
        let depth = levels.len();
        let node = self.add(Node::Column { column: access.column, levels, part });
        access.indices[..given].iter().try_fold(Value::new(Expression::input(node, kind), depth), |array, index| {
            self.index(array, index.clone().ok_or("An index is missing")?)
        })
    }
}

impl Language for Graph {
    fn dialect(&self) -> Dialect {
        Dialect::Cpp
    }

    fn name(&mut self, name: &str) -> Option<Item> {
        match self.defined.iter().rfind(|(defined, _)| defined == name) {
            Some((_, item)) => Some(item.clone()),
            None => (name == "rdfentry_").then(|| Item::Value(Value::count(self.add(Node::Entry)))),
        }
    }

    fn vocabulary(&self) -> Vec<String> {
        self.defined
            .iter()
            .map(|(name, _)| &**name)
            .chain(super::functions::NAMES.split_whitespace())
            .map(String::from)
            .collect()
    }

    fn read(&mut self, access: Access) -> Made<Value> {
        let value = self.column(&access, Part::Values, access.kind())?;
        if access.kind() != Kind::Wide {
            return Ok(value);
        }
        let (depth, rest) = (value.depth, self.column(&access, Part::Rests, Kind::Int)?);
        Ok(Value::new(Expression::wide_input(self.node(value), self.node(rest)), depth))
    }

    fn size(&mut self, access: Access) -> Made<Value> {
        let array = self.column(&access, Part::Lengths, Kind::Int)?;
        self.method(array, "size", Vec::new())
    }

    fn test_text(&mut self, test: TextTest, texts: [Text<Access>; 2]) -> Made<Value> {
        let (mut nodes, mut depths) = (Vec::new(), Vec::new());
        for text in texts {
            nodes.push(match text {
                Text::Literal(text) => Text::Literal(text),
                Text::Stored(access) => {
                    let bytes = self.column(&access, Part::Values, Kind::Int)?;
                    depths.push(bytes.depth.checked_sub(1).ok_or("A letter cannot be compared with a string")?);
                    Text::Stored(self.node(bytes))
                }
            });
        }
        if depths.len() == 2 && depths != [0, 0] {
            return Err("An array of strings can only be compared with a string in quotes".into());
        }
        let node = self.add(Node::Text(test, [nodes.remove(0), nodes.remove(0)]));
        Ok(Value::new(Expression::input(node, Kind::Bool), depths[0]))
    }

    fn listed(&mut self, entries: &[u64]) -> Value {
        Value::new(Expression::input(self.add(Node::Listed(entries.to_vec())), Kind::Bool), 0)
    }

    fn call(&mut self, name: &str, arguments: &[Value]) -> Option<Made<Value>> {
        let name = name.trim_start_matches("ROOT::").trim_start_matches("VecOps::");
        super::functions::NAMES.split_whitespace().any(|known| known == name).then(|| self.function(name, arguments))
    }

    fn index(&mut self, array: Value, index: Value) -> Made<Value> {
        let (kind, depth) = (array.expression.kind(), array.depth);
        match (depth, index.depth) {
            (0, _) => Err("Only an array can have an index".into()),
            (_, 0) => Ok(self.apply(Operation::Element, &[array, index], kind, depth - 1)),
            (_, 1) => Ok(self.apply(Operation::Mask, &[array, index], kind, depth)),
            _ => Err("A mask must be a plain array".into()),
        }
    }

    fn method(&mut self, object: Value, name: &str, arguments: Vec<Value>) -> Made<Value> {
        if object.depth == 0 {
            return Err(format!("A number has no method {name}"));
        }
        let size = self.apply(Operation::Size, std::slice::from_ref(&object), Kind::Int, 0);
        match (name, &arguments[..]) {
            ("size", []) => Ok(size),
            ("empty", []) => Value::about("a==0", &[size]),
            ("front", []) => self.index(object, Value::integer(0)),
            ("back", []) => self.index(object, Value::about("a-1", &[size])?),
            ("at", [index]) if index.depth == 0 => self.index(object, index.clone()),
            ("at", [index, fallback]) if index.depth == 0 && object.depth == 1 => {
                let exists = Value::about("a>=0 && a<b", &[index.clone(), size])?;
                let element = self.index(object, index.clone())?;
                let element = self.guarded(element, &exists, true);
                Value::about("a ? b : c", &[exists, element, fallback.clone()])
            }
            _ => Err(format!("The method {name} of an array is not supported with these arguments")),
        }
    }

    fn guarded(&mut self, value: Value, condition: &Value, truth: bool) -> Value {
        let is_safe = |node| matches!(self.nodes[node], Node::Column { .. } | Node::Entry);
        if condition.depth > 0 || value.expression.inputs().all(is_safe) {
            return value;
        }
        let (kind, depth) = (value.expression.kind(), value.depth);
        let node = Node::Guarded { value: self.node(value), condition: self.node(condition.clone()), truth };
        Value::new(Expression::input(self.add(node), kind), depth)
    }
}
