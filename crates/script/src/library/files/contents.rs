//! What an open file holds, and making a ROOT file of that.

use std::cell::RefCell;
use std::rc::Rc;

use rootscope_io::{File, Key, Schema, Sink, Writing};
use rootscope_model::Kind;
use rootscope_store::{Compression, Folder, Memory, Settings, StoredTree, TreeWriter, Writer};

use super::variables::Described;
use crate::library::*;

const MOST_BYTES: u64 = 1 << 30;
/// ROOT's usual setting, with which the baskets of trees stay as they are.
pub(super) const USUAL_COMPRESSION: u32 = 101;

pub(super) struct Disk {
    pub name: String,
    pub title: String,
    /// READ, CREATE or UPDATE.
    pub option: &'static str,
    pub compression: u32,
    pub top: Shelf,
    /// In bytes, when it was last read or made.
    pub size: u64,
    /// Whether it holds something that the host has not been offered.
    pub is_changed: bool,
    /// A TMemFile is never offered.
    pub is_private: bool,
}

/// The keys of a directory. The latest cycle of a name comes before the others.
pub(super) type Shelf = Rc<RefCell<Vec<Stored>>>;

#[derive(Clone)]
pub(in crate::library) struct Stored {
    pub key: Key,
    pub contents: Contents,
}

#[derive(Clone)]
pub(in crate::library) enum Contents {
    /// A record of a file, with its path there. A tree that has been written is alone in a file of its own.
    Record(Rc<File>, Key, String),
    Object(Rc<Described>),
    Directory(Rc<RefCell<Vec<Stored>>>),
}

/// The keys of a directory of a file.
pub(super) async fn shelf_of(file: &Rc<File>, path: &str) -> Result<Shelf> {
    let directory = file.directory(path).await?;
    let stored = |key: &Key| Stored {
        key: key.clone(),
        contents: Contents::Record(file.clone(), key.clone(), format!("{path}/{};{}", key.name, key.cycle)),
    };
    Ok(Rc::new(RefCell::new(directory.keys().iter().map(stored).collect())))
}

/// A file in memory, which refuses to outgrow it.
#[derive(Default)]
pub(in crate::library) struct Scratch(Memory);

impl Sink for Scratch {
    fn write(&self, offset: u64, bytes: Vec<u8>) -> Writing<'_> {
        if offset + bytes.len() as u64 <= MOST_BYTES {
            return self.0.write(offset, bytes);
        }
        Box::pin(std::future::ready(rootscope_store::refuse("A macro can write at most 1 GiB into a file or a tree")))
    }
}

impl Scratch {
    pub fn into_bytes(self) -> Vec<u8> {
        self.0.0.into_inner()
    }
}

pub(in crate::library) fn settings(c: &Machine, name: &str, compression: u32) -> Result<Settings> {
    let now = c.host().now();
    let compression = (compression != USUAL_COMPRESSION).then(|| Compression::from_setting(compression)).transpose()?;
    Ok(Settings { name: name.into(), compression, time: civil(now), seed: now.to_bits() })
}

/// The year, month, day, hour, minute and second in UTC.
fn civil(seconds: f64) -> [u32; 6] {
    let seconds = seconds as u32;
    let (mut days, mut year, mut month) = (seconds / 86_400, 1970u32, 1);
    loop {
        let is_leap = year.is_multiple_of(4) && year != 2100;
        let length = [31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month as usize - 1];
        if days < length {
            return [year, month, days + 1, seconds / 3600 % 24, seconds / 60 % 60, seconds % 60];
        }
        (days, year, month) = (days - length, year + month / 12, month % 12 + 1);
    }
}

pub(super) async fn put(writer: &mut Writer<'_>, folder: Folder, name: &str, object: &Described) -> Result<()> {
    writer.describe(object.infos.root());
    Ok(writer.put(folder, name, &object.class, object.value.root(), &Schema::of(object.infos.root())).await?)
}

/// The bytes of a file. All that it holds is in memory, so this never waits.
pub(super) async fn assemble(settings: Settings, title: &str, top: Shelf) -> Result<Vec<u8>> {
    let sink = Scratch::default();
    let mut writer = Writer::titled(&sink, settings, title);
    let mut pending = vec![(Folder::TOP, top)];
    while let Some((folder, shelf)) = pending.pop() {
        let all = shelf.borrow().clone();
        let cycles = all.chunk_by(|a, b| a.key.name == b.key.name).flat_map(|cycles| cycles.iter().rev());
        for Stored { key: Key { name, title, class_name, cycle, .. }, contents } in cycles {
            if class_name != "TDirectoryFile" {
                writer.skip_to_cycle(folder, name, *cycle);
            }
            match contents {
                Contents::Directory(inner) => pending.push((writer.folder(folder, name, title)?, inner.clone())),
                Contents::Object(object) => put(&mut writer, folder, name, object).await?,
                Contents::Record(file, key, path) => match Kind::of(class_name, file.schema()) {
                    Kind::Directory => pending.push((writer.folder(folder, name, title)?, shelf_of(file, path).await?)),
                    Kind::Tree if class_name == "ROOT::RNTuple" => fail!("A file with an RNTuple cannot be changed"),
                    Kind::Tree => {
                        let mut stored = StoredTree::open(file, key, name).await?;
                        let mut copy = TreeWriter::like(folder, name, &stored, &|_| true);
                        copy.append(&mut writer, &mut stored, true).await?;
                        copy.finish(&mut writer).await?;
                    }
                    // The writer brings these along with what refers to them.
                    _ if class_name == "TProcessID" => {}
                    _ => writer.copy(folder, name, file, key).await?,
                },
            }
        }
    }
    writer.finish().await?;
    Ok(sink.into_bytes())
}
