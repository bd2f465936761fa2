//! Shapes as files describe them, in GDML's terms, with lengths in cm and angles in radians.

mod build;
mod plain;
mod slices;

use std::rc::Rc;

pub(crate) use build::MAX_BOOLEAN_DEPTH;
use glam::{DAffine3, DVec2, DVec3};
pub(crate) use plain::{Measure, Plain};
pub(crate) use slices::Axis;

use crate::solid::{Operation, Solid};

const MAX_CHAIN: usize = 2000;

#[derive(Debug, Clone)]
pub(crate) enum Kind {
    /// With a value for each of its dimensions.
    Plain(&'static Plain, Vec<f64>),
    /// A polycone or, with sides, a polygon. Each plane has its z and its inner and outer radius, or apothem.
    Stack {
        sides: usize,
        phi: [f64; 2],
        planes: Vec<[f64; 3]>,
    },
    /// The same by the radius and the z of each corner. A polygon's radii are those of its edges here.
    Outline {
        sides: usize,
        phi: [f64; 2],
        corners: Vec<DVec2>,
    },
    /// Each section has its z, the x and y of its offset, and its scale.
    Extrusion {
        polygon: Vec<DVec2>,
        sections: Vec<[f64; 4]>,
    },
    Facets(Vec<[DVec3; 3]>),
    HalfSpace {
        point: DVec3,
        normal: DVec3,
    },
    Placed(Rc<Shape>, DAffine3),
    Boolean(Operation, [Rc<Shape>; 2]),
    /// With the reason why it cannot be used.
    Unusable(String),
}

#[derive(Debug)]
pub(crate) struct Shape {
    pub name: String,
    /// What its file calls its kind.
    pub class: String,
    pub kind: Kind,
    pub solid: Result<Rc<Solid>, String>,
    /// How deeply its booleans nest as they are written.
    depth: usize,
}

impl Shape {
    pub fn new(name: &str, class: &str, kind: Kind) -> Rc<Self> {
        // Transforms are merged, so that no chain of them can grow.
        let kind = match kind {
            Kind::Placed(shape, outer) => match &shape.kind {
                Kind::Placed(inner, own) => Kind::Placed(inner.clone(), outer * *own),
                _ => Kind::Placed(shape, outer),
            },
            other => other,
        };
        let depth = match &kind {
            Kind::Placed(shape, _) => shape.depth,
            Kind::Boolean(_, [a, b]) => 1 + a.depth.max(b.depth),
            _ => 0,
        };
        let solid = if depth > MAX_CHAIN {
            Err(format!("it chains more than {MAX_CHAIN} operations"))
        } else {
            build::solid(&kind)
        };
        // A shape that is refused for its depth must not keep a chain alive that is too deep to drop.
        let kind = solid.as_ref().err().map_or(kind, |cause| Kind::Unusable(cause.clone()));
        Rc::new(Self { name: name.into(), class: class.into(), kind, solid, depth })
    }

    pub fn placed(self: &Rc<Self>, transform: DAffine3) -> Rc<Self> {
        if transform == DAffine3::IDENTITY {
            self.clone()
        } else {
            Self::new(&self.name, &self.class, Kind::Placed(self.clone(), transform))
        }
    }

    /// Its dimensions in words, for a person.
    pub fn dimensions(&self) -> String {
        let short = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
        let turn = |sides: usize, [start, width]: [f64; 2]| {
            let sides = if sides > 0 { format!("{sides} sides, ") } else { String::new() };
            format!("{sides}{}° from {}°", short(width.to_degrees()), short(start.to_degrees()))
        };
        match &self.kind {
            Kind::Plain(plain, values) => {
                let words = plain.dimensions().zip(values).map(|((name, measure), &value)| match measure {
                    Measure::Length => format!("{name} {} cm", short(value)),
                    Measure::Angle => format!("{name} {}°", short(value.to_degrees())),
                    Measure::Number => format!("{name} {}", short(value)),
                });
                words.collect::<Vec<_>>().join(", ")
            }
            Kind::Stack { sides, phi, planes } => format!("{} planes, {}", planes.len(), turn(*sides, *phi)),
            Kind::Outline { sides, phi, corners } => format!("{} corners, {}", corners.len(), turn(*sides, *phi)),
            Kind::Extrusion { polygon, sections } => format!("{} corners, {} sections", polygon.len(), sections.len()),
            Kind::Facets(faces) => format!("{} triangles", faces.len()),
            Kind::HalfSpace { .. } => "without bounds".into(),
            Kind::Placed(shape, _) => format!("{}; then moved or scaled", shape.dimensions()),
            Kind::Boolean(operation, [a, b]) => {
                let word = match operation {
                    Operation::Union => "with",
                    Operation::Subtraction => "without",
                    Operation::Intersection => "within",
                };
                format!("{} {word} {}", a.name, b.name)
            }
            Kind::Unusable(cause) => cause.clone(),
        }
    }
}

impl Kind {
    pub fn plain(tag: &str, values: &[f64]) -> Self {
        Plain::named(tag)
            .map_or(Self::Unusable("its kind is not known".into()), |plain| Self::Plain(plain, values.into()))
    }
}
