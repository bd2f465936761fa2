//! The writers of vector files, for `web/js/page/export.ts` to call.

use rootscope_export::{Fonts, eps, lacking_characters, pdf, svg};
use rootscope_scene::Scene;
use wasm_bindgen::prelude::*;

/// A file in the making: its pages, then the fonts that they need, then its bytes.
#[wasm_bindgen]
#[derive(Default)]
pub struct Document {
    pages: Vec<Scene>,
    fonts: Fonts,
}

#[wasm_bindgen]
impl Document {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        console_error_panic_hook::set_once();
        Self::default()
    }

    /// Takes a packed scene, and gives the names of its fonts.
    #[wasm_bindgen(js_name = addPage)]
    pub fn add_page(&mut self, scene: &[u8]) -> Result<Vec<String>, JsError> {
        let scene: Scene =
            postcard::from_bytes(scene).map_err(|_| JsError::new("Rootscope has been updated. Reload the page."))?;
        let names = scene.fonts().iter().map(|font| font.name().into()).collect();
        self.pages.push(scene);
        Ok(names)
    }

    #[wasm_bindgen(js_name = addFont)]
    pub fn add_font(&mut self, name: &str, file: Vec<u8>) {
        let font = self.pages.iter().flat_map(Scene::fonts).find(|font| font.name() == name);
        self.fonts.extend(font.map(|font| (font, file)));
    }

    #[wasm_bindgen(js_name = lackingCharacters)]
    pub fn lacking_characters(&self) -> String {
        self.pages.iter().map(lacking_characters).collect()
    }

    pub fn write(&self, format: &str, title: &str) -> Result<Vec<u8>, JsError> {
        Ok(match (format, &self.pages[..]) {
            ("pdf", pages @ [_, ..]) => pdf(pages, title, &self.fonts)?,
            ("svg", [page]) => svg(page, title, &self.fonts)?.into(),
            ("eps", [page]) => eps(page, title, &self.fonts)?.into(),
            _ => return Err(JsError::new("A file needs a plot, and only a PDF can hold several.")),
        })
    }
}
