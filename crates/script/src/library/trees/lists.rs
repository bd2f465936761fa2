//! TEventList and TEntryList.

use std::borrow::Cow;
use std::rc::Rc;

use rootscope_query::Query;

use super::outline::spans;
use super::source::Source;
use super::tree::state_of;
use crate::library::*;

#[derive(Clone, Default)]
pub(super) struct List {
    pub name: String,
    pub title: String,
    /// A TEventList has one, with the entries as a chain counts them.
    pub shares: Vec<Share>,
    /// The one that Enter adds to.
    pub current: usize,
    /// The place that Next has come to.
    pub next: usize,
}

/// The entries of one tree, in order.
#[derive(Clone, Default)]
pub(super) struct Share {
    pub tree: String,
    pub file: String,
    pub entries: Rc<Vec<u64>>,
}

impl Native for List {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.title)
    }
}

fn base_name(file: &str) -> &str {
    file.rsplit('/').next().unwrap_or(file)
}

impl List {
    pub fn len(&self) -> usize {
        self.shares.iter().map(|share| share.entries.len()).sum()
    }

    /// The entry at a place, with the place of its share.
    fn at(&self, mut place: usize) -> Option<(usize, u64)> {
        for (at, share) in self.shares.iter().enumerate() {
            match share.entries.get(place) {
                Some(&entry) => return Some((at, entry)),
                None => place -= share.entries.len(),
            }
        }
        None
    }

    fn choose(&mut self, tree: &str, file: &str) {
        let is_it = |own: &Share| base_name(&own.file) == base_name(file) || own.file.is_empty() && own.tree.is_empty();
        self.current = self.shares.iter().position(is_it).unwrap_or(self.shares.len());
        self.shares.resize(self.shares.len().max(self.current + 1), Share::default());
        (self.shares[self.current].tree, self.shares[self.current].file) = (tree.into(), file.into());
    }

    fn entries(&mut self) -> &mut Vec<u64> {
        self.shares.resize(self.shares.len().max(self.current + 1), Share::default());
        Rc::make_mut(&mut self.shares[self.current].entries)
    }

    fn extend(&mut self, more: impl Iterator<Item = u64>) {
        let entries = self.entries();
        entries.extend(more);
        entries.sort();
        entries.dedup();
    }
}

/// The entries of a tree or chain that its list leaves, if it has one.
pub(super) fn selection(c: &Machine, tree: Ref) -> Result<Option<Rc<Vec<u64>>>> {
    let list = state_of(c, tree)?.borrow().list;
    if c.is_alive(list) { entries_in(c, list, tree).map(Some) } else { Ok(None) }
}

pub(super) fn entries_in(c: &Machine, list: Ref, tree: Ref) -> Result<Rc<Vec<u64>>> {
    let (list, state, mut all) = (c.get_at::<List>(list)?, state_of(c, tree)?, Vec::new());
    let state = state.borrow();
    if let [only] = &list.shares[..]
        && (!state.is_chain || only.file.is_empty())
    {
        return Ok(only.entries.clone());
    }
    for (part, span) in spans(&state.view) {
        let own = list.shares.iter().find(|share| base_name(&share.file) == base_name(&part.file_name));
        let own = own.into_iter().flat_map(|share| share.entries.iter().map(|entry| span.start.saturating_add(*entry)));
        all.extend(own.filter(|entry| span.contains(entry)));
    }
    Ok(all.into())
}

pub(super) fn entry_at(c: &Machine, tree: Ref, place: i64) -> Result<i64> {
    let state = state_of(c, tree)?;
    let (state, Ok(place)) = (state.borrow(), usize::try_from(place)) else { return Ok(-1) };
    if !c.is_alive(state.list) {
        return Ok(place as i64);
    }
    let list = c.get_at::<List>(state.list)?;
    let Some((share, entry)) = list.at(place).map(|(at, entry)| (&list.shares[at], entry)) else { return Ok(-1) };
    let span = spans(&state.view).find(|(part, _)| base_name(&part.file_name) == base_name(&share.file));
    Ok(span.filter(|_| state.is_chain).map_or(0, |(_, span)| span.start).saturating_add(entry) as i64)
}

