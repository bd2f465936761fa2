//! The branches in the description of a tree.

use std::collections::HashSet;

use rootscope_columns::RawEntries;
use rootscope_io::{ByteRange, Document, Node, Numbers, Value};

/// Each with the names down to it, parted by line ends. Parents come before their children.
pub fn branches_of(tree: Node<'_>) -> Vec<(String, Node<'_>)> {
    let top = tree.get("fBranches").items().chain([tree.get("fBranchRef")]);
    let (mut pending, mut all, mut seen) =
        (Vec::from_iter(top.map(|branch| (String::new(), branch))), Vec::new(), HashSet::new());
    pending.reverse();
    while let Some((above, branch)) = pending.pop() {
        if branch.id().is_some_and(|id| seen.insert(id)) {
            let (path, first) = (above + branch.get("fName").text(), pending.len());
            pending.extend(branch.get("fBranches").items().map(|child| (format!("{path}\n"), child)));
            pending[first..].reverse();
            all.push((path, branch));
        }
    }
    all
}

/// Makes these a branch's baskets, each with its number of entries. Without any, it has the `entries` of its tree.
pub fn list_baskets(document: &mut Document, branch: &Value, baskets: &[(u64, ByteRange)], entries: u64) {
    let (mut firsts, mut end) = (vec![0], 0u64);
    for (count, _) in baskets {
        end = end.saturating_add(*count);
        firsts.push(end as i64);
    }
    let (entries, ranges) = (if baskets.is_empty() { entries } else { end }, || baskets.iter().map(|(_, range)| range));
    let numbers = [
        ("fEntries", entries),
        ("fEntryNumber", entries),
        ("fFirstEntry", 0),
        ("fWriteBasket", baskets.len() as u64),
        ("fMaxBaskets", (baskets.len() as u64 + 1).max(10)),
        ("fZipBytes", ranges().map(|range| u64::from(range.len)).sum()),
    ];
    numbers.into_iter().for_each(|(member, number)| document.set(branch, member, number));
    // An empty array would be written as a null pointer, which readers do not expect here.
    document.set(branch, "fBasketEntry", Numbers::I64(firsts));
    document.set(branch, "fBasketSeek", Numbers::U64(ranges().map(|range| range.start).chain([0]).collect()));
    document.set(branch, "fBasketBytes", Numbers::U32(ranges().map(|range| range.len).chain([0]).collect()));
    document.set(branch, "fBaskets", Value::Null);
}

/// What keeps the largest value or length of a branch. ROOT sizes its buffers by that, and cuts what is longer.
fn keeper(branch: Node<'_>) -> Option<Node<'_>> {
    let is_counting = matches!(branch.get("fType").int(), Some(3 | 4)) || branch.get("fStreamerType").int() == Some(6);
    let is_kept =
        |leaf: &Node| leaf.has("fMaximum") && (leaf.get("fIsRange").int() == Some(1) || leaf.class() == "TLeafC");
    if is_counting { Some(branch) } else { branch.get("fLeaves").items().find(is_kept) }
}

pub fn has_maximum(branch: Node) -> bool {
    keeper(branch).is_some()
}

/// Takes account of new entries in a branch that [`has_maximum`]. Tells whether it could.
pub fn raise_maximum(document: &mut Document, branch: &Value, entries: &RawEntries) -> bool {
    let Some(keeper) =
        keeper(document.node(branch)).filter(|_| document.node(branch).get("fLeaves").items().count() == 1)
    else {
        return false;
    };
    let (is_text, keeper) = (keeper.class() == "TLeafC", keeper.value().clone());
    let number = |bytes: &[u8]| bytes.iter().take(8).fold(0, |number, &byte| number << 8 | i64::from(byte));
    let of = |entry| if is_text { entries.get(entry).len() as i64 } else { number(entries.get(entry)) };
    let most = (0..entries.origins.len()).map(of).max().unwrap_or(0);
    raise(document, &keeper, if is_text { &["fMaximum", "fLen"] } else { &["fMaximum"] }, most);
    true
}

pub(super) fn raise(document: &mut Document, target: &Value, members: &[&str], least: i64) {
    for member in members {
        if document.node(target).get(member).int().is_some_and(|own| own < least) {
            document.set(target, member, least);
        }
    }
}
