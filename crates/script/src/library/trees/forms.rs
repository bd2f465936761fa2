//! How the value of a variable is laid out as an entry of a basket.

use rootscope_columns::{Item, Level};
use rootscope_io::NumberType;

use super::binding::Link;
use super::draft::Stream;
use super::layout::{Layout, stored_type};
use super::outline::Part;
use crate::library::*;
use crate::machine::Text;

const HAS_BYTE_COUNT: u32 = 0x4000_0000;
const VECTOR_VERSION: u16 = 9;
/// A TObject without an ID or flags.
const TOBJECT: [u8; 10] = [0, 1, 0, 0, 0, 0, 0, 0, 0, 0];

pub(super) type Place = (Ref, Layout);

pub(super) enum Form {
    Leaves(Vec<Leaf>),
    /// A string or a vector, with whether it has a byte count and a version.
    Container(Place, bool),
    /// A physics vector.
    Whole(Place),
    /// A member of TObject.
    Zero,
}

pub(super) struct Leaf {
    place: Place,
    stored: NumberType,
    len: usize,
    counter: Option<Place>,
}

fn put_number(out: &mut Vec<u8>, stored: NumberType, held: Number, cell: u64) {
    match stored {
        NumberType::F32 => out.extend((held.real(cell) as f32).to_be_bytes()),
        NumberType::F64 => out.extend(held.real(cell).to_be_bytes()),
        _ => out.extend(&held.int(cell).to_be_bytes()[8 - stored.width()..]),
    }
}

pub(super) fn put_string(out: &mut Vec<u8>, bytes: &[u8]) {
    out.push(bytes.len().min(255) as u8);
    if bytes.len() >= 255 {
        out.extend((bytes.len() as u32).to_be_bytes());
    }
    out.extend(bytes);
}

fn framed(out: &mut Vec<u8>, version: u16, body: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
    let start = out.len();
    out.extend([0; 4].into_iter().chain(version.to_be_bytes()));
    body(out)?;
    let count = (out.len() - start - 4) as u32 | HAS_BYTE_COUNT;
    out[start..start + 4].copy_from_slice(&count.to_be_bytes());
    Ok(())
}

fn put_container(c: &Machine, out: &mut Vec<u8>, address: Ref, layout: &Layout) -> Result<()> {
    match layout.locate(c, address)? {
        (address, Layout::Numbers(held, _)) => put_number(out, stored_type(*held), *held, c.load(address)?),
        (address, Layout::Vector(element, inner)) => {
            let ((data, len), cells) = (c.vector_parts(address)?, c.cells(*element));
            out.extend((len as u32).to_be_bytes());
            (0..len).try_for_each(|at| put_container(c, out, data.at(at * cells), inner))?;
        }
        (address, Layout::Chars(_)) => put_string(out, &c.bytes_at(address)?),
        (address, _) => put_string(out, &c.get_at::<Text>(address)?.0),
    }
    Ok(())
}

/// TVector2 and TVector3 are in their third version, and TLorentzVector in its fourth.
fn put_physics(out: &mut Vec<u8>, numbers: &[f64]) -> Result<()> {
    framed(out, if numbers.len() == 4 { 4 } else { 3 }, |out| {
        out.extend(TOBJECT);
        let inner = if numbers.len() == 4 { put_physics(out, &numbers[..3]).map(|()| 3)? } else { 0 };
        out.extend(numbers[inner..].iter().flat_map(|number| number.to_be_bytes()));
        Ok(())
    })
}

pub(super) fn count_at(c: &Machine, (address, layout): &Place) -> Result<i64> {
    match layout.locate(c, *address)? {
        (address, Layout::Numbers(held, _)) => Ok(held.int(c.load(address)?)),
        _ => fail!("Its counter is no number"),
    }
}

