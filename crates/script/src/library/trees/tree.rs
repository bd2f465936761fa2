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
use super::{lists, source};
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

fn destroy(c: &mut Machine) -> Result<()> {
    let Some(state) = c.get::<Tree>().ok().filter(|own| !own.is_local).map(|own| own.state.clone()) else {
        return Ok(());
    };
    let (arguments, (_, file)) = (state.borrow().arguments, state.borrow().open_file);
    c.free(arguments);
    c.delete(file)
}

fn set_alias(c: &Machine, name: String, formula: String) -> Result<bool> {
    let state = state_of(c, c.this())?;
    let aliases = &mut state.borrow_mut().aliases;
    match aliases.iter_mut().find(|(own, _)| *own == name) {
        _ if name.is_empty() || formula.is_empty() => return Ok(false),
        Some((_, own)) => *own = formula,
        None => aliases.push((name, formula)),
    }
    Ok(true)
}

fn list_aliases(c: &mut Machine) -> Result<Ref> {
    let (tree, aliases) = (c.this(), state_of(c, c.this())?.borrow().aliases.clone());
    let list = collections::list_of(c, tree, parts::ALIASES)?;
    for (name, title) in aliases.iter().cloned() {
        match collections::find(c, list, &name)? {
            Some(known) => c.edit_at::<objects::Named>(known)?.title = title,
            None => {
                let alias = c.make("TNamed", objects::Named { name, title })?;
                c.attach(tree, parts::OTHER, alias)?;
                collections::push(c, list, alias, "")?;
            }
        }
    }
    Ok(if aliases.is_empty() { Ref::NULL } else { list })
}

/// The lowest or the highest value of an expression.
async fn extreme(c: &mut Machine, expression: &str, is_highest: bool) -> Result<f64> {
    let (source, mut found) =
        (source::of(c, c.this(), &[expression]).await?, if is_highest { f64::MIN } else { f64::MAX });
    let keep = if is_highest { f64::max } else { f64::min };
    let take = |_: &mut Machine, rows: rootscope_query::Rows| {
        found = rows.values.concat().into_iter().fold(found, keep);
        Ok(())
    };
    source.rows(c, &[expression], &Default::default(), take).await.map(|()| found)
}

table! {
    /// Entries, each with a value for every branch. One that is filled stays in memory until it is written.
    pub(super) TREE = "class TTree : TNamed, TAttLine, TAttFill, TAttMarker";
    "static constexpr long kMaxEntries = 9223372036854775807L;";
    "TTree()" => |c| Tree::new(c, "", "", State::empty());
    "TTree(const char* name, const char* title, int split = 99)" => |c| construct(c, &c.text(0)?, &c.text(1)?);
    "TTree(const char* name, const char* title, int split, TDirectory* directory)"
        => |c| construct(c, &c.text(0)?, &c.text(1)?).and_then(|()| files::move_to(c, c.this(), c.pointer(3)));
    "~TTree()" => |c| destroy(c);
    "long GetEntries|GetEntriesFast() const" => |c| span_of(c, c.this()).map(|span| span.end - span.start);
    /// How many entries have a row that passes the cut.
    "long GetEntries(const char* cut)" => async |c| {
        let query = rootscope_query::Query { cut: c.text(0)?, ..Default::default() };
        source::of(c, c.this(), &[&query.cut]).await?.select(c, &query).await?.len()
    };
    "double GetMaximum(const char* expression)" => async |c| extreme(c, &c.text(0)?, true).await;
    "double GetMinimum(const char* expression)" => async |c| extreme(c, &c.text(0)?, false).await;
    /// Gives an expression a name that other expressions may use.
    "bool SetAlias(const char* name, const char* expression)" => |c| set_alias(c, c.text(0)?, c.text(1)?);
    "const char* GetAlias(const char* name) const" => |c| {
        let (state, name) = (state_of(c, c.this())?, c.text(0)?);
        let found = state.borrow().aliases.iter().find(|(own, _)| *own == name).map(|(_, own)| Value::from(own));
        found.unwrap_or(Ref::NULL.into())
    };
    "TList* GetListOfAliases() const" => |c| list_aliases(c);
    /// A factor on the weight of every row that is drawn. In a chain it holds for all trees.
    "void SetWeight(double weight = 1, Option_t* option = \"\")" => |c| state_of(c, c.this())?.borrow_mut().weight = Some(c.number(0));
    "double GetWeight() const" => |c| state_of(c, c.this()).map(|state| {
        let state = state.borrow();
        state.weight.or(state.draft.base.get(state.current_tree().0).map(|part| part.tree.weight)).unwrap_or(1.0)
    });
    /// Draw, Scan, CopyTree and Process then use only these entries. Null stands for all.
    "void SetEntryList(TEntryList* list, Option_t* option = \"\")" => |c| state_of(c, c.this())?.borrow_mut().list = c.pointer(0);
    "void SetEventList(TEventList* list)" => |c| state_of(c, c.this())?.borrow_mut().list = c.pointer(0);
    "TEntryList* GetEntryList()" => |c| Some(state_of(c, c.this())?.borrow().list).filter(|&list| c.inherits(list, "TEntryList"));
    "TEventList* GetEventList() const" => |c| Some(state_of(c, c.this())?.borrow().list).filter(|&list| c.inherits(list, "TEventList"));
    /// The entry at a place of the list that has been set, or -1.
    "long GetEntryNumber(long place) const" => |c| lists::entry_at(c, c.this(), c.int(0));
    "TDirectory* GetDirectory() const" => |c| files::directory_of(c, c.this());
    "void SetDirectory(TDirectory* directory)" => |c| files::move_to(c, c.this(), c.pointer(0));
    "TFile* GetCurrentFile() const" => async |c| super::chain::current_file(c, c.this()).await;
    /// Writes it into its own directory, in place of the latest cycle.
    "long AutoSave(Option_t* option = \"\")" => async |c| match files::directory_of(c, c.this())? {
        directory if files::file_of(c, directory).is_null() => 0,
        directory => files::write(c, directory, c.this(), "", true).await?,
    };
    "bool IsFolder() const { return true; }";
    /// Only tells where the viewer is.
    "void StartViewer()" => |c| c.warn("Info in <TTree::StartViewer>: To view a tree, open its file in the page and click it.");
    "long GetEstimate() const { return GetEntries(); }";
    /// Does nothing: baskets, caches and buffers are sized as they are needed.
    "void SetAutoSave|SetAutoFlush|SetCacheSize|SetCacheLearnEntries|SetMaxVirtualSize|SetEstimate|SetMakeClass|SetImplicitMT(long value = 0) {}";
    /// Does nothing, for the same reason.
    "void FlushBaskets|DropBaskets|OptimizeBaskets|StopCacheLearningPhase() {}";
    /// Does nothing, for the same reason.
    "void SetBasketSize|AddBranchToCache|DropBranchFromCache(const char* branches, int value = 0) {}";
    /// Does nothing: a file is never split.
    "static void SetMaxTreeSize(long bytes = 0) {}";
}
