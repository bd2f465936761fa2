//! A TTree or an RNTuple as a list of fields, and the columns that can be read from them.

mod names;

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

pub use names::Place;
use rootscope_io::{Document, File, Key, Node, NumberType, Result, Schema, Value, text};

use crate::column::{Basket, Container, Format, Part};
use crate::objects::{Ending, Projection};
use crate::{ChunkCache, Column, Item, Shape, Sources, rntuple, ttree};

/// How many baskets are searched for an object that tells what a collection holds.
const SAMPLED_BASKETS: usize = 16;

/// A branch, a leaf of a branch that has several, or a field of an RNTuple.
#[derive(Debug, Clone)]
pub struct Field {
    /// The name within its parent.
    pub name: String,
    /// The dotted name that is the field's alone.
    pub path: String,
    pub title: String,
    pub type_name: String,
    pub parent: Option<usize>,
    /// In the file, with the fields under it.
    pub stored_bytes: u64,
    /// Or why it cannot be read.
    pub shape: std::result::Result<Shape, String>,
    /// Of its objects.
    pub(crate) class: String,
    /// The branch's and the leaf's own names, by which an expression may also call the field.
    pub(crate) aliases: [String; 2],
    pub(crate) role: Role,
    pub(crate) origin: Origin,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// Its members, if it has any, are the fields under it.
    Split,
    /// The same, but they count as its parent's.
    Base,
    /// One of the fields under it has a value.
    Variant,
    /// It holds objects that are stored whole.
    Whole,
}

#[derive(Debug, Clone)]
pub(crate) enum Origin {
    Branch(ttree::Origin),
    Pages(rntuple::Origin),
}

/// What is read of a place.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
    /// Its numbers or strings; of objects, the lengths of their arrays.
    Values,
    /// Objects that are stored whole, each as JSON.
    Json,
    /// The numbers of the bits that are set in arrays of bytes.
    SetBits,
}

#[derive(Debug)]
pub struct Tree {
    pub entries: u64,
    /// A factor on the weight of every entry.
    pub weight: f64,
    fields: Vec<Field>,
    children: Vec<Vec<usize>>,
    document: Document,
    schema: Schema,
    clusters: rntuple::Clusters,
    /// The classes in collections whose type does not tell them, by path, and the collections that were asked about.
    classes: RefCell<HashMap<String, String>>,
    unsampled: RefCell<Vec<Place>>,
}

impl Tree {
    /// Reads a TTree, a TNtuple or an RNTuple.
    pub async fn open(file: &File, key: &Key) -> Result<Self> {
        let document = file.read(key).await?;
        if key.class_name != "ROOT::RNTuple" {
            return Self::new(document, file.schema());
        }
        let described = rntuple::describe(&**file.source(), key).await;
        let (fields, clusters) = described.map_err(|error| error.within(format!("the RNTuple \"{}\"", key.name)))?;
        Ok(Self { entries: clusters.entries(), clusters, ..Self::of_fields(fields, document, file.schema()) })
    }

    /// The TTree that has been read as `document`.
    pub fn new(document: Document, schema: &Schema) -> Result<Self> {
        let (fields, entries) = ttree::describe(document.root(), schema)?;
        let weight = document.root().get("fWeight").float().unwrap_or(1.0);
        Ok(Self { entries, weight, ..Self::of_fields(fields, document, schema) })
    }

    fn of_fields(mut fields: Vec<Field>, document: Document, schema: &Schema) -> Self {
        let mut children = vec![Vec::new(); fields.len()];
        for index in (0..fields.len()).rev() {
            if let Some(parent) = fields[index].parent {
                children[parent].push(index);
                fields[parent].stored_bytes = fields[parent].stored_bytes.saturating_add(fields[index].stored_bytes);
            }
        }
        children.iter_mut().for_each(|children| children.reverse());
        let (schema, (clusters, classes, unsampled)) = (schema.clone(), Default::default());
        Self { entries: 0, weight: 1.0, fields, children, document, schema, clusters, classes, unsampled }
    }

