//! The class descriptions that a file needs.

use std::collections::{BTreeSet, HashMap, HashSet};

use rootscope_io::{Document, Node, Value};

use crate::templates::TEMPLATES;

#[derive(Default)]
pub(crate) struct Infos {
    document: Document,
    listed: Vec<Value>,
    /// By class: the version and the checksum of each description that is listed.
    versions: HashMap<String, Vec<(i64, u32)>>,
    rules: BTreeSet<String>,
    asked: HashSet<(String, Option<u32>)>,
}

fn checksum(info: Node) -> u32 {
    info.get("fCheckSum").int().unwrap_or(0) as u32
}

impl Infos {
    /// Tells whether it agrees with what is listed under its version.
    fn add(&mut self, info: Node) -> bool {
        let (version, checksum) = (info.get("fClassVersion").int().unwrap_or(0), checksum(info));
        let known = self.versions.entry(info.get("fName").text().into()).or_default();
        // Classes without a version of their own go by their checksums.
        match known.iter().find(|own| own.0 == version && (version > 1 || own.1 == checksum)) {
            Some(own) => own.1 == checksum,
            None => {
                known.push((version, checksum));
                self.listed.push(self.document.graft(info));
                true
            }
        }
    }

    /// Takes all the descriptions and rules in a file's list, and names the users' classes that clash with others.
    pub fn adopt(&mut self, list: Node) -> Vec<String> {
        let rules = list.items().filter(|item| item.get("name").text() == "listOfRules").flat_map(Node::items);
        self.rules.extend(rules.map(|rule| rule.get("fString").text().into()));
        let clashing = list.items().filter(|item| item.class() == "TStreamerInfo" && !self.add(*item));
        let is_roots = |name: &&str| TEMPLATES.schema.versions(name).next().is_some();
        clashing.map(|info| info.get("fName").text()).filter(|name| !is_roots(name)).map(String::from).collect()
    }

    /// Takes the description of one of ROOT's classes, with those of its bases and members. Without a checksum, any
    /// that is listed will do.
    pub fn need(&mut self, class: &str, wanted: Option<u32>) {
        if !self.asked.insert((class.into(), wanted)) || wanted.is_none() && self.versions.contains_key(class) {
            return;
        }
        let is_it = |info: &Node| info.get("fName").text() == class && wanted.is_none_or(|own| own == checksum(*info));
        let Some(info) = TEMPLATES.infos.root().items().find(is_it) else { return };
        self.add(info);
        for element in info.get("fElements").items() {
            let member = if element.class() == "TStreamerBase" { "fName" } else { "fTypeName" };
            self.need(element.get(member).text().trim_end_matches('*'), None);
        }
    }

    pub fn need_all(&mut self) {
        self.adopt(TEMPLATES.infos.root());
    }

    pub fn take_list(&mut self) -> Document {
        let Self { mut document, mut listed, rules, .. } = std::mem::take(self);
        let rules: Vec<_> =
            rules.into_iter().map(|rule| document.add("TObjString", vec![("fString", rule.into())])).collect();
        if !rules.is_empty() {
            listed.push(document.add("TList", vec![("name", "listOfRules".into()), ("arr", rules.into())]));
        }
        let list = document.add("TList", vec![("arr", listed.into())]);
        document.set_root(list);
        document
    }
}
