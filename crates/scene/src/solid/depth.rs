//! A depth buffer, which tells the faces and the stretches of lines that are in view.

use std::ops::Range;

use super::{Corner, Mesh, Solid};
use crate::{Path, Point, Shape};

/// Beyond the rounding of a nearness, and far below a pixel.
const SLACK: f32 = 1e-4;

pub(super) struct Depths {
    /// Where its first pixel is on the device.
    pub left: i32,
    pub top: i32,
    pub width: usize,
    pub height: usize,
    density: f64,
    /// Of the face in front, at its furthest within the pixel, so that a line on that face is never behind it.
    pub nearness: Vec<f32>,
}

/// The pixels of a triangle in one row.
pub(super) struct Run {
    pub pixels: Range<usize>,
    /// Each at the first pixel, and its step.
    pub nearness: [f32; 2],
    pub shade: [f32; 2],
    /// The triangle is nowhere further than this.
    pub furthest: f32,
}

/// The first pixel whose middle is at or beyond a place.
#[inline]
fn pixel_from(at: f32, end: usize) -> usize {
    ((at - 0.5).ceil() as usize).min(end)
}

impl Depths {
    /// Its sides are multiples of `block` pixels.
    pub fn new(solid: &Solid, density: f64, block: i32) -> Self {
        let (bounds, blocks) = (solid.bounds, density / f64::from(block));
        let [left, top] = [bounds.left, bounds.top].map(|side| (side * blocks).floor() as i32 * block);
        let [right, bottom] = [bounds.right, bounds.bottom].map(|side| (side * blocks).ceil() as i32 * block);
        let [width, height] = [right - left, bottom - top].map(|len| len.max(0) as usize);
        Self { left, top, width, height, density, nearness: vec![f32::MIN; width * height] }
    }

    /// The corners in pixels of this buffer, with their nearness and shade.
    pub fn project(&self, solid: &Solid, mesh: &Mesh) -> Vec<Corner> {
        let [mut across, mut down, near] = solid.projection.0;
        for (row, start) in [(&mut across, self.left), (&mut down, self.top)] {
            *row = row.map(|factor| factor * self.density);
            row[3] -= f64::from(start);
        }
        let (rows, mut seen) = ([across, down, near].map(|row| row.map(|factor| factor as f32)), Vec::new());
        seen.reserve_exact(mesh.corners.len());
        mesh.corners.chunks(4096).for_each(|corners| project(corners, &rows, &mut seen));
        seen
    }

    pub fn in_scene(&self, x: f32, y: f32) -> Point {
        Point::new(f64::from(x) + f64::from(self.left), f64::from(y) + f64::from(self.top)) * self.density.recip()
    }

    /// Visits the pixels of a face. A browser optimises a function only between calls, so this is one of its own.
    #[inline(never)]
    pub fn scan(&mut self, seen: &[Corner], face: [u32; 4], visit: &mut impl FnMut(&mut [f32], Run)) {
        let corner = |index: usize| seen[face[index] as usize];
        self.triangle([corner(0), corner(1), corner(2)], visit);
        self.triangle([corner(0), corner(2), corner(3)], visit);
    }

    fn triangle(&mut self, [a, b, c]: [Corner; 3], visit: &mut impl FnMut(&mut [f32], Run)) {
        let area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        if !area.is_normal() {
            return;
        }
        let slopes = |part: usize| {
            let (to_b, to_c) = (b[part] - a[part], c[part] - a[part]);
            [(to_b * (c[1] - a[1]) - to_c * (b[1] - a[1])) / area, (to_c * (b[0] - a[0]) - to_b * (c[0] - a[0])) / area]
        };
        let ordered = |a: Corner, b: Corner| if a[1] <= b[1] { (a, b) } else { (b, a) };
        let (top, middle) = ordered(a, b);
        let (middle, bottom) = ordered(middle, c);
        let (top, middle) = ordered(top, middle);
        let (near, shade, furthest) = (slopes(2), slopes(3), a[2].min(b[2]).min(c[2]) - SLACK);
        let offset = (near[0].abs() + near[1].abs()) / 2.0 + SLACK;
        // Two triangles that share a side work it out from the same numbers, and so leave no gap.
        for (from, to) in [(top, middle), (middle, bottom)] {
            let (short, long) = ((to[0] - from[0]) / (to[1] - from[1]), (bottom[0] - top[0]) / (bottom[1] - top[1]));
            for row in pixel_from(from[1], self.height)..pixel_from(to[1], self.height) {
                let y = row as f32 + 0.5;
                let (one, other) = (from[0] + short * (y - from[1]), top[0] + long * (y - top[1]));
                let (one, other) = (pixel_from(one, self.width), pixel_from(other, self.width));
                let (first, end) = (one.min(other), one.max(other));
                if first < end {
                    let (x, y) = (first as f32 + 0.5 - a[0], y - a[1]);
                    let run = Run {
                        pixels: row * self.width + first..row * self.width + end,
                        nearness: [a[2] + near[0] * x + near[1] * y - offset, near[0]],
                        shade: [a[3] + shade[0] * x + shade[1] * y, shade[0]],
                        furthest,
                    };
                    visit(&mut self.nearness, run);
                }
            }
        }
    }

