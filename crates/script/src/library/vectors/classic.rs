//! TVector2, TVector3 and TLorentzVector.

use std::f64::consts::TAU;

use super::coordinates::{change, set_named, wrapped};
use super::transforms::{applied, boost, turn};
use super::*;

fn given(c: &Machine) -> Vector {
    Vector::of_class(&c.called_class()).with(&c.numbers_from::<4>(0))
}

fn from_array(c: &Machine) -> Result<Vector> {
    let empty = Vector::of_class(&c.called_class());
    Ok(empty.with(&c.numbers(0, empty.dimensions)?))
}

fn component(c: &mut Machine) -> Result<Ref> {
    let index = c.index(0, this(c)?.dimensions)?;
    Ok(c.lend(c.this(), 0, Number::Double)?.at(index))
}

/// Keeps the energy.
fn set_space(c: &Machine, new: impl FnOnce(Vector) -> Vector3<f64>) -> Result<Ref> {
    change(c, |own| Ok(own.with(new(own).as_slice())))
}

fn cylindrical(rho: f64, phi: f64, z: f64) -> Vector3<f64> {
    Vector3::new(rho * phi.cos(), rho * phi.sin(), z)
}

fn polar(size: f64, theta: f64, phi: f64) -> Vector3<f64> {
    cylindrical(size * theta.sin(), phi, size * theta.cos())
}

fn by_eta([pt, eta, phi]: [f64; 3]) -> Vector3<f64> {
    cylindrical(pt.abs(), phi, pt.abs() * eta.sinh())
}

fn with_mass(space: Vector3<f64>, mass: f64) -> Vector {
    Vector::lorentz(space.push((space.norm_squared() + mass * mass.abs()).clamp(0.0, f64::INFINITY).sqrt()))
}

/// On the axis, these classes give ±10¹¹.
fn eta(own: Vector) -> f64 {
    if own.rho() == 0.0 && own.values[2] != 0.0 { 1e11f64.copysign(own.values[2]) } else { own.eta() }
}

fn moved(c: &Machine, by: Matrix4<f64>) -> Result<Ref> {
    change(c, |own| Ok(own.placed(by * own.full())))
}

fn positive_phi(own: Vector) -> f64 {
    own.phi().rem_euclid(TAU)
}

fn orthogonal(own: Vector3<f64>) -> Vector3<f64> {
    let ([x, y, z], size) = (own.into(), own.abs());
    match () {
        () if size.z <= size.x.min(size.y) => Vector3::new(y, -x, 0.0),
        () if size.x < size.y => Vector3::new(0.0, z, -y),
        () => Vector3::new(-z, 0.0, x),
    }
}

fn describe(c: &Machine, format: &str, values: &[f64]) -> Result<()> {
    printf::sprintf(format, &values.iter().map(|&value| value.into()).collect::<Vec<_>>()).map(|text| c.print(&text))
}

table! {
    /// A vector in a plane.
    pub(super) PLANE = "class TVector2 : TObject, TAnyVector";
    "TVector2(double x, double y)" => |c| given(c);
    "TVector2(const double* array)" => |c| from_array(c);
    "void Set(double x, double y)" => |c| change(c, |_| Ok(given(c)));
    "void Set(const TVector2& other) { *this = other; }";
    "void SetX|SetY(double value)" => |c| set_named(c);
    "void SetMagPhi(double size, double phi)" => |c| set_space(c, |_| cylindrical(c.number(0).abs(), c.number(1), 0.0));
    "double Mod() const" => |c| this(c)?.size();
    "double Mod2() const { return Dot(*this); }";
    /// From 0 to 2π.
    "double Phi() const" => |c| positive_phi(this(c)?);
    /// This one's angle less the other's.
    "double DeltaPhi(const TVector2& other) const" => |c| wrapped(this(c)?.phi() - at(c, 0)?.phi());
    "TVector2 Unit|Ort() const" => |c| this(c)?.unit();
    "TVector2 Proj(const TVector2& onto) const { return onto * (Dot(onto) / onto.Mod2()); }";
    "TVector2 Norm(const TVector2& to) const { return *this - Proj(to); }";
    "TVector2 Rotate(double angle) const" => |c| this(c)?.placed(turn(Vector3::z(), c.number(0)) * this(c)?.full());
    "double operator*(const TVector2& other) const" => |c| this(c)?.dot(&at(c, 0)?);
    "double operator^(const TVector2& other) const" => |c| this(c)?.space().cross(&at(c, 0)?.space()).z;
    "static double Phi_0_2pi(double angle)" => |c| c.number(0).rem_euclid(TAU);
    "static double Phi_mpi_pi(double angle)" => |c| -wrapped(-c.number(0));
    "virtual void Print(Option_t* option = \"\") const" => |c| {
        let own @ Vector { values: [x, y, ..], .. } = this(c)?;
        describe(c, "TVector2 A 2D physics vector (x,y)=(%f,%f) (rho,phi)=(%f,%f)\n",
            &[x, y, own.size(), positive_phi(own).to_degrees()])
    };
}

