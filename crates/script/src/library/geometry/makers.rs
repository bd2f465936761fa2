//! TGeoManager's methods that make a shape and its volume at once.

use super::shapes::{from_arguments, make};
use super::*;

fn make_volume(c: &mut Machine, class: &str) -> Result<Ref> {
    let shape = make(c, from_arguments(c, class, c.text(0)?, 2)?)?;
    volumes::make(c, c.text(0)?, shape, c.pointer(1))
}

table! {
    /// Volumes with new shapes, whose classes tell what the arguments mean.
    pub(super) MAKERS = "more TGeoManager";
    "TGeoVolume* MakeBox(const char* name, TGeoMedium* medium, double dx, double dy, double dz)"
        => |c| make_volume(c, "TGeoBBox");
    "TGeoVolume* MakeTube(const char* name, TGeoMedium* medium, double rmin, double rmax, double dz)"
        => |c| make_volume(c, "TGeoTube");
    "TGeoVolume* MakeTubs(const char* name, TGeoMedium* medium, double rmin, double rmax, double dz, double phi1, \
        double phi2)"
        => |c| make_volume(c, "TGeoTubeSeg");
    "TGeoVolume* MakeCtub(const char* name, TGeoMedium* medium, double rmin, double rmax, double dz, double phi1, \
        double phi2, \
        double lx, double ly, double lz, double tx, double ty, double tz)" => |c| make_volume(c, "TGeoCtub");
    "TGeoVolume* MakeEltu(const char* name, TGeoMedium* medium, double a, double b, double dz)"
        => |c| make_volume(c, "TGeoEltu");
    "TGeoVolume* MakeHype(const char* name, TGeoMedium* medium, double rin, double stin, double rout, double stout, \
        double dz)"
        => |c| make_volume(c, "TGeoHype");
    "TGeoVolume* MakeCone(const char* name, TGeoMedium* medium, double dz, double rmin1, double rmax1, double rmin2, \
        double rmax2)"
        => |c| make_volume(c, "TGeoCone");
    "TGeoVolume* MakeCons(const char* name, TGeoMedium* medium, double dz, double rmin1, double rmax1, double rmin2, \
        double rmax2, \
        double phi1, double phi2)" => |c| make_volume(c, "TGeoConeSeg");
    "TGeoVolume* MakeSphere(const char* name, TGeoMedium* medium, double rmin, double rmax, double theta1 = 0, \
        double theta2 = 180, \
        double phi1 = 0, double phi2 = 360)" => |c| make_volume(c, "TGeoSphere");
    "TGeoVolume* MakeTorus(const char* name, TGeoMedium* medium, double r, double rmin, double rmax, \
        double phi1 = 0, double dphi = 360)"
        => |c| make_volume(c, "TGeoTorus");
    "TGeoVolume* MakeParaboloid(const char* name, TGeoMedium* medium, double rlo, double rhi, double dz)"
        => |c| make_volume(c, "TGeoParaboloid");
    "TGeoVolume* MakePara(const char* name, TGeoMedium* medium, double dx, double dy, double dz, double alpha, \
        double theta, double phi)"
        => |c| make_volume(c, "TGeoPara");
    "TGeoVolume* MakeTrd1(const char* name, TGeoMedium* medium, double dx1, double dx2, double dy, double dz)"
        => |c| make_volume(c, "TGeoTrd1");
    "TGeoVolume* MakeTrd2(const char* name, TGeoMedium* medium, double dx1, double dx2, double dy1, double dy2, \
        double dz)"
        => |c| make_volume(c, "TGeoTrd2");
    "TGeoVolume* MakeArb8(const char* name, TGeoMedium* medium, double dz, double* vertices = nullptr)"
        => |c| make_volume(c, "TGeoArb8");
    "TGeoVolume* MakeTrap(const char* name, TGeoMedium* medium, double dz, double theta, double phi, double h1, \
        double bl1, double tl1, \
        double alpha1, double h2, double bl2, double tl2, double alpha2)" => |c| make_volume(c, "TGeoTrap");
    "TGeoVolume* MakeGtra(const char* name, TGeoMedium* medium, double dz, double theta, double phi, double twist, \
        double h1, double bl1, \
        double tl1, double alpha1, double h2, double bl2, double tl2, double alpha2)" => |c| make_volume(c, "TGeoGtra");
    "TGeoVolume* MakePcon(const char* name, TGeoMedium* medium, double phi, double dphi, int sections)"
        => |c| make_volume(c, "TGeoPcon");
    "TGeoVolume* MakePgon(const char* name, TGeoMedium* medium, double phi, double dphi, int edges, int sections)"
        => |c| make_volume(c, "TGeoPgon");
    "TGeoVolume* MakeXtru(const char* name, TGeoMedium* medium, int sections) {
        return new TGeoVolume(name, new TGeoXtru(sections), medium);
    }";
    "TGeoVolumeAssembly* MakeVolumeAssembly(const char* name) { return new TGeoVolumeAssembly(name); }";
}
