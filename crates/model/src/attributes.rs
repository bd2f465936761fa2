//! How an object asks to be drawn, in ROOT's numbering of colours and styles.

use serde::{Deserialize, Serialize};

/// An index into ROOT's table of colours.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Color(pub i32);

impl Color {
    pub const WHITE: Self = Self(0);
    pub const BLACK: Self = Self(1);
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

impl Default for Style {
    /// A new histogram in ROOT 6.
    fn default() -> Self {
        Self {
            line: LineStyle { color: Color(602), dash: 1, width: 1 },
            fill: FillStyle { color: Color::WHITE, pattern: 1001 },
            marker: MarkerStyle { color: Color::BLACK, shape: 1, size: 1.0 },
        }
    }
}
