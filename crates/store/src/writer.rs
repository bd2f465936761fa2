//! A file in the making: its directories and their keys.

use std::collections::HashMap;
use std::rc::Rc;

use rootscope_io::{ByteRange, Error, File, Key, Node, Result, Schema, encode};

use crate::index::{BEGIN, DIRECTORY_LEN};
use crate::infos::Infos;
use crate::{Compression, Output, Sink, key, known_classes, refuse};

const DEEPEST: usize = 200;

#[derive(Debug, Clone, Default)]
pub struct Settings {
    /// What the file calls itself.
    pub name: String,
    /// Without one, the baskets of whole trees stay as they are, and the rest gets [`Compression::USUAL`].
    pub compression: Option<Compression>,
    /// The local year, month, day, hour, minute and second.
    pub time: [u32; 6],
    /// For the IDs of the file and its directories.
    pub seed: u64,
}

/// A directory of the file that is being written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Folder(pub(crate) usize);

impl Folder {
    pub const TOP: Self = Self(0);
}

pub(crate) struct Directory {
    pub own: Key,
    pub keys: Vec<Key>,
    depth: usize,
    /// By name: the latest cycle, and the folder if it is one.
    names: HashMap<String, (u16, Option<Folder>)>,
}

/// Until [`Writer::finish`], what has been written lacks ROOT's signature.
pub struct Writer<'a> {
    pub(crate) out: Output<'a>,
    pub(crate) settings: Settings,
    pub(crate) directories: Vec<Directory>,
    pub(crate) infos: Infos,
    /// The files that something was copied from, each with what is added to the numbers of its processes.
    pub(crate) adopted: Vec<(Rc<File>, u16)>,
    pub(crate) processes: u16,
    /// What the user should know of the result.
    pub notices: Vec<String>,
}

impl<'a> Writer<'a> {
    pub fn new(sink: &'a dyn Sink, mut settings: Settings) -> Self {
        settings.name.truncate(settings.name.floor_char_boundary(200));
        let mut own = Key { class_name: "TFile".into(), name: settings.name.clone(), cycle: 1, ..Key::default() };
        own.header_len = key::header_len(&own);
        own.object_len = (own.name.len() + 2 + DIRECTORY_LEN) as u32;
        own.record = ByteRange { start: BEGIN, len: u32::from(own.header_len) + own.object_len };
        Self::at(sink, own.record.end(), own, settings)
    }

    /// The same for a file that has a title.
    pub fn titled(sink: &'a dyn Sink, settings: Settings, title: &str) -> Self {
        let Self { mut directories, settings, .. } = Self::new(sink, settings);
        let mut own = Key { title: title[..title.floor_char_boundary(200)].into(), ..directories.remove(0).own };
        (own.header_len, own.object_len) = (key::header_len(&own), own.object_len + own.title.len() as u32);
        own.record.len = u32::from(own.header_len) + own.object_len;
        Self::at(sink, own.record.end(), own, settings)
    }

    /// Makes the next key of this name have at least this cycle.
    pub fn skip_to_cycle(&mut self, folder: Folder, name: &str, cycle: u16) {
        let (latest, _) = self.directories[folder.0].names.entry(name.into()).or_default();
        *latest = cycle.saturating_sub(1).max(*latest);
    }

    /// The key that was last written in a folder.
    pub fn last_key(&self, folder: Folder) -> Option<&Key> {
        self.directories[folder.0].keys.last()
    }

    /// Adds to the end of a file whose index is lost. [`Self::finish_index`] gives it a new one.
    pub fn after(sink: &'a dyn Sink, size: u64) -> Self {
        Self::at(sink, size, Key { class_name: "TFile".into(), ..Key::default() }, Settings::default())
    }

    fn at(sink: &'a dyn Sink, start: u64, own: Key, settings: Settings) -> Self {
        let (infos, adopted, notices) = Default::default();
        let directories = vec![Directory { own, keys: Vec::new(), depth: 0, names: HashMap::new() }];
        Self { out: Output::new(sink, start), settings, directories, infos, adopted, processes: 0, notices }
    }

