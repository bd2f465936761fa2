//! Turns values read from a file into typed objects.

mod axis;
mod graph;
mod histogram;

use rootscope_io::{Node, Schema};
use serde::{Deserialize, Serialize};

use crate::{Color, Drawable, FillStyle, LineStyle, MarkerStyle, Style};

/// What can be done with an object, judged by its class.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Kind {
    Directory,
    Tree,
    /// A branch of a tree whose values can be drawn.
    Branch,
    Histogram,
    Graph,
    Other,
}

impl Kind {
    pub fn of(class: &str, schema: &Schema) -> Self {
        let is = |base| schema.inherits(class, base);
        match class {
            "TDirectoryFile" => Self::Directory,
            _ if is("TTree") && !is("TChain") => Self::Tree,
            // These derive from a histogram or a graph, but their members mean something else.
            _ if is("TH1") && !is("TH2Poly") && !is("TH1K") => Self::Histogram,
            _ if is("TGraph") && !is("TGraphPolar") => Self::Graph,
            _ => Self::Other,
        }
    }
}

/// Why a value does not make a typed object.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("Objects of class {0} cannot be drawn yet. Their members can be inspected.")]
    Unsupported(String),
    #[error("This {class} cannot be used: {cause}. The file may be damaged; try a fresh copy.")]
    Invalid { class: String, cause: String },
}

/// A cause for [`Error::Invalid`].
type Parsed<T> = Result<T, String>;

impl Drawable {
    pub fn from_root(node: Node, schema: &Schema) -> Result<Self, Error> {
        let class = node.class();
        let parsed = match Kind::of(class, schema) {
            Kind::Histogram => histogram::read(node, schema).map(|histogram| Self::Histogram(histogram.into())),
            Kind::Graph => graph::read(node).map(|graph| Self::Graph(graph.into())),
            _ => return Err(Error::Unsupported(class.into())),
        };
        parsed.map_err(|cause| Error::Invalid { class: class.into(), cause })
    }
}

/// Refuses an object that was not read whole: a default in place of a member would be a wrong number.
fn whole(node: Node) -> Parsed<()> {
    node.notice().map_or(Ok(()), |notice| Err(notice.into()))
}

fn int(node: Node, member: &str, default: i32) -> i32 {
    node.get(member).int().map_or(default, |value| value as i32)
}

fn float(node: Node, member: &str, default: f64) -> f64 {
    node.get(member).float().filter(|value| value.is_finite()).unwrap_or(default)
}

fn bit(node: Node, number: u32) -> bool {
    node.get("fBits").int().unwrap_or(0) >> number & 1 == 1
}

/// ROOT writes -1111 for a minimum or maximum that is not set.
fn limit(node: Node, member: &str) -> Option<f64> {
    node.get(member).float().filter(|&value| value != -1111.0 && value.is_finite())
}

fn style(node: Node) -> Style {
    let color = |member, default| Color(int(node, member, default));
    Style {
        line: LineStyle {
            color: color("fLineColor", 1),
            dash: int(node, "fLineStyle", 1),
            width: int(node, "fLineWidth", 1),
        },
        fill: FillStyle { color: color("fFillColor", 0), pattern: int(node, "fFillStyle", 1001) },
        marker: MarkerStyle {
            color: color("fMarkerColor", 1),
            shape: int(node, "fMarkerStyle", 1),
            size: float(node, "fMarkerSize", 1.0),
        },
    }
}

/// Names what is attached to an object, other than the boxes that painting makes afresh.
fn attachments(node: Node) -> Vec<String> {
    let attached =
        node.get("fFunctions").items().filter(|item| !matches!(item.class(), "" | "TPaveStats" | "TPaletteAxis"));
    let name = |item: Node| match item.get("fName").text() {
        "" => format!("a stored {}", item.class()),
        name => format!("the stored {} \"{name}\"", item.class()),
    };
    attached.map(name).collect()
}
