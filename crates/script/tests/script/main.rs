//! Runs macros as the console does.

mod common;
mod math;
mod with_root;
