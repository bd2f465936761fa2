//! Materials, their radiation lengths, and those that Geant4 knows by name.

/// `crates/fixtures/generate` asks Geant4 for these. An element's line has `E`, its symbol, Z and A. A material's has
/// `M`, its name, its density, and Z and the share of the mass for each element.
const KNOWN: &str = include_str!("../tables/materials.txt");

/// Colours that are easy to tell apart, for volumes that have none.
const COLORS: [u32; 12] = [
    0x5b8fd0, 0xe8a04a, 0x6fb56b, 0xd96a62, 0x9c82c9, 0x62bfc0, 0xd9c750, 0xd98cb8, 0xa5836a, 0x8fa3b5, 0xa9c75d,
    0x4f9c8a,
];

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Element {
    pub name: String,
    pub z: f64,
    /// In g/mol.
    pub a: f64,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Material {
    pub name: String,
    /// None if the file only names the material.
    pub density: Option<f64>,
    pub radiation_length: Option<f64>,
    /// With their shares of the mass.
    pub elements: Vec<(Element, f64)>,
}

static ELEMENTS: std::sync::LazyLock<Vec<(&str, Vec<f64>)>> = std::sync::LazyLock::new(|| known("E").collect());

fn known(tag: &'static str) -> impl Iterator<Item = (&'static str, Vec<f64>)> {
    let lines = KNOWN.lines().filter_map(move |line| line.strip_prefix(tag)?.trim_start().split_once(' '));
    lines.map(|(name, numbers)| (name, numbers.split(' ').filter_map(|number| number.parse().ok()).collect()))
}

impl Element {
    fn find(wanted: impl Fn(&str, f64) -> bool) -> Option<Self> {
        let (name, numbers) = ELEMENTS.iter().find(|(name, numbers)| wanted(name, numbers[0]))?;
        Some(Self { name: (*name).into(), z: numbers[0], a: numbers[1] })
    }

    /// Named by its symbol, unless it is an average of several.
    pub fn numbered(z: f64, a: f64) -> Self {
        Self { name: Self::find(|_, own| own == z).map_or_else(|| format!("Z={z:.2}"), |known| known.name), z, a }
    }

    pub fn by_symbol(symbol: &str) -> Option<Self> {
        Self::find(|name, _| name == symbol)
    }

    /// In cm²/g, by Tsai's formula (Particle Data Group, "Passage of particles through matter").
    fn inverse_radiation_length(&self) -> f64 {
        let z = self.z;
        let [elastic, inelastic] = match z.round() as i64 {
            ..=0 => return 0.0,
            1 => [5.31, 6.144],
            2 => [4.79, 5.621],
            3 => [4.74, 5.805],
            4 => [4.71, 5.924],
            _ => [(184.15 / z.cbrt()).ln(), (1194.0 / z.cbrt().powi(2)).ln()],
        };
        let s = (z / 137.035_999).powi(2);
        let coulomb = s * (1.0 / (1.0 + s) + 0.20206 - 0.0369 * s + 0.0083 * s * s - 0.002 * s * s * s);
        (z * z * (elastic - coulomb) + z * inelastic) / (716.408 * self.a)
    }
}

impl Material {
    /// The shares need not add up to one.
    pub fn new(name: &str, density: f64, parts: Vec<(Element, f64)>) -> Self {
        let total: f64 = parts.iter().map(|part| part.1).sum();
        let mut elements: Vec<(Element, f64)> = Vec::new();
        for (element, share) in parts {
            match elements.iter_mut().find(|known| known.0 == element) {
                Some(known) => known.1 += share / total,
                None => elements.push((element, share / total)),
            }
        }
        let inverse: f64 = elements.iter().map(|(element, share)| share * element.inverse_radiation_length()).sum();
        let radiation_length =
            Some(1.0 / (inverse * density).abs()).filter(|length| !length.is_nan() && !elements.is_empty());
        Self { name: name.into(), density: Some(density), radiation_length, elements }
    }

    /// One of Geant4's, whose names start with `G4_`.
    pub fn built_in(name: &str) -> Option<Self> {
        let (_, numbers) = known("M").find(|line| line.0 == name)?;
        let parts = numbers[1..].chunks(2).map(|part| Some((Element::find(|_, z| z == part[0])?, part[1])));
        Some(Self::new(name, numbers[0], parts.collect::<Option<_>>()?))
    }

    pub fn is_gas(&self) -> bool {
        self.density.is_some_and(|density| density < 0.01)
    }
}

/// The symbol of the element with an atomic number, and its natural mass in g/mol.
pub fn element(z: u32) -> Option<(String, f64)> {
    Element::find(|_, own| own == f64::from(z)).map(|element| (element.name, element.a))
}

pub(crate) fn color_of_material(number: usize) -> [u8; 3] {
    let [_, color @ ..] = COLORS[number % COLORS.len()].to_be_bytes();
    color
}
