//! A solid on a screen, without a GPU.

use super::depth::Depths;
use super::{Mesh, Solid};
use crate::{Bitmap, Rgba, Shape};

/// Up to this many faces and lines, edges are smoothed and the lines are left to the back end.
const MOST_SMOOTHED: usize = 60_000;
/// Pixels are this small by themselves, or this many, that smoothing is not worth four times the work.
const FINE_DENSITY: f64 = 2.0;
const MOST_SMOOTHED_PIXELS: f64 = 1.5e6;

impl Solid {
    /// Whether it is worth a GPU.
    pub fn is_large(&self) -> bool {
        self.size() > MOST_SMOOTHED
    }

    /// The faces, and the lines to draw over them.
    pub fn on_device(&self, density: f64) -> (Bitmap, Vec<Shape>) {
        self.pixels(density, self.is_large())
    }

    pub(super) fn pixels(&self, density: f64, with_lines: bool) -> (Bitmap, Vec<Shape>) {
        let area = self.bounds.width() * self.bounds.height() * density * density;
        let block = if with_lines || density >= FINE_DENSITY || area > MOST_SMOOTHED_PIXELS { 1 } else { 2 };
        let mut depths = Depths::new(self, density * f64::from(block), block);
        let seen: Vec<_> = self.meshes.iter().map(|mesh| depths.project(self, mesh)).collect();
        let mut pixels = vec![[0; 4]; depths.nearness.len()];
        for (mesh, seen) in self.meshes.iter().zip(&seen) {
            let colors = mesh.color_table();
            let color = |shade: f32| colors[((shade * Mesh::SHADES as f32) as usize).min(Mesh::SHADES - 1)];
            for &face in &mesh.faces {
                depths.scan(seen, face, &mut |depths, run| {
                    run.claim(depths, |pixel, shade| pixels[pixel] = color(shade))
                });
            }
        }
        let mut shapes = Vec::new();
        for (mesh, seen) in self.meshes.iter().zip(&seen) {
            let Some(pen) = mesh.pen.as_ref() else { continue };
            if !with_lines {
                shapes.push(depths.lines(mesh, seen));
                continue;
            }
            let side = (pen.width * density).round().clamp(1.0, 8.0) as usize;
            let mut stamp = |_, pixel: Option<usize>| match pixel {
                Some(pixel) if side == 1 => pixels[pixel] = pen.color,
                Some(pixel) => {
                    let (x, y) = (pixel % depths.width, pixel / depths.width);
                    let span = |at: usize, end: usize| at.saturating_sub(side / 2)..(at + side.div_ceil(2)).min(end);
                    for row in span(y, depths.height) {
                        pixels[row * depths.width..][span(x, depths.width)].fill(pen.color);
                    }
                }
                None => {}
            };
            for &[from, to] in &mesh.lines {
                depths.follow(seen[from as usize], seen[to as usize], &mut stamp);
            }
        }
        if block == 2 {
            let mut halved = Vec::with_capacity(pixels.len() / 4);
            pixels.chunks(2 * depths.width.max(1)).for_each(|rows| halve(rows, &mut halved));
            pixels = halved;
        }
        let (left, top, width) = (depths.left / block, depths.top / block, depths.width / block as usize);
        (Bitmap { left, top, width, pixels }, shapes)
    }
}

/// Makes one row of two, with a pixel for each four.
#[inline(never)]
fn halve(rows: &[Rgba], halved: &mut Vec<Rgba>) {
    let (upper, lower) = rows.split_at(rows.len() / 2);
    halved.extend(upper.as_chunks().0.iter().zip(lower.as_chunks().0).map(|(&[a, b], &[c, d])| {
        if a == b && a == c && a == d {
            return a;
        }
        let cover: u32 = [a, b, c, d].iter().map(|pixel| u32::from(pixel[3])).sum();
        let mean = |channel: usize| {
            let sum: u32 = [a, b, c, d].iter().map(|pixel| u32::from(pixel[channel]) * u32::from(pixel[3])).sum();
            (sum / cover.max(1)) as u8
        };
        [mean(0), mean(1), mean(2), (cover / 4) as u8]
    }));
}
