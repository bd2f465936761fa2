//! Solids: a few families of primitives, transformed and combined. Every named shape is built from these.

mod convex;
mod facets;
mod measure;
mod revolved;
mod roots;
mod swept;
#[cfg(test)]
mod tests;
mod torus;
mod wedge;

use std::cell::OnceCell;
use std::rc::Rc;

pub(crate) use convex::Convex;
pub(crate) use facets::Facets;
use glam::{DAffine3, DVec3};
pub(crate) use measure::greatest_stretch;
pub(crate) use revolved::{Corner, Revolved};
pub(crate) use swept::Swept;
pub(crate) use torus::Torus;
pub(crate) use wedge::Wedge;

use crate::space::{Bounds, Plane, Ray};

/// Surfaces that are closer than this share of a solid's size count as one.
const TOLERANCE: f64 = 1e-10;
/// How far past its rim, as a share of its size, a face still counts as met.
const SLACK: f64 = 1e-8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operation {
    Union,
    Subtraction,
    Intersection,
}

impl Operation {
    /// Each is an intersection, with some of its first operand, its second and its result turned inside out.
    pub fn negations(self) -> [bool; 3] {
        match self {
            Self::Union => [true; 3],
            Self::Subtraction => [false, true, false],
            Self::Intersection => [false; 3],
        }
    }
}

#[derive(Debug)]
pub(crate) enum Form {
    HalfSpace(Plane),
    Convex(Box<Convex>),
    Revolved(Revolved),
    Torus(Torus),
    Swept(Swept),
    Facets(Facets),
    Placed { solid: Rc<Solid>, outward: Box<DAffine3>, inward: Box<DAffine3> },
    Boolean(Operation, [Rc<Solid>; 2]),
}

#[derive(Debug)]
pub(crate) struct Solid {
    pub form: Form,
    pub bounds: Bounds,
    /// How many primitives it is made of, and how deeply they nest.
    pub parts: usize,
    pub depth: usize,
    /// Whether its mesh depends on the detail that is asked for.
    pub is_curved: bool,
    capacity: OnceCell<f64>,
}

/// A part of a ray that is all inside or all outside. The next part may be on the same side.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stretch {
    pub inside: bool,
    pub until: f64,
    /// Across the surface at its end; of any length, and to either side.
    pub normal: DVec3,
}

impl Stretch {
    const OUTSIDE: Self = Self { inside: false, until: f64::INFINITY, normal: DVec3::ZERO };

    fn negated(self, negates: bool) -> Self {
        Self { inside: self.inside != negates, ..self }
    }

    fn and(self, other: Self) -> Self {
        let is_first = match (self.inside, other.inside) {
            (true, true) => self.until <= other.until,
            (false, false) => self.until >= other.until,
            (inside, _) => !inside,
        };
        if is_first { self } else { other }
    }

    /// From the nearest place where the ray may cross a surface, and a look at the way there.
    fn probed(primitive: &impl Primitive, ray: &Ray, from: f64) -> Self {
        let mut next = Self::OUTSIDE;
        primitive.crossings(ray, from, &mut |until, normal| {
            if until > from && until < next.until {
                next = Self { inside: false, until, normal };
            }
        });
        Self { inside: next.until.is_finite() && primitive.contains(ray.at((from + next.until) / 2.0)), ..next }
    }
}

trait Primitive {
    fn contains(&self, point: DVec3) -> bool;

    /// Tells at least of the first crossing after `from`. It may tell of places where there is none.
    fn crossings(&self, ray: &Ray, from: f64, found: &mut impl FnMut(f64, DVec3));
}

impl Solid {
    pub fn new(form: Form) -> Rc<Self> {
        let (bounds, is_curved) = match &form {
            Form::HalfSpace(_) => (Bounds::ALL, false),
            Form::Convex(convex) => (Bounds::around(convex.corners), false),
            Form::Revolved(revolved) => (revolved.bounds(), revolved.sides.is_empty()),
            Form::Torus(torus) => (torus.bounds(), true),
            Form::Swept(swept) => (swept.bounds, swept.is_warped),
            Form::Facets(facets) => (Bounds::around(facets.mesh.points.iter().copied()), false),
            Form::Placed { solid, outward, .. } => (solid.bounds.through(outward), solid.is_curved),
            Form::Boolean(operation, [a, b]) => {
                let bounds = match operation {
                    Operation::Union => a.bounds.union(b.bounds),
                    Operation::Subtraction => a.bounds,
                    Operation::Intersection => a.bounds.intersection(b.bounds),
                };
                (if bounds.is_empty() { Bounds::EMPTY } else { bounds }, a.is_curved || b.is_curved)
            }
        };
        let (parts, depth) = match &form {
            Form::Placed { solid, .. } => (solid.parts, solid.depth),
            Form::Boolean(_, [a, b]) => (a.parts.saturating_add(b.parts), 1 + a.depth.max(b.depth)),
            _ => (1, 0),
        };
        Rc::new(Self { form, bounds, parts, depth, is_curved, capacity: OnceCell::new() })
    }

