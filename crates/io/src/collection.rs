//! Objects that hold others by name, and so can be browsed like directories.

use rustc_hash::FxHashMap;

use crate::{Node, Schema};

/// The files do not describe these, so their bases are not known.
const COLLECTIONS: [&str; 10] = [
    "TList",
    "THashList",
    "TSortedList",
    "TObjArray",
    "TClonesArray",
    "TRefArray",
    "TMap",
    "TOrdCollection",
    "THashTable",
    "TBtree",
];
/// Classes that hold a collection, and the member that it is in.
const HOLDERS: [(&str, &str); 2] = [("TFolder", "fFolders"), ("TTask", "fTasks")];

pub fn holds_objects(class: &str, schema: &Schema) -> bool {
    COLLECTIONS.into_iter().chain(HOLDERS.map(|(holder, _)| holder)).any(|base| schema.inherits(class, base))
}

/// What a collection, a folder or a task holds. An item goes by its name, or by its position if it has none; the second
/// of one name by `name;2`. The values of a map go by their keys, and a reference stands for its target.
pub fn items_of<'a>(holder: Node<'a>, schema: &Schema) -> Vec<(String, Node<'a>)> {
    let inner = HOLDERS.into_iter().find(|(base, _)| schema.inherits(holder.class(), base));
    let (mut counts, mut items) = (FxHashMap::<String, usize>::default(), Vec::new());
    for (position, item) in inner.map_or(holder, |(_, member)| holder.get(member)).items().enumerate() {
        let (named, item) = match item.class() {
            "TPair" => (item.get("first"), item.get("second")),
            _ => (followed(item), item),
        };
        let name =
            ["fName", "name", "fString"].map(|member| named.get(member).text()).into_iter().find(|own| !own.is_empty());
        if followed(item).object().is_some() {
            let name = name.map_or_else(|| position.to_string(), String::from);
            let count = *counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
            items.push((if count > 1 { format!("{name};{count}") } else { name }, followed(item)));
        }
    }
    items
}

fn followed(node: Node) -> Node {
    Some(node.get("target")).filter(|target| node.class() == "TRef" && !target.is_null()).unwrap_or(node)
}

/// The object at a path of items and members within another.
pub fn within<'a>(mut node: Node<'a>, mut path: &str, schema: &Schema) -> Option<Node<'a>> {
    while !path.is_empty() {
        let items = if holds_objects(node.class(), schema) { items_of(node, schema) } else { Vec::new() };
        // A name may itself hold slashes, so the longest that exists wins.
        let after = |name: &str| {
            path.strip_prefix(name)
                .map(|rest| rest.strip_prefix(";1").unwrap_or(rest))
                .filter(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        let item =
            items.iter().filter_map(|(name, item)| Some((*item, after(name)?))).min_by_key(|(_, rest)| rest.len());
        let (member, rest) = path.split_once('/').unwrap_or((path, ""));
        (node, path) = item.or_else(|| node.get(member).object().map(|_| (followed(node.get(member)), rest)))?;
        path = path.trim_start_matches('/');
    }
    Some(node)
}
