//! ROOT's shapes, in GDML's terms.

use std::f64::consts::TAU;
use std::rc::Rc;

use glam::{DAffine3, DVec2, DVec3};
use rootscope_io::{Node, Schema};

use super::matrices::{transform, vector};
use super::{Reader, number};
use crate::shape::{Kind, MAX_BOOLEAN_DEPTH, Shape};
use crate::solid::Operation;

/// Each class comes before those that it derives from. With it are the members that hold its lengths: where one is
/// negative, the mother's is meant.
const CLASSES: [(&str, &[&str]); 22] = [
    ("TGeoCompositeShape", &[]),
    ("TGeoScaledShape", &[]),
    ("TGeoHalfSpace", &[]),
    ("TGeoTessellated", &[]),
    ("TEveGeoPolyShape", &[]),
    ("TGeoXtru", &[]),
    ("TGeoPcon", &[]),
    ("TGeoTrap", &["fDz", "fH1", "fBl1", "fTl1", "fH2", "fBl2", "fTl2"]),
    ("TGeoArb8", &[]),
    ("TGeoTorus", &[]),
    ("TGeoSphere", &[]),
    ("TGeoParaboloid", &["fRlo", "fRhi", "fDz"]),
    ("TGeoEltu", &["fRmin", "fRmax", "fDz"]),
    ("TGeoHype", &["fRmin", "fRmax", "fDz"]),
    ("TGeoCtub", &["fRmin", "fRmax", "fDz"]),
    ("TGeoTube", &["fRmin", "fRmax", "fDz"]),
    ("TGeoCone", &["fRmin1", "fRmax1", "fRmin2", "fRmax2", "fDz"]),
    ("TGeoTrd1", &["fDx1", "fDx2", "fDy", "fDz"]),
    ("TGeoTrd2", &["fDx1", "fDx2", "fDy1", "fDy2", "fDz"]),
    ("TGeoPara", &["fX", "fY", "fZ"]),
    ("TGeoShapeAssembly", &[]),
    ("TGeoBBox", &["fDX", "fDY", "fDZ"]),
];

/// The lengths of a shape, with those filled in that its mother gives.
pub(super) struct Sizes {
    base: &'static str,
    lengths: Vec<f64>,
    inherits: bool,
    /// Of its box, which can size a box within it.
    halves: [f64; 3],
}

impl Sizes {
    pub fn of(shape: Node, schema: &Schema, mother: Option<&Self>) -> Option<Self> {
        // JSON has no streamer info to tell what these derive from.
        let class = match shape.class() {
            "TGeoTubeSeg" => "TGeoTube",
            "TGeoConeSeg" => "TGeoCone",
            "TGeoPgon" => "TGeoPcon",
            "TGeoGtra" => "TGeoTrap",
            class => class,
        };
        // Every shape derives from the box, so one that derives from nothing else is not known.
        let derived = || CLASSES.iter().find(|(base, _)| *base != "TGeoBBox" && schema.inherits(class, base));
        let &(base, members) = CLASSES.iter().find(|(base, _)| *base == class).or_else(derived)?;
        let mut lengths: Vec<_> = members.iter().map(|member| number(shape, member)).collect();
        let given = mother.and_then(|mother| match (mother.base, base) {
            _ if mother.base == base => Some(&mother.lengths[..]),
            (_, "TGeoBBox") => Some(&mother.halves[..]),
            _ => None,
        });
        let inherits = given.is_some() && lengths.iter().any(|&length| length < 0.0);
        lengths
            .iter_mut()
            .zip(given.unwrap_or_default())
            .filter(|(own, _)| **own < 0.0)
            .for_each(|(own, given)| *own = *given);
        let halves = match (base, &lengths[..]) {
            ("TGeoTrd1", &[x1, x2, y, z]) => [x1.min(x2), y, z],
            ("TGeoTrd2", &[x1, x2, y1, y2, z]) => [x1.min(x2), y1.min(y2), z],
            ("TGeoTrap" | "TGeoPara" | "TGeoArb8", _) => [-1.0, -1.0, number(shape, "fDZ")],
            _ => [-1.0; 3],
        };
        Some(Self { base, lengths, inherits, halves })
    }

