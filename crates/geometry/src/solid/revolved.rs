//! Solids made by turning an outline round the z axis, smoothly or in flat sides: tubes, cones, spheres,
//! paraboloids, hyperboloids, polycones and polygons.

use std::f64::consts::PI;

use glam::{DVec2, DVec3};

use super::{Primitive, SLACK, Wedge, roots};
use crate::mesh::Mesh;
use crate::space::{Bounds, Ray};

/// A corner of an outline.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Corner {
    /// The radius and the height.
    pub at: DVec2,
    /// If the edge to the next corner is curved, the coefficient of z² in r² along it: −1 for a circle.
    pub curve: Option<f64>,
}

/// Along an edge, r² = (r₀ + slope·s)² + bulge·s·(height − s), where s = z − z₀.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Edge {
    pub low: DVec2,
    pub high: DVec2,
    pub slope: f64,
    pub bulge: f64,
}

impl Edge {
    fn new(from: Corner, to: DVec2) -> Self {
        let (low, high) = if (from.at.y, from.at.x) < (to.y, to.x) { (from.at, to) } else { (to, from.at) };
        let slope = if high.y > low.y { (high.x - low.x) / (high.y - low.y) } else { 0.0 };
        Self { low, high, slope, bulge: from.curve.map_or(0.0, |curve| slope * slope - curve) }
    }

    fn radius_squared(&self, z: f64) -> f64 {
        (self.low.x + self.slope * (z - self.low.y)).powi(2) + self.bulge * (z - self.low.y) * (self.high.y - z)
    }

    fn point(&self, z: f64) -> DVec2 {
        DVec2::new(self.radius_squared(z).max(0.0).sqrt(), z)
    }

    /// Lowers `nearest` to the distance from the part between two points, halving a curve while that may help.
    fn approach(&self, point: DVec2, [from, to]: [DVec2; 2], halvings: u32, nearest: &mut f64) {
        let to_chord = distance_to_segment(point, from, to);
        if self.bulge == 0.0 {
            return *nearest = nearest.min(to_chord);
        }
        let middle = self.point((from.y + to.y) / 2.0);
        let least = to_chord - 2.0 * distance_to_segment(middle, from, to);
        if least >= *nearest {
        } else if halvings == 0 || to_chord - least < 1e-4 * to_chord {
            *nearest = least.max(0.0);
        } else {
            let mut halves = [[from, middle], [middle, to]];
            if point.distance_squared(to) < point.distance_squared(from) {
                halves.reverse();
            }
            halves.into_iter().for_each(|half| self.approach(point, half, halvings - 1, nearest));
        }
    }
}

