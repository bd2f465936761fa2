//! Random numbers that follow a function. From the same uniform numbers, they are those that ROOT gives.

use rootscope_math::Rule;

use super::*;

/// Gauss's three-point rule, for when there are too many cells for a better one.
const FEW_NODES: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// The share of a function's integral that lies before each of its cells, and after the last.
pub(super) struct Sampler {
    parameters: Vec<f64>,
    shares: Vec<f64>,
    /// For one variable: the edges of the cells, and the share in the lower half of each.
    edges: Vec<f64>,
    halves: Vec<f64>,
    /// The edges are logarithms.
    is_log: bool,
}

/// The integral over each cell between these edges, with x running fastest.
async fn integrals(c: &mut Machine, curve: &Curve, edges: &[Vec<f64>]) -> Result<Vec<f64>> {
    let cells = |edges: &Vec<f64>| edges.windows(2).map(|pair| [pair[0], pair[1]]).collect::<Vec<_>>();
    let (axes, mut sums) = (edges.iter().map(cells).collect::<Vec<_>>(), Vec::new());
    let count = room(&axes.iter().map(Vec::len).collect::<Vec<_>>())?;
    if let [cells] = &axes[..] {
        for cells in cells.chunks(256) {
            sums.extend(curve.lent(c, |function| {
                let rule = Rule::fitted_to(function, cells, 1);
                rule.sums(&function(&rule.nodes), cells.len())
            })?);
            c.pause().await?;
        }
        return Ok(sums);
    }
    let fine = Rule::even(&[[0.0, 1.0]], 1);
    let (nodes, weights): (Vec<_>, Vec<_>) = if count << (3 * axes.len()) <= 1 << 21 && count < 1 << 20 {
        (fine.nodes, fine.weights)
    } else {
        FEW_NODES.into_iter().unzip()
    };
    let (nodes, weights) = (lattice(&vec![nodes; axes.len()]), lattice(&vec![weights; axes.len()]));
    let weights: Vec<f64> = (0..weights[0].len()).map(|at| weights.iter().map(|column| column[at]).product()).collect();
    for first in (0..count).step_by(64) {
        let (mut columns, mut volumes) = (vec![Vec::new(); axes.len()], Vec::new());
        for mut cell in first..count.min(first + 64) {
            let mut volume = 1.0;
            for ((column, cells), nodes) in columns.iter_mut().zip(&axes).zip(&nodes) {
                let [low, high] = cells[cell % cells.len()];
                column.extend(nodes.iter().map(|node| low + node * (high - low)));
                (cell, volume) = (cell / cells.len(), volume * (high - low));
            }
            volumes.push(volume);
        }
        let values = curve.values(c, &slices(&columns))?;
        let mean = |values: &[f64]| values.iter().zip(&weights).map(|(value, weight)| value * weight).sum::<f64>();
        sums.extend(values.chunks(weights.len()).zip(volumes).map(|(values, volume)| mean(values) * volume));
        c.pause().await?;
    }
    Ok(sums)
}

/// What ROOT takes for the integrals over the bins of a TH3.
fn at_centres(c: &mut Machine, curve: &Curve, edges: &[Vec<f64>]) -> Result<Vec<f64>> {
    let centres = |edges: &Vec<f64>| edges.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    curve.values(c, &slices(&lattice(&edges.iter().map(centres).collect::<Vec<_>>())))
}

impl Sampler {
    /// With the whole integral. As in ROOT, a cell whose integral is negative counts as positive.
    fn of_cells(c: &Machine, curve: &Curve, sums: &[f64]) -> Result<(Self, f64)> {
        let total: f64 = sums.iter().map(|sum| sum.abs()).sum();
        if !total.is_normal() {
            fail!("The function's integral is {}, so no random numbers follow it", printf::general(total));
        } else if sums.iter().any(|&sum| sum < 0.0) {
            c.warn(&format!("Warning in <{}>: the function has negative values: abs assumed", c.called()));
        }
        let running = sums.iter().scan(0.0, |before, sum| {
            *before += sum.abs();
            Some(*before / total)
        });
        let (parameters, shares) = (curve.parameters.clone(), [0.0].into_iter().chain(running).collect());
        Ok((Self { parameters, shares, edges: Vec::new(), halves: Vec::new(), is_log: false }, total))
    }

