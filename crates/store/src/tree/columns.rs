//! New branches from columns: a leaf for numbers, fixed arrays and strings, and a std::vector for all else.

use std::ops::Range;

use rootscope_columns::{Chunk, Item, Level, Shape};
use rootscope_io::{NumberType, Result, Value};

use super::branches::raise;
use super::declared::leafless;
use super::{Branch, TreeWriter};
use crate::{blank, refuse};

/// What a vector's entry starts with after its byte count.
const VECTOR_VERSION: [u8; 2] = [0, 9];

/// The letter of a leaf list, which is small for unsigned numbers, and the type in C++.
pub(super) fn spellings(item: Item) -> (char, &'static str) {
    match item.number_type() {
        _ if item == Item::Text => ('C', "string"),
        NumberType::Bool => ('O', "bool"),
        NumberType::I8 => ('B', "char"),
        NumberType::U8 => ('b', "unsigned char"),
        NumberType::I16 => ('S', "short"),
        NumberType::U16 => ('s', "unsigned short"),
        NumberType::I32 => ('I', "int"),
        NumberType::U32 => ('i', "unsigned int"),
        NumberType::I64 => ('L', "Long64_t"),
        NumberType::U64 => ('l', "ULong64_t"),
        NumberType::F32 => ('F', "float"),
        NumberType::F64 => ('D', "double"),
    }
}

pub(super) fn class_of_vector(shape: &Shape) -> String {
    let wrap = |inner: String, _| format!("vector<{inner}{}>", if inner.ends_with('>') { " " } else { "" });
    shape.levels.iter().fold(spellings(shape.item).1.to_owned(), wrap)
}

/// How ROOT hashes what describes a class.
pub(super) fn checksum(terms: impl IntoIterator<Item = u32>) -> u32 {
    terms.into_iter().fold(0, |sum, term| sum.wrapping_mul(3).wrapping_add(term))
}

/// The sizes of its dimensions, if a leaf can hold it.
fn sizes(shape: &Shape) -> Option<Vec<u32>> {
    let size = |level: &Level| {
        if let (Level::Fixed(size @ 1..), false) = (level, shape.item == Item::Text) { Some(*size) } else { None }
    };
    shape.levels.iter().map(size).collect()
}

impl TreeWriter {
    /// Adds a branch. Without a `title`, it has the usual one.
    pub fn add_column(&mut self, name: &str, title: &str, shape: &Shape) -> Result<()> {
        if shape.item == Item::Object || self.branches.iter().any(|branch| branch.path == name) {
            return refuse(format!("The tree cannot have a branch {name}: there is one already, or it has no values"));
        }
        let (document, (letter, _), sizes) = (&mut self.document, spellings(shape.item), sizes(shape));
        let branch = leafless(document, if sizes.is_some() { "TBranch" } else { "TBranchElement" })?;
        let leaf = blank(
            document,
            &sizes.as_ref().map_or("TLeafElement".into(), |_| format!("TLeaf{}", letter.to_ascii_uppercase())),
        )?;
        let mut usual_title = name.to_owned();
        if let Some(sizes) = &sizes {
            usual_title.extend(sizes.iter().map(|size| format!("[{size}]")));
            document.set(&leaf, "fLen", sizes.iter().fold(1u64, |all, &size| all.saturating_mul(size.into())));
            document.set(&leaf, "fIsUnsigned", letter.is_lowercase());
            document.set(&branch, "fEntryOffsetLen", if shape.item == Item::Text { 1000 } else { 0 });
        } else {
            let class = class_of_vector(shape);
            document.set(&branch, "fCheckSum", u64::from(checksum(class.bytes().map(u32::from))));
            document.set(&branch, "fClassName", class);
        }
        document.set(&leaf, "fName", name);
        document.set(&leaf, "fTitle", &*usual_title);
        usual_title.extend(sizes.map(|_| format!("/{letter}")));
        self.add_leaf(&branch, leaf);
        self.add_branch(None, branch, name, if title.is_empty() { &usual_title } else { title });
        self.shapes.push(shape.clone());
        Ok(())
    }

    /// Adds the `count` entries of a chunk to a column, which is known by its place among those that were added.
    pub fn fill(&mut self, column: usize, chunk: &Chunk, count: usize) -> Result<()> {
        let (shape, index) = (&self.shapes[column], self.branches.len() - self.shapes.len() + column);
        let Branch { node, filling, path, .. } = &mut self.branches[index];
        let (levels, is_leaf) = (shape.stored_levels(), sizes(shape).is_some());
        if chunk.values.number_type() != shape.item.number_type() || chunk.offsets.len() != levels.len() {
            return refuse(format!("{path} does not have the same type in all trees of the chain"));
        }
        let (values, mut longest) = (
            Values {
                chunk,
                levels: &levels,
                counted: if is_leaf { 0 } else { shape.levels.len() },
                is_text: shape.item == Item::Text,
            },
            0,
        );
        for entry in 0..count {
            filling.start_entry();
            let start = filling.data.len();
            if !is_leaf {
                filling.data.extend([0; 4].into_iter().chain(VECTOR_VERSION));
            }
            values.write(0, entry..entry + 1, &mut filling.data);
            longest = longest.max(filling.data.len() - start);
            if !is_leaf {
                let byte_count = (filling.data.len() - start - 4) as u32 | 0x4000_0000;
                filling.data[start..start + 4].copy_from_slice(&byte_count.to_be_bytes());
            }
        }
        if is_leaf && values.is_text {
            let leaf =
                self.document.node(node).get("fLeaves").items().next().map_or(Value::Null, |leaf| leaf.value().clone());
            raise(&mut self.document, &leaf, &["fLen", "fMaximum"], longest as i64);
        }
        Ok(())
    }
}

struct Values<'a> {
    chunk: &'a Chunk,
    levels: &'a [Level],
    /// How many of the levels have their lengths written.
    counted: usize,
    is_text: bool,
}

impl Values<'_> {
    fn write(&self, depth: usize, arrays: Range<usize>, out: &mut Vec<u8>) {
        let Some(&level) = self.levels.get(depth) else {
            let width = self.chunk.values.number_type().width();
            let bytes = &self.chunk.values.as_bytes()[arrays.start * width..arrays.end * width];
            return out.extend(bytes.chunks(width).flat_map(|number| number.iter().rev()));
        };
        for array in arrays {
            let elements = self.chunk.within(depth, level, array..array + 1);
            let is_string = self.is_text && depth + 1 == self.levels.len();
            out.extend(is_string.then_some(elements.len().min(255) as u8));
            if depth < self.counted || is_string && elements.len() >= 255 {
                out.extend((elements.len() as u32).to_be_bytes());
            }
            self.write(depth + 1, elements, out);
        }
    }
}
