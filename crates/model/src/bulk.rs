//! Serialises a long array of numbers as one block of bytes, which is many times quicker than number by number.
//! The bytes are in the machine's order: they only ever go from one thread to another.

use std::fmt;

use serde::{Deserializer, Serializer, de};

pub(crate) fn serialize<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytemuck::cast_slice(values))
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    deserializer.deserialize_bytes(Block)
}

struct Block;

impl de::Visitor<'_> for Block {
    type Value = Vec<f64>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("the bytes of an array of doubles")
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Vec<f64>, E> {
        Ok(bytemuck::pod_collect_to_vec(bytes))
    }
}
