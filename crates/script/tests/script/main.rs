//! Runs macros as the console does.

mod common;
mod math;
mod histograms;
mod with_root;
