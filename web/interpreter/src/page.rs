//! The host of a session, which passes everything on to JavaScript.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use js_sys::Promise;
use rootscope_engine::pack;
use rootscope_host::{JsReader, JsSource, failure};
use rootscope_io::Source;
use rootscope_model::Drawable;
use rootscope_script::{Host, Picture, Waiting};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    /// `page` in `web/js/worker/interpreter.ts`.
    pub type JsPage;

    #[wasm_bindgen(method)]
    fn print(this: &JsPage, text: &str, is_warning: bool);
    /// Gives a promise whenever it is time to let messages in.
    #[wasm_bindgen(method)]
    fn pause(this: &JsPage) -> Option<Promise>;
    #[wasm_bindgen(method, js_name = isStopped)]
    fn is_stopped(this: &JsPage) -> bool;
    #[wasm_bindgen(method)]
    fn now(this: &JsPage) -> f64;
    /// Gives a [`JsReader`], if there is such a file.
    #[wasm_bindgen(method, catch)]
    async fn open(this: &JsPage, name: &str, as_root: bool) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method)]
    fn files(this: &JsPage) -> Vec<String>;
    #[wasm_bindgen(method)]
    fn offer(this: &JsPage, name: &str, bytes: &[u8], is_picture: bool);
    #[wasm_bindgen(method, js_name = wantsPictures)]
    fn wants_pictures(this: &JsPage) -> bool;
    #[wasm_bindgen(method, js_name = showCanvas)]
    fn show_canvas(this: &JsPage, id: &str, name: &str, title: &str, drawable: &[u8]);
    #[wasm_bindgen(method, js_name = showGeometry)]
    fn show_geometry(this: &JsPage, id: &str, name: &str, file: &[u8], item: &str, option: &str);
}

pub(crate) struct Page {
    js: JsPage,
    /// A hash of how each picture looked when it was last sent.
    sent: RefCell<HashMap<String, u64>>,
}

fn id_of(picture: &Picture) -> String {
    match picture {
        Picture::Canvas { id, .. } => format!("canvas {id}"),
        Picture::Geometry { id, .. } => format!("geometry {id}"),
    }
}

impl Page {
    pub fn new(js: JsPage) -> Self {
        Self { js, sent: RefCell::default() }
    }

    /// Forgets all other pictures, and gives the ids of these.
    pub fn show_only(&self, pictures: Vec<Picture>) -> Vec<String> {
        let ids: Vec<_> = pictures.iter().map(id_of).collect();
        self.sent.borrow_mut().retain(|id, _| ids.contains(id));
        pictures.into_iter().for_each(|picture| self.show(picture));
        ids
    }

    fn is_new(&self, id: &str, looks: impl Hash) -> bool {
        let mut hasher = DefaultHasher::new();
        looks.hash(&mut hasher);
        self.sent.borrow_mut().insert(id.into(), hasher.finish()) != Some(hasher.finish())
    }
}

impl Host for Page {
    fn print(&self, text: &str, is_warning: bool) {
        self.js.print(text, is_warning);
    }

    fn pause(&self) -> Waiting<'_, bool> {
        Box::pin(async {
            if let Some(pause) = self.js.pause() {
                _ = JsFuture::from(pause).await;
            }
            !self.js.is_stopped()
        })
    }

    fn now(&self) -> f64 {
        self.js.now()
    }

    fn open<'a>(&'a self, name: &'a str, as_root: bool) -> Waiting<'a, Result<Option<Rc<dyn Source>>, String>> {
        Box::pin(async move {
            let reader = self.js.open(name, as_root).await.map_err(|thrown| failure(thrown).to_string())?;
            Ok((!reader.is_undefined()).then(|| Rc::new(JsSource(JsReader::unchecked_from_js(reader))) as _))
        })
    }

    fn files(&self) -> Vec<String> {
        self.js.files()
    }

    fn offer(&self, name: &str, bytes: Rc<Vec<u8>>) {
        self.js.offer(name, &bytes, false);
    }

    fn offer_picture(&self, name: &str, canvas: Drawable) {
        self.js.offer(name, &pack(&canvas), true);
    }

    fn wants_pictures(&self) -> bool {
        self.js.wants_pictures()
    }

    fn show(&self, picture: Picture) {
        let id = id_of(&picture);
        match picture {
            Picture::Canvas { name, title, canvas, .. } => {
                let drawable = pack(&canvas);
                if self.is_new(&id, (&name, &title, &drawable)) {
                    self.js.show_canvas(&id, &name, &title, &drawable);
                }
            }
            Picture::Geometry { name, file, item, option, .. } => {
                if self.is_new(&id, (&name, &file, &item, &option)) {
                    self.js.show_geometry(&id, &name, &file, &item, &option);
                }
            }
        }
    }
}
