//! Lays a display out for the ray tracing shader, as words of four 32-bit numbers. `crates/gpu/src/solids.wgsl` and
//! `trace.wgsl` read it. An address counts words; the first word has the address of the top group.
//!
//! - A hierarchy is cells of two words: the least corner and the next cell after a miss (0 at the end); the greatest
//!   corner and, in a leaf, the address of its item.
//! - A member is three rows of the transform into its frame, then its group or solid, whether it is a solid, and its colour.
//! - A solid is its least corner and its number of steps, its greatest corner, and the steps in postfix order. A step
//!   is a code, the address of a primitive, whether the result is negated, and the address of the primitive's transform.

use std::rc::Rc;

use glam::{DAffine3, DVec3, DVec4};
use rustc_hash::FxHashMap;

use super::{Content, Display};
use crate::hierarchy::Hierarchy;
use crate::solid::{Facets, Form, Solid, Wedge};
use crate::space::{Plane, rows};
use crate::{Error, Result};

/// WebGPU's default limit of a storage buffer is 128 MiB.
const MAX_WORDS: usize = (128 << 20) / 16;
/// The sizes of the shader's stacks.
const MAX_LEVELS: usize = 24;
const MAX_OPERANDS: usize = 12;

const INTERSECT: u32 = 0;
const PLANES: u32 = 1;
const REVOLVED: u32 = 2;
const TORUS: u32 = 3;
const SWEPT: u32 = 4;
const FACETS: u32 = 5;

type Word = [u32; 4];

#[derive(Default)]
struct Packer {
    words: Vec<Word>,
    solids: FxHashMap<*const Solid, u32>,
    primitives: FxHashMap<*const Solid, [u32; 2]>,
    operands: usize,
}

fn word(values: impl Into<DVec4>) -> Word {
    values.into().as_vec4().to_array().map(f32::to_bits)
}

fn tagged(point: DVec3, tag: u32) -> Word {
    let [x, y, z, _] = word(point.extend(0.0));
    [x, y, z, tag]
}

fn wedge(wedge: &Wedge) -> [Word; 2] {
    let [first, second] = wedge.normals;
    [word((first, second)), word([wedge.start, if wedge.is_full() { 7.0 } else { wedge.width }, 0.0, 0.0])]
}

impl Display {
    pub fn pack(&self) -> Result<Vec<[u32; 4]>> {
        let refusal = |cause: &str| Err(Error(format!("This geometry {cause} for the GPU")));
        let (mut packer, mut addresses) = (Packer { words: vec![[0; 4]], ..Packer::default() }, Vec::new());
        for (number, group) in self.groups.iter().enumerate() {
            let (hierarchy, inward) = self.index(number);
            let member = |(member, inward): (&super::Member, &DAffine3)| {
                let target = match &member.content {
                    Content::Body(body) => [packer.solid(&body.solid), 1, u32::from_le_bytes(body.color), 0],
                    Content::Group(group) => [addresses[*group], 0, 0, 0],
                };
                packer.put(rows(inward).map(|row| row.map(f32::to_bits)).into_iter().chain([target]))
            };
            let members: Vec<_> = group.members.iter().zip(inward).map(member).collect();
            addresses.push(packer.hierarchy(hierarchy, &members));
            if packer.words.len() > MAX_WORDS {
                return refusal("is too large");
            }
        }
        if self.groups[self.top()].height > MAX_LEVELS || packer.operands > MAX_OPERANDS {
            return refusal("nests too deeply");
        }
        packer.words[0][0] = addresses[self.top()];
        Ok(packer.words)
    }
}

impl Packer {
    fn put(&mut self, words: impl IntoIterator<Item = Word>) -> u32 {
        let address = self.words.len() as u32;
        self.words.extend(words);
        address
    }

    fn hierarchy(&mut self, hierarchy: &Hierarchy, items: &[u32]) -> u32 {
        let (start, count) = (self.words.len() as u32, hierarchy.cells.len() as u32);
        let cells = hierarchy.cells.iter().flat_map(|cell| {
            let skip = if cell.skip < count { start + 2 * cell.skip } else { 0 };
            [tagged(cell.bounds.min, skip), tagged(cell.bounds.max, cell.item.map_or(0, |item| items[item as usize]))]
        });
        if count == 0 { 0 } else { self.put(cells) }
    }

