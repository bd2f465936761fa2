//! Mesh views on WebGPU or WebGL2, and the ray tracer on WebGPU. It draws what `rootscope-geometry` has laid out.
#![cfg(target_arch = "wasm32")]

mod device;
mod meshes;
mod tracer;

pub use device::Gpu;
pub use meshes::{Model, Style};
pub use tracer::Scene;
