//! What can be asked about a geometry, and the answers. `web/js/geometry-protocol.ts` mirrors these types.

use rootscope_geometry::{
    Crossing, Details, Frame, Location, Looks, Overlap, Overview, Picked, Row, Rows, Step, Trail, Weight,
};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[derive(Debug, Deserialize)]
pub struct GeometryRequest {
    pub(super) file: u32,
    pub(super) path: String,
    /// The sources that GDML may include, with their names.
    pub(super) others: Vec<(u32, String)>,
    pub(super) question: Question,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Question {
    Summary,
    /// The tracks and hits that the geometry holds.
    Trails,
    /// Those of any object, or with an empty path those at the top of the file.
    Event,
    Locate([f64; 3]),
    Step([f64; 3], [f64; 3]),
    Trace([f64; 3], [f64; 3]),
    Daughters(String, usize),
    Search(String),
    Details(String),
    Highlight(String, f64),
    Gdml(String),
    /// Is asked until nothing is left.
    Weight(String),
    /// Is asked with the same job until it is over.
    Overlaps {
        path: String,
        tolerance: f64,
        job: u32,
        is_new: bool,
    },
    Draw(Looks, Box<Drawing>),
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Drawing {
    Overview,
    Meshes { frame: Frame, budget: usize, is_fine: bool },
    Packed,
    Tiles { frame: Frame, first: usize, count: usize, measures: bool },
    Pick(Frame, [f64; 2]),
    RandomPoints(String, usize, u32),
    RandomRays([f64; 3], usize, u32),
    Gltf,
}

#[derive(Debug, Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub enum GeometryReply {
    Summary {
        top: Row,
        notices: Vec<String>,
        trails: usize,
    },
    Trails(Vec<Trail>),
    Location(Option<Location>),
    Step(Box<Step>),
    Crossings(Vec<Crossing>),
    Rows(Rows),
    Details(Box<Details>),
    Weight(Weight),
    Left {
        left: usize,
    },
    Overlaps {
        found: Vec<Overlap>,
        done: usize,
        total: usize,
        is_over: bool,
    },
    Overview(Overview),
    Meshes {
        vertices: ByteBuf,
        indices: ByteBuf,
        instances: ByteBuf,
        batches: ByteBuf,
        count: usize,
        is_complete: bool,
        is_final: bool,
        notices: Vec<String>,
    },
    Pick(Option<Picked>),
    Bytes(ByteBuf),
}
