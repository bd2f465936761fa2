//! Vectors of two to four dimensions in each system of coordinates.

use std::f64::consts::{PI, TAU};

use super::*;

/// GenVector gives a vector along z a pseudorapidity of z plus or minus this, so that z is not lost.
const ETA_ON_AXIS: f64 = 22756.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum System {
    Cartesian,
    /// r and φ in a plane.
    Flat,
    /// r, θ and φ.
    Polar,
    /// ρ, η and φ.
    Eta,
    /// ρ, z and φ.
    Cylindrical,
}

/// A coordinate that is stored is given back as it is: a small mass would not survive the way through the energy.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Vector {
    system: System,
    /// Whether the fourth value is a mass, and not an energy.
    has_mass: bool,
    pub dimensions: usize,
    pub values: [f64; 4],
}

impl Native for Vector {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(*self))
    }

    fn numbers(&mut self, _field: u32) -> Option<&mut [f64]> {
        Some(&mut self.values[..self.dimensions])
    }
}

/// Into the range from −π to π.
pub(super) fn wrapped(angle: f64) -> f64 {
    if angle > -PI && angle <= PI { angle } else { angle - TAU * (angle / TAU + 0.5).floor() }
}

pub(super) fn signed_root(square: f64) -> f64 {
    if square < 0.0 { -(-square).sqrt() } else { square.sqrt() }
}

impl Vector {
    pub fn of_class(class: &str) -> Self {
        let class = short(class);
        let (system, dimensions) = match class.trim_end_matches("Vector").trim_end_matches("Point") {
            "TVector2" | "XY" => (System::Cartesian, 2),
            "Polar2D" => (System::Flat, 2),
            "TVector3" | "XYZ" => (System::Cartesian, 3),
            "Polar3D" => (System::Polar, 3),
            "RhoEtaPhi" => (System::Eta, 3),
            "RhoZPhi" => (System::Cylindrical, 3),
            "PtEtaPhiE" | "PtEtaPhiM" => (System::Eta, 4),
            _ => (System::Cartesian, 4),
        };
        Self { system, has_mass: class.ends_with("MVector"), dimensions, values: [0.0; 4] }
    }

    pub fn spatial(own: Vector3<f64>) -> Self {
        Self { dimensions: 3, ..Self::lorentz(own.push(0.0)) }
    }

    pub fn lorentz(own: Vector4<f64>) -> Self {
        Self { system: System::Cartesian, has_mass: false, dimensions: 4, values: own.into() }
    }

    /// In the same system, with these coordinates of it.
    pub fn with(mut self, values: &[f64]) -> Self {
        self.values.iter_mut().zip(values).take(self.dimensions).for_each(|(own, &new)| *own = new);
        match self.system {
            System::Cartesian => {}
            System::Flat => self.values[1] = wrapped(self.values[1]),
            _ => self.values[2] = wrapped(self.values[2]),
        }
        self
    }

    /// Another vector, in this one's system.
    pub fn like(self, other: Self) -> Self {
        let [a, b, c] = match self.system {
            System::Cartesian => other.space().into(),
            System::Flat => [other.rho(), other.phi(), 0.0],
            System::Polar => [other.size(), other.theta(), other.phi()],
            System::Eta => [other.rho(), other.eta(), other.phi()],
            System::Cylindrical => [other.rho(), other.space().z, other.phi()],
        };
        self.with(&[a, b, c, if self.has_mass { other.mass() } else { other.energy() }])
    }

    pub fn placed(self, own: Vector4<f64>) -> Self {
        self.like(Self::lorentz(own))
    }

    pub fn space(&self) -> Vector3<f64> {
        let [a, b, c, _] = self.values;
        let (rho, phi, z) = match self.system {
            System::Cartesian => return Vector3::new(a, b, c),
            System::Flat => (a, b, 0.0),
            System::Polar => (a * b.sin(), c, a * b.cos()),
            System::Eta if a == 0.0 && b.abs() >= ETA_ON_AXIS => (a, c, b - ETA_ON_AXIS.copysign(b)),
            System::Eta => (a, c, a * b.sinh()),
            System::Cylindrical => (a, c, b),
        };
        Vector3::new(rho * phi.cos(), rho * phi.sin(), z)
    }

    pub fn full(&self) -> Vector4<f64> {
        self.space().push(self.energy())
    }

    pub fn rho(&self) -> f64 {
        match self.system {
            System::Cartesian | System::Polar => self.space().xy().norm(),
            _ => self.values[0],
        }
    }

    pub fn size(&self) -> f64 {
        if matches!(self.system, System::Polar | System::Flat) { self.values[0] } else { self.space().norm() }
    }

