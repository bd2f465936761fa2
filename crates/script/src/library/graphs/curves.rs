//! The points of a graph, and what is computed from them.

use std::fmt::Write;

use rootscope_model::Xy;

use super::points::Extra;
use super::*;

/// The area of a polygon whose sides do not cross.
pub(crate) fn area(corners: &[Xy]) -> f64 {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    sides.fold(0.0, |sum, (from, to)| sum + (from[1] + to[1]) * (to[0] - from[0])).abs() / 2.0
}

/// On the line through the nearest points on either side, or beyond the ends, through the outermost two.
fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    // The nearest and the next nearest point, below and above.
    let mut near: [[Option<usize>; 2]; 2] = [[None; 2]; 2];
    for (at, &own) in xs.iter().enumerate().filter(|(_, own)| !own.is_nan()) {
        if own == x {
            return ys[at];
        }
        let [first, second] = &mut near[usize::from(own > x)];
        let is_nearer = |than: &Option<usize>| than.is_none_or(|than| (own - x).abs() < (xs[than] - x).abs());
        if is_nearer(first) {
            *second = first.replace(at);
        } else if is_nearer(second) {
            *second = Some(at);
        }
    }
    match near {
        [[Some(a), _], [Some(b), _]] | [[Some(b), Some(a)], _] | [_, [Some(a), Some(b)]] if xs[a] != xs[b] => {
            ys[b] + (x - xs[b]) * (ys[a] - ys[b]) / (xs[a] - xs[b])
        }
        [[Some(only), _], _] | [_, [Some(only), _]] => ys[only],
        _ => 0.0,
    }
}

fn covariance(own: &Points, a: usize, b: usize) -> f64 {
    let deviations = |axis: usize| {
        let mean = mean(own, axis);
        own.columns[axis].iter().map(move |value| value - mean)
    };
    deviations(a).zip(deviations(b)).fold(0.0, |sum, (a, b)| sum + a * b) / own.len().max(1) as f64
}

fn mean(own: &Points, axis: usize) -> f64 {
    own.columns[axis].iter().fold(0.0, |sum, value| sum + value) / own.len().max(1) as f64
}

/// The letter that the current method ends in, as a column.
pub(super) fn column_called(c: &Machine) -> usize {
    "XYZ".find(c.called().chars().next_back().unwrap_or('X')).unwrap_or(0)
}

/// The arguments are a point's number, and a value for each column from `first` on.
pub(super) fn set_point(c: &Machine, first: usize) -> Result<()> {
    this(c)?.set(c.count(0)?, first, (1..c.argument_count()).map(|index| c.number(index)))
}

/// A value of the point that the first argument numbers. As in ROOT, it is -1 if there is no such point.
pub(super) fn value(c: &Machine, column: usize) -> Result<f64> {
    Ok(usize::try_from(c.int(0)).ok().and_then(|at| Some(*this(c).ok()?.columns.get(column)?.get(at)?)).unwrap_or(-1.0))
}

fn get_point(c: &mut Machine) -> Result<i64> {
    if !(0..this(c)?.len() as i64).contains(&c.int(0)) {
        return Ok(-1);
    }
    (1..c.argument_count()).try_for_each(|index| c.put(index, &[value(c, index - 1)?])).map(|()| c.int(0))
}

pub(super) fn lend(c: &mut Machine, column: usize) -> Result<Ref> {
    c.lend(c.this(), column as u32, Number::Double)
}

/// The arguments are a comparison, which tells whether one point is greater than another, and whether they are to rise.
fn sort(c: &mut Machine) -> Result<()> {
    let (object, greater, is_rising, xs) = (c.this(), c.callback(0)?, c.flag(1), this(c)?.columns[0].clone());
    let mut order: Vec<usize> = (0..xs.len()).collect();
    match greater {
        None => order.sort_by(|&a, &b| if is_rising { xs[a].total_cmp(&xs[b]) } else { xs[b].total_cmp(&xs[a]) }),
        // By insertion, which a macro's comparison cannot upset even if it is no order.
        Some(greater) => {
            for next in 1..order.len() {
                let (mut low, mut high) = (0, next);
                while low < high {
                    let middle = (low + high) / 2;
                    let [a, b] = if is_rising { [order[middle], next] } else { [next, order[middle]] }.map(Value::from);
                    if c.invoke(greater, &[object.into(), a, b])?.number() != 0.0 {
                        high = middle
                    } else {
                        low = middle + 1
                    }
                }
                order[low..=next].rotate_right(1);
            }
        }
    }
    for column in &mut c.edit_at::<Points>(object)?.columns {
        *column = order.iter().filter_map(|&at| column.get(at).copied()).collect();
    }
    Ok(())
}

