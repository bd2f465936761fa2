//! What authors draw on a pad by hand: lines, shapes, text and free axes.

use serde::{Deserialize, Serialize};

use crate::{AxisStyle, Style, TextStyle};

pub type Xy = [f64; 2];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Primitive {
    pub figure: Figure,
    pub style: Style,
    /// Positions are shares of the pad, not values on its axes.
    pub in_pad_shares: bool,
}

/// Angles are in degrees.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Figure {
    Line([Xy; 2]),
    /// `size` is a share of the pad, and `heads` is ROOT's picture of them, such as `<|>`.
    Arrow {
        ends: [Xy; 2],
        size: f64,
        angle: f64,
        heads: String,
    },
    Box([Xy; 2], Bevel),
    Ellipse {
        sector: Sector,
        tilt: f64,
        with_radii: bool,
    },
    /// The sector's radii are the inner and the outer one.
    Crown {
        sector: Sector,
        height_to_width: f64,
    },
    Markers(Vec<Xy>),
    /// Curly lines and arcs are stored as these too.
    Polyline(Vec<Xy>),
    Text(Text),
}

/// A raised or sunken edge.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Bevel {
    /// In pixels.
    pub size: i32,
    /// Positive if raised, negative if sunken, and 0 for no edge.
    pub mode: i32,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Sector {
    pub center: Xy,
    pub radii: [f64; 2],
    pub angles: [f64; 2],
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Text {
    pub text: String,
    pub at: Xy,
    pub kind: TextKind,
    pub style: TextStyle,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum TextKind {
    Plain,
    Latex,
    Tex,
}

/// An axis that stands on its own.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Ruler {
    pub ends: [Xy; 2],
    pub in_pad_shares: bool,
    pub range: [f64; 2],
    /// TGaxis's letters.
    pub option: String,
    pub title: String,
    pub time_format: String,
    pub grid_length: f64,
    pub line_width: i32,
    pub style: AxisStyle,
    /// The name of the function that spaces the ticks. ROOT does not store the function itself.
    pub function: String,
    /// If the function is known: the shares of the way between the ends, for values at even steps through the range.
    pub spacing: Vec<f64>,
    /// The id of a pad, and the axis of its frame whose range this one shows.
    pub follows: Option<(u32, usize)>,
}

/// Whether a ray from a point crosses a polygon's sides an odd number of times.
pub(crate) fn encloses(corners: impl Iterator<Item = Xy> + Clone, [x, y]: Xy) -> bool {
    let sides = corners.clone().zip(corners.cycle().skip(1));
    let crosses = |(a, b): &(Xy, Xy)| (a[1] < y) != (b[1] < y) && a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]) < x;
    sides.filter(crosses).count() % 2 == 1
}
