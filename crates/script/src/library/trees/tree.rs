//! TTree itself: what one consists of, and the stored trees through which it is read.

use std::cell::RefCell;
use std::rc::Rc;

use rootscope_io::{File, Key, Node};
use rootscope_model::{Color, FillStyle, LineStyle, MarkerStyle, Style};

use super::cursor::Cursor;
use super::draft::{self, Draft};
use super::draw::Drawn;
use super::filling::Outlets;
use super::friends::{Friend, Index};
use super::outline::{Part, spans, total};
use crate::library::*;

/// The keys of a tree's parts.
pub(super) mod parts {
    pub const BRANCHES: u32 = 0;
    pub const LEAVES: u32 = 1;
    pub const ALIASES: u32 = 2;
    pub const FILES: u32 = 3;
    pub const CURRENT_TREE: u32 = 4;
    /// Of what is only ever deleted with the tree.
    pub const OTHER: u32 = 5;
}

pub(super) struct Tree {
    pub name: String,
    pub title: String,
    pub style: Style,
    pub state: Shared,
    /// It is what a chain's GetTree gives: the chain, with entries counted within its current tree.
    pub is_local: bool,
    pub drawn: Drawn,
}

pub(super) type Shared = Rc<RefCell<State>>;

#[derive(Default)]
pub(super) struct State {
    pub draft: Rc<Draft>,
    /// The stored trees that entries are read from. For a tree that has been changed, that is a copy in memory.
    pub view: Vec<Rc<Part>>,
    pub is_stale: bool,
    /// How many entries each of the draft's streams had when the view was made.
    pub viewed: Vec<usize>,
    /// A tree that has the present branches, if not the entries.
    pub layout: Option<Rc<Part>>,
    pub cursor: Rc<RefCell<Cursor>>,
    pub outlets: Option<Rc<Outlets>>,
    /// The tree that it was cloned from, whose variables it shares.
    pub original: Ref,
    /// The entry that was last read or loaded.
    pub current: Option<u64>,
    /// The branches that have read another one since, by path.
    pub strays: Vec<(String, u64)>,
    pub aliases: Vec<(String, String)>,
    pub friends: Vec<Friend>,
    pub index: Option<Index>,
    pub list: Ref,
    pub weight: Option<f64>,
    /// The most entries that a circular tree keeps.
    pub most_entries: Option<u64>,
    /// The array that an ntuple's branches take their values from.
    pub arguments: Ref,
    pub is_chain: bool,
    /// Of a chain: the TFile that has been given out for one of its trees.
    pub open_file: (usize, Ref),
    /// Of a chain: the object that is told when another tree is entered.
    pub notified: Ref,
    pub scans_all: bool,
    /// The TBranch and TLeaf objects that have been given out, by the branch's path and the leaf's place.
    pub handles: rustc_hash::FxHashMap<(String, Option<usize>), Ref>,
}

impl Native for Tree {
    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.title)
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.style)
    }

    fn numbers(&mut self, field: u32) -> Option<&mut [f64]> {
        self.drawn.column(field as usize)
    }
}

impl Tree {
    pub fn new(c: &mut Machine, name: &str, title: &str, state: State) -> Result<Self> {
        let (style, state) = (graphics::histogram_style(c)?.0, Rc::new(RefCell::new(state)));
        Ok(Self { name: name.into(), title: title.into(), style, state, is_local: false, drawn: Drawn::default() })
    }
}

impl State {
    /// Of a tree that has yet to get its branches.
    pub fn empty() -> Self {
        Self { is_stale: true, ..Self::default() }
    }

    /// For a change to its entries.
    pub fn draft_mut(&mut self) -> &mut Draft {
        self.is_stale = true;
        Rc::make_mut(&mut self.draft)
    }

    /// Whether the view lacks something of an entry.
    pub fn lacks(&self, entry: u64) -> bool {
        let is_new = |(at, stream): (usize, &draft::Stream)| {
            let viewed = self.viewed.get(at).copied().unwrap_or(0);
            (stream.first + viewed as u64..stream.first + stream.filled.ends.len() as u64).contains(&entry)
        };
        self.is_stale && (entry >= total(&self.view) || self.draft.streams.iter().enumerate().any(is_new))
    }

    /// The number of the tree of a chain that has an entry, and its entries.
    pub fn tree_of(&self, entry: u64) -> (usize, std::ops::Range<u64>) {
        let found = spans(&self.view).map(|(_, span)| span).enumerate().find(|(_, span)| span.contains(&entry));
        found.filter(|_| self.is_chain).unwrap_or((0, 0..self.draft.entries))
    }

