//! What can go wrong while reading, worded for the person who brought the file.

/// The result of reading.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure to read a file or a part of it.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source could not give its bytes. The text is the source's own.
    #[error("{0}")]
    Source(String),
    #[error("The file is empty (0 bytes). Check that the job or the copy that made it has finished.")]
    Empty,
    #[error("This is not a ROOT file: {0}")]
    NotRoot(&'static str),
    #[error("This file cannot be read as ROOT's JSON: {0}.")]
    Json(String),
    #[error("The file is cut short: it has {size} bytes, but needs at least {needed}. Copy or download it again.")]
    CutShort { size: u64, needed: u64 },
    #[error("The file holds nothing whole: the program that wrote it never closed it. Let that program finish.")]
    NeverClosed,
    /// A file in another format than ROOT's own, which has the fault that the text names.
    #[error("{0}.")]
    Foreign(String),
    /// Why something cannot be written.
    #[error("{0}.")]
    Unwritable(String),
    #[error("There is no \"{name}\" in {place}.")]
    NotFound { name: String, place: String },
    #[error("\"{0}\" is not a directory.")]
    NotDirectory(String),
    /// Bytes that contradict the format. [`Error::within`] adds where.
    #[error("{0}")]
    Malformed(String),
    #[error("Cannot read {place}: {cause}. The file may be damaged; try a fresh copy.")]
    Damaged { place: String, cause: String },
}

impl Error {
    pub fn malformed(cause: impl Into<String>) -> Self {
        Self::Malformed(cause.into())
    }

    /// Says which part of the file held the malformed bytes.
    pub fn within(self, place: impl Into<String>) -> Self {
        match self {
            Self::Malformed(cause) => Self::Damaged { place: place.into(), cause },
            other => other,
        }
    }
}
