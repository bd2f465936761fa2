//! What C++'s streams and C's files share: where text goes, where it comes from, and how numbers look.

use super::reading::{leading_real, leading_whole};
use super::*;

pub(super) const LEFT: i64 = 1;
pub(super) const FIXED: i64 = 4;
pub(super) const SCIENTIFIC: i64 = 8;
pub(super) const HEX: i64 = 32;
pub(super) const OCT: i64 = 64;
pub(super) const SHOW_POINT: i64 = 128;
pub(super) const SHOW_SIGN: i64 = 256;
pub(super) const WORDS: i64 = 512;
pub(super) const CAPITALS: i64 = 1024;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Target {
    Output,
    Warnings,
    /// A string, or a file that is read.
    Buffer,
    /// A file that is written, with whether the host has yet to get the latest of it.
    File(String, bool),
    Closed,
}

pub(super) struct Stream {
    pub target: Target,
    pub buffer: Vec<u8>,
    /// Where the next byte is read, and where the next is written.
    pub read: usize,
    pub written: usize,
    pub has_failed: bool,
    pub is_at_end: bool,
    pub flags: i64,
    pub precision: i64,
    pub width: i64,
    pub fill: u8,
}

impl Native for Stream {}

impl Stream {
    pub fn new(target: Target, buffer: Vec<u8>) -> Self {
        Self {
            target,
            buffer,
            read: 0,
            written: 0,
            has_failed: false,
            is_at_end: false,
            flags: 0,
            precision: 6,
            width: 0,
            fill: b' ',
        }
    }

    /// A file of the host, or one that the macro wrote.
    pub async fn open(c: &Machine, name: &str, writes: bool, appends: bool) -> Result<Self> {
        let old = if writes && !appends { None } else { c.read_file(name).await? };
        Ok(match old {
            old if writes => {
                let buffer = old.unwrap_or_default();
                Self { written: buffer.len(), ..Self::new(Target::File(name.into(), true), buffer) }
            }
            Some(bytes) => Self::new(Target::Buffer, strings::as_plain_text(bytes)),
            None => Self { has_failed: true, ..Self::new(Target::Closed, Vec::new()) },
        })
    }

    pub fn write(&mut self, c: &Machine, bytes: &[u8]) -> Result<()> {
        match &mut self.target {
            Target::Output | Target::Warnings => {
                c.host().print(&String::from_utf8_lossy(bytes), self.target == Target::Warnings)
            }
            Target::Closed => self.has_failed = true,
            target => {
                if let Target::File(_, is_changed) = target {
                    *is_changed = true;
                }
                let end = strings::checked_length(self.written + bytes.len())?;
                self.buffer.splice(self.written..end.min(self.buffer.len()), bytes.iter().copied());
                self.written = end;
            }
        }
        Ok(())
    }

    /// Writes with the width that has been set, which then goes back to 0.
    pub fn pad(&mut self, c: &Machine, bytes: &[u8]) -> Result<()> {
        let missing = (std::mem::take(&mut self.width).clamp(0, printf::WIDEST) as usize).saturating_sub(bytes.len());
        let padding = vec![self.fill; missing];
        self.write(c, &if self.flags & LEFT != 0 { [bytes, &padding] } else { [&padding, bytes] }.concat())
    }

    pub fn spell(&self, number: Number, cell: u64) -> Result<String> {
        let has = |flag| self.flags & flag != 0;
        let letter = match number.is_real() {
            true if has(FIXED) => 'f',
            true if has(SCIENTIFIC) => 'e',
            true => 'g',
            false if has(HEX) => 'x',
            false if has(OCT) => 'o',
            false if number.is_unsigned() => 'u',
            false => 'd',
        };
        let letter = if has(CAPITALS) && "egx".contains(letter) { letter.to_ascii_uppercase() } else { letter };
        let sign = if has(SHOW_SIGN) { "+" } else { "" };
        if number.is_real() {
            let point = if has(SHOW_POINT) { "#" } else { "" };
            return printf::sprintf(
                &format!("%{sign}{point}.*{letter}"),
                &[self.precision.into(), number.real(cell).into()],
            );
        }
        printf::sprintf(&format!("%{sign}{}{letter}", if number.bytes() == 8 { "l" } else { "" }), &[cell.into()])
    }

