//! `web/widget` with the painters of three dimensions and the editor, which the page loads for the first plot that
//! needs either.

mod editor;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
pub fn start() {
    rootscope_widget::show_panics();
    rootscope_widget::use_space();
}
