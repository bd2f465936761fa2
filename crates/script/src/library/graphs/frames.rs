//! The axes of graphs and collections. As in ROOT, they are those of an empty histogram, which is made when a macro
//! asks for it. The ends that the macro leaves alone are left to the painter, which knows the pad's scales.

use rootscope_model::{Axis, Binning, Framing, Histogram, Style};

use super::histograms::{Booked, Storage, axis_of, limit, set_titles, unset};
use super::members::Members;
use super::points::Extra;
use super::*;

/// The key of the histogram among the parts.
const FRAME_KEY: u32 = 1;

/// The ends of x, of y and of the contents of a histogram.
type Ends = [[Option<f64>; 2]; 3];

#[derive(Debug, Clone, Default)]
pub(super) struct Framed {
    /// Its axes and ranges count only until there is a histogram.
    pub framing: Framing,
    /// The ends that the histogram had when it last fitted the points.
    fitted: Ends,
    /// Points have changed since, which undoes the ranges that were chosen.
    pub is_stale: bool,
}

impl From<Framing> for Framed {
    fn from(framing: Framing) -> Self {
        Self { framing, ..Self::default() }
    }
}

fn framed(c: &Machine, owner: Ref) -> Result<RefMut<'_, Framed>> {
    match c.inherits(owner, "TMultiGraph") || c.inherits(owner, "THStack") {
        true => Ok(RefMut::map(c.edit_at::<Members>(owner)?, |own| &mut own.framed)),
        false => Ok(RefMut::map(c.edit_at::<Points>(owner)?, |own| &mut own.framed)),
    }
}

pub(super) fn extent(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    let values = values.filter(|value| value.abs() < 1e300);
    values.fold(None, |ends, value| {
        Some(ends.map_or([value; 2], |[low, high]: [f64; 2]| [low.min(value), high.max(value)]))
    })
}

/// An extent with a share to spare on either side, which does not cross zero.
pub(super) fn widened(extent: Option<[f64; 2]>, axis: usize, share: f64) -> [f64; 2] {
    let [low, high] = extent.unwrap_or([0.0; 2]);
    let high = if low == high { low + (1e-9 * low.abs()).max(1.0) } else { high };
    let room = share * (high - low);
    let start = if low >= 0.0 && low - room < 0.0 { if axis == 1 { 0.9 * low } else { 0.0 } } else { low - room };
    [start, if axis == 0 && high <= 0.0 { (high + room).min(0.0) } else { high + room }]
}

/// An empty histogram of one dimension round these ranges of x and y.
pub(super) fn around([[min, max], [low, high]]: [[f64; 2]; 2], bins: usize) -> Histogram {
    let mut frame = Histogram::new("", "", &[Binning { bins, min, max }]);
    (frame.minimum, frame.maximum, frame.axes[1].binning) =
        (Some(low), Some(high), Binning { bins: 1, min: low, max: high });
    frame
}

/// The histogram that fits the points as they are now.
fn fitting(c: &mut Machine, owner: Ref) -> Result<Histogram> {
    if c.inherits(owner, "TMultiGraph") || c.inherits(owner, "THStack") {
        return members::frame(c, owner);
    }
    let own = c.get_at::<Points>(owner)?;
    let binning = |[min, max]: [f64; 2], bins| Binning { bins, min, max };
    Ok(match (own.kind.dimensions, own.kind.extra) {
        (2, Extra::Marked) => {
            Histogram::new("", "", &[0, 1].map(|axis| binning(widened(own.extent(axis), axis, own.margin), 100)))
        }
        (2, _) => around([0, 1].map(|axis| widened(own.extent(axis), axis, 0.1)), own.len().max(100)),
        _ => Histogram::new("", "", &[0, 1].map(|axis| binning(surfaces::span(&own, axis), own.surface.grid[axis]))),
    })
}

fn ends(frame: &Histogram) -> Ends {
    let [x, y] = [0, 1].map(|axis| frame.axes[axis].shown_range().map(Some));
    [x, y, [frame.minimum, frame.maximum]]
}

