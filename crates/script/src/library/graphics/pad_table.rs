//! What a macro can do with a pad.

use rootscope_model::Panel;

use super::attributes::numbered;
use super::division::divide;
use super::framing::{draw_frame, redraw_axes};
use super::pad::{self, FRAME, PRIMITIVES, Pad};
use super::*;

fn shares_from(c: &Machine, first: usize) -> Result<[[f64; 2]; 2]> {
    let place @ [low, high] = corners_from(c, first);
    if !(0..2).all(|axis| -1e-6 <= low[axis] && low[axis] < high[axis] && high[axis] <= 1.0 + 1e-6) {
        fail!("A pad goes from its lower left to its upper right corner, each between 0 and 1, not {place:?}");
    }
    Ok(place)
}

/// From a name, a title and four shares.
pub(super) fn placed(c: &mut Machine) -> Result<Pad> {
    let mut pad = Pad::new(c, &c.text(0)?, &c.text(1)?, "Pad")?;
    pad.model.place = shares_from(c, 2)?;
    Ok(pad)
}

/// The same, and then a colour and a border, unless they are out of range.
pub(super) fn dressed(c: &mut Machine) -> Result<Pad> {
    let mut pad = placed(c)?;
    let Panel { style, bevel } = &mut pad.model.background;
    style.fill.color = if c.int(6) < 0 { style.fill.color } else { numbered(c, 6) };
    bevel.size = if c.int(7) < 0 { bevel.size } else { c.int(7) as i32 };
    bevel.mode = if c.int(8) < -1 { bevel.mode } else { c.int(8) as i32 };
    Ok(pad)
}

fn numbered_pad(c: &mut Machine) -> Result<Option<Ref>> {
    let mut inner = pad::contents(c, c.this())?.into_iter().map(|own| own.0);
    Ok(inner.find(|&own| c.get_at::<Pad>(own).is_ok_and(|own| own.number == c.int(0))))
}

