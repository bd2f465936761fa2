//! Typed histograms and graphs, and operations on them. ROOT's member names stop in `from_root` and `to_root`.

mod attributes;
mod axis;
mod binning;
mod from_root;
mod graph;
mod histogram;
mod round;
mod statistics;
mod to_root;

pub use attributes::{Color, FillStyle, LineStyle, MarkerStyle, Style};
pub use axis::{Axis, AxisStyle, Bins};
pub use binning::Binning;
pub use from_root::{Error, Kind};
pub use graph::{ErrorBars, Graph};
pub use histogram::{ErrorMode, Histogram, Profile, Spread};
pub use round::Divisions;
use serde::{Deserialize, Serialize};
pub use statistics::Moments;

/// Something that a painter can draw.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Drawable {
    Histogram(Box<Histogram>),
    Graph(Box<Graph>),
}
