//! Runs macros as the console does.

mod common;
mod graphics;
mod histograms;
mod math;
mod prompt;
mod trees;
mod functions;
mod with_root;
