//! Serves requests about files and the objects in them.

use rootscope_columns::Sources;
use rootscope_io::{Key, to_json};
use rootscope_model::Drawable;

use crate::shelf::{Opener, Shelf};
use crate::{Packed, Reply, Request, Target, data, inspect, outline};

/// Why a request failed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Reading(#[from] rootscope_io::Error),
    #[error(transparent)]
    Model(#[from] rootscope_model::Error),
    #[error(transparent)]
    Query(#[from] rootscope_query::Error),
    #[error(transparent)]
    Fit(#[from] rootscope_fit::Error),
    #[error(transparent)]
    Operation(#[from] rootscope_model::Refusal),
    #[error("{0}")]
    Geometry(String),
    #[error("Of what has been computed, only histograms have ROOT's members. Use data, or draw it and export CSV.")]
    NoMembers,
    #[error("\"{0}\" is neither a histogram nor a graph. Use toJSON for its members, or draw it and export CSV.")]
    NoData(String),
}

impl Error {
    /// The expression that is at fault, and which of its characters.
    pub fn place(&self) -> Option<(&str, std::ops::Range<usize>)> {
        let (Self::Query(rootscope_query::Error::Expression(error)) | Self::Fit(rootscope_fit::Error::Formula(error))) =
            self
        else {
            return None;
        };
        Some((&error.text, error.characters.clone()))
    }
}

/// Reads files and objects. Requests may overlap while they wait for bytes.
#[derive(Default)]
pub struct Engine {
    shelf: Shelf,
}

impl Engine {
    /// Frees all that is held of a file.
    pub fn close(&self, id: u32) {
        self.shelf.close(id);
    }

    /// Answers a request about the source `id`, which is opened if need be.
    pub async fn serve(&self, id: u32, sources: &Sources, request: Request) -> Result<Reply, Error> {
        let open = Opener { shelf: &self.shelf, sources };
        let drawable = async |path: &str| {
            Ok::<_, Error>(Drawable::from_root(open.find(id, path).await?.node(), open.file(id).await?.schema())?)
        };
        Ok(match request {
            Request::Open => {
                let file = open.file(id).await?;
                let is_tree =
                    |key: &&Key| matches!(&*key.class_name, "TTree" | "TNtuple" | "TNtupleD" | "ROOT::RNTuple");
                Reply::Opened(
                    file.notices().to_vec(),
                    file.directory("").await?.keys().iter().filter(is_tree).map(|key| key.name.clone()).collect(),
                    file.is_whole(),
                )
            }
            Request::List(path) => Reply::Keys(outline::list(open, id, &path).await?),
            Request::Drawables(path) => Reply::Keys(outline::drawables(open, id, &path).await?),
            Request::Outline(path) => Reply::Outline(Packed(outline::of(open, id, &path).await?)),
            Request::Get(path) => Reply::Description(open.describe(id, &path).await?),
            Request::Json(Target::Stored(path)) => Reply::Json(to_json(open.find(id, &path).await?.node())),
            Request::Json(Target::Computed(Packed(Drawable::Histogram(histogram)))) => {
                Reply::Json(to_json(histogram.to_root().root()))
            }
            Request::Json(Target::Computed(_)) => return Err(Error::NoMembers),
            Request::Data(Target::Stored(path)) => {
                Reply::Data(data::of(&drawable(&path).await?).ok_or(Error::NoData(path))?)
            }
            Request::Data(Target::Computed(Packed(object))) => {
                Reply::Data(data::of(&object).ok_or_else(|| Error::NoData("result".into()))?)
            }
            Request::Drawable(path) => Reply::Drawable(Packed(drawable(&path).await?)),
            Request::Inspect { path, trail, first } => {
                Reply::Members(Packed(inspect::page(open.find(id, &path).await?.node(), &trail, first)))
            }
        })
    }
}
