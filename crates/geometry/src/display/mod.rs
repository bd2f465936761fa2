//! What is drawn of a geometry: a graph of groups, from which meshes, rays and exports all take the same picture.

mod frame;
mod gltf;
mod pack;
mod rays;
mod selection;

use std::cell::OnceCell;
use std::rc::Rc;

pub use frame::Frame;
use glam::DAffine3;
pub use rays::Picked;
use rustc_hash::FxHashMap;
pub use selection::{Meshes, Selection};
use serde::{Deserialize, Serialize};

use crate::graph::Route;
use crate::hierarchy::Hierarchy;
use crate::material::color_of_material;
use crate::solid::Solid;
use crate::space::Bounds;
use crate::{Geometry, Result};

/// The opacity of a volume through which its daughters are to be seen.
const CONTAINER_OPACITY: f64 = 0.25;

/// The choices that decide what is drawn. What is not given follows the file.
#[derive(Debug, Clone, PartialEq, Default, Deserialize)]
#[serde(default)]
pub struct Looks {
    /// The path of the only volume to draw, with what is in it.
    pub root: String,
    /// Levels below the root.
    pub depth: Option<usize>,
    /// Whether volumes with visible daughters are drawn too, unless they are of gas.
    pub containers: Option<bool>,
    /// Paths that are hidden, with all that is in them.
    pub hidden: Vec<String>,
    /// Paths that are drawn although the file hides them or they lie too deep.
    pub shown: Vec<String>,
    /// From 0 to 1, on top of each volume's own.
    pub transparency: f64,
    /// Each volume moves outward by this share of its distance from the origin.
    pub explode: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Overview {
    /// None if nothing is drawn.
    pub bounds: Option<Bounds>,
    /// The volumes that are to be drawn.
    pub count: f64,
    pub depth: usize,
    /// The most levels that there are.
    pub height: usize,
    pub containers: bool,
    pub notices: Vec<String>,
}

#[derive(Debug, Clone)]
pub(crate) enum Content {
    Body(Body),
    Group(usize),
}

#[derive(Debug, Clone)]
pub(crate) struct Body {
    pub volume: usize,
    pub solid: Rc<Solid>,
    pub color: [u8; 4],
}

#[derive(Debug)]
pub(crate) struct Member {
    /// Its place among the daughters of the group's volume; none for that volume itself.
    pub step: Option<usize>,
    pub outward: DAffine3,
    pub content: Content,
}

#[derive(Debug)]
pub(crate) struct Group {
    pub volume: usize,
    pub members: Vec<Member>,
    pub bounds: Bounds,
    pub count: f64,
    /// Groups within groups, itself included.
    pub height: usize,
    /// The colour of its largest body.
    pub color: [u8; 4],
    index: OnceCell<(Hierarchy, Vec<DAffine3>)>,
}

pub struct Display {
    pub(crate) geometry: Rc<Geometry>,
    /// Each comes after those within it. The last holds the root, in the frame of the top volume.
    pub(crate) groups: Vec<Group>,
    root: Route,
    overview: Overview,
}

struct Builder<'a> {
    geometry: &'a Geometry,
    looks: &'a Looks,
    containers: bool,
    groups: Vec<Group>,
    /// By volume, levels left, and whether it is visible itself.
    known: FxHashMap<(usize, usize, bool), Option<Content>>,
}

/// What is left of the route to a volume that the user has chosen, and whether it is to be shown.
type Choice<'a> = (&'a [usize], bool);

