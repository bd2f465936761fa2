//! How an object asks to be drawn, in ROOT's numbering of colours and styles.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Color {
    /// An index into ROOT's table of colours.
    Numbered(i32),
    /// Red, green, blue and opacity.
    Exact([u8; 4]),
}

impl Color {
    pub const WHITE: Self = Self::Numbered(0);
    pub const BLACK: Self = Self::Numbered(1);
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct LineStyle {
    pub color: Color,
    pub dash: i32,
    /// In pixels.
    pub width: i32,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct FillStyle {
    pub color: Color,
    /// 0 is hollow, 1001 solid, and 3000 and up are patterns.
    pub pattern: i32,
}

impl FillStyle {
    pub const HOLLOW: Self = Self { color: Color::WHITE, pattern: 0 };
    pub const SOLID_WHITE: Self = Self::solid(Color::WHITE);

    pub const fn solid(color: Color) -> Self {
        Self { color, pattern: 1001 }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct MarkerStyle {
    pub color: Color,
    pub shape: i32,
    /// 1 is 8 pixels across.
    pub size: f64,
}

/// The line, fill and marker of an object.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Style {
    pub line: LineStyle,
    pub fill: FillStyle,
    pub marker: MarkerStyle,
}

impl Style {
    /// Thin black lines and dots, and no fill.
    pub const PLAIN: Self = Self {
        line: LineStyle { color: Color::BLACK, dash: 1, width: 1 },
        fill: FillStyle::HOLLOW,
        marker: MarkerStyle { color: Color::BLACK, shape: 1, size: 1.0 },
    };
}

impl Default for Style {
    /// A new histogram in ROOT 6.
    fn default() -> Self {
        Self {
            line: LineStyle { color: Color::Numbered(602), ..Self::PLAIN.line },
            fill: FillStyle::SOLID_WHITE,
            ..Self::PLAIN
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct TextStyle {
    pub color: Color,
    /// Ten times the font's number, plus a precision.
    pub font: i32,
    /// A share of the pad's shorter side, or with precision 3, pixels.
    pub size: f64,
    /// Tens from 1 (left) to 3 (right), and units from 1 (baseline) to 3 (top).
    pub align: i32,
    /// Counter-clockwise, in degrees.
    pub angle: f64,
}

impl Default for TextStyle {
    fn default() -> Self {
        Self { color: Color::BLACK, font: 42, size: 0.05, align: 11, angle: 0.0 }
    }
}
