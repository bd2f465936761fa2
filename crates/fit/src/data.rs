//! The points that a fit uses, chosen from an object as ROOT chooses them.

use rootscope_model::{Drawable, Graph, Histogram};

use crate::options::Options;
use crate::{Error, refuse, short};

/// What a fit makes least.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Statistic {
    #[default]
    ChiSquare,
    /// Of points without errors. The scatter about the fit stands in for those.
    Squares,
    /// A chi-square whose errors are those that the model expects.
    Pearson,
    Poisson,
    Unbinned,
}

/// The values of a tree's expressions, x first.
#[derive(Debug, Clone, PartialEq)]
pub struct Rows {
    pub columns: Vec<Vec<f64>>,
    /// Their histogram chose its own range, which then says nothing of where rows could lie.
    pub is_range_chosen: bool,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Data {
    pub statistic: Statistic,
    /// One for each coordinate.
    pub columns: Vec<Vec<f64>>,
    pub range: Vec<[f64; 2]>,
    /// Empty for rows. The lists after it are empty unless the fit needs them.
    pub y: Vec<f64>,
    /// Below and above.
    pub errors: Vec<[f64; 2]>,
    pub coordinate_errors: Vec<Vec<f64>>,
    /// For each coordinate, the edges of the bins that the model is averaged over.
    pub cells: Vec<Vec<[f64; 2]>>,
    /// What the model is multiplied by.
    pub volumes: Vec<f64>,
    /// The mean weight of the entries in each bin.
    pub weights: Vec<f64>,
    pub notices: Vec<String>,
}

/// For each coordinate, the range that the user chose.
pub(crate) type Ranges<'a> = &'a [Option<[f64; 2]>];

/// A point of a graph: its coordinates with their errors, its value, and that one's errors below and above.
type Measured = ([[f64; 2]; 2], f64, [f64; 2]);

impl Data {
    pub fn len(&self) -> usize {
        self.columns[0].len()
    }

    /// Whether errors are scaled so that the chi-square equals its degrees of freedom. ROOT does that for P too.
    pub fn takes_errors_from_scatter(&self) -> bool {
        self.statistic == Statistic::Squares || self.statistic == Statistic::Pearson && self.weights.is_empty()
    }

    pub fn of(object: &Drawable, rows: Option<Rows>, ranges: Ranges, options: &Options) -> Result<Self, Error> {
        let graph = |graph: &Graph| -> Vec<Measured> {
            let point = |(at, [x, y]): (usize, [f64; 2])| {
                let (left, right) = graph.error_bar(0, at);
                ([[x, left.midpoint(right)], [0.0; 2]], y, graph.error_bar(1, at).into())
            };
            graph.points().enumerate().map(point).collect()
        };
        let data = match (object, rows) {
            (Drawable::Histogram(histogram), Some(rows)) => Self::of_rows(rows, histogram, ranges, options)?,
            (Drawable::Histogram(histogram), None) => Self::of_histogram(histogram, ranges, options)?,
            (Drawable::Graph(one), _) => Self::of_points(graph(one), 1, ranges, options)?,
            (Drawable::MultiGraph(all), _) => {
                let points = all.members.iter().map(|layer| match &layer.object {
                    Drawable::Graph(one) => Ok(graph(one)),
                    _ => refuse("One of the graphs could not be read"),
                });
                Self::of_points(points.collect::<Result<Vec<_>, _>>()?.concat(), 1, ranges, options)?
            }
            (Drawable::Graph2D(surface), _) => {
                let point = |at: usize| {
                    let [x, y, z] = [0, 1, 2].map(|axis| (surface.columns[axis][at], surface.error_bar(axis, at)));
                    ([x, y].map(|(place, (low, high))| [place, low.midpoint(high)]), z.0, z.1.into())
                };
                Self::of_points((0..surface.columns[0].len()).map(point).collect(), 2, ranges, options)?
            }
            _ => return refuse("Only histograms, profiles, graphs, multigraphs and the rows of a tree can be fitted"),
        };
        match (data.len(), ranges.first().copied().flatten()) {
            _ if ranges.len() > data.columns.len() => refuse("There are more ranges than the data has axes"),
            (0, Some([low, high])) => refuse(format!("The range from {} to {} is empty", short(low), short(high))),
            (0, None) => refuse("There is nothing to fit: the data is empty"),
            _ => Ok(data),
        }
    }

