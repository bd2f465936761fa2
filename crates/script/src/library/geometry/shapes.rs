//! The shapes that a few numbers describe.

use std::collections::BTreeMap;

use rootscope_geometry::Geometry;

use super::composites::Combination;
use super::*;

/// The members that each class's constructor sets, in order.
const MEMBERS: [(&str, &str); 19] = [
    ("TGeoBBox", "fDX fDY fDZ"),
    ("TGeoTube", "fRmin fRmax fDz"),
    ("TGeoTubeSeg", "fRmin fRmax fDz fPhi1 fPhi2"),
    ("TGeoCtub", "fRmin fRmax fDz fPhi1 fPhi2"),
    ("TGeoEltu", "fRmin fRmax fDz"),
    ("TGeoHype", "fRmin fStIn fRmax fStOut fDz"),
    ("TGeoCone", "fDz fRmin1 fRmax1 fRmin2 fRmax2"),
    ("TGeoConeSeg", "fDz fRmin1 fRmax1 fRmin2 fRmax2 fPhi1 fPhi2"),
    ("TGeoSphere", "fRmin fRmax fTheta1 fTheta2 fPhi1 fPhi2"),
    ("TGeoTorus", "fR fRmin fRmax fPhi1 fDphi"),
    ("TGeoParaboloid", "fRlo fRhi fDz"),
    ("TGeoPara", "fX fY fZ fAlpha fTheta fPhi"),
    ("TGeoTrd1", "fDx1 fDx2 fDy fDz"),
    ("TGeoTrd2", "fDx1 fDx2 fDy1 fDy2 fDz"),
    ("TGeoArb8", "fDz"),
    ("TGeoTrap", "fDz fTheta fPhi fH1 fBl1 fTl1 fAlpha1 fH2 fBl2 fTl2 fAlpha2"),
    ("TGeoGtra", "fDz fTheta fPhi fTwistAngle fH1 fBl1 fTl1 fAlpha1 fH2 fBl2 fTl2 fAlpha2"),
    ("TGeoPcon", "fPhi1 fDphi fNz"),
    ("TGeoPgon", "fPhi1 fDphi fNedges fNz"),
];

/// A shape, by the members that ROOT stores for its class.
#[derive(Clone, Default)]
pub(super) struct Figure {
    pub name: String,
    pub title: String,
    pub class: &'static str,
    pub sizes: BTreeMap<&'static str, f64>,
    pub arrays: BTreeMap<&'static str, Vec<f64>>,
    pub combination: Option<Combination>,
    /// A geometry of it alone, once that has been needed.
    pub alone: Option<Rc<Geometry>>,
}
named_native!(Figure);

impl Figure {
    pub fn size(&self, member: &str) -> f64 {
        self.sizes.get(member).copied().unwrap_or(0.0)
    }

    /// The corners of a trapezoid's two faces, clockwise. A twist turns each face by half, in opposite senses.
    fn corners(&self) -> Vec<f64> {
        let angle = |member| self.size(member).to_radians();
        let lean = nalgebra::Complex::from_polar(self.size("fDz") * angle("fTheta").tan(), angle("fPhi"));
        let faces = [(-1.0, ["fH1", "fBl1", "fTl1"], "fAlpha1"), (1.0, ["fH2", "fBl2", "fTl2"], "fAlpha2")];
        let face = |(side, lengths, alpha): (f64, [&str; 3], &'static str)| {
            let [height, bottom, top] = lengths.map(|member| self.size(member));
            let (skew, twist) = (angle(alpha).tan(), nalgebra::Complex::cis(-side * angle("fTwistAngle") / 2.0));
            let corners = [(-bottom, -height), (-top, height), (top, height), (bottom, -height)];
            // ROOT turns a face about a point a little off its centre.
            let pivot = lean * side * angle("fTheta").cos();
            corners.map(|(x, y)| (nalgebra::Complex::new(x + y * skew, y) + lean * side - pivot) * twist + pivot)
        };
        faces.into_iter().flat_map(face).flat_map(|corner| [corner.re, corner.im]).collect()
    }
}

