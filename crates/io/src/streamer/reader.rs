//! The framing of objects: byte counts, versions, class tags and references.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Class, Schema, Type};
use crate::{Cursor, Document, Error, Key, Object, ObjectId, Result, Value};

/// How deeply objects, bases and containers may nest. Detector geometries reach about 100.
pub(super) const MAX_DEPTH: usize = 400;

pub(super) const HAS_BYTE_COUNT: u32 = 0x4000_0000;
pub(super) const IS_CLASS_TAG: u32 = 0x8000_0000;
pub(super) const NEW_CLASS: u32 = u32::MAX;
/// Tags are offsets from the start of the key plus 2, which leaves 0 for null and 1 for the key's own object.
pub(super) const TAG_BIAS: usize = 2;

thread_local! {
    static COMMON: [Arc<str>; 4] = ["fUniqueID", "fBits", "fName", "fTitle"].map(Arc::from);
}

/// Reads the `contents` of `key`.
pub fn read_contents(key: &Key, contents: &[u8], schema: &Schema) -> Result<Document> {
    let mut reader = Reader::new(contents, key.header_len.into(), schema);
    let root = reader.value(&Type::parse(&key.class_name))?;
    Ok(reader.finish(root))
}

/// The contents of a key as they must be behind a header of another length, since tags count from the start of that.
/// Gives nothing if they may have tags that cannot all be found.
pub fn relocated(key: &Key, contents: &[u8], schema: &Schema, header_len: u16) -> Option<Vec<u8>> {
    let mut moved = contents.to_vec();
    if header_len == key.header_len || !contents.windows(4).any(|word| word == NEW_CLASS.to_be_bytes()) {
        return Some(moved);
    }
    let mut reader = Reader { tags: Some(Vec::new()), ..Reader::new(contents, key.header_len.into(), schema) };
    reader.value(&Type::parse(&key.class_name)).ok()?;
    if !reader.cursor.rest().is_empty() || reader.document.objects.iter().any(|object| object.notice.is_some()) {
        return None;
    }
    for (at, tag) in reader.tags? {
        let tag = tag.wrapping_add(header_len.into()).wrapping_sub(key.header_len.into());
        moved[at..at + 4].copy_from_slice(&tag.to_be_bytes());
    }
    Some(moved)
}

pub(super) struct Reader<'a> {
    pub cursor: Cursor<'a>,
    pub schema: &'a Schema,
    document: Document,
    /// The tag of position 0.
    tag_origin: usize,
    tagged: FxHashMap<usize, ObjectId>,
    /// By its tag, each class that has been read as an object, with the number of members that the last one had.
    classes: FxHashMap<u32, (Arc<str>, usize)>,
    /// The names of the members of TObject and TNamed, which nearly all objects share.
    pub common: [Arc<str>; 4],
    /// If wanted, the position and value of each tag that points back.
    tags: Option<Vec<(usize, u32)>>,
    depth: usize,
    /// How many more values may be made. Empty classes take no bytes, so the data's length alone is no bound.
    allowance: usize,
}

/// The byte count and version in front of an object.
pub(super) struct Frame {
    pub version: i16,
    pub end: Option<usize>,
}

impl<'a> Reader<'a> {
    /// `origin` is how far the bytes lie from the start of their key.
    pub fn new(bytes: &'a [u8], origin: usize, schema: &'a Schema) -> Self {
        Self {
            cursor: Cursor::new(bytes),
            schema,
            document: Document::default(),
            tag_origin: origin + TAG_BIAS,
            tagged: FxHashMap::default(),
            classes: FxHashMap::default(),
            common: COMMON.with(Clone::clone),
            tags: None,
            depth: 0,
            allowance: bytes.len().saturating_mul(4).saturating_add(1 << 16),
        }
    }

    pub fn finish(mut self, root: Value) -> Document {
        self.document.set_root(root);
        self.document.processes.sort_unstable_by_key(|(id, _)| id.0);
        self.document
    }