impl Form {
    pub fn put(&self, c: &Machine, Stream { filled, longest, .. }: &mut Stream) -> Result<()> {
        let out = &mut filled.data;
        match self {
            Self::Zero => out.extend([0; 4]),
            Self::Container((address, layout), true) => {
                framed(out, VECTOR_VERSION, |out| put_container(c, out, *address, layout))?
            }
            Self::Container((address, layout), false) => put_container(c, out, *address, layout)?,
            Self::Whole((address, layout)) => {
                put_physics(out, c.native(layout.locate(c, *address)?.0)?.numbers(0).unwrap_or_default())?
            }
            Self::Leaves(leaves) => {
                longest.resize(leaves.len(), 0);
                for (Leaf { place, stored, len, counter }, longest) in leaves.iter().zip(longest) {
                    let (address, layout) = place.1.locate(c, place.0)?;
                    if let &Layout::Component(at) = layout {
                        let value = c.native(address)?.numbers(0).and_then(|own| own.get(at).copied()).unwrap_or(0.0);
                        put_number(out, *stored, Number::Double, value.to_bits());
                        continue;
                    }
                    let &Layout::Numbers(held, room) = layout else {
                        let text = c.bytes_at(address)?;
                        *longest = (text.len() as u32).max(*longest);
                        put_string(out, &text);
                        continue;
                    };
                    let count = counter.as_ref().map_or(Ok(1), |counter| count_at(c, counter))?;
                    let all = usize::try_from(count).ok().and_then(|count| count.checked_mul(*len));
                    let Some(all) = all.filter(|&all| all <= room) else {
                        fail!("Its array cannot have the length {count}")
                    };
                    for at in 0..all {
                        put_number(out, *stored, held, c.load(address.at(at))?);
                    }
                    *longest = (count as u32).max(*longest);
                }
            }
        }
        Ok(())
    }
}

/// How a branch is filled from the variables that are linked to it, if any are.
pub(super) fn form_of(part: &Part, at: usize, links: &[(Ref, Link)]) -> Result<Option<Form>> {
    let (branch, node) = (&part.branches[at], part.node(at));
    let place_of = |field: usize| {
        let (address, link) = links.iter().find(|(_, link)| link.place.field() == field)?;
        Some((*address, link.layout.clone()))
    };
    let Some((address, link)) = links.iter().find(|(_, link)| link.branch == at) else { return Ok(None) };
    let (field, shape) = (&part.tree.fields()[branch.field], &link.place.shape);
    let refusal = || {
        Error::new(format!(
            "The branch {} holds {}, which cannot be filled from a variable",
            branch.name, field.type_name
        ))
    };
    let leaf = |leaf: &super::outline::Leaf| {
        let own = &part.tree.fields()[leaf.field];
        let stored = own.shape.as_ref().map_err(|_| refusal())?.item.number_type();
        let counter = leaf.counter.map(|(branch, leaf)| &part.branches[branch].leaves[leaf]);
        let unknown = |name| {
            Error::new(format!("The branch {} has a variable, so its counter {name} needs one too", branch.name))
        };
        let counter =
            counter.map(|counter| place_of(counter.field).ok_or_else(|| unknown(&counter.name))).transpose()?;
        let is_packed = own.type_name.contains("Float16_t") || own.type_name.contains("Double32_t");
        Ok(Leaf {
            place: place_of(leaf.field).filter(|_| !is_packed).ok_or_else(refusal)?,
            stored,
            len: leaf.len,
            counter,
        })
    };
    let (role, code) = (node.get("fType").int().unwrap_or(0), node.get("fStreamerType").int().unwrap_or(0));
    let is_plain = matches!(role, -1 | 0) && link.place.path == field.path && shape.item != Item::Object;
    let place = (*address, link.layout.clone());
    Ok(Some(match node.class() {
        "TBranch" => Form::Leaves(branch.leaves.iter().map(leaf).collect::<Result<_>>()?),
        "TBranchElement" if is_plain && (1..40).contains(&code) && code != 7 => {
            Form::Leaves(branch.leaves.iter().map(leaf).collect::<Result<_>>()?)
        }
        "TBranchElement" if is_plain && shape.levels.is_empty() && code != 7 => Form::Container(place, code >= 300),
        "TBranchElement" if is_plain && field.type_name.starts_with("vector<") && !field.type_name.contains("32_t") => {
            shape
                .levels
                .iter()
                .all(|level| *level == Level::Variable)
                .then_some(Form::Container(place, true))
                .ok_or_else(refusal)?
        }
        "TBranchElement" if (role == -1 || matches!(code, 61 | 62)) && files::wrapper(&field.type_name).is_some() => {
            Form::Whole(place)
        }
        _ => return Err(refusal()),
    }))
}
