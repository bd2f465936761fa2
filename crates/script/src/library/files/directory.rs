//! A directory: the objects in its memory, its keys, and paths through it.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::contents::{Contents, Disk, Shelf, Stored, USUAL_COMPRESSION, shelf_of};
use super::{OBJECTS, held, key, move_to, objects_in};
use crate::library::*;

const DEEPEST: usize = 100;

#[derive(Default)]
pub(super) struct Directory {
    pub name: String,
    pub title: String,
    pub mother: Ref,
    pub depth: usize,
    /// The TFile, with what it holds and this directory's share of that. One that is closed or in memory has neither.
    pub file: Ref,
    pub place: Option<(Rc<RefCell<Disk>>, Shelf)>,
    /// The TKey objects that have been given out, by name and cycle.
    pub keys: FxHashMap<(String, u16), Ref>,
}

impl Native for Directory {
    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.title)
    }
}

impl Directory {
    pub fn stored(&self) -> Vec<Stored> {
        self.place.as_ref().map(|(_, shelf)| shelf.borrow().clone()).unwrap_or_default()
    }

    /// The latest cycle of a name that is not beyond `cycle`.
    pub fn find(&self, name: &str, cycle: Option<u16>) -> Option<Stored> {
        let shelf = self.place.as_ref()?.1.borrow();
        let named = shelf.iter().filter(|own| own.key.name == name && cycle.is_none_or(|most| own.key.cycle <= most));
        named.max_by_key(|own| own.key.cycle).cloned()
    }

    pub fn is_writable(&self) -> bool {
        self.place.as_ref().is_some_and(|(disk, _)| disk.borrow().option != "READ")
    }
}

/// gDirectory.
pub(in crate::library) fn current(c: &mut Machine) -> Result<Ref> {
    let directory = c.global("gDirectory")?;
    if c.is_alive(directory) { Ok(directory) } else { c.global("gROOT") }
}

pub(in crate::library) fn file_of(c: &Machine, directory: Ref) -> Ref {
    c.get_at::<Directory>(directory).map_or(Ref::NULL, |own| own.file)
}

pub(in crate::library) fn compression_of(c: &Machine, directory: Ref) -> u32 {
    let setting =
        c.get_at::<Directory>(directory).ok().and_then(|own| Some(own.place.as_ref()?.0.borrow().compression));
    setting.unwrap_or(USUAL_COMPRESSION)
}

pub(super) fn enter(c: &mut Machine, directory: Ref) -> Result<()> {
    c.set_global("gDirectory", directory)?;
    c.set_global("gFile", file_of(c, directory))
}

pub(super) fn path_of(c: &Machine, directory: Ref) -> Result<String> {
    let own = c.get_at::<Directory>(directory)?;
    Ok(match c.is_alive(own.mother) {
        true => format!("{}/{}", path_of(c, own.mother)?.trim_end_matches('/'), own.name),
        false => format!("{}:/", own.name),
    })
}

pub(super) fn split_cycle(name: &str) -> (&str, Option<u16>) {
    match name.rsplit_once(';') {
        Some((name, cycle)) if let Ok(cycle) = cycle.parse() => (name, Some(cycle)),
        Some((name, "*" | "")) => (name, None),
        _ => (name, None),
    }
}

pub(super) fn make_child(c: &mut Machine, mother: Ref, name: &str, title: &str, shelf: Option<Shelf>) -> Result<Ref> {
    let (file, depth, disk) = c.get_at::<Directory>(mother).map(|own| (own.file, own.depth + 1, own.place.clone()))?;
    if depth > DEEPEST {
        fail!("Directories can nest at most {DEEPEST} deep");
    }
    let (name, title, place) = (name.into(), title.into(), disk.map(|(disk, _)| disk).zip(shelf));
    let class = if place.is_some() { "TDirectoryFile" } else { "TDirectory" };
    let child = c.make(class, Directory { name, title, mother, depth, file, place, ..Directory::default() })?;
    move_to(c, child, mother).map(|()| child)
}

/// The directory of this name within another.
pub(super) async fn child(c: &mut Machine, mother: Ref, name: &str) -> Result<Option<Ref>> {
    if let Some(known) = held(c, mother, name)?.filter(|&known| c.inherits(known, "TDirectory")) {
        return Ok(Some(known));
    }
    let found = c.get_at::<Directory>(mother)?.find(name, None).filter(|stored| stored.key.is_directory());
    let Some(Stored { key, contents }) = found else { return Ok(None) };
    let shelf = match contents {
        Contents::Record(file, _, path) => shelf_of(&file, &path).await?,
        Contents::Directory(shelf) => shelf,
        Contents::Object(_) => return Ok(None),
    };
    if let Some((_, above)) = &c.get_at::<Directory>(mother)?.place {
        let mut above = above.borrow_mut();
        above.iter_mut().filter(|own| own.key == key).for_each(|own| own.contents = Contents::Directory(shelf.clone()));
    }
    make_child(c, mother, name, &key.title, Some(shelf)).map(Some)
}

