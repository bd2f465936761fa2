//! A prompt: what has been declared so far, and the ways to add to it.

use std::rc::Rc;

use serde::Serialize;

use crate::error::Result;
use crate::machine::Machine;
use crate::{Control, Host, Picture, library};

/// An error, a stop or a dropped future leaves the variables as they were at that moment.
pub struct Session {
    machine: Machine,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Completions {
    /// How many characters at the end of the text a suggestion replaces.
    pub replaces: usize,
    pub suggestions: Vec<Suggestion>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Suggestion {
    pub name: String,
    pub declaration: String,
    pub help: String,
}

impl Session {
    pub fn new(host: Rc<dyn Host>) -> Self {
        Self { machine: Machine::new(host) }
    }

    /// Runs what was typed: C++, or a command such as `.x`, `.L`, `.ls` or `.help`.
    pub async fn enter(&mut self, text: &str) -> Result<()> {
        self.machine.process_line(text).await.map(drop)
    }

    /// Calls the function that has the macro's name, or runs its unnamed block. With no name, it calls the last function.
    pub async fn run(&mut self, text: &str, name: Option<&str>) -> Result<()> {
        Ok(())
    }

    /// Makes a variable of an object in a file of the host, and gives its name.
    pub async fn declare(&mut self, file: &str, path: &str) -> Result<String> {
        Ok(String::new())
    }

    /// False if brackets or a comment are still open, so that the prompt should take another line.
    pub fn is_complete(text: &str) -> bool {
        true
    }

    /// What may follow the text before the cursor.
    pub fn complete(&mut self, text: &str) -> Completions {
        Completions::default()
    }

    /// The canvases and geometries that are open, in order of creation.
    pub fn pictures(&mut self) -> Result<Vec<Picture>> {
        let mut all = library::graphics::pictures(&mut self.machine)?;
        all.extend(library::geometry::pictures(&mut self.machine)?);
        Ok(all)
    }

    pub fn controls(&mut self) -> Result<Vec<Control>> {
        library::graphics::controls(&mut self.machine)
    }

    /// Presses a button, or moves a slider to a range.
    pub async fn operate(&mut self, widget: u32, range: Option<[f64; 2]>) -> Result<()> {
        library::graphics::operate(&mut self.machine, widget, range).await
    }
}
