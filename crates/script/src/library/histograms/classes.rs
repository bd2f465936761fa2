//! The classes of histograms, and how their objects are made and copied.

use std::cell::Cell;
use std::rc::Rc;

use rootscope_model::{Axis, Binning, Spread};

use super::booked::axis_with_edges;
use super::*;

/// What TH1's static functions have chosen for new histograms.
#[derive(Default, Clone)]
struct Defaults {
    squares: bool,
    flows_count: Rc<Cell<bool>>,
    patience: Option<usize>,
}

/// Reads up to `most` axes from the arguments, each as a number of bins and their ends, or as edges. `next` moves on.
pub(super) fn read_axes(c: &mut Machine, next: &mut usize, most: usize) -> Result<Vec<Axis>> {
    let mut axes = Vec::new();
    while axes.len() < most && *next < c.argument_count() {
        let at = *next;
        let (axis, used) = match (c.shape(c.type_of(at))?, c.shape(c.type_of(at + 1))?) {
            (Shape::Number(_), Shape::Pointer(_)) => (axis_with_edges(c.numbers(at + 1, c.count(at)? + 1)?)?, 2),
            (Shape::Number(_), _) => {
                let (bins, [min, max]) = (c.count(at)?, c.numbers_from(at + 1));
                if bins == 0 || !(max - min).is_finite() {
                    fail!("An axis needs at least one bin, and finite ends")
                }
                (Axis::new(Binning { bins, min, max }), 3)
            }
            _ => (axis_with_edges(c.vector(at)?)?, 1),
        };
        axes.push(axis);
        *next += used;
    }
    Ok(axes)
}

pub(super) fn spread(c: &Machine, option: &str) -> Result<Spread> {
    Ok(match words(c, option, ["g", "i", "s"])? {
        [true, ..] => Spread::FromWeights,
        [_, true, _] => Spread::OfIntegers,
        [.., true] => Spread::StandardDeviation,
        _ => Spread::ErrorOfMean,
    })
}

/// An empty histogram with the looks that gStyle has now.
pub(crate) fn styled(
    c: &mut Machine,
    name: &str,
    title: &str,
    axes: &[Axis],
    spread: Option<Spread>,
) -> Result<Booked> {
    let (mut own, defaults) = (Booked::new(name, "", axes, spread)?, c.state::<Defaults>().borrow().clone());
    (own.model.style, own.model.show_statistics) = graphics::histogram_style(c)?;
    graphics::style_axes(c, &mut own.model.axes)?;
    own.model.bar = [graphics::setting(c, "BarOffset")?, graphics::setting(c, "BarWidth")?];
    own.model.title = set_titles(&mut own.model.axes, title);
    own.flows_count = Some(defaults.flows_count);
    own.patience = defaults.patience.unwrap_or(own.patience);
    own.keep_squares(defaults.squares);
    Ok(own)
}

fn construct(c: &mut Machine) -> Result<()> {
    let (class, mut next) = (c.called(), 2);
    let dimensions = class.chars().find_map(|letter| letter.to_digit(4)).unwrap_or(1) as usize;
    let (mut axes, is_profile) = (read_axes(c, &mut next, dimensions)?, class.starts_with("TProfile"));
    let is_bare = axes.is_empty();
    axes.resize(dimensions, Axis::new(Binning::UNIT));
    let text = |index: usize| if is_bare { Ok(String::new()) } else { c.text(index) };
    let spread = is_profile.then(|| spread(c, &text(c.argument_count().saturating_sub(1))?)).transpose()?;
    let (name, title) = (text(0)?, text(1)?);
    let mut own = styled(c, &name, &title, &axes, spread)?;
    own.storage = Storage::of(&class);
    own.accepted = (c.argument_count() == next + 3).then(|| c.numbers_from(next)).filter(|[low, high]| low != high);
    let object = install(c, own)?;
    if is_bare { Ok(()) } else { files::adopt_new(c, object, &name) }
}

pub(super) fn copy(c: &mut Machine) -> Result<()> {
    let Some(own) = c.native(c.pointer(0))?.copy() else { fail!("That is no histogram") };
    *c.native(c.this())? = own;
    let (object, source) = (c.this(), c.pointer(0));
    files::adopt(c, object)?;
    copy_functions(c, object, source)
}

/// A copy in the current directory. With an empty name, it keeps that of the original.
pub(super) fn clone(c: &mut Machine, object: Ref, name: &str) -> Result<Ref> {
    let copy = c.duplicate(object)?;
    if !name.is_empty() {
        outer(c, copy)?.model.name = name.into();
    }
    Ok(copy)
}