    pub fn note(&mut self, notice: String) {
        if self.notices.len() < 100 && !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    pub(crate) fn compression(&self) -> Compression {
        self.settings.compression.unwrap_or(Compression::USUAL)
    }

    /// As a TDatime packs it.
    pub(crate) fn time(&self) -> u32 {
        let [year, month, day, hour, minute, second] = self.settings.time;
        year.saturating_sub(1995) << 26 | month.max(1) << 22 | day.max(1) << 17 | hour << 12 | minute << 6 | second
    }

    /// The directory of this name within another, which is made if it is new.
    pub fn folder(&mut self, parent: Folder, name: &str, title: &str) -> Result<Folder> {
        let depth = self.directories[parent.0].depth + 1;
        match self.directories[parent.0].names.get(name) {
            Some((_, Some(folder))) => return Ok(*folder),
            Some(_) => return refuse(format!("\"{name}\" cannot be both an object and a directory")),
            None if depth > DEEPEST => return refuse(format!("Directories can nest at most {DEEPEST} deep")),
            None => {}
        }
        let (mut own, folder) =
            (self.next_key(parent, "TDirectoryFile", name, title, 0)?, Folder(self.directories.len()));
        (own.object_len, own.record.len) = (DIRECTORY_LEN as u32, u32::from(own.header_len) + DIRECTORY_LEN as u32);
        self.out.skip(own.record.len as usize);
        self.list(parent, own.clone());
        self.directories[parent.0].names.insert(name.into(), (1, Some(folder)));
        self.directories.push(Directory { own, keys: Vec::new(), depth, names: HashMap::new() });
        Ok(folder)
    }

    /// Makes the directories of `dir/dir/name`, and gives the last with the name.
    pub fn place<'p>(&mut self, path: &'p str) -> Result<(Folder, &'p str)> {
        let (above, name) = path.rsplit_once('/').unwrap_or(("", path));
        let mut names = above.split('/').filter(|name| !name.is_empty());
        Ok((names.try_fold(Folder::TOP, |parent, name| self.folder(parent, name, name))?, name))
    }

    /// The key of a record that starts at the file's present end. A name that is taken gets the next cycle.
    pub(crate) fn next_key(
        &self,
        folder: Folder,
        class: &str,
        name: &str,
        title: &str,
        process_offset: u16,
    ) -> Result<Key> {
        let directory = &self.directories[folder.0];
        let cycle = match directory.names.get(name) {
            _ if name.len().max(class.len()) > key::LONGEST_NAME => {
                return refuse(format!("A name can have at most {} bytes", key::LONGEST_NAME));
            }
            Some((_, Some(_))) => return refuse(format!("\"{name}\" cannot be both an object and a directory")),
            Some((0x7fff.., _)) => {
                return refuse(format!("A name can have at most 32,767 cycles, and \"{name}\" has more"));
            }
            known => known.map_or(1, |(cycle, _)| cycle + 1),
        };
        let (record, directory) = (ByteRange { start: self.out.end(), len: 0 }, directory.own.record.start);
        let (class_name, name, title) = (class.into(), name.into(), title.into());
        let key = Key { class_name, name, title, cycle, record, directory, process_offset, ..Key::default() };
        Ok(Key { header_len: key::header_len(&key), ..key })
    }

    /// Lists a record that is in the file.
    pub fn list(&mut self, folder: Folder, key: Key) {
        let Directory { keys, names, .. } = &mut self.directories[folder.0];
        let (cycle, _) = names.entry(key.name.clone()).or_default();
        *cycle = key.cycle.max(*cycle);
        keys.push(key);
    }

    /// Writes a record, whose header goes on with `more`.
    pub(crate) fn record(&mut self, mut key: Key, more: &[u8], contents: &[u8], compression: Compression) -> Key {
        let stored = compression.pack(contents);
        key.object_len = contents.len() as u32;
        key.record = ByteRange { start: self.out.end(), len: u32::from(key.header_len) + stored.len() as u32 };
        for part in [&key::header(&key, self.time())[..], more, &stored] {
            self.out.push(part);
        }
        key
    }

    /// Writes a value as an object of a class. `schema` describes those of its classes that are not ROOT's common ones.
    pub async fn put(
        &mut self,
        folder: Folder,
        name: &str,
        class: &str,
        node: Node<'_>,
        schema: &Schema,
    ) -> Result<()> {
        self.put_referring(folder, name, class, node, schema, 0).await
    }

    /// The same for an object that was read from a file, whose references go by `process_offset`.
    pub async fn put_referring(
        &mut self,
        folder: Folder,
        name: &str,
        class: &str,
        node: Node<'_>,
        schema: &Schema,
        process_offset: u16,
    ) -> Result<()> {
        let key = self.next_key(folder, class, name, node.get("fTitle").text(), process_offset)?;
        let encoded = encode(node, class, key.header_len, &[schema, known_classes()]).map_err(|error| match error {
            Error::Unwritable(cause) => Error::Unwritable(format!("\"{name}\" cannot be written: {cause}")),
            other => other,
        })?;
        encoded.classes.iter().for_each(|(class, checksum)| self.infos.need(class, Some(*checksum)));
        let key = self.record(key, &[], &encoded.bytes, self.compression());
        self.list(folder, key);
        self.out.pace().await
    }
}