    pub fn current_tree(&self) -> (usize, std::ops::Range<u64>) {
        self.tree_of(self.current.unwrap_or(0))
    }
}

pub(super) fn state_of(c: &Machine, tree: Ref) -> Result<Shared> {
    Ok(c.get_at::<Tree>(tree)?.state.clone())
}

/// The entries of the chain that an object stands for.
pub(super) fn span_of(c: &Machine, tree: Ref) -> Result<std::ops::Range<u64>> {
    let own = c.get_at::<Tree>(tree)?;
    let state = own.state.borrow();
    Ok(if own.is_local { state.current_tree().1 } else { 0..state.draft.entries })
}

/// The stored trees that have all that a tree has now.
pub(super) async fn view_of(c: &mut Machine, tree: Ref) -> Result<Vec<Rc<Part>>> {
    let state = state_of(c, tree)?;
    if state.borrow().is_stale {
        let (draft, name) = (state.borrow().draft.clone(), objects::name_of(c, tree)?);
        let part = Box::pin(draft::in_memory(c, &draft, &name, true)).await?;
        let mut state = state.borrow_mut();
        state.viewed = draft.streams.iter().map(|stream| stream.filled.ends.len()).collect();
        (state.view, state.is_stale) = (vec![part], false);
        state.cursor.borrow_mut().close();
    }
    Ok(state.borrow().view.clone())
}

/// A stored tree that has the branches which a tree has now.
pub(super) async fn layout_of(c: &mut Machine, tree: Ref) -> Result<Rc<Part>> {
    let state = state_of(c, tree)?;
    let (known, draft) = {
        let state = state.borrow();
        let fresh = state.view.get(state.current_tree().0).filter(|_| !state.is_stale);
        (fresh.or(state.layout.as_ref()).cloned(), state.draft.clone())
    };
    if let Some(known) = known {
        return Ok(known);
    }
    let name = objects::name_of(c, tree)?;
    let part = Box::pin(draft::in_memory(c, &draft, &name, false)).await?;
    state.borrow_mut().layout = Some(part.clone());
    Ok(part)
}

fn style_of(tree: Node) -> Option<Style> {
    let int = |member| tree.get(member).int().map(|number| number as i32);
    let color = |member| int(member).map(Color::Numbered);
    let size = tree.get("fMarkerSize").float()?;
    Some(Style {
        line: LineStyle { color: color("fLineColor")?, dash: int("fLineStyle")?, width: int("fLineWidth")? },
        fill: FillStyle { color: color("fFillColor")?, pattern: int("fFillStyle")? },
        marker: MarkerStyle { color: color("fMarkerColor")?, shape: int("fMarkerStyle")?, size },
    })
}

/// The names and titles in a list.
pub(super) fn aliases_of(part: &Part) -> Vec<(String, String)> {
    let aliases = part.root().get("fAliases").items();
    aliases.map(|alias| (alias.get("fName").text().into(), alias.get("fTitle").text().into())).collect()
}

/// A TTree for what a key has. An RNTuple is read as one too.
pub(in crate::library) async fn revive(c: &mut Machine, file: &Rc<File>, key: &Key, file_name: &str) -> Result<Ref> {
    let part = Part::open(c, file, key, file_name).await?;
    let state = State {
        draft: Draft::whole(vec![part.clone()]).into(),
        view: vec![part.clone()],
        aliases: aliases_of(&part),
        friends: part.root().get("fFriends").items().map(|friend| Friend::stored(friend, file_name)).collect(),
        index: Index::stored(part.root().get("fTreeIndex")),
        ..State::default()
    };
    let name = Some(part.root().get("fName").text()).filter(|name| !name.is_empty()).unwrap_or(&key.name);
    let mut tree = Tree::new(c, name, &key.title, state)?;
    tree.style = style_of(part.root()).unwrap_or(tree.style);
    c.make(if matches!(&*key.class_name, "TNtuple" | "TNtupleD") { &key.class_name } else { "TTree" }, tree)
}

/// Makes `this` a tree of the current directory.
pub(super) fn construct(c: &mut Machine, name: &str, title: &str) -> Result<()> {
    let tree = Tree::new(c, name, title, State::empty())?;
    *c.native(c.this())? = Box::new(tree);
    files::adopt(c, c.this())
}
