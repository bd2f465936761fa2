//! TBranch and TLeaf. Each is a path in its tree, and so outlives a change of file in a chain.

use std::rc::Rc;

use rootscope_columns::{Chunk, Level, Reading};

use super::binding::{self, Binding, Origin};
use super::cursor::{Values, Which};
use super::outline::{Leaf, Part, spans};
use super::tree::{layout_of, parts, state_of, view_of};
use super::{entries, filling, friends};
use crate::library::*;

struct Handle {
    name: String,
    title: String,
    tree: Ref,
    path: Rc<str>,
    leaf: usize,
    /// The basket that a leaf's value was last taken from, with the number of its tree.
    basket: Option<(u32, std::ops::Range<u64>, rootscope_columns::Loaded, Vec<Level>)>,
}

impl Native for Handle {
    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.title)
    }
}

/// The one object for a branch or a leaf.
pub(super) fn handle(
    c: &mut Machine,
    tree: Ref,
    class: &str,
    (name, title): (&str, &str),
    (path, leaf): (&str, Option<usize>),
) -> Result<Ref> {
    let (state, key) = (state_of(c, tree)?, (path.to_owned(), leaf));
    if let Some(&known) = state.borrow().handles.get(&key).filter(|known| c.is_alive(**known)) {
        return Ok(known);
    }
    let (name, title, path) = (name.into(), title.into(), path.into());
    let new = c.make(class, Handle { name, title, tree, path, leaf: leaf.unwrap_or(0), basket: None })?;
    state.borrow_mut().handles.insert(key, new);
    c.attach(tree, parts::OTHER, new)
}

pub(super) fn branch(c: &mut Machine, tree: Ref, part: &Part, at: usize) -> Result<Ref> {
    let (own, node) = (&part.branches[at], part.node(at));
    let class = if node.class() == "TBranchElement" { "TBranchElement" } else { "TBranch" };
    handle(c, tree, class, (&own.name, node.get("fTitle").text()), (&own.path, None))
}

pub(super) fn leaf(c: &mut Machine, tree: Ref, part: &Part, (at, leaf): (usize, usize)) -> Result<Ref> {
    let own = &part.branches[at].leaves[leaf];
    let class = if c.has_class(&own.class) && own.class.starts_with("TLeaf") { &own.class } else { "TLeaf" };
    handle(c, tree, class, (&own.name, &own.title), (&part.branches[at].path, Some(leaf)))
}

fn listed(c: &mut Machine, owner: Ref, key: u32, objects: Vec<Ref>) -> Result<Ref> {
    let list = c.part(owner, key, "TObjArray", collections::List::default)?;
    c.edit_at::<collections::List>(list)?.items = objects.into_iter().map(|object| (object, String::new())).collect();
    Ok(list)
}

/// The branches within one, or with `None`, those at the top.
fn list_branches(c: &mut Machine, tree: Ref, part: &Part, parent: Option<usize>) -> Result<Ref> {
    let own = (0..part.branches.len()).filter(|&at| part.branches[at].parent == parent);
    let all = own.map(|at| branch(c, tree, part, at)).collect::<Result<_>>()?;
    listed(c, c.this(), parts::BRANCHES, all)
}

/// The leaves of one branch, or with `None`, all.
fn list_leaves(c: &mut Machine, tree: Ref, part: &Part, only: Option<usize>) -> Result<Ref> {
    let own = part.leaves().filter(|(at, ..)| only.is_none_or(|only| only == *at));
    let all = own.map(|(at, own, _)| leaf(c, tree, part, (at, own))).collect::<Result<_>>()?;
    listed(c, c.this(), parts::LEAVES, all)
}

async fn leaf_named(c: &mut Machine, tree: Ref, name: &str) -> Result<Option<Ref>> {
    for (alias, own) in [(String::new(), tree)].into_iter().chain(friends::of(c, tree).await?) {
        let part = layout_of(c, own).await?;
        if let Some(found) = part.leaf_named(name.strip_prefix(&format!("{alias}.")).unwrap_or(name)) {
            return leaf(c, own, &part, found).map(Some);
        }
    }
    Ok(None)
}