    /// The bins whose centres are in range. With no range, those that the histogram was saved showing.
    fn of_histogram(histogram: &Histogram, ranges: Ranges, options: &Options) -> Result<Self, Error> {
        let dimensions = histogram.dimensions;
        let statistic = match options {
            Options { likelihood: true, .. } => Statistic::Poisson,
            Options { pearson: true, .. } => Statistic::Pearson,
            Options { unit_errors: true, .. } => Statistic::Squares,
            _ => Statistic::ChiSquare,
        };
        let of_counts = matches!(statistic, Statistic::Poisson | Statistic::Pearson);
        if of_counts && histogram.profile.is_some() {
            return refuse("The options L and P are for counts, and a profile holds means");
        }
        let mut data = Self { statistic, columns: vec![Vec::new(); dimensions], ..Self::default() };
        data.cells.resize(if options.integral { dimensions } else { 0 }, Vec::new());
        let mut bins = [vec![0], vec![0], vec![0]];
        for (index, axis) in histogram.binned_axes().iter().enumerate() {
            let [low, high] = ranges.get(index).copied().flatten().unwrap_or(axis.shown_range());
            bins[index] = axis.inner().filter(|&bin| (low..=high).contains(&axis.center(bin))).collect();
            data.range.push([low.max(axis.binning.min), high.min(axis.binning.max)]);
        }
        let (mut unusable, mut without_error, mut is_weighted) = (0, 0, false);
        let rows = bins[2].iter().flat_map(|&z| bins[1].iter().map(move |&y| (y, z)));
        for at in rows.flat_map(|(y, z)| bins[0].iter().map(move |&x| [x, y, z])) {
            let cell = histogram.cell(at);
            let (value, error) = (histogram.value(cell), histogram.error(cell));
            if !(value + error).is_finite() {
                unusable += 1;
                continue;
            }
            let needs_no_error = of_counts || options.empty_bins || (options.unit_errors && value != 0.0);
            if error <= 0.0 && !needs_no_error {
                without_error += usize::from(value != 0.0);
                continue;
            }
            if of_counts && value < 0.0 {
                return refuse("The options L and P are for counts, and a bin in the range is negative");
            }
            let mut volume = 1.0;
            for (index, axis) in histogram.binned_axes().iter().enumerate() {
                let [low, high] = [axis.low_edge(at[index]), axis.low_edge(at[index] + 1)];
                data.columns[index].push((low + high) / 2.0);
                data.cells.get_mut(index).into_iter().for_each(|cells| cells.push([low, high]));
                volume *= high - low;
            }
            data.y.push(value);
            data.errors.push([if statistic == Statistic::Squares { 1.0 } else { error }; 2]);
            data.volumes.extend(options.width.then_some(volume));
            is_weighted |= (error * error - value).abs() > 1e-5 * value.abs();
        }
        if of_counts && options.unit_errors {
            // An empty bin is taken to have the mean weight of all.
            let mean = data.errors.iter().map(|[error, _]| error * error).sum::<f64>() / data.y.iter().sum::<f64>();
            let weight =
                |(&y, [error, _]): (&f64, &[f64; 2])| if y > 0.0 && *error > 0.0 { error * error / y } else { mean };
            data.weights = data.y.iter().zip(&data.errors).map(weight).collect();
        } else if of_counts && is_weighted {
            let letter = if options.likelihood { "L" } else { "P" };
            data.notices.push(format!("The bins are weighted, so the errors are wrong. Use the option W{letter}."));
        }
        if of_counts && data.y.iter().all(|&y| y == 0.0) {
            data.columns.iter_mut().for_each(Vec::clear);
        }
        data.note_left_out(unusable, without_error, "bins");
        Ok(data)
    }

