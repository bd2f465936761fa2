//! Looks for sisters that overlap and daughters that stick out of their mothers, by sending rays through the places
//! where they might.

use std::rc::Rc;

use glam::{DAffine3, DVec3};
use serde::Serialize;

use crate::graph::{MAX_PLACEMENTS, Route, too_many};
use crate::hierarchy::Hierarchy;
use crate::solid::{Operation, Solid};
use crate::space::{Bounds, Ray, random_direction};
use crate::{Geometry, Result};

const RAYS: usize = 120;
/// Of the corners of each solid that rays are aimed at.
const CORNERS: usize = 100;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Overlap {
    /// `overlap` between two volumes, or `extrusion` of the first from the second.
    pub kind: &'static str,
    pub paths: [String; 2],
    /// The greatest depth that was found.
    pub size: f64,
    pub point: DVec3,
}

/// A daughter, or a member of an assembly that is one.
struct Body {
    steps: Route,
    solid: Rc<Solid>,
    outward: DAffine3,
}

/// A check that is done in small steps. Each volume is checked once, wherever it is placed.
pub struct OverlapCheck {
    tolerance: f64,
    /// The volumes that are left.
    mothers: Vec<Route>,
    mother: Route,
    bodies: Vec<Body>,
    hierarchy: Hierarchy,
    next: usize,
    total: usize,
}

impl OverlapCheck {
    pub fn new(geometry: &Geometry, path: &str, tolerance: f64) -> Result<Self> {
        if !(tolerance > 0.0 && tolerance.is_finite()) {
            return Err("The tolerance must be a length above zero.".to_owned().into());
        }
        let start = geometry.route(path)?;
        let routes = geometry.first_routes(&start).into_iter().zip(&geometry.volumes);
        let checked = routes.filter_map(|(route, own)| {
            route.filter(|route| !own.daughters.is_empty() && (own.solid().is_some() || *route == start))
        });
        let mothers: Vec<_> = checked.collect();
        let total = mothers.len();
        Ok(Self {
            tolerance,
            mothers,
            mother: start,
            bodies: Vec::new(),
            hierarchy: Hierarchy::default(),
            next: 0,
            total,
        })
    }

    /// How many volumes have been begun, and how many there are.
    pub fn progress(&self) -> [usize; 2] {
        [self.total - self.mothers.len(), self.total]
    }

    /// Checks one more daughter. None when all is done.
    pub fn advance(&mut self, geometry: &Geometry) -> Result<Option<Vec<Overlap>>> {
        while self.next == self.bodies.len() {
            let Some(mother) = self.mothers.pop() else { return Ok(None) };
            (self.bodies, self.next) = (Vec::new(), 0);
            gather(geometry, geometry.follow(&mother).0, &[], DAffine3::IDENTITY, &mut self.bodies)?;
            self.hierarchy = Hierarchy::new(self.bodies.iter().map(|body| body.solid.bounds.through(&body.outward)));
            self.mother = mother;
        }
        self.next += 1;
        let (body, (mother, outward)) = (&self.bodies[self.next - 1], geometry.follow(&self.mother));
        let (inward, reach) =
            (body.outward.inverse(), body.solid.bounds.through(&body.outward).padded(-self.tolerance / 2.0));
        let sisters =
            self.hierarchy.find(|bounds| bounds.min.cmple(reach.max).all() && reach.min.cmple(bounds.max).all());
        let sisters = sisters.filter(|&other| other >= self.next).map(|other| &self.bodies[other]);
        let sisters = sisters
            .map(|other| (Operation::Intersection, other.solid.placed(inward * other.outward), &other.steps[..]));
        let around =
            geometry.volumes[mother].solid().map(|solid| (Operation::Subtraction, solid.placed(inward), &[][..]));
        let corners = std::cell::OnceCell::new();
        let finds = around.into_iter().chain(sisters).filter_map(|(operation, other, steps)| {
            let (size, point) = deepest(&body.solid, operation, &other, &corners, self.tolerance)?;
            Some(Overlap {
                kind: if steps.is_empty() { "extrusion" } else { "overlap" },
                paths: [&body.steps, steps].map(|steps| geometry.path(&[&self.mother[..], steps].concat())),
                size,
                point: (outward * body.outward).transform_point3(point),
            })
        });
        Ok(Some(finds.collect()))
    }
}

fn gather(
    geometry: &Geometry,
    volume: usize,
    steps: &[usize],
    outward: DAffine3,
    bodies: &mut Vec<Body>,
) -> Result<()> {
    let daughters = geometry.volumes[volume].daughters.iter().enumerate();
    for (step, at) in daughters.filter(|(_, at)| !at.may_overlap && !geometry.totals[at.volume].bounds.is_empty()) {
        let (steps, outward) = ([steps, &[step]].concat(), outward * at.outward);
        match geometry.volumes[at.volume].solid() {
            _ if bodies.len() > MAX_PLACEMENTS => return Err(too_many(&at.name)),
            Some(solid) => bodies.push(Body { steps, solid: solid.clone(), outward }),
            None => gather(geometry, at.volume, &steps, outward, bodies)?,
        }
    }
    Ok(())
}

/// Points on a solid's edges, where a slight overlap is likeliest to be. A boolean solid's would cost too much.
fn corners_of(solid: &Solid) -> Vec<DVec3> {
    let points = (solid.parts == 1).then(|| solid.mesh(16)).flatten().unwrap_or_default().points;
    points.iter().copied().step_by(points.len().div_ceil(CORNERS).max(1)).collect()
}

/// The greatest depth found in what an operation leaves of two solids, and where, if it is above the tolerance.
fn deepest(
    own: &Rc<Solid>,
    operation: Operation,
    other: &Rc<Solid>,
    corners: &std::cell::OnceCell<Vec<DVec3>>,
    tolerance: f64,
) -> Option<(f64, DVec3)> {
    let (both, mut random) = (own.with(operation, other), fastrand::Rng::with_seed(1));
    let is_extrusion = operation == Operation::Subtraction;
    let bounds: Bounds = both.bounds;
    if bounds.is_empty() || (!is_extrusion && bounds.extent().min_element() < tolerance) {
        return None;
    }
    // The two distances to a surface, added, are the same all through a layer, and are its thickness.
    let depth = |point: DVec3| other.margin(point).abs() + own.margin(point).abs();
    let mut best = (0.0, DVec3::ZERO);
    let probe = |origin: DVec3, direction: DVec3, best: &mut (f64, DVec3)| {
        let ray = Ray { origin, direction };
        for span in both.spans(&ray, -bounds.size()).filter(|span| span.to - span.from > tolerance) {
            // Deep in a large overlap, the distances can add up to more than the way through it.
            let point = ray.at((span.from + span.to) / 2.0);
            let size = depth(point).min(span.to - span.from);
            *best = if size > best.0 { (size, point) } else { *best };
        }
    };
    let theirs = if is_extrusion { Vec::new() } else { corners_of(other) };
    let corners = corners.get_or_init(|| corners_of(own)).iter().chain(&theirs);
    for &corner in corners.filter(|&&corner| both.margin(corner) < 1e-3 * tolerance) {
        (0..4).for_each(|_| probe(corner, random_direction(&mut random), &mut best));
    }
    (0..RAYS).for_each(|_| probe(bounds.random_point(&mut random), random_direction(&mut random), &mut best));
    for _ in 0..if best.0 > 0.0 { RAYS } else { 0 } {
        let near = best.1 + random_direction(&mut random) * best.0 * 4.0 * random.f64().powi(2);
        probe(near, random_direction(&mut random), &mut best);
    }
    (best.0 > tolerance).then_some(best)
}
