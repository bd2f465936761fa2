//! New branches whose entries the caller lays out itself, as a program's TTree::Branch and Fill do.

use rootscope_columns::Item;
use rootscope_io::{Document, Node, Result, Value};

use super::branches::raise;
use super::columns::spellings;
use super::{Branch, TreeWriter};
use crate::{Writer, blank, refuse};

/// A basket ends once it holds this much.
const BASKET_BYTES: usize = 1 << 20;

/// One of the leaves of a list such as `n/I:x[n][3]/F`.
#[derive(Debug, Clone, PartialEq)]
pub struct NewLeaf {
    pub name: String,
    pub item: Item,
    /// The leaf that has its first dimension, in this branch or an earlier one.
    pub counter: Option<String>,
    /// Its fixed dimensions.
    pub sizes: Vec<u32>,
}

/// The entries of a branch, as a basket has them.
#[derive(Debug, Clone, Default)]
pub struct Filled {
    pub data: Vec<u8>,
    /// Where each ends.
    pub ends: Vec<u32>,
}

impl TreeWriter {
    /// Makes it a TNtuple or a TNtupleD with so many variables.
    pub fn make_ntuple(&mut self, class: &str, variables: usize) {
        let own = self.document.root().object().map(|tree| tree.members.clone()).unwrap_or_default();
        let members = own.iter().map(|(name, value)| (&**name, value.clone())).chain([("fNvar", variables.into())]);
        let ntuple = self.document.add(class, members.collect());
        self.document.set_root(ntuple);
    }

    /// Gives the tree a member, such as its aliases or its index.
    pub fn set(&mut self, member: &str, node: Node) {
        let value = self.document.graft(node);
        self.members.push((member.into(), value));
    }

    /// Adds a branch of leaves.
    pub fn add_leaves(&mut self, name: &str, title: &str, leaves: &[NewLeaf]) -> Result<()> {
        let (branch, mut offset) = (leafless(&mut self.document, "TBranch")?, 0u64);
        for NewLeaf { name, item, counter, sizes } in leaves {
            let letter = spellings(*item).0;
            let leaf = blank(&mut self.document, &format!("TLeaf{}", letter.to_ascii_uppercase()))?;
            let len = sizes.iter().fold(1u64, |all, &size| all.saturating_mul(size.into()));
            let dimensions = counter.iter().cloned().chain(sizes.iter().map(u32::to_string));
            let title = dimensions.fold(name.clone(), |title, size| format!("{title}[{size}]"));
            self.document.set(&leaf, "fName", &**name);
            self.document.set(&leaf, "fTitle", title);
            self.document.set(&leaf, "fLen", len);
            self.document.set(&leaf, "fOffset", offset);
            self.document.set(&leaf, "fIsUnsigned", letter.is_lowercase());
            offset = offset.saturating_add(len.saturating_mul(item.number_type().width() as u64));
            if let Some(counter) = counter {
                let known = [self.document.node(&branch), self.document.root()].map(|holder| holder.get("fLeaves"));
                let found = known.into_iter().flat_map(Node::items).find(|own| own.get("fName").text() == counter);
                let Some(found) = found.map(|own| own.value().clone()) else {
                    return refuse(format!("There is no leaf {counter} to give the length of {name}"));
                };
                self.document.set(&found, "fIsRange", true);
                self.document.set(&leaf, "fLeafCount", found);
            }
            self.add_leaf(&branch, leaf);
        }
        let varies = leaves.iter().any(|leaf| leaf.counter.is_some() || leaf.item == Item::Text);
        self.document.set(&branch, "fEntryOffsetLen", if varies { 1000 } else { 0 });
        self.add_branch(None, branch, name, title);
        Ok(())
    }

    pub(super) fn add_leaf(&mut self, branch: &Value, leaf: Value) {
        enlist(&mut self.document, branch, "fLeaves", leaf.clone());
        let tree = self.document.root().value().clone();
        enlist(&mut self.document, &tree, "fLeaves", leaf);
    }

    /// Gives its place among all branches, which is how a `parent` is named too.
    pub(super) fn add_branch(&mut self, parent: Option<usize>, branch: Value, name: &str, title: &str) -> usize {
        self.document.set(&branch, "fName", name);
        self.document.set(&branch, "fTitle", title);
        let parent = parent.map(|parent| &self.branches[parent]);
        let holder = parent.map_or(self.document.root().value(), |parent| &parent.node).clone();
        let path = parent.map_or(name.into(), |parent| format!("{}\n{name}", parent.path));
        enlist(&mut self.document, &holder, "fBranches", branch.clone());
        self.branches.push(Branch::new(branch, path));
        self.branches.len() - 1
    }

    /// From now on, the entries of a branch come from [`Self::push`], even if it was copied so far. Its `path` is as
    /// in [`super::branches_of`].
    pub fn take_over(&mut self, path: &str) -> Result<usize> {
        let found = self.branches.iter().position(|branch| branch.path == path);
        let Some(at) = found else { return refuse(format!("The tree has no branch {path}")) };
        self.branches[at].is_taken_over = true;
        Ok(at)
    }

    /// Adds entries to a branch. `longest` has, for each of its leaves, the most characters or counted items in one.
    pub async fn push(&mut self, writer: &mut Writer<'_>, path: &str, filled: &Filled, longest: &[u32]) -> Result<()> {
        let at = self.take_over(path)?;
        let mut start = 0;
        for &end in &filled.ends {
            let filling = &mut self.branches[at].filling;
            filling.start_entry();
            filling.data.extend(filled.data.get(start..end as usize).unwrap_or_default());
            start = end as usize;
            if filling.len() >= BASKET_BYTES {
                self.end_basket(writer, at)?;
                writer.out.pace().await?;
            }
        }
        let leaves = self.document.node(&self.branches[at].node).get("fLeaves").items();
        let keepers = leaves.map(|leaf| match leaf.class() {
            "TLeafC" => (leaf.value().clone(), true),
            _ => (leaf.get("fLeafCount").value().clone(), false),
        });
        for ((keeper, is_text), &most) in Vec::from_iter(keepers).into_iter().zip(longest) {
            let members: &[_] = if is_text { &["fLen", "fMaximum"] } else { &["fMaximum"] };
            raise(&mut self.document, &keeper, members, i64::from(most) + i64::from(is_text));
        }
        Ok(())
    }
}

fn enlist(document: &mut Document, holder: &Value, member: &str, item: Value) {
    let list = document.node(holder).get(member);
    let (list, items) = (list.value().clone(), list.items().map(|own| own.value().clone()).chain([item]));
    let items = Vec::from_iter(items);
    document.set(&list, "arr", items);
}

/// A new branch without the leaf that its template has.
pub(super) fn leafless(document: &mut Document, class: &str) -> Result<Value> {
    let branch = blank(document, class)?;
    document.set(&document.node(&branch).get("fLeaves").value().clone(), "arr", Vec::<Value>::new());
    Ok(branch)
}
