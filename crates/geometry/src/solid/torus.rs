//! A torus round the z axis, which may be hollow and may be a segment.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use super::{Primitive, Wedge, roots};
use crate::mesh::Mesh;
use crate::space::{Bounds, Ray};

#[derive(Debug)]
pub(crate) struct Torus {
    /// From the axis to the middle of the pipe.
    pub radius: f64,
    pub inner: f64,
    pub outer: f64,
    pub wedge: Wedge,
}

impl Torus {
    fn off_middle(&self, point: DVec3) -> f64 {
        DVec2::new(point.truncate().length() - self.radius, point.z).length()
    }

    fn walls(&self) -> impl Iterator<Item = f64> {
        [self.outer, self.inner].into_iter().filter(|&wall| wall > 0.0)
    }

    pub fn bounds(&self) -> Bounds {
        self.wedge.bounds([self.radius - self.outer, self.radius + self.outer], [-self.outer, self.outer])
    }

    pub fn margin(&self, point: DVec3) -> f64 {
        let off = self.off_middle(point);
        let to_inner = if self.inner > 0.0 { self.inner - off } else { f64::NEG_INFINITY };
        (off - self.outer).max(to_inner).max(self.wedge.margin(point))
    }

    pub fn capacity(&self) -> f64 {
        self.wedge.width * self.radius * PI * (self.outer.powi(2) - self.inner.powi(2))
    }

    pub fn mesh(&self, segments: usize) -> Mesh {
        let circle = |(wall, turn): (f64, f64)| {
            let toward = (0..segments).map(|step| DVec2::from_angle(turn * step as f64 / segments as f64));
            toward.map(|toward| DVec2::X * self.radius + toward * wall).collect()
        };
        Mesh::lathe(
            &self.walls().zip([TAU, -TAU]).map(circle).collect::<Vec<_>>(),
            &self.wedge,
            self.wedge.steps(segments),
        )
    }
}

impl Primitive for Torus {
    fn contains(&self, point: DVec3) -> bool {
        self.margin(point) <= 0.0
    }

    fn crossings(&self, ray: &Ray, _: f64, found: &mut impl FnMut(f64, DVec3)) {
        self.wedge.crossings(ray, found);
        // Measured from where the ray passes the centre, the quartic is s⁴ + p·s² + q·s + constant.
        let (speed, toward) = (ray.direction.length(), ray.direction.normalize());
        let passing = -ray.origin.dot(toward);
        let (nearest, reach) = (ray.origin + toward * passing, 1.001 * (self.radius + self.outer));
        let square = self.radius * self.radius;
        for wall in self.walls() {
            let p = 2.0 * (nearest.length_squared() + square - wall * wall)
                - 4.0 * square * toward.truncate().length_squared();
            let q = -8.0 * square * nearest.truncate().dot(toward.truncate());
            let bend = (-p / 6.0).sqrt();
            let turns =
                roots::between(&roots::knots([-reach, reach], [-bend, bend]), |s| (4.0 * s * s + 2.0 * p) * s + q);
            let height = |s: f64| self.off_middle(nearest + toward * s) - wall;
            for s in roots::between(&roots::knots([-reach, reach], turns), height) {
                let point = nearest + toward * s;
                found((passing + s) / speed, point - point.with_z(0.0).normalize_or_zero() * self.radius);
            }
        }
    }
}
