//! Copies entries from decoded baskets into a macro's variables.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rootscope_columns::{Chunk, Column, Level, Loaded, Reading};
use rootscope_io::{Numbers, with_numbers};

use super::binding::{Binding, active};
use super::layout::{Fault, Layout};
use super::outline::{Part, spans};
use crate::library::*;
use crate::machine::Text;

/// The most that is read ahead, in stored bytes.
const AHEAD_BYTES: u64 = 4 << 20;

#[derive(Default)]
pub(super) struct Cursor {
    bindings: Vec<Binding>,
    /// The patterns of SetBranchStatus, in order.
    statuses: Vec<(String, bool)>,
    /// Counts the changes to those two.
    pub version: u64,
    open: Option<Open>,
}

/// The tree of a chain that is being read.
struct Open {
    part: Rc<Part>,
    entries: Range<u64>,
    inlets: Vec<Inlet>,
}

struct Inlet {
    branch: usize,
    field: usize,
    is_active: bool,
    address: Ref,
    layout: Layout,
    column: Column,
    levels: Vec<Level>,
    /// A branch may have fewer entries than its tree.
    len: u64,
    held: Range<u64>,
    loaded: Loaded,
}

/// What is read of an entry.
#[derive(Clone, Copy)]
pub(super) enum Which<'a> {
    Active,
    All,
    /// By its path, with those within it.
    Branch(&'a str),
}

impl Open {
    /// The places of the inlets that have something of an entry of this tree.
    fn wanted(&self, which: Which, entry: u64) -> impl Iterator<Item = usize> {
        let family = match which {
            Which::Branch(path) => self.part.at_path(path).map_or(0..0, |at| self.part.branches[at].family.clone()),
            _ => 0..0,
        };
        let is_wanted = move |inlet: &Inlet| match which {
            Which::Active => inlet.is_active,
            Which::All => true,
            Which::Branch(_) => inlet.is_active && family.contains(&inlet.branch),
        };
        (0..self.inlets.len()).filter(move |&at| entry < self.inlets[at].len && is_wanted(&self.inlets[at]))
    }
}

impl Cursor {
    pub fn bindings(&self) -> &[Binding] {
        &self.bindings
    }

    pub fn statuses(&self) -> &[(String, bool)] {
        &self.statuses
    }

    pub fn change(&mut self, work: impl FnOnce(&mut Vec<Binding>, &mut Vec<(String, bool)>)) {
        work(&mut self.bindings, &mut self.statuses);
        self.version += 1;
        self.close();
    }

    pub fn close(&mut self) {
        self.open = None;
    }

    /// Gives the bytes that it has set, or nothing if the entry has to be loaded first.
    pub fn read(&self, c: &mut Machine, entry: u64, which: Which) -> Result<Option<usize>> {
        let Some(open) = self.open.as_ref().filter(|open| open.entries.contains(&entry)) else {
            return Ok(self.bindings.is_empty().then_some(0));
        };
        let (entry, mut bytes) = (entry - open.entries.start, 0);
        for inlet in open.wanted(which, entry).map(|at| &open.inlets[at]) {
            if !inlet.held.contains(&entry) {
                return Ok(None);
            }
            let (entries, chunk) = inlet.loaded.holding(entry);
            let (at, values) = ((entry - entries.start) as usize, Values { chunk, levels: &inlet.levels });
            bytes += values.put(c, inlet.address, &inlet.layout, 0, at..at + 1).map_err(|error| {
                Error::new(format!(
                    "The branch {} cannot be read into its variable. {}",
                    inlet.column.name,
                    error.cause()
                ))
            })?;
        }
        Ok(Some(bytes))
    }

