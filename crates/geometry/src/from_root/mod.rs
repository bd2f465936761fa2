//! Reads TGeoManager, TGeoVolume and TEveGeoShapeExtract.

mod matrices;
mod shapes;
mod trails;

use std::rc::Rc;

use glam::{DAffine3, DMat4};
use rootscope_io::{Node, ObjectId, Schema};
use rustc_hash::FxHashMap;
pub use trails::{Trail, trails};

use crate::graph::{MAX_DEPTH, Placement, Volume, too_deep};
use crate::material::{Element, Material};
use crate::shape::Shape;
use crate::{Error, Geometry, Result};

/// Gives the colour that ROOT has under a number.
pub type Palette = fn(i64) -> Option<[u8; 3]>;

// The bits of TGeoAtt.
const VISIBLE_NONE: i64 = 1 << 1;
const VISIBLE_ITSELF: i64 = 1 << 2;
const VISIBLE_DAUGHTERS: i64 = 1 << 3;
const VISIBLE_CONTAINERS: i64 = 1 << 12;
/// The bit of a TGeoNode that was added as MANY.
const MAY_OVERLAP: i64 = 1 << 17;

fn number(node: Node, member: &str) -> f64 {
    node.get(member).float().unwrap_or(f64::NAN)
}

fn has_bit(node: Node, member: &str, bit: i64) -> bool {
    node.get(member).int().is_some_and(|bits| bits & bit != 0)
}

fn is_visible(node: Node) -> bool {
    has_bit(node, "fGeoAtt", VISIBLE_ITSELF) && !has_bit(node, "fGeoAtt", VISIBLE_NONE)
}

struct Reader<'a> {
    schema: &'a Schema,
    palette: Palette,
    geometry: Geometry,
    /// By the volume and, if its mother sizes it, the shape that it then has. None while its daughters are read.
    volumes: FxHashMap<(Option<ObjectId>, Vec<u64>), Option<usize>>,
    shapes: FxHashMap<Option<ObjectId>, Rc<Shape>>,
    materials: FxHashMap<ObjectId, usize>,
}

impl Geometry {
    /// Tracks and hits alone give a geometry with nothing in it.
    pub fn from_root(node: Node, schema: &Schema, palette: Palette) -> Result<Self> {
        let (volumes, shapes, materials) = Default::default();
        let mut reader = Reader { schema, palette, geometry: Self::default(), volumes, shapes, materials };
        let master =
            ["fTopVolume", "fMasterVolume"].map(|member| node.get(member)).into_iter().find(|top| !top.is_null());
        let top = if node.has("fRnrElements") {
            reader.geometry.shows_containers = true;
            reader.extract(node, 0)?
        } else if let Some(top) = master.or(Some(node).filter(|node| node.has("fShape"))) {
            let depth = node.get("fVisLevel").int().filter(|&depth| depth > 0);
            reader.geometry.visible_depth = depth.map(|depth| depth as usize);
            reader.geometry.shows_containers = has_bit(top, "fGeoAtt", VISIBLE_CONTAINERS);
            reader.volume(top, None, 0)?
        } else if node.has("fMasterVolume") || node.notice().is_some() {
            let cause = node.notice().unwrap_or("It has no top volume.");
            return Err(Error(format!("The geometry {} cannot be read. {cause}", node.get("fName").text())));
        } else {
            reader.geometry.add(Volume { name: "event".into(), ..Volume::default() })?
        };
        let mut geometry = reader.geometry;
        (geometry.top, geometry.top_name) = (top, format!("{}_1", geometry.volumes[top].name));
        Ok(geometry)
    }
}

