//! Saves from fixtures into memory, and opens the result.
#![allow(dead_code, reason = "each test program uses a part")]

use std::rc::Rc;

use rootscope_columns::{ChunkCache, Sources};
use rootscope_engine::{Opener, Shelf};
use rootscope_fixtures::{block_on, read};
use rootscope_io::{File, to_json};
use rootscope_model::Drawable;
use rootscope_query::{Dataset, Library, Member, Session, Values};
use rootscope_save::{Item, Saving, save};
use rootscope_store::Memory;

/// Files are numbered in the order in which they are given.
pub struct Files(pub Vec<Vec<u8>>);

pub struct Saved {
    pub bytes: Vec<u8>,
    pub notices: String,
}

impl Files {
    pub fn of(names: &[&str]) -> Self {
        Self(names.iter().map(|name| rootscope_fixtures::bytes(name)).collect())
    }

    pub fn sources(&self) -> Sources {
        (0..).zip(&self.0).fold(Sources::default(), |all, (id, bytes)| all.with(id, Rc::new(bytes.clone())))
    }

    pub fn try_with(&self, items: Vec<(&str, Item)>, saving: Saving) -> Result<Saved, String> {
        let (items, sink) = (items.into_iter().map(|(path, item)| (path.into(), item)).collect(), Memory::default());
        let files = (0..self.0.len() as u32).map(|id| (id, format!("file {id}"))).collect();
        let outcome = block_on(save(&Saving { items, files, ..saving }, &self.sources(), &sink, &|_, _, _| {}));
        assert!(outcome.is_ok() || !sink.0.borrow().starts_with(b"root"), "a failed save has ROOT's signature");
        outcome
            .map(|notices| Saved { bytes: sink.0.take(), notices: notices.join(" ") })
            .map_err(|error| error.to_string())
    }

    pub fn save(&self, items: Vec<(&str, Item)>) -> Saved {
        self.try_with(items, Saving::default()).unwrap()
    }

    pub fn refusal(&self, items: Vec<(&str, Item)>) -> String {
        self.try_with(items, Saving::default()).err().expect("it is refused")
    }

    /// The tree at one path of each file.
    pub fn chain(&self, path: &str) -> Dataset {
        let open = Opener { shelf: &Shelf::default(), sources: &self.sources() };
        let member = |file| Member {
            file,
            file_name: format!("file {file}"),
            path: path.into(),
            entries: block_on(open.tree(file, path)).unwrap().entries,
        };
        Dataset { members: (0..self.0.len() as u32).map(member).collect(), ..Dataset::default() }
    }

    /// The values of a branch of the first file's tree, in some entries or in all.
    pub fn values(&self, path: &str, branch: &str, list: Option<&[u64]>) -> Result<Values, String> {
        let (sources, dataset) = (self.sources(), Dataset { list: list.map(Vec::from), ..self.chain(path) });
        let library = &Opener { shelf: &Shelf::default(), sources: &sources };
        let session = Session { dataset: &dataset, library, sources: &sources, cache: &ChunkCache::new(1 << 24) };
        block_on(session.array(branch, 0, u64::MAX)).map_err(|error| error.to_string())
    }

    pub fn branches(&self, path: &str) -> Vec<String> {
        let tree = block_on(Opener { shelf: &Shelf::default(), sources: &self.sources() }.tree(0, path)).unwrap();
        tree.fields().iter().filter(|field| field.parent.is_none()).map(|field| field.path.clone()).collect()
    }
}

impl Saved {
    pub fn file(&self) -> File {
        let file = block_on(File::open(Rc::new(self.bytes.clone()))).unwrap();
        assert!(file.is_whole() && file.notices().is_empty());
        file
    }

    pub fn files(&self) -> Files {
        Files(vec![self.bytes.clone()])
    }

    pub fn numbers(&self, path: &str, branch: &str) -> Vec<f64> {
        self.files().values(path, branch, None).unwrap().columns[0].1.values.to_f64()
    }
}

pub fn json(file: &File, path: &str) -> String {
    to_json(read(file, path).root())
}

pub fn typed(file: &File, path: &str) -> Drawable {
    Drawable::from_root(read(file, path).root(), file.schema()).unwrap()
}

pub fn keys(file: &File, directory: &str) -> Vec<rootscope_io::Key> {
    block_on(file.directory(directory)).unwrap().keys().to_vec()
}
