//! What is in a directory or a tree, for a browser to list.

use std::collections::HashMap;

use rootscope_columns::{Item, Place, Tree};
use rootscope_io::{File, Key, Result};
use rootscope_model::Kind;

use crate::shelf::Opener;
use crate::{KeyInfo, Outline};

/// Objects that are stored whole have their members listed this deep, as long as the list is not longer than this.
const MEMBER_DEPTH: usize = 3;
const MOST_MEMBERS: usize = 5000;

pub(crate) fn key_info(key: &Key) -> KeyInfo {
    KeyInfo { name: key.name.clone(), cycle: key.cycle, class_name: key.class_name.clone(), title: key.title.clone() }
}

fn latest_cycles(keys: &[Key]) -> HashMap<&String, u16> {
    let mut latest = HashMap::new();
    for key in keys {
        latest.entry(&key.name).and_modify(|cycle| *cycle = key.cycle.max(*cycle)).or_insert(key.cycle);
    }
    latest
}

pub(crate) async fn drawables(file: &File, path: &str) -> Result<Vec<KeyInfo>> {
    let directory = file.directory(path).await?;
    let latest = latest_cycles(directory.keys());
    let is_drawn =
        |key: &&Key| matches!(Kind::of(&key.class_name, file.schema()), Kind::Histogram | Kind::Graph | Kind::Picture);
    Ok(directory.keys().iter().filter(|key| latest[&key.name] == key.cycle).filter(is_drawn).map(key_info).collect())
}

pub(crate) async fn of(open: Opener<'_>, id: u32, path: &str) -> Result<Vec<Outline>> {
    let file = open.file(id).await?;
    if !path.is_empty()
        && !file.key(path).await?.is_directory()
        && let Some(tree) = open.find(id, path).await?.tree()
    {
        return Ok(of_tree(tree));
    }
    let directory = file.directory(path).await?;
    let (latest, mut kinds) = (latest_cycles(directory.keys()), HashMap::new());
    for key in directory.keys() {
        kinds.entry(&key.class_name).or_insert_with(|| Kind::of(&key.class_name, file.schema()));
    }
    let keys = directory.keys().iter().map(|key| Outline {
        name: if latest[&key.name] == key.cycle { key.name.clone() } else { format!("{};{}", key.name, key.cycle) },
        path: String::new(),
        class_name: key.class_name.clone(),
        title: key.title.clone(),
        kind: kinds[&key.class_name],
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
            outline.push(Outline { name, path, class_name, title, kind, parent: Some(parent), stored_bytes: 0 });
        }
    }
    outline
}
