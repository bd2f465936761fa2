//! Fill: where each branch takes its next entry from.

use std::rc::Rc;

use super::binding::{Binding, active};
use super::draft::{Draft, Stream};
use super::forms::{Form, Place, count_at, form_of};
use super::tree::{Shared, State, layout_of, state_of};
use crate::library::*;

/// The most that one tree holds before it is compressed.
const MOST_BYTES: usize = 900 << 20;

/// How each branch gets its next entry.
pub(super) struct Outlets {
    each: Vec<Outlet>,
    /// A branch that has no variable, if there is one.
    unbound: Option<String>,
    /// The same among those that are copied. Such branches repeat the original's current entry.
    repeating: Option<String>,
    /// The counters of those, which must keep their values.
    counters: Vec<(String, Place)>,
    /// Of the original's variables.
    version: Option<u64>,
}

struct Outlet {
    stream: usize,
    form: Form,
}

/// The variables of the tree that this one was cloned from, and their version.
fn inherited(c: &Machine, state: &State) -> Option<(Vec<Binding>, u64)> {
    let original = state_of(c, state.original.non_null()?).ok()?;
    let cursor = original.borrow().cursor.clone();
    Some((cursor.borrow().bindings().to_vec(), cursor.borrow().version))
}

async fn prepare(c: &mut Machine, tree: Ref, state: &Shared) -> Result<Rc<Outlets>> {
    let part = layout_of(c, tree).await?;
    let mut state = state.borrow_mut();
    if state.is_chain {
        fail!("A chain cannot be filled");
    }
    let (cursor, (theirs, version)) = (state.cursor.clone(), inherited(c, &state).unzip());
    let (cursor, mut links) = (cursor.borrow(), Vec::new());
    let theirs = theirs.iter().flatten().filter(|binding| part.branch_named(&binding.name).is_some());
    for binding in cursor.bindings().iter().chain(theirs) {
        let own = binding.links(c, &part).map_err(|fault| fault.about(&binding.name))?;
        links.extend(own.into_iter().map(|link| (binding.address, link)));
    }
    let (active, draft) = (active(&part, cursor.statuses()), Rc::make_mut(&mut state.draft));
    let mut outlets = Outlets { each: Vec::new(), unbound: None, repeating: None, counters: Vec::new(), version };
    for (at, branch) in part.branches.iter().enumerate().filter(|(at, _)| part.has_data(*at)) {
        let (is_declared, has_stream) =
            (draft.is_declared(&branch.path), draft.streams.iter().any(|own| own.path == branch.path));
        let is_of_tobject = is_declared && part.node(at).get("fClassName").text() == "TObject";
        let form = if is_of_tobject { Ok(Some(Form::Zero)) } else { form_of(&part, at, &links) };
        // What cannot be filled matters only to a Fill of the whole tree.
        let form = if is_declared || !draft.is_whole { form? } else { form.unwrap_or(None) };
        match form {
            _ if !active[at] && is_declared => {}
            Some(_) if !is_declared && !has_stream && draft.entries > draft.copied() => {
                fail!("The branch {} must be given its variable before the first Fill", branch.name)
            }
            Some(form) => outlets.each.push(Outlet { stream: draft.stream(&branch.path), form }),
            None if is_declared || has_stream => outlets.unbound = Some(branch.name.clone()),
            None => {
                outlets.repeating = Some(branch.name.clone());
                for (counter, leaf) in branch.leaves.iter().filter_map(|leaf| leaf.counter) {
                    let field = part.branches[counter].leaves[leaf].field;
                    let bound = links.iter().find(|(_, link)| link.place.field() == field);
                    let new = bound.filter(|(_, link)| outlets.counters.iter().all(|own| own.0 != link.place.path));
                    outlets
                        .counters
                        .extend(new.map(|(address, link)| (link.place.path.clone(), (*address, link.layout.clone()))));
                }
            }
        }
    }
    Ok(state.outlets.insert(outlets.into()).clone())
}

/// The entry of the original that a clone's branches without variables repeat.
fn repeated(c: &Machine, state: &State, outlets: &Outlets, name: &str) -> Result<u64> {
    let original = state.original.non_null().and_then(|original| state_of(c, original).ok());
    let Some(original) = original else { fail!("The branch {name} has no variable to be filled from") };
    let original = original.borrow();
    let Some(entry) = original.current else {
        fail!("The branch {name} has no variable, and the original tree has read no entry")
    };
    for (path, place) in &outlets.counters {
        if original.cursor.borrow().stored_count(path, entry).is_some_and(|stored| count_at(c, place) != Ok(stored)) {
            fail!("{path} has been changed, so all the arrays that it counts need variables");
        }
    }
    Ok(entry)
}

