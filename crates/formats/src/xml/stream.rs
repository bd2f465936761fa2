//! Turns the elements of one object into the bytes that a ROOT file would have, without their byte counts.

use std::collections::HashMap;

use rootscope_io::{Encoding, Error, Layout, Member, NumberType, Result, Schema, Type, Value, put_string};
use roxmltree::Node;

use super::elements;

/// What the runs of equal values in a file may stand for.
pub(super) const MAX_REPEATED_BYTES: usize = 1 << 30;
/// Tags are offsets plus this.
const TAG_BIAS: usize = 2;

/// The fields of TCanvas, which no file describes, by their types.
const CANVAS_FIELDS: [(&str, &str); 4] = [
    ("Float_t", "fXsizeUser fYsizeUser fXsizeReal fYsizeReal"),
    ("Bool_t", "fRetained fBatch kMoveOpaque kResizeOpaque kShowEventStatus kAutoExec kMenuBar"),
    ("Short_t", "fHighLightColor"),
    ("Int_t", "fDoubleBuffer fWindowTopX fWindowTopY fWindowWidth fWindowHeight fCw fCh"),
];

/// A name as an element can have it.
fn mangled(name: &str) -> String {
    name.replace(['<', '>', ',', ' ', ':'], "_")
}

/// The class that has this mangled name.
pub(super) fn class_name(name: &str, schema: &Schema) -> String {
    let described = || schema.names().chain(rootscope_store::known_classes().names()).find(|own| mangled(own) == name);
    match name.strip_suffix('_').and_then(|open| open.split_once('_')) {
        _ if !name.contains('_') => name.into(),
        _ if let Some(own) = described() => own.into(),
        Some((template, item)) => {
            format!("{template}<{}>", class_name(item.trim_end_matches('_'), schema).replace("unsigned_", "unsigned "))
        }
        None => name.into(),
    }
}

/// In the generic layout, an element's name is an attribute.
fn name_of<'a>(node: Node<'a, 'a>) -> &'a str {
    node.attribute("name")
        .filter(|_| matches!(node.tag_name().name(), "Class" | "Member" | "Item"))
        .unwrap_or(node.tag_name().name())
}

/// `room` is how many more bytes runs may stand for.
pub(super) fn bytes_of(object: Node, class: &str, schema: &Schema, room: &mut usize) -> Result<Vec<u8>> {
    let tags = object.attribute("ref").map(|name| (name.to_owned(), 1)).into_iter().collect();
    let mut stream = Stream { out: Vec::new(), schema, tags, room };
    stream.contents(object, Context { class, ..Context::default() })?;
    Ok(stream.out)
}

struct Stream<'a> {
    out: Vec<u8>,
    schema: &'a Schema,
    tags: HashMap<String, u32>,
    room: &'a mut usize,
}

/// What is known of the steps within an element.
#[derive(Clone, Copy, Default)]
struct Context<'a> {
    class: &'a str,
    /// How real numbers are packed, if they are.
    packing: Option<Encoding>,
    /// Objects stand in place, without a tag.
    is_inline: bool,
}

fn leaves(kind: &Type) -> Vec<&Type> {
    match kind {
        Type::Sequence(item) | Type::Map(item) => leaves(item),
        Type::Pair { first, second, .. } => [leaves(first), leaves(second)].concat(),
        other => vec![other],
    }
}

impl<'a> Context<'a> {
    fn of(kind: &Type) -> Self {
        let packing = leaves(kind).into_iter().find_map(|leaf| match leaf {
            Type::Number(real) if matches!(real.number_type(), NumberType::F32 | NumberType::F64) => Some(*real),
            _ => None,
        });
        let is_one_kind = leaves(kind).len() == 1;
        Self { class: "", packing: packing.filter(|_| is_one_kind), is_inline: !leaves(kind).contains(&&Type::Pointer) }
    }
}

