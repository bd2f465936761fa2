//! Elements, materials, mixtures and media.

use rootscope_model::Style;

use super::*;

/// An element, a material or a mixture.
#[derive(Clone)]
pub(super) struct Material {
    pub name: String,
    title: String,
    pub density: f64,
    /// The Z, the A and the share of the mass of each element.
    pub parts: Vec<[f64; 3]>,
    /// The shares are only in proportion, since they were given as numbers of atoms.
    by_atoms: bool,
    /// The radiation length, or 0 if none was given.
    given_length: f64,
    /// A pattern from 3000 to 3100 gives its transparency.
    pub style: Style,
}
named_native!(
    Material,
    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.style)
    }
);

impl Material {
    fn new(name: String, density: f64, parts: Vec<[f64; 3]>) -> Self {
        Self { name, title: String::new(), density, parts, by_atoms: false, given_length: 0.0, style: Style::PLAIN }
    }

    /// Z or A, averaged by mass.
    fn mean(&self, which: usize) -> f64 {
        self.shares().iter().zip(&self.parts).map(|(share, part)| share * part[which]).sum::<f64>() + 0.0
    }

    /// By GEANT3's formula, which ROOT uses. It is up to 1% from Tsai's.
    pub fn radiation_length(&self) -> f64 {
        let inverse = |(&[z, a, _], share): (&[f64; 3], f64)| {
            let s = (z / 137.035_999).powi(2);
            let coulomb = s * (1.0 / (1.0 + s) + 0.20206 - 0.0369 * s + 0.0083 * s * s - 0.002 * s * s * s);
            let (nuclear, electronic) = ((183.0 / z.cbrt()).ln() - coulomb, (1440.0 / z.cbrt().powi(2)).ln());
            if z < 0.9 { 0.0 } else { share * 1.396_21e-3 * z * (z * nuclear + electronic) / a }
        };
        let total: f64 = self.parts.iter().zip(self.shares()).map(inverse).sum();
        if self.given_length > 0.0 { self.given_length } else { (total * self.density).abs().recip().min(1e30) }
    }

    pub fn shares(&self) -> Vec<f64> {
        let total = if self.by_atoms { self.parts.iter().map(|part| part[2]).sum() } else { 1.0 };
        self.parts.iter().map(|part| part[2] / total).collect()
    }
}

#[derive(Clone)]
pub(super) struct Medium {
    pub name: String,
    title: String,
    number: i64,
    pub material: Ref,
}
named_native!(Medium);

fn material(c: &mut Machine, density: f64, parts: Vec<[f64; 3]>) -> Result<Material> {
    keep(c, Kept::Materials, c.this())?;
    Ok(Material::new(c.text(0)?, density, parts))
}

fn element(c: &mut Machine, z: u32) -> Result<Option<Ref>> {
    let Some((symbol, a)) = rootscope_geometry::element(z) else { return Ok(None) };
    let list = kept(c, Kept::Elements)?;
    c.part(list, z, "TGeoElement", || Material::new(symbol.to_uppercase(), 0.0, vec![[z.into(), a, 1.0]])).map(Some)
}

fn add(c: &Machine, parts: Vec<[f64; 3]>, amount: f64, by_atoms: bool) -> Result<()> {
    let mut own = c.edit::<Material>()?;
    if amount < 0.0 || own.parts.len() > 1000 || !own.parts.is_empty() && own.by_atoms != by_atoms {
        fail!("A mixture takes either shares of its mass or numbers of atoms, which are not negative")
    }
    own.by_atoms = by_atoms;
    for [z, a, share] in parts {
        let mass = amount * if by_atoms { a } else { share };
        match own.parts.iter_mut().find(|part| part[..2] == [z, a]) {
            Some(part) => part[2] += mass,
            None => own.parts.push([z, a, mass]),
        }
    }
    Ok(())
}

fn parts_of(c: &Machine, index: usize) -> Result<Vec<[f64; 3]>> {
    let own = c.object::<Material>(index)?;
    Ok(own.parts.iter().zip(own.shares()).map(|(&[z, a, _], share)| [z, a, share]).collect())
}

table! {
    /// A chemical element.
    pub(super) ELEMENT = "class TGeoElement : TNamed";
    "TGeoElement(const char* name, const char* title, int z, double a)"
        => |c| Material { title: c.text(1)?, ..Material::new(c.text(0)?, 0.0, vec![[c.number(2), c.number(3), 1.0]]) };
    "int Z() const" => |c| c.get::<Material>()?.mean(0);
    "double A() const" => |c| c.get::<Material>()?.mean(1);
}

