//! TTree and RNTuple as columns: flat values plus offsets, read a basket at a time.

mod cache;
mod chunk;
mod column;
mod join;
mod load;
mod objects;
mod rntuple;
mod shape;
mod tree;
mod ttree;

pub use cache::ChunkCache;
pub use chunk::Chunk;
pub use column::Column;
pub use load::{Loaded, Sources};
pub use shape::{Item, Level, Shape};
pub use tree::{Field, Place, Reading, Tree};
pub use ttree::{RawBasket, RawEntries};