/// From the arguments that start at `first`.
pub(super) fn from_arguments(c: &Machine, class: &str, name: String, first: usize) -> Result<Figure> {
    let Some(&(class, members)) = MEMBERS.iter().find(|known| known.0 == class) else {
        fail!("A {class} has no such dimensions")
    };
    let sizes: BTreeMap<_, _> = members.split(' ').zip(first..).map(|(member, at)| (member, c.number(at))).collect();
    let (next, mut own) = (first + sizes.len(), Figure { name, class, sizes, ..Figure::default() });
    if own.sizes.contains_key("fPhi2") {
        let start = if own.size("fPhi1") < 0.0 { own.size("fPhi1") + 360.0 } else { own.size("fPhi1") };
        let width = 360.0 - (start - own.size("fPhi2")).rem_euclid(360.0);
        own.sizes.extend([
            ("fPhi1", start),
            ("fPhi2", start + if own.size("fPhi2") - start > 360.0 { 360.0 } else { width }),
        ]);
    }
    let array = |count: usize| {
        Ok(c.pointer(next).non_null().map(|_| c.numbers(next, count)).transpose()?.unwrap_or(vec![0.0; count]))
    };
    own.arrays = match class {
        "TGeoBBox" => array(3).map(|origin| [("fOrigin", origin)].into()),
        "TGeoArb8" => array(16).map(|corners| [("fXY", corners)].into()),
        "TGeoTrap" | "TGeoGtra" => Ok([("fXY", own.corners())].into()),
        "TGeoCtub" => Ok([("fNlow", next), ("fNhigh", next + 3)]
            .map(|(member, at)| (member, c.numbers_from::<3>(at).into()))
            .into()),
        "TGeoPcon" | "TGeoPgon" => composites::sections(c, next - 1, &["fZ", "fRmin", "fRmax"]),
        _ => Ok(BTreeMap::new()),
    }?;
    Ok(own)
}

pub(super) fn figure(c: &mut Machine) -> Result<Figure> {
    let (name, first) = leading_name(c)?;
    keep(c, Kept::Shapes, c.this())?;
    from_arguments(c, &c.called_class(), name, first)
}

pub(super) fn make(c: &mut Machine, own: Figure) -> Result<Ref> {
    let shape = c.make(own.class, own)?;
    keep(c, Kept::Shapes, shape)
}

/// The member that a method such as GetRmin is named for.
pub(super) fn size(c: &Machine) -> Result<f64> {
    let (own, name) = (c.get::<Figure>()?, c.called());
    let found = own.sizes.iter().find(|(member, _)| member[1..] == name[3..]);
    found.map(|(_, &size)| size).ok_or_else(|| Error::new(format!("A {} has no {}", own.class, &name[3..])))
}

pub(super) fn set_element(c: &Machine, member: &str, index: usize, value: f64) -> Result<()> {
    let mut own = c.edit::<Figure>()?;
    own.alone = None;
    let Some(slot) = own.arrays.get_mut(member).and_then(|array| array.get_mut(index)) else {
        fail!("The shape has no section or vertex {}", c.int(0))
    };
    *slot = value;
    Ok(())
}

fn alone(c: &mut Machine) -> Result<Rc<Geometry>> {
    if let Some(known) = &c.get::<Figure>()?.alone {
        return Ok(known.clone());
    }
    let geometry = Rc::new(document::of_shape(c, c.this())?);
    c.edit::<Figure>()?.alone = Some(geometry.clone());
    Ok(geometry)
}

fn half_extent(c: &mut Machine) -> Result<f64> {
    let axis = "XYZ".find(&c.called()[4..]).unwrap_or(0);
    Ok(alone(c)?.details("").map_err(refused)?.bounds.map_or(0.0, |own| (own.max[axis] - own.min[axis]) / 2.0))
}