    /// Parents come before their children.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// The value that describes a field's branch. The fields of an RNTuple have none.
    pub fn branch(&self, field: usize) -> Node<'_> {
        self.document.root().with(match &self.fields[field].origin {
            Origin::Branch(origin) => &origin.branch,
            Origin::Pages(_) => &Value::Null,
        })
    }

    /// Describes where the values of a place lie in the file with the number `file`, or says why they cannot be read.
    pub fn column(&self, place: &Place, reading: Reading, file: u32) -> std::result::Result<Column, String> {
        let ending = if reading == Reading::Json { Ending::Json } else { Ending::Value };
        self.column_with(place, ending, reading == Reading::SetBits, file)
    }

    fn column_with(
        &self,
        place: &Place,
        ending: Ending,
        as_bits: bool,
        file: u32,
    ) -> std::result::Result<Column, String> {
        let field = &self.fields[place.field];
        let item = if ending == Ending::Value { place.shape.item } else { Item::Text };
        let stored = Shape { item, ..place.shape.clone() };
        let (container, baskets, counter, first_steps): (_, Vec<Basket>, _, _) = match &field.origin {
            Origin::Branch(origin) => {
                let packing = origin.packing.clone().ok_or("it has no values of its own")?;
                let counter = origin.counter.map(|counter| {
                    let place = self.place(counter)?;
                    let is_plain = matches!(&self.fields[counter].origin, Origin::Branch(its) if its.counter.is_none() && its.steps.is_none());
                    if !is_plain { return Err("the branch with its lengths is damaged".to_owned()); }
self.column(&place, Reading::Values, file).map(Box::new)
                });
                (
                    Container::Baskets(packing),
                    ttree::baskets(self.branch(place.field))?,
                    counter.transpose()?,
                    &origin.steps,
                )
            }
            Origin::Pages(origin) => {
                (Container::Pages(origin.packing.clone()), self.clusters.baskets(origin), None, &origin.steps)
            }
        };
        let projection =
            first_steps.as_ref().map(|first| Projection { steps: [&first[..], &place.steps].concat(), ending });
        let is_bytes =
            stored.item == Item::Number(NumberType::U8) && stored.levels.last() == Some(&crate::Level::Variable);
        if as_bits && !is_bytes || ending != Ending::Value && projection.is_none() {
            return Err("it is not stored as its class should be".into());
        }
        let mut hasher = DefaultHasher::new();
        (place.field, &place.path, &stored, ending as u8, as_bits).hash(&mut hasher);
        let shape = Shape { item: if as_bits { Item::Number(NumberType::U32) } else { item }, ..stored.clone() };
        let label =
            format!("{} {}", if matches!(container, Container::Pages(_)) { "field" } else { "branch" }, field.path);
        let format = Format { shape: stored, container, projection, as_bits };
        let part = Part {
            file,
            label,
            identity: hasher.finish(),
            first_entry: 0,
            entries: self.entries,
            format,
            baskets,
            counter,
        };
        Ok(Column { name: place.path.clone(), shape, parts: vec![part], join: None })
    }

    /// Looks into the collections in which a member was sought in vain because only their data tells their class.
    /// Says whether there were any, in which case the search may now succeed.
    pub async fn sample(&self, cache: &ChunkCache, sources: &Sources, file: u32) -> Result<bool> {
        let places = self.unsampled.take();
        for place in &places {
            let mut class = String::new();
            if let Ok(column) = self.column_with(place, Ending::ClassName, false, file) {
                for (entries, _) in column.baskets(&(0..self.entries)).into_iter().take(SAMPLED_BASKETS) {
                    let loaded = cache.load(sources, std::slice::from_ref(&column), &entries).await?;
                    let chunk = loaded[0].holding(entries.start).1;
                    if let Some(&end) = chunk.offsets.last().and_then(|ends| ends.iter().find(|&&end| end > 0)) {
                        class = text(&chunk.values.as_bytes()[..end as usize]);
                        break;
                    }
                }
            }
            self.classes.borrow_mut().insert(place.path.clone(), class);
        }
        Ok(!places.is_empty())
    }
}
