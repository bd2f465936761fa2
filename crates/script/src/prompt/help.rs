//! Help and the reference page, from the library's tables.

use std::fmt::Write;

use super::*;
use crate::compile::{Head, spellings};
use crate::library::{Entry, SECTIONS, Table};

/// An entry's declaration without any body.
fn heading(text: &str) -> String {
    let is_function = text.find('(').is_some_and(|open| text.find('{').is_none_or(|brace| open < brace));
    let text = match text.split_once('{') {
        Some((head, _)) if is_function => head.split(") : ").next().unwrap_or(head),
        Some((head, _)) if !head.contains("enum") => head,
        _ => text,
    };
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let close = if text.matches('(').count() > text.matches(')').count() { ")" } else { "" };
    text.trim_end_matches([';', ' ']).trim_start_matches("virtual ").trim_end_matches(" override").to_string() + close
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether a declaration is of this name.
fn declares(heading: &str, name: &str) -> bool {
    let head = if heading.starts_with("enum") { heading } else { heading.split(['(', '=']).next().unwrap_or_default() };
    let mut words =
        head.split(" : ").next().unwrap_or(head).split(|character| !is_word(character)).filter(|word| !word.is_empty());
    if heading.starts_with("enum") { words.any(|word| word == name) } else { words.next_back() == Some(name) }
}

/// What a table offers for one of its classes: each declaration with its help.
fn entries(table: &'static Table, class: &str) -> impl Iterator<Item = (String, &'static str)> {
    let short = class.rsplit("::").next().unwrap_or(class).to_string();
    let spelled = move |entry: &'static Entry| {
        spellings(entry, &short).into_iter().map(|text| (heading(&text), entry.help.trim()))
    };
    table.entries.iter().flat_map(spelled).filter(|(heading, _)| !heading.contains("__"))
}

/// The tables of a class or a namespace.
fn tables_of(owner: &str) -> impl Iterator<Item = &'static Table> {
    SECTIONS
        .iter()
        .flat_map(|(_, tables)| tables.iter().copied())
        .filter(move |table| Head::of(table).names.contains(&owner))
}

/// The declarations of a class or a namespace that have a name, or with `None`, all.
pub(super) fn documented(owner: &str, name: Option<&str>) -> Vec<(String, &'static str)> {
    let all = tables_of(owner).flat_map(|table| entries(table, owner));
    all.filter(|(heading, _)| name.is_none_or(|name| declares(heading, name))).collect()
}

/// The same for many names at once: the first declaration of each.
pub(super) fn first_of<'a>(all: &'a [(String, &'static str)], name: &str) -> Option<&'a (String, &'static str)> {
    all.iter().find(|(heading, _)| heading.contains(name) && declares(heading, name))
}

pub(super) fn about(class: &str) -> &'static str {
    tables_of(class).map(|table| table.help.trim()).find(|help| !help.is_empty()).unwrap_or_default()
}

impl Machine {
    pub(super) fn help(&mut self, name: &str) -> Result<String> {
        let (owner, member) = match name.rsplit_once("::") {
            _ if tables_of(name).next().is_some() || self.has_class(name) => (name, None),
            Some((owner, member)) => (owner, Some(member)),
            None => ("", Some(name)),
        };
        let owners: Vec<Name> = match self.class_named(owner) {
            Ok(class) => {
                self.compiler().lineage(class).into_iter().map(|class| self.program[class].name.clone()).collect()
            }
            Err(_) if owner.is_empty() => vec!["".into(), "std".into()],
            Err(_) => vec![owner.into()],
        };
        let mut text = String::new();
        for owner in owners.iter().take(if member.is_some() { usize::MAX } else { 1 }) {
            for (heading, help) in documented(owner, member) {
                _ = writeln!(text, "  {heading}{}{help}", if help.is_empty() { "" } else { "\n      " });
            }
        }
        match member {
            None if tables_of(&owners[0]).next().is_some() => {
                let bases = if owners.len() > 1 {
                    format!("It also has the members of {}.\n", owners[1..].join(", "))
                } else {
                    String::new()
                };
                Ok(format!("{}. {}\n{text}{bases}", owners[0], about(&owners[0])))
            }
            _ if text.is_empty() => fail!("There is no help on {name}"),
            _ => Ok(text),
        }
    }
}

/// The page that lists all classes and functions, as Markdown.
pub fn reference() -> String {
    let mut page = "# Classes and functions of macros\n\nThis page is made from the interpreter's tables by \
        `cargo run -p rootscope-script --example reference`. A class also has the members of its bases. \
        At the prompt, `.help TH1::Fill` gives the parameters. [Macros](macros.md) describes the language.\n"
        .to_string();
    for (section, tables) in SECTIONS {
        _ = write!(page, "\n## {section}\n\n| Class | Members |\n|---|---|\n");
        for table in tables.iter() {
            let head = Head::of(table);
            let mut names = Vec::new();
            for (heading, _) in entries(table, head.names[0]) {
                let start =
                    heading.split(['(', '=']).next().unwrap_or_default().split(" : ").next().unwrap_or_default();
                let name = match heading.find("operator") {
                    _ if heading.starts_with("enum") => heading
                        .split_once('{')
                        .map_or("", |(_, all)| all)
                        .split([',', '}'])
                        .filter_map(|value| value.split_whitespace().next())
                        .collect::<Vec<_>>()
                        .join(" "),
                    Some(at) => heading[at..].rsplit_once('(').map_or("", |(name, _)| name).replace('|', "\\|"),
                    None => start
                        .rsplit(|character| !is_word(character))
                        .find(|word| !word.is_empty())
                        .unwrap_or_default()
                        .into(),
                };
                let is_constructor = !head.is_namespace && head.names[0].rsplit("::").next() == Some(&name);
                names.extend((!names.contains(&name) && !is_constructor).then_some(name));
            }
            let title = if head.names == [""] { "Global".into() } else { format!("`{}`", head.names.join("`, `")) };
            let bases = if head.bases.is_empty() { String::new() } else { format!(" ({})", head.bases.join(", ")) };
            let members = if names.is_empty() { String::new() } else { format!(" `{}`", names.join(" ")) };
            if !members.is_empty() || table.head.starts_with("class") {
                _ = writeln!(page, "| {title}{bases} |{}{members} |", table.help.replace('|', "\\|"));
            }
        }
    }
    page
}