/// As GetHistogram.
pub(super) fn frame_of(c: &mut Machine, owner: Ref) -> Result<Ref> {
    let (mut fresh, name) = (fitting(c, owner)?, objects::name_of(c, owner)?);
    let existing = c.existing_part(owner, FRAME_KEY)?;
    let Framed { framing, fitted, is_stale } = framed(c, owner)?.clone();
    let (now, is_stack) = (ends(&fresh), c.inherits(owner, "THStack"));
    let frame = match existing {
        Some(frame) => frame,
        None => {
            (fresh.name, fresh.title) = (if name.is_empty() { "Graph".into() } else { name }, framing.title.clone());
            (fresh.show_statistics, fresh.style) = (false, Style::PLAIN);
            let mut first = Booked::from(restored(c, fresh.clone(), &framing, is_stale || is_stack)?);
            let is_surface = c.inherits(owner, "TGraph2D");
            first.storage = if is_surface { Storage::Double } else { Storage::Float };
            c.part(owner, FRAME_KEY, &format!("TH{}{}", fresh.dimensions, if is_surface { "D" } else { "F" }), || {
                first
            })?
        }
    };
    if existing.is_some() {
        let mut own = c.edit_at::<Booked>(frame)?;
        let is_free: [bool; 3] = std::array::from_fn(|at| is_stale || ends(&own.model)[at] == fitted[at]);
        let axes: Vec<_> =
            (0..fresh.dimensions).map(|at| if is_free[at] { &fresh } else { &own.model }.axes[at].clone()).collect();
        if axes.iter().zip(&own.model.axes).any(|(new, old)| new.binning != old.binning) {
            own.set_bins(&axes)?;
            own.model.axes.iter_mut().zip(axes).for_each(|(own, axis)| own.range = axis.range);
        }
        if fresh.dimensions == 1 {
            own.model.axes[1].binning = fresh.axes[1].binning;
        }
        let model = &mut own.model;
        for (end, own) in [&mut model.minimum, &mut model.maximum].into_iter().enumerate() {
            if is_stale && fresh.dimensions == 1 || *own == fitted[2][end] {
                *own = framing.limits[end].or(now[2][end]);
            }
        }
    }
    let mut own = framed(c, owner)?;
    (own.fitted, own.is_stale) = (now, false);
    Ok(frame)
}

/// Gives a new histogram what was chosen before it, or was stored in a file.
fn restored(c: &mut Machine, mut frame: Histogram, framing: &Framing, is_stale: bool) -> Result<Histogram> {
    let plain = Framing::default();
    if framing.axes.iter().zip(&plain.axes).all(|(own, plain)| own.style == plain.style) {
        graphics::style_axes(c, &mut frame.axes)?;
    } else {
        frame.axes.iter_mut().zip(&framing.axes).for_each(|(own, stored)| own.style = stored.style.clone());
    }
    for (own, stored) in frame.axes.iter_mut().zip(&framing.axes) {
        (own.title, own.time_format) = (stored.title.clone(), stored.time_format.clone().or(own.time_format.take()));
    }
    if let Some([min, max]) = framing.x_range.filter(|[min, max]| !is_stale && min < max && frame.dimensions == 1) {
        let stored = &framing.axes[0];
        let is_whole = stored.shown_range() == [min, max] && stored.bins() <= 1_000_000;
        frame.axes[0] = if is_whole {
            stored.clone()
        } else {
            Axis { binning: Binning { bins: 100, min, max }, ..frame.axes[0].clone() }
        };
        frame.sums = vec![0.0; frame.axes[0].bins() + 2];
    }
    let stored =
        |end: usize| framing.limits[end].or(framing.last_range[end].filter(|_| !is_stale && frame.dimensions == 1));
    (frame.minimum, frame.maximum) = (stored(0).or(frame.minimum), stored(1).or(frame.maximum));
    Ok(frame)
}

