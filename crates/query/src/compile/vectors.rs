//! TVector2, TVector3, TLorentzVector and the GenVector classes: their methods, as formulas about their members.

use rootscope_formula::{Dialect, Kind, Operator, Term};

use super::{Compiler, Item, Made, Stored, Value};

/// Lower-case names of methods, and their formula.
type Formulas = &'static [(&'static str, &'static str)];

/// A system of coordinates.
#[derive(Debug)]
struct System {
    /// A part of the name of each class that has it.
    classes: &'static [&'static str],
    /// The method that gives each coordinate, and the member that holds it.
    coordinates: Formulas,
    formulas: Formulas,
}

const CYLINDRICAL: Formulas =
    &[("x", "pt*cos(phi)"), ("y", "pt*sin(phi)"), ("z", "pt*sinh(eta)"), ("t", "sqrt(max(p2+m*abs(m),0.))")];
const MASSIVE: Formulas = &[("t", "sqrt(max(p2+m*abs(m),0.))")];
const SPHERICAL: Formulas = &[("x", "p*sin(theta)*cos(phi)"), ("y", "p*sin(theta)*sin(phi)"), ("z", "p*cos(theta)")];

const XYZT: &System = &System {
    classes: &["PxPyPzE4D", "PxPyPzEVector", "XYZTVector"],
    coordinates: &[("x", "fX"), ("y", "fY"), ("z", "fZ"), ("t", "fT")],
    formulas: &[],
};
const XYZ: &System = &System {
    classes: &["Cartesian3D", "XYZVector", "XYZPoint", "TVector3"],
    coordinates: &[("x", "fX"), ("y", "fY"), ("z", "fZ")],
    formulas: &[],
};
const XY: &System =
    &System { classes: &["Cartesian2D", "XYVector"], coordinates: &[("x", "fX"), ("y", "fY")], formulas: &[] };

const SYSTEMS: [&System; 12] = [
    XYZT,
    XYZ,
    XY,
    &System {
        classes: &["TLorentzVector"],
        coordinates: &[("x", "fP.fX"), ("y", "fP.fY"), ("z", "fP.fZ"), ("t", "fE")],
        formulas: &[("rho", "p")],
    },
    &System { classes: &["TVector2"], coordinates: XY.coordinates, formulas: &[("phi", "pi+atan2(-y,-x)")] },
    &System {
        classes: &["PtEtaPhiM"],
        coordinates: &[("pt", "fPt"), ("eta", "fEta"), ("phi", "fPhi"), ("m", "fM")],
        formulas: CYLINDRICAL,
    },
    &System {
        classes: &["PtEtaPhiE"],
        coordinates: &[("pt", "fPt"), ("eta", "fEta"), ("phi", "fPhi"), ("t", "fE")],
        formulas: CYLINDRICAL,
    },
    &System {
        classes: &["PxPyPzM"],
        coordinates: &[("x", "fX"), ("y", "fY"), ("z", "fZ"), ("m", "fM")],
        formulas: MASSIVE,
    },
    &System {
        classes: &["CylindricalEta3D", "RhoEtaPhi"],
        coordinates: &[("pt", "fRho"), ("eta", "fEta"), ("phi", "fPhi")],
        formulas: CYLINDRICAL.split_at(3).0,
    },
    &System {
        classes: &["Cylindrical3D", "RhoZPhi"],
        coordinates: &[("pt", "fRho"), ("z", "fZ"), ("phi", "fPhi")],
        formulas: CYLINDRICAL.split_at(2).0,
    },
    &System {
        classes: &["Polar3D"],
        coordinates: &[("p", "fR"), ("theta", "fTheta"), ("phi", "fPhi")],
        formulas: SPHERICAL,
    },
    &System {
        classes: &["Polar2D"],
        coordinates: &[("pt", "fR"), ("phi", "fPhi")],
        formulas: CYLINDRICAL.split_at(2).0,
    },
];

