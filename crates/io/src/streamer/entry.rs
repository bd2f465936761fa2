//! The entries of branches that hold objects, which are framed in other ways than an object in a key.

use serde::{Deserialize, Serialize};

use super::reader::Reader;
use super::{Class, Layout, Member, Schema, Type};
use crate::{Document, Error, Result, Value};

/// What the bytes of an entry are.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Entry {
    /// An object or a container, as its streamer writes it.
    Whole(String),
    /// The same, after the name of its class.
    Named,
    /// The members of an object, with nothing round them.
    Members { class: String, version: i64, checksum: u32 },
    /// One member of an object, or with `many`, of each object in a collection.
    Member { class: String, version: i64, checksum: u32, name: String, many: bool },
}

impl Entry {
    /// The description that the branch was written with.
    pub fn class<'s>(&self, schema: &'s Schema) -> Option<&'s Class> {
        let (Self::Members { class, version, checksum } | Self::Member { class, version, checksum, .. }) = self else {
            return None;
        };
        schema.by_checksum(class, *checksum).or_else(|| schema.by_version(class, *version))
    }

    pub fn member(&self, schema: &Schema) -> Option<Member> {
        let Self::Member { class, name, .. } = self else { return None };
        let named = |member: &Member| *member.name == **name;
        match self.class(schema) {
            Some(class) => class.members.iter().find(|member| named(member)).cloned(),
            None if class.starts_with("pair<") => schema.members(class).into_iter().find(named),
            None => None,
        }
    }

    /// Reads an entry that lies `origin` bytes into its key. `counts` has a number for each object that a member is
    /// read of: the member's length, if it is a counted array. With `many`, the value is a list.
    pub fn read(&self, bytes: &[u8], origin: usize, counts: &[u32], schema: &Schema) -> Result<Document> {
        let mut reader = Reader::new(bytes, origin, schema);
        let root = match self.value(&mut reader, counts) {
            Ok(_) if !reader.cursor.rest().is_empty() => Err(Error::malformed("an entry is longer than its object")),
            outcome => outcome,
        };
        match (root, self) {
            (Ok(root), _) => Ok(reader.finish(root)),
            // Older trees do not mark the branches whose class has a streamer of its own.
            (Err(error), Self::Members { class, .. }) => {
                Self::Whole(class.clone()).read(bytes, origin, counts, schema).or(Err(error))
            }
            (Err(error), _) => Err(error),
        }
    }

    fn value(&self, reader: &mut Reader, counts: &[u32]) -> Result<Value> {
        let undescribed = |class| Error::malformed(format!("the file does not describe {class}"));
        match self {
            Self::Whole(class) => match Type::parse(class) {
                kind if kind.is_container() => {
                    let (name, type_name, layout) = (class.as_str().into(), String::new(), Layout::Framed(kind));
                    Ok(of_each(reader, &Member { name, type_name, layout, dimensions: Vec::new() }, &[0])?.remove(0))
                }
                kind => reader.value(&kind),
            },
            Self::Named => {
                let class = reader.cursor.string()?;
                reader.cursor.u8()?;
                reader.value(&Type::parse(&class))
            }
            Self::Members { class, .. } => {
                let described = self.class(reader.schema).ok_or_else(|| undescribed(class))?;
                let target = reader.create(&described.name);
                described.members.iter().try_for_each(|member| reader.member(target, member))?;
                Ok(Value::Object(target))
            }
            Self::Member { class, many, .. } => {
                let member = self.member(reader.schema).ok_or_else(|| undescribed(class))?;
                match member.layout {
                    _ if *many && counts.is_empty() => {
                        reader.cursor.take(reader.cursor.rest().len()).map(|_| Value::List(Vec::new()))
                    }
                    _ if *many => of_each(reader, &member, counts).map(Value::List),
                    Layout::Base { .. } => reader.instance(&member.name),
                    _ => Ok(of_each(reader, &member, &[counts.first().copied().unwrap_or(0)])?.remove(0)),
                }
            }
        }
    }
}

/// Reads a member into stand-ins for its objects, and takes it out of them.
fn of_each(reader: &mut Reader, member: &Member, counts: &[u32]) -> Result<Vec<Value>> {
    let targets = reader.create_many(&member.name, counts.len())?;
    if let Layout::CountedNumbers { counter, .. } | Layout::CountedObjects { counter, .. } = &member.layout {
        for (&target, &count) in targets.iter().zip(counts) {
            reader.set(target, counter.as_str(), Value::Int(count.into()));
        }
    }
    reader.member_of_each(&targets, member)?;
    let take = |target| {
        let holder = reader.object(target);
        match holder.notice.take() {
            Some(notice) => Err(Error::malformed(notice)),
            None if matches!(member.layout, Layout::Base { .. }) => Ok(Value::Object(target)),
            None => Ok(holder.members.pop().map_or(Value::Null, |(_, value)| value)),
        }
    };
    targets.into_iter().map(take).collect()
}
