//! Write: giving a directory keys, and offering the files that have changed.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use rootscope_io::Key;
use rootscope_store::{Folder, Writer};

use super::contents::{Contents, Disk, Scratch, Stored, assemble, put, settings};
use super::directory::{Directory, compression_of, current};
use super::{convert, objects_in, variables};
use crate::library::*;

/// The bits of Write's option.
const SINGLE_KEY: i64 = 1;
const REPLACING: i64 = 2 | 4;
/// Collections may hold each other.
const DEEPEST: usize = 100;

#[derive(Default)]
struct OpenDisks(Vec<Weak<RefCell<Disk>>>);

pub(super) fn remember(c: &mut Machine, disk: &Rc<RefCell<Disk>>) {
    c.state::<OpenDisks>().borrow_mut().0.push(Rc::downgrade(disk));
}

/// Offers the open files that have changed, as far as they have been written.
pub(crate) fn settle(c: &mut Machine) -> Result<()> {
    let disks = c.state::<OpenDisks>();
    disks.borrow_mut().0.retain(|disk| disk.strong_count() > 0);
    let open = Vec::from_iter(disks.borrow().0.iter().filter_map(Weak::upgrade));
    open.iter().try_for_each(|disk| offer(c, disk))
}

pub(super) fn offer(c: &mut Machine, disk: &RefCell<Disk>) -> Result<()> {
    let mut own = disk.borrow_mut();
    if !std::mem::take(&mut own.is_changed) || own.is_private {
        return Ok(());
    }
    let (settings, title, top) = (settings(c, &own.name, own.compression)?, own.title.clone(), own.top.clone());
    let bytes = c.hurry(async |_| assemble(settings, &title, top).await)?;
    own.size = bytes.len() as u64;
    c.write_file(&own.name, bytes);
    Ok(())
}

/// Gives a key the next cycle of its name, or the place of the latest one.
pub(super) fn add(c: &Machine, directory: Ref, mut stored: Stored, replaces: bool) -> Result<()> {
    let Some((disk, shelf)) = c.get_at::<Directory>(directory)?.place.clone() else { return Ok(()) };
    let (mut shelf, name) = (shelf.borrow_mut(), &stored.key.name);
    let at = shelf.iter().position(|own| own.key.name == *name).unwrap_or(shelf.len());
    stored.key.cycle = match shelf.get(at).map(|latest| &latest.key) {
        Some(latest) if latest.is_directory() => fail!("\"{name}\" cannot be both an object and a directory"),
        Some(_) if replaces => shelf.remove(at).key.cycle,
        Some(Key { cycle: 0x7fff.., .. }) => fail!("A name can have at most 32,767 cycles, and \"{name}\" has more"),
        latest => latest.map_or(1, |latest| latest.cycle + 1),
    };
    shelf.insert(at, stored);
    disk.borrow_mut().is_changed = true;
    Ok(())
}

/// Writes one object under one key, and gives the bytes that it takes.
pub(in crate::library) async fn write(
    c: &mut Machine,
    directory: Ref,
    object: Ref,
    name: &str,
    replaces: bool,
) -> Result<u32> {
    let name = if name.is_empty() { objects::name_of(c, object)? } else { name.into() };
    let class = c.class_of(object)?;
    let ty = if class.starts_with("TParameter<") { None } else { convert::own_class(c, &class) };
    write_as(c, directory, (object, ty), &name, replaces).await
}

/// With a type, it is a variable or an object of the macro's own class.
pub(super) async fn write_as(
    c: &mut Machine,
    directory: Ref,
    (object, ty): (Ref, Option<Type>),
    name: &str,
    replaces: bool,
) -> Result<u32> {
    let (is_stored, is_writable) =
        c.get_at::<Directory>(directory).map(|own| (own.place.is_some(), own.is_writable()))?;
    if !is_writable {
        let (class, place) = (c.class_of(directory)?, objects::name_of(c, directory)?);
        let cause = match is_stored {
            true => format!("Directory {place} is not writable"),
            false => format!("The current directory ({place}) is not associated with a file"),
        };
        c.warn(&format!("Error in <{class}::WriteTObject>: {cause}. The object ({name}) has not been written."));
        return Ok(0);
    }
    let (name, compression) = (name.trim_end(), compression_of(c, directory));
    let stored = if ty.is_none() && c.inherits(object, "TTree") {
        let (file, key) = trees::written(c, object, name, compression).await?;
        Stored { key: key.clone(), contents: Contents::Record(file, key, name.into()) }
    } else {
        // It is encoded at once, so that what cannot be written is told at this line.
        let described = match ty {
            Some(ty) => variables::describe(c, object, ty)?,
            None => convert::describe(c, object)?,
        };
        let sink = Scratch::default();
        let mut writer = Writer::new(&sink, settings(c, "", compression)?);
        put(&mut writer, Folder::TOP, name, &described).await?;
        let key = writer.last_key(Folder::TOP).cloned().unwrap_or_default();
        Stored { key, contents: Contents::Object(described.into()) }
    };
    let bytes = stored.key.record.len;
    add(c, directory, stored, replaces).map(|()| bytes)
}

/// A directory writes its objects into itself, and a collection its items into the current one.
async fn write_any(c: &mut Machine, object: Ref, name: &str, option: i64) -> Result<u32> {
    let (mut pending, mut bytes) = (vec![(object, current(c)?, 0)], 0u32);
    while let Some((object, directory, depth)) = pending.pop() {
        if depth > DEEPEST {
            fail!("A collection that holds itself cannot be written");
        } else if c.inherits(object, "TDirectory") {
            if !c.get_at::<Directory>(object)?.is_writable() {
                let (class, name) = (c.class_of(object)?, objects::name_of(c, object)?);
                c.warn(&format!("Warning in <{class}::Write>: file {name} not opened in write mode"));
                continue;
            }
            pending.extend(objects_in(c, object)?.into_iter().rev().map(|own| (own, object, depth + 1)));
        } else if c.inherits(object, "TCollection") && option & SINGLE_KEY == 0 {
            pending
                .extend(collections::items(c, object)?.into_iter().rev().map(|(own, _)| (own, directory, depth + 1)));
        } else {
            let name = if depth == 0 { name } else { "" };
            bytes = bytes.saturating_add(write(c, directory, object, name, option & REPLACING != 0).await?);
            c.pause().await?;
        }
    }
    Ok(bytes)
}

table! {
    pub(super) WRITE = "more TObject";
    "enum { kSingleKey = 1, kOverwrite = 2, kWriteDelete = 4 };";
    /// Writes it into the current directory, and gives the bytes that it takes. A directory writes all that it owns.
    "virtual int Write(const char* name = nullptr, int option = 0, int = 0) const"
        => async |c| write_any(c, c.this(), &c.text(0)?, c.int(1)).await;
}