table! {
    /// A vector in space.
    pub(super) SPACE = "class TVector3 : TObject, TAnyVector3";
    "TVector3(double x, double y, double z)" => |c| given(c);
    "void SetXYZ(double x, double y, double z)" => |c| change(c, |own| Ok(own.with(&c.numbers_from::<3>(0))));
    "void SetPtEtaPhi(double pt, double eta, double phi)" => |c| set_space(c, |_| by_eta(c.numbers_from(0)));
    "void SetPtThetaPhi(double pt, double theta, double phi)" => |c| {
        let [pt, theta, phi] = c.numbers_from(0);
        set_space(c, |_| cylindrical(pt, phi, if theta == 0.0 { 0.0 } else { pt / theta.tan() }))
    };
    "void SetMagThetaPhi(double size, double theta, double phi)"
        => |c| set_space(c, |_| polar(c.number(0).abs(), c.number(1), c.number(2)));
    "void SetMag(double size)" => |c| set_space(c, |own| own.unit().space() * c.number(0));
    "void GetXYZ(void* array) const" => |c| c.put(0, &this(c)?.values[..3]);
    "double Mag() const" => |c| this(c)?.size();
    "double Mag2() const" => |c| this(c)?.space().norm_squared();
    "TVector3 Unit() const" => |c| this(c)?.unit();
    "TVector3 Orthogonal() const" => |c| Vector::spatial(orthogonal(this(c)?.space()));
    "TVector3 Cross(const TVector3& other) const" => |c| Vector::spatial(this(c)?.space().cross(&at(c, 0)?.space()));
    "TVector2 XYvector() const { return TVector2(X(), Y()); }";
    "virtual void Print(Option_t* option = \"\") const" => |c| {
        let own @ Vector { values: [x, y, z, _], .. } = this(c)?;
        let values = [x, y, z, own.size(), own.theta().to_degrees(), own.phi().to_degrees()];
        describe(c, "TVector3 A 3D physics vector (x,y,z)=(%f,%f,%f) (rho,theta,phi)=(%f,%f,%f)\n", &values)
    };
}

table! {
    /// A momentum and an energy, or a place and a time.
    pub(super) LORENTZ = "class TLorentzVector : TObject, TAnyVector4";
    "enum { kX, kY, kZ, kT };";
    "TLorentzVector(double x, double y, double z, double t)" => |c| Vector::lorentz(c.numbers_from(0).into());
    "TLorentzVector(const TVector3& v, double t)" => |c| Vector::lorentz(at(c, 0)?.space().push(c.number(1)));
    "void SetPx|SetPy|SetPz|SetE|SetT(double value)" => |c| set_named(c);
    "void SetXYZT|SetPxPyPzE(double x, double y, double z, double t)"
        => |c| change(c, |own| Ok(own.with(&c.numbers_from::<4>(0))));
    "void SetXYZM(double x, double y, double z, double m)"
        => |c| change(c, |_| Ok(with_mass(c.numbers_from(0).into(), c.number(3))));
    "void SetPtEtaPhiM(double pt, double eta, double phi, double m)"
        => |c| change(c, |_| Ok(with_mass(by_eta(c.numbers_from(0)), c.number(3))));
    "void SetPtEtaPhiE(double pt, double eta, double phi, double e)"
        => |c| change(c, |_| Ok(Vector::lorentz(by_eta(c.numbers_from(0)).push(c.number(3)))));
    "void SetVect(const TVector3& v)" => |c| { let new = at(c, 0)?.space(); set_space(c, |_| new) };
    "void SetVectM|SetVectMag(const TVector3& v, double m)"
        => |c| change(c, |_| Ok(with_mass(at(c, 0)?.space(), c.number(1))));
    "void SetRho(double size)" => |c| set_space(c, |own| own.unit().space() * c.number(0));
    "void GetXYZT(void* array) const" => |c| c.put(0, &this(c)?.values);
    "TVector3 Vect() const" => |c| Vector::spatial(this(c)?.space());
    /// The size of the momentum.
    "double Rho() const" => |c| this(c)?.size();
    "double Plus() const { return T() + Z(); }";
    "double Minus() const { return T() - Z(); }";
    "TVector3 BoostVector() const" => |c| Vector::spatial(this(c)?.space() / this(c)?.energy());
    "void Boost(double x, double y, double z)" => |c| moved(c, boost(c.numbers_from(0).into()));
    "void Boost(const TVector3& beta)" => |c| moved(c, boost(at(c, 0)?.space()));
    "TLorentzVector& Transform(const TLorentzRotation& by) { return *this = __Moved(by); }";
    "TLorentzVector& operator*=(const TLorentzRotation& by) { return Transform(by); }";
    "virtual void Print(Option_t* option = \"\") const" => |c| {
        let own @ Vector { values: [x, y, z, t], .. } = this(c)?;
        describe(c, "(x,y,z,t)=(%f,%f,%f,%f) (P,eta,phi,E)=(%f,%f,%f,%f)\n",
            &[x, y, z, t, own.size(), eta(own), own.phi(), t])
    };
}

