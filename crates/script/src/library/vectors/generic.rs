//! GenVector's vectors and points.

use super::coordinates::{change, set_named, wrapped};
use super::*;

fn empty(c: &Machine) -> Vector {
    Vector::of_class(&c.called_class())
}

fn converted(c: &Machine) -> Result<Vector> {
    let (own, other) = (empty(c), at(c, 0)?);
    if own.dimensions > other.dimensions {
        fail!("A {} cannot be made of a vector of {} dimensions", c.called_class(), other.dimensions)
    }
    Ok(own.like(other))
}

fn set_cartesian(c: &Machine) -> Result<Ref> {
    change(c, |own| Ok(own.placed(c.numbers_from(0).into())))
}

fn set_stored(c: &Machine) -> Result<Ref> {
    change(c, |own| Ok(own.with(&c.numbers_from::<4>(0))))
}

fn get_stored(c: &mut Machine) -> Result<()> {
    math::put_each(c, &this(c)?.values[..c.argument_count()])
}

table! {
    /// A vector or a point in a plane, stored in the coordinates that its name gives.
    pub(super) PLANE = "class ROOT::Math::XYVector|ROOT::Math::Polar2DVector|ROOT::Math::XYPoint|\
        ROOT::Math::Polar2DPoint : TAnyVector";
    "Self(double a, double b)" => |c| empty(c).with(&c.numbers_from::<2>(0));
    "Self& SetCoordinates(double a, double b)" => |c| set_stored(c);
    "void GetCoordinates(double& a, double& b) const" => |c| get_stored(c);
    "Self& SetXY(double x, double y)" => |c| set_cartesian(c);
    "Self& SetX|SetY|SetR|SetPhi(double value)" => |c| set_named(c);
    "double R|r() const" => |c| this(c)?.size();
    "double Mag2|mag2() const" => |c| this(c)?.space().norm_squared();
    "Self Unit|unit() const" => |c| this(c)?.unit();
    "void Rotate(double angle)"
        => |c| change(c, |own| Ok(own.placed(transforms::turn(Vector3::z(), c.number(0)) * own.full())));
}

table! {
    /// A vector or a point in space, stored in the coordinates that its name gives.
    pub(super) SPACE = "class ROOT::Math::XYZVector|ROOT::Math::Polar3DVector|ROOT::Math::RhoEtaPhiVector|\
        ROOT::Math::RhoZPhiVector|ROOT::Math::XYZPoint|ROOT::Math::Polar3DPoint|ROOT::Math::RhoEtaPhiPoint|\
        ROOT::Math::RhoZPhiPoint : TAnyVector3";
    "Self(double a, double b, double c)" => |c| empty(c).with(&c.numbers_from::<3>(0));
    "Self& SetCoordinates(double a, double b, double c)" => |c| set_stored(c);
    "void GetCoordinates(double& a, double& b, double& c) const" => |c| get_stored(c);
    "Self& SetXYZ(double x, double y, double z)" => |c| set_cartesian(c);
    "Self& SetX|SetY|SetZ|SetR|SetRho|SetTheta|SetEta|SetPhi(double value)" => |c| set_named(c);
    "double Mag2|mag2() const" => |c| this(c)?.space().norm_squared();
    "Self Unit|unit() const" => |c| this(c)?.unit();
    "Self Cross(const TAnyVector3& other) const"
        => |c| this(c)?.like(Vector::spatial(this(c)?.space().cross(&at(c, 0)?.space())));
}

table! {
    /// The difference of two points is a vector, which a translation leaves as it is.
    pub(super) POINTS = "more ROOT::Math::XYZPoint|ROOT::Math::Polar3DPoint|ROOT::Math::RhoEtaPhiPoint|\
        ROOT::Math::RhoZPhiPoint";
    "XYZVector operator-(const Self& other) const" => |c| Vector::spatial(this(c)?.space() - at(c, 0)?.space());
}

