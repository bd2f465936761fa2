//! Reads and writes GDML, with the meanings that Geant4 gives it.

mod expression;
mod materials;
mod replicas;
mod solids;
mod structure;
mod text;
mod write;

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use expression::{CM, Names};
use glam::{DAffine3, DMat3, DVec3};
use roxmltree::{Document, Node, ParsingOptions};
pub use text::included_by;

use crate::material::Element;
use crate::shape::{Measure, Shape};
use crate::{Error, Geometry, Result};

/// The turns of all loops together.
const MAX_TURNS: usize = 1_000_000;
/// The elements that are read, each as often as its loops turn.
const MAX_ELEMENTS: usize = 20_000_000;
const MAX_INCLUDE_DEPTH: usize = 16;

/// A file that may be included: its name and its bytes.
pub type Included = (String, Vec<u8>);

/// What the files of one geometry share.
struct Shared {
    geometry: Geometry,
    /// Each file's name and text.
    files: Rc<Vec<(String, String)>>,
    /// By file and volume, those that `<file>` has brought in.
    modules: HashMap<(String, String), usize>,
    /// The files that are being read.
    open: Vec<String>,
    turns: usize,
    elements: usize,
}

/// Reads one file, which has its own names.
struct Reader<'a> {
    shared: &'a mut Shared,
    names: Names,
    /// Positions, rotations and scales, by their tag and name.
    vectors: HashMap<(&'static str, String), DVec3>,
    elements: HashMap<String, Element>,
    materials: HashMap<String, usize>,
    shapes: HashMap<String, Rc<Shape>>,
    volumes: HashMap<String, usize>,
    /// How many loops are running.
    loops: usize,
}

impl Geometry {
    /// Includes are looked for among `others` alone, by the last part of their path.
    pub fn from_gdml(bytes: &[u8], others: &[Included]) -> Result<Self> {
        let files = Rc::new(others.iter().map(|(name, bytes)| (name.clone(), text::decoded(bytes))).collect());
        let (geometry, modules, open) = Default::default();
        let mut shared = Shared { geometry, files, modules, open, turns: 0, elements: 0 };
        let top = read_file(&mut shared, "", &text::decoded(bytes), "")?;
        let mut geometry = shared.geometry;
        (geometry.top, geometry.top_name) = (top, format!("{}_1", geometry.volumes[top].name));
        (geometry.shows_containers, geometry.prefers_last) = (true, true);
        Ok(geometry)
    }
}

fn not_opened(path: &str) -> String {
    format!("it includes {path}, which was not opened with it. Choose or drop the files together")
}

/// Gives the volume called `wanted`, or the file's world.
fn read_file(shared: &mut Shared, name: &str, text: &str, wanted: &str) -> Result<usize> {
    let refusal = |cause: String| {
        Error(format!("{} cannot be read: {cause}.", if name.is_empty() { "The GDML file" } else { name }))
    };
    let (files, missing) = (shared.files.clone(), Cell::new(None));
    let resolve = |_: Option<&str>, path: &str| {
        let found = files.iter().find(|file| file.0 == text::base_name(path)).map(|file| file.1.as_str());
        found.map_or_else(|| missing.set(missing.take().or(Some(path.to_owned()))), |_| ());
        found.map(|text| text::check_nesting(text).map(|()| text)).transpose()
    };
    text::check_nesting(text).map_err(refusal)?;
    let options = ParsingOptions { allow_dtd: true, entity_resolver: Some(&resolve), ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| match (&error, missing.take()) {
        (roxmltree::Error::UnknownEntityReference(..), Some(path)) => refusal(not_opened(&path)),
        _ => refusal(format!("its XML is faulty ({error})")),
    })?;
    shared.open.push(name.into());
    let (names, vectors, elements, materials, shapes, volumes) = Default::default();
    let mut reader = Reader { shared, names, vectors, elements, materials, shapes, volumes, loops: 0 };
    let top = reader.document(document.root_element(), wanted);
    shared.open.pop();
    top
}

fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