/// The tree of a handle, a stored tree for that, and the branch's place there. Only `with_entries` are sizes right.
async fn find(c: &mut Machine, handle: Ref, with_entries: bool) -> Result<(Ref, Rc<Part>, usize)> {
    let (tree, path) = c.get_at::<Handle>(handle).map(|own| (own.tree, own.path.clone()))?;
    if with_entries {
        view_of(c, tree).await?;
    }
    let part = layout_of(c, tree).await?;
    let Some(at) = part.at_path(&path) else { fail!("The tree no longer has the branch {path}") };
    Ok((tree, part, at))
}

async fn member(c: &mut Machine, name: &str) -> Result<i64> {
    let (is_deep, (_, part, at)) = (c.text(0).is_ok_and(|option| option == "*"), find(c, c.this(), true).await?);
    let family = if is_deep { part.branches[at].family.clone() } else { at..at + 1 };
    Ok(family.map(|own| part.node(own).get(name).int().unwrap_or(0)).fold(0, i64::saturating_add))
}

async fn about_leaf<T>(c: &mut Machine, with_entries: bool, work: impl FnOnce(&Part, &Leaf) -> T) -> Result<T> {
    let ((_, part, at), leaf) = (find(c, c.this(), with_entries).await?, c.get::<Handle>()?.leaf);
    let Some(leaf) = part.branches[at].leaves.get(leaf) else { fail!("The tree no longer has this leaf") };
    Ok(work(&part, leaf))
}

async fn read_branch(c: &mut Machine, entry: i64) -> Result<usize> {
    let (tree, path) = c.get::<Handle>().map(|own| (own.tree, own.path.clone()))?;
    let state = state_of(c, tree)?;
    let span = state.borrow().current_tree().1;
    let entry = u64::try_from(entry).ok().and_then(|entry| entry.checked_add(span.start));
    let Some(entry) = entry.filter(|entry| span.contains(entry)) else { return Ok(0) };
    {
        let mut state = state.borrow_mut();
        let is_stray = state.current != Some(entry);
        match state.strays.iter_mut().find(|(own, _)| *own == *path) {
            Some((_, own)) => *own = entry,
            None if is_stray => state.strays.push((path.to_string(), entry)),
            None => {}
        }
    }
    entries::read_own(c, tree, &state, entry, Which::Branch(&path)).await.map(|bytes| bytes.max(1))
}

/// Gives `work` the chunk that has a leaf's current entry, and the place of that. Nothing if there is no such entry.
pub(super) async fn with_values<T>(
    c: &mut Machine,
    leaf: Ref,
    work: impl FnOnce(Values, usize) -> T,
) -> Result<Option<T>> {
    let (tree, path) = c.get_at::<Handle>(leaf).map(|own| (own.tree, own.path.clone()))?;
    let state = state_of(c, tree)?;
    let (entry, lacks) = {
        let state = state.borrow();
        let stray =
            state.strays.iter().rev().find(|(own, _)| {
                path.starts_with(&**own) && matches!(path.as_bytes().get(own.len()), None | Some(b'\n'))
            });
        // What has just been filled is still in the variables.
        let usual = if state.draft.streams.is_empty() { 0 } else { state.draft.entries.saturating_sub(1) };
        let entry = stray.map(|(_, entry)| *entry).or(state.current).unwrap_or(usual);
        (entry, state.lacks(entry))
    };
    if lacks {
        view_of(c, tree).await?;
    }
    let found =
        spans(&state.borrow().view).find(|(_, span)| span.contains(&entry)).map(|(part, span)| (part.clone(), span));
    let Some((part, entry)) = found.map(|(part, span)| (part, entry - span.start)) else { return Ok(None) };
    let is_held = |own: &Handle| {
        own.basket.as_ref().is_some_and(|(number, held, ..)| *number == part.number && held.contains(&entry))
    };
    if !is_held(&*c.get_at::<Handle>(leaf)?) {
        let at = c.get_at::<Handle>(leaf)?.leaf;
        let Some(own) = part.at_path(&path).and_then(|branch| part.branches[branch].leaves.get(at)) else {
            return Ok(None);
        };
        let column =
            part.tree.place(own.field).and_then(|place| part.tree.column(&place, Reading::Values, part.number));
        let column = column.map_err(|cause| Error::new(format!("The leaf {} cannot be read: {cause}", own.name)))?;
        let Some((held, _)) = column.baskets(&(entry..entry + 1)).pop() else { return Ok(None) };
        let loaded =
            part.cache.load(&part.sources(), std::slice::from_ref(&column), &held).await?.pop().unwrap_or_default();
        c.edit_at::<Handle>(leaf)?.basket = Some((part.number, held, loaded, column.shape.stored_levels()));
    }
    let handle = c.get_at::<Handle>(leaf)?;
    Ok(handle.basket.as_ref().map(|(.., loaded, levels)| {
        let (entries, chunk) = loaded.holding(entry);
        work(Values { chunk, levels }, (entry - entries.start) as usize)
    }))
}

