//! One error for all that can fail, with whose fault it is.

use std::fmt;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    /// What was asked for makes no sense, or cannot be done.
    Request,
    /// A file cannot be read, or lacks the object.
    Input,
    /// A file cannot be written, or may not be replaced.
    Output,
    Cancelled,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Error {
    pub kind: Fault,
    pub message: String,
}

impl Error {
    pub fn request(message: impl Into<String>) -> Self {
        Self { kind: Fault::Request, message: message.into() }
    }

    pub fn input(message: impl Into<String>) -> Self {
        Self { kind: Fault::Input, message: message.into() }
    }

    pub fn output(message: impl Into<String>) -> Self {
        Self { kind: Fault::Output, message: message.into() }
    }

    pub fn cancelled() -> Self {
        Self { kind: Fault::Cancelled, message: "Cancelled.".into() }
    }

    pub fn crashed() -> Self {
        Self::request("The work has crashed, which is a fault in Rootscope.")
    }

    /// Names the file, if reading is what failed.
    pub fn in_file(self, name: &str) -> Self {
        match self.kind {
            Fault::Input if !self.message.strip_prefix(name).is_some_and(|rest| rest.starts_with([':', ' '])) => {
                Self::input(format!("{name}: {}", self.message))
            }
            _ => self,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<rootscope_io::Error> for Error {
    fn from(error: rootscope_io::Error) -> Self {
        match error {
            rootscope_io::Error::Unwritable(_) => Self::output(error.to_string()),
            _ => Self::input(error.to_string()),
        }
    }
}

impl From<rootscope_query::Error> for Error {
    fn from(error: rootscope_query::Error) -> Self {
        match error {
            rootscope_query::Error::Reading(error) => error.into(),
            _ => Self::request(error.to_string()),
        }
    }
}

impl From<rootscope_engine::Error> for Error {
    fn from(error: rootscope_engine::Error) -> Self {
        match error {
            rootscope_engine::Error::Reading(error) => error.into(),
            rootscope_engine::Error::Query(error) => error.into(),
            _ => Self::request(error.to_string()),
        }
    }
}

impl From<rootscope_fit::Error> for Error {
    fn from(error: rootscope_fit::Error) -> Self {
        Self::request(error.to_string())
    }
}
