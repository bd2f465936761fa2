//! What has been plotted where: for tooltips, gestures and tables of numbers.

mod gestures;
mod hit;
mod table;

use std::sync::Arc;

pub use hit::Hit;
use rootscope_model::{Function, Graph, Histogram, Pie, PolyHistogram, Scatter, Xy};
use rootscope_scene::Rect;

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
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Plotted {
    pub source: Source,
    pub warp: Warp,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Source {
    Histogram(Arc<Histogram>),
    Polygons(Arc<PolyHistogram>),
    Graph(Arc<Graph>),
    Scatter(Arc<Scatter>),
    /// With the values that were drawn.
    Function(Arc<Function>, Arc<Histogram>),
    /// With the number and the outline of each slice.
    Pie(Arc<Pie>, Vec<(usize, Vec<Xy>)>),
}

impl Source {
    fn name(&self) -> &str {
        match self {
            Self::Histogram(histogram) => &histogram.name,
            Self::Polygons(histogram) => &histogram.base.name,
            Self::Graph(graph) => &graph.name,
            Self::Scatter(scatter) => &scatter.graph.name,
            Self::Function(function, _) => &function.name,
            Self::Pie(pie, _) => &pie.name,
        }
    }
}
