//! Convex solids with six flat faces, of which some may have shrunk to nothing: boxes and their slanted relatives.

use glam::DVec3;

use crate::mesh::Mesh;
use crate::space::{Bounds, Plane};

const FACES: [[usize; 4]; 6] = [[3, 2, 1, 0], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]];

#[derive(Debug)]
pub(crate) struct Convex {
    /// Round one face, and then the same way round the opposite one.
    pub corners: [DVec3; 8],
    pub planes: Vec<Plane>,
}

impl Convex {
    /// None if a face is not flat or the solid is not convex.
    pub fn new(corners: [DVec3; 8]) -> Option<Self> {
        let (centre, size) = (corners.iter().sum::<DVec3>() / 8.0, Bounds::around(corners).size());
        let mut planes = Vec::with_capacity(6);
        for [a, b, c, d] in FACES.map(|face| face.map(|corner| corners[corner])) {
            let (normal, middle) = ((c - a).cross(d - b), (a + b + c + d) / 4.0);
            if normal.length() > 1e-15 * size * size {
                planes.push(Plane::new(middle, normal * normal.dot(middle - centre).signum()));
            }
        }
        let convex = Self { corners, planes };
        (convex.planes.len() >= 4 && corners.iter().all(|&corner| convex.margin(corner) < 1e-9 * size))
            .then_some(convex)
    }

    pub fn margin(&self, point: DVec3) -> f64 {
        self.planes.iter().map(|plane| plane.height(point)).fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn capacity(&self) -> f64 {
        let faces = FACES.map(|face| face.map(|corner| self.corners[corner] - self.corners[0]));
        faces.iter().map(|&[a, b, c, d]| a.dot((c - a).cross(d - b))).sum::<f64>().abs() / 6.0
    }

    pub fn mesh(&self) -> Mesh {
        Mesh::of_corners(self.corners)
    }
}

impl Mesh {
    pub fn of_corners(corners: [DVec3; 8]) -> Self {
        let triangles = FACES.iter().flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]]);
        Self::welded(triangles.map(|triangle| triangle.map(|corner| corners[corner])))
    }
}
