//! The camera, the light and the cut of one picture.

use glam::{DVec2, DVec3, DVec4};
use serde::Deserialize;

use crate::space::{Plane, Ray};

/// The numbers that the shaders get too; `crates/gpu/src/frame.wgsl` says what each means.
#[derive(Debug, Clone, Deserialize)]
#[serde(from = "[DVec4; 15]")]
pub struct Frame {
    pub(crate) eye: DVec3,
    pub(crate) is_orthographic: bool,
    right: DVec3,
    up: DVec3,
    pub(crate) forward: DVec3,
    pub(crate) light: DVec3,
    pub(crate) ambient: f64,
    /// The size of a pixel, at a distance of 1 if the view is in perspective.
    pixel: f64,
    pub(crate) size: DVec2,
    pub(crate) sample: u64,
    pub(crate) background: DVec3,
    pub(crate) has_shadows: bool,
    /// How far away a volume still darkens a surface; 0 for not at all.
    pub(crate) occlusion: f64,
    /// How far a ray starts from the surface that sends it.
    pub(crate) lift: f64,
    planes: Vec<Plane>,
    /// Whether what is behind all the planes is kept, rather than cut away.
    keeps: bool,
}

impl From<[DVec4; 15]> for Frame {
    fn from([eye, right, up, forward, light, cut, size, background, shade, planes @ ..]: [DVec4; 15]) -> Self {
        let planes =
            planes.iter().take(cut.x as usize).map(|plane| Plane { normal: plane.truncate(), offset: plane.w });
        Self {
            eye: eye.truncate(),
            is_orthographic: eye.w > 0.0,
            right: right.truncate(),
            up: up.truncate(),
            forward: forward.truncate(),
            light: light.truncate(),
            ambient: light.w,
            pixel: 2.0 * up.truncate().length() / size.y,
            size: DVec2::new(size.x, size.y),
            sample: size.z as u64,
            background: background.truncate(),
            has_shadows: shade.x > 0.0,
            occlusion: shade.y,
            lift: shade.z,
            planes: planes.collect(),
            keeps: cut.y > 0.0,
        }
    }
}

/// A part of a ray that the cut leaves. If it begins at the cut, it has that face's normal.
pub(crate) type Kept = ([f64; 2], Option<DVec3>);

impl Frame {
    /// Through a place in the picture, in pixels from its top left corner.
    pub(crate) fn ray(&self, pixel: DVec2) -> Ray {
        let across = 2.0 * pixel / self.size - 1.0;
        let offset = self.right * across.x - self.up * across.y;
        match self.is_orthographic {
            true => Ray { origin: self.eye + offset, direction: self.forward },
            false => Ray { origin: self.eye, direction: (self.forward + offset).normalize() },
        }
    }

    pub(crate) fn kept(&self, ray: &Ray, from: f64, to: f64) -> impl Iterator<Item = Kept> {
        let after = |(start, normal): (f64, DVec3), end: f64| {
            Some(([start.max(from), end.min(to)], (start > from).then_some(normal)))
        };
        let parts = match (Plane::passage(&self.planes, ray).filter(|_| !self.planes.is_empty()), self.keeps) {
            (None, true) => [None, None],
            (None, false) => [Some(([from, to], None)), None],
            (Some([entry, exit]), true) => [after(entry, exit.0), None],
            (Some([entry, exit]), false) => [Some(([from, entry.0.min(to)], None)), after(exit, to)],
        };
        parts.into_iter().flatten().filter(|([from, to], _)| from < to)
    }

    /// The width in pixels of a ball. One that is out of sight counts for less, but not for nothing: the view may turn.
    pub(crate) fn prominence(&self, centre: DVec3, radius: f64) -> f64 {
        let offset = centre - self.eye;
        let scale = if self.is_orthographic { 1.0 } else { offset.length().max(radius) };
        let depth = if self.is_orthographic { 1.0 } else { offset.dot(self.forward) };
        let is_beside = |axis: DVec3| offset.dot(axis.normalize()).abs() - 1.5 * radius > depth * axis.length();
        let beyond = self.planes.iter().map(|plane| plane.height(centre)).fold(f64::NEG_INFINITY, f64::max);
        let is_cut = !self.planes.is_empty() && if self.keeps { beyond > radius } else { beyond < -radius };
        2.0 * radius / (scale * self.pixel)
            * if is_cut || is_beside(self.right) || is_beside(self.up) { 0.05 } else { 1.0 }
    }
}
