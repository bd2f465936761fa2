//! The surface being painted, with ROOT's default margins and its way of sizing text.

use rootscope_model::FillStyle;
use rootscope_scene::{Font, Item, Label, Rect, Scene, Shape, Stroke};

use crate::colors::{self, BLACK, WHITE};
use crate::options::Options;
use crate::{Frame, Scale, Viewport};

const MARGIN: f64 = 0.1;

/// ROOT measures text at this share of its nominal size, and scales by it once more when it draws.
const FONT_SCALE: f64 = 0.933_760_68;

pub(crate) struct Pad {
    pub scene: Scene,
    pub density: f64,
    pub notices: Vec<String>,
}

impl Pad {
    pub fn new(Viewport { width, height, density }: Viewport) -> Self {
        let mut pad = Self { scene: Scene::new(width.max(1.0), height.max(1.0)), density, notices: Vec::new() };
        let whole = pad.rect([0.0, 1.0], [0.0, 1.0]);
        pad.scene.add(Shape { path: whole.into(), fill: Some(WHITE), stroke: None, crisp: true });
        pad
    }

    /// A rectangle from shares of the pad, with y going up.
    pub fn rect(&self, x: [f64; 2], y: [f64; 2]) -> Rect {
        let Scene { width, height, .. } = self.scene;
        Rect { left: x[0] * width, right: x[1] * width, bottom: (1.0 - y[0]) * height, top: (1.0 - y[1]) * height }
    }

    pub fn x_scale(&self, range: [f64; 2], options: &Options) -> Scale {
        Scale::new(range, options.log[0], [MARGIN, 1.0 - MARGIN].map(|share| share * self.scene.width))
    }

    pub fn y_scale(&self, range: [f64; 2], options: &Options) -> Scale {
        Scale::new(range, options.log[1], [1.0 - MARGIN, MARGIN].map(|share| share * self.scene.height))
    }

    /// A text size in pixels. It is a share of the pad's shorter side, unless the font's precision is 3.
    pub fn nominal_size(&self, font: i32, size: f64) -> f64 {
        let side = self.scene.width.min(self.scene.height);
        (if font % 10 == 3 { size } else { size * side }).clamp(0.0, side)
    }

    pub fn clip(&mut self, rect: Option<Rect>) {
        self.scene.items.push(Item::Clip(rect));
    }

    pub fn outline(&mut self, frame: &Frame) {
        self.scene.add(Shape { path: frame.rect().into(), fill: None, stroke: Some(Stroke::thin(BLACK)), crisp: true });
    }

    /// Tells the user what the picture lacks.
    pub fn note_omissions(&mut self, options: &Options, left_out: &[String], fill: Option<FillStyle>) {
        let ignored =
            options.ignored.iter().map(|word| format!("The option \"{word}\" is not supported for this object."));
        self.notices.extend(ignored);
        if !left_out.is_empty() {
            let more = if left_out.len() > 4 { format!(", and {} more", left_out.len() - 4) } else { String::new() };
            self.notices.push(format!("Not drawn: {}{more}.", left_out[..left_out.len().min(4)].join(", ")));
        }
        if fill.is_some_and(colors::is_pattern) {
            self.notices.push("The fill pattern is shown as a tint.".into());
        }
    }

    /// Tells the user how many of the things to draw had no place on the scales.
    pub fn note_unplaced(&mut self, count: usize, what: &str) {
        if count > 0 {
            self.notices.push(format!("Not drawn: {count} {what}."));
        }
    }
}

/// Text as ROOT draws it for a nominal size in pixels.
pub(crate) fn label(text: &str, font: i32, nominal: f64) -> Label {
    Label::new(text, Font::from_code(font), ((nominal * FONT_SCALE).round() * FONT_SCALE).round().max(1.0))
}

/// Text as ROOT measures it when it fits a box round it.
pub(crate) fn measured(text: &str, font: i32, nominal: f64) -> rootscope_scene::Extent {
    Label::new(text, Font::from_code(font), (nominal * FONT_SCALE).round().max(1.0)).extent()
}
