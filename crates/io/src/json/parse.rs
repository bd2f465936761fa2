//! Text to a document. ROOT writes infinity as 2e308 and control characters as they are, which stricter parsers refuse.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::arrays;
use crate::{Document, Error, Numbers, Object, ObjectId, Result, Value};

const MAX_DEPTH: usize = 400;

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    objects: Vec<Object>,
    /// The objects that `$ref` counts.
    numbered: Vec<ObjectId>,
    names: FxHashSet<Arc<str>>,
    /// How many more numbers the compressed arrays may stand for.
    room: usize,
}

pub(super) fn document(text: &str) -> Result<Document> {
    let (objects, numbered, names) = Default::default();
    let mut parser = Parser { text, rest: text, objects, numbered, names, room: arrays::MAX_NUMBERS };
    let root = parser.value(0)?;
    // Some writers pad with zeros, or end with the mark of an old editor.
    if !parser.rest.trim_matches(|last: char| last.is_whitespace() || last.is_control()).is_empty() {
        return Err(parser.fault("there is more after its end"));
    }
    Ok(Document { objects: parser.objects, root, ..Document::default() })
}

impl Parser<'_> {
    fn fault(&self, cause: &str) -> Error {
        let line = self.text[..self.text.len() - self.rest.len()].matches('\n').count() + 1;
        Error::Json(if self.rest.is_empty() { "it is cut short".into() } else { format!("{cause}, in line {line}") })
    }

    fn takes(&mut self, word: &str) -> bool {
        self.rest = self.rest.trim_ascii_start();
        self.rest.strip_prefix(word).inspect(|rest| self.rest = rest).is_some()
    }

    /// After an item: whether another follows before `end`.
    fn goes_on(&mut self, end: &str) -> Result<bool> {
        match () {
            () if self.takes(",") => Ok(true),
            () if self.takes(end) => Ok(false),
            () => Err(self.fault(&format!("a comma or a {end} is missing"))),
        }
    }

    fn value(&mut self, depth: usize) -> Result<Value> {
        if depth > MAX_DEPTH {
            return Err(self.fault(&format!("it is nested more than {MAX_DEPTH} deep")));
        }
        match () {
            () if self.takes("{") => self.object(depth),
            () if self.takes("[") => self.list(depth),
            () if self.takes("\"") => self.string().map(Value::Text),
            () if self.takes("null") => Ok(Value::Null),
            () if self.takes("true") => Ok(Value::Bool(true)),
            () if self.takes("false") => Ok(Value::Bool(false)),
            () => {
                let len =
                    self.rest.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
                let (word, rest) = self.rest.split_at(len);
                let number = word.parse().map(Value::Int).or_else(|_| word.parse().map(Value::UInt));
                let number = number.or_else(|_| word.parse().map(Value::Double));
                self.rest = if number.is_ok() || rest.is_empty() { rest } else { self.rest };
                number.map_err(|_| self.fault("a value is missing"))
            }
        }
    }

    /// After its opening quote.
    fn string(&mut self) -> Result<String> {
        let (mut text, mut units) = (String::new(), Vec::new());
        loop {
            let end = self.rest.find(['"', '\\']).ok_or_else(|| Error::Json("it is cut short".into()))?;
            let (plain, rest) = self.rest.split_at(end);
            if end > 0 || !rest.starts_with("\\u") {
                text += &String::from_utf16_lossy(&std::mem::take(&mut units));
            }
            text += plain;
            let mut characters = rest.chars();
            let escaped = if characters.next() == Some('"') { None } else { Some(characters.next().unwrap_or('\\')) };
            self.rest = characters.as_str();
            match escaped {
                None => return Ok(text),
                Some('u') => {
                    let unit = self.rest.get(..4).and_then(|digits| u16::from_str_radix(digits, 16).ok());
                    units.push(unit.ok_or_else(|| self.fault("a \\u lacks its four digits"))?);
                    self.rest = &self.rest[4..];
                }
                Some(letter) => text.push("bfnrt".find(letter).map_or(letter, |at| char::from(b"\x08\x0c\n\r\t"[at]))),
            }
        }
    }

    /// Among numbers, null is NaN.
    fn list(&mut self, depth: usize) -> Result<Value> {
        let (mut items, mut goes_on) = (Vec::new(), !self.takes("]"));
        while goes_on {
            items.push(self.value(depth + 1)?);
            goes_on = self.goes_on("]")?;
        }
        let whole: Option<Vec<_>> =
            items.iter().map(|item| if let Value::Int(value) = item { Some(*value) } else { None }).collect();
        let is_all_null = items.iter().all(|item| *item == Value::Null);
        Ok(match whole {
            _ if is_all_null => Value::List(items),
            Some(whole) => Value::Numbers(Numbers::I64(whole)),
            None => items
                .iter()
                .map(arrays::number)
                .collect::<Option<_>>()
                .map_or(Value::List(items), |all| Value::Numbers(Numbers::F64(all))),
        })
    }

    fn name(&mut self, text: &str) -> Arc<str> {
        self.names.get(text).cloned().unwrap_or_else(|| {
            let name = Arc::<str>::from(text);
            self.names.insert(name.clone());
            name
        })
    }

    fn object(&mut self, depth: usize) -> Result<Value> {
        let (id, class) = (ObjectId(self.objects.len()), self.name(""));
        let mut object = Object { class, members: Vec::new(), notice: None };
        self.objects.push(object.clone());
        let mut goes_on = !self.takes("}");
        while goes_on {
            let name =
                if self.takes("\"") { self.string()? } else { return Err(self.fault("a name in quotes is missing")) };
            let value =
                if self.takes(":") { self.value(depth + 1)? } else { return Err(self.fault("a colon is missing")) };
            match (&*name, value) {
                ("_typename" | "$pair", Value::Text(class)) => {
                    self.numbered.extend((name == "_typename").then_some(id));
                    object.class = self.name(&class);
                }
                ("_notice", Value::Text(notice)) => object.notice = Some(notice),
                (_, value) => object.members.push((self.name(&name), value)),
            }
            goes_on = self.goes_on("}")?;
        }
        let value = match object.members.first().map(|(name, value)| (&**name, value)) {
            Some(("$ref", number)) => {
                let earlier = number.int().and_then(|number| self.numbered.get(usize::try_from(number).ok()?));
                Value::Object(*earlier.ok_or_else(|| self.fault("a $ref names no earlier object"))?)
            }
            Some(("$arr", _)) => {
                Value::Numbers(arrays::expand(&object, &mut self.room).map_err(|cause| self.fault(cause))?)
            }
            _ => {
                self.objects[id.0] = object;
                return Ok(Value::Object(id));
            }
        };
        if self.objects.len() == id.0 + 1 {
            self.objects.pop();
        }
        Ok(value)
    }
}
