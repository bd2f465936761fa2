//! A link's query, which has JSROOT's parameters with JSROOT's meanings.

use percent_encoding::percent_decode_str;

use crate::{Desk, Overlay, Pane, Source, Tab, ViewState, file_name};

/// Servers are not asked more often than this, in milliseconds.
const LEAST_MONITORING: u32 = 200;

/// A plus is not a space here: expressions are full of them.
fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// The entries of `[a,'b',f(c,d)]`.
fn list(text: &str) -> Vec<String> {
    let inner = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let (mut depth, mut quote) = (0, None);
    let entries = inner.split(|next: char| {
        match next {
            '"' | '\'' if quote.is_none_or(|open| open == next) => quote = quote.xor(Some(next)),
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
        next == ',' && depth <= 0 && quote.is_none()
    });
    entries.map(|entry| entry.trim().trim_matches(['"', '\'']).to_owned()).collect()
}

/// The columns and rows of a layout that is a grid.
fn grid(layout: &str, count: usize) -> Option<[usize; 2]> {
    let digits = layout.trim_start_matches(|first: char| first.is_alphabetic() || first == ' ');
    let mut numbers = digits.split(|next: char| !next.is_ascii_digit()).map(str::parse::<usize>);
    let (first, second) = (numbers.next().and_then(Result::ok), numbers.next().and_then(Result::ok));
    // Each digit of `vert121` is the number of plots in one row.
    let strips = || digits.bytes().take_while(u8::is_ascii_digit).map(|digit| usize::from(digit - b'0'));
    let (along, across) =
        if strips().count() > 1 { (strips().count(), strips().max()?) } else { (first.unwrap_or(2), 1) };
    let side = (count as f64).sqrt().ceil() as usize;
    match layout.strip_suffix(digits)?.trim() {
        "grid" | "gridi" if first.is_some() => Some([first?, second.unwrap_or(first?)]),
        "vert" | "verti" => Some([across, along]),
        "horiz" | "horizi" => Some([along, across]),
        "" | "grid" | "gridi" | "flex" | "collapsible" => Some([side, count.div_ceil(side.max(1))]),
        "simple" | "tabs" => Some([1, 1]),
        _ => None,
    }
}

/// What a query asks for, and what is wrong with it.
pub(crate) fn read(query: &str) -> (ViewState, Vec<String>) {
    let (mut state, mut problems) = (ViewState::default(), Vec::new());
    let (mut urls, mut objects, mut path, mut layout) = (Vec::new(), Vec::new(), String::new(), String::new());
    let (mut items, mut options) = (Vec::<Vec<String>>::new(), Vec::new());
    for parameter in query.trim_start_matches('?').split('&') {
        let (name, raw) = parameter.split_once('=').unwrap_or((parameter, ""));
        let value = decoded(raw);
        let parts = |item: &str| item.split('+').map(String::from).collect();
        match name {
            "file" => urls.push(value),
            "files" => urls.extend(list(&value)),
            "json" => objects.push(value),
            "jsons" => objects.extend(list(&value)),
            "path" => path = value,
            "item" if value.starts_with('[') => items.push(list(&value)),
            // A plus that is part of a name is escaped.
            "item" => items.push(raw.split('+').map(decoded).collect()),
            "items" => items
                .extend(list(&value).iter().map(|item| if item.starts_with('[') { list(item) } else { parts(item) })),
            "opt" => options.push(value),
            "opts" => options.extend(list(&value)),
            "layout" => layout = value,
            "nobrowser" => state.bare = true,
            "monitoring" => {
                state.monitoring =
                    Some(value.parse().unwrap_or(3000)).filter(|&time| time > 0).map(|time| time.max(LEAST_MONITORING))
            }
            _ => {}
        }
    }
    for given in [&mut urls, &mut objects] {
        given.retain(|url| !url.is_empty());
        given.iter_mut().filter(|url| !url.contains("://")).for_each(|url| url.insert_str(0, &path));
    }
    items.retain(|parts| parts.iter().any(|part| !part.is_empty()));
    if let ([first, ..], []) = (&items[..], &urls[..]) {
        problems.push(format!("The link names the item \"{}\", but no file.", first[0]));
        items.clear();
    }

    // With several files, an item may start with the name of its own.
    let locate = |item: &String| {
        let within = |(source, url): (usize, &String)| {
            Some((source, item.strip_prefix(file_name(url))?.strip_prefix('/')?.to_owned()))
        };
        urls.iter().enumerate().filter(|_| urls.len() > 1).find_map(within).unwrap_or((0, item.clone()))
    };
    let placed = items.iter().map(|parts| parts.iter().map(locate).collect::<Vec<_>>());
    let placed = placed.chain((0..objects.len()).map(|index| vec![(urls.len() + index, String::new())]));
    let pane = |(parts, option): (Vec<(usize, String)>, String)| {
        let own = match parts.len() {
            1 => vec![option],
            _ if option.starts_with('[') => list(&option),
            _ => option.split('+').map(String::from).collect(),
        };
        let mut all = parts.into_iter().zip(own.into_iter().chain(std::iter::repeat(String::new())));
        let ((source, item), option) = all.next()?;
        let overlays = all.map(|((source, item), option)| Overlay { source, item, option }).collect();
        Some(Pane { source, item, option, overlays, ..Pane::default() })
    };
    let panes: Vec<_> = placed.zip(options.into_iter().chain(std::iter::repeat(String::new()))).map(pane).collect();
    let shape = grid(&layout.to_ascii_lowercase(), panes.len()).unwrap_or_else(|| {
        problems.push(format!("The layout \"{layout}\" is unknown, so each item has a tab."));
        [1, 1]
    });
    state.desk = Desk { tabs: vec![Tab { panes, ..Tab::default() }], shown: 0 };
    state.desk.reshape(shape);
    state.desk.tab_mut().active = 0;
    state.sources = urls.into_iter().chain(objects).map(Source::Url).collect();
    (state, problems)
}
