//! Graphs: points, with or without error bars.

use serde::{Deserialize, Serialize};

use crate::{Axis, Style};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Graph {
    pub name: String,
    pub title: String,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub x_errors: Option<ErrorBars>,
    pub y_errors: Option<ErrorBars>,
    pub axes: [Axis; 2],
    /// The range of x in the frame that was stored with the graph, if one was.
    pub x_range: Option<[f64; 2]>,
    /// Ends of the y axis that the author fixed, or that the stored frame has.
    pub minimum: Option<f64>,
    pub maximum: Option<f64>,
    /// The draw option to use when none is given.
    pub option: String,
    pub style: Style,
    /// Things stored with the graph that this model does not hold, such as fitted functions.
    pub left_out: Vec<String>,
}

/// For each point, the length of its error bar on either side.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ErrorBars {
    pub low: Vec<f64>,
    pub high: Vec<f64>,
}

impl Graph {
    /// The error bar of a point along x (`axis` 0) or y (1): its lengths below and above.
    pub fn error_bar(&self, axis: usize, point: usize) -> (f64, f64) {
        let bars = if axis == 0 { &self.x_errors } else { &self.y_errors };
        bars.as_ref().map_or((0.0, 0.0), |bars| (bars.low[point], bars.high[point]))
    }
}
