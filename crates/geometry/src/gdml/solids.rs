//! GDML's solids, and the dimensions of its parameterised volumes.

use std::rc::Rc;

use glam::{DAffine3, DMat3, DVec2, DVec3};
use roxmltree::Node;

use super::text::stripped;
use super::{Reader, tag, turn};
use crate::Result;
use crate::shape::Measure::{Angle, Length, Number};
use crate::shape::{Kind, Measure, Plain, Shape};
use crate::solid::Operation;

/// What the dimensions of a parameterised volume call an attribute of a solid, where they differ.
const ALIASES: [(&str, &str); 14] = [
    ("rmin", "InR"),
    ("rmax", "OutR"),
    ("z", "hz"),
    ("startphi", "StartPhi"),
    ("startphi", "startPhi"),
    ("deltaphi", "DeltaPhi"),
    ("deltaphi", "openPhi"),
    ("numsides", "numSide"),
    ("ax", "dx"),
    ("by", "dy"),
    ("cz", "dz"),
    ("zcut1", "zBottomCut"),
    ("zcut2", "zTopCut"),
    ("rtor", "Rtor"),
];

impl Reader<'_> {
    pub(super) fn solid(&mut self, node: Node) -> Result<()> {
        match tag(node) {
            "define" => self.each(node, &mut Self::define),
            "opticalsurface" => Ok(()),
            class => {
                let name = self.name(node, "name")?;
                let shape = Shape::new(stripped(&name), class, self.kind(node, class)?);
                self.shapes.insert(name, shape);
                Ok(())
            }
        }
    }

    fn dimension(&self, node: Node, attribute: &str, measure: Measure) -> Result<f64> {
        let alias = ALIASES
            .iter()
            .find(|(own, alias)| *own == attribute && tag(node).ends_with("_dimensions") && node.has_attribute(*alias));
        self.measure(node, alias.map_or(attribute, |alias| alias.1), measure)
    }

    /// The lengths in the elements of one tag within a solid, in the solid's unit.
    fn rows<const N: usize>(&mut self, solid: Node, wanted: &str, attributes: [&str; N]) -> Result<Vec<[f64; N]>> {
        let (unit, mut rows) = (self.number(solid, "lunit", 1.0)? / super::CM, Vec::new());
        self.each(solid, &mut |reader, node| {
            if tag(node) == wanted {
                let mut row = [0.0; N];
                for (value, attribute) in row.iter_mut().zip(attributes) {
                    *value = if attribute == "scalingFactor" {
                        reader.number(node, attribute, 1.0)?
                    } else {
                        reader.number(node, attribute, 0.0)? * unit
                    };
                }
                rows.push(row);
            }
            Ok(())
        })?;
        Ok(rows)
    }

    fn part(&self, parent: Node, wanted: &str) -> Result<Rc<Shape>> {
        let node = parent.children().find(|&node| tag(node) == wanted);
        self.referred(
            node.ok_or_else(|| self.fault(parent, format!("<{}> has no <{wanted}>", tag(parent))))?,
            "solid",
            &self.shapes,
        )
        .cloned()
    }

    pub(super) fn kind(&mut self, node: Node, class: &str) -> Result<Kind> {
        if let Some(plain) = Plain::named(class) {
            let values = plain.dimensions().map(|(attribute, measure)| self.dimension(node, attribute, measure));
            return Ok(Kind::Plain(plain, values.collect::<Result<_>>()?));
        }
        let phi = [self.dimension(node, "startphi", Angle)?, self.dimension(node, "deltaphi", Angle)?];
        // Geant4 takes a polycone or polygon without an angle as a whole one.
        let phi = if phi[1] <= 0.0 { [phi[0], std::f64::consts::TAU] } else { phi };
        let sides =
            if class.ends_with("hedra") { (self.dimension(node, "numsides", Number)? as usize).max(1) } else { 0 };
        let boolean = |operation| {
            let [first, second] = [("first", "first"), ("second", "")].map(|(part, prefix)| {
                Ok::<_, crate::Error>(self.part(node, part)?.placed(self.transform(node, prefix)?))
            });
            Ok(Kind::Boolean(operation, [first?, second?]))
        };
        Ok(match class {
            "union" => return boolean(Operation::Union),
            "subtraction" => return boolean(Operation::Subtraction),
            "intersection" => return boolean(Operation::Intersection),
            "polycone" | "polyhedra" => {
                Kind::Stack { sides, phi, planes: self.rows(node, "zplane", ["z", "rmin", "rmax"])? }
            }
            "genericPolycone" | "genericPolyhedra" => Kind::Outline {
                sides,
                phi,
                corners: self.rows(node, "rzpoint", ["r", "z"])?.into_iter().map(DVec2::from).collect(),
            },
            "xtru" => Kind::Extrusion {
                polygon: self.rows(node, "twoDimVertex", ["x", "y"])?.into_iter().map(DVec2::from).collect(),
                sections: self.rows(node, "section", ["zPosition", "xOffset", "yOffset", "scalingFactor"])?,
            },
            "tet" => {
                let [a, b, c, d] = self.corners(node, 4)?;
                Kind::Facets(vec![[a, c, b], [a, b, d], [b, c, d], [c, a, d]])
            }
            "tessellated" => self.tessellated(node)?,
            "scaledSolid" => Kind::Placed(self.part(node, "solidref")?, self.transform(node, "")?),
            "reflectedSolid" => {
                let triple = |attributes: [&str; 3], read: &dyn Fn(&str) -> Result<f64>| {
                    let [x, y, z] = attributes.map(read);
                    Ok::<_, crate::Error>(DVec3::new(x?, y?, z?))
                };
                let scale = DMat3::from_diagonal(triple(["sx", "sy", "sz"], &|own| self.number(node, own, 1.0))?);
                let angles = triple(["rx", "ry", "rz"], &|own| self.measure(node, own, Angle))?;
                let shift = triple(["dx", "dy", "dz"], &|own| self.measure(node, own, Length))?;
                // Geant4 takes this as the way into the solid's frame. For a plain reflection that makes no difference.
                let inward = DAffine3::from_mat3_translation(turn(angles) * scale, shift);
                Kind::Placed(self.named(node, "solid", "solid", &self.shapes)?.clone(), inward.inverse())
            }
            "multiUnion" => {
                let mut parts = Vec::new();
                self.each(node, &mut |reader, part| {
                    parts.push(reader.part(part, "solid")?.placed(reader.transform(part, "")?));
                    Ok(())
                })?;
                united(&parts)
            }
            _ => Kind::Unusable("its kind is not known".into()),
        })
    }

    /// The first `count` vertices of a facet or a tetrahedron. Its unit scales positions, which have their own too.
    fn corners(&self, node: Node, count: usize) -> Result<[DVec3; 4]> {
        let mut corners = [DVec3::ZERO; 4];
        for (corner, attribute) in corners.iter_mut().zip(["vertex1", "vertex2", "vertex3", "vertex4"]).take(count) {
            *corner = self.defined_vector(node, attribute, "position")? * self.number(node, "lunit", 1.0)?;
        }
        if node.attribute("type") == Some("RELATIVE") {
            (1..4).for_each(|at| corners[at] += corners[0]);
        }
        Ok(corners)
    }

    fn tessellated(&mut self, node: Node) -> Result<Kind> {
        let mut faces = Vec::new();
        self.each(node, &mut |reader, facet| {
            let count = if tag(facet) == "quadrangular" { 4 } else { 3 };
            let [a, b, c, d] = reader.corners(facet, count)?;
            faces.extend_from_slice(&[[a, b, c], [a, c, d]][..count - 2]);
            Ok(())
        })?;
        Ok(Kind::Facets(faces))
    }
}

/// A balanced tree of unions.
fn united(parts: &[Rc<Shape>]) -> Kind {
    let half = |parts: &[Rc<Shape>]| match parts {
        [only] => only.clone(),
        _ => Shape::new(&format!("{} solids", parts.len()), "union", united(parts)),
    };
    match parts {
        [] => Kind::Unusable("it has no parts".into()),
        [only] => only.kind.clone(),
        _ => Kind::Boolean(Operation::Union, <[_; 2]>::from(parts.split_at(parts.len() / 2)).map(half)),
    }
}
