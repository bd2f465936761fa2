//! Branches that hold objects, containers, or members of them: TBranchElement and its forerunners.

use rootscope_io::{Encoding, Entry, Layout, Member, Node, NumberType, Schema, Type};

use super::nested::{Length, Nested};
use super::{Described, Description, Packing, bare};
use crate::objects::Unfolded;
use crate::tree::Role;
use crate::{Item, Level, Shape};

/// A branch's `fType`.
const OWN_STREAMER: i64 = -1;
const SPLIT_BASE: i64 = 1;
const COLLECTIONS: [i64; 2] = [3, 4];
const COLLECTION_MEMBERS: [i64; 2] = [31, 41];

fn role(branch: Node) -> i64 {
    branch.get("fType").int().unwrap_or(0)
}

pub(super) fn describe(branch: Node, schema: &Schema) -> Description {
    let class = branch.get("fClassName").text();
    let is_split = branch.get("fBranches").items().next().is_some();
    let leaf = branch.get("fLeaves").items().next();
    match branch.class() {
        "TBranchElement" => {}
        "TBranchObject" | "TBranchClones" if is_split => return Ok(Described::group(class, class)),
        "TBranchObject" => {
            let is_named = leaf.is_some_and(|leaf| leaf.get("fVirtual").int() != Some(0));
            let entry = if is_named { Entry::Named } else { Entry::Whole(class.into()) };
            return Ok(whole(class, Unfolded::of_type(&Type::parse(class), class), entry));
        }
        other => return Err((format!("branches of class {other} are not supported"), class.into())),
    }

    let (version, checksum) =
        (branch.get("fClassVersion").int().unwrap_or(0), branch.get("fCheckSum").int().unwrap_or(0) as u32);
    let many = COLLECTION_MEMBERS.contains(&role(branch));
    let (entry, member) = match branch.get("fID").int().and_then(|id| usize::try_from(id).ok()) {
        Some(position) => {
            let entry = |name: &str| Entry::Member { class: class.into(), version, checksum, name: name.into(), many };
            // A branch counts members as the class had them in the writer's memory, so its name is the better guide.
            let by_name = entry(bare(branch.get("fName").text()).rsplit('.').next().unwrap_or_default());
            let by_position = || by_name.class(schema)?.members.get(position).cloned();
            match by_name.member(schema).or_else(by_position) {
                Some(member) => (entry(&member.name), member),
                None if is_split => (by_name, as_member("")),
                None => return Err((format!("the file does not describe this member of {class}"), String::new())),
            }
        }
        None => match Type::parse(class) {
            Type::Class(_) | Type::Pair { .. } if role(branch) != OWN_STREAMER && class != "TClonesArray" => {
                (Entry::Members { class: class.into(), version, checksum }, as_member(class))
            }
            _ => (Entry::Whole(class.into()), as_member(class)),
        },
    };

    let is_base = matches!(member.layout, Layout::Base { .. });
    let type_name = if is_base || member.type_name.is_empty() { &*member.name } else { &member.type_name };
    let mut unfolded = Unfolded::of_member(&member);
    if unfolded.class.is_empty() {
        unfolded.class = branch.get("fClonesName").text().into();
    }
    if COLLECTIONS.contains(&role(branch)) {
        let shape = Shape { levels: vec![Level::Variable], item: Item::Object };
        return Ok(Described { class: unfolded.class, ..Described::new(type_name, shape, Some(Packing::Counts)) });
    }
    if is_split || role(branch) == SPLIT_BASE {
        let role = if is_base { Role::Base } else { Role::Split };
        return Ok(Described { role, ..Described::group(type_name, &unfolded.class) });
    }

    if many {
        unfolded.levels.insert(0, Level::Variable);
    }
    let own_counter = branch.get(if many { "fBranchCount2" } else { "fBranchCount" }).id();
    let is_counted = matches!(member.layout, Layout::CountedNumbers { .. } | Layout::CountedObjects { .. });
    let Some(packing) = plain(&member, many) else {
        let counter = if is_counted { own_counter } else { branch.get("fBranchCount").id().filter(|_| many) };
        return Ok(Described { counter, ..whole(type_name, unfolded, entry) });
    };
    let shape = Shape { levels: unfolded.levels, item: unfolded.item };
    let type_name = match member.layout {
        _ if member.type_name.is_empty() => shape.spelled(None),
        Layout::Framed(_) if !many => type_name.into(),
        Layout::Framed(_) | Layout::CharPointer => shape.spelled(None),
        _ => shape.spelled(Some(type_name.trim_end_matches('*'))),
    };
    Ok(Described {
        counter: own_counter.filter(|_| many && is_counted),
        ..Described::new(&type_name, shape, Some(packing))
    })
}

/// A whole branch, as the member that would be stored in the same way.
fn as_member(class: &str) -> Member {
    let layout = match Type::parse(class) {
        kind @ (Type::Sequence(_) | Type::Map(_)) => Layout::Framed(kind),
        kind => Layout::Inline(kind),
    };
    Member { name: class.into(), type_name: class.into(), layout, dimensions: Vec::new() }
}

fn whole(type_name: &str, unfolded: Unfolded, entry: Entry) -> Described {
    let (steps, Unfolded { levels, item, class }) = (Some(unfolded.steps()), unfolded);
    let described = Described::new(type_name, Shape { levels, item }, Some(Packing::Objects(entry)));
    Described { class, role: Role::Whole, steps, ..described }
}

/// How to decode a member that has nothing but numbers, strings and arrays in it.
fn plain(member: &Member, many: bool) -> Option<Packing> {
    let outer = many.then_some(Length::Rest).into_iter();
    let mut lengths: Vec<_> = outer.chain(member.dimensions.iter().map(|&size| Length::Fixed(size))).collect();
    let mut nested = |encoding, last: &[Length], framed| {
        lengths.extend(last);
        let has_status_bits = member.layout == Layout::Bits;
        Some(Packing::Nested(Nested { framed, lengths: lengths.clone(), encoding, has_status_bits }))
    };
    let bytes = Encoding::Plain(NumberType::U8);
    match &member.layout {
        Layout::Inline(Type::Number(encoding)) => Some(Packing::Bare(*encoding)),
        Layout::Bits => nested(Encoding::Plain(NumberType::U32), &[], false),
        Layout::CharPointer => nested(bytes, &[Length::Counted], false),
        Layout::CountedNumbers { encoding, .. } if member.dimensions.is_empty() => {
            nested(*encoding, &[if many { Length::FlaggedAndCounted } else { Length::Flagged }], false)
        }
        Layout::Inline(kind) | Layout::Framed(kind) => {
            let (mut kind, mut inner, framed) = (kind, Vec::new(), matches!(member.layout, Layout::Framed(_)));
            while let Type::Sequence(item) = kind {
                inner.push(Length::Counted);
                kind = item;
            }
            match kind {
                Type::Number(encoding) => nested(*encoding, &inner, framed),
                Type::Text => nested(bytes, &[inner, vec![Length::OfText]].concat(), framed),
                _ => None,
            }
        }
        _ => None,
    }
}
