//! The one reader for all classes, and the class descriptions that drive it.

mod collections;
mod containers;
mod encode;
mod entry;
mod handwritten;
mod members;
mod reader;
mod schema;
mod types;

pub use encode::{Encoded, encode};
pub use entry::Entry;
pub use reader::{read_contents, relocated};
pub use schema::{Class, Layout, Member, Schema};
pub use types::Type;
