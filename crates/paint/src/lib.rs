//! Paints a model with a draw option into a scene, in ROOT 6's default look, and says what lies under the pointer.

mod axis;
mod colors;
mod frame;
mod graph;
mod histogram;
mod marks;
mod number;
mod options;
mod pad;
mod paves;
mod thinning;

pub use frame::{Frame, Scale, Zoom};
use rootscope_model::Drawable;
use rootscope_scene::{Point, Rect, Scene};

/// The room to paint in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Viewport {
    /// In CSS pixels.
    pub width: f64,
    pub height: f64,
    /// Device pixels per CSS pixel. Dense data is reduced to this grid.
    pub density: f64,
}

/// A painted object.
#[derive(Debug, Clone, PartialEq)]
pub struct Picture {
    pub scene: Scene,
    pub frame: Frame,
    /// What was asked for or stored with the object, but is not in the picture.
    pub notices: Vec<String>,
}

/// What lies under the pointer.
#[derive(Debug, Clone, PartialEq)]
pub struct Hit {
    pub lines: Vec<String>,
    pub region: Rect,
}

/// Why there is no picture.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("Histograms in three dimensions cannot be drawn yet. Their members can be inspected.")]
    ThreeDimensions,
}

/// Paints `object`. An empty `option` stands for the one stored with the object, or else the default.
pub fn paint(object: &Drawable, option: &str, zoom: Zoom, viewport: Viewport) -> Result<Picture, Error> {
    let mut pad = pad::Pad::new(viewport);
    let frame = match object {
        Drawable::Histogram(histogram) => histogram::paint(&mut pad, histogram, option, zoom)?,
        Drawable::Graph(graph) => graph::paint(&mut pad, graph, option, zoom),
    };
    Ok(Picture { scene: pad.scene, frame, notices: pad.notices })
}

/// The bin or point at `at`, in an object that was painted in `frame`.
pub fn hit(object: &Drawable, frame: &Frame, at: Point) -> Option<Hit> {
    match object {
        _ if !frame.rect().contains(at) => None,
        Drawable::Histogram(histogram) => histogram::hit(histogram, frame, at),
        Drawable::Graph(graph) => graph::hit(graph, frame, at),
    }
}
