//! Copies the baskets or single entries of a TTree as bytes, so that every class stays what it was.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use rootscope_columns::{RawBasket, RawEntries};
use rootscope_io::{BasketHeader, ByteRange, Cursor, Decompressor, Document, Error, File, Key, Node, Result, Value};

use super::branches::raise;
use super::{Branch, TreeWriter, branches_of};
use crate::{Folder, Writer, refuse};

/// How much is asked of a source at once.
const READ_BYTES: u64 = 16 << 20;
const LARGEST_BASKET: usize = 1 << 20;
/// Where a key's header has its cycle, and after that its two offsets.
const CYCLE_AT: usize = 16;

/// A TTree in a file.
pub struct StoredTree {
    file: Rc<File>,
    key: Key,
    document: Document,
    /// Names the file in errors.
    label: String,
    /// For each branch that is copied, once the tree has been matched with its copy.
    branches: Vec<StoredBranch>,
}

struct StoredBranch {
    node: Value,
    baskets: Vec<RawBasket>,
    /// The last basket that entries were taken from: its place, its entries, and its process offset.
    open: Option<(usize, RawEntries, u16)>,
}

impl StoredTree {
    pub async fn open(file: &Rc<File>, key: &Key, label: &str) -> Result<Self> {
        let document = file.read(key).await?;
        if let Some(notice) = document.root().notice().or((!file.has_records()).then_some("JSON has no entries")) {
            return refuse(format!("The tree {} in {label} cannot be copied: {notice}", key.name));
        }
        Ok(Self { file: file.clone(), key: key.clone(), document, label: label.into(), branches: Vec::new() })
    }

    pub fn entries(&self) -> u64 {
        self.document.root().get("fEntries").int().unwrap_or(0).max(0) as u64
    }

    pub fn root(&self) -> Node<'_> {
        self.document.root()
    }

    /// Whether single entries can be copied. Some trees leave out where they start.
    pub fn has_offsets(&self) -> bool {
        branches_of(self.root())
            .iter()
            .all(|(_, branch)| branch.get("fIOFeatures").get("fIOBits").int().unwrap_or(0) == 0)
    }

    /// Reads the first of these baskets, each a branch and a place in it, and as many more as suit one request.
    async fn read(&self, wanted: &[(usize, usize)]) -> Result<Vec<Vec<u8>>> {
        let (mut ranges, mut bytes) = (Vec::new(), 0);
        for &(branch, basket) in wanted {
            ranges.push(self.branches[branch].baskets[basket].record().unwrap_or_default());
            bytes += u64::from(ranges[ranges.len() - 1].len);
            if bytes >= READ_BYTES {
                break;
            }
        }
        self.file.source().read_checked(&ranges).await
    }

    fn blame(&self, branch: usize) -> impl Fn(Error) -> Error {
        let name = self.document.node(&self.branches[branch].node).get("fName").text();
        let place = format!("the branch {name} in {}", self.label);
        move |error| error.within(&place)
    }

    fn open_basket(
        &mut self,
        (branch, basket): (usize, usize),
        record: Vec<u8>,
        decompressor: &mut Decompressor,
    ) -> Result<()> {
        let process_offset =
            Key::read(&mut Cursor::new(&record)).map_or(self.key.process_offset, |key| key.process_offset);
        let own = &self.branches[branch];
        let entries = own.baskets[basket]
            .open(self.document.node(&own.node), record, decompressor)
            .map_err(self.blame(branch))?;
        self.branches[branch].open = Some((basket, entries, process_offset));
        Ok(())
    }
}

/// What has to be the same for the entries of two branches to go together.
fn layout(branch: Node) -> String {
    let leaf = |leaf: Node| {
        let len = leaf.get("fLen").int().filter(|_| leaf.class() != "TLeafC");
        // The title has the packing of these.
        let packing = Some(leaf.get("fTitle").text()).filter(|_| matches!(leaf.class(), "TLeafF16" | "TLeafD32"));
        format!(
            "{} {len:?} {packing:?} {:?} {}",
            leaf.class(),
            leaf.get("fIsUnsigned").int(),
            leaf.get("fLeafCount").get("fName").text()
        )
    };
    let class = branch.get("fClassName").text();
    let version =
        ["fClassVersion", "fCheckSum"].map(|member| branch.get(member).int().filter(|_| !class.contains('<')));
    let kinds = ["fType", "fID", "fStreamerType"].map(|member| branch.get(member).int());
    format!(
        "{} {class} {version:?} {kinds:?} {:?}",
        branch.class(),
        Vec::from_iter(branch.get("fLeaves").items().map(leaf))
    )
}