    fn solid(&mut self, solid: &Rc<Solid>) -> u32 {
        if let Some(&known) = self.solids.get(&Rc::as_ptr(solid)) {
            return known;
        }
        let (steps, operands) = self.steps(solid, DAffine3::IDENTITY, false);
        self.operands = self.operands.max(operands);
        let address = self
            .put([tagged(solid.bounds.min, steps.len() as u32), tagged(solid.bounds.max, 0)].into_iter().chain(steps));
        self.solids.insert(Rc::as_ptr(solid), address);
        address
    }

    /// With how many operands they keep waiting at most. The operand that needs more goes first, to keep that low.
    fn steps(&mut self, solid: &Rc<Solid>, inward: DAffine3, negates: bool) -> (Vec<Word>, usize) {
        match &solid.form {
            Form::Placed { solid, inward: own, .. } => self.steps(solid, **own * inward, negates),
            Form::Boolean(operation, [a, b]) => {
                let [first, second, result] = operation.negations();
                let (a, b) = (self.steps(a, inward, first), self.steps(b, inward, second));
                let ((mut steps, more), (rest, fewer)) = if a.1 >= b.1 { (a, b) } else { (b, a) };
                steps.extend(rest.into_iter().chain([[INTERSECT, 0, (result != negates).into(), 0]]));
                (steps, more.max(fewer + 1))
            }
            _ => {
                let [code, address] =
                    self.primitives.get(&Rc::as_ptr(solid)).copied().unwrap_or_else(|| self.primitive(solid));
                self.primitives.insert(Rc::as_ptr(solid), [code, address]);
                let transform = if inward == DAffine3::IDENTITY {
                    0
                } else {
                    self.put(rows(&inward).map(|row| row.map(f32::to_bits)))
                };
                (vec![[code, address, negates.into(), transform]], 1)
            }
        }
    }

    fn primitive(&mut self, solid: &Solid) -> [u32; 2] {
        let head =
            |first: usize, second: usize| [first as u32, second as u32, (solid.bounds.size() as f32).to_bits(), 0];
        let planes = |planes: &[Plane]| {
            [head(planes.len(), 0)]
                .into_iter()
                .chain(planes.iter().map(|plane| word(plane.normal.extend(plane.offset))))
                .collect::<Vec<_>>()
        };
        match &solid.form {
            Form::HalfSpace(plane) => [PLANES, self.put(planes(&[*plane]))],
            Form::Convex(convex) => [PLANES, self.put(planes(&convex.planes))],
            Form::Revolved(own) => {
                let edges = own
                    .edges
                    .iter()
                    .flat_map(|edge| [word((edge.low, edge.high)), word([edge.slope, edge.bulge, 0.0, 0.0])]);
                let sides = own.sides.iter().map(|side| word((*side, own.half_side().tan(), 0.0)));
                [
                    REVOLVED,
                    self.put(
                        [head(own.edges.len(), own.sides.len())]
                            .into_iter()
                            .chain(wedge(&own.wedge))
                            .chain(edges)
                            .chain(sides),
                    ),
                ]
            }
            Form::Torus(own) => {
                [TORUS, self.put([word([own.radius, own.inner, own.outer, 0.0])].into_iter().chain(wedge(&own.wedge)))]
            }
            Form::Swept(own) if own.twist == 0.0 => {
                let corners = own.layers.iter().flat_map(|(z, corners)| corners.iter().map(|at| word((*at, *z, 0.0))));
                [SWEPT, self.put([head(own.layers.len(), own.layers[0].1.len())].into_iter().chain(corners))]
            }
            Form::Facets(facets) => self.facets(facets),
            // A twist has no closed form.
            _ => self.facets(&Facets::new(solid.mesh(144).unwrap_or_default())),
        }
    }

    fn facets(&mut self, facets: &Facets) -> [u32; 2] {
        let faces: Vec<_> = facets.mesh.faces().map(|face| self.put(face.map(|corner| tagged(corner, 0)))).collect();
        [FACETS, self.hierarchy(facets.hierarchy(), &faces)]
    }
}
