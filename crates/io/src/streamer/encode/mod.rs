//! The way back: a value to the contents of a key, by the same descriptions that drive the reader.

mod handwritten;
mod members;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::reader::{HAS_BYTE_COUNT, IS_CLASS_TAG, MAX_DEPTH, NEW_CLASS, TAG_BIAS};
use super::{Class, Layout, Schema, Type};
use crate::{Error, MAX_RECORD_BYTES, Node, ObjectId, Result, Value};

/// The contents of a key.
pub struct Encoded {
    pub bytes: Vec<u8>,
    /// The name and checksum of each description that was followed, which the file must have.
    pub classes: Vec<(Arc<str>, u32)>,
}

/// Encodes a value of a class for a key whose header has `header_len` bytes. Each class is written in the version,
/// among those that the `schemas` know, that fits its object best. Members that the object lacks are zero or empty.
pub fn encode(node: Node, class: &str, header_len: u16, schemas: &[&Schema]) -> Result<Encoded> {
    let (out, tags, class_tags, used) = Default::default();
    let mut encoder =
        Encoder { out, tag_origin: usize::from(header_len) + TAG_BIAS, schemas, tags, class_tags, used, depth: 0 };
    encoder.tags.extend(node.id().map(|id| (id, 1)));
    encoder.value(node, &Type::parse(class))?;
    let mut classes = Vec::from_iter(encoder.used);
    classes.sort_unstable();
    Ok(Encoded { bytes: encoder.out, classes })
}

struct Encoder<'s> {
    out: Vec<u8>,
    /// The tag of position 0.
    tag_origin: usize,
    schemas: &'s [&'s Schema],
    tags: FxHashMap<ObjectId, u32>,
    class_tags: FxHashMap<String, u32>,
    used: FxHashSet<(Arc<str>, u32)>,
    depth: usize,
}

/// Hands out the members of an object. A class and its base may each have one of the same name.
struct Members<'a> {
    node: Node<'a>,
    next: usize,
}

impl<'a> Members<'a> {
    fn of(node: Node<'a>) -> Self {
        Self { node, next: 0 }
    }

    fn take(&mut self, name: &str) -> Node<'a> {
        let all = self.node.object().map_or(&[][..], |object| &object.members);
        let Some(skipped) = all[self.next..].iter().position(|(own, _)| &**own == name) else {
            return self.node.get(name);
        };
        self.next += skipped + 1;
        self.node.with(&all[self.next - 1].1)
    }
}

fn unwritable<T>(cause: String) -> Result<T> {
    Err(Error::Unwritable(cause))
}

impl<'s> Encoder<'s> {
    fn word(&mut self, word: u32) {
        self.out.extend(word.to_be_bytes());
    }

    fn short(&mut self, short: i16) {
        self.out.extend(short.to_be_bytes());
    }

    fn text(&mut self, text: &str) {
        crate::cursor::put_string(text, &mut self.out);
    }

    /// Whether there is room for `more` bytes.
    fn check_room(&self, more: usize) -> Result<()> {
        match self.out.len().saturating_add(more) {
            ..MAX_RECORD_BYTES => Ok(()),
            _ => unwritable("it would take more than 1 GiB, which is the most that ROOT stores as one object".into()),
        }
    }

    /// Puts a byte count in front of what `body` writes.
    fn counted(&mut self, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let start = self.out.len();
        self.word(0);
        body(self)?;
        self.check_room(0)?;
        let count = (self.out.len() - start - 4) as u32 | HAS_BYTE_COUNT;
        self.out[start..start + 4].copy_from_slice(&count.to_be_bytes());
        Ok(())
    }

    fn framed(&mut self, version: i16, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.counted(|encoder| {
            encoder.short(version);
            body(encoder)
        })
    }

    fn class(&mut self, members: &mut Members, class: &str, version: Option<i64>) -> Result<()> {
        if let Some(notice) = members.node.notice() {
            return unwritable(format!("a part of it was not read whole ({notice})"));
        }
        if self.depth == MAX_DEPTH {
            return unwritable(format!("its objects nest more than {MAX_DEPTH} deep"));
        }
        self.depth += 1;
        let outcome = self.handwritten(members, class).unwrap_or_else(|| self.described(members, class, version));
        self.depth -= 1;
        outcome
    }

    /// The version that lacks the fewest of the object's members and has the most, or else the one that is `expected`.
    fn description(&self, node: Node, class: &str, expected: Option<i64>) -> Option<&'s Class> {
        let misfit = |class: &&Class| {
            let data =
                class.members.iter().filter(|member| !matches!(member.layout, Layout::Base { .. } | Layout::Absent));
            let (had, lacked) = data.fold((0i32, 0), |(had, lacked), member| match node.has(&member.name) {
                true => (had + 1, lacked),
                false => (had, lacked + 1),
            });
            (lacked, -had, expected != Some(class.version))
        };
        self.schemas.iter().flat_map(|schema| schema.versions(class)).min_by_key(misfit)
    }

    fn described(&mut self, members: &mut Members, class: &str, expected: Option<i64>) -> Result<()> {
        let Some(description) = self.description(members.node, class, expected) else {
            // A base with the version 0 stores nothing, and so has no description.
            return match expected {
                Some(0) => self.framed(0, |_| Ok(())),
                _ => unwritable(format!("nothing describes how the class {class} is stored")),
            };
        };
        self.used.insert((description.name.clone(), description.checksum));
        // A class without a version of its own is stored with its checksum. Descriptions give it the version 1, or none,
        // and ROOT takes a plain 1 for it too; but other readers insist on the checksum for those in ROOT's namespace.
        let is_foreign = description.version < 0 || description.version == 1 && class.starts_with("ROOT::");
        self.framed(if is_foreign { 0 } else { description.version as i16 }, |encoder| {
            if is_foreign {
                encoder.word(description.checksum);
            }
            description.members.iter().try_for_each(|member| encoder.member(members, description, member))
        })
    }

    fn pointer(&mut self, node: Node) -> Result<()> {
        let class = match node.value() {
            Value::Null => return self.known(0),
            Value::Object(id) if let Some(&tag) = self.tags.get(id) => return self.known(tag),
            Value::Object(_) => node.class(),
            Value::Numbers(numbers) if let Some(class) = handwritten::array_class(numbers.number_type()) => class,
            _ => return unwritable("it points to a value whose class is not known".into()),
        };
        self.tags.extend(node.id().map(|id| (id, (self.out.len() + self.tag_origin) as u32)));
        self.counted(|encoder| {
            if let Some(&tag) = encoder.class_tags.get(class) {
                encoder.word(tag | IS_CLASS_TAG);
            } else {
                encoder.class_tags.insert(class.into(), (encoder.out.len() + encoder.tag_origin) as u32);
                encoder.word(NEW_CLASS);
                encoder.out.extend(class.bytes().chain([0]));
            }
            encoder.class(&mut Members::of(node), class, None)
        })
    }

    fn known(&mut self, tag: u32) -> Result<()> {
        self.word(tag);
        Ok(())
    }
}
