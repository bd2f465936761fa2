//! TMath's functions of arrays.

use super::*;

/// The array that is given by its length and its start, or by its two ends.
fn array(c: &Machine) -> Result<Vec<f64>> {
    match c.pointer(0).0 >> 32 == c.pointer(1).0 >> 32 && c.cells_from(c.pointer(0)) > 0 {
        true => c.numbers(0, c.cells_from(c.pointer(0)).saturating_sub(c.cells_from(c.pointer(1)))),
        false => c.numbers(1, c.count(0)?),
    }
}

/// The mean, and the standard deviation with Bessel's correction.
fn moments(c: &Machine) -> Result<[f64; 2]> {
    let values = array(c)?;
    let weights = c.optional_numbers(2, values.len())?.unwrap_or_else(|| vec![1.0; values.len()]);
    if weights.iter().any(|&weight| weight < 0.0) {
        fail!("{} is given a negative weight", c.called())
    }
    let sum = |term: &dyn Fn(f64, f64) -> f64| values.iter().zip(&weights).map(|(&x, &w)| w * term(x, w)).sum::<f64>();
    let (total, squares) = (sum(&|_, _| 1.0), sum(&|_, weight| weight));
    let mean = sum(&|x, _| x) / total;
    let variance = sum(&|x, _| (x - mean).powi(2)) * total / (total * total - squares);
    Ok([mean, if values.len() > 1 { variance.sqrt() } else { 0.0 }])
}

fn sorted(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_by(f64::total_cmp);
    values
}

/// Hyndman and Fan's nine definitions of the quantile of a sorted sample, which is not empty.
fn quantile(values: &[f64], probability: f64, kind: i64) -> f64 {
    let shift = match kind {
        3 => -0.5,
        5 => 0.5,
        6 => probability,
        7 => 1.0 - probability,
        8 => (probability + 1.0) / 3.0,
        9 => probability / 4.0 + 0.375,
        _ => 0.0,
    };
    let place = values.len() as f64 * probability + shift;
    let below = (place + 4.0 * f64::EPSILON * place.abs().max(1.0)).floor();
    let is_whole = place - below < 4.0 * f64::EPSILON * place.abs().max(1.0);
    let share = match kind {
        2 if is_whole => 0.5,
        3 if is_whole => below.rem_euclid(2.0),
        _ if is_whole => 0.0,
        1..=3 => 1.0,
        _ => place - below,
    };
    let at = |rank: f64| values[(rank as usize).clamp(1, values.len()) - 1];
    (1.0 - share) * at(below) + share * at(below + 1.0)
}

fn extreme(c: &Machine) -> Result<i64> {
    let (values, sign) = (array(c)?, if c.called().contains("Max") { -1.0 } else { 1.0 });
    let best = (0..values.len()).reduce(|best, at| if sign * values[at] < sign * values[best] { at } else { best });
    Ok(best.map_or(-1, |best| best as i64))
}

