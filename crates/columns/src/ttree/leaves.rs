//! The leaves of plain branches: numbers, and fixed and counted arrays of them.

use rootscope_io::{Encoding, Node, NumberType};

use super::{Reading, spell};
use crate::Shape;
use crate::column::{Leaf, Packing, Repeat};

/// The type of one of a branch's leaves, and how to read it.
pub(super) fn describe(leaves: &[Node], index: usize) -> (String, Result<Reading, String>) {
    let leaf = leaves[index];
    let Some(shape) = shape(leaf) else {
        return match leaf.class() {
            "TLeafC" => ("string".into(), Err("it holds text, which queries cannot use yet".into())),
            class => (class.into(), Err(format!("leaves of class {class} are not supported"))),
        };
    };
    let number = match (leaf.class(), shape.encoding) {
        ("TLeafF16", _) => "Float16_t",
        (_, Encoding::Plain(plain)) if leaf.class() != "TLeafD32" => plain.name(),
        _ => "Double32_t",
    };
    let packing =
        if leaves.len() == 1 { Ok(Packing::Bare) } else { list(leaves).map(|leaves| Packing::Leaf { leaves, index }) };
    let type_name = spell(number, &shape);
    let counter = leaf.get("fLeafCount").id();
    (type_name, packing.map(|packing| Reading { shape, packing, leaf: leaf.id(), counter }))
}

fn shape(leaf: Node) -> Option<Shape> {
    use NumberType::*;
    let title = leaf.get("fTitle").text();
    let integer =
        |signed, unsigned| Encoding::Plain(if leaf.get("fIsUnsigned").int() == Some(1) { unsigned } else { signed });
    let encoding = match leaf.class() {
        _ if leaf.notice().is_some() => return None,
        "TLeafO" => Encoding::Plain(Bool),
        "TLeafB" => integer(I8, U8),
        "TLeafS" => integer(I16, U16),
        "TLeafI" => integer(I32, U32),
        "TLeafL" | "TLeafG" => integer(I64, U64),
        "TLeafF" => Encoding::Plain(F32),
        "TLeafD" => Encoding::Plain(F64),
        "TLeafF16" => Encoding::packed(title, false),
        "TLeafD32" => Encoding::packed(title, true),
        _ => return None,
    };
    // The title has the dimensions, as in `x[n][3][2]`; fLen has only their product.
    let len = u32::try_from(leaf.get("fLen").int()?).ok().filter(|&len| len > 0)?;
    let dimensions = title.split('[').skip(1).filter_map(|part| part.split_once(']')?.0.trim().parse().ok()).collect();
    let mut shape = Shape { encoding, variable: !leaf.get("fLeafCount").is_null(), dimensions };
    if shape.item_len() != len as usize {
        shape.dimensions = if len == 1 { Vec::new() } else { vec![len] };
    }
    Some(shape)
}

/// How the leaves of one branch follow each other in an entry.
fn list(leaves: &[Node]) -> Result<Vec<Leaf>, String> {
    let mut outside_counter = None;
    let mut list = Vec::new();
    for (index, leaf) in leaves.iter().enumerate() {
        let counter = leaf.get("fLeafCount").id();
        let (item_bytes, repeat) =
            match (shape(*leaf), leaves[..index].iter().position(|earlier| earlier.id() == counter)) {
                (None, _) if leaf.class() == "TLeafC" => (1, Repeat::Text),
                (None, _) => {
                    return Err(format!("its branch has a leaf of class {}, which is not supported", leaf.class()));
                }
                (Some(shape), _) if counter.is_none() => (shape.item_bytes(), Repeat::Once),
                (Some(shape), Some(earlier)) => (shape.item_bytes(), Repeat::ByLeaf(earlier)),
                (Some(shape), None) => (shape.item_bytes(), Repeat::ByOtherBranch),
            };
        // One outside length follows from the entry's size, as long as nothing after it varies for another reason.
        if repeat == Repeat::ByOtherBranch && outside_counter.is_none() {
            outside_counter = counter;
        }
        if outside_counter.is_some() && repeat != Repeat::Once && counter != outside_counter {
            return Err("its branch mixes arrays whose lengths are kept in different branches".into());
        }
        list.push(Leaf { item_bytes, repeat });
    }
    Ok(list)
}
