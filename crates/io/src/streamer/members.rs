//! Reading data members by their description, one object at a time or member-wise across many.

use super::reader::{Frame, Reader};
use super::{Class, Layout, Member, Type};
use crate::{Encoding, Error, NumberType, Numbers, ObjectId, Result, Value, cursor};

impl Reader<'_> {
    /// Reads one member of one object.
    pub fn member(&mut self, target: ObjectId, member: &Member) -> Result<()> {
        match &member.layout {
            Layout::Base { .. } => self.class_into(target, &member.name),
            _ => self.member_of_each(&[target], member),
        }
    }

    /// Reads objects stored member-wise: the first member of all of them, then the second, and so on.
    pub fn member_wise(&mut self, targets: &[ObjectId], class: &Class) -> Result<()> {
        self.nested(|reader| class.members.iter().try_for_each(|member| reader.member_of_each(targets, member)))
    }

    pub fn member_of_each(&mut self, targets: &[ObjectId], member: &Member) -> Result<()> {
        self.spend(targets.len())?;
        let dimensions = &member.dimensions;
        match &member.layout {
            Layout::Absent => Ok(()),
            Layout::Base { version } => self.base_of_each(targets, &member.name, *version),
            Layout::Inline(kind) => self.for_each(targets, member, |reader, _| reader.array(kind, dimensions)),
            Layout::Bits => self.for_each(targets, member, |reader, target| reader.status_bits(target)),
            Layout::CharPointer => self.for_each(targets, member, |reader, _| {
                let len = reader.cursor.count()?;
                Ok(Value::Text(cursor::text(reader.cursor.take(len)?)))
            }),
            Layout::CountedNumbers { encoding, counter } => self.for_each(targets, member, |reader, target| {
                let count = if reader.cursor.u8()? == 0 { 0 } else { reader.counter(target, counter)? };
                reader.shaped(dimensions, &mut |reader| {
                    Ok(Value::Numbers(encoding.read_many(&mut reader.cursor, count)?))
                })
            }),
            Layout::CountedObjects { item, counter } => {
                let Frame { end, .. } = self.frame()?;
                self.guarded(targets, &member.name, end, |reader| {
                    reader.for_each(targets, member, |reader, target| {
                        let count = reader.counter(target, counter)?;
                        reader.shaped(dimensions, &mut |reader| reader.list(count, |reader| reader.value(item)))
                    })
                })
            }
            Layout::Framed(kind) => {
                let Frame { version, end } = self.frame()?;
                self.guarded(targets, &member.name, end, |reader| match reader.member_wise_items(kind, version)? {
                    Some(items) => reader.for_each(targets, member, |reader, _| {
                        reader.shaped(dimensions, &mut |reader| reader.member_wise_container(&items))
                    }),
                    None => reader.for_each(targets, member, |reader, _| reader.array(kind, dimensions)),
                })
            }
            Layout::Unknown(code) => Err(Error::malformed(format!("{} has the unknown type code {code}", member.name))),
        }
    }

    /// Member-wise, a base has no frame and is itself member-wise; only TObject and TNamed are stored whole.
    fn base_of_each(&mut self, targets: &[ObjectId], base: &str, version: i64) -> Result<()> {
        let described = self.schema.by_version(base, version).or_else(|| self.schema.versions(base).next());
        match described {
            Some(class) if !matches!(base, "TObject" | "TNamed") => self.member_wise(targets, class),
            _ => targets.iter().try_for_each(|&target| self.class_into(target, base)),
        }
    }

    fn for_each(
        &mut self,
        targets: &[ObjectId],
        member: &Member,
        mut read: impl FnMut(&mut Self, ObjectId) -> Result<Value>,
    ) -> Result<()> {
        for &target in targets {
            let value = read(self, target)?;
            self.set(target, member.name.clone(), value);
        }
        Ok(())
    }

    pub fn counter(&mut self, target: ObjectId, name: &str) -> Result<usize> {
        let count = self.object(target).get(name).and_then(Value::int).and_then(|count| count.max(0).try_into().ok());
        count.ok_or_else(|| Error::malformed(format!("the array length {name} is missing")))
    }

    /// Reads one value that has no frame of a member around it.
    pub fn value(&mut self, kind: &Type) -> Result<Value> {
        match kind {
            Type::Number(encoding) => encoding.read_one(&mut self.cursor),
            Type::Text => self.cursor.string().map(Value::Text),
            Type::Pointer => self.pointer(),
            Type::Class(class) => self.instance(class),
            Type::Sequence(item) => self.nested(|reader| reader.sequence(item)),
            Type::Map(pair) => self.nested(|reader| reader.map(pair)),
            Type::Pair { name, first, second } => self.framed_pair(name, first, second),
        }
    }

    fn array(&mut self, kind: &Type, dimensions: &[usize]) -> Result<Value> {
        match (kind, dimensions) {
            (Type::Number(encoding), [outer @ .., last]) => self.shaped(outer, &mut |reader| {
                let text =
                    (*encoding == Encoding::Plain(NumberType::I8)).then(|| as_text(reader.cursor.rest().get(..*last)?));
                let numbers: Numbers = encoding.read_many(&mut reader.cursor, *last)?;
                Ok(text.flatten().map_or(Value::Numbers(numbers), Value::Text))
            }),
            _ => self.shaped(dimensions, &mut |reader| reader.value(kind)),
        }
    }

    /// Nests values in one list per dimension.
    fn shaped(&mut self, dimensions: &[usize], read: &mut dyn FnMut(&mut Self) -> Result<Value>) -> Result<Value> {
        match dimensions {
            [] => read(self),
            [first, rest @ ..] => self.list(*first, |reader| reader.shaped(rest, read)),
        }
    }

    pub fn list(&mut self, count: usize, mut read: impl FnMut(&mut Self) -> Result<Value>) -> Result<Value> {
        self.spend(count)?;
        (0..count).map(|_| read(self)).collect::<Result<_>>().map(Value::List)
    }
}

/// A `char` array is text if it holds printable characters and then only zeros.
fn as_text(bytes: &[u8]) -> Option<String> {
    let len = bytes.iter().rposition(|&byte| byte != 0)? + 1;
    bytes[..len].iter().all(|byte| (b' '..=b'~').contains(byte)).then(|| cursor::text(&bytes[..len]))
}
