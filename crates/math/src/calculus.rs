//! Derivatives, extrema and roots of a function of one variable, which gives its values at many points at once.

type Function<'a> = &'a mut dyn FnMut(&[f64]) -> Vec<f64>;

/// A range is first searched in this many steps.
const STEPS: usize = 4096;

fn evenly([low, high]: [f64; 2], steps: usize) -> Vec<f64> {
    (0..=steps).map(|step| if step == steps { high } else { low + (high - low) * step as f64 / steps as f64 }).collect()
}

/// The derivative of the first to third `order`. Central differences over ever smaller steps are extrapolated to
/// zero, and the extrapolation that agrees best with its neighbours is taken.
pub fn derivative(function: Function, x: f64, order: i32) -> f64 {
    let size = if x == 0.0 { 1.0 } else { x.abs().max(1e-3) };
    let steps: Vec<_> = (2..26).map(|halvings| size * 0.5f64.powi(halvings)).collect();
    let values = function(&steps.iter().flat_map(|step| [x - step, x, x + step]).collect::<Vec<_>>());
    let (mut best, mut before) = ((f64::INFINITY, f64::NAN), [f64::NAN; 4]);
    let mut rise_before = f64::NAN;
    for (y, step) in values.chunks(3).zip(steps) {
        let difference = match order {
            1 => (y[2] - y[0]) / 2.0,
            2 => y[2] - 2.0 * y[1] + y[0],
            _ => std::mem::replace(&mut rise_before, y[2] - y[0]) / 2.0 - (y[2] - y[0]),
        };
        let mut row = [difference / step.powi(order); 4];
        for level in 1..row.len() {
            row[level] = row[level - 1] + (row[level - 1] - before[level - 1]) / (4f64.powi(level as i32) - 1.0);
        }
        // Steps that reach beyond a narrow peak agree with each other too, but are far from its height.
        let is_local = (y[0] + y[2] - 2.0 * y[1]).abs() <= 0.5 * y[1].abs() || y[1].abs() <= y[0].abs().max(y[2].abs());
        let doubt = (row[3] - before[3]).abs() + 4.0 * f64::EPSILON * (y[0].abs() + y[2].abs()) / step.powi(order);
        if doubt < best.0 && is_local {
            best = (doubt, row[3]);
        }
        before = row;
    }
    best.1
}

/// Where in a range a function is lowest, and its value there; nothing if it is NaN throughout.
pub fn lowest(function: Function, mut range: [f64; 2]) -> Option<[f64; 2]> {
    let mut found = None;
    for steps in [STEPS].into_iter().chain([16; 14]) {
        let xs = evenly(range, steps);
        let ys = function(&xs);
        let least = ys.iter().copied().filter(|y| !y.is_nan()).reduce(f64::min)?;
        // Rounding makes the very bottom flat; its middle is the best guess.
        let first = ys.iter().position(|&y| y == least)?;
        let at = first + ys[first..].iter().take_while(|&&y| y == least).count() / 2;
        (found, range) = (Some([xs[at], least]), [xs[at.max(1) - 1], xs[(at + 1).min(steps)]]);
    }
    found
}

/// Where in a range a function is zero or changes its sign, in order. Poles and jumps are not roots.
pub fn roots(function: Function, range: [f64; 2]) -> Vec<f64> {
    let xs = evenly(range, STEPS);
    let (ys, mut roots) = (function(&xs), Vec::new());
    for at in 0..=STEPS {
        // A run of zeros is where the function has underflowed, or is cut off.
        if ys[at] == 0.0 && (at == 0 || ys[at - 1] != 0.0) && ys.get(at + 1) != Some(&0.0) {
            roots.push(xs[at]);
        } else if at < STEPS && (ys[at] < 0.0 && ys[at + 1] > 0.0 || ys[at] > 0.0 && ys[at + 1] < 0.0) {
            let (mut low, mut high, mut y) = (xs[at], xs[at + 1], f64::NAN);
            for _ in 0..80 {
                let middle = low.midpoint(high);
                y = function(&[middle])[0];
                *(if (y < 0.0) == (ys[at] < 0.0) { &mut low } else { &mut high }) = middle;
            }
            let rise = (ys[at] - ys[at + 1]).abs();
            roots.extend((rise.is_finite() && y.abs() < 1e-3 * rise).then_some(high));
        }
    }
    roots
}