    pub fn frame(&mut self) -> Result<Frame> {
        let end = self.byte_count()?;
        Ok(Frame { version: self.cursor.i16()?, end })
    }

    /// Reads a byte count if there is one, and gives the position at which it ends.
    fn byte_count(&mut self) -> Result<Option<usize>> {
        let mut ahead = self.cursor.clone();
        match ahead.u32() {
            Ok(word) if word & (HAS_BYTE_COUNT | IS_CLASS_TAG) == HAS_BYTE_COUNT => {
                let len = (word & !HAS_BYTE_COUNT) as usize;
                if len > ahead.rest().len() {
                    return Err(Error::malformed("an object is longer than the record that holds it"));
                }
                self.cursor = ahead;
                Ok(Some(self.cursor.position() + len))
            }
            _ => Ok(None),
        }
    }

    /// Runs `body` on the bytes up to `end`. If it fails or stops elsewhere, the byte count lets reading go on after
    /// them: `target` loses what `body` gave it, which cannot be trusted, and gets a notice.
    pub fn guarded(
        &mut self,
        targets: &[ObjectId],
        what: &str,
        end: Option<usize>,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let trusted = targets.first().map_or(0, |&target| self.object(target).members.len());
        let outcome = body(self);
        let Some(end) = end else { return outcome };
        let cause = match outcome {
            Ok(()) if self.cursor.position() == end => return Ok(()),
            Ok(()) => "its length does not match its description".to_owned(),
            Err(error) if self.allowance == 0 => return Err(error),
            Err(error) => error.to_string(),
        };
        for &target in targets {
            self.object(target).members.truncate(trusted);
            self.note(target, format!("{what} could not be read: {cause}"));
        }
        self.cursor.seek(end)
    }

    /// Reads a frame, then runs `body` with its version.
    pub fn framed(
        &mut self,
        target: ObjectId,
        what: &str,
        body: impl FnOnce(&mut Self, i16) -> Result<()>,
    ) -> Result<()> {
        let Frame { version, end } = self.frame()?;
        self.guarded(&[target], what, end, |reader| body(reader, version))
    }

