//! Tree queries. A [`Query`] is compiled to a [`Plan`]; a [`Run`] cuts the plan into [`Task`]s, which any worker can
//! execute, and merges their [`Partial`] results. Plans, tasks and results are plain data.
//!
//! Hot loops are kept in small functions of their own (`#[inline(never)]`). Browsers optimise WebAssembly a function
//! at a time, between calls, and take long over a large one.

mod command;
mod fill;
mod operand;
mod plan;
mod range;
mod rows;
mod run;
mod split;
mod task;

pub use plan::{Plan, Query};
pub use run::{Outcome, Run};
pub use task::{Partial, Task};

/// Why a query has no answer.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Expression(#[from] rootscope_formula::Error),
    #[error(transparent)]
    Reading(#[from] rootscope_io::Error),
    #[error("{0}.")]
    Refused(String),
}
