//! Friends, and the indices by which their entries are matched.

use std::rc::Rc;

use rootscope_io::{Document, Node, Numbers, Value as Member};
use rootscope_query::Query;

use super::source;
use super::tree::state_of;
use crate::library::*;

#[derive(Clone)]
pub(super) struct Friend {
    alias: String,
    path: String,
    /// Empty for the file of its tree.
    file: String,
    /// The name of that.
    own_file: String,
    /// Null until it is first needed.
    tree: Ref,
    /// If it has an index: for each entry of the tree that it is a friend of, its own.
    matches: Option<Rc<Vec<Option<u64>>>>,
}

type Keys = [i64; 2];

#[derive(Clone)]
pub(super) struct Index {
    major: String,
    minor: String,
    /// Keys with their entry, in order, once they have been needed.
    sorted: Option<Rc<Vec<(Keys, u64)>>>,
}

impl Friend {
    pub fn stored(element: Node, own_file: &str) -> Self {
        let [alias, path, file] = ["fName", "fTreeName", "fTitle"].map(|member| element.get(member).text().into());
        Self { alias, path, file, own_file: own_file.into(), tree: Ref::NULL, matches: None }
    }
}

impl Index {
    pub fn stored(index: Node) -> Option<Self> {
        let [major, minor] = ["fMajorName", "fMinorName"].map(|member| index.get(member).text().to_owned());
        (!major.is_empty()).then_some(Self { major, minor, sorted: None })
    }

    pub fn names(&self) -> Vec<String> {
        [&self.major, &self.minor].into_iter().filter(|name| !matches!(&***name, "" | "0")).cloned().collect()
    }
}

/// The friends with their aliases. One that was stored with the tree and cannot be opened is told of and dropped.
pub(super) async fn of(c: &mut Machine, tree: Ref) -> Result<Vec<(String, Ref)>> {
    let (state, mut kept) = (state_of(c, tree)?, Vec::new());
    let all = state.borrow().friends.clone();
    for mut friend in all {
        if friend.tree.is_null() {
            let file = if friend.file.is_empty() { &friend.own_file } else { &friend.file };
            match Box::pin(open(c, file, &friend.path)).await {
                Err(error) if !error.is_stop() => c.warn(&format!("Warning in <TTree::AddFriend>: {error}")),
                opened => friend.tree = opened?,
            }
        }
        kept.extend(c.is_alive(friend.tree).then_some(friend));
    }
    let named = kept.iter().map(|friend| (friend.alias.clone(), friend.tree)).collect();
    state.borrow_mut().friends = kept;
    Ok(named)
}

/// A tree of its own, so that its variables are apart from those of any that the macro has.
async fn open(c: &mut Machine, file: &str, path: &str) -> Result<Ref> {
    let source = files::source_named(c, file).await?;
    let source = source.ok_or_else(|| Error::new(format!("The friend {path} is in {file}, which does not exist")))?;
    let key = source.key(path).await?;
    if rootscope_model::Kind::of(&key.class_name, source.schema()) != rootscope_model::Kind::Tree {
        fail!("{path} in {file} is a {}, and cannot be a friend", key.class_name);
    }
    super::revive(c, &source, &key, file).await
}

/// The keys that each entry has by an index.
async fn keys_of(c: &mut Machine, tree: Ref, index: &Index) -> Result<Vec<Keys>> {
    let mut source = source::of(c, tree, &[]).await?;
    source.dataset.list = None;
    let minor = if index.minor.is_empty() { "0" } else { &index.minor };
    let rows = source.values(c, &[&index.major, minor], &Query::default()).await?;
    if rows.weights.len() as u64 != source.dataset.entries() {
        fail!("An index needs one value of {} and of {minor} in each entry", index.major);
    } else if rows.values.iter().flatten().any(|key| key.abs() > 9e15) {
        fail!("An index cannot have keys of more than 53 bits");
    }
    Ok(rows.values[0].iter().zip(&rows.values[1]).map(|(&major, &minor)| [major as i64, minor as i64]).collect())
}

