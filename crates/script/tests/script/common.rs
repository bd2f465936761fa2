//! A host that keeps everything in memory.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use rootscope_fixtures::block_on;
use rootscope_io::Source;
use rootscope_model::Drawable;
use rootscope_script::{Error, Host, Session, Waiting};

#[derive(Default)]
pub struct Desk {
    pub output: RefCell<String>,
    pub warnings: RefCell<String>,
    /// Those that are open, and those that were offered.
    pub files: RefCell<BTreeMap<String, Rc<Vec<u8>>>>,
    pub pictures: RefCell<Vec<(String, Drawable)>>,
    /// Stop is pressed after so many pauses.
    pub patience: Cell<Option<u32>>,
}

impl Host for Desk {
    fn print(&self, text: &str, is_warning: bool) {
        if is_warning { &self.warnings } else { &self.output }.borrow_mut().push_str(text);
    }

    fn pause(&self) -> Waiting<'_, bool> {
        let left = self.patience.replace(self.patience.get().and_then(|left| left.checked_sub(1)));
        Box::pin(async move { left != Some(0) })
    }

    fn now(&self) -> f64 {
        1.8e9
    }

    fn open<'a>(&'a self, name: &'a str, _as_root: bool) -> Waiting<'a, Result<Option<Rc<dyn Source>>, String>> {
        Box::pin(async move { Ok(self.files.borrow().get(name).map(|bytes| bytes.clone() as Rc<dyn Source>)) })
    }

    fn files(&self) -> Vec<String> {
        self.files.borrow().keys().cloned().collect()
    }

    fn offer(&self, name: &str, bytes: Rc<Vec<u8>>) {
        self.files.borrow_mut().insert(name.into(), bytes);
    }

    fn offer_picture(&self, name: &str, canvas: Drawable) {
        self.pictures.borrow_mut().push((name.into(), canvas));
    }
}

pub struct Console {
    pub desk: Rc<Desk>,
    pub session: Session,
}

impl Console {
    pub fn new() -> Self {
        let desk = Rc::new(Desk::default());
        Self { session: Session::new(desk.clone()), desk }
    }

    pub fn open(&self, name: &str, bytes: impl Into<Vec<u8>>) {
        self.desk.offer(name, Rc::new(bytes.into()));
    }

    /// What it prints.
    pub fn try_enter(&mut self, text: &str) -> Result<String, Error> {
        let result = block_on(self.session.enter(text));
        let output = self.desk.output.take();
        result.map(|()| output)
    }

    #[track_caller]
    pub fn enter(&mut self, text: &str) -> String {
        match self.try_enter(text) {
            Ok(output) => output,
            Err(error) => panic!("{text}\n{error}"),
        }
    }

    /// The error that it has to give.
    #[track_caller]
    pub fn error(&mut self, text: &str) -> String {
        self.try_enter(text).expect_err(text).to_string()
    }
}

/// Runs work on a stack that holds the deepest nesting, which takes far more room without optimisation.
pub fn with_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let builder = std::thread::Builder::new().stack_size(128 << 20);
    std::thread::scope(|scope| builder.spawn_scoped(scope, work).unwrap().join())
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
