//! STL containers, stored item by item or member-wise.

use std::sync::Arc;

use super::reader::Reader;
use super::schema::pair_members;
use super::{Class, Type};
use crate::{Encoding, Error, NumberType, ObjectId, Result, Value};

/// Set in the version of a container that is stored member-wise.
const MEMBER_WISE: i16 = 0x4000;

/// The items of a member-wise container.
pub(super) enum Items<'a> {
    Described(&'a Class),
    Pairs(Class),
    /// A class is described only if an instance was written, so the containers may well all be empty.
    Undescribed(Error),
}

impl<'a> Reader<'a> {
    pub fn sequence(&mut self, item: &Type) -> Result<Value> {
        let count = self.cursor.count()?;
        match self.resolve_enumeration(item) {
            Type::Number(encoding) => encoding.read_many(&mut self.cursor, count).map(Value::Numbers),
            _ => self.list(count, |reader| reader.value(item)),
        }
    }

    /// In a map, keys and values alternate with no frame around the pair.
    pub fn map(&mut self, pair: &Type) -> Result<Value> {
        let Type::Pair { name, first, second } = pair else { return self.sequence(pair) };
        let count = self.cursor.count()?;
        self.list(count, |reader| {
            let id = reader.create(name);
            for (member, kind) in [("first", first), ("second", second)] {
                let value = reader.value(reader.resolve_enumeration(kind))?;
                reader.set(id, member, value);
            }
            Ok(Value::Object(id))
        })
    }

    pub fn framed_pair(&mut self, name: &Arc<str>, first: &Type, second: &Type) -> Result<Value> {
        let id = self.create(name);
        self.framed(id, name, |reader, version| {
            let items = reader.pair_items(name, first, second, version)?;
            reader.items_into(&[id], &items)
        })?;
        Ok(Value::Object(id))
    }

    /// If the frame's `version` marks a member-wise container, reads the version of its items and finds their layout.
    pub fn member_wise_items(&mut self, container: &Type, version: i16) -> Result<Option<Items<'a>>> {
        let (Type::Sequence(item) | Type::Map(item)) = container else { return Ok(None) };
        if version & MEMBER_WISE == 0 {
            return Ok(None);
        }
        // Before version 8 of the frame, the items' version was not written.
        let item_version = if version & !MEMBER_WISE >= 8 { Some(self.cursor.i16()?) } else { None };
        Ok(Some(match (&**item, item_version) {
            (Type::Pair { name, first, second }, _) => {
                self.pair_items(name, first, second, item_version.unwrap_or(1))?
            }
            (Type::Class(class), Some(version)) => match self.description(class, version) {
                Ok(description) => Items::Described(description),
                Err(error) => {
                    self.skip_checksum(version)?;
                    Items::Undescribed(error)
                }
            },
            (Type::Class(class), None) => match self.schema.versions(class).next() {
                Some(description) => Items::Described(description),
                None => Items::Undescribed(Error::malformed(format!("the file does not describe {class}"))),
            },
            _ => return Err(Error::malformed("a container of plain values is marked as member-wise")),
        }))
    }

    pub fn member_wise_container(&mut self, items: &Items) -> Result<Value> {
        let count = self.cursor.size()? as usize;
        let class = match items {
            _ if count == 0 => return Ok(Value::List(Vec::new())),
            Items::Described(class) => &class.name,
            Items::Pairs(class) => &class.name,
            Items::Undescribed(error) => return Err(error.clone()),
        };
        let targets = self.create_many(class, count)?;
        self.items_into(&targets, items)?;
        Ok(Value::List(targets.into_iter().map(Value::Object).collect()))
    }

    pub fn create_many(&mut self, class: &Arc<str>, count: usize) -> Result<Vec<ObjectId>> {
        self.spend(count)?;
        Ok((0..count).map(|_| self.create(class)).collect())
    }

    fn items_into(&mut self, targets: &[ObjectId], items: &Items) -> Result<()> {
        match items {
            Items::Described(class) => self.member_wise(targets, class),
            Items::Pairs(class) => self.member_wise(targets, class),
            Items::Undescribed(error) => Err(error.clone()),
        }
    }

    fn pair_items(&mut self, name: &Arc<str>, first: &Type, second: &Type, version: i16) -> Result<Items<'a>> {
        self.skip_checksum(version)?;
        let members = pair_members(name, self.resolve_enumeration(first), self.resolve_enumeration(second));
        Ok(Items::Pairs(Class { name: name.clone(), version: version.into(), checksum: 0, members }))
    }

    fn skip_checksum(&mut self, version: i16) -> Result<()> {
        self.cursor.take(if version <= 0 { 4 } else { 0 }).map(drop)
    }

    /// Enumerations have no streamer info, and are stored as 32-bit integers. Unlike an undescribed class, which
    /// starts with a byte count, their values are small.
    fn resolve_enumeration<'t>(&self, kind: &'t Type) -> &'t Type {
        const INTEGER: &Type = &Type::Number(Encoding::Plain(NumberType::I32));
        let Type::Class(name) = kind else { return kind };
        let small = matches!(self.cursor.rest(), [0, 0, ..] | [255, 255, ..]);
        let is_class = || self.schema.versions(name).next().is_some() || super::handwritten::is_unframed(name);
        if small && !is_class() { INTEGER } else { kind }
    }
}
