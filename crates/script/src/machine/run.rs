//! The loop that runs instructions.

use super::Machine;
use crate::Location;
use crate::error::Result;
use crate::program::FunctionId;

pub(super) struct Frame;

impl Machine {
    pub(super) async fn drive(&mut self, function: FunctionId, arguments: &[u64]) -> Result<u64> {
        Ok(0)
    }

    pub(super) fn location(&self) -> Option<Location> {
        None
    }
}