table! {
    /// The natural elements, with Geant4's masses, which differ from ROOT's from about the fourth digit.
    pub(super) ELEMENTS = "class TGeoElementTable : TObject";
    "TGeoElement* GetElement(int z)" => |c| element(c, c.int(0) as u32);
    /// By its symbol.
    "TGeoElement* FindElement(const char* symbol) const" => |c| {
        let symbol = c.text(0)?;
        match (1..120)
            .find(|&z| rootscope_geometry::element(z).is_some_and(|own| own.0.eq_ignore_ascii_case(&symbol))) {
            Some(z) => element(c, z),
            None => fail!("No element has the symbol {symbol}"),
        }
    };
}

table! {
    /// A material of one element.
    pub(super) MATERIAL = "class TGeoMaterial : TNamed, TAttFill";
    /// The interaction length is not kept.
    "TGeoMaterial(const char* name, double a = 0, double z = 0, double density = 0, double radiation_length = 0, \
        double interaction_length = 0)"
        => |c| Material { given_length: (-c.number(4)).max(0.0),
            ..material(c, c.number(3), vec![[c.number(2), c.number(1), 1.0]])? };
    "TGeoMaterial(const char* name, TGeoElement* element, double density)"
        => |c| material(c, c.number(2), parts_of(c, 1)?);
    "double GetZ() const" => |c| c.get::<Material>()?.mean(0);
    "double GetA() const" => |c| c.get::<Material>()?.mean(1);
    "double GetDensity() const" => |c| c.get::<Material>()?.density;
    "void SetDensity(double density)" => |c| c.edit::<Material>()?.density = c.number(0);
    "int GetNelements() const" => |c| c.get::<Material>()?.parts.len();
    "bool IsMixture() const" => |c| c.inherits(c.this(), "TGeoMixture");
    /// By GEANT3's formula, as in ROOT, unless the constructor was given a negative one.
    "double GetRadLen() const" => |c| c.get::<Material>()?.radiation_length();
    /// From 0 to 100.
    "void SetTransparency(int percent = 0)"
        => |c| c.edit::<Material>()?.style.fill.pattern = 3000 + c.int(0).clamp(0, 100) as i32;
    "int GetTransparency() const"
        => |c| match c.get::<Material>()?.style.fill.pattern { pattern @ 3000..=3100 => pattern - 3000, _ => 0 };
}

table! {
    /// A material of several elements.
    pub(super) MIXTURE = "class TGeoMixture : TGeoMaterial";
    "TGeoMixture(const char* name, int elements, double density = 0)"
        => |c| material(c, c.number(2).max(0.0), Vec::new());
    /// By its share of the mass.
    "void AddElement(double a, double z, double share)"
        => |c| add(c, vec![[c.number(1), c.number(0), 1.0]], c.number(2), false);
    "void AddElement(TGeoElement* element, double share)" => |c| add(c, parts_of(c, 0)?, c.number(1), false);
    "void AddElement(TGeoMaterial* material, double share)" => |c| add(c, parts_of(c, 0)?, c.number(1), false);
    "void AddElement(TGeoElement* element, int atoms)" => |c| add(c, parts_of(c, 0)?, c.number(1), true);
    "void DefineElement(int index, double a, double z, double share) { AddElement(a, z, share); }";
    "void DefineElement(int index, TGeoElement* element, double share) { AddElement(element, share); }";
    "void DefineElement(int index, int z, int atoms) {
        AddElement(gGeoManager->GetElementTable()->GetElement(z), atoms);
    }";
}

table! {
    /// A material as volumes refer to it.
    pub(super) MEDIUM = "class TGeoMedium : TNamed";
    /// The parameters of tracking are not kept.
    "TGeoMedium(const char* name, int number, const TGeoMaterial* material, double* parameters = nullptr)" => |c| {
        keep(c, Kept::Media, c.this())?;
        Medium { name: c.text(0)?, title: String::new(), number: c.int(1), material: c.pointer(2) }
    };
    "TGeoMaterial* GetMaterial() const" => |c| c.get::<Medium>()?.material;
    "int GetId() const" => |c| c.get::<Medium>()?.number;
}
