//! The typed requests and replies that a worker serves, and the engine that serves them.

mod data;
mod inspect;
mod protocol;
mod serve;
mod wire;

pub use protocol::{Data, Description, KeyInfo, Member, Members, Outline, Reply, Request, Target};
pub use serve::{Engine, Error};
pub use wire::{Floats, Packed, pack, unpack};
