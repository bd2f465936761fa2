//! C++ type names, as streamer info spells them, reduced to what decides their layout in bytes.

use std::sync::Arc;

use crate::{Encoding, NumberType};

/// Templates nest far less deeply than this in real code.
const MAX_NESTING: usize = 32;

/// The layout of a C++ type.
#[derive(Debug, Clone, PartialEq)]
pub enum Type {
    Number(Encoding),
    /// A TString or a std::string.
    Text,
    /// A class, or an enumeration: the name alone does not tell.
    Class(Arc<str>),
    /// A tagged pointer, which may be null or refer to an object that was stored earlier.
    Pointer,
    /// A vector, list, deque, set, RVec or bitset.
    Sequence(Box<Type>),
    /// A map, with the type of its pairs.
    Map(Box<Type>),
    Pair {
        name: Arc<str>,
        first: Box<Type>,
        second: Box<Type>,
    },
}

impl Type {
    pub fn parse(name: &str) -> Self {
        Self::parse_within(name, MAX_NESTING)
    }

    fn parse_within(name: &str, depth: usize) -> Self {
        let name = name.trim().trim_start_matches("const ").trim_end_matches(" const").trim_start_matches("std::");
        if name.ends_with('*') {
            return Self::Pointer;
        }
        if let Some(encoding) = basic_code(name).and_then(|code| Encoding::from_code(code, "")) {
            return Self::Number(encoding);
        }
        let (template, arguments) = split_template(name);
        let inner = |argument| Box::new(Self::parse_within(argument, depth - 1));
        let pair = |first: &str, second: &str| {
            let name = format!("pair<{first},{second}{}>", if second.ends_with('>') { " " } else { "" });
            let (first, second) = (Self::parse_within(first, depth - 1), Self::parse_within(second, depth - 1));
            Self::Pair { name: name.into(), first: first.into(), second: second.into() }
        };
        match (template, arguments.as_slice()) {
            _ if depth == 0 => Self::Class(name.into()),
            ("TString" | "string" | "basic_string", _) => Self::Text,
            ("unique_ptr", _) => Self::Pointer,
            ("bitset", _) => Self::Sequence(inner("bool")),
            (
                "vector" | "list" | "forward_list" | "deque" | "set" | "multiset" | "unordered_set"
                | "unordered_multiset" | "ROOT::VecOps::RVec" | "ROOT::RVec",
                [item, ..],
            ) => Self::Sequence(inner(item)),
            ("map" | "multimap" | "unordered_map" | "unordered_multimap", [key, value, ..]) => {
                Self::Map(pair(key, value).into())
            }
            ("pair", [first, second]) => pair(first, second),
            _ => Self::Class(name.into()),
        }
    }

    /// The type of the numbers, if this is one of the TArrays.
    pub fn array_of(&self) -> Option<NumberType> {
        if let Self::Class(class) = self { super::handwritten::array_type(class) } else { None }
    }

    pub(crate) fn is_container(&self) -> bool {
        matches!(self, Self::Sequence(_) | Self::Map(_))
    }
}

/// Splits `name<a,b<c,d> >` into its name and its outermost arguments.
pub(super) fn split_template(name: &str) -> (&str, Vec<&str>) {
    let Some((template, inside)) = name.strip_suffix('>').and_then(|open| open.split_once('<')) else {
        return (name, Vec::new());
    };
    let mut depth = 0;
    let arguments = inside.split(|character| {
        depth += i32::from(character == '<') - i32::from(character == '>');
        character == ',' && depth == 0
    });
    (template, arguments.map(str::trim).collect())
}

/// ROOT's code for a basic type.
fn basic_code(name: &str) -> Option<i64> {
    Some(match name {
        "char" | "signed char" | "Char_t" | "Text_t" | "int8_t" => 1,
        "short" | "Short_t" | "Color_t" | "Style_t" | "Width_t" | "Font_t" | "Version_t" | "int16_t" => 2,
        "int" | "Int_t" | "Ssiz_t" | "int32_t" => 3,
        "long" | "Long_t" | "long long" | "Long64_t" | "int64_t" => 16,
        "float" | "Float_t" | "Size_t" | "Real_t" => 5,
        "double" | "Double_t" | "Axis_t" | "Stat_t" | "Coord_t" => 8,
        "Double32_t" => 9,
        "unsigned char" | "UChar_t" | "Byte_t" | "uint8_t" => 11,
        "unsigned short" | "UShort_t" | "uint16_t" => 12,
        "unsigned" | "unsigned int" | "UInt_t" | "uint32_t" => 13,
        "unsigned long" | "ULong_t" | "unsigned long long" | "ULong64_t" | "uint64_t" | "size_t" => 17,
        "bool" | "Bool_t" => 18,
        "Float16_t" => 19,
        _ => return None,
    })
}
