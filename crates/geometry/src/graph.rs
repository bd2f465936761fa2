//! The graph of volumes. A volume is stored once, however often it is placed.

use std::cell::OnceCell;
use std::rc::Rc;

use glam::DAffine3;
use rustc_hash::FxHashSet;

use crate::hierarchy::Hierarchy;
use crate::material::Material;
use crate::shape::Shape;
use crate::solid::Solid;
use crate::space::Bounds;
use crate::{Error, Result};

pub(crate) const MAX_DEPTH: usize = 100;
/// Of placements as they are stored, each replica counting as one.
pub(crate) const MAX_PLACEMENTS: usize = 3_000_000;
const MAX_NOTICES: usize = 50;

#[derive(Debug, Clone)]
pub(crate) struct Placement {
    /// Unique among its sisters.
    pub name: String,
    pub volume: usize,
    /// From the volume's frame to its mother's.
    pub outward: DAffine3,
    /// ROOT's MANY: it may overlap others, which then win.
    pub may_overlap: bool,
    pub is_visible: bool,
}

impl Placement {
    pub fn new(name: String, volume: usize, outward: DAffine3) -> Self {
        Self { name, volume, outward, may_overlap: false, is_visible: true }
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Volume {
    pub name: String,
    /// An assembly has none.
    pub shape: Option<Rc<Shape>>,
    pub material: Option<usize>,
    pub medium: String,
    /// Without one, it takes its material's.
    pub color: Option<[u8; 3]>,
    pub transparency: u8,
    pub is_hidden: bool,
    pub hides_daughters: bool,
    pub daughters: Vec<Placement>,
}

impl Volume {
    /// A volume whose shape is unusable acts as an assembly.
    pub fn solid(&self) -> Option<&Rc<Solid>> {
        self.shape.as_ref()?.solid.as_ref().ok().filter(|solid| solid.bounds != Bounds::ALL)
    }
}

/// What follows from a volume and all that is in it.
#[derive(Debug)]
pub(crate) struct Totals {
    pub bounds: Bounds,
    /// Placements, its own included.
    pub nodes: f64,
    /// Levels below it.
    pub height: usize,
    index: OnceCell<Index>,
}

/// For finding a volume's daughters by place.
#[derive(Debug)]
pub(crate) struct Index {
    pub hierarchy: Hierarchy,
    pub inward: Vec<DAffine3>,
}

/// A detector, or a part of one.
#[derive(Debug, Default)]
pub struct Geometry {
    /// Each comes after all that are placed in it.
    pub(crate) volumes: Vec<Volume>,
    pub(crate) totals: Vec<Totals>,
    pub(crate) top: usize,
    pub(crate) top_name: String,
    pub(crate) materials: Vec<Material>,
    /// How many levels the file wants drawn, if it says.
    pub(crate) visible_depth: Option<usize>,
    /// Whether the file wants volumes drawn that have visible daughters.
    pub(crate) shows_containers: bool,
    /// Of sisters that overlap, Geant4 finds the last, and ROOT the first.
    pub(crate) prefers_last: bool,
    placements: usize,
    notices: Vec<String>,
    /// Notices past the limit.
    untold: usize,
}

/// A placement in the whole tree: the position of each step among its sisters, from the top down.
pub(crate) type Route = Vec<usize>;

impl Geometry {
    /// The number of placed volumes, the top one included.
    pub fn nodes(&self) -> f64 {
        self.totals[self.top].nodes
    }

    /// What was skipped or is doubtful.
    pub fn notices(&self) -> Vec<String> {
        let more = (self.untold > 0).then(|| format!("There are {} more such faults.", self.untold));
        self.notices.iter().cloned().chain(more).collect()
    }

    pub(crate) fn notice(&mut self, text: String) {
        if self.notices.len() >= MAX_NOTICES {
            self.untold += 1;
        } else if !self.notices.contains(&text) {
            self.notices.push(text);
        }
    }

    /// Adds a volume whose daughters' volumes have all been added, and gives its number.
    pub(crate) fn add(&mut self, mut volume: Volume) -> Result<usize> {
        self.placements += volume.daughters.len() + 1;
        if self.placements > MAX_PLACEMENTS {
            return Err(too_many(&volume.name));
        }
        if let Some(shape) = volume.shape.as_ref().filter(|_| volume.solid().is_none()) {
            let cause = shape.solid.as_ref().err().map_or("it has no bounds", String::as_str);
            let name = if shape.name.is_empty() { &volume.name } else { &shape.name };
            self.notice(format!("The solid {name} ({}) is skipped: {cause}.", shape.class));
        }
        let is_sound = |at: &Placement| at.outward.is_finite() && at.outward.inverse().is_finite();
        for unsound in volume.daughters.extract_if(.., |at| !is_sound(at)) {
            self.notice(format!("The placement {} is skipped: its matrix has no inverse.", unsound.name));
        }
        make_names_unique(&mut volume.daughters);
        let inner = || volume.daughters.iter().map(|at| (at, &self.totals[at.volume]));
        let height = inner().map(|(_, totals)| totals.height + 1).max().unwrap_or(0);
        if height > MAX_DEPTH {
            return Err(too_deep(&volume.name));
        }
        let around = || inner().fold(Bounds::EMPTY, |all, (at, totals)| all.union(totals.bounds.through(&at.outward)));
        let bounds = volume.solid().map_or_else(around, |solid| solid.bounds);
        let nodes = 1.0 + inner().map(|(_, totals)| totals.nodes).sum::<f64>();
        self.totals.push(Totals { bounds, nodes, height, index: OnceCell::new() });
        self.volumes.push(volume);
        Ok(self.volumes.len() - 1)
    }

    pub(crate) fn index(&self, volume: usize) -> &Index {
        self.totals[volume].index.get_or_init(|| {
            let daughters = &self.volumes[volume].daughters;
            let bounds = daughters.iter().map(|at| self.totals[at.volume].bounds.through(&at.outward));
            let hierarchy = Hierarchy::new(bounds.map(|bounds| bounds.padded(1e-9 * bounds.size())));
            Index { hierarchy, inward: daughters.iter().map(|at| at.outward.inverse()).collect() }
        })
    }

    pub(crate) fn placements_on<'a>(&'a self, route: &'a [usize]) -> impl Iterator<Item = &'a Placement> {
        route.iter().scan(self.top, |volume, &step| {
            let placement = &self.volumes[*volume].daughters[step];
            *volume = placement.volume;
            Some(placement)
        })
    }

    /// The volume at the end of a route, and the way from its frame to the top's.
    pub(crate) fn follow(&self, route: &[usize]) -> (usize, DAffine3) {
        self.placements_on(route)
            .fold((self.top, DAffine3::IDENTITY), |(_, outward), at| (at.volume, outward * at.outward))
    }

    pub(crate) fn path(&self, route: &[usize]) -> String {
        self.placements_on(route).fold(format!("/{}", self.top_name), |path, at| path + "/" + &at.name)
    }

    /// The empty path is the top's.
    pub(crate) fn route(&self, path: &str) -> Result<Route> {
        let missing = || Error(format!("There is no volume at {path}. Paths start with /{}.", self.top_name));
        // A name may itself hold slashes, so the longest that fits wins.
        let after = |rest: &str, name: &str| {
            let tail = rest.strip_prefix('/')?.strip_prefix(name)?;
            (tail.is_empty() || tail.starts_with('/')).then_some(tail.len())
        };
        let (mut route, mut volume) = (Route::new(), self.top);
        let mut left = if path.is_empty() { 0 } else { after(path, &self.top_name).ok_or_else(missing)? };
        while left > 0 {
            let (rest, daughters) = (&path[path.len() - left..], &self.volumes[volume].daughters);
            let fits = daughters.iter().enumerate().filter_map(|(step, at)| Some((after(rest, &at.name)?, step)));
            let (tail, step) = fits.min().ok_or_else(missing)?;
            route.push(step);
            (left, volume) = (tail, daughters[step].volume);
        }
        Ok(route)
    }

    /// How often each volume is placed within one, which itself counts once.
    pub(crate) fn uses(&self, top: usize) -> Vec<f64> {
        let mut uses = vec![0.0; top + 1];
        uses[top] = 1.0;
        for volume in (0..=top).rev() {
            self.volumes[volume].daughters.iter().for_each(|at| uses[at.volume] += uses[volume]);
        }
        uses
    }

    pub(crate) fn material_of(&self, volume: usize) -> Option<&Material> {
        self.volumes[volume].material.map(|material| &self.materials[material])
    }
}

pub(crate) fn too_deep(name: &str) -> Error {
    Error(format!("Volumes nest more than {MAX_DEPTH} deep at {name}."))
}

pub(crate) fn too_many(name: &str) -> Error {
    Error(format!("With {name}, the geometry stores more than {MAX_PLACEMENTS} placements."))
}

fn make_names_unique(daughters: &mut [Placement]) {
    let mut seen = FxHashSet::with_capacity_and_hasher(daughters.len(), Default::default());
    let repeats: Vec<_> = (0..daughters.len()).filter(|&at| !seen.insert(daughters[at].name.as_str())).collect();
    repeats.into_iter().for_each(|at| daughters[at].name += &format!("#{at}"));
}
