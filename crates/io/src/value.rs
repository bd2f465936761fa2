//! Self-describing values. Objects live side by side in a [`Document`] and point to each other by
//! number, so that shared and circular references need no special care.

use std::sync::Arc;

use crate::Numbers;

/// An object's place in its [`Document`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ObjectId(pub(crate) usize);

impl ObjectId {
    /// The object's place in [`Document::objects`].
    pub fn index(self) -> usize {
        self.0
    }
}

/// The value of a member.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Null,
    Bool(bool),
    Int(i64),
    UInt(u64),
    Float(f32),
    Double(f64),
    Text(String),
    Numbers(Numbers),
    List(Vec<Value>),
    Object(ObjectId),
}

/// An instance of a class. The members of its bases come first, under their own names.
#[derive(Debug, Clone)]
pub struct Object {
    pub class: Arc<str>,
    pub members: Vec<(Arc<str>, Value)>,
    /// Why members are missing or doubtful, if any are.
    pub notice: Option<String>,
}

impl Object {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.members.iter().rev().find(|(member, _)| &**member == name).map(|(_, value)| value)
    }
}

/// A stored object and everything that it points to.
#[derive(Debug, Clone)]
pub struct Document {
    pub(crate) objects: Vec<Object>,
    pub(crate) root: Value,
    /// For each object that a TRef may point to, in order: the number of the process that made it.
    pub(crate) processes: Vec<(ObjectId, u16)>,
}

impl Default for Document {
    fn default() -> Self {
        Self { objects: Vec::new(), root: Value::Null, processes: Vec::new() }
    }
}

impl Document {
    pub fn root(&self) -> Node<'_> {
        Node { document: self, value: &self.root }
    }

    pub fn set_root(&mut self, root: Value) {
        self.root = root;
    }

    /// Adds an object, and gives the value that points to it.
    pub fn add(&mut self, class: &str, members: Vec<(&str, Value)>) -> Value {
        let members = members.into_iter().map(|(name, value)| (name.into(), value)).collect();
        self.objects.push(Object { class: class.into(), members, notice: None });
        Value::Object(ObjectId(self.objects.len() - 1))
    }

    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    pub fn node<'a>(&'a self, value: &'a Value) -> Node<'a> {
        Node { document: self, value }
    }

    /// The value that points to the object at a place in [`Self::objects`].
    pub fn pointer(&self, index: usize) -> Option<Value> {
        (index < self.objects.len()).then_some(Value::Object(ObjectId(index)))
    }

    /// Gives the object that `target` points to a member, in place of any of that name.
    pub fn set(&mut self, target: &Value, name: &str, value: impl Into<Value>) {
        let Value::Object(ObjectId(index)) = target else { return };
        let members = &mut self.objects[*index].members;
        match members.iter_mut().rev().find(|(member, _)| &**member == name) {
            Some((_, own)) => *own = value.into(),
            None => members.push((name.into(), value.into())),
        }
    }

    /// Copies a value of another document, with all that it points to.
    pub fn graft(&mut self, node: Node) -> Value {
        fn renumber(value: &mut Value, place: &mut dyn FnMut(ObjectId) -> ObjectId) {
            match value {
                Value::Object(id) => *id = place(*id),
                Value::List(items) => items.iter_mut().for_each(|item| renumber(item, place)),
                _ => {}
            }
        }
        let (first, mut order, mut places) = (self.objects.len(), Vec::new(), rustc_hash::FxHashMap::default());
        let mut copy = |value: &mut Value, order: &mut Vec<ObjectId>| {
            renumber(value, &mut |id| {
                *places.entry(id).or_insert_with(|| {
                    order.push(id);
                    ObjectId(first + order.len() - 1)
                })
            })
        };
        let mut top = node.value.clone();
        copy(&mut top, &mut order);
        while let Some(&id) = order.get(self.objects.len() - first) {
            let mut object = node.document.objects[id.0].clone();
            object.members.iter_mut().for_each(|(_, value)| copy(value, &mut order));
            self.processes.extend(node.document.process_of(id).map(|process| (ObjectId(self.objects.len()), process)));
            self.objects.push(object);
        }
        top
    }

    pub(crate) fn process_of(&self, id: ObjectId) -> Option<u16> {
        let at = self.processes.binary_search_by_key(&id.0, |(own, _)| own.0).ok()?;
        Some(self.processes[at].1)
    }
}

