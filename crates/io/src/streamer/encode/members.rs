//! Encodes data members and STL containers.

use super::super::schema::pair_members;
use super::{Class, Encoder, Layout, Members, Type, unwritable};
use crate::{Encoding, Member, Node, NumberType, Result, Value};

/// The version in front of a container, which is that of TStreamerInfo, and the bit that makes it member-wise.
const CONTAINER: i16 = 9;
const MEMBER_WISE: i16 = 0x4000;

fn len(node: Node) -> usize {
    match node.value() {
        Value::Numbers(numbers) => numbers.len(),
        _ => node.items().count(),
    }
}

/// The items of a list, and then nulls.
fn padded(node: Node<'_>, count: usize) -> impl Iterator<Item = Node<'_>> {
    node.items().chain(std::iter::repeat(node.with(&Value::Null))).take(count)
}

/// ROOT's checksum of a pair: of its name, and then the name and the type of each member.
fn checksum_of_pair(name: &str) -> u32 {
    let (_, types) = super::super::types::split_template(name);
    let parts = [name, "first", types.first().unwrap_or(&""), "second", types.get(1).unwrap_or(&"")];
    parts.concat().bytes().fold(0u32, |sum, byte| sum.wrapping_mul(3).wrapping_add(byte.into()))
}

impl Encoder<'_> {
    pub(super) fn member(&mut self, members: &mut Members, class: &Class, member: &Member) -> Result<()> {
        let (owner, dimensions) = (members.node, &member.dimensions);
        let count = |counter: &str| owner.get(counter).int().unwrap_or(0).clamp(0, i32::MAX.into()) as usize;
        let node = match member.layout {
            Layout::Base { version } => return self.class(members, &member.name, Some(version)),
            Layout::Absent => return Ok(()),
            _ => members.take(&member.name),
        };
        match &member.layout {
            Layout::CountedNumbers { counter, .. } if super::super::handwritten::has_wide_flag(class, member) => {
                self.out.push(2);
                self.numbers(node, Encoding::Plain(NumberType::I64), count(counter))
            }
            Layout::CountedNumbers { encoding, counter } => {
                self.out.push((len(node) > 0 && count(counter) > 0).into());
                match len(node) {
                    0 => Ok(()),
                    _ => {
                        self.shaped(node, dimensions, &|encoder, node| encoder.numbers(node, *encoding, count(counter)))
                    }
                }
            }
            Layout::CountedObjects { item, counter } => self.framed(CONTAINER, |encoder| {
                encoder.shaped(node, dimensions, &|encoder, node| encoder.array(node, item, &[count(counter)]))
            }),
            Layout::Inline(kind) => self.array(node, kind, dimensions),
            Layout::Framed(kind) => self.container(&[node], kind, dimensions),
            Layout::Bits => {
                self.bits(owner, node);
                Ok(())
            }
            Layout::CharPointer => {
                self.word(node.text().len() as u32);
                self.out.extend(node.text().bytes());
                Ok(())
            }
            _ => unwritable(format!("its member {} is of an unknown type", member.name)),
        }
    }

    /// One member of each of some objects, behind one frame. Pairs are stored member-wise, as ROOT does.
    fn container(&mut self, nodes: &[Node], kind: &Type, dimensions: &[usize]) -> Result<()> {
        let (Type::Sequence(item) | Type::Map(item)) = kind else { return self.each_framed(nodes, kind, dimensions) };
        let Type::Pair { name, first, second } = &**item else { return self.each_framed(nodes, kind, dimensions) };
        let pair = pair_members(name, first, second);
        self.framed(CONTAINER | MEMBER_WISE, |encoder| {
            encoder.short(0);
            encoder.word(checksum_of_pair(name));
            nodes.iter().try_for_each(|&node| {
                encoder.shaped(node, dimensions, &|encoder, node| {
                    let items: Vec<_> = node.items().collect();
                    encoder.word(items.len() as u32);
                    if items.is_empty() { Ok(()) } else { encoder.pairs(&items, &pair) }
                })
            })
        })
    }

    fn each_framed(&mut self, nodes: &[Node], kind: &Type, dimensions: &[usize]) -> Result<()> {
        self.framed(CONTAINER, |encoder| nodes.iter().try_for_each(|&node| encoder.array(node, kind, dimensions)))
    }

    /// All the first members, and then all the second.
    fn pairs(&mut self, items: &[Node], pair: &[Member]) -> Result<()> {
        for member in pair {
            let nodes: Vec<_> = items.iter().map(|item| item.get(&member.name)).collect();
            match &member.layout {
                Layout::Framed(kind) => self.container(&nodes, kind, &[])?,
                Layout::Inline(kind) => nodes.into_iter().try_for_each(|node| self.value(node, kind))?,
                _ => {}
            }
        }
        Ok(())
    }

    fn shaped(
        &mut self,
        node: Node,
        dimensions: &[usize],
        write: &dyn Fn(&mut Self, Node) -> Result<()>,
    ) -> Result<()> {
        let [first, rest @ ..] = dimensions else { return write(self, node) };
        self.check_room(dimensions.iter().fold(1, |all: usize, size| all.saturating_mul(*size)))?;
        padded(node, *first).try_for_each(|item| self.shaped(item, rest, write))
    }

    fn array(&mut self, node: Node, kind: &Type, dimensions: &[usize]) -> Result<()> {
        match (kind, dimensions) {
            (Type::Number(encoding), [outer @ .., last]) => {
                self.shaped(node, outer, &|encoder, node| encoder.numbers(node, *encoding, *last))
            }
            _ => self.shaped(node, dimensions, &|encoder, node| encoder.value(node, kind)),
        }
    }

    /// Exactly `count` of them.
    pub(super) fn numbers(&mut self, node: Node, encoding: Encoding, count: usize) -> Result<()> {
        self.check_room(count.saturating_mul(encoding.width()))?;
        for index in 0..count {
            let number = match node.value() {
                Value::Numbers(numbers) => numbers.get(index),
                Value::Text(text) => text.as_bytes().get(index).map(|&byte| Value::Int(byte.into())),
                // JSON gives a list where all the numbers are NaN.
                Value::List(items) => items.get(index).map(|_| Value::Double(f64::NAN)),
                _ => None,
            };
            encoding.write(&number.unwrap_or(Value::Null), &mut self.out);
        }
        Ok(())
    }

    pub(super) fn value(&mut self, node: Node, kind: &Type) -> Result<()> {
        const INTEGER: Encoding = Encoding::Plain(NumberType::I32);
        match kind {
            Type::Number(encoding) => encoding.write(node.value(), &mut self.out),
            Type::Text => self.text(node.text()),
            Type::Pointer => self.pointer(node)?,
            // The name is that of an enumeration.
            Type::Class(_) if matches!(node.value(), Value::Int(_)) => INTEGER.write(node.value(), &mut self.out),
            Type::Class(class) => self.class(&mut Members::of(node), class, None)?,
            Type::Sequence(item) | Type::Map(item) => {
                self.word(len(node) as u32);
                match (kind, &**item) {
                    (_, Type::Number(encoding)) => self.numbers(node, *encoding, len(node))?,
                    _ if node.numbers().is_some() => self.numbers(node, INTEGER, len(node))?,
                    (Type::Map(_), Type::Pair { first, second, .. }) => node.items().try_for_each(|pair| {
                        self.value(pair.get("first"), first).and_then(|()| self.value(pair.get("second"), second))
                    })?,
                    _ => node.items().try_for_each(|own| self.value(own, item))?,
                }
            }
            Type::Pair { name, first, second } => self.framed(0, |encoder| {
                encoder.word(checksum_of_pair(name));
                encoder.pairs(&[node], &pair_members(name, first, second))
            })?,
        }
        Ok(())
    }
}
