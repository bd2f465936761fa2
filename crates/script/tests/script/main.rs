//! Runs macros as the console does.

mod common;
mod graphics;
mod functions;
mod histograms;
mod math;
mod prompt;
mod trees;
mod with_root;
