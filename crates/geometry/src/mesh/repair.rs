//! Makes a solid of facets as programs write them: with corners that nearly meet, and facing either way.

use std::collections::HashMap;

use glam::DVec3;

use super::Mesh;
use crate::space::Bounds;

impl Mesh {
    pub fn repaired(faces: &[[DVec3; 3]]) -> Self {
        let grid = 1e-9 * Bounds::around(faces.as_flattened().iter().copied()).size();
        let mut known = HashMap::new();
        let mut snap =
            |point: DVec3| *known.entry((point / grid).round().to_array().map(|at| at as i64)).or_insert(point);
        let mut mesh = Self::welded(faces.iter().map(|face| face.map(&mut snap)));
        mesh.agree();
        if mesh.capacity() < 0.0 {
            mesh.turn_inside_out();
        }
        mesh
    }

    /// Whether it encloses a volume. Edges need not pair up: one facet may border on several along a line.
    pub fn is_closed(&self) -> bool {
        let areas = self.faces().map(|[a, b, c]| (b - a).cross(c - a));
        let (net, total) = areas.fold((DVec3::ZERO, 0.0), |(net, total), area| (net + area, total + area.length()));
        // A gap leaves the areas, as vectors, unbalanced. Two gaps that balance still make the capacity depend on
        // the weight given to each axis.
        let flux = |[a, b, c]: [DVec3; 3]| (a + b + c - 3.0 * self.points[0]) * (b - a).cross(c - a);
        let along = self.faces().map(flux).sum::<DVec3>();
        net.length() <= 1e-5 * total && along.max_element() - along.min_element() <= 1e-3 * along.abs().max_element()
    }

    /// Turns each triangle the way that most of those connected with it face.
    fn agree(&mut self) {
        let edges = |[a, b, c]: [u32; 3]| [(a, b), (b, c), (c, a)];
        let mut sharing: HashMap<_, Vec<_>> = HashMap::new();
        for (index, &triangle) in self.triangles.iter().enumerate() {
            for (from, to) in edges(triangle) {
                sharing.entry((from.min(to), from.max(to))).or_default().push((index, from < to));
            }
        }
        let mut flips = vec![None; self.triangles.len()];
        for seed in 0..flips.len() {
            if flips[seed].is_some() {
                continue;
            }
            flips[seed] = Some(false);
            let (mut patch, mut next) = (vec![(seed, false)], 0);
            while let Some(&(index, flipped)) = patch.get(next) {
                next += 1;
                for (from, to) in edges(self.triangles[index]) {
                    let [first, second] = sharing[&(from.min(to), from.max(to))][..] else { continue };
                    let (other, flip) = (first.0 + second.0 - index, flipped != (first.1 == second.1));
                    if flips[other].is_none() {
                        flips[other] = Some(flip);
                        patch.push((other, flip));
                    }
                }
            }
            let most = 2 * patch.iter().filter(|member| member.1).count() > patch.len();
            patch.iter().filter(|member| member.1 != most).for_each(|member| self.triangles[member.0].swap(1, 2));
        }
    }
}
