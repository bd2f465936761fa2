//! A function of the user's as a goal for the minimisers, with its derivatives by differences.

use std::cell::Cell;

use nalgebra::{DMatrix, DVector};

use crate::Pulse;
use crate::minimise::Goal;
use crate::objective::Local;
use crate::triangle::Triangle;

/// A step is about this share of the distance over which the function rises by one along a parameter.
const STEP: f64 = 1e-3;

#[derive(Clone, Copy)]
pub(crate) struct UserFunction<'a> {
    pub function: &'a dyn Fn(&[f64]) -> f64,
    /// The rise that makes one standard deviation. Values are divided by it.
    pub up: f64,
    /// The function is not asked for its differences outside these.
    pub limits: &'a [[f64; 2]],
    /// For each parameter, the step that the user suggested and the one that differences last took.
    pub steps: &'a [(f64, Cell<f64>)],
    pub evaluations: &'a Cell<usize>,
    pub pulse: Pulse<'a>,
}

/// The function along one parameter.
struct Section {
    slope: f64,
    /// Half the second derivative.
    bend: f64,
    /// A step that stays within the limits, and the rise over it.
    step: f64,
    rise: f64,
}

impl UserFunction<'_> {
    async fn moved(&self, parameters: &[f64], steps: &[(usize, f64)]) -> f64 {
        let mut moved = parameters.to_vec();
        steps.iter().for_each(|&(parameter, step)| moved[parameter] += step);
        self.value(&moved).await
    }

    /// By the parabola through three points.
    async fn section(&self, parameters: &[f64], here: f64, parameter: usize) -> Section {
        let (value, [low, high], (suggested, last)) =
            (parameters[parameter], self.limits[parameter], &self.steps[parameter]);
        let most = (1e-3 * value.abs().max(*suggested)).min((high - low) / 4.0);
        let least = (1e-11 * value.abs() + 1e-14 * most).min(most);
        let mut tries = 0;
        loop {
            let size = last.get().min(most).max(least);
            let (step, other) = match (value - size >= low, value + size <= high) {
                (true, true) => (size, -size),
                (false, _) => (size, 2.0 * size),
                (true, false) => (-size, -2.0 * size),
            };
            let rise = self.moved(parameters, &[(parameter, step)]).await - here;
            let other_rise = self.moved(parameters, &[(parameter, other)]).await - here;
            let bend = (rise / step - other_rise / other) / (step - other);
            // The rise must also stand clear of the last digits of a large value.
            let wanted = ((STEP * STEP + 1e-11 * here.abs()) / bend.abs()).sqrt();
            let wanted = if bend.is_finite() { wanted.min(100.0 * size) } else { size / 100.0 }.min(most).max(least);
            tries += 1;
            if tries == 5 || (0.3..3.0).contains(&(wanted / size)) {
                return Section { slope: rise / step - bend * step, bend, step, rise };
            }
            last.set(wanted);
        }
    }

    async fn sections(&self, parameters: &[f64], free: &[usize]) -> (Local, Vec<Section>) {
        let (mut value, mut sections) = (self.value(parameters).await, Vec::new());
        let mut gradient = DVector::zeros(free.len());
        for (place, &parameter) in free.iter().enumerate().filter(|_| value.is_finite()) {
            sections.push(self.section(parameters, value, parameter).await);
            gradient[place] = sections[place].slope;
        }
        if !gradient.sum().is_finite() {
            value = f64::INFINITY;
        }
        (Local { value, gradient, triangle: Triangle::new(free.len()) }, sections)
    }
}

impl Goal for UserFunction<'_> {
    async fn value(&self, parameters: &[f64]) -> f64 {
        if let Some(pause) = (self.pulse)() {
            pause.await;
        }
        self.evaluations.set(self.evaluations.get() + 1);
        Some((self.function)(parameters) / self.up).filter(|value| value.is_finite()).unwrap_or(f64::INFINITY)
    }

    /// The triangle is that of a sum of squares with the same gradient and second derivatives, where those that are
    /// negative are turned over.
    async fn local(&self, parameters: &[f64], free: &[usize]) -> Local {
        let (size, (mut local, sections)) = (free.len(), self.sections(parameters, free).await);
        if size == 0 || !local.value.is_finite() {
            return local;
        }
        let scale = |(section, &parameter): (&Section, &usize)| match section.bend.abs().sqrt() {
            0.0 => self.steps[parameter].0.recip(),
            root => root,
        };
        let scales: Vec<_> = sections.iter().zip(free).map(scale).collect();
        let mut bends =
            DMatrix::from_fn(size, size, |a, b| if a == b { sections[a].bend / scales[a].powi(2) } else { 0.0 });
        for (a, b) in (0..size).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let (first, second) = (&sections[a], &sections[b]);
            let both = async |side: f64| {
                self.moved(parameters, &[(free[a], side * first.step), (free[b], side * second.step)]).await
                    - local.value
            };
            let has_room = [a, b].into_iter().all(|place| {
                let [low, high] = self.limits[free[place]];
                (low..=high).contains(&(parameters[free[place]] - sections[place].step))
            });
            // Taking both ways cancels the third derivatives, which would hide a strong correlation.
            let crossed = match has_room {
                true => {
                    let own = first.bend * first.step.powi(2) + second.bend * second.step.powi(2);
                    (both(1.0).await + both(-1.0).await) / 2.0 - own
                }
                false => both(1.0).await - first.rise - second.rise,
            };
            let crossed = crossed / (2.0 * first.step * second.step * scales[a] * scales[b]);
            bends[(a, b)] = if crossed.is_finite() { crossed } else { 0.0 };
            bends[(b, a)] = bends[(a, b)];
        }
        let is_finite = bends.iter().all(|bend| bend.is_finite());
        let Some(eigen) =
            Some(bends).filter(|_| is_finite).and_then(|all| all.try_symmetric_eigen(f64::EPSILON, 200 * size))
        else {
            return Local { value: f64::INFINITY, ..local };
        };
        let mut columns = vec![Vec::new(); size + 1];
        for (value, vector) in eigen.eigenvalues.iter().zip(eigen.eigenvectors.column_iter()) {
            let slope: f64 = (0..size).map(|place| vector[place] * local.gradient[place] / scales[place]).sum();
            if *value != 0.0 || slope != 0.0 {
                let root = value.abs().max(1e-12).sqrt();
                (0..size).for_each(|place| columns[place].push(root * vector[place] * scales[place]));
                columns[size].push(-slope / (2.0 * root));
            }
        }
        local.triangle.absorb(&mut columns);
        local
    }

    async fn sloped(&self, parameters: &[f64], free: &[usize]) -> Local {
        self.sections(parameters, free).await.0
    }

    fn unit(&self, _: f64, _: usize) -> f64 {
        1.0
    }

    fn noise(&self) -> f64 {
        f64::MIN_POSITIVE
    }

    fn is_linear_in(&self, _: &[usize]) -> bool {
        false
    }

    fn is_sum_of_squares(&self) -> bool {
        false
    }

    fn is_exact(&self) -> bool {
        false
    }

    fn sees_far(&self) -> bool {
        false
    }

    fn evaluations(&self) -> usize {
        self.evaluations.get()
    }

    /// Nothing is known of it, so this allows for some thousands of calls for each parameter.
    fn cost(&self, free: usize) -> usize {
        (50_000 / free.max(1)).max(1)
    }
}
