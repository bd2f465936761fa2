//! SetBranchAddress and SetBranchStatus: which variables entries go to.

use rootscope_columns::Place;

use super::layout::{Fault, Layout, Linker, UNKNOWN, spread};
use super::outline::{Part, bare};
use super::tree::{layout_of, state_of};
use super::{branches, friends};
use crate::library::*;

/// What ROOT's SetBranchAddress gives when it fails.
const MISMATCH: i32 = -2;
const MISSING: i32 = -5;

/// A variable for a branch.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Binding {
    pub name: String,
    pub address: Ref,
    /// Of what is at the address.
    pub ty: Type,
    pub origin: Origin,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// It came with the branch, whose leaves may have another sign.
    Branch,
    Address,
    /// Of a TTreeReader, which may name a leaf, and has room for one.
    Reader,
}

/// One column of a binding.
pub(super) struct Link {
    pub place: Place,
    pub branch: usize,
    pub layout: Layout,
}

impl Binding {
    /// For an argument that is declared `void*`.
    pub fn of_argument(c: &Machine, name: &str, index: usize, origin: Origin) -> Self {
        let ty = c.program.pointee(c.type_of(index)).unwrap_or(Type::VOID);
        Self { name: name.into(), address: c.pointer(index), ty, origin }
    }

    pub fn links(&self, c: &mut Machine, part: &Part) -> std::result::Result<Vec<Link>, Fault> {
        let unreadable = |cause| Error::new(format!("The branch {} cannot be read: {cause}", self.name));
        let (branch, mut linker) = (part.branch_named(&self.name), Linker { c, part });
        let links = match branch {
            Some(at) if part.node(at).class() == "TBranch" && self.origin != Origin::Reader => {
                let leaves = &part.branches[at].leaves;
                let places = leaves.iter().map(|leaf| part.tree.place(leaf.field).map_err(unreadable));
                let places = places.collect::<Result<Vec<_>>>()?;
                let mut needs = Vec::from_iter(places.iter().map(|place| linker.need(place)));
                needs.iter_mut().zip(leaves).for_each(|(need, leaf)| need.len = leaf.len);
                places.into_iter().zip(spread(linker.c, self.ty, &needs, self.origin == Origin::Branch)?).collect()
            }
            _ => {
                let place = match branch {
                    Some(at) => Some(part.tree.place(part.branches[at].field).map_err(unreadable)?),
                    None if self.origin == Origin::Reader => part.tree.resolve(&self.name).map_err(unreadable)?,
                    None => None,
                };
                let room = if self.origin == Origin::Reader { 1 } else { UNKNOWN };
                linker.link(&place.ok_or(Fault::Unknown)?, self.ty, 0, room)?
            }
        };
        let link = |(place, layout): (Place, _)| Link { branch: part.branch_of(place.field()), place, layout };
        Ok(links.into_iter().map(link).collect())
    }

    /// A null pointer to an object is given a new one, as ROOT does.
    pub fn provide(&self, c: &mut Machine) -> Result<()> {
        if let Shape::Pointer(to) = c.shape(self.ty)?
            && c.load(self.address)? == 0
        {
            let object = c.new_value(to)?;
            c.store(self.address, object.0)?;
        }
        Ok(())
    }
}

/// Makes a binding a tree's own, in place of any other for its branch. A null address only takes that away.
pub(super) fn set(c: &mut Machine, tree: Ref, binding: Binding) -> Result<()> {
    if !binding.address.is_null() {
        binding.provide(c)?;
    }
    let state = state_of(c, tree)?;
    let mut state = state.borrow_mut();
    state.outlets = None;
    state.cursor.borrow_mut().change(|bindings, _| {
        bindings.retain(|own| own.name != binding.name);
        bindings.extend((!binding.address.is_null()).then_some(binding));
    });
    Ok(())
}

/// The tree or the friend that has a branch, and the branch's place there.
pub(super) async fn owner(c: &mut Machine, tree: Ref, name: &str) -> Result<Option<(Ref, std::rc::Rc<Part>, usize)>> {
    let own = layout_of(c, tree).await?;
    if let Some(branch) = own.branch_named(name) {
        return Ok(Some((tree, own, branch)));
    }
    for (alias, friend) in friends::of(c, tree).await? {
        let (layout, inner) =
            (layout_of(c, friend).await?, name.strip_prefix(&alias).and_then(|rest| rest.strip_prefix('.')));
        if let Some(branch) = layout.branch_named(inner.unwrap_or(name)) {
            return Ok(Some((friend, layout, branch)));
        }
    }
    Ok(None)
}

