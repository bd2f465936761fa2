//! Typed histograms, graphs, functions and canvases, and operations on them. ROOT's member names stop in `from_root`
//! and `to_root`.

mod attributes;
mod axis;
mod binning;
pub mod bulk;
mod charts;
mod csv;
pub mod efficiency;
mod figure;
mod from_root;
mod function;
mod graph;
mod histogram;
mod hyper;
mod operations;
mod overlay;
mod pad;
mod pave;
mod round;
mod space;
mod statistics;
mod theme;
mod to_root;

use std::sync::Arc;

pub use attributes::{Color, FillStyle, LineStyle, MarkerStyle, Style, TextStyle};
pub use axis::{Axis, AxisStyle, Bins, Framing, LabelChange, LabelDirection};
pub use binning::Binning;
pub use charts::{Collection, Pie, PolarGrid, PolyBin, PolyHistogram, Scatter, Slice};
pub use csv::csv_field;
pub use figure::{Bevel, Figure, Primitive, Ruler, Sector, Text, TextKind, Xy};
pub use from_root::{Error, Kind};
pub use function::{Body, FitSummary, Function, Knot, Parameter};
pub use graph::{ErrorBars, ExtraErrors, Graph, Role};
pub use histogram::{ErrorMode, Histogram, Profile, Spread};
pub use hyper::HyperHistogram;
pub use operations::{Comparison, Interval, Rebinning, Refusal, Selection, Weighting};
pub use pad::{Pad, Panel};
pub use pave::{Content, Legend, LegendEntry, Lines, Pave, PaveOutline, StatisticsChoice};
pub use round::Divisions;
use serde::{Deserialize, Serialize};
pub use space::{Cloud, Column, Graph2D, Mark, Parallel, Trail, Xyz};
pub use statistics::Moments;
pub use theme::Theme;

/// Something that a painter can draw.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Drawable {
    Histogram(Arc<Histogram>),
    PolyHistogram(Arc<PolyHistogram>),
    Hyper(Arc<HyperHistogram>),
    Stack(Arc<Collection>),
    Graph(Arc<Graph>),
    Graph2D(Arc<Graph2D>),
    MultiGraph(Arc<Collection>),
    Scatter(Arc<Scatter>),
    Cloud(Arc<Cloud>),
    Trail(Arc<Trail>),
    Parallel(Arc<Parallel>),
    Function(Arc<Function>),
    Pie(Arc<Pie>),
    PolarGrid(Arc<PolarGrid>),
    Pad(Arc<Pad>),
    /// A plot, and the graph in a low panel beneath it that shares its x axis.
    Paneled(Arc<[Drawable; 2]>),
    /// Things that are drawn one after the other, each with its own option.
    Group(Vec<Layer>),
    Primitive(Box<Primitive>),
    Pave(Box<Pave>),
    Ruler(Box<Ruler>),
    /// The palette for what follows: its name, its number, or `#rrggbb` for each of its colours.
    Palette(String),
    /// Names something that cannot be drawn.
    Unpainted(String),
}

impl Drawable {
    pub fn above(self, panel: Graph) -> Self {
        Self::Paneled([self, Self::Graph(panel.into())].into())
    }

    /// Itself, without any panel beneath it.
    pub fn main(&self) -> &Self {
        if let Self::Paneled(panels) = self { &panels[0] } else { self }
    }
}

/// An object in a list, with its draw option.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Layer {
    pub object: Drawable,
    pub option: String,
    /// Tells the objects of one canvas apart, for those that refer to others.
    pub id: Option<u32>,
    pub wording: Wording,
}

/// Where a draw option comes from, which decides how it is read.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Wording {
    /// From a file. Letters without a meaning are passed over.
    Stored,
    /// From the user, who is told of any slip.
    Typed,
    /// From the user, for an object that has axes of its own whatever the option says.
    Alone,
}

impl Layer {
    pub fn new(object: Drawable, option: &str) -> Self {
        Self { object, option: option.into(), id: None, wording: Wording::Stored }
    }
}
