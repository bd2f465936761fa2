//! Canvases: opening and closing them, and what the host is shown.

use rootscope_model::{Drawable, Theme};

use super::pad::{self, Pad, Portraying};
use super::*;
use crate::Picture;
use crate::machine::Origin;

/// How much wider and higher ROOT's window is than its canvas, in pixels.
const BORDER: [f64; 2] = [4.0, 28.0];
const LARGEST: f64 = 20_000.0;
/// So many canvases that ended with their function stay on show.
const MOST_DEPARTED: usize = 100;

#[derive(Clone, Default)]
pub(super) struct Window {
    /// 0 until it is opened.
    id: u64,
    pub is_grey: bool,
    /// That of its last update. As in ROOT, a later style does not reach a canvas that has been left.
    theme: Option<Box<Theme>>,
    /// Of a canvas that is a variable: how it was at its last update.
    last: Option<Picture>,
}

#[derive(Default)]
struct Canvases {
    count: u64,
    departed: Vec<Picture>,
}

fn window<T>(c: &Machine, canvas: Ref, work: impl FnOnce(&mut Window) -> T) -> Result<T> {
    c.edit_at::<Pad>(canvas)?.window.as_mut().map(work).map_or_else(|| fail!("The pad is no canvas"), Ok)
}

pub(super) fn all(c: &mut Machine) -> Result<Vec<Ref>> {
    let list = collections::global_list(c, "Canvases")?;
    Ok(collections::items(c, list)?
        .into_iter()
        .map(|own| own.0)
        .filter(|&own| window(c, own, |_| ()).is_ok())
        .collect())
}

/// A canvas of a window with this size. It replaces any other of its name.
fn new(c: &mut Machine, name: &str, title: &str, size: Option<[f64; 2]>) -> Result<Pad> {
    let list = collections::global_list(c, "Canvases")?;
    let mut name = name.to_string();
    if name.is_empty() {
        name = "c1".into();
        let mut number = all(c)?.len();
        while collections::find(c, list, &name)?.is_some() {
            number += 1;
            name = format!("c1_n{number}");
        }
    }
    if let Some(old) = collections::find(c, list, &name)? {
        c.warn(&format!("Warning in <TCanvas::Constructor>: Deleting canvas with same name: {name}"));
        close(c, old)?;
        c.delete(old)?;
    }
    let size = size.map_or_else(|| style::with(c, |own| ["CanvasDefW", "CanvasDefH"].map(|name| own.get(name))), Ok)?;
    let mut canvas =
        Pad::new(c, &name, if title.is_empty() && c.argument_count() == 0 { &name } else { title }, "Canvas")?;
    (canvas.model.size, canvas.window) = (Some(inside(size, BORDER)?), Some(Window::default()));
    Ok(canvas)
}

fn inside(size: [f64; 2], border: [f64; 2]) -> Result<[f64; 2]> {
    if size.iter().any(|side| !(1.0..=LARGEST).contains(&side.abs())) {
        fail!("A canvas is from 1 to {LARGEST} pixels wide and high, not {} by {}", size[0], size[1]);
    }
    Ok([0, 1].map(|axis| (size[axis].abs() - border[axis]).max(1.0)))
}

fn construct(c: &mut Machine, size: Option<[f64; 2]>) -> Result<()> {
    let texts = if c.argument_count() > 1 { (c.text(0)?, c.text(1)?) } else { Default::default() };
    let canvas = new(c, &texts.0, &texts.1, size)?;
    *c.native(c.this())? = Box::new(canvas);
    open(c, c.this())
}

pub(super) fn make_default(c: &mut Machine) -> Result<Ref> {
    let mut canvas = new(c, "", "", None)?;
    canvas.model.title = canvas.model.name.clone();
    let canvas = c.make("TCanvas", canvas)?;
    open(c, canvas).map(|()| canvas)
}