table! {
    /// The base of all histograms. Bin 0 is the underflow, and the one after the last is the overflow.
    pub(super) BASE = "class TH1 : TNamed, TAttLine, TAttFill, TAttMarker";
    "enum EBinErrorOpt { kNormal, kPoisson, kPoisson2 };";
    "enum EAxisBits { kNoAxis = 0, kXaxis = 1, kYaxis = 2, kZaxis = 4, kAllAxes = 7 };";
    "enum EStatOverflows { kIgnore, kConsider, kNeutral };";
    "enum EStatusBits { kNoStats = 512, kNoTitle = 131072, kNstat = 13 };";
    /// A copy in the current directory, with copies of the functions.
    "virtual TObject* Clone(const char* name = \"\") const" => |c| {
        let name = c.text(0)?;
        clone(c, c.this(), &name)
    };
    "void SetDirectory(TDirectory* directory)" => |c| files::move_to(c, c.this(), c.pointer(0));
    "TDirectory* GetDirectory() const" => |c| files::directory_of(c, c.this());
    /// Whether new histograms join the current directory.
    "static void AddDirectory(bool add = true)" => |c| _ = files::adopts_histograms(c, Some(c.flag(0)));
    "static bool AddDirectoryStatus()" => |c| files::adopts_histograms(c, None);
    "static void SetDefaultSumw2(bool on = true)" => |c| c.state::<Defaults>().borrow_mut().squares = c.flag(0);
    "static bool GetDefaultSumw2()" => |c| c.state::<Defaults>().borrow().squares;
    /// Whether flow bins count in the statistics of the histograms that a macro makes.
    "static void StatOverflows(bool on = true)" => |c| c.state::<Defaults>().borrow().flows_count.set(c.flag(0));
    "void SetStatOverflows(EStatOverflows choice)" => |c| {
        let (usual, mut own) = (c.state::<Defaults>().borrow().flows_count.clone(), this(c)?);
        (own.model.flows_count_in_moments, own.flows_count) = (c.int(0) == 1, (c.int(0) == 2).then_some(usual));
    };
    /// From how many rows a histogram without a range chooses one.
    "static void SetDefaultBufferSize(int rows = 1000)" => |c| {
        c.state::<Defaults>().borrow_mut().patience = Some(c.count(0)?);
    };
    "void SetBuffer(int rows, Option_t* option = \"\")" => |c| c.edit::<Booked>()?.patience = c.count(0)?;
    /// Chooses the range now.
    "void BufferEmpty(int action = 0)" => |c| this(c).map(drop);
}

table! {
    /// A histogram of one dimension, whose contents are floats, doubles or integers. If `low` is not below `high`,
    /// the first 1000 entries decide the range. A title may go on with those of the axes: "title;x;y".
    pub(super) LINES = "class TH1F|TH1D|TH1I|TH1S|TH1C|TH1L : TH1";
    "Self()" => |c| construct(c);
    "Self(const char* name, const char* title, int bins, double low, double high)" => |c| construct(c);
    "Self(const char* name, const char* title, int bins, const double* edges)" => |c| construct(c);
    "Self(const char* name, const char* title, int bins, const float* edges)" => |c| construct(c);
    "Self(const char* name, const char* title, const std::vector<double>& edges)" => |c| construct(c);
    "Self(const Self& other)" => |c| copy(c);
}

table! {
    /// A histogram of two dimensions.
    pub(super) PLANES = "class TH2F|TH2D|TH2I|TH2S|TH2C|TH2L : TH2";
    "Self()" => |c| construct(c);
    "Self(const char* name, const char* title, int nx, double xlow, double xhigh, int ny, double ylow, double yhigh)"
        => |c| construct(c);
    "Self(const char* name, const char* title, int nx, const double* xedges, int ny, double ylow, double yhigh)"
        => |c| construct(c);
    "Self(const char* name, const char* title, int nx, double xlow, double xhigh, int ny, const double* yedges)"
        => |c| construct(c);
    "Self(const char* name, const char* title, int nx, const double* xedges, int ny, const double* yedges)" => |c| {
        construct(c)
    };
    "Self(const char* name, const char* title, int nx, const float* xedges, int ny, const float* yedges)" => |c| {
        construct(c)
    };
    "Self(const Self& other)" => |c| copy(c);
}

