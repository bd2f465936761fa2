//! A solid as flat shapes: the faces that are in view, each after those that it covers, and then the lines.

use std::borrow::Cow;

use super::depth::Depths;
use super::{Corner, Mesh, Solid};
use crate::{Cells, Item, Path, Scene, Shape, Stroke};

/// A solid that takes more polygons and lines than this becomes an image.
const MOST_PIECES: usize = 200_000;
/// What is in view is found on this many samples for each of the scene's pixels, and at most this many a side.
const DENSITY: f64 = 3.0;
const MOST_SAMPLES: f64 = 4096.0;
/// A line round each polygon, in its colour, keeps viewers from showing seams.
const SEAM: f64 = 0.4;

/// A mesh, and a face of it.
type Place = (usize, usize);

impl Scene {
    /// The items, with shapes or cells in place of each solid.
    pub fn flat_items(&self) -> Cow<'_, [Item]> {
        if !self.items.iter().any(|item| matches!(item, Item::Solid(_))) {
            return Cow::Borrowed(&self.items);
        }
        let flat = |item: &Item| match item {
            Item::Solid(solid) => solid.flat_items(),
            other => vec![other.clone()],
        };
        self.items.iter().flat_map(flat).collect()
    }
}

impl Solid {
    fn flat_items(&self) -> Vec<Item> {
        let density = DENSITY.min(MOST_SAMPLES / self.bounds.width().max(self.bounds.height()));
        if let Some(shapes) = self.shapes(density) {
            return shapes.into_iter().filter(|shape| !shape.path.segments.is_empty()).map(Item::Shape).collect();
        }
        let (bitmap, _) = self.pixels(density, true);
        let edges =
            |start: i32, count: usize| (start..=start + count as i32).map(|at| f64::from(at) / density).collect();
        let (column_edges, row_edges) = (edges(bitmap.left, bitmap.width), edges(bitmap.top, bitmap.height()));
        vec![Item::Cells(Cells { column_edges, row_edges, colors: bitmap.pixels })]
    }

    /// Nothing if there would be too many.
    fn shapes(&self, density: f64) -> Option<Vec<Shape>> {
        let mut depths = Depths::new(self, density, 1);
        let seen: Vec<_> = self.meshes.iter().map(|mesh| depths.project(self, mesh)).collect();
        let mut shapes = Vec::new();
        for (index, face) in self.in_order(&mut depths, &seen)? {
            let (mesh, face) = (&self.meshes[index], self.meshes[index].faces[face]);
            for part in unfolded(face.map(|corner| seen[index][corner as usize])) {
                in_bands(mesh, &part, &mut |color, corners| {
                    let path = Path::around(corners.iter().map(|corner| depths.in_scene(corner[0], corner[1])));
                    let stroke = (color[3] == 255).then(|| Stroke::solid(color, SEAM));
                    shapes.push(Shape { stroke, ..Shape::filled(path, color) });
                });
            }
            (shapes.len() <= MOST_PIECES).then_some(())?;
        }
        let lines: Vec<_> = self.meshes.iter().zip(&seen).map(|(mesh, seen)| depths.lines(mesh, seen)).collect();
        let count = shapes.len() + lines.iter().map(|shape| shape.path.segments.len() / 2).sum::<usize>();
        shapes.extend(lines);
        (count <= MOST_PIECES).then_some(shapes)
    }

