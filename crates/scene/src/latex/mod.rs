//! Text in ROOT's TLatex notation, laid out and placed in a scene.

mod layout;
mod parse;
mod symbols;

use layout::{Block, Part};

use crate::{Extent, Font, Item, Path, Point, Rgba, Scene, Shape, Stroke, Text};

/// Text that has been laid out.
#[derive(Debug, Clone)]
pub struct Label {
    block: Block,
}

/// Which point of a label is put at a place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Anchor {
    /// From 0 at the left end to 1 at the right.
    pub along: f64,
    /// From 0 at the bottom of the ink to 1 at its top; `None` is the baseline.
    pub up: Option<f64>,
}

impl Anchor {
    pub const CENTER: Self = Self::middle(0.5);

    pub const fn middle(along: f64) -> Self {
        Self { along, up: Some(0.5) }
    }

    pub const fn baseline(along: f64) -> Self {
        Self { along, up: None }
    }
}

impl Label {
    /// Lays out TLatex. Text that is not valid TLatex shows as it is.
    pub fn new(text: &str, font: Font, size: f64) -> Self {
        let nodes = parse::parse(text).unwrap_or_else(|| vec![parse::Node::Text(text.into())]);
        Self { block: layout::row(&nodes, font, size) }
    }

    pub fn extent(&self) -> Extent {
        self.block.extent
    }

    /// Adds the label to a scene, turned counter-clockwise by `angle` radians about its anchor.
    pub fn place(self, scene: &mut Scene, at: Point, anchor: Anchor, angle: f64, color: Rgba) {
        let Extent { width, ascent, descent } = self.extent();
        let origin = Point::new(anchor.along * width, anchor.up.map_or(0.0, |up| descent - up * (ascent + descent)));
        let (sin, cos) = angle.sin_cos();
        let moved = |point: Point| {
            let (x, y) = (point.x - origin.x, point.y - origin.y);
            Point::new(at.x + x * cos + y * sin, at.y - x * sin + y * cos)
        };
        for (offset, part) in self.block.parts {
            match part {
                Part::Run { text, font, size } => {
                    scene.items.push(Item::Text(Text { text, origin: moved(offset), font, size, angle, color }));
                }
                Part::Line { points, width } => {
                    let mut path = Path::default();
                    path.polyline(points.iter().map(|point| moved(Point::new(offset.x + point.x, offset.y + point.y))));
                    scene.add(Shape {
                        path,
                        stroke: Some(Stroke { width, ..Stroke::thin(color) }),
                        ..Shape::default()
                    });
                }
            }
        }
    }
}
