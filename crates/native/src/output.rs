//! Writes a file beside its place, and moves it there only once it is whole.

use std::cell::{Cell, RefCell};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use chrono::{Datelike, Timelike};
use rootscope_columns::Sources;
use rootscope_io::{Sink, Writing};
use rootscope_save::{Format, Item, Saving};
use rootscope_store::Memory;
use tempfile::NamedTempFile;

use crate::{Error, Input, Progress, Result, Watcher};

/// Dropped without [`Self::commit`], it leaves nothing behind.
pub struct Output {
    path: PathBuf,
    draft: NamedTempFile,
    force: bool,
}

fn failure(path: &Path, error: &io::Error) -> Error {
    let path = path.display();
    Error::output(match error.kind() {
        io::ErrorKind::AlreadyExists => format!("{path} exists already, and is replaced only with force."),
        io::ErrorKind::NotFound => format!("{path} cannot be written: its folder does not exist."),
        _ => format!("{path} cannot be written: {error}."),
    })
}

impl Output {
    /// Without `force`, a file that is there now or by the time of the commit is an error.
    pub fn create(path: impl AsRef<Path>, force: bool) -> Result<Self> {
        let path = path.as_ref();
        match path.symlink_metadata() {
            Ok(about) if !about.is_file() && !about.is_symlink() => {
                return Err(Error::output(format!("{} is a folder or a device, and not a file.", path.display())));
            }
            Ok(_) if !force => return Err(failure(path, &io::ErrorKind::AlreadyExists.into())),
            _ => {}
        }
        let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        // Made like this, it has the usual permissions, and not those of a secret.
        let draft =
            tempfile::Builder::new().prefix(".rootscope-").make_in(folder, |path| std::fs::File::create_new(path));
        Ok(Self { path: path.into(), draft: draft.map_err(|error| failure(path, &error))?, force })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where the bytes are until the commit.
    pub fn draft(&self) -> &Path {
        self.draft.path()
    }

    pub fn append(&self, bytes: &[u8]) -> Result<()> {
        self.draft.as_file().write_all(bytes).map_err(|error| failure(&self.path, &error))
    }

    pub fn commit(self) -> Result<()> {
        self.draft.as_file().sync_all().map_err(|error| failure(&self.path, &error))?;
        let moved = if self.force { self.draft.persist(&self.path) } else { self.draft.persist_noclobber(&self.path) };
        moved.map(drop).map_err(|error| failure(&self.path, &error.error))
    }
}

impl Sink for Output {
    fn write(&self, offset: u64, bytes: Vec<u8>) -> Writing<'_> {
        let mut file = self.draft.as_file();
        let written = file.seek(SeekFrom::Start(offset)).and_then(|_| file.write_all(&bytes));
        let cause =
            |error| rootscope_io::Error::Unwritable(format!("{} cannot be written: {error}", self.path.display()));
        Box::pin(std::future::ready(written.map_err(cause)))
    }
}

/// Takes no more bytes once the work is cancelled.
struct Stoppable<'a>(&'a dyn Sink, &'a Cell<bool>);

impl Sink for Stoppable<'_> {
    fn write(&self, offset: u64, bytes: Vec<u8>) -> Writing<'_> {
        match self.1.get() {
            true => Box::pin(std::future::ready(Err(rootscope_io::Error::Unwritable("Cancelled".into())))),
            false => self.0.write(offset, bytes),
        }
    }
}

/// Gives what the file's user should know. In the items, a file's number is its place among `inputs`.
pub fn save(
    output: &Output,
    format: Format,
    items: Vec<(String, Item)>,
    inputs: &[Input],
    compression: Option<&str>,
    watcher: Watcher,
) -> Result<Vec<String>> {
    let name = output.path.file_name().unwrap_or_default().to_string_lossy();
    save_into(output, &name, format, items, inputs, compression, watcher)
}

/// A file of objects that have been computed.
pub fn to_bytes(format: Format, items: Vec<(String, Item)>) -> Result<Vec<u8>> {
    let memory = Memory::default();
    save_into(&memory, "rootscope.root", format, items, &[], None, &mut |_| true)?;
    Ok(memory.0.take())
}

fn save_into(
    sink: &dyn Sink,
    name: &str,
    format: Format,
    items: Vec<(String, Item)>,
    inputs: &[Input],
    compression: Option<&str>,
    watcher: Watcher,
) -> Result<Vec<String>> {
    let now = chrono::Local::now();
    let saving = Saving {
        format,
        items,
        files: (0..).zip(inputs).map(|(id, input)| (id, input.name().into())).collect(),
        name: name.into(),
        compression: compression.map(String::from),
        time: [now.year() as u32, now.month(), now.day(), now.hour(), now.minute(), now.second()],
        seed: crate::random() as u32,
    };
    let sources = (0..).zip(inputs).fold(Sources::default(), |all, (id, input)| all.with(id, input.source()));
    let (watcher, is_cancelled) = (RefCell::new(watcher), Cell::new(false));
    let report = |done, total, unit: &str| {
        is_cancelled.set(is_cancelled.get() || !watcher.borrow_mut()(Progress { done, total, unit }))
    };
    let outcome = pollster::block_on(rootscope_save::save(&saving, &sources, &Stoppable(sink, &is_cancelled), &report));
    match (outcome.map_err(Error::from), inputs) {
        _ if is_cancelled.get() => Err(Error::cancelled()),
        (Err(error), [only]) => Err(error.in_file(only.name())),
        (outcome, _) => outcome,
    }
}
