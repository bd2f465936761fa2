//! Finds what TRef and TRefArray point to: an object with the same unique ID, which the same process made.

use rustc_hash::FxHashMap;

use crate::{Document, Error, File, Key, Node, ObjectId, Result, Value};

/// How much of the rest of a file is searched for targets, decompressed.
const MOST_SEARCHED_BYTES: u64 = 256 << 20;
const MOST_SEARCHED_KEYS: usize = 10_000;

/// The process, and the unique ID. The top byte of that repeats the process as the writer numbered it.
type Identity = (u16, u32);

fn identity(key: &Key, process: u16, id: i64) -> Identity {
    (process.wrapping_add(key.process_offset), id as u32 & 0xff_ffff)
}

/// The objects of a document that can be pointed to.
fn targets<'a>(document: &'a Document, key: &'a Key) -> impl Iterator<Item = (Identity, Value)> {
    document.processes.iter().filter_map(|&(id, process)| {
        Some((identity(key, process, document.objects[id.0].get("fUniqueID")?.int()?), Value::Object(id)))
    })
}

/// What a reference points to, or each of an array of them. The ID 0 stands for nothing.
fn wanted(node: Node, key: &Key) -> Option<Vec<Identity>> {
    let process = node.get("fPID").int()? as u16;
    let ids = if node.class() == "TRef" {
        vec![node.get("fUniqueID").float()?]
    } else {
        node.get("fUIDs").numbers()?.to_f64()
    };
    Some(ids.into_iter().map(|id| identity(key, process, id as i64)).collect())
}

impl File {
    /// As [`Self::read`], but a TRef has a member `target` and a TRefArray `arr`, which are null where the object is not
    /// found. It is sought in the same key, and then in the file's other keys apart from trees.
    pub async fn read_with_targets(&self, key: &Key) -> Result<Document> {
        let mut document = self.read(key).await?;
        let all = (0..document.objects.len()).map(|index| Value::Object(ObjectId(index)));
        let references: Vec<_> = all.filter_map(|own| Some((wanted(document.node(&own), key)?, own))).collect();
        let mut found: FxHashMap<_, _> =
            references.iter().flat_map(|(ids, _)| ids).map(|&id| (id, Value::Null)).collect();
        found.retain(|(_, id), _| *id != 0);
        for (identity, target) in targets(&document, key) {
            found.entry(identity).and_modify(|own| *own = target);
        }

        let (mut pending, mut bytes, mut keys) = (vec![String::new()], 0, 0);
        let is_done = |found: &FxHashMap<_, Value>| found.values().all(|target| *target != Value::Null);
        while let Some(path) = pending.pop().filter(|_| !is_done(&found)) {
            let Some(directory) = sound(self.directory(&path).await)? else { continue };
            for other in directory.latest() {
                keys += 1;
                if is_done(&found) || keys > MOST_SEARCHED_KEYS || bytes > MOST_SEARCHED_BYTES {
                    break;
                } else if other.is_directory() {
                    pending.push(format!("{path}/{}", other.name));
                } else if other != key && !self.schema().inherits(&other.class_name, "TTree") {
                    bytes += u64::from(other.object_len);
                    let Some(theirs) = sound(self.read(other).await)? else { continue };
                    let is_wanted = |(identity, _): &(Identity, _)| found.get(identity) == Some(&Value::Null);
                    let (identities, values): (Vec<_>, _) = targets(&theirs, other).filter(is_wanted).unzip();
                    if let Value::List(copies) = document.graft(theirs.node(&Value::List(values))) {
                        found.extend(identities.into_iter().zip(copies));
                    }
                }
            }
        }

        for (ids, reference) in references {
            let mut targets: Vec<_> = ids.iter().map(|id| found.get(id).cloned().unwrap_or(Value::Null)).collect();
            match document.node(&reference).class() {
                "TRef" => document.set(&reference, "target", targets.remove(0)),
                _ => document.set(&reference, "arr", targets),
            }
        }
        Ok(document)
    }
}

/// A damaged key is passed over in the search, but a source that fails ends it.
fn sound<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error @ Error::Source(_)) => Err(error),
        outcome => Ok(outcome.ok()),
    }
}
