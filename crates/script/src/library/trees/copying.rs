//! CloneTree and CopyTree. A copy only notes which entries it has, until it is read or written.

use super::binding::active;
use super::draft::Draft;
use super::source::{self, within};
use super::tree::{State, Tree, span_of, state_of, view_of};
use crate::library::*;

/// A tree with the active branches of `this`, and all its entries or only some.
async fn copy(c: &mut Machine, picks: Option<Vec<u64>>) -> Result<Ref> {
    let (original, state) = (c.this(), state_of(c, c.this())?);
    let (base, span) = (view_of(c, original).await?, span_of(c, original)?);
    let Some(first) = base.first().cloned() else { return Ok(Ref::NULL) };
    let mut draft = Draft::whole(base);
    if picks.is_some() || span != (0..draft.entries) {
        draft.picks = picks
            .map_or_else(|| span.clone().collect(), |own| own.into_iter().map(|entry| span.start + entry).collect());
        (draft.is_whole, draft.entries) = (false, draft.picks.len() as u64);
    }
    let active = active(&first, state.borrow().cursor.borrow().statuses());
    let kept = first.branches.iter().zip(&active).filter(|(branch, is_active)| **is_active && branch.family.len() == 1);
    draft.wanted = active.contains(&false).then(|| kept.map(|(branch, _)| branch.path.clone()).collect());
    let is_ntuple = c.class_of(original)?.starts_with("TNtuple") && draft.wanted.is_none();
    let class = if is_ntuple { c.class_of(original)? } else { "TTree".into() };
    let (aliases, weight) = (state.borrow().aliases.clone(), state.borrow().weight);
    let (name, title) = match state.borrow().is_chain {
        true => (first.key.name.clone(), first.key.title.clone()),
        false => (objects::name_of(c, original)?, objects::title_of(c, original)?),
    };
    let mut tree =
        Tree::new(c, &name, &title, State { draft: draft.into(), original, aliases, weight, ..State::empty() })?;
    tree.style = c.get_at::<Tree>(original)?.style;
    let tree = c.make(&class, tree)?;
    files::adopt(c, tree).map(|()| tree)
}

async fn clone(c: &mut Machine, count: i64) -> Result<Ref> {
    let span = span_of(c, c.this())?;
    let count = u64::try_from(count).ok().filter(|&count| count < span.end - span.start || count == 0);
    room(&[count.unwrap_or(0).try_into().unwrap_or(usize::MAX)])?;
    copy(c, count.map(|count| (0..count).collect())).await
}

table! {
    pub(super) COPIES = "more TTree";
    /// A tree in the current directory with the active branches, and so many entries. It shares this tree's
    /// variables, and its Fill repeats this tree's current entry in the branches that have none.
    "TTree* CloneTree(long entries = -1, Option_t* option = \"\")" => async |c| clone(c, c.int(0)).await;
    "TObject* Clone(const char* name = \"\") const { TTree* copy = CloneTree(); if (*name) copy->SetName(name); return copy; }";
    /// The same with the entries that pass a cut.
    "TTree* CopyTree(const char* cut, Option_t* option = \"\", long entries = kMaxEntries, long first = 0)" => async |c| {
        let query = within(c.text(0)?, c.int(2), c.int(3));
        let picks = source::of(c, c.this(), &[&query.cut]).await?.select(c, &query).await?;
        copy(c, Some(picks)).await
    };
    /// Reads each entry of the tree that this one was cloned from or shares its variables with, and fills it.
    "long CopyEntries(TTree* from, long entries = -1, Option_t* option = \"\") {
        __check_original(from);
        long bytes = 0;
        for (long entry = 0; (entries < 0 || entry < entries) && from->GetEntry(entry) > 0; entry++) bytes += Fill();
        return bytes;
    }";
    "void __check_original(TTree* from)" => |c| {
        let addresses = |tree| state_of(c, tree).map(|own| Vec::from_iter(own.borrow().cursor.borrow().bindings().iter().map(|own| own.address)));
        let (ours, theirs) = (addresses(c.this())?, addresses(c.pointer(0))?);
        if state_of(c, c.this())?.borrow().original != c.pointer(0) && !ours.iter().any(|own| theirs.contains(own)) {
            fail!("CopyEntries needs the tree that this one was cloned from, or one that has the same variables");
        }
    };
}
