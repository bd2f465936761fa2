//! GetEntry and LoadTree.

use super::cursor::{self, Which};
use super::friends;
use super::tree::{Shared, span_of, state_of, view_of};
use crate::library::*;

/// What LoadTree gives for an entry that there is not.
const BEYOND: i64 = -2;

/// Reads an entry of the chain into the variables of one tree, without its friends.
pub(super) async fn read_own(
    c: &mut Machine,
    tree: Ref,
    state: &Shared,
    entry: u64,
    which: Which<'_>,
) -> Result<usize> {
    let (cursor, lacks) = (state.borrow().cursor.clone(), state.borrow().lacks(entry));
    if !lacks && let Some(bytes) = cursor.borrow().read(c, entry, which)? {
        return Ok(bytes);
    }
    // This is boxed so that the usual way stays small.
    let load = async {
        let view = if lacks { view_of(c, tree).await? } else { state.borrow().view.clone() };
        let draft = state.borrow().draft.clone();
        cursor::load(c, &cursor, &view, (entry, which), !draft.declared.is_empty()).await
    };
    Box::pin(load).await?;
    Ok(cursor.borrow().read(c, entry, which)?.unwrap_or(0))
}

/// Makes an entry the current one. Gives it as the chain counts, if there is such an entry.
pub(super) async fn go_to(c: &mut Machine, tree: Ref, state: &Shared, entry: i64) -> Result<Option<u64>> {
    let span = span_of(c, tree)?;
    let entry = u64::try_from(entry).ok().and_then(|entry| span.start.checked_add(entry));
    let Some(entry) = entry.filter(|entry| span.contains(entry)) else { return Ok(None) };
    let notified = {
        let mut state = state.borrow_mut();
        let before = state.current.replace(entry);
        state.strays.clear();
        state.notified.non_null().filter(|_| before.is_none_or(|before| !state.tree_of(before).1.contains(&entry)))
    };
    if let Some(notified) = notified.filter(|&own| c.is_alive(own)) {
        Box::pin(c.call_method(notified, "Notify", &[])).await?;
    }
    Ok(Some(entry))
}

pub(super) async fn get(c: &mut Machine, tree: Ref, entry: i64, which: Which<'_>) -> Result<usize> {
    let state = state_of(c, tree)?;
    let Some(entry) = go_to(c, tree, &state, entry).await? else { return Ok(0) };
    let mut bytes = read_own(c, tree, &state, entry, which).await?;
    let count = state.borrow().friends.len();
    for at in 0..count {
        if let Some((friend, Some(entry))) = friends::entry_of(c, tree, at, entry).await? {
            let own = state_of(c, friend)?;
            own.borrow_mut().current = Some(entry);
            bytes += read_own(c, friend, &own, entry, which).await?;
        }
    }
    Ok(bytes.max(1))
}

async fn load_tree(c: &mut Machine, tree: Ref, entry: i64) -> Result<i64> {
    let state = state_of(c, tree)?;
    let entry = go_to(c, tree, &state, entry).await?;
    Ok(entry.map_or(BEYOND, |entry| (entry - state.borrow().tree_of(entry).1.start) as i64))
}

table! {
    pub(super) ENTRIES = "more TTree";
    /// Sets the variables of the branches to an entry. It gives the bytes of those variables, or 0 if there is no
    /// such entry.
    "int GetEntry|GetEvent(long entry = 0, int all = 0)"
        => async |c| get(c, c.this(), c.int(0), if c.flag(1) { Which::All } else { Which::Active }).await;
    /// Makes an entry the current one without reading it. It gives its number within its tree of a chain, or -2.
    "long LoadTree(long entry)" => async |c| load_tree(c, c.this(), c.int(0)).await;
    "long GetReadEntry|GetReadEvent() const" => |c| {
        let current = state_of(c, c.this())?.borrow().current;
        span_of(c, c.this()).map(|span| current.map_or(-1, |entry| entry as i64 - span.start as i64))
    };
    /// Its Notify is called whenever another tree of a chain is entered.
    "void SetNotify(TObject* object)" => |c| state_of(c, c.this())?.borrow_mut().notified = c.pointer(0);
    "int GetTreeNumber() const" => |c| state_of(c, c.this()).map(|state| {
        let state = state.borrow();
        if state.is_chain && state.current.is_none() { -1 } else { state.current_tree().0 as i64 }
    });
    /// Where the current tree starts in its chain.
    "long GetChainOffset() const" => |c| state_of(c, c.this())?.borrow().current_tree().1.start;
    "long GetChainEntryNumber(long entry) const { return entry + GetChainOffset(); }";
    /// Itself, or the current tree of a chain.
    "TTree* GetTree() const" => |c| super::chain::current_tree(c, c.this());
}