/// Among what is drawn, what belongs to that, and then the pads within.
fn find(c: &mut Machine, name: &str) -> Result<Option<Ref>> {
    for pad in pad::family(c, c.this())? {
        let list = boxes::complete_list(c, pad)?;
        if let Some(found) = collections::find(c, list, name)? {
            return Ok(Some(found));
        }
        for owner in boxes::plots(c, pad)? {
            let list = histograms::functions_of(c, owner.0)?;
            if let Some(found) = collections::find(c, list, name)? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// Reads the number that the method is named after, and gives it a new value if there is one.
fn access(c: &mut Machine, new: Option<f64>) -> Result<f64> {
    let (name, mut model) = (member(c), pad::bare(c, c.this())?);
    let axis = ["x", "y", "z"].iter().position(|end| name.ends_with(end)).unwrap_or(0);
    let int = |own: &mut i32| f64::from(std::mem::replace(own, new.map_or(*own, |new| new as i32)));
    let flag = |own: &mut bool| f64::from(std::mem::replace(own, new.map_or(*own, |new| new != 0.0)));
    let real = |own: &mut f64| std::mem::replace(own, new.unwrap_or(*own));
    let mut color = |own: &mut rootscope_model::Color| {
        number_of(c, std::mem::replace(own, new.map_or(*own, |new| rootscope_model::Color::Numbered(new as i32))))
            .map(f64::from)
    };
    let (frame, margins) = (&mut model.frame, &mut model.margins);
    // A margin that leaves no room for the frame is passed over, as in ROOT.
    let mut margin = |side: usize, axis: usize| {
        let wanted = new.map(|new| if (0.0..=1.0).contains(&new) { new } else { 0.1 });
        let wanted = wanted.filter(|wanted| wanted + margins[1 - side][axis] < 1.0).unwrap_or(margins[side][axis]);
        std::mem::replace(&mut margins[side][axis], wanted)
    };
    let old = match &*name {
        "LeftMargin" => margin(0, 0),
        "BottomMargin" => margin(0, 1),
        "RightMargin" => margin(1, 0),
        "TopMargin" => margin(1, 1),
        "Logx" | "Logy" | "Logz" => flag(&mut model.log[axis]),
        "Gridx" | "Gridy" => flag(&mut model.grid[axis]),
        "Tickx" | "Ticky" => int(&mut model.ticks[axis]),
        "Theta" => real(&mut model.angles[0]),
        "Phi" => real(&mut model.angles[1]),
        "BorderMode" => int(&mut model.background.bevel.mode),
        "BorderSize" => int(&mut model.background.bevel.size),
        "FrameBorderMode" => int(&mut frame.bevel.mode),
        "FrameBorderSize" => int(&mut frame.bevel.size),
        "FrameFillColor" => color(&mut frame.style.fill.color)?,
        "FrameFillStyle" => int(&mut frame.style.fill.pattern),
        "FrameLineColor" => color(&mut frame.style.line.color)?,
        "FrameLineStyle" => int(&mut frame.style.line.dash),
        _ => int(&mut frame.style.line.width),
    };
    if let Some(frame) = c.existing_part(c.this(), FRAME)? {
        layout::set_frame(c, frame, model.frame)?;
    }
    c.edit::<Pad>()?.model = model;
    Ok(old)
}

fn clear_pad(c: &mut Machine) -> Result<()> {
    if c.text(0)?.to_lowercase().contains('d') {
        for (inner, _) in pad::contents(c, c.this())? {
            if c.inherits(inner, "TPad") {
                pad::empty(c, inner)?;
            }
        }
    } else {
        pad::empty(c, c.this())?;
    }
    if c.inherits(c.this(), "TCanvas") { pad::select(c, c.this()).map(drop) } else { Ok(()) }
}

fn draw(c: &mut Machine) -> Result<()> {
    if c.get::<Pad>()?.window.is_some() {
        return canvas::open(c, c.this());
    }
    let mother = c.get::<Pad>()?.mother;
    // A pad that is drawn while it is the current one stays where it is.
    let mother = if pad::current(c)? == Some(c.this()) && c.is_alive(mother) { mother } else { pad::ensure(c)? };
    let list = collections::list_of(c, mother, PRIMITIVES)?;
    collections::remove(c, list, c.this())?;
    pad::add(c, mother, c.this(), &c.text(0)?)
}

/// Draws copies of all that a pad has into the current pad, which takes on its look.
fn draw_clone(c: &mut Machine) -> Result<Ref> {
    let (model, target) = (pad::portrait(c, c.this(), true)?, pad::ensure(c)?);
    if pad::lineage(c, target).contains(&c.this()) {
        fail!("A pad cannot be drawn within itself: make another the current one first");
    }
    let rootscope_model::Pad { name, title, place, size, .. } = pad::bare(c, target)?;
    pad::empty(c, target)?;
    stored::fill(c, target, rootscope_model::Pad { name, title, place, size, theme: None, ..model }).map(|()| target)
}

table! {
    /// The current pad and style.
    pub(super) GLOBALS = "namespace";
    "TVirtualPad* gPad = nullptr";
    "TStyle* gStyle = TROOT::__style(\"Modern\")";
}

table! {
    /// A part of a canvas, with a list of what is drawn in it. It shows its objects as they are, not as they were.
    pub(super) VIRTUAL_PAD = "class TVirtualPad : TNamed, TAttLine, TAttFill";
    "~TVirtualPad()" => |c| canvas::close(c, c.this());
    /// Makes this pad, or the one with that number within it, the current one.
    "TVirtualPad* cd(int number = 0)" => |c| {
        let found = if c.int(0) == 0 { Some(c.this()) } else { numbered_pad(c)? };
        match found {
            Some(pad) => Some(pad::select(c, pad)?),
            None => pad::current(c)?.filter(|_| c.inherits(c.this(), "TCanvas")),
        }
    };
    "TVirtualPad* GetPad(int number) const" => |c| if c.int(0) == 0 { Some(c.this()) } else { numbered_pad(c)? };
    /// Fills the pad with others, numbered by rows from 1. With a negative gap, their frames touch.
    "void Divide(int columns = 1, int rows = 1, float x_gap = 0.01, float y_gap = 0.01, int color = 0)"
        => |c| divide(c, [c.int(0), c.int(1)], 2);
    "void DivideSquare(int count, float x_gap = 0.01, float y_gap = 0.01, int color = 0)" => |c| {
        let (side, [width, height]) = (c.number(0).max(1.0).sqrt(), layout::pixels(c, c.this())?.canvas);
        let (more, fewer) = (side.ceil() as i64, side.floor() as i64);
        let more = more + i64::from(more * fewer < c.int(0));
        divide(c, if width > height { [more, fewer] } else { [fewer, more] }, 1)
    };
    /// Columns and rows of these shares, or else of equal ones, without gaps.
    "void DivideRatios(int columns, int rows, const std::vector<double>& widths = {},
        const std::vector<double>& heights = {}, double top = 0, double left = 0)" => |c| division::by_shares(c);
    "void Draw(Option_t* option = \"\")" => |c| draw(c);
    /// Draws copies of its contents into the current pad.
    "TObject* DrawClonePad()" => |c| draw_clone(c);
    /// With the option "D", it empties the pads within instead.
    "void Clear(Option_t* option = \"\")" => |c| clear_pad(c);
    "void Close(Option_t* option = \"\")" => |c| canvas::close(c, c.this());
    "void Add(TObject* object, Option_t* option = \"\", bool modified = true) {
        if (!object || !object->InheritsFrom(\"THStack\") || !TString(option).Contains(\"pads\", TString::kIgnoreCase))
            return __add(object, option);
        TVirtualPad* before = gPad;
        cd();
        object->Draw(option);
        if (before) before->cd();
    }";
    "void __add(TObject* object, Option_t* option)" => |c| pad::add(c, c.this(), c.pointer(0), &c.text(1)?);
    "void AddFirst(TObject* object, Option_t* option = \"\", bool modified = true)" => |c| {
        pad::add(c, c.this(), c.pointer(0), &c.text(1)?)?;
        let list = collections::list_of(c, c.this(), PRIMITIVES)?;
        c.edit_at::<collections::List>(list)?.items.rotate_right(1)
    };
    "TObject* Remove(TObject* object, bool modified = true) { return GetListOfPrimitives()->Remove(object); }";
    "void RecursiveRemove(TObject* object)" => |c| for pad in pad::family(c, c.this())? {
        let list = collections::list_of(c, pad, PRIMITIVES)?;
        collections::remove(c, list, c.pointer(0))?;
    };
    "TList* GetListOfPrimitives() const" => |c| boxes::complete_list(c, c.this());
    /// After an update, it also finds "title", "stats" and "palette".
    "TObject* FindObject(const char* name) const" => |c| find(c, &c.text(0)?);
    "TObject* GetPrimitive(const char* name) const { return FindObject(name); }";
    /// Shows the canvas as it is now, and makes the boxes that ROOT makes when it paints.
    "void Update|ForceUpdate|ModifiedUpdate|UpdateAsync()" => async |c| {
        canvas::paint(c, c.this())?;
        c.pause().await
    };
    /// Does nothing: a pad is always painted afresh.
    "void Modified|SetFixedAspectRatio|SetCrosshair(int on = 1) {}";
    "TH1F* DrawFrame(double x1, double y1, double x2, double y2, const char* title = \"\")" => |c| draw_frame(c);
    /// Puts the axes, and with "g" the grid, on top of what has been drawn.
    "void RedrawAxis(Option_t* option = \"\")" => |c| redraw_axes(c);
    /// A legend of all that is drawn. Equal corners are its size, and it finds its own place.
    "TLegend* BuildLegend(double x1 = 0.3, double y1 = 0.21, double x2 = 0.3, double y2 = 0.21,
        const char* title = \"\",
        Option_t* option = \"\")" => |c| legend::build(c);
    "TCanvas* GetCanvas() const" => |c| pad::canvas_of(c, c.this());
    "TVirtualPad* GetMother() const" => |c| pad::lineage(c, c.this()).get(1).copied().unwrap_or(c.this());
    "int GetNumber() const" => |c| c.get::<Pad>()?.number;
    "void SetNumber(int number)" => |c| c.edit::<Pad>()?.number = c.int(0);
    "bool IsEditable() const" => |c| c.get::<Pad>()?.is_editable;
    /// Nothing is added to a pad that is not editable.
    "void SetEditable(bool on = true)"
        => |c| for pad in pad::family(c, c.this())? { c.edit_at::<Pad>(pad)?.is_editable = c.flag(0) };
    "void SetPad(double x1, double y1, double x2, double y2)"
        => |c| c.edit::<Pad>()?.model.place = sorted_corners_from(c, 0);
    "void SetPad(const char* name, const char* title, double x1, double y1, double x2, double y2, Color_t color = 35,
        short size = 5, short mode = -1) {
        SetNameTitle(name, title); SetPad(x1, y1, x2, y2);
        SetFillColor(color); SetBorderSize(size); SetBorderMode(mode);
    }";
    "float GetLeftMargin|GetRightMargin|GetBottomMargin|GetTopMargin() const" => |c| access(c, None);
    "double GetTheta|GetPhi() const" => |c| access(c, None);
    "int GetLogx|GetLogy|GetLogz|GetGridx|GetGridy|GetTickx|GetTicky|GetBorderMode|GetBorderSize() const"
        => |c| access(c, None);
    "int GetFrameBorderMode|GetFrameBorderSize|GetFrameFillColor|GetFrameFillStyle() const" => |c| access(c, None);
    "int GetFrameLineColor|GetFrameLineStyle|GetFrameLineWidth() const" => |c| access(c, None);
    "void SetLeftMargin|SetRightMargin|SetBottomMargin|SetTopMargin(float share)" => |c| access(c, Some(c.number(0)));
    "void SetTheta|SetPhi(double degrees = 30)" => |c| access(c, Some(c.number(0)));
    "void SetLogx|SetLogy|SetLogz|SetGridx|SetGridy|SetTickx|SetTicky|SetBorderMode|SetBorderSize(int value = 1)"
        => |c| access(c, Some(c.number(0)));
    "void SetFrameBorderMode|SetFrameBorderSize|SetFrameFillColor|SetFrameLineColor|SetFrameLineWidth(int value = 1)"
        => |c| access(c, Some(c.number(0)));
    "void SetFrameFillStyle|SetFrameLineStyle(int style = 0)" => |c| access(c, Some(c.number(0)));
    "void SetGrid(int x = 1, int y = 1) { SetGridx(x); SetGridy(y); }";
    "void SetTicks(int x = 1, int y = 1) { SetTickx(x); SetTicky(y); }";
    "void SetMargin(float left, float right, float bottom, float top) {
        SetLeftMargin(left); SetRightMargin(right); SetBottomMargin(bottom); SetTopMargin(top);
    }";
}

table! {
    /// A pad within another. Its corners are shares of that one.
    pub(super) PAD = "class TPad : TVirtualPad";
    "TPad()" => |c| Pad::new(c, "", "", "Pad");
    "TPad(const char* name, const char* title, double x1, double y1, double x2, double y2, Color_t color = -1,
        short border_size = -1, short border_mode = -2)" => |c| dressed(c);
}
