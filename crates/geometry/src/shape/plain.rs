//! The shapes that a fixed list of numbers describes, and their solids.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_3, PI, TAU};
use std::rc::Rc;

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::build::{Built, ensure, hexahedron, revolved, stack, wedge};
use crate::solid::{Corner, Form, Operation, Solid, Swept, Torus};
use crate::space::Plane;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Measure {
    Length,
    Angle,
    Number,
}

#[derive(Debug)]
pub(crate) struct Plain {
    pub tag: &'static str,
    /// GDML's attributes. Angles end in `°`, and pure numbers in `#`.
    attributes: &'static str,
    pub(super) build: fn(&[f64]) -> Built,
}

macro_rules! plains {
    ($($tag:literal $attributes:literal $build:expr;)*) => {
        [$(Plain {
            tag: $tag,
            attributes: $attributes,
            build: |values| values.try_into().map_err(|_| "its dimensions are incomplete".to_owned()).and_then($build),
        }),*]
    };
}

static PLAINS: [Plain; 20] = plains! {
    "box" "x y z" |[x, y, z]: [f64; 3]| trd([x, x, y, y, z], 0.0);
    "trd" "x1 x2 y1 y2 z" |values| trd(values, 0.0);
    "para" "x y z alpha° theta° phi°"
        |[x, y, z, alpha, theta, phi]: [f64; 6]| trap([z, theta, phi, y, x, x, alpha, y, x, x, alpha], 0.0);
    "trap" "z theta° phi° y1 x1 x2 alpha1° y2 x3 x4 alpha2°" |values| trap(values, 0.0);
    "arb8" "dz v1x v1y v2x v2y v3x v3y v4x v4y v5x v5y v6x v6y v7x v7y v8x v8y"
        |v: [f64; 17]| hexahedron(v[0], std::array::from_fn(|at| DVec2::new(v[2 * at + 1], v[2 * at + 2])));
    "twistedbox" "PhiTwist° x y z" |[twist, x, y, z]: [f64; 4]| trd([x, x, y, y, z], twist);
    "twistedtrd" "PhiTwist° x1 x2 y1 y2 z" |[twist, rest @ ..]: [f64; 6]| trd(rest, twist);
    "twistedtrap" "PhiTwist° z Theta° Phi° y1 x1 x2 y2 x3 x4 Alph°"
        |[twist, z, theta, phi, y1, x1, x2, y2, x3, x4, alpha]: [f64; 11]| {
            trap([z, theta, phi, y1, x1, x2, alpha, y2, x3, x4, alpha], twist)
        };
    "twistedtubs" "twistedangle° endinnerrad endouterrad midinnerrad midouterrad negativeEndz positiveEndz zlen nseg# totphi° phi°"
        twisted_tube;
    "tube" "rmin rmax z startphi° deltaphi°"
        |[inner, outer, z, start, width]: [f64; 5]| cone([inner, outer, inner, outer, z, start, width]);
    "cutTube" "rmin rmax z startphi° deltaphi° lowX# lowY# lowZ# highX# highY# highZ#" cut_tube;
    "cone" "rmin1 rmax1 rmin2 rmax2 z startphi° deltaphi°" cone;
    "eltube" "dx dy dz" |[x, y, z]: [f64; 3]| stretched(cone([0.0, 1.0, 0.0, 1.0, 2.0 * z, 0.0, TAU])?, x, y);
    "elcone" "dx# dy# zmax zcut" |[x, y, tip, cut]: [f64; 4]| {
        let cut = cut.min(tip);
        stretched(cone([0.0, tip + cut, 0.0, tip - cut, 2.0 * cut, 0.0, TAU])?, x, y)
    };
    "sphere" "rmin rmax startphi° deltaphi° starttheta° deltatheta°" sphere;
    "orb" "r" |[radius]: [f64; 1]| sphere([0.0, radius, 0.0, TAU, 0.0, PI]);
    "ellipsoid" "ax by cz zcut1 zcut2" ellipsoid;
    "paraboloid" "rlo rhi dz" |[low, high, z]: [f64; 3]| {
        ensure(low >= 0.0 && high >= 0.0 && z > 0.0, "a dimension is negative or zero")?;
        revolved(vec![at(0.0, -z), curved(low, -z, 0.0), at(high, z), at(0.0, z)], [0.0, TAU], 0)
    };
    "hype" "rmin rmax inst° outst° z" |[inner, outer, a, b, z]: [f64; 5]| hyperboloid([inner, outer], [a.tan(), b.tan()], [-z / 2.0, z / 2.0]);
    "torus" "rmin rmax rtor startphi° deltaphi°" |[inner, outer, radius, start, width]: [f64; 5]| {
        ensure(0.0 <= inner && inner < outer, "its radii are out of order")?;
        ensure(outer <= radius, "its pipe is wider than its ring")?;
        Ok(Solid::new(Form::Torus(Torus { radius, inner, outer, wedge: wedge([start, width])? })))
    };
};

