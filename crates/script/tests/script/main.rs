//! Runs macros as the console does.

mod common;
mod histograms;
mod math;
mod prompt;
mod with_root;
