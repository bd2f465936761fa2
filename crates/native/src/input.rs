//! Finds files by their patterns, opens them in any format that the app does, and reads their objects.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use percent_encoding::percent_decode_str;
use pollster::block_on;
use rootscope_columns::Sources;
use rootscope_engine::{Description, Engine, KeyInfo, Outline, Packed, Reply, Request, Target};
use rootscope_formats::{Chosen, MAX_ROUNDS, convert};
use rootscope_io::{ByteRange, File, Sink, Source, Writing};
use rootscope_model::Drawable;

use crate::bytes::{Bytes, Disk, Patched, Shared};
use crate::{Error, Result, http};

/// How many files each thread keeps parsed.
const RECENT_FILES: usize = 8;

static NEXT_ID: AtomicU32 = AtomicU32::new(0);

thread_local! {
    static ENGINE: (Engine, RefCell<VecDeque<u32>>) = Default::default();
}

/// An open ROOT file, or the one that a table, an archive or XML has been made into.
#[derive(Clone)]
pub struct Input {
    id: u32,
    name: String,
    notices: Vec<String>,
    bytes: Arc<dyn Bytes>,
    /// It was never closed or is cut short, and so may lack entries.
    is_recovered: bool,
}

pub fn is_url(location: &str) -> bool {
    location.split_once("://").is_some_and(|(scheme, _)| scheme.chars().all(|letter| letter.is_ascii_alphanumeric()))
}

/// Replaces each pattern by the paths that match it, in order. One that matches nothing is an error.
pub fn expand(patterns: &[String]) -> Result<Vec<String>> {
    let mut all = Vec::new();
    for pattern in patterns {
        if is_url(pattern) || !pattern.contains(['*', '?', '[']) || Path::new(pattern).exists() {
            all.push(pattern.clone());
            continue;
        }
        let (before, (path, fragment)) = (all.len(), pattern.split_at(pattern.rfind('#').unwrap_or(pattern.len())));
        for found in glob::glob(path).map_err(|error| Error::request(format!("{pattern}: {error}.")))? {
            all.push(format!("{}{fragment}", found.map_err(|error| Error::input(format!("{error}.")))?.display()));
        }
        if all.len() == before {
            return Err(Error::input(format!("No file matches {pattern}.")));
        }
    }
    Ok(all)
}

/// A fragment says how to read: `#separator=tab&header=none`, or for a member of an archive, `#run1.root`.
fn locate(location: &str) -> rootscope_io::Result<(Arc<dyn Bytes>, Chosen)> {
    let split = location.rsplit_once('#').filter(|_| !Path::new(location).exists());
    let (address, fragment) = split.unwrap_or((location, ""));
    let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let choices = fragment.split('&').filter(|part| !part.is_empty());
    let chosen = choices.map(|part| part.split_once('=').unwrap_or(("member", part)));
    let bytes: Arc<dyn Bytes> = match address.split_once("://").filter(|_| is_url(address)) {
        None => Arc::new(Disk::open(Path::new(address))?),
        Some(("file", path)) => Arc::new(Disk::open(Path::new(&decoded(path)))?),
        Some(("http" | "https", _)) => http::open(address)?,
        Some((scheme, _)) => {
            let advice = "Use the server's https:// address, or copy the file";
            return Err(rootscope_io::Error::Source(format!("{scheme}:// addresses cannot be read. {advice}.")));
        }
    };
    Ok((bytes, chosen.map(|(name, value)| (name.into(), decoded(value))).collect()))
}

/// The bytes of a file or a URL as they are, if there are no more than `most`.
pub fn read_all(location: &str, most: u32) -> Result<Option<Vec<u8>>> {
    let read = || {
        let bytes = locate(location)?.0;
        let len = u32::try_from(bytes.size()).ok().filter(|&len| len <= most);
        len.map(|len| Ok(bytes.read(&[ByteRange { start: 0, len }])?.concat())).transpose()
    };
    read().map_err(|error: Error| error.in_file(location))
}

#[derive(Default)]
struct Pieces(RefCell<Vec<(u64, Vec<u8>)>>);

impl Sink for Pieces {
    fn write(&self, offset: u64, bytes: Vec<u8>) -> Writing<'_> {
        self.0.borrow_mut().push((offset, bytes));
        Box::pin(std::future::ready(Ok(())))
    }
}

impl Input {
    /// `location` is a path or a URL.
    pub fn open(location: &str) -> Result<Self> {
        let (bytes, chosen) = locate(location).map_err(|error| Error::from(error).in_file(location))?;
        block_on(Self::converted(location, bytes, &chosen)).map_err(|error| error.in_file(location))
    }

    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self> {
        block_on(Self::converted(name, Arc::new(bytes), &Chosen::new())).map_err(|error| error.in_file(name))
    }