    /// The single whole number that a field has in an entry, if that is at hand.
    pub fn stored_count(&self, path: &str, entry: u64) -> Option<i64> {
        let open = self.open.as_ref()?;
        let entry = entry.checked_sub(open.entries.start)?;
        let is_it = |inlet: &&Inlet| open.part.tree.fields()[inlet.field].path == path && inlet.held.contains(&entry);
        let (entries, chunk) = open.inlets.iter().find(is_it)?.loaded.holding(entry);
        chunk.values.get((entry - entries.start) as usize)?.int()
    }

    /// A tree `may_lack` the branches that were added after it was made.
    fn enter(&mut self, c: &mut Machine, part: &Rc<Part>, entries: Range<u64>, may_lack: bool) -> Result<()> {
        let (active, mut inlets) = (active(part, &self.statuses), Vec::new());
        for binding in &self.bindings {
            let links = match binding.links(c, part) {
                Err(Fault::Unknown) if may_lack => continue,
                Err(Fault::Unknown) => fail!("In {}, the tree has no branch {}", part.file_name, binding.name),
                other => other.map_err(|fault| fault.about(&binding.name))?,
            };
            for link in links {
                let column = part.tree.column(&link.place, Reading::Values, part.number);
                let column = column.map_err(|cause| Error::new(format!("Cannot read {}: {cause}", link.place.path)))?;
                inlets.push(Inlet {
                    branch: link.branch,
                    field: link.place.field(),
                    is_active: active.get(link.branch) != Some(&false),
                    address: binding.address,
                    layout: link.layout,
                    levels: column.shape.stored_levels(),
                    len: column.entries(),
                    column,
                    held: 0..0,
                    loaded: Loaded::default(),
                });
            }
        }
        self.open = Some(Open { part: part.clone(), entries, inlets });
        Ok(())
    }

    /// The inlets that lack an entry, and the entries to load for them. A loop that goes on gets ever more at a time.
    fn missing(open: &Open, entry: u64, which: Which) -> (Vec<usize>, Range<u64>) {
        let missing = Vec::from_iter(open.wanted(which, entry).filter(|&at| !open.inlets[at].held.contains(&entry)));
        let inlets = || missing.iter().map(|&at| &open.inlets[at]);
        let passed = inlets().filter(|inlet| entry >= inlet.held.end && entry - inlet.held.end < 64);
        let mut span =
            passed.map(|inlet| inlet.held.end - inlet.held.start).max().unwrap_or(0).saturating_mul(2).max(1);
        let bytes = |span: u64| -> u64 {
            inlets().flat_map(|inlet| inlet.column.baskets(&(entry..entry.saturating_add(span)))).map(|own| own.1).sum()
        };
        while span > 1 && bytes(span) > AHEAD_BYTES {
            span /= 2;
        }
        (missing, entry..entry.saturating_add(span))
    }
}

/// Has the baskets of an entry read.
pub(super) async fn load(
    c: &mut Machine,
    cursor: &RefCell<Cursor>,
    parts: &[Rc<Part>],
    (entry, which): (u64, Which<'_>),
    may_lack: bool,
) -> Result<()> {
    let Some((part, entries)) = spans(parts).find(|(_, span)| span.contains(&entry)) else { return Ok(()) };
    let (missing, wanted, columns) = {
        let mut cursor = cursor.borrow_mut();
        if cursor.open.as_ref().is_none_or(|open| open.part.number != part.number || open.entries != entries) {
            cursor.enter(c, part, entries.clone(), may_lack)?;
        }
        let Some(open) = &cursor.open else { return Ok(()) };
        let (missing, wanted) = Cursor::missing(open, entry - entries.start, which);
        let columns = Vec::from_iter(missing.iter().map(|&at| open.inlets[at].column.slice(&wanted)));
        (missing, wanted, columns)
    };
    let loaded = part.cache.load(&part.sources(), &columns, &wanted).await?;
    if let Some(open) = &mut cursor.borrow_mut().open {
        for ((at, loaded), column) in missing.into_iter().zip(loaded).zip(&columns) {
            let baskets = column.baskets(&wanted);
            let held = baskets.first().zip(baskets.last()).map_or(0..0, |(first, last)| first.0.start..last.0.end);
            (open.inlets[at].held, open.inlets[at].loaded) = (held, loaded);
        }
    }
    c.pause().await
}

pub(super) struct Values<'a> {
    pub chunk: &'a Chunk,
    pub levels: &'a [Level],
}

