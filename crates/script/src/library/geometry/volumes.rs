//! Volumes, and the nodes that place them.

use rootscope_model::Style;

use super::manager::Manager;
use super::materials::Medium;
use super::*;

#[derive(Clone)]
pub(super) struct Volume {
    pub name: String,
    title: String,
    /// An assembly has none.
    pub shape: Ref,
    pub medium: Ref,
    pub style: Style,
    pub is_visible: bool,
    pub shows_daughters: bool,
    pub shows_containers: bool,
    is_traced: bool,
    pub nodes: Vec<Ref>,
}
named_native!(
    Volume,
    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.style)
    }
);

#[derive(Clone, Default)]
pub(super) struct Node {
    pub name: String,
    title: String,
    pub volume: Ref,
    mother: Ref,
    pub matrix: Ref,
    number: i64,
    pub may_overlap: bool,
    pub is_hidden: bool,
}
named_native!(Node);

impl Node {
    pub fn new(c: &Machine, volume: Ref, number: i64) -> Result<Self> {
        Ok(Self { name: format!("{}_{number}", c.get_at::<Volume>(volume)?.name), volume, number, ..Self::default() })
    }
}

fn new(name: String, shape: Ref, medium: Ref) -> Volume {
    let (name, title, style, nodes) = (name.trim().into(), String::new(), Style::PLAIN, Vec::new());
    Volume {
        name,
        title,
        shape,
        medium,
        style,
        is_visible: true,
        shows_daughters: true,
        shows_containers: false,
        is_traced: false,
        nodes,
    }
}

pub(super) fn make(c: &mut Machine, name: String, shape: Ref, medium: Ref) -> Result<Ref> {
    let volume = c.make("TGeoVolume", new(name, shape, medium))?;
    keep(c, Kept::Volumes, volume)
}

/// Puts a volume into `this`.
pub(super) fn place(c: &mut Machine, volume: Ref, number: i64, matrix: Ref, may_overlap: bool) -> Result<Ref> {
    let (mother, manager) = (c.this(), manager::current(c)?);
    let node = Node { mother, matrix, may_overlap, ..Node::new(c, volume, number)? };
    matrix.non_null().map(|matrix| placings::register(c, matrix)).transpose()?;
    let node = c.make("TGeoNode", node)?;
    c.edit::<Volume>()?.nodes.push(node);
    c.edit_at::<Manager>(manager)?.navigator.forget();
    // The volume owns it. No node is looked up by this key.
    c.attach(mother, 0, node)
}

fn daughter_named(c: &Machine) -> Result<Option<Ref>> {
    let name = c.text(0)?;
    Ok(c.get::<Volume>()?.nodes.iter().copied().find(|&node| objects::name_of(c, node).is_ok_and(|own| own == name)))
}

/// Shows or hides it and its daughters, but not theirs.
fn hide_all(c: &Machine) -> Result<()> {
    let nodes = c.get::<Volume>()?.nodes.clone();
    c.edit::<Volume>()?.is_visible = !c.flag(0);
    nodes.into_iter().try_for_each(|node| {
        c.edit_at::<Volume>(c.get_at::<Node>(node)?.volume)?.is_visible = !c.flag(0);
        Ok(())
    })
}

async fn weight(c: &mut Machine) -> Result<f64> {
    let geometry = document::geometry(c, c.this(), false)?;
    while geometry.prepare_weight("").map_err(refused)? > 0 {
        c.pause().await?;
    }
    let weight = geometry.weight("").map_err(refused)?;
    weight.notices.iter().for_each(|notice| c.warn(&format!("Warning in <TGeoVolume::Weight>: {notice}")));
    Ok(weight.kilograms)
}

