//! Merges files as `hadd` does: what has the same path is added up, joined or chained.

mod histograms;
mod objects;
mod sparse;

use std::collections::{HashMap, HashSet};

use rootscope_io::Key;
use rootscope_model::Kind;
use rootscope_query::Error;
use rootscope_store::{Folder, Writer};

use crate::{Result, Saver, refuse};

impl Saver<'_> {
    pub(crate) async fn merge(&self, writer: &mut Writer<'_>, into: &str, files: &[u32]) -> Result<()> {
        let (top, mut seen) = (writer.place(&format!("{into}/"))?.0, HashSet::new());
        let (mut pending, mut done, mut total) = (vec![(top, String::new(), files.to_vec())], 0, 0);
        while let Some((folder, above, files)) = pending.pop() {
            // In the order in which the names first come.
            let (mut groups, mut places) = (Vec::<Vec<(u32, Key)>>::new(), HashMap::new());
            for id in files {
                for key in self
                    .file(id)
                    .await?
                    .directory(&above)
                    .await?
                    .latest()
                    .into_iter()
                    .filter(|key| key.class_name != "TProcessID")
                {
                    let place = *places.entry(key.name.clone()).or_insert(groups.len());
                    groups.resize(groups.len().max(place + 1), Vec::new());
                    groups[place].push((id, key.clone()));
                }
            }
            total += groups.len() as u64;
            for group in groups {
                let ((first, key), ids) = (&group[0], Vec::from_iter(group.iter().map(|(id, _)| *id)));
                let (path, mut kinds) = (format!("{above}/{}", key.name), Vec::new());
                for (id, key) in &group {
                    kinds.push(Kind::of(&key.class_name, self.file(*id).await?.schema()));
                }
                let is_alike = |kind| {
                    matches!(kind, Kind::Directory | Kind::Tree) == matches!(kinds[0], Kind::Directory | Kind::Tree)
                };
                if let Some(((id, other), _)) = group.iter().zip(&kinds).find(|(_, kind)| {
                    **kind != kinds[0] && (!is_alike(**kind) || **kind == Kind::Tree || **kind == Kind::Directory)
                }) {
                    let names = [*first, *id].map(|id| self.name_of(id));
                    return refuse(format!(
                        "{} is a {} in {}, and a {} in {}",
                        &path[1..],
                        key.class_name,
                        names[0],
                        other.class_name,
                        names[1]
                    ));
                }
                match kinds[0] {
                    Kind::Directory if !seen.insert((*first, key.record.start)) => {
                        return refuse(format!("The directory {path} lies within itself"));
                    }
                    Kind::Directory => pending.push((writer.folder(folder, &key.name, &key.title)?, path, ids)),
                    Kind::Tree => self.copy_trees(writer, folder, &key.name, &ids, &path).await?,
                    _ => self.merge_objects(writer, folder, &path, &group).await?,
                }
                done += 1;
                (self.report)(done, total, "objects");
            }
        }
        Ok(())
    }

    async fn merge_objects(
        &self,
        writer: &mut Writer<'_>,
        folder: Folder,
        path: &str,
        group: &[(u32, Key)],
    ) -> Result<()> {
        let ((first, key), path) = (&group[0], &path[1..]);
        let file = self.file(*first).await?;
        if group.len() == 1 || !objects::can_merge(&key.class_name, file.schema()) {
            for (id, key) in group {
                self.copy_key(writer, folder, &key.name, (*id, &self.file(*id).await?), path, key).await?;
            }
            if group.len() > 1 {
                writer.note(format!(
                    "Objects of class {} are not added up. Each file's is kept, as a cycle of its name.",
                    key.class_name
                ));
            }
            return Ok(());
        }
        let (mut sum, offset) = (objects::Sum::new(file.read(key).await?, file.schema()), writer.adopt(&file).await?);
        for (id, own) in &group[1..] {
            let other = self.file(*id).await?;
            writer.adopt(&other).await?;
            let refusal = |reason| {
                Error::Refused(format!(
                    "{path} of {} cannot be merged with the earlier ones: {reason}",
                    self.name_of(*id)
                ))
            };
            sum.add(other.read(own).await?.root(), other.schema()).map_err(refusal)?;
        }
        sum.unmerged.iter().for_each(|class| {
            writer.note(format!("Within {path}, objects of class {class} are not added up. The first file's are kept."))
        });
        Ok(writer
            .put_referring(
                folder,
                &key.name,
                &key.class_name,
                sum.document.root(),
                file.schema(),
                offset.wrapping_add(key.process_offset),
            )
            .await?)
    }
}
