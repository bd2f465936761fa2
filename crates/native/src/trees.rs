//! The trees that a plan names, as one dataset. Its files open when they are first read.

use std::cell::{OnceCell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use pollster::block_on;
use rootscope_columns::{ChunkCache, Sources, Tree};
use rootscope_engine::{Opener, Shelf};
use rootscope_io::{ByteRange, Document, Reading, Source};
use rootscope_query::{Dataset, Extraction, Friend, Library, Member, Part, Pending, Session};
use rootscope_save::Item;
use serde::{Deserialize, Serialize};

use crate::{Error, FileOfPlan, Input, Plan, Progress, Result, Watcher, expand, in_order, is_url, thread_count};

/// Decoded columns that a session keeps, since one page of a scan or an array ends within a basket.
const CACHE_BYTES: usize = 128 << 20;
/// Each piece of an extraction opens its files, and reads the baskets at its ends, for itself.
const LEAST_PIECE_ENTRIES: u64 = 100_000;

/// A tree in a file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Link {
    pub file: String,
    pub tree: String,
    /// 0 for the main chain; the friends follow.
    pub chain: usize,
    pub entries: u64,
}

/// The files of a plan, one by one. Each has its place in the list as its number.
pub(crate) fn links(plan: &Plan, is_absolute: bool) -> Result<Vec<Link>> {
    let friends = plan
        .friends
        .iter()
        .map(|friend| (&friend.files, if friend.tree.is_empty() { &plan.tree } else { &friend.tree }));
    let mut links = Vec::new();
    for (chain, (files, usual)) in [(&plan.files, &plan.tree)].into_iter().chain(friends).enumerate() {
        let mut seen = HashSet::new();
        for given in files {
            let (pattern, tree) = match given {
                FileOfPlan::Plain(file) => (file, usual),
                FileOfPlan::WithTree { file, tree } => (file, if tree.is_empty() { usual } else { tree }),
            };
            if tree.is_empty() {
                return Err(Error::request("The plan does not name its tree."));
            }
            let found = expand(std::slice::from_ref(pattern))?;
            let is_pattern = found != [pattern.clone()];
            for file in found {
                let whole = std::path::absolute(&file).ok().filter(|_| !is_url(&file));
                let whole = whole.map_or(file.clone(), |path| path.display().to_string());
                // To write a name twice is a choice. That patterns overlap is easily missed.
                if seen.contains(&(whole.clone(), tree, true))
                    || is_pattern && seen.contains(&(whole.clone(), tree, false))
                {
                    return Err(Error::request(format!(
                        "{file} would be counted twice: a pattern overlaps another name."
                    )));
                }
                seen.insert((whole.clone(), tree, is_pattern));
                links.push(Link {
                    file: if is_absolute { whole } else { file },
                    tree: tree.clone(),
                    chain,
                    entries: 0,
                });
            }
        }
        if seen.is_empty() {
            return Err(Error::request("A chain needs at least one file."));
        }
    }
    let mut aliases = HashSet::new();
    match plan.friends.iter().map(|friend| &friend.alias).find(|alias| alias.is_empty() || !aliases.insert(*alias)) {
        Some(_) => Err(Error::request("Each friend needs an alias of its own.")),
        None => Ok(links),
    }
}

pub(crate) fn dataset(plan: &Plan, links: &[Link]) -> Dataset {
    let members = |chain: usize| {
        let own = (0..).zip(links).filter(|(_, link)| link.chain == chain);
        own.map(|(file, link)| Member {
            file,
            file_name: link.file.clone(),
            path: link.tree.clone(),
            entries: link.entries,
        })
        .collect()
    };
    let friends = plan.friends.iter().zip(1..);
    Dataset {
        members: members(0),
        friends: friends
            .map(|(friend, chain)| Friend {
                alias: friend.alias.clone(),
                members: members(chain),
                index: friend.index.clone(),
            })
            .collect(),
        aliases: plan.aliases.clone().into_iter().collect(),
        list: None,
    }
}

/// A file that is opened by its first use.
struct Lazy {
    location: String,
    opened: RefCell<OnceCell<Result<Input>>>,
}

impl Lazy {
    fn input(&self) -> Result<Input> {
        self.opened.borrow().get_or_init(|| Input::open(&self.location)).clone()
    }
}

impl Source for Lazy {
    fn size(&self) -> u64 {
        // A read then follows, and tells why the file has no size.
        self.input().map_or(u64::MAX, |input| input.size())
    }

    fn read<'a>(&'a self, ranges: &'a [ByteRange]) -> Reading<'a> {
        Box::pin(async move {
            self.input().map_err(|error| rootscope_io::Error::Source(error.message))?.source().read(ranges).await
        })
    }
}

/// What one thread holds of a dataset's files.
pub(crate) struct Reader {
    files: Vec<Rc<Lazy>>,
    shelf: Shelf,
    pub sources: Sources,
    pub cache: ChunkCache,
    /// The files that have been asked for a tree, and not closed since.
    pub used: RefCell<HashSet<u32>>,
}

