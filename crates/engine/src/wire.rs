//! Values that cross between threads as one block of bytes, which can be handed over without being copied or walked.

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::ByteBuf;

/// The encoding is private to one build: nothing in it is ever stored.
pub fn pack<T: Serialize>(value: &T) -> Vec<u8> {
    postcard::to_allocvec(value).expect("the project's own types can all be packed")
}

pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    let advice = "The page and its workers are of different versions. Reload the page";
    postcard::from_bytes(bytes).map_err(|error| format!("{advice} ({error})."))
}

/// A value that is serialised as its packed bytes.
#[derive(Debug, Clone, PartialEq)]
pub struct Packed<T>(pub T);

impl<T: Serialize> Serialize for Packed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&pack(&self.0))
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Packed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        unpack(&ByteBuf::deserialize(deserializer)?).map(Self).map_err(D::Error::custom)
    }
}

/// Numbers that are serialised as the bytes of a Float64Array.
#[derive(Debug, Clone, PartialEq)]
pub struct Floats(pub Vec<f64>);

impl Serialize for Floats {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0.iter().map(|value| value.to_le_bytes()).collect::<Vec<_>>().as_flattened())
    }
}

impl<'de> Deserialize<'de> for Floats {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(ByteBuf::deserialize(deserializer)?.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect()))
    }
}
