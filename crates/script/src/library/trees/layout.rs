//! Where the values of a branch lie in a macro's variable, and whether the two have the same type.

use rootscope_columns::{Item, Level, Place};
use rootscope_io::NumberType;

use super::outline::Part;
use crate::library::*;

/// Classes may hold vectors of themselves.
const DEEPEST: usize = 16;
/// The room of an array whose length only the memory knows.
pub(super) const UNKNOWN: usize = usize::MAX;

/// The way from an address to the values of one column.
#[derive(Debug, Clone)]
pub(super) enum Layout {
    /// At most so many, one after the other.
    Numbers(Number, usize),
    /// The length of a collection.
    Count(Number),
    /// A C string, with its room.
    Chars(usize),
    Text,
    /// One of the numbers of a physics vector.
    Component(usize),
    Vector(Type, Box<Layout>),
    /// So many cells further on.
    Member(usize, Box<Layout>),
    Pointer(Box<Layout>),
}

pub(super) enum Fault {
    /// With the type that was given and the one that is needed.
    Mismatch(String, String),
    Unknown,
    Other(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

impl Fault {
    pub fn about(self, name: &str) -> Error {
        match self {
            Self::Mismatch(given, needed) => {
                Error::new(format!("The branch {name} holds {needed}, but is given {given}"))
            }
            Self::Unknown => Error::new(format!("The tree has no branch {name}")),
            Self::Other(error) => error,
        }
    }
}

type Linked<T> = std::result::Result<T, Fault>;

const TYPES: [NumberType; 11] = {
    use NumberType::*;
    [Bool, I8, U8, I16, U16, I32, U32, I64, U64, F32, F64]
};

pub(super) fn stored_type(number: Number) -> NumberType {
    TYPES[number as usize]
}

pub(super) fn held_type(number: NumberType) -> Number {
    Number::ALL[TYPES.iter().position(|own| *own == number).unwrap_or(0)]
}

/// A leaf, as far as the variable for it is concerned.
pub(super) struct Need {
    pub item: Item,
    pub len: usize,
    pub is_counted: bool,
    /// A Float16_t or a Double32_t, which is held as either kind of real number.
    pub is_packed: bool,
}

/// With `is_lenient`, the sign of a whole number does not matter.
fn check(held: Number, need: &Need, is_lenient: bool) -> Linked<()> {
    let stored = held_type(need.item.number_type());
    let are_whole_alike = !held.is_real() && !stored.is_real() && held.bytes() == stored.bytes();
    if held == stored || need.is_packed && held.is_real() || are_whole_alike && (is_lenient || held.bytes() == 1) {
        return Ok(());
    }
    let needed = if need.item == Item::Text { "a string" } else { need.item.number_type().name() };
    Err(Fault::Mismatch(stored_type(held).name().into(), needed.into()))
}

/// The arrays of numbers that a type consists of: each with its offset, type and length.
fn runs(c: &mut Machine, ty: Type, start: usize, all: &mut Vec<(usize, Number, usize)>) -> Linked<()> {
    match c.shape(ty)? {
        Shape::Number(number) => all.push((start, number, 1)),
        Shape::Array(element, _) => {
            let first = all.len();
            runs(c, element, start, all)?;
            match &mut all[first..] {
                [(.., len)] => *len = c.cells(ty),
                _ => return Err(Fault::Mismatch(c.spell(ty), "numbers".into())),
            }
        }
        Shape::Record(_, members) => {
            // What a leaf list does not reach may be anything.
            for (_, ty, offset) in members {
                if runs(c, ty, start + offset, all).is_err() {
                    break;
                }
            }
        }
        _ => return Err(Fault::Mismatch(c.spell(ty), "numbers".into())),
    }
    Ok(())
}

/// Lays the leaves of one branch over what a pointer to `ty` points to.
pub(super) fn spread(c: &mut Machine, ty: Type, needs: &[Need], is_lenient: bool) -> Linked<Vec<Layout>> {
    let (mut known, mut layouts) = (Vec::new(), Vec::new());
    // A pointer to char may be a cast, and one to a number may be to the first of several.
    let is_cast = ty == Type::VOID || ty == Type::CHAR && needs.len() > 1;
    let is_record = !is_cast && matches!(c.shape(ty)?, Shape::Record(..));
    if !is_cast {
        runs(c, ty, 0, &mut known)?;
    }
    let mut offset = known.first().map_or(0, |run| run.0);
    for (at, need) in needs.iter().enumerate() {
        let run = known.iter().find(|(start, _, len)| (*start..start + len).contains(&offset));
        let held = run.map_or(held_type(need.item.number_type()), |run| run.1);
        check(held, need, is_lenient)?;
        let rest = run.filter(|_| is_record).map(|(start, _, len)| start + len - offset);
        let room = match (need.is_counted || need.item == Item::Text, rest) {
            _ if is_record && run.is_none() => return Err(Fault::Mismatch(c.spell(ty), "more numbers".into())),
            (false, _) => need.len,
            (true, Some(rest)) => rest,
            (true, None) if at + 1 == needs.len() => UNKNOWN,
            (true, None) if need.item == Item::Text && need.len > 1 => need.len,
            (true, None) => Err(Error::new(
                "A list in which other leaves follow an array or a string needs the address of a whole struct",
            ))?,
        };
        let own = if need.item == Item::Text { Layout::Chars(room) } else { Layout::Numbers(held, room) };
        layouts.push(if offset == 0 { own } else { Layout::Member(offset, own.into()) });
        offset = offset.saturating_add(room);
    }
    Ok(layouts)
}

/// For a class of ROOT::Math: the template and the coordinates that it is made of, and the members of those.
pub(super) fn coordinates(class: &str) -> Option<(&'static str, &'static str, &'static str)> {
    Some(match class.strip_prefix("ROOT::Math::")? {
        "PxPyPzEVector" => ("LorentzVector", "PxPyPzE4D", "fX fY fZ fT"),
        "PxPyPzMVector" => ("LorentzVector", "PxPyPzM4D", "fX fY fZ fM"),
        "PtEtaPhiEVector" => ("LorentzVector", "PtEtaPhiE4D", "fPt fEta fPhi fE"),
        "PtEtaPhiMVector" => ("LorentzVector", "PtEtaPhiM4D", "fPt fEta fPhi fM"),
        "XYZVector" => ("DisplacementVector3D", "Cartesian3D", "fX fY fZ"),
        "XYZPoint" => ("PositionVector3D", "Cartesian3D", "fX fY fZ"),
        "Polar3DVector" => ("DisplacementVector3D", "Polar3D", "fR fTheta fPhi"),
        "RhoEtaPhiVector" => ("DisplacementVector3D", "CylindricalEta3D", "fRho fEta fPhi"),
        "XYVector" => ("DisplacementVector2D", "Cartesian2D", "fX fY"),
        _ => return None,
    })
}

/// The members that ROOT stores of a physics vector, in the order of its numbers.
fn components(class: &str) -> Option<Vec<String>> {
    if let Some(own) = files::wrapper(class) {
        return Some(own.members.iter().copied().map(String::from).collect());
    }
    Some(coordinates(class)?.2.split(' ').map(|member| format!("fCoordinates.{member}")).collect())
}

/// Finds the columns for a variable.
pub(super) struct Linker<'a> {
    pub c: &'a mut Machine,
    pub part: &'a Part,
}

impl Linker<'_> {
    fn mismatch<T>(&self, ty: Type, place: &Place) -> Linked<T> {
        let field = &self.part.tree.fields()[place.field()];
        let needed = if field.path == place.path { field.type_name.clone() } else { place.shape.spelled(None) };
        Err(Fault::Mismatch(self.c.spell(ty), needed))
    }

