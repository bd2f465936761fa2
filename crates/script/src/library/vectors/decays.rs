//! TGenPhaseSpace: decays by Raubold and Lynch's method, as in James, "Monte Carlo phase space" (CERN 68-15).

use std::f64::consts::TAU;

use rootscope_math::Random;

use super::transforms::{boost, turn};
use super::*;

const MOST_PRODUCTS: usize = 18;

#[derive(Debug, Clone, Default)]
struct Decay {
    masses: Vec<f64>,
    /// The parent's mass less those of the products.
    released: f64,
    beta: Vector3<f64>,
}
math::plain_native!(Decay);

/// Of each product of a decay into two.
fn momentum(parent: f64, a: f64, b: f64) -> f64 {
    ((parent.powi(2) - (a + b).powi(2)) * (parent.powi(2) - (a - b).powi(2))).max(0.0).sqrt() / (2.0 * parent)
}

impl Decay {
    /// The mass of the first products together, if so much of the released energy is theirs.
    fn joint_mass(&self, count: usize, share: f64) -> f64 {
        self.masses[..count].iter().sum::<f64>() + share * self.released
    }

    /// Scales weights so that none is above 1.
    fn scale(&self) -> f64 {
        let most = |at: usize| momentum(self.joint_mass(at + 1, 1.0), self.joint_mass(at, 0.0), self.masses[at]);
        (1..self.masses.len()).map(most).product::<f64>().recip()
    }

    /// Products are added one at a time, each recoiling along y against all before it in their common frame.
    fn generate(&self, random: &mut Random) -> (f64, Vec<Vector4<f64>>) {
        let mut shares: Vec<_> = self.masses[2..].iter().map(|_| random.uniform()).chain([0.0, 1.0]).collect();
        shares.sort_by(f64::total_cmp);
        let (mut weight, mut products) = (self.scale(), Vec::new());
        for at in 1..self.masses.len() {
            let (before, mass) = (self.joint_mass(at, shares[at - 1]), self.masses[at]);
            let size = momentum(self.joint_mass(at + 1, shares[at]), before, mass);
            if at == 1 {
                products.push(Vector4::new(0.0, size, 0.0, size.hypot(before)));
            } else {
                let recoil = boost(Vector3::y() * size / size.hypot(before));
                products.iter_mut().for_each(|product| *product = recoil * *product);
            }
            products.push(Vector4::new(0.0, -size, 0.0, size.hypot(mass)));
            let tilt = turn(Vector3::z(), random.between(-1.0, 1.0).acos());
            let rotation = turn(-Vector3::y(), random.between(0.0, TAU)) * tilt;
            products.iter_mut().for_each(|product| *product = rotation * *product);
            weight *= size;
        }
        let flight = boost(self.beta);
        (weight, products.into_iter().map(|product| flight * product).collect())
    }
}

fn product(c: &mut Machine, index: usize) -> Result<Ref> {
    c.part(c.this(), index as u32, "TLorentzVector", || Vector::lorentz(Vector4::zeros()))
}

table! {
    /// Random decays into up to 18 particles. With the same state of gRandom they are ROOT's.
    pub(super) PHASE_SPACE = "class TGenPhaseSpace : TObject";
    "TGenPhaseSpace()" => |_| Decay::default();
    /// False if the products are too heavy.
    "bool SetDecay(const TLorentzVector& parent, int count, const double* masses, Option_t* option = \"\")" => |c| {
        if !c.text(3)?.is_empty() { fail!("SetDecay does not support the option {}", c.text(3)?) }
        let (parent, masses) = (at(c, 0)?, c.numbers(2, c.count(1)?)?);
        let released = parent.mass() - masses.iter().sum::<f64>();
        let is_possible = released > 0.0 && (2..=MOST_PRODUCTS).contains(&masses.len());
        *c.edit()? = if is_possible { Decay { masses, released, beta: parent.space() / parent.energy() } }
            else { Decay::default() };
        is_possible
    };
    /// Makes a decay, and gives its weight.
    "double Generate()" => |c| {
        let decay = c.get::<Decay>()?.clone();
        if decay.masses.is_empty() { fail!("Generate needs a SetDecay that has succeeded") }
        let (weight, products) = math::with_random(c, Ref::NULL, |random| decay.generate(random))?;
        for (index, own) in products.into_iter().enumerate() {
            let object = product(c, index)?;
            *c.edit_at(object)? = Vector::lorentz(own);
        }
        weight
    };
    "TLorentzVector* GetDecay(int index)" => |c| {
        let index = c.index(0, c.get::<Decay>()?.masses.len())?;
        product(c, index)
    };
    "int GetNt() const" => |c| c.get::<Decay>()?.masses.len();
    "double GetWtMax() const" => |c| c.get::<Decay>()?.scale();
}
