//! The app: a browser of files round the plot.

mod bridge;
mod carrying;
mod catalog;
mod console;
mod files;
mod history;
mod jobs;
mod links;
mod saving;
mod state;
mod ui;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(ui::Page);
}
