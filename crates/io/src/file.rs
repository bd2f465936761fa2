//! A TFile: its directories, their keys, and the objects behind them.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::header::{self, DIRECTORY_LEN, Header};
use crate::{ByteRange, Cursor, Decompressor, Document, Error, Key, Result, Schema, Source, gdml, json, streamer};

/// Holds the header and, unless the file's name is very long, the top directory's record.
const HEAD_LEN: u64 = 1024;

/// The keys of one directory, in the file's order.
#[derive(Debug, Default)]
pub struct Directory {
    keys: Vec<Key>,
}

impl Directory {
    fn parse(list: &[u8]) -> Result<Self> {
        let mut cursor = Cursor::new(list);
        Key::read(&mut cursor)?;
        let keys = (0..cursor.count()?).map(|_| Key::read(&mut cursor)).collect::<Result<_>>()?;
        Ok(Self { keys })
    }

    pub fn keys(&self) -> &[Key] {
        &self.keys
    }

    /// The latest cycle of each name, in the file's order.
    pub fn latest(&self) -> Vec<&Key> {
        let mut cycles = HashMap::<&str, u16>::new();
        for key in &self.keys {
            cycles.entry(&key.name).and_modify(|cycle| *cycle = key.cycle.max(*cycle)).or_insert(key.cycle);
        }
        self.keys.iter().filter(|key| cycles[&*key.name] == key.cycle).collect()
    }

    /// The key `name;cycle`, or the latest cycle of `name`.
    fn find(&self, name: &str) -> Option<&Key> {
        let latest = self.keys.iter().filter(|key| key.name == name).max_by_key(|key| key.cycle);
        latest.or_else(|| {
            let (name, cycle) = name.rsplit_once(';')?;
            let cycle = cycle.parse().ok()?;
            self.keys.iter().find(|key| key.cycle == cycle && key.name == name)
        })
    }
}

/// An open ROOT file. Opening reads the header, the top directory's keys and the streamer info, and nothing else.
pub struct File {
    source: Rc<dyn Source>,
    top: Rc<Directory>,
    /// Subdirectories already read, by the offset of their key.
    directories: RefCell<HashMap<u64, Rc<Directory>>>,
    schema: Schema,
    streamer_info: Option<ByteRange>,
    notices: Vec<String>,
    is_whole: bool,
    /// All the objects, if the file is JSON.
    parsed: Option<Document>,
}

impl File {
    pub async fn open(source: Rc<dyn Source>) -> Result<Self> {
        let size = source.size();
        if size == 0 {
            return Err(Error::Empty);
        }
        let head = source.read_one(ByteRange { start: 0, len: size.min(HEAD_LEN) as u32 }).await?;
        let of_text = match gdml::key(&*source, &head).await? {
            Some(key) => Some((vec![key], None)),
            None => json::open(&*source, &head).await?.map(|(keys, document)| (keys, Some(document))),
        };
        if let Some((keys, parsed)) = of_text {
            let (top, (directories, schema, notices)) = (Rc::new(Directory { keys }), Default::default());
            return Ok(Self { source, top, directories, schema, streamer_info: None, notices, is_whole: true, parsed });
        }
        let header = Header::read(&head)?;
        let cut_short = Error::CutShort { size, needed: header.end };
        let blame = |error: Error| if header.end > size { cut_short.clone() } else { error.within("the file's index") };

        let in_head =
            usize::try_from(header.top_directory).ok().and_then(|at| head.get(at..)?.get(..DIRECTORY_LEN as usize));
        let list = match in_head {
            Some(record) => header::key_list(record),
            None => locate_keys(&*source, header.top_directory).await,
        };
        let list = list.map_err(blame)?;
        if list.start == 0 {
            return Err(Error::NeverClosed);
        }
        if list.end() > size {
            return Err(blame(Error::malformed("it is said to lie beyond the end of the file")));
        }

        let info = header.streamer_info;
        let has_info = info.start > 0 && info.len > 0;
        let streamer_info = Some(info).filter(|_| has_info && info.end() <= size);
        let parts = source.read_checked(&[list].into_iter().chain(streamer_info).collect::<Vec<_>>()).await?;
        let top = parse_keys(&*source, list, &parts[0]).await.map_err(blame)?;

        let mut notices = Vec::new();
        if header.end > size {
            notices.push(format!("{cut_short} What lies beyond the cut cannot be read."));
        }
        let schema = match parts.get(1).map(|record| Schema::from_record(record)) {
            Some(Ok(schema)) => schema,
            None if !has_info => Schema::default(),
            _ => {
                notices
                    .push("The file's class descriptions cannot be read, so only ROOT's common classes open.".into());
                Schema::default()
            }
        };
        let (top, directories, is_whole) = (Rc::new(top), RefCell::default(), header.end == size);
        Ok(Self { source, top, directories, schema, streamer_info, notices, is_whole, parsed: None })
    }

