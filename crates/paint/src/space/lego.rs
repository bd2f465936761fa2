//! A block for each bin.

use rootscope_scene::{Mesh, Solid};

use super::builder::{Builder, blank_bands, even_bands, level_bands};
use super::relief::{MOST_OUTLINED, Terrain};
use super::view::{Space, System};
use crate::histogram::Levels;
use crate::options::Options;
use crate::pad::Pad;

/// Each side of a block, counter-clockwise from the front: the axis that it is across, and the end.
const SIDES: [(usize, usize); 4] = [(1, 0), (0, 1), (1, 1), (0, 0)];

/// `kind` is the number of the option. The solid has a mesh for each terrain.
pub(super) fn paint(
    pad: &mut Pad,
    space: &Space,
    pile: &[Terrain],
    kind: u32,
    levels: &Levels,
    is_over: bool,
    options: &Options,
) -> Solid {
    let from_zero = options.from_zero || pad.theme.bars_from_zero;
    let base = if from_zero { space.scales[2].pixel(0.0).clamp(0.0, 1.0) } else { 0.0 };
    // In a box, only the sides that face the eye can show.
    let near = Some(space.near_ends()).filter(|_| space.system == System::Cartesian);
    let meshes = pad.meshes(near.unwrap_or_default().map(|end| end as f64), &mut |pad| {
        let is_drawn = |value: f64| !(value.is_nan() || options.empty_bins && value == 0.0);
        let span = |index: usize| {
            let heights =
                pile.iter().filter(|terrain| is_drawn(terrain.values[index])).map(|terrain| terrain.heights[index]);
            heights.fold([base; 2], |[low, high], height| [low.min(height), high.max(height)])
        };
        let spans: Vec<_> = (0..pile[0].values.len()).map(span).collect();
        let layer = |(number, terrain): (usize, &Terrain)| -> Mesh {
            let fill = terrain.style.fill.color;
            let bands = match kind {
                0 => blank_bands(pad, is_over),
                2 => level_bands(space, levels),
                4 => even_bands(&[pad.rgba(fill)]),
                _ => even_bands(&[pad.rgba(fill), pad.rgba(pad.colors.shades(fill)[1])]),
            };
            let is_outlined = kind != 3 && (kind != 2 || terrain.values.len() <= MOST_OUTLINED);
            let builder = Builder::new(pad, space, bands, is_outlined.then_some(terrain.style.line));
            let mut blocks = Blocks { builder, terrain, spans: &spans, near, is_graded: kind == 2 };
            blocks.builder.mesh.corners.reserve(8 * spans.len());
            for (index, &value) in terrain.values.iter().enumerate().filter(|(_, value)| is_drawn(**value)) {
                let below = pile[..number].last().map(|below| below.heights[index]).filter(|height| !height.is_nan());
                let (bottom, top) = (below.unwrap_or(base), terrain.heights[index]);
                let is_repeated = below == Some(top) && is_drawn(pile[number - 1].values[index]);
                if !is_repeated {
                    let band =
                        if kind == 2 { levels.starts.partition_point(|&start| start <= value).max(1) - 1 } else { 0 };
                    blocks.add(index, [bottom.min(top), bottom.max(top)], band);
                }
            }
            blocks.builder.mesh
        };
        pile.iter().enumerate().map(layer).collect()
    });
    pad.solid(space, &meshes)
}

struct Blocks<'a> {
    builder: Builder,
    terrain: &'a Terrain,
    /// The heights that each bin fills, all layers together.
    spans: &'a [[f64; 2]],
    near: Option<[usize; 3]>,
    /// The sides have the colours of their heights.
    is_graded: bool,
}

impl Blocks<'_> {
    /// A browser optimises a function only between calls, so this is one of its own.
    #[inline(never)]
    fn add(&mut self, index: usize, [bottom, top]: [f64; 2], band: usize) {
        let Self { builder, terrain, .. } = self;
        let counts = [terrain.centers[0].len(), terrain.centers[1].len()];
        let (place, cell, [offset, width]) =
            ([index % counts[0], index / counts[0]], terrain.cells[index], terrain.bar);
        let ends = |axis: usize| {
            let (low, high) = (terrain.edges[axis][place[axis]], terrain.edges[axis][place[axis] + 1]);
            let at = |share: f64| (low + share * (high - low)).clamp(0.0, 1.0);
            (at(offset), at(offset + width))
        };
        let ((left, right), (front, back)) = (ends(0), ends(1));
        let around = [[left, front], [right, front], [right, back], [left, back]];
        let shade = builder.shade_of(band);
        let mut lid = |z: f64| {
            let mut corner = |index: usize| builder.corner([around[index][0], around[index][1], z], shade, cell);
            let corners = [corner(0), corner(1), corner(2), corner(3)];
            builder.polygon(&corners, 0b1111);
        };
        lid(top);
        if bottom < top && self.near.is_none_or(|near| near[2] == 0) {
            lid(bottom);
        }
        for (side, &(axis, end)) in SIDES.iter().enumerate() {
            if self.near.is_some_and(|near| near[axis] != end) {
                continue;
            }
            let (stride, is_last) = (if axis == 0 { 1 } else { counts[0] }, place[axis] == end * (counts[axis] - 1));
            let beside = (!is_last && width >= 1.0).then(|| self.spans[index + 2 * end * stride - stride]);
            let start = beside.filter(|span| span[0] <= bottom).map_or(bottom, |span| span[1].max(bottom));
            if start < top {
                let plain = builder.shade_of(usize::from(axis == 0 && builder.mesh.bands.len() == 2));
                let mut corner = |side: usize, z: f64| {
                    let [x, y] = around[side % 4];
                    builder.corner([x, y, z], if self.is_graded { z as f32 } else { plain }, cell)
                };
                let corners = [corner(side, start), corner(side + 1, start), corner(side + 1, top), corner(side, top)];
                builder.polygon(&corners, 0b1010 | u32::from(start == bottom));
            }
        }
    }
}