/// Puts a canvas on show, if it is not, and makes it the current pad.
pub(super) fn open(c: &mut Machine, canvas: Ref) -> Result<()> {
    let (list, name) = (collections::global_list(c, "Canvases")?, objects::name_of(c, canvas)?);
    if !all(c)?.contains(&canvas) {
        let state = c.state::<Canvases>();
        let mut state = state.borrow_mut();
        state.count += 1;
        state.departed.retain(|own| !matches!(own, Picture::Canvas { name: own, .. } if *own == name));
        window(c, canvas, |own| own.id = state.count)?;
        collections::push(c, list, canvas, "")?;
    }
    pad::select(c, canvas).map(drop)
}

/// Empties a pad and takes it off show, for Close and for its destructor.
pub(super) fn close(c: &mut Machine, pad: Ref) -> Result<()> {
    let Ok((mother, last)) =
        c.edit_at::<Pad>(pad).map(|mut own| (own.mother, own.window.as_mut().map(|own| own.last.take())))
    else {
        return Ok(());
    };
    let is_current = pad::current(c)?.is_some_and(|current| pad::lineage(c, current).contains(&pad));
    pad::empty(c, pad)?;
    let holder = match last {
        Some(last) => {
            let (state, is_ending) = (c.state::<Canvases>(), c.called().starts_with('~'));
            let departed = &mut state.borrow_mut().departed;
            departed.extend(last.filter(|_| is_ending));
            departed.drain(..departed.len().saturating_sub(MOST_DEPARTED));
            Some(collections::global_list(c, "Canvases")?)
        }
        None if c.is_alive(mother) => c.existing_part(mother, pad::PRIMITIVES)?,
        None => None,
    };
    holder.map_or(Ok(()), |list| collections::remove(c, list, pad))?;
    if is_current {
        let next = pad::canvas_of(c, pad).filter(|&own| own != pad).or(all(c)?.first().copied());
        pad::select(c, next.unwrap_or_default())?;
    }
    Ok(())
}

pub(super) fn theme(c: &mut Machine, pad: Ref) -> Result<Theme> {
    let Some(canvas) = pad::canvas_of(c, pad) else { return style::theme(c) };
    let is_current = pad::current(c)?.is_some_and(|current| pad::canvas_of(c, current) == Some(canvas));
    let (kept, is_grey) = window(c, canvas, |own| (own.theme.clone().filter(|_| !is_current), own.is_grey))?;
    let theme = kept.map_or_else(|| style::theme(c), |kept| Ok(*kept))?;
    Ok(Theme { grey: theme.grey || is_grey, ..theme })
}

fn picture(c: &mut Machine, canvas: Ref) -> Result<Picture> {
    let (model, id) = (pad::portrait(c, canvas, true)?, window(c, canvas, |own| own.id)?);
    Ok(Picture::Canvas {
        id,
        name: model.name.clone(),
        title: model.title.clone(),
        canvas: Drawable::Pad(model.into()),
    })
}

/// A canvas that is a variable outlives the variables that are drawn in it, so it keeps its picture now.
fn show(c: &mut Machine, canvas: Ref) -> Result<()> {
    let is_variable = c.memory.origin(canvas) == Origin::Automatic;
    let is_wanted = c.host().wants_pictures() && all(c)?.contains(&canvas);
    if (is_variable || is_wanted) && c.state::<Portraying>().borrow().depth == 0 {
        let picture = picture(c, canvas)?;
        window(c, canvas, |own| own.last = is_variable.then(|| picture.clone()))?;
        if is_wanted {
            c.host().show(picture);
        }
    }
    Ok(())
}

/// Does to the canvas of a pad what ROOT does when it paints.
pub(super) fn paint(c: &mut Machine, pad: Ref) -> Result<()> {
    if c.state::<Portraying>().borrow().depth > 0 {
        return Ok(());
    }
    let Some(canvas) = pad::canvas_of(c, pad) else { return boxes::settle(c, pad) };
    let theme = style::theme(c)?;
    window(c, canvas, |own| own.theme = Some(theme.into()))?;
    boxes::settle(c, canvas)?;
    show(c, canvas)
}

/// The host may show the current canvas.
pub(crate) fn update(c: &mut Machine) -> Result<()> {
    pad::current(c)?.and_then(|pad| pad::canvas_of(c, pad)).map_or(Ok(()), |canvas| show(c, canvas))
}