/// Adds an entry to all branches, or only to those within the one at a path. Gives its bytes.
pub(super) async fn fill(c: &mut Machine, tree: Ref, only: Option<&str>) -> Result<usize> {
    let state = state_of(c, tree)?;
    let version =
        state.borrow().original.non_null().filter(|&own| c.is_alive(own)).map(|own| state_of(c, own)).transpose()?;
    let version = version.map(|original| original.borrow().cursor.borrow().version);
    let known = state.borrow().outlets.clone().filter(|own| version.is_none() || own.version == version);
    let outlets = match known {
        Some(known) => known,
        None => Box::pin(prepare(c, tree, &state)).await?,
    };
    let mut state = state.borrow_mut();
    if let Some(name) = outlets.unbound.as_ref().filter(|_| only.is_none()) {
        fail!("The branch {name} has no variable to be filled from");
    }
    let echo = outlets.repeating.as_ref().filter(|_| only.is_none()).map(|name| repeated(c, &state, &outlets, name));
    let (echo, most, draft) = (echo.transpose()?, state.most_entries, state.draft_mut());
    let (mut bytes, mut all) = (0, 0);
    let is_wanted = |path: &str| {
        only.is_none_or(|only| path.strip_prefix(only).is_some_and(|rest| rest.is_empty() || rest.starts_with('\n')))
    };
    for Outlet { stream, form } in &outlets.each {
        let stream = &mut draft.streams[*stream];
        if is_wanted(&stream.path) {
            // A Fill that failed has left a part of an entry.
            let start = stream.filled.ends.last().map_or(0, |&end| end as usize);
            stream.filled.data.truncate(start);
            form.put(c, stream).map_err(|error| {
                Error::new(format!("The branch {} cannot be filled. {}", stream.path.replace('\n', "."), error.cause()))
            })?;
            bytes += stream.filled.data.len() - start;
            all += stream.filled.data.len() + 4 * stream.filled.ends.len();
        }
    }
    if all + 8 * draft.echoes.len() > MOST_BYTES {
        fail!("The tree is full: one that a macro fills holds at most {} MiB", MOST_BYTES >> 20);
    }
    for Outlet { stream, .. } in &outlets.each {
        let Stream { path, filled, .. } = &mut draft.streams[*stream];
        filled.ends.extend(is_wanted(path).then_some(filled.data.len() as u32));
    }
    draft.echoes.extend(echo);
    draft.entries += u64::from(only.is_none());
    if let Some(most) = most.filter(|&most| draft.entries > most) {
        drop_first(draft, draft.entries - (most - most / 10));
        state.view.clear();
    }
    Ok(bytes.max(1))
}

fn drop_first(draft: &mut Draft, count: u64) {
    for Stream { filled, .. } in &mut draft.streams {
        let bytes = filled.ends.drain(..filled.ends.len().min(count as usize)).next_back().unwrap_or(0);
        filled.data.drain(..bytes as usize);
        filled.ends.iter_mut().for_each(|end| *end -= bytes);
    }
    draft.echoes.drain(..draft.echoes.len().min(count as usize));
    draft.entries -= count;
}

fn reset(state: &mut State) {
    let draft = state.draft_mut();
    (draft.is_whole, draft.entries) = (false, 0);
    (draft.picks, draft.echoes, draft.streams) = Default::default();
    (state.outlets, state.current, state.index, state.view) = Default::default();
}

/// A negative number stands for that of the longest branch.
fn set_entries(state: &mut State, entries: i64) -> Result<u64> {
    if state.is_chain || entries > u32::MAX.into() {
        fail!("SetEntries takes a tree that is being filled, and at most {} entries", u32::MAX);
    }
    let draft = state.draft_mut();
    let longest = draft.streams.iter().map(|own| own.first + own.filled.ends.len() as u64).max().unwrap_or(0);
    draft.entries = u64::try_from(entries).unwrap_or(longest).max(draft.copied() + draft.echoes.len() as u64);
    Ok(draft.entries)
}

table! {
    pub(super) FILL = "more TTree";
    /// Adds an entry with the present values of the variables, and gives its bytes.
    "int Fill()" => async |c| fill(c, c.this(), None).await;
    /// Forgets all entries.
    "void Reset(Option_t* option = \"\")" => |c| match &mut *state_of(c, c.this())?.borrow_mut() {
        state if state.is_chain => *state = State { is_chain: true, ..State::default() },
        state => reset(state),
    };
    /// For a tree whose branches were filled one by one.
    "long SetEntries(long entries = -1)" => |c| set_entries(&mut state_of(c, c.this())?.borrow_mut(), c.int(0));
    /// Beyond so many entries, the oldest tenth is dropped.
    "void SetCircular(long most)" => |c| match &mut *state_of(c, c.this())?.borrow_mut() {
        state if state.draft.copied() > 0 => fail!("Only a tree that has been filled from its start can be circular"),
        state => state.most_entries = u64::try_from(c.int(0)).ok().filter(|&most| most > 0),
    };
}
