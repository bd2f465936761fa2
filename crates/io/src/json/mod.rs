//! ROOT's JSON, as TBufferJSON writes it and THttpServer sends it.

mod arrays;
mod parse;
mod write;

pub use write::to_json;

use crate::{ByteRange, Document, Error, Key, Result, Source, Value};

/// The longest file of JSON, which is read whole.
const MAX_BYTES: u64 = 256 << 20;

/// Text in UTF-8, or in UTF-16 of either order, with or without a byte-order mark.
pub fn decoded(bytes: &[u8]) -> String {
    let wide = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => wide(u16::from_be_bytes),
        _ => crate::text(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)),
    };
    text.strip_prefix('\u{feff}').map(String::from).unwrap_or(text)
}

/// If a file is JSON: a key for its object, or for each in its list, and the document with a list of them at its root.
pub(crate) async fn open(source: &dyn Source, head: &[u8]) -> Result<Option<(Vec<Key>, Document)>> {
    if !decoded(head).trim_start().trim_start_matches('[').trim_start().starts_with('{') {
        return Ok(None);
    }
    if source.size() > MAX_BYTES {
        return Err(Error::Json(format!("it is longer than {} MiB", MAX_BYTES >> 20)));
    }
    let bytes = source.read_one(ByteRange { start: 0, len: source.size() as u32 }).await?;
    let mut document = parse::document(&decoded(&bytes))?;
    if !matches!(document.root, Value::List(_)) {
        document.root = Value::List(vec![document.root]);
    }
    let mut keys = Vec::<Key>::new();
    let mut cycles = rustc_hash::FxHashMap::<&str, u16>::default();
    for (node, index) in document.root().items().zip(0..).filter(|(node, _)| !node.class().is_empty()) {
        let name =
            [node.get("fName").text(), node.get("name").text(), "object"].into_iter().find(|name| !name.is_empty());
        let cycle = cycles.entry(name.unwrap_or_default()).or_default();
        *cycle = cycle.saturating_add(1);
        keys.push(Key {
            name: name.unwrap_or_default().into(),
            title: node.get("fTitle").text().into(),
            class_name: node.class().into(),
            cycle: *cycle,
            record: ByteRange { start: index, len: 0 },
            object_len: bytes.len() as u32,
            ..Key::default()
        });
    }
    if keys.is_empty() {
        return Err(Error::Json("it holds no object with a \"_typename\", as TBufferJSON writes them".into()));
    }
    Ok(Some((keys, document)))
}

/// The object of one of those keys.
pub(crate) fn read(whole: &Document, key: &Key) -> Document {
    let root = whole.root().items().nth(key.record.start as usize).map_or(Value::Null, |node| node.value().clone());
    Document { root, ..whole.clone() }
}
