//! Runs macros as the console does.

mod common;
mod with_root;
