//! What a tree is made of: entries that are to be copied from stored trees, and those that have been filled.

use std::rc::Rc;

use rootscope_io::{Document, File, Key, Node, Value as Member};
use rootscope_model::{Color, Style};
use rootscope_store::{Filled, Folder, NewLeaf, StoredTree, TreeWriter, Variable, Writer, branches_of};

use super::friends;
use super::outline::{Part, spans, total};
use super::tree::{Tree, state_of};
use crate::library::*;

/// How many entries are copied between two pauses.
const STEP: usize = 1 << 15;

#[derive(Clone, Default)]
pub(super) struct Draft {
    /// The trees that it has its first branches from.
    pub base: Vec<Rc<Part>>,
    /// The paths of those, unless it has all.
    pub wanted: Option<Vec<String>>,
    /// It starts with all their entries.
    pub is_whole: bool,
    /// Or with these.
    pub picks: Vec<u64>,
    /// For each Fill since, the entry that the branches without a stream repeat.
    pub echoes: Vec<u64>,
    pub declared: Vec<Declared>,
    pub streams: Vec<Stream>,
    pub entries: u64,
}

/// A branch that a macro has made.
#[derive(Clone)]
pub(super) struct Declared {
    pub name: String,
    pub content: Content,
}

#[derive(Clone)]
pub(super) enum Content {
    /// With the branch's title.
    Leaves(String, Vec<NewLeaf>),
    Variable(Variable),
}

/// What has been filled into one branch.
#[derive(Clone, Default)]
pub(super) struct Stream {
    pub path: String,
    /// The entries before this one are copied.
    pub first: u64,
    pub filled: Filled,
    pub longest: Vec<u32>,
}

impl Draft {
    pub fn whole(base: Vec<Rc<Part>>) -> Self {
        Self { entries: total(&base), is_whole: true, base, ..Self::default() }
    }

    /// Whether the branch at a path lies within one that a macro has made.
    pub fn is_declared(&self, path: &str) -> bool {
        let top = path.split('\n').next().unwrap_or(path);
        self.declared.iter().any(|own| own.name == top)
    }

    /// How many entries come first that are copied in all branches.
    pub fn copied(&self) -> u64 {
        self.picks.len() as u64 + if self.is_whole { total(&self.base) } else { 0 }
    }

    /// The place of a branch's stream, which is made if it is new.
    pub fn stream(&mut self, path: &str) -> usize {
        self.streams.iter().position(|own| own.path == path).unwrap_or_else(|| {
            let first = if self.is_declared(path) { 0 } else { self.copied() };
            self.streams.push(Stream { path: path.into(), first, ..Stream::default() });
            self.streams.len() - 1
        })
    }

    async fn start(&self, writer: &mut Writer<'_>, name: &str) -> Result<TreeWriter> {
        let mut tree = match self.base.first() {
            Some(first) if !first.root().has("fBranches") => fail!("A macro cannot change or copy an RNTuple"),
            Some(first) => {
                let model = stored(first).await?;
                writer.adopt(&first.file).await?;
                let is_listed = |(path, _): &(String, Node)| self.wanted.as_ref().is_none_or(|own| own.contains(path));
                let wanted =
                    Vec::from_iter(branches_of(model.root()).into_iter().filter(is_listed).map(|own| own.1.id()));
                TreeWriter::like(Folder::TOP, name, &model, &|branch| wanted.contains(&branch.id()))
            }
            None => TreeWriter::new(Folder::TOP, name, "")?,
        };
        for Declared { name, content } in &self.declared {
            match content {
                Content::Leaves(title, leaves) => tree.add_leaves(name, title, leaves)?,
                Content::Variable(variable) => tree.add_variable(writer, name, variable)?,
            }
        }
        Ok(tree)
    }

    async fn add_entries(&self, c: &mut Machine, writer: &mut Writer<'_>, tree: &mut TreeWriter) -> Result<()> {
        for (at, part) in self.base.iter().enumerate().filter(|_| self.is_whole) {
            tree.append(writer, &mut stored(part).await?, at + 1 == self.base.len()).await?;
            c.pause().await?;
        }
        self.copy(c, writer, tree, &self.picks).await?;
        for stream in &self.streams {
            tree.take_over(&stream.path)?;
        }
        self.copy(c, writer, tree, &self.echoes).await?;
        tree.advance(writer, self.entries.saturating_sub(self.copied() + self.echoes.len() as u64)).await?;
        for Stream { path, filled, longest, .. } in &self.streams {
            tree.push(writer, path, filled, longest).await?;
            c.pause().await?;
        }
        Ok(())
    }

