//! The tree of files, directories, objects and branches, as plain data: what is loaded, open and matching.

use rootscope_engine::Outline;
use rootscope_model::Kind;

/// An index into the catalog. It stays valid, and is never used again, after its file is closed.
pub type NodeId = usize;

#[derive(Debug, Default)]
pub struct Node {
    /// What the worker said of it; nothing for a file.
    pub outline: Option<Outline>,
    pub name: String,
    pub expanded: bool,
    pub depth: usize,
    pub contents: Contents,
    parent: Option<NodeId>,
    children: Vec<NodeId>,
    /// The name, class and title in lower case.
    searchable: String,
}

#[derive(Debug, Default, Clone, Copy, PartialEq)]
pub enum Contents {
    #[default]
    Known,
    NotLoaded,
    Loading,
}

impl Node {
    pub fn kind(&self) -> Option<Kind> {
        self.outline.as_ref().map(|outline| outline.kind)
    }

    pub fn can_expand(&self) -> bool {
        self.contents != Contents::Known || !self.children.is_empty()
    }
}

#[derive(Debug, Default)]
pub struct Catalog {
    nodes: Vec<Node>,
    files: Vec<NodeId>,
}

impl Catalog {
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }

    pub fn node_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id]
    }

    /// `id` has been reserved for it.
    pub fn add_file(&mut self, id: NodeId, name: String) {
        self.files.insert(self.files.partition_point(|&other| other < id), id);
        self.nodes[id] = Node {
            searchable: name.to_lowercase(),
            name,
            expanded: true,
            contents: Contents::NotLoaded,
            ..Node::default()
        };
    }

    /// A number for a file that is not open.
    pub fn reserve(&mut self) -> NodeId {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }

    pub fn has(&self, id: NodeId) -> bool {
        self.nodes.get(id).is_some_and(|node| !node.name.is_empty())
    }

    /// The objects and branches that have all the words of a search, which is in lower case.
    pub fn matches(&self, search: &str) -> impl Iterator<Item = NodeId> {
        let has_all = move |node: &Node| {
            node.outline.is_some() && search.split_whitespace().all(|word| node.searchable.contains(word))
        };
        (0..self.nodes.len()).filter(move |&id| has_all(&self.nodes[id]))
    }

    pub fn remove_file(&mut self, file: NodeId) {
        self.files.retain(|&other| other != file);
        let mut pending = vec![file];
        while let Some(id) = pending.pop() {
            pending.extend(std::mem::take(&mut self.nodes[id]).children);
        }
    }

    /// Adds what a directory or tree holds, unless its file has been closed since it was asked for.
    pub fn fill(&mut self, holder: NodeId, outlines: Vec<Outline>) {
        if std::mem::take(&mut self.nodes[holder].contents) == Contents::Known {
            return;
        }
        let first = self.nodes.len();
        self.nodes.reserve(outlines.len());
        for mut outline in outlines {
            let (id, parent) = (self.nodes.len(), outline.parent.map_or(holder, |parent| first + parent));
            self.nodes[parent].children.push(id);
            self.nodes.push(Node {
                searchable: [&*outline.name, &outline.class_name, &outline.title].join("\n").to_lowercase(),
                name: std::mem::take(&mut outline.name),
                depth: self.nodes[parent].depth + 1,
                contents: if outline.has_more { Contents::NotLoaded } else { Contents::Known },
                parent: Some(parent),
                outline: Some(outline),
                ..Node::default()
            });
        }
    }

    /// The trees in all the directories that have been read.
    pub fn trees(&self) -> impl Iterator<Item = NodeId> {
        (0..self.nodes.len()).filter(|&id| self.nodes[id].kind() == Some(Kind::Tree))
    }

    /// A node, then its parent, and so on up to its file.
    pub fn lineage(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&id| self.nodes[id].parent)
    }

    /// The node's file, and its path in that file.
    pub fn place(&self, id: NodeId) -> (NodeId, String) {
        let (mut file, mut parts) = (id, Vec::new());
        for step in self.lineage(id) {
            let node = &self.nodes[step];
            match &node.outline {
                None => file = step,
                Some(outline) if outline.path.is_empty() => parts.push(&*node.name),
                // A branch's path starts at its tree, so the branches above it add nothing.
                Some(outline) => parts.extend((step == id).then_some(&*outline.path)),
            }
        }
        parts.reverse();
        (file, parts.join("/"))
    }

    /// The deepest loaded node on the way to `path`, and whether it is the end of the way.
    pub fn towards(&self, file: NodeId, path: &str) -> (NodeId, bool) {
        let (mut id, mut rest) = (file, path.trim_matches('/'));
        loop {
            let in_tree = self.nodes[id].kind() == Some(Kind::Tree);
            let mut below = self.nodes[id].children.clone();
            let mut next = None;
            while let Some(child) = below.pop() {
                let node = &self.nodes[child];
                let name = node.outline.as_ref().filter(|_| in_tree).map_or(&node.name, |outline| &outline.path);
                // The latest cycle is listed without its number.
                let tail = rest
                    .strip_prefix(&**name)
                    .map(|tail| tail.strip_prefix(';').map_or(tail, |tail| tail.trim_start_matches(char::is_numeric)));
                if let Some(tail) = tail.filter(|tail| tail.is_empty() || tail.starts_with('/'))
                    && next.is_none_or(|(_, _, longest)| name.len() > longest)
                {
                    next = Some((child, tail.trim_start_matches('/'), name.len()));
                }
                below.extend(node.children.iter().filter(|_| in_tree));
            }
            match next {
                Some((child, "", _)) => return (child, true),
                Some((child, tail, _)) => (id, rest) = (child, tail),
                None => return (id, false),
            }
        }
    }

    /// Some of the nodes whose contents are still to be asked for.
    pub fn not_loaded(&self, most: usize) -> Vec<NodeId> {
        (0..self.nodes.len()).filter(|&id| self.nodes[id].contents == Contents::NotLoaded).take(most).collect()
    }

    /// The nodes to list, from the top. With a search, those that hold all its words, and the nodes above them.
    pub fn rows(&self, search: &str) -> Vec<NodeId> {
        let search = search.to_lowercase();
        let words: Vec<_> = search.split_whitespace().collect();
        let mut wanted = vec![words.is_empty(); self.nodes.len()];
        // Children come after their parents, so going backwards passes a match all the way up.
        for (id, node) in self.nodes.iter().enumerate().rev().filter(|_| !words.is_empty()) {
            wanted[id] = wanted[id] || words.iter().all(|word| node.searchable.contains(word));
            if let Some(parent) = node.parent.filter(|_| wanted[id]) {
                wanted[parent] = true;
            }
        }
        let (mut rows, mut pending) = (Vec::new(), self.files.iter().rev().copied().collect::<Vec<_>>());
        while let Some(id) = pending.pop() {
            if wanted[id] {
                rows.push(id);
                if self.nodes[id].expanded || !words.is_empty() {
                    pending.extend(self.nodes[id].children.iter().rev());
                }
            }
        }
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(name: &str, path: &str, kind: Kind, parent: Option<usize>) -> Outline {
        Outline {
            stored_bytes: 0,
            name: name.into(),
            path: path.into(),
            class_name: "Class".into(),
            title: format!("About {name}"),
            has_more: matches!(kind, Kind::Directory | Kind::Tree),
            kind,
            parent,
        }
    }

    /// A file with `h`, `h;1` and `dir/tree`, whose branch `jet` has a branch `pt`.
    fn catalog() -> Catalog {
        let mut catalog = Catalog::default();
        let file = catalog.reserve();
        catalog.add_file(file, "a.root".into());
        let keys = [("h", Kind::Histogram), ("h;1", Kind::Histogram), ("dir", Kind::Directory)];
        catalog.fill(file, keys.map(|(name, kind)| outline(name, "", kind, None)).into());
        catalog.fill(3, vec![outline("tree", "", Kind::Tree, None)]);
        catalog.fill(4, vec![outline("jet", "jet", Kind::Other, None), outline("pt", "jet.pt", Kind::Branch, Some(0))]);
        catalog
    }

    #[test]
    fn paths_lead_to_nodes_and_back() {
        let catalog = catalog();
        for (id, path) in [(1, "h"), (2, "h;1"), (4, "dir/tree"), (6, "dir/tree/jet.pt")] {
            assert_eq!((catalog.place(id), catalog.towards(0, path)), ((0, path.into()), (id, true)));
        }
        assert_eq!(
            ["h;2", "dir;1/tree;7", "dir/gone"].map(|path| catalog.towards(0, path)),
            [(1, true), (4, true), (3, false)]
        );
    }

    #[test]
    fn a_search_shows_matches_under_their_parents() {
        let mut catalog = catalog();
        assert_eq!(
            [catalog.rows(""), catalog.rows("about PT"), catalog.rows("nothing")],
            [vec![0, 1, 2, 3], vec![0, 3, 4, 5, 6], vec![]]
        );
        catalog.remove_file(0);
        catalog.fill(3, vec![outline("late", "", Kind::Other, None)]);
        assert!(catalog.rows("").is_empty() && catalog.not_loaded(9).is_empty());
    }
}
