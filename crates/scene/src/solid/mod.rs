//! Faces and lines in space that hide each other, seen in a parallel projection.

mod depth;
mod pixels;
mod vector;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Point, Rect, Rgba, Stroke};

/// x, y and z, each from -1 to 1, and a shade from 0 to 1.
pub type Corner = [f32; 4];

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Mesh {
    pub corners: Vec<Corner>,
    /// A triangle has its last corner twice.
    pub faces: Vec<[u32; 4]>,
    /// The shades at which colours start, rising. The first colour also has the shades below it. With no colours,
    /// faces hide lines but do not show.
    pub bands: Vec<(f32, Rgba)>,
    pub lines: Vec<[u32; 2]>,
    pub pen: Option<Stroke>,
    /// For each corner, what its painter made it for.
    #[serde(skip)]
    pub tags: Vec<u32>,
}

/// For the scene's x and y, and for the nearness to the eye: the factors on x, y and z, and a constant.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Projection(pub [[f64; 4]; 3]);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Solid {
    pub meshes: Vec<Arc<Mesh>>,
    /// The nearness is from -1 to 1.
    pub projection: Projection,
    /// Nothing shows beyond this.
    pub bounds: Rect,
}

impl Projection {
    #[inline]
    pub fn apply(&self, [x, y, z]: [f64; 3]) -> (Point, f64) {
        let row = |index: usize| self.0[index][0] * x + self.0[index][1] * y + self.0[index][2] * z + self.0[index][3];
        (Point::new(row(0), row(1)), row(2))
    }

    #[inline]
    fn of_corner(&self, [x, y, z, _]: Corner) -> (Point, f64) {
        self.apply([x.into(), y.into(), z.into()])
    }
}

impl Mesh {
    /// The length of [`Self::color_table`], which a texture can have on any GPU.
    pub const SHADES: usize = 2048;

    /// The colour at even steps of the shade.
    pub fn color_table(&self) -> Vec<Rgba> {
        let color = |step| self.bands.get(self.band((step as f32 + 0.5) / Self::SHADES as f32)).map(|band| band.1);
        (0..Self::SHADES).map(|step| color(step).unwrap_or_default()).collect()
    }

    pub fn band(&self, shade: f32) -> usize {
        self.bands.partition_point(|&(start, _)| start <= shade).saturating_sub(1)
    }
}

fn cross(a: Point, b: Point) -> f64 {
    a.x * b.y - a.y * b.x
}

impl Solid {
    /// The number of faces and lines.
    pub fn size(&self) -> usize {
        self.meshes.iter().map(|mesh| mesh.faces.len() + mesh.lines.len()).sum()
    }

    /// For the face in front at a point: its mesh, and the tag of the corner that is nearest to the point.
    pub fn pick(&self, at: Point) -> Option<(usize, u32)> {
        let (mut nearest, mut found) = (f64::MIN, None);
        for (index, mesh) in self.meshes.iter().enumerate() {
            let seen: Vec<_> = mesh.corners.iter().map(|&corner| self.projection.of_corner(corner)).collect();
            for face in &mesh.faces {
                let [a, b, c, d] = face.map(|corner| seen[corner as usize]);
                if (a.0.x < at.x) == (b.0.x < at.x)
                    && (a.0.x < at.x) == (c.0.x < at.x)
                    && (a.0.x < at.x) == (d.0.x < at.x)
                {
                    continue;
                }
                for [a, b, c] in [[a, b, c], [a, c, d]] {
                    let area = cross(b.0 - a.0, c.0 - a.0);
                    let shares = [(b, c), (c, a), (a, b)].map(|(from, to)| cross(to.0 - from.0, at - from.0) / area);
                    let nearness = shares[0] * a.1 + shares[1] * b.1 + shares[2] * c.1;
                    if area != 0.0 && shares.iter().all(|&share| share >= 0.0) && nearness > nearest {
                        let distance = |corner: &&u32| (seen[**corner as usize].0 - at).length();
                        let corner = face.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
                        (nearest, found) = (nearness, Some((index, *mesh.tags.get(*corner? as usize)?)));
                    }
                }
            }
        }
        found
    }

    /// Round the corners of a mesh that have a tag.
    pub fn around(&self, mesh: usize, tag: u32) -> Option<Rect> {
        let corners = self.meshes[mesh].corners.iter().zip(&self.meshes[mesh].tags);
        Rect::around(corners.filter(|&(_, &own)| own == tag).map(|(&corner, _)| self.projection.of_corner(corner).0))
    }
}
