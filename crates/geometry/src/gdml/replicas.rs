//! Replicas, divisions and parameterised volumes. Each copy becomes a placement, with a shape of its own if it differs.

use std::rc::Rc;

use glam::DAffine3;
use roxmltree::Node;

use super::{CM, Reader, tag};
use crate::Result;
use crate::graph::{MAX_PLACEMENTS, Placement, Volume, too_many};
use crate::shape::{Axis, Kind, Shape};

const AXES: [(&str, &str, Axis); 5] = [
    ("x", "kXAxis", Axis::Straight(0)),
    ("y", "kYAxis", Axis::Straight(1)),
    ("z", "kZAxis", Axis::Straight(2)),
    ("rho", "kRho", Axis::Rho),
    ("phi", "kPhi", Axis::Phi),
];

type Copies = Vec<(Kind, DAffine3)>;

impl Reader<'_> {
    pub(super) fn copies(&mut self, node: Node, mother: Option<&Rc<Shape>>, cell: usize) -> Result<Vec<Placement>> {
        let copies = match (tag(node), mother) {
            ("paramvol", _) => self.parameterised(node)?,
            (_, None) => return Err(self.fault(node, "an assembly cannot be divided")),
            (_, Some(mother)) if mother.solid.is_err() => Vec::new(),
            ("replicavol", Some(mother)) => self.replicated(node, mother)?,
            (_, Some(mother)) => self.divided(node, mother)?,
        };
        let geometry = &mut self.shared.geometry;
        let (template, mut placements) = (geometry.volumes[cell].clone(), Vec::<Placement>::new());
        let (name, class) = template.shape.as_ref().map_or(("", "slice"), |shape| (&shape.name, &shape.class));
        for (number, (kind, outward)) in copies.into_iter().enumerate() {
            let is_same =
                |volume: &usize| geometry.volumes[*volume].shape.as_ref().is_some_and(|shape| same(&shape.kind, &kind));
            let volume = match placements.last().map(|last| last.volume).filter(is_same) {
                Some(volume) => volume,
                None => geometry.add(Volume { shape: Some(Shape::new(name, class, kind)), ..template.clone() })?,
            };
            placements.push(Placement::new(format!("{}_{number}", template.name), volume, outward));
        }
        Ok(placements)
    }

    fn count(&self, node: Node, count: f64, width: f64) -> Result<impl Iterator<Item = f64> + use<>> {
        match count {
            _ if count > MAX_PLACEMENTS as f64 => {
                Err(self.fault(node, too_many("these copies").0.trim_end_matches('.')))
            }
            1.0.. if width > 0.0 => Ok((0..count as usize).map(|index| index as f64)),
            _ => Err(self.fault(node, "the number of copies and their width must be above zero")),
        }
    }

    fn replicated(&self, node: Node, mother: &Rc<Shape>) -> Result<Copies> {
        let part = |wanted: &str| node.descendants().find(|&part| tag(part) == wanted);
        let is_along = |name: &str| part("direction").is_some_and(|own| self.number(own, name, 0.0) == Ok(1.0));
        let axis =
            AXES.iter().find(|axis| is_along(axis.0)).ok_or_else(|| self.fault(node, "a replica has no direction"))?.2;
        let [width, offset] = ["width", "offset"].map(|wanted| {
            let value = part(wanted).map_or(Ok(0.0), |own| {
                Ok::<_, crate::Error>(self.number(own, "value", 0.0)? * self.number(own, "unit", 1.0)?)
            });
            value.map(|value| if axis == Axis::Phi { value } else { value / CM })
        });
        let (count, width) = (self.number(node, "number", 0.0)?.floor(), width?);
        // Straight replicas are centred, whatever their offset.
        let start = if let Axis::Straight(_) = axis { -width * count / 2.0 } else { offset? };
        Ok(self
            .count(node, count, width)?
            .map(|index| mother.slice(axis, start + (index + 0.5) * width, width, false))
            .collect())
    }

    fn divided(&self, node: Node, mother: &Rc<Shape>) -> Result<Copies> {
        let axis = AXES.iter().find(|axis| node.attribute("axis") == Some(axis.1)).map(|axis| axis.2);
        let (axis, [start, length]) = axis
            .and_then(|axis| Some((axis, mother.range(axis)?)))
            .ok_or_else(|| self.fault(node, "the solid cannot be divided along this axis"))?;
        let unit = self.number(node, "unit", 1.0)? / if axis == Axis::Phi { 1.0 } else { CM };
        let (mut count, mut width) =
            (self.number(node, "number", 0.0)?.floor(), self.number(node, "width", 0.0)? * unit);
        let (mut offset, stack) = (self.number(node, "offset", 0.0)? * unit, mother.as_stack());
        match (axis, &stack) {
            (Axis::Straight(2), Some((_, _, planes))) if width == 0.0 && matches!(mother.kind, Kind::Stack { .. }) => {
                // A polycone or polygon is parted at its planes.
                let sections =
                    planes.windows(2).map(|pair| [pair[0][0], pair[1][0]]).take(count as usize).filter(|[a, b]| a != b);
                return Ok(sections.map(|[a, b]| mother.slice(axis, (a + b) / 2.0, (b - a).abs(), true)).collect());
            }
            (Axis::Phi, Some((sides @ 1.., ..))) => {
                (count, width, offset) = (*sides as f64, length / *sides as f64, 0.0)
            }
            _ if width == 0.0 => width = (length - offset) / count,
            _ if count == 0.0 => count = ((length - offset) / width + 1e-9).floor(),
            _ => {}
        }
        let slice = |index: f64| {
            let (kind, outward) = mother.slice(axis, start + offset + (index + 0.5) * width, width, true);
            match kind {
                // In the frame of a division in angle, the cell starts where its mother does.
                Kind::Stack { sides, planes, .. } if axis == Axis::Phi => (
                    Kind::Stack { sides, phi: [start, width], planes },
                    DAffine3::from_rotation_z(offset + index * width),
                ),
                _ => (kind, outward),
            }
        };
        Ok(self.count(node, count, width)?.map(slice).collect())
    }

    fn parameterised(&mut self, node: Node) -> Result<Copies> {
        let mut copies = Copies::new();
        for list in node.children().filter(|&list| tag(list) == "parameterised_position_size") {
            self.each(list, &mut |reader, copy| {
                let sized = copy.children().find_map(|part| Some((part, tag(part).strip_suffix("_dimensions")?)));
                let (part, class) = sized.ok_or_else(|| reader.fault(copy, "a copy has no dimensions"))?;
                let mut kind = reader.kind(part, class)?;
                if let Kind::Stack { sides: sides @ 1.., phi, planes } = &mut kind {
                    // Unlike a solid's, these radii are those of the corners.
                    let apothem = (phi[1] / *sides as f64 / 2.0).cos();
                    planes.iter_mut().flat_map(|plane| &mut plane[1..]).for_each(|radius| *radius *= apothem);
                }
                copies.push((kind, reader.transform(copy, "")?));
                Ok(())
            })?;
        }
        Ok(copies)
    }
}

fn same(a: &Kind, b: &Kind) -> bool {
    match (a, b) {
        (Kind::Plain(a, first), Kind::Plain(b, second)) => a.tag == b.tag && first == second,
        (Kind::Stack { sides, phi, planes }, Kind::Stack { sides: s, phi: p, planes: z }) => {
            (sides, phi, planes) == (s, p, z)
        }
        _ => false,
    }
}
