//! The doors to the outside world: a sized thing that gives byte ranges, and one that takes them.

use std::pin::Pin;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// A run of bytes in a source.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ByteRange {
    pub start: u64,
    pub len: u32,
}

impl ByteRange {
    pub fn end(self) -> u64 {
        self.start.saturating_add(self.len.into())
    }
}

/// A read in progress.
pub type Reading<'a> = Pin<Box<dyn Future<Output = Result<Vec<Vec<u8>>>> + 'a>>;

/// A file, a URL, or anything else that has bytes.
pub trait Source {
    fn size(&self) -> u64;

    /// Gives the bytes of each range, in the order asked. The ranges lie within the source; they come
    /// together so that the source can merge them and fetch them side by side.
    fn read<'a>(&'a self, ranges: &'a [ByteRange]) -> Reading<'a>;
}

pub type Writing<'a> = Pin<Box<dyn Future<Output = Result<()>> + 'a>>;

/// The way out, for a file that is written.
pub trait Sink {
    /// No byte comes twice. What marks the file as whole comes last.
    fn write(&self, offset: u64, bytes: Vec<u8>) -> Writing<'_>;
}

impl dyn Source + '_ {
    /// Reads ranges that a file names, which may lie anywhere, and insists on a whole answer.
    pub async fn read_checked(&self, ranges: &[ByteRange]) -> Result<Vec<Vec<u8>>> {
        let Some(needed) = ranges.iter().map(|range| range.end()).max() else { return Ok(Vec::new()) };
        if needed > self.size() {
            return Err(Error::CutShort { size: self.size(), needed });
        }
        let parts = self.read(ranges).await?;
        if !parts.iter().map(Vec::len).eq(ranges.iter().map(|range| range.len as usize)) {
            return Err(Error::Source("The source gave another number of bytes than was asked for.".into()));
        }
        Ok(parts)
    }

    pub async fn read_one(&self, range: ByteRange) -> Result<Vec<u8>> {
        Ok(self.read_checked(&[range]).await?.swap_remove(0))
    }
}

impl Source for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn read<'a>(&'a self, ranges: &'a [ByteRange]) -> Reading<'a> {
        let slice = |range: &ByteRange| {
            let bytes = self.get(range.start as usize..range.end() as usize);
            bytes.map(<[u8]>::to_vec).ok_or(Error::CutShort { size: self.size(), needed: range.end() })
        };
        Box::pin(std::future::ready(ranges.iter().map(slice).collect()))
    }
}
