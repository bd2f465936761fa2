//! ROOT's compression: a record is a row of blocks, each with a 9-byte header that names its codec.

use std::io::Read;

use structured_zstd::decoding::FrameDecoder;

use crate::{Cursor, Error, Result};

/// ROOT itself cannot write a larger record.
pub const MAX_RECORD_BYTES: usize = 1 << 30;

/// Decompresses records, keeping its buffer and codec state from one to the next.
#[derive(Default)]
pub struct Decompressor {
    buffer: Vec<u8>,
    zstd: Option<Box<FrameDecoder>>,
}

struct Block<'a> {
    codec: &'a [u8],
    packed: &'a [u8],
    len: usize,
}

impl Decompressor {
    /// The `len` bytes that `stored` stands for. A record that compression did not shrink is stored as it is.
    pub fn unpack<'a>(&'a mut self, stored: &'a [u8], len: usize) -> Result<&'a [u8]> {
        if let Some(plain) = stored.get(..len) {
            return Ok(plain);
        }
        let blocks = split(stored, len)?;
        if self.buffer.len() < len {
            self.buffer = Vec::new();
            self.buffer.try_reserve_exact(len).map_err(|_| too_large(len))?;
            self.buffer.resize(len, 0);
        }
        let mut at = 0;
        for Block { codec, packed, len } in blocks {
            let out = &mut self.buffer[at..at + len];
            let (name, written) = match codec {
                b"ZL" => ("zlib", inflate(fdeflate::Decompressor::new(), packed, out)),
                b"CS" => ("deflate", old_algorithm(packed, out)),
                b"L4" => ("LZ4", lz4(packed, out)),
                b"XZ" => ("LZMA", xz(packed, out)),
                b"ZS" => {
                    ("ZSTD", self.zstd.get_or_insert_with(|| FrameDecoder::new().into()).decode_all(packed, out).ok())
                }
                _ => return Err(Error::malformed(format!("unknown compression \"{}\"", codec.escape_ascii()))),
            };
            if written != Some(len) {
                return Err(Error::malformed(format!("a block of {name} data is corrupt")));
            }
            at += len;
        }
        Ok(&self.buffer[..len])
    }
}

fn too_large(len: usize) -> Error {
    Error::malformed(format!("a record of {len} bytes is too large to unpack"))
}

/// Walks the block headers, so that a false length is refused before anything is allocated.
fn split(stored: &[u8], len: usize) -> Result<Vec<Block<'_>>> {
    if len > MAX_RECORD_BYTES {
        return Err(too_large(len));
    }
    let (mut cursor, mut blocks, mut total) = (Cursor::new(stored), Vec::new(), 0);
    while total < len {
        let header = cursor.take(9)?;
        let size = |at: usize| u32::from_le_bytes([header[at], header[at + 1], header[at + 2], 0]) as usize;
        blocks.push(Block { codec: &header[..2], packed: cursor.take(size(3))?, len: size(6) });
        total += size(6);
    }
    if total != len {
        return Err(Error::malformed("the compressed blocks do not add up to the record's length"));
    }
    Ok(blocks)
}

fn inflate(mut decoder: fdeflate::Decompressor, packed: &[u8], out: &mut [u8]) -> Option<usize> {
    // A browser swaps in optimised code only between calls, so a large block is not done in one.
    const STEP: usize = 1 << 16;
    let (mut rest, mut written) = (packed, 0);
    while !decoder.is_done() {
        let step = &rest[..rest.len().min(STEP)];
        let (read, wrote) = decoder.read(step, out, written, step.len() == rest.len()).ok()?;
        if read + wrote == 0 && !decoder.is_done() {
            return None;
        }
        (rest, written) = (&rest[read..], written + wrote);
    }
    Some(written)
}

/// ROOT's old algorithm is deflate without zlib's header and checksum, so blank ones are put round it.
fn old_algorithm(packed: &[u8], out: &mut [u8]) -> Option<usize> {
    let mut decoder = fdeflate::Decompressor::new();
    decoder.ignore_adler32();
    inflate(decoder, &[&[0x78, 0x01], packed, &[0; 4]].concat(), out)
}

/// An LZ4 block follows the XXH64 of its compressed bytes.
fn lz4(packed: &[u8], out: &mut [u8]) -> Option<usize> {
    let (checksum, block) = packed.split_first_chunk()?;
    if u64::from_be_bytes(*checksum) != twox_hash::XxHash64::oneshot(0, block) {
        return None;
    }
    lz4_flex::block::decompress_into(block, out).ok()
}

fn xz(packed: &[u8], out: &mut [u8]) -> Option<usize> {
    let mut reader = lzma_rust2::XzReader::new(packed, false);
    reader.read_exact(out).ok()?;
    // Reading on to the end is what verifies the checksum.
    (reader.read(&mut [0]).ok()? == 0).then_some(out.len())
}