pub(super) fn distance_to_segment(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    let along = (point - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
    point.distance(from.lerp(to, along.clamp(0.0, 1.0)))
}

#[derive(Debug)]
pub(crate) struct Revolved {
    outline: Vec<Corner>,
    /// Without those on the axis.
    pub edges: Vec<Edge>,
    pub wedge: Wedge,
    /// The normals of its flat sides, if it has such. The outline's radii are then measured along them.
    pub sides: Vec<DVec2>,
    size: f64,
}

impl Revolved {
    pub fn new(outline: Vec<Corner>, wedge: Wedge, sides: usize) -> Self {
        let size = Bounds::around(outline.iter().map(|corner| corner.at.extend(0.0))).size();
        let outline = tidied(outline, size);
        let edges = outline.iter().zip(outline.iter().cycle().skip(1)).map(|(&from, to)| Edge::new(from, to.at));
        let edges = edges.filter(|edge| edge.low.x > 0.0 || edge.high.x > 0.0 || edge.bulge > 0.0).collect();
        let normal = |side: usize| DVec2::from_angle(wedge.start + wedge.width * (side as f64 + 0.5) / sides as f64);
        Self { outline, edges, wedge, sides: (0..sides).map(normal).collect(), size }
    }

    /// Half the angle that a side spans; 0 without sides.
    pub fn half_side(&self) -> f64 {
        if self.sides.is_empty() { 0.0 } else { self.wedge.width / self.sides.len() as f64 / 2.0 }
    }

    fn radius(&self, point: DVec3) -> f64 {
        let flat = point.truncate();
        if self.sides.is_empty() {
            flat.length()
        } else {
            self.sides.iter().map(|side| side.dot(flat)).fold(0.0, f64::max)
        }
    }

    fn encloses(&self, radius: f64, z: f64) -> bool {
        let beyond = |edge: &&Edge| edge.low.y <= z && z < edge.high.y && edge.radius_squared(z) > radius * radius;
        self.edges.iter().filter(beyond).count() % 2 == 1
    }

    pub fn bounds(&self) -> Bounds {
        let extremes = self.edges.iter().flat_map(|edge| {
            let height = edge.high.y - edge.low.y;
            let turn = (edge.low.x * edge.slope + edge.bulge * height / 2.0) / (edge.bulge - edge.slope * edge.slope);
            let turns = edge.bulge != 0.0 && turn > 0.0 && turn < height;
            [edge.low, edge.high, if turns { edge.point(edge.low.y + turn) } else { edge.low }]
        });
        let Bounds { min, max } = Bounds::around(extremes.map(|point| point.extend(0.0)));
        if self.edges.is_empty() {
            Bounds::EMPTY
        } else {
            self.wedge.bounds([min.x, max.x / self.half_side().cos()], [min.y, max.y])
        }
    }

    pub fn margin(&self, point: DVec3) -> f64 {
        let (flat, mut nearest) = (DVec2::new(self.radius(point), point.z), f64::INFINITY);
        self.edges.iter().for_each(|edge| edge.approach(flat, [edge.low, edge.high], 24, &mut nearest));
        if self.encloses(flat.x, flat.y) { -nearest } else { nearest }.max(self.wedge.margin(point))
    }

    pub fn capacity(&self) -> f64 {
        let integral = |(&from, to): (&Corner, &Corner)| {
            let middle = Edge::new(from, to.at).radius_squared((from.at.y + to.at.y) / 2.0);
            (to.at.y - from.at.y) * (from.at.x.powi(2) + 4.0 * middle + to.at.x.powi(2)) / 6.0
        };
        let sum: f64 = self.outline.iter().zip(self.outline.iter().cycle().skip(1)).map(integral).sum();
        let area = if self.sides.is_empty() {
            self.wedge.width / 2.0
        } else {
            self.sides.len() as f64 * self.half_side().tan()
        };
        sum.abs() * area
    }

    pub fn mesh(&self, segments: usize) -> Mesh {
        let mut outline = Vec::new();
        for (&from, to) in self.outline.iter().zip(self.outline.iter().cycle().skip(1)) {
            outline.push(from.at * DVec2::new(1.0 / self.half_side().cos(), 1.0));
            let (edge, steps) = (Edge::new(from, to.at), if from.curve.is_some() { segments / 2 } else { 1 });
            // Closer together toward the ends, where a sphere's radius changes fastest.
            let shares = (1..steps).map(|step| (1.0 - (PI * step as f64 / steps as f64).cos()) / 2.0);
            outline.extend(shares.map(|share| edge.point(from.at.lerp(to.at, share).y)));
        }
        let steps = if self.sides.is_empty() { self.wedge.steps(segments) } else { self.sides.len() };
        Mesh::lathe(&[outline], &self.wedge, steps)
    }

    fn round_crossings(&self, edge: &Edge, ray: &Ray) -> [(f64, DVec3); 2] {
        let (origin, toward, s) = (ray.origin, ray.direction, ray.origin.z - edge.low.y);
        let curve = edge.slope * edge.slope - edge.bulge;
        // Half the rate at which r² grows with z.
        let growth = |s: f64| edge.low.x * edge.slope + edge.bulge * (edge.high.y - edge.low.y) / 2.0 + curve * s;
        let a = toward.truncate().length_squared() - curve * toward.z * toward.z;
        let half = origin.truncate().dot(toward.truncate()) - growth(s) * toward.z;
        let mut roots = roots::quadratic(a, half, origin.truncate().length_squared() - edge.radius_squared(origin.z));
        if roots[0].is_nan() && roots[1].is_nan() && edge.slope != 0.0 {
            // Through a cone's tip the two roots meet, and rounding can lose them.
            roots[0] = -half / a;
        }
        roots.map(|distance| (distance, ray.at(distance).with_z(-growth(s + distance * toward.z))))
    }
}

impl Primitive for Revolved {
    fn contains(&self, point: DVec3) -> bool {
        self.wedge.margin(point) <= 0.0 && self.encloses(self.radius(point), point.z)
    }

    fn crossings(&self, ray: &Ray, _: f64, found: &mut impl FnMut(f64, DVec3)) {
        let (slack, spread) = (SLACK * self.size, self.half_side().tan());
        self.wedge.crossings(ray, found);
        for edge in &self.edges {
            let is_level = |distance: f64| (edge.low.y - slack..=edge.high.y + slack).contains(&ray.at(distance).z);
            if edge.low.y == edge.high.y {
                let distance = (edge.low.y - ray.origin.z) / ray.direction.z;
                if (edge.low.x - slack..=edge.high.x + slack).contains(&self.radius(ray.at(distance))) {
                    found(distance, DVec3::Z);
                }
            } else if self.sides.is_empty() {
                let crossings = self.round_crossings(edge, ray).into_iter();
                crossings
                    .filter(|crossing| is_level(crossing.0))
                    .for_each(|(distance, normal)| found(distance, normal));
            } else {
                for side in &self.sides {
                    let normal = side.extend(-edge.slope);
                    let distance =
                        (edge.low.x - edge.slope * edge.low.y - normal.dot(ray.origin)) / normal.dot(ray.direction);
                    let flat = ray.at(distance).truncate();
                    if is_level(distance) && side.perp_dot(flat).abs() <= side.dot(flat) * spread + slack {
                        found(distance, normal);
                    }
                }
            }
        }
    }
}

/// Without corners that repeat or lie in line with their neighbours, and so without spikes of no thickness.
fn tidied(mut outline: Vec<Corner>, size: f64) -> Vec<Corner> {
    let tiny = 1e-12 * size;
    for index in 0..outline.len() {
        let before = outline[index.saturating_sub(1)].at.y;
        let at = &mut outline[index].at;
        *at =
            DVec2::new(if at.x < tiny { 0.0 } else { at.x }, if (at.y - before).abs() < tiny { before } else { at.y });
    }
    let (mut index, mut kept) = (0, 0);
    while kept < outline.len() && outline.len() > 1 {
        let count = outline.len();
        let [before, corner, after] = [count - 1, 0, 1].map(|step| outline[(index + step) % count]);
        let (inward, outward) = (corner.at - before.at, after.at - corner.at);
        let is_straight = before.curve.is_none() && corner.curve.is_none();
        let is_in_line = inward.perp_dot(outward).abs() <= 1e-12 * inward.length() * outward.length();
        if outward.length() <= tiny || (is_straight && is_in_line) {
            outline.remove(index % count);
            (index, kept) = ((index % count).saturating_sub(1), 0);
        } else {
            (index, kept) = ((index + 1) % count, kept + 1);
        }
    }
    outline
}
