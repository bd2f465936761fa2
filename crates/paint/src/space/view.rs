//! From values to places in the box, and from there to the pad, as ROOT's parallel projection has it.

use std::f64::consts::{PI, TAU};

use rootscope_model::Xyz;
use rootscope_scene::{Point, Projection, Rect};

use crate::{Frame, Scale};

/// The radius that stands for the lowest value, where values are radii.
const INNER_RADIUS: f64 = 0.5;
/// How near the ends of a plot in pseudorapidity come to its axis: 10°.
const LEAST_POLAR_ANGLE: f64 = PI / 18.0;

/// In all but the first, x goes once round.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum System {
    #[default]
    Cartesian,
    /// y is the radius.
    Polar,
    /// y runs along the axis, and the value is the radius.
    Cylindrical,
    /// y is the polar angle, and the value is the radius.
    Spherical,
    /// y is the polar angle, and the value is the distance from the axis.
    Rapidity,
}

impl System {
    /// The place, from -1 to 1 each way.
    #[inline]
    pub fn place(self, [x, y, z]: Xyz) -> Xyz {
        if self == Self::Cartesian {
            return [2.0 * x - 1.0, 2.0 * y - 1.0, 2.0 * z - 1.0];
        }
        let radius = INNER_RADIUS + (1.0 - INNER_RADIUS) * z;
        let (distance, height) = match self {
            Self::Cartesian | Self::Polar => (y, 2.0 * z - 1.0),
            Self::Cylindrical => (radius, 2.0 * y - 1.0),
            Self::Spherical => (radius * (PI * y).sin(), radius * (PI * y).cos()),
            Self::Rapidity => {
                let angle = LEAST_POLAR_ANGLE + (PI - 2.0 * LEAST_POLAR_ANGLE) * y;
                (radius, radius * LEAST_POLAR_ANGLE.tan() / angle.tan())
            }
        };
        [distance * (TAU * x).cos(), distance * (TAU * x).sin(), height]
    }

    pub fn has_values_as_radii(self) -> bool {
        !matches!(self, Self::Cartesian | Self::Polar)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Space {
    /// From values to shares.
    pub scales: [Scale; 3],
    pub system: System,
    /// Theta and phi, in degrees.
    pub angles: [f64; 2],
    /// The directions to the right, upwards, and towards the eye.
    pub directions: [Xyz; 3],
    pub projection: Projection,
    /// The whole pad.
    pub rect: Rect,
    /// The ends of each axis that is drawn.
    pub axes: [Option<[Point; 2]>; 3],
}

impl Space {
    /// Also gives the pad's flat coordinates, in which half the box's diagonal is 1. The box touches all sides of
    /// `fitted`; without that, it has room in the pad to turn.
    pub fn new(
        scales: [Scale; 3],
        system: System,
        angles: [f64; 2],
        rect: Rect,
        fitted: Option<Rect>,
    ) -> (Self, Frame) {
        let [(rise, level), (sin, cos)] = angles.map(|angle| angle.to_radians().sin_cos());
        let (right, up) = ([cos, -sin, 0.0], [rise * sin, rise * cos, level]);
        let [right, up] = if system.has_values_as_radii() { [up, right.map(|part| -part)] } else { [right, up] };
        let directions = [right, up, [-level * sin, -level * cos, rise]];
        let unit = 3f64.sqrt().recip();
        let scale = |direction: Xyz, [start, end]: [f64; 2], ends: [f64; 2]| {
            let reach =
                if fitted.is_some() { unit * direction.iter().map(|part| part.abs()).sum::<f64>() } else { 1.0 };
            let inner = Scale::new([-reach, reach], false, [start, end]);
            Scale::new(ends.map(|pixel| inner.value(pixel)), false, ends)
        };
        let room = fitted.unwrap_or(rect);
        let frame = Frame::new(
            scale(right, [room.left, room.right], [rect.left, rect.right]),
            scale(up, [room.bottom, room.top], [rect.bottom, rect.top]),
        );
        let row = |[x, y, z]: Xyz, factor: f64, origin: f64| [factor * x, factor * y, factor * z, origin];
        let flat = |direction, scale: Scale| row(direction, scale.pixel(unit) - scale.pixel(0.0), scale.pixel(0.0));
        let projection = Projection([flat(right, frame.x), flat(up, frame.y), row(directions[2], unit, 0.0)]);
        (Self { scales, system, angles, directions, projection, rect, axes: [None; 3] }, frame)
    }

    #[inline]
    pub fn shares(&self, values: Xyz) -> Xyz {
        [0, 1, 2].map(|axis| self.scales[axis].pixel(values[axis]))
    }

    #[inline]
    pub fn point(&self, shares: Xyz) -> Point {
        self.projection.apply(self.system.place(shares)).0
    }

    /// For each axis, the end that is nearer to the eye: 0 or 1.
    pub fn near_ends(&self) -> [usize; 3] {
        self.directions[2].map(|part| usize::from(part > 0.0))
    }

    /// How bright a surface is, from 0 to 1. As in ROOT, the light is up and to the right behind the eye.
    pub fn brightness(&self, normal: Xyz) -> f64 {
        let dot = |a: Xyz, b: Xyz| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        let seen = self.directions.map(|direction| dot(direction, normal));
        let length = dot(seen, seen).sqrt().max(1e-300).copysign(seen[2]);
        let light = 3f64.sqrt().recip();
        let incidence = (dot(seen, [light; 3]) / length).max(0.0);
        let reflection = (2.0 * incidence * seen[2] / length - light).max(0.0);
        0.156 * incidence + 0.834 * reflection
    }
}

pub(super) fn is_inside(shares: Xyz) -> bool {
    shares.iter().all(|share| (-1e-9..=1.0 + 1e-9).contains(share))
}

pub(super) fn mix(from: Xyz, to: Xyz, share: f64) -> Xyz {
    [0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// The part of a line that is in the box.
pub(super) fn clip_line([from, to]: [Xyz; 2]) -> Option<[Xyz; 2]> {
    let (mut start, mut end) = (0f64, 1f64);
    for (from, to) in from.into_iter().zip(to) {
        (from + to).is_finite().then_some(())?;
        let [a, b] = [-1e-9, 1.0 + 1e-9].map(|side| (side - from) / (to - from));
        (start, end) = (start.max(a.min(b)), end.min(a.max(b)));
    }
    (start <= end).then(|| [start, end].map(|share| mix(from, to, share)))
}

/// The part of a convex polygon that is in the box.
pub(super) fn clip_polygon(mut corners: Vec<Xyz>) -> Vec<Xyz> {
    if corners.iter().copied().all(is_inside) {
        return corners;
    }
    for (axis, side, sign) in (0..3).flat_map(|axis| [(axis, 0.0, 1.0), (axis, 1.0, -1.0)]) {
        let (depth, mut kept) = (|corner: Xyz| sign * (corner[axis] - side) + 1e-9, Vec::new());
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            kept.extend((depth(from) >= 0.0).then_some(from));
            if (depth(from) >= 0.0) != (depth(to) >= 0.0) {
                kept.push(mix(from, to, depth(from) / (depth(from) - depth(to))));
            }
        }
        corners = kept;
    }
    corners
}
