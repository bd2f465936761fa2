//! Canvases and the pads within them.

use serde::{Deserialize, Serialize};

use crate::{Bevel, FillStyle, Layer, Style, Theme, Xy};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Pad {
    pub name: String,
    pub title: String,
    /// The lower left and upper right corners, as shares of the pad that holds this one.
    pub place: [Xy; 2],
    /// The values at those corners, or on a log scale their logarithms, until a plot sets its own.
    pub range: [Xy; 2],
    /// The shares of the pad to the left of and below the frame, and those to the right and above.
    pub margins: [Xy; 2],
    /// No author chose the margins, so the left one may grow to hold the title of y.
    pub is_elastic: bool,
    pub log: [bool; 3],
    pub grid: [bool; 2],
    /// 1 repeats an axis's ticks on the opposite side, and 2 its labels too.
    pub ticks: [i32; 2],
    /// Theta and phi: how far above the plane of x and y the eye is, and how far round, in degrees.
    pub angles: [f64; 2],
    pub background: Panel,
    pub frame: Panel,
    pub layers: Vec<Layer>,
    /// The id of the pad whose range of x this one shares.
    pub x_follows: Option<u32>,
    /// Of a canvas, in pixels.
    pub size: Option<[f64; 2]>,
    pub theme: Option<Box<Theme>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Panel {
    pub style: Style,
    pub bevel: Bevel,
}

impl Default for Pad {
    fn default() -> Self {
        let panel = Panel { style: Style { fill: FillStyle::SOLID_WHITE, ..Style::PLAIN }, bevel: Bevel::default() };
        Self {
            name: String::new(),
            title: String::new(),
            place: [[0.0; 2], [1.0; 2]],
            range: [[0.0; 2], [1.0; 2]],
            margins: [[0.1; 2]; 2],
            is_elastic: true,
            log: [false; 3],
            grid: [false; 2],
            ticks: [0; 2],
            angles: [30.0; 2],
            background: panel,
            frame: panel,
            layers: Vec::new(),
            x_follows: None,
            size: None,
            theme: None,
        }
    }
}
