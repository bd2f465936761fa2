//! Arithmetic in place. Unlike the model's, it keeps errors of its own only where ROOT's does.

use rootscope_model::{Histogram, Moments, Selection};

use super::{Booked, Outcome, refuse};

/// The value of a cell, and its variance.
fn measured(histogram: &Histogram, cell: usize) -> [f64; 2] {
    let variance = histogram.squares.get(cell).copied().filter(|_| histogram.profile.is_none());
    [histogram.value(cell), variance.unwrap_or_else(|| histogram.error(cell).powi(2))]
}

impl Booked {
    /// Refuses a histogram with other numbers of bins. It gives any lesser difference, which ROOT only warns of.
    pub fn compare_bins(&self, other: &Histogram) -> Outcome<Option<String>> {
        let counts = |of: &Histogram| of.binned_axes().iter().map(|axis| axis.bins()).collect::<Vec<_>>();
        match self.model.check_bins(other) {
            Err(refusal) if counts(&self.model) != counts(other) => Err(refusal),
            outcome => Ok(outcome.err().map(|refusal| refusal.to_string())),
        }
    }

    /// Sets each cell from its value and variance, and forgets the ends that were chosen for the old ones.
    pub fn set_cells(&mut self, with_errors: bool, cell: impl Fn(usize, [f64; 2]) -> [f64; 2]) -> Outcome {
        if self.model.profile.is_some() {
            return refuse(format!("{} is a profile. Do this with its projection", self.model.name));
        }
        if with_errors {
            self.keep_squares(true);
        }
        for index in 0..self.model.sums.len() {
            let [value, variance] = cell(index, measured(&self.model, index));
            self.store(index, value);
            self.model.squares.get_mut(index).into_iter().for_each(|square| *square = variance);
        }
        (self.model.minimum, self.model.maximum) = (None, None);
        Ok(())
    }

    /// Sets each cell from those of two histograms, each times its factor.
    fn combine(
        &mut self,
        terms: [(&Histogram, f64); 2],
        with_errors: bool,
        how: impl Fn([f64; 2], [f64; 2]) -> [f64; 2],
    ) -> Outcome {
        terms.iter().try_for_each(|(term, _)| self.compare_bins(term).map(drop))?;
        self.set_cells(with_errors || terms.iter().any(|(term, _)| !term.squares.is_empty()), |cell, _| {
            let [a, b] = terms.map(|(term, factor)| {
                let [value, variance] = measured(term, cell);
                [factor * value, factor * factor * variance]
            });
            how(a, b)
        })?;
        self.recount();
        Ok(())
    }

    pub fn set_sum(&mut self, terms: [(&Histogram, f64); 2]) -> Outcome {
        if self.model.profile.is_some() {
            return self.set_pool(terms);
        }
        let is_plain = terms.iter().all(|&(_, factor)| factor == 1.0);
        self.combine(terms, !is_plain, |a, b| [a[0] + b[0], a[1] + b[1]])?;
        if terms.iter().all(|(term, factor)| *factor >= 0.0 && term.profile.is_none()) {
            self.model.moments = Some(joint_moments(terms));
            if is_plain {
                self.model.entries = terms[0].0.entries + terms[1].0.entries;
            }
        }
        Ok(())
    }

    /// Pools the rows of two profiles. The size of a factor multiplies their weights, and its sign their values.
    fn set_pool(&mut self, terms: [(&Histogram, f64); 2]) -> Outcome {
        terms.iter().try_for_each(|(term, _)| self.compare_bins(term).map(drop))?;
        let [(a, first), (b, second)] = terms;
        let (Some(own), Some(of_a), Some(of_b)) = (&mut self.model.profile, &a.profile, &b.profile) else {
            return refuse("Only a profile can be added to a profile");
        };
        let sum = |a: &[f64], b: &[f64], shape: fn(f64) -> f64| -> Vec<f64> {
            a.iter().zip(b).map(|(a, b)| shape(first) * a + shape(second) * b).collect()
        };
        if [&*own, of_a, of_b].iter().any(|each| !each.squared_weights.is_empty()) {
            let [a, b] =
                [of_a, of_b].map(|of| if of.squared_weights.is_empty() { &of.weights } else { &of.squared_weights });
            own.squared_weights = sum(a, b, |factor| factor * factor);
        }
        own.weights = sum(&of_a.weights, &of_b.weights, f64::abs);
        self.model.sums = sum(&a.sums, &b.sums, |factor| factor);
        self.model.squares = sum(&a.squares, &b.squares, f64::abs);
        self.model.entries = first.abs() * a.entries + second.abs() * b.entries;
        self.model.moments = Some(joint_moments(terms));
        Ok(())
    }

