//! Reading and setting the bins of histograms.

use rootscope_model::{ErrorMode, Moments, Profile, Spread};

use super::booked::Order;
use super::classes::{read_axes, spread};
use super::filling::miscounted;
use super::*;

/// What the first `count` arguments name: a cell by its number, or by a bin on each axis.
fn named_cell(c: &Machine, own: &Booked, count: usize) -> i64 {
    if count == 1 || own.model.dimensions == 1 {
        c.int(0)
    } else {
        own.cell([0, 1, 2].map(|at| if at < count { c.int(at) } else { 0 })) as i64
    }
}

/// Reads the cell that the arguments name, or else the nearest.
#[inline]
pub(super) fn read(c: &Machine, value: impl FnOnce(&Booked, usize) -> f64) -> Result<f64> {
    let own = this(c)?;
    Ok(value(&own, named_cell(c, &own, c.argument_count()).clamp(0, own.model.sums.len() as i64 - 1) as usize))
}

/// Changes the cell that the arguments name by the last of them. As in ROOT, one that is not there is passed over.
pub(super) fn write(c: &Machine, change: impl FnOnce(&mut Booked, usize, f64)) -> Result<()> {
    let (mut own, last) = (this(c)?, c.argument_count() - 1);
    if let Some(cell) = usize::try_from(named_cell(c, &own, last)).ok().filter(|&cell| cell < own.model.sums.len()) {
        change(&mut own, cell, c.number(last));
    }
    Ok(())
}

fn set_content(c: &Machine) -> Result<()> {
    let (mut own, last) = (this(c)?, c.argument_count() - 1);
    let cell = named_cell(c, &own, last);
    Ok(own.set_content(cell, c.number(last))?)
}

fn set_bins(c: &mut Machine) -> Result<()> {
    let axes = read_axes(c, &mut 0, 3)?;
    let mut own = this(c)?;
    if axes.len() == own.model.dimensions { Ok(own.set_bins(&axes)?) } else { miscounted(c) }
}

/// The axis that an argument names by its first letter.
pub(super) fn axis_named(c: &Machine, index: usize) -> Result<usize> {
    match c.text(index)?.to_lowercase().bytes().next() {
        Some(letter @ b'x'..=b'z') => Ok((letter - b'x').into()),
        _ => fail!("An axis is named \"x\", \"y\" or \"z\""),
    }
}

pub(super) fn labels_option(c: &Machine, object: Ref, axis: usize) -> Result<()> {
    use rootscope_model::LabelDirection::*;
    let [alphabetic, falling, rising, directions @ ..] = words(c, &c.text(0)?, ["a", ">", "<", "h", "v", "u", "d"])?;
    let mut own = booked(c, object)?;
    if let Some((_, direction)) = directions.into_iter().zip([Level, Upright, Rising, Falling]).rfind(|(is, _)| *is) {
        own.model.axes[axis].style.label_direction = Some(direction);
    }
    let orders = [(alphabetic, Order::Alphabetic), (falling, Order::Falling), (rising, Order::Rising)];
    Ok(orders.into_iter().find(|(is, _)| *is).map_or(Ok(()), |(_, order)| own.sort_labels(axis, order))?)
}

fn reset(c: &mut Machine) -> Result<()> {
    let [contents, _, _, statistics, extremes] = words(c, &c.text(0)?, ["i", "c", "e", "s", "m"])?;
    let mut own = c.edit::<Booked>()?;
    own.clear();
    if extremes {
        (own.model.minimum, own.model.maximum) = (None, None);
    }
    if !contents || statistics {
        (own.model.moments, own.model.entries) = (Some(Moments::default()), 0.0);
    }
    if !contents {
        (own.model.levels, own.model.level_count) = (Vec::new(), None);
        drop(own);
        let list = functions_of(c, c.this())?;
        for (object, _) in
            collections::items(c, list)?.into_iter().filter(|(object, _)| !c.inherits(*object, "TPaveStats"))
        {
            collections::remove(c, list, object)?;
        }
    }
    Ok(())
}

