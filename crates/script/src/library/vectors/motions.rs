//! GenVector's rotations, boosts and translations. Each keeps only its matrix, and works its parameters out of that.

use nalgebra::{Matrix3, Quaternion, UnitQuaternion};

use super::transforms::{self, Transform, axis_and_angle, boost, euler, euler_angles, given, named_axis, own, turn};
use super::*;

/// How many numbers make an object of a class.
fn size(class: &str) -> usize {
    match class {
        "LorentzRotation" => 16,
        "Transform3D" => 12,
        "Rotation3D" => 9,
        "AxisAngle" | "Quaternion" => 4,
        "EulerAngles" | "RotationZYX" | "Boost" | "Translation3D" => 3,
        _ => 1,
    }
}

fn from_components(class: &str, values: &[f64]) -> Result<Transform> {
    if values.len() != size(class) {
        fail!("A {class} is made of {} numbers, not {}", size(class), values.len())
    }
    let [a, b, c, d] = std::array::from_fn(|at| values.get(at).copied().unwrap_or(0.0));
    let slower = |beta: Vector3<f64>| {
        if beta.norm() < 1.0 { Ok(boost(beta)) } else { fail!("A boost must be slower than light") }
    };
    Ok(Transform(match class {
        "LorentzRotation" => Matrix4::from_row_slice(values),
        "Transform3D" => Matrix4::from_row_slice(&[values, &[0.0, 0.0, 0.0, 1.0]].concat()),
        "Rotation3D" => Matrix3::from_row_slice(values).to_homogeneous(),
        "AxisAngle" => turn(Vector3::new(a, b, c), d),
        "Quaternion" => UnitQuaternion::from_quaternion(Quaternion::new(a, b, c, d)).to_homogeneous(),
        // These turn the axes, and not the vector.
        "EulerAngles" => euler([-a, -b, -c]),
        "RotationZYX" => turn(Vector3::x(), c) * turn(Vector3::y(), b) * turn(Vector3::z(), a),
        "Translation3D" => Matrix4::new_translation(&Vector3::new(a, b, c)),
        "Boost" => slower(Vector3::new(a, b, c))?,
        _ if class.starts_with("Boost") => slower(named_axis(class) * a)?,
        _ => turn(named_axis(class), a),
    }))
}

fn components(c: &Machine) -> Result<Vec<f64>> {
    let (own, class) = (own(c)?, c.called_class());
    let class = short(&class);
    let (shift, (axis, angle)) = (own.column(3).xyz(), axis_and_angle(&own));
    Ok(match class {
        "LorentzRotation" | "Transform3D" => own.transpose().as_slice()[..size(class)].into(),
        "Rotation3D" => own.fixed_view::<3, 3>(0, 0).transpose().as_slice().into(),
        "AxisAngle" => axis.push(angle).as_slice().into(),
        "Quaternion" => [3, 0, 1, 2].map(|at| transforms::quaternion(&own).coords[at]).into(),
        "EulerAngles" => match euler_angles(&own.transpose()) {
            [sum, theta, 0.0] if theta < 1e-12 => vec![sum, theta, 0.0],
            [psi, theta, phi] => vec![phi, theta, psi],
        },
        "RotationZYX" if own.m11.hypot(own.m12) < 1e-12 => vec![own.m21.atan2(own.m22), own.m13.signum().asin(), 0.0],
        "RotationZYX" => {
            vec![(-own.m12).atan2(own.m11), own.m13.atan2(own.m11.hypot(own.m12)), (-own.m23).atan2(own.m33)]
        }
        "Translation3D" | "Boost" => (shift / own.m44).as_slice().into(),
        _ if class.starts_with("Boost") => vec![shift.dot(&named_axis(class)) / own.m44],
        _ => vec![angle * axis.dot(&named_axis(class))],
    })
}

/// From the arguments, which are numbers.
fn listed(c: &Machine) -> Result<Transform> {
    from_components(short(&c.called_class()), &(0..c.argument_count()).map(|at| c.number(at)).collect::<Vec<_>>())
}

fn from_array(c: &Machine) -> Result<Transform> {
    let class = c.called_class();
    from_components(short(&class), &c.numbers(0, size(short(&class)))?)
}

fn from_vector(c: &Machine) -> Result<Transform> {
    from_components(short(&c.called_class()), at(c, 0)?.space().as_slice())
}

/// The nearest rotation, by averaging with the inverse transpose.
fn rectified(own: Matrix3<f64>) -> Result<Matrix4<f64>> {
    let found = (0..30).try_fold(own, |own, _| Some((own + own.try_inverse()?.transpose()) / 2.0));
    found.map(|own| own.to_homogeneous()).ok_or_else(|| Error::new("The axes of a rotation must not lie in one plane"))
}

