//! Boxes of set text, and the pen that makes them. Both notations build on these.

use crate::{Extent, Font, Path, Point};

/// ROOT's text is this share of its nominal size, in whole pixels.
const FONT_SCALE: f64 = 0.933_760_68;

/// What the letters from `A` and from `a` stand for in the Symbol font.
const SYMBOL_LETTERS: [&str; 2] = ["ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", "αβχδεϕγηιφκλμνοπθρστυϖωξψζ"];

#[derive(Debug, Clone)]
pub(super) enum Part {
    Run { text: String, font: Font, size: f64, stretch: f64 },
    Line { path: Path, width: f64 },
}

/// Parts with their places and the numbers of their colours. The origin is the left end of the baseline.
#[derive(Debug, Clone, Default)]
pub(super) struct Block {
    pub extent: Extent,
    pub parts: Vec<(Point, Option<i32>, Part)>,
}

impl Block {
    pub fn blank(width: f64, ascent: f64, descent: f64) -> Self {
        Self { extent: Extent { width, ascent, descent }, parts: Vec::new() }
    }

    /// Adds another block with its origin at a point, and grows to hold it.
    pub fn put(&mut self, other: Self, x: f64, y: f64) {
        self.extent = Extent {
            width: self.extent.width.max(x + other.extent.width),
            ascent: self.extent.ascent.max(other.extent.ascent - y),
            descent: self.extent.descent.max(other.extent.descent + y),
        };
        self.parts.extend(other.parts.into_iter().map(|(at, color, part)| (at + Point::new(x, y), color, part)));
    }

    /// Adds another block at the right end. Its width may be negative.
    pub fn append(&mut self, other: Self) {
        let (x, width) = (self.extent.width, other.extent.width);
        self.put(other, x, 0.0);
        self.extent.width = x + width;
    }

    /// Adds another block, centred within `width`.
    pub fn put_centered(&mut self, other: Self, width: f64, y: f64) {
        let x = (width - other.extent.width) / 2.0;
        self.put(other, x, y);
    }

    pub fn draw(&mut self, pen: Pen, path: Path) {
        self.parts.push((Point::default(), pen.color, Part::Line { path, width: pen.rule() }));
    }

