//! Lists of entries: ROOT's TEventList and TEntryList, and those that a program gives.

use rootscope_io::Node;
use serde::{Deserialize, Deserializer};
use serde_bytes::ByteBuf;

use crate::dataset::spans;
use crate::{Error, Member, Session};

/// The entries that each block of a TEntryList is about.
const BLOCK: u64 = 64_000;
const MAX_ENTRIES: usize = 1 << 26;

/// From the bytes of a Float64Array.
pub(crate) fn from_doubles<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Vec<u64>>, D::Error> {
    let entries =
        |bytes: ByteBuf| bytes.as_chunks().0.iter().map(|&double| f64::from_le_bytes(double) as u64).collect();
    Ok(Option::deserialize(deserializer)?.map(entries).map(ordered))
}

fn ordered(mut entries: Vec<u64>) -> Vec<u64> {
    entries.sort_unstable();
    entries.dedup();
    entries
}

impl Session<'_> {
    /// The entries of the dataset that a stored list has.
    pub async fn stored_list(self, file: u32, path: &str) -> Result<Vec<u64>, Error> {
        let list = self.library.object(file, path, &["TEntryList", "TEventList"]).await?;
        read(
            list.ok_or_else(|| Error::Refused(format!("{path} is neither a TEntryList nor a TEventList")))?.root(),
            &self.dataset.members,
        )
    }
}

/// The entries of a TEventList, or of a TEntryList that is about one tree.
pub fn entries_of(list: Node) -> Result<Vec<u64>, Error> {
    read(list, &[Member::default()])
}

pub(crate) fn read(list: Node, members: &[Member]) -> Result<Vec<u64>, Error> {
    let refusal = |reason: &str| Error::Refused(format!("Cannot use the list {}: {reason}", list.get("fName").text()));
    let mut entries: Vec<_> = list.get("fList").floats().into_iter().map(|entry| entry as u64).collect();
    let parts: Vec<_> = if list.get("fLists").is_null() { vec![list] } else { list.get("fLists").items().collect() };
    if parts.iter().any(|part| !part.get("fSubLists").is_null()) {
        return Err(refusal("it selects elements of arrays, which is not supported"));
    }
    for part in parts.iter().filter(|part| !part.get("fBlocks").is_null()) {
        // A list of one tree serves that tree under any name. In a chain, the files' names tell whose part is whose.
        let file_name = part.get("fFileName").text().rsplit('/').next().unwrap_or_default();
        let is_its = |member: &Member| members.len() + parts.len() == 2 || member.file_name == file_name;
        let (_, span) = spans(members)
            .find(|(member, _)| is_its(member))
            .ok_or_else(|| refusal(&format!("it has entries of {file_name}, which is not in the chain")))?;
        for (block, start) in part.get("fBlocks").items().zip((span.start..).step_by(BLOCK as usize)) {
            entries.extend(in_block(block).map(|entry| start + entry));
            if entries.len() > MAX_ENTRIES {
                return Err(refusal(&format!("it has more than {MAX_ENTRIES} entries")));
            }
        }
    }
    let entries = ordered(entries);
    if list.get("fN").int() == Some(entries.len() as i64) { Ok(entries) } else { Err(refusal("it is damaged")) }
}

/// A block has a bit for each entry, or lists those that pass, or those that do not.
fn in_block(block: Node) -> impl Iterator<Item = u64> {
    let (words, mut passes) = (block.get("fIndices").floats(), vec![false; BLOCK as usize]);
    match block.get("fType").int() {
        Some(0) => (0..BLOCK as usize)
            .for_each(|at| passes[at] = words.get(at / 16).is_some_and(|&word| word as u16 >> (at % 16) & 1 == 1)),
        Some(1) => {
            let (listed_pass, count) =
                (block.get("fPassing").int() != Some(0), block.get("fNPassed").int().unwrap_or(0));
            passes.fill(!listed_pass);
            words
                .iter()
                .take(count as usize)
                .filter(|&&at| at < BLOCK as f64)
                .for_each(|&at| passes[at as usize] = listed_pass);
        }
        _ => {}
    }
    (0..BLOCK).filter(move |&at| passes[at as usize])
}