    async fn of_line(c: &mut Machine, curve: &Curve, range: [f64; 2], cells: usize, is_log: bool) -> Result<Self> {
        let points: Vec<_> = evenly(if is_log { range.map(f64::log10) } else { range }, 2 * cells).collect();
        let xs = points.iter().map(|&point| if is_log { 10f64.powf(point) } else { point }).collect();
        let parts = integrals(c, curve, &[xs]).await?;
        let (sampler, total) =
            Self::of_cells(c, curve, &parts.chunks(2).map(|pair| pair.iter().sum()).collect::<Vec<_>>())?;
        let halves = parts.iter().step_by(2).map(|part| part.abs() / total).collect();
        Ok(Self { edges: points.into_iter().step_by(2).collect(), halves, is_log, ..sampler })
    }

    /// The cell in which a share is reached, and how much of it is left there.
    fn cell(&self, share: f64) -> (usize, f64) {
        let cell = self.shares.partition_point(|&before| before <= share).clamp(1, self.shares.len() - 1) - 1;
        (cell, share - self.shares[cell])
    }

    fn width(&self, cell: usize) -> f64 {
        self.shares[cell + 1] - self.shares[cell]
    }

    /// Within a cell, the share grows as the parabola through its ends and its middle.
    fn quantile(&self, share: f64) -> f64 {
        let (cell, left) = self.cell(share);
        let bend =
            Some(2.0 * self.width(cell) - 4.0 * self.halves[cell]).filter(|bend| bend.abs() > 1e-8).unwrap_or(0.0);
        let slope = self.width(cell) - bend;
        let part =
            if left > 0.0 { 2.0 * left / (slope + (slope * slope + 4.0 * bend * left).max(0.0).sqrt()) } else { 0.0 };
        let x = self.edges[cell] + part * (self.edges[cell + 1] - self.edges[cell]);
        if self.is_log { 10f64.powf(x) } else { x }
    }
}

/// That of `this`, which is kept until its parameters or ranges change.
async fn sampler(c: &mut Machine, option: &str) -> Result<Rc<Sampler>> {
    let is_fresh = |function: &Func| function.sampler.clone().filter(|own| own.parameters == function.values);
    if let Some(sampler) = is_fresh(&*c.get()?) {
        return Ok(sampler);
    }
    let (curve, domain) = (Curve::of(c, c.this())?, c.get::<Func>()?.domain()?);
    let sampler = Rc::new(if let [([low, high], cells)] = domain[..] {
        let is_log = match &*option.to_uppercase() {
            "" => low > 0.0 && high / low > cells as f64,
            "LOG" if low > 0.0 => true,
            "LIN" => false,
            _ => fail!("GetRandom has the options LIN and, for a positive range, LOG, not {option}"),
        };
        Sampler::of_line(c, &curve, [low, high], cells, is_log).await?
    } else {
        let edges: Vec<_> = domain.iter().map(|&(range, cells)| evenly(range, cells).collect()).collect();
        let sums = integrals(c, &curve, &edges).await?;
        Sampler::of_cells(c, &curve, &sums)?.0
    });
    c.edit::<Func>()?.sampler = Some(sampler.clone());
    Ok(sampler)
}

async fn line_sampler(c: &mut Machine, option: usize) -> Result<Rc<Sampler>> {
    if c.get::<Func>()?.dimensions() != 1 {
        fail!("GetRandom is for a function of x alone. Use GetRandom2 or GetRandom3");
    }
    sampler(c, &c.text(option)?).await
}

async fn random_between(c: &mut Machine) -> Result<f64> {
    let (sampler, [low, high]) = (line_sampler(c, 3).await?, c.numbers_from(0));
    let [first, last] = [low, high].map(|x| {
        let x = if sampler.is_log { x.max(0.0).log10() } else { x };
        sampler.edges.partition_point(|&edge| edge <= x).saturating_sub(1)
    });
    let [least, most] = [first, last + 2].map(|cell| sampler.shares[cell.min(sampler.halves.len())]);
    for _ in 0..1_000_000 {
        let x = sampler.quantile(least + (most - least) * math::random(c, c.pointer(2))?);
        if (low..=high).contains(&x) {
            return Ok(x);
        }
    }
    fail!("The function has next to no integral from {} to {}", printf::general(low), printf::general(high))
}

