//! TArrayD and its kin.

use super::*;

#[derive(Clone)]
pub(crate) struct Array(pub Vec<f64>);

impl Native for Array {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn numbers(&mut self, _field: u32) -> Option<&mut [f64]> {
        Some(&mut self.0)
    }
}

table! {
    pub(super) ARRAYS = "class TArrayD|TArrayF|TArrayI|TArrayS|TArrayC";
    "Self(int count = 0)" => |c| Array(vec![0.0; c.count(0)?]);
    "Self(int count, const Element* values)" => |c| Array(c.numbers(1, c.count(0)?)?);
    "int GetSize() const" => |c| c.get::<Array>()?.0.len();
    "Element* GetArray() const" => |c| {
        let all = [("TArrayF", Number::Float), ("TArrayI", Number::Int), ("TArrayS", Number::Short), ("TArrayC", Number::Char)];
        c.lend(c.this(), 0, all.iter().find(|(class, _)| **class == *c.called_class()).map_or(Number::Double, |found| found.1))
    };
    "Element& operator[](int index) const { return GetArray()[index]; }";
    "Element At|GetAt(int index) const { return GetArray()[index]; }";
    "void AddAt|SetAt(Element value, int index) { GetArray()[index] = value; }";
    "void Set(int count)" => |c| c.edit::<Array>()?.0.resize(c.count(0)?, 0.0);
    "void Set(int count, const Element* values)" => |c| {
        c.numbers(1, c.count(0)?).and_then(|values| c.edit::<Array>().map(|mut own| own.0 = values))
    };
    "void Reset(Element value = 0)" => |c| c.edit::<Array>()?.0.fill(c.number(0));
    "double GetSum() const" => |c| c.get::<Array>()?.0.iter().sum::<f64>();
}

table! { pub(super) DOUBLES = "more TArrayD"; "typedef double Element;"; }
table! { pub(super) FLOATS = "more TArrayF"; "typedef float Element;"; }
table! { pub(super) INTS = "more TArrayI"; "typedef int Element;"; }
table! { pub(super) SHORTS = "more TArrayS"; "typedef short Element;"; }
table! { pub(super) CHARS = "more TArrayC"; "typedef char Element;"; }
