//! A TTree's branches and leaves as fields.

mod baskets;
mod decode;
mod elements;
mod leaf_list;
mod leaves;
mod nested;
mod raw;

use std::collections::{HashMap, HashSet};

pub(crate) use baskets::{Entries, list as baskets};
pub(crate) use decode::{Packing, decode};
pub use raw::{RawBasket, RawEntries};
use rootscope_io::{Error, Node, ObjectId, Result, Schema, Value};

use crate::objects::{Step, Unfolded};
use crate::tree::{self, Role};
use crate::{Field, Item, Shape};

/// Where a field's values are.
#[derive(Debug, Clone)]
pub(crate) struct Origin {
    pub branch: Value,
    /// Absent if it only has other branches under it.
    pub packing: Option<Packing>,
    /// For whole objects, the way from an entry to the field's items.
    pub steps: Option<Vec<Step>>,
    /// The field whose values are needed to decode this one.
    pub counter: Option<usize>,
    /// The name of the leaf that has its length.
    pub counted_by: String,
}

/// What a branch or a leaf says about itself.
struct Described {
    type_name: String,
    shape: Shape,
    class: String,
    role: Role,
    packing: Option<Packing>,
    steps: Option<Vec<Step>>,
    /// The leaf or the branch that is needed to decode it.
    counter: Option<ObjectId>,
}

impl Described {
    fn new(type_name: &str, shape: Shape, packing: Option<Packing>) -> Self {
        Self {
            type_name: type_name.into(),
            shape,
            class: String::new(),
            role: Role::Split,
            packing,
            steps: None,
            counter: None,
        }
    }

    fn group(type_name: &str, class: &str) -> Self {
        Self { class: class.into(), ..Self::new(type_name, Shape { levels: Vec::new(), item: Item::Object }, None) }
    }
}

/// With why a field cannot be read comes its type.
type Description = std::result::Result<Described, (String, String)>;

/// The fields of a tree, and its number of entries.
pub(crate) fn describe(root: Node, schema: &Schema) -> Result<(Vec<Field>, u64)> {
    let place = format!("the tree \"{}\"", root.get("fName").text());
    let entries = root.get("fEntries").int().and_then(|entries| u64::try_from(entries).ok());
    let entries = match (root.notice().or(root.get("fBranches").notice()), entries) {
        (None, Some(entries)) => entries,
        (notice, _) => return Err(Error::malformed(notice.unwrap_or("it has no number of entries")).within(place)),
    };

    let (mut list, mut seen) =
        (List { schema, fields: Vec::new(), owners: HashMap::new(), counters: Vec::new() }, HashSet::new());
    let children = |node, parent| {
        let branches: Vec<_> = Node::get(node, "fBranches").items().map(|branch| (branch, parent)).collect();
        branches.into_iter().rev()
    };
    let mut pending: Vec<_> = children(root, None).collect();
    while let Some((branch, parent)) = pending.pop() {
        if branch.id().is_some_and(|id| seen.insert(id)) {
            pending.extend(children(branch, Some(list.add_branch(branch, parent))));
        }
    }
    for (field, counter) in list.counters {
        if let tree::Origin::Branch(origin) = &mut list.fields[field].origin {
            origin.counter = list.owners.get(&counter).copied();
        }
    }
    Ok((list.fields, entries))
}

struct List<'a> {
    schema: &'a Schema,
    fields: Vec<Field>,
    /// The field of each branch and leaf.
    owners: HashMap<ObjectId, usize>,
    counters: Vec<(usize, ObjectId)>,
}