/// The arguments are the coordinates, and then the generator.
async fn random_point(c: &mut Machine) -> Result<()> {
    let (domain, count) = (c.get::<Func>()?.domain()?, c.argument_count() - 1);
    if domain.len() != count {
        fail!("{} is for a function of {count} variables", c.called());
    }
    let (sampler, generator) = (sampler(c, "").await?, c.pointer(count));
    let (whole, left) = sampler.cell(math::random(c, generator)?);
    let mut cell = whole;
    for (axis, &([low, high], cells)) in domain.iter().enumerate() {
        let part = if (axis, count) == (0, 2) { left / sampler.width(whole) } else { math::random(c, generator)? };
        c.put(axis, &[low + (high - low) / cells as f64 * ((cell % cells) as f64 + part)])?;
        cell /= cells;
    }
    Ok(())
}

/// Along x alone a value lies anywhere in its bin, and with more axes at its centre.
async fn fill(c: &mut Machine, function: Ref) -> Result<()> {
    let (curve, count, generator) = (Curve::of(c, function)?, c.int(1), c.pointer(2));
    let edges = histograms::with(c, c.this(), |histogram| {
        let edges = |axis: &rootscope_model::Axis| {
            let bins = axis.range.clone().filter(|_| histogram.dimensions == 1).unwrap_or(axis.inner());
            (*bins.start().max(&1)..=*bins.end().min(&axis.bins()) + 1).map(|bin| axis.low_edge(bin)).collect()
        };
        histogram.binned_axes().iter().map(edges).collect::<Vec<Vec<_>>>()
    })?;
    if edges.len() != curve.dimensions {
        fail!("The histogram has {} axes, so FillRandom needs a TF{0}", edges.len());
    }
    let sums = if edges.len() < 3 { integrals(c, &curve, &edges).await? } else { at_centres(c, &curve, &edges)? };
    let (sampler, mut point) = (Sampler::of_cells(c, &curve, &sums)?.0, vec![0.0; edges.len()]);
    for number in 0..count {
        let (mut cell, left) = sampler.cell(math::random(c, generator)?);
        let part = if edges.len() == 1 { left / sampler.width(cell) } else { 0.5 };
        for (coordinate, edges) in point.iter_mut().zip(&edges) {
            let bin = cell % (edges.len() - 1);
            (*coordinate, cell) = (edges[bin] + (edges[bin + 1] - edges[bin]) * part, cell / (edges.len() - 1));
        }
        histograms::fill(c, c.this(), &point, 1.0)?;
        if number % 4096 == 4095 {
            c.pause().await?;
        }
    }
    Ok(())
}

table! {
    pub(super) TF1 = "more TF1";
    "double GetRandom(TRandom* generator = nullptr, Option_t* option = nullptr)"
        => async |c| line_sampler(c, 1).await?.quantile(math::random(c, c.pointer(0))?);
    "double GetRandom(double xmin, double xmax, TRandom* generator = nullptr, Option_t* option = nullptr)"
        => async |c| random_between(c).await;
    "int GetQuantiles(int n, double* quantiles, const double* probabilities)" => async |c| {
        let (curve, shares) = (Curve::of(c, c.this())?, c.numbers(2, c.count(0)?)?);
        let (range, cells) = c.get::<Func>()?.domain()?[0];
        let sampler = Sampler::of_line(c, &curve, range, (2 * cells).max(1000), false).await?;
        c.put(1, &shares.iter().map(|share| sampler.quantile(share.clamp(0.0, 1.0))).collect::<Vec<_>>())?;
        shares.len()
    };
}

table! {
    pub(super) TF2 = "more TF2";
    "void GetRandom2(double& x, double& y, TRandom* generator = nullptr)" => async |c| random_point(c).await;
}

table! {
    pub(super) TF3 = "more TF3";
    "void GetRandom3(double& x, double& y, double& z, TRandom* generator = nullptr)" => async |c| random_point(c).await;
}

table! {
    pub(super) HISTOGRAM = "more TH1";
    "void FillRandom(const char* function, int count = 5000, TRandom* generator = nullptr)" => async |c| {
        let function = fitting::required(c, &c.text(0)?)?;
        fill(c, function).await
    };
    "void FillRandom(TF1* function, int count = 5000, TRandom* generator = nullptr)"
        => async |c| fill(c, c.pointer(0)).await;
}
