//! The numbers that sum up a histogram, and the tests between two.

use rootscope_model::{Moments, Selection, Weighting};

use super::*;

/// The coordinate that an argument numbers from 1.
fn coordinate(c: &Machine, index: usize) -> Result<usize> {
    match c.int(index) {
        number @ (1..=3 | 11..=13) => Ok(number as usize % 10 - 1),
        number => fail!("{} is given the axis {number}. They are 1, 2 and 3", c.called()),
    }
}

fn moments(c: &Machine) -> Result<Moments> {
    let mut own = outer(c, c.this())?;
    own.settle();
    Ok(own.statistics())
}

/// The error of a mean, or with `factor` 2, of a standard deviation.
fn error(c: &Machine, factor: f64) -> Result<f64> {
    let moments = moments(c)?;
    let count = factor * moments.effective_entries();
    Ok(if count > 0.0 { moments.std_dev(coordinate(c, 0)?) / count.sqrt() } else { 0.0 })
}

fn shape(c: &Machine, power: i32) -> Result<f64> {
    let (own, axis) = (this(c)?, coordinate(c, 0)?);
    let count = own.statistics().effective_entries();
    Ok(match c.int(0) {
        ..=3 => own.shape(axis, power),
        _ if count > 0.0 => (if power == 3 { 6.0 } else { 24.0 } / count).sqrt(),
        _ => 0.0,
    })
}

/// The sums in the order of GetStats.
fn stats(all: &mut Moments, dimensions: usize) -> Vec<&mut f64> {
    let Moments { weight, squared_weight, first: [x, y, z, t], second: [xx, yy, zz, tt], mixed: [xy, xz, yz] } = all;
    match dimensions {
        1 => vec![weight, squared_weight, x, xx, y, yy],
        _ => vec![weight, squared_weight, x, xx, y, yy, xy, z, zz, xz, yz, t, tt],
    }
}

fn stats_length(own: &Booked) -> usize {
    [4, 7, 11][own.model.dimensions - 1] + if own.model.profile.is_some() { 2 } else { 0 }
}

/// The arguments are the first and the last bin of some axes, the error if that is asked for, and an option.
fn integral(c: &mut Machine) -> Result<f64> {
    let (own, last) = (this(c)?, c.argument_count() - 1);
    if last > 0 && last / 2 != own.model.dimensions {
        fail!("{} of a {} takes two bins for each of its axes", c.called(), c.class_of(c.this())?)
    }
    let [by_width] = words(c, &c.text(last)?, ["width"])?;
    let bins: Selection =
        std::array::from_fn(|axis| (axis < last / 2).then(|| own.span(axis, c.int(2 * axis), c.int(2 * axis + 1))));
    let [sum, error] = own.model.integral(&bins, by_width);
    drop(own);
    if last % 2 == 1 {
        c.put(last - 1, &[error])?;
    }
    Ok(sum)
}

/// `sign` is 1 for the maximum and -1 for the minimum. One that was set comes first.
fn extreme(c: &Machine, sign: f64) -> Result<f64> {
    let own = this(c)?;
    let found = || own.extreme(sign, c.number(0)).map(|cell| own.model.value(cell));
    Ok(if sign > 0.0 { own.model.maximum } else { own.model.minimum }
        .or_else(found)
        .unwrap_or(-sign * f64::from(f32::MAX)))
}

fn extreme_bin(c: &mut Machine) -> Result<usize> {
    let (own, sign) = (this(c)?, if &*c.called() == "GetMaximumBin" { 1.0 } else { -1.0 });
    let cell = own.extreme(sign, sign * f64::INFINITY).unwrap_or(0);
    let (bins, dimensions) = (own.model.bins_of(cell), own.model.dimensions);
    drop(own);
    (0..c.argument_count())
        .try_for_each(|axis| c.put(axis, &[if axis < dimensions { bins[axis] as f64 } else { 1.0 }]))?;
    Ok(cell)
}

fn bin_above(c: &Machine) -> Result<i64> {
    let (own, axis) = (this(c)?, coordinate(c, 1)?);
    let range = c.int(2)..=if c.int(3) < 0 { i64::MAX } else { c.int(3) };
    let cells = own.inner_cells().filter(|&cell| own.model.value(cell) > c.number(0));
    let bins = cells.map(|cell| own.model.bins_of(cell)[axis] as i64).filter(|bin| range.contains(bin));
    Ok(if &*c.called() == "FindFirstBinAbove" { bins.min() } else { bins.max() }.unwrap_or(-1))
}

