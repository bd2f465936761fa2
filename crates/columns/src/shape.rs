//! What one entry of a column holds.

use rootscope_io::NumberType;
use serde::{Deserialize, Serialize};

/// Arrays nest no deeper than this.
pub(crate) const MAX_LEVELS: usize = 32;

#[derive(Debug, Clone, PartialEq, Hash, Serialize, Deserialize)]
pub struct Shape {
    /// The arrays round the items, outermost first.
    pub levels: Vec<Level>,
    pub item: Item,
}

#[derive(Debug, Clone, Copy, PartialEq, Hash, Serialize, Deserialize)]
pub enum Level {
    Fixed(u32),
    Variable,
    /// One item or none: an optional, or an alternative of a variant.
    Optional,
}

#[derive(Debug, Clone, Copy, PartialEq, Hash, Serialize, Deserialize)]
pub enum Item {
    Number(NumberType),
    /// An element of a class's `char` array, which is as much a letter as a number.
    Letter,
    /// Its bytes are one more level of a chunk.
    Text,
    /// A column of objects has only the lengths of their arrays.
    Object,
}

impl Item {
    /// The type of a chunk's values.
    pub fn number_type(self) -> NumberType {
        match self {
            Self::Number(number) => number,
            Self::Letter => NumberType::I8,
            Self::Text | Self::Object => NumberType::U8,
        }
    }
}

impl Shape {
    /// The levels of a chunk.
    pub fn stored_levels(&self) -> Vec<Level> {
        self.levels.iter().copied().chain((self.item == Item::Text).then_some(Level::Variable)).collect()
    }

    /// Whether the same expression can be evaluated on both.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let is_wide = |number| matches!(number, NumberType::I64 | NumberType::U64);
        let is_whole = |number| !matches!(number, NumberType::F32 | NumberType::F64);
        self.levels == other.levels
            && match (self.item, other.item) {
                (Item::Number(a), Item::Number(b)) => {
                    let class = |number| (number == NumberType::Bool, is_whole(number), is_wide(number));
                    class(a) == class(b)
                }
                (a, b) => a == b,
            }
    }

    /// The type as a user would write it: `Float_t[][3]`.
    pub fn spelled(&self, item: Option<&str>) -> String {
        let item = item.unwrap_or(match self.item {
            Item::Text => "string",
            Item::Object => "object",
            other => other.number_type().name(),
        });
        self.levels.iter().fold(item.into(), |text, level| match level {
            Level::Fixed(size) => format!("{text}[{size}]"),
            _ => text + "[]",
        })
    }
}
