//! The header in front of every record of a file, and the longer one of a basket.

use crate::{ByteRange, Cursor, Decompressor, Error, Result};

/// A TKey: what a record holds and where it lies.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Key {
    pub name: String,
    pub title: String,
    pub class_name: String,
    pub cycle: u16,
    /// The record, header included.
    pub record: ByteRange,
    pub header_len: u16,
    /// The length of the contents once decompressed.
    pub object_len: u32,
    /// Where the record of its directory is.
    pub directory: u64,
    /// What is added to the numbers of the processes that its references name. Merging files makes these.
    pub process_offset: u16,
}

impl Key {
    pub fn read(cursor: &mut Cursor) -> Result<Self> {
        let len = cursor.size()?;
        let wide = cursor.i16()? > 1000;
        let object_len = cursor.size()?;
        let _written_at = cursor.u32()?;
        let header_len = cursor.u16()?;
        // A negative cycle marks a key that is kept from being purged.
        let cycle = cursor.i16()?.unsigned_abs();
        let start = cursor.offset(wide)?;
        let directory = cursor.offset(wide)?;
        let (directory, process_offset) = (directory & ((1 << 48) - 1), (directory >> 48) as u16);
        let (mut class_name, name, title) = (cursor.string()?, cursor.string()?, cursor.string()?);
        if class_name == "TDirectory" {
            class_name.push_str("File");
        }
        Ok(Self {
            name,
            title,
            class_name,
            cycle,
            record: ByteRange { start, len },
            header_len,
            object_len,
            directory,
            process_offset,
        })
    }

    pub fn is_directory(&self) -> bool {
        self.class_name == "TDirectoryFile"
    }

    /// The contents of this key's `record`, decompressed.
    pub fn contents<'a>(&self, record: &'a [u8], decompressor: &'a mut Decompressor) -> Result<&'a [u8]> {
        let stored = record.get(self.header_len.into()..).ok_or(Error::malformed("a key is longer than its record"))?;
        decompressor.unpack(stored, self.object_len as usize)
    }
}

/// The header of a TBasket.
#[derive(Debug, Clone)]
pub struct BasketHeader {
    pub key: Key,
    pub entries: u32,
    /// Where the entries' data ends, counted from the start of the key.
    pub data_end: u32,
    /// The table after the data holds each entry's size, not its offset.
    table_holds_sizes: bool,
    pub(crate) version: i16,
    pub(crate) flag: u8,
}

impl BasketHeader {
    /// Where each entry starts in the data, from the table after it. There is room to add where the last one ends.
    #[inline(never)]
    pub fn entry_starts(&self, table: &[[u8; 4]]) -> Vec<u32> {
        let (mut starts, mut at, key_len) = (Vec::with_capacity(table.len() + 1), 0u32, u32::from(self.key.header_len));
        if self.table_holds_sizes {
            starts.extend(table.iter().map(|&size| {
                at = at.wrapping_add(u32::from_be_bytes(size));
                at
            }));
        } else {
            starts.extend(table.iter().map(|&offset| u32::from_be_bytes(offset).wrapping_sub(key_len)));
        }
        starts
    }

    pub fn read(cursor: &mut Cursor) -> Result<Self> {
        let key = Key::read(cursor)?;
        let version = cursor.i16()?;
        let _buffer_size = cursor.i32()?;
        // A negative entry size announces a byte of feature bits.
        let features = if cursor.i32()? < 0 { cursor.u8()? } else { 0 };
        if features > 1 {
            return Err(Error::malformed(format!("a basket uses unknown features ({features:#x})")));
        }
        let (entries, data_end, flag) = (cursor.size()?, cursor.size()?, cursor.u8()?);
        Ok(Self { key, entries, data_end, table_holds_sizes: features == 1, version, flag })
    }
}
