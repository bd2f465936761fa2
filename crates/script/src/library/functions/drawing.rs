//! What is drawn or saved of a function, and its axes and histogram.

use rootscope_formula::Formula;
use rootscope_model::{Histogram, Parameter};

use super::*;

/// TF1::kNotDraw.
pub(super) const NOT_DRAWN: u32 = 1 << 9;
const HISTOGRAM: u32 = 21;
/// The most points that a function of one, two or three variables is drawn with along each axis.
const MOST_POINTS: [usize; 3] = [100_000, 1000, 100];

pub(super) fn portrait(c: &mut Machine, object: Ref) -> Result<Drawable> {
    let function = c.get_at::<Func>(object)?.clone();
    let mut look = function.look.clone();
    if let Some(histogram) = c.existing_part(object, HISTOGRAM)? {
        histograms::with(c, histogram, |own| take_look(&mut look, own))?;
    }
    let most = MOST_POINTS[look.domain.len().clamp(1, 3) - 1];
    for ((range, points), axis) in look.domain.iter_mut().zip(&mut look.framing.axes) {
        if !(range[0] < range[1] && (range[1] - range[0]).is_finite()) {
            fail!("The range of the function {} is empty or infinite, so it cannot be drawn", look.name);
        }
        *range = if axis.range.is_some() { axis.shown_range() } else { *range };
        (*points, axis.range) = (most.min(*points), None);
    }
    let parameter = |at: usize| {
        let (name, [low, high]) = (function.names[at].clone(), function.limits[at]);
        let (fixed, limits) = (parameters::is_fixed([low, high]), (low < high).then_some([low, high]));
        Parameter { name, value: function.values[at], error: function.errors[at], fixed, limits }
    };
    (look.parameters, look.hidden) =
        ((0..function.names.len()).map(parameter).collect(), c.bits(object)? & NOT_DRAWN != 0);
    look.body = body(c, &function, &look.domain)?;
    Ok(Drawable::Function(look.into()))
}

/// A formula where the painter can evaluate it, so that zooming brings out detail, and else its values.
fn body(c: &mut Machine, function: &Func, domain: &[([f64; 2], usize)]) -> Result<Body> {
    let names: Vec<_> = function.names.iter().map(|name| (&**name, 0.0)).collect();
    let is_clear = function.names.iter().enumerate().all(|(at, name)| {
        name.strip_prefix('p').and_then(|digits| digits.parse::<usize>().ok()).is_none_or(|number| number == at)
    });
    match &*function.source {
        Source::Formula { written, calls, .. }
            if calls.is_empty() && is_clear && !function.is_normalised && Formula::new(written, &names).is_ok() =>
        {
            return Ok(Body::Formula(written.clone(), 1.0));
        }
        Source::Stored(own) => return Ok(own.body.clone()),
        _ => {}
    }
    // The painter asks for the centres of the cells, which on a log scale are elsewhere.
    let along = |&([low, high], cells): &([f64; 2], usize)| {
        let steps = if domain.len() == 1 { 2 * cells * 500usize.div_ceil(cells) } else { 2 * cells };
        let is_kept = |&(at, _): &(usize, f64)| domain.len() == 1 || at % 2 == 1 || at % steps == 0;
        let mut points: Vec<_> = evenly([low, high], steps).enumerate().filter(is_kept).map(|(_, x)| x).collect();
        if domain.len() == 1 && low > 0.0 && high > 20.0 * low {
            points.extend(evenly([low.ln(), high.ln()], 2 * cells).map(|log| log.exp().clamp(low, high)));
            points.sort_by(f64::total_cmp);
            points.dedup();
        }
        points
    };
    let points: Vec<_> = domain.iter().map(along).collect();
    Ok(Body::Samples { values: function.curve().values(c, &slices(&lattice(&points)))?, points })
}

/// Once a macro has asked for the histogram, that is where the axes are.
fn take_look(look: &mut Function, histogram: &Histogram) {
    let framing = &mut look.framing;
    (framing.axes, framing.title) = (histogram.axes.clone(), histogram.title.clone());
    framing.limits = [histogram.minimum, histogram.maximum];
}

pub(super) fn forget_histogram(c: &mut Machine, object: Ref) -> Result<()> {
    let Some(histogram) = c.existing_part(object, HISTOGRAM)? else { return Ok(()) };
    let mut function = c.edit_at::<Func>(object)?;
    histograms::with(c, histogram, |own| take_look(&mut function.look, own))?;
    function.domain_changed();
    drop(function);
    c.delete(histogram)
}

fn new_histogram(c: &mut Machine) -> Result<Ref> {
    let look = c.get::<Func>()?.look.clone();
    let binnings: Vec<_> =
        look.framing.axes.iter().take(c.get::<Func>()?.domain()?.len()).map(|axis| axis.binning).collect();
    room(&binnings.iter().map(|binning| binning.bins + 2).collect::<Vec<_>>())?;
    let mut histogram = Histogram::new("Func", &look.framing.title, &binnings);
    (histogram.axes, histogram.style, histogram.show_statistics) = (look.framing.axes, look.style, false);
    [histogram.minimum, histogram.maximum] = look.framing.limits;
    let object = histograms::make(c, ["TH1D", "TH2F", "TH3F"][binnings.len().clamp(1, 3) - 1], histogram)?;
    refill(c, object)
}

