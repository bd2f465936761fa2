//! A coarse view of the data, and the peaks in it, for choosing where a fit starts.

use nalgebra::{Matrix3, Vector3};

use crate::data::{Data, Statistic, extent};

/// A sketch of one variable has at most this many points, and one of more variables ten times as many.
const MOST_POINTS: usize = 500;

/// Few points with plain errors, sorted by x if that is the only variable. Rows become their density times `factor`.
pub(crate) fn sketch(data: &Data, factor: f64) -> Data {
    let dimensions = data.columns.len();
    let mut sketch = Data { columns: vec![Vec::new(); dimensions], range: data.range.clone(), ..Data::default() };
    let mut push = |place: &dyn Fn(usize) -> f64, y: f64, error: f64| {
        sketch.columns.iter_mut().enumerate().for_each(|(axis, column)| column.push(place(axis)));
        sketch.y.push(y);
        sketch.errors.push([error; 2]);
    };
    if data.statistic == Statistic::Unbinned {
        let bins = ((2.0 * (data.len() as f64).powf(0.45 / dimensions as f64)) as usize)
            .clamp(8, [200, 40, 16][dimensions - 1]);
        let widths: Vec<_> = data.range.iter().map(|[low, high]| (high - low) / bins as f64).collect();
        let (mut counts, factor) = (vec![0.0f64; bins.pow(dimensions as u32)], factor / widths.iter().product::<f64>());
        for row in 0..data.len() {
            let bin =
                |axis: usize| (((data.columns[axis][row] - data.range[axis][0]) / widths[axis]) as usize).min(bins - 1);
            counts[(0..dimensions).rev().fold(0, |cell, axis| cell * bins + bin(axis))] += 1.0;
        }
        for (cell, count) in counts.into_iter().enumerate() {
            let center =
                |axis: usize| data.range[axis][0] + ((cell / bins.pow(axis as u32) % bins) as f64 + 0.5) * widths[axis];
            push(&center, count * factor, (count + 1.0).sqrt() * factor);
        }
        return sketch;
    }
    // The errors of counts vanish with them, and those of points that have only errors of x are unknown.
    let least = data.errors.iter().map(|errors| errors[1]).filter(|&error| error > 0.0).reduce(f64::min).unwrap_or(1.0);
    let volume = |point: usize| data.volumes.get(point).unwrap_or(&1.0);
    let error = |point: usize| data.errors[point][0].midpoint(data.errors[point][1]).max(least) / volume(point);
    let mut order: Vec<_> = (0..data.len()).collect();
    if dimensions == 1 {
        order.sort_by(|&a, &b| data.columns[0][a].total_cmp(&data.columns[0][b]));
    } else {
        fastrand::Rng::with_seed(1).shuffle(&mut order);
        order.truncate(10 * MOST_POINTS);
    }
    for group in order.chunks(if dimensions == 1 { data.len().div_ceil(MOST_POINTS) } else { 1 }) {
        let mean = |of: &dyn Fn(usize) -> f64| group.iter().map(|&point| of(point)).sum::<f64>() / group.len() as f64;
        let variance = mean(&|point| error(point).powi(2)) / group.len() as f64;
        push(
            &|axis| mean(&|point| data.columns[axis][point]),
            mean(&|point| data.y[point] / volume(point)),
            variance.sqrt(),
        );
    }
    sketch
}

/// The mean and the standard deviation along an axis, with the positive values as weights.
pub(crate) fn moments(sketch: &Data, axis: usize) -> [f64; 2] {
    let (xs, is_negative) = (&sketch.columns[axis], sketch.y.iter().all(|&y| y <= 0.0));
    let weights: Vec<_> =
        sketch.y.iter().map(|y| if is_negative { f64::MIN_POSITIVE - y } else { y.max(0.0) }).collect();
    let mean = |of: &dyn Fn(f64) -> f64| {
        xs.iter().zip(&weights).map(|(&x, weight)| weight * of(x)).sum::<f64>() / weights.iter().sum::<f64>()
    };
    let (center, [low, high]) = (mean(&|x| x), extent(xs.iter().copied()));
    let spread = mean(&|x| (x - center).powi(2)).sqrt();
    [
        center,
        if spread > 0.0 {
            spread
        } else if high > low {
            (high - low) / 10.0
        } else {
            1.0
        },
    ]
}

/// The straight line through the logarithms of the positive values: their mean place, its height there, and its slope.
pub(crate) fn decay(sketch: &Data, axis: usize) -> [f64; 3] {
    let points = || (0..sketch.len()).filter(|&point| sketch.y[point] > 0.0);
    let weight = |point: usize| sketch.y[point] / sketch.errors[point][0];
    let mean = |of: &dyn Fn(f64, f64) -> f64| {
        let sum: f64 =
            points().map(|point| weight(point) * of(sketch.columns[axis][point], sketch.y[point].ln())).sum();
        sum / points().map(weight).sum::<f64>()
    };
    let (center, height) = (mean(&|x, _| x), mean(&|_, log| log));
    let slope = mean(&|x, log| (x - center) * (log - height)) / mean(&|x, _| (x - center).powi(2));
    [center, height, slope].map(|value| if value.is_finite() { value } else { 0.0 })
}

/// The centres and widths of the Gaussians that stand out most from a straight line beneath them, the clearest first.
pub(crate) fn bumps(sketch: &Data, most: usize) -> Vec<[f64; 2]> {
    let (xs, mut found) = (&sketch.columns[0], Vec::new());
    let span = xs[xs.len() - 1] - xs[0];
    let widths = std::iter::successors(Some(span / 5.0), |width| Some(width / 1.6));
    for width in widths.take_while(|&width| width > 0.6 * span / xs.len() as f64) {
        for center in (0..=(2.0 * span / width) as usize).map(|step| xs[0] + step as f64 * width / 2.0) {
            let [first, end] = [-4.0, 4.0].map(|reach| xs.partition_point(|&x| x < center + reach * width));
            let (mut normal, mut pull) = (Matrix3::zeros(), Vector3::zeros());
            for (point, x) in (first..end).zip(&xs[first..]) {
                let (z, weight) = ((x - center) / width, sketch.errors[point][0].recip());
                let row = Vector3::new((-z * z / 2.0).exp(), 1.0, z) * weight;
                (normal, pull) = (normal + row * row.transpose(), pull + row * sketch.y[point] * weight);
            }
            if let Some(inverse) = normal.try_inverse().filter(|_| end - first > 3) {
                let significance: f64 = (inverse * pull)[0] / inverse[(0, 0)].sqrt();
                // A dip is more often the gap between two peaks.
                found.extend(
                    Some((significance.max(-0.3 * significance), [center, width]))
                        .filter(|(score, _)| score.is_finite()),
                );
            }
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.into_iter().fold(Vec::new(), |mut kept: Vec<[f64; 2]>, (_, [center, width])| {
        let is_alike = |&[at, other]: &[f64; 2]| {
            (at - center).abs() < 1.5 * width.max(other) && width.max(other) < 2.6 * width.min(other)
        };
        if kept.len() < most && !kept.iter().any(is_alike) {
            kept.push([center, width]);
        }
        kept
    })
}
