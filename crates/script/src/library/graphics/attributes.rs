//! The line, fill, marker and text of any object.

use rootscope_model::{Color, FillStyle, LineStyle, MarkerStyle, Style, TextStyle};

use super::*;

/// An object that is nothing but its attributes.
#[derive(Clone)]
struct Attributes(Style, TextStyle);

impl Native for Attributes {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.0)
    }

    fn text_style(&mut self) -> Option<&mut TextStyle> {
        Some(&mut self.1)
    }
}

fn with_style<T>(c: &Machine, object: Ref, work: impl FnOnce(&mut Style) -> T) -> Result<T> {
    let done = c.native(object)?.style().map(work);
    done.map_or_else(|| fail!("A {} has no line, fill or marker here", c.class_of(object)?), Ok)
}

fn with_text<T>(c: &Machine, object: Ref, work: impl FnOnce(&mut TextStyle) -> T) -> Result<T> {
    let done = c.native(object)?.text_style().map(work);
    done.map_or_else(|| fail!("A {} has no attributes of text here", c.class_of(object)?), Ok)
}

/// Reads or changes the colour that the method is named after.
fn with_color<T>(c: &Machine, work: impl FnOnce(&mut Color) -> T) -> Result<T> {
    match member(c).get(..4) {
        Some("Line") => with_style(c, c.this(), |style| work(&mut style.line.color)),
        Some("Fill") => with_style(c, c.this(), |style| work(&mut style.fill.color)),
        Some("Text") => with_text(c, c.this(), |style| work(&mut style.color)),
        _ => with_style(c, c.this(), |style| work(&mut style.marker.color)),
    }
}

fn get_color(c: &mut Machine) -> Result<i32> {
    let own = with_color(c, |color| *color)?;
    number_of(c, own)
}

fn set_color(c: &mut Machine) -> Result<()> {
    let number = if c.type_of(0) == Type::TEXT { colors::named(c, &c.text(0)?)?.into() } else { c.int(0) };
    let wanted = color(c, number, (c.argument_count() > 1).then(|| c.number(1)))?;
    with_color(c, |color| *color = wanted)
}

fn bare(c: &mut Machine, change: impl FnOnce(&Machine, &mut Attributes)) -> Result<Attributes> {
    let mut own = Attributes(plain_style(c)?, style::text_style(c)?);
    if c.argument_count() > 0 {
        change(c, &mut own);
    }
    Ok(own)
}

pub(super) fn numbered(c: &Machine, index: usize) -> Color {
    Color::Numbered(c.int(index) as i32)
}

table! {
    /// The colour, dashes and width of an object's lines.
    pub(super) LINE = "class TAttLine";
    "TAttLine()" => |c| bare(c, |_, _| ());
    "TAttLine(Color_t color, Style_t style, Width_t width)" => |c| bare(c, |c, own| {
        own.0.line = LineStyle { color: numbered(c, 0), dash: c.int(1) as i32, width: c.int(2) as i32 }
    });
    "Color_t GetLineColor() const" => |c| get_color(c);
    "Style_t GetLineStyle() const" => |c| with_style(c, c.this(), |own| own.line.dash);
    "virtual Width_t GetLineWidth() const" => |c| with_style(c, c.this(), |own| own.line.width);
    "virtual void SetLineColor(Color_t color)" => |c| set_color(c);
    "void SetLineColor(const std::string& name) { SetLineColor(TColor::__named(name.c_str())); }";
    /// With an opacity from 0 to 1.
    "void SetLineColorAlpha(Color_t color, float alpha)" => |c| set_color(c);
    "virtual void SetLineStyle(Style_t style)" => |c| with_style(c, c.this(), |own| own.line.dash = c.int(0) as i32);
    /// In pixels.
    "virtual void SetLineWidth(Width_t width)" => |c| with_style(c, c.this(), |own| own.line.width = c.int(0) as i32);
    "void ResetAttLine(Option_t* option = \"\") { SetLineColor(1); SetLineStyle(1); SetLineWidth(1); }";
    "void Copy(TAttLine& to) const {
        to.SetLineColor(GetLineColor()); to.SetLineStyle(GetLineStyle()); to.SetLineWidth(GetLineWidth());
    }";
}

table! {
    /// The colour and pattern of an object's areas.
    pub(super) FILL = "class TAttFill";
    "TAttFill()" => |c| bare(c, |_, _| ());
    "TAttFill(Color_t color, Style_t style)" => |c| bare(c, |c, own| {
        own.0.fill = FillStyle { color: numbered(c, 0), pattern: c.int(1) as i32 }
    });
    "Color_t GetFillColor() const" => |c| get_color(c);
    "Style_t GetFillStyle() const" => |c| with_style(c, c.this(), |own| own.fill.pattern);
    "virtual void SetFillColor(Color_t color)" => |c| set_color(c);
    "void SetFillColor(const std::string& name) { SetFillColor(TColor::__named(name.c_str())); }";
    /// With an opacity from 0 to 1.
    "void SetFillColorAlpha(Color_t color, float alpha)" => |c| set_color(c);
    /// 0 is hollow, 1001 solid, 3001 to 3999 are patterns, and for a pad 4000 to 4100 are degrees of opacity.
    "virtual void SetFillStyle(Style_t style)" => |c| with_style(c, c.this(), |own| own.fill.pattern = c.int(0) as i32);
    "bool IsTransparent() const { return GetFillStyle() >= 4000 && GetFillStyle() <= 4100; }";
    "void ResetAttFill(Option_t* option = \"\") { SetFillColor(1); SetFillStyle(0); }";
    "void Copy(TAttFill& to) const { to.SetFillColor(GetFillColor()); to.SetFillStyle(GetFillStyle()); }";
}

