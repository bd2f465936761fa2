//! Turns values read from a file into typed objects.

mod axis;
mod charts;
mod efficiency;
mod figure;
mod function;
mod graph;
mod histogram;
mod hyper;
mod members;
mod pad;
mod pave;
mod space;
mod theme;

use members::{id, whole};
use rootscope_io::{Node, Schema};
use serde::{Deserialize, Serialize};

use crate::{Drawable, Layer};

/// How deep pads and lists may lie within each other.
const MAX_DEPTH: usize = 32;
/// How much one canvas may hold, with an object counting as 100 numbers. What it lists twice counts twice.
const MAX_NUMBERS: usize = 200_000_000;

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
    /// Anything else that can be drawn.
    Picture,
    /// A detector, a part of one, or tracks and hits.
    Geometry,
    Other,
}

const GEOMETRIES: [&str; 7] = [
    rootscope_io::GDML_CLASS,
    "TGeoManager",
    "TGeoVolume",
    "TGeoTrack",
    "TEveGeoShapeExtract",
    "ROOT::Experimental::REveGeoShapeExtract",
    "TEvePointSet",
];

type Read = fn(&mut Reader, Node) -> Parsed<Drawable>;

const GRAPH: Read = |reader, node| Ok(Drawable::Graph(graph::read(reader, node)?.into()));
const GRAPH_2D: Read = |reader, node| Ok(Drawable::Graph2D(space::graph(reader, node)?.into()));

/// The classes that can be drawn, each before those that it derives from.
const CLASSES: &[(&str, Kind, Read)] = &[
    ("TH2Poly", Kind::Picture, charts::poly_histogram),
    ("TH1", Kind::Histogram, |reader, node| Ok(Drawable::Histogram(histogram::read(reader, node)?.into()))),
    ("TGraph", Kind::Graph, GRAPH),
    // JSON describes no classes, and the dictionary lacks these, so their base may not be known.
    ("TGraphPolar", Kind::Graph, GRAPH),
    ("TGraphQQ", Kind::Graph, GRAPH),
    ("TGraphMultiErrors", Kind::Graph, GRAPH),
    ("TGraph2DAsymmErrors", Kind::Graph, GRAPH_2D),
    ("TGraph2D", Kind::Graph, GRAPH_2D),
    ("TScatter2D", Kind::Picture, space::cloud),
    ("TPolyLine3D", Kind::Picture, space::trail),
    ("TPolyMarker3D", Kind::Picture, space::trail),
    ("TAnnotation", Kind::Picture, space::trail),
    ("THnBase", Kind::Picture, hyper::read),
    ("THStack", Kind::Picture, |reader, node| Ok(Drawable::Stack(charts::collection(reader, node, "fHists").into()))),
    ("TMultiGraph", Kind::Picture, |reader, node| {
        Ok(Drawable::MultiGraph(charts::collection(reader, node, "fGraphs").into()))
    }),
    ("TEfficiency", Kind::Picture, efficiency::read),
    ("TScatter", Kind::Picture, charts::scatter),
    ("TPie", Kind::Picture, charts::pie),
    ("TGraphPolargram", Kind::Picture, |_, node| Ok(Drawable::PolarGrid(charts::polar_grid(node).into()))),
    ("RooPlot", Kind::Picture, pad::roo_plot),
    ("TF1", Kind::Picture, function::read),
    ("TSpline", Kind::Picture, function::spline),
    // Files do not describe this class, so its base is not known from them.
    ("TCanvas", Kind::Picture, pad::read),
    ("TPad", Kind::Picture, pad::read),
    ("TRatioPlot", Kind::Picture, |reader, node| pad::read(reader, node.get("fParentPad"))),
    ("TPave", Kind::Picture, |reader, node| Ok(Drawable::Pave(pave::read(reader, node).into()))),
    ("TGaxis", Kind::Picture, |_, node| Ok(Drawable::Ruler(axis::ruler(node).into()))),
    ("TLine", Kind::Picture, figure::drawable),
    ("TBox", Kind::Picture, figure::drawable),
    ("TEllipse", Kind::Picture, figure::drawable),
    ("TText", Kind::Picture, figure::drawable),
    ("TMarker", Kind::Picture, figure::drawable),
    ("TPolyMarker", Kind::Picture, figure::drawable),
    ("TPolyLine", Kind::Picture, figure::drawable),
];

