//! TAxis, which is a handle on an axis of its owner.

use rootscope_model::{Axis, AxisStyle, Binning, Color, LabelChange, TextStyle};

use super::classes::read_axes;
use super::*;

/// The keys of an owner's axes among its parts start here.
const FIRST_AXIS: u32 = 0x7000_0000;

#[derive(Clone)]
struct Handle {
    name: String,
    owner: Ref,
    which: usize,
    /// Of one that has no owner.
    own: Axis,
    /// It is kept while times are not shown.
    time_format: String,
}

impl Native for Handle {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }
}

impl Handle {
    fn alone(own: Axis) -> Self {
        Self { name: String::new(), owner: Ref::NULL, which: 0, own, time_format: String::new() }
    }
}

/// The TAxis of any object that has `Native::axis`.
pub(crate) fn axis_of(c: &mut Machine, object: Ref, which: usize) -> Result<Ref> {
    let is_numbered = c.inherits(object, "THnBase");
    let name = || if is_numbered { format!("axis{which}") } else { format!("{}axis", ["x", "y", "z"][which.min(2)]) };
    let make = || Handle { name: name(), which, ..Handle::alone(Axis::new(Binning::UNIT)) };
    let handle = c.part(object, FIRST_AXIS + which as u32, "TAxis", make)?;
    // The owner may have moved with the vector that it is in.
    c.edit_at::<Handle>(handle)?.owner = object;
    Ok(handle)
}

pub(super) fn axis_at(c: &Machine, handle: Ref) -> Result<RefMut<'_, Axis>> {
    let own = c.edit_at::<Handle>(handle)?;
    let Some(owner) = own.owner.non_null() else { return Ok(RefMut::map(own, |own| &mut own.own)) };
    RefMut::filter_map(c.native(owner)?, |owner| owner.axis(own.which)).map_err(|_| Error::new("There is no such axis"))
}

fn axis(c: &Machine) -> Result<RefMut<'_, Axis>> {
    axis_at(c, c.this())
}

pub(super) fn style(c: &Machine) -> Result<RefMut<'_, AxisStyle>> {
    Ok(RefMut::map(axis(c)?, |axis| &mut axis.style))
}

/// The histogram that `this` is an axis of, and which one.
fn parent(c: &Machine) -> Result<Option<(RefMut<'_, Booked>, usize)>> {
    let (owner, which) = c.get::<Handle>().map(|own| (own.owner, own.which))?;
    c.inherits(owner, "TH1").then(|| Ok((outer(c, owner)?, which))).transpose()
}

fn histogram(c: &Machine) -> Result<(RefMut<'_, Booked>, usize)> {
    parent(c)?.ok_or_else(|| Error::new(format!("{} is for an axis of a histogram", c.called())))
}

/// What the method `name` gives for a bin. Beyond the ends, bins are of the average width.
pub(super) fn measure(axis: &Axis, name: &str, bin: i64) -> f64 {
    let inner = usize::try_from(bin).ok().filter(|bin| axis.inner().contains(bin) && !axis.variable_edges.is_empty());
    let (width, start) = (axis.binning.width(), axis.binning.min);
    match (name, inner) {
        ("GetBinWidth", Some(bin)) => axis.width(bin),
        ("GetBinWidth", None) => width,
        ("GetBinLowEdge", Some(bin)) => axis.low_edge(bin),
        ("GetBinLowEdge", None) => start + (bin - 1) as f64 * width,
        ("GetBinUpEdge", Some(bin)) => axis.low_edge(bin + 1),
        ("GetBinUpEdge", None) => start + bin as f64 * width,
        (_, Some(bin)) => axis.center(bin),
        (_, None) => start + (bin as f64 - 0.5) * width,
    }
}

pub(super) fn set_range(axis: &mut Axis, first: i64, last: i64) {
    let end = axis.bins() as i64 + 1;
    let is_none = last < first || last <= 0 && (first < 0 && last < 0 || first == 0) || first > end;
    axis.range = (!is_none).then(|| first.max(0) as usize..=last.min(end) as usize);
}

fn set_user_range(c: &Machine) -> Result<()> {
    let [low, high] = c.numbers_from(0);
    if let Some((mut own, which)) = parent(c)? {
        own.settle();
        if which == own.model.dimensions {
            (own.model.minimum, own.model.maximum) = (looks::limit(low), looks::limit(high));
            return Ok(());
        }
    }
    let mut axis = axis(c)?;
    let (first, last) = (axis.find(low) as i64, axis.find(high) as i64);
    let first = first + i64::from(measure(&axis, "GetBinUpEdge", first) <= low);
    let last = last - i64::from(measure(&axis, "GetBinLowEdge", last) >= high);
    set_range(&mut axis, first, last);
    Ok(())
}

fn flag_named<'a>(style: &'a mut AxisStyle, method: &str) -> &'a mut bool {
    match method.trim_start_matches("Set").trim_start_matches("Get") {
        "CenterTitle" => &mut style.center_title,
        "CenterLabels" => &mut style.center_labels,
        "RotateTitle" => &mut style.flip_title,
        "MoreLogLabels" => &mut style.more_log_labels,
        "NoExponent" => &mut style.no_exponent,
        _ => &mut style.keep_trailing_zeros,
    }
}

