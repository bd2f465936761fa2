//! How classes and functions are declared. The compiler, completion, help and the reference page read the same tables.

use crate::Waiting;
use crate::error::Result;
use crate::machine::{Machine, Value};

pub(crate) struct Table {
    /// One of:
    /// - `class TLine : TObject, TAttLine`. With `class TH1F|TH1D : TH1` it serves several classes, and `Self` in a
    ///   declaration stands for each. A name may be qualified, as in `class ROOT::Math::Minimizer`.
    /// - `more TH1`, for further members of classes.
    /// - `namespace TMath`, or `namespace` alone for what is global.
    pub head: &'static str,
    pub help: &'static str,
    pub entries: &'static [Entry],
}

pub(crate) struct Entry {
    /// C++. With `double X|Px()`, one entry serves several names.
    pub declaration: &'static str,
    pub help: &'static str,
    pub body: Body,
}

#[derive(Clone, Copy)]
pub(crate) enum Body {
    /// The declaration is whole in itself: a function with a body, a template, a typedef, an enum or a variable.
    Source,
    Now(fn(&mut Machine) -> Result<Value>),
    /// It may wait. That costs one allocation a call, and the machine is suspended only if it does wait.
    Later(for<'a> fn(&'a mut Machine) -> Waiting<'a, Result<Value>>),
}

/// Declares a static [`Table`]; `objects.rs` has examples.
///
/// - A body's value becomes the declared result by [`Value::from`], and `?` and `fail!` work in it.
/// - A constructor gives its [`crate::machine::Native`]. No constructor or destructor of a base is run.
/// - A class is copied and assigned with `Native::copy`, unless it declares how.
/// - Only methods that are declared `virtual` in the base, with the same parameters, are chosen by the object's class.
/// - Unlike in C++, a method does not hide a base's overloads with other parameters.
/// - A parameter of the type `Callback` takes any function, lambda or functor.
/// - For a `void*` parameter and after `...`, `Machine::type_of` tells what the caller passed.
/// - Names that start with two underscores are left out of completion and help.
macro_rules! table {
    ($(#[doc = $about:literal])* $visible:vis $name:ident = $head:literal;
     $($(#[doc = $help:literal])* $declaration:literal $(=> $($mode:ident)? |$call:pat_param| $body:expr)?;)*) => {
        $visible static $name: $crate::library::Table = $crate::library::Table {
            head: $head,
            help: concat!($($about),*),
            entries: &[$($crate::library::Entry {
                declaration: $declaration,
                help: concat!($($help),*),
                body: $crate::library::table!(@body $($($mode)? |$call| $body)?),
            }),*],
        };
    };
    (@body) => { $crate::library::Body::Source };
    (@body |$call:pat_param| $body:expr) => {
        $crate::library::Body::Now(|$call| $crate::library::Outcome::outcome($body))
    };
    (@body async |$call:pat_param| $body:expr) => {
        $crate::library::Body::Later(|$call| Box::pin(async move { $crate::library::Outcome::outcome($body) }))
    };
}
pub(crate) use table;

/// What a body may end in: a value, or the `Result` of one.
pub(crate) trait Outcome {
    fn outcome(self) -> Result<Value>;
}

impl<T: Into<Value>> Outcome for T {
    fn outcome(self) -> Result<Value> {
        Ok(self.into())
    }
}

impl<T: Into<Value>> Outcome for Result<T> {
    fn outcome(self) -> Result<Value> {
        self.map(T::into)
    }
}
