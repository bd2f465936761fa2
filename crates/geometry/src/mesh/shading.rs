//! A mesh as a GPU draws it: with normals that are smooth except across creases, and the creases as lines.

use glam::{DVec3, Vec3};

use super::Mesh;

#[derive(Debug, Default)]
pub(crate) struct Shaded {
    /// The position and the normal.
    pub vertices: Vec<[[f32; 3]; 2]>,
    pub triangles: Vec<u32>,
    /// Pairs of vertices along creases, and then along the other edges between faces that are not in one plane.
    pub lines: Vec<u32>,
    pub creases: usize,
}

impl Mesh {
    /// Faces that meet at more than `crease` radians are not smoothed.
    pub fn shaded(&self, crease: f64) -> Shaded {
        let normals: Vec<_> = self.faces().map(|[a, b, c]| (b - a).cross(c - a).normalize_or_zero()).collect();
        let mut corners: Vec<_> = (0..3 * self.triangles.len()).collect();
        let point_of = |corner: usize| self.triangles[corner / 3][corner % 3];
        corners.sort_unstable_by_key(|&corner| point_of(corner));
        let beside = |corner: usize, step: usize| corner - corner % 3 + (corner + step) % 3;
        let (mut shaded, limit) = (Shaded { triangles: vec![0; corners.len()], ..Shaded::default() }, crease.cos());
        let (mut lines, mut around) = ([Vec::new(), Vec::new()], Vec::new());
        for fan in corners.chunk_by(|&a, &b| point_of(a) == point_of(b)) {
            let (point, first) = (self.points[point_of(fan[0]) as usize], shaded.vertices.len());
            let weighted = |&corner: &usize| {
                let [a, b] = [1, 2].map(|step| self.points[point_of(beside(corner, step)) as usize] - point);
                // Grows with the angle at the corner, and costs less.
                (
                    normals[corner / 3],
                    (1.0 - a.dot(b) / (a.length_squared() * b.length_squared()).sqrt()).max(0.0).sqrt(),
                )
            };
            around.clear();
            around.extend(fan.iter().map(weighted));
            for &corner in fan {
                let own = normals[corner / 3];
                let alike = around.iter().filter(|(normal, _)| normal.dot(own) > limit);
                let normal = alike.map(|&(normal, angle)| normal * angle).sum::<DVec3>().normalize_or(own).as_vec3();
                let known =
                    shaded.vertices[first..].iter().position(|vertex| Vec3::from(vertex[1]).dot(normal) > 0.9999);
                shaded.triangles[corner] = known.map_or(shaded.vertices.len(), |known| first + known) as u32;
                if known.is_none() {
                    shaded.vertices.push([point.as_vec3().to_array(), normal.to_array()]);
                }
                let next = point_of(beside(corner, 1));
                let twin = fan.iter().find(|&&other| point_of(beside(other, 2)) == next);
                let bend = twin.map_or(-1.0, |twin| normals[twin / 3].dot(own));
                let is_sliver = own == DVec3::ZERO || twin.is_some_and(|twin| normals[twin / 3] == DVec3::ZERO);
                if next > point_of(corner) && bend < 0.99999 && !is_sliver {
                    lines[usize::from(bend > limit)].extend([corner, beside(corner, 1)]);
                }
            }
        }
        shaded.creases = lines[0].len();
        shaded.lines = lines.concat().into_iter().map(|corner| shaded.triangles[corner]).collect();
        shaded
    }
}
