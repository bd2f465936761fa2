//! What the page itself computes: painting onto a canvas, gestures on a plot, and handing out a query's tasks.

pub mod canvas;
mod plot;
mod query;
mod solids;
mod space;

pub use plot::Plot;
use rootscope_view::TreeOption;
pub use space::use_space;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = showPanics)]
pub fn show_panics() {
    console_error_panic_hook::set_once();
}

/// The names of the graphical cuts in a draw option.
#[wasm_bindgen(js_name = cutNames)]
pub fn cut_names(option: &str) -> Vec<String> {
    rootscope_paint::cut_names(option)
}

/// Splits the option of a tree into `{ expression, cut, option }`.
#[wasm_bindgen(js_name = parseTreeOption)]
pub fn parse_tree_option(text: &str) -> Result<JsValue, JsError> {
    Ok(serde_wasm_bindgen::to_value(&TreeOption::parse(text))?)
}
