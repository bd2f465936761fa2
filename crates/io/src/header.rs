//! The start of a file: telling a ROOT file from other things, and finding its index.

use crate::{ByteRange, Cursor, Error, Result};

/// Where a file keeps its top directory and its streamer info.
pub(crate) struct Header {
    pub end: u64,
    pub top_directory: u64,
    pub streamer_info: ByteRange,
}

impl Header {
    pub fn read(head: &[u8]) -> Result<Self> {
        if head.is_empty() {
            return Err(Error::Empty);
        }
        // The fifth byte is the top byte of the version, which tells ROOT from a text that starts with "root".
        if !b"root\0".starts_with(&head[..head.len().min(5)]) {
            return Err(Error::NotRoot(what_it_is(head)));
        }
        Self::fields(&mut Cursor::new(head)).map_err(|_| Error::CutShort { size: head.len() as u64, needed: 100 })
    }

    fn fields(cursor: &mut Cursor) -> Result<Self> {
        cursor.take(4)?;
        let version = cursor.u32()?;
        let wide = version >= 1_000_000;
        let (begin, end) = (cursor.u32()?, cursor.offset(wide)?);
        let _free_list = (cursor.offset(wide)?, cursor.u32()?, cursor.u32()?);
        let name_len = cursor.u32()?;
        let _units_and_compression = cursor.take(5)?;
        let streamer_info = ByteRange { start: cursor.offset(wide)?, len: cursor.u32()? };
        let top_directory = u64::from(begin) + u64::from(name_len);
        Ok(Self { end, top_directory, streamer_info })
    }
}

/// The longest directory record that [`key_list`] looks at.
pub(crate) const DIRECTORY_LEN: u32 = 42;

/// Where a directory record says that its keys are listed.
pub(crate) fn key_list(record: &[u8]) -> Result<ByteRange> {
    let mut cursor = Cursor::new(record);
    let wide = cursor.i16()? > 1000;
    let _dates = cursor.take(8)?;
    let len = cursor.size()?;
    let _name_and_places = (cursor.u32()?, cursor.offset(wide)?, cursor.offset(wide)?);
    Ok(ByteRange { start: cursor.offset(wide)?, len })
}

/// Names the usual things that are mistaken for a ROOT file, each with its remedy.
fn what_it_is(head: &[u8]) -> &'static str {
    let text = head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(head).trim_ascii_start().to_ascii_lowercase();
    let has = |word: &[u8]| text.windows(word.len()).any(|window| window == word);
    match head {
        [0x1F, 0x8B, ..] | [b'P', b'K', 3, 4, ..] => "it is an archive. Unpack it, and open the file inside.",
        _ if head.get(257..262) == Some(b"ustar") => "it is a tar archive. Unpack it, and open the file inside.",
        _ if text.starts_with(b"<") && (has(b"<html") || has(b"<!doctype html")) => {
            "it is a web page (HTML), perhaps a sign-in or preview page. \
             Use the link that downloads the file itself, or download it and drop it here."
        }
        _ if text.starts_with(b"version https://git-lfs") => {
            "it is a Git LFS pointer. Run \"git lfs pull\" to get the file."
        }
        _ => "it does not start with ROOT's signature, and is no JSON, XML, GDML or table of numbers either.",
    }
}