    pub fn phi(&self) -> f64 {
        match (self.system, self.values) {
            (System::Cartesian, [0.0, 0.0, ..]) => 0.0,
            (System::Cartesian, [x, y, ..]) => y.atan2(x),
            (System::Flat, [_, phi, ..]) | (_, [_, _, phi, _]) => phi,
        }
    }

    pub fn theta(&self) -> f64 {
        if self.system == System::Polar { self.values[1] } else { self.rho().atan2(self.space().z + 0.0) }
    }

    pub fn eta(&self) -> f64 {
        if self.system == System::Eta {
            return self.values[1];
        }
        match (self.rho(), self.space().z) {
            (0.0, 0.0) => 0.0,
            (0.0, z) => z + ETA_ON_AXIS.copysign(z),
            (rho, z) => (z / rho).asinh(),
        }
    }

    pub fn energy(&self) -> f64 {
        let square = || self.space().norm_squared() + self.mass_squared();
        if self.has_mass { square().clamp(0.0, f64::INFINITY).sqrt() } else { self.values[3] }
    }

    pub fn mass_squared(&self) -> f64 {
        let last = self.values[3];
        if self.has_mass { last * last.abs() } else { last * last - self.space().norm_squared() }
    }

    pub fn mass(&self) -> f64 {
        if self.has_mass { self.values[3] } else { signed_root(self.mass_squared()) }
    }

    /// With the metric (−, −, −, +) if it has four dimensions.
    pub fn dot(&self, other: &Self) -> f64 {
        let spatial = self.space().dot(&other.space());
        if self.dimensions == 4 { self.energy() * other.energy() - spatial } else { spatial }
    }

    pub fn scaled(mut self, factor: f64) -> Self {
        if factor < 0.0 || matches!(self.system, System::Cylindrical) || self.rho() == 0.0 {
            return self.placed(self.full() * factor);
        }
        let lengths: &[usize] = if self.system == System::Cartesian { &[0, 1, 2, 3] } else { &[0, 3] };
        lengths.iter().for_each(|&at| self.values[at] *= factor);
        self
    }

    pub fn unit(self) -> Self {
        if self.size() > 0.0 { self.scaled(self.size().recip()) } else { self }
    }

    pub fn cosine(&self, other: &Self) -> Option<f64> {
        let sizes = (self.space().norm_squared() * other.space().norm_squared()).sqrt();
        (sizes != 0.0).then(|| (self.space().dot(&other.space()) / sizes).clamp(-1.0, 1.0))
    }

    pub fn rapidity(&self) -> f64 {
        let (energy, z) = (self.energy(), self.space().z);
        ((energy + z) / (energy - z)).ln() / 2.0
    }

    /// The square of its distance from an axis.
    pub fn across_squared(&self, axis: &Self) -> f64 {
        (self.space().norm_squared() - self.space().dot(&axis.unit().space()).powi(2)).max(0.0)
    }
}

#[inline]
pub(super) fn this(c: &Machine) -> Result<Vector> {
    Ok(*c.get::<Vector>()?)
}

#[inline]
pub(super) fn at(c: &Machine, index: usize) -> Result<Vector> {
    Ok(*c.object::<Vector>(index)?)
}

/// Replaces `this`, and gives its address.
pub(super) fn change(c: &Machine, new: impl FnOnce(Vector) -> Result<Vector>) -> Result<Ref> {
    let new = new(this(c)?)?;
    *c.edit()? = new;
    Ok(c.this())
}

/// Sets the stored coordinate at a place to the first argument.
pub(super) fn set(c: &Machine, place: usize) -> Result<Ref> {
    change(c, |own| {
        Ok(own.with(&std::array::from_fn::<_, 4, _>(|at| if at == place { c.number(0) } else { own.values[at] })))
    })
}

/// Sets the stored coordinate that the method is named for.
pub(super) fn set_named(c: &Machine) -> Result<Ref> {
    let (own, name) = (this(c)?, c.called());
    let [a, b, third] = match own.system {
        System::Cartesian => ["X Px", "Y Py", "Z Pz"],
        System::Flat => ["R", "Phi", ""],
        System::Polar => ["R", "Theta", "Phi"],
        System::Eta => ["Rho Pt", "Eta", "Phi"],
        System::Cylindrical => ["Rho", "Z", "Phi"],
    };
    let is_named = |names: &&str| names.split(' ').any(|known| known == &name[3..]);
    match [a, b, third, if own.has_mass { "M" } else { "E T" }].iter().position(is_named) {
        Some(place) => set(c, place),
        None => fail!("{name} sets no coordinate that a {} stores", c.called_class()),
    }
}