impl List<'_> {
    /// Adds the field of a branch, followed by those of its leaves if it has several, and gives its index.
    fn add_branch(&mut self, branch: Node, mut parent: Option<usize>) -> usize {
        let own_name = bare(branch.get("fName").text());
        let leaves: Vec<_> = branch.get("fLeaves").items().collect();
        let described = match (branch.notice(), branch.class(), &leaves[..]) {
            (Some(notice), ..) => Err((notice.to_owned(), String::new())),
            (_, "TBranch", [_]) => leaves::describe(branch, &leaves, 0),
            (_, "TBranch", _) => Ok(Described::group("leaf list", "")),
            _ => elements::describe(branch, self.schema),
        };

        // A sub-branch's name repeats some or all of the names above it, depending on how the tree was made.
        let above = parent.map(|parent| &self.fields[parent]);
        let repeated = above.and_then(|above| own_name.strip_prefix(&above.aliases[0])?.strip_prefix('.'));
        let top = std::iter::successors(above, |field| self.fields.get(field.parent?)).last().map(|top| &top.path);
        let mut name = repeated.unwrap_or(own_name);
        let path = match (above, top) {
            (Some(above), _) if repeated.is_some() => format!("{}.{name}", above.path),
            (_, Some(top)) if !own_name.starts_with(&format!("{top}.")) => format!("{top}.{own_name}"),
            _ => own_name.to_owned(),
        };
        // A member that is itself split may have no branch of its own. In a collection, it never has.
        let is_relative = repeated.is_some() || above.is_some_and(|above| above.parent.is_none());
        while let Some((outer, (group, rest))) = parent.filter(|_| is_relative).zip(name.split_once('.')) {
            (parent, name) = (Some(self.group(outer, group)), rest);
        }

        let leaf_name = |leaf: &Node| bare(leaf.get("fName").text()).to_owned();
        let only_leaf = if let [leaf] = leaves[..] { Some(leaf) } else { None };
        let index = self.add(name, path.clone(), parent, branch, only_leaf, described);
        self.fields[index].aliases = [own_name.into(), only_leaf.as_ref().map(leaf_name).unwrap_or_default()];
        self.fields[index].stored_bytes = baskets::stored_bytes(branch);
        self.owners.extend(branch.id().map(|id| (id, index)));
        if branch.class() == "TBranch" && leaves.len() > 1 {
            for (position, leaf) in leaves.iter().enumerate() {
                let (name, described) = (leaf_name(leaf), leaves::describe(branch, &leaves, position));
                let added = self.add(&name, format!("{path}.{name}"), Some(index), branch, Some(*leaf), described);
                (self.fields[added].title, self.fields[added].aliases[1]) = (leaf.get("fTitle").text().into(), name);
            }
        }
        index
    }

    fn add(
        &mut self,
        name: &str,
        path: String,
        parent: Option<usize>,
        branch: Node,
        leaf: Option<Node>,
        described: Description,
    ) -> usize {
        let index = self.fields.len();
        let (described, refusal) = match described {
            Ok(described) => (described, None),
            Err((reason, type_name)) => (Described::group(&type_name, ""), Some(reason)),
        };
        let Described { type_name, shape, class, role, packing, steps, counter } = described;
        self.owners.extend(leaf.and_then(Node::id).map(|id| (id, index)));
        self.counters.extend(counter.map(|counter| (index, counter)));
        let counted_by =
            leaf.filter(|_| branch.class() == "TBranch").map_or("", |leaf| leaf.get("fLeafCount").get("fName").text());
        let origin =
            Origin { branch: branch.value().clone(), packing, steps, counter: None, counted_by: counted_by.into() };
        self.fields.push(Field {
            name: name.into(),
            title: branch.get("fTitle").text().into(),
            stored_bytes: 0,
            shape: refusal.map_or(Ok(shape), Err),
            aliases: Default::default(),
            origin: tree::Origin::Branch(origin),
            path,
            type_name,
            parent,
            class,
            role,
        });
        index
    }

    /// The field for a member without a branch. In a collection, it is read as that is, for its lengths.
    fn group(&mut self, parent: usize, name: &str) -> usize {
        let is_it = |field: &Field| field.parent == Some(parent) && field.name == name;
        if let Some(known) = self.fields[parent..].iter().position(is_it) {
            return parent + known;
        }
        let above = &self.fields[parent];
        let member = self.schema.members(&above.class).into_iter().find(|member| *member.name == *name);
        let class = member.map(|member| Unfolded::of_member(&member).class).unwrap_or_default();
        let (name, path, (title, aliases)) = (name.into(), format!("{}.{name}", above.path), Default::default());
        let (type_name, parent) = (class.clone(), Some(parent));
        self.fields.push(Field {
            name,
            path,
            title,
            type_name,
            parent,
            stored_bytes: 0,
            class,
            aliases,
            role: Role::Split,
            ..above.clone()
        });
        self.fields.len() - 1
    }
}

/// A name without array dimensions, or the dot that asks for sub-branches to be prefixed.
fn bare(name: &str) -> &str {
    let name = if name.ends_with(']') { name.split('[').next().unwrap_or(name) } else { name };
    name.trim_end_matches('.')
}