/// A number of a chunk. A collection of objects stands for its length.
pub(super) fn number(chunk: &Chunk, at: usize) -> Option<Value> {
    use rootscope_io::Value as Stored;
    Some(match chunk.values.get(at)? {
        Stored::Float(value) => value.into(),
        Stored::Double(value) => value.into(),
        Stored::UInt(value) if value > i64::MAX as u64 => (value as f64).into(),
        other => other.int()?.into(),
    })
}

async fn value(c: &mut Machine, index: i64) -> Result<Value> {
    let is_count = c.get::<Handle>()?.name.ends_with('_') && c.inherits(c.this(), "TLeafElement");
    let pick = |values: Values, at: usize| {
        let mut numbers = values.flat(0, at..at + 1);
        match is_count && values.chunk.values.is_empty() {
            true => Ok(numbers.len().into()),
            false => usize::try_from(index).ok().and_then(|index| number(values.chunk, numbers.nth(index)?)).ok_or(()),
        }
    };
    match with_values(c, c.this(), pick).await? {
        Some(Err(())) if index != 0 => {
            fail!("The leaf {} has no element {index} in this entry", objects::name_of(c, c.this())?)
        }
        found => Ok(found.and_then(std::result::Result::ok).unwrap_or(0.into())),
    }
}

async fn set_address(c: &mut Machine, is_null: bool) -> Result<()> {
    let (tree, path) = c.get::<Handle>().map(|own| (own.tree, own.path.clone()))?;
    let binding = Binding::of_argument(c, &path, if is_null { usize::MAX } else { 0 }, Origin::Address);
    binding::set_address(c, tree, binding, Ref::NULL).await.map(drop)
}

table! {
    pub(super) OF_TREE = "more TTree";
    /// Null if neither the tree nor a friend has it.
    "TBranch* GetBranch|FindBranch(const char* name)" => async |c| match binding::owner(c, c.this(), &c.text(0)?).await? {
        Some((tree, part, at)) => branch(c, tree, &part, at)?,
        None => Ref::NULL,
    };
    "TLeaf* GetLeaf|FindLeaf(const char* name)" => async |c| leaf_named(c, c.this(), &c.text(0)?).await;
    "TLeaf* GetLeaf(const char* branch, const char* leaf) { TBranch* own = GetBranch(branch); return own ? own->GetLeaf(leaf) : nullptr; }";
    "TObjArray* GetListOfBranches()" => async |c| layout_of(c, c.this()).await.and_then(|part| list_branches(c, c.this(), &part, None));
    "TObjArray* GetListOfLeaves()" => async |c| layout_of(c, c.this()).await.and_then(|part| list_leaves(c, c.this(), &part, None));
    "int GetNbranches() { return GetListOfBranches()->GetEntries(); }";
}