/// As in ROOT, a wrong name or type is told and leaves the variable alone, and the macro goes on.
pub(super) async fn set_address(c: &mut Machine, tree: Ref, mut binding: Binding, result: Ref) -> Result<i32> {
    let Some((tree, part, branch)) = owner(c, tree, &binding.name).await? else {
        c.warn(&format!("Error in <TTree::SetBranchAddress>: unknown branch -> {}", binding.name));
        return result.non_null().map_or(Ok(()), |result| c.store(result, 0)).map(|()| MISSING);
    };
    if !result.is_null() {
        let handle = branches::branch(c, tree, &part, branch)?;
        c.store(result, handle.0)?;
    }
    // Members of different objects may have the same name.
    let own = &part.branches[branch];
    binding.name = if part.branch_named(&own.name) == Some(branch) { own.name.clone() } else { own.path.clone() };
    match binding.links(c, &part) {
        Err(_) if binding.address.is_null() => {}
        Err(Fault::Mismatch(given, needed)) => {
            let cause =
                format!("The pointer type given \"{given}\" does not correspond to the type needed \"{needed}\"");
            c.warn(&format!("Error in <TTree::SetBranchAddress>: {cause} by the branch: {}", own.name));
            return Ok(MISMATCH);
        }
        other => drop(other.map_err(|fault| fault.about(&own.name))?),
    }
    set(c, tree, binding).map(|()| 0)
}

fn fits(part: &Part, branch: usize, pattern: &str) -> bool {
    let own = &part.branches[branch];
    let names = [&*own.name, bare(&own.name), &part.tree.fields()[own.field].path];
    names.into_iter().any(|name| pattern == name || rootscope_save::matches(pattern, name))
}

/// For each branch, whether it is read. As in ROOT, a counter goes with its arrays, and stays while any of them does.
pub(super) fn active(part: &Part, statuses: &[(String, bool)]) -> Vec<bool> {
    let mut active = vec![true; part.branches.len()];
    let counters = |at: usize| part.branches[at].leaves.iter().filter_map(|leaf| Some(leaf.counter?.0));
    for (pattern, status) in statuses {
        for (at, branch) in part.branches.iter().enumerate().filter(|(at, _)| fits(part, *at, pattern)) {
            active[branch.family.clone()].fill(*status);
            let above = std::iter::successors(branch.parent, |&own| part.branches[own].parent).filter(|_| *status);
            counters(at).chain(above).for_each(|own| active[own] = *status);
        }
        for at in 0..active.len() {
            counters(at).for_each(|counter| active[counter] |= active[at]);
        }
    }
    active
}

async fn set_status(c: &mut Machine, pattern: &str, status: bool) -> Result<()> {
    let (tree, mut found) = (c.this(), 0);
    for (alias, own) in [(String::new(), tree)].into_iter().chain(friends::of(c, tree).await?) {
        let pattern = pattern.strip_prefix(&format!("{alias}.")).unwrap_or(pattern);
        let (part, state) = (layout_of(c, own).await?, state_of(c, own)?);
        found += (0..part.branches.len()).filter(|&at| fits(&part, at, pattern)).count();
        state.borrow_mut().outlets = None;
        state.borrow().cursor.borrow_mut().change(|_, statuses| {
            statuses.retain(|(earlier, _)| pattern != "*" && earlier != pattern);
            statuses.push((pattern.into(), status));
        });
    }
    if found == 0 && c.pointer(2).is_null() && pattern != "*" {
        let cause = if pattern.contains('*') { "No branch name is matching wildcard" } else { "unknown branch" };
        c.warn(&format!("Error in <TTree::SetBranchStatus>: {cause} -> {pattern}"));
    }
    c.put(2, &[found as f64])
}

table! {
    pub(super) ADDRESSES = "more TTree";
    /// GetEntry then sets this variable, and Fill takes its value. It is a number, an array, a struct, a string, a
    /// vector, a physics vector, or a pointer to an object, which is made if it is null. A negative result tells of
    /// an unknown branch or another type.
    "int SetBranchAddress(const char* name, void* address, TBranch** branch = nullptr)" => async |c| {
        let binding = Binding::of_argument(c, &c.text(0)?, 1, Origin::Address);
        set_address(c, c.this(), binding, c.pointer(2)).await
    };
    "void ResetBranchAddresses()" => |c| state_of(c, c.this()).map(|state| {
        state.borrow_mut().outlets = None;
        state.borrow().cursor.borrow_mut().change(|bindings, _| bindings.clear());
    });
    "void ResetBranchAddress(TBranch* branch) { branch->ResetAddress(); }";
    /// Tells which branches GetEntry reads and CloneTree copies. The name may have `*` and `?`.
    "void SetBranchStatus(const char* name, bool status = true, unsigned int* found = nullptr)"
        => async |c| set_status(c, &c.text(0)?, c.flag(1)).await;
    "bool GetBranchStatus(const char* name) const" => async |c| match owner(c, c.this(), &c.text(0)?).await? {
        Some((tree, part, branch)) => active(&part, state_of(c, tree)?.borrow().cursor.borrow().statuses())[branch],
        None => false,
    };
}
