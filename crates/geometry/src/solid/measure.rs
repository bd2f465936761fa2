//! A solid's safety, normal and capacity.

use glam::{DMat3, DVec3};

use super::{Form, Solid};
use crate::space::{Bounds, Ray};

/// The rays that measure a boolean solid, along each of three directions.
const CAPACITY_RAYS: u32 = 12_000;

impl Solid {
    /// No surface is nearer than this. It is negative inside.
    pub fn margin(&self, point: DVec3) -> f64 {
        match &self.form {
            Form::HalfSpace(plane) => plane.height(point),
            Form::Convex(convex) => convex.margin(point),
            Form::Revolved(revolved) => revolved.margin(point),
            Form::Torus(torus) => torus.margin(point),
            Form::Swept(swept) => swept.margin(point),
            Form::Facets(facets) => facets.margin(point),
            Form::Placed { solid, inward, .. } => {
                solid.margin(inward.transform_point3(point)) / greatest_stretch(inward.matrix3)
            }
            Form::Boolean(operation, [a, b]) => {
                let [first, second, result] = operation.negations().map(|negates| if negates { -1.0 } else { 1.0 });
                result * (first * a.margin(point)).max(second * b.margin(point))
            }
        }
    }

    /// The outward normal of the surface near a point.
    pub fn normal(&self, point: DVec3) -> DVec3 {
        let step = 1e-6 * self.bounds.size();
        let slope = |axis: DVec3| self.margin(point + axis * step) - self.margin(point - axis * step);
        DVec3::from_array(DVec3::AXES.map(slope)).normalize_or(DVec3::Z)
    }

    /// Whether the capacity is computed, rather than sampled.
    pub fn has_exact_capacity(&self) -> bool {
        self.parts == 1
    }

    pub fn knows_capacity(&self) -> bool {
        self.has_exact_capacity() || self.capacity.get().is_some()
    }

    pub fn capacity(&self) -> f64 {
        *self.capacity.get_or_init(|| match &self.form {
            Form::HalfSpace(_) => f64::INFINITY,
            Form::Convex(convex) => convex.capacity(),
            Form::Revolved(revolved) => revolved.capacity(),
            Form::Torus(torus) => torus.capacity(),
            Form::Swept(swept) => swept.capacity(),
            Form::Facets(facets) => facets.mesh.capacity(),
            Form::Placed { solid, outward, .. } => solid.capacity() * outward.matrix3.determinant().abs(),
            Form::Boolean(..) => self.sampled_capacity(self.bounds),
        })
    }

    /// Sums the lengths of rays along each axis. The axis whose rays differ least gives the best estimate.
    fn sampled_capacity(&self, bounds: Bounds) -> f64 {
        if bounds.is_empty() {
            return 0.0;
        }
        let along = |axis: usize| {
            let (extent, [u, v]) = (bounds.extent(), [(axis + 1) % 3, (axis + 2) % 3]);
            let (mut sum, mut squares) = (0.0, 0.0);
            for index in 0..CAPACITY_RAYS {
                // A lattice with the golden ratio covers a square more evenly than a grid or chance.
                let (mut origin, index) = (bounds.min, f64::from(index) + 0.5);
                origin[u] += extent[u] * index / f64::from(CAPACITY_RAYS);
                origin[v] += extent[v] * (index * 0.618_033_988_749_894_9).fract();
                let ray = Ray { origin, direction: DVec3::AXES[axis] };
                let length: f64 = self.spans(&ray, 0.0).map(|span| span.to - span.from).sum();
                (sum, squares) = (sum + length, squares + length * length);
            }
            let spread = if sum > 0.0 { squares / (sum * sum) } else { f64::INFINITY };
            (spread, sum * extent[u] * extent[v] / f64::from(CAPACITY_RAYS))
        };
        (0..3).map(along).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |best| best.1)
    }
}

/// At least the most by which a matrix lengthens a vector; just that for a rotation and scaling.
pub(crate) fn greatest_stretch(matrix: DMat3) -> f64 {
    let bound = |square: DMat3| (square.abs() * DVec3::ONE).max_element();
    bound(matrix.transpose() * matrix).min(bound(matrix * matrix.transpose())).sqrt()
}
