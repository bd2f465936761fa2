//! The code for three dimensions is reached only through here, so a module that never asks for it is linked without.

use std::sync::OnceLock;

use rootscope_model::Drawable;
use rootscope_paint::{Picture, Viewport, Zoom};
use rootscope_scene::{Bitmap, Shape, Solid};

type Paint = fn(Option<&Picture>, &Drawable, &str, &[Drawable], &[Zoom], Viewport) -> Picture;

pub(crate) struct Painters {
    pub paint: Paint,
    pub paint_in_parts: Paint,
    pub on_device: fn(&Solid, f64) -> (Bitmap, Vec<Shape>),
}

pub(crate) static PAINTERS: OnceLock<Painters> = OnceLock::new();

pub fn use_space() {
    _ = PAINTERS.set(Painters {
        paint: rootscope_paint::paint_turned,
        paint_in_parts: rootscope_paint::paint_in_parts,
        on_device: Solid::on_device,
    });
}
