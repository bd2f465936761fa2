//! Makes something that [`File`] opens of what it does not: archives, XML, text tables, and ROOT files that lack their
//! index. Nothing after this has to know of those.

mod gzip;
mod recovery;
mod table;
mod xml;
mod zip;

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use rootscope_io::{ByteRange, Error, File, Result, Source};
use rootscope_store::{Memory, Sink};
use serde::Serialize;

/// Tells the formats apart.
const HEAD_BYTES: u64 = 64 << 10;
/// How much of a source is read at a time.
const STEP_BYTES: u64 = 1 << 20;
/// The most that an archive may unpack to.
const MAX_UNPACKED: u64 = 16 << 30;
/// How many conversions may follow each other, as for a table in a gzip file in a ZIP archive.
pub const MAX_ROUNDS: usize = 4;

/// What the user has chosen, by the names of [`Choice`]s.
pub type Chosen = BTreeMap<String, String>;

/// Something about a file that can be read in more than one way.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Choice {
    pub name: &'static str,
    pub label: &'static str,
    pub value: String,
    /// Each value with its label.
    pub options: Vec<(String, String)>,
    /// The file does not settle it, and the user has not.
    pub doubtful: bool,
}

/// The new file is `kept`, with all that the sink was given laid over it.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Converted {
    /// Of the old one's bytes.
    pub kept: Range<u64>,
    pub notices: Vec<String>,
    pub choices: Vec<Choice>,
}

fn fault<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::Foreign(cause.into()))
}

/// One piece of a range after the other.
fn steps(range: Range<u64>) -> impl Iterator<Item = ByteRange> {
    range
        .clone()
        .step_by(STEP_BYTES as usize)
        .map(move |start| ByteRange { start, len: (range.end - start).min(STEP_BYTES) as u32 })
}

/// Gives nothing if the source is in no known format, or is a ROOT file that this cannot better.
pub async fn convert(source: &Rc<dyn Source>, chosen: &Chosen, sink: &dyn Sink) -> Result<Option<Converted>> {
    let head = source.read_one(ByteRange { start: 0, len: source.size().min(HEAD_BYTES) as u32 }).await?;
    match &head[..] {
        [b'r', b'o', b'o', b't', 0, ..] => recovery::convert(source, &head, sink).await,
        [0x1f, 0x8b, ..] => gzip::convert(&**source, sink).await.map(Some),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => zip::convert(&**source, chosen, sink).await.map(Some),
        _ if xml::is_it(&head) => xml::convert(&**source, sink).await.map(Some),
        _ => table::convert(&**source, &head, chosen, sink).await,
    }
}

/// A file of any format, which is converted in memory, with its notices and choices.
pub async fn open(bytes: Vec<u8>, chosen: &Chosen) -> Result<(File, Vec<String>, Vec<Choice>)> {
    let (mut bytes, mut notices, mut choices) = (Rc::new(bytes), Vec::new(), Vec::new());
    for _ in 0..=MAX_ROUNDS {
        let (source, sink): (Rc<dyn Source>, _) = (bytes.clone(), Pieces::default());
        let opened = File::open(source.clone()).await;
        let converted =
            if opened.as_ref().is_ok_and(File::is_whole) { None } else { convert(&source, chosen, &sink).await? };
        let Some(mut converted) = converted else {
            notices.extend(opened.iter().flat_map(File::notices).cloned());
            return Ok((opened?, notices, choices));
        };
        let whole = Memory(bytes[converted.kept.start as usize..converted.kept.end as usize].to_vec().into());
        for (offset, piece) in sink.0.take() {
            whole.write(offset, piece).await?;
        }
        bytes = Rc::new(whole.0.take());
        notices.append(&mut converted.notices);
        choices.append(&mut converted.choices);
    }
    fault("The file is packed into too many archives. Unpack it, and open the file inside")
}

#[derive(Default)]
struct Pieces(std::cell::RefCell<Vec<(u64, Vec<u8>)>>);

impl Sink for Pieces {
    fn write(&self, offset: u64, bytes: Vec<u8>) -> rootscope_store::Writing<'_> {
        self.0.borrow_mut().push((offset, bytes));
        Box::pin(std::future::ready(Ok(())))
    }
}