    /// Adds entries of the base, in any order.
    async fn copy(
        &self,
        c: &mut Machine,
        writer: &mut Writer<'_>,
        tree: &mut TreeWriter,
        mut rest: &[u64],
    ) -> Result<()> {
        let mut open: Option<(u32, StoredTree)> = None;
        while let Some(&first) = rest.first() {
            let Some((part, span)) = spans(&self.base).find(|(_, span)| span.contains(&first)) else {
                fail!("The entry {first} was added to the original after it had been cloned, and cannot be copied")
            };
            let mut own = match open.take() {
                Some((number, own)) if number == part.number => own,
                _ => stored(part).await?,
            };
            if !own.has_offsets() {
                fail!("Single entries of {} cannot be copied: it does not store where they start", part.file_name);
            }
            let more = rest.windows(2).take(STEP).take_while(|pair| pair[0] <= pair[1] && pair[1] < span.end).count();
            let run = Vec::from_iter(rest[..=more].iter().map(|entry| entry - span.start));
            tree.take(writer, &mut own, &run).await?;
            (rest, open) = (&rest[run.len()..], Some((part.number, own)));
            c.pause().await?;
        }
        Ok(())
    }

    /// A file that has only this tree. `describe` gives it its own members.
    async fn to_file(
        &self,
        c: &mut Machine,
        (name, compression, with_entries): (&str, u32, bool),
        describe: impl FnOnce(&mut TreeWriter),
    ) -> Result<(Rc<File>, Key)> {
        let sink = files::Scratch::default();
        let mut writer = Writer::new(&sink, files::settings(c, "", compression)?);
        let mut tree = self.start(&mut writer, name).await?;
        if with_entries {
            self.add_entries(c, &mut writer, &mut tree).await?;
        }
        describe(&mut tree);
        tree.finish(&mut writer).await?;
        let key = writer.last_key(Folder::TOP).cloned().unwrap_or_default();
        writer.finish().await?;
        Ok((File::open(Rc::new(sink.into_bytes())).await?.into(), key))
    }
}

async fn stored(part: &Part) -> Result<StoredTree> {
    Ok(StoredTree::open(&part.file, &part.key, &part.file_name).await?)
}

/// A stored tree to read a draft from. Nothing is compressed anew for it.
pub(super) async fn in_memory(c: &mut Machine, draft: &Draft, name: &str, with_entries: bool) -> Result<Rc<Part>> {
    let compression = if draft.is_whole && !draft.base.is_empty() { 101 } else { 0 };
    let (file, key) = draft.to_file(c, (name, compression, with_entries), |_| {}).await?;
    Part::open(c, &file, &key, "").await
}

fn style_members(Style { line, fill, marker }: Style) -> Vec<(&'static str, Member)> {
    let numbers = [
        ("fLineStyle", line.dash),
        ("fLineWidth", line.width),
        ("fFillStyle", fill.pattern),
        ("fMarkerStyle", marker.shape),
    ];
    let colors = [("fLineColor", line.color), ("fFillColor", fill.color), ("fMarkerColor", marker.color)];
    let colors = colors.into_iter().filter_map(|(member, color)| match color {
        Color::Numbered(number) => Some((member, number)),
        Color::Exact(_) => None,
    });
    let all = numbers.into_iter().chain(colors).map(|(member, number)| (member, number.into()));
    all.chain([("fMarkerSize", marker.size.into())]).collect()
}

/// A file that has only a tree, as it is now.
pub(in crate::library) async fn written(
    c: &mut Machine,
    tree: Ref,
    name: &str,
    compression: u32,
) -> Result<(Rc<File>, Key)> {
    let (state, class, mut document) = (state_of(c, tree)?, c.class_of(tree)?, Document::default());
    if state.borrow().is_chain {
        fail!("A TChain cannot be written. Write its CloneTree(), or use Merge");
    }
    let mut members = style_members(c.get_at::<Tree>(tree)?.style);
    members.push(("fTitle", objects::title_of(c, tree)?.into()));
    members.push(("fTreeIndex", friends::describe_index(c, tree, &mut document).await?));
    members.push(("fFriends", friends::describe(c, tree, &mut document)?));
    let (draft, aliases, weight) = {
        let state = state.borrow();
        (state.draft.clone(), state.aliases.clone(), state.weight)
    };
    members.extend(weight.map(|weight| ("fWeight", weight.into())));
    let named = |(name, title): (String, String)| {
        document.add("TNamed", vec![("fName", name.into()), ("fTitle", title.into())])
    };
    let aliases = Vec::from_iter(aliases.into_iter().map(named));
    if !aliases.is_empty() {
        members.push(("fAliases", document.add("TList", vec![("arr", aliases.into())])));
    }
    let describe = |own: &mut TreeWriter| {
        if class.starts_with("TNtuple") && draft.base.is_empty() {
            own.make_ntuple(&class, draft.declared.len());
        }
        members.iter().for_each(|(member, value)| own.set(member, document.node(value)));
    };
    draft.to_file(c, (name, compression, true), describe).await
}
