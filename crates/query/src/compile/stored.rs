//! Branches in an expression: their members, indices and methods, until they are read as numbers or strings.

use rootscope_columns::{Item as Held, Level, Place, Reading};
use rootscope_formula::{Dialect, Term};
use rootscope_io::NumberType;

use super::binder::{getter, with_suggestion};
use super::{Access, Compiler, Item, Made, TextTest, Value};

#[derive(Debug, Clone)]
pub(crate) struct Stored {
    pub table: usize,
    pub place: Place,
    /// For the outermost levels; nothing for empty brackets.
    pub indices: Vec<Option<Value>>,
    /// It was written with `@`, which means the collection and not what is in it.
    pub is_marked: bool,
}

impl Stored {
    pub fn is_object(&self) -> bool {
        self.place.shape.item == Held::Object
    }

    /// Whether it is a string, unless it is computed with.
    pub fn is_text(&self) -> bool {
        match self.place.shape.item {
            Held::Text => self.indices.len() <= self.place.shape.levels.len(),
            Held::Letter => self.indices.len() < self.place.shape.levels.len(),
            _ => false,
        }
    }

    pub(super) fn indexed(mut self, index: Option<Value>, dialect: Dialect) -> Made<Self> {
        // In C++, a mask leaves an array where it was, so the number of indices is for the language to judge.
        let (levels, name) = (self.place.shape.stored_levels(), &self.place.path);
        let constant = index.as_ref().and_then(|index| index.expression.as_constant());
        match (levels.get(self.indices.len()), constant) {
            _ if dialect == Dialect::Cpp => {}
            (None, _) if levels.is_empty() => return Err(format!("Cannot use {name}: it is not an array")),
            (None, _) => {
                return Err(format!("Cannot use {name}: it has no more than {} of these brackets", levels.len()));
            }
            (_, Some(index)) if index < 0.0 => return Err("An index cannot be negative".into()),
            (Some(&Level::Fixed(size)), Some(index)) if index >= f64::from(size) => {
                return Err(format!("Cannot use {name}: the index {index} is beyond its {size} elements"));
            }
            _ => {}
        }
        self.indices.push(index);
        Ok(self)
    }
}

impl Compiler<'_, '_> {
    /// The way into the first `rank` levels, of which `indices` have been given some.
    fn access(&mut self, stored: Stored, reading: Reading, rank: usize) -> Access {
        let Stored { table, place, mut indices, .. } = stored;
        let (column, mut levels) = (self.binder.column(table, &place, reading), place.shape.stored_levels());
        let masks = indices.iter().flatten().filter(|index| index.depth > 0).count();
        indices.resize(indices.len().max(rank + masks), None);
        if !self.binder.tables[table].index.is_empty() {
            levels.insert(0, Level::Optional);
            indices.insert(0, Some(Value::integer(0)));
        }
        let number = if reading == Reading::SetBits { NumberType::U32 } else { place.shape.item.number_type() };
        Access { column, levels, indices, number }
    }

    pub(super) fn read(&mut self, mut stored: Stored) -> Made<Value> {
        let (tree, name) = (&self.binder.tables[stored.table].tree, stored.place.path.clone());
        let mut reading = Reading::Values;
        match stored.place.shape.item {
            Held::Object
                if let Some(bytes) =
                    tree.member(&stored.place, "fAllBits")?.filter(|_| stored.place.class == "TBits") =>
            {
                (stored.place, reading) = (bytes, Reading::SetBits);
            }
            Held::Object => {
                let members = tree.members(&stored.place);
                let example = members.iter().find(|member| !["fUniqueID", "fBits"].contains(&member.as_str()));
                let example = example.map(|member| format!("; name one of its members, such as {name}.{member}"));
                return Err(format!("Cannot use {name}: it holds objects{}", example.unwrap_or_default()));
            }
            Held::Text if stored.is_text() && self.language.dialect() == Dialect::Cpp => {
                return Err(format!("Cannot use {name}: it is a string, which can only be compared with another"));
            }
            // TTree::Draw computes with the first byte of a string.
            Held::Text if stored.is_text() => {
                stored.indices.resize(stored.place.shape.levels.len(), None);
                stored.indices.push(Some(Value::integer(0)));
            }
            _ => {}
        }
        let rank = stored.place.shape.stored_levels().len();
        let access = self.access(stored, reading, rank);
        self.language.read(access)
    }

    /// The way to a string, or to an array of bytes that stands for one.
    pub fn text_access(&mut self, stored: Stored) -> Made<Access> {
        let shape = &stored.place.shape;
        let is_bytes = shape.item.number_type().width() == 1
            && !matches!(shape.item, Held::Object | Held::Number(NumberType::Bool));
        match shape.stored_levels().len().checked_sub(1) {
            Some(rank) if is_bytes && stored.indices.len() <= rank => Ok(self.access(stored, Reading::Values, rank)),
            _ => Err(format!("{} is not a string", stored.place.path)),
        }
    }

