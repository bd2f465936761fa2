//! TMath, ROOT::Math's functions, and random numbers.

mod arrays;
mod calculus;
mod complex;
mod elementary;
mod generators;
mod special;

pub(crate) use generators::{put_each, with_random};

use super::*;

pub(super) const TABLES: &[&Table] = &[
    &elementary::ELEMENTARY,
    &special::TMATH,
    &arrays::ARRAYS,
    &special::FUNCTIONS,
    &special::DISTRIBUTIONS,
    &calculus::CALCULUS,
    &calculus::INTERPOLATOR,
    &generators::GLOBAL,
    &generators::RANDOM,
    &generators::TWISTER,
    &generators::TAUSWORTHE,
    &complex::COMPLEX,
    &complex::OPERATORS,
];

/// The next `Rndm()` of a generator, or with null, of gRandom.
pub(crate) fn random(c: &mut Machine, generator: Ref) -> Result<f64> {
    with_random(c, generator, rootscope_math::Random::uniform)
}

/// A value of the library that is a few numbers, and that is copied as a whole.
macro_rules! plain_native {
    ($($own:ty),*) => {$(
        impl Native for $own {
            fn copy(&self) -> Option<Box<dyn Native>> {
                Some(Box::new(self.clone()))
            }
        }
    )*};
}
pub(super) use plain_native;
