//! Graphs: points, with or without error bars.

use serde::{Deserialize, Serialize};

use crate::{Body, Drawable, Framing, Function, Knot, Layer, PolarGrid, Style, Xy};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Graph {
    pub name: String,
    pub framing: Framing,
    #[serde(with = "crate::bulk")]
    pub x: Vec<f64>,
    #[serde(with = "crate::bulk")]
    pub y: Vec<f64>,
    pub x_errors: Option<ErrorBars>,
    pub y_errors: Option<ErrorBars>,
    /// All the errors of y, if there are several kinds. The first is `y_errors`.
    pub y_error_kinds: Vec<ExtraErrors>,
    pub role: Role,
    /// The draw option to use when none is given.
    pub option: String,
    pub style: Style,
    /// The width of the hatched band along the line, in two-hundredths of the pad. Its sign chooses the side.
    pub exclusion: i32,
    pub show_statistics: bool,
    /// Fitted functions, and other things that are drawn with the graph.
    pub attached: Vec<Layer>,
}

/// What the points stand for.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub enum Role {
    #[default]
    Plain,
    /// The corners of a graphical cut.
    Cut,
    /// x is an angle and y a radius.
    Polar(Option<Box<PolarGrid>>),
    /// Quantiles against quantiles, with the two points of the quartiles.
    Quantiles([Xy; 2]),
}

/// For each point, the length of its error bar on either side.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct ErrorBars {
    #[serde(with = "crate::bulk")]
    pub low: Vec<f64>,
    #[serde(with = "crate::bulk")]
    pub high: Vec<f64>,
    /// How far the low and the high end are bent along the other axis; empty for straight bars.
    pub bends: Vec<[f64; 2]>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ExtraErrors {
    pub bars: ErrorBars,
    pub style: Style,
}

impl Graph {
    /// Points for a low panel, with a dashed line at the `level` that they should scatter about.
    pub fn of_panel(name: &str, mut framing: Framing, [x, y]: [Vec<f64>; 2], level: f64) -> Self {
        let (mut style, axis) = (Style::PLAIN, &mut framing.axes[1].style);
        (axis.divisions, axis.center_title, axis.tick_length) = (504, true, 0.1);
        (style.marker.shape, style.marker.size) = (20, 0.5);
        let body = Body::Spline(vec![Knot { x: 0.0, factors: [level, 0.0, 0.0, 0.0, 0.0, 0.0] }]);
        let mut line = Function::new("level", vec![([-1e300, 1e300], 4)], body);
        line.style.line.dash = 2;
        let attached = vec![Layer::new(Drawable::Function(line.into()), "")];
        Self { name: name.into(), framing, x, y, style, attached, ..Self::default() }
    }

    /// The error bar of a point along x (`axis` 0) or y (1): its lengths below and above.
    pub fn error_bar(&self, axis: usize, point: usize) -> (f64, f64) {
        let bars = if axis == 0 { &self.x_errors } else { &self.y_errors };
        bars.as_ref().map_or((0.0, 0.0), |bars| (bars.low[point], bars.high[point]))
    }

    pub fn points(&self) -> impl DoubleEndedIterator<Item = Xy> + ExactSizeIterator + Clone {
        self.x.iter().zip(&self.y).map(|(&x, &y)| [x, y])
    }

    /// Whether a point is inside the polygon of the graph's points.
    pub fn encloses(&self, point: Xy) -> bool {
        crate::figure::encloses(self.points(), point)
    }
}
