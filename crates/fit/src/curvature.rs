//! The second derivatives of the objective at a point, as Minuit's Hesse takes them, and what they say of that point.

use nalgebra::{DMatrix, DVector};

use crate::minimise::{Goal, Search};
use crate::objective::{Local, Objective};
use crate::triangle::Decomposed;

/// A point is a minimum if the gain that is left is below this share of the rise that makes one standard deviation.
/// That is within a hundredth of a standard deviation.
const MOST_DISTANCE: f64 = 1e-4;
/// In standard deviations.
const STEP: f64 = 1e-4;

pub(crate) struct Curvature {
    /// Of the free parameters. Those at a limit count as fixed.
    pub covariance: DMatrix<f64>,
    /// The expected gain from going on, over the rise that makes one standard deviation.
    pub distance: f64,
    /// The places of the parameters that are at a limit, each with how far from it the objective has risen by one.
    pub at_limit: Vec<(usize, f64)>,
    /// The places of the parameters that the data does not determine.
    pub undetermined: Vec<usize>,
    pub is_positive: bool,
    /// Steps of one standard deviation each, that are independent.
    axes: DMatrix<f64>,
}

impl Curvature {
    pub fn is_minimum(&self) -> bool {
        self.is_positive && self.undetermined.is_empty() && self.is_near()
    }

    pub fn is_near(&self) -> bool {
        self.distance < MOST_DISTANCE
    }

    pub async fn at(search: &Search<'_, impl Goal>, parameters: &[f64]) -> Self {
        let (size, local) = (search.free.len(), search.objective.local(parameters, &search.free).await);
        let (unit, scales, chosen) =
            (search.unit(local.value), local.triangle.scales(), search.unblocked(parameters, &local));
        let reach = |place: usize| {
            let (slope, bend) = (local.gradient[place].abs(), local.triangle.column_length(place).powi(2));
            (place, 2.0 * unit / (slope + (slope * slope + 4.0 * bend * unit).sqrt()))
        };
        let mut found = Self {
            covariance: DMatrix::from_element(size, size, f64::NAN),
            distance: f64::NAN,
            at_limit: (0..size).filter(|place| !chosen.contains(place)).map(reach).collect(),
            undetermined: Vec::new(),
            is_positive: false,
            axes: DMatrix::zeros(size, 0),
        };
        let Some(parts) = local.triangle.decomposed(&chosen, &scales).filter(|_| local.value.is_finite()) else {
            return found;
        };
        // Derivatives by differences leave more noise than a linear model has.
        let least = if search.is_linear() { Decomposed::LEAST } else { 1e-9 };
        let (kept, lost): (Vec<_>, Vec<_>) = (0..chosen.len()).partition(|&axis| parts.values[axis] > least);
        let is_loose =
            |place: &usize| lost.iter().any(|&axis| (parts.directions[(*place, axis)] * scales[*place]).abs() > 1e-4);
        found.undetermined = chosen.iter().copied().filter(is_loose).collect();

        // In these directions the expected curvature is 1, so that differences lose nothing to correlations.
        let axes =
            DMatrix::from_fn(size, kept.len(), |row, at| parts.directions[(row, kept[at])] / parts.values[kept[at]]);
        let is_exact = search.is_linear() || search.unit(local.value) != 1.0 && local.value < 1e8 * search.noise();
        let bends = match is_exact {
            true => Some(DMatrix::identity(kept.len(), kept.len())),
            false => bends(search.objective, search, parameters, &axes, unit).await,
        };
        let Some(factor) =
            bends.and_then(DMatrix::cholesky).filter(|factor| factor.l().diagonal().iter().all(|&root| root > 1e-3))
        else {
            found.distance = parts.pulls.norm_squared() / unit;
            return found;
        };
        let root = factor.l().solve_lower_triangular(&axes.transpose()).unwrap_or(axes.transpose()).transpose();
        let pulls = DVector::from_iterator(kept.len(), kept.iter().map(|&axis| parts.pulls[axis]));
        let gain = (pulls.dot(&factor.solve(&pulls)) - search.noise()).max(0.0);
        // The solution of a linear problem is its minimum, however much of the residuals is rounding.
        let is_solved = search.is_linear() && local.value < 1e12 * search.noise();
        found.distance = if gain == 0.0 || is_solved { 0.0 } else { gain / unit };
        (found.is_positive, found.axes) = (true, root * unit.sqrt());
        found.set_covariance(&found.axes * found.axes.transpose());
        found
    }

