//! TRotation and TLorentzRotation.

use nalgebra::Matrix3;

use super::transforms::{self, Transform, boost, euler, euler_angles, given, named_axis, own, replace, turn};
use super::*;

fn then(c: &Machine, next: Matrix4<f64>) -> Result<Ref> {
    replace(c, next * own(c)?)
}

/// If only the sum or the difference of φ and ψ counts, they share it equally.
fn angles(c: &Machine) -> Result<[f64; 3]> {
    let own = own(c)?;
    let [phi, theta, psi] = euler_angles(&own);
    Ok(if theta.sin() > 1e-12 { [phi, theta, psi] } else { [phi / 2.0, theta, phi / 2.0 * own.m33.signum()] })
}

fn axes(c: &Machine) -> Result<Ref> {
    let axes = Matrix3::from_columns(&[at(c, 0)?.space(), at(c, 1)?.space(), at(c, 2)?.space()]);
    if !axes.tr_mul(&axes).is_identity(2e-3) || axes.determinant() < 0.0 {
        fail!("RotateAxes needs three unit vectors that are perpendicular and right-handed")
    }
    then(c, axes.to_homogeneous())
}

/// The first argument is where the axis that the method names goes, and the second lies in the plane of the next.
fn set_axis(c: &Machine) -> Result<Ref> {
    let (first, axis) = ("XYZ".find(&c.called()[3..4]).unwrap_or(0), at(c, 0)?.unit().space());
    let Some(third) = axis.cross(&at(c, 1)?.space()).try_normalize(1e-12) else {
        fail!("{} needs two vectors that are not parallel", c.called())
    };
    let mut columns = [axis, third.cross(&axis), third];
    columns.rotate_right(first);
    replace(c, Matrix3::from_columns(&columns).to_homogeneous())
}

table! {
    /// A rotation in space. Each Rotate is applied after what it did before.
    pub(super) ROTATION = "class TRotation : TObject, TAnyTransform";
    "TRotation __Moved(const TRotation& by) const" => |c| Transform(given(c, 0)? * own(c)?);
    "TLorentzRotation __Moved(const TLorentzRotation& by) const" => |c| Transform(given(c, 0)? * own(c)?);
    "double operator()(int row, int column) const" => |c| own(c)?[(c.index(0, 3)?, c.index(1, 3)?)];
    /// The angles of the direction that an axis turns into.
    "double PhiX|PhiY|PhiZ() const" => |c| Vector::lorentz(own(c)? * named_axis(&c.called()).push(0.0)).phi();
    "double ThetaX|ThetaY|ThetaZ() const" => |c| Vector::lorentz(own(c)? * named_axis(&c.called()).push(0.0)).theta();
    "void AngleAxis(double& angle, TVector3& axis) const" => |c| {
        let (axis, angle) = transforms::axis_and_angle(&own(c)?);
        *c.edit_at(c.pointer(1))? = Vector::spatial(axis);
        c.put(0, &[angle])
    };
    "TRotation& RotateAxes(const TVector3& x, const TVector3& y, const TVector3& z)" => |c| axes(c);
    "TRotation& SetXAxis|SetYAxis|SetZAxis(const TVector3& axis, const TVector3& plane)" => |c| set_axis(c);
    "TRotation& SetToIdentity()" => |c| replace(c, Matrix4::identity());
    /// About z, x and z.
    "TRotation& SetXEulerAngles(double phi, double theta, double psi)" => |c| replace(c, euler(c.numbers_from(0)));
    "TRotation& RotateXEulerAngles(double phi, double theta, double psi)" => |c| then(c, euler(c.numbers_from(0)));
    /// About z, y and z.
    "TRotation& SetYEulerAngles(double phi, double theta, double psi) {
        return SetToIdentity().RotateYEulerAngles(phi, theta, psi);
    }";
    "TRotation& RotateYEulerAngles(double phi, double theta, double psi) {
        return RotateZ(phi).RotateY(theta).RotateZ(psi);
    }";
    "double GetXPhi() const" => |c| angles(c)?[0];
    "double GetXTheta|GetYTheta() const" => |c| angles(c)?[1];
    "double GetXPsi() const" => |c| angles(c)?[2];
    "double GetYPhi() const { return GetXPhi() + TMath::PiOver2(); }";
    "double GetYPsi() const { return GetXPsi() - TMath::PiOver2(); }";
}

table! {
    /// Boosts and rotations in any order. Each is applied after what it did before.
    pub(super) LORENTZ = "class TLorentzRotation : TObject, TAnyTransform";
    "TLorentzRotation(const TRotation& rotation)" => |c| Transform(given(c, 0)?);
    "TLorentzRotation(double x, double y, double z)" => |c| Transform(boost(c.numbers_from(0).into()));
    "TLorentzRotation(const TVector3& beta)" => |c| Transform(boost(at(c, 0)?.space()));
    "TLorentzRotation __Moved(const TAnyTransform& by) const" => |c| Transform(given(c, 0)? * own(c)?);
    "double operator()(int row, int column) const" => |c| own(c)?[(c.index(0, 4)?, c.index(1, 4)?)];
    "double XT|YT|ZT|TX|TY|TZ|TT() const" => |c| transforms::named_element(c);
    "TLorentzRotation& Boost(double x, double y, double z)" => |c| then(c, boost(c.numbers_from(0).into()));
    "TLorentzRotation& Boost(const TVector3& beta)" => |c| then(c, boost(at(c, 0)?.space()));
    "TLorentzVector VectorMultiplication(const TLorentzVector& v) const { return v.__Moved(*this); }";
    "TLorentzRotation MatrixMultiplication(const TLorentzRotation& other) const { return other.__Moved(*this); }";
}

table! {
    /// Turning and inverting.
    pub(super) TURNS = "more TRotation|TLorentzRotation";
    "Self()" => |_| Transform(Matrix4::identity());
    /// Applies it to a vector, or after another transformation.
    "template <class T> auto operator*(const T& x) const { return x.__Moved(*this); }";
    "double XX|XY|XZ|YX|YY|YZ|ZX|ZY|ZZ() const" => |c| transforms::named_element(c);
    "bool IsIdentity() const" => |c| own(c)? == Matrix4::identity();
    "Self& RotateX|RotateY|RotateZ(double angle)" => |c| then(c, turn(named_axis(&c.called()), c.number(0)));
    "Self& Rotate(double angle, const TVector3& axis)" => |c| then(c, turn(at(c, 1)?.space(), c.number(0)));
    "Self& Transform(const Self& next)" => |c| then(c, given(c, 0)?);
    "Self& operator*=(const Self& first)" => |c| replace(c, own(c)? * given(c, 0)?);
    "Self Inverse() const" => |c| Transform(transforms::inverse(c)?);
    "Self& Invert()" => |c| replace(c, transforms::inverse(c)?);
}
