//! The bundled fonts: three families with the metrics of Helvetica, Times and Courier, and three fonts of symbols.

use serde::{Deserialize, Serialize};

struct Face {
    name: &'static str,
    /// Sorted.
    characters: &'static [char],
    /// The low bytes and then the high bytes of all advances, and likewise of the ascents and the descents, in
    /// thousandths of the size. In that order they compress best.
    metrics: &'static [u8],
}

// FACES, in the order of `fonts.txt`.
include!(concat!(env!("OUT_DIR"), "/metrics.rs"));

/// One of the bundled fonts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Font(u8);

/// The width of some text, and how far its ink reaches above and below the baseline.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Extent {
    pub width: f64,
    pub ascent: f64,
    pub descent: f64,
}

impl Extent {
    pub fn height(self) -> f64 {
        self.ascent + self.descent
    }
}

const ITALIC: u8 = 1;
const BOLD: u8 = 2;

impl Font {
    pub(crate) const SANS: Self = Self(0);
    pub(crate) const SERIF: Self = Self(4);
    pub(crate) const MONO: Self = Self(8);
    /// Greek letters and the symbols of TLatex.
    pub(crate) const SYMBOL: Self = Self(12);
    /// The rarer symbols and alphabets of TeX.
    pub(crate) const MATH: Self = Self(13);
    pub(crate) const DINGBATS: Self = Self(14);

    /// The font for one of ROOT's codes, whose last digit is a precision.
    pub fn from_code(code: i32) -> Self {
        match code / 10 {
            1 | 15 => Self::SERIF.styled(false, true),
            number @ (2 | 3) => Self::SERIF.styled(true, number == 3),
            number @ 4..=7 => Self::SANS.styled(number >= 6, number % 2 == 1),
            number @ 8..=11 => Self::MONO.styled(number >= 10, number % 2 == 1),
            12 => Self::SYMBOL,
            13 => Self::SERIF,
            14 => Self::DINGBATS,
            _ => Self::SANS.styled(true, false),
        }
    }

    /// The fonts of symbols have one style only.
    pub(crate) fn styled(self, bold: bool, italic: bool) -> Self {
        if self < Self::SYMBOL { Self(self.0 & !3 | (u8::from(bold) * BOLD) | u8::from(italic)) } else { self }
    }

    /// The whole TrueType file.
    #[cfg(not(target_family = "wasm"))]
    pub fn file(self) -> &'static [u8] {
        FILES.iter().find(|(name, _)| *name == self.name()).map_or(&[], |(_, file)| file)
    }

    pub fn is_bold(self) -> bool {
        self < Self::SYMBOL && self.0 & BOLD != 0
    }

    pub fn is_italic(self) -> bool {
        self < Self::SYMBOL && self.0 & ITALIC != 0
    }

    /// The name of the font's file, without an extension.
    pub fn name(self) -> &'static str {
        self.face().name
    }

    fn face(self) -> &'static Face {
        FACES.get(usize::from(self.0)).unwrap_or(&FACES[0])
    }

    fn metrics(self, character: char) -> Option<[i16; 3]> {
        let face = self.face();
        let index = face.characters.binary_search(&character).ok()?;
        let byte = |plane: usize| face.metrics[plane * face.characters.len() + index];
        Some([0, 2, 4].map(|low| i16::from_le_bytes([byte(low), byte(low + 1)]))).filter(|[advance, ..]| *advance > 0)
    }

    pub fn has(self, character: char) -> bool {
        self.metrics(character).is_some()
    }

    /// This font, or else a bundled one that has the character.
    pub(crate) fn for_character(self, character: char) -> Self {
        let fallbacks = [self, Self::SYMBOL, Self::MATH, Self::SANS, Self::DINGBATS];
        fallbacks.into_iter().find(|font| font.has(character)).unwrap_or(self)
    }

    pub fn measure(self, text: &str, size: f64) -> Extent {
        let mut sum: Option<Extent> = None;
        for character in text.chars() {
            // The back end finds what is not bundled in some other font; East Asian characters are square.
            let guess = if character >= '\u{2E80}' { [1000, 800, 100] } else { [600, 700, 0] };
            let [width, ascent, descent] =
                self.metrics(character).unwrap_or(guess).map(|per_mille| f64::from(per_mille) * size / 1000.0);
            let so_far = sum.get_or_insert(Extent { width: 0.0, ascent, descent });
            *so_far = Extent {
                width: so_far.width + width,
                ascent: so_far.ascent.max(ascent),
                descent: so_far.descent.max(descent),
            };
        }
        sum.unwrap_or_default()
    }
}