/// The generator is the last argument. Any before it get the coordinates.
fn random(c: &mut Machine) -> Result<f64> {
    let (last, dimensions) = (c.argument_count() - 1, this(c)?.model.dimensions);
    if dimensions != last.max(1) {
        fail!("{} is not for a histogram of {dimensions} dimensions", c.called())
    }
    if !this(c)?.is_distribution()? {
        return (0..last).try_for_each(|axis| c.put(axis, &[0.0])).map(|()| 0.0);
    }
    let mut drawn = [0.0; 3];
    for uniform in &mut drawn[..dimensions] {
        *uniform = math::random(c, c.pointer(last))?;
    }
    let point = this(c)?.random(drawn);
    (0..last).try_for_each(|axis| c.put(axis, &[point[axis]]))?;
    Ok(point[0])
}

/// The option is argument `index`. It gives the probability, the chi-square, the degrees of freedom, and ROOT's flags
/// for bins with too few entries.
fn chi2_test(c: &Machine, index: usize) -> Result<[f64; 5]> {
    let known = ["chi2/ndf", "chi2", "norm", "uu", "uw", "ww", "uf", "of", "p"];
    let [reduced, plain, scaled, uu, uw, ww, under, over, printed] = words(c, &c.text(index)?, known)?;
    if !c.pointer(index + 1).is_null() {
        fail!("The residuals of {} are not supported", c.called())
    }
    let weighting = [(uu, Weighting::UU), (uw, Weighting::UW), (ww, Weighting::WW)].into_iter().find(|(is, _)| *is);
    let other = argument(c, 0)?;
    let (test, sparse) = this(c)?.chi2_test(&other, weighting.map(|(_, own)| own), [under, over], scaled && uu)?;
    let (chi2, freedom, flags) =
        (test.statistic, test.freedom.unwrap_or(0), u8::from(sparse[0]) + 2 * u8::from(sparse[1]));
    if printed {
        let [chi2, probability] = [chi2, test.probability].map(printf::general);
        c.print(&format!("Chi2 = {chi2}, Prob = {probability}, NDF = {freedom}, igood = {flags}\n"));
    }
    if flags > 0 {
        c.warn("Info in <TH1::Chi2Test>: Some bins have few entries, which makes the probability rough.");
    }
    let asked = if reduced {
        chi2 / freedom as f64
    } else if plain {
        chi2
    } else {
        test.probability
    };
    Ok([asked, chi2, freedom as f64, flags.into(), test.probability])
}

