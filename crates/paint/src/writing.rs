//! Measures and paints text in a pad.

use rootscope_model::{Color, TextKind, TextStyle};
use rootscope_scene::{Anchor, Label, Level, Notation, Point};

use crate::pad::Pad;

impl Pad {
    /// The length of which text sizes are shares.
    pub fn shorter_side(&self) -> f64 {
        self.here.rect.width().min(self.here.rect.height())
    }

    /// A text's nominal size in pixels.
    pub fn text_size(&self, style: TextStyle) -> f64 {
        (if style.font % 10 == 3 { style.size } else { style.size * self.shorter_side() }).clamp(0.0, 5000.0)
    }

    /// The style with its size given in pixels.
    pub fn sized(&self, style: TextStyle, pixels: f64) -> TextStyle {
        TextStyle { size: if style.font % 10 == 3 { pixels } else { pixels / self.shorter_side().max(1.0) }, ..style }
    }

    pub fn label(&self, text: &str, kind: TextKind, style: TextStyle) -> Label {
        // Fonts of the two lowest precisions know no TLatex.
        let notation = match kind {
            TextKind::Latex if style.font % 10 >= 2 => Notation::Latex,
            TextKind::Tex => Notation::Tex,
            _ => Notation::Plain,
        };
        Label::new(text, notation, style.font, self.text_size(style))
    }

    pub fn text_width(&self, text: &str, style: TextStyle) -> f64 {
        self.label(text, TextKind::Latex, style).extent().width
    }

    /// Paints TLatex.
    pub fn write(&mut self, text: &str, at: Point, style: TextStyle) {
        self.write_as(TextKind::Latex, text, at, style);
    }

    pub fn write_as(&mut self, kind: TextKind, text: &str, at: Point, style: TextStyle) {
        let mut anchor = Anchor::from_code(style.align);
        if anchor.level == Level::Middle && kind == TextKind::Plain {
            anchor.level = Level::Waist;
        }
        // As in ROOT, text that is anchored beyond its pad is left out, which pads that touch rely on.
        if self.text_size(style) > 0.0 && self.here.rect.grown(1e-6).contains(at) {
            let (label, colors) = (self.label(text, kind, style), &self.colors);
            let color = |number: Option<i32>| colors.rgba(number.map_or(style.color, Color::Numbered));
            label.place(&mut self.scene, at, anchor, style.angle.to_radians(), &color);
        }
    }
}