/// Changes the time format, whether or not times are shown.
fn edit_time_format<T>(c: &Machine, change: impl FnOnce(&mut String) -> T) -> Result<T> {
    let shown = axis(c)?.time_format.clone();
    let mut format = shown.map_or_else(|| c.get::<Handle>().map(|own| own.time_format.clone()), Ok)?;
    let result = change(&mut format);
    axis(c)?.time_format.iter_mut().for_each(|own| own.clone_from(&format));
    c.edit::<Handle>()?.time_format = format;
    Ok(result)
}

/// The arguments are the label's number or value, and then its angle, size, alignment, colour, font and text.
fn change_label(c: &Machine) -> Result<()> {
    let (number, value) =
        if &*c.called() == "ChangeLabel" { (Some(c.int(0) as i32), 0.0) } else { (None, c.number(0)) };
    let ([angle, size], [align, color, font]) = (c.numbers_from(1), [3, 4, 5].map(|index| c.int(index) as i32));
    let look = TextStyle { angle, size, align, color: Color::Numbered(color), font };
    let change = LabelChange { number: number.unwrap_or(0), value, text: c.text(6)?, style: look };
    let changes = &mut style(c)?.label_changes;
    changes.retain(|own| number != Some(0) && (own.number, own.value) != (change.number, value));
    changes.extend((number != Some(0)).then_some(change));
    Ok(())
}

fn set_bins(c: &mut Machine) -> Result<()> {
    let new = read_axes(c, &mut 0, 1)?.remove(0);
    if let Some((mut own, which)) = parent(c)?.filter(|(own, which)| *which < own.model.dimensions) {
        let axes = [&own.model.axes[..which], &[new]].concat();
        return Ok(own.set_bins(&axes)?);
    }
    let mut axis = axis(c)?;
    (axis.binning, axis.variable_edges, axis.range, axis.labels) = (new.binning, new.variable_edges, None, Vec::new());
    Ok(())
}

