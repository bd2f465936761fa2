//! A pad: its list of objects, which pad is the current one, and what the painter is given of it.

use std::sync::Arc;

use rootscope_model::{self as model, Axis, Drawable, FillStyle, Layer, Panel, Style, TextStyle};

use super::canvas::{self, Window};
use super::collections::List;
use super::layout::{self, Coordinates};
use super::style::Settings;
use super::*;

/// The keys of a pad's parts.
pub(super) const PRIMITIVES: u32 = 0;
pub(super) const FRAME: u32 = 1;
pub(super) const VIEW: u32 = 2;

/// Pads may be put into each other at will, so both how deep and how many they are is bounded.
pub(super) const DEEPEST: usize = 24;
const MOST_PADS: usize = 20_000;

#[derive(Clone)]
pub(super) struct Pad {
    /// Without its layers.
    pub model: model::Pad,
    pub mother: Ref,
    pub number: i64,
    pub is_editable: bool,
    /// Nothing after an update, until they are asked for.
    pub coordinates: Option<Coordinates>,
    pub was_updated: bool,
    /// Of a canvas.
    pub window: Option<Window>,
    /// Of a button or a slider.
    pub widget: Option<controls::Widget>,
    pub text: TextStyle,
}

impl Native for Pad {
    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.model.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.model.title)
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.model.background.style)
    }

    fn text_style(&mut self) -> Option<&mut TextStyle> {
        Some(&mut self.text)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, pad| Ok(Drawable::Pad(portrait(c, pad, true)?.into())))
    }
}

impl Pad {
    pub fn of(model: model::Pad, mother: Ref) -> Self {
        let (coordinates, text) = (Some(Coordinates::plain(model.range)), TextStyle::default());
        Self {
            model,
            mother,
            number: 0,
            is_editable: true,
            coordinates,
            was_updated: false,
            window: None,
            widget: None,
            text,
        }
    }

    /// `kind` is "Pad" or "Canvas", which have their own colours and borders in a style.
    pub fn new(c: &mut Machine, name: &str, title: &str, kind: &str) -> Result<Self> {
        let mut model = model::Pad { name: name.into(), title: title.into(), is_elastic: false, ..Default::default() };
        style::with(c, |settings| take_style(&mut model, settings, kind))?;
        Ok(Self::of(model, current(c)?.unwrap_or_default()))
    }
}

fn take_style(pad: &mut model::Pad, own: &Settings, kind: &str) {
    let style = Style { fill: FillStyle::solid(own.color(&[kind, "Color"].concat())), ..Style::PLAIN };
    pad.background = Panel { style, bevel: own.bevel(kind) };
    let style = Style { line: own.line("FrameLine"), fill: own.fill("FrameFill"), ..Style::PLAIN };
    pad.frame = Panel { style, bevel: own.bevel("Frame") };
    pad.margins = [["PadLeftMargin", "PadBottomMargin"], ["PadRightMargin", "PadTopMargin"]]
        .map(|pair| pair.map(|name| own.get(name)));
    pad.log = ["OptLogx", "OptLogy", "OptLogz"].map(|name| own.flag(name));
    pad.grid = ["PadGridX", "PadGridY"].map(|name| own.flag(name));
    pad.ticks = ["PadTickX", "PadTickY"].map(|name| own.int(name));
}

/// Gives a pad, and all that is in it, the look of gStyle.
pub(super) fn restyle(c: &mut Machine, top: Ref) -> Result<()> {
    let settings = style::with(c, Settings::clone)?;
    for pad in family(c, top)? {
        let kind = if c.get_at::<Pad>(pad)?.window.is_some() { "Canvas" } else { "Pad" };
        take_style(&mut c.edit_at::<Pad>(pad)?.model, &settings, kind);
        if let Some(frame) = c.existing_part(pad, FRAME)? {
            layout::set_frame(c, frame, c.get_at::<Pad>(pad)?.model.frame)?;
        }
        for (object, _) in contents(c, pad)? {
            if !c.inherits(object, "TPad") {
                style::apply(c, object)?;
            }
        }
    }
    Ok(())
}

/// gPad, if it is alive.
pub(super) fn current(c: &mut Machine) -> Result<Option<Ref>> {
    let pad = c.global("gPad")?;
    Ok(c.is_alive(pad).then_some(pad))
}

pub(super) fn select(c: &mut Machine, pad: Ref) -> Result<Ref> {
    let address = c.address_of_global("gPad")?;
    c.store(address, pad.0).map(|()| pad)
}

