//! Damped Gauss-Newton steps, each kept within the distance over which the model has been nearly linear.

use nalgebra::DVector;

use super::{AIM, Goal, Search, Spot};
use crate::triangle::Decomposed;

/// Gives where it ended, and whether that was for lack of anything to gain. The `linear` parameters are not damped,
/// and are solved for again after each step, which straightens the valleys that they make with the others.
pub(super) async fn minimise(search: &Search<'_, impl Goal>, start: &[f64], linear: &[usize]) -> (Spot, bool) {
    let (objective, free, noise) = (search.objective, &search.free, search.noise());
    let settled = async |parameters: Vec<f64>| {
        if linear.is_empty() { parameters } else { search.solve(&parameters, linear).await }
    };
    let mut parameters = settled(start.to_vec()).await;
    let mut local = objective.local(&parameters, free).await;
    let (mut longest, mut radius, mut is_done) = (vec![0.0f64; free.len()], f64::NAN, false);
    for _ in 0..if local.value.is_finite() { search.most_steps } else { 0 } {
        // Scales only grow, so that a parameter whose effect fades is not let run away.
        let scale = |(place, longest): (usize, &mut f64)| {
            let own = local.triangle.column_length(place);
            *longest = if linear.contains(&free[place]) { 1e-4 * own } else { longest.max(own) };
            if *longest > 0.0 { *longest } else { 1.0 }
        };
        let scales: Vec<_> = longest.iter_mut().enumerate().map(scale).collect();
        let length = |step: &DVector<f64>| {
            step.iter().zip(&scales).map(|(step, scale)| (step * scale).powi(2)).sum::<f64>().sqrt()
        };
        let mut chosen = search.unblocked(&parameters, &local);
        let Some(mut parts) = local.triangle.decomposed(&chosen, &scales) else { break };
        is_done = local.triangle.gain(&parts.step(0.0).0) <= AIM * search.unit(local.value) + noise;
        if is_done {
            break;
        }
        if radius.is_nan() {
            radius =
                length(&search.step_between(&vec![0.0; parameters.len()], &parameters)).max(1e-3 * parts.pulls.norm());
        }
        let mut step = within(&parts, radius);
        while let Some(at) = chosen.iter().position(|&place| search.is_blocked(&parameters, place, step[place])) {
            chosen.remove(at);
            parts = local.triangle.decomposed(&chosen, &scales).unwrap_or(parts);
            step = within(&parts, radius);
        }
        let moved = search.moved(&parameters, &step);
        let (expected, is_stuck) =
            (local.triangle.gain(&search.step_between(&parameters, &moved)), moved == parameters);
        if is_stuck || local.triangle.gain(&step) < 1e-15 * local.value.abs() {
            break;
        }
        let moved = settled(moved).await;
        let there = objective.local(&moved, free).await;
        radius = match (local.value - there.value) / expected.abs() {
            0.75.. => radius.max(2.0 * length(&step)),
            0.25.. => radius,
            0.0.. => 0.5 * length(&step),
            _ => 0.25 * length(&step),
        };
        if there.value < local.value {
            (parameters, local) = (moved, there);
        }
    }
    (Spot { parameters, value: local.value }, is_done)
}

/// The least damped step that is no longer than `radius`.
fn within(parts: &Decomposed, radius: f64) -> DVector<f64> {
    let (step, length) = parts.step(0.0);
    if length <= radius {
        return step;
    }
    let mut high = (parts.values.component_mul(&parts.pulls).norm() / radius).ln();
    let mut low = high - 120.0;
    for _ in 0..14 {
        let middle = low.midpoint(high);
        *(if parts.step(middle.exp()).1 > radius { &mut low } else { &mut high }) = middle;
    }
    parts.step(high.exp()).0
}
