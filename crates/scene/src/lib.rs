//! A display list that knows no back end, with fonts and text layout. Lengths are CSS pixels, from the top left.

mod bitmap;
mod display_list;
mod font;
mod geometry;
mod solid;
mod text;

pub use bitmap::Bitmap;
pub use display_list::{Cells, Fill, Item, Rgba, Scene, Shape, Stipple, Stroke, Text};
pub use font::{Extent, Font};
pub use geometry::{Path, Point, Rect, Segment};
pub use solid::{Corner, Mesh, Projection, Solid};
pub use text::{Anchor, Label, Level, Notation};
