//! Keeps files open and recent objects parsed, and finds what a path leads to.

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use rootscope_columns::{Sources, Tree};
use rootscope_io::{Document, Error, File, GDML_CLASS, Key, Node, Result, Value, within};
use rootscope_model::Kind;
use rootscope_query::{Library, Pending};

use crate::Description;

/// How many objects, and how many bytes of them, stay parsed. The latest always does.
const RECENT_OBJECTS: usize = 128;
const RECENT_BYTES: u64 = 32 << 20;

#[derive(Default)]
pub struct Shelf {
    files: RefCell<HashMap<u32, Rc<File>>>,
    recent: RefCell<VecDeque<(u32, Rc<Parsed>)>>,
}

struct Parsed {
    key: Key,
    kind: Kind,
    contents: Contents,
}

enum Contents {
    Object(Document),
    Tree(Rc<Tree>),
}

/// What a path leads to: an object, or a field of it if it is a tree.
pub(crate) struct Found {
    parsed: Rc<Parsed>,
    /// With the dotted name of the field, or of the member within its objects.
    field: Option<(usize, String)>,
    /// An item or a member within an object that is no tree, with its kind and its name in the path.
    inner: Option<(Value, Kind, String)>,
    /// How much of the path comes after the object.
    rest_len: usize,
}

impl Shelf {
    pub fn close(&self, id: u32) {
        self.files.borrow_mut().remove(&id);
        self.recent.borrow_mut().retain(|(file, _)| *file != id);
    }
}

impl Found {
    pub fn node(&self) -> Node<'_> {
        match (&self.parsed.contents, &self.field) {
            (Contents::Object(document), _) => {
                self.inner.as_ref().map_or(document.root(), |(value, ..)| document.node(value))
            }
            (Contents::Tree(tree), None) => tree.document().root(),
            (Contents::Tree(tree), Some((field, _))) => tree.branch(*field),
        }
    }

    pub fn tree(&self) -> Option<&Rc<Tree>> {
        if let Contents::Tree(tree) = &self.parsed.contents { Some(tree) } else { None }
    }

    pub fn description(&self, path: &str) -> Description {
        let Key { class_name, name, title, .. } = self.parsed.key.clone();
        if let Some((_, kind, name)) = self.inner.clone() {
            let (class_name, title) = (self.node().class().into(), self.node().get("fTitle").text().into());
            let name = Some(self.node().get("fName").text()).filter(|own| !own.is_empty()).map_or(name, String::from);
            return Description { class_name, name, title, kind, entries: None, tree: None };
        }
        let entries = self.tree().map(|tree| tree.entries as f64);
        let Some((tree, (field, name))) = self.tree().zip(self.field.clone()) else {
            return Description { class_name, name, title, kind: self.parsed.kind, entries, tree: None };
        };
        let class_name = Some(self.node().class()).filter(|class| !class.is_empty()).unwrap_or("ROOT::RField").into();
        let tree_path = path[..path.len() - self.rest_len].trim_end_matches('/');
        Description {
            class_name,
            name,
            title: tree.fields()[field].title.clone(),
            kind: Kind::Branch,
            entries,
            tree: Some(tree_path.into()),
        }
    }
}

/// Trees and geometries are only read by their keys.
pub(crate) fn kind_within(class: &str, file: &File) -> Kind {
    Some(Kind::of(class, file.schema()))
        .filter(|kind| matches!(kind, Kind::Histogram | Kind::Graph | Kind::Picture))
        .unwrap_or(Kind::Other)
}

/// The shelf, with the sources that a request has brought.
#[derive(Clone, Copy)]
pub struct Opener<'a> {
    pub shelf: &'a Shelf,
    pub sources: &'a Sources,
}