table! {
    /// A Lorentz vector, stored in the coordinates that its name gives.
    pub(super) LORENTZ = "class ROOT::Math::PxPyPzEVector|ROOT::Math::PxPyPzMVector|ROOT::Math::PtEtaPhiEVector|\
        ROOT::Math::PtEtaPhiMVector : TAnyVector4";
    "Self(double a, double b, double c, double d)" => |c| empty(c).with(&c.numbers_from::<4>(0));
    "Self& SetCoordinates(double a, double b, double c, double d)" => |c| set_stored(c);
    "void GetCoordinates(double& a, double& b, double& c, double& d) const" => |c| get_stored(c);
    "Self& SetXYZT|SetPxPyPzE(double x, double y, double z, double t)" => |c| set_cartesian(c);
    "Self& SetPx|SetPy|SetPz|SetPt|SetEta|SetPhi|SetE|SetM(double value)" => |c| set_named(c);
    "XYZVector Vect() const" => |c| Vector::spatial(this(c)?.space());
    /// The velocity that brings it to rest.
    "XYZVector BoostToCM() const" => |c| Vector::spatial(-this(c)?.space() / this(c)?.energy());
    "XYZVector BoostToCM(const TAnyVector4& other) const { return (*this + other).BoostToCM(); }";
    "double ColinearRapidity() const { return 0.5 * log((E() + P()) / (E() - P())); }";
    "bool isTimelike() const { return M2() > 0; }";
    "bool isSpacelike() const { return M2() < 0; }";
}

table! {
    /// Conversions and arrays.
    pub(super) COMMON = "more ROOT::Math::XYVector|ROOT::Math::Polar2DVector|ROOT::Math::XYPoint|\
        ROOT::Math::Polar2DPoint|\
        ROOT::Math::XYZVector|ROOT::Math::Polar3DVector|ROOT::Math::RhoEtaPhiVector|ROOT::Math::RhoZPhiVector|\
        ROOT::Math::XYZPoint|ROOT::Math::Polar3DPoint|ROOT::Math::RhoEtaPhiPoint|ROOT::Math::RhoZPhiPoint|\
        ROOT::Math::PxPyPzEVector|ROOT::Math::PxPyPzMVector|ROOT::Math::PtEtaPhiEVector|ROOT::Math::PtEtaPhiMVector";
    "typedef double Scalar;";
    "Self(const TAnyVector& other)" => |c| converted(c);
    "Self& SetCoordinates(const void* array)" => |c| change(c, |own| Ok(own.with(&c.numbers(0, own.dimensions)?)));
    "void GetCoordinates(void* array) const" => |c| { let own = this(c)?; c.put(0, &own.values[..own.dimensions]) };
    "Self& Coordinates() const" => |c| c.this();
}

table! {
    /// Other names of vectors. Those of floats hold doubles here.
    pub(super) NAMES = "namespace ROOT::Math";
    "typedef PxPyPzEVector XYZTVector;";
    "typedef PxPyPzEVector XYZTVectorF;";
    "typedef XYZVector XYZVectorD;";
    "typedef XYZVector XYZVectorF;";
    "typedef XYZPoint XYZPointD;";
    "typedef XYZPoint XYZPointF;";
    "typedef XYVector XYVectorD;";
    "typedef XYVector XYVectorF;";
    "typedef Polar3DVector Polar3DVectorD;";
    "typedef RhoEtaPhiVector RhoEtaPhiVectorD;";
    "typedef RhoEtaPhiVector RhoEtaPhiVectorF;";
    "template <class T> using PxPyPzE4D = PxPyPzEVector;";
    "template <class T> using PxPyPzM4D = PxPyPzMVector;";
    "template <class T> using PtEtaPhiE4D = PtEtaPhiEVector;";
    "template <class T> using PtEtaPhiM4D = PtEtaPhiMVector;";
    "template <class T> using Cartesian3D = XYZVector;";
    "template <class T> using Polar3D = Polar3DVector;";
    "template <class T> using CylindricalEta3D = RhoEtaPhiVector;";
    "template <class T> using Cylindrical3D = RhoZPhiVector;";
    "template <class Coordinates> using LorentzVector = Coordinates;";
    "template <class Coordinates> using DisplacementVector3D = Coordinates;";
    "template <class V> auto operator*(double x, const V& v) -> decltype(v.Coordinates() * x) { return v * x; }";
    "std::ostream& operator<<(std::ostream& out, const TAnyVector& v) {
        for (int i = 0; i < v.__Dimensions(); i++) out << (i ? \",\" : \"(\") << v.__Stored(i);
        return out << \")\";
    }";
}

