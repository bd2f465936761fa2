//! Typed arrays of numbers, and the ways in which ROOT lays a number out in bytes.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use crate::{Cursor, Result, Value};

/// The type of a number in memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum NumberType {
    Bool,
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl NumberType {
    pub fn width(self) -> usize {
        match self {
            Self::Bool | Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    /// ROOT's name for the type.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bool => "Bool_t",
            Self::I8 => "Char_t",
            Self::U8 => "UChar_t",
            Self::I16 => "Short_t",
            Self::U16 => "UShort_t",
            Self::I32 => "Int_t",
            Self::U32 => "UInt_t",
            Self::I64 => "Long64_t",
            Self::U64 => "ULong64_t",
            Self::F32 => "Float_t",
            Self::F64 => "Double_t",
        }
    }
}

/// An array of numbers of one type. Booleans are 0 or 1.
#[derive(Debug, Clone, PartialEq)]
pub enum Numbers {
    Bool(Vec<u8>),
    I8(Vec<i8>),
    U8(Vec<u8>),
    I16(Vec<i16>),
    U16(Vec<u16>),
    I32(Vec<i32>),
    U32(Vec<u32>),
    I64(Vec<i64>),
    U64(Vec<u64>),
    F32(Vec<f32>),
    F64(Vec<f64>),
}

/// Evaluates an expression on the vector inside [`Numbers`], once compiled for each type.
#[macro_export]
macro_rules! with_numbers {
    ($numbers:expr, $values:ident => $body:expr) => {
        match $numbers {
            $crate::Numbers::Bool($values) | $crate::Numbers::U8($values) => $body,
            $crate::Numbers::I8($values) => $body,
            $crate::Numbers::I16($values) => $body,
            $crate::Numbers::U16($values) => $body,
            $crate::Numbers::I32($values) => $body,
            $crate::Numbers::U32($values) => $body,
            $crate::Numbers::I64($values) => $body,
            $crate::Numbers::U64($values) => $body,
            $crate::Numbers::F32($values) => $body,
            $crate::Numbers::F64($values) => $body,
        }
    };
}

impl Numbers {
    pub fn len(&self) -> usize {
        with_numbers!(self, values => values.len())
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn number_type(&self) -> NumberType {
        match self {
            Self::Bool(_) => NumberType::Bool,
            Self::I8(_) => NumberType::I8,
            Self::U8(_) => NumberType::U8,
            Self::I16(_) => NumberType::I16,
            Self::U16(_) => NumberType::U16,
            Self::I32(_) => NumberType::I32,
            Self::U32(_) => NumberType::U32,
            Self::I64(_) => NumberType::I64,
            Self::U64(_) => NumberType::U64,
            Self::F32(_) => NumberType::F32,
            Self::F64(_) => NumberType::F64,
        }
    }

    /// Numbers from their little-endian bytes, which is how they lie in memory on every platform that is supported.
    pub fn from_bytes(number: NumberType, bytes: &[u8]) -> Self {
        use bytemuck::pod_collect_to_vec as copy;
        match number {
            NumberType::Bool => Self::Bool(bytes.to_vec()),
            NumberType::I8 => Self::I8(copy(bytes)),
            NumberType::U8 => Self::U8(bytes.to_vec()),
            NumberType::I16 => Self::I16(copy(bytes)),
            NumberType::U16 => Self::U16(copy(bytes)),
            NumberType::I32 => Self::I32(copy(bytes)),
            NumberType::U32 => Self::U32(copy(bytes)),
            NumberType::I64 => Self::I64(copy(bytes)),
            NumberType::U64 => Self::U64(copy(bytes)),
            NumberType::F32 => Self::F32(copy(bytes)),
            NumberType::F64 => Self::F64(copy(bytes)),
        }
    }

    pub fn as_bytes(&self) -> &[u8] {
        with_numbers!(self, values => bytemuck::cast_slice(values))
    }

    /// One number, exactly.
    pub fn get(&self, index: usize) -> Option<Value> {
        Some(match self {
            Self::Bool(values) => Value::Bool(*values.get(index)? != 0),
            Self::I8(values) => Value::Int((*values.get(index)?).into()),
            Self::U8(values) => Value::Int((*values.get(index)?).into()),
            Self::I16(values) => Value::Int((*values.get(index)?).into()),
            Self::U16(values) => Value::Int((*values.get(index)?).into()),
            Self::I32(values) => Value::Int((*values.get(index)?).into()),
            Self::U32(values) => Value::Int((*values.get(index)?).into()),
            Self::I64(values) => Value::Int(*values.get(index)?),
            Self::U64(values) => Value::UInt(*values.get(index)?),
            Self::F32(values) => Value::Float(*values.get(index)?),
            Self::F64(values) => Value::Double(*values.get(index)?),
        })
    }

    #[allow(clippy::unnecessary_cast, reason = "the cast is idle for one of the types only")]
    pub fn to_f64(&self) -> Vec<f64> {
        with_numbers!(self, values => values.iter().map(|&value| value as f64).collect())
    }
}

/// How a number is stored.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Encoding {
    Plain(NumberType),
    /// A Float16_t or Double32_t with a range: an unsigned 32-bit count of steps above `min`.
    Scaled {
        min: f64,
        steps_per_unit: f64,
        double: bool,
    },
    /// A Float16_t or Double32_t with a short mantissa: an exponent byte, then 16 bits for mantissa and sign.
    Truncated {
        bits: u8,
    },
}

