//! Makes meshes, and puts them in the scene.

use std::sync::Arc;

use rootscope_model::{Color, LineStyle, Xyz};
use rootscope_scene::{Item, Mesh, Rect, Rgba, Solid, Stroke};

use super::view::{Space, System};
use crate::fills;
use crate::histogram::Levels;
use crate::pad::Pad;

/// Meshes that serve again when a picture is only turned, with what they depend on of the eye's place.
pub(crate) type Kept = ([f64; 3], Vec<Arc<Mesh>>);

/// ROOT's lines are one pixel for each step along x or y, which makes slanted ones this much thinner.
const SLANT_WIDTH: f64 = 0.9;

pub(super) type Bands = Vec<(f32, Rgba)>;

pub(super) struct Builder {
    pub mesh: Mesh,
    system: System,
}

impl Builder {
    pub fn new(pad: &Pad, space: &Space, bands: Bands, line: Option<LineStyle>) -> Self {
        let pen = line.and_then(|line| pad.stroke(line)).map(|pen| Stroke { width: pen.width * SLANT_WIDTH, ..pen });
        Self { mesh: Mesh { bands, pen, ..Mesh::default() }, system: space.system }
    }

    #[inline]
    pub fn corner(&mut self, shares: Xyz, shade: f32, tag: u32) -> u32 {
        let [x, y, z] = self.system.place(shares);
        self.mesh.corners.push([x as f32, y as f32, z as f32, shade]);
        self.mesh.tags.push(tag);
        self.mesh.tags.len() as u32 - 1
    }

    /// A convex polygon, which has a line along each side whose bit is set in `outlined`.
    #[inline]
    pub fn polygon(&mut self, corners: &[u32], outlined: u32) {
        let last = corners.len().saturating_sub(1);
        for second in (1..last).step_by(2) {
            self.mesh.faces.push([corners[0], corners[second], corners[second + 1], corners[last.min(second + 2)]]);
        }
        for side in (0..corners.len()).filter(|side| outlined >> side & 1 == 1) {
            self.line(corners[side], corners[if side == last { 0 } else { side + 1 }]);
        }
    }

    #[inline]
    pub fn line(&mut self, from: u32, to: u32) {
        if self.mesh.pen.is_some() {
            self.mesh.lines.push([from, to]);
        }
    }

    /// A shade that is well within a band.
    pub fn shade_of(&self, band: usize) -> f32 {
        let start = |band: usize| self.mesh.bands.get(band).map_or(1.0, |band| band.0.clamp(0.0, 1.0));
        (if band == 0 { 0.0 } else { start(band) } + start(band + 1)) / 2.0
    }
}

/// Bands of one width.
pub(super) fn even_bands(colors: &[Rgba]) -> Bands {
    colors.iter().enumerate().map(|(index, &color)| (index as f32 / colors.len() as f32, color)).collect()
}

/// For shades that are shares of the z axis.
pub(super) fn level_bands(space: &Space, levels: &Levels) -> Bands {
    levels.starts.iter().map(|&start| space.scales[2].pixel(start) as f32).zip(levels.colors.iter().copied()).collect()
}

/// For shades that are brightnesses.
pub(super) fn lit_bands(pad: &Pad, color: Color) -> Bands {
    let lit = |step| pad.rgba(pad.colors.with_lightness(color, |_| 0.4 + 0.5 * f64::from(step) / 28.0));
    even_bands(&(0..28).map(lit).collect::<Vec<_>>())
}

/// For faces that only hide what is behind them: the box's walls, unless they lie `over` another plot.
pub(super) fn blank_bands(pad: &Pad, over: bool) -> Bands {
    let fills = [pad.here.model.frame.style.fill, pad.here.model.background.style.fill];
    let color = fills.into_iter().find(|&fill| fills::is_filled(fill)).map_or([255; 4], |fill| pad.rgba(fill.color));
    if over { Vec::new() } else { even_bands(&[color]) }
}

/// The lines along which the shade of a mesh's faces has one of some rising values.
pub(super) fn level_lines(mesh: &Mesh, levels: &[f32]) -> Mesh {
    let mut lines = Mesh::default();
    for [a, b, c, d] in mesh.faces.iter().map(|face| face.map(|corner| mesh.corners[corner as usize])) {
        for [a, b, c] in [[a, b, c], [a, c, d]].into_iter().take(if c == d { 1 } else { 2 }) {
            let passed = |shade: f32| levels.partition_point(|&level| level < shade);
            for &level in &levels[passed(a[3].min(b[3]).min(c[3]))..passed(a[3].max(b[3]).max(c[3]))] {
                let start = lines.corners.len() as u32;
                for (from, to) in [(a, b), (b, c), (c, a)] {
                    if (from[3] > level) != (to[3] > level) {
                        let share = (level - from[3]) / (to[3] - from[3]);
                        let [x, y, z] = [0, 1, 2].map(|part| from[part] + share * (to[part] - from[part]));
                        lines.corners.push([x, y, z, level]);
                    }
                }
                lines.lines.push([start, start + 1]);
            }
        }
    }
    lines
}

impl Pad {
    /// Builds meshes, unless the picture is being turned and they were last built for the same `eye`.
    pub(super) fn meshes(&mut self, eye: [f64; 3], build: &mut dyn FnMut(&Self) -> Vec<Mesh>) -> Vec<Arc<Mesh>> {
        let meshes = match self.kept_before.get(self.kept.len()) {
            Some((before, meshes)) if *before == eye => meshes.clone(),
            _ => build(self).into_iter().map(Arc::new).collect(),
        };
        self.kept.push((eye, meshes.clone()));
        meshes
    }

    /// Paints meshes that hide each other, over all that is in the pad.
    pub(super) fn solid(&mut self, space: &Space, meshes: &[Arc<Mesh>]) -> Solid {
        let corner =
            |index: usize| space.projection.apply([1, 2, 4].map(|bit| if index & bit > 0 { 1.0 } else { -1.0 })).0;
        let picture = Rect { left: 0.0, top: 0.0, right: self.scene.width, bottom: self.scene.height };
        let bounds = Rect::around((0..8).map(corner)).unwrap_or_default().grown(2.0).within(space.rect).within(picture);
        let solid = Solid { meshes: meshes.to_vec(), projection: space.projection, bounds };
        if solid.size() > 0 && bounds.width() >= 1.0 && bounds.height() >= 1.0 {
            self.scene.items.push(Item::Solid(solid.clone()));
        }
        solid
    }
}