table! {
    /// The base of shapes. A negative length stands for that of the mother.
    pub(super) SHAPE = "class TGeoShape : TNamed";
    /// Its volume in cm³. That of a composite shape is sampled.
    "double Capacity() const" => |c| alone(c)?.details("").map_err(refused)?.capacity.unwrap_or(0.0);
    "bool Contains(const double* point) const" => |c| alone(c)?.locate(point(c, 0)?.into()).map_err(refused)?.is_some();
    /// The way to its surface, or 10³⁰ if there is none.
    "double DistFromInside|DistFromOutside(const double* point, const double* direction) const" => |c| {
        let step = alone(c)?.step(point(c, 0)?.into(), point(c, 1)?.into()).map_err(refused)?;
        if step.from.is_some() == c.called().ends_with("Inside") { step.length.min(1e30) } else { 0.0 }
    };
    "static double Big() { return 1e30; }";
    "static double Tolerance() { return 1e-10; }";
    "virtual void Draw(Option_t* option = \"\") { (new TGeoVolume(GetName(), this))->Draw(option); }";
}

table! {
    /// A box, by its half-lengths. Every shape derives from it.
    pub(super) BOX = "class TGeoBBox : TGeoShape";
    "Self(double dx, double dy, double dz, double* origin = nullptr)" => |c| figure(c);
    "Self(const char* name, double dx, double dy, double dz, double* origin = nullptr)" => |c| figure(c);
    /// Of a box around the shape.
    "double GetDX|GetDY|GetDZ() const" => |c| half_extent(c);
}

