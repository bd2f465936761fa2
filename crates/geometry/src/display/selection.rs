//! Chooses what the mesh view draws: the bodies that are largest on screen, each in the detail that its size needs.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BinaryHeap};
use std::rc::Rc;

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::{Body, Content, Display, Frame};
use crate::mesh::Shaded;
use crate::solid::{Solid, greatest_stretch};
use crate::space::rows;

/// A group that is smaller than this many pixels is not opened once there is no room for everything.
const SMALL: f64 = 3.0;
/// Meshes are forgotten when they have this many vertices in all.
const KEPT_VERTICES: usize = 4_000_000;
/// A body of fewer pixels gets a sketch, which has this many segments to a circle.
const SKETCHED: f64 = 8.0;
const SKETCH: usize = 8;
/// A first picture leaves out specks of fewer pixels, once it has this many larger bodies.
const SPECK: (f64, usize) = (2.0, 10_000);
const MIRROR: DVec3 = DVec3::new(-1.0, 1.0, 1.0);

/// The meshes that have been made for the solids of one geometry.
#[derive(Default)]
pub struct Meshes {
    /// By the solid, the segments to a circle, and whether it is mirrored.
    made: FxHashMap<(*const Solid, usize, bool), Option<Rc<Shaded>>>,
    vertices: usize,
}

impl Meshes {
    pub(super) fn get(&mut self, solid: &Rc<Solid>, segments: usize, is_mirrored: bool) -> Option<Rc<Shaded>> {
        if self.vertices > KEPT_VERTICES {
            *self = Self::default();
        }
        let make = || {
            let mesh = if segments == SKETCH { solid.sketch(segments) } else { solid.mesh(segments) }?;
            let mesh = mesh.through(&DAffine3::from_scale(if is_mirrored { MIRROR } else { DVec3::ONE }));
            let shaded = mesh.shaded(if solid.is_curved { 0.6 } else { 0.01 });
            self.vertices += shaded.vertices.len();
            Some(Rc::new(shaded))
        };
        self.made.entry((Rc::as_ptr(solid), segments, is_mirrored)).or_insert_with(make).clone()
    }
}

/// Everything that the GPU needs for a picture.
#[derive(Debug, Default)]
pub struct Selection {
    /// The position and the normal.
    pub vertices: Vec<[[f32; 3]; 2]>,
    pub indices: Vec<u32>,
    /// Three rows of a transform, and a colour.
    pub instances: Vec<[u32; 13]>,
    /// Where among the indices a mesh's triangles, its creases and its other lines start, and where those end; its
    /// first instance; how many are drawn in a hurry, and in all; and whether they are transparent.
    pub batches: Vec<[u32; 8]>,
    /// How many of the instances are envelopes that stand in for all that is within them.
    pub envelopes: usize,
    /// Whether the budget had room for every body.
    pub is_complete: bool,
    /// False if there was no time for all the finer meshes, so that asking again gives more.
    pub is_final: bool,
    pub notices: Vec<String>,
}

struct Waiting<'a> {
    pixels: f64,
    outward: DAffine3,
    content: &'a Content,
}

impl Ord for Waiting<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.pixels.total_cmp(&other.pixels)
    }
}

impl PartialOrd for Waiting<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting<'_> {}

/// Enough segments to a circle for its error to be about half a pixel. A boolean solid's cost more, so it gets fewer.
fn segments(solid: &Solid, pixels: f64, is_fine: bool) -> usize {
    let most = match (is_fine, solid.parts) {
        (true, ..=3) => 96,
        (true, _) => 48,
        (false, 1) if pixels > 200.0 => 48,
        (false, 1) => 24,
        (false, ..=8) if pixels > 200.0 => 24,
        (false, _) => 12,
    };
    let needed =
        [(20.0, 12), (100.0, 24), (400.0, 48)].into_iter().find(|step| pixels < step.0).map_or(96, |step| step.1);
    match solid.is_curved {
        _ if pixels < SKETCHED && (solid.is_curved || solid.parts > 1) => SKETCH,
        true => needed.min(most),
        false => 0,
    }
}