table! {
    /// The bins, the range and the labels of an axis.
    pub(super) AXIS = "class TAxis : TNamed, TAttAxis";
    "TAxis()" => |_| Handle::alone(Axis::new(Binning::UNIT));
    "TAxis(int bins, double low, double high)" => |c| Handle::alone(read_axes(c, &mut 0, 1)?.remove(0));
    "TAxis(int bins, const double* edges)" => |c| Handle::alone(read_axes(c, &mut 0, 1)?.remove(0));
    "TAxis(const TAxis& other)" => |c| Handle::alone(axis_at(c, c.pointer(0))?.clone());
    "virtual const char* GetTitle() const" => |c| axis(c)?.title.clone();
    "virtual void SetTitle(const char* title = \"\")" => |c| axis(c)?.title = c.text(0)?;
    "int GetNbins() const" => |c| axis(c)?.bins();
    "double GetXmin() const" => |c| axis(c)?.binning.min;
    "double GetXmax() const" => |c| axis(c)?.binning.max;
    "bool IsVariableBinSize() const" => |c| !axis(c)?.variable_edges.is_empty();
    "double GetBinCenter|GetBinLowEdge|GetBinUpEdge|GetBinWidth(int bin) const" => |c| {
        measure(&*axis(c)?, &c.called(), c.int(0))
    };
    "double GetBinCenterLog(int bin) const \
        { double low = GetBinLowEdge(bin); return low > 0 ? sqrt(low * GetBinUpEdge(bin)) : GetBinCenter(bin); }";
    "void GetCenter(double* centers) const { for (int i = 0; i < GetNbins(); i++) centers[i] = GetBinCenter(i + 1); }";
    "void GetLowEdge(double* edges) const { for (int i = 0; i < GetNbins(); i++) edges[i] = GetBinLowEdge(i + 1); }";
    /// The edges of unequal bins. It is empty if they are equal.
    "const TArrayD* GetXbins() const {
        TArrayD* edges = new TArrayD(IsVariableBinSize() ? GetNbins() + 1 : 0);
        for (int i = 0; i < edges->GetSize(); i++) (*edges)[i] = i < GetNbins() ? GetBinLowEdge(i + 1) : GetXmax();
        return edges;
    }";
    "int FindBin(double x)" => |c| match parent(c)? {
        Some((mut own, which)) => own.find(which, c.number(0)),
        None => axis(c)?.find(c.number(0)),
    };
    "int FindFixBin(double x) const" => |c| axis(c)?.find(c.number(0));
    /// A new label gets the next free bin.
    "int FindBin(const char* label)" => |c| {
        let (label, (mut own, which)) = (c.text(0)?, histogram(c)?);
        own.find_label(which, &label)?.map_or(-1, |bin| bin as i64)
    };
    "int FindFixBin(const char* label) const" => |c| {
        let label = c.text(0)?;
        axis(c)?.labels.iter().find(|(_, own)| *own == label).map_or(-1, |(bin, _)| *bin as i64)
    };
    "void SetBinLabel(int bin, const char* label)" => |c| {
        let (label, (mut own, which)) = (c.text(1)?, histogram(c)?);
        match usize::try_from(c.int(0)).ok().filter(|bin| own.model.axes[which].inner().contains(bin)) {
            Some(bin) => own.set_label(which, bin, &label),
            None => c.warn(&format!("Error in <TAxis::SetBinLabel>: There is no bin {}.", c.int(0))),
        }
    };
    "const char* GetBinLabel(int bin) const" => |c| axis(c)?.label(c.int(0) as usize).unwrap_or_default();
    "int GetNlabels() const" => |c| axis(c)?.labels.len();
    "void LabelsOption(Option_t* option = \"h\")" => |c| {
        let (owner, which) = c.get::<Handle>().map(|own| (own.owner, own.which))?;
        contents::labels_option(c, owner, which)
    };
    "bool CanExtend() const" => |c| parent(c)?.is_some_and(|(own, which)| own.can_extend(which));
    "bool IsAlphanumeric() const" => |c| parent(c)?.is_some_and(|(own, which)| own.is_named(which));
    "void SetCanExtend(bool on)" => |c| histogram(c).map(|(mut own, which)| own.set_extends(which, c.flag(0)));
    /// The bins that are drawn and that count in statistics. Without arguments, it is all.
    "void SetRange(int first = 0, int last = 0)" => |c| set_range(&mut *axis(c)?, c.int(0), c.int(1));
    /// The same by values. For the axis of the contents, it sets the minimum and the maximum.
    "void SetRangeUser(double low, double high)" => |c| set_user_range(c);
    "void UnZoom() { SetRange(); }";
    "int GetFirst() const" => |c| axis(c)?.range.as_ref().map_or(1, |range| *range.start());
    "int GetLast() const" => |c| axis(c).map(|axis| axis.range.as_ref().map_or(axis.bins(), |range| *range.end()));
    /// Moves the ends, and with them the bins. It is the way to widen a graph's x axis.
    "void SetLimits(double low, double high)" => |c| {
        let ([min, max], mut axis) = (c.numbers_from(0), axis(c)?);
        if !(min < max && (max - min).is_finite()) {
            fail!("The limits of an axis must be finite, and rise")
        }
        axis.binning = Binning { min, max, ..axis.binning };
    };
    "void Set(int bins, double low, double high)" => |c| set_bins(c);
    "void Set(int bins, const double* edges)" => |c| set_bins(c);
    "void CenterTitle|CenterLabels|RotateTitle|SetMoreLogLabels|SetNoExponent|SetDecimals(bool on = true)" => |c| {
        *flag_named(&mut *style(c)?, &c.called()) = c.flag(0);
    };
    "bool GetCenterTitle|GetCenterLabels|GetRotateTitle|GetMoreLogLabels|GetNoExponent|GetDecimals() const" => |c| {
        *flag_named(&mut *style(c)?, &c.called())
    };
    /// "+" is the inner side, and "-" the outer one.
    "void SetTicks(Option_t* sides = \"+\")" => |c| style(c)?.tick_sides = words(c, &c.text(0)?, ["+", "-"])?;
    /// Labels count from 1, or from -1 at the end, and 0 undoes all changes. What is negative or empty stays as it is.
    "void ChangeLabel(int number = 0, double angle = -1, double size = -1, int align = -1, int color = -1, \
        int font = -1, const TString& text = \"\")" => |c| change_label(c);
    "void ChangeLabelByValue(double value, double angle = -1, double size = -1, int align = -1, int color = -1, \
        int font = -1, const TString& text = \"\")" => |c| change_label(c);
    "void ImportAttributes(const TAxis* other)" => |c| {
        let Axis { title, style, time_format, .. } = axis_at(c, c.pointer(0))?.clone();
        let mut axis = axis(c)?;
        (axis.title, axis.style, axis.time_format) = (title, style, time_format);
    };
    /// Shows seconds as dates, in UTC.
    "void SetTimeDisplay(int on)" => |c| {
        let format = edit_time_format(c, |format| format.clone())?;
        axis(c)?.time_format = c.flag(0).then_some(format);
    };
    "bool GetTimeDisplay() const" => |c| axis(c)?.time_format.is_some();
    /// As for strftime. It may end with "%F" and the time that 0 stands for.
    "void SetTimeFormat(const char* format = \"\")" => |c| {
        let new = c.text(0)?;
        edit_time_format(c, |own| {
            *own = own.find("%F").filter(|_| !new.contains("%F")).map_or(new.clone(), |at| new + &own[at..])
        })
    };
    "const char* GetTimeFormat() const" => |c| edit_time_format(c, |format| format.clone());
    /// The second, counted from 1970, that 0 stands for. The zone is always UTC.
    "void SetTimeOffset(double seconds, Option_t* zone = \"local\")" => |c| {
        let Some(start) = chrono::DateTime::from_timestamp(c.number(0).floor() as i64, 0) else {
            fail!("That time is too far off")
        };
        let ending = format!("%F{}s{}", start.naive_utc(), c.number(0).rem_euclid(1.0));
        edit_time_format(c, |own| own.replace_range(own.find("%F").unwrap_or(own.len()).., &ending))
    };
}
