//! The mesh of any solid. Those of boolean solids are combined by the Manifold library.

use glam::{DAffine3, DVec3};
use manifold_rust::manifold::Manifold;
use manifold_rust::types::{Error, MeshGL64};

use super::Mesh;
use crate::solid::{Form, Operation, Solid};
use crate::space::Bounds;

/// What is cut away is this much larger, as a share of its size, so that no skin stays where faces coincide.
const OVERCUT: f64 = 2e-7;

impl Solid {
    /// With `segments` to a full circle. None if a part of a boolean solid has no closed surface.
    pub fn mesh(&self, segments: usize) -> Option<Mesh> {
        self.mesh_within(segments, self.bounds)
    }

    /// A quick likeness, for a solid too small on screen to show its holes: nothing is subtracted, and the parts of a
    /// union are not joined.
    pub fn sketch(&self, segments: usize) -> Option<Mesh> {
        match &self.form {
            Form::Placed { solid, outward, .. } => Some(solid.sketch(segments)?.through(outward)),
            Form::Boolean(Operation::Subtraction, [a, _]) => a.sketch(segments),
            Form::Boolean(Operation::Union, [a, b]) => {
                let (mut all, more) = (a.sketch(segments)?, b.sketch(segments)?);
                all.triangles
                    .extend(more.triangles.iter().map(|corners| corners.map(|at| at + all.points.len() as u32)));
                all.points.extend(more.points);
                Some(all)
            }
            _ => self.mesh(segments),
        }
    }

    /// The mesh need only be right within `reach`.
    fn mesh_within(&self, segments: usize, reach: Bounds) -> Option<Mesh> {
        Some(match &self.form {
            Form::HalfSpace(plane) => {
                let (u, v) = plane.normal.any_orthonormal_pair();
                let (size, height) = (reach.size(), plane.height(reach.centre()));
                let foot = reach.centre() - plane.normal * height;
                let corner = |index: usize| {
                    let across = [u + v, v - u, -u - v, u - v][index % 4] * size;
                    foot + across - plane.normal * if index < 4 { size + height.abs() } else { 0.0 }
                };
                Mesh::of_corners(std::array::from_fn(corner))
            }
            Form::Convex(convex) => convex.mesh(),
            Form::Revolved(revolved) => revolved.mesh(segments),
            Form::Torus(torus) => torus.mesh(segments),
            Form::Swept(swept) => swept.mesh(segments),
            Form::Facets(facets) => facets.mesh.clone(),
            Form::Placed { solid, outward, inward } => {
                solid.mesh_within(segments, reach.through(inward))?.through(outward)
            }
            Form::Boolean(..) => {
                let MeshGL64 { vert_properties, tri_verts, .. } =
                    self.combined(segments, reach, DAffine3::IDENTITY)?.get_mesh_gl64(-1);
                Mesh {
                    points: vert_properties.as_chunks().0.iter().copied().map(DVec3::from_array).collect(),
                    triangles: tri_verts.as_chunks().0.iter().map(|corners| corners.map(|at| at as u32)).collect(),
                }
            }
        })
    }

    /// `reach` is in the frame that `outward` leads to.
    fn combined(&self, segments: usize, reach: Bounds, outward: DAffine3) -> Option<Manifold> {
        let reach = reach.intersection(self.bounds.through(&outward));
        let (operation, [a, b]) = match &self.form {
            _ if reach.is_empty() => return Some(Manifold::empty()),
            Form::Placed { solid, outward: own, .. } => return solid.combined(segments, reach, outward * **own),
            Form::Boolean(operation, parts) => (*operation, parts),
            _ => {
                let mesh = self.mesh_within(segments, reach.through(&outward.inverse()))?.through(&outward);
                let manifold = Manifold::from_mesh_gl64(&MeshGL64 {
                    num_prop: 3,
                    vert_properties: mesh.points.iter().flat_map(|point| point.to_array()).collect(),
                    tri_verts: mesh.triangles.as_flattened().iter().map(|&corner| corner.into()).collect(),
                    ..MeshGL64::default()
                });
                return (manifold.status() == Error::NoError).then_some(manifold);
            }
        };
        let first = a.combined(segments, reach, outward)?;
        let result = match operation {
            Operation::Subtraction => first.difference(&b.overcut(segments, reach, outward)?),
            Operation::Union => first.union(&b.combined(segments, reach, outward)?),
            Operation::Intersection => first.intersection(&b.combined(segments, reach, outward)?),
        };
        (result.status() == Error::NoError).then_some(result)
    }

    /// With each part of a union grown about its own centre.
    fn overcut(&self, segments: usize, reach: Bounds, outward: DAffine3) -> Option<Manifold> {
        match &self.form {
            Form::Placed { solid, outward: own, .. } => solid.overcut(segments, reach, outward * **own),
            Form::Boolean(Operation::Union, [a, b]) => {
                Some(a.overcut(segments, reach, outward)?.union(&b.overcut(segments, reach, outward)?))
            }
            _ if self.bounds.is_finite() => self.combined(segments, reach, outward * grown(self.bounds)),
            _ => self.combined(segments, reach, outward),
        }
    }
}

fn grown(bounds: Bounds) -> DAffine3 {
    DAffine3::from_translation(-bounds.centre() * OVERCUT) * DAffine3::from_scale(DVec3::splat(1.0 + OVERCUT))
}
