//! Writes scenes as files. All formats show the same thing, since each only spells out the scene.

mod cells;
mod eps;
mod fonts;
mod pdf;
#[cfg(feature = "raster")]
mod raster;
mod svg;

pub use eps::eps;
pub use fonts::{Fonts, lacking_characters};
pub use pdf::pdf;
#[cfg(feature = "raster")]
pub use raster::{encode_png, rasterize};
pub use svg::svg;

/// Printed points for each of a scene's pixels.
const POINTS_PER_PIXEL: f64 = 0.75;

/// Why a file could not be written.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("The font \"{0}\" is missing or damaged.")]
    Font(&'static str),
    #[error("The picture is too large, or has no size.")]
    Size,
}

/// A length, to a hundredth of a pixel.
struct Short(f64);

impl std::fmt::Display for Short {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        ((self.0 * 100.0).round() / 100.0 + 0.0).fmt(formatter)
    }
}