fn product(c: &Machine) -> Result<Transform> {
    Ok(Transform(given(c, 0)? * own(c)?))
}

table! {
    /// What rotations have.
    pub(super) ROTATION_BASE = "class TAnyRotation : TAnyTransform";
    "ROOT::Math::Rotation3D __Moved(const TAnyRotation& by) const" => |c| product(c);
    "ROOT::Math::LorentzRotation __Moved(const TAnyBoost& by) const" => |c| product(c);
    "ROOT::Math::Transform3D __Moved(const TAnyAffine& by) const" => |c| product(c);
}

table! {
    /// What boosts have.
    pub(super) LORENTZ_BASE = "class TAnyBoost : TAnyTransform";
    "ROOT::Math::LorentzRotation __Moved(const TAnyTransform& by) const" => |c| product(c);
}

table! {
    /// What transformations with a translation have.
    pub(super) AFFINE_BASE = "class TAnyAffine : TAnyTransform";
    "ROOT::Math::Transform3D __Moved(const TAnyTransform& by) const" => |c| product(c);
}

table! {
    /// Components, in the order of the constructor's arguments, and inverses.
    pub(super) COMMON = "more ROOT::Math::Rotation3D|ROOT::Math::RotationX|ROOT::Math::RotationY|ROOT::Math::RotationZ|\
        ROOT::Math::EulerAngles|ROOT::Math::RotationZYX|ROOT::Math::AxisAngle|ROOT::Math::Quaternion|ROOT::Math::Boost|\
        ROOT::Math::BoostX|ROOT::Math::BoostY|ROOT::Math::BoostZ|ROOT::Math::LorentzRotation|ROOT::Math::Translation3D|\
        ROOT::Math::Transform3D";
    "Self()" => |_| Transform(Matrix4::identity());
    /// Applies it to a vector, or after another transformation.
    "template <class T> auto operator*(const T& x) const { return x.__Moved(*this); }";
    "explicit Self(double first, ...)" => |c| listed(c);
    "Self(const double* first, const double* last)" => |c| from_array(c);
    "void SetComponents(double first, ...)" => |c| transforms::replace(c, listed(c)?.0);
    "void SetComponents(const double* first, const double* last)" => |c| transforms::replace(c, from_array(c)?.0);
    "void GetComponents(double* first, double* last = nullptr) const" => |c| c.put(0, &components(c)?);
    "template <class V> V operator()(const V& v) const { return v.__Moved(*this); }";
    "Self Inverse() const" => |c| Transform(transforms::inverse(c)?);
    "void Invert()" => |c| transforms::replace(c, transforms::inverse(c)?);
}

table! {
    /// Conversions.
    pub(super) ROTATIONS = "more ROOT::Math::Rotation3D|ROOT::Math::EulerAngles|ROOT::Math::RotationZYX|\
        ROOT::Math::AxisAngle|ROOT::Math::Quaternion";
    "Self(const TAnyRotation& other)" => |c| Transform(given(c, 0)?);
    "Self& operator*=(const TAnyRotation& first)" => |c| transforms::replace(c, own(c)? * given(c, 0)?);
    "void Rectify()" => |c| transforms::replace(c, rectified(own(c)?.fixed_resize(0.0))?);
}

table! {
    /// A rotation by its nine elements, row after row.
    pub(super) MATRIX = "class ROOT::Math::Rotation3D : TAnyRotation";
    /// From its columns.
    "Self(const TAnyVector3& x, const TAnyVector3& y, const TAnyVector3& z)"
        => |c| Transform(rectified(Matrix3::from_columns(&[at(c, 0)?.space(), at(c, 1)?.space(), at(c, 2)?.space()]))?);
}

table! {
    /// A rotation about an axis, by its angle.
    pub(super) AXIAL = "class ROOT::Math::RotationX|ROOT::Math::RotationY|ROOT::Math::RotationZ : TAnyRotation";
    "Self __Moved(const Self& by) const" => |c| product(c);
    "double Angle() const" => |c| components(c)?[0];
    "void SetAngle(double angle)" => |c| transforms::replace(c, listed(c)?.0);
}

table! {
    /// A rotation by φ, θ and ψ: of the axes about z, x and z, or of the vector about z, y and x.
    pub(super) ANGLES = "class ROOT::Math::EulerAngles|ROOT::Math::RotationZYX : TAnyRotation";
    "Self __Moved(const Self& by) const" => |c| product(c);
    "double Phi() const" => |c| components(c)?[0];
    "double Theta() const" => |c| components(c)?[1];
    "double Psi() const" => |c| components(c)?[2];
}