impl Reader {
    pub fn new(links: &[Link], cache_bytes: usize) -> Self {
        let lazy = |link: &Link| Rc::new(Lazy { location: link.file.clone(), opened: RefCell::default() });
        let files: Vec<_> = links.iter().map(lazy).collect();
        let sources = (0..).zip(&files).fold(Sources::default(), |all, (id, file)| all.with(id, file.clone()));
        Self { files, shelf: Shelf::default(), sources, cache: ChunkCache::new(cache_bytes), used: RefCell::default() }
    }

    pub fn input(&self, file: u32) -> Result<Input> {
        self.files[file as usize].input()
    }

    pub fn close(&self, file: u32) {
        self.shelf.close(file);
        self.cache.forget(file);
        self.used.borrow_mut().remove(&file);
        self.files[file as usize].opened.take();
    }

    pub fn session<'a>(&'a self, dataset: &'a Dataset) -> Session<'a> {
        Session { dataset, library: self, sources: &self.sources, cache: &self.cache }
    }

    fn opener(&self) -> Opener<'_> {
        Opener { shelf: &self.shelf, sources: &self.sources }
    }
}

impl Library for Reader {
    fn tree<'a>(&'a self, file: u32, path: &'a str) -> Pending<'a, Rc<Tree>> {
        self.used.borrow_mut().insert(file);
        Box::pin(async move {
            let named = |error: Error| {
                rootscope_io::Error::Source(
                    Error::input(error.message).in_file(&self.files[file as usize].location).message,
                )
            };
            self.input(file).map_err(named)?;
            Ok(self.opener().tree(file, path).await.map_err(|error| named(error.into()))?)
        })
    }

    fn object<'a>(&'a self, file: u32, path: &'a str, classes: &'a [&str]) -> Pending<'a, Option<Document>> {
        Box::pin(async move { self.opener().object(file, path, classes).await })
    }
}

/// A chain with its friends, for scans, arrays and skims.
#[derive(Clone)]
pub struct Trees {
    dataset: Dataset,
    links: Vec<Link>,
    inputs: Vec<Input>,
}

impl Trees {
    /// Opens every file. The plan's question and range of entries play no part.
    pub fn open(plan: &Plan) -> Result<Self> {
        let (mut links, mut inputs) = (links(plan, false)?, Vec::new());
        let reader = Reader::new(&links, 0);
        for (file, link) in (0..).zip(&mut links) {
            link.entries = block_on(reader.tree(file, &link.tree))?.entries;
            inputs.push(reader.input(file)?);
            reader.close(file);
        }
        Ok(Self { dataset: dataset(plan, &links), links, inputs })
    }

    pub fn entries(&self) -> u64 {
        self.dataset.entries()
    }

    /// In the order of the numbers that [`Self::item`] uses.
    pub fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    pub fn with_session<T, E: Into<Error>>(
        &self,
        work: impl AsyncFnOnce(Session) -> std::result::Result<T, E>,
    ) -> Result<T> {
        let reader = Reader::new(&self.links, CACHE_BYTES);
        for (file, input) in reader.files.iter().zip(&self.inputs) {
            file.opened.replace(Ok(input.clone()).into());
        }
        block_on(work(reader.session(&self.dataset))).map_err(|error| match &self.links[..] {
            [only] => error.into().in_file(&only.file),
            _ => error.into(),
        })
    }

    /// A skim, to be saved with [`Self::inputs`].
    pub fn item(&self, extraction: &Extraction) -> Item {
        Item::Tree(self.dataset.clone(), extraction.clone())
    }

    /// The parts of an extraction in order, read on all cores. The first has no entries, and tells of the columns.
    pub fn extract(&self, extraction: &Extraction, watcher: Watcher) -> Result<Vec<Part>> {
        let first = extraction.first.min(self.entries());
        let total = extraction.count.unwrap_or(u64::MAX).min(self.entries() - first);
        let pieces = (total / LEAST_PIECE_ENTRIES).clamp(1, 2 * thread_count(0) as u64);
        let is_cancelled = &AtomicBool::new(false);
        let read = |piece: usize| {
            let [start, end] = [piece as u64, piece as u64 + 1].map(|at| (total.div_ceil(pieces) * at).min(total));
            let own = Extraction { first: first + start, count: Some(end - start), ..extraction.clone() };
            let mut parts = Vec::new();
            let take = async |part| {
                parts.push(part);
                let stop = || rootscope_query::Error::Refused("Cancelled".into());
                (!is_cancelled.load(Ordering::Relaxed)).then_some(()).ok_or_else(stop)
            };
            self.with_session(async |session| session.extract(&own, take).await)?;
            Ok(parts)
        };
        let mut all = Vec::new();
        in_order(
            pieces as usize,
            0,
            || read,
            |piece, parts| {
                all.extend(parts.into_iter().skip(piece.min(1)));
                let goes_on = watcher(Progress { done: piece as u64 + 1, total: pieces, unit: "pieces" });
                is_cancelled.store(!goes_on, Ordering::Relaxed);
                goes_on.then_some(()).ok_or_else(Error::cancelled)
            },
        )?;
        Ok(all)
    }
}
