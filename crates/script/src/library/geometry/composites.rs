//! Shapes that are made of sections, or of other shapes.

use std::collections::BTreeMap;

use super::placings::matrix;
use super::shapes::{self, Figure, figure, set_element, size};
use super::*;

const MOST_SECTIONS: usize = 100_000;
const MOST_BRACKETS: usize = 100;

/// A shape, and where it is.
pub(super) type Operand = (Ref, Matrix4<f64>);

#[derive(Clone)]
pub(super) enum Combination {
    /// With the class of its operation.
    Boolean(String, [Operand; 2]),
    Scaled(Operand),
}
math::plain_native!(Combination);

/// An array for each member, as long as an argument says.
pub(super) fn sections(
    c: &Machine,
    count: usize,
    members: &[&'static str],
) -> Result<BTreeMap<&'static str, Vec<f64>>> {
    match c.count(count)? {
        count @ 2..=MOST_SECTIONS => Ok(members.iter().map(|&member| (member, vec![0.0; count])).collect()),
        count => fail!("A shape needs from 2 to {MOST_SECTIONS} sections, not {count}"),
    }
}

fn define_section(c: &Machine, members: &[&str]) -> Result<()> {
    members.iter().zip(1..).try_for_each(|(member, at)| set_element(c, member, c.int(0) as usize, c.number(at)))
}

fn section(c: &Machine) -> Result<f64> {
    let own = c.get::<Figure>()?;
    let array = own.arrays.get(&*c.called().replace("Get", "f")).map_or(&[][..], Vec::as_slice);
    Ok(array[c.index(0, array.len())?])
}

fn other(c: &mut Machine, class: &'static str) -> Result<Figure> {
    keep(c, Kept::Shapes, c.this())?;
    Ok(Figure { name: leading_name(c)?.0, class, ..Figure::default() })
}

/// Reads such as `(A + B:shift) - C`. As in ROOT, all operators have the same precedence.
struct Expression<'a, 'text> {
    c: &'a mut Machine,
    rest: &'text str,
}

