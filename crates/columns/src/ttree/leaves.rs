//! The leaves of plain branches: strings, numbers, and fixed and counted arrays of numbers.

use rootscope_io::{Encoding, Node, NumberType};

use super::decode::item_bytes;
use super::leaf_list::{Leaf, LeafList, Repeat};
use super::nested::{Length, Nested};
use super::{Described, Description, Packing};
use crate::{Item, Level, Shape};

pub(super) fn describe(branch: Node, leaves: &[Node], index: usize) -> Description {
    let leaf = leaves[index];
    let unsupported = || (format!("leaves of class {} are not supported", leaf.class()), leaf.class().into());
    let (shape, encoding) = shape(leaf).ok_or_else(unsupported)?;
    let type_name = shape.spelled(match leaf.class() {
        "TLeafF16" => Some("Float16_t"),
        "TLeafD32" => Some("Double32_t"),
        _ => None,
    });
    let packing = match shape.item {
        _ if leaves.len() > 1 => Packing::Leaf(LeafList {
            leaves: list(leaves).map_err(|reason| (reason, type_name.clone()))?,
            index,
            encoding,
        }),
        Item::Text => {
            Packing::Nested(Nested { framed: false, lengths: vec![Length::OfText], encoding, has_status_bits: false })
        }
        _ => Packing::Bare(encoding),
    };
    // With this feature, baskets leave out their table of offsets.
    let lacks_table = branch.get("fIOFeatures").get("fIOBits").int().unwrap_or(0) != 0 && leaves.len() == 1;
    let counter = leaf.get("fLeafCount").id().filter(|_| lacks_table);
    Ok(Described { counter, ..Described::new(&type_name, shape, Some(packing)) })
}

fn shape(leaf: Node) -> Option<(Shape, Encoding)> {
    use NumberType::*;
    let title = leaf.get("fTitle").text();
    let integer =
        |signed, unsigned| Encoding::Plain(if leaf.get("fIsUnsigned").int() == Some(1) { unsigned } else { signed });
    let encoding = match leaf.class() {
        _ if leaf.notice().is_some() => return None,
        "TLeafC" => return Some((Shape { levels: Vec::new(), item: Item::Text }, Encoding::Plain(U8))),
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
    let mut sizes: Vec<u32> =
        title.split('[').skip(1).filter_map(|part| part.split_once(']')?.0.trim().parse().ok()).collect();
    if sizes.len() > 16 || sizes.iter().try_fold(1u32, |all, &size| all.checked_mul(size)) != Some(len) {
        sizes = if len == 1 { Vec::new() } else { vec![len] };
    }
    let counted = (!leaf.get("fLeafCount").is_null()).then_some(Level::Variable);
    let levels = counted.into_iter().chain(sizes.into_iter().map(Level::Fixed)).collect();
    Some((Shape { levels, item: Item::Number(encoding.number_type()) }, encoding))
}

/// How the leaves of one branch follow each other in an entry.
fn list(leaves: &[Node]) -> Result<Vec<Leaf>, String> {
    let mut outside_counter = None;
    let mut list = Vec::new();
    for (index, leaf) in leaves.iter().enumerate() {
        let counter = leaf.get("fLeafCount").id();
        let unsupported = || format!("its branch has a leaf of class {}, which is not supported", leaf.class());
        let (shape, encoding) = shape(*leaf).ok_or_else(unsupported)?;
        let repeat = match leaves[..index].iter().position(|earlier| earlier.id() == counter) {
            _ if shape.item == Item::Text => Repeat::Text,
            _ if leaf.get("fLeafCount").is_null() => Repeat::Once,
            Some(earlier) => Repeat::ByLeaf(earlier),
            None => Repeat::ByOtherBranch,
        };
        // One outside length follows from the entry's size, as long as nothing after it varies for another reason.
        if repeat == Repeat::ByOtherBranch && outside_counter.is_none() {
            outside_counter = counter;
        }
        if outside_counter.is_some() && repeat != Repeat::Once && counter != outside_counter {
            return Err("its branch mixes arrays whose lengths are kept in different branches".into());
        }
        list.push(Leaf { item_bytes: item_bytes(&shape, encoding), repeat });
    }
    Ok(list)
}
