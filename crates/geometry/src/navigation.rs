//! Finds the volume at a point, and follows rays through the geometry.

use glam::DVec3;
use serde::Serialize;

use crate::graph::Route;
use crate::space::{Ray, random_direction};
use crate::{Error, Geometry, Result};

const MAX_CROSSINGS: usize = 200_000;
const MAX_SAMPLES: usize = 1_000_000;
/// Volumes that one point or ray may meet. Only a geometry whose volumes all overlap comes near it.
const MAX_VISITS: usize = 5_000_000;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Location {
    pub path: String,
    pub volume: String,
    pub material: String,
}

/// A ray's way through one volume, from one boundary to the next.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Crossing {
    pub path: String,
    pub volume: String,
    pub material: String,
    pub start: f64,
    pub length: f64,
    /// The length in the material's radiation lengths, if those are known.
    pub radiation_lengths: Option<f64>,
}

/// The way to the next boundary.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Step {
    /// Infinite if there is none.
    pub length: f64,
    /// No boundary is nearer than this, in any direction.
    pub safety: f64,
    /// Of the boundary, on the side that the ray leaves by.
    pub normal: Option<DVec3>,
    pub from: Option<Location>,
    pub to: Option<Location>,
}

/// The way to a volume from its last step up, and whether that step may overlap others.
struct Found {
    steps: Route,
    may_overlap: bool,
}

fn spend(visits: &mut usize) -> Result<()> {
    *visits += 1;
    if *visits > MAX_VISITS { Err(Error(format!("More than {MAX_VISITS} volumes overlap here."))) } else { Ok(()) }
}

fn checked(origin: DVec3, direction: DVec3) -> Result<Ray> {
    let direction = direction.try_normalize().filter(|_| origin.is_finite());
    let refusal = || Error("A point needs three finite numbers, and a direction three that are not all zero.".into());
    Ok(Ray { origin, direction: direction.ok_or_else(refusal)? })
}

impl Geometry {
    /// The deepest volume at a point; none outside the top one.
    pub fn locate(&self, point: [f64; 3]) -> Result<Option<Location>> {
        Ok(self.route_at(checked(point.into(), DVec3::Z)?.origin)?.map(|route| self.location(&route)))
    }

    /// The volumes that a ray crosses, in order.
    pub fn trace(&self, point: [f64; 3], direction: [f64; 3]) -> Result<Vec<Crossing>> {
        let crossing = |(route, [from, to]): (Route, [f64; 2])| {
            let Location { path, volume, material } = self.location(&route);
            let unit = self.material_of(self.follow(&route).0).and_then(|material| material.radiation_length);
            let radiation_lengths = unit.map(|unit| (to - from) / unit);
            Crossing { path, volume, material, start: from, length: to - from, radiation_lengths }
        };
        Ok(self.legs(&checked(point.into(), direction.into())?)?.into_iter().map(crossing).collect())
    }

    pub fn step(&self, point: [f64; 3], direction: [f64; 3]) -> Result<Step> {
        let ray = checked(point.into(), direction.into())?;
        let legs = self.legs(&ray)?;
        let (length, from, to) = match &legs[..] {
            [] => (f64::INFINITY, None, None),
            [(to, [start, _]), ..] if *start > 0.0 => (*start, None, Some(to)),
            [(from, [_, end]), rest @ ..] => {
                (*end, Some(from), rest.first().filter(|leg| leg.1[0] == *end).map(|leg| &leg.0))
            }
        };
        // The boundary belongs to whichever volume on either route has its surface nearest.
        let routes = [from, to].into_iter().flatten().flat_map(|route| (0..=route.len()).map(|len| &route[..len]));
        let surfaces = routes
            .map(|route| self.follow(route))
            .filter_map(|(volume, outward)| Some((self.volumes[volume].solid()?.placed(outward), ray.at(length))));
        let nearest = surfaces.min_by(|(a, at), (b, _)| a.margin(*at).abs().total_cmp(&b.margin(*at).abs()));
        let normal =
            nearest.map(|(solid, at)| solid.normal(at)).map(|normal| normal * normal.dot(ray.direction).signum());
        let mut safety = length;
        self.approach(self.top, ray.origin, 1.0, &mut safety, &mut 0)?;
        let [from, to] = [from, to].map(|route| route.map(|route| self.location(route)));
        Ok(Step { length, safety, normal, from, to })
    }

    /// Points spread evenly over the box of the volume at `path`, each with the deepest volume there. Only those
    /// within that volume are kept.
    pub(crate) fn sample_points(&self, path: &str, count: usize, seed: u64) -> Result<Vec<(DVec3, usize)>> {
        let ((top, outward), mut random) = (self.follow(&self.route(path)?), fastrand::Rng::with_seed(seed));
        let mut points = Vec::new();
        for _ in 0..count.min(MAX_SAMPLES) {
            let point = self.totals[top].bounds.random_point(&mut random);
            if let Some(found) = self.descend(top, point, &mut 0)? {
                let deepest =
                    found.steps.iter().rev().fold(top, |volume, &step| self.volumes[volume].daughters[step].volume);
                points.push((outward.transform_point3(point), deepest));
            }
        }
        Ok(points)
    }