    /// Fills the depths, and gives the faces that are in front somewhere. Of two that cut through each other, the
    /// nearer one comes last.
    fn in_order(&self, depths: &mut Depths, seen: &[Vec<Corner>]) -> Option<Vec<Place>> {
        const NONE: u32 = u32::MAX;
        let meshes = self.meshes.iter().enumerate();
        let all: Vec<Place> =
            meshes.flat_map(|(index, mesh)| (0..mesh.faces.len()).map(move |face| (index, face))).collect();
        let mut in_front = vec![NONE; depths.nearness.len()];
        for (&(index, face), number) in all.iter().zip(0..) {
            depths.scan(&seen[index], self.meshes[index].faces[face], &mut |depths, run| {
                run.claim(depths, |pixel, _| in_front[pixel] = number)
            });
        }
        let mut is_due = vec![false; all.len()];
        in_front.iter().filter(|&&number| number != NONE).for_each(|&number| is_due[number as usize] = true);
        let mut shown: Vec<_> = (0..all.len()).filter(|&number| is_due[number]).collect();
        if shown.iter().filter(|&&number| !self.meshes[all[number].0].bands.is_empty()).count() > MOST_PIECES {
            return None;
        }

        // Each face with one that it covers. Within a pixel of where two meet, the depths cannot tell.
        let mut covers = Vec::<(u32, u32)>::new();
        for &number in &shown {
            let ((index, face), start) = (all[number], covers.len());
            depths.scan(&seen[index], self.meshes[index].faces[face], &mut |_, run| {
                for same in in_front[run.pixels].chunk_by(|a, b| a == b) {
                    let pair = (same[0], number as u32);
                    if pair.0 != pair.1 && !covers[start..].iter().rev().take(8).any(|&known| known == pair) {
                        covers.push(pair);
                    }
                }
            });
        }
        covers.sort_unstable();
        let nearness = |&number: &usize| {
            let (index, face) = all[number];
            self.meshes[index].faces[face].iter().map(|&corner| seen[index][corner as usize][2]).sum::<f32>()
        };
        shown.sort_by(|a, b| nearness(b).total_cmp(&nearness(a)));
        let (mut order, mut open) = (Vec::new(), Vec::new());
        let first_of = |number: usize| covers.partition_point(|pair| (pair.0 as usize) < number);
        for number in shown {
            open.extend(std::mem::take(&mut is_due[number]).then(|| (number, first_of(number))));
            while let Some((number, next)) = open.pop() {
                match covers.get(next).filter(|pair| pair.0 as usize == number) {
                    Some(&(_, covered)) => {
                        let covered = covered as usize;
                        open.push((number, next + 1));
                        open.extend(std::mem::take(&mut is_due[covered]).then(|| (covered, first_of(covered))));
                    }
                    None => order.push(all[number]),
                }
            }
        }
        Some(order)
    }
}

/// A face as one polygon, or as two with the nearer last if it is folded over itself.
fn unfolded([a, b, c, d]: [Corner; 4]) -> Vec<Vec<Corner>> {
    let area = |b: Corner, c: Corner| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    let is_twisted = (a[3] + c[3] - b[3] - d[3]).abs() > 1e-6;
    match c == d {
        true => vec![vec![a, b, c]],
        false if area(b, c) * area(c, d) >= 0.0 && !is_twisted => vec![vec![a, b, c, d]],
        false if b[2] < d[2] => vec![vec![a, b, c], vec![a, c, d]],
        false => vec![vec![a, c, d], vec![a, b, c]],
    }
}

/// Cuts a polygon where its colour changes.
fn in_bands(mesh: &Mesh, corners: &[Corner], visit: &mut dyn FnMut(crate::Rgba, &[Corner])) {
    let bands = || corners.iter().map(|corner| mesh.band(corner[3]));
    let (first, last) = (bands().min().unwrap_or(0), bands().max().unwrap_or(0));
    let mut rest = corners.to_vec();
    for (band, &(_, color)) in mesh.bands.iter().enumerate().take(last + 1).skip(first) {
        let end = if band < last { mesh.bands[band + 1].0 } else { f32::MAX };
        let (mut below, mut above) = (Vec::new(), Vec::new());
        for (&from, &to) in rest.iter().zip(rest.iter().cycle().skip(1)) {
            if from[3] < end { &mut below } else { &mut above }.push(from);
            if (from[3] < end) != (to[3] < end) {
                let share = (end - from[3]) / (to[3] - from[3]);
                let crossing = [0, 1, 2, 3].map(|part| from[part] + share * (to[part] - from[part]));
                below.push(crossing);
                above.push(crossing);
            }
        }
        if below.len() > 2 && color[3] > 0 {
            visit(color, &below);
        }
        rest = above;
    }
}