    pub(super) fn member(&mut self, object: Item, names: &str) -> Made<Item> {
        let mut stored = match object {
            Item::Stored(stored) => stored,
            Item::Table(table) => {
                return self.binder.resolve(&format!("{}.{names}", self.binder.tables[table].alias), &[]);
            }
            _ => return Err(format!("There is no member {names} in a number or a computed vector")),
        };
        let tree = &self.binder.tables[stored.table].tree;
        for name in names.replace('@', "").split('.') {
            let missing = || {
                with_suggestion(
                    format!("{} has no member {name}", stored.place.path),
                    name,
                    &tree.members(&stored.place),
                )
            };
            let place = tree.member(&stored.place, name)?.ok_or_else(missing)?;
            stored = stored.moved_to(place);
        }
        Ok(Item::Stored(Stored { is_marked: names.contains('@'), ..stored }))
    }

    pub(super) fn method(&mut self, object: Item, name: &str, mut arguments: Vec<Item>) -> Made<Item> {
        let is_collections =
            matches!(name, "size" | "empty" | "at" | "front" | "back" | "GetEntries" | "GetEntriesFast");
        if !is_collections && self.is_vector(&object) {
            // A class that derives from a vector has getters of its own as well.
            let vector = self.as_vector(object.clone())?;
            match self.vector_method(vector, name, &arguments) {
                Err(_) if arguments.is_empty() && matches!(object, Item::Stored(_)) => {}
                made => return made,
            }
        }
        let stored = match object {
            Item::Stored(stored) => stored,
            Item::Vector(vector) if matches!(name, "size" | "empty") => {
                return self.method(Item::Value(vector.first()), name, arguments);
            }
            other => {
                let (object, arguments) = (self.number(other)?, self.numbers(arguments)?);
                return self.language.method(object, name, arguments).map(Item::Value);
            }
        };
        let (tree, path) = (&self.binder.tables[stored.table].tree, stored.place.path.clone());
        let is_array = stored.indices.len() < stored.place.shape.stored_levels().len();
        let getter = if arguments.is_empty() && stored.is_object() && !stored.is_marked {
            getter(tree, &stored.place, name)?
        } else {
            None
        };
        let dialect = self.language.dialect();
        Ok(Item::Value(match (name, arguments.len()) {
            _ if let Some(place) = getter => return Ok(Item::Stored(stored.moved_to(place))),
            ("c_str" | "Data" | "data", 0) if stored.is_text() => return Ok(Item::Stored(stored)),
            ("Contains" | "contains", 1) => {
                self.test_text(TextTest::Contains, vec![Item::Stored(stored), arguments.remove(0)])?
            }
            ("size" | "length" | "Length" | "GetEntries" | "GetEntriesFast" | "GetSize", 0) if is_array => {
                self.size(stored)?
            }
            ("empty", 0) if is_array => Value::of_term(&Term::Not, vec![self.size(stored)?], dialect)?,
            ("has_value", 0) if is_array => Value::about("a>0", &[self.size(stored)?])?,
            ("at" | "At", 1) => return self.index(Item::Stored(stored), arguments.remove(0)),
            ("front" | "value", 0) if is_array => {
                return self.index(Item::Stored(stored), Item::Value(Value::integer(0)));
            }
            ("back", 0) if is_array => {
                let last = Value::about("a-1", &[self.size(stored.clone())?])?;
                return self.index(Item::Stored(stored), Item::Value(last));
            }
            _ if dialect == Dialect::Cpp && !stored.is_object() => {
                let (object, arguments) = (self.read(stored)?, self.numbers(arguments)?);
                self.language.method(object, name, arguments)?
            }
            _ => {
                return Err(format!(
                    "The method {name} of {path} cannot be evaluated: a file has data, but no code. Only getters and vectors' methods work"
                ));
            }
        }))
    }

    fn size(&mut self, stored: Stored) -> Made<Value> {
        let (tree, Place { path, shape, .. }) = (&self.binder.tables[stored.table].tree, &stored.place);
        // In TTree::Draw it is the member's own array that is measured, for each object that has one.
        let owner = path.rsplit_once('.').and_then(|(owner, _)| tree.resolve(owner).ok()?);
        let inherited = owner.map(|owner| owner.shape.levels.len()).filter(|&levels| levels < shape.levels.len());
        let rank = match self.language.dialect() {
            Dialect::Cpp => 0,
            _ if shape.item == Held::Text && !stored.is_marked => shape.levels.len(),
            _ => inherited.unwrap_or(0),
        };
        let access = self.access(stored, Reading::Values, rank);
        self.language.size(access)
    }
}

impl Stored {
    /// Once any index has been given, those that come after a member are that member's own.
    pub(super) fn moved_to(mut self, place: Place) -> Self {
        if !self.indices.is_empty() && self.indices.iter().flatten().all(|index| index.depth == 0) {
            self.indices.resize(self.place.shape.levels.len().max(self.indices.len()), None);
        }
        Self { place, ..self }
    }
}