table! {
    pub(super) CONTENTS = "more TH1";
    "double GetBinContent|At|GetAt(int bin) const" => |c| read(c, |own, cell| own.model.value(cell));
    "double GetBinContent|GetCellContent(int x, int y) const" => |c| read(c, |own, cell| own.model.value(cell));
    "double GetBinContent(int x, int y, int z) const" => |c| read(c, |own, cell| own.model.value(cell));
    "double GetBinError(int bin) const" => |c| read(c, |own, cell| own.model.error(cell));
    "double GetBinError|GetCellError(int x, int y) const" => |c| read(c, |own, cell| own.model.error(cell));
    "double GetBinError(int x, int y, int z) const" => |c| read(c, |own, cell| own.model.error(cell));
    "double GetBinErrorLow(int bin) const" => |c| read(c, |own, cell| own.model.error_bar(cell).0);
    "double GetBinErrorUp(int bin) const" => |c| read(c, |own, cell| own.model.error_bar(cell).1);
    /// It counts as an entry. From then on, the statistics come from the bins.
    "void SetBinContent(int bin, double content)" => |c| set_content(c);
    "void SetBinContent|SetCellContent(int x, int y, double content)" => |c| set_content(c);
    "void SetBinContent(int x, int y, int z, double content)" => |c| set_content(c);
    "void SetBinError(int bin, double error)" => |c| write(c, Booked::set_error);
    "void SetBinError|SetCellError(int x, int y, double error)" => |c| write(c, Booked::set_error);
    "void SetBinError(int x, int y, int z, double error)" => |c| write(c, Booked::set_error);
    /// It changes neither the error nor the statistics.
    "void AddBinContent(int bin, double weight = 1)" => |c| write(c, Booked::add_to);
    /// From a value for each bin, flow bins included.
    "void SetContent(const double* contents) { for (int i = 0; i < GetNcells(); i++) SetBinContent(i, contents[i]); }";
    "void SetError(const double* errors) { for (int i = 0; i < GetNcells(); i++) SetBinError(i, errors[i]); }";
    "void SetBinErrorOption(EBinErrorOpt option)" => |c| this(c)?.model.error_mode = match c.int(0) {
        1 => ErrorMode::Poisson(1.0 - 0.682689492),
        2 => ErrorMode::Poisson(0.05),
        _ => ErrorMode::Symmetric,
    };
    /// Keeps the sums of squared weights for the errors. The first weight other than 1 does so too.
    "void Sumw2(bool on = true)" => |c| c.edit::<Booked>()?.keep_squares(c.flag(0));
    "int GetSumw2N() const" => |c| this(c)?.model.squares.len();
    /// Empties it. "ICE" keeps the statistics and the functions, "ICES" the functions, and "M" also forgets the
    /// minimum and the maximum.
    "void Reset(Option_t* option = \"\")" => |c| reset(c);
    "void ClearUnderflowAndOverflow() {
        for (int i = 0; i < GetNcells(); i++) if (IsBinUnderflow(i) || IsBinOverflow(i)) __clear(i, 0);
    }";
    "void __clear(int bin, double content)" => |c| write(c, |own, cell, content| {
        own.store(cell, content);
        own.model.squares.get_mut(cell).into_iter().for_each(|square| *square = content);
    });
    "int GetDimension() const" => |c| outer(c, c.this())?.model.dimensions;
    "int GetNbinsX() const" => |c| outer(c, c.this())?.model.axes[0].bins();
    "int GetNbinsY() const" => |c| outer(c, c.this())?.model.axes[1].bins();
    "int GetNbinsZ() const" => |c| outer(c, c.this())?.model.axes[2].bins();
    /// The number of all bins, flow bins included.
    "int GetNcells|GetSize() const" => |c| c.get::<Booked>()?.model.sums.len();
    "int GetBin(int x, int y = 0, int z = 0) const" => |c| c.get::<Booked>()?.cell([0, 1, 2].map(|at| c.int(at)));
    "void GetBinXYZ(int bin, int& x, int& y, int& z) const" => |c| {
        let bins = this(c)?.model.bins_of(c.count(0)?);
        (0..3).try_for_each(|axis| c.put(axis + 1, &[bins[axis] as f64]))
    };
    /// Unlike FindFixBin, FindBin lets an axis grow.
    "int FindBin|FindFixBin(double x, double y = 0, double z = 0)" => |c| {
        let (mut own, mut bins, is_fixed) = (this(c)?, [0; 3], c.called().len() > "FindBin".len());
        for (axis, bin) in bins.iter_mut().enumerate().take(own.model.dimensions) {
            *bin = if is_fixed { own.model.axes[axis].find(c.number(axis)) } else { own.find(axis, c.number(axis)) };
        }
        own.model.cell(bins)
    };
    /// `axis` counts from 1, and 0 is any.
    "bool IsBinUnderflow|IsBinOverflow(int bin, int axis = 0) const" => |c| {
        let (own, is_under) = (this(c)?, &*c.called() == "IsBinUnderflow");
        let mut bins = own.model.binned_axes().iter().zip(own.model.bins_of(c.count(0)?)).zip(1..);
        bins.any(|((axis, bin), number)| {
            [0, number].contains(&c.int(1)) && if is_under { bin == 0 } else { bin > axis.bins() }
        })
    };
    "double GetBinCenter|GetBinLowEdge|GetBinWidth(int bin) const" => |c| {
        axes::measure(&this(c)?.model.axes[0], &c.called(), c.int(0))
    };
    "void GetCenter(double* centers) const { GetXaxis()->GetCenter(centers); }";
    "void GetLowEdge(double* edges) const { GetXaxis()->GetLowEdge(edges); }";
    "void SetBins(int bins, double low, double high)" => |c| set_bins(c);
    "void SetBins(int bins, const double* edges)" => |c| set_bins(c);
    "void SetBins(int nx, double xlow, double xhigh, int ny, double ylow, double yhigh)" => |c| set_bins(c);
    "void SetBins(int nx, const double* xedges, int ny, const double* yedges)" => |c| set_bins(c);
    "void SetBins(int nx, double xlow, double xhigh, int ny, double ylow, double yhigh, int nz, double zlow, \
        double zhigh)" => |c| set_bins(c);
    /// Lets axes, such as `TH1::kAllAxes`, double their range to hold what is filled. It gives the former choice.
    "unsigned SetCanExtend(unsigned axes)" => |c| {
        let mut own = c.edit::<Booked>()?;
        let before: u32 = (0..3).map(|axis| u32::from(own.can_extend(axis)) << axis).sum();
        (0..own.model.dimensions).for_each(|axis| own.set_extends(axis, c.int(0) >> axis & 1 == 1));
        before
    };
    "bool CanExtendAllAxes() const" => |c| {
        c.get::<Booked>().map(|own| (0..own.model.dimensions).all(|axis| own.can_extend(axis)))
    };
    /// Drops the bins after the last label.
    "void LabelsDeflate(Option_t* axis = \"X\")" => |c| this(c)?.deflate(axis_named(c, 0)?)?;
    "void LabelsInflate(Option_t* axis = \"X\")" => |c| this(c)?.inflate(axis_named(c, 0)?)?;
    /// Sorts bins by label ("a") or content (">", "<"), or turns the labels ("h", "v", "u", "d").
    "void LabelsOption(Option_t* option = \"h\", Option_t* axis = \"X\")" => |c| {
        labels_option(c, c.this(), axis_named(c, 1)?)
    };
}

