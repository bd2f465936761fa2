//! Computing with histograms, and giving them new bins.

use super::classes::clone;
use super::*;

/// A copy of an argument that is to be combined with `this`. Bins that differ only in their places get a warning.
fn term(c: &Machine, index: usize) -> Result<Histogram> {
    let other = argument(c, index)?;
    if let Some(difference) = this(c)?.compare_bins(&other)? {
        c.warn(&format!("Warning in <TH1::{}>: {difference}", c.called()));
    }
    Ok(other)
}

/// `this` and one other histogram, or two others, each with its factor.
fn combine(c: &Machine) -> Result<bool> {
    let (terms, factors) = match c.argument_count() {
        count @ ..=2 => {
            let own = this(c)?.model.clone();
            ([own, term(c, 0)?], [1.0, if count == 2 { c.number(1) } else { 1.0 }])
        }
        _ => ([term(c, 0)?, term(c, 1)?], c.numbers_from(2)),
    };
    let [binomial] = if c.argument_count() == 5 { words(c, &c.text(4)?, ["b"])? } else { [false] };
    let (mut own, terms) = (this(c)?, [0, 1].map(|at| (&terms[at], factors[at])));
    match &*c.called() {
        "Add" if factors == [1.0; 2] && c.argument_count() == 2 && own.is_named(0) => own.merge(terms[1].0),
        "Add" => own.set_sum(terms),
        "Multiply" => own.set_product(terms),
        _ => own.set_quotient(terms, binomial),
    }?;
    Ok(true)
}