/// Replaces y by a function of x and y. The errors of y follow it.
fn apply(c: &mut Machine) -> Result<()> {
    let (object, function, own) = (c.this(), c.pointer(0), this(c)?.clone());
    let variables = if c.inherits(function, "TF2") { 2 } else { 1 };
    let mut at = |column: Option<usize>, sign: f64| {
        let shift = |point: usize| column.map_or(0.0, |column| sign * own.columns[column][point]);
        let ys: Vec<_> = own.columns[1].iter().enumerate().map(|(point, y)| y + shift(point)).collect();
        functions::values(c, function, &[&own.columns[0][..], &ys][..variables])
    };
    let (ys, bars) = (at(None, 0.0)?, own.kind.bars(1));
    let (below, above) = (at(bars.map(|bars| bars[0]), -1.0)?, at(bars.map(|bars| bars[1]), 1.0)?);
    let mut own = c.edit_at::<Points>(object)?;
    for (point, ((y, below), above)) in ys.into_iter().zip(below).zip(above).enumerate() {
        own.set(point, 1, [y])?;
        match bars {
            Some([low, high]) if low == high => own.set(point, low, [(above - below).abs() / 2.0])?,
            Some([low, _]) => own.set(point, low, [y - below.min(above), below.max(above) - y].map(f64::abs))?,
            None => {}
        }
    }
    Ok(())
}

fn scale(c: &Machine) -> Result<()> {
    let (mut own, factor) = (this(c)?, c.number(0));
    let (dimensions, is_multiple) = (own.kind.dimensions, own.kind.extra == Extra::Multiple);
    for (axis, _) in
        words(c, &c.text(1)?, ["x", "y", "z"])?.into_iter().enumerate().take(dimensions).filter(|(_, is)| *is)
    {
        let bars = own.kind.bars(axis);
        for (at, column) in own.columns.iter_mut().enumerate() {
            let is_error = bars.is_some_and(|bars| bars.contains(&at)) || is_multiple && axis == 1 && at > 5;
            let factor = if is_error {
                factor.abs()
            } else if at == axis {
                factor
            } else {
                1.0
            };
            column.iter_mut().for_each(|value| *value *= factor);
        }
        if let Some([low, high]) = bars.filter(|_| factor < 0.0) {
            own.columns.swap(low, high);
        }
    }
    own.touch();
    Ok(())
}

fn described(own: &Points) -> Result<String> {
    let letters = &["x", "y", "z"][..own.kind.dimensions];
    let ends: &[&str] = if own.kind.extra == Extra::Symmetric { &[""] } else { &["l", "h"] };
    let mut names: Vec<_> = letters.iter().map(|letter| letter.to_string()).collect();
    names.extend(letters.iter().flat_map(|letter| ends.iter().map(move |end| format!("e{letter}{end}"))));
    let mut fields: Vec<_> = names.into_iter().zip(&own.columns).collect();
    if own.kind.extra == Extra::Multiple {
        fields.truncate(4);
        for (end, first) in [("l", 4), ("h", 5)] {
            fields.extend((0..).map(|kind| format!("ey{end}[{kind}]")).zip(own.columns[first..].iter().step_by(2)));
        }
    }
    let mut text = String::new();
    for point in 0..own.len() {
        let line = fields.iter().map(|(name, column)| format!("{name}[{point}]={}", printf::general(column[point])));
        writeln!(text, "{}", line.collect::<Vec<_>>().join(", "))?;
    }
    Ok(text)
}

fn statistic_axis(c: &Machine) -> Result<usize> {
    if let axis @ 1..=2 = c.int(0) { Ok(axis as usize - 1) } else { fail!("The axes of a graph are 1 and 2") }
}

table! {
    pub(super) POINTS = "more TGraph|TGraph2D";
    "int GetN() const" => |c| this(c)?.len();
    /// Sets the number of points.
    "void Set(int count)" => |c| this(c)?.resize(c.count(0)?);
    "double* GetX|GetY() const" => |c| lend(c, column_called(c));
    "double GetPointX|GetPointY(int point) const" => |c| value(c, column_called(c));
    "void SetPointX|SetPointY(int point, double value)" => |c| set_point(c, column_called(c));
    "int RemovePoint(int point)" => |c| {
        let mut own = this(c)?;
        let Ok(point) = c.index(0, own.len()) else { return Ok((-1).into()) };
        own.columns.iter_mut().for_each(|column| _ = column.remove(point));
        own.touch();
        point
    };
    "int GetPoint(int point, double& x, double& y) const" => |c| get_point(c);
    "int GetPoint(int point, double& x, double& y, double& z) const" => |c| get_point(c);
    "virtual void Print(Option_t* option = \"\") const" => |c| c.print(&described(&*this(c)?)?);
    "void __scale(double factor, Option_t* axes)" => |c| scale(c);
}

