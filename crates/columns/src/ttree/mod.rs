//! A TTree's branches and leaves as a list of fields, each of which may be read as a column.

mod baskets;
mod elements;
mod leaves;

use std::collections::HashSet;

use rootscope_io::{Document, Error, Node, ObjectId, Result, Schema, Value};

use crate::column::Packing;
use crate::{Column, Shape};

/// A branch, or one leaf of a branch that has several.
#[derive(Debug, Clone)]
pub struct Field {
    /// The name within its parent.
    pub name: String,
    /// The dotted name that is the field's alone.
    pub path: String,
    pub title: String,
    pub type_name: String,
    pub parent: Option<usize>,
    /// The branch's and the leaf's own names, by which an expression may also call the field.
    aliases: [String; 2],
    branch: Value,
    reading: std::result::Result<Reading, String>,
}

/// How a field's values are stored.
#[derive(Debug, Clone)]
struct Reading {
    shape: Shape,
    packing: Packing,
    /// In a plain branch, the field's leaf and the one that holds its length.
    leaf: Option<ObjectId>,
    counter: Option<ObjectId>,
}

impl Field {
    /// The shape of the field's entries, or why it cannot be read as numbers.
    pub fn shape(&self) -> std::result::Result<&Shape, &str> {
        self.reading.as_ref().map(|reading| &reading.shape).map_err(String::as_str)
    }
}

/// A TTree, TNtuple or TNtupleD.
#[derive(Debug)]
pub struct Tree {
    pub entries: u64,
    /// A factor on the weight of every entry.
    pub weight: f64,
    fields: Vec<Field>,
    document: Document,
}

impl Tree {
    pub fn new(document: Document, schema: &Schema) -> Result<Self> {
        let root = document.root();
        let place = format!("the tree \"{}\"", root.get("fName").text());
        let entries = root.get("fEntries").int().and_then(|entries| u64::try_from(entries).ok());
        let entries = match (root.notice().or(root.get("fBranches").notice()), entries) {
            (None, Some(entries)) => entries,
            (notice, _) => return Err(Error::malformed(notice.unwrap_or("it has no number of entries")).within(place)),
        };

        let (mut fields, mut seen) = (Vec::new(), HashSet::new());
        let children = |node, parent| {
            let branches: Vec<_> = Node::get(node, "fBranches").items().map(|branch| (branch, parent)).collect();
            branches.into_iter().rev()
        };
        let mut pending: Vec<_> = children(root, None).collect();
        while let Some((branch, parent)) = pending.pop() {
            if branch.id().is_some_and(|id| seen.insert(id)) {
                pending.extend(children(branch, Some(fields.len())));
                add_branch(&mut fields, branch, parent, schema);
            }
        }
        Ok(Self { entries, weight: root.get("fWeight").float().unwrap_or(1.0), fields, document })
    }

    /// Parents come before their children.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The value that describes a field's branch.
    pub fn branch(&self, field: usize) -> Node<'_> {
        self.document.root().with(&self.fields[field].branch)
    }

    /// The field that an expression means by `name`: its whole path, its branch's or leaf's name, or the end of its path.
    pub fn find(&self, name: &str) -> Option<usize> {
        let suffix = format!(".{name}");
        let tests: [&dyn Fn(&Field) -> bool; 4] = [
            &|field| field.path == name,
            &|field| field.aliases[0] == name,
            &|field| field.aliases[1] == name,
            &|field| field.path.ends_with(&suffix),
        ];
        tests.into_iter().find_map(|test| self.fields.iter().position(test))
    }

    /// Describes where a field's values lie, or says why they cannot be read.
    pub fn column(&self, index: usize) -> std::result::Result<Column, String> {
        let mut column = self.plain_column(index)?;
        // With this feature, baskets leave out their table of offsets.
        if self.branch(index).get("fIOFeatures").get("fIOBits").int().unwrap_or(0) != 0
            && let Ok(Reading { counter: Some(leaf), packing: Packing::Bare, .. }) = self.fields[index].reading
        {
            let holds_it = |field: &Field| field.reading.as_ref().is_ok_and(|reading| reading.leaf == Some(leaf));
            let counter = self.fields.iter().position(holds_it).map(|counter| self.plain_column(counter));
            column.counter = counter.transpose()?.map(Box::new);
        }
        Ok(column)
    }

    fn plain_column(&self, index: usize) -> std::result::Result<Column, String> {
        let field = &self.fields[index];
        let Reading { shape, packing, .. } = field.reading.clone()?;
        Ok(Column {
            name: field.path.clone(),
            shape,
            packing,
            baskets: baskets::list(self.branch(index))?,
            counter: None,
        })
    }
}

