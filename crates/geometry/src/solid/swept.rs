//! Solids whose cross-section is a polygon that changes along z: extrusions, and the twisted trapezoids of both kinds.

use glam::{DVec2, DVec3};

use super::revolved::distance_to_segment;
use super::{Primitive, SLACK, roots};
use crate::mesh::Mesh;
use crate::space::{Bounds, Ray};

#[derive(Debug)]
pub(crate) struct Swept {
    /// Heights in rising order, each with the same number of corners. These move in straight lines between them.
    pub layers: Vec<(f64, Vec<DVec2>)>,
    /// The angle by which the cross-section is then turned, for each unit of z.
    pub twist: f64,
    pub bounds: Bounds,
    /// Whether a side is not flat.
    pub is_warped: bool,
}

/// A side between two layers: the ends of its edge at z = 0, and how they move with z.
struct Side {
    ends: [DVec2; 2],
    rates: [DVec2; 2],
    heights: [f64; 2],
}

impl Side {
    fn at(&self, z: f64) -> [DVec2; 2] {
        [0, 1].map(|end| self.ends[end] + self.rates[end] * z)
    }

    /// Zero on the surface that the side is a part of.
    fn height(&self, point: DVec3) -> f64 {
        let [from, to] = self.at(point.z);
        (to - from).perp_dot(point.truncate() - from)
    }

    fn gradient(&self, point: DVec3) -> DVec3 {
        let [from, to] = self.at(point.z);
        let rise =
            (self.rates[1] - self.rates[0]).perp_dot(point.truncate() - from) - (to - from).perp_dot(self.rates[0]);
        (to - from).perp().extend(rise)
    }
}

impl Swept {
    pub fn new(layers: Vec<(f64, Vec<DVec2>)>, twist: f64) -> Self {
        let mut bounds = Bounds::around(layers.iter().flat_map(|(z, corners)| corners.iter().map(|at| at.extend(*z))));
        if twist != 0.0 {
            let reach = layers.iter().flat_map(|layer| &layer.1).map(|at| at.length()).fold(0.0, f64::max);
            bounds = Bounds {
                min: DVec2::splat(-reach).extend(bounds.min.z),
                max: DVec2::splat(reach).extend(bounds.max.z),
            };
        }
        let mut swept = Self { layers, twist, bounds, is_warped: false };
        let is_warped = |side: Side| {
            let [low, high] = side.heights.map(|z| side.at(z)).map(|[from, to]| (to - from).normalize_or_zero());
            low.perp_dot(high).abs() > 1e-6
        };
        swept.is_warped = twist != 0.0 || swept.sides().any(is_warped);
        swept
    }

    fn sides(&self) -> impl Iterator<Item = Side> {
        self.layers.windows(2).filter(|pair| pair[1].0 > pair[0].0).flat_map(|pair| {
            let ((bottom, low), (top, high)) = (&pair[0], &pair[1]);
            (0..low.len()).map(move |index| {
                let corners = [index, (index + 1) % low.len()];
                let rates = corners.map(|corner| (high[corner] - low[corner]) / (top - bottom));
                Side {
                    ends: [0, 1].map(|end| low[corners[end]] - rates[end] * *bottom),
                    rates,
                    heights: [*bottom, *top],
                }
            })
        })
    }

    fn turned(&self, vector: DVec3, z: f64) -> DVec3 {
        if self.twist == 0.0 {
            vector
        } else {
            DVec2::from_angle(self.twist * z).rotate(vector.truncate()).extend(vector.z)
        }
    }

