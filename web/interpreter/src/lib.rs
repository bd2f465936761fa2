//! A session of the macro interpreter, as a WebAssembly module. `web/js/macro-protocol.ts` mirrors its types.

mod page;

use std::cell::Cell;
use std::rc::Rc;

use js_sys::Promise;
use page::{JsPage, Page};
use rootscope_script::{Completions, Control, Error, Location, Session};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Request {
    Enter(String),
    Run(String, Option<String>),
    Declare(String, String),
    Operate(u32, Option<[f64; 2]>),
    Complete(String),
    /// Shows the pictures that have changed.
    Look,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Reply {
    Done,
    Name(String),
    Completions(Completions),
    /// The pictures that are open, in order of creation.
    Open {
        pictures: Vec<String>,
        controls: Vec<Control>,
    },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Failure<'a> {
    message: String,
    reason: &'a str,
    location: Option<&'a Location>,
    is_stop: bool,
}

#[wasm_bindgen]
pub struct Interpreter {
    /// It is taken out while it serves a request.
    session: Rc<Cell<Option<Box<Session>>>>,
    page: Rc<Page>,
}

#[wasm_bindgen]
impl Interpreter {
    pub fn start(page: JsPage) -> Self {
        rootscope_host::report_panics();
        let page = Rc::new(Page::new(page));
        Self { session: Rc::new(Cell::new(Some(Session::new(page.clone()).into()))), page }
    }

    /// One at a time. Work that waits for bytes takes no pause at which it could be stopped, so it is dropped when
    /// `give_up` settles.
    pub fn serve(&self, request: JsValue, give_up: Promise) -> Promise {
        let (home, page) = (self.session.clone(), self.page.clone());
        future_to_promise(async move {
            let request = serde_wasm_bindgen::from_value(request)?;
            let mut session = home.take().ok_or_else(|| JsError::new("A macro is still running."))?;
            let given_up = async { JsFuture::from(give_up).await.ok().and(None) };
            let outcome =
                futures_lite::future::or(async { Some(serve(&mut session, &page, request).await) }, given_up).await;
            home.set(Some(session));
            let failure = match &outcome {
                Some(Ok(reply)) => return Ok(serde_wasm_bindgen::to_value(reply)?),
                Some(Err(error)) => Failure {
                    message: error.to_string(),
                    reason: error.cause(),
                    location: error.location(),
                    is_stop: error.is_stop(),
                },
                None => Failure { message: "Stopped.".into(), reason: "Stopped", location: None, is_stop: true },
            };
            Err(serde_wasm_bindgen::to_value(&failure)?)
        })
    }
}

async fn serve(session: &mut Session, page: &Page, request: Request) -> Result<Reply, Error> {
    match request {
        Request::Enter(text) => session.enter(&text).await.map(|()| Reply::Done),
        Request::Run(text, name) => session.run(&text, name.as_deref()).await.map(|()| Reply::Done),
        Request::Declare(file, path) => session.declare(&file, &path).await.map(Reply::Name),
        Request::Operate(widget, range) => session.operate(widget, range).await.map(|()| Reply::Done),
        Request::Complete(text) => Ok(Reply::Completions(session.complete(&text))),
        Request::Look => {
            Ok(Reply::Open { pictures: page.show_only(session.pictures()?), controls: session.controls()? })
        }
    }
}
