//! Trees as columns: flat values plus offsets, read a basket at a time.

mod cache;
mod chunk;
mod column;
mod decode;
mod ttree;

pub use cache::ChunkCache;
pub use chunk::Chunk;
pub use column::{Basket, Column, Shape};
pub use ttree::{Field, Tree};
