//! What the classes of vectors share.

use super::coordinates::change;
use super::*;

fn sum(c: &Machine, sign: f64) -> Result<Vector> {
    let (own, other) = (this(c)?, at(c, 0)?);
    if own.dimensions != other.dimensions {
        fail!("Vectors of {} and {} dimensions cannot be combined", own.dimensions, other.dimensions)
    }
    Ok(own.placed(own.full() + sign * other.full()))
}

fn transverse_energy(own: Vector) -> f64 {
    if own.rho() == 0.0 { 0.0 } else { own.energy() * own.rho() / own.size() }
}

table! {
    /// What all physics vectors have.
    pub(super) BASE = "class TAnyVector";
    "double X|x|Px|px() const" => |c| this(c)?.space().x;
    "double Y|y|Py|py() const" => |c| this(c)?.space().y;
    "double Phi|phi() const" => |c| this(c)?.phi();
    "double Dot(const TAnyVector& other) const" => |c| this(c)?.dot(&at(c, 0)?);
    "bool operator==(const TAnyVector& other) const" => |c| this(c)? == at(c, 0)?;
    "bool operator!=(const TAnyVector& other) const" => |c| this(c)? != at(c, 0)?;
    "double __Stored(int index) const" => |c| this(c)?.values[c.index(0, 4)?];
    "int __Dimensions() const" => |c| this(c)?.dimensions;
}

table! {
    /// What vectors of three and four dimensions have.
    pub(super) SPATIAL = "class TAnyVector3 : TAnyVector";
    "double Z|z|Pz|pz() const" => |c| this(c)?.space().z;
    "double Pt|pt|Perp|Rho|rho() const" => |c| this(c)?.rho();
    "double Perp2|perp2|Pt2() const" => |c| this(c)?.rho().powi(2);
    "double R|r|P() const" => |c| this(c)?.size();
    "double Theta|theta() const" => |c| this(c)?.theta();
    "double Eta|eta() const" => |c| this(c)?.eta();
}

table! {
    /// What Lorentz vectors have.
    pub(super) ENERGETIC = "class TAnyVector4 : TAnyVector3";
    "double E|e|T|t|Energy|energy() const" => |c| this(c)?.energy();
    /// Negative for a space-like vector.
    "double M|mass|Mag|mag() const" => |c| this(c)?.mass();
    "double M2|mass2|Mag2|mag2() const" => |c| this(c)?.mass_squared();
    "double P2() const" => |c| this(c)?.space().norm_squared();
    "double Mt|mt() const { return Mt2() < 0 ? -sqrt(-Mt2()) : sqrt(Mt2()); }";
    "double Mt2|mt2() const" => |c| this(c)?.mass_squared() + this(c)?.rho().powi(2);
    "double Et() const" => |c| transverse_energy(this(c)?);
    "double Et2() const" => |c| transverse_energy(this(c)?).powi(2);
    "double Rapidity() const" => |c| this(c)?.rapidity();
    "double Beta() const" => |c| this(c)?.size() / this(c)?.energy();
    "double Gamma() const" => |c| (1.0 - (this(c)?.size() / this(c)?.energy()).powi(2)).sqrt().recip();
}

table! {
    /// Arithmetic. A result has the coordinates of the vector on the left.
    pub(super) ARITHMETIC = "more TVector2|TVector3|TLorentzVector|ROOT::Math::XYVector|ROOT::Math::Polar2DVector|\
        ROOT::Math::XYPoint|ROOT::Math::Polar2DPoint|ROOT::Math::XYZVector|ROOT::Math::Polar3DVector|\
        ROOT::Math::RhoEtaPhiVector|ROOT::Math::RhoZPhiVector|ROOT::Math::XYZPoint|ROOT::Math::Polar3DPoint|\
        ROOT::Math::RhoEtaPhiPoint|ROOT::Math::RhoZPhiPoint|ROOT::Math::PxPyPzEVector|ROOT::Math::PxPyPzMVector|\
        ROOT::Math::PtEtaPhiEVector|ROOT::Math::PtEtaPhiMVector";
    "Self()" => |c| Vector::of_class(&c.called_class());
    "Self operator+(const TAnyVector& other) const" => |c| sum(c, 1.0);
    "Self operator-(const TAnyVector& other) const" => |c| sum(c, -1.0);
    "Self operator-() const" => |c| this(c)?.scaled(-1.0);
    "Self operator*(double factor) const" => |c| this(c)?.scaled(c.number(0));
    "Self operator/(double divisor) const" => |c| this(c)?.scaled(c.number(0).recip());
    "Self& operator+=(const TAnyVector& other)" => |c| change(c, |_| sum(c, 1.0));
    "Self& operator-=(const TAnyVector& other)" => |c| change(c, |_| sum(c, -1.0));
    "Self& operator*=(double factor)" => |c| change(c, |own| Ok(own.scaled(c.number(0))));
    "Self& operator/=(double divisor)" => |c| change(c, |own| Ok(own.scaled(c.number(0).recip())));
    "Self __Moved(const TAnyTransform& by) const" => |c| transforms::applied(c, c.pointer(0), c.this());
}
