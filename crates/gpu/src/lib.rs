//! Mesh views on WebGPU or WebGL2, and the ray tracer on WebGPU. It draws what `rootscope-geometry` and
//! `rootscope-paint` have laid out.
#![cfg(target_arch = "wasm32")]

mod device;
mod meshes;
mod reliefs;
mod screen;
mod tracer;

pub use device::Gpu;
pub use meshes::{Model, Style};
pub use reliefs::Relief;
pub use tracer::Scene;