fn profile(c: &Machine) -> Result<RefMut<'_, Profile>> {
    RefMut::filter_map(this(c)?, |own| own.model.profile.as_mut()).map_err(|_| Error::new("That is no profile"))
}

table! {
    pub(super) PROFILES = "more TProfile|TProfile2D|TProfile3D";
    /// The sum of the weights in a bin.
    "double GetBinEntries(int bin) const" => |c| read(c, |own, cell| own.weights()[0][cell]);
    "double GetBinEffectiveEntries(int bin) const" => |c| read(c, |own, cell| match own.weights() {
        [weights, squares] if squares.get(cell) > Some(&0.0) => weights[cell].powi(2) / squares[cell],
        [weights, _] => weights[cell],
    });
    "void SetBinEntries(int bin, double weight)" => |c| write(c, |own, cell, weight| {
        for profile in own.model.profile.iter_mut() {
            profile.weights[cell] = weight;
            profile.squared_weights.get_mut(cell).into_iter().for_each(|square| *square = weight);
        }
    });
    /// "" for the error of the mean, "s" for the spread, "i" for whole numbers, "g" for weights that are inverse
    /// variances.
    "void SetErrorOption(Option_t* option = \"\")" => |c| profile(c)?.spread = spread(c, &c.text(0)?)?;
    "Option_t* GetErrorOption() const" => |c| match profile(c)?.spread {
        Spread::ErrorOfMean => "",
        Spread::StandardDeviation => "s",
        Spread::OfIntegers => "i",
        Spread::FromWeights => "g",
    };
}
