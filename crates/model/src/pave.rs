//! Boxes with something in them: text, statistics, a legend or a palette.

use serde::{Deserialize, Serialize};

use crate::{Color, FillStyle, Primitive, Style, TextStyle, Xy};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Pave {
    pub name: String,
    /// The lower left and the upper right one.
    pub corners: [Xy; 2],
    pub in_pad_shares: bool,
    pub style: Style,
    /// What is 0 in the style of a line of text is taken from here. A size of 0 fits the text to the box.
    pub text: TextStyle,
    /// In pixels: 0 for none, 1 for a line, and more for a shadow.
    pub border: i32,
    pub shadow_color: Color,
    /// The sides that the shadow falls on: -1 for left or bottom, 1 for right or top.
    pub shadow_sides: [f64; 2],
    pub outline: PaveOutline,
    pub content: Content,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum PaveOutline {
    Square,
    /// With a radius that is a share of the height.
    Rounded(f64),
    Diamond,
    /// A pile of this many sheets.
    Pile(i32),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Content {
    Label(String),
    Lines(Lines),
    /// With the lines that it last showed, which stand unless it belongs to a histogram or a graph.
    Statistics(StatisticsChoice, Lines),
    Legend(Legend),
    Palette,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Lines {
    /// Text, lines and boxes. Their positions are shares of the pave, with 0 for the usual place.
    pub items: Vec<Primitive>,
    /// A share of the width.
    pub margin: f64,
    /// Shown on a tab across the top edge.
    pub heading: String,
}

/// What a statistics box shows.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct StatisticsChoice {
    /// The digits of OptStat and of OptFit.
    pub statistics: i32,
    pub fit: i32,
    /// As for printf, without the percent sign.
    pub statistics_format: String,
    pub fit_format: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Legend {
    pub entries: Vec<LegendEntry>,
    pub columns: usize,
    /// The share of a column that its samples take.
    pub margin: f64,
    pub row_gap: f64,
    pub column_gap: f64,
    /// The width and height of a legend that has to find its own place.
    pub unplaced: Option<[f64; 2]>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct LegendEntry {
    pub label: String,
    /// Letters for what to show: l, p, f, e, or h for a header.
    pub option: String,
    pub style: Style,
    pub text: TextStyle,
    /// The id of the layer that it stands for.
    pub of: Option<u32>,
}

impl Pave {
    /// A white box with a thin border, at shares of the pad.
    pub fn new(name: &str, corners: [Xy; 2], content: Content) -> Self {
        Self {
            name: name.into(),
            corners,
            in_pad_shares: true,
            style: Style { fill: FillStyle::SOLID_WHITE, ..Style::PLAIN },
            text: TextStyle { size: 0.0, align: 22, ..TextStyle::default() },
            border: 1,
            shadow_color: Color::BLACK,
            shadow_sides: [1.0, -1.0],
            outline: PaveOutline::Square,
            content,
        }
    }
}
