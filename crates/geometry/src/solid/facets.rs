//! A solid that is bounded by triangles.

use std::cell::{Cell, OnceCell};

use glam::DVec3;

use super::Primitive;
use crate::hierarchy::Hierarchy;
use crate::mesh::Mesh;
use crate::space::{Bounds, Ray};

/// A direction that no designer's edge is likely to follow.
const ASKEW: DVec3 = DVec3::new(0.531_794_2, 0.372_810_7, 0.760_398_1);

#[derive(Debug)]
pub(crate) struct Facets {
    pub mesh: Mesh,
    hierarchy: OnceCell<Hierarchy>,
}

impl Facets {
    pub fn new(mesh: Mesh) -> Self {
        Self { mesh, hierarchy: OnceCell::new() }
    }

    pub fn hierarchy(&self) -> &Hierarchy {
        let bounds = self.mesh.faces().map(Bounds::around).map(|bounds| bounds.padded(1e-7 * bounds.size()));
        self.hierarchy.get_or_init(|| Hierarchy::new(bounds))
    }

    /// The first triangle after `from`, and its outward normal.
    fn first(&self, ray: &Ray, from: f64) -> Option<(f64, DVec3)> {
        let (nearest, mut normal) = (Cell::new(f64::INFINITY), None);
        for index in self.hierarchy().find(|bounds| bounds.passage(ray, from, nearest.get()).is_some()) {
            let [a, b, c] = self.mesh.face(index);
            let (across, offset) = ((b - a).cross(c - a), a - ray.origin);
            let (rate, swept) = (across.dot(ray.direction), offset.cross(ray.direction));
            let (distance, u, v) = (across.dot(offset) / rate, swept.dot(c - a) / rate, -swept.dot(b - a) / rate);
            if distance > from && distance < nearest.get() && u.min(v).min(1.0 - u - v) >= -1e-9 {
                nearest.set(distance);
                normal = Some(across);
            }
        }
        Some((nearest.get(), normal?))
    }

    pub fn margin(&self, point: DVec3) -> f64 {
        let nearest = Cell::new(f64::INFINITY);
        for index in self.hierarchy().find(|bounds| bounds.distance(point) < nearest.get()) {
            nearest.set(nearest.get().min(distance_to_triangle(point, self.mesh.face(index))));
        }
        if self.contains(point) { -nearest.get() } else { nearest.get() }
    }
}

fn distance_to_triangle(point: DVec3, [a, b, c]: [DVec3; 3]) -> f64 {
    let (normal, edges) = ((b - a).cross(c - a).normalize_or_zero(), [(a, b), (b, c), (c, a)]);
    if edges.iter().all(|&(from, to)| (to - from).cross(point - from).dot(normal) > 0.0) {
        return normal.dot(point - a).abs();
    }
    let to_edge = |(from, to): (DVec3, DVec3)| {
        point.distance(from.lerp(to, ((point - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0)))
    };
    edges.into_iter().map(to_edge).fold(f64::INFINITY, f64::min)
}

impl Primitive for Facets {
    fn contains(&self, point: DVec3) -> bool {
        self.first(&Ray { origin: point, direction: ASKEW }, 0.0).is_some_and(|(_, normal)| normal.dot(ASKEW) > 0.0)
    }

    fn crossings(&self, ray: &Ray, from: f64, found: &mut impl FnMut(f64, DVec3)) {
        if let Some((distance, normal)) = self.first(ray, from) {
            found(distance, normal);
        }
    }
}