/// A class with a constructor that has a name and one that has none, and methods that give its dimensions.
macro_rules! shapes {
    ($($(#[doc = $about:literal])* $name:ident = $head:literal;
     $plain:literal; $named:literal; $sizes:literal;)*) => {$(
        table! {
            $(#[doc = $about])*
            pub(super) $name = $head;
            $plain => |c| figure(c);
            $named => |c| figure(c);
            $sizes => |c| size(c);
        }
    )*};
}

shapes! {
    /// A tube along z. As in all shapes, dz is half its length.
    TUBE = "class TGeoTube : TGeoBBox";
    "Self(double rmin, double rmax, double dz)";
    "Self(const char* name, double rmin, double rmax, double dz)";
    "double GetRmin|GetRmax|GetDz() const";
    /// A segment of a tube.
    TUBE_SEGMENT = "class TGeoTubeSeg : TGeoTube";
    "Self(double rmin, double rmax, double dz, double phi1, double phi2)";
    "Self(const char* name, double rmin, double rmax, double dz, double phi1, double phi2)";
    "double GetPhi1|GetPhi2() const";
    /// A segment of a tube whose ends are cut by planes with these normals.
    CUT_TUBE = "class TGeoCtub : TGeoTube";
    "Self(double rmin, double rmax, double dz, double phi1, double phi2, double lx, double ly, double lz, double tx, \
        double ty, double tz)";
    "Self(const char* name, double rmin, double rmax, double dz, double phi1, double phi2, double lx, double ly, \
        double lz, double tx, double ty, double tz)";
    "double GetPhi1|GetPhi2() const";
    /// An elliptic tube. GetRmin and GetRmax give its half-axes.
    ELLIPTIC_TUBE = "class TGeoEltu : TGeoBBox";
    "Self(double a, double b, double dz)";
    "Self(const char* name, double a, double b, double dz)";
    "double GetRmin|GetRmax|GetDz() const";
    /// A tube with hyperbolic walls, by their radii at z = 0 and their stereo angles.
    HYPERBOLOID = "class TGeoHype : TGeoTube";
    "Self(double rin, double stin, double rout, double stout, double dz)";
    "Self(const char* name, double rin, double stin, double rout, double stout, double dz)";
    "double GetStIn|GetStOut() const";
    /// A cone, with the radii at −dz first.
    CONE = "class TGeoCone : TGeoBBox";
    "Self(double dz, double rmin1, double rmax1, double rmin2, double rmax2)";
    "Self(const char* name, double dz, double rmin1, double rmax1, double rmin2, double rmax2)";
    "double GetDz|GetRmin1|GetRmax1|GetRmin2|GetRmax2() const";
    /// A segment of a cone.
    CONE_SEGMENT = "class TGeoConeSeg : TGeoCone";
    "Self(double dz, double rmin1, double rmax1, double rmin2, double rmax2, double phi1, double phi2)";
    "Self(const char* name, double dz, double rmin1, double rmax1, double rmin2, double rmax2, double phi1, \
        double phi2)";
    "double GetPhi1|GetPhi2() const";
    /// A part of a spherical shell.
    SPHERE = "class TGeoSphere : TGeoBBox";
    "Self(double rmin, double rmax, double theta1 = 0, double theta2 = 180, double phi1 = 0, double phi2 = 360)";
    "Self(const char* name, double rmin, double rmax, double theta1 = 0, double theta2 = 180, double phi1 = 0, \
        double phi2 = 360)";
    "double GetRmin|GetRmax|GetTheta1|GetTheta2|GetPhi1|GetPhi2() const";
    /// A tube that is bent round the z axis at the radius r.
    TORUS = "class TGeoTorus : TGeoBBox";
    "Self(double r, double rmin, double rmax, double phi1 = 0, double dphi = 360)";
    "Self(const char* name, double r, double rmin, double rmax, double phi1 = 0, double dphi = 360)";
    "double GetR|GetRmin|GetRmax|GetPhi1|GetDphi() const";
    /// A paraboloid, by its radii at −dz and dz.
    PARABOLOID = "class TGeoParaboloid : TGeoBBox";
    "Self(double rlo, double rhi, double dz)";
    "Self(const char* name, double rlo, double rhi, double dz)";
    "double GetRlo|GetRhi|GetDz() const";
    /// A parallelepiped.
    PARALLELEPIPED = "class TGeoPara : TGeoBBox";
    "Self(double dx, double dy, double dz, double alpha, double theta, double phi)";
    "Self(const char* name, double dx, double dy, double dz, double alpha, double theta, double phi)";
    "double GetX|GetY|GetZ|GetAlpha|GetTheta|GetPhi() const";
    /// A box whose x changes along z.
    TRD1 = "class TGeoTrd1 : TGeoBBox";
    "Self(double dx1, double dx2, double dy, double dz)";
    "Self(const char* name, double dx1, double dx2, double dy, double dz)";
    "double GetDx1|GetDx2|GetDy|GetDz() const";
    /// A box whose x and y change along z.
    TRD2 = "class TGeoTrd2 : TGeoBBox";
    "Self(double dx1, double dx2, double dy1, double dy2, double dz)";
    "Self(const char* name, double dx1, double dx2, double dy1, double dy2, double dz)";
    "double GetDx1|GetDx2|GetDy1|GetDy2|GetDz() const";
    /// Two trapezia in planes across z, joined by flat faces.
    TRAPEZOID = "class TGeoTrap : TGeoArb8";
    "Self(double dz, double theta, double phi, double h1, double bl1, double tl1, double alpha1, double h2, \
        double bl2, double tl2, double alpha2)";
    "Self(const char* name, double dz, double theta, double phi, double h1, double bl1, double tl1, double alpha1, \
        double h2, double bl2, double tl2, double alpha2)";
    "double GetTheta|GetPhi|GetH1|GetBl1|GetTl1|GetAlpha1|GetH2|GetBl2|GetTl2|GetAlpha2() const";
    /// A twisted trapezoid.
    TWISTED = "class TGeoGtra : TGeoTrap";
    "Self(double dz, double theta, double phi, double twist, double h1, double bl1, double tl1, double alpha1, \
        double h2, double bl2, double tl2, double alpha2)";
    "Self(const char* name, double dz, double theta, double phi, double twist, double h1, double bl1, double tl1, \
        double alpha1, double h2, double bl2, double tl2, double alpha2)";
    "double GetTwistAngle() const";
}

table! {
    /// Four corners at −dz and four at dz, each clockwise.
    pub(super) HEXAHEDRON = "class TGeoArb8 : TGeoBBox";
    "Self(double dz, double* vertices = nullptr)" => |c| figure(c);
    "Self(const char* name, double dz, double* vertices = nullptr)" => |c| figure(c);
    "void SetVertex(int index, double x, double y)"
        => |c| (0..2).try_for_each(|at| set_element(c, "fXY", 2 * c.index(0, 8)? + at, c.number(1 + at)));
    "double GetDz() const" => |c| size(c);
}