    pub fn need(&self, place: &Place) -> Need {
        let size = |level: &Level| if let Level::Fixed(size) = level { *size as usize } else { 1 };
        let (levels, own) = (&place.shape.levels, &self.part.tree.fields()[place.field()]);
        Need {
            item: place.shape.item,
            len: levels.iter().map(size).fold(1, usize::saturating_mul),
            is_counted: levels.iter().any(|level| !matches!(level, Level::Fixed(_))),
            is_packed: place.shape.item == Item::Number(NumberType::F32)
                && (own.type_name.contains("Double32_t")
                    || own.type_name.contains("Float16_t")
                    || own.path != place.path),
        }
    }

    /// `depth` levels of the place's arrays lie outside the variable. There is `room` for so many of it.
    pub fn link(&mut self, place: &Place, ty: Type, depth: usize, room: usize) -> Linked<Vec<(Place, Layout)>> {
        if place.path.matches('.').count() > DEEPEST {
            Err(Error::new(format!("The members of {} nest too deeply", self.c.spell(ty))))?;
        }
        let (item, levels) = (place.shape.item, place.shape.levels.len().saturating_sub(depth));
        let wrap = |links: Vec<(Place, Layout)>, outer: &dyn Fn(Box<Layout>) -> Layout| {
            Vec::from_iter(links.into_iter().map(|(place, inner)| (place, outer(inner.into()))))
        };
        let own = match self.c.shape(ty)? {
            Shape::Pointer(to) if depth == 0 && self.c.program.is_compound(to) => {
                return Ok(wrap(self.link(place, to, 0, 1)?, &Layout::Pointer));
            }
            Shape::Array(element, len) => return self.link(place, element, depth, room.saturating_mul(len)),
            Shape::Number(Number::Char) if item == Item::Text && levels == 0 => Layout::Chars(room),
            Shape::Number(held @ (Number::Int | Number::UInt)) if item == Item::Object && levels == 1 => {
                Layout::Count(held)
            }
            Shape::Number(held) if !matches!(item, Item::Text | Item::Object) && (levels == 0 || room > 1) => {
                let is_vector = depth == 0 && self.part.tree.fields()[place.field()].type_name.contains('<');
                if is_vector {
                    return self.mismatch(ty, place);
                }
                check(held, &self.need(place), false)?;
                Layout::Numbers(held, room)
            }
            Shape::Text if item == Item::Text && levels == 0 => Layout::Text,
            Shape::Vector(Type::CHAR) if item == Item::Text && levels == 0 => {
                Layout::Vector(Type::CHAR, Layout::Numbers(Number::Char, UNKNOWN).into())
            }
            Shape::Vector(element) if levels > 0 => {
                let are_fixed = place.shape.levels[depth + 1..].iter().all(|level| matches!(level, Level::Fixed(_)));
                let room = if are_fixed && self.c.program.number(element).is_some() { UNKNOWN } else { 1 };
                return Ok(wrap(self.link(place, element, depth + 1, room)?, &|inner| Layout::Vector(element, inner)));
            }
            Shape::Record(_, members) if self.c.program.instance_of(ty, "array").is_some() && members.len() == 1 => {
                return self.link(place, members[0].1, depth, 1);
            }
            Shape::Record(_, members) if item == Item::Object && levels == 0 => {
                let mut links = Vec::new();
                for (name, ty, offset) in members {
                    // As in ROOT, a member that the file lacks keeps its value.
                    let Some(inner) = self.part.tree.member(place, &name).map_err(Error::new)? else { continue };
                    links.extend(wrap(self.link(&inner, ty, depth, 1)?, &|inner| Layout::Member(offset, inner)));
                }
                return if links.is_empty() { self.mismatch(ty, place) } else { Ok(links) };
            }
            Shape::Native(class) if item == Item::Object => {
                let Some(members) = components(&class).filter(|_| levels == 0) else {
                    return Err(Error::new(format!("A macro cannot read a {class} from a branch")).into());
                };
                let inner = |member: &String| self.part.tree.descend(place.clone(), member).ok().flatten();
                let Some(places) = members.iter().map(inner).collect::<Option<Vec<_>>>() else {
                    return self.mismatch(ty, place);
                };
                return Ok(places.into_iter().zip((0..).map(Layout::Component)).collect());
            }
            _ => return self.mismatch(ty, place),
        };
        Ok(vec![(place.clone(), own)])
    }
}

impl Layout {
    /// Follows members and pointers.
    #[inline]
    pub fn locate(&self, c: &Machine, mut address: Ref) -> Result<(Ref, &Self)> {
        let mut layout = self;
        loop {
            (address, layout) = match layout {
                Self::Member(offset, inner) => (address.at(*offset), inner),
                Self::Pointer(inner) => (Ref(c.load(address)?), inner),
                _ => return Ok((address, layout)),
            };
        }
    }
}
