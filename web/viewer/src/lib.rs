//! The GPU, as a WebAssembly module that the page loads for its first 3D view. `web/js/space` drives it.
#![cfg(target_arch = "wasm32")]

use js_sys::{Promise, Uint8Array};
use rootscope_gpu::Style;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use web_sys::OffscreenCanvas;

#[wasm_bindgen]
pub struct Gpu(rootscope_gpu::Gpu);

#[wasm_bindgen]
pub struct Model(rootscope_gpu::Model);

#[wasm_bindgen]
pub struct Scene(rootscope_gpu::Scene);

#[wasm_bindgen]
#[derive(Default)]
pub struct Relief(rootscope_gpu::Relief);

#[wasm_bindgen]
impl Relief {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }
}

fn thrown(cause: String) -> JsError {
    JsError::new(&cause)
}

fn rows(frame: &[f32]) -> Result<&[[f32; 4]; 15], JsError> {
    frame.as_chunks().0.try_into().map_err(|_| JsError::new("A frame has 60 numbers."))
}

#[wasm_bindgen]
impl Gpu {
    pub async fn start(canvas: OffscreenCanvas, is_webgpu: bool) -> Result<Self, JsError> {
        console_error_panic_hook::set_once();
        let gpu = rootscope_gpu::Gpu::new(canvas, is_webgpu).await.map_err(thrown)?;
        gpu.prepare();
        Ok(Self(gpu))
    }

    #[wasm_bindgen(getter)]
    pub fn failure(&self) -> Option<String> {
        self.0.failure()
    }

    #[wasm_bindgen(getter = isIdle)]
    pub fn is_idle(&self) -> bool {
        self.0.is_idle()
    }

    #[wasm_bindgen(getter = longestSide)]
    pub fn longest_side(&self) -> u32 {
        self.0.longest_side()
    }

    pub fn model(&self, vertices: &[u8], instances: &[u8], indices: &[u8], batches: &[u8]) -> Model {
        Model(self.0.model(vertices, instances, indices, batches))
    }

    pub fn draw(&self, model: &Model, frame: &[f32], style: &str, is_hurried: bool) -> Result<(), JsError> {
        let style = match style {
            "outline" => Style::Outline,
            "wireframe" => Style::Wireframe,
            _ => Style::Filled,
        };
        self.0.draw(&model.0, rows(frame)?, style, is_hurried).map_err(thrown)
    }

    #[wasm_bindgen(js_name = addSheet)]
    pub fn add_sheet(&self, relief: &mut Relief, corners: &[u8], faces: &[u32], lines: &[u32], colors: &[u8]) {
        self.0.add_sheet(&mut relief.0, corners, faces, lines, colors);
    }

    #[wasm_bindgen(js_name = drawRelief)]
    pub fn draw_relief(&self, relief: &Relief, rows: &[f32], width: u32, height: u32) -> Result<(), JsError> {
        self.0.draw_relief(&relief.0, rows, [width, height]).map_err(thrown)
    }

    pub fn scene(&self, words: &[u8]) -> Scene {
        Scene(self.0.scene(words))
    }

    #[wasm_bindgen(unchecked_return_type = "Promise<Uint8Array>")]
    pub fn trace(&self, scene: &Scene, frame: &[f32], count: u32) -> Result<Promise, JsError> {
        let pixels = self.0.trace(&scene.0, rows(frame)?, count);
        Ok(future_to_promise(async { Ok(Uint8Array::from(&pixels.await.map_err(thrown)?[..]).into()) }))
    }
}