    /// For weighted counts, the covariance is C·H·C, where H is the curvature with each term weighted again.
    pub async fn reweigh(&mut self, search: &Search<'_>, parameters: &[f64]) {
        let weighted = Objective { uses_weights: true, ..search.objective };
        match bends(weighted, search, parameters, &self.axes, 1.0)
            .await
            .filter(|bends| bends.clone().cholesky().is_some())
        {
            Some(bends) if self.is_positive => self.set_covariance(&self.axes * bends * self.axes.transpose()),
            _ => {
                self.is_positive = false;
                self.covariance.fill(f64::NAN);
            }
        }
    }

    fn set_covariance(&mut self, mut covariance: DMatrix<f64>) {
        for &(place, reach) in &self.at_limit {
            covariance[(place, place)] = reach * reach;
        }
        for &place in &self.undetermined {
            covariance.row_mut(place).fill(f64::NAN);
            covariance.column_mut(place).fill(f64::NAN);
        }
        self.covariance = covariance;
    }
}

/// Half the second derivatives along some axes, from differences of the exact gradient.
async fn bends<G: Goal>(
    objective: G,
    search: &Search<'_, G>,
    parameters: &[f64],
    axes: &DMatrix<f64>,
    unit: f64,
) -> Option<DMatrix<f64>> {
    if !objective.is_exact() {
        return bends_of_values(objective, &search.free, parameters, axes, unit).await;
    }
    let mut bends = DMatrix::zeros(axes.ncols(), axes.ncols());
    for (place, axis) in axes.column_iter().enumerate() {
        // A step must stand well clear of the last digits of the parameters.
        let size = search.free.iter().zip(axis.iter()).map(|(&parameter, part)| (part / parameters[parameter]).abs());
        let step = (STEP * unit.sqrt()).max(1e-11 / size.fold(0.0, f64::max));
        let at = async |share: f64| -> Option<Local> {
            let mut moved = parameters.to_vec();
            search.free.iter().zip(axis.iter()).for_each(|(&parameter, part)| moved[parameter] += share * part);
            Some(objective.sloped(&moved, &search.free).await).filter(|there| there.value.is_finite())
        };
        let change = at(step).await?.gradient - at(-step).await?.gradient;
        bends.set_column(place, &(axes.tr_mul(&change) / (4.0 * step)));
    }
    Some((&bends + bends.transpose()) / 2.0)
}

/// The same from differences of the values. Each axis takes the step at which the answer depends least on the step,
/// since a user's code may be as coarse as single precision.
async fn bends_of_values(
    objective: impl Goal,
    free: &[usize],
    parameters: &[f64],
    axes: &DMatrix<f64>,
    unit: f64,
) -> Option<DMatrix<f64>> {
    let here = objective.value(parameters).await;
    let rise = async |way: DVector<f64>| {
        let mut sum = 0.0;
        for side in [-1.0, 1.0] {
            let mut moved = parameters.to_vec();
            free.iter().zip(&way).for_each(|(&parameter, part)| moved[parameter] += side * part);
            sum += objective.value(&moved).await - here;
        }
        sum / 2.0
    };
    let size = axes.ncols();
    let (mut bends, mut steps) = (DMatrix::zeros(size, size), Vec::new());
    for (place, axis) in axes.column_iter().enumerate() {
        let (mut best, mut before) = ((f64::INFINITY, 0.0, f64::NAN), (0.0, f64::NAN));
        for step in (0..8).map(|power| 2.0 * STEP * unit.sqrt() * 3f64.powi(power)) {
            let bend = rise(axis * step).await / (step * step);
            let doubt = (bend / before.1 - 1.0).abs();
            if doubt < best.0 {
                best = (doubt, before.0, before.1);
            }
            before = (step, bend);
            if doubt < 1e-5 {
                break;
            }
        }
        bends[(place, place)] = best.2;
        steps.push(best.1);
    }
    for (a, b) in (0..size).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let [first, second] = [a, b].map(|place| axes.column(place) * steps[place]);
        let crossed = (rise(&first + &second).await - rise(first - second).await) / (4.0 * steps[a] * steps[b]);
        (bends[(a, b)], bends[(b, a)]) = (crossed, crossed);
    }
    bends.iter().all(|bend| bend.is_finite()).then_some(bends)
}
