//! Canvases, pads, primitives, styles and controls.

use rootscope_model::{Axis, Style};

use super::*;
use crate::{Control, Picture};

pub(super) const TABLES: &[&Table] = &[];

/// Adds an object to the current pad, making a canvas if there is none. It is drawn from its `Native::portrait`.
pub(crate) fn append(c: &mut Machine, object: Ref, option: &str) -> Result<()> {
    Ok(())
}

/// Empties the current pad, as the Draw of a plot with axes of its own does. It makes a canvas if there is none.
pub(crate) fn clear(c: &mut Machine) -> Result<()> {
    Ok(())
}

/// The objects in the current pad, with their options.
pub(crate) fn drawn(c: &mut Machine) -> Result<Vec<(Ref, String)>> {
    Ok(Vec::new())
}

/// The colour that ROOT numbers so, with an opacity from 0 to 1 if one is given.
pub(crate) fn color(c: &mut Machine, number: i64, alpha: Option<f64>) -> Result<rootscope_model::Color> {
    Ok(rootscope_model::Color::Numbered(number as i32))
}

/// What gStyle gives a new histogram, and whether it shows statistics.
pub(crate) fn histogram_style(c: &mut Machine) -> Result<(Style, bool)> {
    Ok((Style::default(), true))
}

/// What gStyle gives a new function.
pub(crate) fn function_style(c: &mut Machine) -> Result<Style> {
    Ok(Style::PLAIN)
}

/// Gives the axes of a new histogram, graph or function the look that gStyle has for them.
pub(crate) fn style_axes(c: &mut Machine, axes: &mut [Axis; 3]) -> Result<()> {
    Ok(())
}

/// As `gPad->Update()`: the host may show the current canvas.
pub(crate) fn update(c: &mut Machine) -> Result<()> {
    Ok(())
}

pub(crate) fn pictures(c: &mut Machine) -> Result<Vec<Picture>> {
    Ok(Vec::new())
}

pub(crate) fn controls(c: &mut Machine) -> Result<Vec<Control>> {
    Ok(Vec::new())
}

pub(crate) async fn operate(c: &mut Machine, widget: u32, range: Option<[f64; 2]>) -> Result<()> {
    Ok(())
}

pub(super) fn revive(c: &mut Machine, class: &str, object: Drawable) -> Result<Ref> {
    fail!("A macro cannot use a stored {class}")
}