table! {
    /// A shape with a medium, and the volumes within it. It is drawn in its line's colour.
    pub(super) VOLUME = "class TGeoVolume : TNamed, TAttLine, TAttFill";
    "TGeoVolume(const char* name, const TGeoShape* shape, const TGeoMedium* medium = nullptr)" => |c| {
        c.object::<shapes::Figure>(1)?;
        keep(c, Kept::Volumes, c.this())?;
        new(c.text(0)?, c.pointer(1), c.pointer(2))
    };
    "TGeoNode* AddNode(TGeoVolume* volume, int copy, TGeoMatrix* matrix = nullptr, Option_t* option = \"\")"
        => |c| place(c, c.pointer(0), c.int(1), c.pointer(2), false);
    /// It may overlap others, which then win.
    "void AddNodeOverlap(TGeoVolume* volume, int copy, TGeoMatrix* matrix = nullptr, Option_t* option = \"\")"
        => |c| place(c, c.pointer(0), c.int(1), c.pointer(2), true);
    /// Fills it with equal cells, and gives their volume. The axes are 1 to 3 for x, y and z, or for r, φ and z.
    "TGeoVolume* Divide(const char* name, int axis, int count, double start, double step)" => |c| divisions::divide(c);
    "TGeoShape* GetShape() const" => |c| c.get::<Volume>()?.shape;
    "TGeoMedium* GetMedium() const" => |c| c.get::<Volume>()?.medium;
    "void SetMedium(TGeoMedium* medium)" => |c| c.edit::<Volume>()?.medium = c.pointer(0);
    "TGeoMaterial* GetMaterial() const"
        => |c| c.get::<Volume>()?.medium.non_null().map(|own| Ok(c.get_at::<Medium>(own)?.material)).transpose();
    "bool IsAssembly() const" => |c| c.get::<Volume>()?.shape.is_null();
    "int GetNdaughters() const" => |c| c.get::<Volume>()?.nodes.len();
    "TGeoNode* GetNode(int index) const" => |c| {
        let own = c.get::<Volume>()?;
        own.nodes[c.index(0, own.nodes.len())?]
    };
    "TGeoNode* GetNode|FindNode(const char* name) const" => |c| daughter_named(c);
    "TObjArray* GetNodes()" => |c| {
        let list = c.part(c.this(), 1, "TObjArray", collections::List::default)?;
        c.edit_at::<collections::List>(list)?.items =
            c.get::<Volume>()?.nodes.iter().map(|&node| (node, String::new())).collect();
        list
    };
    "int CountNodes()" => |c| document::geometry(c, c.this(), false)?.nodes();
    "double Capacity() const { return GetShape()->Capacity(); }";
    "bool Contains(const double* point) const { return GetShape()->Contains(point); }";
    /// In kg. Only composite shapes are sampled.
    "double Weight|WeightA(double precision = 0.01, Option_t* option = \"va\")" => async |c| weight(c).await;
    "void SetVisibility(bool visible = true)" => |c| c.edit::<Volume>()?.is_visible = c.flag(0);
    "void SetInvisible() { SetVisibility(false); }";
    "bool IsVisible() const" => |c| c.get::<Volume>()?.is_visible;
    "void VisibleDaughters|SetVisDaughters(bool visible = true)" => |c| c.edit::<Volume>()?.shows_daughters = c.flag(0);
    "void InvisibleAll(bool hidden = true)" => |c| hide_all(c);
    "void SetVisContainers(bool shown = true)" => |c| c.edit::<Volume>()?.shows_containers = c.flag(0);
    "void SetVisLeaves(bool only = true) { SetVisContainers(!only); }";
    /// Of its material, from 0 to 100.
    "void SetTransparency(int percent = 0) { if (GetMaterial()) GetMaterial()->SetTransparency(percent); }";
    "int GetTransparency() const { return GetMaterial() ? GetMaterial()->GetTransparency() : 0; }";
    /// Opens it in the view of geometries, beside the canvases. The options are that view's.
    "virtual void Draw(Option_t* option = \"\")" => |c| draw(c, c.this(), &c.text(0)?);
    "void Raytrace|SetVisRaytrace(bool traced = true)" => |c| {
        c.edit::<Volume>()?.is_traced = c.flag(0);
        draw(c, c.this(), if c.flag(0) { "raytrace" } else { "" })
    };
    "bool IsRaytracing() const" => |c| c.get::<Volume>()?.is_traced;
}

table! {
    /// A group of volumes with no shape of its own.
    pub(super) ASSEMBLY = "class TGeoVolumeAssembly : TGeoVolume";
    "TGeoVolumeAssembly(const char* name)" => |c| {
        keep(c, Kept::Volumes, c.this())?;
        new(c.text(0)?, Ref::NULL, Ref::NULL)
    };
}

table! {
    /// A volume as it is placed in another.
    pub(super) NODE = "class TGeoNode : TNamed";
    "TGeoVolume* GetVolume() const" => |c| c.get::<Node>()?.volume;
    "TGeoVolume* GetMotherVolume() const" => |c| c.get::<Node>()?.mother;
    "TGeoMatrix* GetMatrix() const" => |c| {
        let own = c.get::<Node>()?.matrix;
        own.non_null().map_or_else(|| c.global("gGeoIdentity"), Ok)
    };
    "int GetNumber() const" => |c| c.get::<Node>()?.number;
    "bool IsOverlapping() const" => |c| c.get::<Node>()?.may_overlap;
    "void SetVisibility(bool visible = true)" => |c| c.edit::<Node>()?.is_hidden = !c.flag(0);
    "TGeoMedium* GetMedium() const { return GetVolume()->GetMedium(); }";
    "int GetNdaughters() const { return GetVolume()->GetNdaughters(); }";
    "TGeoNode* GetDaughter(int index) const { return GetVolume()->GetNode(index); }";
    "void LocalToMaster|LocalToMasterVect|MasterToLocal|MasterToLocalVect(const double* from, double* to) const"
        => |c| {
        let own = placings::matrix(c, c.get::<Node>()?.matrix)?;
        placings::convert(c, own)
    };
}
