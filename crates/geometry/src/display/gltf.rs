//! Writes a display as binary glTF, in metres. Each placement is a named node, and all of one solid share its mesh.

use std::collections::HashMap;
use std::rc::Rc;

use glam::{DAffine3, DMat4, DVec3};
use serde_json::{Value, json};

use super::{Body, Content, Display, Meshes};
use crate::solid::Solid;
use crate::space::Bounds;
use crate::{Error, Result};

const MAX_BODIES: f64 = 300_000.0;
const SEGMENTS: usize = 48;

#[derive(Default)]
struct Writer {
    /// As text, which takes a tenth of the memory.
    nodes: Vec<String>,
    meshes: Vec<Value>,
    materials: Vec<Value>,
    accessors: Vec<Value>,
    views: Vec<Value>,
    bytes: Vec<u8>,
    /// The first of the three accessors of each solid; none if it has no triangles.
    solids: HashMap<*const Solid, Option<usize>>,
    colors: HashMap<[u8; 4], usize>,
    bodies: HashMap<(usize, [u8; 4]), usize>,
}

impl Display {
    pub fn to_gltf(&self, meshes: &mut Meshes) -> Result<Vec<u8>> {
        if self.overview.count > MAX_BODIES || self.overview.count == 0.0 {
            let count = self.overview.count;
            return Err(Error(format!(
                "glTF takes from 1 to {MAX_BODIES} volumes, and {count} are visible. Change the depth, or hide some."
            )));
        }
        let (mut writer, name) = (Writer::default(), &self.geometry.volumes[self.groups[self.top()].volume].name);
        let root = &self.groups[self.top()].members[0];
        let top =
            writer.node(self, name, DAffine3::from_scale(DVec3::splat(0.01)) * root.outward, &root.content, meshes)?;
        if writer.meshes.is_empty() {
            return Err(Error("None of the visible volumes has a surface.".into()));
        }
        let rest = json!({
            "asset": { "version": "2.0", "generator": "Rootscope" },
            "scene": 0,
            "scenes": [{ "name": name, "nodes": [top] }],
            "meshes": writer.meshes,
            "materials": writer.materials,
            "accessors": writer.accessors,
            "bufferViews": writer.views,
            "buffers": [{ "byteLength": writer.bytes.len() }],
        });
        let mut text = format!("{{\"nodes\":[{}],{}", writer.nodes.join(","), &rest.to_string()[1..]).into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let number = |value: usize| (value as u32).to_le_bytes();
        let [total, first, second] = [28 + text.len() + writer.bytes.len(), text.len(), writer.bytes.len()].map(number);
        Ok([b"glTF", &number(2)[..], &total, &first, b"JSON", &text, &second, b"BIN\0", &writer.bytes].concat())
    }
}

impl Writer {
    fn node(
        &mut self,
        display: &Display,
        name: &str,
        outward: DAffine3,
        content: &Content,
        meshes: &mut Meshes,
    ) -> Result<usize> {
        let mut node = json!({ "name": name });
        if outward != DAffine3::IDENTITY {
            node["matrix"] = json!(DMat4::from(outward).to_cols_array());
        }
        match content {
            Content::Body(body) => {
                self.mesh(display, body, meshes)?.into_iter().for_each(|mesh| node["mesh"] = mesh.into())
            }
            Content::Group(group) => {
                let (group, volume) =
                    (&display.groups[*group], &display.geometry.volumes[display.groups[*group].volume]);
                let children = group.members.iter().map(|member| {
                    let name = member.step.map_or(&volume.name, |step| &volume.daughters[step].name);
                    self.node(display, name, member.outward, &member.content, meshes)
                });
                node["children"] = children.collect::<Result<Vec<_>>>()?.into();
            }
        }
        self.nodes.push(node.to_string());
        Ok(self.nodes.len() - 1)
    }

    fn mesh(&mut self, display: &Display, body: &Body, meshes: &mut Meshes) -> Result<Option<usize>> {
        let (key, name) = (Rc::as_ptr(&body.solid), &display.geometry.volumes[body.volume].name);
        if !self.solids.contains_key(&key) {
            let mesh = meshes.get(&body.solid, if body.solid.is_curved { SEGMENTS } else { 0 }, false);
            let mesh = mesh
                .ok_or_else(|| Error(format!("The solid of {name} has no closed mesh. Hide it to export the rest.")))?;
            self.solids.insert(key, (!mesh.triangles.is_empty()).then_some(self.accessors.len()));
            if !mesh.triangles.is_empty() {
                let points: Vec<_> = mesh.vertices.iter().map(|vertex| vertex[0]).collect();
                let normals: Vec<_> = mesh
                    .vertices
                    .iter()
                    .map(|vertex| glam::Vec3::from(vertex[1]).normalize_or(glam::Vec3::Z).to_array())
                    .collect();
                let Bounds { min, max } = Bounds::around(points.iter().map(|point| point.map(f64::from).into()));
                self.accessor(&points, json!({ "type": "VEC3", "componentType": 5126, "min": min, "max": max }), 34962);
                self.accessor(&normals, json!({ "type": "VEC3", "componentType": 5126 }), 34962);
                self.accessor(&mesh.triangles, json!({ "type": "SCALAR", "componentType": 5125 }), 34963);
            }
        }
        let Some(first) = self.solids[&key] else { return Ok(None) };
        let material = *self.colors.entry(body.color).or_insert_with(|| {
            // glTF's colours are linear.
            let [red, green, blue, opacity] = body.color.map(|channel| f64::from(channel) / 255.0);
            let surface = json!({ "baseColorFactor": [red.powf(2.2), green.powf(2.2), blue.powf(2.2), opacity], "metallicFactor": 0 });
            self.materials.push(json!({ "pbrMetallicRoughness": surface, "alphaMode": if opacity < 1.0 { "BLEND" } else { "OPAQUE" } }));
            self.materials.len() - 1
        });
        Ok(Some(*self.bodies.entry((body.volume, body.color)).or_insert_with(|| {
            let primitive = json!({ "attributes": { "POSITION": first, "NORMAL": first + 1 }, "indices": first + 2, "material": material });
            self.meshes.push(json!({ "name": name, "primitives": [primitive] }));
            self.meshes.len() - 1
        })))
    }

    fn accessor<T: bytemuck::Pod>(&mut self, values: &[T], mut accessor: Value, target: u32) {
        (accessor["bufferView"], accessor["count"]) = (self.views.len().into(), values.len().into());
        self.accessors.push(accessor);
        self.views.push(
            json!({ "buffer": 0, "byteOffset": self.bytes.len(), "byteLength": size_of_val(values), "target": target }),
        );
        self.bytes.extend_from_slice(bytemuck::cast_slice(values));
    }
}