table! {
    /// Angles and rotations.
    pub(super) TURNS = "more TVector3|TLorentzVector";
    "Self(const double* array)" => |c| from_array(c);
    "Self(const float* array)" => |c| from_array(c);
    "double& operator()(int index)" => |c| component(c);
    "double& operator[](int index)" => |c| component(c);
    "double operator*(const Self& other) const" => |c| this(c)?.dot(&at(c, 0)?);
    "void SetX|SetY|SetZ(double value)" => |c| set_named(c);
    "void SetTheta(double theta)" => |c| set_space(c, |own| polar(own.size(), c.number(0), own.phi()));
    "void SetPhi(double phi)" => |c| set_space(c, |own| cylindrical(own.rho(), c.number(0), own.values[2]));
    "void SetPerp(double rho)"
        => |c| set_space(c,
            |own| cylindrical(if own.rho() > 0.0 { c.number(0) } else { 0.0 }, own.phi(), own.values[2]));
    "double Eta|PseudoRapidity() const" => |c| eta(this(c)?);
    "double CosTheta() const" => |c| this(c)?.cosine(&Vector::spatial(Vector3::z())).unwrap_or(1.0);
    "double Perp|Pt(const TVector3& axis) const" => |c| this(c)?.across_squared(&at(c, 0)?).sqrt();
    "double Perp2(const TVector3& axis) const" => |c| this(c)?.across_squared(&at(c, 0)?);
    "double Angle(const TVector3& other) const" => |c| this(c)?.cosine(&at(c, 0)?).map_or(0.0, f64::acos);
    /// This one's φ less the other's.
    "double DeltaPhi(const Self& other) const" => |c| -wrapped(at(c, 0)?.phi() - this(c)?.phi());
    "double DeltaR|DrEtaPhi(const Self& other, bool by_rapidity = false) const" => |c| {
        let (own, other) = (this(c)?, at(c, 0)?);
        wrapped(own.phi() - other.phi())
            .hypot(if c.flag(1) { own.rapidity() - other.rapidity() } else { eta(own) - eta(other) })
    };
    "TVector2 EtaPhiVector() const { return TVector2(Eta(), Phi()); }";
    "void RotateX|RotateY|RotateZ(double angle)"
        => |c| moved(c, turn(transforms::named_axis(&c.called()), c.number(0)));
    "void Rotate(double angle, const TVector3& axis)" => |c| moved(c, turn(at(c, 1)?.space(), c.number(0)));
    /// Turns it as the z axis turns into a direction.
    "void RotateUz(const TVector3& z)"
        => |c| moved(c, turn(Vector3::z(), at(c, 0)?.phi()) * turn(Vector3::y(), at(c, 0)?.theta()));
    "Self& Transform(const TRotation& by)" => |c| change(c, |_| applied(c, c.pointer(0), c.this()));
    "Self& operator*=(const TRotation& by) { return Transform(by); }";
}

table! {
    /// A number times a vector.
    pub(super) OPERATORS = "namespace";
    "TVector2 operator*(double x, const TVector2& v)" => |c| at(c, 1)?.scaled(c.number(0));
    "TVector3 operator*(double x, const TVector3& v)" => |c| at(c, 1)?.scaled(c.number(0));
    "TLorentzVector operator*(double x, const TLorentzVector& v)" => |c| at(c, 1)?.scaled(c.number(0));
    "TVector3 operator*(const TMatrixDBase& m, const TVector3& v)" => |c| match matrices::contents(c, c.pointer(0))? {
        (3, 3, values) => Vector::spatial(nalgebra::Matrix3::from_row_slice(&values) * at(c, 1)?.space()),
        _ => fail!("Only a matrix of 3 by 3 can multiply a TVector3"),
    };
}
