//! What has been plotted where: for tooltips, gestures and tables of numbers.

mod gestures;
mod hit;
mod space;
mod table;

use std::sync::Arc;

pub use hit::Hit;
use rootscope_model::{Cloud, Function, Graph, Graph2D, Histogram, Parallel, Pie, PolyHistogram, Scatter, Trail, Xy};
use rootscope_scene::Rect;
pub use space::Slicer;
pub(crate) use space::{Picks, Slicing};

use crate::space::Space;
use crate::warp::Warp;
use crate::{Frame, Scale};

/// The plot in one pad.
#[derive(Debug, Clone, PartialEq)]
pub struct Region {
    pub frame: Frame,
    /// The bar of colours, and its scale.
    pub palette: Option<(Rect, Scale)>,
    /// For x, y and the palette, the region whose zoom applies; nothing if the plot cannot be zoomed.
    pub zoomed_with: Option<[usize; 3]>,
    pub(crate) pad: Option<u32>,
    pub(crate) plotted: Vec<Plotted>,
    /// Of a plot in three dimensions, whose frame is the whole pad in the units of its projection.
    pub(crate) space: Option<Space>,
    pub(crate) slicing: Option<Slicing>,
}

impl crate::Picture {
    /// The frame of the first plot, if that is flat and its x and y are values.
    pub fn flat_frame(&self) -> Option<Frame> {
        let is_parallel = |plotted: &Plotted| matches!(plotted.source, Source::Parallel(..));
        self.regions
            .first()
            .filter(|first| first.space.is_none() && !first.plotted.iter().any(is_parallel))
            .map(|first| first.frame)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Plotted {
    pub source: Source,
    pub warp: Warp,
    pub picks: Picks,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Source {
    Histogram(Arc<Histogram>),
    Polygons(Arc<PolyHistogram>),
    Graph(Arc<Graph>),
    Scatter(Arc<Scatter>),
    /// With the values that were drawn.
    Function(Arc<Function>, Arc<Histogram>),
    /// With the x, y and z of each node, and the value there.
    Lattice(Arc<Function>, Arc<[Vec<f64>; 3]>, Arc<[f64]>),
    /// Values that were interpolated.
    Samples(Arc<Histogram>),
    Graph2D(Arc<Graph2D>),
    Cloud(Arc<Cloud>),
    Trail(Arc<Trail>),
    /// With the scale of each axis.
    Parallel(Arc<Parallel>, Vec<Scale>),
    /// With the number and the outline of each slice.
    Pie(Arc<Pie>, Vec<(usize, Vec<Xy>)>),
}

impl Source {
    fn name(&self) -> &str {
        match self {
            Self::Histogram(histogram) | Self::Samples(histogram) => &histogram.name,
            Self::Polygons(histogram) => &histogram.base.name,
            Self::Graph(graph) => &graph.name,
            Self::Scatter(scatter) => &scatter.graph.name,
            Self::Function(function, _) | Self::Lattice(function, ..) => &function.name,
            Self::Graph2D(graph) => &graph.name,
            Self::Cloud(cloud) => &cloud.graph.name,
            Self::Trail(trail) => &trail.name,
            Self::Parallel(rows, _) => &rows.title,
            Self::Pie(pie, _) => &pie.name,
        }
    }
}