async fn sorted(c: &mut Machine, tree: Ref) -> Result<Option<Rc<Vec<(Keys, u64)>>>> {
    let state = state_of(c, tree)?;
    let (Some(index), entries) = (state.borrow().index.clone(), state.borrow().draft.entries) else { return Ok(None) };
    if let Some(known) = index.sorted.clone().filter(|known| known.len() as u64 == entries) {
        return Ok(Some(known));
    }
    let mut sorted = Vec::from_iter(keys_of(c, tree, &index).await?.into_iter().zip(0..));
    sorted.sort_unstable();
    let sorted = Some(Rc::new(sorted));
    state.borrow_mut().index = Some(Index { sorted: sorted.clone(), ..index });
    Ok(sorted)
}

/// With `is_lenient`, the entry with the next lower keys will do.
fn find(sorted: &[(Keys, u64)], keys: Keys, is_lenient: bool) -> Option<u64> {
    let at = sorted.partition_point(|(own, _)| *own < keys);
    let lower = || sorted.get(at.checked_sub(1).filter(|_| is_lenient)?);
    sorted.get(at).filter(|(own, _)| *own == keys).or_else(lower).map(|(_, entry)| *entry)
}

/// The friend at a place, and its entry that goes with one of the tree's, if it has one.
pub(super) async fn entry_of(c: &mut Machine, tree: Ref, at: usize, entry: u64) -> Result<Option<(Ref, Option<u64>)>> {
    let state = state_of(c, tree)?;
    let known = |state: &super::tree::State| state.friends.get(at).map(|own| (own.tree, own.matches.clone()));
    if known(&state.borrow()).is_some_and(|(friend, _)| !c.is_alive(friend)) {
        Box::pin(of(c, tree)).await?;
    }
    let Some((friend, matches)) = known(&state.borrow()) else { return Ok(None) };
    let own = state_of(c, friend)?;
    if own.borrow().index.is_none() {
        return Ok(Some((friend, (entry < own.borrow().draft.entries).then_some(entry))));
    }
    if let Some(&found) = matches.as_ref().and_then(|matches| matches.get(entry as usize)) {
        return Ok(Some((friend, found)));
    }
    let (sorted, index) = (Box::pin(sorted(c, friend)).await?.unwrap_or_default(), own.borrow().index.clone());
    let Some(index) = index else { return Ok(None) };
    let matches =
        Vec::from_iter(Box::pin(keys_of(c, tree, &index)).await?.into_iter().map(|keys| find(&sorted, keys, false)));
    let found = matches.get(entry as usize).copied().flatten();
    if let Some(own) = state.borrow_mut().friends.get_mut(at) {
        own.matches = Some(matches.into());
    }
    Ok(Some((friend, found)))
}

pub(super) async fn describe_index(c: &mut Machine, tree: Ref, document: &mut Document) -> Result<Member> {
    let (sorted, index) = (sorted(c, tree).await?, state_of(c, tree)?.borrow().index.clone());
    let Some((sorted, Index { major, minor, .. })) = sorted.zip(index) else { return Ok(Member::Null) };
    let column = |pick: fn(&(Keys, u64)) -> i64| Member::from(Numbers::I64(sorted.iter().map(pick).collect()));
    let members = vec![
        ("fMajorName", major.into()),
        ("fMinorName", minor.into()),
        ("fN", sorted.len().into()),
        ("fIndexValues", column(|own| own.0[0])),
        ("fIndexValuesMinor", column(|own| own.0[1])),
        ("fIndex", column(|own| own.1 as i64)),
    ];
    Ok(document.add("TTreeIndex", members))
}

pub(super) fn describe(c: &mut Machine, tree: Ref, document: &mut Document) -> Result<Member> {
    let (all, mut elements) = (state_of(c, tree)?.borrow().friends.clone(), Vec::new());
    for Friend { alias, path, file, .. } in all.into_iter().filter(|own| own.tree.is_null() || c.is_alive(own.tree)) {
        let members = vec![("fName", alias.into()), ("fTitle", file.into()), ("fTreeName", path.into())];
        elements.push(document.add("TFriendElement", members));
    }
    Ok(if elements.is_empty() { Member::Null } else { document.add("TList", vec![("arr", elements.into())]) })
}

