//! Files, directories and keys.

mod contents;
mod convert;
mod directory;
mod file;
mod key;
mod listing;
mod members;
mod merging;
mod variables;
mod writing;

pub(super) use contents::{Scratch, settings};
pub(super) use convert::wrapper;
use directory::Directory;
pub(super) use directory::{current, file_of, get};
pub(super) use file::{of_source, open_aside, source_named};
use rustc_hash::FxHashMap;
pub(crate) use writing::settle;
pub(super) use writing::write;

use super::*;

pub(super) const TABLES: &[&Table] = &[
    &members::DIRECTORY,
    &members::DIRECTORY_FILE,
    &members::CONTEXT,
    &file::FILE,
    &file::MEMORY_FILE,
    &key::KEY,
    &merging::MERGER,
    &file::COMPRESSION,
    &file::SYSTEM,
    &file::BROWSER,
    &writing::WRITE,
    &convert::GLOBALS,
];

/// The part of a directory that lists the objects in its memory.
const OBJECTS: u32 = 40;

#[derive(Default)]
struct Ownership {
    directories: FxHashMap<Ref, Ref>,
    leaves_histograms: bool,
}

/// Puts a new histogram, tree or 2D graph into the current directory, unless `TH1::AddDirectory` says not to.
pub(crate) fn adopt(c: &mut Machine, object: Ref) -> Result<()> {
    let directory = current(c)?;
    adopt_into(c, object, directory)
}

fn adopt_into(c: &mut Machine, object: Ref, directory: Ref) -> Result<()> {
    let is_left = !adopts_histograms(c, None) && (c.inherits(object, "TH1") || c.inherits(object, "TGraph2D"));
    if is_left { Ok(()) } else { move_to(c, object, directory) }
}

/// The same from a constructor. It takes the place of any other of its name.
pub(crate) fn adopt_new(c: &mut Machine, object: Ref, name: &str) -> Result<()> {
    let directory = current(c)?;
    if adopts_histograms(c, None)
        && !name.is_empty()
        && let Some(old) = held(c, directory, name)?.filter(|&old| old != object && !c.inherits(old, "TDirectory"))
    {
        let (place, class) =
            (c.class_of(directory)?, if c.inherits(old, "TH1") { "TH1".into() } else { c.class_of(old)? });
        c.warn(&format!("Warning in <{place}::Append>: Replacing existing {class}: {name} (Potential memory leak)."));
        move_to(c, old, Ref::NULL)?;
    }
    adopt(c, object)
}

/// As SetDirectory. A null directory only takes the object out of its own.
pub(crate) fn move_to(c: &mut Machine, object: Ref, directory: Ref) -> Result<()> {
    let ownership = c.state::<Ownership>();
    let old = ownership.borrow_mut().directories.remove(&object);
    if let Some(old) = old.filter(|&old| c.is_alive(old)) {
        let list = collections::list_of(c, old, OBJECTS)?;
        collections::remove(c, list, object)?;
    }
    if !directory.is_null() {
        let list = collections::list_of(c, directory, OBJECTS)?;
        let items = &mut c.edit_at::<collections::List>(list)?.items;
        // What has been deleted is forgotten whenever the list would have to grow.
        if items.len() == items.capacity() {
            let directories = &mut ownership.borrow_mut().directories;
            items.extract_if(.., |(own, _)| !c.is_alive(*own)).for_each(|(own, _)| _ = directories.remove(&own));
            items.reserve(items.len());
        }
        items.push((object, String::new()));
        ownership.borrow_mut().directories.insert(object, directory);
    }
    Ok(())
}

/// As GetDirectory.
pub(crate) fn directory_of(c: &mut Machine, object: Ref) -> Result<Ref> {
    let directory = c.state::<Ownership>().borrow().directories.get(&object).copied();
    Ok(directory.filter(|&directory| c.is_alive(directory)).unwrap_or_default())
}

/// As `TH1::AddDirectory`, or with `None` no change. It gives the setting.
pub(crate) fn adopts_histograms(c: &mut Machine, setting: Option<bool>) -> bool {
    let ownership = c.state::<Ownership>();
    let leaves = &mut ownership.borrow_mut().leaves_histograms;
    *leaves = setting.map_or(*leaves, |adopts| !adopts);
    !*leaves
}

/// The objects in the memory of a directory.
fn objects_in(c: &mut Machine, directory: Ref) -> Result<Vec<Ref>> {
    let list = collections::list_of(c, directory, OBJECTS)?;
    Ok(collections::items(c, list)?.into_iter().map(|(object, _)| object).collect())
}

fn held(c: &mut Machine, directory: Ref, name: &str) -> Result<Option<Ref>> {
    let list = collections::list_of(c, directory, OBJECTS)?;
    let is_named = |object: &Ref| {
        c.is_alive(*object) && c.native(*object).is_ok_and(|mut own| own.name().is_some_and(|own| own == name))
    };
    Ok(c.get_at::<collections::List>(list)?.items.iter().map(|(object, _)| *object).find(is_named))
}

/// An object that is in the memory of the current directory, or of gROOT.
pub(crate) fn find(c: &mut Machine, name: &str) -> Result<Option<Ref>> {
    let (directory, home) = (current(c)?, c.global("gROOT")?);
    held(c, directory, name)?.map_or_else(|| held(c, home, name), |found| Ok(Some(found)))
}

/// The same, or else what the current directory has under that key.
pub(crate) async fn fetch(c: &mut Machine, name: &str) -> Result<Option<Ref>> {
    let directory = current(c)?;
    get(c, directory, name).await?.map_or_else(|| find(c, name), |found| Ok(Some(found)))
}

/// An object in a file of the host. The file stays open, and the current directory does not change.
pub(crate) async fn fetch_from(c: &mut Machine, file: &str, path: &str) -> Result<Ref> {
    let directory = open_aside(c, file).await?;
    if path.trim_matches('/').is_empty() {
        return Ok(directory);
    }
    get(c, directory, path).await?.ok_or_else(|| Error::new(format!("There is no \"{path}\" in {file}")))
}

/// The names that `fetch` would find without reading a directory, with their classes, for completion.
pub(crate) fn names(c: &mut Machine) -> Result<Vec<(String, String)>> {
    let (directory, mut names) = (current(c)?, Vec::new());
    for object in objects_in(c, directory)? {
        names.push((objects::name_of(c, object)?, c.class_of(object)?.to_string()));
    }
    names.extend(c.get_at::<Directory>(directory)?.stored().into_iter().map(|own| (own.key.name, own.key.class_name)));
    names.sort();
    names.dedup();
    Ok(names)
}
