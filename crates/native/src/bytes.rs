//! Where bytes come from: a disk, memory, or a file with pieces laid over it. Any thread may read them.

use std::fs;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use rootscope_io::{ByteRange, Error, Reading, Result, Source};

pub(crate) trait Bytes: Send + Sync {
    fn size(&self) -> u64;

    /// The ranges lie within the size.
    fn read(&self, ranges: &[ByteRange]) -> Result<Vec<Vec<u8>>>;
}

/// Bytes as the readers take them.
pub(crate) struct Shared(pub Arc<dyn Bytes>);

impl Source for Shared {
    fn size(&self) -> u64 {
        self.0.size()
    }

    fn read<'a>(&'a self, ranges: &'a [ByteRange]) -> Reading<'a> {
        Box::pin(std::future::ready(self.0.read(ranges)))
    }
}

impl Bytes for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn read(&self, ranges: &[ByteRange]) -> Result<Vec<Vec<u8>>> {
        pollster::block_on(Source::read(self, ranges))
    }
}

/// It is opened for each read, so that thousands can be in use within the system's limit on open files.
pub(crate) struct Disk {
    path: PathBuf,
    size: u64,
    modified: Option<SystemTime>,
}

fn unreadable(error: io::Error) -> Error {
    Error::Source(match error.kind() {
        io::ErrorKind::NotFound => "There is no such file.".into(),
        _ => format!("The file cannot be read: {error}."),
    })
}

impl Disk {
    pub fn open(path: &Path) -> Result<Self> {
        let about = fs::metadata(path).map_err(unreadable)?;
        if !about.is_file() {
            let what = if about.is_dir() { "a folder" } else { "a pipe or a device" };
            return Err(Error::Source(format!("This is {what}, and not a file.")));
        }
        Ok(Self {
            path: std::path::absolute(path).map_err(unreadable)?,
            size: about.len(),
            modified: about.modified().ok(),
        })
    }
}

impl Bytes for Disk {
    fn size(&self) -> u64 {
        self.size
    }

    fn read(&self, ranges: &[ByteRange]) -> Result<Vec<Vec<u8>>> {
        let mut file = fs::File::open(&self.path).map_err(unreadable)?;
        let about = file.metadata().map_err(unreadable)?;
        if (about.len(), about.modified().ok()) != (self.size, self.modified) {
            return Err(Error::Source("The file has changed since it was opened.".into()));
        }
        let one = |range: &ByteRange| {
            let mut bytes = vec![0; range.len as usize];
            file.seek(SeekFrom::Start(range.start))?;
            file.read_exact(&mut bytes).map(|()| bytes)
        };
        ranges.iter().map(one).collect::<io::Result<_>>().map_err(unreadable)
    }
}

/// What a conversion makes: a part of the old file, under new pieces.
pub(crate) struct Patched {
    base: Arc<dyn Bytes>,
    kept: Range<u64>,
    /// In order, and without overlap.
    pieces: Vec<(u64, Vec<u8>)>,
}

impl Patched {
    pub fn new(base: Arc<dyn Bytes>, kept: Range<u64>, mut pieces: Vec<(u64, Vec<u8>)>) -> Self {
        pieces.retain(|(_, piece)| !piece.is_empty());
        pieces.sort_by_key(|(offset, _)| *offset);
        Self { base, kept, pieces }
    }

    fn kept_len(&self) -> u64 {
        self.kept.end - self.kept.start
    }
}

impl Bytes for Patched {
    fn size(&self) -> u64 {
        self.pieces.last().map_or(0, |(offset, piece)| offset + piece.len() as u64).max(self.kept_len())
    }

    fn read(&self, ranges: &[ByteRange]) -> Result<Vec<Vec<u8>>> {
        let beneath = ranges.iter().map(|range| {
            let [start, end] = [range.start, range.end()].map(|at| at.min(self.kept_len()));
            ByteRange { start: self.kept.start + start, len: (end - start) as u32 }
        });
        let mut parts = self.base.read(&beneath.collect::<Vec<_>>())?;
        for (range, bytes) in ranges.iter().zip(&mut parts) {
            bytes.resize(range.len as usize, 0);
            let first = self.pieces.partition_point(|(offset, piece)| offset + piece.len() as u64 <= range.start);
            for (offset, piece) in self.pieces[first..].iter().take_while(|(offset, _)| *offset < range.end()) {
                let (start, end) = (range.start.max(*offset), range.end().min(offset + piece.len() as u64));
                let within = |first: u64| (start - first) as usize..(end - first) as usize;
                bytes[within(range.start)].copy_from_slice(&piece[within(*offset)]);
            }
        }
        Ok(parts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_lie_over_what_is_kept() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let base: Vec<_> = (0..100).map(|_| random.u8(..)).collect();
            let kept = random.usize(..50)..random.usize(50..=100);
            let (mut want, mut pieces, mut end) = (base[kept.clone()].to_vec(), Vec::new(), 0);
            for _ in 0..random.usize(..5) {
                let (start, piece) = (end + random.usize(..30), vec![random.u8(..); random.usize(1..20)]);
                end = start + piece.len();
                want.resize(want.len().max(end), 0);
                want[start..end].copy_from_slice(&piece);
                pieces.push((start as u64, piece));
            }
            random.shuffle(&mut pieces);
            let patched = Patched::new(Arc::new(base), kept.start as u64..kept.end as u64, pieces);
            assert_eq!(patched.size(), want.len() as u64);
            let start = random.usize(..=want.len());
            let len = random.usize(..=want.len() - start);
            let read = patched.read(&[ByteRange { start: start as u64, len: len as u32 }]).unwrap();
            assert_eq!(read, [&want[start..start + len]]);
        }
    }
}