/// The function that is the first argument, at the centre of each cell that is within its range.
fn function_values(c: &mut Machine, everywhere: bool) -> Result<Vec<Option<f64>>> {
    let (own, function) = (this(c)?.model.clone(), c.pointer(0));
    let center =
        |axis: usize, cell: usize| axes::measure(&own.axes[axis], "GetBinCenter", own.bins_of(cell)[axis] as i64);
    let columns: Vec<Vec<_>> =
        (0..own.dimensions).map(|axis| (0..own.sums.len()).map(|cell| center(axis, cell)).collect()).collect();
    let Some(Drawable::Function(drawn)) = c.portrait(function)? else { fail!("{} needs a function", c.called()) };
    let values = functions::values(c, function, &columns.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
    let is_inside = |cell: usize| {
        drawn.domain.iter().zip(&columns).all(|(([low, high], _), at)| (*low..=*high).contains(&at[cell]))
    };
    Ok(values.into_iter().enumerate().map(|(cell, value)| (everywhere || is_inside(cell)).then_some(value)).collect())
}

fn with_function(c: &mut Machine) -> Result<bool> {
    let (values, factor, called) = (function_values(c, false)?, c.number(1), c.called());
    let mut own = this(c)?;
    own.set_cells(false, |cell, [value, variance]| {
        match (values.get(cell).copied().flatten().map(|at| factor * at), &*called) {
            (None, _) => [value, variance],
            (Some(other), "Add") => [value + other, variance],
            (Some(other), "Multiply") => [value * other, variance * other * other],
            (Some(0.0), _) => [0.0; 2],
            (Some(other), _) => [value / other, variance / (other * other)],
        }
    })?;
    let entries = own.model.entries;
    own.recount();
    if &*called == "Add" {
        own.model.entries = entries;
    }
    Ok(true)
}

/// `this`, or if the argument gives a name, a copy with that name.
fn target(c: &mut Machine, index: usize) -> Result<Ref> {
    let name = c.text(index)?;
    if name.is_empty() { Ok(c.this()) } else { clone(c, c.this(), &name) }
}

/// The arguments are a size of groups for each of `axes`, and a name.
pub(super) fn rebin(c: &mut Machine, axes: &[usize]) -> Result<Ref> {
    let result = target(c, axes.len())?;
    axes.iter()
        .enumerate()
        .try_for_each(|(index, &axis)| Ok(booked(c, result)?.group(axis, c.int(index))?))
        .map(|()| result)
}

fn rebin_to_edges(c: &mut Machine) -> Result<Ref> {
    let Some(edges) = c.optional_numbers(2, c.count(0)? + 1)? else { return rebin(c, &[0]) };
    let result = target(c, 1)?;
    if let Some(edge) = booked(c, result)?.group_by_edges(edges)? {
        c.warn(&format!(
            "Warning in <TH1::Rebin>: The edge {edge} cuts through a bin, which goes where its centre is."
        ));
    }
    Ok(result)
}

table! {
    pub(super) ARITHMETIC = "more TH1";
    "bool Add(const TH1* other, double factor = 1)" => |c| combine(c);
    /// Replaces the contents by `p` times `a` plus `q` times `b`.
    "bool Add(const TH1* a, const TH1* b, double p = 1, double q = 1)" => |c| combine(c);
    "bool Multiply|Divide(const TH1* other)" => |c| combine(c);
    /// With "B", the errors of a quotient are binomial.
    "bool Multiply|Divide(const TH1* a, const TH1* b, double p = 1, double q = 1, Option_t* option = \"\")" => |c| {
        combine(c)
    };
    /// With the function's value at the centre of each bin within its range.
    "bool Add|Multiply|Divide(TF1* function, double factor = 1)" => |c| with_function(c);
    /// Sets each bin to the function's value at its centre. "A" adds it instead, and "R" keeps to its range.
    "void Eval(TF1* function, Option_t* option = \"\")" => |c| {
        let [adds, in_range] = words(c, &c.text(1)?, ["a", "r"])?;
        let (values, mut own) = (function_values(c, !in_range)?, this(c)?);
        if !adds {
            own.clear();
            (own.model.moments, own.model.entries) = (Some(Default::default()), 0.0);
        }
        for cell in own.inner_cells().collect::<Vec<_>>() {
            own.add_to(cell, values.get(cell).copied().flatten().unwrap_or(0.0));
        }
    };
    /// "width" also divides each bin by its size. With "nosw2", errors of counts stay the roots of the contents.
    "void Scale(double factor = 1, Option_t* option = \"\")" => |c| {
        let [by_width, plain] = words(c, &c.text(1)?, ["width", "nosw2"])?;
        this(c)?.scale(c.number(0), by_width, !plain)?
    };
    /// Scales the sum to 1. "width" makes it a density, and "max" scales the highest bin to 1.
    "void Normalize(Option_t* option = \"\")" => |c| {
        let ([by_width, by_top, _], mut own) = (words(c, &c.text(0)?, ["width", "max", "sum"])?, this(c)?);
        let top = own.extreme(1.0, f64::INFINITY).filter(|_| by_top).map(|cell| own.model.value(cell));
        match top.unwrap_or_else(|| own.model.integral(&Default::default(), false)[0]) {
            0.0 => fail!("{} is empty, and cannot be normalised", own.model.name),
            size => own.scale(size.recip(), by_width, true)?,
        }
    };
    /// Adds histograms with the same bins or with labels, and gives the entries.
    "Long64_t Merge(TCollection* others)" => |c| {
        for (other, _) in collections::items(c, c.pointer(0))? {
            let other = booked(c, other)?.model.clone();
            this(c)?.merge(&other)?;
        }
        this(c)?.model.entries
    };
    "TH1* GetCumulative(bool forward = true, const char* suffix = \"_cumulative\") const" => |c| {
        let (sums, name) =
            this(c).and_then(|own| Ok((own.model.cumulated(c.flag(0)), own.model.name.clone() + &c.text(1)?)))?;
        let result = clone(c, c.this(), &name)?;
        let (list, mut own) = (functions_of(c, result)?, booked(c, result)?);
        c.edit_at::<collections::List>(list)?.items.clear();
        own.set_cells(false, |cell, _| [sums.sums[cell], sums.squares[cell]])?;
        (own.model.moments, own.model.entries) = (Some(Default::default()), 0.0);
        result
    };
    /// (this − other) / (this + other), where the other is first multiplied by a factor with an error.
    "TH1* GetAsymmetry(TH1* other, double factor = 1, double error = 0)" => |c| {
        let (b, a) = (term(c, 0)?, this(c)?.model.clone());
        let result = clone(c, c.this(), &format!("Asymmetry_{}-{}", a.name, b.name))?;
        let mut own = booked(c, result)?;
        own.model.title = format!("({0} - {1})/({0}+{1})", a.name, b.name);
        own.set_asymmetry(&a, &b, c.numbers_from(1))?;
        result
    };
    /// Joins bins in groups, in a copy if that is given a name. With `edges`, `size` is the number of new bins.
    "TH1* Rebin(int size = 2, const char* name = \"\", const double* edges = nullptr)" => |c| rebin_to_edges(c);
    "TH1* RebinX(int size = 2, const char* name = \"\")" => |c| rebin(c, &[0]);
    /// By running medians in one dimension, where "R" keeps to the axis's range, and by the kernel "k5a" in two.
    "void Smooth(int passes = 1, Option_t* option = \"\")" => |c| {
        this(c)?.smooth(c.count(0)?, words(c, &c.text(1)?, ["r", "k5a"])?[0])?
    };
}
