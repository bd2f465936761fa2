//! Fields. Each takes its edit if there is one, and tells its value if its form is on show.

use std::ops::RangeInclusive;

use rootscope_model::{Color, Xy};
use rootscope_paint::color_in;
use serde::{Deserialize, Serialize};

use crate::walk::Walk;

const LONGEST_TEXT: usize = 5000;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Value {
    Flag(bool),
    Number(f64),
    /// A colour is `#rrggbb` or `#rrggbbaa`.
    Text(String),
    Numbers(Vec<f64>),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Control {
    Flag,
    Number {
        min: f64,
        max: f64,
        step: f64,
    },
    Choice {
        choices: Vec<(Value, String)>,
    },
    Color,
    /// TLatex, of one line or of several.
    Latex,
    Lines,
    /// Words that mean something only once they are complete.
    Words {
        suggestions: &'static [&'static str],
    },
    /// The name of an object in the same file.
    Object,
    /// Two numbers that rise.
    Range,
    /// The x and y of one or two points.
    Place,
    /// Its key, a dot and a point's number make the key of that point's x and y.
    Points {
        count: usize,
    },
    /// A flag for the coordinates of the place, which changes along with it.
    Tie,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Field {
    /// Not always that of the form's own part.
    pub address: String,
    pub key: String,
    pub group: &'static str,
    pub label: String,
    pub control: Control,
    pub value: Value,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    /// Its points, one or two, each move freely.
    Line,
    /// Two opposite corners.
    Box,
    /// Likewise, but a drag within it is a zoom.
    Frame,
    /// Points that are moved one by one.
    Points,
}

/// Where the selected part is.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Placing {
    pub address: String,
    pub shape: Shape,
    pub points: Vec<Xy>,
    pub on_axes: bool,
}

pub(crate) struct Form<'w, 'a> {
    pub walk: &'w mut Walk<'a>,
    pub address: String,
    pub is_shown: bool,
    group: &'static str,
}

fn parse_color(text: &str) -> Option<Color> {
    let digits = text.strip_prefix('#').filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    let number = u32::from_str_radix(digits, 16).ok()?;
    let rgba = match digits.len() {
        6 => number << 8 | 255,
        8 => number,
        _ => return None,
    };
    Some(Color::Exact(rgba.to_be_bytes()))
}

impl<'a> Walk<'a> {
    pub fn form(&mut self, address: &str) -> Form<'_, 'a> {
        Form { is_shown: self.selected == address, walk: self, address: address.into(), group: "" }
    }
}

