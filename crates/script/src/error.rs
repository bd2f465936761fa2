//! Why a macro could not be compiled, or did not run to its end.

use std::fmt;

use serde::Serialize;

pub(crate) type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Location {
    /// Empty for what was typed at the prompt.
    pub file: String,
    /// Both count from 1, and columns count characters.
    pub line: u32,
    pub column: u32,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    cause: String,
    location: Option<Location>,
    kind: Kind,
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Kind {
    Fault,
    Stopped,
    /// By `throw`, so that `catch` may take it.
    Thrown,
    /// A name that the current directory may know.
    Unknown(String),
}

impl Error {
    /// The cause is a sentence without its full stop. The machine adds the line of the macro.
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self::of_kind(cause.into(), Kind::Fault)
    }

    fn of_kind(cause: String, kind: Kind) -> Self {
        Self(Box::new(Details { cause, location: None, kind }))
    }

    pub(crate) fn stopped() -> Self {
        Self::of_kind("Stopped".into(), Kind::Stopped)
    }

    pub(crate) fn thrown(cause: String) -> Self {
        Self::of_kind(cause, Kind::Thrown)
    }

    pub(crate) fn is_thrown(&self) -> bool {
        self.0.kind == Kind::Thrown
    }

    pub(crate) fn unknown(name: &str, cause: String) -> Self {
        Self::of_kind(cause, Kind::Unknown(name.into()))
    }

    pub(crate) fn unknown_name(&self) -> Option<&str> {
        if let Kind::Unknown(name) = &self.0.kind { Some(name) } else { None }
    }

    /// The first location that an error is given stands.
    pub(crate) fn at(mut self, location: Option<Location>) -> Self {
        self.0.location = self.0.location.or(location);
        self
    }

    /// For an error in text that the user did not write.
    pub(crate) fn nowhere(mut self) -> Self {
        self.0.location.take_if(|location| location.file.is_empty());
        self
    }

    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// Whether the host asked for it.
    pub fn is_stop(&self) -> bool {
        self.0.kind == Kind::Stopped
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.location() {
            Some(Location { file, line, column }) if file.is_empty() => {
                write!(formatter, "Line {line}, column {column}: ")?
            }
            Some(Location { file, line, column }) => write!(formatter, "{file}, line {line}, column {column}: ")?,
            None => {}
        }
        let cause = self.cause().trim_end_matches('.');
        write!(formatter, "{cause}{}", if cause.ends_with('?') { "" } else { "." })
    }
}

/// `Error` itself is no `std::error::Error`, so that `?` takes the errors of every other crate.
impl<E: std::error::Error> From<E> for Error {
    fn from(error: E) -> Self {
        Self::new(error.to_string())
    }
}

/// Returns an error whose cause is formatted from the arguments.
macro_rules! fail {
    ($($cause:tt)*) => { return Err($crate::error::Error::new(format!($($cause)*))) };
}
pub(crate) use fail;
