//! TGeoManager, which owns all that is made for a geometry.

use rootscope_geometry::OverlapCheck;

use super::navigation::Navigator;
use super::*;

#[derive(Clone, Default)]
pub(super) struct Manager {
    name: String,
    title: String,
    top: Ref,
    pub is_closed: bool,
    /// How many levels are drawn.
    pub depth: i64,
    pub shows_containers: bool,
    pub navigator: Navigator,
    /// What the last check found, a line for each.
    overlaps: Vec<String>,
}
named_native!(Manager);

/// The manager's lists.
#[derive(Clone, Copy)]
pub(super) enum Kept {
    Volumes,
    Shapes,
    Matrices,
    Materials,
    Media,
    Elements,
}

fn new(name: String, title: String) -> Manager {
    Manager { name, title, depth: 3, ..Manager::default() }
}

/// gGeoManager, which is made if there is none.
pub(super) fn current(c: &mut Machine) -> Result<Ref> {
    let mut manager = c.global("gGeoManager")?;
    if !c.is_alive(manager) {
        manager = c.make("TGeoManager", new("Geometry".into(), "default geometry".into()))?;
        c.set_global("gGeoManager", manager)?;
    }
    Ok(manager)
}

fn list(c: &mut Machine, manager: Ref, kind: Kept) -> Result<Ref> {
    c.part(manager, kind as u32, "TObjArray", collections::List::default)
}

pub(super) fn keep(c: &mut Machine, kind: Kept, object: Ref) -> Result<Ref> {
    let manager = current(c)?;
    let list = list(c, manager, kind)?;
    collections::push(c, list, object, "").map(|()| object)
}

pub(super) fn kept(c: &mut Machine, kind: Kept) -> Result<Ref> {
    current(c).and_then(|manager| list(c, manager, kind))
}

fn find(c: &mut Machine, kind: Kept) -> Result<Option<Ref>> {
    let list = list(c, c.this(), kind)?;
    collections::find(c, list, &c.text(0)?)
}

pub(super) fn top(c: &Machine) -> Result<Ref> {
    c.get::<Manager>()?
        .top
        .non_null()
        .ok_or_else(|| Error::new("The geometry has no top volume: call SetTopVolume first"))
}

fn destroy(c: &mut Machine) -> Result<()> {
    let manager = c.this();
    if c.global("gGeoManager")? == manager {
        c.set_global("gGeoManager", Ref::NULL)?;
    }
    for kind in [Kept::Volumes, Kept::Shapes, Kept::Matrices, Kept::Materials, Kept::Media] {
        let list = list(c, manager, kind)?;
        let items = std::mem::take(&mut c.edit_at::<collections::List>(list)?.items);
        items.into_iter().try_for_each(|(object, _)| c.delete(object))?;
    }
    Ok(())
}

fn close(c: &mut Machine) -> Result<()> {
    let notices = document::geometry(c, top(c)?, false)?.notices();
    notices.iter().for_each(|notice| c.warn(&format!("Warning in <TGeoManager::CloseGeometry>: {notice}")));
    let mut own = c.edit::<Manager>()?;
    (own.is_closed, own.navigator) = (true, Navigator::default());
    Ok(())
}

fn export(c: &mut Machine) -> Result<bool> {
    let (name, top) = (c.text(0)?, top(c)?);
    let bytes = match name.rsplit_once('.') {
        Some((_, "gdml")) => document::geometry(c, top, false)?.to_gdml("").map_err(refused)?.into(),
        Some((_, "json")) => Rc::unwrap_or_clone(file_of(c, c.this(), top)?),
        _ => fail!("A geometry can be exported as .gdml or .json, but not as {name}"),
    };
    c.write_file(&name, bytes);
    Ok(true)
}

async fn check_overlaps(c: &mut Machine) -> Result<()> {
    if !c.text(1)?.is_empty() {
        fail!("CheckOverlaps does not support the option {}", c.text(1)?)
    }
    let geometry = document::geometry(c, top(c)?, false)?;
    let (mut check, mut found) = (OverlapCheck::new(&geometry, "", c.number(0)).map_err(refused)?, Vec::new());
    while let Some(more) = check.advance(&geometry).map_err(refused)? {
        found.extend(more);
        c.pause().await?;
    }
    found.sort_by(|a, b| b.size.total_cmp(&a.size));
    c.warn(&format!("Info in <TGeoManager::CheckOverlaps>: Number of illegal overlaps/extrusions : {}", found.len()));
    let line = |own: &rootscope_geometry::Overlap| {
        format!(" = {}: {} and {} ovlp={}\n", own.kind, own.paths[0], own.paths[1], printf::general(own.size))
    };
    c.edit::<Manager>()?.overlaps = found.iter().map(line).collect();
    Ok(())
}

