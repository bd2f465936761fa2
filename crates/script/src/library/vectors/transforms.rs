//! Rotations, boosts and translations, each as a matrix of four by four.

use nalgebra::{Matrix3, Rotation3, Unit, UnitQuaternion};

use super::*;

/// It acts on (x, y, z, t), or if its class translates, on (x, y, z, 1) of a point and (x, y, z, 0) of a vector.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Transform(pub Matrix4<f64>);
math::plain_native!(Transform);

pub(super) fn own(c: &Machine) -> Result<Matrix4<f64>> {
    Ok(c.get::<Transform>()?.0)
}

pub(super) fn given(c: &Machine, index: usize) -> Result<Matrix4<f64>> {
    Ok(c.object::<Transform>(index)?.0)
}

pub(super) fn replace(c: &Machine, new: Matrix4<f64>) -> Result<Ref> {
    c.edit::<Transform>()?.0 = new;
    Ok(c.this())
}

/// The axis that a name ends in.
pub(super) fn named_axis(name: &str) -> Vector3<f64> {
    ['X', 'Y', 'Z'].map(|letter| f64::from(name.ends_with(letter))).into()
}

/// Anticlockwise as seen from the tip of the axis. Without an axis, nothing turns.
pub(super) fn turn(axis: Vector3<f64>, angle: f64) -> Matrix4<f64> {
    Unit::try_new(axis, 0.0).map_or_else(Matrix4::identity, |axis| Matrix4::from_axis_angle(&axis, angle))
}

pub(super) fn boost(beta: Vector3<f64>) -> Matrix4<f64> {
    let gamma = (1.0 - beta.norm_squared()).sqrt().recip();
    let mut own = (Matrix3::identity() + gamma * gamma / (1.0 + gamma) * beta * beta.transpose()).to_homogeneous();
    own.set_column(3, &(gamma * beta.push(1.0)));
    own.set_row(3, &(gamma * beta.push(1.0)).transpose());
    own
}

/// Turns by φ about z, then by θ about x, and then by ψ about z.
pub(super) fn euler([phi, theta, psi]: [f64; 3]) -> Matrix4<f64> {
    turn(Vector3::z(), psi) * turn(Vector3::x(), theta) * turn(Vector3::z(), phi)
}

/// The inverse of [`euler`], with θ from 0 to π. If only the sum or difference of φ and ψ counts, ψ is 0.
pub(super) fn euler_angles(own: &Matrix4<f64>) -> [f64; 3] {
    let sine = own.m31.hypot(own.m32);
    match sine > 1e-12 {
        true => [own.m31.atan2(own.m32), sine.atan2(own.m33), own.m13.atan2(-own.m23)],
        false => [(-own.m12).atan2(own.m11), sine.atan2(own.m33), 0.0],
    }
}

/// Its real part is not negative.
pub(super) fn quaternion(own: &Matrix4<f64>) -> nalgebra::Quaternion<f64> {
    let found = *UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(own.fixed_resize(0.0)));
    found * found.w.signum()
}

/// The angle is from 0 to π.
pub(super) fn axis_and_angle(own: &Matrix4<f64>) -> (Vector3<f64>, f64) {
    let found = quaternion(own);
    (found.imag().try_normalize(0.0).unwrap_or_else(Vector3::z), 2.0 * found.imag().norm().atan2(found.w))
}

fn translates(c: &Machine, object: Ref) -> bool {
    c.inherits(object, "TAnyAffine")
}

pub(super) fn inverse(c: &Machine) -> Result<Matrix4<f64>> {
    let (own, metric) = (own(c)?, Matrix4::from_diagonal(&Vector4::new(1.0, 1.0, 1.0, -1.0)));
    match translates(c, c.this()) {
        true => own.try_inverse().ok_or_else(|| Error::new("The transformation has no inverse")),
        false => Ok((metric * own.transpose() * metric).add_scalar(0.0)),
    }
}

pub(super) fn applied(c: &Machine, by: Ref, to: Ref) -> Result<Vector> {
    let (matrix, vector) = (c.get_at::<Transform>(by)?.0, *c.get_at::<Vector>(to)?);
    if !translates(c, by) {
        return Ok(vector.placed(matrix * vector.full()));
    }
    let moved = matrix * vector.space().push(f64::from(c.class_of(to)?.ends_with("Point")));
    Ok(vector.placed(moved.xyz().push(vector.energy())))
}

/// The element that a method such as XY is named for.
pub(super) fn named_element(c: &Machine) -> Result<f64> {
    let place = |at: usize| c.called().get(at..=at).and_then(|letter| "XYZT".find(letter)).unwrap_or(0);
    Ok(own(c)?[(place(0), place(1))])
}

table! {
    /// What all rotations, boosts and translations have.
    pub(super) BASE = "class TAnyTransform";
    "bool operator==(const TAnyTransform& other) const" => |c| own(c)? == given(c, 0)?;
    "bool operator!=(const TAnyTransform& other) const" => |c| own(c)? != given(c, 0)?;
}