    pub fn rest(&self) -> &[u8] {
        &self.buffer[self.read.min(self.buffer.len())..]
    }

    /// Moves on by so many bytes. Reading none is a failure.
    pub fn consume(&mut self, count: usize) -> Option<Vec<u8>> {
        let taken = self.rest().get(..count).filter(|_| count > 0 && !self.has_failed).map(<[u8]>::to_vec);
        self.read += taken.as_ref().map_or(0, Vec::len);
        (self.has_failed, self.is_at_end) =
            (taken.is_none(), self.is_at_end || count > self.rest().len() && taken.is_none());
        taken
    }

    /// The same for something that ends only when a further byte, or the end, has been seen.
    fn consume_open(&mut self, count: usize) -> Option<Vec<u8>> {
        let taken = self.consume(count);
        self.is_at_end |= self.rest().is_empty();
        taken
    }

    pub fn skip_spaces(&mut self) {
        self.read += self.rest().iter().take_while(|byte| !self.has_failed && byte.is_ascii_whitespace()).count();
    }

    pub fn word(&mut self, most: usize) -> Option<Vec<u8>> {
        self.skip_spaces();
        self.consume_open(self.rest().iter().take(most).take_while(|byte| !byte.is_ascii_whitespace()).count())
    }

    /// Up to a delimiter, which is read but not given.
    pub fn line(&mut self, delimiter: u8) -> Option<Vec<u8>> {
        match self.rest().iter().position(|&byte| byte == delimiter) {
            Some(end) => self.consume(end + 1).map(|line| line[..end].to_vec()),
            None => self.consume_open(self.rest().len()),
        }
    }

    /// The cell of the next number, which is at most so many bytes long.
    pub fn number(&mut self, number: Number, base: u32, most: usize) -> Option<u64> {
        self.skip_spaces();
        let text = &self.rest()[..most.min(self.rest().len())];
        let (cell, length) = match number.is_real() {
            true => Some(leading_real(text)).map(|(value, length)| (number.cell_of_real(value), length))?,
            false => Some(leading_whole(text, base)).map(|(value, length)| (number.cell_of_int(value), length))?,
        };
        self.consume_open(length).map(|_| cell)
    }
}

/// The streams that write files, so that what is left open can still be offered.
#[derive(Default)]
struct Writers(Vec<Ref>);

pub(super) fn watch(c: &mut Machine, stream: Ref) {
    c.state::<Writers>().borrow_mut().0.push(stream);
}

/// Offers what a stream has written.
pub(super) fn flush(c: &mut Machine, stream: Ref) -> Result<()> {
    let mut own = c.edit_at::<Stream>(stream)?;
    let Target::File(name, is_changed @ true) = &mut own.target else { return Ok(()) };
    *is_changed = false;
    let (name, bytes) = (name.clone(), own.buffer.clone());
    drop(own);
    c.write_file(&name, bytes);
    Ok(())
}

pub(super) fn close(c: &mut Machine, stream: Ref) -> Result<()> {
    flush(c, stream)?;
    c.edit_at::<Stream>(stream)?.target = Target::Closed;
    Ok(())
}

pub(crate) fn flush_all(c: &mut Machine) -> Result<()> {
    let writers = c.state::<Writers>();
    writers.borrow_mut().0.retain(|&stream| c.get_at::<Stream>(stream).is_ok_and(|own| own.target != Target::Closed));
    writers.borrow().0.clone().into_iter().try_for_each(|stream| flush(c, stream))
}