/// Whether an entry names a class, and so may have tags that point back to it.
fn has_tags(entry: &[u8]) -> bool {
    entry.windows(9).any(|bytes| bytes[0] & 0xc0 == 0x40 && bytes[4..8] == [0xff; 4] && bytes[8].is_ascii_alphabetic())
}

impl TreeWriter {
    /// An empty tree with the branches of another that `is_wanted`, all within those, and all that they need.
    pub fn like(folder: Folder, name: &str, model: &StoredTree, is_wanted: &dyn Fn(Node) -> bool) -> Self {
        let (all, mut pending) = (branches_of(model.root()), Vec::new());
        let (mut owners, mut parents, mut chosen) = (HashMap::new(), HashMap::new(), HashSet::new());
        for (_, branch) in &all {
            owners.extend(branch.get("fLeaves").items().map(|leaf| (leaf.id(), *branch)));
            parents.extend(branch.get("fBranches").items().map(|child| (child.id(), *branch)));
            if is_wanted(*branch) || parents.get(&branch.id()).is_some_and(|parent| chosen.contains(&parent.id())) {
                chosen.insert(branch.id());
                pending.push(*branch);
            }
        }
        let mut kept = HashSet::new();
        while let Some(branch) = pending.pop() {
            if branch.id().is_some() && kept.insert(branch.id()) {
                let counters =
                    branch.get("fLeaves").items().filter_map(|leaf| owners.get(&leaf.get("fLeafCount").id()));
                pending.extend(counters.chain(parents.get(&branch.id())).copied());
                pending.extend(["fBranchCount", "fBranchCount2"].map(|member| branch.get(member)));
            }
        }

        let mut tree = Self::of(model.document.clone(), model.file.schema().clone(), folder, name);
        let mut prune = |list: Node, is_kept: &dyn Fn(&Node) -> bool| {
            tree.document.set(
                list.value(),
                "arr",
                Vec::from_iter(list.items().filter(is_kept).map(|item| item.value().clone())),
            );
        };
        prune(model.root().get("fLeaves"), &|leaf| {
            owners.get(&leaf.id()).is_some_and(|owner| kept.contains(&owner.id()))
        });
        for holder in all.iter().map(|(_, branch)| *branch).chain([model.root()]) {
            prune(holder.get("fBranches"), &|branch| kept.contains(&branch.id()));
        }
        if !kept.contains(&model.root().get("fBranchRef").id()) {
            tree.document.set(model.root().value(), "fBranchRef", Value::Null);
        }
        let kept = all.into_iter().filter(|(_, branch)| kept.contains(&branch.id()));
        tree.branches = kept.map(|(path, branch)| Branch::new(branch.value().clone(), path)).collect();
        tree.copied = tree.branches.len();
        tree
    }

    /// Finds the tree's own branches in a stored one, unless that has been done, and gives its process offset.
    async fn meet(&mut self, writer: &mut Writer<'_>, stored: &mut StoredTree) -> Result<u16> {
        let (offset, copied) = (writer.adopt(&stored.file).await?, &self.branches[..self.copied]);
        if self.is_one_whole.is_none() {
            self.process_offset = offset.wrapping_add(stored.key.process_offset);
        }
        if stored.branches.len() == copied.len() {
            return Ok(offset);
        }
        let mut theirs = HashMap::<_, Vec<_>>::new();
        branches_of(stored.document.root())
            .into_iter()
            .rev()
            .for_each(|(path, node)| theirs.entry(path).or_default().push(node));
        for Branch { node, path, .. } in copied {
            let (own, name) = (self.document.node(node), path.rsplit('\n').next().unwrap_or_default());
            let other = match theirs.get_mut(path).and_then(Vec::pop) {
                Some(other) if layout(other) == layout(own) => other,
                Some(_) => {
                    return refuse(format!(
                        "In {}, the branch {name} is of another type or class version than in the first tree",
                        stored.label
                    ));
                }
                None => {
                    return refuse(format!("In {}, the tree {} has no branch {name}", stored.label, stored.key.name));
                }
            };
            let own: Vec<_> =
                [own].into_iter().chain(own.get("fLeaves").items()).map(|node| node.value().clone()).collect();
            for (own, other) in own.iter().zip([other].into_iter().chain(other.get("fLeaves").items())) {
                ["fMaximum", "fLen"].into_iter().for_each(|member| {
                    raise(&mut self.document, own, &[member], other.get(member).int().unwrap_or(i64::MIN))
                });
            }
            stored.branches.push(StoredBranch {
                node: other.value().clone(),
                baskets: RawBasket::all_of(other)?,
                open: None,
            });
        }
        Ok(offset)
    }

