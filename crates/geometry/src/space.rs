//! Rays, planes and axis-aligned boxes.

use glam::{DAffine3, DVec3};
use serde::Serialize;

/// The direction is not normalised again after a scaling, so a distance along a ray is the same in every frame.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
}

impl Ray {
    pub fn at(&self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }

    pub fn through(&self, transform: &DAffine3) -> Self {
        Self { origin: transform.transform_point3(self.origin), direction: transform.transform_vector3(self.direction) }
    }
}

/// Bounds the half of space that its unit normal points away from.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Plane {
    pub normal: DVec3,
    pub offset: f64,
}

impl Plane {
    pub fn new(point: DVec3, normal: DVec3) -> Self {
        let normal = normal.normalize_or_zero();
        Self { normal, offset: normal.dot(point) }
    }

    pub fn height(&self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }

    /// Where a ray enters and leaves what lies behind all the planes, with the normal at each place.
    pub fn passage(planes: &[Self], ray: &Ray) -> Option<[(f64, DVec3); 2]> {
        let [mut entry, mut exit] = [f64::NEG_INFINITY, f64::INFINITY].map(|distance| (distance, DVec3::ZERO));
        for plane in planes {
            let (height, rate) = (plane.height(ray.origin), plane.normal.dot(ray.direction));
            let distance = -height / rate;
            if rate < 0.0 && distance > entry.0 {
                entry = (distance, plane.normal);
            } else if rate > 0.0 && distance < exit.0 {
                exit = (distance, plane.normal);
            } else if rate == 0.0 && height > 0.0 {
                return None;
            }
        }
        (entry.0 < exit.0).then_some([entry, exit])
    }
}

/// A box with its faces across the axes.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Bounds {
    pub min: DVec3,
    pub max: DVec3,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };
    pub(crate) const ALL: Self = Self { min: DVec3::NEG_INFINITY, max: DVec3::INFINITY };

    pub(crate) fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, point| all.union(Self { min: point, max: point }))
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub(crate) fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.min.is_finite() && self.max.is_finite()
    }

    pub(crate) fn centre(&self) -> DVec3 {
        (self.min + self.max) / 2.0
    }

    pub(crate) fn extent(&self) -> DVec3 {
        self.max - self.min
    }

    /// The length of the diagonal; 0 if there is none.
    pub(crate) fn size(&self) -> f64 {
        if self.is_finite() { self.extent().length() } else { 0.0 }
    }

    pub(crate) fn padded(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub(crate) fn contains(&self, point: DVec3) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    pub(crate) fn distance(&self, point: DVec3) -> f64 {
        (self.min - point).max(point - self.max).max(DVec3::ZERO).length()
    }

    pub(crate) fn random_point(&self, random: &mut fastrand::Rng) -> DVec3 {
        self.min + self.extent() * DVec3::new(random.f64(), random.f64(), random.f64())
    }

    pub(crate) fn through(&self, transform: &DAffine3) -> Self {
        if !self.is_finite() {
            return *self;
        }
        let (centre, half) = (transform.transform_point3(self.centre()), transform.matrix3.abs() * self.extent() / 2.0);
        Self { min: centre - half, max: centre + half }
    }

    /// The part of a ray between two distances that is in the box.
    pub(crate) fn passage(&self, ray: &Ray, mut from: f64, mut to: f64) -> Option<[f64; 2]> {
        for axis in 0..3 {
            let rate = 1.0 / ray.direction[axis];
            let (low, high) = ((self.min[axis] - ray.origin[axis]) * rate, (self.max[axis] - ray.origin[axis]) * rate);
            let (near, far) = if rate < 0.0 { (high, low) } else { (low, high) };
            // A ray within a face gives NaN, which must narrow nothing.
            from = if near > from { near } else { from };
            to = if far < to { far } else { to };
        }
        (from <= to && from < f64::INFINITY).then_some([from, to])
    }
}

pub(crate) fn random_direction(random: &mut fastrand::Rng) -> DVec3 {
    let (z, angle) = (2.0 * random.f64() - 1.0, std::f64::consts::TAU * random.f64());
    (glam::DVec2::from_angle(angle) * (1.0 - z * z).sqrt()).extend(z)
}

/// The first three rows of a transform, as shaders take it.
pub(crate) fn rows(transform: &DAffine3) -> [[f32; 4]; 3] {
    [0, 1, 2].map(|row| transform.matrix3.row(row).extend(transform.translation[row]).as_vec4().to_array())
}
