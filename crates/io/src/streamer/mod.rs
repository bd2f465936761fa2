//! The one reader for all classes, and the class descriptions that drive it.

mod collections;
mod containers;
mod entry;
mod handwritten;
mod members;
mod reader;
mod schema;
mod types;

pub use entry::Entry;
pub(crate) use reader::read;
pub use schema::{Class, Layout, Member, Schema};
pub use types::Type;
