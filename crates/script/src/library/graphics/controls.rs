//! Control bars, buttons and sliders, which the page shows as its own controls.

use super::pad::{self, Pad};
use super::*;
use crate::Control;

/// What ROOT tells an object when the mouse's first button is let go.
const BUTTON_UP: i64 = 11;

#[derive(Clone, Default)]
pub(super) struct Widget {
    id: u32,
    /// A line of C++.
    action: String,
    /// Of a slider: the part that is chosen, and what is told of a move if there is no action.
    range: Option<[f64; 2]>,
    object: Ref,
}

#[derive(Default)]
struct Bar {
    title: String,
    is_vertical: bool,
    /// With their labels and hints.
    buttons: Vec<(Widget, String, String)>,
}

impl Native for Bar {
    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.title)
    }
}

#[derive(Default)]
struct Widgets {
    count: u32,
    /// The bars on show.
    bars: Vec<Ref>,
}

fn widget(c: &mut Machine, action: String) -> Widget {
    let state = c.state::<Widgets>();
    let count = &mut state.borrow_mut().count;
    *count = count.wrapping_add(1);
    Widget { id: *count, action, ..Widget::default() }
}

fn shown_bars(c: &mut Machine) -> Vec<Ref> {
    c.state::<Widgets>().borrow().bars.iter().copied().filter(|&bar| c.is_alive(bar)).collect()
}

/// The buttons and sliders of a canvas, with the pads that they are.
fn in_canvas(c: &mut Machine, canvas: Ref) -> Result<Vec<(Ref, Widget)>> {
    let pads = pad::family(c, canvas)?;
    Ok(pads.into_iter().filter_map(|pad| Some((pad, c.get_at::<Pad>(pad).ok()?.widget.clone()?))).collect())
}

pub(crate) fn controls(c: &mut Machine) -> Result<Vec<Control>> {
    let mut all = Vec::new();
    for bar in shown_bars(c) {
        let bar = c.get_at::<Bar>(bar)?;
        let button = |(own, label, hint): &(Widget, String, String)| crate::Widget::Button {
            id: own.id,
            label: label.clone(),
            hint: hint.clone(),
        };
        all.push(Control {
            title: bar.title.clone(),
            is_vertical: bar.is_vertical,
            widgets: bar.buttons.iter().map(button).collect(),
        });
    }
    for canvas in canvas::all(c)? {
        let mut widgets = Vec::new();
        for (pad, Widget { id, range, .. }) in in_canvas(c, canvas)? {
            let label = objects::title_of(c, pad)?;
            widgets.push(match range {
                Some(range) => crate::Widget::Slider { id, label, range },
                None => crate::Widget::Button { id, label, hint: String::new() },
            });
        }
        if !widgets.is_empty() {
            all.push(Control { title: objects::name_of(c, canvas)?, is_vertical: true, widgets });
        }
    }
    Ok(all)
}

pub(crate) async fn operate(c: &mut Machine, id: u32, range: Option<[f64; 2]>) -> Result<()> {
    let mut all = Vec::new();
    for bar in shown_bars(c) {
        all.extend(c.get_at::<Bar>(bar)?.buttons.iter().map(|own| (bar, own.0.clone())));
    }
    for canvas in canvas::all(c)? {
        all.extend(in_canvas(c, canvas)?);
    }
    let Some((holder, found)) = all.into_iter().find(|own| own.1.id == id) else { fail!("That control is gone") };
    if let Some([low, high]) = range.filter(|_| found.range.is_some()) {
        let [low, high] = [low, high].map(|end| if end.is_nan() { 0.0 } else { end.clamp(0.0, 1.0) });
        with_widget(c, holder, |own| own.range = Some([low.min(high), low.max(high)]))?;
    }
    if !found.action.is_empty() {
        c.process_line(&found.action).await?;
    } else if c.is_alive(found.object) {
        c.call_method(found.object, "ExecuteEvent", &[BUTTON_UP.into(), 0.into(), 0.into()]).await?;
    }
    Ok(())
}

fn with_widget<T>(c: &Machine, pad: Ref, work: impl FnOnce(&mut Widget) -> T) -> Result<T> {
    c.edit_at::<Pad>(pad)?.widget.as_mut().map(work).map_or_else(|| fail!("The pad is no button or slider"), Ok)
}

