//! The fields of lines, fills, markers and text.

use rootscope_model::{Color, FillStyle, LineStyle, MarkerStyle, Style, TextStyle};

use crate::form::Form;

#[rustfmt::skip]
const DASHES: &[(i32, &str)] = &[
    (1, "Solid"), (2, "Dashed"), (3, "Dotted"), (4, "Dash, dot"), (5, "Long dash, dot"), (6, "Dash, three dots"),
    (7, "Wide dashes"), (8, "Dash, two dots"), (9, "Long dashes"), (10, "Very long dash, dot"),
];
#[rustfmt::skip]
const PATTERNS: &[(i32, &str)] = &[
    (0, "None"), (1001, "Solid"), (3001, "Dense dots"), (3002, "Dots"), (3003, "Sparse dots"), (3004, "Rising lines"),
    (3005, "Falling lines"), (3006, "Upright lines"), (3007, "Level lines"), (3013, "Net"), (3345, "Wide hatching"),
    (3354, "Wide hatching, mirrored"), (3344, "Wide cross-hatching"),
];
#[rustfmt::skip]
const MARKERS: &[(i32, &str)] = &[
    (1, "Dot"), (7, "Large dot"), (2, "Plus"), (3, "Asterisk"), (5, "Cross"), (20, "Circle"), (21, "Square"),
    (22, "Triangle"), (23, "Triangle, down"), (33, "Diamond"), (29, "Star"), (34, "Thick plus"), (47, "Thick cross"),
    (24, "Open circle"), (25, "Open square"), (26, "Open triangle"), (32, "Open triangle, down"), (27, "Open diamond"),
    (30, "Open star"), (28, "Open thick plus"), (46, "Open thick cross"),
];
#[rustfmt::skip]
pub(crate) const FONTS: &[(i32, &str)] = &[
    (4, "Sans"), (6, "Sans, bold"), (5, "Sans, italic"), (7, "Sans, bold italic"), (13, "Serif"), (2, "Serif, bold"),
    (1, "Serif, italic"), (3, "Serif, bold italic"), (8, "Typewriter"), (10, "Typewriter, bold"),
    (9, "Typewriter, italic"), (11, "Typewriter, bold italic"),
];
#[rustfmt::skip]
const ALIGNMENTS: &[(i32, &str)] = &[
    (11, "Left, bottom"), (12, "Left, middle"), (13, "Left, top"), (21, "Centre, bottom"), (22, "Centre, middle"),
    (23, "Centre, top"), (31, "Right, bottom"), (32, "Right, middle"), (33, "Right, top"),
];

/// The same font in another family.
pub(crate) fn in_family(font: i32, family: i32) -> i32 {
    10 * family + if font == 0 { 2 } else { font % 10 }
}

impl Form<'_, '_> {
    pub fn line(&mut self, line: &mut LineStyle) {
        self.color("line.color", "Colour", &mut line.color);
        self.whole("line.width", "Width", [0, 30], &mut line.width);
        self.numbered("line.dash", "Dashes", DASHES, &mut line.dash);
    }

    pub fn fill(&mut self, fill: &mut FillStyle) {
        // A colour that is chosen should show.
        if self.group("Fill").color("fill.color", "Colour", &mut fill.color) && !(1000..4000).contains(&fill.pattern) {
            fill.pattern = 1001;
        }
        self.numbered("fill.pattern", "Pattern", PATTERNS, &mut fill.pattern);
    }

    pub fn marker(&mut self, marker: &mut MarkerStyle) {
        self.group("Marker").color("marker.color", "Colour", &mut marker.color);
        self.numbered("marker.shape", "Shape", MARKERS, &mut marker.shape);
        self.number("marker.size", "Size", [0.0, 20.0, 0.1], &mut marker.size);
    }

    pub fn style(&mut self, style: &mut Style) {
        self.group("Line").line(&mut style.line);
        self.fill(&mut style.fill);
        self.marker(&mut style.marker);
    }

    /// Tells which of the three had an edit.
    pub fn letters(&mut self, of: &str, color: &mut Color, font: &mut i32, size: &mut f64) -> [bool; 3] {
        let is_colored = self.color(&format!("{of}.color"), "Colour", color);
        let mut family = *font / 10;
        let has_font = self.numbered(&format!("{of}.font"), "Font", FONTS, &mut family);
        *font = if has_font { in_family(*font, family) } else { *font };
        // The size of a font of precision 3 is in pixels.
        let sizes = if *font % 10 == 3 { [0.0, 300.0, 1.0] } else { [0.0, 1.0, 0.005] };
        [is_colored, has_font, self.number(&format!("{of}.size"), "Size", sizes, size)]
    }

    pub fn alignment(&mut self, text: &mut TextStyle) -> bool {
        self.numbered("text.align", "Alignment", ALIGNMENTS, &mut text.align)
    }
}