table! {
    /// A histogram of three dimensions.
    pub(super) SPACES = "class TH3F|TH3D|TH3I|TH3S|TH3C|TH3L : TH3";
    "Self()" => |c| construct(c);
    "Self(const char* name, const char* title, int nx, double xlow, double xhigh, int ny, double ylow, double yhigh, \
        int nz, double zlow, double zhigh)" => |c| construct(c);
    "Self(const char* name, const char* title, int nx, const double* xedges, int ny, const double* yedges, int nz, \
        const double* zedges)" => |c| construct(c);
    "Self(const char* name, const char* title, int nx, const float* xedges, int ny, const float* yedges, int nz, \
        const float* zedges)" => |c| construct(c);
    "Self(const Self& other)" => |c| copy(c);
}

table! {
    pub(super) OPERATORS = "more TH1F|TH1D|TH1I|TH2F|TH2D|TH2I|TH3F|TH3D|TH3I";
    "Self operator+(const Self& other) const { Self result(*this); result.Add(&other); return result; }";
    "Self operator-(const Self& other) const { Self result(*this); result.Add(&other, -1); return result; }";
    "Self operator*(const Self& other) const { Self result(*this); result.Multiply(&other); return result; }";
    "Self operator/(const Self& other) const { Self result(*this); result.Divide(&other); return result; }";
    "Self operator*(double factor) const { Self result(*this); result.Scale(factor); return result; }";
}

table! {
    pub(super) SCALED = "namespace";
    "TH1F operator*(double factor, const TH1F& histogram) { return histogram * factor; }";
    "TH1D operator*(double factor, const TH1D& histogram) { return histogram * factor; }";
    "TH2F operator*(double factor, const TH2F& histogram) { return histogram * factor; }";
    "TH2D operator*(double factor, const TH2D& histogram) { return histogram * factor; }";
}

table! {
    /// The mean of y in bins of x. Its errors are those of the mean, or with the option "s", the spread.
    pub(super) PROFILE = "class TProfile : TH1D";
    "TProfile()" => |c| construct(c);
    "TProfile(const char* name, const char* title, int bins, double low, double high, Option_t* option = \"\")"
        => |c| construct(c);
    /// It takes in only values from `ylow` to `yhigh`.
    "TProfile(const char* name, const char* title, int bins, double low, double high, double ylow, double yhigh, \
        Option_t* option = \"\")" => |c| construct(c);
    "TProfile(const char* name, const char* title, int bins, const double* edges, Option_t* option = \"\")" => |c| {
        construct(c)
    };
    "TProfile(const char* name, const char* title, int bins, const float* edges, Option_t* option = \"\")" => |c| {
        construct(c)
    };
    "TProfile(const char* name, const char* title, int bins, const double* edges, double ylow, double yhigh, \
        Option_t* option = \"\")" => |c| construct(c);
    "TProfile(const TProfile& other)" => |c| copy(c);
}

table! {
    /// The mean of z in bins of x and y.
    pub(super) PROFILE_2D = "class TProfile2D : TH2D";
    "TProfile2D()" => |c| construct(c);
    "TProfile2D(const char* name, const char* title, int nx, double xlow, double xhigh, int ny, double ylow, \
        double yhigh, Option_t* option = \"\")" => |c| construct(c);
    "TProfile2D(const char* name, const char* title, int nx, double xlow, double xhigh, int ny, double ylow, \
        double yhigh, double zlow, double zhigh, Option_t* option = \"\")" => |c| construct(c);
    "TProfile2D(const char* name, const char* title, int nx, const double* xedges, int ny, double ylow, \
        double yhigh, Option_t* option = \"\")" => |c| construct(c);
    "TProfile2D(const char* name, const char* title, int nx, double xlow, double xhigh, int ny, \
        const double* yedges, Option_t* option = \"\")" => |c| construct(c);
    "TProfile2D(const char* name, const char* title, int nx, const double* xedges, int ny, const double* yedges, \
        Option_t* option = \"\")" => |c| construct(c);
    "TProfile2D(const TProfile2D& other)" => |c| copy(c);
}

table! {
    /// The mean of a fourth value in bins of x, y and z.
    pub(super) PROFILE_3D = "class TProfile3D : TH3D";
    "TProfile3D()" => |c| construct(c);
    "TProfile3D(const char* name, const char* title, int nx, double xlow, double xhigh, int ny, double ylow, \
        double yhigh, int nz, double zlow, double zhigh, Option_t* option = \"\")" => |c| construct(c);
    "TProfile3D(const char* name, const char* title, int nx, const double* xedges, int ny, const double* yedges, \
        int nz, const double* zedges, Option_t* option = \"\")" => |c| construct(c);
    "TProfile3D(const TProfile3D& other)" => |c| copy(c);
}
