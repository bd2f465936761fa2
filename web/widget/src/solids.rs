//! The large solids of a picture, laid out for the GPU's module.

use std::sync::Arc;

use js_sys::{Array, Uint8Array, Uint32Array};
use rootscope_scene::{Item, Mesh, Scene, Solid};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
#[derive(Clone)]
pub struct LargeSolid {
    solid: Solid,
    /// Stays the same from one picture to the next for as long as the meshes do.
    pub id: u32,
    /// In device pixels.
    window: [f64; 4],
    density: f64,
}

/// The left, top, width and height of a solid's picture, in device pixels.
pub(crate) fn window(solid: &Solid, density: f64) -> [f64; 4] {
    let [left, top] = [solid.bounds.left, solid.bounds.top].map(|side| (side * density).floor());
    [left, top, (solid.bounds.right * density).ceil() - left, (solid.bounds.bottom * density).ceil() - top]
}

/// `last_id` counts up for each solid that is not among those `before`.
pub(crate) fn large_solids(scene: &Scene, density: f64, before: &[LargeSolid], last_id: &mut u32) -> Vec<LargeSolid> {
    let solids = scene.items.iter().filter_map(|item| if let Item::Solid(solid) = item { Some(solid) } else { None });
    let described = |solid: &Solid| {
        let same =
            before.iter().find(|old| old.solid.meshes.iter().map(Arc::as_ptr).eq(solid.meshes.iter().map(Arc::as_ptr)));
        *last_id += u32::from(same.is_none());
        LargeSolid {
            solid: solid.clone(),
            id: same.map_or(*last_id, |old| old.id),
            window: window(solid, density),
            density,
        }
    };
    solids.filter(|solid| solid.is_large()).map(described).collect()
}

#[wasm_bindgen]
impl LargeSolid {
    /// The width and height of its picture.
    #[wasm_bindgen(getter)]
    pub fn size(&self) -> Vec<f64> {
        self.window[2..].into()
    }

    /// From a corner to x and y from -1 to 1, and to a depth from 0 to 1.
    #[wasm_bindgen(getter)]
    pub fn rows(&self) -> Vec<f32> {
        let [left, top, width, height] = self.window;
        let steps = [
            (2.0 * self.density / width, -2.0 * left / width - 1.0),
            (-2.0 * self.density / height, 2.0 * top / height + 1.0),
            (-0.45, 0.5),
        ];
        let row = |([x, y, z, one], (factor, shift)): ([f64; 4], (f64, f64))| {
            [x * factor, y * factor, z * factor, one * factor + shift]
        };
        self.solid.projection.0.into_iter().zip(steps).flat_map(row).map(|factor| factor as f32).collect()
    }

    /// For each mesh: its corners, faces, lines and colours.
    #[wasm_bindgen(unchecked_return_type = "[Uint8Array, Uint32Array, Uint32Array, Uint8Array][]")]
    pub fn meshes(&self) -> Array {
        let parts = |mesh: &Arc<Mesh>| {
            let mut colors = mesh.color_table();
            colors.resize(2 * Mesh::SHADES, mesh.pen.as_ref().map_or([0; 4], |pen| pen.color));
            Array::of4(
                &Uint8Array::from(bytemuck::cast_slice(&mesh.corners)),
                &Uint32Array::from(mesh.faces.as_flattened()),
                &Uint32Array::from(if mesh.pen.is_some() { mesh.lines.as_flattened() } else { &[] }),
                &Uint8Array::from(colors.as_flattened()),
            )
        };
        self.solid.meshes.iter().map(parts).collect()
    }
}