table! {
    pub(super) CURVE = "more TGraph";
    /// Points are added if it is beyond the last.
    "void SetPoint(int point, double x, double y)" => |c| set_point(c, 0);
    "void AddPoint(double x, double y)" => |c| this(c).and_then(|mut own| {
        let point = own.len();
        own.set(point, 0, c.numbers_from::<2>(0))
    });
    "void InsertPointBefore(int point, double x, double y)" => |c| {
        let mut own = this(c)?;
        let point = c.index(0, own.len() + 1)?;
        own.columns.iter_mut().for_each(|column| column.insert(point, 0.0));
        own.set(point, 0, c.numbers_from::<2>(1))
    };
    /// It has no effect: there is always room for more points.
    "void Expand(int count) {}";
    "void MovePoints(double dx, double dy) \
        { for (int i = 0; i < GetN(); i++) SetPoint(i, GetPointX(i) + dx, GetPointY(i) + dy); }";
    /// Multiplies "x", "y" or "xy", with their errors.
    "void Scale(double factor = 1, Option_t* axes = \"y\") { __scale(factor, axes); }";
    /// Linear between points and beyond them.
    "double Eval(double x) const" => |c| this(c).map(|own| interpolate(&own.columns[0], &own.columns[1], c.number(0)));
    /// By that spline, or with "S", by a cubic one through the points.
    "double Eval(double x, TSpline* spline, Option_t* option = \"\") const {
        if (spline) return spline->Eval(x);
        if (!TString(option).Contains(\"s\", TString::kIgnoreCase) || GetN() < 2) return Eval(x);
        TGraph sorted(GetN(), GetX(), GetY());
        sorted.Sort();
        return TSpline3(\"\", &sorted).Eval(x);
    }";
    "double GetMean(int axis = 1) const" => |c| mean(&*this(c)?, statistic_axis(c)?);
    "double GetRMS(int axis = 1) const" => |c| covariance(&*this(c)?, statistic_axis(c)?, statistic_axis(c)?).sqrt();
    "double GetCovariance() const" => |c| covariance(&*this(c)?, 0, 1);
    "double GetCorrelationFactor() const \
        { double spreads = GetRMS(1) * GetRMS(2); return spreads == 0 ? 0 : GetCovariance() / spreads; }";
    /// The area of the polygon of these points, which is not that under the curve.
    "double Integral(int first = 0, int last = -1) const" => |c| {
        let count = usize::try_from(c.int(1)).map_or(usize::MAX, |last| last + 1);
        area(&graph(c, c.this())?.points().take(count).skip(c.int(0).max(0) as usize).collect::<Vec<_>>())
    };
    "int IsInside(double x, double y) const" => |c| this(c).map(|own| {
        Graph { x: own.columns[0].clone(), y: own.columns[1].clone(), ..Graph::default() }.encloses(c.numbers_from(0))
    });
    /// With the error bars.
    "void ComputeRange(double& xmin, double& ymin, double& xmax, double& ymax) const" => |c| {
        let [x, y] = this(c).map(|own| [0, 1].map(|axis| own.extent(axis).unwrap_or_default()))?;
        [x[0], y[0], x[1], y[1]].into_iter().enumerate().try_for_each(|(index, end)| c.put(index, &[end]))
    };
    /// By x, or by a function that tells whether one point is greater than another.
    "void Sort(Callback greater = nullptr, bool rising = true)" => |c| sort(c);
    "static bool CompareX(const TGraph* graph, int a, int b) { return graph->GetPointX(a) > graph->GetPointX(b); }";
    "static bool CompareY(const TGraph* graph, int a, int b) { return graph->GetPointY(a) > graph->GetPointY(b); }";
    /// Replaces y by a function of x, or of x and y.
    "void Apply(TF1* function)" => |c| apply(c);
    "void Add(TF1* function, double factor = 1) \
        { for (int i = 0; i < GetN(); i++) SetPointY(i, GetPointY(i) + factor * function->Eval(GetPointX(i))); }";
    /// Appends the points of other graphs of its class, and gives the number of all.
    "int Merge(TCollection* others)" => |c| {
        for (other, _) in collections::items(c, c.pointer(0))? {
            let (other, mut own) = (c.get_at::<Points>(other).map(|other| other.clone())?, this(c)?);
            let (start, shared) = (own.len(), if other.kind == own.kind { usize::MAX } else { 2 });
            (0..other.len()).try_for_each(|at| {
                own.set(start + at, 0, other.columns.iter().take(shared).map(|column| column[at]))
            })?;
        }
        this(c)?.len()
    };
}