    /// What tells apart the shapes that one volume takes in different mothers.
    pub fn inherited(&self) -> Vec<u64> {
        self.lengths.iter().filter(|_| self.inherits).map(|length| length.to_bits()).collect()
    }
}

impl Reader<'_> {
    pub(super) fn sized_shape(&mut self, node: Node, sizes: Option<&Sizes>) -> Rc<Shape> {
        match sizes.filter(|sizes| sizes.inherits) {
            Some(sizes) => Shape::new(node.get("fName").text(), node.class(), primitive(node, sizes)),
            None => self.shape(node, 0),
        }
    }

    fn shape(&mut self, node: Node, depth: usize) -> Rc<Shape> {
        if let Some(known) = self.shapes.get(&node.id()) {
            return known.clone();
        }
        let operation = node.get("fNode");
        let kind = match Sizes::of(node, self.schema, None) {
            _ if depth > MAX_BOOLEAN_DEPTH => Kind::Unusable("it nests too deeply, or contains itself".into()),
            None => Kind::Unusable(if node.is_null() { "it is missing" } else { "its class is not known" }.into()),
            Some(Sizes { base: "TGeoScaledShape", .. }) => {
                Kind::Placed(self.shape(node.get("fShape"), depth + 1), transform(node.get("fScale")))
            }
            Some(Sizes { base: "TGeoCompositeShape", .. }) => {
                let sides = [("fLeft", "fLeftMat"), ("fRight", "fRightMat")];
                let parts = sides.map(|(part, matrix)| {
                    self.shape(operation.get(part), depth + 1).placed(transform(operation.get(matrix)))
                });
                match operation.class() {
                    "TGeoUnion" => Kind::Boolean(Operation::Union, parts),
                    "TGeoSubtraction" => Kind::Boolean(Operation::Subtraction, parts),
                    "TGeoIntersection" => Kind::Boolean(Operation::Intersection, parts),
                    _ => Kind::Unusable("its operation is not known".into()),
                }
            }
            Some(sizes) => primitive(node, &sizes),
        };
        let shape = Shape::new(node.get("fName").text(), node.class(), kind);
        self.shapes.insert(node.id(), shape.clone());
        shape
    }
}

