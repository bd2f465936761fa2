//! Writes a geometry as GDML that Geant4 and ROOT read. Lengths are in cm, and angles in degrees.

use std::collections::HashMap;
use std::rc::Rc;

use glam::{DAffine3, DMat3, DVec3, EulerRot};

use super::turn;
use crate::material::Material;
use crate::shape::{Kind, Measure, Shape};
use crate::solid::Operation;
use crate::space::Bounds;
use crate::{Error, Geometry, Result};

const UNITS: &str = r#"lunit="cm" aunit="deg""#;

#[derive(Default)]
struct Writer {
    defines: String,
    solids: String,
    /// The shapes are kept so that their addresses stay theirs.
    written: HashMap<*const Shape, (String, Rc<Shape>)>,
    count: usize,
}

fn escaped(text: &str) -> String {
    let kept = text.replace(char::is_control, " ").replace(['[', ']'], "_");
    kept.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Readers drop what follows `0x`, so a name is made unique and yet comes back as it was.
fn unique(name: &str, number: usize) -> String {
    format!("{}0x{number:x}", escaped(if name.is_empty() { "unnamed" } else { name }))
}

/// A rotation after a scaling, as GDML has them.
fn parted(transform: &DAffine3) -> Result<(DMat3, DVec3)> {
    let matrix = transform.matrix3;
    let mut scale = DVec3::from_array([0, 1, 2].map(|axis| matrix.col(axis).length()));
    scale.z *= matrix.determinant().signum();
    let rotation = matrix * DMat3::from_diagonal(scale.recip());
    if !(rotation * rotation.transpose()).abs_diff_eq(DMat3::IDENTITY, 1e-3) {
        return Err(Error("GDML cannot hold this geometry: one of its matrices shears.".into()));
    }
    Ok((rotation, scale.map(|factor| if (factor.abs() - 1.0).abs() < 1e-5 { factor.signum() } else { factor })))
}

impl Writer {
    fn fresh(&mut self, name: &str) -> String {
        self.count += 1;
        unique(name, self.count)
    }

    fn vector(&mut self, tag: &str, DVec3 { x, y, z }: DVec3, unit: &str) -> String {
        format!(r#"<{tag} name="{}" x="{x:?}" y="{y:?}" z="{z:?}"{unit}/>"#, self.fresh(tag))
    }

    fn place(&mut self, prefix: &str, position: DVec3, rotation: DMat3) -> String {
        let mut text = String::new();
        if position != DVec3::ZERO {
            text += &self.vector(&format!("{prefix}position"), position, r#" unit="cm""#);
        }
        if rotation != DMat3::IDENTITY {
            let (z, y, x) = glam::DQuat::from_mat3(&rotation).normalize().to_euler(EulerRot::ZYX);
            // Near a quarter turn about y the other two angles lose their digits, so x takes up what is left.
            let rest = turn(DVec3::new(x, y, z)).transpose() * rotation;
            let angles = DVec3::new(x + rest.y_axis.z.atan2(rest.y_axis.y), y, z);
            text += &self.vector(&format!("{prefix}rotation"), angles.map(f64::to_degrees), r#" unit="deg""#);
        }
        text
    }

    /// An operand of a boolean solid. A half-space becomes a box that covers `reach`.
    fn operand(&mut self, shape: &Rc<Shape>, tag: &str, reach: Bounds) -> Result<[String; 2]> {
        let (mut inner, mut transform) = (shape.clone(), DAffine3::IDENTITY);
        while let Kind::Placed(next, own) = &inner.kind {
            (inner, transform) = (next.clone(), transform * *own);
        }
        if let Kind::HalfSpace { point, normal } = inner.kind {
            let normal = (transform.matrix3.inverse().transpose() * normal).normalize();
            let (point, (u, _)) = (transform.transform_point3(point), normal.any_orthonormal_pair());
            let half = reach.size() + reach.centre().distance(point);
            transform = DAffine3::from_cols(u, normal.cross(u), normal, point - normal * half);
            inner = Shape::new(&inner.name, "box", Kind::plain("box", &[2.0 * half; 3]));
        }
        let (rotation, scale) = parted(&transform)?;
        let name = self.chain(&inner.placed(DAffine3::from_scale(scale)), reach.through(&transform.inverse()))?;
        Ok([
            format!(r#"<{tag} ref="{name}"/>"#),
            self.place(if tag == "first" { tag } else { "" }, transform.translation, rotation),
        ])
    }

    /// Writes the first operands of a chain from the innermost out, which spares the stack.
    fn chain(&mut self, shape: &Rc<Shape>, reach: Bounds) -> Result<String> {
        let links = std::iter::successors(Some(shape), |link| match &link.kind {
            Kind::Boolean(_, [first, _]) | Kind::Placed(first, _) if !self.written.contains_key(&Rc::as_ptr(first)) => {
                Some(first)
            }
            _ => None,
        });
        let is_whole = |link: &&Rc<Shape>| {
            matches!(link.kind, Kind::Boolean(..)) && link.solid.as_ref().is_ok_and(|solid| solid.bounds != Bounds::ALL)
        };
        for link in links.skip(1).filter(is_whole).collect::<Vec<_>>().into_iter().rev() {
            self.shape(link, reach)?;
        }
        self.shape(shape, reach)
    }

    fn shape(&mut self, shape: &Rc<Shape>, reach: Bounds) -> Result<String> {
        if let Some((name, _)) = self.written.get(&Rc::as_ptr(shape)) {
            return Ok(name.clone());
        }
        let own = shape.solid.as_ref().map_or(Bounds::ALL, |solid| solid.bounds);
        let reach = if own.is_finite() { own } else { reach };
        let round = |sides: usize, [start, width]: [f64; 2]| {
            let sides = if sides > 0 { format!(r#" numsides="{sides}""#) } else { String::new() };
            format!(r#"startphi="{:?}" deltaphi="{:?}"{sides} {UNITS}"#, start.to_degrees(), width.to_degrees())
        };
        let (tag, attributes, within): (_, String, String) = match &shape.kind {
            Kind::Plain(plain, values) => {
                let pairs = plain.dimensions().zip(values).map(|((name, measure), &value)| {
                    format!(r#"{name}="{:?}" "#, if measure == Measure::Angle { value.to_degrees() } else { value })
                });
                (plain.tag, pairs.collect::<String>() + UNITS, String::new())
            }
            Kind::Stack { sides, phi, planes } => {
                let planes = planes
                    .iter()
                    .map(|[z, inner, outer]| format!(r#"<zplane z="{z:?}" rmin="{inner:?}" rmax="{outer:?}"/>"#));
                (if *sides > 0 { "polyhedra" } else { "polycone" }, round(*sides, *phi), planes.collect())
            }
            Kind::Outline { sides, phi, corners } => {
                let corners = corners.iter().map(|at| format!(r#"<rzpoint r="{:?}" z="{:?}"/>"#, at.x, at.y));
                (
                    if *sides > 0 { "genericPolyhedra" } else { "genericPolycone" },
                    round(*sides, *phi),
                    corners.collect(),
                )
            }
            Kind::Extrusion { polygon, sections } => {
                let corners = polygon.iter().map(|at| format!(r#"<twoDimVertex x="{:?}" y="{:?}"/>"#, at.x, at.y));
                let sections = sections.iter().enumerate().map(|(order, [z, x, y, scale])| {
                    format!(r#"<section zOrder="{order}" zPosition="{z:?}" xOffset="{x:?}" yOffset="{y:?}" scalingFactor="{scale:?}"/>"#)
                });
                ("xtru", UNITS.into(), corners.chain(sections).collect())
            }
            Kind::Facets(_) => ("tessellated", String::new(), self.facets(shape)),
            Kind::Placed(inner, transform) if *transform == DAffine3::from_scale(parted(transform)?.1) => {
                let (scale, reach) = (parted(transform)?.1, reach.through(&transform.inverse()));
                if scale.z < 0.0 {
                    // GDML has no solid that both scales and reflects.
                    let name = self.shape(
                        &inner.placed(DAffine3::from_scale(scale.abs())),
                        reach.through(&DAffine3::from_scale(scale.abs())),
                    )?;
                    ("reflectedSolid", format!(r#"solid="{name}" sx="1" sy="1" sz="-1""#), String::new())
                } else {
                    let name = self.shape(inner, reach)?;
                    (
                        "scaledSolid",
                        String::new(),
                        format!(r#"<solidref ref="{name}"/>{}"#, self.vector("scale", scale, "")),
                    )
                }
            }
            // Only the part of a boolean solid can be moved, so it is cut out of a box round it.
            Kind::Placed(..) | Kind::HalfSpace { .. } => {
                let around = Shape::new(
                    "around",
                    "box",
                    Kind::plain("box", &(reach.min.abs().max(reach.max.abs()) * 2.2).to_array()),
                );
                let ([first, _], [second, place]) =
                    (self.operand(&around, "first", reach)?, self.operand(shape, "second", reach)?);
                ("intersection", String::new(), first + &second + &place)
            }
            Kind::Boolean(operation, [a, b]) => {
                let ([first, first_place], [second, place]) =
                    (self.operand(a, "first", reach)?, self.operand(b, "second", reach)?);
                let tag = match operation {
                    Operation::Union => "union",
                    Operation::Subtraction => "subtraction",
                    Operation::Intersection => "intersection",
                };
                (tag, String::new(), first + &second + &place + &first_place)
            }
            Kind::Unusable(cause) => {
                return Err(Error(format!("The solid {} cannot be written: {cause}.", shape.name)));
            }
        };
        let name = self.fresh(&shape.name);
        self.solids += &format!("<{tag} name=\"{name}\" {attributes}>{within}</{tag}>\n");
        if own != Bounds::ALL {
            self.written.insert(Rc::as_ptr(shape), (name.clone(), shape.clone()));
        }
        Ok(name)
    }

    fn facets(&mut self, shape: &Shape) -> String {
        let (mesh, first) =
            (shape.solid.as_ref().ok().and_then(|solid| solid.mesh(0)).unwrap_or_default(), self.count + 1);
        for &point in &mesh.points {
            let position = self.vector("position", point, r#" unit="cm""#);
            self.defines += &(position + "\n");
        }
        let facet = |corners: &[u32; 3]| {
            let [a, b, c] = corners.map(|corner| unique("position", first + corner as usize));
            format!("<triangular vertex1=\"{a}\" vertex2=\"{b}\" vertex3=\"{c}\" type=\"ABSOLUTE\"/>\n")
        };
        mesh.triangles.iter().map(facet).collect()
    }
}

/// Geant4 knows no true vacuum, so that is written as the thinnest hydrogen.
fn material(name: &str, material: &Material) -> String {
    let (mut elements, mut fractions) = (String::new(), String::new());
    for (index, (element, share)) in material.elements.iter().enumerate().filter(|(_, part)| part.1 > 0.0) {
        let (own, z, a) =
            (format!("{}0x{index:x}_{name}", escaped(&element.name)), element.z.max(1.0), element.a.max(1.0));
        elements += &format!("<element name=\"{own}\" Z=\"{z:?}\"><atom value=\"{a:?}\"/></element>\n");
        fractions += &format!(r#"<fraction n="{share:?}" ref="{own}"/>"#);
    }
    let density = material.density.unwrap_or(0.0).max(1e-25);
    let (z, made_of) = if fractions.is_empty() { (r#" Z="1""#, r#"<atom value="1"/>"#) } else { ("", &*fractions) };
    format!("{elements}<material name=\"{name}\"{z}><D value=\"{density:?}\" unit=\"g/cm3\"/>{made_of}</material>\n")
}

impl Geometry {
    /// The volume at `path`, with all that is in it. Replicas and divisions become placements.
    pub fn to_gdml(&self, path: &str) -> Result<String> {
        let (top, mut writer) = (self.follow(&self.route(path)?).0, Writer::default());
        let material_name = |number: usize| unique(&self.materials[number].name, number);
        let known = self.materials.iter().enumerate().filter(|(_, own)| own.density.is_some());
        let materials = known.map(|(number, own)| material(&material_name(number), own)).collect::<String>()
            + &material("nothing", &Material::default());
        let (mut structure, mut world) = (String::new(), unique(&self.volumes[top].name, top));
        for (number, _) in self.uses(top).into_iter().enumerate().filter(|(_, uses)| *uses > 0.0) {
            let (volume, name) = (&self.volumes[number], unique(&self.volumes[number].name, number));
            let shape = volume.shape.as_ref().filter(|_| volume.solid().is_some());
            let tag = if shape.is_some() { "volume" } else { "assembly" };
            structure += &format!("<{tag} name=\"{name}\">");
            if let Some(shape) = shape {
                let named = |own: usize| {
                    if self.materials[own].density.is_some() {
                        material_name(own)
                    } else {
                        escaped(&self.materials[own].name)
                    }
                };
                let material = volume.material.map_or("nothing".into(), named);
                structure += &format!(
                    r#"<materialref ref="{material}"/><solidref ref="{}"/>"#,
                    writer.chain(shape, Bounds::ALL)?
                );
            }
            for at in &volume.daughters {
                let ((rotation, scale), own) = (parted(&at.outward)?, writer.fresh(&at.name));
                let place = writer.place("", at.outward.translation, rotation.transpose());
                let scale = if scale == DVec3::ONE { String::new() } else { writer.vector("scale", scale, "") };
                let inner = unique(&self.volumes[at.volume].name, at.volume);
                structure +=
                    &format!("\n  <physvol name=\"{own}\"><volumeref ref=\"{inner}\"/>{place}{scale}</physvol>");
            }
            if let Some([red, green, blue]) = volume.color.filter(|_| shape.is_some()) {
                let transparency = (f64::from(volume.transparency) * 2.55).round() as u8;
                structure += &format!(
                    r##"<auxiliary auxtype="Color" auxvalue="#{red:02x}{green:02x}{blue:02x}{transparency:02x}"/>"##
                );
            }
            structure += &format!("</{tag}>\n");
        }
        let bounds = self.totals[top].bounds;
        if self.volumes[top].solid().is_none() && bounds.is_finite() {
            let around = Kind::plain("box", &(bounds.min.abs().max(bounds.max.abs()) * 2.2).to_array());
            let solid = writer.shape(&Shape::new("world", "box", around), bounds)?;
            let within = format!(
                r#"<materialref ref="nothing"/><solidref ref="{solid}"/><physvol><volumeref ref="{world}"/></physvol>"#
            );
            world = unique("world", top + 1);
            structure += &format!("<volume name=\"{world}\">{within}</volume>\n");
        }
        let Writer { defines, solids, .. } = writer;
        Ok(format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gdml>\n<define>\n{defines}</define>\n<materials>\n{materials}</materials>\n\
             <solids>\n{solids}</solids>\n<structure>\n{structure}</structure>\n\
             <setup name=\"Default\" version=\"1.0\"><world ref=\"{world}\"/></setup>\n</gdml>\n"
        ))
    }
}
