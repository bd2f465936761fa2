//! The bundled fonts, which have the metrics of Helvetica, Times and Courier.

// CHARACTERS, and for each font and character its advance, ascent and descent in thousandths of the size.
include!(concat!(env!("OUT_DIR"), "/metrics.rs"));

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Family {
    #[default]
    Sans,
    Serif,
    Mono,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Font {
    pub family: Family,
    pub bold: bool,
    pub italic: bool,
}

/// The width of some text, and how far its ink reaches above and below the baseline.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Extent {
    pub width: f64,
    pub ascent: f64,
    pub descent: f64,
}

impl Font {
    /// The font for one of ROOT's codes, whose last digit is a precision.
    pub fn from_code(code: i32) -> Self {
        let (family, bold, italic) = match code / 10 {
            number @ 1..=3 => (Family::Serif, number >= 2, number != 2),
            number @ 4..=7 => (Family::Sans, number >= 6, number % 2 == 1),
            number @ 8..=11 => (Family::Mono, number >= 10, number % 2 == 1),
            13 => (Family::Serif, false, false),
            _ => (Family::Sans, false, false),
        };
        Self { family, bold, italic }
    }

    /// The name of the font's file, without an extension.
    pub fn name(self) -> String {
        let family = ["sans", "serif", "mono"][self.family as usize];
        format!("{family}{}{}", if self.bold { "-bold" } else { "" }, if self.italic { "-italic" } else { "" })
    }

    fn number(self) -> usize {
        4 * self.family as usize + 2 * usize::from(self.bold) + usize::from(self.italic)
    }

    pub fn measure(self, text: &str, size: f64) -> Extent {
        text.chars().fold(Extent::default(), |sum, character| {
            let [width, ascent, descent] = match CHARACTERS.binary_search(&character) {
                Ok(index) => METRICS[self.number()][index],
                // The back end finds these in some other font; East Asian characters are square.
                Err(_) if character >= '\u{2E80}' => [1000, 800, 100],
                Err(_) => [600, 700, 0],
            }
            .map(|per_mille| f64::from(per_mille) * size / 1000.0);
            Extent { width: sum.width + width, ascent: sum.ascent.max(ascent), descent: sum.descent.max(descent) }
        })
    }
}