    pub fn placed(self: &Rc<Self>, transform: DAffine3) -> Rc<Self> {
        match &self.form {
            _ if transform == DAffine3::IDENTITY => self.clone(),
            Form::Placed { solid, outward, .. } => solid.placed(transform * **outward),
            _ => Self::new(Form::Placed {
                solid: self.clone(),
                outward: transform.into(),
                inward: transform.inverse().into(),
            }),
        }
    }

    /// Files chain hundreds of unions or subtractions. Such a chain is regrouped as it grows, into a balanced tree.
    pub fn with(self: &Rc<Self>, operation: Operation, other: &Rc<Self>) -> Rc<Self> {
        let parts = match &self.form {
            Form::Boolean(Operation::Subtraction, [a, b]) if operation == Operation::Subtraction => {
                [a.clone(), b.with(Operation::Union, other)]
            }
            Form::Boolean(own, [a, b]) if *own == operation && b.parts + other.parts <= a.parts => {
                [a.clone(), b.with(operation, other)]
            }
            _ => [self.clone(), other.clone()],
        };
        Self::new(Form::Boolean(operation, parts))
    }

    pub fn contains(&self, point: DVec3) -> bool {
        self.bounds.contains(point)
            && match &self.form {
                Form::HalfSpace(plane) => plane.height(point) <= 0.0,
                Form::Convex(convex) => convex.margin(point) <= 0.0,
                Form::Revolved(revolved) => revolved.contains(point),
                Form::Torus(torus) => torus.contains(point),
                Form::Swept(swept) => swept.contains(point),
                Form::Facets(facets) => facets.contains(point),
                Form::Placed { solid, inward, .. } => solid.contains(inward.transform_point3(point)),
                Form::Boolean(Operation::Union, [a, b]) => a.contains(point) || b.contains(point),
                Form::Boolean(Operation::Subtraction, [a, b]) => a.contains(point) && !b.contains(point),
                Form::Boolean(Operation::Intersection, [a, b]) => a.contains(point) && b.contains(point),
            }
    }

    /// The stretch that begins at `from`. It always ends after it.
    fn stretch(&self, ray: &Ray, from: f64) -> Stretch {
        if self.bounds.passage(ray, from, f64::INFINITY).is_none() {
            return Stretch::OUTSIDE;
        }
        let behind = |planes: &[Plane]| match Plane::passage(planes, ray) {
            Some([(until, normal), _]) if until > from => Stretch { inside: false, until, normal },
            Some([_, (until, normal)]) if until > from => Stretch { inside: true, until, normal },
            _ => Stretch::OUTSIDE,
        };
        match &self.form {
            Form::HalfSpace(plane) => behind(&[*plane]),
            Form::Convex(convex) => behind(&convex.planes),
            Form::Revolved(revolved) => Stretch::probed(revolved, ray, from),
            Form::Torus(torus) => Stretch::probed(torus, ray, from),
            Form::Swept(swept) => Stretch::probed(swept, ray, from),
            Form::Facets(facets) => Stretch::probed(facets, ray, from),
            Form::Placed { solid, inward, .. } => {
                let stretch = solid.stretch(&ray.through(inward), from);
                Stretch { normal: inward.matrix3.transpose() * stretch.normal, ..stretch }
            }
            Form::Boolean(operation, [a, b]) => {
                let [first, second, result] = operation.negations();
                let a = a.stretch(ray, from).negated(first);
                let is_settled = !a.inside && a.until.is_infinite();
                if is_settled { a } else { a.and(b.stretch(ray, from).negated(second)) }.negated(result)
            }
        }
    }

    /// The parts of a ray inside the solid, in order, from its distance `from` on.
    pub fn spans(&self, ray: &Ray, from: f64) -> impl Iterator<Item = Span> {
        // Starting near the solid keeps digits that a far origin would take.
        let size = self.bounds.size() / ray.direction.length();
        let entry = self.bounds.passage(ray, from, f64::INFINITY).map(|[entry, _]| from.max(entry - 1e-3 * size));
        let start = entry.unwrap_or(from);
        let near = Ray { origin: ray.at(start), direction: ray.direction };
        let (mut at, mut normal) = (if entry.is_some() { 0.0 } else { f64::INFINITY }, None);
        std::iter::from_fn(move || {
            let mut span: Option<Span> = None;
            while at.is_finite() {
                let stretch = self.stretch(&near, at + TOLERANCE * (size + at));
                if stretch.inside {
                    span.get_or_insert(Span { from: start + at, to: 0.0, normal }).to = start + stretch.until;
                }
                (at, normal) = (stretch.until, Some(stretch.normal));
                if span.is_some() && !stretch.inside {
                    break;
                }
            }
            span
        })
    }
}

/// A part of a ray inside a solid.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    pub from: f64,
    pub to: f64,
    /// Where it enters; none if the ray starts inside.
    pub normal: Option<DVec3>,
}
