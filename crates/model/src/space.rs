//! What has its place in three dimensions, or more.

use serde::{Deserialize, Serialize};

use crate::{ErrorBars, Framing, Layer, Style, Text};

pub type Xyz = [f64; 3];

/// Points in space: a value for each place in a plane.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Graph2D {
    pub name: String,
    pub framing: Framing,
    /// Of x, y and z.
    pub columns: [Vec<f64>; 3],
    pub errors: [Option<ErrorBars>; 3],
    /// The bins along x and y that it is interpolated on.
    pub grid: [usize; 2],
    /// The room round the points, as a share of their range in x and y.
    pub margin: f64,
    /// The value of what lies beyond all points.
    pub outside: f64,
    pub style: Style,
    pub attached: Vec<Layer>,
}

/// Points in space that are no surface, and whose markers may show two more values.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Cloud {
    pub graph: Graph2D,
    /// Of x, y and z, unless they are those of the points.
    pub ranges: Option<[[f64; 2]; 3]>,
    /// Empty, or one for each point.
    #[serde(with = "crate::bulk")]
    pub colors: Vec<f64>,
    pub color_title: String,
    pub sizes: Vec<f64>,
    /// The marker sizes of the smallest and of the largest value.
    pub marker_sizes: [f64; 2],
}

/// What authors draw by hand in three dimensions.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Trail {
    pub name: String,
    pub points: Vec<Xyz>,
    pub mark: Mark,
    pub style: Style,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    Line,
    Markers,
    Text(Text),
}

/// Rows as lines across an upright axis for each of their values.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Parallel {
    pub title: String,
    pub columns: Vec<Column>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    #[serde(with = "crate::bulk")]
    pub values: Vec<f64>,
}

impl Graph2D {
    pub fn new(name: &str, framing: Framing, columns: [Vec<f64>; 3]) -> Self {
        let (errors, style, attached) = (Default::default(), Style::PLAIN, Vec::new());
        Self { name: name.into(), framing, columns, errors, grid: [40; 2], margin: 0.0, outside: 0.0, style, attached }
    }

    pub fn point(&self, index: usize) -> Xyz {
        self.columns.each_ref().map(|column| column[index])
    }

    pub fn error_bar(&self, axis: usize, point: usize) -> (f64, f64) {
        self.errors[axis].as_ref().map_or((0.0, 0.0), |bars| (bars.low[point], bars.high[point]))
    }
}
