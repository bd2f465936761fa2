//! Finding the node at a point, and stepping from boundary to boundary.

use rootscope_geometry::{Geometry, Location};

use super::manager::{Manager, top};
use super::placings::Placing;
use super::volumes::{Node, Volume};
use super::*;

/// How far a step goes past a boundary, so that the next one starts on its other side.
const PUSH: f64 = 1e-8;

#[derive(Clone, Default)]
pub(super) struct Navigator {
    geometry: Option<Rc<Geometry>>,
    /// The current point and direction.
    ray: [[f64; 3]; 2],
    /// The nodes below the top one that lead to the current one.
    route: Vec<Ref>,
    is_outside: bool,
    step: f64,
    safety: f64,
    /// How far the point is past the boundary that it last crossed.
    pushed: f64,
}

impl Navigator {
    pub fn forget(&mut self) {
        self.geometry = None;
    }
}

fn own(c: &Machine) -> Result<std::cell::RefMut<'_, Navigator>> {
    Ok(std::cell::RefMut::map(c.edit::<Manager>()?, |own| &mut own.navigator))
}

fn geometry(c: &mut Machine) -> Result<Rc<Geometry>> {
    if let Some(known) = &own(c)?.geometry {
        return Ok(known.clone());
    }
    let geometry = Rc::new(document::geometry(c, top(c)?, true)?);
    Ok(own(c)?.geometry.insert(geometry).clone())
}

/// The nodes that are chosen, from the top down, by each step of a path.
fn follow(c: &Machine, path: &str, choose: impl Fn(&[Ref], &str) -> Option<Ref>) -> Result<Option<Vec<Ref>>> {
    let (mut volume, mut route) = (top(c)?, Vec::new());
    for step in path.split('/').filter(|step| !step.is_empty()).skip(1) {
        let Some(node) = choose(&c.get_at::<Volume>(volume)?.nodes, step) else { return Ok(None) };
        route.push(node);
        volume = c.get_at::<Node>(node)?.volume;
    }
    Ok(Some(route))
}

fn arrive(c: &mut Machine, location: Option<Location>) -> Result<Ref> {
    let by_place = |nodes: &[Ref], step: &str| nodes.get(step.parse::<usize>().ok()?).copied();
    let route = location.map(|location| follow(c, &location.path, by_place)).transpose()?.flatten();
    own(c)?.is_outside = route.is_none();
    own(c)?.route = route.unwrap_or_default();
    if own(c)?.is_outside { Ok(Ref::NULL) } else { current(c) }
}

fn top_node(c: &mut Machine) -> Result<Ref> {
    let (node, object) = (Node::new(c, top(c)?, 1)?, c.part(c.this(), 11, "TGeoNode", Node::default)?);
    *c.edit_at(object)? = node;
    Ok(object)
}

fn current(c: &mut Machine) -> Result<Ref> {
    let last = own(c)?.route.last().copied();
    last.map_or_else(|| top_node(c), Ok)
}

fn find(c: &mut Machine) -> Result<Ref> {
    let point = own(c)?.ray[0];
    let location = geometry(c)?.locate(point).map_err(refused)?;
    arrive(c, location)
}

fn set_ray(c: &Machine, which: usize, new: [f64; 3]) -> Result<()> {
    let mut own = own(c)?;
    (own.ray[which], own.pushed) = (new, 0.0);
    Ok(())
}

/// Finds the way to the next boundary, up to the length that the first argument gives, and goes it if asked to.
fn look_ahead(c: &mut Machine, goes: bool) -> Result<Ref> {
    let ([point, direction], pushed) = own(c).map(|own| (own.ray, own.pushed))?;
    let found = geometry(c)?.step(point, direction).map_err(refused)?;
    let length = (found.length + pushed).min(c.number(0)).min(1e30);
    own(c).map(|mut own| (own.step, own.safety) = (length, found.safety))?;
    if !goes || length == 1e30 {
        return if goes { Ok(Ref::NULL) } else { current(c) };
    }
    let push = if length < c.number(0) { PUSH } else { 0.0 };
    let moved = Vector3::from(point) + Vector3::from(direction).normalize() * (length - pushed + push);
    own(c).map(|mut own| (own.ray[0], own.pushed) = (moved.into(), push))?;
    find(c)
}

fn outward(c: &Machine) -> Result<Matrix4<f64>> {
    own(c)?
        .route
        .iter()
        .try_fold(Matrix4::identity(), |all, &node| Ok(all * placings::matrix(c, c.get_at::<Node>(node)?.matrix)?))
}

fn path(c: &mut Machine) -> Result<String> {
    let top = top_node(c)?;
    let own = own(c)?;
    let nodes = [top].into_iter().chain(own.route.iter().copied()).filter(|_| !own.is_outside);
    nodes.map(|node| Ok(format!("/{}", objects::name_of(c, node)?))).collect()
}

