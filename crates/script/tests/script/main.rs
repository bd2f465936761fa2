//! Runs macros as the console does.

mod common;
mod functions;
mod graphics;
mod histograms;
mod math;
mod prompt;
mod trees;
mod with_root;
