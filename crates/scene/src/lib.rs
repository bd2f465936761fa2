//! A display list that knows no back end, with fonts and text layout. Lengths are CSS pixels, from the top left.

mod display_list;
mod font;
mod geometry;
mod latex;

pub use display_list::{Cells, Item, Rgba, Scene, Shape, Stroke, Text};
pub use font::{Extent, Family, Font};
pub use geometry::{Path, Point, Rect, Segment};
pub use latex::{Anchor, Label};
