//! Serves requests, keeping files open and recent objects and columns at hand.

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use rootscope_columns::{ChunkCache, Tree};
use rootscope_io::{Document, File, Key, Node, Source, Value, to_json};
use rootscope_model::{Drawable, Kind};
use rootscope_query::Plan;

use crate::{Description, KeyInfo, Outline, Packed, Reply, Request, Target, data, inspect};

/// How many objects, and how many bytes of them, stay parsed. The latest always does.
const RECENT_OBJECTS: usize = 16;
const RECENT_BYTES: u64 = 64 << 20;

/// Why a request failed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Reading(#[from] rootscope_io::Error),
    #[error(transparent)]
    Model(#[from] rootscope_model::Error),
    #[error(transparent)]
    Query(#[from] rootscope_query::Error),
    #[error("\"{0}\" is not a tree.")]
    NotTree(String),
    #[error("\"{0}\" is neither a histogram nor a graph. Use toJSON for its members, or draw it and export CSV.")]
    NoData(String),
}

/// One worker's state. Requests may overlap while they wait for bytes.
pub struct Engine {
    files: RefCell<HashMap<u32, Rc<File>>>,
    recent: RefCell<VecDeque<(u32, Rc<Parsed>)>>,
    chunks: ChunkCache,
}

struct Parsed {
    key: Key,
    kind: Kind,
    contents: Contents,
}

enum Contents {
    Object(Document),
    Tree(Tree),
}

/// What a path leads to: an object, or a field of it if it is a tree.
struct Found {
    parsed: Rc<Parsed>,
    field: Option<usize>,
}

impl Found {
    fn node(&self) -> Node<'_> {
        match (&self.parsed.contents, self.field) {
            (Contents::Object(document), _) => document.root(),
            (Contents::Tree(tree), None) => tree.document().root(),
            (Contents::Tree(tree), Some(field)) => tree.branch(field),
        }
    }

    fn tree(&self) -> Result<&Tree, Error> {
        match &self.parsed.contents {
            Contents::Tree(tree) => Ok(tree),
            Contents::Object(_) => Err(Error::NotTree(self.parsed.key.name.clone())),
        }
    }
}

impl Engine {
    /// An engine that keeps up to `cache_bytes` of decoded columns.
    pub fn new(cache_bytes: usize) -> Self {
        Self { files: RefCell::default(), recent: RefCell::default(), chunks: ChunkCache::new(cache_bytes) }
    }

    /// Frees all that is held of a file.
    pub fn close(&self, id: u32) {
        self.files.borrow_mut().remove(&id);
        self.recent.borrow_mut().retain(|(file, _)| *file != id);
        self.chunks.forget(id);
    }

    /// Answers a request about `source`, which is opened if need be. `id` is any number that stands for this source alone.
    pub async fn serve(&self, id: u32, source: Rc<dyn Source>, request: Request) -> Result<Reply, Error> {
        let open = OpenFile { engine: self, id, source: &source };
        Ok(match request {
            Request::Open => Reply::Opened(open.file().await?.notices().to_vec()),
            Request::List(path) => {
                Reply::Keys(open.file().await?.directory(&path).await?.keys().iter().map(key_info).collect())
            }
            Request::Drawables(path) => Reply::Keys(open.drawables(&path).await?),
            Request::Outline(path) => Reply::Outline(Packed(open.outline(&path).await?)),
            Request::Get(path) => Reply::Description(open.describe(&path).await?),
            Request::Json(Target::Stored(path)) => Reply::Json(to_json(open.find(&path).await?.node())),
            Request::Json(Target::Computed(Packed(Drawable::Histogram(histogram)))) => {
                Reply::Json(to_json(histogram.to_root().root()))
            }
            Request::Json(Target::Computed(_)) => {
                return Err(rootscope_model::Error::Unsupported("TGraph".into()).into());
            }
            Request::Data(Target::Stored(path)) => {
                Reply::Data(data::of(&open.drawable(&path).await?).ok_or(Error::NoData(path))?)
            }
            Request::Data(Target::Computed(Packed(object))) => {
                Reply::Data(data::of(&object).ok_or_else(|| Error::NoData("result".into()))?)
            }
            Request::Drawable(path) => Reply::Drawable(Packed(open.drawable(&path).await?)),
            Request::Inspect { path, trail, first } => {
                Reply::Members(Packed(inspect::page(open.find(&path).await?.node(), &trail, first)))
            }
            Request::Plan { path, query } => {
                Reply::Plan(Packed(Plan::new(open.find(&path).await?.tree()?, &query)?.into()))
            }
            Request::Execute(Packed(task)) => {
                Reply::Partial(Packed(task.execute(id, &*source, &self.chunks).await?.into()))
            }
        })
    }
}

fn key_info(key: &Key) -> KeyInfo {
    KeyInfo { name: key.name.clone(), cycle: key.cycle, class_name: key.class_name.clone(), title: key.title.clone() }
}

fn latest_cycles(keys: &[Key]) -> HashMap<&String, u16> {
    let mut latest = HashMap::new();
    for key in keys {
        latest.entry(&key.name).and_modify(|cycle| *cycle = key.cycle.max(*cycle)).or_insert(key.cycle);
    }
    latest
}

/// The engine, as seen by a request about one file.
struct OpenFile<'a> {
    engine: &'a Engine,
    id: u32,
    source: &'a Rc<dyn Source>,
}

