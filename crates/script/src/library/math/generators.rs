//! TRandom and its kin.

use std::f64::consts::TAU;

use rootscope_math::Random;

use super::*;

#[derive(Clone)]
struct Generator {
    name: String,
    random: Random,
}

impl Native for Generator {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }
}

/// Draws from a generator, or with null, from gRandom.
pub(crate) fn with_random<T>(c: &mut Machine, generator: Ref, draw: impl FnOnce(&mut Random) -> T) -> Result<T> {
    let generator = generator.non_null().map_or_else(|| c.global("gRandom"), Ok)?;
    Ok(draw(&mut c.edit_at::<Generator>(generator)?.random))
}

#[inline]
fn own<T>(c: &Machine, draw: impl FnOnce(&mut Random) -> T) -> Result<T> {
    Ok(draw(&mut c.edit::<Generator>()?.random))
}

/// The first argument, where 0 asks for a seed that differs each time.
fn seed(c: &mut Machine) -> u32 {
    #[derive(Default)]
    struct Mixed(u64);
    if c.int(0) as u32 != 0 {
        return c.int(0) as u32;
    }
    let state = c.state::<Mixed>();
    let mixed = &mut state.borrow_mut().0;
    *mixed = (*mixed ^ c.host().now().to_bits()).wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
    (*mixed >> 32) as u32 | 1
}

table! {
    /// The generator that histograms and functions use.
    pub(super) GLOBAL = "namespace";
    "TRandom* gRandom = new TRandom3();";
}

table! {
    /// A congruential generator, and the distributions of all generators. A seed gives ROOT's sequence.
    pub(super) RANDOM = "class TRandom : TNamed";
    "TRandom(UInt_t seed = 65539)" => |c| Generator { name: "Random".into(), random: Random::congruential(seed(c)) };
    /// With 0, the seed is taken from the clock.
    "void SetSeed(ULong_t seed = 0)" => |c| { let seed = seed(c); own(c, |random| random.set_seed(seed)) };
    "UInt_t GetSeed() const" => |c| own(c, |random| random.seed());
    /// Between 0 and 1, and never either.
    "double Rndm()" => |c| own(c, Random::uniform);
    "double Rndm(int ignored)" => |c| own(c, Random::uniform);
    "double Uniform(double high = 1)" => |c| own(c, |random| random.between(0.0, c.number(0)));
    "double Uniform(double low, double high)" => |c| own(c, |random| random.between(c.number(0), c.number(1)));
    /// From 0 to one less than the limit.
    "UInt_t Integer(UInt_t limit)" => |c| own(c, |random| random.between(0.0, c.number(0)) as u32);
    "double Exp(double mean)" => |c| own(c, |random| random.exponential(c.number(0)));
    "double Gaus(double mean = 0, double sigma = 1)" => |c| own(c, |random| random.gauss(c.number(0), c.number(1)));
    /// ROOT's numbers to five digits, since it interpolates in a coarser table.
    "double Landau(double location = 0, double scale = 1)"
        => |c| own(c, |random| random.landau(c.number(0), c.number(1)));
    "double BreitWigner(double mean = 0, double width = 1)"
        => |c| own(c, |random| random.breit_wigner(c.number(0), c.number(1)));
    "ULong64_t Poisson(double mean)" => |c| own(c, |random| random.poisson(c.number(0)));
    "double PoissonD(double mean)" => |c| match c.number(0) {
        mean @ 1e9.. => own(c, |random| random.gauss(mean + 0.5, mean.sqrt())),
        mean => own(c, |random| random.poisson(mean)),
    };
    "int Binomial(int trials, double chance)" => async |c| {
        const BATCH: usize = 1 << 20;
        let (trials, chance, mut successes) = (c.int(0).max(0) as usize, c.number(1), 0);
        for done in (0..trials).step_by(BATCH) {
            if done > 0 { c.pause().await? }
            successes += own(c, |random| random.binomial(BATCH.min(trials - done), chance))?;
        }
        successes
    };
    /// Two independent normal numbers.
    "void Rannor(double& a, double& b)" => |c| rannor(c);
    "void Rannor(float& a, float& b)" => |c| rannor(c);
    "void Circle(double& x, double& y, double radius)" => |c| {
        let (y, x) = own(c, |random| random.between(0.0, TAU))?.sin_cos();
        put_each(c, &[x * c.number(2), y * c.number(2)])
    };
    "void Sphere(double& x, double& y, double& z, double radius)"
        => |c| put_each(c, &own(c, Random::direction)?.map(|part| part * c.number(3)));
    /// Fills an array of floats or doubles as Rndm would.
    "void RndmArray(int count, void* array)" => |c| {
        let count = c.count(0)?;
        let values: Vec<_> = own(c, |random| (0..count).map(|_| random.uniform()).collect())?;
        c.put(1, &values)
    };
}

fn rannor(c: &mut Machine) -> Result<()> {
    put_each(c, &own(c, Random::normal_pair)?)
}

/// Gives each of the first arguments, which are references, one value.
pub(crate) fn put_each(c: &mut Machine, values: &[f64]) -> Result<()> {
    values.iter().enumerate().try_for_each(|(index, &value)| c.put(index, &[value]))
}

table! {
    /// The Mersenne Twister.
    pub(super) TWISTER = "class TRandom3 : TRandom";
    "TRandom3(UInt_t seed = 4357)" => |c| Generator { name: "Random3".into(), random: Random::twister(seed(c)) };
}

table! {
    /// L'Ecuyer's combined Tausworthe generator.
    pub(super) TAUSWORTHE = "class TRandom2 : TRandom";
    "TRandom2(UInt_t seed = 1)" => |c| Generator { name: "Random2".into(), random: Random::tausworthe(seed(c)) };
}
