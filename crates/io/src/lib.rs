//! ROOT containers and codecs: from bytes to a self-describing [`Document`], driven by streamer info.

mod compression;
mod cursor;
mod error;
mod file;
mod gdml;
mod header;
mod json;
mod key;
mod numbers;
pub mod offsets;
pub mod planes;
mod source;
mod streamer;
mod value;

pub use compression::Decompressor;
pub use cursor::{Cursor, text};
pub use error::{Error, Result};
pub use file::{Directory, File};
pub use gdml::GDML_CLASS;
pub use json::to_json;
pub use key::{BasketHeader, Key};
pub use numbers::{Encoding, NumberType, Numbers};
pub use source::{ByteRange, Reading, Source};
pub use streamer::{Class, Entry, Layout, Member, Schema, Type};
pub use value::{Document, Node, Object, ObjectId, Value};
