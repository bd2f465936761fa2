//! From the text of a macro to its syntax tree.

mod tree;

pub(crate) use tree::*;

#[derive(Default)]
pub(crate) struct Vocabulary;
#[derive(Default)]
pub(crate) struct Definitions;