    async fn converted(name: &str, mut bytes: Arc<dyn Bytes>, chosen: &Chosen) -> Result<Self> {
        let (mut notices, mut is_recovered) = (Vec::new(), false);
        for _ in 0..=MAX_ROUNDS {
            let (source, sink): (Rc<dyn Source>, _) = (Rc::new(Shared(bytes.clone())), Pieces::default());
            let opened = File::open(source.clone()).await;
            let is_whole = opened.as_ref().is_ok_and(File::is_whole);
            let Some(converted) = (if is_whole { None } else { convert(&source, chosen, &sink).await? }) else {
                notices.extend_from_slice(opened?.notices());
                let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
                return Ok(Self { id, name: name.into(), notices, bytes, is_recovered });
            };
            // A ROOT file is converted only to give it a new index.
            is_recovered |=
                source.read_one(ByteRange { start: 0, len: source.size().min(5) as u32 }).await? == b"root\0";
            notices.extend(converted.notices);
            notices.extend(converted.choices.iter().filter(|choice| choice.doubtful).map(|choice| {
                let others: Vec<_> = choice.options.iter().map(|(value, _)| &**value).take(10).collect();
                let (name, value) = (choice.name, &choice.value);
                format!("It is read as with #{name}={value} after its name. The choices are {}.", others.join(", "))
            }));
            bytes = Arc::new(Patched::new(bytes, converted.kept, sink.0.take()));
        }
        Err(Error::input("The file is packed into too many archives. Unpack it, and open the file inside."))
    }

    /// Its path or URL, as it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Faults and doubts that did not keep it from opening.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// Refuses a file that may lack entries, for a run that must count them all.
    pub fn whole(self) -> Result<Self> {
        let advice = "so entries may be missing. `rootscope convert` saves what it still holds";
        let refusal = Error::input(format!("{}: The file is cut short or was never closed, {advice}.", self.name));
        if self.is_recovered { Err(refusal) } else { Ok(self) }
    }

    pub fn size(&self) -> u64 {
        self.bytes.size()
    }

    pub fn source(&self) -> Rc<dyn Source> {
        Rc::new(Shared(self.bytes.clone()))
    }

    pub fn read(&self, start: u64, len: u32) -> Result<Vec<u8>> {
        block_on(self.source().read_one(ByteRange { start, len }))
            .map_err(|error| Error::from(error).in_file(&self.name))
    }

    fn serve<T>(&self, request: Request, take: impl FnOnce(Reply) -> Option<T>) -> Result<T> {
        let reply = ENGINE.with(|(engine, recent)| {
            let mut recent = recent.borrow_mut();
            recent.retain(|&id| id != self.id);
            recent.push_front(self.id);
            if let Some(oldest) = recent.remove(RECENT_FILES) {
                engine.close(oldest);
            }
            block_on(engine.serve(self.id, &Sources::default().with(self.id, self.source()), request))
        });
        let reply = reply.map_err(|error| Error::from(error).in_file(&self.name))?;
        Ok(take(reply).expect("each request has its own kind of reply"))
    }

    /// The names of the trees at its top.
    pub fn trees(&self) -> Result<Vec<String>> {
        let mut names =
            self.serve(Request::Open, |reply| if let Reply::Opened(_, trees, _) = reply { Some(trees) } else { None })?;
        names.sort();
        names.dedup();
        Ok(names)
    }

    pub fn list(&self, directory: &str) -> Result<Vec<KeyInfo>> {
        self.serve(
            Request::List(directory.into()),
            |reply| if let Reply::Keys(keys) = reply { Some(keys) } else { None },
        )
    }

    /// The latest cycle of each key in a directory that can be drawn as it is.
    pub fn drawables(&self, directory: &str) -> Result<Vec<KeyInfo>> {
        self.serve(
            Request::Drawables(directory.into()),
            |reply| if let Reply::Keys(keys) = reply { Some(keys) } else { None },
        )
    }

    /// All that is directly in a directory, or anywhere in a tree.
    pub fn outline(&self, path: &str) -> Result<Vec<Outline>> {
        let take = |reply| if let Reply::Outline(Packed(outline)) = reply { Some(outline) } else { None };
        self.serve(Request::Outline(path.into()), take)
    }

    pub fn describe(&self, path: &str) -> Result<Description> {
        self.serve(
            Request::Get(path.into()),
            |reply| if let Reply::Description(own) = reply { Some(own) } else { None },
        )
    }

    /// An object's members, as TBufferJSON writes them.
    pub fn json(&self, path: &str) -> Result<String> {
        let take = |reply| if let Reply::Json(text) = reply { Some(text) } else { None };
        self.serve(Request::Json(Target::Stored(path.into())), take)
    }

    pub fn drawable(&self, path: &str) -> Result<Drawable> {
        let take = |reply| if let Reply::Drawable(Packed(object)) = reply { Some(object) } else { None };
        self.serve(Request::Drawable(path.into()), take)
    }
}
