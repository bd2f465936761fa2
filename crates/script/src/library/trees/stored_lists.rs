//! Lists of entries as files have them.

use rootscope_io::{Document, Node, Numbers, Value as Member};

use super::lists::{List, Share};
use crate::library::*;

/// The entries that each block of a stored TEntryList is about.
const BLOCK: u64 = 64_000;
/// A list is stored as a bit for each entry up to its last.
const LAST_STORED: u64 = 1 << 33;

fn describe_share(Share { tree, file, entries }: &Share, document: &mut Document) -> Result<Member> {
    if entries.last() > Some(&LAST_STORED) {
        fail!("A TEntryList with entries beyond {LAST_STORED} cannot be written");
    }
    let mut blocks = Vec::new();
    for start in (0..entries.last().map_or(0, |last| last + 1)).step_by(BLOCK as usize) {
        let [first, end] = [start, start + BLOCK].map(|edge| entries.partition_point(|&entry| entry < edge));
        let mut bits = vec![0u16; BLOCK as usize / 16];
        entries[first..end].iter().map(|entry| (entry - start) as usize).for_each(|at| bits[at / 16] |= 1 << (at % 16));
        let counts = [
            ("fNPassed", (end - first).into()),
            ("fN", bits.len().into()),
            ("fType", 0.into()),
            ("fPassing", true.into()),
        ];
        blocks.push(
            document
                .add("TEntryListBlock", counts.into_iter().chain([("fIndices", Numbers::U16(bits).into())]).collect()),
        );
    }
    let (count, blocks) = (blocks.len(), document.add("TObjArray", vec![("arr", blocks.into())]));
    let members = vec![
        ("fNBlocks", count.into()),
        ("fBlocks", if count == 0 { Member::Null } else { blocks }),
        ("fN", entries.len().into()),
        ("fTreeName", (&**tree).into()),
        ("fFileName", (&**file).into()),
    ];
    Ok(document.add("TEntryList", members))
}

pub(in crate::library) fn describe_list(c: &Machine, object: Ref, document: &mut Document) -> Result<Member> {
    let list = c.get_at::<List>(object)?;
    let made = match &list.shares[..] {
        shares if c.inherits(object, "TEventList") => {
            let entries = Numbers::U64(shares.iter().flat_map(|share| share.entries.iter().copied()).collect());
            document.add(
                "TEventList",
                vec![("fSize", list.len().into()), ("fDelta", 100.into()), ("fList", entries.into())],
            )
        }
        [] => describe_share(&Share::default(), document)?,
        [only] => describe_share(only, document)?,
        shares => {
            let shares = shares.iter().map(|share| describe_share(share, document)).collect::<Result<Vec<_>>>()?;
            let shares = document.add("TList", vec![("arr", shares.into())]);
            document.add("TEntryList", vec![("fLists", shares)])
        }
    };
    let members = [("fName", Member::from(&*list.name)), ("fTitle", (&*list.title).into()), ("fN", list.len().into())];
    members.into_iter().for_each(|(member, value)| document.set(&made, member, value));
    Ok(made)
}

pub(in crate::library) fn revive_list(c: &mut Machine, list: Node) -> Result<Ref> {
    let stored = if list.get("fLists").is_null() { vec![list] } else { list.get("fLists").items().collect() };
    let share = |own: Node| {
        let [tree, file] = ["fTreeName", "fFileName"].map(|member| own.get(member).text().to_owned());
        Ok(Share { tree, file, entries: rootscope_query::entries_of(own)?.into() })
    };
    let [name, title] = ["fName", "fTitle"].map(|member| list.get(member).text().to_owned());
    c.make(
        list.class(),
        List { name, title, shares: stored.into_iter().map(share).collect::<Result<_>>()?, ..List::default() },
    )
}