/// Follows a path such as `a/b`, `../a`, `/a` or `file.root:/a`.
pub(super) async fn walk(c: &mut Machine, mut directory: Ref, mut path: &str) -> Result<Option<Ref>> {
    if let Some((top, rest)) = path.rsplit_once(":/").or_else(|| Some((path.strip_suffix(':')?, ""))) {
        let (files, home) = (collections::global_list(c, "Files")?, c.global("gROOT")?);
        let found = collections::find(c, files, top)?.or((objects::name_of(c, home)? == top).then_some(home));
        let Some(found) = found else { return Ok(None) };
        (directory, path) = (found, rest);
    } else if path.starts_with('/') {
        directory = file_of(c, directory).non_null().map_or_else(|| c.global("gROOT"), Ok)?;
    }
    for name in path.split('/').filter(|name| !matches!(*name, "" | ".")) {
        let next = match name {
            ".." => c.get_at::<Directory>(directory)?.mother.non_null(),
            _ => child(c, directory, split_cycle(name).0).await?,
        };
        let Some(next) = next else { return Ok(None) };
        directory = next;
    }
    Ok(Some(directory))
}

/// As Get.
pub(in crate::library) async fn get(c: &mut Machine, mut directory: Ref, path: &str) -> Result<Option<Ref>> {
    let (mut name, cycle) = split_cycle(path);
    // A name may itself hold slashes.
    if let Some(at) = name.rfind('/')
        && c.get_at::<Directory>(directory)?.find(name, cycle).is_none()
    {
        let Some(inner) = walk(c, directory, &name[..=at]).await? else { return held(c, directory, name) };
        (directory, name) = (inner, &name[at + 1..]);
        if name.is_empty() {
            return Ok(Some(directory));
        }
    }
    if let Some(known) = held(c, directory, name)?.filter(|_| cycle.is_none()) {
        return Ok(Some(known));
    }
    let found = c.get_at::<Directory>(directory)?.find(name, cycle);
    match found.filter(|found| cycle.is_none_or(|cycle| cycle == found.key.cycle)) {
        Some(stored) => key::read(c, directory, stored).await.map(Some),
        None => Ok(None),
    }
}

/// The name of a type that derives from TObject.
pub(super) fn tobject_class(c: &mut Machine, ty: Type) -> Option<String> {
    let class = c.shape(ty).ok().and(c.program.class_id(ty))?;
    c.program.derives_from(class, "TObject").then(|| c.program[class].name.to_string())
}

/// Null if the object is of another type.
pub(super) async fn get_as(c: &mut Machine, directory: Ref, path: &str, ty: Type) -> Result<Ref> {
    if let Some(class) = tobject_class(c, ty) {
        return Ok(get(c, directory, path).await?.filter(|&found| c.inherits(found, &class)).unwrap_or_default());
    }
    let (above, name) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
    let (Some(directory), (name, cycle)) = (walk(c, directory, above).await?, split_cycle(name)) else {
        return Ok(Ref::NULL);
    };
    let Some(stored) = c.get_at::<Directory>(directory)?.find(name, cycle) else { return Ok(Ref::NULL) };
    key::read_as(c, stored, ty).await
}

/// Deletes the objects and keys that it has given out.
pub(super) fn empty(c: &mut Machine, directory: Ref) -> Result<()> {
    let keys = c.edit_at::<Directory>(directory).map(|mut own| std::mem::take(&mut own.keys)).unwrap_or_default();
    let (owned, list) = (objects_in(c, directory)?, collections::list_of(c, directory, OBJECTS)?);
    c.edit_at::<collections::List>(list)?.items.clear();
    for object in owned.into_iter().chain(keys.into_values()) {
        move_to(c, object, Ref::NULL)?;
        c.delete(object)?;
    }
    Ok(())
}

pub(super) fn close(c: &mut Machine, directory: Ref) -> Result<()> {
    empty(c, directory)?;
    if c.global("gDirectory")? == directory {
        let home = c.global("gROOT")?;
        enter(c, home)?;
    }
    Ok(())
}
