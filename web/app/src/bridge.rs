//! The functions of `web/js/page/bridge.ts`, through which the app uses the same workers and plots as the API.

use js_sys::Uint8Array;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{AbortSignal, Element};

/// Takes how much is done, how much there is, and of what.
pub type Report = Closure<dyn FnMut(f64, f64, String)>;

#[wasm_bindgen(raw_module = "rootscope-bridge")]
extern "C" {
    #[wasm_bindgen(catch, js_name = openFile)]
    pub async fn open_file(
        source: &JsValue,
        together: Vec<web_sys::File>,
        signal: &AbortSignal,
        report: &Report,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    pub async fn outline(file: &File, path: &str, signal: &AbortSignal) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    pub async fn inspect(
        file: &File,
        path: &str,
        trail: Vec<usize>,
        first: usize,
        signal: &AbortSignal,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    pub async fn get(file: &File, path: &str, signal: &AbortSignal) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    pub async fn combine(tree: &Handle, other: &Handle, alias: Option<String>, index: &str)
    -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    pub async fn vocabulary(tree: &Handle) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    pub async fn check(tree: &Handle, expression: &str, cut: &str, option: &str, is_table: bool)
    -> Result<(), JsValue>;
    /// `query` is the expressions, the cut, and then any brushes.
    #[wasm_bindgen(catch)]
    pub async fn scan(
        tree: &Handle,
        query: Vec<String>,
        first: f64,
        rows: usize,
        signal: &AbortSignal,
        report: &Report,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = saveScan)]
    pub async fn save_scan(
        tree: &Handle,
        query: Vec<String>,
        signal: &AbortSignal,
        report: &Report,
    ) -> Result<(), JsValue>;

    #[wasm_bindgen(catch)]
    pub async fn gallery(
        parent: &Element,
        file: &File,
        other: Option<File>,
        path: &str,
        choose: JsValue,
        signal: &AbortSignal,
        report: &Report,
    ) -> Result<(), JsValue>;
    /// Gives the text that carries it, and then what that lacks.
    #[wasm_bindgen(catch)]
    pub async fn carried(
        object: &Handle,
        option: &str,
        brushes: Vec<String>,
        signal: &AbortSignal,
    ) -> Result<JsValue, JsValue>;
    /// Gives a [`SaveJob`], unless the user cancels.
    #[wasm_bindgen(catch, js_name = askToSave)]
    pub async fn ask_to_save(
        files: Vec<File>,
        tree: Option<Handle>,
        cut: &str,
        brushes: Vec<String>,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = runSave)]
    pub async fn run_save(job: &SaveJob, signal: &AbortSignal, report: &Report) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = exportPlan)]
    pub fn export_plan(tree: &Handle, expression: &str, cut: &str, option: &str, brushes: Vec<String>);
    /// Gives what to open instead, unless the user cancels.
    #[wasm_bindgen(js_name = askReading)]
    pub async fn ask_reading(file: &File) -> JsValue;
    #[wasm_bindgen(js_name = hasChoices)]
    pub fn has_choices(file: &File) -> bool;
    #[wasm_bindgen(js_name = askAccess)]
    pub async fn ask_access(url: &str) -> JsValue;
    pub async fn pause(milliseconds: u32);
    #[wasm_bindgen(js_name = drawOption)]
    pub fn draw_option(option: &str) -> String;
    #[wasm_bindgen(js_name = carriedLink)]
    pub fn carried_link() -> Option<String>;
    #[wasm_bindgen(js_name = iconUrl)]
    pub fn icon_url() -> String;
    #[wasm_bindgen(js_name = isReturn)]
    pub fn is_return() -> bool;
    #[wasm_bindgen(js_name = saveText)]
    pub fn save_text(text: &str, name: &str);
    #[wasm_bindgen(catch, js_name = saveSingleFile)]
    pub async fn save_single_file(link: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = textFile)]
    pub fn text_file(name: &str, text: &str) -> JsValue;
    #[wasm_bindgen(js_name = elementState)]
    pub fn element_state(zooms: JsValue, tools: &str) -> String;
    #[wasm_bindgen(js_name = onlyEdits)]
    pub fn only_edits(tools: &str) -> String;
    #[wasm_bindgen(js_name = pressOnPlot)]
    pub fn press_on_plot(name: &str);

    #[wasm_bindgen(js_name = attachConsole)]
    pub fn attach_console(element: &Element, on_list: JsValue, on_draw: JsValue, on_close: JsValue);
    #[wasm_bindgen(catch, js_name = openConsole)]
    pub async fn open_console() -> Result<(), JsValue>;
    #[wasm_bindgen(catch, js_name = openMacro)]
    pub async fn open_macro(name: &str, source: JsValue) -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = listOpenFiles)]
    pub fn list_open_files(files: Vec<File>);
    /// Makes an object a variable.
    #[wasm_bindgen(js_name = pickForConsole)]
    pub fn pick_for_console(file: &File, path: &str);

    #[derive(Clone)]
    pub type AppStage;
    #[wasm_bindgen(constructor)]
    pub fn new(element: &Element, on_zoom: JsValue, on_brush: JsValue, on_lasso: JsValue) -> AppStage;
    #[wasm_bindgen(method, catch)]
    pub async fn show(
        this: &AppStage,
        object: &Handle,
        option: &str,
        zooms: JsValue,
        brushes: Vec<String>,
        signal: &AbortSignal,
        report: &Report,
    ) -> Result<(), JsValue>;
    /// Each member is a handle, its option, and the name of its file.
    #[wasm_bindgen(method, catch, js_name = showOverlay)]
    pub async fn show_overlay(
        this: &AppStage,
        members: js_sys::Array,
        ratio: bool,
        zooms: JsValue,
        signal: &AbortSignal,
        report: &Report,
    ) -> Result<(), JsValue>;
    /// Offers the panels for fits and operations, and has `on_change` told of what the user does in them.
    #[wasm_bindgen(method, js_name = offerTools)]
    pub fn offer_tools(this: &AppStage, on_change: JsValue);
    /// For the next plot that is shown.
    #[wasm_bindgen(method, setter)]
    pub fn set_tools(this: &AppStage, state: &str);
    #[wasm_bindgen(method)]
    pub fn mark(this: &AppStage, tool: &str, brushed: JsValue);
    #[wasm_bindgen(method)]
    pub fn clear(this: &AppStage);
}

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type File;
    #[wasm_bindgen(method, getter)]
    pub fn name(this: &File) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn size(this: &File) -> f64;
    #[wasm_bindgen(method, getter)]
    pub fn notices(this: &File) -> Vec<String>;
    #[wasm_bindgen(method)]
    pub fn close(this: &File);

    pub type SaveJob;
    #[wasm_bindgen(method, getter)]
    pub fn name(this: &SaveJob) -> String;

    #[derive(Clone, PartialEq)]
    pub type Handle;
    #[wasm_bindgen(method, getter)]
    pub fn kind(this: &Handle) -> JsValue;
    #[wasm_bindgen(method, getter, js_name = className)]
    pub fn class_name(this: &Handle) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn name(this: &Handle) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn entries(this: &Handle) -> Option<f64>;
}

/// A reply that came packed.
pub fn unpacked<T: DeserializeOwned>(reply: JsValue) -> Result<T, JsValue> {
    rootscope_engine::unpack(&reply.unchecked_into::<Uint8Array>().to_vec())
        .map_err(|cause| JsError::new(&cause).into())
}

pub fn message_of(thrown: &JsValue) -> String {
    thrown.dyn_ref::<js_sys::Error>().map_or_else(|| format!("{thrown:?}"), |error| error.message().into())
}