/// The title, the axes and the ranges to draw with.
pub(super) fn framing(c: &mut Machine, owner: Ref) -> Result<Framing> {
    if c.existing_part(owner, FRAME_KEY)?.is_none() {
        let Framed { mut framing, is_stale, .. } = framed(c, owner)?.clone();
        if framing.x_range.is_none()
            && framing.axes.iter().zip(Framing::default().axes).all(|(own, plain)| own.style == plain.style)
        {
            graphics::style_axes(c, &mut framing.axes)?;
        }
        return Ok(if is_stale { Framing { x_range: None, last_range: [None; 2], ..framing } } else { framing });
    }
    let frame = frame_of(c, owner)?;
    let (own, Framed { framing, fitted, .. }) = (&c.get_at::<Booked>(frame)?.model, &*framed(c, owner)?);
    let [x, y, contents] = ends(own);
    let is_collection = c.inherits(owner, "THStack") || c.inherits(owner, "TMultiGraph");
    let chosen = [0, 1].map(|end| contents[end].filter(|_| is_collection || contents[end] != fitted[2][end]));
    let is_shown = own.show_title && c.bits(frame)? >> 17 & 1 == 0;
    Ok(Framing {
        title: if is_shown { own.title.clone() } else { String::new() },
        axes: own.axes.clone(),
        x_range: (is_collection || x != fitted[0] || !own.axes[0].labels.is_empty()).then(|| own.axes[0].shown_range()),
        last_range: if own.dimensions == 1 { chosen } else { y.map(|end| end.filter(|_| y != fitted[1])) },
        limits: [0, 1].map(|end| framing.limits[end].or(chosen[end].filter(|_| own.dimensions > 1))),
    })
}

fn set_title(c: &mut Machine) -> Result<()> {
    let (title, frame) = (c.text(0)?, c.existing_part(c.this(), FRAME_KEY)?);
    let framing = &mut framed(c, c.this())?.framing;
    framing.title = set_titles(&mut framing.axes, &title);
    frame.map_or(Ok(()), |frame| histograms::with(c, frame, |own| own.title = set_titles(&mut own.axes, &title)))
}

fn set_limit(c: &mut Machine, end: usize) -> Result<()> {
    framed(c, c.this())?.framing.limits[end] = limit(c.number(0));
    let (Some(frame), fitted) = (c.existing_part(c.this(), FRAME_KEY)?, framed(c, c.this())?.fitted) else {
        return Ok(());
    };
    histograms::with(c, frame, |own| *[&mut own.minimum, &mut own.maximum][end] = limit(c.number(0)).or(fitted[2][end]))
}

pub(super) fn stored_limit(c: &Machine, end: usize) -> Result<f64> {
    Ok(unset(framed(c, c.this())?.framing.limits[end]))
}

fn axis(c: &mut Machine, which: usize) -> Result<Ref> {
    let frame = frame_of(c, c.this())?;
    axis_of(c, frame, which)
}

table! {
    pub(super) FRAME = "more TGraph|TMultiGraph|THStack|TGraph2D|TScatter|TScatter2D";
    /// It may go on with the titles of the axes: "title;x;y".
    "virtual void SetTitle(const char* title = \"\")" => |c| {
        if c.inherits(c.this(), "TScatter2D") {
            this(c)?.color_title = c.text(0)?.split(';').nth(4).unwrap_or_default().into();
        }
        set_title(c)
    };
    "TAxis* GetXaxis() const" => |c| axis(c, 0);
    "TAxis* GetYaxis() const" => |c| axis(c, 1);
    "TAxis* GetZaxis() const" => |c| axis(c, 2);
    "void SetMinimum(double minimum = -1111)" => |c| set_limit(c, 0);
    "void SetMaximum(double maximum = -1111)" => |c| set_limit(c, 1);
}

table! {
    pub(super) FUNCTIONS = "more TGraph|TMultiGraph|TGraph2D|TScatter";
    /// Fitted functions, the statistics box, and what else is drawn with it.
    "TList* GetListOfFunctions() const" => |c| functions_of(c, c.this());
    "virtual TObject* FindObject(const char* name) const { return GetListOfFunctions()->FindObject(name); }";
    "TF1* GetFunction(const char* name) const { return dynamic_cast<TF1*>(FindObject(name)); }";
    /// The minimum that was set, or -1111.
    "double GetMinimum() const" => |c| stored_limit(c, 0);
    "double GetMaximum() const" => |c| stored_limit(c, 1);
}