/// The name of the file that an object belongs to.
fn file_name(c: &mut Machine, object: Ref) -> Result<String> {
    let directory = files::directory_of(c, object)?;
    files::file_of(c, directory).non_null().map_or(Ok(String::new()), |file| objects::name_of(c, file))
}

/// Without a `friend`, it is the tree at a path in a file, or in the file of `this`.
async fn add(c: &mut Machine, alias: &str, path: &str, (mut friend, mut file): (Ref, String)) -> Result<()> {
    let (tree, own_file) = (c.this(), file_name(c, c.this())?);
    let (alias, path) = path.split_once('=').map_or((alias, path), |(alias, path)| (alias.trim(), path.trim()));
    if friend.is_null() && (file.is_empty() || file == own_file) {
        let directory = files::directory_of(c, tree)?;
        let directory =
            files::file_of(c, directory).non_null().or(directory.non_null()).map_or_else(|| files::current(c), Ok)?;
        let found = files::get(c, directory, path).await?.filter(|&found| c.inherits(found, "TTree"));
        friend = found.ok_or_else(|| Error::new(format!("There is no tree {path} to be a friend")))?;
    } else if friend.is_null() {
        friend = open(c, &file, path).await?;
        c.attach(tree, super::tree::parts::OTHER, friend)?;
    }
    if file == own_file {
        file.clear();
    }
    let alias = if alias.is_empty() { path.rsplit('/').next().unwrap_or(path) } else { alias }.into();
    state_of(c, tree)?.borrow_mut().friends.push(Friend {
        alias,
        path: path.into(),
        file,
        own_file,
        tree: friend,
        matches: None,
    });
    Ok(())
}

async fn entry_by_keys(c: &mut Machine, is_lenient: bool) -> Result<i64> {
    let keys = [c.int(0), c.int(1)];
    Ok(sorted(c, c.this()).await?.and_then(|sorted| find(&sorted, keys, is_lenient)).map_or(-1, |entry| entry as i64))
}

table! {
    pub(super) FRIENDS = "more TTree";
    /// Lets expressions and SetBranchAddress use the branches of another tree, as in "alias = tree". Entries go
    /// together by their numbers, or by the friend's index if it has one.
    "void AddFriend(const char* tree, const char* file = \"\")" => async |c| add(c, "", &c.text(0)?, (Ref::NULL, c.text(1)?)).await;
    "void AddFriend(const char* tree, TFile* file) { AddFriend(tree, file->GetName()); }";
    "void AddFriend(TTree* tree, const char* alias = \"\", bool warn = false)" => async |c| {
        let (path, file) = (objects::name_of(c, c.pointer(0))?, file_name(c, c.pointer(0))?);
        add(c, &c.text(1)?, &path, (c.pointer(0), file)).await
    };
    "void RemoveFriend(TTree* tree)" => |c| state_of(c, c.this())?.borrow_mut().friends.retain(|own| own.tree != c.pointer(0));
    "TTree* GetFriend(const char* alias) const" => async |c| {
        let name = c.text(0)?;
        let is_it = |c: &Machine, (alias, tree): &(String, Ref)| *alias == name || objects::name_of(c, *tree).is_ok_and(|own| own == name);
        of(c, c.this()).await?.into_iter().find(|own| is_it(c, own)).map(|(_, tree)| tree)
    };
    /// Sorts the entries by two expressions of whole numbers, and gives how many there are.
    "int BuildIndex(const char* major, const char* minor = \"0\")" => async |c| {
        let state = state_of(c, c.this())?;
        state.borrow_mut().index = Some(Index { major: c.text(0)?, minor: c.text(1)?, sorted: None });
        sorted(c, c.this()).await.inspect_err(|_| state.borrow_mut().index = None)?.unwrap_or_default().len()
    };
    /// -1 if no entry has these keys.
    "long GetEntryNumberWithIndex(long major, long minor = 0) const" => async |c| entry_by_keys(c, false).await;
    /// Failing that, the entry with the next lower keys.
    "long GetEntryNumberWithBestIndex(long major, long minor = 0) const" => async |c| entry_by_keys(c, true).await;
    "int GetEntryWithIndex(long major, long minor = 0) {
        long entry = GetEntryNumberWithIndex(major, minor);
        return entry < 0 ? -1 : GetEntry(entry);
    }";
}