    /// Adds all the entries of a tree, basket by basket. Only the last tree may have branches of unequal lengths.
    pub async fn append(&mut self, writer: &mut Writer<'_>, stored: &mut StoredTree, is_last: bool) -> Result<()> {
        let (offset, entries, mut decompressor) =
            (self.meet(writer, stored).await?, stored.entries(), Decompressor::default());
        let ends = stored.branches.iter().filter_map(|branch| Some(branch.baskets.last()?.entries().end));
        if !is_last && { ends }.any(|end| end != entries) {
            for first in (0..entries).step_by(1 << 14) {
                let numbers = Vec::from_iter(first..entries.min(first + (1 << 14)));
                self.take(writer, stored, &numbers).await?;
            }
            return Ok(());
        }
        self.end_cluster(writer).await?;
        let places = stored
            .branches
            .iter()
            .enumerate()
            .flat_map(|(at, branch)| (0..branch.baskets.len()).map(move |basket| (at, basket)));
        let mut places = Vec::from_iter(places);
        places.sort_by_key(|&(branch, basket)| stored.branches[branch].baskets[basket].entries().start);
        let mut rest = &places[..];
        while !rest.is_empty() {
            for record in stored.read(rest).await? {
                let ((branch, basket), count) = (rest[0], stored.branches[rest[0].0].baskets[rest[0].1].entries());
                rest = &rest[1..];
                if !self
                    .copy_record(writer, branch, &record, count.end - count.start, offset, &mut decompressor)
                    .map_err(stored.blame(branch))?
                {
                    stored.open_basket((branch, basket), record, &mut decompressor)?;
                    self.take_open(writer, branch, &stored.branches[branch], &Vec::from_iter(count), offset)?;
                    self.end_basket(writer, branch)?;
                    stored.branches[branch].open = None;
                }
            }
            writer.out.pace().await?;
        }

        let [ends, sizes] = ["fClusterRangeEnd", "fClusterSize"].map(|member| stored.root().get(member).floats());
        let last = (entries, stored.root().get("fAutoFlush").int().unwrap_or(0).max(0) as u64);
        for (end, size) in
            ends.into_iter().zip(sizes).map(|(end, size)| ((end as u64).saturating_add(1), size as u64)).chain([last])
        {
            let end = self.entries.saturating_add(end.min(entries));
            self.clusters.extend((end > self.clusters.last().map_or(0, |last| last.0)).then_some((end, size)));
        }
        (self.entries, self.is_one_whole) = (self.entries.saturating_add(entries), Some(self.is_one_whole.is_none()));
        Ok(())
    }

    /// Tells whether the record could be moved without changing the length of its header, which its entries count from.
    fn copy_record(
        &mut self,
        writer: &mut Writer,
        branch: usize,
        record: &[u8],
        count: u64,
        offset: u16,
        decompressor: &mut Decompressor,
    ) -> Result<bool> {
        if record.is_empty() {
            return Ok(false);
        }
        let BasketHeader { key, entries, .. } = BasketHeader::read(&mut Cursor::new(record))?;
        let split = record
            .split_at_checked(key.header_len.into())
            .filter(|_| key.class_name == "TBasket" && u64::from(entries) == count);
        let (header, stored) = split.ok_or(Error::malformed("a basket is not the one that the tree describes"))?;
        if header.len() < CYCLE_AT + 18 || u16::from_be_bytes([header[4], header[5]]) <= 1000 {
            return Ok(false);
        }
        let repacked = writer
            .settings
            .compression
            .map(|own| key.contents(record, decompressor).map(|contents| own.pack(contents)))
            .transpose()?;
        let (stored, mut header, branch) =
            (repacked.as_deref().unwrap_or(stored), header.to_vec(), &mut self.branches[branch]);
        let range = ByteRange { start: writer.out.end(), len: (header.len() + stored.len()) as u32 };
        let directory = writer.directories[self.folder.0].own.record.start
            | u64::from(key.process_offset.wrapping_add(offset)) << 48;
        header[..4].copy_from_slice(&range.len.to_be_bytes());
        let places =
            [&(branch.baskets.len() as u16).to_be_bytes()[..], &range.start.to_be_bytes(), &directory.to_be_bytes()]
                .concat();
        header[CYCLE_AT..CYCLE_AT + 18].copy_from_slice(&places);
        writer.out.push(&header);
        writer.out.push(stored);
        branch.baskets.push((count, range));
        branch.unpacked_bytes += header.len() as u64 + u64::from(key.object_len);
        Ok(true)
    }