impl Reader<'_> {
    fn volume(&mut self, node: Node, mother: Option<&shapes::Sizes>, depth: usize) -> Result<usize> {
        if let Some(&Some(known)) = self.volumes.get(&(node.id(), Vec::new())) {
            return Ok(known);
        }
        let name = node.get("fName").text();
        let sizes = shapes::Sizes::of(node.get("fShape"), self.schema, mother);
        let key = (node.id(), sizes.as_ref().map(shapes::Sizes::inherited).unwrap_or_default());
        match self.volumes.get(&key) {
            Some(&Some(known)) => return Ok(known),
            Some(None) => return Err(Error(format!("The volume {name} contains itself."))),
            None if depth > MAX_DEPTH => return Err(too_deep(name)),
            None => self.volumes.insert(key.clone(), None),
        };
        let mut daughters = Vec::new();
        for daughter in node.get("fNodes").items().filter(|daughter| !daughter.is_null()) {
            let (own, inner) = (daughter.get("fName").text(), daughter.get("fVolume"));
            if inner.is_null() {
                return Err(Error(format!("The node {own} in {name} refers to no volume.")));
            }
            match matrices::of_node(daughter, node.get("fFinder")) {
                Ok(outward) => daughters.push(Placement {
                    may_overlap: has_bit(daughter, "fBits", MAY_OVERLAP),
                    is_visible: is_visible(daughter),
                    ..Placement::new(own.into(), self.volume(inner, sizes.as_ref(), depth + 1)?, outward)
                }),
                Err(class) => {
                    self.geometry.notice(format!("The daughters of {name} that a {class} places are skipped."))
                }
            }
        }
        let is_assembly = [node.get("fShape"), node.get("fShape").get("fShape")]
            .iter()
            .any(|shape| shape.class() == "TGeoShapeAssembly");
        let (medium, material) = (node.get("fMedium"), node.get("fMedium").get("fMaterial"));
        let style = material.get("fFillStyle").int().filter(|style| (3000..=3100).contains(style));
        let volume = Volume {
            name: name.into(),
            shape: (!is_assembly).then(|| self.sized_shape(node.get("fShape"), sizes.as_ref())),
            material: if is_assembly { None } else { self.material(material) },
            medium: if is_assembly { "" } else { medium.get("fName").text() }.into(),
            // White would vanish on the page, and black is what a volume has when nobody has chosen.
            color: match node.get("fLineColor").int() {
                Some(0) => Some([220; 3]),
                color => color.filter(|&color| color > 1).and_then(self.palette),
            },
            transparency: style.map_or(0, |style| (style - 3000) as u8),
            is_hidden: !is_visible(node),
            hides_daughters: !has_bit(node, "fGeoAtt", VISIBLE_DAUGHTERS),
            daughters,
        };
        let number = self.geometry.add(volume)?;
        self.volumes.insert(key, Some(number));
        Ok(number)
    }

    fn material(&mut self, node: Node) -> Option<usize> {
        let materials = &mut self.geometry.materials;
        Some(*self.materials.entry(node.id()?).or_insert_with(|| {
            let [z, a, shares] = ["fZmixture", "fAmixture", "fWeights"].map(|member| node.get(member).floats());
            let mut parts: Vec<_> = z.into_iter().zip(a).zip(shares).collect();
            if parts.is_empty() {
                parts.push(((number(node, "fZ"), number(node, "fA")), 1.0));
            }
            let elements = parts.into_iter().map(|((z, a), share)| (Element::numbered(z, a), share)).collect();
            let mut material = Material::new(node.get("fName").text(), number(node, "fDensity"), elements);
            material.radiation_length =
                Some(number(node, "fRadLen").abs()).filter(|&length| length > 0.0).or(material.radiation_length);
            materials.push(material);
            materials.len() - 1
        }))
    }

    /// An extract's matrix leads to the top's frame, and its shape need not hold its elements.
    fn extract(&mut self, node: Node, depth: usize) -> Result<usize> {
        let name = node.get("fName").text();
        let key = (node.id(), Vec::new());
        match self.volumes.insert(key.clone(), None) {
            Some(None) => return Err(Error(format!("The volume {name} contains itself."))),
            _ if depth > MAX_DEPTH => return Err(too_deep(name)),
            _ => {}
        }
        let mut daughters = Vec::new();
        if !node.get("fShape").is_null() {
            let matrix = node
                .get("fTrans")
                .floats()
                .try_into()
                .map_or(DMat4::IDENTITY, |values| DMat4::from_cols_array(&values));
            let [red, green, blue, opacity] = node.get("fRGBA").floats().try_into().unwrap_or([0.5, 0.5, 0.5, 1.0]);
            let volume = Volume {
                name: name.into(),
                shape: Some(self.sized_shape(node.get("fShape"), None)),
                color: Some([red, green, blue].map(|channel| (255.0 * channel).round() as u8)),
                transparency: (100.0 * (1.0 - opacity)).round() as u8,
                is_hidden: node.get("fRnrSelf").int() == Some(0),
                ..Volume::default()
            };
            daughters.push(Placement::new("shape".into(), self.geometry.add(volume)?, DAffine3::from_mat4(matrix)));
        }
        for element in node.get("fElements").items() {
            let volume = self.extract(element, depth + 1)?;
            let placement = match &self.geometry.volumes[volume].daughters[..] {
                [shape] if element.get("fElements").items().next().is_none() => shape.clone(),
                _ => Placement::new(String::new(), volume, DAffine3::IDENTITY),
            };
            if node.get("fRnrElements").int() == Some(0) {
                let hidden = &mut self.geometry.volumes[placement.volume];
                (hidden.is_hidden, hidden.hides_daughters) = (true, true);
            }
            daughters.push(Placement { name: element.get("fName").text().into(), ..placement });
        }
        self.volumes.remove(&key);
        self.geometry.add(Volume { name: name.into(), daughters, ..Volume::default() })
    }
}
