//! Canvases, pads, primitives, styles and controls.

mod attributes;
mod boxes;
mod canvas;
mod colors;
mod constants;
mod controls;
mod curly;
mod division;
mod figures;
mod framing;
mod layout;
mod legend;
mod pad;
mod pad_table;
mod palette;
mod paves;
mod pie;
mod points;
mod ruler;
mod saving;
mod stored;
mod style;
mod style_table;
mod texts;

pub(crate) use canvas::{pictures, update};
pub(crate) use colors::{color, number_of};
pub(crate) use controls::{controls, operate};
pub(crate) use pad::{append, clear, drawn, layers};
pub(super) use stored::revive;
pub(crate) use style::{function_style, histogram_style, plain_style, setting, style_axes};

use super::*;

pub(super) const TABLES: &[&Table] = &[
    &constants::CONSTANTS,
    &attributes::LINE,
    &attributes::FILL,
    &attributes::MARKER,
    &attributes::TEXT,
    &attributes::OBJECT,
    &colors::COLOR,
    &palette::PALETTE,
    &style_table::STYLE,
    &style_table::ROOT,
    &style_table::CANDLE,
    &pad_table::GLOBALS,
    &pad_table::VIRTUAL_PAD,
    &pad_table::PAD,
    &layout::COORDINATES,
    &layout::FRAME_TABLE,
    &layout::VIEW_TABLE,
    &canvas::CANVAS,
    &saving::SAVING,
    &palette::EXEC,
    &figures::LINE,
    &figures::ARROW,
    &figures::BOX,
    &figures::RAISED_BOX,
    &figures::ELLIPSE,
    &figures::ARC,
    &figures::CROWN,
    &figures::MARKER,
    &figures::CORNERS,
    &points::POLYLINE,
    &points::POLYMARKER,
    &points::IN_PLANE,
    &points::POLYLINE_3D,
    &points::POLYMARKER_3D,
    &points::IN_SPACE,
    &curly::LINE,
    &curly::ARC,
    &texts::TEXT,
    &texts::LATEX,
    &texts::MATH_TEXT,
    &texts::ANNOTATION,
    &paves::PAVE,
    &paves::LABEL,
    &paves::TEXT,
    &paves::PILE,
    &paves::DIAMOND,
    &paves::COPIES,
    &boxes::STATISTICS,
    &boxes::PALETTE,
    &legend::LEGEND,
    &legend::ENTRY,
    &ruler::RULER,
    &pie::PIE,
    &pie::SLICE,
    &controls::BAR,
    &controls::BUTTON,
    &controls::SLIDER,
];

/// TObject's flag for what is deleted with the pad that it is drawn in.
const CAN_DELETE: u32 = 1;

/// What a getter or a setter is about: the name that it was called by, without `Get` or `Set`.
fn member(c: &Machine) -> String {
    c.called().get(3..).unwrap_or_default().into()
}

/// A text to draw. Bytes that are no UTF-8 are Latin-1, as ROOT's fonts take them.
fn shown_text(c: &Machine, index: usize) -> Result<String> {
    Ok(String::from_utf8(c.bytes(index)?)
        .unwrap_or_else(|bad| bad.as_bytes().iter().map(|&byte| char::from(byte)).collect()))
}

/// Four arguments in a row, as two points.
fn corners_from(c: &Machine, first: usize) -> [rootscope_model::Xy; 2] {
    [c.numbers_from(first), c.numbers_from(first + 2)]
}

/// The same, as the lower left and the upper right corner.
fn sorted_corners_from(c: &Machine, first: usize) -> [rootscope_model::Xy; 2] {
    let [a, b] = corners_from(c, first);
    [[a[0].min(b[0]), a[1].min(b[1])], [a[0].max(b[0]), a[1].max(b[1])]]
}

/// Adds a new object to the current pad, which will delete it.
fn hand_over(c: &mut Machine, object: Ref, option: &str) -> Result<Ref> {
    c.set_bits(object, c.bits(object)? | CAN_DELETE)?;
    append(c, object, option).map(|()| object)
}

/// Gives an object that has been read the look of gStyle, if `gROOT->ForceStyle()` asks for that.
pub(super) fn force_style(c: &mut Machine, object: Ref) -> Result<Ref> {
    if style_table::is_forced(c) {
        style::apply(c, object)?;
    }
    Ok(object)
}

/// Tells the layers of a canvas apart.
pub(crate) fn id_of(object: Ref) -> u32 {
    (object.0 >> 32) as u32 ^ (object.0 as u32 ^ 1 << 31).reverse_bits()
}