impl OpenFile<'_> {
    async fn file(&self) -> Result<Rc<File>, Error> {
        if let Some(file) = self.engine.files.borrow().get(&self.id) {
            return Ok(file.clone());
        }
        let file = Rc::new(File::open(self.source.clone()).await?);
        self.engine.files.borrow_mut().insert(self.id, file.clone());
        Ok(file)
    }

    async fn find(&self, path: &str) -> Result<Found, Error> {
        let file = self.file().await?;
        let (key, rest) = file.descend(path).await?;
        let parsed = self.parse(&file, key).await?;
        // JSROOT's paths name each level of branches in full.
        let field = match &parsed.contents {
            _ if rest.is_empty() => return Ok(Found { parsed, field: None }),
            Contents::Tree(tree) => [rest, &rest.replace('/', "."), rest.rsplit('/').next().unwrap_or(rest)]
                .iter()
                .find_map(|name| tree.find(name)),
            Contents::Object(_) => None,
        };
        let missing = || rootscope_io::Error::NotFound { name: rest.into(), place: format!("\"{}\"", parsed.key.name) };
        Ok(Found { field: Some(field.ok_or_else(missing)?), parsed })
    }

    async fn parse(&self, file: &File, key: Key) -> Result<Rc<Parsed>, Error> {
        let known =
            self.engine.recent.borrow().iter().find(|(id, parsed)| *id == self.id && parsed.key == key).cloned();
        if let Some((_, parsed)) = known {
            return Ok(parsed);
        }
        let kind = Kind::of(&key.class_name, file.schema());
        let contents = match kind {
            Kind::Tree => Contents::Tree(Tree::new(file.read(&key).await?, file.schema())?),
            Kind::Directory => {
                let (mut document, text) = (Document::default(), |text: &str| Value::Text(text.into()));
                let root =
                    document.add(&key.class_name, vec![("fName", text(&key.name)), ("fTitle", text(&key.title))]);
                document.set_root(root);
                Contents::Object(document)
            }
            _ => Contents::Object(file.read(&key).await?),
        };
        let parsed = Rc::new(Parsed { key, kind, contents });
        let (mut recent, mut bytes) = (self.engine.recent.borrow_mut(), u64::from(parsed.key.object_len));
        recent.truncate(RECENT_OBJECTS - 1);
        recent.retain(|(_, older)| {
            bytes += u64::from(older.key.object_len);
            bytes <= RECENT_BYTES
        });
        recent.push_front((self.id, parsed.clone()));
        Ok(parsed)
    }

    async fn drawable(&self, path: &str) -> Result<Drawable, Error> {
        Ok(Drawable::from_root(self.find(path).await?.node(), self.file().await?.schema())?)
    }

    async fn drawables(&self, path: &str) -> Result<Vec<KeyInfo>, Error> {
        let file = self.file().await?;
        let directory = file.directory(path).await?;
        let latest = latest_cycles(directory.keys());
        let is_drawn = |key: &&Key| {
            matches!(Kind::of(&key.class_name, file.schema()), Kind::Histogram | Kind::Graph | Kind::Picture)
        };
        Ok(directory
            .keys()
            .iter()
            .filter(|key| latest[&key.name] == key.cycle)
            .filter(is_drawn)
            .map(key_info)
            .collect())
    }

    async fn describe(&self, path: &str) -> Result<Description, Error> {
        let found = self.find(path).await?;
        let (Key { class_name, name, title, .. }, tree) = (found.parsed.key.clone(), found.tree().ok());
        let entries = tree.map(|tree| tree.entries as f64);
        let Some(field) = tree.zip(found.field).map(|(tree, field)| &tree.fields()[field]) else {
            return Ok(Description { class_name, name, title, kind: found.parsed.kind, entries, tree: None });
        };
        let rest = self.file().await?.descend(path).await?.1;
        Ok(Description {
            class_name: found.node().class().into(),
            name: field.path.clone(),
            title: field.title.clone(),
            kind: Kind::Branch,
            entries,
            tree: path.strip_suffix(rest).map(|tree| tree.trim_end_matches('/').into()),
        })
    }

    async fn outline(&self, path: &str) -> Result<Vec<Outline>, Error> {
        let file = self.file().await?;
        if !path.is_empty() && !file.key(path).await?.is_directory() {
            let found = self.find(path).await?;
            let fields = found.tree()?.fields().iter().map(|field| Outline {
                name: field.name.clone(),
                path: field.path.clone(),
                class_name: field.type_name.clone(),
                title: field.title.clone(),
                kind: if field.shape().is_ok() { Kind::Branch } else { Kind::Other },
                parent: field.parent,
            });
            return Ok(fields.collect());
        }
        let directory = file.directory(path).await?;
        let (latest, mut kinds) = (latest_cycles(directory.keys()), HashMap::new());
        for key in directory.keys() {
            kinds.entry(&key.class_name).or_insert_with(|| Kind::of(&key.class_name, file.schema()));
        }
        let keys = directory.keys().iter().map(|key| Outline {
            name: if latest[&key.name] == key.cycle { key.name.clone() } else { format!("{};{}", key.name, key.cycle) },
            path: String::new(),
            class_name: key.class_name.clone(),
            title: key.title.clone(),
            kind: kinds[&key.class_name],
            parent: None,
        });
        Ok(keys.collect())
    }
}
