//! Random numbers. A seed gives the sequence that it gives in ROOT, for the distributions as well.

mod engines;
mod landau;

use std::f64::consts::{PI, TAU};

use engines::{Tausworthe, Twister};

use crate::ln_gamma;

#[derive(Debug, Clone)]
enum Engine {
    Twister(Twister),
    Tausworthe(Tausworthe),
    Congruential(u32),
}

#[derive(Debug, Clone)]
pub struct Random(Engine);

/// As gRandom starts.
impl Default for Random {
    fn default() -> Self {
        Self::twister(4357)
    }
}

impl Random {
    /// TRandom3.
    pub fn twister(seed: u32) -> Self {
        Self(Engine::Twister(Twister::new(seed)))
    }

    /// TRandom2.
    pub fn tausworthe(seed: u32) -> Self {
        Self(Engine::Tausworthe(Tausworthe::new(seed)))
    }

    /// TRandom, which is the generator of BSD's `rand`.
    pub fn congruential(seed: u32) -> Self {
        Self(Engine::Congruential(seed))
    }

    pub fn set_seed(&mut self, seed: u32) {
        *self = match self.0 {
            Engine::Twister(_) => Self::twister(seed),
            Engine::Tausworthe(_) => Self::tausworthe(seed),
            Engine::Congruential(_) => Self::congruential(seed),
        };
    }

    /// One word of the state.
    pub fn seed(&self) -> u32 {
        match &self.0 {
            Engine::Twister(twister) => twister.state(),
            Engine::Tausworthe(own) => own.0[0],
            Engine::Congruential(state) => *state,
        }
    }

    /// Between 0 and 1, and never either.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        loop {
            let word = match &mut self.0 {
                Engine::Twister(twister) => twister.word(),
                Engine::Tausworthe(own) => own.word(),
                Engine::Congruential(state) => {
                    *state = state.wrapping_mul(1_103_515_245).wrapping_add(12345) & !(1 << 31);
                    *state << 1
                }
            };
            if word != 0 {
                return f64::from(word) / 4_294_967_296.0;
            }
        }
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.uniform()
    }

    pub fn exponential(&mut self, mean: f64) -> f64 {
        -mean * self.uniform().ln()
    }

    /// Hörmann and Derflinger's acceptance-complement ratio method (1990), with its constants. Two strips under the
    /// density take one number each; a candidate from the rest is kept, or else replaced by one from the complement.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        let u = self.uniform();
        if u > 0.516_058_551 {
            return 4.132_731_354 * u - 3.132_731_354;
        }
        if u < 0.107_981_933 {
            let offset = 18.521_616_94 * u - 1.0;
            return if offset > 0.0 { offset + 1.0 } else { offset - 1.0 };
        }
        if u < 0.483_941_449 {
            let offset = 2.0 * self.uniform() - 1.0;
            let mirrored = if offset > 0.0 { 2.0 - offset } else { -2.0 - offset };
            if (1.448_242_853 - u) * (1.467_540_04 + mirrored.abs()) < 3.307_147_487 {
                return mirrored;
            }
            let square = offset * offset;
            if (u + 1.036_467_755) * (3.631_288_474 + square) < 5.295_844_968 {
                return offset;
            }
            let height = |square: f64| (-(square + 0.451_582_705_3) / 2.0).exp();
            if 0.591_923_442 - u < height(mirrored * mirrored) {
                return mirrored;
            }
            if u + 0.375_959_516 < height(square) {
                return offset;
            }
        }
        self.normal_tail()
    }

    /// Beyond two standard deviations, by a ratio of uniform numbers in a triangle.
    fn normal_tail(&mut self) -> f64 {
        const HEIGHT: f64 = 0.187_308_492;
        const WIDTH: f64 = 0.457_182_881_9;
        loop {
            let (x, y) = (self.uniform(), HEIGHT * self.uniform());
            let is_above = WIDTH - 0.727_057_271_8 * x - y > 0.0;
            let (x, y, sign) = if is_above { (x, y, 1.0) } else { (1.0 - x, HEIGHT - y, -1.0) };
            let value = sign * (2.0 + y / x);
            let is_squeezed = (y - 0.885_339_563_8 + x) * (0.277_027_684_8 + x) + 0.245_263_569_6 < 0.0;
            if is_squeezed || y < x + 0.038_957_591_11 && value * value < 4.0 * (0.502_932_430_3 - x.ln()) {
                return value;
            }
        }
    }

    #[inline]
    pub fn gauss(&mut self, mean: f64, sigma: f64) -> f64 {
        mean + sigma * self.normal()
    }

    /// Two independent normal numbers, by Box and Muller's method.
    pub fn normal_pair(&mut self) -> [f64; 2] {
        let radius = (-2.0 * self.uniform().ln()).sqrt();
        let (sine, cosine) = (TAU * self.uniform()).sin_cos();
        [radius * sine, radius * cosine]
    }

    pub fn landau(&mut self, location: f64, scale: f64) -> f64 {
        if scale <= 0.0 { 0.0 } else { location + scale * landau::quantile(self.uniform()) }
    }

    /// `width` is the full width at half height.
    pub fn breit_wigner(&mut self, mean: f64, width: f64) -> f64 {
        mean + width / 2.0 * (PI * (self.uniform() - 0.5)).tan()
    }

    /// By multiplying uniform numbers for a small mean, and else by rejection under a Lorentzian. Above 10⁹ it is normal.
    pub fn poisson(&mut self, mean: f64) -> f64 {
        if mean <= 0.0 || mean.is_nan() {
            return 0.0;
        }
        if mean >= 1e9 {
            return (self.normal() * mean.sqrt() + mean + 0.5).floor();
        }
        if mean < 25.0 {
            let (limit, mut product, mut count) = ((-mean).exp(), self.uniform(), 0.0);
            while product > limit {
                (product, count) = (product * self.uniform(), count + 1.0);
            }
            return count;
        }
        let log_weight = |count: f64| count * mean.ln() - ln_gamma(count + 1.0);
        let (width, peak) = ((2.0 * mean).sqrt(), log_weight(mean));
        loop {
            let slope = (PI * self.uniform()).tan();
            let count = (mean + width * slope).floor();
            if count >= 0.0 && self.uniform() <= 0.9 * (1.0 + slope * slope) * (log_weight(count) - peak).exp() {
                return count;
            }
        }
    }

    /// It takes one number for each trial.
    pub fn binomial(&mut self, trials: usize, chance: f64) -> usize {
        if (0.0..=1.0).contains(&chance) { (0..trials).filter(|_| self.uniform() <= chance).count() } else { 0 }
    }

    /// A point on the unit sphere, by Marsaglia's method.
    pub fn direction(&mut self) -> [f64; 3] {
        loop {
            let (a, b) = (2.0 * self.uniform() - 1.0, 2.0 * self.uniform() - 1.0);
            let square = a * a + b * b;
            if square <= 1.0 {
                let scale = 2.0 * (1.0 - square).sqrt();
                return [a * scale, b * scale, 2.0 * square - 1.0];
            }
        }
    }
}