fn delta_phi(c: &Machine) -> Result<f64> {
    Ok(wrapped(at(c, 1)?.phi() - at(c, 0)?.phi()))
}

table! {
    /// Functions of vectors of any class.
    pub(super) UTILITIES = "namespace ROOT::Math::VectorUtil";
    /// The second one's φ less the first one's.
    "double DeltaPhi(const TAnyVector& a, const TAnyVector& b)" => |c| delta_phi(c);
    "double DeltaR(const TAnyVector3& a, const TAnyVector3& b)"
        => |c| delta_phi(c)?.hypot(at(c, 0)?.eta() - at(c, 1)?.eta());
    "double DeltaR2(const TAnyVector3& a, const TAnyVector3& b) { return pow(DeltaR(a, b), 2); }";
    "double DeltaRapidityPhi(const TAnyVector4& a, const TAnyVector4& b)"
        => |c| delta_phi(c)?.hypot(at(c, 0)?.rapidity() - at(c, 1)?.rapidity());
    "double CosTheta(const TAnyVector3& a, const TAnyVector3& b)" => |c| at(c, 0)?.cosine(&at(c, 1)?).unwrap_or(0.0);
    "double Angle(const TAnyVector3& a, const TAnyVector3& b) { return acos(CosTheta(a, b)); }";
    "double InvariantMass(const TAnyVector4& a, const TAnyVector4& b)"
        => |c| Vector::lorentz(at(c, 0)?.full() + at(c, 1)?.full()).mass();
    "double InvariantMass2(const TAnyVector4& a, const TAnyVector4& b)"
        => |c| Vector::lorentz(at(c, 0)?.full() + at(c, 1)?.full()).mass_squared();
    "double Perp(const TAnyVector3& v, const TAnyVector3& axis)" => |c| at(c, 0)?.across_squared(&at(c, 1)?).sqrt();
    "double Perp2(const TAnyVector3& v, const TAnyVector3& axis)" => |c| at(c, 0)?.across_squared(&at(c, 1)?);
    "double Phi_0_2pi(double angle) { return TVector2::Phi_0_2pi(angle); }";
    "double Phi_mpi_pi(double angle)" => |c| wrapped(c.number(0));
    "template <class V> V ProjVector(const V& v, const TAnyVector3& onto) {
        XYZVector u = XYZVector(onto).Unit(); return V(u * u.Dot(v));
    }";
    "template <class V> V PerpVector(const V& v, const TAnyVector3& to) { return v - ProjVector(v, to); }";
    "template <class V> V RotateX(const V& v, double angle) { return RotationX(angle) * v; }";
    "template <class V> V RotateY(const V& v, double angle) { return RotationY(angle) * v; }";
    "template <class V> V RotateZ(const V& v, double angle) { return RotationZ(angle) * v; }";
    "template <class V> V boost(const V& v, const TAnyVector3& beta) { return Boost(beta) * v; }";
    "template <class V> V boostX(const V& v, double beta) { return BoostX(beta) * v; }";
    "template <class V> V boostY(const V& v, double beta) { return BoostY(beta) * v; }";
    "template <class V> V boostZ(const V& v, double beta) { return BoostZ(beta) * v; }";
}