/// Does what `Draw(">>name", cut)` does.
pub(super) async fn fill(
    c: &mut Machine,
    tree: Ref,
    source: &Source,
    query: &Query,
    (name, adds): (&str, bool),
) -> Result<u64> {
    let option = query.option.to_lowercase();
    if option.contains("entrylistarray") {
        fail!("The option \"entrylistarray\" is not supported");
    }
    let (entries, class) =
        (source.select(c, query).await?, if option.contains("entrylist") { "TEntryList" } else { "TEventList" });
    let list = match files::fetch(c, name).await? {
        Some(known) if c.inherits(known, class) => known,
        Some(other) => fail!("{name} is a {}, and cannot be filled as a {class}", c.class_of(other)?),
        None => c
            .make(class, List { name: name.into(), ..List::default() })
            .and_then(|new| files::adopt(c, new).map(|()| new))?,
    };
    let (mut list, tree_name) = (c.edit_at::<List>(list)?, objects::name_of(c, tree)?);
    if adds && !list.title.is_empty() {
        list.title = format!("({})||({})", list.title, query.cut);
    } else {
        *list = List { name: name.into(), title: query.cut.clone(), ..List::default() };
    }
    if class == "TEventList" {
        list.extend(entries.iter().copied());
        return Ok(entries.len() as u64);
    }
    let parts = Vec::from_iter(source.parts.iter().take(source.dataset.members.len()).map(|(part, _)| part.clone()));
    for (part, span) in spans(&parts) {
        list.choose(&tree_name, &part.file_name);
        list.extend(entries.iter().filter(|entry| span.contains(entry)).map(|entry| entry - span.start));
    }
    Ok(entries.len() as u64)
}

/// Makes the share of a tree's entry the current one, and gives that entry within it. Null leaves both as they are.
fn localise(c: &mut Machine, entry: i64, tree: Ref) -> Result<Option<u64>> {
    let Ok(entry) = u64::try_from(entry) else { return Ok(None) };
    let Some(tree) = tree.non_null() else { return Ok(Some(entry)) };
    let (state, name, start) = (state_of(c, tree)?, objects::name_of(c, tree)?, super::tree::span_of(c, tree)?.start);
    let (state, entry) = (state.borrow(), entry.saturating_add(start));
    let (number, span) = state.tree_of(entry);
    c.edit::<List>()?.choose(&name, state.view.get(number).map_or("", |part| &part.file_name));
    Ok(Some(entry - span.start))
}

/// Whether an entry is to be in the list or not, or with `None`, no change. Tells whether it was.
fn include(c: &mut Machine, wanted: Option<bool>) -> Result<bool> {
    let Some(entry) = localise(c, c.int(0), c.pointer(1))? else { return Ok(false) };
    let mut list = c.edit::<List>()?;
    let found = list.shares.get(list.current).map_or(Err(0), |share| share.entries.binary_search(&entry));
    match (found, wanted) {
        (Err(at), Some(true)) => room(&[list.len()]).map(|_| list.entries().insert(at, entry))?,
        (Ok(at), Some(false)) => _ = list.entries().remove(at),
        _ => {}
    }
    Ok(found.is_ok())
}

/// Adds the entries of another list, or keeps only those that it has or lacks.
fn combine(c: &Machine, keeps_shared: Option<bool>) -> Result<()> {
    let (other, mut list) = (c.object::<List>(0)?.clone(), c.edit::<List>()?);
    let Some(keeps_shared) = keeps_shared else {
        for share in &other.shares {
            list.choose(&share.tree, &share.file);
            list.extend(share.entries.iter().copied());
        }
        return Ok(());
    };
    for share in &mut list.shares {
        let theirs = other.shares.iter().find(|own| base_name(&own.file) == base_name(&share.file));
        let theirs = theirs.map_or(Cow::Owned(Vec::new()), |own| Cow::Borrowed(&*own.entries));
        Rc::make_mut(&mut share.entries).retain(|entry| theirs.binary_search(entry).is_ok() == keeps_shared);
    }
    Ok(())
}

