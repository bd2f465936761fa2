//! Trees, chains, readers and selectors.

mod binding;
mod branches;
mod chain;
mod copying;
mod cursor;
mod cut;
mod declaring;
mod draft;
mod draw;
mod entries;
mod filling;
mod forms;
mod formula;
mod friends;
mod layout;
mod lists;
mod members;
mod ntuple;
mod outline;
mod printing;
mod reader;
mod scan;
mod selector;
mod skeleton;
mod source;
mod stored_lists;
mod text;
mod tree;

pub(super) use declaring::variable_of;
pub(super) use draft::written;
use rootscope_query::Query;
pub(super) use stored_lists::{describe_list, revive_list};
pub(super) use tree::revive;

use super::*;

pub(super) const TABLES: &[&Table] = &[
    &members::TREE,
    &declaring::BRANCH,
    &filling::FILL,
    &binding::ADDRESSES,
    &entries::ENTRIES,
    &draw::DRAW,
    &scan::SCAN,
    &printing::PRINT,
    &friends::FRIENDS,
    &copying::COPIES,
    &text::TEXT,
    &selector::PROCESS,
    &skeleton::SKELETONS,
    &ntuple::NTUPLE,
    &ntuple::DOUBLE_NTUPLE,
    &chain::CHAIN,
    &chain::ELEMENT,
    &branches::OF_TREE,
    &branches::BRANCH,
    &branches::ELEMENT,
    &branches::LEAF,
    &branches::LEAVES,
    &branches::TEXT_LEAF,
    &formula::FORMULA,
    &cut::CUT,
    &cut::OPERATORS,
    &lists::LISTS,
    &lists::EVENT_LIST,
    &lists::ENTRY_LIST,
    &reader::READER,
    &reader::VALUES,
    &selector::SELECTOR,
];

/// For each of TTree::Draw's expressions its values, in the rows that pass the cut.
pub(crate) async fn columns(c: &mut Machine, tree: Ref, expressions: &[&str], cut: &str) -> Result<Vec<Vec<f64>>> {
    let source = source::of(c, tree, &[&expressions.join(" "), cut]).await?;
    Ok(source.values(c, expressions, &Query { cut: cut.into(), ..Query::default() }).await?.values)
}
