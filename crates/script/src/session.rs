//! A prompt: what has been declared so far, and the ways to add to it.

use std::rc::Rc;

use crate::error::Result;
use crate::machine::Machine;
use crate::program::GLOBAL;
use crate::{Completions, Control, Host, Picture, library};

/// An error, a stop or a dropped future leaves the variables as they were at that moment.
pub struct Session {
    machine: Machine,
    /// The variables that `declare` has made, each with its file and path.
    declared: Vec<[String; 3]>,
}

impl Session {
    pub fn new(host: Rc<dyn Host>) -> Self {
        let mut machine = Machine::new(host);
        machine.compiler().load_library();
        machine.library_globals = machine.program.global_count() as u32;
        Self { machine, declared: Vec::new() }
    }

    /// Whatever becomes of the work, the files that it has written are offered.
    async fn turn<T>(&mut self, work: impl AsyncFnOnce(&mut Machine) -> Result<T>) -> Result<()> {
        self.machine.recover();
        let result = work(&mut self.machine).await;
        let settled = library::standard::flush_all(&mut self.machine).and(library::files::settle(&mut self.machine));
        result.and(settled)
    }

    /// Runs what was typed: C++, or a command such as `.x`, `.L`, `.ls` or `.help`.
    pub async fn enter(&mut self, text: &str) -> Result<()> {
        self.turn(async |machine| machine.process(text, true).await).await
    }

    /// Calls the function that has the macro's name, or runs its unnamed block. With no name, it calls the last function.
    pub async fn run(&mut self, text: &str, name: Option<&str>) -> Result<()> {
        self.turn(async |machine| machine.execute(text, name, "").await).await
    }

    /// Makes a variable of an object in a file of the host, and gives its name. It takes no name that is in use.
    pub async fn declare(&mut self, file: &str, path: &str) -> Result<String> {
        self.machine.recover();
        let object = library::files::fetch_from(&mut self.machine, file, path).await?;
        let own = path.rsplit('/').next().unwrap_or(path).split(';').next().unwrap_or(path);
        let mut stem = own.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        if !crate::syntax::is_name(&stem) {
            stem.insert(0, '_');
        }
        let earlier = self.declared.iter().find(|[_, own_file, own_path]| own_file == file && own_path == path);
        let mut names = (1..).map(|count| if count == 1 { stem.clone() } else { format!("{stem}_{count}") });
        let is_free = |name: &String| !self.machine.program[GLOBAL].names.contains_key(&**name);
        let name = earlier.map(|[name, ..]| name.clone()).or_else(|| names.find(is_free)).unwrap_or_default();
        self.machine.name_object(&name.as_str().into(), object)?;
        self.declared.push([name.clone(), file.into(), path.into()]);
        Ok(name)
    }

    /// What may follow the text before the cursor.
    pub fn complete(&mut self, text: &str) -> Completions {
        self.machine.complete(text)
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
        self.turn(async |machine| library::graphics::operate(machine, widget, range).await).await
    }

    /// Compiles the whole library, and gives what is wrong with it.
    #[doc(hidden)]
    pub fn library_faults(&mut self) -> Vec<String> {
        self.machine.compiler().check_library()
    }
}
