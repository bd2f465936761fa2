//! The typed requests and replies that a worker serves, and the four parts of the engine that serve them.

mod calculator;
mod data;
#[cfg(feature = "geometry")]
mod geometer;
mod inspect;
mod outline;
mod protocol;
mod querier;
mod serve;
mod shelf;
mod wire;

pub use calculator::{Calculated, Calculation, ModelSource, Operation, calculate, calculate_reporting};
#[cfg(feature = "geometry")]
pub use geometer::{Geometer, GeometryReply, GeometryRequest};
pub use protocol::{Data, Description, KeyInfo, Member, Members, Outline, Reply, Request, Target};
pub use querier::{Querier, QueryReply, QueryRequest, Question};
pub use rootscope_columns::Sources;
pub use rootscope_fit::Pulse;
pub use serve::{Engine, Error};
pub use shelf::{Opener, Shelf};
pub use wire::{Floats, Packed, pack, unpack};
