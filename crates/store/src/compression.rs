//! Packs a record into ROOT's blocks.

use std::borrow::Cow;
use std::io::Write;

use rootscope_io::Result;
use structured_zstd::encoding::{CompressionLevel, compress_slice_to_vec};

/// A block's header has three bytes for each length.
const BLOCK_BYTES: usize = 0xff_ffff;
/// ROOT leaves shorter records as they are.
const SHORTEST: usize = 256;
/// Each with ROOT's number for it, and the level that ROOT advises.
const CODECS: [(&str, u32, u32); 4] = [("zlib", 1, 1), ("lzma", 2, 7), ("lz4", 4, 4), ("zstd", 5, 5)];

/// ROOT's setting: a hundred times the number of the codec, plus a level.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Compression(pub(crate) u32);

impl Compression {
    pub const NONE: Self = Self(0);
    /// Every version of ROOT and every other reader knows zlib.
    pub const USUAL: Self = Self(101);

    /// From `none`, or a codec with or without a level, as in `zstd:9`.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim().to_ascii_lowercase();
        let (name, level) =
            text.split_once(':').map_or((&*text, None), |(name, level)| (name, Some(level.parse().ok())));
        match (CODECS.iter().find(|(own, ..)| *own == name), level) {
            (None, None) if name == "none" => Ok(Self::NONE),
            (Some(&(_, number, level)), None) | (Some(&(_, number, _)), Some(Some(level @ 1..=9))) => {
                Ok(Self(100 * number + level))
            }
            _ => crate::refuse(format!(
                "There is no compression \"{text}\". Choose none, zlib, lz4, zstd or lzma, if you like with a level from 1 to 9, as in zstd:9"
            )),
        }
    }

    /// From ROOT's number, in which the codec 0 is the usual one and the level 0 is none.
    pub fn from_setting(setting: u32) -> Result<Self> {
        match (setting / 100, (setting % 100).min(9)) {
            (_, 0) => Ok(Self::NONE),
            (number @ (0..=2 | 4 | 5), level) => Ok(Self(100 * number.max(1) + level)),
            _ => crate::refuse(format!("There is no compression with the setting {setting}")),
        }
    }

    /// The contents as they are, unless they shrink.
    pub(crate) fn pack(self, contents: &[u8]) -> Cow<'_, [u8]> {
        let mut stored = Vec::new();
        for plain in contents.chunks(BLOCK_BYTES) {
            let packed = self.block(plain).filter(|(_, packed)| packed.len() <= BLOCK_BYTES);
            let Some((signature, packed)) = packed else { return contents.into() };
            stored.extend(signature);
            [packed.len(), plain.len()].iter().for_each(|len| stored.extend(&len.to_le_bytes()[..3]));
            stored.extend(packed);
        }
        if contents.len() > SHORTEST && stored.len() < contents.len() { stored.into() } else { contents.into() }
    }

    fn block(self, plain: &[u8]) -> Option<(&'static [u8; 3], Vec<u8>)> {
        let level = self.0 % 100;
        Some(match self.0 / 100 {
            1 => (b"ZL\x08", miniz_oxide::deflate::compress_to_vec_zlib(plain, level as u8)),
            2 => {
                let mut options = lzma_rust2::XzOptions::with_preset(level);
                options.set_check_sum_type(lzma_rust2::CheckType::Crc32);
                // The preset's dictionary would take up to 64 MiB for a basket of a few kB.
                options.lzma_options.dict_size = options.lzma_options.dict_size.min(plain.len().max(4096) as u32);
                let mut writer = lzma_rust2::XzWriter::new(Vec::new(), options).ok()?;
                writer.write_all(plain).ok()?;
                (b"XZ\0", writer.finish().ok()?)
            }
            4 => {
                let block = lz4_flex::block::compress(plain);
                (b"L4\x01", [&twox_hash::XxHash64::oneshot(0, &block).to_be_bytes(), &block[..]].concat())
            }
            5 => (b"ZS\x01", compress_slice_to_vec(plain, CompressionLevel::from_level(2 * level as i32))),
            _ => return None,
        })
    }
}