    /// Adds some entries, in rising order, to the copied branches, and then [`Self::advance`]s.
    pub async fn take(&mut self, writer: &mut Writer<'_>, stored: &mut StoredTree, entries: &[u64]) -> Result<()> {
        let (offset, mut places, mut decompressor) =
            (self.meet(writer, stored).await?, Vec::new(), Decompressor::default());
        self.is_one_whole = Some(false);
        for (at, branch) in stored.branches.iter_mut().enumerate() {
            let is_past =
                |basket: usize| entries.first().is_some_and(|&first| first < branch.baskets[basket].entries().start);
            if self.branches[at].is_taken_over || branch.open.as_ref().is_some_and(|(basket, ..)| is_past(*basket)) {
                branch.open = None;
            }
        }
        for (at, branch) in stored.branches.iter().enumerate().filter(|(_, branch)| !branch.baskets.is_empty()) {
            if self.branches[at].is_taken_over {
                continue;
            }
            let mut rest = &entries[self.take_open(writer, at, branch, entries, offset)?..];
            while let Some(&next) = rest.first() {
                let basket = branch.baskets.partition_point(|basket| basket.entries().end <= next);
                let held = branch
                    .baskets
                    .get(basket)
                    .ok_or_else(|| stored.blame(at)(Error::malformed(format!("it has no entry {next}"))))?;
                places.push((at, basket));
                rest = &rest[rest.partition_point(|&entry| entry < held.entries().end)..];
            }
        }
        let mut rest = &places[..];
        while !rest.is_empty() {
            for record in stored.read(rest).await? {
                stored.open_basket(rest[0], record, &mut decompressor)?;
                self.take_open(writer, rest[0].0, &stored.branches[rest[0].0], entries, offset)?;
                // Large entries cannot wait for the end of their cluster.
                if self.branches[rest[0].0].filling.len() >= LARGEST_BASKET {
                    self.end_basket(writer, rest[0].0)?;
                    writer.out.pace().await?;
                }
                rest = &rest[1..];
            }
        }
        self.advance(writer, entries.len() as u64).await
    }

    /// Adds those of the entries that the branch's open basket has, and tells how many of them come before its end.
    fn take_open(
        &mut self,
        writer: &mut Writer,
        index: usize,
        stored: &StoredBranch,
        entries: &[u64],
        offset: u16,
    ) -> Result<usize> {
        let Some((basket, raw, own_offset)) = &stored.open else { return Ok(0) };
        let held = stored.baskets[*basket].entries();
        let [first, last] = [held.start, held.end].map(|end| entries.partition_point(|&entry| entry < end));
        if self.branches[index].filling.process_offset != own_offset.wrapping_add(offset) {
            self.end_basket(writer, index)?;
            self.branches[index].filling.process_offset = own_offset.wrapping_add(offset);
        }
        let Branch { filling, node, .. } = &mut self.branches[index];
        let branch = self.document.node(node);
        let may_point =
            branch.class() != "TBranch" && !(1..60).contains(&branch.get("fStreamerType").int().unwrap_or(0));
        for entry in entries[first..last].iter().map(|entry| (entry - held.start) as usize) {
            if may_point && has_tags(raw.get(entry)) {
                filling.moved.push((filling.starts.len(), raw.origins[entry]));
            }
            filling.start_entry();
            filling.data.extend_from_slice(raw.get(entry));
        }
        Ok(last)
    }
}
