//! The compressed arrays of ROOT's JSON: `len` zeros, with runs of values or with little-endian bytes laid over them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::{Numbers, Object, Value};

/// What all such arrays of a file may stand for.
pub(super) const MAX_NUMBERS: usize = 100_000_000;

pub(super) fn number(value: &Value) -> Option<f64> {
    match *value {
        Value::Null => Some(f64::NAN),
        Value::Double(value) => Some(value),
        Value::UInt(value) => Some(value as f64),
        Value::Bool(value) => Some(value.into()),
        _ => value.int().map(|value| value as f64),
    }
}

pub(super) fn expand(array: &Object, room: &mut usize) -> Result<Numbers, &'static str> {
    const MISFIT: &str = "the parts of an array do not fit its length";
    let size = |value: &Value| value.int().and_then(|size| usize::try_from(size).ok()).ok_or(MISFIT);
    let len = size(array.get("len").ok_or(MISFIT)?)?;
    *room = room.checked_sub(len).ok_or("its arrays have more than a hundred million numbers")?;
    let Some(Value::Text(kind)) = array.get("$arr") else { return Err("an array has no type") };
    if let Some(Value::Text(encoded)) = array.get("b") {
        let (width, read) = reader(kind).ok_or("an array is of an unknown type")?;
        let (start, given) =
            (array.get("o").map_or(Ok(0), size)?, STANDARD.decode(encoded).map_err(|_| "an array is not Base64")?);
        let mut bytes = vec![0; len * width];
        bytes.get_mut(start..).and_then(|rest| rest.get_mut(..given.len())).ok_or(MISFIT)?.copy_from_slice(&given);
        let widened = |own: &[u8]| read(std::array::from_fn(|at| own.get(at).copied().unwrap_or(0)));
        return Ok(Numbers::F64(bytes.chunks(width).map(widened).collect()));
    }

    // Each run is a place p if it does not follow the last, values v, and a count n if that is one value repeated.
    let (mut values, mut at, mut filled) = (vec![0.0; len], 0, 0);
    let mut members = array
        .members
        .iter()
        .map(|(name, value)| (name.trim_end_matches(|last: char| last.is_ascii_digit()), value))
        .peekable();
    while let Some((name, value)) = members.next() {
        let (run, count) = match (name, value) {
            ("p", _) => {
                at = Some(size(value)?).filter(|&place| place >= filled).ok_or(MISFIT)?;
                continue;
            }
            ("v", Value::Numbers(run)) => (run.to_f64(), run.len()),
            ("v", Value::List(run)) => (run.iter().map(number).collect::<Option<_>>().ok_or(MISFIT)?, run.len()),
            ("v", _) => (
                vec![number(value).ok_or(MISFIT)?],
                members.next_if(|next| next.0 == "n").map_or(Ok(1), |next| size(next.1))?,
            ),
            _ => continue,
        };
        let slots = values.get_mut(at..).and_then(|rest| rest.get_mut(..count)).ok_or(MISFIT)?;
        slots.iter_mut().zip(run.iter().cycle()).for_each(|(slot, &value)| *slot = value);
        at += count;
        filled = at;
    }
    Ok(if kind == "Float32" {
        Numbers::F32(values.into_iter().map(|value| value as f32).collect())
    } else {
        Numbers::F64(values)
    })
}

type Read = fn([u8; 8]) -> f64;

/// The width of a type, and how to read it from the first of eight bytes.
fn reader(kind: &str) -> Option<(usize, Read)> {
    let unsigned: Read = |bytes| u64::from_le_bytes(bytes) as f64;
    Some(match kind {
        "Float32" => (4, |bytes| f32::from_bits(u64::from_le_bytes(bytes) as u32).into()),
        "Float64" => (8, f64::from_le_bytes),
        "Int8" => (1, |bytes| (bytes[0] as i8).into()),
        "Int16" => (2, |bytes| (u64::from_le_bytes(bytes) as i16).into()),
        "Int32" => (4, |bytes| (u64::from_le_bytes(bytes) as i32).into()),
        "Int64" => (8, |bytes| i64::from_le_bytes(bytes) as f64),
        "Bool" | "Uint8" => (1, unsigned),
        "Uint16" => (2, unsigned),
        "Uint32" => (4, unsigned),
        "Uint64" => (8, unsigned),
        _ => return None,
    })
}
