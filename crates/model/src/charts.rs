//! The rarer kinds of plot, and collections of the common ones.

use serde::{Deserialize, Serialize};

use crate::{Color, Framing, Graph, Histogram, Layer, LineStyle, Style, TextStyle, Xy};

/// A stack of histograms, or several graphs on one pair of axes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Collection {
    pub name: String,
    pub framing: Framing,
    pub members: Vec<Layer>,
    pub attached: Vec<Layer>,
}

/// A histogram whose bins are polygons.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PolyHistogram {
    /// Has the axes, the statistics and the style. Its own bins are empty.
    pub base: Histogram,
    pub bins: Vec<PolyBin>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PolyBin {
    pub name: String,
    pub outlines: Vec<Vec<Xy>>,
    pub value: f64,
    pub error: f64,
    pub style: Style,
}

impl PolyBin {
    pub fn encloses(&self, point: Xy) -> bool {
        self.outlines.iter().any(|outline| crate::figure::encloses(outline.iter().copied(), point))
    }
}

/// Points whose markers show two more values, by colour and by size.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Scatter {
    pub graph: Graph,
    /// Empty, or one for each point.
    #[serde(with = "crate::bulk")]
    pub colors: Vec<f64>,
    #[serde(with = "crate::bulk")]
    pub sizes: Vec<f64>,
    /// The marker sizes of the smallest and of the largest value.
    pub marker_sizes: [f64; 2],
    /// The room round the points, as a share of their range.
    pub margin: f64,
}

/// Lengths are in the pad's own units, and angles in degrees.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Pie {
    pub name: String,
    pub title: String,
    pub center: Xy,
    pub radius: f64,
    pub start_angle: f64,
    pub slices: Vec<Slice>,
    /// With `%txt`, `%val`, `%frac` and `%perc` for what changes from slice to slice.
    pub label_format: String,
    /// For printf: of the value, the fraction and the percentage.
    pub number_formats: [String; 3],
    pub label_offset: f64,
    pub text: TextStyle,
    /// The thickness and the angle of view when it is drawn as a solid.
    pub height: f64,
    pub view_angle: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Slice {
    pub label: String,
    pub value: f64,
    /// How far it is pulled out.
    pub offset: f64,
    pub style: Style,
}

/// The circles and spokes behind polar graphs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PolarGrid {
    pub radii: [f64; 2],
    /// The values at the start and the end of a full turn.
    pub angles: [f64; 2],
    /// Angles are labelled as fractions of π.
    pub in_radians: bool,
    /// Along the radius and round the circle, counted as for an axis.
    pub divisions: [i32; 2],
    pub labels: [TextStyle; 2],
    pub label_offsets: [f64; 2],
    /// The direction of the radial axis, in radians.
    pub axis_angle: f64,
    pub tick_length: f64,
    /// The labels round the circle are turned with it.
    pub turned_labels: bool,
    pub line: LineStyle,
}

impl PolarGrid {
    pub fn new(radii: [f64; 2], angles: [f64; 2]) -> Self {
        Self {
            radii,
            angles,
            in_radians: false,
            divisions: [508; 2],
            labels: [0.035, 0.04].map(|size| TextStyle { size, font: 62, color: Color::BLACK, ..TextStyle::default() }),
            label_offsets: [0.025, 0.04],
            axis_angle: 0.0,
            tick_length: 0.02,
            turned_labels: false,
            line: Style::PLAIN.line,
        }
    }
}
