//! Styles for a whole canvas. They apply first, and the edits of single parts on top.

use rootscope_model::{AxisStyle, Bevel, Color, Content, FillStyle, Pad, Pave, Style, TextStyle, Theme};

use crate::attributes::{FONTS, in_family};
use crate::form::Form;

const STYLES: &[(&str, &str)] = &[
    ("", "As stored"),
    ("modern", "Modern"),
    ("publication", "Publication"),
    ("slides", "Slides"),
    ("dark", "Dark"),
    ("grey", "Greyscale"),
];
const NIGHT: [u8; 4] = [22, 26, 33, 255];
const CHALK: [u8; 4] = [226, 231, 239, 255];
/// ROOT's white, black, second white, and the grey and the blue that it uses by default, by their numbers.
const DARK_COLORS: [(i32, [u8; 4]); 5] =
    [(0, NIGHT), (1, CHALK), (10, NIGHT), (19, NIGHT), (602, [120, 174, 237, 255])];

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Look {
    /// White backgrounds, and no raised edges or shadows.
    is_clean: bool,
    /// Ticks all round, and no title or statistics.
    pub is_bare: bool,
    is_dark: bool,
    /// 0 leaves the fonts as they are.
    family: i32,
    text_scale: f64,
    least_width: i32,
}

impl Look {
    pub fn choose(form: &mut Form) -> Self {
        let style = form.group("Whole canvas").named("style", "Style", STYLES);
        let (family, text_scale, least_width) = match style {
            "modern" => (4, 1.0, 0),
            "publication" => (4, 1.3, 2),
            "slides" => (4, 1.55, 3),
            _ => (0, 1.0, 0),
        };
        let (is_bare, is_dark) = (style == "publication", style == "dark");
        let mut look = Self { is_clean: family > 0 || is_dark, is_bare, is_dark, family, text_scale, least_width };
        form.numbered("font", "Font", &[&[(0, "As stored")], FONTS].concat(), &mut look.family);
        form.number("textScale", "Text size ×", [0.3, 3.0, 0.05], &mut look.text_scale);
        let Theme { colors, grey, .. } = &mut form.walk.theme;
        *grey |= style == "grey";
        for (number, rgba) in DARK_COLORS.into_iter().filter(|_| is_dark) {
            match colors.binary_search_by_key(&number, |own| own.0) {
                Ok(index) => colors[index].1 = rgba,
                Err(index) => colors.insert(index, (number, rgba)),
            }
        }
        look
    }

    /// `has_palette` keeps room on the right.
    pub fn pad(self, pad: &mut Pad, has_palette: bool) {
        if self.is_clean {
            for panel in [&mut pad.background, &mut pad.frame] {
                (panel.style.fill.color, panel.bevel) = (Color::WHITE, Bevel::default());
            }
        }
        if self.is_bare {
            pad.ticks = pad.ticks.map(|ticks| ticks.max(1));
        }
        // Margins that an author chose may line pads up with each other.
        if pad.margins.as_flattened().iter().all(|margin| (margin - 0.1).abs() < 1e-6) && self.text_scale > 1.0 {
            let wide = 0.1 * self.text_scale.min(2.0);
            let spare = if self.is_bare { 0.06 } else { 0.1 };
            pad.margins = [[wide, wide], [if has_palette { wide + 0.03 } else { spare }, spare]];
        }
    }

    pub fn style(self, style: &mut Style) {
        if style.line.width > 0 {
            style.line.width = style.line.width.max(self.least_width);
        }
    }

    fn letters(self, font: &mut i32, size: &mut f64) {
        // In a pave, the font 0 stands for the pave's. 12 and 14 on are symbols.
        if self.family > 0 && matches!(*font / 10, 1..=11 | 13) {
            *font = in_family(*font, self.family);
        }
        *size *= self.text_scale;
    }

    pub fn text(self, text: &mut TextStyle) {
        self.letters(&mut text.font, &mut text.size);
    }

    pub fn axis(self, axis: &mut AxisStyle) {
        self.letters(&mut axis.label_font, &mut axis.label_size);
        self.letters(&mut axis.title_font, &mut axis.title_size);
    }

    pub fn pave(self, pave: &mut Pave) {
        // The size of a label is a share of its box.
        let scale = if matches!(pave.content, Content::Label(_)) { 1.0 } else { self.text_scale };
        Self { text_scale: scale, ..self }.text(&mut pave.text);
        if self.is_clean && pave.style.fill != FillStyle::HOLLOW {
            pave.style.fill.color = Color::WHITE;
        }
        if self.is_clean {
            pave.border = pave.border.min((!self.is_bare && pave.name != "title").into());
        }
        if self.is_dark && pave.text.color == Color::Exact([0, 0, 0, 255]) {
            pave.text.color = Color::BLACK;
        }
    }
}
