//! Walks from one record of a file to the next. A record is known by its header, which says where it is itself.

use rootscope_io::{BasketHeader, ByteRange, Cursor, Key, Result, Source};

const WINDOW_BYTES: u64 = 4 << 20;
/// The longest header, and a directory's record after it.
const LOOK_BYTES: u64 = (32 << 10) + 64;

/// What is whole.
#[derive(Default)]
pub(super) struct Records {
    pub keys: Vec<Key>,
    pub baskets: Vec<Basket>,
    pub info: Option<ByteRange>,
    /// The name of a record that the file ends in.
    pub cut: Option<String>,
    /// How many bytes were passed over in search of the next record.
    pub unread: u64,
}

pub(super) struct Basket {
    pub tree: String,
    pub branch: String,
    /// Its place in its branch.
    pub number: u16,
    pub entries: u32,
    pub record: ByteRange,
}

fn key_at(bytes: &[u8], at: u64) -> Option<Key> {
    let own = match bytes.get(..26)? {
        [_, _, _, _, 0, _, ..] => at.to_be_bytes()[4..] == bytes[18..22],
        _ => at.to_be_bytes() == bytes[18..26],
    };
    let key = own.then(|| Key::read(&mut Cursor::new(&bytes[..bytes.len().min(LOOK_BYTES as usize)])))?.ok()?;
    (key.record.start == at && key.header_len >= 26 && key.record.len >= key.header_len.into()).then_some(key)
}

pub(super) async fn is_record_at(source: &dyn Source, start: u64) -> Result<bool> {
    let len = source.size().saturating_sub(start).min(LOOK_BYTES) as u32;
    Ok(len > 0 && key_at(&source.read_one(ByteRange { start, len }).await?, start).is_some())
}

/// A directory's list of keys has the same header as the directory's own record, which alone points to itself.
fn is_directory(key: &Key, bytes: &[u8]) -> Result<bool> {
    let mut cursor = Cursor::new(bytes);
    cursor.seek(key.header_len.into())?;
    let (is_wide, _dates_and_lengths) = (cursor.i16()? > 1000, cursor.take(16)?);
    Ok(key.record.start == if is_wide { cursor.u64()? } else { cursor.u32()?.into() })
}

pub(super) async fn records(source: &dyn Source, mut at: u64) -> Result<Records> {
    let (size, mut found, mut window, mut start, mut is_lost) =
        (source.size(), Records::default(), Vec::new(), 0, false);
    while at < size {
        if (at + LOOK_BYTES).min(size) > start + window.len() as u64 {
            (start, window) =
                (at, source.read_one(ByteRange { start: at, len: (size - at).min(WINDOW_BYTES) as u32 }).await?);
        }
        let bytes = &window[(at - start) as usize..];
        let Some(key) = key_at(bytes, at) else {
            // A record that was deleted starts with its length, negated.
            let gap = Cursor::new(bytes)
                .i32()
                .ok()
                .filter(|&len| len <= -4 && !is_lost)
                .map(|len| at + u64::from(len.unsigned_abs()));
            match gap.filter(|&end| end <= size) {
                Some(end) => at = end,
                None => (at, is_lost, found.unread) = (at + 1, true, found.unread + 1),
            }
            continue;
        };
        (at, is_lost) = (key.record.end(), false);
        match (&*key.class_name, &*key.name) {
            ("TFile", _) => {}
            ("TBasket", _) if at > size => found.cut = Some(key.title),
            _ if at > size => found.cut = Some(key.name),
            ("RBlob", _) => {}
            ("TList", "StreamerInfo") => found.info = Some(key.record),
            ("TDirectoryFile", _) if is_directory(&key, bytes) != Ok(true) => {}
            ("TBasket", _) => found.baskets.extend(BasketHeader::read(&mut Cursor::new(bytes)).map(|header| Basket {
                tree: key.title,
                branch: key.name,
                number: key.cycle,
                entries: header.entries,
                record: key.record,
            })),
            _ => found.keys.push(key),
        }
    }
    Ok(found)
}
