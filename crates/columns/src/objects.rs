//! Objects that are stored whole: the types of their members, and the way from each object to the values of one.

use rootscope_io::{Error, Layout, Member, Node, NumberType, Numbers, Result, Type, Value, to_json};
use serde::{Deserialize, Serialize};

use crate::chunk::Builder;
use crate::{Item, Level};

/// Collections whose type does not tell what is in them.
const UNTYPED: [&str; 4] = ["TClonesArray", "TObjArray", "TList", "THashList"];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Step {
    Member(String),
    /// Into the elements of the next level.
    Each,
}

/// What becomes of the objects at the end of the way.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Ending {
    Value,
    Json,
    ClassName,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Projection {
    pub steps: Vec<Step>,
    pub ending: Ending,
}

/// A type, as the arrays round its core.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Unfolded {
    pub levels: Vec<Level>,
    pub item: Item,
    /// Of an object; empty if only the data can tell.
    pub class: String,
}

impl Unfolded {
    pub fn of_member(member: &Member) -> Self {
        let mut levels: Vec<_> = member.dimensions.iter().map(|&size| Level::Fixed(size as u32)).collect();
        let kind = match &member.layout {
            Layout::Inline(kind) | Layout::Framed(kind) => kind.clone(),
            Layout::Bits => Type::parse("UInt_t"),
            Layout::CharPointer => Type::Text,
            Layout::CountedNumbers { encoding, .. } => Type::Sequence(Type::Number(*encoding).into()),
            Layout::CountedObjects { item, .. } => Type::Sequence(item.clone().into()),
            _ => Type::Class(member.name.clone()),
        };
        let mut unfolded = Self::of_type(&kind, &member.type_name);
        if unfolded.item == Item::Number(NumberType::I8) && unfolded.levels.is_empty() && !levels.is_empty() {
            unfolded.item = Item::Letter;
        }
        levels.append(&mut unfolded.levels);
        Self { levels, ..unfolded }
    }

    /// `spelled` tells what pointers point to.
    pub fn of_type(mut kind: &Type, spelled: &str) -> Self {
        let mut levels = Vec::new();
        while let Type::Sequence(item) | Type::Map(item) = kind {
            levels.push(Level::Variable);
            kind = item;
        }
        let (item, class) = match (kind, kind.array_of()) {
            (_, Some(number)) => {
                levels.push(Level::Variable);
                (Item::Number(number), "")
            }
            (Type::Number(encoding), _) => (Item::Number(encoding.number_type()), ""),
            (Type::Text, _) => (Item::Text, ""),
            (Type::Class(class), _) if UNTYPED.contains(&&**class) => {
                levels.push(Level::Variable);
                (Item::Object, "")
            }
            (Type::Class(class) | Type::Pair { name: class, .. }, _) => (Item::Object, &**class),
            _ if spelled.contains('*') => {
                let pointee = Self::of_type(&Type::parse(&spelled.replace('*', "")), "");
                // The pointers of a counted array are in one more level than its type shows.
                let outer = levels.len().saturating_sub(spelled.matches('<').count());
                return Self { levels: [&levels[..outer], &pointee.levels].concat(), ..pointee };
            }
            _ => (Item::Object, ""),
        };
        Self { levels, item, class: class.into() }
    }

    pub fn steps(&self) -> Vec<Step> {
        vec![Step::Each; self.levels.len()]
    }
}

impl Projection {
    /// Adds the values of one object to the levels of a chunk from `depth` on.
    pub fn add(&self, node: Node, depth: usize, item: Item, out: &mut Builder) -> Result<()> {
        Walk { ending: self.ending, item, out, filler: 1 << 24 }.step(node, &self.steps, depth)
    }
}

struct Walk<'a> {
    ending: Ending,
    item: Item,
    out: &'a mut Builder,
    /// How many more zeros may stand in for what null pointers would have held.
    filler: usize,
}

fn misfit() -> Error {
    Error::malformed("a value does not have the type that its class declares")
}

impl Walk<'_> {
    /// As in ROOT, a null pointer has zeros for numbers, and nothing in its arrays.
    fn step(&mut self, node: Node, steps: &[Step], depth: usize) -> Result<()> {
        let [step, rest @ ..] = steps else { return self.end(node, depth) };
        if let Step::Member(name) = step {
            if !node.is_null() && !node.has(name) {
                let absent = format!("an object of class {} has no member {name}", node.class());
                return Err(Error::malformed(node.notice().map_or(absent, String::from)));
            }
            return self.step(node.get(name), rest, depth);
        }
        let size = if let Level::Fixed(size) = self.out.levels[depth] { Some(size as usize) } else { None };
        let len = match node.value() {
            Value::Null => {
                self.filler = self.filler.checked_sub(size.unwrap_or(0)).ok_or_else(misfit)?;
                (0..size.unwrap_or(0)).try_for_each(|_| self.step(node, rest, depth + 1))?;
                size.unwrap_or(0)
            }
            Value::Numbers(numbers) if rest.is_empty() && self.takes(numbers) => {
                self.out.bytes.extend_from_slice(numbers.as_bytes());
                numbers.len()
            }
            Value::Text(text) if rest.is_empty() && self.item == Item::Letter => {
                self.out.bytes.extend(text.bytes().chain(std::iter::repeat(0)).take(size.ok_or_else(misfit)?));
                size.unwrap_or(0)
            }
            Value::List(_) => {
                node.items().try_fold(0, |len, item| self.step(item, rest, depth + 1).map(|()| len + 1))?
            }
            // ROOT's collections may have empty places.
            _ if node.has("arr") => {
                let mut items = node.items().filter(|item| !item.is_null());
                items.try_fold(0, |len, item| self.step(item, rest, depth + 1).map(|()| len + 1))?
            }
            _ => return Err(node.notice().map_or_else(misfit, Error::malformed)),
        };
        self.out.add_array(depth, len);
        if size.is_none_or(|size| size == len) { Ok(()) } else { Err(misfit()) }
    }

    fn takes(&self, numbers: &Numbers) -> bool {
        numbers.number_type() == self.item.number_type() && matches!(self.item, Item::Number(_) | Item::Letter)
    }

    fn end(&mut self, node: Node, depth: usize) -> Result<()> {
        let mut text = |text: &str| {
            self.out.add_array(depth, text.len());
            self.out.bytes.extend_from_slice(text.as_bytes());
        };
        match (self.ending, self.item, node.value()) {
            (Ending::Json, ..) => text(&to_json(node)),
            (Ending::ClassName, ..) => text(node.class()),
            (_, Item::Object, _) => {}
            (_, Item::Text, Value::Text(_) | Value::Null) => text(node.text()),
            (_, Item::Text, _) => return Err(misfit()),
            (_, item, value) => {
                let bits = match (item.number_type(), value) {
                    (_, Value::Null) => 0,
                    (NumberType::F32, _) => (node.float().ok_or_else(misfit)? as f32).to_bits().into(),
                    (NumberType::F64, _) => node.float().ok_or_else(misfit)?.to_bits(),
                    (_, Value::UInt(whole)) => *whole,
                    _ => value.int().ok_or_else(misfit)? as u64,
                };
                self.out.bytes.extend_from_slice(&bits.to_le_bytes()[..item.number_type().width()]);
            }
        }
        Ok(())
    }
}