/// The methods that come with the second, third and fourth dimension. Names after `o.` are about the argument.
const METHODS: [Formulas; 3] = [
    &[
        ("px", "x"),
        ("py", "y"),
        ("perp2 pt2 mod2 mag2", "x*x+y*y"),
        ("pt", "sqrt(perp2)"),
        ("perp rho mod r", "pt"),
        ("phi", "atan2(y,x)"),
        ("deltaphi", "TVector2::Phi_mpi_pi(phi-o.phi)"),
        ("dot", "x*o.x+y*o.y"),
    ],
    &[
        ("pz", "z"),
        ("p2 mag2", "perp2+z*z"),
        ("p", "sqrt(p2)"),
        ("mag r", "p"),
        ("theta", "atan2(pt,z)"),
        ("costheta", "p==0 ? 1. : z/p"),
        // Along the beam, ROOT's vectors give a huge number instead of infinity.
        ("eta", "pt>0 ? asinh(z/pt) : z==0 ? 0. : copysign(1e11,z)"),
        ("pseudorapidity", "eta"),
        ("deltar dretaphi", "hypot(eta-o.eta,deltaphi)"),
        ("dot spatial", "x*o.x+y*o.y+z*o.z"),
        ("angle", "p*o.p>0 ? acos(TMath::Range(-1,1,spatial/(p*o.p))) : 0."),
    ],
    &[
        ("e energy", "t"),
        ("m2 mag2", "t*t-p2"),
        ("m", "copysign(sqrt(abs(m2)),m2)"),
        ("mass mag", "m"),
        ("mt2", "t*t-z*z"),
        ("mt", "copysign(sqrt(abs(mt2)),mt2)"),
        ("et2", "perp2==0 ? 0. : t*t*perp2/p2"),
        ("et", "copysign(sqrt(et2),t)"),
        ("rapidity", "0.5*log((t+z)/(t-z))"),
        ("beta", "p/t"),
        ("gamma", "1/sqrt(1-p2/(t*t))"),
        ("plus", "t+z"),
        ("minus", "t-z"),
        ("dot", "t*o.t-spatial"),
    ],
];

#[derive(Debug, Clone)]
pub(crate) struct Vector {
    system: &'static System,
    coordinates: Vec<Value>,
}

fn system(class: &str) -> Option<&'static System> {
    let is_roots = class.starts_with("ROOT::Math::") && !class.contains("VectorUtil");
    let matches = |part: &&str| if part.starts_with('T') { *part == class } else { is_roots && class.contains(part) };
    SYSTEMS.into_iter().find(|system| system.classes.iter().any(matches))
}

impl Vector {
    fn new(system: &'static System, coordinates: Vec<Value>) -> Self {
        let double = |value: Value| Value::new(value.expression.to(Kind::Double), value.depth);
        Self { system, coordinates: coordinates.into_iter().map(double).collect() }
    }

    /// The vector of a class such as `ROOT::Math::PtEtaPhiMVector`.
    pub fn construct(class: &str, coordinates: Vec<Value>) -> Made<Self> {
        match system(class).ok_or_else(|| format!("Objects of class {class} cannot be made"))? {
            system if system.coordinates.len() == coordinates.len() => Ok(Self::new(system, coordinates)),
            system => Err(format!("{class} takes {} arguments, not {}", system.coordinates.len(), coordinates.len())),
        }
    }

    pub fn first(mut self) -> Value {
        self.coordinates.swap_remove(0)
    }

    pub fn map(self, change: impl FnMut(Value) -> Made<Value>) -> Made<Self> {
        Ok(Self { system: self.system, coordinates: self.coordinates.into_iter().map(change).collect::<Made<_>>()? })
    }

    /// The value of a method, by its name in lower case.
    pub fn get(&self, name: &str, other: Option<&Self>) -> Made<Value> {
        if let Some(name) = name.strip_prefix("o.") {
            return other.ok_or("This method takes another vector")?.get(name, None);
        }
        if let Some(at) = self.system.coordinates.iter().position(|(coordinate, _)| *coordinate == name) {
            return Ok(self.coordinates[at].clone());
        }
        let mut formulas =
            self.system.formulas.iter().chain(METHODS[..self.coordinates.len() - 1].iter().rev().copied().flatten());
        let (_, formula) = formulas
            .find(|(names, _)| names.split(' ').any(|known| known == name))
            .ok_or_else(|| format!("The method {name} of this vector is not supported"))?;
        Value::formula(formula, &mut |name| self.get(name, other))
    }

    /// In its first so many Cartesian coordinates.
    pub fn cartesian(&self, dimensions: usize) -> Made<Self> {
        let system = match self.system {
            own if own.classes[0].starts_with('T') && own.coordinates.len() == dimensions => own,
            _ => [XY, XYZ, XYZT][dimensions - 2],
        };
        Ok(Self::new(system, system.coordinates.iter().map(|(name, _)| self.get(name, None)).collect::<Made<_>>()?))
    }

    pub fn combined(&self, operator: Operator, other: &Self) -> Made<Self> {
        let dimensions = self.coordinates.len();
        if other.coordinates.len() != dimensions {
            return Err("These vectors have different numbers of dimensions".into());
        }
        let mut others = other.cartesian(dimensions)?.coordinates.into_iter();
        self.cartesian(dimensions)?.map(|own| {
            Value::of_term(&Term::Binary(operator), [own].into_iter().chain(others.next()).collect(), Dialect::Cpp)
        })
    }
}

