//! Serialises a long array of numbers as one block of bytes, which is many times quicker than number by number.
//! Each number takes the fewest bytes that hold all exactly, since fresh memory costs more than converting does.
//! The bytes only ever go from one thread to another.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

struct Block<'a>(&'a [u8]);

impl Serialize for Block<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

/// A browser optimises a function only between calls, so a long array is done in several.
const STEP: usize = 4096;

pub fn serialize<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    let (width, bytes) = narrowest(values);
    (width, Block(bytes.as_deref().unwrap_or(bytemuck::cast_slice(values)))).serialize(serializer)
}

fn narrowest(values: &[f64]) -> (u8, Option<Vec<u8>>) {
    let counts = || narrow(values, |value| (value as u16).to_ne_bytes(), widen_count);
    let floats = || narrow(values, |value| (value as f32).to_ne_bytes(), widen_float);
    counts().map(|bytes| (2, Some(bytes))).or_else(|| Some((4, Some(floats()?)))).unwrap_or((8, None))
}

fn widen_count(bytes: [u8; 2]) -> f64 {
    u16::from_ne_bytes(bytes).into()
}

fn widen_float(bytes: [u8; 4]) -> f64 {
    f32::from_ne_bytes(bytes).into()
}

fn narrow<const N: usize>(
    values: &[f64],
    to: impl Fn(f64) -> [u8; N],
    from: impl Fn([u8; N]) -> f64,
) -> Option<Vec<u8>> {
    let mut narrowed = Vec::with_capacity(values.len());
    for step in values.chunks(STEP) {
        let start = narrowed.len();
        convert(step, &to, &mut narrowed);
        if !is_same(step, &narrowed[start..], &from) {
            return None;
        }
    }
    Some(narrowed.into_flattened())
}

#[inline(never)]
fn convert<A: Copy, B>(values: &[A], change: impl Fn(A) -> B, out: &mut Vec<B>) {
    out.extend(values.iter().map(|&value| change(value)));
}

#[inline(never)]
fn is_same<T: Copy>(values: &[f64], narrowed: &[T], widen: impl Fn(T) -> f64) -> bool {
    values.iter().zip(narrowed).fold(true, |same, (value, &narrow)| same & (value.to_bits() == widen(narrow).to_bits()))
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    fn widen<const N: usize>(bytes: &[u8], from: impl Fn([u8; N]) -> f64) -> Vec<f64> {
        let mut values = Vec::with_capacity(bytes.len() / N);
        bytes.as_chunks().0.chunks(STEP).for_each(|step| convert(step, &from, &mut values));
        values
    }
    Ok(match <(u8, &[u8])>::deserialize(deserializer)? {
        (2, bytes) => widen(bytes, widen_count),
        (4, bytes) => widen(bytes, widen_float),
        (_, bytes) => bytemuck::pod_collect_to_vec(bytes),
    })
}
