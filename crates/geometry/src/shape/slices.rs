//! Cuts a shape into slices, as Geant4's replicas and divisions do.

use std::f64::consts::TAU;
use std::rc::Rc;

use glam::{DAffine3, DVec2, DVec3};

use super::{Kind, Shape};
use crate::solid::Operation;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Axis {
    /// Along x, y or z.
    Straight(usize),
    Rho,
    Phi,
}

impl Shape {
    /// Tubes and cones too are stacks of planes.
    pub fn as_stack(&self) -> Option<(usize, [f64; 2], Vec<[f64; 3]>)> {
        match &self.kind {
            Kind::Stack { sides, phi, planes } => Some((*sides, *phi, planes.clone())),
            Kind::Plain(plain, values) => match (plain.tag, &values[..]) {
                ("tube", &[a @ inner, b @ outer, z, start, width])
                | ("cone", &[inner, outer, a, b, z, start, width]) => {
                    Some((0, [start, width], vec![[-z / 2.0, inner, outer], [z / 2.0, a, b]]))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Where it starts along an axis, and how far it goes. A shape that tapers is measured where Geant4 does it.
    pub fn range(&self, axis: Axis) -> Option<[f64; 2]> {
        let bounds = self.solid.as_ref().ok()?.bounds;
        Some(match (axis, &self.kind) {
            (Axis::Straight(axis), Kind::Plain(plain, values)) if plain.tag == "para" => {
                [-values[axis] / 2.0, values[axis]]
            }
            (Axis::Straight(axis @ ..2), Kind::Plain(plain, values)) if plain.tag == "trd" => {
                let mean = (values[2 * axis] + values[2 * axis + 1]) / 2.0;
                [-mean / 2.0, if axis == 0 { mean } else { values[2] }]
            }
            (Axis::Straight(axis), _) => [bounds.min[axis], bounds.extent()[axis]],
            (Axis::Rho, _) => self.as_stack()?.2.first().map(|&[_, inner, outer]| [inner, outer - inner])?,
            (Axis::Phi, _) => self.as_stack().map(|(_, [start, width], _)| [start, width.min(TAU)])?,
        })
    }

    /// The part of a width round `middle` on an axis, in a frame of its own, with the way from there to this shape's.
    /// A part in angle is centred on the x axis of its frame. A part that `tapers` keeps its share of a shape that does.
    pub fn slice(self: &Rc<Self>, axis: Axis, middle: f64, width: f64, tapers: bool) -> (Kind, DAffine3) {
        let ends = [middle - width / 2.0, middle + width / 2.0];
        let frame = match axis {
            Axis::Straight(axis) => DAffine3::from_translation(DVec3::AXES[axis] * middle),
            Axis::Rho => DAffine3::IDENTITY,
            Axis::Phi => DAffine3::from_rotation_z(middle),
        };
        if let (Axis::Straight(axis), Kind::Plain(plain, values)) = (axis, &self.kind) {
            let with = |changes: &[(usize, f64)]| {
                let mut values = values.clone();
                changes.iter().for_each(|&(at, value)| values[at] = value);
                Kind::Plain(plain, values)
            };
            match (plain.tag, &values[..]) {
                ("box", _) => return (with(&[(axis, width)]), frame),
                ("para", &[.., alpha, theta, phi]) if tapers => {
                    let along =
                        [DVec3::X, DVec3::Y.with_x(alpha.tan()), (DVec2::from_angle(phi) * theta.tan()).extend(1.0)];
                    return (with(&[(axis, width)]), DAffine3::from_translation(along[axis] * middle));
                }
                ("trd", &[x1, x2, y1, y2, z]) if axis == 2 => {
                    let [low, high] = ends.map(|end| DVec2::new(x1, y1).lerp(DVec2::new(x2, y2), end / z + 0.5));
                    return (Kind::plain("trd", &[low.x, high.x, low.y, high.y, width]), frame);
                }
                // Geant4's cells have upright walls, even where the mother's lean.
                ("trd", _) if tapers => return (with(&[(2 * axis, width), (2 * axis + 1, width)]), frame),
                _ => {}
            }
        }
        let sliced = self.as_stack().and_then(|(sides, phi, planes)| match axis {
            Axis::Straight(2) => Some(Kind::Stack { sides, phi, planes: between(&planes, middle, width) }),
            Axis::Phi if sides == 0 || tapers => {
                Some(Kind::Stack { sides: sides.min(1), phi: [-width / 2.0, width], planes })
            }
            Axis::Rho if tapers => {
                let [start, length] = self.range(axis)?;
                let [from, to] = ends.map(|end| (end - start) / length);
                let share =
                    |&[z, inner, outer]: &[f64; 3]| [z, inner + (outer - inner) * from, inner + (outer - inner) * to];
                Some(Kind::Stack { sides, phi, planes: planes.iter().map(share).collect() })
            }
            Axis::Rho
                if sides == 0
                    && planes.iter().all(|&[_, inner, outer]| inner <= ends[0] + 1e-9 && ends[1] <= outer + 1e-9) =>
            {
                Some(Kind::Stack {
                    sides,
                    phi,
                    planes: planes.iter().map(|plane| [plane[0], ends[0].max(0.0), ends[1]]).collect(),
                })
            }
            _ => None,
        });
        let cut = || {
            let far =
                self.solid.as_ref().map_or(1.0, |solid| 4.0 * (solid.bounds.size() + solid.bounds.centre().length()));
            let cell = match axis {
                Axis::Straight(axis) => Kind::plain("box", &[0, 1, 2].map(|own| if own == axis { width } else { far })),
                Axis::Rho => Kind::plain("tube", &[ends[0].max(0.0), ends[1], far, 0.0, TAU]),
                Axis::Phi => Kind::plain("tube", &[0.0, far, far, -width / 2.0, width]),
            };
            Kind::Boolean(Operation::Intersection, [Shape::new("slice", "slice", cell), self.placed(frame.inverse())])
        };
        (sliced.unwrap_or_else(cut), frame)
    }
}

/// The planes of the part of a stack round a height, measured from that height.
fn between(planes: &[[f64; 3]], middle: f64, width: f64) -> Vec<[f64; 3]> {
    let mut kept = Vec::new();
    for pair in planes.windows(2) {
        let [a, b] = [pair[0], pair[1]].map(|plane| DVec3::from(plane) - DVec3::X * middle);
        let [from, to] = [a.x, b.x].map(|z| z.clamp(-width / 2.0, width / 2.0));
        if (to - from).abs() > 1e-9 * width {
            kept.extend([from, to].map(|z| (a + (b - a) * ((z - a.x) / (b.x - a.x))).with_x(z).to_array()));
        }
    }
    kept.dedup();
    kept
}
