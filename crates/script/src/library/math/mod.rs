//! TMath, ROOT::Math's functions, and random numbers.

use super::*;

pub(super) const TABLES: &[&Table] = &[];

/// The next `Rndm()` of a generator, or with null, of gRandom.
pub(crate) fn random(c: &mut Machine, generator: Ref) -> Result<f64> {
    fail!("There are no random numbers")
}
