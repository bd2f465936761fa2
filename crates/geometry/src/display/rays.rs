//! The ray tracer on the CPU, and picking. `crates/gpu/src/trace.wgsl` makes the same picture.

use std::cell::Cell;

use glam::{DVec2, DVec3};

use super::frame::Kept;
use super::{Content, Display, Frame};
use crate::Location;
use crate::space::{Ray, random_direction};

/// Pictures are traced in squares of this many pixels a side, row by row.
const TILE: usize = 8;
/// The most surfaces that are seen through each other.
const LAYERS: usize = 8;

#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub struct Picked {
    pub path: String,
    pub shape: String,
    pub material: String,
    pub point: [f64; 3],
}

#[derive(Default)]
struct Hit {
    distance: f64,
    normal: DVec3,
    color: [u8; 4],
    /// From the last up.
    steps: Vec<usize>,
}

impl Display {
    /// Replaces `hit` with any nearer place where the ray enters a body.
    fn cast(&self, group: usize, ray: &Ray, kept: Kept, skips: bool, hit: &mut Hit) -> bool {
        let ((hierarchy, inward), ([from, to], cap)) = (self.index(group), kept);
        let (limit, mut has_hit) = (Cell::new(hit.distance.min(to)), false);
        for index in hierarchy.find(|bounds| bounds.passage(ray, from, limit.get()).is_some()) {
            let (member, inner) = (&self.groups[group].members[index], ray.through(&inward[index]));
            match &member.content {
                Content::Group(group) if self.cast(*group, &inner, kept, skips, hit) => {}
                Content::Body(body) if !skips || body.color[3] >= 128 => {
                    let span = body.solid.spans(&inner, from).find(|span| span.normal.is_some() || cap.is_some());
                    let Some(span) = span.filter(|span| span.from < limit.get()) else { continue };
                    (hit.distance, hit.normal, hit.color) = (span.from, span.normal.unwrap_or_default(), body.color);
                    hit.steps.clear();
                }
                _ => continue,
            }
            hit.normal = inward[index].matrix3.transpose() * hit.normal;
            hit.steps.extend(member.step);
            limit.set(hit.distance);
            has_hit = true;
        }
        has_hit
    }

    /// The first surface that the cut leaves. With `skips`, the more transparent bodies are not seen.
    fn see(&self, frame: &Frame, ray: &Ray, [from, to]: [f64; 2], skips: bool) -> Option<Hit> {
        frame.kept(ray, from, to).find_map(|kept| {
            let mut hit = Hit { distance: f64::INFINITY, ..Hit::default() };
            self.cast(self.top(), ray, kept, skips, &mut hit).then(|| {
                let normal = hit.normal.try_normalize().or(kept.1).unwrap_or(ray.direction);
                Hit { normal: normal * -normal.dot(ray.direction).signum(), ..hit }
            })
        })
    }

    /// The volume at a pixel. One behind a faint volume goes before that.
    pub fn pick(&self, frame: &Frame, pixel: [f64; 2]) -> Option<Picked> {
        let ray = frame.ray(pixel.into());
        let hit = [true, false].into_iter().find_map(|skips| self.see(frame, &ray, [0.0, f64::INFINITY], skips))?;
        let route: Vec<_> = self.root.iter().chain(hit.steps.iter().rev()).copied().collect();
        let shape = self.geometry.volumes[self.geometry.follow(&route).0].shape.as_ref()?.class.clone();
        let Location { path, material, .. } = self.geometry.location(&route);
        Some(Picked { path, shape, material, point: ray.at(hit.distance).into() })
    }

    fn shade(&self, frame: &Frame, ray: &Ray, random: &mut fastrand::Rng) -> DVec3 {
        let (mut color, mut passing, mut from) = (DVec3::ZERO, 1.0, 0.0);
        for _ in 0..LAYERS {
            let Some(hit) = self.see(frame, ray, [from, f64::INFINITY], false) else { break };
            let (origin, opacity) = (ray.at(hit.distance) + hit.normal * frame.lift, f64::from(hit.color[3]) / 255.0);
            let is_free = |direction: DVec3, reach: f64| {
                self.see(frame, &Ray { origin, direction }, [0.0, reach], true).is_none()
            };
            let (facing, is_solid) = (hit.normal.dot(frame.light).max(0.0), opacity >= 0.5);
            let softened = frame.light + random_direction(random) * if frame.sample > 0 { 0.04 } else { 0.0 };
            let is_lit =
                !(is_solid && frame.has_shadows && facing > 0.0) || is_free(softened.normalize(), f64::INFINITY);
            let around = (hit.normal + 0.999 * random_direction(random)).normalize();
            let is_open = !(is_solid && frame.occlusion > 0.0 && frame.sample > 0) || is_free(around, frame.occlusion);
            let ambient = frame.ambient * (0.6 - 0.4 * hit.normal.dot(ray.direction)) * if is_open { 1.0 } else { 0.3 };
            let light = 0.94 * (ambient + (1.0 - frame.ambient) * facing * f64::from(is_lit));
            color += DVec3::from_array([0, 1, 2].map(|channel| f64::from(hit.color[channel]) / 255.0))
                * light
                * opacity
                * passing;
            (passing, from) = (passing * (1.0 - opacity), hit.distance + frame.lift);
            if passing < 0.02 {
                break;
            }
        }
        color + frame.background * passing
    }

    /// The pixels of `count` tiles: red, green, blue and 255, or with `measures` the distance to the first surface as
    /// a 32-bit float, which is −1 where there is none.
    pub fn trace(&self, frame: &Frame, first: usize, count: usize, measures: bool) -> Vec<u8> {
        let across = (frame.size.x as usize).div_ceil(TILE).max(1);
        let mut random = fastrand::Rng::with_seed(frame.sample << 32 | first as u64);
        let pixel = |index: usize| {
            let (tile, within) = (first + index / (TILE * TILE), index % (TILE * TILE));
            let corner = DVec2::new(
                (tile % across * TILE + within % TILE) as f64,
                (tile / across * TILE + within / TILE) as f64,
            );
            let ray = frame.ray(
                corner + if frame.sample > 0 { DVec2::new(random.f64(), random.f64()) } else { DVec2::splat(0.5) },
            );
            if measures {
                return self
                    .see(frame, &ray, [0.0, f64::INFINITY], false)
                    .map_or(-1.0, |hit| hit.distance as f32)
                    .to_le_bytes();
            }
            (self.shade(frame, &ray, &mut random).extend(1.0) * 255.0).round().to_array().map(|channel| channel as u8)
        };
        (0..count * TILE * TILE).flat_map(pixel).collect()
    }
}