/// Adds the field of a branch, followed by those of its leaves if it has several.
fn add_branch(fields: &mut Vec<Field>, branch: Node, parent: Option<usize>, schema: &Schema) {
    let own_name = bare(branch.get("fName").text());
    let leaves: Vec<_> = branch.get("fLeaves").items().collect();
    let (type_name, reading) = match (branch.notice(), branch.class(), &leaves[..]) {
        (Some(notice), ..) => (String::new(), Err(notice.to_owned())),
        (_, "TBranchElement", _) => elements::describe(branch, schema),
        (_, "TBranch", [_]) => leaves::describe(&leaves, 0),
        (_, "TBranch", _) => ("leaf list".into(), Err("it is a list of leaves; name one of them".into())),
        _ => (branch.get("fClassName").text().into(), Err(elements::HOLDS_OBJECTS.into())),
    };

    // A sub-branch's name repeats some or all of the names above it, depending on how the tree was made.
    let above = parent.map(|parent| &fields[parent]);
    let repeated = above.and_then(|above| own_name.strip_prefix(&above.aliases[0])?.strip_prefix('.'));
    let name = repeated.unwrap_or(own_name);
    let path = match (above, parent.and_then(|parent| top_of(fields, parent))) {
        (Some(above), _) if repeated.is_some() => format!("{}.{name}", above.path),
        (_, Some(top)) if !own_name.starts_with(&format!("{top}.")) => format!("{top}.{own_name}"),
        _ => own_name.to_owned(),
    };
    let leaf_name = |leaf: &Node| bare(leaf.get("fName").text()).to_owned();
    let field = Field {
        name: name.into(),
        title: branch.get("fTitle").text().into(),
        type_name,
        parent,
        aliases: [own_name.into(), if let [leaf] = &leaves[..] { leaf_name(leaf) } else { String::new() }],
        branch: branch.value().clone(),
        path,
        reading,
    };
    let index = fields.len();
    fields.push(field.clone());
    if branch.class() == "TBranch" && leaves.len() > 1 {
        fields.extend(leaves.iter().enumerate().map(|(position, leaf)| {
            let (type_name, reading) = leaves::describe(&leaves, position);
            Field {
                name: leaf_name(leaf),
                path: format!("{}.{}", field.path, leaf_name(leaf)),
                title: leaf.get("fTitle").text().into(),
                parent: Some(index),
                aliases: [String::new(), leaf_name(leaf)],
                branch: field.branch.clone(),
                type_name,
                reading,
            }
        }));
    }
}

fn top_of(fields: &[Field], index: usize) -> Option<&str> {
    std::iter::successors(fields.get(index), |field| fields.get(field.parent?)).last().map(|top| &*top.path)
}

/// A name without array dimensions, or the dot that asks for sub-branches to be prefixed.
fn bare(name: &str) -> &str {
    let name = if name.ends_with(']') { name.split('[').next().unwrap_or(name) } else { name };
    name.trim_end_matches('.')
}

/// A type as a user would write it: `Float_t[][3]`.
fn spell(number: &str, shape: &Shape) -> String {
    let fixed: String = shape.dimensions.iter().map(|size| format!("[{size}]")).collect();
    format!("{number}{}{fixed}", if shape.variable { "[]" } else { "" })
}
