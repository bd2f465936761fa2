//! Links. The query has JSROOT's parameters; the rest of the state is in the fragment, which reaches no server, as
//! `view=VERSION.DATA`, where the data is JSON, deflated, in URL-safe Base64.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::{Deserialize, Serialize};

use crate::{Pane, Ranges, TreeView, ViewState};

const VERSION: u32 = 1;
const MAX_FRAGMENT_BYTES: usize = 1 << 20;

/// Characters that keep links readable stay as they are.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'/').remove(b':').remove(b';');

/// What the query has no parameter for. Stored links hold these names, so they never change.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Fragment {
    /// The files open before and after the one in the query.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    before: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    after: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    z: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    angles: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    slice: Option<[f64; 2]>,
    /// The ranges of the plots after the first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    plots: Vec<Ranges>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    inspect: bool,
    #[serde(skip_serializing_if = "TreeView::is_plain")]
    tree: TreeView,
    #[serde(skip_serializing_if = "String::is_empty")]
    tools: String,
}

impl ViewState {
    /// The query and fragment of a link to this view, with their `?` and `#`.
    pub fn to_link(&self) -> String {
        let pane = self.pane.clone().unwrap_or_default();
        let Some((before, [file, after @ ..])) = self.sources.split_at_checked(pane.source) else {
            return String::new();
        };
        let mut link = String::from(if self.bare { "?nobrowser&" } else { "?" });
        let parameters = [("file", file), ("item", &pane.item), ("opt", &pane.option)]
            .into_iter()
            .filter(|(_, value)| !value.is_empty());
        link += &parameters
            .map(|(name, value)| format!("{name}={}", utf8_percent_encode(value, ESCAPED)))
            .collect::<Vec<_>>()
            .join("&");

        let (Ranges { x, y, z, angles, slice }, plots) =
            pane.zooms.split_first().map(|(first, rest)| (*first, rest.to_vec())).unwrap_or_default();
        let fragment = Fragment {
            before: before.to_vec(),
            after: after.to_vec(),
            x,
            y,
            z,
            angles,
            slice,
            plots,
            inspect: pane.inspect,
            tree: pane.tree,
            tools: pane.tools,
        };
        if fragment != Fragment::default() {
            let json = serde_json::to_vec(&fragment).unwrap_or_default();
            link +=
                &format!("#view={VERSION}.{}", URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(&json, 9)));
        }
        link
    }

    /// Restores what it can from a link's query and fragment, and says what it could not.
    pub fn from_link(link: &str) -> (Self, Vec<String>) {
        let (query, fragment) = link.split_once('#').unwrap_or((link, ""));
        let (mut state, mut pane, mut problems) = (Self::default(), Pane::default(), Vec::new());
        for parameter in query.trim_start_matches('?').split('&') {
            let (name, value) = parameter.split_once('=').unwrap_or((parameter, ""));
            // A plus is not a space here: expressions are full of them.
            let value = percent_decode_str(value).decode_utf8_lossy().into_owned();
            match name {
                "file" => state.sources.extend(Some(value).filter(|url| !url.is_empty())),
                "files" => {
                    let urls =
                        value.trim_matches(['[', ']']).split(',').map(|url| url.trim().trim_matches(['"', '\'']));
                    state.sources.extend(urls.filter(|url| !url.is_empty()).map(String::from));
                }
                "item" => pane.item = value,
                "opt" => pane.option = value,
                "nobrowser" => state.bare = true,
                "items" | "opts" | "json" | "layout" | "monitoring" | "path" => {
                    problems.push(format!("The link's \"{name}\" parameter is not supported yet, and was left out."));
                }
                _ => {}
            }
        }
        match fragment.strip_prefix("view=").map(decode) {
            Some(Ok(Fragment { before, after, x, y, z, angles, slice, plots, inspect, mut tree, tools }))
                if !state.sources.is_empty() =>
            {
                let mut zooms: Vec<_> =
                    [Ranges { x, y, z, angles, slice }].into_iter().chain(plots).map(Ranges::checked).collect();
                while zooms.pop_if(|last| *last == Ranges::default()).is_some() {}
                tree.linked.truncate(TreeView::MOST_LINKED);
                tree.linked.iter_mut().flat_map(|plot| &mut plot.zooms).for_each(|ranges| *ranges = ranges.checked());
                pane = Pane { source: before.len(), zooms, inspect, tree, tools, ..pane };
                state.sources = [before, state.sources, after].concat();
            }
            Some(Err(cause)) => problems.push(format!(
                "The zoom, fit, linked plots, chain and other details of this link could not be restored: {cause}."
            )),
            _ => {}
        }
        if !pane.item.is_empty() && state.sources.is_empty() {
            problems.push(format!("The link names the item \"{}\", but no file.", pane.item));
        }
        state.pane = (!pane.item.is_empty() && !state.sources.is_empty()).then_some(pane);
        (state, problems)
    }
}

fn decode(fragment: &str) -> Result<Fragment, &'static str> {
    const DAMAGED: &str = "the link was cut short or altered";
    let (version, data) = fragment.split_once('.').ok_or(DAMAGED)?;
    if version.parse::<u32>().map_err(|_| DAMAGED)? > VERSION {
        return Err("it was made by a newer version of Rootscope");
    }
    let packed = URL_SAFE_NO_PAD.decode(data).map_err(|_| DAMAGED)?;
    let json = miniz_oxide::inflate::decompress_to_vec_with_limit(&packed, MAX_FRAGMENT_BYTES).map_err(|_| DAMAGED)?;
    serde_json::from_slice(&json).map_err(|_| DAMAGED)
}