table! {
    /// The colour, shape and size of an object's markers.
    pub(super) MARKER = "class TAttMarker";
    "TAttMarker()" => |c| bare(c, |_, _| ());
    "TAttMarker(Color_t color, Style_t style, Size_t size)" => |c| bare(c, |c, own| {
        own.0.marker = MarkerStyle { color: numbered(c, 0), shape: c.int(1) as i32, size: c.number(2) }
    });
    "Color_t GetMarkerColor() const" => |c| get_color(c);
    "Style_t GetMarkerStyle() const" => |c| with_style(c, c.this(), |own| own.marker.shape);
    "Size_t GetMarkerSize() const" => |c| with_style(c, c.this(), |own| own.marker.size);
    "virtual void SetMarkerColor(Color_t color = 1)" => |c| set_color(c);
    "void SetMarkerColor(const std::string& name) { SetMarkerColor(TColor::__named(name.c_str())); }";
    /// With an opacity from 0 to 1.
    "void SetMarkerColorAlpha(Color_t color, float alpha)" => |c| set_color(c);
    "virtual void SetMarkerStyle(Style_t style = 1)"
        => |c| with_style(c, c.this(), |own| own.marker.shape = c.int(0) as i32);
    /// 1 is 8 pixels across.
    "virtual void SetMarkerSize(Size_t size = 1)" => |c| with_style(c, c.this(), |own| own.marker.size = c.number(0));
    "void ResetAttMarker(Option_t* option = \"\") { SetMarkerColor(1); SetMarkerStyle(1); SetMarkerSize(1); }";
    "void Copy(TAttMarker& to) const {
        to.SetMarkerColor(GetMarkerColor()); to.SetMarkerStyle(GetMarkerStyle()); to.SetMarkerSize(GetMarkerSize());
    }";
}

table! {
    /// The font, size, colour, angle and alignment of an object's text.
    pub(super) TEXT = "class TAttText";
    "TAttText()" => |c| bare(c, |_, _| ());
    "TAttText(int align, float angle, Color_t color, Style_t font, float size)" => |c| bare(c, |c, own| {
        let (align, font) = (c.int(0) as i32, c.int(3) as i32);
        own.1 = TextStyle { align, angle: c.number(1), color: numbered(c, 2), font, size: c.number(4) }
    });
    "Color_t GetTextColor() const" => |c| get_color(c);
    "short GetTextAlign() const" => |c| with_text(c, c.this(), |own| own.align);
    "float GetTextAngle() const" => |c| with_text(c, c.this(), |own| own.angle);
    "short GetTextFont() const" => |c| with_text(c, c.this(), |own| own.font);
    "float GetTextSize() const" => |c| with_text(c, c.this(), |own| own.size);
    "virtual void SetTextColor(Color_t color = 1)" => |c| set_color(c);
    "void SetTextColor(const std::string& name) { SetTextColor(TColor::__named(name.c_str())); }";
    /// With an opacity from 0 to 1.
    "void SetTextColorAlpha(Color_t color, float alpha)" => |c| set_color(c);
    /// Tens from 1 (left) to 3 (right), and units from 1 (baseline) to 3 (top).
    "virtual void SetTextAlign(short align = 11)" => |c| with_text(c, c.this(), |own| own.align = c.int(0) as i32);
    "virtual void SetTextAngle(float degrees = 0)" => |c| with_text(c, c.this(), |own| own.angle = c.number(0));
    /// Ten times the font's number, plus a precision.
    "virtual void SetTextFont(short font = 62)" => |c| with_text(c, c.this(), |own| own.font = c.int(0) as i32);
    /// A share of the pad's shorter side, or with a precision of 3, pixels.
    "virtual void SetTextSize(float size = 1)" => |c| with_text(c, c.this(), |own| own.size = c.number(0));
    "void SetTextSizePixels(int pixels)" => |c| {
        let pad = pad::ensure(c)?;
        let [width, height] = layout::pixels(c, pad)?.size;
        with_text(c, c.this(), |own| own.size = c.number(0) / if own.font % 10 > 2 { 1.0 } else { width.min(height) })
    };
    "void Copy(TAttText& to) const {
        to.SetTextColor(GetTextColor()); to.SetTextAlign(GetTextAlign()); to.SetTextAngle(GetTextAngle());
        to.SetTextFont(GetTextFont()); to.SetTextSize(GetTextSize());
    }";
}

table! {
    /// Any object in a pad.
    pub(super) OBJECT = "more TObject";
    /// Adds the object to the current pad, which is never cleared for it.
    "void AppendPad(Option_t* option = \"\")" => |c| append(c, c.this(), &c.text(0)?);
    /// The option that it has in the current pad.
    "Option_t* GetDrawOption() const" => |c| {
        drawn(c)?.into_iter().find(|own| own.0 == c.this()).map(|own| own.1).unwrap_or_default()
    };
    "void SetDrawOption(Option_t* option = \"\")" => |c| pad::rearrange(c, Some(c.text(0)?));
    /// Moves it on top of all else in the current pad.
    "void Pop()" => |c| pad::rearrange(c, None);
    /// Takes on the attributes of gStyle.
    "virtual void UseCurrentStyle()" => |c| style::apply(c, c.this());
}
