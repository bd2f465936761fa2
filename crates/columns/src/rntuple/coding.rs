//! The ways in which the elements of a page are stored.

use rootscope_io::planes::{undo_delta, undo_zigzag, unsplit};
use rootscope_io::{Error, NumberType, Result};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Coding {
    pub code: u16,
    pub bits: u16,
    /// Of quantised numbers.
    pub range: [f64; 2],
}

const BIT: u16 = 0x00;
const SWITCH: u16 = 0x10;
const TRUNCATED: u16 = 0x1c;
const QUANTISED: u16 = 0x1d;

impl Coding {
    /// The type of the decoded elements, if they are numbers.
    pub fn number_type(self) -> Option<NumberType> {
        use NumberType::*;
        Some(match self.code {
            BIT => Bool,
            0x01 | 0x04 => U8,
            0x02 | 0x03 => I8,
            0x05 | 0x11 => I16,
            0x06 | 0x12 => U16,
            0x07 | 0x13 => I32,
            0x08 | 0x14 | 0x0e | 0x1a => U32,
            0x09 | 0x15 => I64,
            0x0a | 0x16 | 0x0f | 0x1b => U64,
            0x0b | 0x17 | 0x0c | 0x18 | TRUNCATED | QUANTISED => F32,
            0x0d | 0x19 => F64,
            _ => return None,
        })
    }

    pub fn is_index(self) -> bool {
        matches!(self.code, 0x0e | 0x0f | 0x1a | 0x1b)
    }

    pub fn is_switch(self) -> bool {
        self.code == SWITCH
    }

    /// The bytes of a decoded element.
    pub fn width(self) -> usize {
        self.number_type().map_or(12, NumberType::width)
    }

    /// The length of a page before compression.
    pub fn stored_len(self, elements: u32) -> Result<usize> {
        let is_valid = match self.code {
            BIT => self.bits == 1,
            0x0b | 0x17 => self.bits == 16,
            TRUNCATED | QUANTISED => (1..=32).contains(&self.bits),
            _ => usize::from(self.bits) == 8 * self.width(),
        };
        let len = (u64::from(elements) * u64::from(self.bits)).div_ceil(8);
        if is_valid && u64::from(elements) * self.width() as u64 <= 1 << 30 {
            Ok(len as usize)
        } else {
            Err(Error::malformed("a page has an impossible size"))
        }
    }

    /// The little-endian elements of a page.
    pub fn decode(self, stored: &[u8], elements: usize) -> Vec<u8> {
        let mut bytes = if matches!(self.code, 0x11..=0x1b) { unsplit(stored, self.bits) } else { stored.to_vec() };
        let floats = |value: &dyn Fn(u32) -> f32| {
            (0..elements).flat_map(|index| value(packed(&bytes, index, self.bits)).to_le_bytes()).collect()
        };
        let [min, max] = self.range;
        match self.code {
            BIT => return (0..elements).map(|index| bytes[index / 8] >> (index % 8) & 1).collect(),
            0x0b | 0x17 => return floats(&half),
            TRUNCATED => return floats(&|high| f32::from_bits(high << (32 - self.bits))),
            QUANTISED => {
                let step = (max - min) / ((1u64 << self.bits) - 1) as f64;
                return floats(&|steps| (min + f64::from(steps) * step) as f32);
            }
            0x11 | 0x13 | 0x15 => undo_zigzag(&mut bytes, self.bits),
            0x1a | 0x1b => undo_delta(&mut bytes, self.bits),
            _ => {}
        }
        bytes
    }
}

/// One of a row of numbers of `bits` each, which fill bytes from their lowest bit.
fn packed(bytes: &[u8], index: usize, bits: u16) -> u32 {
    let at = index as u64 * u64::from(bits);
    let window = bytes[(at / 8) as usize..].iter().take(5).rfold(0, |window, &byte| window << 8 | u64::from(byte));
    (window >> (at % 8) & ((1 << bits) - 1)) as u32
}

/// IEEE 754 half precision.
fn half(bits: u32) -> f32 {
    let shifted = (bits & 0x7fff) << 13;
    // Its exponent is biased by 15 instead of 127.
    let size = if bits & 0x7c00 == 0x7c00 {
        f32::from_bits(shifted | 0x7f80_0000)
    } else {
        f32::from_bits(shifted) * 2f32.powi(112)
    };
    if bits & 0x8000 == 0 { size } else { -size }
}