fn entry(c: &Machine, place: i64) -> Result<(i64, i64)> {
    let mut list = c.edit::<List>()?;
    let found = usize::try_from(place).ok().and_then(|place| list.at(place));
    list.next = found.map_or(list.next, |_| place as usize + 1);
    Ok(found.map_or((-1, -1), |(share, entry)| (share as i64, entry as i64)))
}

fn print(c: &Machine) -> Result<()> {
    let (list, shows_all) = (c.get::<List>()?, c.text(0)?.contains("all"));
    let is_events = c.inherits(c.this(), "TEventList");
    if is_events {
        let size = list.len().max(1000);
        c.print(&format!("EventList:{}/{}, number of entries ={}, size={size}\n", list.name, list.title, list.len()));
    }
    for Share { tree, file, entries } in &list.shares {
        let line = |(at, ten): (usize, &[u64])| {
            ten.iter().fold(format!("{:5} : ", 10 * at), |line, entry| format!("{line}{entry:7} ")) + "\n"
        };
        c.print(&match (is_events, shows_all) {
            (true, true) => entries.chunks(10).enumerate().map(line).collect(),
            (true, false) => String::new(),
            (false, _) => {
                let listed = entries.iter().filter(|_| shows_all).map(|entry| format!("{entry}\n"));
                format!("{tree} {file} {}\n{}", entries.len(), String::from_iter(listed))
            }
        });
    }
    Ok(())
}

table! {
    /// Entries of a tree or a chain. Draw(">>name", cut) makes one, and SetEventList or SetEntryList applies it.
    pub(super) LISTS = "class TEventList|TEntryList : TNamed";
    "Self()" => |_| List::default();
    "Self(const char* name, const char* title = \"\")" => |c| {
        files::adopt(c, c.this())?;
        List { name: c.text(0)?, title: c.text(1)?, ..List::default() }
    };
    "long GetN() const" => |c| c.get::<List>()?.len();
    /// The entry at a place, or -1. That of a TEntryList counts within its own tree.
    "long GetEntry(long place)" => |c| entry(c, c.int(0))?.1;
    /// With a chain, the entry counts within that.
    "bool Enter(long entry, TTree* tree = nullptr)" => |c| !include(c, Some(true))? && c.int(0) >= 0;
    "bool Remove(long entry, TTree* tree = nullptr)" => |c| include(c, Some(false));
    "bool Contains(long entry, TTree* tree = nullptr)" => |c| include(c, None);
    "void Add(const Self* other)" => |c| combine(c, None);
    "void Subtract(const Self* other)" => |c| combine(c, Some(false));
    "void Reset|Clear(Option_t* option = \"\")" => |c| c.edit::<List>().map(|mut own| (own.shares, own.current, own.next) = Default::default());
    "void SetDirectory(TDirectory* directory)" => |c| files::move_to(c, c.this(), c.pointer(0));
    "TDirectory* GetDirectory() const" => |c| files::directory_of(c, c.this());
    /// "all" lists the entries.
    "void Print(Option_t* option = \"\") const" => |c| print(c);
}

table! {
    pub(super) EVENT_LIST = "more TEventList";
    "void Intersect(const TEventList* other)" => |c| combine(c, Some(true));
}

table! {
    pub(super) ENTRY_LIST = "more TEntryList";
    "TEntryList(const TTree* tree) : TEntryList() { SetTree(tree); }";
    "TEntryList(const char* name, const char* title, const TTree* tree) : TEntryList(name, title) { SetTree(tree); }";
    /// The tree, or the current one of a chain, that further entries are of.
    "void SetTree(const TTree* tree)" => |c| {
        let (state, start) = (state_of(c, c.pointer(0))?, super::tree::span_of(c, c.pointer(0))?.start);
        let first = state.borrow().current_tree().1.start - start;
        localise(c, first as i64, c.pointer(0)).map(drop)
    };
    "void SetTree(const char* tree, const char* file)" => |c| c.edit::<List>()?.choose(&c.text(0)?, &c.text(1)?);
    "long Next()" => |c| { let next = c.get::<List>()?.next; entry(c, next as i64)?.1 };
    "long GetEntryAndTree(long place, int& tree)" => |c| entry(c, c.int(0)).and_then(|(tree, entry)| c.put(1, &[tree as f64]).map(|()| entry));
}