fn set_action(c: &Machine) -> Result<()> {
    let action = c.text(0)?;
    with_widget(c, c.this(), |own| own.action = action)
}

fn set_end(c: &Machine, end: usize) -> Result<()> {
    with_widget(c, c.this(), |own| own.range.iter_mut().for_each(|range| range[end] = c.number(0)))
}

table! {
    /// Buttons that each run a line of C++. The page shows them beside the console.
    pub(super) BAR = "class TControlBar : TNamed";
    /// The orientation is "vertical" or "horizontal".
    "TControlBar(const char* orientation = \"vertical\", const char* title = \"\", int x = 0, int y = 0)"
        => |c| Bar { title: c.text(1)?, is_vertical: !c.text(0)?.starts_with(['h', 'H']), buttons: Vec::new() };
    "void AddButton(const char* label, const char* action, const char* hint = \"\",
        const char* kind = \"button\")" => |c| {
        let button = (widget(c, c.text(1)?), c.text(0)?, c.text(2)?);
        c.edit::<Bar>()?.buttons.push(button)
    };
    "void Show|Hide()" => |c| {
        let mut bars = shown_bars(c);
        bars.retain(|&bar| bar != c.this());
        bars.extend((&*c.called() == "Show").then_some(c.this()));
        c.state::<Widgets>().borrow_mut().bars = bars
    };
    "void SetOrientation(const char* orientation)"
        => |c| c.edit::<Bar>()?.is_vertical = !c.text(0)?.starts_with(['h', 'H']);
    /// Does nothing: the page lays out and styles its controls.
    "void SetButtonWidth|SetNumberOfColumns|SetNumberOfRows(int value) {}";
    /// Does nothing: the page lays out and styles its controls.
    "void SetFont|SetTextColor(const char* name) {}";
    /// Does nothing: the page lays out and styles its controls.
    "void AddSeparator() {}";
}

table! {
    /// A button that runs a line of C++. Once drawn, it is a control of the page, and not a part of the picture.
    pub(super) BUTTON = "class TButton : TPad, TAttText";
    "TButton(const char* title, const char* action, double x1, double y1, double x2, double y2)" => |c| {
        let mut pad = pad_table::placed(c)?;
        (pad.model.name, pad.model.title, pad.widget) = ("button".into(), c.text(0)?, Some(widget(c, c.text(1)?)));
        pad
    };
    "const char* GetMethod() const" => |c| with_widget(c, c.this(), |own| own.action.clone());
    "void SetMethod(const char* action)" => |c| set_action(c);
}

table! {
    /// Chooses a part of the range from 0 to 1. It is a control of the page, and not a part of the picture.
    pub(super) SLIDER = "class TSlider : TPad";
    "TSlider(const char* name, const char* title, double x1, double y1, double x2, double y2, Color_t color = 16,
        short border_size = 2, short border_mode = -1)" => |c| {
        let mut pad = pad_table::dressed(c)?;
        pad.widget = Some(Widget { range: Some([0.0, 1.0]), ..widget(c, String::new()) });
        *c.native(c.this())? = Box::new(pad);
        append(c, c.this(), "")
    };
    "double GetMinimum() const" => |c| with_widget(c, c.this(), |own| own.range.unwrap_or_default()[0]);
    "double GetMaximum() const" => |c| with_widget(c, c.this(), |own| own.range.unwrap_or_default()[1]);
    "void SetMinimum(double share = 0)" => |c| set_end(c, 0);
    "void SetMaximum(double share = 1)" => |c| set_end(c, 1);
    "void SetRange(double low = 0, double high = 1) { SetMinimum(low); SetMaximum(high); }";
    "const char* GetMethod() const" => |c| with_widget(c, c.this(), |own| own.action.clone());
    /// A line of C++ to run after each move.
    "void SetMethod(const char* action)" => |c| set_action(c);
    "TObject* GetObject() const" => |c| with_widget(c, c.this(), |own| own.object);
    /// Without a method, this object's ExecuteEvent is called after each move.
    "void SetObject(TObject* object = nullptr)" => |c| with_widget(c, c.this(), |own| own.object = c.pointer(0));
}
