//! Compiles and runs ROOT macros: a subset of C++, with ROOT's classes.
//!
//! `syntax` makes a tree of the text, `compile` makes typed register code of the tree, `machine` runs the code, and
//! `library` declares everything that a macro does not declare itself.

mod compile;
mod error;
mod host;
mod library;
mod machine;
mod program;
mod prompt;
mod session;
mod syntax;

pub use error::{Error, Location};
pub use host::{Control, Host, Picture, Waiting, Widget};
pub use prompt::completion::{Completions, Suggestion};
pub use prompt::help::reference;
pub use session::Session;
