//! `ls` and `dump`.

use rootscope_model::Kind;
use rootscope_native::{Error, Input, Result, data_json};
use serde_json::{Value, json};

use crate::arguments::{Common, Dump, Ls};
use crate::operands::open;
use crate::terminal::{harmless, print, print_json, table};

/// A damaged file may hold a directory within itself.
const MOST_DEPTH: usize = 32;
const MOST_KEYS: usize = 2_000_000;
/// How many numbers of an array show without `--json`.
const SHOWN_VALUES: usize = 16;

fn keys(input: &Input, directory: &str, prefix: &str, depth: Option<usize>, all: &mut Vec<Value>) -> Result<()> {
    if depth > Some(MOST_DEPTH) || all.len() > MOST_KEYS {
        return Err(Error::input(format!("{}: Its directories nest too deeply, or hold too many keys.", input.name())));
    }
    for key in input.list(directory)? {
        let (name, path) = (format!("{prefix}{}", key.name), format!("{directory}/{};{}", key.name, key.cycle));
        all.push(json!({ "file": input.name(), "name": name, "cycle": key.cycle, "className": key.class_name, "title": key.title }));
        if let Some(depth) = depth.filter(|_| key.class_name.starts_with("TDirectory")) {
            keys(input, &path, &format!("{name}/"), Some(depth + 1), all)?;
        }
    }
    Ok(())
}

fn listed(input: &Input, path: &str, is_recursive: bool) -> Result<Vec<Value>> {
    let (mut all, path) = (Vec::new(), path.trim_matches('/'));
    let description = (!path.is_empty()).then(|| input.describe(path)).transpose()?;
    let Some(description) = description.filter(|own| own.kind != Kind::Directory) else {
        keys(input, path, "", is_recursive.then_some(0), &mut all)?;
        return Ok(all);
    };
    let (file, entries) = (input.name(), description.entries.map(|entries| entries as u64));
    all.push(json!({ "file": file, "name": path, "className": description.class_name, "title": description.title, "entries": entries }));
    if description.kind == Kind::Tree {
        all.extend(input.outline(path)?.into_iter().map(|own| {
            let name = if own.path.is_empty() { own.name } else { own.path };
            json!({ "file": file, "name": name, "className": own.class_name, "title": own.title, "bytes": own.stored_bytes })
        }));
    }
    Ok(all)
}

pub fn ls(arguments: &Ls, common: &Common) -> Result<()> {
    let ((files, path), mut all) = (arguments.operands.split("ls", 0..=1)?, Vec::new());
    for file in &files {
        let own = listed(&open(file)?, path.first().map_or("", String::as_str), arguments.recursive)?;
        if common.json {
            all.extend(own);
            continue;
        }
        let row = |key: &Value| {
            let text = |name: &str| key[name].as_str().unwrap_or_default().to_owned();
            let number =
                |name: &str, before: &str, after: &str| key[name].as_u64().map(|own| format!("{before}{own}{after}"));
            let size = number("entries", "", " entries").or(number("bytes", "", " bytes")).unwrap_or_default();
            vec![text("name") + &number("cycle", ";", "").unwrap_or_default(), text("className"), text("title"), size]
        };
        let heading = if files.len() > 1 { format!("{}:\n", harmless(file)) } else { String::new() };
        print(&(heading + &table(&own.iter().map(row).collect::<Vec<_>>())))?;
    }
    if common.json { print_json(&all.into()) } else { Ok(()) }
}

/// One line for each member, under its dotted name.
fn members(name: &str, value: &Value, most: usize, lines: &mut String) {
    match value {
        Value::Object(own) => {
            let dot = if name.is_empty() { "" } else { "." };
            own.iter().for_each(|(member, value)| members(&format!("{name}{dot}{member}"), value, most, lines));
        }
        Value::Array(items) if items.iter().any(|item| item.is_object() || item.is_array()) => {
            items.iter().enumerate().for_each(|(at, item)| members(&format!("{name}[{at}]"), item, most, lines));
        }
        Value::Array(items) if items.len() > most => {
            let shown: Vec<_> = items[..most].iter().map(Value::to_string).collect();
            *lines += &format!("{name} = [{},…] ({} values; --json has all)\n", shown.join(","), items.len());
        }
        _ => *lines += &format!("{name} = {value}\n"),
    }
}

pub fn dump(arguments: &Dump, common: &Common) -> Result<()> {
    let (files, item) = arguments.operands.split("dump", 1..=1)?;
    for file in &files {
        let input = open(file)?;
        let text =
            if arguments.data { data_json(&input.drawable(&item[0])?)?.to_string() } else { input.json(&item[0])? };
        if common.json {
            print(&(text + "\n"))?;
            continue;
        }
        let value = serde_json::from_str(&text)
            .map_err(|_| Error::request("The object nests too deeply for this. Use --json."))?;
        let mut lines = if files.len() > 1 { format!("{file}:\n") } else { String::new() };
        members("", &value, if arguments.data { usize::MAX } else { SHOWN_VALUES }, &mut lines);
        print(&harmless(&lines))?;
    }
    Ok(())
}
