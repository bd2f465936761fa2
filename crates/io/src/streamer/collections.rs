//! ROOT's own collections, whose streamers are written by hand. Their members are named as TBufferJSON names them.

use std::sync::Arc;

use super::reader::Reader;
use crate::{Error, Numbers, ObjectId, Result, Value, cursor};

impl Reader<'_> {
    /// Reads `class` if it is a collection.
    pub fn collection(&mut self, target: ObjectId, class: &str) -> Option<Result<()>> {
        let body: fn(&mut Self, ObjectId, i16) -> Result<()> = match class {
            "TList" | "THashList" | "TSortedList" => Self::linked_list,
            "TObjArray" => Self::object_array,
            "TClonesArray" => Self::clones_array,
            "TRefArray" => Self::reference_array,
            "TMap" => Self::object_map,
            "TCollection" | "TSeqCollection" | "TOrdCollection" | "THashTable" => Self::plain_collection,
            _ => return None,
        };
        Some(self.framed(target, class, |reader, version| body(reader, target, version)))
    }

    /// Reads what all collections start with, and gives the status bits.
    fn collection_head(&mut self, target: ObjectId, version: i16) -> Result<u32> {
        let bits = if version > 2 { self.object_base(target)?.1 } else { 0 };
        let name = if version > 1 { self.cursor.string()? } else { String::new() };
        self.set(target, "name", Value::Text(name));
        Ok(bits)
    }

    fn pointers(&mut self, target: ObjectId, count: usize) -> Result<()> {
        let items = self.list(count, Self::pointer)?;
        self.set(target, "arr", items);
        Ok(())
    }

    fn plain_collection(&mut self, target: ObjectId, version: i16) -> Result<()> {
        self.collection_head(target, version)?;
        let count = self.cursor.count()?;
        self.pointers(target, count)
    }

    fn object_array(&mut self, target: ObjectId, version: i16) -> Result<()> {
        self.collection_head(target, version)?;
        let (count, _lower_bound) = (self.cursor.count()?, self.cursor.i32()?);
        self.pointers(target, count)
    }

    /// From version 4, each item is followed by its draw option.
    fn linked_list(&mut self, target: ObjectId, version: i16) -> Result<()> {
        self.collection_head(target, version)?;
        let (count, mut options) = (self.cursor.count()?, Vec::new());
        let items = self.list(count, |reader| {
            let item = reader.pointer()?;
            options.push(Value::Text(match version {
                ..4 => String::new(),
                4 => reader.cursor.u8().and_then(|len| reader.cursor.take(len.into())).map(cursor::text)?,
                _ => reader.cursor.string()?,
            }));
            Ok(item)
        })?;
        self.set(target, "arr", items);
        self.set(target, "opt", Value::List(options));
        Ok(())
    }

    fn object_map(&mut self, target: ObjectId, version: i16) -> Result<()> {
        self.collection_head(target, version)?;
        let (count, class) = (self.cursor.count()?, Arc::from("TPair"));
        let items = self.list(count, |reader| {
            let pair = reader.create(&class);
            for member in ["first", "second"] {
                let value = reader.pointer()?;
                reader.set(pair, member, value);
            }
            Ok(Value::Object(pair))
        })?;
        self.set(target, "arr", items);
        Ok(())
    }

    fn reference_array(&mut self, target: ObjectId, _version: i16) -> Result<()> {
        self.collection_head(target, i16::MAX)?;
        let (count, _lower_bound, process) = (self.cursor.count()?, self.cursor.i32()?, self.cursor.u16()?);
        let ids = (0..count).map(|_| self.cursor.u32()).collect::<Result<_>>()?;
        self.set(target, "fPID", Value::Int(process.into()));
        self.set(target, "fUIDs", Value::Numbers(Numbers::U32(ids)));
        Ok(())
    }

    fn clones_array(&mut self, target: ObjectId, version: i16) -> Result<()> {
        let bits = self.collection_head(target, version)?;
        let member_wise = bits & if version == 3 { 1 << 14 } else { 1 << 12 } != 0;
        let item = self.cursor.string()?;
        let (class, class_version) = item.split_once(';').unwrap_or((&item, ""));
        let (count, _lower_bound) = (self.cursor.i32()?.unsigned_abs() as usize, self.cursor.i32()?);
        let class = Arc::from(class);
        let items = if member_wise && count > 0 {
            let described = class_version.parse().ok().and_then(|version| self.schema.by_version(&class, version));
            let description =
                described.ok_or_else(|| Error::malformed(format!("the file does not describe {item}")))?;
            let clones = self.create_many(&class, count)?;
            self.member_wise(&clones, description)?;
            Value::List(clones.into_iter().map(Value::Object).collect())
        } else {
            self.list(count, |reader| if reader.cursor.u8()? == 0 { Ok(Value::Null) } else { reader.instance(&class) })?
        };
        self.set(target, "arr", items);
        Ok(())
    }
}
