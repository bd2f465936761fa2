//! Branches that hold a member of a class, or a whole container: TBranchElement.

use rootscope_io::{Encoding, Layout, Member, Node, NumberType, Schema, Type};

use super::{Reading, bare, spell};
use crate::Shape;
use crate::column::Packing;

pub(super) const HOLDS_OBJECTS: &str = "it holds whole objects, which queries cannot use yet";

/// The type of a branch, and how to read it.
pub(super) fn describe(branch: Node, schema: &Schema) -> (String, Result<Reading, String>) {
    let class = branch.get("fClassName").text();
    // 3 and 4 are a split TClonesArray and a split STL container; 31 and 41 are their members.
    let role = branch.get("fType").int().unwrap_or(0);
    let member = member(branch, schema);
    let whole = Layout::Framed(Type::parse(class));
    let layout = match member {
        Some(member) => &member.layout,
        None if branch.get("fID").int().is_some_and(|id| id < 0) => &whole,
        None => return (String::new(), Err(format!("the file does not describe this member of {class}"))),
    };
    let type_name = member.map_or(class, |member| &member.type_name);
    let dimensions: Vec<_> = member.iter().flat_map(|member| &member.dimensions).map(|&size| size as u32).collect();
    let is_split = branch.get("fBranches").items().next().is_some();
    let in_collection = matches!(role, 31 | 41);

    let found = match layout {
        _ if is_split => Err("it is split into other branches; name one of them"),
        Layout::Inline(Type::Number(encoding)) => Ok((*encoding, in_collection, Packing::Bare)),
        // Status bits take two more bytes in an object that is referenced; decoding notices that only without an array.
        Layout::Bits if !in_collection => Ok((Encoding::Plain(NumberType::U32), false, Packing::Bare)),
        Layout::CountedNumbers { encoding, .. } if !in_collection && dimensions.is_empty() => {
            Ok((*encoding, true, Packing::Flagged))
        }
        Layout::Framed(Type::Sequence(item)) if !in_collection && dimensions.is_empty() => match **item {
            Type::Number(encoding) => Ok((encoding, true, Packing::Vector)),
            Type::Text => Err("it holds text, which queries cannot use yet"),
            Type::Sequence(_) => Err("it holds nested arrays, which queries cannot use yet"),
            _ => Err(HOLDS_OBJECTS),
        },
        Layout::CountedNumbers { .. } | Layout::Framed(Type::Sequence(_)) => {
            Err("it holds nested arrays, which queries cannot use yet")
        }
        Layout::Inline(Type::Text) | Layout::Framed(Type::Text) | Layout::CharPointer => {
            Err("it holds text, which queries cannot use yet")
        }
        _ => Err(HOLDS_OBJECTS),
    };
    match found {
        Ok((encoding, variable, packing)) => {
            let shape = Shape { encoding, variable, dimensions };
            let type_name = if packing == Packing::Vector {
                type_name.into()
            } else {
                spell(type_name.trim_end_matches('*'), &shape)
            };
            (type_name, Ok(Reading { shape, packing, leaf: None, counter: None }))
        }
        Err(reason) => (type_name.into(), Err(reason.into())),
    }
}

/// The member that a branch holds. Its position in the class is checked against the branch's name, because a branch
/// counts members as the class had them in the writer's memory.
fn member<'s>(branch: Node, schema: &'s Schema) -> Option<&'s Member> {
    let position = usize::try_from(branch.get("fID").int()?).ok()?;
    let name = branch.get("fClassName").text();
    let by_checksum = branch.get("fCheckSum").int().and_then(|checksum| schema.by_checksum(name, checksum as u32));
    let class = by_checksum.or_else(|| schema.by_version(name, branch.get("fClassVersion").int()?))?;
    let last_name = bare(branch.get("fName").text()).rsplit('.').next()?;
    let at_position = class.members.get(position);
    let named = |member: &&Member| &*member.name == last_name;
    at_position.filter(named).or_else(|| class.members.iter().find(named)).or(at_position)
}
