//! The tight loops in which queries spend their time. This crate is compiled for speed, and those that plan queries
//! and find their bytes for size, so nothing here is generic or inlined into them.
//!
//! Each loop is a small function of its own (`#[inline(never)]`). Browsers optimise WebAssembly a function at a time,
//! between calls, and take long over a large one.

pub mod arrays;
pub mod rows;
pub mod spots;
pub mod tally;