/// Sets each bin to the function's value at its centre.
fn refill(c: &mut Machine, histogram: Ref) -> Result<Ref> {
    let centres = |axis: &rootscope_model::Axis| axis.inner().map(|bin| axis.center(bin)).collect();
    let axes: Vec<Vec<_>> = histograms::with(c, histogram, |own| own.binned_axes().iter().map(centres).collect())?;
    let values = values(c, c.this(), &slices(&lattice(&axes)))?;
    histograms::with(c, histogram, |own| {
        (own.entries, own.moments) = (values.len() as f64, None);
        for (mut rest, value) in values.into_iter().enumerate() {
            let mut bins = [0; 3];
            for (bin, points) in bins.iter_mut().zip(&axes) {
                (*bin, rest) = (1 + rest % points.len(), rest / points.len());
            }
            let cell = own.cell(bins);
            own.sums[cell] = value;
        }
    })?;
    Ok(histogram)
}

fn histogram(c: &mut Machine) -> Result<Ref> {
    if let Some(histogram) = c.existing_part(c.this(), HISTOGRAM)? {
        return refill(c, histogram);
    }
    let histogram = new_histogram(c)?;
    c.attach(c.this(), HISTOGRAM, histogram)
}

/// Changes the title, the axes or the limits, wherever they are.
fn change_look(c: &mut Machine, change: impl FnOnce(&mut Func)) -> Result<()> {
    let (histogram, mut function) = (c.existing_part(c.this(), HISTOGRAM)?, c.edit::<Func>()?);
    let Some(histogram) = histogram else {
        change(&mut function);
        return Ok(());
    };
    histograms::with(c, histogram, |own| {
        take_look(&mut function.look, own);
        change(&mut function);
        let framing = function.look.framing.clone();
        (own.axes, own.title, [own.minimum, own.maximum]) = (framing.axes, framing.title, framing.limits);
    })
}

pub(super) fn draw(c: &mut Machine, object: Ref, option: &str) -> Result<()> {
    if !option.to_lowercase().contains("same") {
        graphics::clear(c)?;
    }
    graphics::append(c, object, option)
}

fn draw_copy(c: &mut Machine) -> Result<Ref> {
    change_look(c, |_| {})?;
    let copy = c.duplicate(c.this())?;
    draw(c, copy, &c.text(0)?)?;
    Ok(copy)
}

table! {
    pub(super) TF1 = "more TF1";
    "void Draw(Option_t* option = \"\")" => |c| draw(c, c.this(), &c.text(0)?);
    "TF1* DrawCopy(Option_t* option = \"\") const" => |c| draw_copy(c);
    "void DrawF1(double xmin, double xmax, Option_t* option = \"\") { SetRange(xmin, xmax); Draw(option); }";
    "TObject* DrawDerivative(Option_t* option = \"al\") {
        auto g = new TGraph(this);
        for (int i = 0; i < g->GetN(); i++) g->SetPoint(i, g->GetX()[i], Derivative(g->GetX()[i]));
        g->Draw(option);
        return g;
    }";
    "TObject* DrawIntegral(Option_t* option = \"al\") {
        auto g = new TGraph(this);
        double *x = g->GetX(), sum = 0;
        for (int i = 0; i < g->GetN(); i++) g->SetPoint(i, x[i], sum += Integral(i ? x[i - 1] : GetXmin(), x[i]));
        g->Draw(option);
        return g;
    }";
    /// Titles of the axes may follow, after semicolons.
    "void SetTitle(const char* title = \"\")"
        => |c| { let title = c.text(0)?; change_look(c, |own| own.set_title(&title)) };
    "void SetMinimum|SetMaximum(double value = -1111)" => |c| {
        let (end, value) = (usize::from(&*c.called() == "SetMaximum"), c.number(0));
        change_look(c, |own| own.look.framing.limits[end] = (value != -1111.0).then_some(value))
    };
    /// The function's own histogram, whose axes and title it is drawn with.
    "TH1* GetHistogram() const" => |c| histogram(c);
    "TH1* CreateHistogram()" => |c| new_histogram(c);
    "TAxis* GetXaxis|GetYaxis|GetZaxis() const" => |c| {
        let which = ["GetXaxis", "GetYaxis"].iter().position(|name| **name == *c.called()).unwrap_or(2);
        let histogram = c.existing_part(c.this(), HISTOGRAM)?.map_or_else(|| histogram(c), Ok)?;
        histograms::axis_of(c, histogram, which)
    };
}

table! {
    pub(super) TF2 = "more TF2";
    "void SetContour(int count = 20, const double* levels = nullptr)" => |c| {
        let count = c.count(0)?.min(1000);
        let (levels, mut function) = (c.optional_numbers(1, count)?.unwrap_or_default(), c.edit::<Func>()?);
        if !levels.is_sorted() { fail!("The levels must rise") }
        (function.look.level_count, function.look.levels) = ((count > 0).then_some(count), levels)
    };
}