    pub fn margin(&self, point: DVec3) -> f64 {
        let beyond_ends = (self.bounds.min.z - point.z).max(point.z - self.bounds.max.z);
        let z = point.z.clamp(self.bounds.min.z, self.bounds.max.z - 1e-12 * self.bounds.extent().z);
        let mut nearest = f64::INFINITY;
        for side in self.sides() {
            let level = z.clamp(side.heights[0], side.heights[1]);
            let ([from, to], flat) = (side.at(level), self.turned(point, -level).truncate());
            // No point of the edge moves faster than this along z.
            let speed = side.rates[0].length().max(side.rates[1].length()) + self.twist.abs() * self.bounds.max.x.abs();
            nearest = nearest.min((distance_to_segment(flat, from, to) / speed.hypot(1.0)).max((level - z).abs()));
        }
        for step in self.layers.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            nearest = nearest.min((z - step[0].0).abs());
        }
        if self.contains(point.with_z(z)) { -nearest } else { nearest }.max(beyond_ends)
    }

    pub fn capacity(&self) -> f64 {
        let integral = |side: Side| {
            let [bottom, top] = side.heights;
            let [low, middle, high] =
                [bottom, (bottom + top) / 2.0, top].map(|z| side.at(z)).map(|[a, b]| a.perp_dot(b));
            (top - bottom) * (low + 4.0 * middle + high) / 12.0
        };
        self.sides().map(integral).sum::<f64>().abs()
    }

    pub fn mesh(&self, segments: usize) -> Mesh {
        let steps = if self.is_warped { segments / 3 } else { 1 };
        let share = |step: usize| step as f64 / steps as f64;
        let ring = |z: f64, corners: Vec<DVec2>| {
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            let points = edges.flat_map(|(&from, &to)| (0..steps).map(move |step| from + (to - from) * share(step)));
            points.map(|at| self.turned(at.extend(z), z)).collect::<Vec<_>>()
        };
        let mut rings = vec![ring(self.layers[0].0, self.layers[0].1.clone())];
        for pair in self.layers.windows(2) {
            let ((bottom, low), (top, high)) = (&pair[0], &pair[1]);
            for share in (1..=steps).map(share) {
                let corners = low.iter().zip(high).map(|(low, high)| *low * (1.0 - share) + *high * share).collect();
                rings.push(ring(bottom * (1.0 - share) + top * share, corners));
            }
        }
        Mesh::loft(&rings)
    }

    /// A twist has no closed form. The ray is cut into steps so short that the height turns at most once in each.
    fn twisted_roots(&self, side: &Side, ray: &Ray) -> Vec<f64> {
        let Some([from, to]) = self.bounds.padded(1e-3 * self.bounds.size()).passage(ray, f64::MIN, f64::MAX) else {
            return Vec::new();
        };
        let height = |distance: f64| side.height(self.turned(ray.at(distance), -ray.at(distance).z));
        let steps: Vec<_> = (0..=12).map(|step| from + (to - from) * f64::from(step) / 12.0).collect();
        let nudge = 1e-6 * (to - from);
        let turns = roots::between(&steps, |distance| height(distance + nudge) - height(distance - nudge));
        roots::between(&roots::knots([from, to], steps.into_iter().chain(turns)), height)
    }
}

impl Primitive for Swept {
    fn contains(&self, point: DVec3) -> bool {
        let flat = self.turned(point, -point.z).truncate();
        let is_crossed = |side: &Side| {
            let [from, to] = side.at(point.z);
            (side.heights[0]..side.heights[1]).contains(&point.z)
                && (from.y > flat.y) != (to.y > flat.y)
                && ((to - from).perp_dot(flat - from) > 0.0) == (to.y > from.y)
        };
        self.sides().filter(is_crossed).count() % 2 == 1
    }

    fn crossings(&self, ray: &Ray, _: f64, found: &mut impl FnMut(f64, DVec3)) {
        let slack = SLACK * self.bounds.size();
        self.layers.iter().for_each(|(z, _)| found((z - ray.origin.z) / ray.direction.z, DVec3::Z));
        for side in self.sides() {
            let consider = |distance: f64| {
                let z = ray.at(distance).z;
                let (point, [from, to]) = (self.turned(ray.at(distance), -z), side.at(z));
                let is_level = (side.heights[0] - slack..=side.heights[1] + slack).contains(&z);
                if is_level && distance_to_segment(point.truncate(), from, to) <= slack {
                    let gradient = side.gradient(point);
                    let lag = self.twist * point.truncate().perp_dot(gradient.truncate());
                    found(distance, self.turned(gradient.with_z(gradient.z - lag), z));
                }
            };
            if self.twist == 0.0 {
                let drift = ray.direction.truncate() - side.rates[0] * ray.direction.z;
                let a = (side.rates[1] - side.rates[0]).perp_dot(drift) * ray.direction.z;
                let half = side.gradient(ray.origin).dot(ray.direction) / 2.0;
                roots::quadratic(a, half, side.height(ray.origin)).into_iter().for_each(consider);
            } else {
                self.twisted_roots(&side, ray).into_iter().for_each(consider);
            }
        }
    }
}
