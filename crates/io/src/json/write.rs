//! Writes a document as JSON in the form that TBufferJSON gives it.

use std::collections::HashMap;
use std::fmt::{Display, LowerExp, Write};

use crate::{Node, Object, ObjectId, Value};

/// The JSON text of a value. An object met again becomes `{"$ref": n}`, where objects count from 0 in order of
/// appearance. An object that could not be read whole has a `_notice` that says why.
pub fn to_json(node: Node) -> String {
    let mut writer = Writer { out: String::new(), seen: HashMap::new() };
    // References can chain far deeper than objects nest in the file, so the walk keeps its own stack.
    let mut steps = vec![Step::Value(node.value())];
    while let Some(step) = steps.pop() {
        match step {
            Step::Value(value) => writer.open(node.with(value), &mut steps),
            Step::Items([], _) => writer.out.push(']'),
            Step::Items([item, rest @ ..], separator) => {
                writer.out.push_str(separator);
                steps.extend([Step::Items(rest, ","), Step::Value(item)]);
            }
            Step::Members(object, index) => match object.members.get(index) {
                Some((name, value)) => {
                    writer.out.push(',');
                    writer.text(name);
                    writer.out.push(':');
                    steps.extend([Step::Members(object, index + 1), Step::Value(value)]);
                }
                None => writer.out.push('}'),
            },
        }
    }
    writer.out
}

enum Step<'a> {
    Value(&'a Value),
    Items(&'a [Value], &'static str),
    Members(&'a Object, usize),
}

struct Writer {
    out: String,
    seen: HashMap<ObjectId, usize>,
}

impl Writer {
    /// Writes a simple value whole, or the start of a compound one.
    fn open<'a>(&mut self, node: Node<'a>, steps: &mut Vec<Step<'a>>) {
        match (node.value(), node.object()) {
            (Value::List(items), _) => {
                self.out.push('[');
                steps.push(Step::Items(items, ""));
            }
            (Value::Object(id), Some(object)) => {
                if let Some(&number) = self.seen.get(id) {
                    return self.show(format_args!("{{\"$ref\":{number}}}"));
                }
                // The entries of a map are not objects to TBufferJSON, and take no number.
                if object.class.starts_with("pair<") || &*object.class == "TPair" {
                    self.out.push_str("{\"$pair\":");
                } else {
                    self.seen.insert(*id, self.seen.len());
                    self.out.push_str("{\"_typename\":");
                }
                self.text(&object.class);
                if let Some(notice) = &object.notice {
                    self.out.push_str(",\"_notice\":");
                    self.text(notice);
                }
                steps.push(Step::Members(object, 0));
            }
            (simple, _) => self.simple(simple),
        }
    }

    fn simple(&mut self, value: &Value) {
        match value {
            Value::Bool(value) => self.show(value),
            Value::Int(value) => self.show(value),
            Value::UInt(value) => self.show(value),
            Value::Float(value) => self.float(*value),
            Value::Double(value) => self.float(*value),
            Value::Text(text) => self.text(text),
            Value::Numbers(numbers) => {
                self.out.push('[');
                for index in 0..numbers.len() {
                    self.out.push_str(if index == 0 { "" } else { "," });
                    self.simple(&numbers.get(index).unwrap_or(Value::Null));
                }
                self.out.push(']');
            }
            Value::Null | Value::List(_) | Value::Object(_) => self.out.push_str("null"),
        }
    }

    /// JSON has no word for infinity, but a parser overflows to it; NaN becomes null.
    fn float<T: Copy + Into<f64> + Display + LowerExp>(&mut self, value: T) {
        match value.into() {
            wide if wide.is_nan() => self.out.push_str("null"),
            f64::INFINITY => self.out.push_str("2e308"),
            f64::NEG_INFINITY => self.out.push_str("-2e308"),
            wide if wide == 0.0 || (1e-5..1e16).contains(&wide.abs()) => self.show(value),
            _ => self.show(format_args!("{value:e}")),
        }
    }

    fn text(&mut self, text: &str) {
        self.out.push('"');
        for character in text.chars() {
            match character {
                '"' | '\\' => self.out.extend(['\\', character]),
                ..' ' => self.show(format_args!("\\u{:04x}", u32::from(character))),
                _ => self.out.push(character),
            }
        }
        self.out.push('"');
    }

    fn show(&mut self, value: impl Display) {
        // Writing to a String cannot fail.
        let _ = write!(self.out, "{value}");
    }
}
