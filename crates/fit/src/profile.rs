//! Follows the objective away from its minimum, with the other parameters fitted anew at each step: Minos errors,
//! contours and scans.

use std::cell::RefCell;

use nalgebra::{DMatrix, DVector};

use crate::minimise::{Goal, Search, Spot};

pub(crate) struct Profiler<'a, G> {
    pub search: &'a Search<'a, G>,
    pub best: &'a Spot,
    pub covariance: &'a DMatrix<f64>,
    /// A point that turned out to be lower than the best.
    pub lower: RefCell<Option<Spot>>,
}

/// Where a way out of the minimum ended, as a multiple of the first guess.
pub(crate) enum Crossing {
    At(f64),
    Limit(f64),
    Never,
}

impl<G: Goal> Profiler<'_, G> {
    /// The rise, in squared standard deviations, with the `held` places moved by `share` of a direction. `offset` is
    /// how the last such fit differed from a straight line, for each unit of the share.
    async fn rise(&self, held: &[usize], direction: &DVector<f64>, share: f64, offset: &mut DVector<f64>) -> f64 {
        let (search, from) = (self.search, &self.best.parameters);
        let others = (0..search.free.len()).filter(|place| !held.contains(place));
        let rest = Search { free: others.map(|place| search.free[place]).collect(), ..search.clone() };
        let alone =
            DVector::from_fn(direction.len(), |place, _| if held.contains(&place) { direction[place] } else { 0.0 });
        let mut starts = Vec::new();
        for way in [direction + &*offset, alone] {
            let start = search.moved(from, &(way * share));
            starts.push((search.objective.value(&start).await, start));
        }
        let spot = rest.descend(&starts[usize::from(starts[1].0 < starts[0].0)].1).await;
        if spot.value.is_finite() && share != 0.0 {
            for (place, &parameter) in search.free.iter().enumerate().filter(|(place, _)| !held.contains(place)) {
                offset[place] = (spot.parameters[parameter] - from[parameter]) / share - direction[place];
            }
        }
        let rise = (spot.value - self.best.value) / search.unit(self.best.value);
        if rise < -1e-2 {
            self.lower.replace(Some(spot));
        }
        rise
    }

    /// The direction that moves one parameter by its error, and the others as they are correlated with it.
    pub fn axis(&self, place: usize) -> DVector<f64> {
        self.covariance.column(place) / self.covariance[(place, place)].sqrt()
    }

    /// The largest share of a direction that keeps the `held` parameters within their limits.
    fn room(&self, held: &[usize], direction: &DVector<f64>) -> f64 {
        let room = |&place: &usize| {
            let parameter = self.search.free[place];
            let limit = self.search.limits[parameter][usize::from(direction[place] > 0.0)];
            ((limit - self.best.parameters[parameter]) / direction[place]).abs()
        };
        held.iter().filter(|&&place| direction[place] != 0.0).map(room).fold(f64::INFINITY, f64::min)
    }

    /// Where the rise reaches `sigmas` squared. Its root is nearly linear, so secants get there in a few steps.
    pub async fn crossing(&self, held: &[usize], direction: &DVector<f64>, sigmas: f64) -> Crossing {
        let (room, mut offset) = (self.room(held, direction), direction * 0.0);
        let (mut inside, mut outside, mut last) = (0.0, f64::INFINITY, (0.0, 0.0));
        let mut share = sigmas.min(room);
        for _ in 0..50 {
            let height = self.rise(held, direction, share, &mut offset).await.max(0.0).sqrt();
            if (height - sigmas).abs() < 1e-4 * sigmas || outside - inside < 1e-6 * inside {
                return Crossing::At(share);
            }
            if height < sigmas && share >= room {
                return Crossing::Limit(room);
            }
            *(if height < sigmas { &mut inside } else { &mut outside }) = share;
            let secant = share + (sigmas - height) * (share - last.0) / (height - last.1);
            last = (share, height);
            let is_sound = secant > inside && secant < outside.min(3.0 * share.max(inside));
            share = room.min(if is_sound { secant } else { inside.midpoint(outside).min(3.0 * share) });
            if share > 1e6 {
                break;
            }
        }
        Crossing::Never
    }

    /// The way down and the way up of the free parameter at `place`.
    pub async fn crossings(&self, place: usize) -> [Crossing; 2] {
        let axis = self.axis(place);
        [self.crossing(&[place], &-&axis, 1.0).await, self.crossing(&[place], &axis, 1.0).await]
    }

    /// Points round the contour of two parameters. It follows a limit where that comes first, and is NaN where it is open.
    pub async fn contour(&self, [a, b]: [usize; 2], sigmas: f64, count: usize) -> Vec<[f64; 2]> {
        let first = self.axis(a);
        let across = self.covariance.column(b) - &first * first[b];
        let (second, mut points) = (&across / across[b].sqrt(), Vec::new());
        for point in 0..count {
            let (sine, cosine) = (std::f64::consts::TAU * point as f64 / count as f64).sin_cos();
            let direction = &first * cosine + &second * sine;
            let share = match self.crossing(&[a, b], &direction, sigmas).await {
                Crossing::At(share) | Crossing::Limit(share) => share,
                Crossing::Never => f64::NAN,
            };
            points.push([a, b].map(|place| self.best.parameters[self.search.free[place]] + share * direction[place]));
        }
        points
    }

    /// The values of a parameter out to `sigmas` errors on either side, each with the rise there.
    pub async fn scan(&self, place: usize, sigmas: f64, count: usize) -> Vec<[f64; 2]> {
        let direction = self.axis(place);
        let [low, high] = [-1.0, 1.0].map(|side| side * sigmas.min(self.room(&[place], &(&direction * side))));
        let shares = (0..count).map(|point| low + (high - low) * point as f64 / (count - 1) as f64);
        let (mut below, above): (Vec<_>, Vec<_>) = shares.partition(|&share| share < 0.0);
        below.reverse();
        let mut points = Vec::new();
        for side in [below, above] {
            let mut offset = &direction * 0.0;
            for share in side {
                let value = self.best.parameters[self.search.free[place]] + share * direction[place];
                points.push([value, self.rise(&[place], &direction, share, &mut offset).await]);
            }
        }
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        points
    }
}
