//! ROOT containers and codecs: from bytes to a self-describing [`Document`], driven by streamer info.

mod collection;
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
mod references;
mod source;
mod streamer;
mod value;

pub use collection::{holds_objects, items_of, within};
pub use compression::{Decompressor, MAX_RECORD_BYTES};
pub use cursor::{Cursor, put_string, text};
pub use error::{Error, Result};
pub use file::{Directory, File};
pub use gdml::GDML_CLASS;
pub use json::{decoded, to_json};
pub use key::{BasketHeader, Key};
pub use numbers::{Encoding, NumberType, Numbers};
pub use source::{ByteRange, Reading, Sink, Source, Writing};
pub use streamer::{Class, Encoded, Entry, Layout, Member, Schema, Type, encode, read_contents, relocated};
pub use value::{Document, Node, Object, ObjectId, Value};
