//! ROOT's own descriptions of its classes, and a new object of each as ROOT makes it.

use std::rc::Rc;
use std::sync::LazyLock;
use std::task::{Context, Poll, Waker};

use rootscope_io::{Document, File, Result, Schema, Source, Value};

/// `crates/fixtures/generate` has ROOT write it.
const FILE: &[u8] = include_bytes!("../templates.root");

#[derive(Default)]
pub(crate) struct Templates {
    pub infos: Document,
    pub schema: Schema,
    blanks: Document,
}

pub(crate) static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| {
    let read = async {
        let source: Rc<dyn Source> = Rc::new(FILE.to_vec());
        let file = File::open(source.clone()).await.ok()?;
        let infos = Schema::infos(&source.read_one(file.streamer_info()?).await.ok()?).ok()?;
        let blanks = file.read(&file.key("blanks").await.ok()?).await.ok()?;
        Some(Templates { infos, schema: file.schema().clone(), blanks })
    };
    // Memory never keeps a reader waiting.
    match std::pin::pin!(read).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(Some(templates)) => templates,
        _ => Templates::default(),
    }
});

/// The classes that can be written without a file that describes them.
pub fn known_classes() -> &'static Schema {
    &TEMPLATES.schema
}

/// Adds a new object of a class to a document.
pub fn blank(document: &mut Document, class: &str) -> Result<Value> {
    let blanks = TEMPLATES.blanks.root();
    let branches = || blanks.items().flat_map(|tree| tree.get("fBranches").items());
    let mut all = blanks.items().chain(branches()).chain(branches().flat_map(|branch| branch.get("fLeaves").items()));
    match all.find(|node| node.class() == class) {
        Some(node) => Ok(document.graft(node)),
        None => crate::refuse(format!("A new {class} cannot be made")),
    }
}