pub(crate) fn pictures(c: &mut Machine) -> Result<Vec<Picture>> {
    let mut pictures = c.state::<Canvases>().borrow().departed.clone();
    for canvas in all(c)? {
        pictures.push(picture(c, canvas)?);
    }
    pictures.sort_by_key(|(Picture::Canvas { id, .. } | Picture::Geometry { id, .. })| *id);
    Ok(pictures)
}

table! {
    /// A picture in the workspace. One that is a variable stays after its function returns, if it was updated or saved.
    pub(super) CANVAS = "class TCanvas : TPad";
    "TCanvas()" => |c| construct(c, None);
    /// The form 1 has gStyle's size, and the others are 500 pixels square.
    "TCanvas(const char* name, const char* title = \"\", int form = 1)"
        => |c| construct(c, (c.int(2).abs() > 1).then_some([500.0; 2]));
    /// The size is that of ROOT's window, which takes 4 pixels of the width and 28 of the height.
    "TCanvas(const char* name, const char* title, int width, int height)" => |c| construct(c, Some(c.numbers_from(2)));
    "TCanvas(const char* name, const char* title, int x, int y, int width, int height)"
        => |c| construct(c, Some(c.numbers_from(4)));
    /// Saves each of the pads, or else each canvas. The name may have a %d for its number.
    "static bool SaveAll(const std::vector<TPad*>& pads = {}, const char* name = \"\", Option_t* option = \"\") {
        std::vector<TPad*> all = pads;
        if (all.empty()) for (auto canvas : *gROOT->GetListOfCanvases()) all.push_back((TPad*)canvas);
        TString pattern = *name ? name : \"allcanvases.pdf\";
        if (!pattern.Contains(\"%\") && all.size() > 1 && pattern.Last('.') >= 0) pattern.Insert(pattern.Last('.'), \"%d\");
        for (int i = 0; i < all.size(); i++) all[i]->SaveAs(TString::Format(pattern, i));
        return !all.empty();
    }";
    "static TCanvas* MakeDefCanvas()" => |c| make_default(c);
    "TObject* DrawClone(Option_t* option = \"\") const {
        TCanvas* copy = new TCanvas(\"\", GetTitle(), GetWindowWidth(), GetWindowHeight());
        DrawClonePad();
        return copy;
    }";
    "void SetCanvasSize(unsigned width, unsigned height)"
        => |c| c.edit::<Pad>()?.model.size = Some(inside(c.numbers_from(0), [0.0; 2])?);
    "void SetWindowSize(unsigned width, unsigned height)"
        => |c| c.edit::<Pad>()?.model.size = Some(inside(c.numbers_from(0), BORDER)?);
    "unsigned GetWindowWidth() const" => |c| layout::pixels(c, c.this())?.size[0] + BORDER[0];
    "unsigned GetWindowHeight() const" => |c| layout::pixels(c, c.this())?.size[1] + BORDER[1];
    "void SetGrayscale(bool on = true)" => |c| window(c, c.this(), |own| own.is_grey = c.flag(0));
    "bool IsGrayscale()" => |c| window(c, c.this(), |own| own.is_grey);
    /// Makes a unit of x as long as one of y, by changing the height (1) or the width (2).
    "bool SetRealAspectRatio(int axis = 1) {
        Update();
        double ratio = (GetX2() - GetX1()) / (GetY2() - GetY1());
        if (axis == 1) SetCanvasSize(GetWw(), GetWw() / ratio + 0.5);
        else SetCanvasSize(GetWh() * ratio + 0.5, GetWh());
        return true;
    }";
    /// Does nothing: a canvas has no window here.
    "void ToggleEventStatus|ToggleToolBar|ToggleEditor|ToggleToolTips|Show|RaiseWindow|Iconify|Flush() {}";
    /// Does nothing: a canvas has no window here.
    "void SetWindowPosition(int x, int y) {}";
    /// Does nothing: a canvas has no window here.
    "void SetBatch|SetHighLightColor|SetDoubleBuffer|SetSupportGL(int value = 1) {}";
    /// Does nothing: a canvas has no window here.
    "void Resize(Option_t* option = \"\") {}";
}
