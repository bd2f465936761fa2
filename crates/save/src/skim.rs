//! Writes some entries and branches of a chain as one TTree. The branches of a TTree are copied as bytes, which keeps
//! their classes; all other columns are written from their values.

use rootscope_columns::Tree;
use rootscope_io::Node;
use rootscope_query::{Dataset, Extraction, Library, Member, Part, Session, Step};
use rootscope_store::{Folder, StoredTree, TreeWriter, Writer, branches_of};

use crate::{Result, Saver, refuse};

/// Whether a name fits a pattern with `*` and `?`.
pub fn matches(pattern: &str, name: &str) -> bool {
    let (pattern, name): (Vec<_>, Vec<_>) = (pattern.chars().collect(), name.chars().collect());
    // After a star, matching is tried again one character further on.
    let (mut at, mut own, mut retry) = (0, 0, None);
    while own < name.len() {
        match (pattern.get(at), retry) {
            (Some('*'), _) => (at, retry) = (at + 1, Some((at + 1, own))),
            (Some(&wanted), _) if wanted == '?' || wanted == name[own] => (at, own) = (at + 1, own + 1),
            (_, Some((star, from))) => (at, own, retry) = (star, from + 1, Some((star, from + 1))),
            _ => return false,
        }
    }
    pattern[at..].iter().all(|&rest| rest == '*')
}

fn defined(extraction: &Extraction) -> impl Iterator<Item = &String> {
    extraction.steps.iter().filter_map(|step| if let Step::Define(name, _) = step { Some(name) } else { None })
}

/// The names of the columns, with patterns spelled out, each once.
pub(crate) fn names(tree: &Tree, extraction: &Extraction) -> Result<Vec<String>> {
    let top = tree.fields().iter().filter(|field| field.parent.is_none()).map(|field| &field.path);
    let (known, mut names) = (Vec::from_iter(top.chain(defined(extraction))), Vec::<String>::new());
    let everything = extraction.columns.is_empty().then_some("*");
    for pattern in extraction.columns.iter().map(String::as_str).chain(everything) {
        let mut found: Vec<_> = known.iter().map(|name| name.as_str()).filter(|name| matches(pattern, name)).collect();
        if found.is_empty() && pattern.contains(['*', '?']) {
            found.extend(tree.fields().iter().map(|field| &*field.path).filter(|path| matches(pattern, path)));
            if found.is_empty() && everything.is_none() {
                return refuse(format!("No branch matches {pattern}"));
            }
        } else if found.is_empty() {
            found.push(pattern);
        }
        for name in found {
            names.extend((!names.iter().any(|own| own == name)).then(|| name.to_owned()));
        }
    }
    Ok(names)
}

impl Saver<'_> {
    pub(crate) fn session<'s>(&'s self, dataset: &'s Dataset) -> Session<'s> {
        Session { dataset, library: &self.open, sources: self.open.sources, cache: &self.cache }
    }

    async fn stored_tree(&self, Member { file, path, file_name, .. }: &Member) -> Result<StoredTree> {
        let file = self.file(*file).await?;
        Ok(StoredTree::open(&file, &file.key(path).await?, file_name).await?)
    }

    pub(crate) async fn skim(
        &self,
        writer: &mut Writer<'_>,
        folder: Folder,
        name: &str,
        dataset: &Dataset,
        extraction: &Extraction,
    ) -> Result<()> {
        let Some(first) = dataset.members.first() else { return refuse("A chain needs at least one tree") };
        let (tree, is_everything) = (self.open.tree(first.file, &first.path).await?, extraction.columns.is_empty());
        let mut columns = names(&tree, extraction)?;
        let Extraction { cut, brushes, steps, first: start, count, .. } = extraction;
        let has_all_entries =
            cut.trim().is_empty() && brushes.is_empty() && steps.is_empty() && dataset.list.is_none() && *start == 0;
        let has_all_entries = has_all_entries && count.is_none_or(|count| count >= dataset.entries());

        let is_ttree = tree.document().root().has("fBranches");
        let model = if is_ttree { Some(self.stored_tree(first).await?) } else { None };
        // A name that is defined anew no longer means the branch.
        let branch_of = |name: &String| {
            let field = tree.find_branch(name).filter(|_| defined(extraction).all(|own| own != name))?;
            let is_own =
                tree.fields()[field].parent.is_none_or(|parent| tree.branch(parent).id() != tree.branch(field).id());
            tree.branch(field).id().filter(|_| is_own)
        };
        let is_whole = has_all_entries && columns.iter().all(|name| branch_of(name).is_some());
        let mut model = model.filter(|model| is_whole || model.has_offsets());
        let mut out = match &model {
            Some(model) => {
                let wanted: Vec<_> = columns.iter().filter_map(branch_of).collect();
                columns.retain(|name| branch_of(name).is_none());
                let is_wanted = |branch: Node| {
                    branch.id().is_some_and(|id| wanted.contains(&id))
                        || is_everything && branch.class() == "TBranchRef"
                };
                TreeWriter::like(folder, name, model, &is_wanted)
            }
            None => TreeWriter::new(folder, name, tree.document().root().get("fTitle").text())?,
        };
        out.set_weight(tree.weight);
        if !is_ttree {
            writer.note(format!(
                "The RNTuple {} has become a TTree, with a branch for each column.",
                first.path.trim_start_matches('/').split(';').next().unwrap_or_default()
            ));
        }
        for member in dataset.members.iter().skip(1) {
            if self.open.tree(member.file, &member.path).await?.weight != tree.weight {
                writer.note(format!(
                    "The trees of {name} have different weights. All entries now have that of the first."
                ));
            }
        }

        let total = dataset.entries();
        if let Some(model) = model.as_ref().filter(|_| is_whole) {
            let mut done = 0;
            for (at, member) in dataset.members.iter().enumerate() {
                let mut stored = self.stored_tree(member).await?;
                if is_everything && branches_of(stored.root()).len() > branches_of(model.root()).len() {
                    writer.note(format!(
                        "{} has branches that the first tree of {name} lacks. They are left out.",
                        member.file_name
                    ));
                }
                out.append(writer, &mut stored, at + 1 == dataset.members.len()).await?;
                done += member.entries;
                (self.report)(done, total, "entries");
            }
            return Ok(out.finish(writer).await?);
        }

        let (mut is_first, mut member, mut start) = (true, 0, 0);
        let take = async |Part { entries, reached, columns }: Part| {
            for (at, (name, shape, chunk)) in columns.iter().enumerate() {
                match is_first {
                    true => out.add_column(&name.replace('.', "_"), "", shape)?,
                    false => out.fill(at, chunk, entries.len())?,
                }
            }
            is_first = false;
            if let Some((stored, &next)) = model.as_mut().zip(entries.first()) {
                let before = member;
                while next >= start + dataset.members[member].entries {
                    (start, member) = (start + dataset.members[member].entries, member + 1);
                }
                if member != before {
                    *stored = self.stored_tree(&dataset.members[member]).await?;
                }
                out.take(writer, stored, &Vec::from_iter(entries.iter().map(|entry| entry - start))).await?;
            } else {
                out.advance(writer, entries.len() as u64).await?;
            }
            (self.report)(reached, total, "entries");
            Ok(())
        };
        self.session(dataset).extract(&Extraction { columns, ..extraction.clone() }, take).await?;
        Ok(out.finish(writer).await?)
    }
}
