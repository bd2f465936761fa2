//! Detector geometries: solids, the graph of volumes, navigation, meshes and ray tracing, from ROOT files and GDML.
//! Lengths are in cm, angles in radians, and densities in g/cm³.

mod display;
mod from_root;
mod gdml;
mod graph;
mod hierarchy;
mod material;
mod mesh;
mod navigation;
mod outline;
mod overlaps;
mod shape;
mod solid;
mod space;
mod weight;

pub use display::{Display, Frame, Looks, Meshes, Overview, Picked, Selection};
pub use from_root::{Palette, Trail, trails};
pub use gdml::{Included, included_by};
pub use graph::Geometry;
pub use material::element;
pub use navigation::{Crossing, Location, Step};
pub use outline::{Details, Row, Rows};
pub use overlaps::{Overlap, OverlapCheck};
pub use weight::Weight;

/// Why a geometry cannot be read, or a question about it cannot be answered.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub String);

impl From<String> for Error {
    fn from(cause: String) -> Self {
        Self(cause)
    }
}

type Result<T> = std::result::Result<T, Error>;
