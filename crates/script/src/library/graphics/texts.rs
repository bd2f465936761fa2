//! Text: plain, in TLatex, in TeX, and at a point in space.

use rootscope_model::{Drawable, Figure, Mark, Text, TextKind, TextStyle, Trail};
use rootscope_scene::{Extent, Label, Notation};

use super::figures::{self, Drawing, access};
use super::*;

/// An annotation as the painter takes it.
pub(super) fn in_space(drawing: &Drawing) -> Option<Drawable> {
    let (Figure::Text(text), z) = (&drawing.primitive.figure, drawing.z?) else { return None };
    let (points, mark) = (vec![[text.at[0], text.at[1], z]], Mark::Text(Text { at: [0.0; 2], ..text.clone() }));
    Some(Drawable::Trail(Trail { name: String::new(), points, mark, style: drawing.primitive.style }.into()))
}

/// At the first two arguments.
fn figure(c: &Machine, kind: TextKind, text: usize, style: TextStyle) -> Result<Figure> {
    Ok(Figure::Text(Text { text: shown_text(c, text)?, at: c.numbers_from(0), kind, style }))
}

fn new(c: &mut Machine, kind: TextKind, text: usize) -> Result<Drawing> {
    let style = style::text_style(c)?;
    figures::new(c, figure(c, kind, text, style)?)
}

fn own_text(c: &Machine) -> Result<Text> {
    let Figure::Text(text) = &c.get::<Drawing>()?.primitive.figure else { fail!("The object is no text") };
    Ok(text.clone())
}

fn draw(c: &mut Machine, kind: TextKind) -> Result<Ref> {
    figures::draw_like(c, figure(c, kind, 2, own_text(c)?.style)?, "")
}

/// In pixels of the current pad, of the text of `this` or of another.
fn extent(c: &mut Machine, other: Option<String>) -> Result<Extent> {
    let (Text { text, kind, style, .. }, pad) = (own_text(c)?, pad::ensure(c)?);
    let [width, height] = layout::pixels(c, pad)?.size;
    let notation = match kind {
        TextKind::Latex if style.font % 10 >= 2 => Notation::Latex,
        TextKind::Tex => Notation::Tex,
        _ => Notation::Plain,
    };
    let size = style.size * if style.font % 10 == 3 { 1.0 } else { width.min(height) };
    Ok(Label::new(&other.unwrap_or(text), notation, style.font, size.clamp(0.0, 5000.0)).extent())
}

fn put_extent(c: &mut Machine, other: Option<String>) -> Result<()> {
    let own = extent(c, other)?;
    c.put(0, &[own.width.round()])?;
    c.put(1, &[own.height().round()])
}

/// In the pad's coordinates.
fn size(c: &mut Machine, axis: usize) -> Result<f64> {
    let (own, pad) = (extent(c, None)?, pad::ensure(c)?);
    Ok([own.width, own.height()][axis] / layout::pixels(c, pad)?.size[axis] * layout::coordinates(c, pad)?.span(axis))
}

table! {
    /// Plain text. Its title is the text.
    pub(super) TEXT = "class TText : TNamed, TAttText";
    "TText(double x = 0, double y = 0, const char* text = \"\")" => |c| new(c, TextKind::Plain, 2);
    /// Draws a new one with the same attributes.
    "TText* DrawText|DrawTextNDC(double x, double y, const char* text)" => |c| draw(c, TextKind::Plain);
    "double GetX|GetY() const" => |c| access(c, None);
    "void SetX|SetY(double value)" => |c| access(c, Some(c.number(0)));
    "void SetText(double x, double y, const char* text) { SetX(x); SetY(y); SetTitle(text); }";
    /// Its place becomes shares of the pad.
    "void SetNDC(bool on = true)" => |c| figures::set_in_pad_shares(c);
    /// In pixels, with the fonts of Rootscope.
    "void GetBoundingBox(unsigned& width, unsigned& height)" => |c| put_extent(c, None);
    "void GetTextExtent(unsigned& width, unsigned& height, const char* text) const"
        => |c| put_extent(c, Some(shown_text(c, 2)?));
}

table! {
    /// Text with formulas, such as "#sqrt{s} = 13 TeV".
    pub(super) LATEX = "class TLatex : TText, TAttLine";
    "TLatex(double x = 0, double y = 0, const char* text = \"\")" => |c| new(c, TextKind::Latex, 2);
    "TLatex* DrawLatex|DrawLatexNDC(double x, double y, const char* text)" => |c| draw(c, TextKind::Latex);
    /// In the pad's coordinates, with the fonts of Rootscope.
    "double GetXsize()" => |c| size(c, 0);
    "double GetYsize()" => |c| size(c, 1);
}

table! {
    /// Mathematics in TeX.
    pub(super) MATH_TEXT = "class TMathText : TText, TAttFill";
    "TMathText(double x = 0, double y = 0, const char* text = \"\")" => |c| new(c, TextKind::Tex, 2);
    "TMathText* DrawMathText(double x, double y, const char* text)" => |c| draw(c, TextKind::Tex);
}

table! {
    /// Text at a point of a plot in three dimensions.
    pub(super) ANNOTATION = "class TAnnotation : TLatex";
    "TAnnotation(double x, double y, double z, const char* text)" => |c| {
        let mut own = new(c, TextKind::Latex, 3)?;
        own.z = Some(c.number(2));
        own
    };
    "double GetZ() const" => |c| access(c, None);
    "void SetZ(double z)" => |c| access(c, Some(c.number(0)));
    "TAnnotation* DrawAnnotation(double x, double y, double z, const char* text) {
        TAnnotation* made = new TAnnotation(*this);
        made->SetText(x, y, text); made->SetZ(z); made->SetBit(1); made->Draw();
        return made;
    }";
}