table! {
    /// A column of a tree.
    pub(super) BRANCH = "class TBranch : TNamed";
    /// Reads only this branch. In a chain, the entry is the one that LoadTree gave.
    "int GetEntry|GetEvent(long entry = 0, int all = 0)" => async |c| read_branch(c, c.int(0)).await;
    /// Adds an entry to this branch alone.
    "int Fill|BackFill()" => async |c| {
        let (tree, path) = c.get::<Handle>().map(|own| (own.tree, own.path.clone()))?;
        filling::fill(c, tree, Some(&path)).await
    };
    "void SetAddress(void* address)" => async |c| set_address(c, false).await;
    "void ResetAddress()" => async |c| set_address(c, true).await;
    "void SetStatus(bool status = true) { GetTree()->SetBranchStatus(GetName(), status); }";
    "TTree* GetTree() const" => |c| c.get::<Handle>()?.tree;
    "long GetEntries() const" => async |c| member(c, "fEntries").await;
    /// Before compression. With "*", the branches within it count too.
    "long GetTotBytes(Option_t* option = \"\") const" => async |c| member(c, "fTotBytes").await;
    "long GetZipBytes(Option_t* option = \"\") const" => async |c| member(c, "fZipBytes").await;
    "int GetBasketSize() const" => async |c| member(c, "fBasketSize").await;
    /// Of its objects; empty for a list of leaves.
    "const char* GetClassName() const"
        => async |c| find(c, c.this(), false).await.map(|(_, part, at)| part.node(at).get("fClassName").text().to_owned());
    "TObjArray* GetListOfBranches()"
        => async |c| find(c, c.this(), false).await.and_then(|(tree, part, at)| list_branches(c, tree, &part, Some(at)));
    "TObjArray* GetListOfLeaves()"
        => async |c| find(c, c.this(), false).await.and_then(|(tree, part, at)| list_leaves(c, tree, &part, Some(at)));
    "TLeaf* GetLeaf|FindLeaf(const char* name) { return (TLeaf*)GetListOfLeaves()->FindObject(name); }";
    "int GetNleaves() { return GetListOfLeaves()->GetEntries(); }";
    "void Print(Option_t* option = \"\") const"
        => async |c| find(c, c.this(), true).await.map(|(_, part, at)| c.print(&super::printing::branch(&part, at, &mut 0)));
    /// Does nothing: baskets are sized as they are needed, and objects are reused.
    "void SetBasketSize|SetAutoDelete(int value = 0) {}";
}

table! {
    /// A branch of objects, or of their members.
    pub(super) ELEMENT = "class TBranchElement : TBranch";
}

table! {
    /// A variable within a branch.
    pub(super) LEAF = "class TLeaf : TNamed";
    /// An element, in the entry that was last read.
    "double GetValue(int index = 0) const" => async |c| value(c, c.int(0)).await;
    "long GetValueLong64(int index = 0) const" => async |c| value(c, c.int(0)).await;
    /// How many elements it has in that entry.
    "int GetLen|GetNdata() const" => async |c| match c.inherits(c.this(), "TLeafC") {
        true => about_leaf(c, true, |_, leaf| leaf.len).await?,
        false => with_values(c, c.this(), |values, at| values.flat(0, at..at + 1).len()).await?.unwrap_or(0),
    };
    "int GetLenStatic() const" => async |c| about_leaf(c, false, |_, leaf| leaf.len).await;
    /// The largest value of a leaf that counts the elements of others.
    "int GetMaximum() const" => async |c| about_leaf(c, true, |_, leaf| leaf.maximum).await;
    "const char* GetTypeName() const" => async |c| about_leaf(c, false, Part::type_name).await;
    "TBranch* GetBranch() const" => async |c| find(c, c.this(), false).await.and_then(|(tree, part, at)| branch(c, tree, &part, at));
    /// The leaf that has its length, or null.
    "TLeaf* GetLeafCount() const" => async |c| {
        let (counter, (tree, part, _)) = (about_leaf(c, false, |_, leaf| leaf.counter).await?, find(c, c.this(), false).await?);
        counter.map(|counter| leaf(c, tree, &part, counter)).transpose()
    };
}

table! {
    /// The leaves of each type.
    pub(super) LEAVES = "class TLeafO|TLeafB|TLeafS|TLeafI|TLeafL|TLeafG|TLeafF|TLeafD|TLeafF16|TLeafD32|TLeafC|TLeafElement : TLeaf";
}

table! {
    pub(super) TEXT_LEAF = "more TLeafC";
    "const char* GetValueString() const" => async |c| {
        with_values(c, c.this(), |values, at| rootscope_io::text(values.bytes(0, at..at + 1))).await?.unwrap_or_default()
    };
}
