//! A basket that is being filled, and its record.

use rootscope_io::{ByteRange, Key, MAX_RECORD_BYTES, Result};

use super::TreeWriter;
use crate::{Writer, key, refuse};

/// What a basket adds to the header of its key.
const OWN_HEADER_LEN: u16 = 19;
const VERSION: u16 = 3;

#[derive(Default)]
pub(super) struct Filling {
    pub data: Vec<u8>,
    pub starts: Vec<u32>,
    /// The entries whose tags count from where they were first written: the number of each, and that place.
    pub moved: Vec<(usize, u32)>,
    pub process_offset: u16,
}

impl Filling {
    pub fn len(&self) -> usize {
        self.data.len() + 4 * self.starts.len()
    }

    pub fn start_entry(&mut self) {
        self.starts.push(self.data.len() as u32);
    }
}

impl TreeWriter {
    pub(super) fn end_basket(&mut self, writer: &mut Writer, index: usize) -> Result<()> {
        let branch = &mut self.branches[index];
        let Filling { mut data, starts, moved, process_offset } = std::mem::take(&mut branch.filling);
        let node = self.document.node(&branch.node);
        if starts.is_empty() {
            return Ok(());
        } else if data.len() + 8 * starts.len() >= MAX_RECORD_BYTES
            || node.get("fName").text().len() > key::LONGEST_NAME
        {
            return refuse(format!("The entries or the name of the branch {} are too long for a basket", branch.path));
        }
        let mut key = Key {
            class_name: "TBasket".into(),
            name: node.get("fName").text().into(),
            title: self.name.clone(),
            cycle: branch.baskets.len() as u16,
            record: ByteRange { start: writer.out.end(), len: 0 },
            directory: writer.directories[self.folder.0].own.record.start,
            process_offset,
            ..Key::default()
        };
        key.header_len = key::header_len(&key) + OWN_HEADER_LEN;
        let (count, key_len) = (starts.len() as u32, u32::from(key.header_len));
        let (data_end, has_table) = (key_len + data.len() as u32, node.get("fEntryOffsetLen").int() != Some(0));
        let entry_size = if has_table { count + 1 } else { data.len() as u32 / count };
        if has_table {
            let offsets: Vec<_> = starts.iter().map(|start| start + key_len).chain([data_end]).collect();
            let mut origins = offsets.clone();
            moved.into_iter().for_each(|(entry, origin)| origins[entry] = origin);
            for table in [&offsets].into_iter().chain((origins != offsets).then_some(&origins)) {
                data.extend([count + 1].iter().chain(table).flat_map(|word| word.to_be_bytes()));
            }
        }
        let numbers = [key_len + data.len() as u32, entry_size, count, data_end].into_iter().flat_map(u32::to_be_bytes);
        let more: Vec<_> = VERSION.to_be_bytes().into_iter().chain(numbers).chain([0]).collect();
        let key = writer.record(key, &more, &data, writer.compression());
        branch.baskets.push((count.into(), key.record));
        branch.unpacked_bytes += u64::from(key_len + key.object_len);
        Ok(())
    }
}
