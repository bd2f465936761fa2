//! A stored tree, with its branches and leaves as ROOT names them.

use std::ops::Range;
use std::rc::Rc;

use rootscope_columns::{ChunkCache, Item, Level, Sources, Tree};
use rootscope_io::{File, Key, Node};
use rootscope_store::branches_of;
use rustc_hash::FxHashMap;

use crate::library::*;

/// Decoded baskets that are kept from one query or loop to the next.
const CACHE_BYTES: usize = 128 << 20;

/// One tree of a file.
pub(super) struct Part {
    pub file: Rc<File>,
    pub key: Key,
    pub file_name: String,
    /// What the cache knows it by.
    pub number: u32,
    pub cache: Rc<ChunkCache>,
    pub tree: Rc<Tree>,
    /// Each comes before those within it.
    pub branches: Vec<Branch>,
    by_path: FxHashMap<String, usize>,
}

pub(super) struct Branch {
    pub name: String,
    /// The names down to it, parted by line ends.
    pub path: String,
    pub parent: Option<usize>,
    /// Itself and those within it.
    pub family: Range<usize>,
    pub field: usize,
    pub leaves: Vec<Leaf>,
}

pub(super) struct Leaf {
    pub name: String,
    pub title: String,
    pub class: String,
    pub field: usize,
    /// The branch and the leaf that have its length.
    pub counter: Option<(usize, usize)>,
    /// The product of its fixed dimensions, or for a string, room for the longest.
    pub len: usize,
    pub maximum: i64,
}

struct Shared {
    cache: Rc<ChunkCache>,
    count: u32,
}

impl Default for Shared {
    fn default() -> Self {
        Self { cache: ChunkCache::new(CACHE_BYTES).into(), count: 0 }
    }
}

impl Drop for Part {
    fn drop(&mut self) {
        self.cache.forget(self.number);
    }
}

/// A name without its dimensions, or the dot that it may end in.
pub(super) fn bare(name: &str) -> &str {
    name.split('[').next().unwrap_or(name).trim_end_matches('.')
}

/// Each tree with its entries in the chain.
pub(super) fn spans(parts: &[Rc<Part>]) -> impl Iterator<Item = (&Rc<Part>, Range<u64>)> {
    parts.iter().scan(0u64, |end, part| {
        let start = std::mem::replace(end, end.saturating_add(part.tree.entries));
        Some((part, start..*end))
    })
}

pub(super) fn total(parts: &[Rc<Part>]) -> u64 {
    spans(parts).last().map_or(0, |(_, entries)| entries.end)
}

impl Part {
    pub async fn open(c: &mut Machine, file: &Rc<File>, key: &Key, file_name: &str) -> Result<Rc<Self>> {
        let tree = Tree::open(file, key).await?;
        let shared = c.state::<Shared>();
        let mut shared = shared.borrow_mut();
        shared.count += 1;
        let mut branches = if tree.document().root().has("fBranches") { of_branches(&tree) } else { of_fields(&tree) };
        for at in (0..branches.len()).rev() {
            if let Some(parent) = branches[at].parent {
                branches[parent].family.end = branches[parent].family.end.max(branches[at].family.end);
            }
        }
        Ok(Rc::new(Self {
            file: file.clone(),
            key: key.clone(),
            file_name: file_name.into(),
            number: shared.count,
            cache: shared.cache.clone(),
            tree: tree.into(),
            by_path: branches.iter().enumerate().rev().map(|(at, branch)| (branch.path.clone(), at)).collect(),
            branches,
        }))
    }

    pub fn sources(&self) -> Sources {
        Sources::default().with(self.number, self.file.source().clone())
    }