/// A value together with its document, so that references can be followed. A missing member is a null node.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a Document,
    value: &'a Value,
}

impl<'a> Node<'a> {
    pub fn value(self) -> &'a Value {
        self.value
    }

    /// Another value of the same document.
    pub fn with(self, value: &'a Value) -> Self {
        Self { value, ..self }
    }

    pub(crate) fn process(self) -> Option<u16> {
        self.document.process_of(self.id()?)
    }

    pub fn is_null(self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub fn id(self) -> Option<ObjectId> {
        match self.value {
            Value::Object(id) => Some(*id),
            _ => None,
        }
    }

    pub fn object(self) -> Option<&'a Object> {
        self.document.objects.get(self.id()?.0)
    }

    /// The class of an object; empty for other values.
    pub fn class(self) -> &'a str {
        self.object().map_or("", |object| &object.class)
    }

    pub fn notice(self) -> Option<&'a str> {
        self.object()?.notice.as_deref()
    }

    pub fn get(self, member: &str) -> Self {
        self.with(self.object().and_then(|object| object.get(member)).unwrap_or(&Value::Null))
    }

    pub fn has(self, member: &str) -> bool {
        self.object().is_some_and(|object| object.get(member).is_some())
    }

    /// The elements of a list or of one of ROOT's collections.
    pub fn items(self) -> impl Iterator<Item = Node<'a>> {
        let items = match (self.value, self.get("arr").value) {
            (Value::List(items), _) | (_, Value::List(items)) => items.as_slice(),
            _ => &[],
        };
        items.iter().map(move |item| self.with(item))
    }

    /// The text of a string; empty for other values.
    pub fn text(self) -> &'a str {
        match self.value {
            Value::Text(text) => text,
            _ => "",
        }
    }

    pub fn numbers(self) -> Option<&'a Numbers> {
        match self.value {
            Value::Numbers(numbers) => Some(numbers),
            _ => None,
        }
    }

    /// The numbers of an array; none for other values.
    pub fn floats(self) -> Vec<f64> {
        self.numbers().map(Numbers::to_f64).unwrap_or_default()
    }

    pub fn float(self) -> Option<f64> {
        match *self.value {
            Value::Float(value) => Some(value.into()),
            Value::Double(value) => Some(value),
            Value::UInt(value) => Some(value as f64),
            _ => self.int().map(|value| value as f64),
        }
    }

    pub fn int(self) -> Option<i64> {
        self.value.int()
    }
}

impl Value {
    /// The value as an integer. Old classes keep counts in doubles, so those are accepted too.
    pub fn int(&self) -> Option<i64> {
        match *self {
            Self::Bool(value) => Some(value.into()),
            Self::Int(value) => Some(value),
            Self::UInt(value) => value.try_into().ok(),
            Self::Double(value) => Some(value as i64),
            _ => None,
        }
    }
}

macro_rules! values_from {
    ($($kind:ty => $make:expr),* $(,)?) => {$(
        impl From<$kind> for Value {
            fn from(own: $kind) -> Self {
                $make(own)
            }
        }
    )*};
}

values_from! {
    bool => Value::Bool,
    i32 => |own: i32| Value::Int(own.into()),
    i64 => Value::Int,
    u64 => Value::UInt,
    usize => |own| Value::UInt(own as u64),
    f64 => Value::Double,
    &str => |own: &str| Value::Text(own.into()),
    String => Value::Text,
    Numbers => Value::Numbers,
    Vec<f64> => |own| Value::Numbers(Numbers::F64(own)),
    Vec<Value> => Value::List,
}
