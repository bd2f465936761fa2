//! Tells a GDML file from others. It opens like a ROOT file with the one key `geometry`.

use crate::{ByteRange, Key, Result, Source};

pub const GDML_CLASS: &str = "GDML";
/// Comments and entities may fill this much before the first element.
const PROLOGUE_LEN: u64 = 1 << 20;

/// Without byte-order marks and the zeros of UTF-16.
fn ascii(bytes: &[u8]) -> String {
    bytes.iter().filter(|byte| (1..128).contains(*byte)).map(|&byte| char::from(byte)).collect()
}

pub(crate) async fn key(source: &dyn Source, head: &[u8]) -> Result<Option<Key>> {
    let is_gdml = |bytes: &[u8]| ["<gdml", "<!DOCTYPE gdml"].iter().any(|start| ascii(bytes).contains(start));
    let start = ascii(head).trim_start().to_ascii_lowercase();
    if !start.starts_with('<') || start.starts_with("<!doctype html") || start.starts_with("<html") {
        return Ok(None);
    }
    let is_found = is_gdml(head)
        || is_gdml(&source.read_one(ByteRange { start: 0, len: source.size().min(PROLOGUE_LEN) as u32 }).await?);
    Ok(is_found.then(|| Key { name: "geometry".into(), class_name: GDML_CLASS.into(), cycle: 1, ..Key::default() }))
}
