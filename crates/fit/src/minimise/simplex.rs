//! Nelder and Mead's simplex, which needs no derivatives and so gets over steps and kinks.

use nalgebra::DVector;

use super::{AIM, Goal, Search, Spot};

pub(super) async fn minimise(search: &Search<'_, impl Goal>, start: &[f64]) -> Spot {
    let (size, noise) = (search.free.len(), search.noise());
    // A corner is its step from the start, and the value there.
    let corner = async |step: DVector<f64>| {
        let moved = search.moved(start, &step);
        (search.step_between(start, &moved), search.objective.value(&moved).await)
    };
    let mut corners = vec![corner(DVector::zeros(size)).await];
    for (place, &parameter) in search.free.iter().enumerate() {
        let length = if start[parameter] == 0.0 { 0.1 } else { 0.2 * start[parameter].abs() };
        let length = if search.is_blocked(start, place, 1.0) { -length } else { length };
        corners.push(corner(DVector::from_fn(size, |row, _| if row == place { length } else { 0.0 })).await);
    }
    // Gao and Han's factors, which keep the method going in many dimensions.
    let ease = (size.max(2) as f64).recip();
    for _ in 0..search.most_steps * size.min(8) / 2 {
        corners.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (best, (worst, worst_value)) = (corners[0].1, corners[size].clone());
        if !best.is_finite() || worst_value - best <= 10.0 * AIM * search.unit(best) + noise + 1e-15 * best.abs() {
            break;
        }
        let centre = corners[..size].iter().map(|(step, _)| step).sum::<DVector<f64>>() / size as f64;
        let along = async |share: f64| corner(&centre + (&centre - &worst) * share).await;
        let mirrored = along(1.0).await;
        corners[size] = if mirrored.1 < best {
            Some(along(1.0 + 2.0 * ease).await).filter(|further| further.1 < mirrored.1).unwrap_or(mirrored)
        } else if mirrored.1 < corners[size - 1].1 {
            mirrored
        } else {
            let nearer = along((0.75 - ease / 2.0) * if mirrored.1 < worst_value { 1.0 } else { -1.0 }).await;
            if nearer.1 >= mirrored.1.min(worst_value) {
                for at in 1..=size {
                    corners[at] = corner(corners[at].0.lerp(&corners[0].0, ease)).await;
                }
                continue;
            }
            nearer
        };
    }
    corners.sort_by(|a, b| a.1.total_cmp(&b.1));
    Spot { parameters: search.moved(start, &corners[0].0), value: corners[0].1 }
}