    fn of_points(
        mut points: Vec<Measured>,
        dimensions: usize,
        ranges: Ranges,
        options: &Options,
    ) -> Result<Self, Error> {
        if options.likelihood || options.pearson || options.integral || options.width {
            return refuse("The options L, P, I and WIDTH are for histograms");
        }
        let all = points.len();
        points.retain(|(place, y, errors)| (place.as_flattened().iter().chain(errors).sum::<f64>() + y).is_finite());
        let unusable = all - points.len();
        let is_blurred =
            |(place, ..): &Measured| place.iter().any(|[_, error]| *error > 0.0) && !options.no_coordinate_errors;
        let has_errors = |point: &Measured| is_blurred(point) || point.2.iter().any(|&error| error > 0.0);
        let is_weighted = !options.unit_errors && points.iter().any(has_errors);
        let range = |axis: usize| {
            ranges.get(axis).copied().flatten().unwrap_or_else(|| extent(points.iter().map(|point| point.0[axis][0])))
        };
        let range: Vec<_> = (0..dimensions).map(range).collect();
        points.retain(|(place, ..)| range.iter().zip(place).all(|([low, high], [at, _])| (low..=high).contains(&at)));
        let in_range = points.len();
        points.retain(|point| !is_weighted || has_errors(point));
        let columns = |part: usize| {
            (0..dimensions).map(|axis| points.iter().map(|point| point.0[axis][part]).collect()).collect()
        };
        // A bar of no length on one side would give the point endless weight there.
        let bars = |&(_, _, [low, high]): &Measured| [low, high].map(|bar| if bar > 0.0 { bar } else { low.max(high) });
        let mut data = Self {
            statistic: if is_weighted { Statistic::ChiSquare } else { Statistic::Squares },
            columns: columns(0),
            range,
            y: points.iter().map(|point| point.1).collect(),
            errors: if is_weighted { points.iter().map(bars).collect() } else { vec![[1.0; 2]; points.len()] },
            coordinate_errors: if is_weighted && points.iter().any(is_blurred) { columns(1) } else { Vec::new() },
            ..Self::default()
        };
        data.note_left_out(unusable, in_range - points.len(), "points");
        Ok(data)
    }

    fn of_rows(rows: Rows, histogram: &Histogram, ranges: Ranges, options: &Options) -> Result<Self, Error> {
        if options.unit_errors || options.pearson || options.integral || options.width {
            return refuse("The options W, P, I and WIDTH are for bins, and this fit is unbinned");
        }
        let range = |(axis, column): (usize, &Vec<f64>)| match ranges.get(axis).copied().flatten() {
            None if rows.is_range_chosen => extent(column.iter().copied().filter(|x| x.is_finite())),
            chosen => chosen.unwrap_or(histogram.axes[axis].shown_range()),
        };
        let range: Vec<_> = rows.columns.iter().enumerate().map(range).collect();
        let all = Self { statistic: Statistic::Unbinned, columns: rows.columns, range, ..Self::default() };
        let is_inside =
            |row: &usize| all.range.iter().zip(&all.columns).all(|([low, high], xs)| (low..=high).contains(&&xs[*row]));
        let inside = all.only(&(0..all.len()).filter(is_inside).collect::<Vec<_>>());
        if inside.len() > 0 && inside.range.iter().any(|[low, high]| low >= high) {
            return refuse("All rows have the same value");
        }
        Ok(inside)
    }

    fn note_left_out(&mut self, unusable: usize, without_error: usize, things: &str) {
        for (count, why) in [(unusable, "are not finite"), (without_error, "have no error")] {
            self.notices.extend((count > 0).then(|| format!("Left out, since they {why}: {count} of the {things}.")));
        }
    }

    /// These of the points.
    pub fn only(&self, points: &[usize]) -> Self {
        fn pick<T: Copy>(all: &[T], points: &[usize]) -> Vec<T> {
            points.iter().filter_map(|&point| all.get(point).copied()).collect()
        }
        Self {
            statistic: self.statistic,
            columns: self.columns.iter().map(|all| pick(all, points)).collect(),
            range: self.range.clone(),
            y: pick(&self.y, points),
            errors: pick(&self.errors, points),
            coordinate_errors: self.coordinate_errors.iter().map(|all| pick(all, points)).collect(),
            cells: self.cells.iter().map(|all| pick(all, points)).collect(),
            volumes: pick(&self.volumes, points),
            weights: pick(&self.weights, points),
            notices: self.notices.clone(),
        }
    }
}

pub(crate) fn extent(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}