impl Compiler<'_, '_> {
    fn system_of(&self, stored: &Stored) -> Option<&'static System> {
        let tree = &self.binder.tables[stored.table].tree;
        let class = tree.class(&stored.place);
        let base =
            ["TLorentzVector", "TVector3", "TVector2"].into_iter().find(|base| tree.schema().inherits(&class, base));
        system(base.unwrap_or(&class)).filter(|_| stored.is_object())
    }

    pub(super) fn is_vector(&self, item: &Item) -> bool {
        matches!(item, Item::Vector(_)) || matches!(item, Item::Stored(stored) if self.system_of(stored).is_some())
    }

    /// A stored vector as one that can be computed with; anything else as it is.
    pub(super) fn as_vector(&mut self, item: Item) -> Made<Item> {
        let Item::Stored(stored) = &item else { return Ok(item) };
        let Some(system) = self.system_of(stored) else { return Ok(item) };
        let is_generic = self.binder.tables[stored.table].tree.class(&stored.place).starts_with("ROOT::Math::");
        let mut coordinates = Vec::new();
        for (_, member) in system.coordinates {
            let found =
                self.member(item.clone(), &format!("{}{member}", if is_generic { "fCoordinates." } else { "" }))?;
            coordinates.push(self.number(found)?);
        }
        Ok(Item::Vector(Vector::new(system, coordinates)))
    }

    pub(super) fn vector_method(&mut self, vector: Item, name: &str, arguments: &[Item]) -> Made<Item> {
        let arguments = arguments.iter().map(|item| self.as_vector(item.clone())).collect::<Made<Vec<_>>>()?;
        let name = &*name.to_ascii_lowercase();
        let is_binary = ["deltaphi", "deltar", "dretaphi", "dot", "angle"].contains(&name);
        match (vector, &arguments[..]) {
            (Item::Vector(vector), []) if name == "vect" => vector.cartesian(3).map(Item::Vector),
            (Item::Vector(vector), []) => vector.get(name, None).map(Item::Value),
            (Item::Vector(vector), [Item::Vector(other)]) if is_binary => {
                vector.get(name, Some(other)).map(Item::Value)
            }
            _ => Err(format!("The method {name} of a vector is not supported with these arguments")),
        }
    }

    pub(super) fn vector_arithmetic(&mut self, term: &Term, operands: Vec<Item>) -> Made<Vector> {
        let scaled = |vector: &Vector, formula, by: Value| {
            vector.cartesian(vector.coordinates.len())?.map(|own| Value::about(formula, &[own, by.clone()]))
        };
        match (term, &operands[..]) {
            (Term::Binary(operator @ (Operator::Add | Operator::Subtract)), [Item::Vector(a), Item::Vector(b)]) => {
                a.combined(*operator, b)
            }
            (Term::Negate, [Item::Vector(vector)]) => scaled(vector, "a*b", Value::integer(-1)),
            (Term::Binary(Operator::Multiply), [Item::Vector(vector), by] | [by, Item::Vector(vector)]) => {
                scaled(vector, "a*b", self.number(by.clone())?)
            }
            (Term::Binary(Operator::Divide), [Item::Vector(vector), by]) => {
                scaled(vector, "a/b", self.number(by.clone())?)
            }
            _ => {
                Err("Vectors can only be added, subtracted and scaled; call a method such as Pt() for a number".into())
            }
        }
    }

    /// A constructor, or one of ROOT::Math::VectorUtil's functions, if `name` is one.
    pub(super) fn vector_function(&mut self, name: &str, arguments: &[Item]) -> Option<Made<Item>> {
        let constructed = name.split_once("Construct<").map(|(_, class)| class.trim_end_matches('>').trim());
        if let Some(class) = constructed.or(system(name).map(|_| name)) {
            return Some(
                self.numbers(arguments.to_vec()).and_then(|values| Vector::construct(class, values)).map(Item::Vector),
            );
        }
        let [a, b] = arguments else { return None };
        let function = name.split_once("VectorUtil::")?.1;
        Some(self.as_vector(a.clone()).and_then(|a| {
            let b = self.as_vector(b.clone())?;
            match function {
                "InvariantMass" => {
                    let sum = self.vector_arithmetic(&Term::Binary(Operator::Add), vec![a, b])?;
                    sum.get("m", None).map(Item::Value)
                }
                // Unlike the method, this is the second's angle less the first's.
                "DeltaPhi" | "DeltaR" | "Angle" => self.vector_method(b, function, &[a]),
                _ => Err(format!("The function {name} is not supported")),
            }
        }))
    }
}