    /// Visits each pixel along a line: the share of the way, and the pixel if the line is in view there.
    #[inline(never)]
    pub fn follow(&self, from: Corner, to: Corner, visit: &mut impl FnMut(f32, Option<usize>)) {
        let steps = (to[0] - from[0]).abs().max((to[1] - from[1]).abs()).ceil().clamp(1.0, 40_000.0);
        for step in 0..steps as u32 {
            let share = (step as f32 + 0.5) / steps;
            let at = |part: usize| from[part] + share * (to[part] - from[part]);
            let (x, y) = (at(0), at(1));
            let is_inside = x >= 0.0 && y >= 0.0 && (x as usize) < self.width && (y as usize) < self.height;
            let pixel = is_inside.then(|| y as usize * self.width + x as usize);
            visit(step as f32 / steps, pixel.filter(|&pixel| at(2) >= self.nearness[pixel]));
        }
    }

    /// The stretches of a mesh's lines that are in view.
    pub fn lines(&self, mesh: &Mesh, seen: &[Corner]) -> Shape {
        let mut path = Path::default();
        for line in mesh.lines.iter().filter(|_| mesh.pen.is_some()) {
            let [from, to] = line.map(|corner| seen[corner as usize]);
            let [first, last] = [from, to].map(|end| self.in_scene(end[0], end[1]));
            let mut start = None;
            let mut visit = |share: f32, pixel: Option<usize>| match pixel {
                Some(_) => start = start.or(Some(share)),
                None => {
                    // A hidden line shows for a pixel where it leaves the corner of a face.
                    let is_stub = |&start: &f32| {
                        share - start < 1.0 && f64::from(share - start) * (last - first).length() * self.density < 1.6
                    };
                    if let Some(start) = start.take().filter(|start| !is_stub(start)) {
                        path.line(first.mix(last, start.into()), first.mix(last, share.into()));
                    }
                }
            };
            self.follow(from, to, &mut visit);
            visit(1.0, None);
        }
        Shape::stroked(path, mesh.pen.clone())
    }
}

impl Solid {
    /// Tells whether a place on the faces, or in front of them, is in view.
    pub fn shows(&self) -> impl Fn([f64; 3]) -> bool + use<> {
        let (mut depths, projection) = (Depths::new(self, 1.0, 1), self.projection);
        for mesh in &self.meshes {
            let seen = depths.project(self, mesh);
            mesh.faces
                .iter()
                .for_each(|&face| depths.scan(&seen, face, &mut |depths, run| run.claim(depths, |_, _| {})));
        }
        move |place| {
            let (at, nearness) = projection.apply(place);
            let (x, y) = ((at.x - f64::from(depths.left)) as usize, (at.y - f64::from(depths.top)) as usize);
            x >= depths.width
                || depths.nearness.get(y * depths.width + x).is_none_or(|&face| nearness as f32 + 100.0 * SLACK >= face)
        }
    }
}

impl Run {
    /// Takes the pixels where it is in front, and visits them with their shade.
    #[inline]
    pub fn claim(self, depths: &mut [f32], mut visit: impl FnMut(usize, f32)) {
        let (mut nearness, mut shade) = (self.nearness[0], self.shade[0]);
        for (pixel, depth) in self.pixels.clone().zip(&mut depths[self.pixels]) {
            let own = if nearness > self.furthest { nearness } else { self.furthest };
            if own >= *depth {
                *depth = own;
                visit(pixel, shade);
            }
            (nearness, shade) = (nearness + self.nearness[1], shade + self.shade[1]);
        }
    }
}

#[inline(never)]
fn project(corners: &[Corner], rows: &[[f32; 4]; 3], seen: &mut Vec<Corner>) {
    seen.extend(corners.iter().map(|&[x, y, z, shade]| {
        let row = |index: usize| rows[index][0] * x + rows[index][1] * y + rows[index][2] * z + rows[index][3];
        [row(0), row(1), row(2), shade]
    }));
}
