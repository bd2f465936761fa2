//! Builds the solid of a shape, or says why there is none.

use std::f64::consts::PI;
use std::rc::Rc;

use glam::DVec2;

use super::{Kind, Shape};
use crate::mesh::Mesh;
use crate::solid::{Convex, Corner, Facets, Form, Revolved, Solid, Swept, Wedge};
use crate::space::Plane;

/// Of a solid, whose chains of one operation have been balanced. A worker's stack sets it.
pub(crate) const MAX_BOOLEAN_DEPTH: usize = 150;
const MAX_PARTS: usize = 100_000;
const MAX_CORNERS: usize = 20_000;
const MAX_SIDES: usize = 3600;
/// In cm. Beyond it, squares of lengths leave the range of a GPU's numbers.
const MAX_LENGTH: f64 = 1e15;

pub(super) type Built = Result<Rc<Solid>, String>;

pub(super) fn ensure(holds: bool, cause: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(cause.into()) }
}

fn in_range<'a>(values: impl IntoIterator<Item = &'a f64>) -> Result<(), String> {
    ensure(values.into_iter().all(|value| value.abs() < MAX_LENGTH), "a dimension is huge or not a number")
}

pub(super) fn solid(kind: &Kind) -> Built {
    let part = |shape: &Shape| {
        let named = |cause: &String| {
            if cause.starts_with("in ") {
                cause.clone()
            } else {
                format!("in {} ({}), {cause}", shape.name, shape.class)
            }
        };
        shape.solid.as_ref().map_err(named).cloned()
    };
    let solid = match kind {
        Kind::Plain(plain, values) => in_range(values).and_then(|()| (plain.build)(values))?,
        Kind::Stack { sides, phi, planes } => stack(planes, *phi, *sides)?,
        Kind::Outline { sides, phi, corners } => {
            let apothem = if *sides > 0 { (wedge(*phi)?.width / *sides as f64 / 2.0).cos() } else { 1.0 };
            let corner = |at: &DVec2| Corner { at: DVec2::new(at.x * apothem, at.y), curve: None };
            revolved(corners.iter().map(corner).collect(), *phi, *sides)?
        }
        Kind::Extrusion { polygon, sections } => extrusion(polygon, sections)?,
        Kind::Facets(faces) => {
            in_range(faces.as_flattened().iter().flat_map(|point| point.as_ref()))?;
            let mesh = Mesh::repaired(faces);
            ensure(mesh.is_closed(), "its facets do not enclose a volume")?;
            Solid::new(Form::Facets(Facets::new(mesh)))
        }
        Kind::HalfSpace { point, normal } => {
            ensure(point.is_finite() && normal.try_normalize().is_some(), "it has no normal")?;
            Solid::new(Form::HalfSpace(Plane::new(*point, *normal)))
        }
        Kind::Placed(shape, transform) => {
            in_range(&transform.to_cols_array())?;
            ensure(transform.inverse().is_finite(), "it is scaled to nothing")?;
            part(shape)?.placed(*transform)
        }
        Kind::Boolean(operation, [a, b]) => part(a)?.with(*operation, &part(b)?),
        Kind::Unusable(cause) => return Err(cause.clone()),
    };
    if solid.depth > MAX_BOOLEAN_DEPTH || solid.parts > MAX_PARTS {
        return Err(format!("it nests deeper than {MAX_BOOLEAN_DEPTH} or has more than {MAX_PARTS} parts"));
    }
    ensure(solid.parts > 1 || solid.capacity() > 0.0, "it has no volume")?;
    Ok(solid)
}

pub(super) fn wedge([start, width]: [f64; 2]) -> Result<Wedge, String> {
    in_range(&[start, width])?;
    ensure(width > 0.0, "it spans no angle")?;
    Ok(Wedge::new(start, width))
}

pub(super) fn revolved(outline: Vec<Corner>, phi: [f64; 2], sides: usize) -> Built {
    let wedge = wedge(phi)?;
    in_range(outline.iter().flat_map(|corner| corner.at.as_ref()))?;
    ensure(
        outline.len() <= MAX_CORNERS && sides <= MAX_SIDES && outline.len() * sides < 1 << 20,
        "it has too many corners",
    )?;
    ensure(outline.iter().all(|corner| corner.at.x >= 0.0), "a radius is negative")?;
    ensure(sides == 0 || wedge.width < PI * sides as f64, "it has too few sides")?;
    Ok(Solid::new(Form::Revolved(Revolved::new(outline, wedge, sides))))
}

pub(super) fn stack(planes: &[[f64; 3]], phi: [f64; 2], sides: usize) -> Built {
    ensure(planes.iter().all(|&[_, inner, outer]| inner <= outer * (1.0 + 1e-6)), "its radii are out of order")?;
    let corner = |radius: f64, z: f64| Corner { at: DVec2::new(radius, z), curve: None };
    let outside = planes.iter().map(|&[z, _, outer]| corner(outer, z));
    revolved(
        outside.chain(planes.iter().rev().map(|&[z, inner, outer]| corner(inner.min(outer), z))).collect(),
        phi,
        sides,
    )
}

/// Four corners at −z, and four at z.
pub(super) fn hexahedron(z: f64, corners: [DVec2; 8]) -> Built {
    ensure(z > 0.0, "its length is negative or zero")?;
    Ok(Solid::new(match Convex::new(std::array::from_fn(|at| corners[at].extend(if at < 4 { -z } else { z }))) {
        Some(convex) => Form::Convex(convex.into()),
        None => Form::Swept(Swept::new(vec![(-z, corners[..4].into()), (z, corners[4..].into())], 0.0)),
    }))
}

fn extrusion(polygon: &[DVec2], sections: &[[f64; 4]]) -> Built {
    in_range(polygon.iter().flat_map(|corner| corner.as_ref()).chain(sections.as_flattened()))?;
    ensure(polygon.len() >= 3 && sections.len() >= 2, "it has too few corners or sections")?;
    ensure(polygon.len() <= MAX_CORNERS && polygon.len() * sections.len() < 1 << 20, "it has too many corners")?;
    let layer = |&[z, x, y, scale]: &[f64; 4]| (z, polygon.iter().map(|&at| at * scale + DVec2::new(x, y)).collect());
    let mut layers: Vec<(f64, Vec<_>)> = sections.iter().map(layer).collect();
    if layers[0].0 > layers[layers.len() - 1].0 {
        layers.reverse();
    }
    ensure(layers.is_sorted_by(|a, b| a.0 <= b.0), "its sections are out of order")?;
    Ok(Solid::new(Form::Swept(Swept::new(layers, 0.0))))
}
