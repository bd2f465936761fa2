//! Fill: lays the values of variables out as the entries of baskets.

use std::rc::Rc;

use rootscope_columns::{Item, Level};
use rootscope_io::NumberType;

use super::binding::{Binding, Link, active};
use super::draft::{Draft, Stream};
use super::layout::{Layout, stored_type};
use super::outline::Part;
use super::tree::{Shared, State, layout_of, state_of};
use crate::library::*;
use crate::machine::Text;

/// The most that one tree holds before it is compressed.
const MOST_BYTES: usize = 900 << 20;
const HAS_BYTE_COUNT: u32 = 0x4000_0000;
const VECTOR_VERSION: u16 = 9;
/// A TObject without an ID or flags.
const TOBJECT: [u8; 10] = [0, 1, 0, 0, 0, 0, 0, 0, 0, 0];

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

type Place = (Ref, Layout);

struct Outlet {
    stream: usize,
    form: Form,
}

enum Form {
    Leaves(Vec<Leaf>),
    /// A string or a vector, with whether it has a byte count and a version.
    Container(Place, bool),
    /// A physics vector.
    Whole(Place),
    /// A member of TObject.
    Zero,
}

struct Leaf {
    place: Place,
    stored: NumberType,
    len: usize,
    counter: Option<Place>,
}

fn put_number(out: &mut Vec<u8>, stored: NumberType, held: Number, cell: u64) {
    match stored {
        NumberType::F32 => out.extend((held.real(cell) as f32).to_be_bytes()),
        NumberType::F64 => out.extend(held.real(cell).to_be_bytes()),
        _ => out.extend(&held.int(cell).to_be_bytes()[8 - stored.width()..]),
    }
}

pub(super) fn put_string(out: &mut Vec<u8>, bytes: &[u8]) {
    out.push(bytes.len().min(255) as u8);
    if bytes.len() >= 255 {
        out.extend((bytes.len() as u32).to_be_bytes());
    }
    out.extend(bytes);
}

fn framed(out: &mut Vec<u8>, version: u16, body: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
    let start = out.len();
    out.extend([0; 4].into_iter().chain(version.to_be_bytes()));
    body(out)?;
    let count = (out.len() - start - 4) as u32 | HAS_BYTE_COUNT;
    out[start..start + 4].copy_from_slice(&count.to_be_bytes());
    Ok(())
}

fn put_container(c: &Machine, out: &mut Vec<u8>, address: Ref, layout: &Layout) -> Result<()> {
    match layout.locate(c, address)? {
        (address, Layout::Numbers(held, _)) => put_number(out, stored_type(*held), *held, c.load(address)?),
        (address, Layout::Vector(element, inner)) => {
            let ((data, len), cells) = (c.vector_parts(address)?, c.cells(*element));
            out.extend((len as u32).to_be_bytes());
            (0..len).try_for_each(|at| put_container(c, out, data.at(at * cells), inner))?;
        }
        (address, Layout::Chars(_)) => put_string(out, &c.bytes_at(address)?),
        (address, _) => put_string(out, &c.get_at::<Text>(address)?.0),
    }
    Ok(())
}

/// TVector2 and TVector3 are in their third version, and TLorentzVector in its fourth.
fn put_physics(out: &mut Vec<u8>, numbers: &[f64]) -> Result<()> {
    framed(out, if numbers.len() == 4 { 4 } else { 3 }, |out| {
        out.extend(TOBJECT);
        let inner = if numbers.len() == 4 { put_physics(out, &numbers[..3]).map(|()| 3)? } else { 0 };
        out.extend(numbers[inner..].iter().flat_map(|number| number.to_be_bytes()));
        Ok(())
    })
}

fn count_at(c: &Machine, (address, layout): &Place) -> Result<i64> {
    match layout.locate(c, *address)? {
        (address, Layout::Numbers(held, _)) => Ok(held.int(c.load(address)?)),
        _ => fail!("Its counter is no number"),
    }
}