    /// The legs of rays from a point in all directions, each with its ends and its volume.
    pub(crate) fn sample_rays(&self, origin: DVec3, count: usize, seed: u64) -> Result<Vec<([DVec3; 2], usize)>> {
        let (mut random, mut legs) = (fastrand::Rng::with_seed(seed), Vec::new());
        for _ in 0..count.min(MAX_SAMPLES) {
            let ray = checked(origin, random_direction(&mut random))?;
            legs.extend(
                self.legs(&ray)?.into_iter().map(|(route, ends)| (ends.map(|end| ray.at(end)), self.follow(&route).0)),
            );
            if legs.len() > MAX_SAMPLES {
                break;
            }
        }
        Ok(legs)
    }

    pub(crate) fn location(&self, route: &[usize]) -> Location {
        let volume = self.follow(route).0;
        let material = self.material_of(volume).map(|material| material.name.clone()).unwrap_or_default();
        Location { path: self.path(route), volume: self.volumes[volume].name.clone(), material }
    }

    fn route_at(&self, point: DVec3) -> Result<Option<Route>> {
        Ok(self.descend(self.top, point, &mut 0)?.map(|found| found.steps.into_iter().rev().collect()))
    }

    /// A sister that may overlap gives way to any that may not, and to any
    /// in which the point lies deeper.
    fn descend(&self, volume: usize, point: DVec3, visits: &mut usize) -> Result<Option<Found>> {
        spend(visits)?;
        let (own, index) = (&self.volumes[volume], self.index(volume));
        if own.solid().is_some_and(|solid| !solid.contains(point)) {
            return Ok(None);
        }
        let mut steps: Vec<_> = index.hierarchy.find(|bounds| bounds.contains(point)).collect();
        steps.sort_unstable_by_key(|&step| {
            (own.daughters[step].may_overlap, if self.prefers_last { !step } else { step })
        });
        let mut best: Option<Found> = None;
        for step in steps {
            let (at, inner) = (&own.daughters[step], index.inward[step].transform_point3(point));
            let Some(mut found) = self.descend(at.volume, inner, visits)? else { continue };
            found.may_overlap |= found.steps.is_empty() && at.may_overlap;
            found.steps.push(step);
            let is_final = !at.may_overlap && (!found.may_overlap || self.volumes[at.volume].solid().is_some());
            let rank = |found: &Found| (!found.may_overlap, found.steps.len());
            if is_final {
                return Ok(Some(found));
            } else if best.as_ref().is_none_or(|best| rank(&found) > rank(best)) {
                best = Some(found);
            }
        }
        Ok(best.or(own.solid().map(|_| Found { steps: Route::new(), may_overlap: false })))
    }

    /// Every boundary on the ray is collected, and each piece between two is located. Overlaps thus cannot mislead it.
    fn legs(&self, ray: &Ray) -> Result<Vec<(Route, [f64; 2])>> {
        let mut boundaries = vec![0.0];
        self.collect(self.top, ray, &mut boundaries, &mut 0)?;
        boundaries.sort_unstable_by(f64::total_cmp);
        let scale = ray.origin.length();
        boundaries.dedup_by(|next, kept| *next - *kept < 1e-9 + 1e-11 * (scale + *next));
        let mut legs: Vec<(Route, [f64; 2])> = Vec::new();
        for pair in boundaries.windows(2) {
            match (self.route_at(ray.at((pair[0] + pair[1]) / 2.0))?, legs.last_mut()) {
                (Some(route), Some((last, ends))) if route == *last && ends[1] == pair[0] => ends[1] = pair[1],
                (Some(route), _) => legs.push((route, [pair[0], pair[1]])),
                (None, _) => {}
            }
        }
        Ok(legs)
    }

    fn collect(&self, volume: usize, ray: &Ray, boundaries: &mut Vec<f64>, visits: &mut usize) -> Result<()> {
        spend(visits)?;
        let mut range = [0.0, f64::INFINITY];
        if let Some(solid) = self.volumes[volume].solid() {
            let before = boundaries.len();
            boundaries.extend(solid.spans(ray, 0.0).flat_map(|span| [span.from, span.to]));
            let [first, .., last] = boundaries[before..] else { return Ok(()) };
            range = [first, last];
        }
        if boundaries.len() > 2 * MAX_CROSSINGS {
            return Err(Error(format!("The ray crosses more than {MAX_CROSSINGS} volumes.")));
        }
        let index = self.index(volume);
        index.hierarchy.find(|bounds| bounds.passage(ray, range[0], range[1]).is_some()).try_for_each(|step| {
            self.collect(
                self.volumes[volume].daughters[step].volume,
                &ray.through(&index.inward[step]),
                boundaries,
                visits,
            )
        })
    }

    /// Lowers `safety` to the margin of any volume nearby. A length here is at least `scale` long at the top.
    fn approach(&self, volume: usize, point: DVec3, scale: f64, safety: &mut f64, visits: &mut usize) -> Result<()> {
        spend(visits)?;
        if let Some(margin) = self.volumes[volume].solid().map(|solid| solid.margin(point)) {
            *safety = safety.min(scale * margin.abs());
            if margin > 0.0 {
                return Ok(());
            }
        }
        let (index, reach) = (self.index(volume), *safety / scale);
        index.hierarchy.find(|bounds| bounds.distance(point) < reach).try_for_each(|step| {
            let (inward, inner) = (index.inward[step], self.volumes[volume].daughters[step].volume);
            let scale = scale / crate::solid::greatest_stretch(inward.matrix3);
            self.approach(inner, inward.transform_point3(point), scale, safety, visits)
        })
    }
}
