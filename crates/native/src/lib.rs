//! The engine outside a browser, for the command and the Python package: files and URLs, plans that run on threads or
//! on a cluster, fits, pictures and output. Every call blocks.

mod answer;
mod bytes;
mod error;
mod fitting;
mod http;
mod input;
mod job;
mod output;
mod parallel;
mod pictures;
mod plan;
mod rounds;
mod subset;
mod threads;
mod trees;
mod worker;

pub use answer::{Answer, Skipped, data, data_json};
pub use error::{Error, Fault, Result};
pub use fitting::{fit, fit_with, is_fitted_in_place, operand};
pub use input::{Input, expand, is_url, read_all};
pub use job::{Job, Round};
pub use output::{Output, save, to_bytes};
pub use parallel::{in_order, thread_count};
pub use pictures::{PICTURE_FORMATS, picture, write_scenes};
pub use plan::{Analyze, Draw, FileOfPlan, FriendOfPlan, OneOrMany, Plan, PlotOfPlan, StepOfPlan};
pub use rounds::merge;
pub use threads::run;
pub use trees::Trees;
pub use worker::execute;

/// How far some work has come.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Progress<'a> {
    pub done: u64,
    pub total: u64,
    pub unit: &'a str,
}

/// Is told of progress, on the thread that began the work. False cancels that.
pub type Watcher<'a> = &'a mut dyn FnMut(Progress) -> bool;

/// Holds the deepest nesting of objects and expressions that the readers allow.
pub const STACK_BYTES: usize = 16 << 20;

/// A number that no other job or file has.
fn random() -> u64 {
    std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), (std::process::id(), std::time::Instant::now()))
}