    pub fn draw_through(&mut self, pen: Pen, points: &[(f64, f64)]) {
        self.draw(pen, Path::through(points.iter().map(|&(x, y)| Point::new(x, y))));
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Pen {
    pub font: Font,
    /// Letters stand for Greek ones, as in ROOT's fonts 12 and 15.
    pub greek: bool,
    /// Nominal, in pixels.
    pub size: f64,
    pub color: Option<i32>,
}

impl Pen {
    pub fn new(font: i32, size: f64) -> Self {
        Self { font: Font::from_code(font), greek: matches!(font / 10, 12 | 15), size, color: None }
    }

    pub fn with_code(self, font: i32) -> Self {
        Self { color: self.color, ..Self::new(font, self.size) }
    }

    pub fn with_font(self, font: Font) -> Self {
        Self { font, greek: false, ..self }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { size: (self.size * factor).clamp(0.0, 10_000.0), ..self }
    }

    /// The size that the font is set at.
    pub fn em(self) -> f64 {
        (self.size * FONT_SCALE).round().max(1.0)
    }

    /// The thickness of fraction bars and accents.
    pub fn rule(self) -> f64 {
        (self.size / if self.font.is_bold() { 16.0 } else { 20.0 }).max(0.8)
    }

    fn translated(self, character: char) -> char {
        match character {
            _ if character.is_control() || character == '\u{A0}' => ' ',
            'A'..='Z' | 'a'..='z' if self.greek => {
                let letters = SYMBOL_LETTERS[usize::from(character.is_ascii_lowercase())];
                letters.chars().nth(character as usize % 32 - 1).unwrap_or(character)
            }
            '!'..='~' if self.font == Font::DINGBATS => {
                char::from_u32(0x2700 + character as u32 - 0x20).unwrap_or(character)
            }
            _ => character,
        }
    }

    /// Sets characters as they are, each in the nearest font that has it.
    pub fn write(self, text: &str) -> Block {
        let mut runs: Vec<(Font, String)> = Vec::new();
        for character in text.chars().map(|character| self.translated(character)) {
            match (runs.last_mut(), self.font.for_character(character)) {
                (Some((last, run)), font) if *last == font => run.push(character),
                (_, font) => runs.push((font, character.into())),
            }
        }
        let mut block = Block::default();
        for (font, text) in runs {
            let (size, extent) = (self.em(), font.measure(&text, self.em()));
            let parts = vec![(Point::default(), self.color, Part::Run { text, font, size, stretch: 1.0 })];
            block.append(Block { extent, parts });
        }
        block
    }

    /// Sets a symbol so that its ink reaches just so far above and below the baseline, and it has this width.
    pub fn fit(self, symbol: char, extent: Extent) -> Block {
        let (font, text) = (Font::SYMBOL.for_character(symbol), String::from(symbol));
        let natural = font.measure(&text, 1.0);
        let size = (extent.height() / natural.height().max(0.01)).max(0.01);
        let run = Part::Run { text, font, size, stretch: extent.width / (natural.width * size) };
        Block { extent, parts: vec![(Point::new(0.0, extent.descent - natural.descent * size), self.color, run)] }
    }
}

/// A mark over or through some text.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Accent {
    Bar,
    Arrow,
    Dots(u8),
    Hat,
    Check,
    Breve,
    Acute,
    Grave,
    Tilde,
    Slash,
}

impl Accent {
    /// `lean` moves the mark to the right, for slanted letters.
    pub fn over(self, mut block: Block, pen: Pen, lean: f64) -> Block {
        let Extent { width, ascent, descent } = block.extent;
        let (unit, middle) = (pen.size / 14.0, width / 2.0 + lean);
        let (low, half) = (-ascent - 1.5 * unit, (width / 3.0).max(2.0 * unit));
        let (high, left, right) = (low - 2.0 * unit, middle - half, middle + half);
        let wave = |shape: &dyn Fn(f64) -> f64| -> Vec<_> {
            (0..=12).map(|step| f64::from(step) / 12.0).map(|share| (left + 2.0 * half * share, shape(share))).collect()
        };
        match self {
            Self::Bar => block.draw_through(pen, &[(lean, low), (width + lean, low)]),
            Self::Arrow => {
                let (tip, y) = (width + lean, low - unit);
                block.draw_through(pen, &[(lean, y), (tip, y)]);
                block.draw_through(
                    pen,
                    &[(tip - 2.5 * unit, y - 1.3 * unit), (tip, y), (tip - 2.5 * unit, y + 1.3 * unit)],
                );
            }
            Self::Dots(count) => {
                let mut path = Path::default();
                for dot in 0..count {
                    let x = middle + 3.0 * unit * (f64::from(dot) - f64::from(count - 1) / 2.0);
                    path.circle(Point::new(x, low - 0.5 * unit), pen.rule() / 2.0);
                }
                block.draw(pen, path);
            }
            Self::Hat => block.draw_through(pen, &[(left, low), (middle, high), (right, low)]),
            Self::Check => block.draw_through(pen, &[(left, high), (middle, low), (right, high)]),
            Self::Breve => block.draw_through(pen, &wave(&|share| high + 8.0 * unit * share * (1.0 - share))),
            Self::Acute => block.draw_through(pen, &[(middle - unit, low), (middle + 2.0 * unit, high)]),
            Self::Grave => block.draw_through(pen, &[(middle + unit, low), (middle - 2.0 * unit, high)]),
            Self::Tilde => {
                block.draw_through(
                    pen,
                    &wave(&|share| low - 0.7 * unit * (1.0 + (share * std::f64::consts::TAU).sin())),
                );
            }
            Self::Slash => {
                block.draw_through(pen, &[(0.8 * width, -ascent - unit), (0.3 * width, descent + unit)]);
                return block;
            }
        }
        block.extent.ascent += pen.size / 4.0;
        block
    }
}