table! {
    /// A rotation by its axis and its angle.
    pub(super) AXIS_ANGLE = "class ROOT::Math::AxisAngle : TAnyRotation";
    "Self(const TAnyVector3& axis, double angle)" => |c| Transform(turn(at(c, 0)?.space(), c.number(1)));
    "Self __Moved(const Self& by) const" => |c| product(c);
    "XYZVector Axis() const" => |c| Vector::spatial(axis_and_angle(&own(c)?).0);
    "double Angle() const" => |c| axis_and_angle(&own(c)?).1;
}

table! {
    /// A rotation by u, i, j and k. They are scaled to a length of 1, with u not negative.
    pub(super) QUATERNION = "class ROOT::Math::Quaternion : TAnyRotation";
    "Self __Moved(const Self& by) const" => |c| product(c);
    "double U|I|J|K() const" => |c| components(c)?["UIJK".find(&*c.called()).unwrap_or(0)];
}

table! {
    /// A boost, by the three parts of its velocity.
    pub(super) BOOST = "class ROOT::Math::Boost : TAnyBoost";
    "explicit Self(const TAnyVector3& beta)" => |c| from_vector(c);
    "void SetComponents(const TAnyVector3& beta)" => |c| transforms::replace(c, from_vector(c)?.0);
    "XYZVector BetaVector() const" => |c| Vector::spatial(Vector3::from_vec(components(c)?));
}

table! {
    /// A boost along an axis, by its velocity.
    pub(super) AXIAL_BOOSTS = "class ROOT::Math::BoostX|ROOT::Math::BoostY|ROOT::Math::BoostZ : TAnyBoost";
    "double Beta() const" => |c| components(c)?[0];
    "double Gamma() const" => |c| own(c)?.m44;
    "void SetBeta(double beta)" => |c| transforms::replace(c, listed(c)?.0);
}

table! {
    /// Any product of boosts and rotations, by its sixteen elements.
    pub(super) LORENTZ = "class ROOT::Math::LorentzRotation : TAnyBoost";
    "Self(const TAnyBoost& other)" => |c| Transform(given(c, 0)?);
    "Self(const TAnyRotation& other)" => |c| Transform(given(c, 0)?);
}

table! {
    /// It moves points, and leaves vectors as they are.
    pub(super) TRANSLATION = "class ROOT::Math::Translation3D : TAnyAffine";
    "explicit Self(const TAnyVector3& shift)" => |c| from_vector(c);
    "XYZVector Vect() const" => |c| Vector::spatial(own(c)?.column(3).xyz());
}

table! {
    /// A rotation and then a translation, by three rows of four.
    pub(super) TRANSFORM = "class ROOT::Math::Transform3D : TAnyAffine";
    "Self(const TAnyAffine& other)" => |c| Transform(given(c, 0)?);
    "explicit Self(const TAnyRotation& rotation)" => |c| Transform(given(c, 0)?);
    "explicit Self(const TAnyVector3& shift)" => |c| Transform(Matrix4::new_translation(&at(c, 0)?.space()));
    "Self(const TAnyRotation& rotation, const TAnyVector3& shift)"
        => |c| Transform(given(c, 0)?.append_translation(&at(c, 1)?.space()));
    "Self(const TAnyRotation& rotation, const Translation3D& shift)" => |c| Transform(given(c, 1)? * given(c, 0)?);
    "Rotation3D Rotation() const" => |c| Transform(own(c)?.fixed_resize::<3, 3>(0.0).to_homogeneous());
    "Translation3D Translation() const" => |c| Transform(Matrix4::new_translation(&own(c)?.column(3).xyz()));
}

table! {
    /// Planes.
    pub(super) PLANES = "namespace ROOT::Math";
    /// All points with A x + B y + C z + D = 0, where the normal (A, B, C) has length 1.
    "class Plane3D {
        XYZVector normal;
        double d;
    public:
        Plane3D(double a = 0, double b = 0, double c = 1, double offset = 0) : normal(a, b, c), d(offset) {
            if (normal.R() > 0) d /= normal.R();
            normal = normal.Unit();
        }
        Plane3D(const XYZVector& n, const XYZPoint& p) : Plane3D(n.X(), n.Y(), n.Z(), -n.Dot(p)) {}
        Plane3D(const XYZPoint& p, const XYZPoint& q, const XYZPoint& r) : Plane3D(XYZVector((q - p).Cross(r - p)),
            p) {}
        double A() const { return normal.X(); }
        double B() const { return normal.Y(); }
        double C() const { return normal.Z(); }
        double D() const { return d; }
        double HesseDistance() const { return d; }
        XYZVector Normal() const { return normal; }
        double Distance(const XYZPoint& p) const { return normal.Dot(p) + d; }
        XYZPoint ProjectOntoPlane(const XYZPoint& p) const { return p - normal * Distance(p); }
        Plane3D __Moved(const Transform3D& by) const { return Plane3D(by * normal, by * XYZPoint(normal * -d)); }
    };";
}
