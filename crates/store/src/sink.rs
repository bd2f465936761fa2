//! Where a file goes, piece by piece.

use std::cell::RefCell;

use rootscope_io::{Result, Sink, Writing};

/// Smaller pieces are joined.
const PIECE_BYTES: usize = 4 << 20;

/// Collects a file in memory, over whatever it starts with.
#[derive(Default)]
pub struct Memory(pub RefCell<Vec<u8>>);

impl Sink for Memory {
    fn write(&self, offset: u64, bytes: Vec<u8>) -> Writing<'_> {
        let (mut all, end) = (self.0.borrow_mut(), offset as usize + bytes.len());
        let len = all.len().max(end);
        all.resize(len, 0);
        all[offset as usize..end].copy_from_slice(&bytes);
        Box::pin(std::future::ready(Ok(())))
    }
}

/// The growing end of a sink.
pub struct Output<'a> {
    sink: &'a dyn Sink,
    waiting: Vec<(u64, Vec<u8>)>,
    end: u64,
}

impl<'a> Output<'a> {
    pub fn new(sink: &'a dyn Sink, start: u64) -> Self {
        Self { sink, waiting: Vec::new(), end: start }
    }

    pub fn end(&self) -> u64 {
        self.end
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.put(self.end, bytes);
        self.end += bytes.len() as u64;
    }

    /// Leaves room for what is known only later.
    pub(crate) fn skip(&mut self, len: usize) {
        self.end += len as u64;
    }

    pub(crate) fn put(&mut self, offset: u64, bytes: &[u8]) {
        match self.waiting.last_mut().filter(|(start, last)| start + last.len() as u64 == offset) {
            Some((_, last)) => last.extend_from_slice(bytes),
            None => self.waiting.push((offset, bytes.to_vec())),
        }
    }

    /// Passes on what is waiting, if that is much.
    pub async fn pace(&mut self) -> Result<()> {
        let is_much =
            self.waiting.len() > 64 || self.waiting.iter().map(|(_, bytes)| bytes.len()).sum::<usize>() >= PIECE_BYTES;
        if is_much { self.flush().await } else { Ok(()) }
    }

    pub async fn flush(&mut self) -> Result<()> {
        for (offset, bytes) in std::mem::take(&mut self.waiting) {
            self.sink.write(offset, bytes).await?;
        }
        Ok(())
    }
}