impl Form {
    fn put(&self, c: &Machine, Stream { filled, longest, .. }: &mut Stream) -> Result<()> {
        let out = &mut filled.data;
        match self {
            Self::Zero => out.extend([0; 4]),
            Self::Container((address, layout), true) => {
                framed(out, VECTOR_VERSION, |out| put_container(c, out, *address, layout))?
            }
            Self::Container((address, layout), false) => put_container(c, out, *address, layout)?,
            Self::Whole((address, layout)) => {
                put_physics(out, c.native(layout.locate(c, *address)?.0)?.numbers(0).unwrap_or_default())?
            }
            Self::Leaves(leaves) => {
                longest.resize(leaves.len(), 0);
                for (Leaf { place, stored, len, counter }, longest) in leaves.iter().zip(longest) {
                    let (address, layout) = place.1.locate(c, place.0)?;
                    let &Layout::Numbers(held, room) = layout else {
                        let text = c.bytes_at(address)?;
                        *longest = (text.len() as u32).max(*longest);
                        put_string(out, &text);
                        continue;
                    };
                    let count = counter.as_ref().map_or(Ok(1), |counter| count_at(c, counter))?;
                    let all = usize::try_from(count).ok().and_then(|count| count.checked_mul(*len));
                    let Some(all) = all.filter(|&all| all <= room) else {
                        fail!("Its array cannot have the length {count}")
                    };
                    for at in 0..all {
                        put_number(out, *stored, held, c.load(address.at(at))?);
                    }
                    *longest = (count as u32).max(*longest);
                }
            }
        }
        Ok(())
    }
}

/// How a branch is filled from the variables that are linked to it, if any are.
fn form_of(part: &Part, at: usize, links: &[(Ref, Link)]) -> Result<Option<Form>> {
    let (branch, node) = (&part.branches[at], part.node(at));
    let place_of = |field: usize| {
        let (address, link) = links.iter().find(|(_, link)| link.place.field() == field)?;
        Some((*address, link.layout.clone()))
    };
    let Some((address, link)) = links.iter().find(|(_, link)| link.branch == at) else { return Ok(None) };
    let (field, shape) = (&part.tree.fields()[branch.field], &link.place.shape);
    let refusal = || {
        Error::new(format!(
            "The branch {} holds {}, which cannot be filled from a variable",
            branch.name, field.type_name
        ))
    };
    let leaf = |leaf: &super::outline::Leaf| {
        let own = &part.tree.fields()[leaf.field];
        let stored = own.shape.as_ref().map_err(|_| refusal())?.item.number_type();
        let counter = leaf.counter.map(|(branch, leaf)| &part.branches[branch].leaves[leaf]);
        let unknown = |name| {
            Error::new(format!("The branch {} has a variable, so its counter {name} needs one too", branch.name))
        };
        let counter =
            counter.map(|counter| place_of(counter.field).ok_or_else(|| unknown(&counter.name))).transpose()?;
        let is_packed = own.type_name.contains("Float16_t") || own.type_name.contains("Double32_t");
        Ok(Leaf {
            place: place_of(leaf.field).filter(|_| !is_packed).ok_or_else(refusal)?,
            stored,
            len: leaf.len,
            counter,
        })
    };
    let (role, code) = (node.get("fType").int().unwrap_or(0), node.get("fStreamerType").int().unwrap_or(0));
    let is_plain = matches!(role, -1 | 0) && link.place.path == field.path && shape.item != Item::Object;
    let place = (*address, link.layout.clone());
    Ok(Some(match node.class() {
        "TBranch" => Form::Leaves(branch.leaves.iter().map(leaf).collect::<Result<_>>()?),
        "TBranchElement" if is_plain && (1..40).contains(&code) && code != 7 => {
            Form::Leaves(branch.leaves.iter().map(leaf).collect::<Result<_>>()?)
        }
        "TBranchElement" if is_plain && shape.levels.is_empty() && code != 7 => Form::Container(place, code >= 300),
        "TBranchElement" if is_plain && field.type_name.starts_with("vector<") && !field.type_name.contains("32_t") => {
            shape
                .levels
                .iter()
                .all(|level| *level == Level::Variable)
                .then_some(Form::Container(place, true))
                .ok_or_else(refusal)?
        }
        "TBranchElement" if (role == -1 || matches!(code, 61 | 62)) && files::wrapper(&field.type_name).is_some() => {
            Form::Whole(place)
        }
        _ => return Err(refusal()),
    }))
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
fn set_entries(state: &mut State, entries: i64) -> u64 {
    let draft = state.draft_mut();
    let longest = draft.streams.iter().map(|own| own.first + own.filled.ends.len() as u64).max().unwrap_or(0);
    draft.entries = u64::try_from(entries).unwrap_or(longest).max(draft.copied() + draft.echoes.len() as u64);
    draft.entries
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
