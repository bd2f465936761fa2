//! Copies records from other files as they are, whatever their class.

use std::rc::Rc;

use rootscope_io::{Decompressor, Error, File, Key, Node, Result, Schema, read_contents, relocated};

use crate::{Folder, Writer, key, refuse};

impl Writer<'_> {
    /// Takes a list of TStreamerInfo objects.
    pub fn describe(&mut self, infos: Node) {
        for class in self.infos.adopt(infos) {
            self.note(format!(
                "The files describe the same version of {class} differently. The first description was kept."
            ));
        }
    }

    /// Takes a file's class descriptions and the processes that its references name, unless that has been done.
    /// Gives what has to be added to the numbers of those.
    pub async fn adopt(&mut self, file: &Rc<File>) -> Result<u16> {
        if let Some((_, offset)) = self.adopted.iter().find(|(own, _)| Rc::ptr_eq(own, file)) {
            return Ok(*offset);
        }
        let offset = self.processes;
        self.adopted.push((file.clone(), offset));
        if let Some(range) = file.streamer_info()
            && let Ok(infos) = Schema::infos(&file.source().read_one(range).await?)
        {
            self.describe(infos.root());
        }
        for key in file.directory("").await?.latest().into_iter().filter(|key| key.class_name == "TProcessID") {
            let Some(number) = key.name.strip_prefix("ProcessID").and_then(|number| number.parse::<u16>().ok()) else {
                continue;
            };
            let Some(number) = offset.checked_add(number).filter(|number| *number < u16::MAX) else {
                return refuse("A file can hold the references of at most 65,535 processes");
            };
            self.processes = self.processes.max(number + 1);
            self.put(
                Folder::TOP,
                &format!("ProcessID{number}"),
                "TProcessID",
                file.read(key).await?.root(),
                file.schema(),
            )
            .await?;
        }
        Ok(offset)
    }

    /// Copies a record that is neither a directory nor a tree.
    pub async fn copy(&mut self, folder: Folder, name: &str, file: &Rc<File>, key: &Key) -> Result<()> {
        if !file.has_records() {
            return self.put(folder, name, &key.class_name, file.read(key).await?.root(), file.schema()).await;
        }
        let process_offset = self.adopt(file).await?.wrapping_add(key.process_offset);
        let (record, mut decompressor) = (file.source().read_one(key.record).await?, Decompressor::default());
        let contents =
            key.contents(&record, &mut decompressor).map_err(|error| error.within(format!("\"{}\"", key.name)))?;
        let document = read_contents(key, contents, file.schema()).unwrap_or_default();
        for object in document.objects() {
            self.infos.need(&object.class, None);
            if object.get("fBasketSeek").is_some() && object.get("fWriteBasket").and_then(|count| count.int()) > Some(0)
            {
                return refuse(format!(
                    "\"{name}\" cannot be copied: it holds a tree whose entries lie elsewhere in its file"
                ));
            }
        }

        let mut new = self.next_key(folder, &key.class_name, name, &key.title, process_offset)?;
        let moved = relocated(key, contents, file.schema(), new.header_len);
        if moved.is_none() {
            new = with_header_len(new, key.header_len).ok_or_else(|| {
                Error::Unwritable(format!(
                    "A {} that cannot be read whole can only be copied under a name as short as \"{}\"",
                    key.class_name, key.name
                ))
            })?;
        }
        let new = self.record(new, &[], moved.as_deref().unwrap_or(contents), self.compression());
        self.list(folder, new);
        self.out.pace().await
    }
}

/// Cuts or pads the title of a key, which only lists show, until its header has a length.
fn with_header_len(mut key: Key, wanted: u16) -> Option<Key> {
    while key::header_len(&key) > wanted {
        key.title.pop()?;
    }
    key.title += &" ".repeat((wanted - key::header_len(&key)).into());
    (key::header_len(&key) == wanted).then_some(Key { header_len: wanted, ..key })
}