    pub fn set_product(&mut self, terms: [(&Histogram, f64); 2]) -> Outcome {
        self.combine(terms, false, |[a, first], [b, second]| [a * b, first * b * b + second * a * a])
    }

    /// If `binomial`, the entries of the first are among those of the second.
    pub fn set_quotient(&mut self, terms: [(&Histogram, f64); 2], binomial: bool) -> Outcome {
        let [(top, first), (bottom, second)] = terms;
        if second == 0.0 {
            return refuse("The factor of a divisor cannot be 0");
        }
        let factor = first / second;
        self.combine([(top, 1.0), (bottom, 1.0)], binomial, |[a, first], [b, second]| match a / b {
            _ if b == 0.0 => [0.0; 2],
            1.0 if binomial => [factor, 0.0],
            share if binomial => {
                [factor * share, ((1.0 - 2.0 * share) * first + share * share * second).abs() / (b * b)]
            }
            ratio => [factor * ratio, factor * factor * (first + ratio * ratio * second) / (b * b)],
        })?;
        if binomial {
            self.model.entries = bottom.entries;
        }
        Ok(())
    }

    /// (a − cb) / (a + cb), where `c` has the error `spread`. As in ROOT, the flow bins and the statistics are those of
    /// a quotient of independent terms.
    pub fn set_asymmetry(&mut self, a: &Histogram, b: &Histogram, [c, spread]: [f64; 2]) -> Outcome {
        self.set_quotient([(&a.plus(b, -c)?, 1.0), (&a.plus(b, c)?, 1.0)], false)?;
        for cell in self.inner_cells().collect::<Vec<_>>() {
            let ([a, first], [b, second]) = (measured(a, cell), measured(b, cell));
            let variance = a * a * c * c * second + c * c * b * b * first + (a * b * spread).powi(2);
            self.model.squares[cell] = if a + c * b < 1e-6 { 0.0 } else { 4.0 * variance / (a + c * b).powi(4) };
        }
        Ok(())
    }

    pub fn scale(&mut self, factor: f64, by_width: bool, with_errors: bool) -> Outcome {
        let sizes: Vec<_> =
            (0..self.model.sums.len()).filter(|_| by_width).map(|cell| self.model.volume(cell)).collect();
        let of = |cell: usize| factor / sizes.get(cell).unwrap_or(&1.0);
        if self.model.profile.is_some() {
            for (power, array) in [(1, &mut self.model.sums), (2, &mut self.model.squares)] {
                array.iter_mut().enumerate().for_each(|(cell, sum)| *sum *= of(cell).powi(power));
            }
            return Ok(());
        }
        self.set_cells(with_errors, |cell, [value, variance]| [value * of(cell), variance * of(cell).powi(2)])?;
        self.model.moments = self.model.moments.map(|moments| moments.weighted_by(factor));
        self.model.levels.iter_mut().filter(|_| factor > 0.0).for_each(|level| *level *= factor);
        if by_width {
            self.recount();
        }
        Ok(())
    }

    /// Adds another histogram, matching bins by label, or else by position.
    pub fn merge(&mut self, other: &Histogram) -> Outcome {
        let Err(refusal) = self.model.check_bins(other) else {
            let own = self.model.clone();
            self.set_sum([(&own, 1.0), (other, 1.0)])?;
            (self.model.minimum, self.model.maximum) = (own.minimum, own.maximum);
            return Ok(());
        };
        if self.model.dimensions != other.dimensions {
            return Err(refusal);
        }
        let mut aligned = Self::from(other.clone());
        for (axis, theirs) in other.binned_axes().iter().enumerate() {
            let mut targets: Vec<_> = (0..theirs.bins() + 2).map(Some).collect();
            if self.named[axis] && !theirs.labels.is_empty() {
                targets[1..].fill(None);
                for (bin, label) in &theirs.labels {
                    targets[*bin] = self.find_label(axis, label)?;
                }
            } else if theirs.edges() != self.model.axes[axis].edges() {
                return Err(refusal);
            }
            aligned.regroup(axis, self.model.axes[axis].clone(), |bin| targets[bin])?;
        }
        let total = |of: &Histogram| of.sums.iter().map(|sum| sum.abs()).sum::<f64>();
        if total(&aligned.model) < total(other) * (1.0 - 1e-12) {
            return refuse(format!("{} has contents in bins without a label of {}", other.name, self.model.name));
        }
        self.merge(&aligned.model)
    }
}

fn joint_moments(terms: [(&Histogram, f64); 2]) -> Moments {
    let [mut moments, more] =
        terms.map(|(term, factor)| term.statistics_within(&Selection::default()).weighted_by(factor.abs()));
    moments.merge(&more);
    moments
}
