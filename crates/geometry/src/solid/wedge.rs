//! A range of angles round the z axis.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3};

use crate::space::{Bounds, Ray};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Wedge {
    pub start: f64,
    pub width: f64,
    /// The outward normals of its two faces.
    pub normals: [DVec2; 2],
}

impl Wedge {
    pub fn new(start: f64, width: f64) -> Self {
        // Files often give π to six digits.
        let width = if width > TAU - 2e-5 { TAU } else { width };
        Self { start, width, normals: [-DVec2::from_angle(start).perp(), DVec2::from_angle(start + width).perp()] }
    }

    pub fn is_full(&self) -> bool {
        self.width >= TAU
    }

    pub fn margin(&self, point: DVec3) -> f64 {
        let [first, second] = self.normals.map(|normal| normal.dot(point.truncate()));
        match self.width {
            TAU.. => f64::NEG_INFINITY,
            ..=PI => first.max(second),
            _ => first.min(second),
        }
    }

    pub(super) fn crossings(&self, ray: &Ray, found: &mut impl FnMut(f64, DVec3)) {
        for normal in self.normals.iter().filter(|_| !self.is_full()).map(|normal| normal.extend(0.0)) {
            found(-normal.dot(ray.origin) / normal.dot(ray.direction), normal);
        }
    }

    /// Of the part of a tube that lies in it.
    pub fn bounds(&self, radii: [f64; 2], heights: [f64; 2]) -> Bounds {
        let quarters = (0..4).map(|quarter| f64::from(quarter) * FRAC_PI_2);
        let within = quarters.filter(|angle| (angle - self.start).rem_euclid(TAU) <= self.width);
        let directions = within.chain([self.start, self.start + self.width]).map(DVec2::from_angle);
        Bounds::around(directions.flat_map(|toward| [0, 1].map(|end| (toward * radii[end]).extend(heights[end]))))
    }

    /// The directions that part it into `steps`. A full one does not repeat the first.
    pub fn directions(&self, steps: usize) -> impl Iterator<Item = DVec2> {
        (0..steps + usize::from(!self.is_full()))
            .map(move |step| DVec2::from_angle(self.start + self.width * step as f64 / steps as f64))
    }

    /// Its share of the segments of a full circle.
    pub fn steps(&self, segments: usize) -> usize {
        ((segments as f64 * self.width / TAU - 1e-6).ceil() as usize).max(2)
    }
}