table! {
    pub(super) STATISTICS = "more TH1";
    "double GetEntries() const" => |c| outer(c, c.this()).map(|own| own.model.entries + own.rows_waiting() as f64);
    "void SetEntries(double entries)" => |c| outer(c, c.this())?.model.entries = c.number(0);
    "double GetEffectiveEntries() const" => |c| moments(c)?.effective_entries();
    /// Exact, unless an axis has a range or bins were set. `axis` counts from 1; 10 more give the error.
    "double GetMean(int axis = 1) const" => |c| {
        if c.int(0) > 10 { error(c, 1.0)? } else { moments(c)?.mean(coordinate(c, 0)?) }
    };
    "double GetStdDev|GetRMS(int axis = 1) const" => |c| {
        if c.int(0) > 10 { error(c, 2.0)? } else { moments(c)?.std_dev(coordinate(c, 0)?) }
    };
    "double GetMeanError(int axis = 1) const" => |c| error(c, 1.0);
    "double GetStdDevError|GetRMSError(int axis = 1) const" => |c| error(c, 2.0);
    "double GetSkewness(int axis = 1) const" => |c| shape(c, 3);
    "double GetKurtosis(int axis = 1) const" => |c| shape(c, 4);
    "double GetCovariance(int a = 1, int b = 2) const" => |c| this(c)?.covariance(coordinate(c, 0)?, coordinate(c, 1)?);
    "double GetCorrelationFactor(int a = 1, int b = 2) const {
        double spreads = GetStdDev(a) * GetStdDev(b);
        return a == b ? 1 : spreads == 0 ? 0 : GetCovariance(a, b) / spreads;
    }";
    /// The sums of w, w², wx and wx², and then those of the other axes.
    "void GetStats(double* sums) const" => |c| {
        let (mut all, length, dimensions) =
            this(c).map(|own| (own.statistics(), stats_length(&own), own.model.dimensions))?;
        c.put(0, &stats(&mut all, dimensions).into_iter().take(length).map(|sum| *sum).collect::<Vec<_>>())
    };
    "void PutStats(const double* sums)" => |c| {
        let length = stats_length(&*this(c)?);
        let (sums, mut own, mut all) = (c.numbers(0, length)?, this(c)?, Moments::default());
        stats(&mut all, own.model.dimensions).into_iter().zip(sums).for_each(|(own, sum)| *own = sum);
        own.model.moments = Some(all);
    };
    /// Takes the statistics and the entries from the bins.
    "void ResetStats()" => |c| this(c)?.recount();
    "double GetSumOfWeights() const" => |c| {
        this(c).map(|own| own.inner_cells().fold(0.0, |sum, cell| sum + own.model.value(cell)))
    };
    /// The sum of the shown bins, or with "width", of each times its size.
    "double Integral(Option_t* option = \"\") const" => |c| integral(c);
    "double Integral(int first, int last, Option_t* option = \"\") const" => |c| integral(c);
    "double Integral(int x1, int x2, int y1, int y2, Option_t* option = \"\") const" => |c| integral(c);
    "double Integral(int x1, int x2, int y1, int y2, int z1, int z2, Option_t* option = \"\") const" => |c| integral(c);
    "double IntegralAndError(int first, int last, double& error, Option_t* option = \"\") const" => |c| integral(c);
    "double IntegralAndError(int x1, int x2, int y1, int y2, double& error, Option_t* option = \"\") const" => |c| {
        integral(c)
    };
    "double IntegralAndError(int x1, int x2, int y1, int y2, int z1, int z2, double& error, \
        Option_t* option = \"\") const" => |c| integral(c);
    "double ComputeIntegral()" => |c| this(c)?.shares().last().copied().unwrap_or(0.0);
    /// The share of the contents up to each bin, and then the entries.
    "double* GetIntegral()" => |c| {
        this(c)?.shares();
        c.lend(c.this(), 0, Number::Double)
    };
    /// The largest content below `limit`, unless a maximum was set.
    "double GetMaximum(double limit = 3.4028234663852886e38) const" => |c| extreme(c, 1.0);
    "double GetMinimum(double limit = -3.4028234663852886e38) const" => |c| extreme(c, -1.0);
    "void GetMinimumAndMaximum(double& low, double& high) const { low = GetMinimum(); high = GetMaximum(); }";
    "int GetMaximumBin|GetMinimumBin() const" => |c| extreme_bin(c);
    "int GetMaximumBin|GetMinimumBin(int& x, int& y, int& z) const" => |c| extreme_bin(c);
    /// -1 if there is none.
    "int FindFirstBinAbove|FindLastBinAbove(double threshold = 0, int axis = 1, int first = 1, int last = -1) const"
        => |c| bin_above(c);
    /// Linear between the centres of bins.
    "double Interpolate(double x, double y = 0, double z = 0) const" => |c| this(c)?.interpolate(c.numbers_from(0));
    /// The x below which each of the `shares` lies.
    "int GetQuantiles(int count, double* x, const double* shares = nullptr)" => |c| {
        let shares = match c.optional_numbers(2, c.count(0)?)? {
            Some(shares) => shares,
            None => this(c)?.shares().to_vec(),
        };
        let found = this(c)?.model.quantiles(&shares)?;
        c.put(1, &found).map(|()| found.len())
    };
    "double GetRandom(TRandom* generator = nullptr) const" => |c| random(c);
    "void GetRandom2(double& x, double& y, TRandom* generator = nullptr)" => |c| random(c).map(drop);
    "void GetRandom3(double& x, double& y, double& z, TRandom* generator = nullptr)" => |c| random(c).map(drop);
    /// The probability, or with "M" the largest distance. "U" and "O" take in flow bins, and "N" the normalisation.
    "double KolmogorovTest(const TH1* other, Option_t* option = \"\") const" => |c| {
        let ([distance, under, over, by_size], other) = (words(c, &c.text(1)?, ["m", "u", "o", "n"])?, argument(c, 0)?);
        let test = this(c)?.kolmogorov_test(&other, [under, over], by_size)?;
        if distance { test.statistic } else { test.probability }
    };
    /// The probability, or "CHI2" or "CHI2/NDF". "UU", "UW" and "WW" tell which hold weights, "NORM" is for scaled
    /// counts, "UF" and "OF" take in flow bins, and "P" prints.
    "double Chi2Test(const TH1* other, Option_t* option = \"UU\", double* residuals = nullptr) const" => |c| {
        chi2_test(c, 1)?[0]
    };
    "double Chi2TestX(const TH1* other, double& chi2, int& ndf, int& sparse, Option_t* option = \"UU\", \
        double* residuals = nullptr) const" => |c| {
        let test = chi2_test(c, 4)?;
        (1..4).try_for_each(|index| c.put(index, &test[index..=index])).map(|()| test[4])
    };
}