impl Reader<'_> {
    fn document(&mut self, root: Node, wanted: &str) -> Result<usize> {
        self.each(root, &mut |reader, section| match tag(section) {
            "define" => reader.each(section, &mut Self::define),
            "materials" => reader.each(section, &mut Self::material_part),
            "solids" => reader.each(section, &mut Self::solid),
            "structure" => reader.each(section, &mut Self::volume),
            _ => Ok(()),
        })?;
        let setups = || root.children().filter(|&node| tag(node) == "setup");
        let setup = setups().find(|setup| setup.attribute("name") == Some("Default")).or(setups().next());
        match setup.and_then(|setup| setup.children().find(|&node| tag(node) == "world")) {
            _ if !wanted.is_empty() => self
                .volumes
                .get(wanted)
                .copied()
                .ok_or_else(|| self.fault(root, format!("there is no volume {wanted}"))),
            Some(world) => self.referred(world, "volume", &self.volumes).copied(),
            None => Err(self.fault(root, "there is no <setup> that names a <world>")),
        }
    }

    fn fault(&self, node: Node, cause: impl std::fmt::Display) -> Error {
        let file = self.shared.open.last().filter(|name| !name.is_empty()).map_or("the GDML file", String::as_str);
        let name = node
            .ancestors()
            .find_map(|node| node.attribute("name"))
            .map(|name| format!(" ({name})"))
            .unwrap_or_default();
        // What an entity has brought in is placed within that entity's text.
        let (document, range) = (node.document(), node.range());
        let is_own = document
            .input_text()
            .get(range.clone())
            .is_some_and(|own| own.strip_prefix('<').is_some_and(|own| own.starts_with(tag(node))));
        let line = if is_own {
            format!("Line {} of", document.text_pos_at(range.start).row)
        } else {
            "A file included by".into()
        };
        Error(format!("{line} {file}{name}: {cause}."))
    }

    /// Visits the elements within one, and those within its loops at each turn.
    fn each(&mut self, parent: Node, visit: &mut dyn FnMut(&mut Self, Node) -> Result<()>) -> Result<()> {
        for node in parent.children().filter(Node::is_element) {
            self.shared.elements += 1;
            if self.shared.elements > MAX_ELEMENTS {
                return Err(self.fault(node, format!("with its loops, the file has more than {MAX_ELEMENTS} elements")));
            }
            if tag(node) == "loop" { self.repeat(node, visit) } else { visit(self, node) }?;
        }
        Ok(())
    }

    fn repeat(&mut self, node: Node, visit: &mut dyn FnMut(&mut Self, Node) -> Result<()>) -> Result<()> {
        let variable = node.attribute("for").ok_or_else(|| self.fault(node, "a loop names no variable"))?;
        let from = self.number(node, "from", self.names.0.get(variable).copied().unwrap_or(0.0))?;
        let (to, step) = (self.number(node, "to", 0.0)?, self.number(node, "step", 1.0)?);
        let steps = (to - from) / step;
        if step == 0.0 || (steps < 0.0 && step < 0.0) {
            return Err(self.fault(node, format!("the loop over {variable} never ends")));
        }
        let turns = (steps + 1.0 + 1e-9) as usize;
        self.shared.turns = self.shared.turns.saturating_add(turns);
        if self.shared.turns > MAX_TURNS {
            return Err(
                self.fault(node, format!("with the loop over {variable}, loops turn more than {MAX_TURNS} times"))
            );
        }
        self.loops += 1;
        for turn in 0..turns {
            self.names.0.insert(variable.into(), from + step * turn as f64);
            self.each(node, visit)?;
        }
        self.loops -= 1;
        Ok(())
    }

    fn number(&self, node: Node, attribute: &str, default: f64) -> Result<f64> {
        let text = node.attribute(attribute).filter(|text| !text.trim().is_empty());
        text.map_or(Ok(default), |text| {
            self.names.evaluate(text).map_err(|cause| self.fault(node, format!("in {attribute}, {cause}")))
        })
    }

    /// In the unit that the element gives for its kind, and then in cm or radians. It is 0 if it is missing.
    fn measure(&self, node: Node, attribute: &str, measure: Measure) -> Result<f64> {
        Ok(self.number(node, attribute, 0.0)?
            * match measure {
                Measure::Length => self.number(node, "lunit", 1.0)? / CM,
                Measure::Angle => self.number(node, "aunit", 1.0)?,
                Measure::Number => 1.0,
            })
    }

    /// Within a loop, a name's indices are worked out.
    fn name(&self, node: Node, attribute: &str) -> Result<String> {
        let name =
            node.attribute(attribute).ok_or_else(|| self.fault(node, format!("<{}> has no {attribute}", tag(node))))?;
        let solved = self.names.without_indices(name);
        if self.loops > 0 {
            solved.map_err(|cause| self.fault(node, cause))
        } else {
            Ok(solved.unwrap_or_else(|_| name.into()))
        }
    }

    fn referred<'m, T>(&self, node: Node, what: &str, known: &'m HashMap<String, T>) -> Result<&'m T> {
        self.named(node, "ref", what, known)
    }

    fn named<'m, T>(&self, node: Node, attribute: &str, what: &str, known: &'m HashMap<String, T>) -> Result<&'m T> {
        let name = self.name(node, attribute)?;
        known.get(&name).ok_or_else(|| self.fault(node, format!("the {what} {name} has not been defined")))
    }

    fn define(&mut self, node: Node) -> Result<()> {
        let value = match tag(node) {
            "constant" | "variable" => self.number(node, "value", 0.0)?,
            "quantity" => self.number(node, "value", 0.0)? * self.number(node, "unit", 1.0)?,
            "expression" => {
                self.names.evaluate(node.text().unwrap_or_default()).map_err(|cause| self.fault(node, cause))?
            }
            "matrix" => return self.matrix(node),
            own => {
                if let Some(kind) = ["position", "rotation", "scale"].into_iter().find(|&kind| kind == own) {
                    self.vectors.insert((kind, self.name(node, "name")?), self.vector(node, kind)?);
                }
                return Ok(());
            }
        };
        self.names.0.insert(self.name(node, "name")?, value);
        Ok(())
    }

    fn matrix(&mut self, node: Node) -> Result<()> {
        let (name, columns) = (self.name(node, "name")?, (self.number(node, "coldim", 1.0)? as usize).max(1));
        let cells: Vec<_> = node.attribute("values").unwrap_or_default().split_whitespace().collect();
        for (index, cell) in cells.iter().enumerate() {
            // Most matrices are optical properties. One in a unit unknown here is at fault only if it is used.
            let Ok(value) = self.names.evaluate(cell) else { continue };
            self.names.0.insert(format!("{name}_{}_{}", index / columns, index % columns), value);
            if columns == 1 || columns == cells.len() {
                self.names.0.insert(format!("{name}_{index}"), value);
            }
        }
        Ok(())
    }

    fn vector(&self, node: Node, kind: &str) -> Result<DVec3> {
        let [x, y, z] = ["x", "y", "z"].map(|axis| self.number(node, axis, f64::from(kind == "scale")));
        Ok(DVec3::new(x?, y?, z?) * self.number(node, "unit", 1.0)? / if kind == "position" { CM } else { 1.0 })
    }

    fn defined_vector(&self, node: Node, attribute: &str, kind: &'static str) -> Result<DVec3> {
        let key = (kind, self.name(node, attribute)?);
        self.vectors
            .get(&key)
            .copied()
            .ok_or_else(|| self.fault(node, format!("the {kind} {} has not been defined", key.1)))
    }

    /// From the position, rotation and scale within an element, whose tags start with `prefix`.
    fn transform(&self, parent: Node, prefix: &str) -> Result<DAffine3> {
        let mut parts = [("position", DVec3::ZERO), ("rotation", DVec3::ZERO), ("scale", DVec3::ONE)];
        for node in parent.children().filter(Node::is_element) {
            for (kind, value) in &mut parts {
                match tag(node).strip_prefix(prefix).and_then(|rest| rest.strip_prefix(*kind)) {
                    Some("") => *value = self.vector(node, kind)?,
                    Some("ref") => *value = self.defined_vector(node, "ref", kind)?,
                    _ => {}
                }
            }
        }
        let [position, angles, scale] = parts.map(|part| part.1);
        // The angles of a placement turn the frame, and those of a solid's part turn the part.
        let rotation =
            if matches!(tag(parent), "physvol" | "parameters") { turn(angles).transpose() } else { turn(angles) };
        Ok(DAffine3::from_mat3_translation(rotation * DMat3::from_diagonal(scale), position))
    }
}

/// About x, then y, then z.
fn turn(angles: DVec3) -> DMat3 {
    DMat3::from_rotation_z(angles.z) * DMat3::from_rotation_y(angles.y) * DMat3::from_rotation_x(angles.x)
}
