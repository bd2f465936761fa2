//! Links. The query names the active pane's file, item and option, so that those outlive any damage to the fragment,
//! and can be changed by hand.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::fragment::{Fragment, Rest, Whole};
use crate::{Desk, Pane, Ranges, Source, ViewState, parameters};

/// Characters that keep links readable stay as they are.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'/').remove(b':').remove(b';');

/// Whether a query can name all that a pane shows.
fn is_plain(pane: &Pane) -> bool {
    !pane.item.is_empty()
        && !pane.item.starts_with('[')
        && pane.overlays.is_empty()
        && !pane.ratio
        && !pane.gallery
        && pane.compared.is_none()
}

impl ViewState {
    /// The query and fragment of a link to this view, with their `?` and `#`.
    pub fn to_link(&self) -> String {
        let (active, urls) = (self.desk.active(), self.sources.iter().map(Source::url).collect::<Option<Vec<_>>>());
        let pane = active.clone().unwrap_or_default();
        let Some(source) = self.sources.get(pane.source) else { return String::new() };
        let (file, is_named) = (source.url().unwrap_or_default(), source.url().is_some() && is_plain(&pane));
        let monitoring = self.monitoring.map(|time| time.to_string()).unwrap_or_default();
        let [item, option] = [&*pane.item, &pane.option].map(|text| if is_named { text } else { "" });
        let given = [("file", file), ("item", item), ("opt", option), ("monitoring", &monitoring)]
            .into_iter()
            .filter(|(_, value)| !value.is_empty());
        let parameters = given.map(|(name, value)| format!("{name}={}", utf8_percent_encode(value, ESCAPED)));
        let query = self.bare.then(|| "nobrowser".into()).into_iter().chain(parameters).collect::<Vec<_>>().join("&");

        let fragment = match urls.filter(|_| self.desk == Desk::of(active.clone()) && (is_named || active.is_none())) {
            Some(urls) => {
                let (&Ranges { x, y, z, angles, slice }, plots) =
                    pane.zooms.split_first().unwrap_or((&Ranges::WHOLE, &[]));
                let [before, after] = [&urls[..pane.source], &urls[pane.source + 1..]]
                    .map(|urls| urls.iter().copied().map(String::from).collect());
                let Pane { inspect, tree, tools, .. } = pane.clone();
                Fragment::Rest(
                    Rest { before, after, x, y, z, angles, slice, plots: plots.into(), inspect, tree, tools }.into(),
                )
            }
            None => Fragment::Whole(Whole { sources: self.sources.clone(), desk: self.desk.clone() }),
        };
        format!("{}{query}{}", if query.is_empty() { "" } else { "?" }, fragment.encode())
    }

    /// Restores what it can from a link's query and fragment, and says what it could not.
    pub fn from_link(link: &str) -> (Self, Vec<String>) {
        let (query, fragment) = link.split_once('#').unwrap_or((link, ""));
        let (mut state, mut problems) = parameters::read(query);
        match fragment.strip_prefix("view=").map(Fragment::decode) {
            Some(Ok(Fragment::Rest(rest))) if !state.sources.is_empty() => {
                let Rest { before, after, x, y, z, angles, slice, plots, inspect, tree, tools } = *rest;
                state.desk.renumber(|source| Some(source + before.len()));
                if let Some(pane) = state.desk.active_mut() {
                    pane.zooms = [Ranges { x, y, z, angles, slice }].into_iter().chain(plots).collect();
                    (pane.inspect, pane.tree, pane.tools) = (inspect, tree, tools);
                }
                let [before, after] = [before, after].map(|urls| urls.into_iter().map(Source::Url).collect());
                state.sources = [before, state.sources, after].concat();
            }
            Some(Ok(Fragment::Whole(Whole { mut sources, mut desk }))) => {
                if !desk.check(sources.len()) {
                    problems.push("Some of the link's plots name no file or have no place, and were left out.".into());
                }
                if let (Some(named), Some(pane)) = (state.desk.active_mut().take(), desk.active_mut()) {
                    (sources[pane.source], pane.item, pane.option) =
                        (state.sources[named.source].clone(), named.item, named.option);
                }
                (state.sources, state.desk) = (sources, desk);
            }
            Some(Err(cause)) => problems
                .push(format!("The layout, zoom, fit and other details of this link could not be restored: {cause}.")),
            _ => {}
        }
        if !state.desk.check(state.sources.len()) {
            problems.push("Some of the link's plots name no file or have no place, and were left out.".into());
        }
        (state, problems)
    }
}