    pub fn source(&self) -> &Rc<dyn Source> {
        &self.source
    }

    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// Where the record is that [`Schema::infos`] reads.
    pub fn streamer_info(&self) -> Option<ByteRange> {
        self.streamer_info
    }

    /// Whether it ends where its header says. If not, its index may lack something, or list what is not there.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Whether its keys stand for records. Those of JSON and GDML do not.
    pub fn has_records(&self) -> bool {
        self.parsed.is_none() && self.top.keys.iter().all(|key| key.record.len > 0)
    }

    /// Faults that did not keep the file from opening, but that the user should know of.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// The directory at `path`; the empty path is the top.
    pub async fn directory(&self, path: &str) -> Result<Rc<Directory>> {
        if path.trim_matches('/').is_empty() {
            return Ok(self.top.clone());
        }
        self.enter(&self.key(path).await?).await
    }

    /// The key at `dir/name;cycle`.
    pub async fn key(&self, path: &str) -> Result<Key> {
        match self.descend(path).await? {
            (key, "") => Ok(key),
            (key, _) => Err(Error::NotDirectory(key.name)),
        }
    }

    /// Follows `path` through directories to a key, and gives what is left of the path, which names a part of that object.
    pub async fn descend<'p>(&self, path: &'p str) -> Result<(Key, &'p str)> {
        let (mut directory, mut rest, mut place) = (self.top.clone(), path, "the file".to_owned());
        loop {
            // A key's name may itself hold slashes, so the longest name that exists wins.
            let splits = rest.rmatch_indices('/').map(|(at, _)| (&rest[..at], &rest[at + 1..]));
            let found =
                [(rest, "")].into_iter().chain(splits).find_map(|(name, tail)| Some((directory.find(name)?, tail)));
            match found {
                Some((key, tail)) if key.is_directory() && !tail.is_empty() => {
                    place = format!("the directory \"{}\"", key.name);
                    rest = tail;
                    directory = self.enter(&key.clone()).await?;
                }
                Some((key, tail)) => return Ok((key.clone(), tail)),
                None if rest.starts_with('/') => rest = rest.trim_start_matches('/'),
                None => return Err(Error::NotFound { name: rest.to_owned(), place }),
            }
        }
    }

    /// Reads the object behind `key`, with everything that it points to.
    pub async fn read(&self, key: &Key) -> Result<Document> {
        if let Some(parsed) = &self.parsed {
            return Ok(json::read(parsed, key));
        }
        let record = self.source.read_one(key.record).await?;
        let decode = || {
            let mut decompressor = Decompressor::default();
            streamer::read_contents(key, key.contents(&record, &mut decompressor)?, &self.schema)
        };
        decode().map_err(|error| error.within(format!("\"{}\" ({})", key.name, key.class_name)))
    }

    async fn enter(&self, key: &Key) -> Result<Rc<Directory>> {
        if !key.is_directory() {
            return Err(Error::NotDirectory(key.name.clone()));
        }
        if let Some(known) = self.directories.borrow().get(&key.record.start) {
            return Ok(known.clone());
        }
        let read = async {
            let list = locate_keys(&*self.source, key.record.start.saturating_add(key.header_len.into())).await?;
            if list.start == 0 {
                return Ok(Directory::default());
            }
            parse_keys(&*self.source, list, &self.source.read_one(list).await?).await
        };
        let directory = Rc::new(read.await.map_err(|error| error.within(format!("the directory \"{}\"", key.name)))?);
        self.directories.borrow_mut().insert(key.record.start, directory.clone());
        Ok(directory)
    }
}

async fn locate_keys(source: &dyn Source, directory: u64) -> Result<ByteRange> {
    let len = source.size().saturating_sub(directory).clamp(1, DIRECTORY_LEN.into()) as u32;
    header::key_list(&source.read_one(ByteRange { start: directory, len }).await?)
}

/// Some writers understate the list's length in the directory record; the list's own key then has it right.
async fn parse_keys(source: &dyn Source, list: ByteRange, bytes: &[u8]) -> Result<Directory> {
    let parsed = Directory::parse(bytes);
    match Cursor::new(bytes).size() {
        Ok(len) if parsed.is_err() && len > list.len && list.start + u64::from(len) <= source.size() => {
            Directory::parse(&source.read_one(ByteRange { len, ..list }).await?)
        }
        _ => parsed,
    }
}
