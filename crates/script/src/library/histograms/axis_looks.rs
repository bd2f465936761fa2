//! TAttAxis: the sizes, fonts and colours of an axis.

use rootscope_model::{AxisStyle, Color};

use super::axes::{axis_at, style};
use super::*;

enum Look<'a> {
    Size(&'a mut f64),
    Number(&'a mut i32),
    Color(&'a mut Color),
}

/// The attribute that a method such as SetLabelSize is about.
fn look_named<'a>(style: &'a mut AxisStyle, method: &str) -> Look<'a> {
    match &method[3..] {
        "LabelSize" => Look::Size(&mut style.label_size),
        "LabelOffset" => Look::Size(&mut style.label_offset),
        "TitleSize" => Look::Size(&mut style.title_size),
        "TitleOffset" => Look::Size(&mut style.title_offset),
        "TickLength" | "TickSize" => Look::Size(&mut style.tick_length),
        "LabelFont" => Look::Number(&mut style.label_font),
        "TitleFont" => Look::Number(&mut style.title_font),
        "MaxDigits" => Look::Number(&mut style.max_digits),
        "AxisColor" => Look::Color(&mut style.color),
        "LabelColor" => Look::Color(&mut style.label_color),
        "TitleColor" => Look::Color(&mut style.title_color),
        _ => Look::Number(&mut style.divisions),
    }
}

/// The attribute that the current method names.
pub(super) fn look(c: &mut Machine, handle: Ref) -> Result<f64> {
    let mut style = axis_at(c, handle)?.style.clone();
    Ok(match look_named(&mut style, &c.called()) {
        Look::Size(size) => *size,
        Look::Number(number) => (*number).into(),
        Look::Color(color) => graphics::number_of(c, *color)?.into(),
    })
}

/// Sets the attribute that the current method names to its first argument.
pub(super) fn set_look(c: &mut Machine, handle: Ref) -> Result<()> {
    let color = c.called().ends_with("Color").then(|| graphics::color(c, c.int(0), None)).transpose()?;
    match look_named(&mut axis_at(c, handle)?.style, &c.called()) {
        Look::Size(size) => *size = c.number(0),
        Look::Number(number) => *number = c.int(0) as i32 % 1_000_000,
        Look::Color(own) => *own = color.unwrap_or(*own),
    }
    Ok(())
}

table! {
    /// How an axis looks. Sizes and offsets are shares of the pad.
    pub(super) LOOK = "class TAttAxis";
    "void SetLabelSize|SetLabelOffset|SetTitleSize|SetTitleOffset|SetTickLength|SetTickSize(float size)" => |c| {
        set_look(c, c.this())
    };
    "void SetAxisColor|SetLabelColor|SetTitleColor|SetLabelFont|SetTitleFont|SetMaxDigits(int number)" => |c| {
        set_look(c, c.this())
    };
    "float GetLabelSize|GetLabelOffset|GetTitleSize|GetTitleOffset|GetTickLength() const" => |c| look(c, c.this());
    "int GetNdivisions|GetAxisColor|GetLabelColor|GetTitleColor|GetLabelFont|GetTitleFont|GetMaxDigits() const"
        => |c| look(c, c.this());
    /// Primary divisions, plus 100 times the secondary and 10,000 times the tertiary ones. They are maxima if
    /// `rounded`.
    "void SetNdivisions(int divisions = 510, bool rounded = true)" => |c| {
        let divisions = c.int(0) as i32 % 1_000_000;
        style(c)?.divisions = if c.flag(1) { divisions } else { -divisions.abs() };
    };
    "void SetNdivisions(int primary, int secondary, int tertiary, bool rounded = true) \
        { SetNdivisions(primary + 100 * secondary + 10000 * tertiary, rounded); }";
}
