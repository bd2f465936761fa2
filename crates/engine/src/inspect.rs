//! Shows any value a page of members at a time.

use rootscope_io::{Node, Value, to_json};

use crate::{Member, Members};

const PAGE: usize = 100;
const MAX_TEXT: usize = 2000;

pub(crate) fn page(object: Node, trail: &[usize], first: usize) -> Members {
    let node = trail
        .iter()
        .fold(object, |node, &position| node.with(child(node, position).map_or(&Value::Null, |(_, value)| value)));
    let member = |position: usize| {
        let number = node.numbers().and_then(|numbers| numbers.get(position));
        let (name, value) = child(node, position).or(number.as_ref().map(|number| (None, number)))?;
        let name = name.map_or_else(|| format!("[{position}]"), String::from);
        let value = node.with(value);
        Some(Member { name, summary: summary(value), expandable: len(value) > 0 || value.notice().is_some() })
    };
    let page = match node.value() {
        Value::Text(_) if first == 0 => {
            vec![Member { name: "value".into(), summary: summary(node), expandable: false }]
        }
        _ => (first..first.saturating_add(PAGE)).map_while(member).collect(),
    };
    Members { page, total: len(node), notice: node.notice().map(String::from) }
}

fn child(node: Node<'_>, position: usize) -> Option<(Option<&str>, &Value)> {
    match node.value() {
        Value::List(items) => Some((None, items.get(position)?)),
        _ => node.object()?.members.get(position).map(|(name, value)| (Some(&**name), value)),
    }
}

fn len(node: Node) -> usize {
    match node.value() {
        Value::List(items) => items.len(),
        Value::Numbers(numbers) => numbers.len(),
        _ => node.object().map_or(0, |object| object.members.len()),
    }
}

fn summary(node: Node) -> String {
    match node.value() {
        Value::Text(text) => match text.char_indices().nth(MAX_TEXT) {
            Some((end, _)) => format!("\"{}…\" ({} bytes)", &text[..end], text.len()),
            None => format!("\"{text}\""),
        },
        Value::Numbers(numbers) => {
            let first: Vec<_> =
                (0..6).map_while(|index| numbers.get(index)).map(|number| summary(node.with(&number))).collect();
            let more = if numbers.len() > first.len() { ", …" } else { "" };
            format!("{}[{}] {}{more}", numbers.number_type().name(), numbers.len(), first.join(", "))
        }
        Value::List(items) => format!("{} item{}", items.len(), if items.len() == 1 { "" } else { "s" }),
        Value::Object(_) => match node.get("fName").text() {
            "" => node.class().into(),
            name => format!("{} \"{name}\"", node.class()),
        },
        _ => {
            node.float().filter(|number| !number.is_finite()).map_or_else(|| to_json(node), |number| number.to_string())
        }
    }
}
