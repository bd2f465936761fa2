//! The result of a fit or a minimisation, and how it is printed.

use rootscope_fit::Outcome;
use rootscope_math::Distribution;

use super::fitting::Task;
use super::*;

#[derive(Clone, Default)]
pub(super) struct Report {
    pub outcome: Outcome,
    /// Either end may be infinite.
    pub limits: Vec<[f64; 2]>,
    /// Then ROOT's objective is half of ours.
    pub is_likelihood: bool,
    /// For a fit: a column for each coordinate of its points, and what it was.
    pub points: Vec<Vec<f64>>,
    pub task: Option<Task>,
    /// The function that was fitted, with its new parameters.
    pub curve: Option<Curve>,
}

#[derive(Default)]
pub(super) struct LastFit(pub Option<Rc<Report>>);

impl Report {
    pub fn chi2(&self) -> f64 {
        if self.outcome.chi2.is_nan() { -1.0 } else { self.outcome.chi2 }
    }

    pub fn minimum(&self) -> f64 {
        self.outcome.minimum / if self.is_likelihood { 2.0 } else { 1.0 }
    }

    /// Minuit's number for a minimum that was not reached is 4.
    pub fn status(&self) -> i32 {
        match &self.outcome {
            Outcome { converged: true, .. } => 0,
            Outcome { evaluations: 0, .. } => -1,
            _ => 4,
        }
    }

    pub fn free(&self) -> Vec<usize> {
        (0..self.outcome.fixed.len()).filter(|&at| !self.outcome.fixed[at]).collect()
    }

    pub fn is_limited(&self, at: usize) -> bool {
        !self.outcome.fixed[at] && self.limits[at].iter().any(|end| end.is_finite())
    }

    pub fn correlation(&self, a: usize, b: usize) -> f64 {
        let both = self.outcome.errors[a] * self.outcome.errors[b];
        if both == 0.0 { 0.0 } else { self.outcome.covariance[a][b] / both }
    }

    pub fn minos(&self, at: usize) -> Option<[f64; 2]> {
        Some(self.outcome.minos.as_ref()?[at]).filter(|_| !self.outcome.fixed[at])
    }

    pub fn printed(&self, with_matrices: bool) -> Result<String> {
        let (outcome, mut text) = (&self.outcome, format!("{}\n", "*".repeat(40)));
        if !outcome.converged {
            text += &format!("         Invalid FitResult  (status = {} )\n{}\n", self.status(), "*".repeat(40));
        }
        text += "Minimizer is Rootscope\n";
        let lines = [
            ("MinFCN", self.minimum(), self.minimum() != self.chi2()),
            ("Chi2", self.chi2(), self.chi2() >= 0.0),
            ("NDf", outcome.ndf as f64, true),
            ("Edm", outcome.edm, true),
            ("NCalls", outcome.evaluations as f64, true),
        ];
        for (name, value, _) in lines.into_iter().filter(|line| line.2) {
            text += &format!("{name:25} = {:>12}\n", printf::general(value));
        }
        for (at, name) in outcome.names.iter().enumerate() {
            let [value, error] = [outcome.values[at], outcome.errors[at]].map(printf::general);
            text += &format!("{name:25} = {value:>12}");
            text += &if outcome.fixed[at] { format!("{:22}\t (fixed)", "") } else { format!("   +/-   {error:12}") };
            if let Some([down, up]) = self.minos(at).map(|both| both.map(printf::general)) {
                text += &format!("  {down:12} +{up:12} (Minos) ");
            }
            text += if self.is_limited(at) { " \t (limited)\n" } else { "\n" };
        }
        let free = self.free();
        for title in ["Covariance", "Correlation"].into_iter().filter(|_| with_matrices) {
            text += &format!("\n{title} Matrix:\n\n{:12}\t", "");
            free.iter().for_each(|&at| text += &format!("{:>12}", outcome.names[at]));
            for &a in &free {
                text += &format!("\n{:12}\t", outcome.names[a]);
                for &b in &free {
                    let entry = if title == "Covariance" { outcome.covariance[a][b] } else { self.correlation(a, b) };
                    text += &printf::sprintf("%12.5g", &[entry.into()])?;
                }
            }
            text += "\n";
        }
        Ok(text)
    }

    /// The fitted function at each point, and half the width of its interval. With `by_scatter`, the errors are scaled
    /// so that the chi-square equals its degrees of freedom.
    pub async fn band(
        &self,
        c: &mut Machine,
        columns: &[Vec<f64>],
        level: f64,
        by_scatter: bool,
    ) -> Result<[Vec<f64>; 2]> {
        let Some(curve) = self.curve.as_ref().filter(|curve| curve.dimensions == columns.len()) else {
            fail!("Confidence intervals need the fit of a function of {} variables", columns.len())
        };
        let (freedom, tail) = (self.outcome.ndf as f64, (1.0 - level) / 2.0);
        let factor = match by_scatter && freedom > 0.0 {
            true => Distribution::Student(freedom).quantile(tail, true) * (self.chi2() / freedom).sqrt(),
            false => Distribution::Normal.quantile(tail, true),
        };
        let (rows, covariance) = (curve.gradient(c, &slices(columns)).await?, self.outcome.covariance.concat());
        let width =
            |at| factor * calculus::propagated(&rows.iter().map(|row| row[at]).collect::<Vec<_>>(), &covariance);
        Ok([curve.values(c, &slices(columns))?, (0..columns[0].len()).map(width).collect()])
    }

    pub fn dimensions(&self) -> usize {
        self.curve.as_ref().map_or(1, |curve| curve.dimensions.max(1))
    }
}