table! {
    /// Statistics, sorting and searching. An array may have any type of number.
    pub(super) ARRAYS = "namespace TMath";
    "double Mean(Long64_t n, const void* array, const double* weights = nullptr)" => |c| moments(c)?[0];
    "double Mean(const void* first, const void* last, const double* weights = nullptr)" => |c| moments(c)?[0];
    /// The standard deviation, with n − 1 below the line.
    "double RMS|StdDev(Long64_t n, const void* array, const double* weights = nullptr)" => |c| moments(c)?[1];
    "double RMS|StdDev(const void* first, const void* last, const double* weights = nullptr)" => |c| moments(c)?[1];
    "double GeomMean(Long64_t n, const void* array)"
        => |c| (array(c)?.iter().map(|x| x.abs().ln()).sum::<f64>() / c.number(0)).exp();
    "double Median(Long64_t n, const void* array)"
        => |c| if c.int(0) > 0 { quantile(&sorted(array(c)?), 0.5, 7) } else { 0.0 };
    "Long64_t LocMin|LocMax(Long64_t n, const void* array)" => |c| extreme(c);
    "template <class T> T MinElement(Long64_t n, const T* array) { return array[LocMin(n, array)]; }";
    "template <class T> T MaxElement(Long64_t n, const T* array) { return array[LocMax(n, array)]; }";
    /// The element that has k smaller ones.
    "double KOrdStat(Long64_t n, const void* array, Long64_t k)" => |c| {
        let values = sorted(array(c)?);
        values[c.index(2, values.len())?]
    };
    /// Fills `index` with the positions of the elements, from the largest down unless told otherwise.
    "void Sort(Long64_t n, const void* array, void* index, bool down = true)" => |c| {
        let (values, sign) = (array(c)?, if c.flag(3) { -1.0 } else { 1.0 });
        let mut order: Vec<_> = (0..values.len()).collect();
        order.sort_by(|&a, &b| f64::total_cmp(&(sign * values[a]), &(sign * values[b])));
        c.put(2, &order.into_iter().map(|at| at as f64).collect::<Vec<_>>())
    };
    /// The first element of a sorted array that equals the value, or else the last one below it; −1 if there is none.
    "template <class T> Long64_t BinarySearch(Long64_t n, const T* array, double value) {
        Long64_t low = 0, high = n;
        while (low < high) {
            Long64_t middle = (low + high) / 2; if (array[middle] < value) low = middle + 1; else high = middle;
        }
        return low < n && array[low] == value ? low : low - 1;
    }";
    /// `type` is one of Hyndman and Fan's nine definitions.
    "void Quantiles(int n, int count, double* sample, double* quantiles, double* probabilities, \
        bool is_sorted = true, int* work = nullptr, int type = 7)" => |c| {
        let (values, probabilities) = (c.numbers(2, c.count(0)?)?, c.numbers(4, c.count(1)?)?);
        if values.is_empty()
            || !(1..=9).contains(&c.int(7)) { fail!("Quantiles needs a sample, and a type from 1 to 9") }
        let values = if c.flag(5) { values } else { sorted(values) };
        c.put(3, &probabilities.iter().map(|&probability| quantile(&values, probability, c.int(7))).collect::<Vec<_>>())
    };
    /// The chance that two samples have one distribution, or with "M", the greatest distance between theirs.
    "double KolmogorovTest(int na, const double* a, int nb, const double* b, Option_t* option)" => |c| {
        let (a, b, option) = (sorted(array(c)?), sorted(c.numbers(3, c.count(2)?)?), c.text(4)?.to_uppercase());
        if a.len().min(b.len()) < 3 { fail!("KolmogorovTest needs more than two values in each sample") }
        if !["", "M"].contains(&&*option) { fail!("KolmogorovTest does not support the option {option}") }
        let share = |sample: &[f64], x: f64| sample.partition_point(|&own| own <= x) as f64 / sample.len() as f64;
        let distance = a.iter().chain(&b).map(|&x| (share(&a, x) - share(&b, x)).abs()).fold(0.0, f64::max);
        let size = (c.number(0) * c.number(2) / (c.number(0) + c.number(2))).sqrt();
        if option == "M" { distance } else { rootscope_math::kolmogorov_probability(distance * size) }
    };
    /// Whether a point is in the polygon with these corners.
    "bool IsInside(double x, double y, int n, const void* xs, const void* ys)" => |c| {
        let (n, [x, y]) = (c.count(2)?, c.numbers_from(0));
        let (xs, ys) = (c.numbers(3, n)?, c.numbers(4, n)?);
        let crosses = |&(a, b): &(usize, usize)| (ys[a] < y) != (ys[b] < y)
            && xs[a] + (y - ys[a]) / (ys[b] - ys[a]) * (xs[b] - xs[a]) < x;
        (0..n).map(|at| (at, (at + n - 1) % n)).filter(crosses).count() % 2 == 1
    };
    /// Goes on to the next permutation in lexical order, if there is one.
    "bool Permute(int n, int* array)" => |c| {
        let mut values = array(c)?;
        let Some(pivot) = values.windows(2).rposition(|pair| pair[0] < pair[1]) else { return Ok(false.into()) };
        let next = values.iter().rposition(|&value| value > values[pivot]).unwrap_or(pivot);
        values.swap(pivot, next);
        values[pivot + 1..].reverse();
        c.put(1, &values).map(|()| true)
    };
    "template <class T> T* Cross(const T* a, const T* b, T* out) {
        for (int i = 0; i < 3; i++) out[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
        return out;
    }";
    /// Scales a vector of three to length 1, and gives the length that it had.
    "template <class T> T Normalize(T* v) {
        T length = Hypot(Hypot(v[0], v[1]), v[2]);
        for (int i = 0; i < 3 && length > 0; i++) v[i] /= length;
        return length;
    }";
    /// The real roots of a cubic, whose factors start with the constant. With only one it is true, and gives that root
    /// and the real and imaginary part of the others.
    "bool RootsCubic(const double* factors, double& a, double& b, double& c)" => |c| {
        let factors = c.numbers(0, 4)?;
        let [t, s, r] = [0, 1, 2].map(|at| factors[at] / factors[3]);
        let (p, q) = ((s - r * r / 3.0) / 3.0, r * r * r / 27.0 - r * s / 6.0 + t / 2.0);
        let discriminant = p * p * p + q * q;
        let roots = if factors[3] == 0.0 { [0.0; 3] } else if discriminant >= 0.0 {
            let [u, v] = [1.0, -1.0].map(|sign| (sign * discriminant.sqrt() - q).cbrt());
            [u + v - r / 3.0, -(u + v) / 2.0 - r / 3.0, (u - v) * 0.75f64.sqrt()]
        } else {
            let angle = (-q / (-p).powf(1.5)).clamp(-1.0, 1.0).acos();
            [0.0, -1.0, 1.0].map(|turn| 2.0 * (-p).sqrt() * ((angle - turn * std::f64::consts::TAU * 2.0) / 3.0)
                .cos() - r / 3.0)
        };
        for (index, root) in roots.into_iter().enumerate() { c.put(index + 1, &[root])? }
        factors[3] != 0.0 && discriminant >= 0.0
    };
}