/// gPad, which is a new canvas if there was none.
pub(super) fn ensure(c: &mut Machine) -> Result<Ref> {
    current(c)?.map_or_else(|| canvas::make_default(c), Ok)
}

pub(super) fn contents(c: &mut Machine, pad: Ref) -> Result<Vec<(Ref, String)>> {
    let list = collections::list_of(c, pad, PRIMITIVES)?;
    collections::items(c, list)
}

/// A pad and all those within it, each once, and each before those that it holds.
pub(super) fn family(c: &mut Machine, top: Ref) -> Result<Vec<Ref>> {
    let (mut all, mut seen, mut done) = (vec![top], rustc_hash::FxHashSet::from_iter([top]), 0);
    while let Some(&pad) = all.get(done) {
        let inner = contents(c, pad)?.into_iter().map(|own| own.0);
        all.extend(inner.filter(|&own| c.get_at::<Pad>(own).is_ok() && seen.insert(own)));
        done += 1;
    }
    Ok(all)
}

/// The pad itself, then the one that holds it, and so on up to its canvas.
pub(super) fn lineage(c: &Machine, pad: Ref) -> Vec<Ref> {
    let mother = |&pad: &Ref| c.get_at::<Pad>(pad).ok().filter(|own| own.window.is_none()).map(|own| own.mother);
    std::iter::successors(Some(pad), mother).take_while(|&own| c.is_alive(own)).take(DEEPEST).collect()
}

pub(super) fn canvas_of(c: &Machine, pad: Ref) -> Option<Ref> {
    lineage(c, pad).pop().filter(|&top| c.get_at::<Pad>(top).is_ok_and(|own| own.window.is_some()))
}

pub(super) fn add(c: &mut Machine, pad: Ref, object: Ref, option: &str) -> Result<()> {
    if !c.is_alive(object) {
        fail!("What is added to the pad is null, or has been deleted");
    }
    if c.get_at::<Pad>(object).is_ok() {
        if lineage(c, pad).contains(&object) {
            fail!("A pad cannot be drawn within itself");
        }
        c.edit_at::<Pad>(object)?.mother = pad;
    } else if c.native(object)?.portrait().is_none() && !c.inherits(object, "TFrame") {
        fail!("A {} cannot be drawn", c.class_of(object)?);
    }
    let list = collections::list_of(c, pad, PRIMITIVES)?;
    collections::push(c, list, object, option)
}

/// Adds an object to the current pad, making a canvas if there is none. It is drawn from its `Native::portrait`.
pub(crate) fn append(c: &mut Machine, object: Ref, option: &str) -> Result<()> {
    let pad = ensure(c)?;
    if c.get_at::<Pad>(pad)?.is_editable { add(c, pad, object, option) } else { Ok(()) }
}

/// The object that is being drawn is spared, even if the pad would delete it.
pub(super) fn empty(c: &mut Machine, pad: Ref) -> Result<()> {
    let list = collections::list_of(c, pad, PRIMITIVES)?;
    let items = std::mem::take(&mut c.edit_at::<List>(list)?.items);
    for (object, _) in items {
        if c.is_alive(object) && object != c.this() && c.bits(object)? & CAN_DELETE != 0 {
            c.delete(object)?;
        }
    }
    [FRAME, VIEW].into_iter().try_for_each(|key| c.delete(c.existing_part(pad, key)?.unwrap_or_default()))?;
    c.edit_at::<Pad>(pad)?.was_updated = false;
    Ok(())
}

/// Empties the current pad, as the Draw of a plot with axes of its own does. It makes a canvas if there is none.
pub(crate) fn clear(c: &mut Machine) -> Result<()> {
    let pad = ensure(c)?;
    if c.get_at::<Pad>(pad)?.is_editable { empty(c, pad) } else { canvas::make_default(c).map(drop) }
}

/// The objects in the current pad, with their options.
pub(crate) fn drawn(c: &mut Machine) -> Result<Vec<(Ref, String)>> {
    current(c)?.map_or(Ok(Vec::new()), |pad| contents(c, pad))
}

/// Gives `this` another option in its pad, or else moves it to the top.
pub(super) fn rearrange(c: &mut Machine, option: Option<String>) -> Result<()> {
    let mother = c.get::<Pad>().ok().map(|own| own.mother).filter(|&own| c.is_alive(own));
    let Some(pad) = mother.or(current(c)?) else { return Ok(()) };
    let list = collections::list_of(c, pad, PRIMITIVES)?;
    let items = &mut c.edit_at::<List>(list)?.items;
    match (items.iter().position(|own| own.0 == c.this()), option) {
        (Some(at), Some(option)) => items[at].1 = option,
        (Some(at), None) => items[at..].rotate_left(1),
        (None, _) => {}
    }
    Ok(())
}

