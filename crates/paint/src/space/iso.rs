//! The surface on which values that are given on a lattice have one level.

use rootscope_model::Xyz;

use super::builder::Builder;
use super::view::{Space, mix};

/// The corners of each face of a cell, counter-clockwise from outside. Their bits are the ends of x, y and z.
const FACES: [[usize; 4]; 6] = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

pub(super) struct Lattice<'a> {
    /// The shares of the nodes along each axis.
    pub nodes: &'a [Vec<f64>; 3],
    /// x runs fastest.
    pub values: &'a [f64],
    pub tags: &'a [u32],
}

impl Lattice<'_> {
    fn index(&self, [x, y, z]: [usize; 3]) -> usize {
        x + self.nodes[0].len() * (y + self.nodes[1].len() * z)
    }

    fn gradient(&self, node: [usize; 3]) -> Xyz {
        [0, 1, 2].map(|axis| {
            let (mut before, mut after, shares) = (node, node, &self.nodes[axis]);
            (before[axis], after[axis]) = (node[axis].saturating_sub(1), (node[axis] + 1).min(shares.len() - 1));
            let rise = self.values[self.index(after)] - self.values[self.index(before)];
            Some(rise / (shares[after[axis]] - shares[before[axis]])).filter(|slope| slope.is_finite()).unwrap_or(0.0)
        })
    }

    /// Adds a polygon for each loop that the level makes round a cell. Its shade is its brightness.
    pub fn surface(&self, builder: &mut Builder, space: &Space, level: f64) {
        let [columns, rows, layers] = self.nodes.each_ref().map(|nodes| nodes.len().saturating_sub(1));
        for cell in 0..columns * rows * layers {
            self.cell(builder, space, level, [cell % columns, cell / columns % rows, cell / columns / rows]);
        }
    }

    #[inline(never)]
    fn cell(&self, builder: &mut Builder, space: &Space, level: f64, [x, y, z]: [usize; 3]) {
        let node = |corner: usize| [x + (corner & 1), y + (corner >> 1 & 1), z + (corner >> 2)];
        let excess: [f64; 8] = std::array::from_fn(|corner| self.values[self.index(node(corner))] - level);
        if excess.iter().all(|&own| (own > 0.0) == (excess[0] > 0.0)) || !excess.iter().all(|own| own.is_finite()) {
            return;
        }
        // From each edge that is crossed to the next. An edge is its corner below the level, then that above.
        let mut steps = Vec::new();
        for face in FACES {
            let is_above = |corner: usize| excess[face[corner % 4]] > 0.0;
            // At a saddle, the mean of the corners says whether the two high ones are joined.
            let joined = face.iter().map(|&corner| excess[corner]).sum::<f64>() > 0.0;
            for rise in (0..4).filter(|&corner| !is_above(corner) && is_above(corner + 1)) {
                let mut falls = (rise + 1..rise + 4).filter(|&corner| is_above(corner) && !is_above(corner + 1));
                let fall = if joined { falls.next_back() } else { falls.next() }.unwrap_or(rise);
                steps.push(([face[rise], face[(rise + 1) % 4]], [face[(fall + 1) % 4], face[fall % 4]]));
            }
        }
        while let Some(&(mut edge, _)) = steps.first() {
            let mut corners = Vec::new();
            while let Some(step) = steps.iter().position(|step| step.0 == edge) {
                let ([low, high], share) = (edge.map(node), excess[edge[0]] / (excess[edge[0]] - excess[edge[1]]));
                let place = |node: [usize; 3]| [0, 1, 2].map(|axis| self.nodes[axis][node[axis]]);
                let brightness = space.brightness(mix(self.gradient(low), self.gradient(high), share));
                let tag = self.tags[self.index(if share < 0.5 { low } else { high })];
                corners.push(builder.corner(mix(place(low), place(high), share), brightness as f32, tag));
                edge = steps.swap_remove(step).1;
            }
            builder.polygon(&corners, u32::MAX);
        }
    }
}