impl Stream<'_> {
    fn number(&mut self, text: &str, encoding: Encoding) -> Result<()> {
        let value = match text.trim() {
            word @ ("true" | "false") => Ok(Value::Bool(word == "true")),
            own => own
                .parse()
                .map(Value::Int)
                .or_else(|_| own.parse().map(Value::UInt))
                .or_else(|_| own.parse().map(Value::Double)),
        };
        encoding.write(&value.map_err(|_| Error::malformed(format!("\"{text}\" is no number")))?, &mut self.out);
        Ok(())
    }

    fn plain(&mut self, text: Option<&str>, number: NumberType) -> Result<()> {
        self.number(text.unwrap_or_default(), Encoding::Plain(number))
    }

    fn contents(&mut self, node: Node, context: Context) -> Result<()> {
        elements(node).try_for_each(|child| self.step(child, context))
    }

    fn step(&mut self, node: Node, context: Context) -> Result<()> {
        let (name, value) = (name_of(node), node.attribute("v"));
        match (name, Type::parse(name)) {
            _ if node.has_attribute("version") || node.has_attribute("fUniqueID") => {
                self.class(node, &class_name(name, self.schema))
            }
            ("Object", _) => self.object(node, context),
            ("Version", _) => self.plain(value, NumberType::I16),
            ("string", _) => {
                put_string(value.unwrap_or_default(), &mut self.out);
                Ok(())
            }
            ("CharStar", _) => {
                self.out.extend(value.unwrap_or_default().bytes());
                Ok(())
            }
            (_, Type::Number(own)) if value.is_some() => {
                let (start, is_real) = (self.out.len(), matches!(own.number_type(), NumberType::F32 | NumberType::F64));
                self.number(value.unwrap_or_default(), context.packing.filter(|_| is_real).unwrap_or(own))?;
                let (end, more) = (self.out.len(), node.attribute("cnt").map_or(Ok(1), str::parse::<usize>));
                let more = more.map_err(|_| Error::malformed("a count is no number"))?.saturating_sub(1);
                *self.room = self
                    .room
                    .checked_sub(more.saturating_mul(end - start))
                    .ok_or(Error::Foreign("The XML stands for more than 1 GiB of numbers".into()))?;
                (0..more).for_each(|_| self.out.extend_from_within(start..end));
                Ok(())
            }
            ("XmlBlock", _) => Err(Error::malformed("its class streams bytes of its own")),
            _ => self.contents(node, context),
        }
    }

    fn object(&mut self, node: Node, context: Context) -> Result<()> {
        if let Some(target) = node.attribute("ptr") {
            let tag = if target == "null" { Some(&0) } else { self.tags.get(target) };
            self.out.extend(tag.ok_or(Error::malformed("it points to an object that is not there"))?.to_be_bytes());
            return Ok(());
        }
        let class = class_name(node.attribute("class").unwrap_or_default(), self.schema);
        // A TClonesArray has its objects in place too.
        if context.is_inline || context.class == "TClonesArray" {
            return self.contents(
                node,
                if Type::parse(&class) == Type::Class(class.as_str().into()) && !class.contains('<') {
                    Context { class: &class, ..Context::default() }
                } else {
                    context
                },
            );
        }
        self.tags.extend(node.attribute("ref").map(|name| (name.into(), (self.out.len() + TAG_BIAS) as u32)));
        self.out.extend([0xff; 4].into_iter().chain(class.bytes()).chain([0]));
        self.contents(node, Context { class: &class, ..Context::default() })
    }

    fn class(&mut self, node: Node, class: &str) -> Result<()> {
        if let Some(bits) = node.attribute("fBits") {
            self.out.extend([0, 1]);
            self.plain(node.attribute("fUniqueID"), NumberType::U32)?;
            self.out.extend(
                u32::from_str_radix(bits, 16)
                    .map_err(|_| Error::malformed("its status bits are no number"))?
                    .to_be_bytes(),
            );
            return node.attribute("fProcessID").map_or(Ok(()), |process| self.plain(Some(process), NumberType::U16));
        }
        let (start, version) = (self.out.len(), node.attribute("version"));
        self.out.extend([0; 4]);
        self.plain(version, NumberType::I16)?;
        let described = version.and_then(|version| self.schema.by_version(class, version.parse().ok()?));
        for child in elements(node) {
            let name = name_of(child);
            match described.and_then(|class| class.members.iter().find(|member| mangled(&member.name) == mangled(name)))
            {
                _ if let Some(text) = child.attribute("str") => put_string(text, &mut self.out),
                Some(member) => self.member(child, member)?,
                None if let Some((kind, _)) =
                    CANVAS_FIELDS.iter().find(|(_, names)| names.split(' ').any(|own| own == name)) =>
                {
                    let Type::Number(encoding) = Type::parse(kind) else { continue };
                    self.number(child.attribute("v").unwrap_or_default(), encoding)?;
                }
                None => self.step(child, Context::default())?,
            }
        }
        let count = (self.out.len() - start - 4) as u32 | 0x4000_0000;
        self.out[start..start + 4].copy_from_slice(&count.to_be_bytes());
        Ok(())
    }

    fn member(&mut self, node: Node, member: &Member) -> Result<()> {
        let context = match (&member.layout, node.attribute("v")) {
            (Layout::Base { .. }, _) => return self.step(node, Context::default()),
            (Layout::Inline(Type::Number(encoding)), Some(value)) => return self.number(value, *encoding),
            (_, Some(len)) => self.plain(Some(len), NumberType::U32).map(|()| Context::default())?,
            (Layout::Inline(Type::Class(class)), _) => Context { class, ..Context::default() },
            (Layout::Inline(kind) | Layout::Framed(kind) | Layout::CountedObjects { item: kind, .. }, _) => {
                Context::of(kind)
            }
            (Layout::CountedNumbers { encoding, .. }, _) => Context::of(&Type::Number(*encoding)),
            _ => Context::default(),
        };
        self.contents(node, context)
    }
}