    pub fn root(&self) -> Node<'_> {
        self.tree.document().root()
    }

    /// What describes a branch in the file. It is null in an RNTuple.
    pub fn node(&self, branch: usize) -> Node<'_> {
        self.tree.branch(self.branches[branch].field)
    }

    pub fn at_path(&self, path: &str) -> Option<usize> {
        self.by_path.get(path).copied()
    }

    /// As GetBranch.
    pub fn branch_named(&self, name: &str) -> Option<usize> {
        let inner = || self.branches.iter().position(|branch| branch.name == name || bare(&branch.name) == name);
        let by_field = || {
            let field = self.tree.fields().iter().position(|field| field.path == name)?;
            self.branches.iter().position(|branch| branch.field == field)
        };
        self.at_path(name).or_else(inner).or_else(by_field)
    }

    /// The branch that has the values of a field.
    pub fn branch_of(&self, field: usize) -> usize {
        let own = |branch: &Branch| branch.field == field || branch.leaves.iter().any(|leaf| leaf.field == field);
        self.branches.iter().position(own).unwrap_or(0)
    }

    /// Each leaf, with its branch and its place in that.
    pub fn leaves(&self) -> impl Iterator<Item = (usize, usize, &Leaf)> {
        let branches = self.branches.iter().enumerate();
        branches.flat_map(|(at, branch)| branch.leaves.iter().enumerate().map(move |(own, leaf)| (at, own, leaf)))
    }

    /// As GetLeaf, which also takes `branch.leaf` and `branch/leaf`.
    pub fn leaf_named(&self, name: &str) -> Option<(usize, usize)> {
        let dotted = name.replace('/', ".");
        let is_within = |branch: usize, leaf: &Leaf| {
            self.tree.fields()[leaf.field].path == dotted
                || format!("{}.{}", self.branches[branch].name, leaf.name) == dotted
        };
        let found = self.leaves().find(|(.., leaf)| leaf.name == name);
        found.or_else(|| self.leaves().find(|(at, _, leaf)| is_within(*at, leaf))).map(|(at, own, _)| (at, own))
    }

    /// Whether it has entries of its own, and not only other branches.
    pub fn has_data(&self, branch: usize) -> bool {
        self.branches[branch].family.len() == 1 || matches!(self.node(branch).get("fType").int(), Some(3 | 4))
    }

    /// As TLeaf::GetTypeName.
    pub fn type_name(&self, leaf: &Leaf) -> String {
        let field = &self.tree.fields()[leaf.field];
        let is_packed = field.type_name.starts_with("Float16_t") || field.type_name.starts_with("Double32_t");
        match &field.shape {
            _ if leaf.class == "TLeafC" => "Char_t".into(),
            _ if is_packed => bare(&field.type_name).into(),
            Ok(shape)
                if shape.item == Item::Object && shape.levels == [Level::Variable] && leaf.name.ends_with('_') =>
            {
                "Int_t".into()
            }
            Ok(shape) if !matches!(shape.item, Item::Text | Item::Object) && !field.type_name.contains('<') => {
                shape.item.number_type().name().into()
            }
            _ => field.type_name.clone(),
        }
    }
}

fn of_branches(tree: &Tree) -> Vec<Branch> {
    let fields = FxHashMap::from_iter((0..tree.fields().len()).rev().map(|field| (tree.branch(field).id(), field)));
    let (mut branches, mut places, mut paths) = (Vec::<Branch>::new(), FxHashMap::default(), FxHashMap::default());
    for (path, node) in branches_of(tree.document().root()) {
        let Some(&field) = fields.get(&node.id()) else { continue };
        let (at, leaves) = (branches.len(), Vec::from_iter(node.get("fLeaves").items()));
        let is_list = node.class() == "TBranch" && leaves.len() > 1 && field + leaves.len() < tree.fields().len();
        places.extend(leaves.iter().enumerate().map(|(own, leaf)| (leaf.id(), (at, own))));
        let leaf = |(own, leaf): (usize, &Node)| Leaf {
            name: leaf.get("fName").text().into(),
            title: leaf.get("fTitle").text().into(),
            class: leaf.class().into(),
            field: if is_list { field + 1 + own } else { field },
            counter: leaf.get("fLeafCount").id().and_then(|id| places.get(&Some(id)).copied()),
            len: leaf.get("fLen").int().unwrap_or(1).clamp(1, i32::MAX.into()) as usize,
            maximum: leaf.get("fMaximum").int().or(node.get("fMaximum").int()).unwrap_or(0),
        };
        let leaves = leaves.iter().enumerate().map(leaf).collect();
        let parent = path.rsplit_once('\n').and_then(|(above, _)| paths.get(above).copied());
        paths.insert(path.clone(), at);
        branches.push(Branch {
            name: node.get("fName").text().into(),
            path,
            parent,
            family: at..at + 1,
            field,
            leaves,
        });
    }
    branches
}

/// An RNTuple has a branch for each field.
fn of_fields(tree: &Tree) -> Vec<Branch> {
    let branch = |(field, own): (usize, &rootscope_columns::Field)| {
        let (name, class) = (own.path.clone(), "TLeafElement".into());
        let leaf = Leaf { name: name.clone(), title: name.clone(), class, field, counter: None, len: 1, maximum: 0 };
        Branch { path: name.clone(), name, parent: own.parent, family: field..field + 1, field, leaves: vec![leaf] }
    };
    tree.fields().iter().enumerate().map(branch).collect()
}
