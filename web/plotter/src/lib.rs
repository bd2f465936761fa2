//! `web/widget` with the painters of three dimensions, which the page loads for the first plot that needs them.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
pub fn start() {
    rootscope_widget::show_panics();
    rootscope_widget::use_space();
}