impl Encoding {
    /// The encoding of one of ROOT's basic type codes. `comment` may hold a packing, as in `[0, pi, 12]`.
    pub fn from_code(code: i64, comment: &str) -> Option<Self> {
        Some(Self::Plain(match code {
            1 | 10 => NumberType::I8,
            2 => NumberType::I16,
            3 | 6 => NumberType::I32,
            4 | 16 => NumberType::I64,
            5 => NumberType::F32,
            8 => NumberType::F64,
            9 => return Some(Self::packed(comment, true)),
            11 => NumberType::U8,
            12 => NumberType::U16,
            13 | 15 => NumberType::U32,
            14 | 17 => NumberType::U64,
            18 => NumberType::Bool,
            19 => return Some(Self::packed(comment, false)),
            _ => return None,
        }))
    }

    /// The encoding of a Double32_t (`double`) or a Float16_t with this comment.
    pub fn packed(comment: &str, double: bool) -> Self {
        // Brackets without a comma are array dimensions.
        let mut brackets = comment.split('[').skip(1).filter_map(|part| Some(part.split_once(']')?.0));
        let mut fields = brackets.find(|inside| inside.contains(',')).unwrap_or("").split(',');
        let (min, max) = (fields.next().map_or(0.0, range_end), fields.next().map_or(0.0, range_end));
        let bits = fields.next().and_then(|bits| bits.trim().parse::<u8>().ok()).filter(|bits| (2..=32).contains(bits));
        match bits.unwrap_or(32) {
            bits if min < max => {
                let steps = if bits < 32 { 1 << bits } else { u32::MAX };
                Self::Scaled { min, steps_per_unit: f64::from(steps) / (max - min), double }
            }
            bits @ ..15 => Self::Truncated { bits },
            _ if double => Self::Plain(NumberType::F32),
            _ => Self::Truncated { bits: 12 },
        }
    }

    /// Bytes per stored number.
    pub fn width(self) -> usize {
        match self {
            Self::Plain(plain) => plain.width(),
            Self::Scaled { .. } => 4,
            Self::Truncated { .. } => 3,
        }
    }

    /// The type that [`Self::decode`] gives.
    pub fn number_type(self) -> NumberType {
        match self {
            Self::Plain(plain) => plain,
            Self::Scaled { double: true, .. } => NumberType::F64,
            _ => NumberType::F32,
        }
    }