impl Expression<'_, '_> {
    fn take(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn named(&mut self, kind: Kept, what: &str) -> Result<Ref> {
        let name;
        (name, self.rest) =
            self.rest.split_at(self.rest.find(['+', '-', '*', '(', ')', ':']).unwrap_or(self.rest.len()));
        let list = kept(self.c, kind)?;
        let found = collections::find(self.c, list, name)?.filter(|_| !name.is_empty());
        found.ok_or_else(|| {
            Error::new(format!("The composite shape needs a {what} named \"{name}\", and there is none"))
        })
    }

    fn operand(&mut self, depth: usize) -> Result<Operand> {
        let (shape, inner) = match self.take('(') {
            true if depth >= MOST_BRACKETS => fail!("The brackets of the composite shape nest too deeply"),
            true => match (self.chain(depth + 1)?, self.take(')')) {
                (operand, true) => operand,
                _ => fail!("A bracket of the composite shape is not closed"),
            },
            false => (self.named(Kept::Shapes, "shape")?, Matrix4::identity()),
        };
        let outer = if self.take(':') { self.named(Kept::Matrices, "registered matrix")? } else { Ref::NULL };
        Ok((shape, matrix(self.c, outer)? * inner))
    }

    fn chain(&mut self, depth: usize) -> Result<Operand> {
        let mut left = self.operand(depth)?;
        let operations = [('+', "TGeoUnion"), ('-', "TGeoSubtraction"), ('*', "TGeoIntersection")];
        while let Some((_, class)) = operations.into_iter().find(|(sign, _)| self.take(*sign)) {
            let combination = Some(Combination::Boolean(class.into(), [left, self.operand(depth)?]));
            let own = Figure { class: "TGeoCompositeShape", combination, ..Figure::default() };
            left = (shapes::make(self.c, own)?, Matrix4::identity());
        }
        Ok(left)
    }
}

fn composite(c: &mut Machine) -> Result<Figure> {
    let title = c.text(c.argument_count() - 1)?;
    let text = title.replace(char::is_whitespace, "");
    let mut expression = Expression { c, rest: &text };
    let ((shape, outer), rest) = (expression.chain(0)?, expression.rest);
    let combination = match c.get_at::<Figure>(shape)?.combination.clone() {
        _ if !rest.is_empty() => fail!("The composite shape cannot be read from \"{rest}\" on"),
        Some(Combination::Boolean(class, parts)) => {
            Combination::Boolean(class, parts.map(|(part, inner)| (part, outer * inner)))
        }
        _ => fail!("A composite shape needs one of the operators +, - and *"),
    };
    Ok(Figure { title, combination: Some(combination), ..other(c, "TGeoCompositeShape")? })
}

fn scaled(c: &mut Machine) -> Result<Figure> {
    let first = leading_name(c)?.1;
    let combination = Some(Combination::Scaled((c.pointer(first), matrix(c, c.pointer(first + 1))?)));
    Ok(Figure { combination, ..other(c, "TGeoScaledShape")? })
}

fn half_space(c: &mut Machine) -> Result<Figure> {
    let first = leading_name(c)?.1;
    let arrays = [("fP", c.numbers(first, 3)?), ("fN", c.numbers(first + 1, 3)?)].into();
    Ok(Figure { arrays, ..other(c, "TGeoHalfSpace")? })
}

table! {
    /// Cones on top of each other.
    pub(super) POLYCONE = "class TGeoPcon : TGeoBBox";
    "Self(double phi, double dphi, int sections)" => |c| figure(c);
    "Self(const char* name, double phi, double dphi, int sections)" => |c| figure(c);
    "void DefineSection(int index, double z, double rmin, double rmax)"
        => |c| define_section(c, &["fZ", "fRmin", "fRmax"]);
    "double GetZ|GetRmin|GetRmax(int section) const" => |c| section(c);
    "double GetPhi1|GetDphi() const" => |c| size(c);
    "int GetNz() const" => |c| size(c);
}

table! {
    /// The same with flat sides. The radii reach to the middle of those.
    pub(super) POLYGON = "class TGeoPgon : TGeoPcon";
    "Self(double phi, double dphi, int edges, int sections)" => |c| figure(c);
    "Self(const char* name, double phi, double dphi, int edges, int sections)" => |c| figure(c);
    "int GetNedges() const" => |c| size(c);
}

table! {
    /// A polygon that is drawn along z, and moved and scaled at each section.
    pub(super) EXTRUSION = "class TGeoXtru : TGeoBBox";
    "TGeoXtru(int sections)"
        => |c| Figure { arrays: sections(c, 0, &["fZ", "fX0", "fY0", "fScale"])?, ..other(c, "TGeoXtru")? };
    "bool DefinePolygon(int corners, const double* x, const double* y)" => |c| {
        let corners = [("fX", c.numbers(1, c.count(0)?)?), ("fY", c.numbers(2, c.count(0)?)?)];
        let mut own = c.edit::<Figure>()?;
        own.arrays.extend(corners);
        own.alone = None;
        c.int(0) > 2
    };
    "void DefineSection(int index, double z, double x0 = 0, double y0 = 0, double scale = 1)"
        => |c| define_section(c, &["fZ", "fX0", "fY0", "fScale"]);
    "double GetX|GetY|GetZ|GetScale(int index) const" => |c| section(c);
}

table! {
    /// All that lies behind a plane, for use in a composite shape.
    pub(super) HALF_SPACE = "class TGeoHalfSpace : TGeoBBox";
    "Self(const char* name, double* point, double* normal)" => |c| half_space(c);
}

table! {
    /// Another shape, stretched.
    pub(super) SCALED = "class TGeoScaledShape : TGeoBBox";
    "Self(TGeoShape* shape, TGeoScale* scale)" => |c| scaled(c);
    "Self(const char* name, TGeoShape* shape, TGeoScale* scale)" => |c| scaled(c);
}

table! {
    /// The base of operations on two shapes.
    pub(super) BOOLEAN = "class TGeoBoolNode : TObject";
}

table! {
    /// An operation on two shapes.
    pub(super) OPERATIONS = "class TGeoUnion|TGeoSubtraction|TGeoIntersection : TGeoBoolNode";
    "Self(TGeoShape* left, TGeoShape* right, TGeoMatrix* left_matrix = nullptr, TGeoMatrix* right_matrix = nullptr)"
        => |c| {
        let parts = [(c.pointer(0), matrix(c, c.pointer(2))?), (c.pointer(1), matrix(c, c.pointer(3))?)];
        Combination::Boolean(c.called_class().to_string(), parts)
    };
}

table! {
    /// A union (+), difference (-) or intersection (*) of shapes.
    pub(super) COMPOSITE = "class TGeoCompositeShape : TGeoBBox";
    /// Such as "(A + B:shift) - C", with the names of shapes and of registered matrices.
    "Self(const char* name, const char* expression)" => |c| composite(c);
    "Self(const char* expression)" => |c| Figure { name: String::new(), ..composite(c)? };
    "Self(const char* name, TGeoBoolNode* operation)" => |c| {
        let combination = Some(c.object::<Combination>(1)?.clone());
        Figure { combination, ..other(c, "TGeoCompositeShape")? }
    };
}