impl Values<'_> {
    /// Where the numbers of some items at a depth are.
    pub fn flat(&self, depth: usize, items: Range<usize>) -> Range<usize> {
        (depth..self.levels.len()).fold(items, |items, depth| self.chunk.within(depth, self.levels[depth], items))
    }

    pub fn bytes(&self, depth: usize, items: Range<usize>) -> &[u8] {
        self.chunk.values.as_bytes().get(self.flat(depth, items)).unwrap_or_default()
    }

    #[allow(clippy::unnecessary_cast, reason = "each cast is idle for one of the types only")]
    fn store(&self, c: &mut Machine, address: Ref, held: Number, numbers: Range<usize>) -> Result<usize> {
        let is_real = matches!(self.chunk.values, Numbers::F32(_) | Numbers::F64(_));
        with_numbers!(&self.chunk.values, values => {
            let values = values.get(numbers).unwrap_or_default();
            for (at, &value) in values.iter().enumerate() {
                c.store(address.at(at), if is_real { held.cell_of_real(value as f64) } else { held.cell_of_int(value as i64) })?;
            }
            Ok(size_of_val(values))
        })
    }

    fn put(&self, c: &mut Machine, address: Ref, layout: &Layout, depth: usize, item: Range<usize>) -> Result<usize> {
        let (address, layout) = layout.locate(c, address)?;
        let elements = |item| self.levels.get(depth).map_or(0..0, |&level| self.chunk.within(depth, level, item));
        match layout {
            Layout::Numbers(held, room) => match self.flat(depth, item) {
                numbers if numbers.len() > *room => {
                    fail!("It has {} numbers, but there is room for {room}", numbers.len())
                }
                numbers => self.store(c, address, *held, numbers),
            },
            Layout::Count(held) => c.store(address, held.cell_of_int(elements(item).len() as i64)).map(|()| 4),
            Layout::Chars(room) => match self.bytes(depth, item) {
                bytes if bytes.len() >= *room => {
                    fail!("It has {} characters, but there is room for {}", bytes.len(), room.saturating_sub(1))
                }
                bytes => c.write_text(address, bytes).map(|()| bytes.len() + 1),
            },
            Layout::Text => {
                let text = &mut c.edit_at::<Text>(address)?.0;
                self.bytes(depth, item).clone_into(text);
                Ok(text.len() + 1)
            }
            Layout::Component(at) => {
                let value = self.chunk.values.get(item.start).unwrap_or(rootscope_io::Value::Null);
                let value = rootscope_io::Document::default().node(&value).float().unwrap_or(0.0);
                let mut native = c.native(address)?;
                let Some(own) = native.numbers(0).and_then(|own| own.get_mut(*at)) else {
                    fail!("Its class is not supported")
                };
                *own = value;
                Ok(8)
            }
            Layout::Vector(element, inner) if let Layout::Numbers(held, _) = **inner => {
                let numbers = self.flat(depth, item);
                let data = c.resize_vector(address, *element, numbers.len())?;
                self.store(c, data, held, numbers).map(|bytes| bytes + 10)
            }
            Layout::Vector(element, inner) => {
                let (items, cells) = (elements(item), c.cells(*element));
                let data = c.resize_vector(address, *element, items.len())?;
                items
                    .enumerate()
                    .map(|(at, own)| self.put(c, data.at(at * cells), inner, depth + 1, own..own + 1))
                    .sum()
            }
            Layout::Member(..) | Layout::Pointer(_) => Ok(0),
        }
    }
}