impl Plain {
    pub fn named(tag: &str) -> Option<&'static Self> {
        PLAINS.iter().find(|plain| plain.tag == tag)
    }

    pub fn dimensions(&self) -> impl Iterator<Item = (&'static str, Measure)> {
        self.attributes.split(' ').map(|word| match (word.strip_suffix('°'), word.strip_suffix('#')) {
            (Some(name), _) => (name, Measure::Angle),
            (_, Some(name)) => (name, Measure::Number),
            _ => (word, Measure::Length),
        })
    }
}

fn at(radius: f64, z: f64) -> Corner {
    Corner { at: DVec2::new(radius, z), curve: None }
}

fn curved(radius: f64, z: f64, curve: f64) -> Corner {
    Corner { curve: Some(curve), ..at(radius, z) }
}

fn stretched(solid: Rc<Solid>, x: f64, y: f64) -> Built {
    ensure(x > 0.0 && y > 0.0, "a dimension is negative or zero")?;
    Ok(solid.placed(DAffine3::from_scale(DVec3::new(x, y, 1.0))))
}

fn trd([x1, x2, y1, y2, z]: [f64; 5], twist: f64) -> Built {
    trap([z, 0.0, 0.0, y1, x1, x1, 0.0, y2, x2, x2, 0.0], twist)
}

fn trap([z, theta, phi, y1, x1, x2, alpha1, y2, x3, x4, alpha2]: [f64; 11], twist: f64) -> Built {
    ensure(z > 0.0 && [y1, x1, x2, y2, x3, x4].iter().all(|&length| length >= 0.0), "a dimension is negative or zero")?;
    let face = |y: f64, near: f64, far: f64, alpha: f64| {
        [(-near, -y), (-far, y), (far, y), (near, -y)].map(|(x, y)| DVec2::new(x + y * alpha.tan(), y) / 2.0)
    };
    let (low, high, lean) = (face(y1, x1, x2, alpha1), face(y2, x3, x4, alpha2), DVec2::from_angle(phi) * theta.tan());
    if twist == 0.0 {
        let shift = lean * z / 2.0;
        return hexahedron(
            z / 2.0,
            std::array::from_fn(|at| if at < 4 { low[at] - shift } else { high[at - 4] + shift }),
        );
    }
    ensure(twist.abs() <= PI, "it is twisted by more than half a turn")?;
    let upright = Solid::new(Form::Swept(Swept::new(vec![(-z / 2.0, low.into()), (z / 2.0, high.into())], twist / z)));
    Ok(upright.placed(DAffine3::from_mat3(DMat3::from_cols(DVec3::X, DVec3::Y, lean.extend(1.0)))))
}

fn cone([inner1, outer1, inner2, outer2, z, start, width]: [f64; 7]) -> Built {
    ensure(z > 0.0, "its length is negative or zero")?;
    stack(&[[-z / 2.0, inner1, outer1], [z / 2.0, inner2, outer2]], [start, width], 0)
}

fn cut_tube([inner, outer, z, start, width, normals @ ..]: [f64; 11]) -> Built {
    let [low, high] = [(&normals[..3], -1.0), (&normals[3..], 1.0)].map(|(normal, side)| {
        Plane::new(DVec3::Z * side * z / 2.0, DVec3::from_slice(normal).normalize_or(DVec3::Z * side))
    });
    ensure(low.normal.z < 0.0 && high.normal.z > 0.0, "the normals of its cuts point inward")?;
    let rise = [low, high].map(|cut| outer * cut.normal.truncate().length() / cut.normal.z.abs());
    let planes = [[-1.001 * (z / 2.0 + rise[0]), inner, outer], [1.001 * (z / 2.0 + rise[1]), inner, outer]];
    let cut = |solid: Rc<Solid>, plane| solid.with(Operation::Intersection, &Solid::new(Form::HalfSpace(plane)));
    Ok([low, high].into_iter().fold(stack(&planes, [start, width], 0)?, cut))
}

