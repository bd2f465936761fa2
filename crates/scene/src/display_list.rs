//! What a painter makes and a back end draws.

use crate::{Font, Path, Point, Rect};

/// Red, green, blue and opacity.
pub type Rgba = [u8; 4];

#[derive(Debug, Clone, PartialEq)]
pub struct Scene {
    pub width: f64,
    pub height: f64,
    /// From back to front.
    pub items: Vec<Item>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Item {
    Shape(Shape),
    /// One shape, drawn with its origin at each of many points.
    Markers(Shape, Vec<Point>),
    Text(Text),
    Cells(Cells),
    /// Confines the items after it, up to the next clip.
    Clip(Option<Rect>),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Shape {
    pub path: Path,
    pub fill: Option<Rgba>,
    pub stroke: Option<Stroke>,
    /// The lines are level or upright, so a screen should put them on whole pixels.
    pub crisp: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stroke {
    pub color: Rgba,
    pub width: f64,
    /// Lengths of dashes and gaps in turn; none for a solid line.
    pub dashes: &'static [f64],
}

impl Stroke {
    pub fn thin(color: Rgba) -> Self {
        Self { color, width: 1.0, dashes: &[] }
    }
}

/// Characters in one font, set without kerning.
#[derive(Debug, Clone, PartialEq)]
pub struct Text {
    pub text: String,
    /// The left end of the baseline.
    pub origin: Point,
    pub font: Font,
    pub size: f64,
    /// Counter-clockwise, in radians.
    pub angle: f64,
    pub color: Rgba,
}

/// A grid of coloured rectangles that meet without seams.
#[derive(Debug, Clone, PartialEq)]
pub struct Cells {
    /// Rising.
    pub column_edges: Vec<f64>,
    pub row_edges: Vec<f64>,
    /// Row by row from the top.
    pub colors: Vec<Rgba>,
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
}