fn known(class: &str, schema: &Schema) -> Option<(Kind, Read)> {
    // It derives from a class that can be drawn, but its members mean something else.
    if schema.inherits(class, "TH1K") {
        return None;
    }
    CLASSES.iter().find(|(base, ..)| schema.inherits(class, base)).map(|&(_, kind, read)| (kind, read))
}

impl Kind {
    pub fn of(class: &str, schema: &Schema) -> Self {
        match class {
            "TDirectoryFile" => Self::Directory,
            "ROOT::RNTuple" => Self::Tree,
            _ if schema.inherits(class, "TTree") && !schema.inherits(class, "TChain") => Self::Tree,
            _ if GEOMETRIES.iter().any(|base| class == *base || schema.inherits(class, base)) => Self::Geometry,
            _ => known(class, schema).map_or(Self::Other, |(kind, _)| kind),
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
        let (_, read) = known(class, schema).ok_or_else(|| Error::Unsupported(class.into()))?;
        let mut reader = Reader { schema, open: vec![id(node)], numbers: 0 };
        read(&mut reader, node).map_err(|cause| Error::Invalid { class: class.into(), cause })
    }
}

/// Follows the lists within an object, which may lead in circles.
struct Reader<'a> {
    schema: &'a Schema,
    /// The objects that are being read, from the outermost.
    open: Vec<Option<u32>>,
    numbers: usize,
}

impl Reader<'_> {
    fn is(&self, node: Node, base: &str) -> bool {
        self.schema.inherits(node.class(), base)
    }

    /// What is in a list, with the options. Whatever cannot be read is named, so that the rest can still be drawn.
    fn layers(&mut self, list: Node) -> Vec<Layer> {
        let options = list.get("opt").items().map(Node::text).chain(std::iter::repeat(""));
        let mut layers = Vec::new();
        for (node, option) in list.items().zip(options).filter(|(node, _)| !node.is_null()) {
            self.numbers += 100;
            if self.numbers > MAX_NUMBERS {
                layers.push(Layer::new(Drawable::Unpainted("the rest of a list that is too long".into()), ""));
                break;
            }
            layers.extend(self.member(node).map(|object| Layer { id: id(node), ..Layer::new(object, option) }));
        }
        layers
    }

    /// Gives nothing for an object that has no picture of its own.
    fn member(&mut self, node: Node) -> Option<Drawable> {
        let class = node.class();
        let unseen =
            ["TFrame", "TView3D", "TRatioPlot", "TStyle", "TColor", "TObjString", "TNamed", "TFitResult", "TPieSlice"];
        if unseen.contains(&class) || theme::is_color_list(node) || self.open.contains(&id(node)) {
            return None;
        }
        let read: Option<Read> = match class {
            "TExec" => Some(pad::command),
            "TList" | "TObjArray" | "THashList" => Some(|reader, node| Ok(Drawable::Group(reader.layers(node)))),
            _ => known(class, self.schema).map(|(_, read)| read),
        };
        let name = match node.get("fName").text() {
            "" => format!("a {class}"),
            name => format!("the {class} \"{name}\""),
        };
        let Some(read) = read else { return Some(Drawable::Unpainted(name)) };
        self.open.push(id(node));
        let shallow = if self.open.len() > MAX_DEPTH { Err("it is nested too deeply".into()) } else { whole(node) };
        let object = shallow.and_then(|()| read(self, node));
        self.open.pop();
        Some(object.unwrap_or_else(|cause| Drawable::Unpainted(format!("{name} ({cause})"))))
    }
}
