//! The blocks that describe an RNTuple, and the little-endian frames, strings and locators in them.

use rootscope_io::{ByteRange, Cursor, Decompressor, Error, Result, text};
use twox_hash::XxHash3_64;

/// Where an envelope is, and its length once decompressed.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub range: ByteRange,
    pub len: u64,
}

pub(super) struct Envelope {
    payload: Vec<u8>,
    checksum: u64,
}

pub(super) fn small(len: u64) -> Result<u32> {
    u32::try_from(len)
        .ok()
        .filter(|&len| len <= 1 << 30)
        .ok_or_else(|| Error::malformed("a block is larger than 1 GiB"))
}

/// The bytes before the checksum that they end with, if it is right.
pub(super) fn checked(bytes: &[u8]) -> Option<(&[u8], u64)> {
    let (body, checksum) = bytes.split_last_chunk()?;
    Some((body, u64::from_le_bytes(*checksum))).filter(|&(_, checksum)| matches_checksum(body, checksum))
}

/// A fuzzer would never get past this.
pub(super) fn matches_checksum(bytes: &[u8], checksum: u64) -> bool {
    cfg!(fuzzing) || checksum == XxHash3_64::oneshot(bytes)
}

impl Envelope {
    pub fn open(stored: &[u8], link: Link, kind: u16) -> Result<Self> {
        let mut decompressor = Decompressor::default();
        let bytes = decompressor.unpack(stored, small(link.len)? as usize)?;
        let (body, checksum) = checked(bytes).ok_or_else(|| Error::malformed("its description fails its checksum"))?;
        let mut input = Input(Cursor::new(body));
        if input.u64()? != link.len << 16 | u64::from(kind) {
            return Err(Error::malformed("a part of its description is not the one expected"));
        }
        Ok(Self { payload: input.0.rest().to_vec(), checksum })
    }

    pub fn contents(&self) -> Input<'_> {
        Input(Cursor::new(&self.payload))
    }
}

pub(super) struct Input<'a>(Cursor<'a>);

impl Input<'_> {
    pub fn is_empty(&self) -> bool {
        self.0.rest().is_empty()
    }

    pub fn u16(&mut self) -> Result<u16> {
        self.0.u16().map(u16::swap_bytes)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.0.u32().map(u32::swap_bytes)
    }

    pub fn u64(&mut self) -> Result<u64> {
        self.0.u64().map(u64::swap_bytes)
    }

    pub fn string(&mut self) -> Result<String> {
        let len = self.u32()?;
        self.0.take(len as usize).map(text)
    }

    /// Format 1.0 defines no features, and a reader must refuse those that it does not know.
    pub fn features(&mut self) -> Result<()> {
        match self.u64()? {
            0 => Ok(()),
            flags => Err(Error::Source(format!("This RNTuple uses features that came after format 1.0 ({flags:#x})."))),
        }
    }

    pub fn belongs_to(&mut self, header: &Envelope) -> Result<()> {
        (self.u64()? == header.checksum)
            .then_some(())
            .ok_or_else(|| Error::malformed("its parts do not belong together"))
    }

    /// What is in the next frame, and if that is a list, the number of its items.
    pub fn frame(&mut self) -> Result<(Self, u32)> {
        let size = self.u64()? as i64;
        let len = small(size.unsigned_abs())?.checked_sub(8).ok_or_else(|| Error::malformed("a frame is too short"))?;
        let mut inside = Self(Cursor::new(self.0.take(len as usize)?));
        let count = if size < 0 { inside.u32()? } else { 0 };
        Ok((inside, count))
    }

    /// A list of frames.
    pub fn records(&mut self) -> Result<Vec<Self>> {
        let (mut list, count) = self.frame()?;
        (0..count).map(|_| Ok(list.frame()?.0)).collect()
    }

    pub fn locator(&mut self) -> Result<ByteRange> {
        let len = match self.u32()? as i32 {
            len @ 0.. => len as u64,
            head if head.unsigned_abs() >> 24 == 1 => self.u64()?,
            _ => return Err(Error::Source("This RNTuple keeps its data outside the file, in an object store.".into())),
        };
        Ok(ByteRange { len: small(len)?, start: self.u64()? })
    }
}
