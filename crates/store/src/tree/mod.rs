//! Writes a TTree, from the baskets or entries of others and from columns of values.

mod basket;
mod branches;
mod columns;
mod copying;
mod declared;
mod records;

use basket::Filling;
pub use branches::{branches_of, has_maximum, list_baskets, raise_maximum};
pub use copying::StoredTree;
pub use declared::{Filled, NewLeaf};
pub use records::{Record, Variable};
use rootscope_columns::Shape;
use rootscope_io::{ByteRange, Document, Numbers, Result, Schema, Value};

use crate::{Folder, Writer, blank};

/// All baskets are written out together once they hold this much.
const CLUSTER_BYTES: u64 = 32 << 20;

pub struct TreeWriter {
    document: Document,
    schema: Schema,
    folder: Folder,
    name: String,
    /// Those that are copied, and then the new ones.
    branches: Vec<Branch>,
    copied: usize,
    /// What the tree is given at the end.
    members: Vec<(String, Value)>,
    shapes: Vec<Shape>,
    entries: u64,
    /// The end of each run of clusters, and the entries of each cluster in it.
    clusters: Vec<(u64, u64)>,
    /// How many bytes came before the present cluster, unpacked.
    cluster_start: u64,
    /// The copied entries are those of one whole tree so far, so that its index holds.
    is_one_whole: Option<bool>,
    process_offset: u16,
}

struct Branch {
    node: Value,
    /// The names down to it.
    path: String,
    /// Each with its number of entries.
    baskets: Vec<(u64, ByteRange)>,
    unpacked_bytes: u64,
    filling: Filling,
    is_taken_over: bool,
}

impl Branch {
    fn new(node: Value, path: String) -> Self {
        Self { node, path, baskets: Vec::new(), unpacked_bytes: 0, filling: Filling::default(), is_taken_over: false }
    }
}

impl TreeWriter {
    /// A tree without branches.
    pub fn new(folder: Folder, name: &str, title: &str) -> Result<Self> {
        let mut document = Document::default();
        let tree = blank(&mut document, "TTree")?;
        document.set(&tree, "fTitle", title);
        document.set_root(tree);
        Ok(Self::of(document, Schema::default(), folder, name))
    }

    fn of(document: Document, schema: Schema, folder: Folder, name: &str) -> Self {
        let (branches, shapes, clusters) = Default::default();
        let name = name.into();
        Self {
            document,
            schema,
            folder,
            name,
            branches,
            copied: 0,
            members: Vec::new(),
            shapes,
            entries: 0,
            clusters,
            cluster_start: 0,
            is_one_whole: None,
            process_offset: 0,
        }
    }

    pub fn set_weight(&mut self, weight: f64) {
        self.document.set(&self.document.root().value().clone(), "fWeight", weight);
    }

    /// Says that all branches have been given so many more entries.
    pub async fn advance(&mut self, writer: &mut Writer<'_>, entries: u64) -> Result<()> {
        self.entries += entries;
        let is_full = self.unpacked_bytes() >= self.cluster_start + CLUSTER_BYTES;
        if is_full { self.end_cluster(writer).await } else { Ok(()) }
    }

    fn unpacked_bytes(&self) -> u64 {
        self.branches.iter().map(|branch| branch.unpacked_bytes + branch.filling.len() as u64).sum()
    }

    async fn end_cluster(&mut self, writer: &mut Writer<'_>) -> Result<()> {
        for index in 0..self.branches.len() {
            self.end_basket(writer, index)?;
            writer.out.pace().await?;
        }
        let start = self.clusters.last().map_or(0, |(end, _)| *end);
        self.clusters.extend((self.entries > start).then_some((self.entries, self.entries - start)));
        self.cluster_start = self.unpacked_bytes();
        Ok(())
    }

    pub async fn finish(mut self, writer: &mut Writer<'_>) -> Result<()> {
        self.end_cluster(writer).await?;
        let (document, mut sums) = (&mut self.document, [0; 2]);
        for Branch { node, baskets, unpacked_bytes, .. } in &self.branches {
            list_baskets(document, node, baskets, self.entries);
            document.set(node, "fTotBytes", *unpacked_bytes);
            if let Some(compression) = writer.settings.compression {
                document.set(node, "fCompress", u64::from(compression.0));
            }
            sums = [
                sums[0] + unpacked_bytes,
                sums[1] + baskets.iter().map(|(_, range)| u64::from(range.len)).sum::<u64>(),
            ];
        }

        // The last run of clusters is not listed: it goes on to the end.
        let (tree, last) = (document.root().value().clone(), self.clusters.pop().map_or(0, |(_, size)| size));
        let (ends, sizes): (Vec<_>, _) = self.clusters.iter().map(|&(end, size)| (end as i64 - 1, size as i64)).unzip();
        let numbers = [
            ("fEntries", self.entries),
            ("fTotBytes", sums[0]),
            ("fZipBytes", sums[1]),
            ("fSavedBytes", 0),
            ("fFlushedBytes", sums[1]),
        ];
        numbers.into_iter().for_each(|(member, number)| document.set(&tree, member, number));
        document.set(&tree, "fAutoFlush", if last > 0 { last as i64 } else { -30_000_000 });
        document.set(&tree, "fNClusterRange", ends.len());
        document.set(&tree, "fClusterRangeEnd", Numbers::I64(ends));
        document.set(&tree, "fClusterSize", Numbers::I64(sizes));
        document.set(&tree, "fName", &*self.name);
        if self.is_one_whole != Some(true) {
            for (member, what) in [("fTreeIndex", "index"), ("fFriends", "friends")] {
                let own = document.root().get(member);
                if own.has("fN") || own.items().next().is_some() {
                    writer.note(format!(
                        "The {what} of the tree {} would not fit its new entries, and had to stay behind.",
                        self.name
                    ));
                }
                document.set(&tree, member, Value::Null);
            }
            ["fIndex", "fIndexValues"].into_iter().for_each(|member| document.set(&tree, member, Value::Null));
        }
        self.members.into_iter().for_each(|(member, value)| document.set(&tree, &member, value));
        let root = document.root();
        // An ntuple has nothing but branches of its own kind.
        let is_as_it_was =
            self.shapes.is_empty() && root.get("fNvar").int().is_none_or(|count| count == self.branches.len() as i64);
        let class = if is_as_it_was { root.class() } else { "TTree" };
        writer.put_referring(self.folder, &self.name, class, root, &self.schema, self.process_offset).await
    }
}
