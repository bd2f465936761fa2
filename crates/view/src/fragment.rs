//! A link's fragment, which reaches no server: `view=VERSION.DATA`, where the data is JSON, deflated, in URL-safe Base64.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use serde::{Deserialize, Serialize};

use crate::{Desk, Ranges, Source, TreeView};

const MAX_BYTES: usize = 64 << 20;

/// Stored links hold the names of the fields, so those never change.
#[derive(Debug, PartialEq)]
pub(crate) enum Fragment {
    /// Version 1.
    Rest(Box<Rest>),
    /// Version 2.
    Whole(Whole),
}

/// For one plain pane of files with URLs: what the query has no parameter for.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Rest {
    /// The files open before and after the one in the query.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub before: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub after: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub angles: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slice: Option<[f64; 2]>,
    /// The ranges of the plots after the first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub plots: Vec<Ranges>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub inspect: bool,
    #[serde(skip_serializing_if = "TreeView::is_plain")]
    pub tree: TreeView,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub tools: String,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Whole {
    pub sources: Vec<Source>,
    pub desk: Desk,
}

impl Fragment {
    /// With its `#`; nothing if it has nothing to say.
    pub fn encode(&self) -> String {
        let (version, json) = match self {
            Self::Rest(rest) if **rest == Rest::default() => return String::new(),
            Self::Rest(rest) => (1, serde_json::to_vec(rest)),
            Self::Whole(whole) => (2, serde_json::to_vec(whole)),
        };
        format!(
            "#view={version}.{}",
            URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(&json.unwrap_or_default(), 9))
        )
    }

    /// From what follows `view=`.
    pub fn decode(text: &str) -> Result<Self, &'static str> {
        const DAMAGED: &str = "the link was cut short or altered";
        let (version, data) = text.split_once('.').ok_or(DAMAGED)?;
        let version = version.parse::<u32>().map_err(|_| DAMAGED)?;
        if version > 2 {
            return Err("it was made by a newer version of Rootscope");
        }
        let packed = URL_SAFE_NO_PAD.decode(data.trim_end()).map_err(|_| DAMAGED)?;
        let json = decompress_to_vec_with_limit(&packed, MAX_BYTES).map_err(|error| {
            if error.status == TINFLStatus::HasMoreOutput { "it unpacks to more than 64 MiB" } else { DAMAGED }
        })?;
        if version == 2 {
            serde_json::from_slice(&json).map(Self::Whole)
        } else {
            serde_json::from_slice(&json).map(Self::Rest)
        }
        .map_err(|_| DAMAGED)
    }
}