impl Display {
    /// At most `budget` instances, with 60 triangles to each on average. Boolean solids get finer meshes only if the
    /// picture `refines`, and while that says that there is time.
    pub fn select(
        &self,
        frame: &Frame,
        budget: usize,
        refines: Option<&dyn Fn() -> bool>,
        meshes: &mut Meshes,
    ) -> Selection {
        let (top, fits) = (Content::Group(self.top()), self.overview.count <= budget as f64);
        let mut waiting = BinaryHeap::from([Waiting { pixels: 0.0, outward: DAffine3::IDENTITY, content: &top }]);
        let mut selection = Selection { is_complete: true, is_final: true, ..Selection::default() };
        let (mut batches, mut numbers) = (BTreeMap::new(), FxHashMap::default());
        let (mut count, mut bodies, mut triangles) = (0, 0, 0);
        while let Some(Waiting { pixels, outward, content }) = waiting.pop() {
            if refines.is_none() && pixels < SPECK.0 && bodies >= SPECK.1 {
                break;
            }
            let envelope;
            let body = match content {
                Content::Body(body) => body,
                Content::Group(group) => {
                    let (members, volume) = (&self.groups[*group].members, self.groups[*group].volume);
                    let has_room = count + waiting.len() + members.len() <= budget;
                    let solid = self.geometry.volumes[volume].solid().filter(|_| *group != self.top());
                    // An assembly has no envelope, so it is opened while there is any room at all.
                    let must_open = solid.is_none() && count + waiting.len() < 2 * budget;
                    if fits || count == 0 || must_open || (has_room && pixels > SMALL) {
                        waiting.extend(members.iter().map(|member| {
                            let (outward, bounds) = (outward * member.outward, member.content.bounds(&self.groups));
                            let radius = bounds.size() / 2.0 * greatest_stretch(outward.matrix3);
                            let pixels = frame.prominence(outward.transform_point3(bounds.centre()), radius);
                            Waiting { pixels, outward, content: &member.content }
                        }));
                        count += 1;
                        continue;
                    }
                    selection.is_complete = false;
                    let Some(solid) = solid else { continue };
                    selection.envelopes += 1;
                    envelope = Body { volume, solid: solid.clone(), color: self.groups[*group].color };
                    &envelope
                }
            };
            // Mirrored bodies get a mirrored mesh, so that all faces that point away can be culled alike.
            let is_mirrored = outward.matrix3.determinant() < 0.0;
            let [coarse, fine] = [false, true].map(|is_fine| {
                segments(&body.solid, if triangles > 30 * budget { pixels.min(SKETCHED) } else { pixels }, is_fine)
            });
            let is_cheap =
                body.solid.parts == 1 || meshes.made.contains_key(&(Rc::as_ptr(&body.solid), fine, is_mirrored));
            let detail =
                if refines.is_some_and(|has_time| fine != coarse && (is_cheap || has_time())) { fine } else { coarse };
            selection.is_final &= detail == fine;
            let next = numbers.len();
            let number = *numbers.entry((Rc::as_ptr(&body.solid), detail, is_mirrored)).or_insert(next);
            let (mesh, instances, hurried) = batches.entry((body.color[3] < 255, number)).or_insert_with(|| {
                let mesh = meshes.get(&body.solid, detail, is_mirrored);
                let name = &self.geometry.volumes[body.volume].name;
                selection.notices.extend(
                    mesh.is_none()
                        .then(|| format!("The solid of {name} has no closed mesh. Only ray tracing shows it.")),
                );
                (mesh.unwrap_or_default(), Vec::new(), 0)
            });
            let mut instance = [u32::from_le_bytes(body.color); 13];
            let outward = if is_mirrored { outward * DAffine3::from_scale(MIRROR) } else { outward };
            instance[..12].copy_from_slice(bytemuck::cast_slice(&rows(&outward)));
            instances.push(instance);
            *hurried += u32::from(triangles < 150_000);
            (count, bodies, triangles) = (count + 1, bodies + 1, triangles + mesh.triangles.len() / 3);
            if triangles > 60 * budget || count > 2 * budget {
                selection.is_complete &= waiting.is_empty();
                break;
            }
        }
        batches.into_iter().for_each(|((is_transparent, _), batch)| selection.add(batch, is_transparent));
        selection.notices.dedup();
        selection
    }
}

impl Selection {
    fn add(&mut self, (mesh, instances, hurried): (Rc<Shaded>, Vec<[u32; 13]>, u32), is_transparent: bool) {
        let (start, base) = (self.indices.len(), self.vertices.len() as u32);
        // WebGL2 cannot add a base to indices.
        self.indices.extend(mesh.triangles.iter().chain(&mesh.lines).map(|index| base + index));
        self.vertices.extend(&mesh.vertices);
        let (lines, end, first) = (start + mesh.triangles.len(), self.indices.len(), self.instances.len());
        let batch =
            [start, lines, lines + mesh.creases, end, first, hurried as usize, instances.len(), is_transparent.into()];
        self.batches.push(batch.map(|value| value as u32));
        self.instances.extend(instances);
    }
}
