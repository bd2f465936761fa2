//! The machine that runs compiled macros, and that bindings are given as `c`.

mod call;
mod calling;
mod exceptions;
mod memory;
mod native;
mod objects;
mod rare;
mod run;
mod shapes;

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::rc::Rc;

pub(crate) use memory::{Memory, Origin};
pub(crate) use native::{Callback, Native, Plain, Portrait, Ref, Text, Value, room};
use rustc_hash::FxHashMap;
pub(crate) use shapes::Shape;

use crate::Host;
use crate::compile::Compiler;
use crate::error::{Error, Result};
use crate::program::{FunctionId, Program, Site, Type};

pub(crate) struct Machine {
    pub(crate) program: Program,
    pub(crate) memory: Memory,
    host: Rc<dyn Host>,
    /// The registers of all the functions that are running.
    stack: Vec<u64>,
    frames: Vec<run::Frame>,
    /// Variables and temporaries that are in memory, with their destructors.
    owned: Vec<(Ref, Option<FunctionId>)>,
    call: call::Call,
    slots: Vec<objects::Slot>,
    free_slots: Vec<usize>,
    texts: shapes::Texts,
    states: FxHashMap<TypeId, Rc<dyn Any>>,
    written: FxHashMap<String, Rc<Vec<u8>>>,
    /// Jumps and calls that are left until the next pause.
    fuel: u32,
    /// How many bindings are waiting for a function of the macro.
    depth: usize,
    /// While a binding that cannot pause has called back: when that began, once anyone has looked at the clock.
    hurry: Option<Option<f64>>,
    /// What was thrown last, and the error that it is if nothing catches it.
    thrown: Option<(Ref, Type, Error)>,
    /// An unnamed macro has returned.
    pub(crate) has_quit: bool,
    /// The variables from this number on are the user's.
    pub(crate) library_globals: u32,
}

impl Machine {
    pub fn new(host: Rc<dyn Host>) -> Self {
        let site = Site { function: FunctionId(0), has_this: false, arguments: Vec::new() };
        Self {
            program: Program::new(),
            memory: Memory::default(),
            host,
            stack: Vec::new(),
            frames: Vec::new(),
            owned: Vec::new(),
            call: call::Call { site: site.into(), first: 0 },
            slots: Vec::new(),
            free_slots: Vec::new(),
            texts: shapes::Texts::default(),
            states: FxHashMap::default(),
            written: FxHashMap::default(),
            fuel: 0,
            depth: 0,
            hurry: None,
            thrown: None,
            has_quit: false,
            library_globals: 0,
        }
    }

    pub(crate) fn compiler(&mut self) -> Compiler<'_> {
        Compiler::new(&mut self.program, &mut self.memory)
    }

    pub fn host(&self) -> Rc<dyn Host> {
        self.host.clone()
    }

    pub fn print(&self, text: &str) {
        self.host.print(text, false);
    }

    /// A line such as ROOT's "Warning in <TH1::Add>: …", without its line feed. The macro goes on.
    pub fn warn(&self, text: &str) {
        self.host.print(&format!("{text}\n"), true);
    }

    /// The one value of a type that this session has.
    pub fn state<T: Default + 'static>(&mut self) -> Rc<RefCell<T>> {
        let state = self.states.entry(TypeId::of::<T>()).or_insert_with(|| Rc::new(RefCell::new(T::default())));
        state.clone().downcast().unwrap_or_default()
    }

    /// Offers a file that the macro has written, and keeps it for `open`, `.L` and `#include`.
    pub fn write_file(&mut self, name: &str, bytes: Vec<u8>) {
        let (name, bytes) = (name.trim_start_matches("./"), Rc::new(bytes));
        self.host.offer(name, bytes.clone());
        self.written.insert(name.into(), bytes);
    }

    pub fn keep_source(&mut self, name: &str, text: String) {
        self.write_file(name, text.into());
    }

    pub fn forget_file(&mut self, name: &str) -> bool {
        self.written.remove(name.trim_start_matches("./")).is_some()
    }

    /// The files that were written here, and those of the host that are beside `name`.
    pub fn file_names(&self, name: &str) -> Vec<String> {
        let mut names: Vec<_> =
            self.written.keys().cloned().chain(self.host.files_beside(name.trim_start_matches("./"))).collect();
        names.sort();
        names.dedup();
        names
    }

    /// A file that was written here, or else as `Host::open`.
    pub async fn open(&self, name: &str, as_root: bool) -> Result<Option<Rc<dyn rootscope_io::Source>>> {
        match self.written.get(name.trim_start_matches("./")) {
            Some(bytes) => Ok(Some(bytes.clone())),
            None => self.host.open(name, as_root).await.map_err(Error::new),
        }
    }

    /// All of a file of up to 256 MiB.
    pub async fn read_file(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let Some(source) = self.open(name, false).await? else { return Ok(None) };
        match u32::try_from(source.size()) {
            Ok(0) => Ok(Some(Vec::new())),
            Ok(len @ ..=0x1000_0000) => Ok(Some(source.read_one(rootscope_io::ByteRange { start: 0, len }).await?)),
            _ => Err(Error::new(format!("{name} is too large to read as text: the limit is 256 MiB"))),
        }
    }
}
