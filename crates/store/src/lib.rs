//! Writes ROOT files as a stream: keys, directories, streamer info and trees.

mod compression;
mod copying;
mod index;
mod infos;
mod key;
mod sink;
mod templates;
mod tree;
mod writer;

pub use compression::Compression;
use rootscope_io::{Error, Result};
pub use rootscope_io::{Sink, Writing};
pub use sink::{Memory, Output};
pub use templates::{blank, known_classes};
pub use tree::{
    Filled, NewLeaf, Record, StoredTree, TreeWriter, Variable, branches_of, has_maximum, list_baskets, raise_maximum,
};
pub use writer::{Folder, Settings, Writer};

pub fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::Unwritable(cause.into()))
}
