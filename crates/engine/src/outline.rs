//! What is in a directory or a tree, for a browser to list.

use std::collections::HashMap;

use rootscope_columns::{Item, Place, Tree};
use rootscope_io::{Key, Node, Result, holds_objects, items_of};
use rootscope_model::Kind;

use crate::shelf::{Opener, kind_within};
use crate::{KeyInfo, Outline};

/// Objects that are stored whole have their members listed this deep, as long as the list is not longer than this.
const MEMBER_DEPTH: usize = 3;
const MOST_MEMBERS: usize = 5000;

fn key_info(key: &Key) -> KeyInfo {
    KeyInfo { name: key.name.clone(), cycle: key.cycle, class_name: key.class_name.clone(), title: key.title.clone() }
}

/// What the collection at a path holds, unless the path is that of a directory.
async fn items(open: Opener<'_>, id: u32, path: &str) -> Result<Option<Vec<KeyInfo>>> {
    let file = open.file(id).await?;
    if path.trim_matches('/').is_empty() || file.descend(path).await?.0.is_directory() {
        return Ok(None);
    }
    let found = open.find(id, path).await?;
    let info = |(name, item): (String, Node)| KeyInfo {
        name,
        cycle: 1,
        class_name: item.class().into(),
        title: item.get("fTitle").text().into(),
    };
    Ok(holds_objects(found.node().class(), file.schema())
        .then(|| items_of(found.node(), file.schema()).into_iter().map(info).collect()))
}

pub(crate) async fn list(open: Opener<'_>, id: u32, path: &str) -> Result<Vec<KeyInfo>> {
    match items(open, id, path).await? {
        Some(items) => Ok(items),
        None => Ok(open.file(id).await?.directory(path).await?.keys().iter().map(key_info).collect()),
    }
}

fn latest_cycles(keys: &[KeyInfo]) -> HashMap<&String, u16> {
    let mut latest = HashMap::new();
    for key in keys {
        latest.entry(&key.name).and_modify(|cycle| *cycle = key.cycle.max(*cycle)).or_insert(key.cycle);
    }
    latest
}

pub(crate) async fn drawables(open: Opener<'_>, id: u32, path: &str) -> Result<Vec<KeyInfo>> {
    let (file, mut keys) = (open.file(id).await?, list(open, id, path).await?);
    let latest: HashMap<_, _> = latest_cycles(&keys).into_iter().map(|(name, cycle)| (name.clone(), cycle)).collect();
    keys.retain(|key| latest[&key.name] == key.cycle && kind_within(&key.class_name, &file) != Kind::Other);
    Ok(keys)
}

pub(crate) async fn of(open: Opener<'_>, id: u32, path: &str) -> Result<Vec<Outline>> {
    let file = open.file(id).await?;
    if !path.is_empty()
        && !file.descend(path).await?.0.is_directory()
        && let Some(tree) = open.find(id, path).await?.tree()
    {
        return Ok(of_tree(tree));
    }
    let (keys, are_items) = (list(open, id, path).await?, file.directory(path).await.is_err());
    let (latest, mut kinds) = (latest_cycles(&keys), HashMap::new());
    for KeyInfo { class_name, .. } in &keys {
        kinds.entry(class_name).or_insert_with(|| {
            let kind = if are_items { kind_within(class_name, &file) } else { Kind::of(class_name, file.schema()) };
            (kind, matches!(kind, Kind::Directory | Kind::Tree) || holds_objects(class_name, file.schema()))
        });
    }
    let keys = keys.iter().map(|key| Outline {
        name: if latest[&key.name] == key.cycle { key.name.clone() } else { format!("{};{}", key.name, key.cycle) },
        path: String::new(),
        class_name: key.class_name.clone(),
        title: key.title.clone(),
        kind: kinds[&key.class_name].0,
        has_more: kinds[&key.class_name].1,
        parent: None,
        stored_bytes: 0,
    });
    Ok(keys.collect())
}

fn kind(place: Option<&Place>) -> Kind {
    if place.is_some_and(|place| place.shape.item != Item::Object || place.class == "TBits") {
        Kind::Branch
    } else {
        Kind::Other
    }
}

fn of_tree(tree: &Tree) -> Vec<Outline> {
    let (mut outline, mut pending) = (Vec::new(), std::collections::VecDeque::new());
    for (index, field) in tree.fields().iter().enumerate() {
        let (name, path, title, place) =
            (field.name.clone(), field.path.clone(), field.title.clone(), tree.place(index).ok());
        let (class_name, kind) = (field.type_name.clone(), kind(place.as_ref()));
        outline.push(Outline {
            name,
            path,
            class_name,
            title,
            kind,
            has_more: false,
            parent: field.parent,
            stored_bytes: field.stored_bytes,
        });
        pending.extend(place.filter(|place| tree.is_whole(place)).map(|place| (place, index, 1)));
    }
    while let Some((owner, parent, depth)) =
        pending.pop_front().filter(|_| outline.len() < tree.fields().len() + MOST_MEMBERS)
    {
        for name in tree.members(&owner) {
            let Ok(Some(place)) = tree.member(&owner, &name) else { continue };
            let class_name = place.shape.spelled(Some(&*place.class).filter(|class| !class.is_empty()));
            let (path, kind, title) = (place.path.clone(), kind(Some(&place)), String::new());
            pending.extend((depth < MEMBER_DEPTH).then_some((place, outline.len(), depth + 1)));
            outline.push(Outline {
                name,
                path,
                class_name,
                title,
                kind,
                has_more: false,
                parent: Some(parent),
                stored_bytes: 0,
            });
        }
    }
    outline
}