    pub fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(Error::malformed(format!("objects nest more than {MAX_DEPTH} deep")));
        }
        self.spend(1)?;
        self.depth += 1;
        let outcome = body(self);
        self.depth -= 1;
        outcome
    }

    pub fn spend(&mut self, values: usize) -> Result<()> {
        self.allowance = self.allowance.saturating_sub(values);
        if self.allowance == 0 {
            return Err(Error::malformed("it announces more values than its data can hold"));
        }
        Ok(())
    }

    pub fn create(&mut self, class: &Arc<str>) -> ObjectId {
        self.document.objects.push(Object { class: class.clone(), members: Vec::new(), notice: None });
        ObjectId(self.document.objects.len() - 1)
    }

    pub fn object(&mut self, id: ObjectId) -> &mut Object {
        &mut self.document.objects[id.0]
    }

    pub fn set(&mut self, target: ObjectId, name: impl Into<Arc<str>>, value: Value) {
        self.object(target).members.push((name.into(), value));
    }

    pub fn made_by(&mut self, target: ObjectId, process: Option<u16>) {
        self.document.processes.extend(process.map(|process| (target, process)));
    }

    pub fn note(&mut self, target: ObjectId, notice: String) {
        self.object(target).notice.get_or_insert(notice);
    }

    /// Reads an instance of `class` that is stored in place.
    pub fn instance(&mut self, class: &Arc<str>) -> Result<Value> {
        if let Some(array) = self.plain_array(class) {
            return array;
        }
        let id = self.create(class);
        self.class_into(id, class)?;
        Ok(Value::Object(id))
    }

    /// Adds the members of `class` to `target`, which is of that class or derives from it.
    pub fn class_into(&mut self, target: ObjectId, class: &str) -> Result<()> {
        self.nested(|reader| match reader.handwritten(target, class) {
            Some(outcome) => outcome,
            None => reader.described(target, class),
        })
    }

    pub fn described(&mut self, target: ObjectId, class: &str) -> Result<()> {
        let Frame { version, end } = self.frame()?;
        self.guarded(&[target], class, end, |reader| {
            if version == 0 && end == Some(reader.cursor.position()) {
                return Ok(());
            }
            match reader.description(class, version) {
                Ok(description) => description.members.iter().try_for_each(|member| {
                    reader
                        .irregular_member(target, description, member)
                        .unwrap_or_else(|| reader.member(target, member))
                }),
                Err(_) if end == Some(reader.cursor.position()) => Ok(()),
                Err(error) => Err(error),
            }
        })
    }

    /// Finds the layout for a version just read. Classes without a version of their own write 0 and a checksum.
    pub fn description(&mut self, class: &str, version: i16) -> Result<&'a Class> {
        let schema = self.schema;
        if version <= 0 {
            let mut ahead = self.cursor.clone();
            let by_checksum =
                |checksum| schema.by_checksum(class, checksum).or_else(|| schema.by_checksum_alone(checksum));
            if let Some(found) = ahead.u32().ok().filter(|&checksum| checksum != 0).and_then(by_checksum) {
                self.cursor = ahead;
                return Ok(found);
            }
        }
        let described = schema.by_version(class, version.into());
        described.ok_or_else(|| Error::malformed(format!("the file does not describe version {version} of {class}")))
    }

    /// Reads a pointer: null, a reference to an earlier object, or a class tag and a new object.
    pub fn pointer(&mut self) -> Result<Value> {
        let own_tag = self.cursor.position() + self.tag_origin;
        let end = self.byte_count()?;
        let tag = self.cursor.u32()?;
        if let Some(tags) = self.tags.as_mut().filter(|_| !matches!(tag, 0 | 1 | NEW_CLASS)) {
            tags.push((self.cursor.position() - 4, tag));
        }
        let known = self.classes.get(&tag).cloned();
        let class: Arc<str> = match (tag, &known) {
            (_, Some((class, _))) => class.clone(),
            (0, _) => return Ok(Value::Null),
            (1, _) => return Ok(Value::Object(ObjectId(0))),
            (NEW_CLASS, _) => self.cursor.zero_terminated()?.into(),
            _ if tag & IS_CLASS_TAG != 0 => self.class_at((tag & !IS_CLASS_TAG) as usize)?.into(),
            _ => return Ok(self.tagged.get(&(tag as usize)).copied().map_or_else(|| self.lost(), Value::Object)),
        };
        if known.is_none() {
            let parsed = Type::parse(&class);
            if !matches!(parsed, Type::Class(_)) {
                return self.nested(|reader| reader.value(&parsed));
            }
            if let Some(array) = self.plain_array(&class) {
                return array;
            }
        }
        let (id, room) = (self.create(&class), known.map_or(0, |known| known.1));
        self.object(id).members.reserve_exact(room);
        self.tagged.insert(own_tag, id);
        // A notice from within is the better one, and stays.
        self.guarded(&[id], &class, end, |reader| reader.class_into(id, &class))?;
        let members = self.object(id).members.len();
        if tag != NEW_CLASS && members != room {
            self.classes.insert(tag, (class, members));
        }
        Ok(Value::Object(id))
    }

    /// A class is named once, and later tags point back there, even into an object that was skipped.
    fn class_at(&self, tag: usize) -> Result<String> {
        let mut there = self.cursor.clone();
        let found =
            tag.checked_sub(self.tag_origin).is_some_and(|at| there.seek(at).is_ok() && there.u32() == Ok(NEW_CLASS));
        if found { there.zero_terminated() } else { Err(Error::malformed("a class tag points to no class")) }
    }

    /// Stands in for an object that lies inside a part that was skipped.
    fn lost(&mut self) -> Value {
        let id = self.create(&"TObject".into());
        self.note(id, "this object is stored inside another that could not be read".into());
        Value::Object(id)
    }
}
