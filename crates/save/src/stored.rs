//! Copies what files hold: objects, trees and whole directories.

use std::collections::HashSet;
use std::rc::Rc;

use rootscope_io::{Error, File, GDML_CLASS, Key, Value, within};
use rootscope_model::Kind;
use rootscope_query::{Dataset, Extraction, Library, Member};
use rootscope_store::{Folder, Writer};

use crate::{Made, Result, Saver, refuse};

impl Saver<'_> {
    /// The object of a key, with the root of its document on what the rest of the path leads to.
    pub(crate) async fn read_whole(&self, file: u32, path: &str) -> Result<Made> {
        let file = self.file(file).await?;
        let (key, rest) = file.descend(path).await?;
        if matches!(Kind::of(&key.class_name, file.schema()), Kind::Tree | Kind::Directory)
            || key.class_name == GDML_CLASS
        {
            return refuse(format!("{} is no single object that can be saved in this form", key.name));
        }
        let mut document = if rest.is_empty() { file.read(&key).await? } else { file.read_with_targets(&key).await? };
        let found: Option<Value> = within(document.root(), rest, file.schema()).map(|node| node.value().clone());
        document.set_root(found.ok_or_else(|| Error::NotFound { name: rest.into(), place: key.name.clone() })?);
        Ok(Made { document, origin: Some((file, key.process_offset)), notices: Vec::new() })
    }

    /// The same, without the rest of its key.
    pub(crate) async fn read(&self, file: u32, path: &str) -> Result<Made> {
        let (whole, mut document) = (self.read_whole(file, path).await?, rootscope_io::Document::default());
        let root = document.graft(whole.document.root());
        document.set_root(root);
        Ok(Made { document, ..whole })
    }

    /// What a directory holds goes into the one called `name`, or into `folder` itself if that is empty.
    pub(crate) async fn copy(
        &self,
        writer: &mut Writer<'_>,
        folder: Folder,
        name: &str,
        id: u32,
        path: &str,
    ) -> Result<()> {
        let file = self.file(id).await?;
        let found = if path.is_empty() { None } else { Some(file.descend(path).await?) };
        let title = match &found {
            Some((key, "")) if key.is_directory() => &key.title,
            None => name,
            Some((key, rest)) => {
                let name = if name.is_empty() { &key.name } else { name };
                if rest.is_empty() {
                    return self.copy_key(writer, folder, name, (id, &file), path, key).await;
                }
                let (made, offset) =
                    (self.read(id, path).await?, writer.adopt(&file).await?.wrapping_add(key.process_offset));
                let root = made.document.root();
                return Ok(writer.put_referring(folder, name, root.class(), root, file.schema(), offset).await?);
            }
        };
        let top = if name.is_empty() { folder } else { writer.folder(folder, name, title)? };
        let (mut pending, mut seen) = (vec![(top, path.to_owned())], HashSet::new());
        while let Some((folder, path)) = pending.pop() {
            let directory = file.directory(&path).await?;
            let latest: HashSet<_> = directory.latest().into_iter().map(|key| (&key.name, key.cycle)).collect();
            let mut keys: Vec<_> = directory.keys().iter().filter(|key| key.class_name != "TProcessID").collect();
            keys.sort_by_key(|key| key.cycle);
            for key in keys {
                let path = format!("{path}/{};{}", key.name, key.cycle);
                match Kind::of(&key.class_name, file.schema()) {
                    Kind::Directory if !seen.insert(key.record.start) => {
                        return refuse(format!("The directory {path} lies within itself"));
                    }
                    Kind::Directory => pending.push((writer.folder(folder, &key.name, &key.title)?, path)),
                    // The earlier cycles of a tree are only its own beginnings.
                    Kind::Tree if !latest.contains(&(&key.name, key.cycle)) => {}
                    _ => self.copy_key(writer, folder, &key.name, (id, &file), &path, key).await?,
                }
            }
        }
        Ok(())
    }

    pub(crate) async fn copy_key(
        &self,
        writer: &mut Writer<'_>,
        folder: Folder,
        name: &str,
        (id, file): (u32, &Rc<File>),
        path: &str,
        key: &Key,
    ) -> Result<()> {
        match Kind::of(&key.class_name, file.schema()) {
            _ if key.class_name == GDML_CLASS => refuse("A geometry from GDML cannot be saved as a ROOT file"),
            Kind::Tree => self.copy_trees(writer, folder, name, &[id], path).await,
            _ => Ok(writer.copy(folder, name, file, key).await?),
        }
    }

    /// The trees at one path of several files, one after the other.
    pub(crate) async fn copy_trees(
        &self,
        writer: &mut Writer<'_>,
        folder: Folder,
        name: &str,
        files: &[u32],
        path: &str,
    ) -> Result<()> {
        let mut dataset = Dataset::default();
        for &file in files {
            let entries = self.open.tree(file, path).await?.entries;
            dataset.members.push(Member { file, file_name: self.name_of(file).into(), path: path.into(), entries });
        }
        self.skim(writer, folder, name, &dataset, &Extraction::default()).await
    }
}
