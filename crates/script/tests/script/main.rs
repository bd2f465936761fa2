//! Runs macros as the console does.

mod common;
mod histograms;
mod math;
mod with_root;