fn sphere([inner, outer, start, width, from, span]: [f64; 6]) -> Built {
    ensure(0.0 <= inner && inner < outer, "its radii are out of order")?;
    ensure((0.0..PI).contains(&from) && span > 0.0, "its polar angles are out of range")?;
    let to = if from + span > PI - 1e-5 { PI } else { from + span };
    let height = |angle: f64| if (angle - FRAC_PI_2).abs() < 1e-12 { 0.0 } else { angle.cos() };
    let on = |radius: f64, angle: f64, curve| Corner { curve, ..at(radius * angle.sin(), radius * height(angle)) };
    let outline =
        vec![on(outer, to, Some(-1.0)), on(outer, from, None), on(inner, from, Some(-1.0)), on(inner, to, None)];
    revolved(outline, [start, width], 0)
}

fn ellipsoid([x, y, z, low, high]: [f64; 5]) -> Built {
    let (low, high) = if low == 0.0 && high == 0.0 { (-z, z) } else { (low.max(-z), high.min(z)) };
    ensure(low < high, "its cuts leave nothing")?;
    let radius = |height: f64| (z * z - height * height).sqrt();
    let outline = vec![at(0.0, low), curved(radius(low), low, -1.0), at(radius(high), high), at(0.0, high)];
    stretched(revolved(outline, [0.0, TAU], 0)?, x / z, y / z)
}

/// By the radii at z = 0, and the tangents of the stereo angles.
fn hyperboloid(radii: [f64; 2], slopes: [f64; 2], [low, high]: [f64; 2]) -> Built {
    let radius = |wall: usize, z: f64| radii[wall].hypot(slopes[wall] * z);
    let is_ordered = radii[0] >= 0.0 && [low, 0.0, high].iter().all(|&z| radius(0, z) <= radius(1, z));
    ensure(is_ordered && low < high, "its radii or ends are out of order")?;
    // With a corner at the waist, a wall without radius there is two cones.
    let heights = [low, 0.0_f64.clamp(low, high), high];
    let corner = |wall: usize, z: f64, is_last: bool| {
        let is_curved = !is_last && radii[wall] > 0.0 && slopes[wall] != 0.0;
        Corner { curve: is_curved.then_some(slopes[wall].powi(2)), ..at(radius(wall, z), z) }
    };
    let outline = [0, 1, 2]
        .map(|at| corner(1, heights[at], at == 2))
        .into_iter()
        .chain([2, 1, 0].map(|at| corner(0, heights[at], at == 0)));
    revolved(outline.collect(), [0.0, TAU], 0)
}

fn twisted_tube([twist, end_inner, end_outer, inner, outer, low, high, z, parts, total, width]: [f64; 11]) -> Built {
    let narrowing = (twist / 2.0).cos();
    let (radii, ends) = if z > 0.0 {
        ([end_inner * narrowing, end_outer * narrowing], [-z / 2.0, z / 2.0])
    } else {
        ([inner, outer], [low, high])
    };
    let (width, reach) = (if parts > 0.0 { total / parts } else { width }, ends[0].abs().max(ends[1].abs()));
    ensure(twist.abs() < PI && width > 0.0 && width < TAU, "its angles are out of range")?;
    let rate = (twist / 2.0).tan() / reach;
    let walls = hyperboloid(radii, radii.map(|radius| radius * rate), ends)?;
    let steps = (width / FRAC_PI_3).ceil() as usize;
    let fan = |z: f64| {
        let toward = (0..=steps).map(|step| DVec2::from_angle(width * (step as f64 / steps as f64 - 0.5)));
        (z, toward.map(|toward| (toward + toward.perp() * rate * z) * 1.3 * radii[1]).chain([DVec2::ZERO]).collect())
    };
    let sides = Swept::new(vec![fan(ends[0] - 0.01 * reach), fan(ends[1] + 0.01 * reach)], 0.0);
    Ok(walls.with(Operation::Intersection, &Solid::new(Form::Swept(sides))))
}
