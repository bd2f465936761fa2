//! Bounds-checked reading of big-endian numbers and ROOT's strings.

use crate::{Error, Result};

/// A position in a byte slice.
#[derive(Debug, Clone)]
pub struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
}

macro_rules! read_numbers {
    ($($name:ident),*) => {$(
        #[inline]
        pub fn $name(&mut self) -> Result<$name> {
            let bytes = self.rest().first_chunk().ok_or_else(ends_early)?;
            self.position += bytes.len();
            Ok($name::from_be_bytes(*bytes))
        }
    )*};
}

#[cold]
fn ends_early() -> Error {
    Error::malformed("the data ends too early")
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    read_numbers!(u8, i16, u16, i32, u32, u64);

    pub fn position(&self) -> usize {
        self.position
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    pub fn seek(&mut self, position: usize) -> Result<()> {
        if position > self.bytes.len() {
            return Err(ends_early());
        }
        self.position = position;
        Ok(())
    }

    #[inline]
    pub fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        let bytes = self.rest().get(..len).ok_or_else(ends_early)?;
        self.position += len;
        Ok(bytes)
    }

    /// Takes `count` items of `width` bytes each.
    pub fn take_items(&mut self, count: usize, width: usize) -> Result<&'a [u8]> {
        self.take(count.checked_mul(width).ok_or_else(ends_early)?)
    }

    /// A signed 32-bit size, which must not be negative.
    pub fn size(&mut self) -> Result<u32> {
        u32::try_from(self.i32()?).map_err(|_| Error::malformed("a size is negative"))
    }

    /// The number of items that follow, each at least a byte long.
    pub fn count(&mut self) -> Result<usize> {
        let count = self.size()? as usize;
        if count > self.rest().len() {
            return Err(Error::malformed(format!("{count} items are announced, more than the data can hold")));
        }
        Ok(count)
    }

    /// A file offset. Records written beyond 2 GB hold them in 64 bits.
    pub(crate) fn offset(&mut self, wide: bool) -> Result<u64> {
        if wide { self.u64() } else { self.u32().map(u64::from) }
    }

    /// A TString: one length byte, or 255 and a 32-bit length.
    pub fn string(&mut self) -> Result<String> {
        let len = match self.u8()? {
            255 => self.count()?,
            short => short.into(),
        };
        self.take(len).map(text)
    }

    pub(crate) fn zero_terminated(&mut self) -> Result<String> {
        let len = self.rest().iter().position(|&byte| byte == 0).ok_or_else(ends_early)?;
        Ok(text(&self.take(len + 1)?[..len]))
    }
}

/// ROOT stores bytes and no encoding. What is not UTF-8 is Latin-1, as ROOT's own fonts show it.
pub fn text(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// Adds what [`Cursor::string`] reads.
pub fn put_string(text: &str, out: &mut Vec<u8>) {
    out.push(text.len().min(255) as u8);
    if text.len() >= 255 {
        out.extend((text.len() as u32).to_be_bytes());
    }
    out.extend(text.bytes());
}
