//! ROOT's XML files. Their elements follow the steps in which an object is streamed, so they are turned back into its bytes.

mod infos;
mod stream;

use rootscope_io::{ByteRange, Error, Key, Result, Schema, Source, decoded, read_contents};
use rootscope_store::{Compression, Folder, Settings, Sink, Writer, known_classes};
use roxmltree::Node;

use crate::{Converted, fault};

/// The file is parsed whole, which takes several times its size.
const MAX_BYTES: u64 = 256 << 20;
const MAX_DEPTH: usize = 400;

pub(crate) fn is_it(head: &[u8]) -> bool {
    let text = decoded(head);
    text.trim_start().starts_with('<')
        && text.split("<root").nth(1).and_then(|rest| rest.split('>').next()).is_some_and(|tag| tag.contains("setup"))
}

fn elements<'a, 'input>(node: Node<'a, 'input>) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(Node::is_element)
}

/// The parser recurses, so the depth is checked before it runs.
fn is_too_deep(text: &str) -> bool {
    let (mut depth, mut rest) = (0usize, text);
    while let Some((_, tag)) = rest.split_once('<').filter(|_| depth <= MAX_DEPTH) {
        let marks = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        if let Some((_, end)) = marks.into_iter().find(|(start, _)| tag.starts_with(start)) {
            rest = tag.split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        let mut quote = None;
        let is_end = |byte: u8| {
            quote = if quote == Some(byte) { None } else { quote.or(Some(byte).filter(|byte| b"\"'".contains(byte))) };
            byte == b'>' && quote.is_none()
        };
        let len = tag.bytes().position(is_end).unwrap_or(tag.len());
        depth = if tag.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!tag[..len].ends_with('/'))
        };
        rest = &tag[len..];
    }
    depth > MAX_DEPTH
}

pub(crate) async fn convert(source: &dyn Source, sink: &dyn Sink) -> Result<Converted> {
    if source.size() > MAX_BYTES {
        return fault(format!("ROOT's XML is read up to {} MiB. Have ROOT save this as a .root file", MAX_BYTES >> 20));
    }
    let text = decoded(&source.read_one(ByteRange { start: 0, len: source.size() as u32 }).await?);
    if is_too_deep(&text) {
        return fault(format!("The XML is nested more than {MAX_DEPTH} deep"));
    }
    // ROOT may name a DTD, which says nothing that is needed.
    let text = text.trim_matches(|end: char| end.is_whitespace() || end.is_control());
    let bare =
        text.find("<!DOCTYPE").and_then(|start| Some([&text[..start], text[start..].split_once('>')?.1].concat()));
    let xml = roxmltree::Document::parse(bare.as_deref().unwrap_or(text));
    let xml = xml.map_err(|error| Error::Foreign(format!("The XML is damaged or cut short: {error}")))?;

    let infos = infos::read(xml.root_element());
    let schema = if infos.root().items().next().is_some() { Schema::of(infos.root()) } else { known_classes().clone() };
    let mut writer = Writer::new(sink, Settings { compression: Some(Compression::NONE), ..Settings::default() });
    let (mut pending, mut room) = (vec![(xml.root_element(), Folder::TOP)], stream::MAX_REPEATED_BYTES);
    writer.describe(infos.root());
    while let Some((holder, folder)) = pending.pop() {
        let mut keys: Vec<_> = elements(holder).filter(|key| key.has_tag_name("XmlKey")).collect();
        keys.sort_by_key(|key| key.attribute("cycle").and_then(|cycle| cycle.parse::<u16>().ok()));
        for key in keys {
            let (name, object) =
                (key.attribute("name").unwrap_or_default(), elements(key).find(|own| own.has_tag_name("Object")));
            let class_name =
                stream::class_name(object.and_then(|object| object.attribute("class")).unwrap_or_default(), &schema);
            if class_name.starts_with("TDirectory") {
                pending.push((key, writer.folder(folder, name, key.attribute("title").unwrap_or_default())?));
                continue;
            }
            let key = Key { class_name, ..Key::default() };
            let written = async {
                let bytes = stream::bytes_of(
                    object.ok_or(Error::malformed("it is empty"))?,
                    &key.class_name,
                    &schema,
                    &mut room,
                )?;
                writer.put(folder, name, &key.class_name, read_contents(&key, &bytes, &schema)?.root(), &schema).await
            };
            match written.await {
                Err(error @ (Error::Source(_) | Error::Foreign(_))) => return Err(error),
                Err(error) => writer.note(format!(
                    "The {} \"{name}\" is left out: {}.",
                    key.class_name,
                    error.to_string().trim_end_matches('.')
                )),
                Ok(()) => {}
            }
        }
    }
    Ok(Converted { notices: writer.finish().await?, ..Converted::default() })
}
