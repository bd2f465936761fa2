//! Closed triangle meshes, and the ways in which primitives make theirs.

mod booleans;
mod repair;
mod shading;

use glam::{DAffine3, DVec2, DVec3};
use manifold_rust::linalg::Vec2;
use rustc_hash::FxHashMap;
pub(crate) use shading::Shaded;

use crate::solid::Wedge;

/// Triangles run anticlockwise when seen from outside.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Mesh {
    pub points: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// Joins triangles at equal corners, and drops those that this flattens. They may all be inside out.
    pub fn welded(faces: impl IntoIterator<Item = [DVec3; 3]>) -> Self {
        let (mut mesh, mut known) = (Self::default(), FxHashMap::default());
        for face in faces.into_iter().filter(|[a, b, c]| a != b && b != c && c != a) {
            let triangle = face.map(|point| {
                // Adding zero takes the sign off a zero.
                *known.entry((point + 0.0).to_array().map(f64::to_bits)).or_insert_with(|| {
                    mesh.points.push(point);
                    mesh.points.len() as u32 - 1
                })
            });
            mesh.triangles.push(triangle);
        }
        if mesh.capacity() < 0.0 {
            mesh.turn_inside_out();
        }
        mesh
    }

    fn turn_inside_out(&mut self) {
        self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
    }

    /// Turns loops of radii and heights round the z axis. Holes run the other way round than the first loop.
    pub fn lathe(loops: &[Vec<DVec2>], wedge: &Wedge, steps: usize) -> Self {
        let directions: Vec<_> = wedge.directions(steps).collect();
        let point = |at: DVec2, step: usize| (directions[step % directions.len()] * at.x).extend(at.y);
        let mut faces = Vec::new();
        for (step, outline) in (0..steps).flat_map(|step| loops.iter().map(move |outline| (step, outline))) {
            let [here, next] =
                [step, step + 1].map(|step| outline.iter().map(|&at| point(at, step)).collect::<Vec<_>>());
            faces.extend(band(&here, &next));
        }
        if !wedge.is_full() {
            let corners = loops.concat();
            for [a, b, c] in triangulate(loops) {
                faces.push([c, b, a].map(|corner| point(corners[corner], 0)));
                faces.push([a, b, c].map(|corner| point(corners[corner], steps)));
            }
        }
        Self::welded(faces)
    }

    /// Joins level rings of equally many points, and closes the first and the last.
    pub fn loft(rings: &[Vec<DVec3>]) -> Self {
        let mut faces: Vec<_> = rings.windows(2).flat_map(|pair| band(&pair[0], &pair[1])).collect();
        for (ring, is_first) in [(&rings[0], true), (&rings[rings.len() - 1], false)] {
            let mut ring = ring.clone();
            ring.dedup();
            if ring.first() == ring.last() {
                ring.pop();
            }
            let lid = triangulate(&[ring.iter().map(|point| point.truncate()).collect()]);
            faces.extend(
                lid.into_iter().map(|[a, b, c]| if is_first { [c, b, a] } else { [a, b, c] }.map(|at| ring[at])),
            );
        }
        Self::welded(faces)
    }

    pub fn face(&self, index: usize) -> [DVec3; 3] {
        self.triangles[index].map(|corner| self.points[corner as usize])
    }

    pub fn faces(&self) -> impl Iterator<Item = [DVec3; 3]> {
        (0..self.triangles.len()).map(|index| self.face(index))
    }

    pub fn capacity(&self) -> f64 {
        let apex = self.points.first().copied().unwrap_or_default();
        self.faces().map(|[a, b, c]| (a - apex).dot((b - apex).cross(c - apex))).sum::<f64>() / 6.0
    }

    pub fn through(mut self, transform: &DAffine3) -> Self {
        self.points.iter_mut().for_each(|point| *point = transform.transform_point3(*point));
        if transform.matrix3.determinant() < 0.0 {
            self.turn_inside_out();
        }
        self
    }
}

fn band<'a>(from: &'a [DVec3], to: &'a [DVec3]) -> impl Iterator<Item = [DVec3; 3]> + 'a {
    let pairs = (0..from.len()).map(|index| (index, (index + 1) % from.len()));
    pairs.flat_map(|(here, next)| [[from[here], from[next], to[next]], [from[here], to[next], to[here]]])
}

/// Triangles that run the same way round as the first loop. Corners are counted through all the loops.
pub(crate) fn triangulate(loops: &[Vec<DVec2>]) -> Vec<[usize; 3]> {
    let Some(first) = loops.first().filter(|first| first.len() >= 3) else { return Vec::new() };
    let area: f64 = first.iter().zip(first.iter().cycle().skip(1)).map(|(from, to)| from.perp_dot(*to)).sum();
    let anticlockwise = |outline: &Vec<DVec2>| outline.iter().map(|at| Vec2::new(at.x * area.signum(), at.y)).collect();
    let triangles = manifold_rust::polygon::triangulate(&loops.iter().map(anticlockwise).collect(), -1.0, false);
    triangles.into_iter().map(|corners| [corners.x, corners.y, corners.z].map(|corner| corner as usize)).collect()
}