impl Display {
    pub fn new(geometry: Rc<Geometry>, looks: &Looks) -> Result<Self> {
        let (root, mut notices) = (geometry.route(&looks.root)?, geometry.notices());
        let paths = looks.hidden.iter().map(|path| (path, false)).chain(looks.shown.iter().map(|path| (path, true)));
        let routes = paths.filter_map(|(path, shows)| {
            Some((geometry.route(path).map_err(|error| notices.push(error.0)).ok()?, shows))
        });
        let routes: Vec<_> = routes.collect();
        let choices: Vec<_> =
            routes.iter().filter_map(|(route, shows)| Some((route.strip_prefix(&root[..])?, *shows))).collect();
        let (volume, outward) = geometry.follow(&root);
        let (height, containers) =
            (geometry.totals[volume].height, looks.containers.unwrap_or(geometry.shows_containers));
        let mut builder =
            Builder { geometry: &geometry, looks, containers, groups: Vec::new(), known: FxHashMap::default() };
        let mut depth = looks.depth.or(geometry.visible_depth).unwrap_or(height).min(height);
        // The top volume is the world's box, and would hide the detector.
        let mut is_visible = !root.is_empty() || depth == 0;
        let content = loop {
            match builder.content(volume, depth, is_visible, &choices) {
                None if looks.depth.is_none() && choices.is_empty() && depth < height => depth += 1,
                None if !is_visible && choices.is_empty() => is_visible = true,
                content => break content,
            }
        };
        let members = content.map(|content| builder.member(None, outward, content));
        builder.group(volume, members.into_iter().collect());
        let groups = builder.groups;
        let (bounds, count) = groups.last().map_or((Bounds::EMPTY, 0.0), |top| (top.bounds, top.count));
        let overview =
            Overview { bounds: Some(bounds).filter(Bounds::is_finite), count, depth, height, containers, notices };
        Ok(Self { geometry, groups, root, overview })
    }

    pub fn overview(&self) -> &Overview {
        &self.overview
    }

    fn top(&self) -> usize {
        self.groups.len() - 1
    }

    /// Each member's box, and the way into its frame.
    fn index(&self, group: usize) -> &(Hierarchy, Vec<DAffine3>) {
        let members = &self.groups[group].members;
        self.groups[group].index.get_or_init(|| {
            let bounds = members.iter().map(|member| member.content.bounds(&self.groups).through(&member.outward));
            let hierarchy = Hierarchy::new(bounds.map(|bounds| bounds.padded(1e-5 * bounds.size())));
            (hierarchy, members.iter().map(|member| member.outward.inverse()).collect())
        })
    }

    /// Random points within a volume that are in visible volumes: x, y, z, and the colour as 0xrrggbb.
    pub fn random_points(&self, path: &str, count: usize, seed: u64) -> Result<Vec<[f32; 4]>> {
        let points = self.geometry.sample_points(path, count, seed)?.into_iter();
        Ok(points.filter_map(|(point, volume)| self.marked(point, volume)).collect())
    }

    /// The ends of the parts of random rays from a point that are in visible volumes, in the same form.
    pub fn random_rays(&self, origin: [f64; 3], count: usize, seed: u64) -> Result<Vec<[f32; 4]>> {
        let legs = self.geometry.sample_rays(origin.into(), count, seed)?.into_iter();
        Ok(legs.flat_map(|(ends, volume)| ends.map(|end| self.marked(end, volume))).flatten().collect())
    }

    fn marked(&self, point: glam::DVec3, volume: usize) -> Option<[f32; 4]> {
        let (geometry, own) = (&self.geometry, &self.geometry.volumes[volume]);
        let is_filler = !own.daughters.is_empty()
            && (volume == geometry.top || geometry.material_of(volume).is_some_and(|own| own.is_gas()));
        let [red, green, blue] = color_of(geometry, volume);
        (!own.is_hidden && !is_filler)
            .then(|| point.as_vec3().extend(u32::from_be_bytes([0, red, green, blue]) as f32).to_array())
    }
}

fn color_of(geometry: &Geometry, volume: usize) -> [u8; 3] {
    let own = &geometry.volumes[volume];
    own.color.unwrap_or_else(|| color_of_material(own.material.unwrap_or(volume)))
}

impl Content {
    fn bounds(&self, groups: &[Group]) -> Bounds {
        match self {
            Self::Body(body) => body.solid.bounds,
            Self::Group(group) => groups[*group].bounds,
        }
    }
}