fn primitive(node: Node, sizes: &Sizes) -> Kind {
    let (get, floats) = (|member| number(node, member), |member| node.get(member).floats());
    let angle = |member| get(member).to_radians();
    let [start, width] = match (node.has("fPhi1"), node.has("fDphi")) {
        (false, _) => [0.0, TAU],
        (_, true) => [angle("fPhi1"), angle("fDphi")],
        _ => [angle("fPhi1"), angle("fPhi2") - angle("fPhi1")],
    };
    let width = if width <= 0.0 { width + TAU } else { width };
    let doubled: Vec<_> = sizes.lengths.iter().map(|length| 2.0 * length).collect();
    match (sizes.base, &sizes.lengths[..]) {
        ("TGeoBBox", _) => match vector(node.get("fOrigin")).filter(|origin| *origin != DVec3::ZERO) {
            Some(origin) => Kind::Placed(
                Shape::new("box", "TGeoBBox", Kind::plain("box", &doubled)),
                DAffine3::from_translation(origin),
            ),
            None => Kind::plain("box", &doubled),
        },
        ("TGeoPara", _) => Kind::plain("para", &[&doubled[..], &["fAlpha", "fTheta", "fPhi"].map(angle)].concat()),
        ("TGeoTrd1", _) => Kind::plain("trd", &[0, 1, 2, 2, 3].map(|at| doubled[at])),
        ("TGeoTrd2", _) => Kind::plain("trd", &doubled),
        ("TGeoTrap", _) if sizes.inherits && !node.has("fTwistAngle") => {
            let [theta, phi, alpha1, alpha2] = ["fTheta", "fPhi", "fAlpha1", "fAlpha2"].map(angle);
            Kind::plain(
                "trap",
                &[&[doubled[0], theta, phi], &doubled[1..4], &[alpha1], &doubled[4..], &[alpha2]].concat(),
            )
        }
        ("TGeoTrap" | "TGeoArb8", _) => Kind::plain("arb8", &[vec![get("fDz")], flattened(node.get("fXY"))].concat()),
        ("TGeoTube", &[inner, outer, z]) => Kind::plain("tube", &[inner, outer, 2.0 * z, start, width]),
        ("TGeoCtub", &[inner, outer, z]) => Kind::plain(
            "cutTube",
            &[vec![inner, outer, 2.0 * z, start, width], floats("fNlow"), floats("fNhigh")].concat(),
        ),
        ("TGeoEltu", lengths) => Kind::plain("eltube", lengths),
        ("TGeoHype", &[inner, outer, z]) => {
            Kind::plain("hype", &[inner, outer, angle("fStIn"), angle("fStOut"), 2.0 * z])
        }
        ("TGeoCone", &[a, b, c, d, z]) => Kind::plain("cone", &[a, b, c, d, 2.0 * z, start, width]),
        ("TGeoParaboloid", lengths) => Kind::plain("paraboloid", lengths),
        ("TGeoSphere", _) => Kind::plain(
            "sphere",
            &[get("fRmin"), get("fRmax"), start, width, angle("fTheta1"), angle("fTheta2") - angle("fTheta1")],
        ),
        ("TGeoTorus", _) => Kind::plain("torus", &[get("fRmin"), get("fRmax"), get("fR"), start, width]),
        ("TGeoPcon", _) => {
            let planes = floats("fZ")
                .into_iter()
                .zip(floats("fRmin"))
                .zip(floats("fRmax"))
                .map(|((z, inner), outer)| [z, inner, outer]);
            Kind::Stack {
                sides: node.get("fNedges").int().unwrap_or(0) as usize,
                phi: [start, width],
                planes: planes.collect(),
            }
        }
        ("TGeoXtru", _) => {
            let sections = floats("fZ").into_iter().zip(floats("fX0")).zip(floats("fY0")).zip(floats("fScale"));
            Kind::Extrusion {
                polygon: floats("fX").into_iter().zip(floats("fY")).map(DVec2::from).collect(),
                sections: sections.map(|(((z, x), y), scale)| [z, x, y, scale]).collect(),
            }
        }
        ("TGeoHalfSpace", _) => {
            let [point, normal] = ["fP", "fN"].map(|member| vector(node.get(member)).unwrap_or_default());
            Kind::HalfSpace { point, normal }
        }
        ("TGeoTessellated", _) => {
            let points: Vec<_> =
                node.get("fVertices").items().filter_map(|vertex| vector(vertex.get("fVec"))).collect();
            let corners = |facet: Node| {
                flattened(facet.get("fIvert")).into_iter().take(number(facet, "fNvert") as usize).collect()
            };
            facets(&points, node.get("fFacets").items().map(corners))
        }
        ("TEveGeoPolyShape", _) => {
            // Each polygon is its number of corners, and then those.
            let points: Vec<_> = floats("fVertices").as_chunks().0.iter().copied().map(DVec3::from_array).collect();
            let mut numbers = floats("fPolyDesc").into_iter();
            facets(
                &points,
                std::iter::from_fn(|| numbers.next().map(|count| numbers.by_ref().take(count as usize).collect())),
            )
        }
        _ => Kind::Unusable("it cannot be a part of another".into()),
    }
}

/// The numbers of an array of one or two dimensions.
fn flattened(array: Node) -> Vec<f64> {
    array
        .floats()
        .into_iter()
        .chain(array.items().flat_map(|row| row.floats().into_iter().chain(row.float())))
        .collect()
}

fn facets(points: &[DVec3], polygons: impl Iterator<Item = Vec<f64>>) -> Kind {
    let polygons =
        polygons.map(|corners| corners.iter().map(|&at| points.get(at as usize).copied()).collect::<Option<Vec<_>>>());
    match polygons.collect::<Option<Vec<_>>>() {
        Some(polygons) => Kind::Facets(
            polygons.iter().flat_map(|all| (2..all.len()).map(|at| [all[0], all[at - 1], all[at]])).collect(),
        ),
        None => Kind::Unusable("a facet has a corner that does not exist".into()),
    }
}