/// The portraits of what is in a list. Boxes that are still as the painter made them are left to the painter.
pub(crate) fn layers(c: &mut Machine, list: Ref) -> Result<Vec<Layer>> {
    let items = collections::items(c, list)?;
    layers_of(c, items)
}

pub(super) fn layers_of(c: &mut Machine, items: Vec<(Ref, String)>) -> Result<Vec<Layer>> {
    let (mut layers, digits) = (Vec::new(), setting(c, "AxisMaxDigits")? as i32);
    for (object, option) in items {
        let is_widget = c.get_at::<Pad>(object).is_ok_and(|own| own.widget.is_some());
        if !c.is_alive(object) || is_widget || boxes::is_untouched(c, object) || c.inherits(object, "TFrame") {
            continue;
        }
        let mut drawable = c
            .portrait(object)?
            .map_or_else(|| c.class_of(object).map(|own| Drawable::Unpainted(own.to_string())), Ok)?;
        if digits != model::AxisStyle::default().max_digits {
            limit_digits(&mut drawable, digits);
        }
        layers.push(Layer { id: Some(id_of(object)), ..Layer::new(drawable, &option) });
    }
    Ok(layers)
}

/// The style's number of digits holds for each axis that has none of its own.
fn limit_digits(object: &mut Drawable, digits: i32) {
    let usual = model::AxisStyle::default().max_digits;
    let axes: &mut [Axis] = match object {
        Drawable::Histogram(own) => &mut Arc::make_mut(own).axes,
        Drawable::Graph(own) => &mut Arc::make_mut(own).framing.axes,
        Drawable::Graph2D(own) => &mut Arc::make_mut(own).framing.axes,
        Drawable::Function(own) => &mut Arc::make_mut(own).framing.axes,
        Drawable::Stack(own) | Drawable::MultiGraph(own) => &mut Arc::make_mut(own).framing.axes,
        Drawable::Ruler(own) => return own.style.max_digits = digits,
        _ => return,
    };
    axes.iter_mut().filter(|axis| axis.style.max_digits == usual).for_each(|axis| axis.style.max_digits = digits);
}

/// How deep in pads a portrait is, and how many it has.
#[derive(Default)]
pub(super) struct Portraying {
    pub depth: usize,
    count: usize,
}

/// A pad without its layers.
pub(super) fn bare(c: &mut Machine, pad: Ref) -> Result<model::Pad> {
    let mut model = c.get_at::<Pad>(pad)?.model.clone();
    if let Some(frame) = c.existing_part(pad, FRAME)? {
        model.frame = layout::frame_panel(c, frame)?;
    }
    Ok(model)
}

/// The same as it is shown: a frame that is new takes the pad's colour if its own is 0.
pub(super) fn shown(c: &mut Machine, pad: Ref) -> Result<model::Pad> {
    let mut model = bare(c, pad)?;
    if model.frame.style.fill.color == model::Color::WHITE && c.existing_part(pad, FRAME)?.is_none() {
        model.frame.style.fill.color = model.background.style.fill.color;
    }
    Ok(model)
}

/// The outermost pad of a portrait has the theme and its size in pixels.
pub(super) fn portrait(c: &mut Machine, pad: Ref, with_pads: bool) -> Result<model::Pad> {
    let (state, mut model) = (c.state::<Portraying>(), shown(c, pad)?);
    let Portraying { depth, count } = *state.borrow();
    if depth >= DEEPEST || depth > 0 && count >= MOST_PADS {
        fail!("The canvas has too many pads: at most {MOST_PADS}, and {DEEPEST} within each other");
    }
    if depth == 0 {
        (model.theme, model.size) = (Some(canvas::theme(c, pad)?.into()), Some(layout::pixels(c, pad)?.size));
    }
    let mut items = contents(c, pad)?;
    items.retain(|own| with_pads || !c.inherits(own.0, "TPad") && !c.inherits(own.0, "TExec"));
    *state.borrow_mut() = Portraying { depth: depth + 1, count: if depth == 0 { 1 } else { count + 1 } };
    let layers = layers_of(c, items);
    state.borrow_mut().depth = depth;
    model.layers = layout::view_layer(c, pad)?.into_iter().chain(layers?).collect();
    if let Some(theme) = &mut model.theme {
        // Commands and portraits may have added colours.
        theme.colors = c.state::<colors::Colors>().borrow().own();
    }
    Ok(model)
}