impl Builder<'_> {
    /// As in ROOT, a volume is drawn where the tree ends: at a leaf, at the last level, or where daughters are hidden.
    fn content(
        &mut self,
        volume: usize,
        levels: usize,
        is_placed_visibly: bool,
        choices: &[Choice],
    ) -> Option<Content> {
        let (geometry, own) = (self.geometry, &self.geometry.volumes[volume]);
        let levels = levels.min(geometry.totals[volume].height);
        let key = (volume, levels, is_placed_visibly);
        if let Some(known) = self.known.get(&key).filter(|_| choices.is_empty()) {
            return known.clone();
        }
        let chosen = choices.iter().find(|choice| choice.0.is_empty()).map(|choice| choice.1);
        if chosen == Some(false) {
            return None;
        }
        // An assembly that is asked for has nothing to show but its daughters.
        let levels = if chosen.is_some() && own.solid().is_none() { levels.max(1) } else { levels };
        let opens = levels > 0 && (!own.hides_daughters || chosen.is_some());
        let mut members = Vec::new();
        for (step, at) in own.daughters.iter().enumerate().filter(|_| opens || !choices.is_empty()) {
            let inner: Vec<_> =
                choices.iter().filter_map(|(route, shows)| Some((route.strip_prefix(&[step])?, *shows))).collect();
            if opens || inner.iter().any(|choice| choice.1) {
                let content =
                    self.content(at.volume, if opens { levels - 1 } else { 0 }, opens && at.is_visible, &inner);
                members.extend(content.map(|content| self.member(Some(step), at.outward, content)));
            }
        }
        let is_container = (opens && !own.daughters.is_empty()) || !members.is_empty();
        let is_gas = geometry.material_of(volume).is_some_and(|material| material.is_gas());
        let is_drawn = chosen.is_some()
            || (is_placed_visibly && !own.is_hidden && (!is_container || (self.containers && !is_gas)));
        let body = own.solid().filter(|solid| is_drawn && !solid.bounds.is_empty()).map(|solid| {
            let opacity = (1.0 - f64::from(own.transparency) / 100.0).min(if members.is_empty() {
                1.0
            } else {
                CONTAINER_OPACITY
            });
            let ([red, green, blue], opacity) = (color_of(geometry, volume), opacity * (1.0 - self.looks.transparency));
            Content::Body(Body {
                volume,
                solid: solid.clone(),
                color: [red, green, blue, (255.0 * opacity).clamp(12.0, 255.0) as u8],
            })
        });
        let content = if members.is_empty() {
            body
        } else {
            members.extend(body.map(|body| self.member(None, DAffine3::IDENTITY, body)));
            Some(self.group(volume, members))
        };
        if choices.is_empty() {
            self.known.insert(key, content.clone());
        }
        content
    }

    /// Moving each group's origin and each body's centre outward, level by level, moves every body out from the top's origin.
    fn member(&self, step: Option<usize>, mut outward: DAffine3, content: Content) -> Member {
        let centre = if let Content::Body(body) = &content { body.solid.bounds.centre() } else { glam::DVec3::ZERO };
        outward.translation += outward.transform_point3(centre) * self.looks.explode.clamp(0.0, 100.0);
        Member { step, outward, content }
    }

    fn group(&mut self, volume: usize, members: Vec<Member>) -> Content {
        let (mut bounds, mut count, mut height, mut largest) = (Bounds::EMPTY, 0.0, 1, (0.0, [0; 4]));
        for member in &members {
            let own = member.content.bounds(&self.groups).through(&member.outward);
            let (bodies, levels, color) = match &member.content {
                Content::Body(body) => (1.0, 0, body.color),
                Content::Group(group) => {
                    (self.groups[*group].count, self.groups[*group].height, self.groups[*group].color)
                }
            };
            (bounds, count, height) = (bounds.union(own), count + bodies, height.max(levels + 1));
            largest = if own.size() > largest.0 { (own.size(), color) } else { largest };
        }
        self.groups.push(Group { volume, members, bounds, count, height, color: largest.1, index: OnceCell::new() });
        Content::Group(self.groups.len() - 1)
    }
}