table! {
    /// The geometry that new shapes and volumes belong to.
    pub(super) GLOBAL = "namespace";
    "TGeoManager* gGeoManager = nullptr;";
    "TGeoHMatrix* gGeoIdentity = new TGeoHMatrix(\"Identity\");";
    "typedef TGeoHMatrix TGeoIdentity;";
    "int __geometry_color(int number) {
        TColor* color = gROOT->GetColor(number);
        if (!color) return -1;
        int red = 255 * color->GetRed() + 0.5, green = 255 * color->GetGreen() + 0.5;
        return red << 16 | green << 8 | int(255 * color->GetBlue() + 0.5);
    }";
}

table! {
    /// A geometry. Lengths are in cm, angles in degrees, and densities in g/cm³.
    pub(super) MANAGER = "class TGeoManager : TNamed";
    /// It becomes gGeoManager, and the one before is deleted.
    "TGeoManager(const char* name = \"\", const char* title = \"\")" => |c| {
        let (own, this, old) = (new(c.text(0)?, c.text(1)?), c.this(), c.global("gGeoManager")?);
        c.delete(old)?;
        c.set_global("gGeoManager", this)?;
        own
    };
    "~TGeoManager()" => |c| destroy(c);
    "void SetTopVolume(TGeoVolume* volume)" => |c| {
        let mut own = c.edit::<Manager>()?;
        (own.top, own.navigator) = (c.pointer(0), Navigator::default());
    };
    "TGeoVolume* GetTopVolume|GetMasterVolume() const" => |c| c.get::<Manager>()?.top;
    /// Checks the geometry, and warns of solids that cannot be made.
    "void CloseGeometry(Option_t* option = \"d\")" => |c| close(c);
    "bool IsClosed() const" => |c| c.get::<Manager>()?.is_closed;
    "TGeoVolume* GetVolume|FindVolumeFast(const char* name) const" => |c| find(c, Kept::Volumes);
    "TGeoMaterial* GetMaterial(const char* name) const" => |c| find(c, Kept::Materials);
    "TGeoMedium* GetMedium(const char* name) const" => |c| find(c, Kept::Media);
    "TObjArray* GetListOfVolumes() const" => |c| list(c, c.this(), Kept::Volumes);
    "TObjArray* GetListOfShapes() const" => |c| list(c, c.this(), Kept::Shapes);
    "TObjArray* GetListOfMatrices() const" => |c| list(c, c.this(), Kept::Matrices);
    "TObjArray* GetListOfMaterials() const" => |c| list(c, c.this(), Kept::Materials);
    "TObjArray* GetListOfMedia() const" => |c| list(c, c.this(), Kept::Media);
    "TGeoElementTable* GetElementTable()" => |c| c.part(c.this(), 10, "TGeoElementTable", || crate::machine::Plain);
    /// How many placed volumes there are, with the top one.
    "int GetNNodes()" => |c| document::geometry(c, top(c)?, false)?.nodes();
    /// How many levels are drawn; 0 for all.
    "void SetVisLevel(int levels = 3)" => |c| c.edit::<Manager>()?.depth = if c.int(0) > 0 { c.int(0) } else { 100 };
    "int GetVisLevel() const" => |c| c.get::<Manager>()?.depth;
    /// 0 draws containers too, and 1 only the last level.
    "void SetVisOption(int option = 0)" => |c| match c.int(0) {
        option @ (0 | 1) => c.edit::<Manager>()?.shows_containers = option == 0,
        option => fail!("SetVisOption does not support the option {option}"),
    };
    /// Does nothing: the view has its own settings for this.
    "void SetTopVisible(bool visible = true) {}";
    /// Does nothing: the view chooses its own detail, and draws any number of nodes.
    "void SetNsegments|SetMaxVisNodes(int count = 0)" => |_| ();
    /// Does nothing: only faults are reported.
    "static void SetVerboseLevel(int level) {}";
    /// Offers the geometry as a .gdml or a .json file.
    "int Export(const char* file, const char* name = \"\", Option_t* option = \"vg\")" => |c| export(c);
    /// In kg. Only composite shapes are sampled.
    "double Weight(double precision = 0.01, Option_t* option = \"va\") { return GetTopVolume()->Weight(); }";
    /// Looks along rays for overlaps and extrusions deeper than the tolerance.
    "void CheckOverlaps(double tolerance = 0.1, Option_t* option = \"\")" => async |c| check_overlaps(c).await;
    "void PrintOverlaps() const" => |c| c.print(&c.get::<Manager>()?.overlaps.concat());
    "virtual void Draw(Option_t* option = \"\") { GetTopVolume()->Draw(option); }";
}
