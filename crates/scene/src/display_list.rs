//! What a painter makes and a back end draws.

use serde::{Deserialize, Serialize};

use crate::{Font, Path, Point, Solid};

/// Red, green, blue and opacity.
pub type Rgba = [u8; 4];

/// A tile of 16 by 16 pixels, row by row from the top. The highest bit is the leftmost, and a set bit is ink.
pub type Stipple = [u16; 16];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Scene {
    pub width: f64,
    pub height: f64,
    /// From back to front.
    pub items: Vec<Item>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Item {
    Shape(Shape),
    /// One shape, drawn with its origin at each of many points.
    Markers(Shape, Vec<Point>),
    Text(Text),
    Cells(Cells),
    Solid(Solid),
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    pub path: Path,
    pub fill: Option<Fill>,
    pub stroke: Option<Stroke>,
    /// The lines are level or upright, so a screen should put them on whole pixels.
    pub crisp: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Fill {
    pub color: Rgba,
    pub stipple: Option<Stipple>,
    /// Where the path overlaps itself, there is a hole.
    pub even_odd: bool,
}

impl Fill {
    pub fn solid(color: Rgba) -> Self {
        Self { color, stipple: None, even_odd: false }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Stroke {
    pub color: Rgba,
    pub width: f64,
    /// Lengths of dashes and gaps in turn; none for a solid line.
    pub dashes: Vec<f64>,
}

impl Stroke {
    /// Corners sharper than this ratio of length to width are cut off.
    pub const MITER_LIMIT: f64 = 2.0;

    pub fn solid(color: Rgba, width: f64) -> Self {
        Self { color, width, dashes: Vec::new() }
    }
}

/// Characters in one font, set without kerning.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Text {
    pub text: String,
    /// The left end of the baseline.
    pub origin: Point,
    pub font: Font,
    pub size: f64,
    /// A factor on the width of the characters.
    pub stretch: f64,
    /// Counter-clockwise, in radians.
    pub angle: f64,
    pub color: Rgba,
}

impl Text {
    /// The linear part of the map from the text's own pixels to the scene's, column by column.
    pub fn matrix(&self) -> [f64; 4] {
        let (sin, cos) = self.angle.sin_cos();
        [self.stretch * cos, -self.stretch * sin, sin, cos]
    }
}

/// A grid of coloured rectangles that meet without seams.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Cells {
    /// Rising.
    pub column_edges: Vec<f64>,
    pub row_edges: Vec<f64>,
    /// Row by row from the top.
    pub colors: Vec<Rgba>,
}

impl Item {
    /// Whether all its numbers are ones that a back end can draw with.
    pub fn is_finite(&self) -> bool {
        match self {
            Self::Shape(shape) => shape.path.points().all(|point| point.is_finite()),
            Self::Markers(shape, points) => {
                shape.path.points().chain(points.iter().copied()).all(|point| point.is_finite())
            }
            Self::Text(text) => text.origin.is_finite() && (text.size + text.stretch + text.angle).is_finite(),
            Self::Cells(cells) => [&cells.column_edges, &cells.row_edges]
                .iter()
                .all(|edges| edges.is_sorted() && edges.iter().all(|edge| edge.is_finite())),
            Self::Solid(solid) => solid.projection.0.as_flattened().iter().all(|factor| factor.is_finite()),
        }
    }
}

impl Shape {
    pub fn filled(path: Path, color: Rgba) -> Self {
        Self { path, fill: Some(Fill::solid(color)), ..Self::default() }
    }

    pub fn stroked(path: Path, stroke: Option<Stroke>) -> Self {
        Self { path, stroke, ..Self::default() }
    }

    pub fn crisp(self) -> Self {
        Self { crisp: true, ..self }
    }
}

impl Scene {
    pub fn new(width: f64, height: f64) -> Self {
        Self { width, height, items: Vec::new() }
    }

    /// Adds a shape, unless nothing of it would show.
    pub fn add(&mut self, shape: Shape) {
        if !shape.path.segments.is_empty() && (shape.fill.is_some() || shape.stroke.is_some()) {
            self.items.push(Item::Shape(shape));
        }
    }

    pub fn texts(&self) -> impl Iterator<Item = &Text> {
        self.items.iter().filter_map(|item| if let Item::Text(text) = item { Some(text) } else { None })
    }

    /// The fonts that the text is set in, each once.
    pub fn fonts(&self) -> Vec<Font> {
        let mut fonts = Vec::new();
        for text in self.texts() {
            if !fonts.contains(&text.font) {
                fonts.push(text.font);
            }
        }
        fonts
    }
}
