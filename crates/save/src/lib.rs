//! Saves objects, canvases, fits and skims as ROOT files, ROOT's JSON, Arrow or macros, and merges files.

mod arrow;
mod code;
mod fit;
mod merge;
mod model;
mod request;
mod skim;
mod stored;

use std::rc::Rc;

pub use code::as_macro;
pub use request::{Format, Item, Saving, Shown};
use rootscope_columns::{ChunkCache, Sources};
use rootscope_engine::{Opener, Packed, Shelf};
use rootscope_io::{Document, File, Schema, to_json};
use rootscope_query::Error;
use rootscope_store::{Compression, Settings, Sink, Writer};
pub use skim::matches;

type Result<T> = std::result::Result<T, Error>;

/// Is told how many entries or files are done, how many there are, and which of the two.
pub type Report<'a> = &'a dyn Fn(u64, u64, &str);

/// Decoded columns that are kept from one part of a skim to the next.
const CACHE_BYTES: usize = 128 << 20;

fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::Refused(cause.into()))
}

struct Saver<'a> {
    saving: &'a Saving,
    open: Opener<'a>,
    cache: ChunkCache,
    report: Report<'a>,
}

/// Writes one file, and gives what its user should know. After an error, what the sink has is no file.
pub async fn save(saving: &Saving, sources: &Sources, sink: &dyn Sink, report: Report<'_>) -> Result<Vec<String>> {
    let shelf = Shelf::default();
    let saver = Saver { saving, open: Opener { shelf: &shelf, sources }, cache: ChunkCache::new(CACHE_BYTES), report };
    match (saving.format, &saving.items[..]) {
        (Format::Root, _) => saver.root(sink).await,
        (Format::Json, _) => saver.json(sink).await,
        (Format::Arrow, [(_, Item::Tree(dataset, extraction))]) => saver.arrow(dataset, extraction, sink).await,
        (Format::Macro, [(_, Item::Shown(Packed(shown), _))]) => {
            let (text, notices) = as_macro(&saving.name, shown);
            sink.write(0, text.into_bytes()).await?;
            Ok(notices)
        }
        (Format::Macro, _) => refuse("A macro draws one plot, and nothing else"),
        (Format::Arrow, _) => refuse("An Arrow file holds the columns of one tree, and nothing else"),
    }
}

/// An object with the members of ROOT's class for it, and what its user should know of that.
pub fn document_of(name: &str, object: &rootscope_model::Drawable) -> Result<(Document, Vec<String>)> {
    model::computed(name, object).map(|made| (made.document, made.notices))
}

impl Saver<'_> {
    fn name_of(&self, file: u32) -> &str {
        self.saving.files.iter().find(|(id, _)| *id == file).map_or("the file", |(_, name)| name)
    }

    async fn file(&self, file: u32) -> Result<Rc<File>> {
        Ok(self.open.file(file).await?)
    }

    async fn root(&self, sink: &dyn Sink) -> Result<Vec<String>> {
        let Saving { name, compression, time, seed, items, .. } = self.saving;
        let compression = compression.as_deref().map(Compression::parse).transpose()?;
        let mut writer =
            Writer::new(sink, Settings { name: name.clone(), compression, time: *time, seed: (*seed).into() });
        for (path, item) in items {
            let (folder, name) = writer.place(path)?;
            match item {
                Item::Merged(files) => self.merge(&mut writer, path, files).await?,
                Item::Stored(file, from) => self.copy(&mut writer, folder, name, *file, from).await?,
                _ if name.is_empty() || name.contains(';') => {
                    return refuse(format!("\"{path}\" is no name for an object"));
                }
                Item::Tree(dataset, extraction) => self.skim(&mut writer, folder, name, dataset, extraction).await?,
                _ => {
                    let Made { document, origin, notices } = self.make(name, item).await?;
                    notices.into_iter().for_each(|notice| writer.note(notice));
                    let (mut schema, mut process_offset) = (Schema::default(), 0);
                    if let Some((file, own_offset)) = origin {
                        (schema, process_offset) =
                            (file.schema().clone(), writer.adopt(&file).await?.wrapping_add(own_offset));
                    }
                    writer
                        .put_referring(folder, name, document.root().class(), document.root(), &schema, process_offset)
                        .await?;
                }
            }
        }
        Ok(writer.finish().await?)
    }

    /// One object, or a list of several.
    async fn json(&self, sink: &dyn Sink) -> Result<Vec<String>> {
        let (mut all, mut objects, mut notices) = (Document::default(), Vec::new(), Vec::new());
        for (path, item) in &self.saving.items {
            let mut made = self.make(path.rsplit('/').next().unwrap_or(path), item).await?;
            notices.append(&mut made.notices);
            notices.extend(
                made.document
                    .objects()
                    .iter()
                    .find_map(|object| object.notice.as_ref())
                    .map(|notice| format!("A part of {path} is missing: {notice}.")),
            );
            objects.push(all.graft(made.document.root()));
        }
        let top = if objects.len() == 1 { objects.remove(0) } else { objects.into() };
        sink.write(0, to_json(all.node(&top)).into_bytes()).await?;
        Ok(notices)
    }

    async fn make(&self, name: &str, item: &Item) -> Result<Made> {
        match item {
            Item::Stored(file, path) => self.read(*file, path).await,
            Item::Computed(Packed(object)) => model::computed(name, object),
            Item::Fit(outcome) => fit::result(name, outcome),
            Item::Shown(Packed(shown), origin) => {
                let stored = match origin {
                    Some((file, path)) => Some(self.read_whole(*file, path).await?),
                    None => None,
                };
                model::canvas(name, shown, stored)
            }
            Item::Tree(..) | Item::Merged(_) => refuse("JSON holds single objects. Save a tree as ROOT or Arrow"),
        }
    }
}

/// An object as the root of a document.
struct Made {
    document: Document,
    /// The file that some of it was read from, and the process offset of that key.
    origin: Option<(Rc<File>, u16)>,
    notices: Vec<String>,
}