    /// Decodes all the whole numbers in `bytes`.
    pub fn decode(self, bytes: &[u8]) -> Numbers {
        #[inline(never)]
        fn each<const N: usize, T>(bytes: &[u8], convert: impl Fn([u8; N]) -> T) -> Vec<T> {
            bytes.as_chunks().0.iter().map(|&chunk| convert(chunk)).collect()
        }
        match self {
            Self::Plain(NumberType::Bool) => Numbers::Bool(each(bytes, |[byte]| u8::from(byte != 0))),
            Self::Plain(NumberType::I8) => Numbers::I8(each(bytes, i8::from_be_bytes)),
            Self::Plain(NumberType::U8) => Numbers::U8(bytes.to_vec()),
            Self::Plain(NumberType::I16) => Numbers::I16(each(bytes, i16::from_be_bytes)),
            Self::Plain(NumberType::U16) => Numbers::U16(each(bytes, u16::from_be_bytes)),
            Self::Plain(NumberType::I32) => Numbers::I32(each(bytes, i32::from_be_bytes)),
            Self::Plain(NumberType::U32) => Numbers::U32(each(bytes, u32::from_be_bytes)),
            Self::Plain(NumberType::I64) => Numbers::I64(each(bytes, i64::from_be_bytes)),
            Self::Plain(NumberType::U64) => Numbers::U64(each(bytes, u64::from_be_bytes)),
            Self::Plain(NumberType::F32) => Numbers::F32(each(bytes, f32::from_be_bytes)),
            Self::Plain(NumberType::F64) => Numbers::F64(each(bytes, f64::from_be_bytes)),
            Self::Scaled { min, steps_per_unit, double } => {
                let scale = |steps| f64::from(u32::from_be_bytes(steps)) / steps_per_unit + min;
                if double {
                    Numbers::F64(each(bytes, scale))
                } else {
                    Numbers::F32(each(bytes, |steps| scale(steps) as f32))
                }
            }
            Self::Truncated { bits } => Numbers::F32(each(bytes, |[exponent, high, low]| {
                let (stored, sign) = (u32::from(u16::from_be_bytes([high, low])), 2 << bits);
                let size = f32::from_bits(u32::from(exponent) << 23 | (stored & (sign - 1)) << (23 - bits));
                if stored & sign == 0 { size } else { -size }
            })),
        }
    }

    /// Adds the bytes of a number. What is no number counts as 0.
    pub fn write(self, value: &Value, out: &mut Vec<u8>) {
        let (whole, real) = match *value {
            Value::Float(real) => (real as i64, real.into()),
            Value::Double(real) => (real as i64, real),
            Value::UInt(whole) => (whole as i64, whole as f64),
            _ => value.int().map_or((0, 0.0), |whole| (whole, whole as f64)),
        };
        match self {
            Self::Plain(NumberType::F64) => out.extend(real.to_be_bytes()),
            Self::Plain(NumberType::F32) => out.extend((real as f32).to_be_bytes()),
            Self::Plain(number) => out.extend(&whole.to_be_bytes()[8 - number.width()..]),
            Self::Scaled { min, steps_per_unit, .. } => {
                out.extend((((real - min) * steps_per_unit).round() as u32).to_be_bytes())
            }
            Self::Truncated { bits } => {
                let stored = (real as f32).to_bits();
                let mantissa = ((stored >> (22 - bits) & ((2 << bits) - 1)) + 1) >> 1;
                out.push((stored >> 23) as u8);
                out.extend(((mantissa.min((1 << bits) - 1) | stored >> 31 << (bits + 1)) as u16).to_be_bytes());
            }
        }
    }

    pub(crate) fn read_many(self, cursor: &mut Cursor, count: usize) -> Result<Numbers> {
        Ok(self.decode(cursor.take_items(count, self.width())?))
    }

    pub(crate) fn read_one(self, cursor: &mut Cursor) -> Result<Value> {
        // The commonest types skip the array.
        Ok(match self {
            Self::Plain(NumberType::I16) => Value::Int(cursor.i16()?.into()),
            Self::Plain(NumberType::I32) => Value::Int(cursor.i32()?.into()),
            Self::Plain(NumberType::U32) => Value::Int(cursor.u32()?.into()),
            Self::Plain(NumberType::F64) => Value::Double(f64::from_bits(cursor.u64()?)),
            _ => self.read_many(cursor, 1)?.get(0).unwrap_or(Value::Null),
        })
    }
}

/// One end of a packing range: a number, or one of the few multiples of pi that ROOT knows.
fn range_end(text: &str) -> f64 {
    let text = text.to_ascii_lowercase().replace(' ', "");
    let multiples = [("2pi", 2.0), ("2*pi", 2.0), ("twopi", 2.0), ("pi/2", 0.5), ("pi/4", 0.25), ("pi", 1.0)];
    match multiples.iter().find(|(word, _)| text.contains(word)) {
        Some((_, times)) if text.contains('-') => -times * PI,
        Some((_, times)) => times * PI,
        None => (1..=text.len().min(40)).rev().find_map(|end| text.get(..end)?.parse().ok()).unwrap_or(0.0),
    }
}
