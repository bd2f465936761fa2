//! The variable-metric method, with the BFGS update. It learns the curvature that Gauss-Newton steps leave out.

use nalgebra::DMatrix;

use super::{AIM, Goal, Search, Spot};

pub(super) async fn minimise(search: &Search<'_, impl Goal>, start: &[f64]) -> Spot {
    let (objective, free, noise) = (search.objective, &search.free, search.noise());
    let (mut parameters, mut local) = (start.to_vec(), objective.sloped(start, free).await);
    // The inverse of the second derivatives, and the parameters that it moves.
    let (mut metric, mut moving, mut is_fresh) = (DMatrix::zeros(0, 0), None, false);
    for _ in 0..if local.value.is_finite() { search.most_steps } else { 0 } {
        let chosen = search.unblocked(&parameters, &local);
        if moving.as_ref() != Some(&chosen) {
            let triangle = objective.local(&parameters, free).await.triangle;
            let Some(parts) = triangle.decomposed(&chosen, &triangle.scales()) else { break };
            let variances = DMatrix::from_diagonal(&parts.values.map(|value| 0.5 / (value * value + 1e-12)));
            is_fresh = objective.sees_far() || !metric.is_empty();
            metric = &parts.directions * variances * parts.directions.transpose();
            if !is_fresh {
                // A full step from far away may leap into another valley, so the correlations are learnt on the way.
                let scales = triangle.scales();
                metric.fill(0.0);
                chosen.iter().for_each(|&place| metric[(place, place)] = 0.5 / scales[place].powi(2));
            }
            moving = Some(chosen);
        }
        let direction = -(&metric * &local.gradient);
        let slope = direction.dot(&local.gradient);
        let (mut share, mut found) = (1.0, None);
        for _ in 0..if -slope / 2.0 > AIM * search.unit(local.value) + noise { 24 } else { 0 } {
            let moved = search.moved(&parameters, &(&direction * share));
            let there = objective.sloped(&moved, free).await;
            if there.value < local.value {
                found = Some((moved, there));
                break;
            }
            // To the bottom of the parabola through what is known, within reason.
            share *= (-slope * share / (2.0 * (there.value - local.value - slope * share))).clamp(0.1, 0.5);
            if share.is_nan() || -slope * share < 1e-15 * local.value.abs() {
                break;
            }
        }
        let Some((moved, there)) = found else {
            // What has been learnt may be wrong, so only a fresh metric can end the search.
            if is_fresh || free.is_empty() {
                break;
            }
            moving = None;
            continue;
        };
        let (step, mut change) = (search.step_between(&parameters, &moved), &there.gradient - &local.gradient);
        change.zip_apply(&direction, |change, moves| *change *= f64::from(moves != 0.0));
        let (bend, mapped) = (step.dot(&change), &metric * &change);
        if bend > 0.0 {
            let crossed = &mapped * step.transpose();
            metric +=
                (&step * step.transpose() * (1.0 + change.dot(&mapped) / bend) - &crossed - crossed.transpose()) / bend;
        } else {
            metric *= 2.0;
        }
        (parameters, local, is_fresh) = (moved, there, false);
    }
    Spot { parameters, value: local.value }
}
