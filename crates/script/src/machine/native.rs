//! What bindings are made of: addresses, values, and the Rust side of an object.

use std::any::Any;

use rootscope_model::{Axis, Drawable, Style, TextStyle};

use super::Machine;
use crate::error::{Result, fail};
use crate::program::FunctionId;

/// An address in the macro's memory. It keeps nothing alive: `Machine::is_alive` tells whether its object still is.
///
/// The upper half names a block. The lower one is the offset plus 2³¹, so that addresses before a block still compare.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Ref(pub u64);

const BIAS: u32 = 1 << 31;

impl Ref {
    pub const NULL: Self = Self(0);

    #[inline]
    pub(super) fn start_of(tag: u32) -> Self {
        Self(u64::from(tag) << 32 | u64::from(BIAS))
    }

    #[inline(always)]
    pub(super) fn tag(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(super) fn offset(self) -> u32 {
        self.0 as u32 ^ BIAS
    }

    #[inline]
    pub fn is_null(self) -> bool {
        self.0 == 0
    }

    pub fn non_null(self) -> Option<Self> {
        (!self.is_null()).then_some(self)
    }

    /// So many cells further on. It never reaches into another block.
    #[inline(always)]
    pub fn plus(self, cells: i64) -> Self {
        Self(self.0 & !0xffff_ffff | i64::from(self.0 as u32).saturating_add(cells).clamp(0, u32::MAX.into()) as u64)
    }

    /// The element of an array of numbers or pointers.
    #[inline]
    pub fn at(self, index: usize) -> Self {
        self.plus(index as i64)
    }
}

/// Makes what is drawn or written of an object.
pub(crate) type Portrait = fn(&mut Machine, Ref) -> Result<Drawable>;

/// The Rust side of an object of the library. The methods are how base classes such as TNamed and TAttLine reach it.
pub(crate) trait Native: Any {
    /// For the copy constructor, assignment and Clone. Parts are not copied.
    fn copy(&self) -> Option<Box<dyn Native>> {
        None
    }

    fn name(&mut self) -> Option<&mut String> {
        None
    }

    fn title(&mut self) -> Option<&mut String> {
        None
    }

    fn style(&mut self) -> Option<&mut Style> {
        None
    }

    fn text_style(&mut self) -> Option<&mut TextStyle> {
        None
    }

    /// 0 is x.
    fn axis(&mut self, _which: usize) -> Option<&mut Axis> {
        None
    }

    /// What `Machine::lend` shows. The meaning of `field` is the object's own.
    fn numbers(&mut self, _field: u32) -> Option<&mut [f64]> {
        None
    }

    fn portrait(&self) -> Option<Portrait> {
        None
    }
}

/// Of an object that has only its class.
pub(crate) struct Plain;

impl Native for Plain {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(Self))
    }
}

/// Of a TString, a TCut or a `std::string`.
#[derive(Debug, Clone, Default)]
pub(crate) struct Text(pub Vec<u8>);

impl Native for Text {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

/// A result of a binding, or an argument or result of a callback. It is converted to the declared type.
pub(crate) enum Value {
    None,
    Number(f64),
    Int(i64),
    /// For `const char*`, TString or `std::string`.
    Text(String),
    /// For a pointer or a reference. For a class by value, it is an object that `Machine::make` has just made.
    Pointer(Ref),
    /// For a constructor, a class by value, or a pointer to a new object of the declared class.
    Object(Box<dyn Native>),
    /// For a `std::vector`, `std::array` or `std::pair` of numbers, by value.
    Numbers(Vec<f64>),
}

impl Value {
    /// 0 for what is no number.
    pub fn number(&self) -> f64 {
        match *self {
            Self::Number(value) => value,
            Self::Int(value) => value as f64,
            _ => 0.0,
        }
    }

    pub fn pointer(&self) -> Ref {
        if let Self::Pointer(address) = *self { address } else { Ref::NULL }
    }
}

macro_rules! values {
    ($($($from:ty),* => |$value:pat_param| $made:expr;)*) => {$($(
        impl From<$from> for Value {
            #[inline]
            fn from($value: $from) -> Self {
                $made
            }
        }
    )*)*};
}

values! {
    () => |()| Value::None;
    f64 => |value| Value::Number(value);
    f32 => |value| Value::Number(value.into());
    i64 => |value| Value::Int(value);
    bool, u8, i16, u16, i32, u32 => |value| Value::Int(value.into());
    u64, usize, isize => |value| Value::Int(value as i64);
    String => |text| Value::Text(text);
    &str, &String => |text| Value::Text(text.into());
    Ref => |address| Value::Pointer(address);
    Option<Ref> => |address| Value::Pointer(address.unwrap_or_default());
    Vec<f64> => |numbers| Value::Numbers(numbers);
    Box<dyn Native> => |object| Value::Object(object);
}

impl<T: Native> From<T> for Value {
    fn from(object: T) -> Self {
        Self::Object(Box::new(object))
    }
}

/// A function of the macro, with the object or lambda that it belongs to. It stays valid.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Callback {
    pub(super) function: FunctionId,
    pub(super) this: Option<Ref>,
}

/// Multiplies sizes that a macro gave, and refuses a product that memory could not hold.
pub(crate) fn room(sizes: &[usize]) -> Result<usize> {
    match sizes.iter().try_fold(1usize, |product, &size| product.checked_mul(size)) {
        Some(product) if product <= super::memory::MOST_CELLS / 2 => Ok(product),
        _ => fail!("That is too large: an object holds at most 67 million numbers"),
    }
}
