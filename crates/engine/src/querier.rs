//! Serves questions about datasets. The answer to the long ones is a plan, whose tasks all workers share.

use rootscope_columns::{ChunkCache, Item, Level, Sources};
use rootscope_model::Drawable;
use rootscope_query::{Analysis, Dataset, Error, Layout, Partial, Plan, Query, Scan, ScanPage, Session, Split, Task};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::shelf::{Opener, Shelf};
use crate::{Description, Floats, Packed};

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum QueryRequest {
    /// As [`crate::Request::Get`], which would leave the tree to be read a second time for its first query.
    Describe(u32, String),
    Ask(Dataset, Box<Question>),
    Execute(Packed<Box<Task>>),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum QueryReply {
    Description(Description),
    Plan(Packed<Box<Plan>>),
    Partial(Packed<Box<Partial>>),
    Scanned(ScanPage),
    /// With the number of their entries.
    Values(u64, Values),
    Entries(Floats),
    Names(Vec<String>),
}

/// A number after a query is that of the workers.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Question {
    /// With the histogram that `>>+` names, and whether its range may grow.
    Draw(Query, usize, Option<(Packed<Drawable>, bool)>),
    Select(Query, usize),
    Analyze(Analysis, usize),
    Scan(Scan),
    /// A branch, the first entry, and the most entries to give.
    Array(String, u64, u64),
    /// The entries of the list in this file and at this path.
    StoredList(u32, String),
    Vocabulary,
}

/// The values of a branch, for `web/js/page/arrays.ts` to unpack.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Values {
    /// The numbers are little-endian, of the type that `item` names; or they are the bytes of text or JSON.
    Column {
        levels: Vec<Nesting>,
        item: &'static str,
        bytes: ByteBuf,
    },
    Record {
        depth: usize,
        members: Vec<(String, Values)>,
        variant: bool,
    },
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Nesting {
    size: Option<u32>,
    optional: bool,
    /// As the bytes of a Uint32Array.
    offsets: ByteBuf,
}

/// Plans and executes queries. Requests may overlap while they wait for bytes.
pub struct Querier {
    shelf: Shelf,
    cache: ChunkCache,
}

impl Querier {
    /// It keeps up to `cache_bytes` of decoded columns.
    pub fn new(cache_bytes: usize) -> Self {
        Self { shelf: Shelf::default(), cache: ChunkCache::new(cache_bytes) }
    }

    /// Frees all that is held of a file.
    pub fn close(&self, id: u32) {
        self.shelf.close(id);
        self.cache.forget(id);
    }

    pub async fn serve(&self, sources: &Sources, request: QueryRequest) -> Result<QueryReply, crate::Error> {
        let (library, cache) = (&Opener { shelf: &self.shelf, sources }, &self.cache);
        Ok(match request {
            QueryRequest::Describe(id, path) => {
                QueryReply::Description(library.find(id, &path).await?.description(&path))
            }
            QueryRequest::Ask(dataset, question) => {
                answer(Session { dataset: &dataset, library, sources, cache }, *question).await?
            }
            QueryRequest::Execute(Packed(task)) => {
                QueryReply::Partial(Packed(task.execute(sources, cache).await?.into()))
            }
        })
    }
}

async fn answer(session: Session<'_>, question: Question) -> Result<QueryReply, Error> {
    let plan = match question {
        Question::Draw(query, workers, earlier) => {
            let earlier = match &earlier {
                Some((Packed(Drawable::Histogram(histogram)), grows)) => Some((&**histogram, *grows)),
                Some(_) => return Err(Error::Refused("Rows can only be added to a histogram".into())),
                None => None,
            };
            session.draw(&query, earlier, Split::Among(workers)).await?
        }
        Question::Select(query, workers) => session.select(&query, Split::Among(workers)).await?,
        Question::Analyze(analysis, workers) => session.analyze(&analysis, Split::Among(workers)).await?,
        Question::Scan(scan) => return session.scan(&scan).await.map(QueryReply::Scanned),
        Question::Array(name, first, count) => {
            let found = session.array(&name, first, count).await?;
            return Ok(QueryReply::Values(found.count, values(&found.layout, &found)));
        }
        Question::StoredList(file, path) => {
            return Ok(QueryReply::Entries(Floats(
                session.stored_list(file, &path).await?.into_iter().map(|entry| entry as f64).collect(),
            )));
        }
        Question::Vocabulary => return session.vocabulary().await.map(QueryReply::Names),
    };
    Ok(QueryReply::Plan(Packed(plan.into())))
}

fn values(layout: &Layout, found: &rootscope_query::Values) -> Values {
    let (shape, chunk) = match layout {
        Layout::Column(column) | Layout::Json(column) => &found.columns[*column],
        Layout::Record { depth, members, is_variant } => {
            let members = members.iter().map(|(name, layout)| (name.clone(), values(layout, found))).collect();
            return Values::Record { depth: *depth, members, variant: *is_variant };
        }
    };
    let nesting = |(level, offsets): (Level, &Vec<u32>)| Nesting {
        size: if let Level::Fixed(size) = level { Some(size) } else { None },
        optional: level == Level::Optional,
        offsets: offsets.iter().flat_map(|offset| offset.to_le_bytes()).collect::<Vec<_>>().into(),
    };
    let item = match shape.item {
        _ if matches!(layout, Layout::Json(_)) => "json",
        Item::Text => "text",
        Item::Object => "nothing",
        other => other.number_type().name(),
    };
    Values::Column {
        levels: shape.stored_levels().into_iter().zip(&chunk.offsets).map(nesting).collect(),
        item,
        bytes: chunk.values.as_bytes().to_vec().into(),
    }
}