/// A copy of the current point or direction, which lasts until the next is asked for.
fn show(c: &mut Machine, which: usize) -> Result<Ref> {
    struct Shown([f64; 3]);
    impl Native for Shown {
        fn numbers(&mut self, _field: u32) -> Option<&mut [f64]> {
            Some(&mut self.0)
        }
    }
    let holder = c.part(c.this(), 12 + which as u32, "TObject", || Shown([0.0; 3]))?;
    c.edit_at::<Shown>(holder)?.0 = own(c)?.ray[which];
    c.lend(holder, 0, Number::Double)
}

/// Keeps the arrays up to date that the macro may still be pointing at.
fn moved(c: &mut Machine, node: Ref) -> Result<Ref> {
    show(c, 0).and(show(c, 1)).map(|_| node)
}

table! {
    /// Navigation.
    pub(super) NAVIGATION = "more TGeoManager";
    "void SetCurrentPoint(double x, double y, double z)"
        => |c| set_ray(c, 0, c.numbers_from(0)).and_then(|()| show(c, 0));
    "void SetCurrentPoint(const double* p) { SetCurrentPoint(p[0], p[1], p[2]); }";
    "void SetCurrentDirection(double x, double y, double z)"
        => |c| set_ray(c, 1, c.numbers_from(0)).and_then(|()| show(c, 1));
    "void SetCurrentDirection(const double* d) { SetCurrentDirection(d[0], d[1], d[2]); }";
    "const double* GetCurrentPoint() const" => |c| show(c, 0);
    "const double* GetCurrentDirection() const" => |c| show(c, 1);
    /// The deepest node at the current point, which becomes the current node; null outside the top volume.
    "TGeoNode* FindNode()" => |c| find(c);
    "TGeoNode* FindNode(double x, double y, double z) { SetCurrentPoint(x, y, z); return FindNode(); }";
    "TGeoNode* InitTrack(const double* point, const double* direction) {
        SetCurrentPoint(point); SetCurrentDirection(direction); return FindNode();
    }";
    "TGeoNode* InitTrack(double x, double y, double z, double nx, double ny, double nz) {
        SetCurrentDirection(nx, ny, nz); return FindNode(x, y, z);
    }";
    /// Sets GetStep and GetSafeDistance. ROOT also gives the node whose boundary it is.
    "void FindNextBoundary(double most = 1e30)" => |c| look_ahead(c, false);
    /// Goes across the next boundary, and gives the node behind it.
    "TGeoNode* FindNextBoundaryAndStep(double most = 1e30, bool safety = false)"
        => |c| look_ahead(c, true).and_then(|node| moved(c, node));
    /// Goes as far as FindNextBoundary has found.
    "TGeoNode* Step() { return FindNextBoundaryAndStep(GetStep() + 1e-9); }";
    "double GetStep() const" => |c| own(c)?.step;
    /// No boundary is nearer than this. It may be less than ROOT's.
    "double GetSafeDistance() const" => |c| own(c)?.safety;
    "double Safety()" => |c| {
        let point = own(c)?.ray[0];
        geometry(c)?.step(point, [0.0, 0.0, 1.0]).map_err(refused)?.safety
    };
    "bool IsOutside() const" => |c| own(c)?.is_outside;
    "TGeoNode* GetTopNode() const" => |c| top_node(c);
    "TGeoNode* GetCurrentNode() const" => |c| current(c);
    "TGeoVolume* GetCurrentVolume() const { return GetCurrentNode()->GetVolume(); }";
    "int GetLevel() const" => |c| own(c)?.route.len();
    "const char* GetPath() const" => |c| path(c);
    /// Goes to a path such as "/top_1/box_2", if there is one.
    "bool cd(const char* path)" => |c| {
        let by_name = |nodes: &[Ref],
            step: &str| nodes.iter().copied().find(|&node| objects::name_of(c, node).is_ok_and(|own| own == step));
        let route = follow(c, &c.text(0)?, by_name)?;
        route.map(|route| own(c).map(|mut own| (own.route, own.is_outside) = (route, false))).transpose()?.is_some()
    };
    "void CdTop() { cd(\"\"); }";
    "void CdUp()" => |c| _ = own(c)?.route.pop();
    /// From the current node's frame to the top's.
    "TGeoHMatrix* GetCurrentMatrix() const" => |c| {
        let matrix = c.part(c.this(), 14, "TGeoHMatrix", Placing::default)?;
        *c.edit_at(matrix)? = Placing::new(String::new(), outward(c)?);
        matrix
    };
    "void LocalToMaster|LocalToMasterVect|MasterToLocal|MasterToLocalVect(const double* from, double* to) const"
        => |c| placings::convert(c, outward(c)?);
}
