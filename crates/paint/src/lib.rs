//! Paints a model with a draw option into a scene, as ROOT 6 does, and says what lies under the pointer.

mod axis;
mod canvas;
mod colors;
mod curves;
mod error_bars;
mod figures;
mod fills;
mod frame;
mod function;
mod graph;
mod histogram;
mod markers;
mod number;
mod options;
mod pad;
mod panels;
mod parts;
mod paves;
mod pie;
mod plotted;
mod space;
mod thinning;
mod warp;
mod writing;

pub use colors::{color_in, named_palette, palette_names, palette_number, standard_color};
pub use frame::{Frame, Scale, Zoom};
pub use options::{PadWords, cut_names, without_pad_words};
pub use parts::{Part, Piece};
pub use plotted::{Hit, Region, Slicer};
use rootscope_model::{Drawable, Pave};
use rootscope_scene::Scene;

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
    /// One for each pad that has a plot, in the order of painting.
    pub regions: Vec<Region>,
    /// What was asked for or stored with the object, but is not in the picture.
    pub notices: Vec<String>,
    /// Empty, unless the picture is from [`paint_in_parts`]. Each comes before those that hold it.
    pub parts: Vec<Part>,
    /// Likewise: the titles and the boxes of statistics that were made for it, with their places and lines.
    pub boxes: Vec<Pave>,
    kept: Vec<space::Kept>,
}

/// Paints `object`. An empty `option` stands for the one stored with the object, or else the default. `zooms` has
/// an entry for each region, as far as any is zoomed. `cuts` are the graphical cuts that the option names.
pub fn paint(object: &Drawable, option: &str, cuts: &[Drawable], zooms: &[Zoom], viewport: Viewport) -> Picture {
    paint_turned(None, object, option, cuts, zooms, viewport)
}

/// As [`paint`], but quicker if given a picture that differs only in the angles of its plots.
pub fn paint_turned(
    before: Option<&Picture>,
    object: &Drawable,
    option: &str,
    cuts: &[Drawable],
    zooms: &[Zoom],
    viewport: Viewport,
) -> Picture {
    paint_on(&|| in_space(before, zooms, viewport), object, option, cuts).finish()
}

/// As [`paint_turned`], and tells which items of the scene belong to what.
pub fn paint_in_parts(
    before: Option<&Picture>,
    object: &Drawable,
    option: &str,
    cuts: &[Drawable],
    zooms: &[Zoom],
    viewport: Viewport,
) -> Picture {
    let start = || {
        let mut pad = in_space(before, zooms, viewport);
        pad.parts = Some(Vec::new());
        pad
    };
    paint_on(&start, object, option, cuts).finish()
}

fn in_space(before: Option<&Picture>, zooms: &[Zoom], viewport: Viewport) -> pad::Pad {
    let mut pad = pad::Pad::new(viewport, zooms);
    pad.kept_before = before.map(|picture| picture.kept.clone()).unwrap_or_default();
    pad.space_painter = Some(space::painter);
    pad
}

/// Paints a second time if margins turn out to be too narrow.
fn paint_on(start: &dyn Fn() -> pad::Pad, object: &Drawable, option: &str, cuts: &[Drawable]) -> pad::Pad {
    let mut pad = start();
    canvas::paint_alone(&mut pad, object, option, cuts);
    if !pad.cramped.is_empty() {
        let widened = std::mem::replace(&mut pad, start()).cramped;
        pad.widened = widened;
        canvas::paint_alone(&mut pad, object, option, cuts);
    }
    pad
}

/// As [`paint`], but without the code for three dimensions. Gives nothing for a picture that needs that.
pub fn paint_flat(
    object: &Drawable,
    option: &str,
    cuts: &[Drawable],
    zooms: &[Zoom],
    viewport: Viewport,
) -> Option<Picture> {
    let pad = paint_on(&|| pad::Pad::new(viewport, zooms), object, option, cuts);
    (!pad.needs_space).then(|| pad.finish())
}