impl Opener<'_> {
    pub async fn file(self, id: u32) -> Result<Rc<File>> {
        if let Some(file) = self.shelf.files.borrow().get(&id) {
            return Ok(file.clone());
        }
        let file = Rc::new(File::open(self.sources.get(id)?.clone()).await?);
        self.shelf.files.borrow_mut().insert(id, file.clone());
        Ok(file)
    }

    /// A geometry is large, and is read by another part of the engine, so its key alone describes it.
    pub async fn describe(self, id: u32, path: &str) -> Result<Description> {
        let file = self.file(id).await?;
        match file.descend(path).await? {
            (Key { class_name, name, title, .. }, "") if Kind::of(&class_name, file.schema()) == Kind::Geometry => {
                Ok(Description { class_name, name, title, kind: Kind::Geometry, entries: None, tree: None })
            }
            _ => Ok(self.find(id, path).await?.description(path)),
        }
    }

    pub(crate) async fn find(self, id: u32, path: &str) -> Result<Found> {
        let file = self.file(id).await?;
        let (key, rest) = file.descend(path).await?;
        let mut found =
            Found { parsed: self.parse(id, &file, key).await?, field: None, inner: None, rest_len: rest.len() };
        if let Some(tree) = found.tree().filter(|_| !rest.is_empty()).cloned() {
            // JSROOT's paths name each level of branches in full.
            let names = [rest, &rest.replace('/', "."), rest.rsplit('/').next().unwrap_or(rest)].map(String::from);
            let field = names
                .iter()
                .find_map(|name| tree.find_branch(name))
                .map(|field| (field, tree.fields()[field].path.clone()));
            found.field = field.or_else(|| tree.resolve(&names[1]).ok()?.map(|place| (place.field(), place.path)));
        } else if !rest.is_empty() {
            let inner = |node: Node| {
                (node.value().clone(), kind_within(node.class(), &file), rest.rsplit('/').next().unwrap_or(rest).into())
            };
            found.inner = within(found.node(), rest, file.schema()).map(inner);
        }
        match found.field {
            None if !rest.is_empty() && found.inner.is_none() => {
                Err(Error::NotFound { name: rest.into(), place: format!("\"{}\"", found.parsed.key.name) })
            }
            _ => Ok(found),
        }
    }

    async fn parse(self, id: u32, file: &File, key: Key) -> Result<Rc<Parsed>> {
        let known = self.shelf.recent.borrow().iter().find(|(file, parsed)| *file == id && parsed.key == key).cloned();
        if let Some((_, parsed)) = known {
            return Ok(parsed);
        }
        let kind = Kind::of(&key.class_name, file.schema());
        let contents = match kind {
            Kind::Tree => Contents::Tree(Tree::open(file, &key).await?.into()),
            _ if kind == Kind::Directory || key.class_name == GDML_CLASS => {
                let (mut document, text) = (Document::default(), |text: &str| Value::Text(text.into()));
                let root =
                    document.add(&key.class_name, vec![("fName", text(&key.name)), ("fTitle", text(&key.title))]);
                document.set_root(root);
                Contents::Object(document)
            }
            _ => Contents::Object(file.read_with_targets(&key).await?),
        };
        let parsed = Rc::new(Parsed { key, kind, contents });
        let (mut recent, mut bytes) = (self.shelf.recent.borrow_mut(), u64::from(parsed.key.object_len));
        recent.truncate(RECENT_OBJECTS - 1);
        recent.retain(|(_, older)| {
            bytes += u64::from(older.key.object_len);
            bytes <= RECENT_BYTES
        });
        recent.push_front((id, parsed.clone()));
        Ok(parsed)
    }
}

impl Library for Opener<'_> {
    fn tree<'a>(&'a self, file: u32, path: &'a str) -> Pending<'a, Rc<Tree>> {
        Box::pin(async move {
            let tree = self.find(file, path).await?.tree().cloned();
            tree.ok_or_else(|| rootscope_query::Error::Refused(format!("\"{path}\" is not a tree")))
        })
    }

    fn object<'a>(&'a self, file: u32, path: &'a str, classes: &'a [&str]) -> Pending<'a, Option<Document>> {
        Box::pin(async move {
            let file = self.file(file).await?;
            match file.key(path).await {
                Ok(key) if classes.iter().any(|class| file.schema().inherits(&key.class_name, class)) => {
                    Ok(Some(file.read(&key).await?))
                }
                Ok(_) | Err(Error::NotFound { .. } | Error::NotDirectory(_)) => Ok(None),
                Err(error) => Err(error.into()),
            }
        })
    }
}
