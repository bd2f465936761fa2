//! The class descriptions at the end of an XML file.

use rootscope_io::{Document, Numbers, Value};
use roxmltree::Node;

use super::elements;

/// Members, and the attributes that have them.
const TEXTS: [(&str, &str); 5] = [
    ("fName", "name"),
    ("fTitle", "title"),
    ("fTypeName", "typename"),
    ("fCountName", "countname"),
    ("fCountClass", "countclass"),
];
const NUMBERS: [(&str, &str); 9] = [
    ("fClassVersion", "classversion"),
    ("fOldVersion", "v"),
    ("fType", "type"),
    ("fSize", "size"),
    ("fArrayDim", "numdim"),
    ("fBaseVersion", "baseversion"),
    ("fCountVersion", "countversion"),
    ("fSTLtype", "STLtype"),
    ("fCtype", "Ctype"),
];

fn number(node: Node, attribute: &str) -> Option<i64> {
    node.attribute(attribute)?.trim().parse().ok()
}

fn members(node: Node) -> Vec<(&'static str, Value)> {
    let texts = TEXTS.map(|(member, attribute)| (member, node.attribute(attribute).unwrap_or_default().into()));
    texts
        .into_iter()
        .chain(NUMBERS.into_iter().filter_map(|(member, attribute)| Some((member, number(node, attribute)?.into()))))
        .collect()
}

/// As a list of TStreamerInfo objects.
pub(super) fn read(root: Node) -> Document {
    let (mut document, mut infos) = (Document::default(), Vec::new());
    for info in elements(root).filter(|own| own.has_tag_name("StreamerInfos")).flat_map(elements) {
        let mut described = Vec::new();
        for element in elements(info) {
            let sizes: Vec<_> = (0..5).map_while(|at| number(element, &format!("dim{at}"))).collect();
            let len =
                if sizes.is_empty() { 0 } else { sizes.iter().fold(1, |all: i64, size| all.saturating_mul(*size)) };
            // A base keeps its checksum in place of the second size.
            let sizes = number(element, "basechecksum").map_or(sizes, |checksum| vec![0, checksum]);
            let mut own = members(element);
            own.extend([("fArrayLength", len.into()), ("fMaxIndex", Numbers::I64(sizes).into())]);
            // This status bit says that the title has a range to pack numbers into.
            own.push((
                "fBits",
                if matches!(number(element, "type").map(|code| code % 20), Some(9 | 19)) { 1 << 6 } else { 0 }.into(),
            ));
            described.push(document.add(element.tag_name().name(), own));
        }
        let mut own = members(info);
        // A class that has no version is streamed as version 1.
        own.iter_mut().filter(|own| **own == ("fClassVersion", Value::Int(-1))).for_each(|own| own.1 = 1.into());
        own.push(("fCheckSum", i64::from(number(info, "checksum").unwrap_or(0) as u32).into()));
        own.push(("fElements", document.add("TObjArray", vec![("arr", described.into())])));
        infos.push(document.add("TStreamerInfo", own));
    }
    let list = document.add("TList", vec![("arr", infos.into())]);
    document.set_root(list);
    document
}