impl<'a> Form<'_, 'a> {
    pub fn shown_if(self, is_shown: bool) -> Self {
        Self { is_shown, ..self }
    }

    /// The heading of the fields that follow.
    pub fn group(&mut self, name: &'static str) -> &mut Self {
        self.group = name;
        self
    }

    /// The edit under a key, if `read` accepts it.
    pub fn take<T>(&mut self, key: &str, read: impl FnOnce(&'a Value) -> Option<T>) -> Option<T> {
        let taken = read(self.walk.take(&self.address, key)?);
        if taken.is_none() {
            self.walk.note(format!("The edit \"{key}\" of {} has a value that it cannot have.", self.address));
        }
        taken
    }

    pub fn offer(&mut self, key: &str, label: &str, control: Control, value: Value) {
        if self.is_shown {
            let (address, group) = (self.address.clone(), self.group);
            self.walk.fields.push(Field { address, key: key.into(), group, label: label.into(), control, value });
        }
    }

    /// This and the other fields tell whether they had an edit.
    pub fn flag(&mut self, key: &str, label: &str, slot: &mut bool) -> bool {
        let edit = self.take(key, |value| if let Value::Flag(flag) = value { Some(*flag) } else { None });
        *slot = edit.unwrap_or(*slot);
        self.offer(key, label, Control::Flag, Value::Flag(*slot));
        edit.is_some()
    }

    pub fn take_number(&mut self, key: &str, range: RangeInclusive<f64>) -> Option<f64> {
        self.take(key, |value| {
            if let Value::Number(number) = value { Some(*number) } else { None }.filter(|number| range.contains(number))
        })
    }

    pub fn number(&mut self, key: &str, label: &str, [min, max, step]: [f64; 3], slot: &mut f64) -> bool {
        let edit = self.take_number(key, min..=max);
        *slot = edit.unwrap_or(*slot);
        self.offer(key, label, Control::Number { min, max, step }, Value::Number(*slot));
        edit.is_some()
    }

    pub fn whole(&mut self, key: &str, label: &str, [min, max]: [i32; 2], slot: &mut i32) -> bool {
        let mut number = f64::from(*slot);
        let is_edited = self.number(key, label, [min.into(), max.into(), 1.0], &mut number);
        *slot = number.round() as i32;
        is_edited
    }

    /// Of ROOT's numbers. One that is not among them stays on offer as long as it is the value.
    pub fn numbered(&mut self, key: &str, label: &str, names: &[(i32, &str)], slot: &mut i32) -> bool {
        let edit = self.take_number(key, -9999.0..=9999.0);
        *slot = edit.map_or(*slot, |number| number as i32);
        if self.is_shown {
            let own = names.iter().all(|(number, _)| number != slot).then(|| (*slot, format!("Number {slot}")));
            let all = names.iter().map(|&(number, name)| (number, name.into())).chain(own);
            let choices = all.map(|(number, name)| (Value::Number(number.into()), name)).collect();
            self.offer(key, label, Control::Choice { choices }, Value::Number((*slot).into()));
        }
        edit.is_some()
    }

    /// Gives the key that was chosen, or else the first.
    pub fn named<'n>(&mut self, key: &str, label: &str, names: &[(&'n str, &str)]) -> &'n str {
        let find = |value: &Value| names.iter().find(|own| matches!(value, Value::Text(text) if text == own.0));
        let (chosen, _) = *self.take(key, find).unwrap_or(&names[0]);
        if self.is_shown {
            let choices = names.iter().map(|&(own, name)| (Value::Text(own.into()), name.into())).collect();
            self.offer(key, label, Control::Choice { choices }, Value::Text(chosen.into()));
        }
        chosen
    }

    pub fn take_text(&mut self, key: &str) -> Option<&'a str> {
        self.take(key, |value| {
            if let Value::Text(text) = value { Some(&**text) } else { None }.filter(|text| text.len() <= LONGEST_TEXT)
        })
    }

    pub fn text(&mut self, key: &str, label: &str, control: Control, slot: &mut String) -> bool {
        let edit = self.take_text(key).inspect(|&text| *slot = text.into());
        if self.is_shown {
            self.offer(key, label, control, Value::Text(slot.clone()));
        }
        edit.is_some()
    }

    pub fn color(&mut self, key: &str, label: &str, slot: &mut Color) -> bool {
        let edit = self.take(key, |value| if let Value::Text(text) = value { parse_color(text) } else { None });
        *slot = edit.unwrap_or(*slot);
        if self.is_shown {
            let rgba = u32::from_be_bytes(color_in(&self.walk.theme, *slot));
            self.offer(key, label, Control::Color, Value::Text(format!("#{rgba:08x}")));
        }
        edit.is_some()
    }

    pub fn take_numbers(&mut self, key: &str, count: usize) -> Option<&'a [f64]> {
        let is_valid = |numbers: &&[f64]| numbers.len() == count && numbers.iter().all(|number| number.abs() < 1e300);
        self.take(key, |value| {
            if let Value::Numbers(numbers) = value { Some(&numbers[..]) } else { None }.filter(is_valid)
        })
    }

    /// Its value is read from the picture.
    pub fn range(&mut self) -> Option<[f64; 2]> {
        self.offer("range", "Range", Control::Range, Value::Numbers(Vec::new()));
        let &[low, high] = self.take_numbers("range", 2)? else { return None };
        if low >= high {
            self.walk.note("A range must go from the lower number to the higher.".into());
        }
        (low < high).then_some([low, high])
    }

    pub fn place(&mut self, shape: Shape, points: &mut [Xy], on_axes: bool) -> bool {
        let edit =
            self.take_numbers("at", 2 * points.len()).inspect(|&at| points.as_flattened_mut().copy_from_slice(at));
        let label = if on_axes { "x and y" } else { "Pad shares" };
        self.group("Place").offer("at", label, Control::Place, Value::Numbers(points.as_flattened().into()));
        if self.is_shown {
            self.walk.placing = Some(Placing { address: self.address.clone(), shape, points: points.into(), on_axes });
        }
        edit.is_some()
    }

    /// A place that the user may tie to the axes, or free from them.
    pub fn tied_place(&mut self, shape: Shape, points: &mut [Xy], in_pad_shares: &mut bool) -> bool {
        let edit = self.take("onAxes", |value| if let Value::Flag(flag) = value { Some(*flag) } else { None });
        *in_pad_shares = edit.map_or(*in_pad_shares, |on_axes| !on_axes);
        let is_moved = self.place(shape, points, !*in_pad_shares);
        self.offer("onAxes", "Tied to the axes", Control::Tie, Value::Flag(!*in_pad_shares));
        is_moved
    }
}
