//! Reads a share link or a saved workspace, and finds its files.

use std::path::Path;

use percent_encoding::percent_decode_str;
use rootscope_native::{Error, Result, expand, read_all};
use rootscope_view::{Desk, Source, ViewState, file_name};
use url::Url;

use crate::operands::ends_in;

/// A saved workspace is this line, and then a link's query and fragment.
const WORKSPACE_HEADING: &str = "Rootscope workspace";
const MOST_WORKSPACE_BYTES: u32 = 256 << 20;

/// Where a view's file is.
pub enum Place {
    At(String),
    /// Its name, and the text of ROOT's JSON.
    Carried(String, String),
    /// Only the name is known.
    Missing(String),
}

fn is_link(word: &str) -> bool {
    let query = word.split('#').next().and_then(|address| address.split_once('?')).map_or("", |(_, query)| query);
    let names = |part: &str| ["file=", "files=", "json=", "jsons="].iter().any(|name| part.starts_with(name));
    word.contains("#view=") || query.split('&').any(names)
}

/// Gives nothing unless the first word is a link or a workspace. Each further one stands in for its file of that name.
pub fn read(words: &[String], notices: &mut Vec<String>) -> Result<Option<(Vec<Place>, Desk)>> {
    let first = &words[0];
    let (link, base, folder) = if is_link(first) {
        (first[first.find(['?', '#']).unwrap_or(0)..].to_owned(), Url::parse(first).ok(), Path::new(""))
    } else if ends_in(first, ".rootscope") {
        let text = rootscope_io::decoded(&read_all(first, MOST_WORKSPACE_BYTES)?.unwrap_or_default());
        let link = text
            .strip_prefix(WORKSPACE_HEADING)
            .ok_or_else(|| Error::input(format!("{first} is no saved workspace.")))?;
        (link.trim().into(), Url::parse(first).ok(), Path::new(first).parent().unwrap_or(Path::new("")))
    } else {
        return Ok(None);
    };
    let (ViewState { sources, desk, .. }, problems) = ViewState::from_link(&link);
    notices.extend(problems);

    let (given, mut unused) = (expand(&words[1..])?, expand(&words[1..])?);
    let mut find = |source: Source| {
        let name = match &source {
            Source::Carried { name, json } => return Place::Carried(name.clone(), json.clone()),
            Source::Url(url) => percent_decode_str(file_name(url)).decode_utf8_lossy().into_owned(),
            Source::Local(name) => name.clone(),
        };
        // Two files of one name take the words with that name in turn.
        let named = |file: &String| file_name(file) == name;
        let stand_in = unused.iter().position(named).map(|at| unused.remove(at));
        // A link may come from anyone, so it reaches the web, or a file of that bare name nearby, and no other path.
        let on_web = source.url().and_then(|url| Url::options().base_url(base.as_ref()).parse(url).ok());
        let on_web = on_web.filter(|url| matches!(url.scheme(), "http" | "https")).map(String::from);
        let nearby = Path::new(&name)
            .file_name()
            .map(|name| folder.join(name))
            .filter(|path| path.is_file() && !given.iter().any(named));
        stand_in.or(on_web).or(nearby.map(|path| path.display().to_string())).map_or(Place::Missing(name), Place::At)
    };
    let places = sources.into_iter().map(&mut find).collect();
    match unused.first() {
        Some(file) => Err(Error::request(format!("The link has no file called {}.", file_name(file)))),
        None => Ok(Some((places, desk))),
    }
}
