//! Lines, arrows, boxes, ellipses and markers.

use rootscope_model::{Bevel, Color, Drawable, Figure, FillStyle, Primitive, Sector, Style, TextKind, TextStyle};

use super::*;

#[derive(Clone)]
pub(super) struct Drawing {
    pub primitive: Primitive,
    /// Of a text.
    name: String,
    /// Of an annotation.
    pub z: Option<f64>,
}

impl Native for Drawing {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        matches!(self.primitive.figure, Figure::Text(_)).then_some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        if let Figure::Text(text) = &mut self.primitive.figure { Some(&mut text.text) } else { None }
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.primitive.style)
    }

    fn text_style(&mut self) -> Option<&mut TextStyle> {
        if let Figure::Text(text) = &mut self.primitive.figure { Some(&mut text.style) } else { None }
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| {
            let own = c.get_at::<Drawing>(object)?;
            Ok(texts::in_space(&own).unwrap_or_else(|| Drawable::Primitive(own.primitive.clone().into())))
        })
    }
}

impl Drawing {
    pub fn new(figure: Figure, style: Style) -> Self {
        Self { primitive: Primitive { figure, style, in_pad_shares: false }, name: String::new(), z: None }
    }

    /// A number, by the name that its getter has after `Get`.
    fn number(&mut self, name: &str) -> Option<&mut f64> {
        let (end, axis) = (usize::from(name.ends_with('2') || name == "Phimax"), usize::from(name.starts_with('Y')));
        Some(match (&mut self.primitive.figure, name) {
            (_, "Z") => self.z.as_mut()?,
            (Figure::Arrow { size, .. }, "ArrowSize") => size,
            (Figure::Arrow { angle, .. }, "Angle") => angle,
            (Figure::Line(ends) | Figure::Arrow { ends, .. } | Figure::Box(ends, _), _) => &mut ends[end][axis],
            (Figure::Ellipse { tilt, .. }, "Theta") => tilt,
            (Figure::Crown { height_to_width, .. }, "YXRatio") => height_to_width,
            (Figure::Ellipse { sector, .. } | Figure::Crown { sector, .. }, _) => match name {
                "R1" | "R2" => &mut sector.radii[end],
                "Phimin" | "Phimax" => &mut sector.angles[end],
                "X1" | "Y1" => &mut sector.center[axis],
                _ => return None,
            },
            (Figure::Markers(points) | Figure::Polyline(points), _) => &mut points.first_mut()?[axis],
            (Figure::Text(text), _) => &mut text.at[axis],
        })
    }
}

/// Reads the number that the method is named after, and gives it a new value if there is one.
pub(super) fn access(c: &mut Machine, new: Option<f64>) -> Result<f64> {
    let (name, change) = (member(c), |own: &mut f64| std::mem::replace(own, new.unwrap_or(*own)));
    if c.get::<paves::Boxed>().is_ok() {
        return paves::corner(c, &name, new);
    }
    if let Ok(mut own) = c.edit::<ruler::Free>() {
        return Ok(change(&mut own.ruler.ends[usize::from(name.ends_with('2'))][usize::from(name.starts_with('Y'))]));
    }
    let old = c.edit::<Drawing>()?.number(&name).map(change);
    old.map_or_else(|| fail!("A {} has no {name}", c.class_of(c.this())?), Ok)
}

fn class_of(figure: &Figure) -> &'static str {
    match figure {
        Figure::Line(_) => "TLine",
        Figure::Arrow { .. } => "TArrow",
        Figure::Box(_, Bevel { mode: 0, .. }) => "TBox",
        Figure::Box(..) => "TWbox",
        Figure::Ellipse { .. } => "TEllipse",
        Figure::Crown { .. } => "TCrown",
        Figure::Markers(_) | Figure::Polyline(_) => "TMarker",
        Figure::Text(text) if text.kind == TextKind::Plain => "TText",
        Figure::Text(text) if text.kind == TextKind::Tex => "TMathText",
        Figure::Text(_) => "TLatex",
    }
}

/// A live object of the class that suits a primitive.
pub(super) fn make(c: &mut Machine, primitive: Primitive) -> Result<Ref> {
    match &primitive.figure {
        Figure::Polyline(_) => points::make(c, primitive),
        Figure::Markers(points) if points.len() != 1 => points::make(c, primitive),
        figure => c.make(class_of(figure), Drawing { primitive, name: String::new(), z: None }),
    }
}

pub(super) fn new(c: &mut Machine, figure: Figure) -> Result<Drawing> {
    let mut style = plain_style(c)?;
    match figure {
        Figure::Arrow { .. } => style.fill = FillStyle::solid(style.line.color),
        Figure::Ellipse { .. } | Figure::Crown { .. } => style.fill = FillStyle::SOLID_WHITE,
        _ => {}
    }
    Ok(Drawing::new(figure, style))
}

/// Draws a new figure with the attributes of `this`, at shares of the pad if the method's name says so.
pub(super) fn draw_like(c: &mut Machine, figure: Figure, option: &str) -> Result<Ref> {
    let style = c.native(c.this())?.style().map_or(Style::PLAIN, |own| *own);
    let follows =
        matches!(figure, Figure::Arrow { .. } | Figure::Text(_)) && c.get::<Drawing>()?.primitive.in_pad_shares;
    let in_pad_shares = follows || c.called().ends_with("NDC");
    let made = make(c, Primitive { figure, style, in_pad_shares })?;
    hand_over(c, made, option)
}

pub(super) fn set_in_pad_shares(c: &Machine) -> Result<()> {
    if let Ok(mut own) = c.edit::<ruler::Free>() {
        own.ruler.in_pad_shares = c.flag(0);
        return Ok(());
    }
    c.edit::<Drawing>()?.primitive.in_pad_shares = c.flag(0);
    Ok(())
}

fn with_figure<T>(c: &Machine, work: impl FnOnce(&mut Figure) -> Option<T>) -> Result<T> {
    let done = work(&mut c.edit::<Drawing>()?.primitive.figure);
    done.map_or_else(|| fail!("{} cannot be applied to a {}", c.called(), c.class_of(c.this())?), Ok)
}

fn with_heads<T>(c: &Machine, work: impl FnOnce(&mut String) -> T) -> Result<T> {
    with_figure(c, |own| if let Figure::Arrow { heads, .. } = own { Some(work(heads)) } else { None })
}

fn with_bevel<T>(c: &Machine, work: impl FnOnce(&mut Bevel) -> T) -> Result<T> {
    with_figure(c, |own| if let Figure::Box(_, bevel) = own { Some(work(bevel)) } else { None })
}

/// The centre is the first two arguments, and the angles start at `angles`.
fn sector(c: &Machine, radii: [f64; 2], angles: usize) -> Sector {
    Sector { center: c.numbers_from(0), radii, angles: c.numbers_from(angles) }
}

fn ellipse(c: &Machine) -> Figure {
    let radii = [c.number(2), c.number(if c.number(3) > 0.0 { 3 } else { 2 })];
    Figure::Ellipse { sector: sector(c, radii, 4), tilt: c.number(6), with_radii: true }
}

fn arc(c: &Machine) -> Figure {
    Figure::Ellipse { sector: sector(c, [c.number(2); 2], 3), tilt: 0.0, with_radii: true }
}

fn crown(c: &Machine) -> Figure {
    Figure::Crown { sector: sector(c, c.numbers_from(2), 4), height_to_width: 1.0 }
}

fn is_in_sector(figure: &Figure, [x, y]: [f64; 2]) -> Option<bool> {
    let (Figure::Ellipse { sector, .. } | Figure::Crown { sector, .. }) = figure else { return None };
    let (Sector { center, radii, angles: [from, to] }, mut at) = (*sector, [0.0; 2]);
    let ([x, y], mut inner) = ([x - center[0], y - center[1]], 0.0);
    if let Figure::Ellipse { tilt, .. } = figure {
        let (sin, cos) = tilt.to_radians().sin_cos();
        at = [(x * cos + y * sin) / radii[0], (y * cos - x * sin) / radii[1]];
    } else if let Figure::Crown { height_to_width, .. } = figure {
        (at, inner) = ([x / radii[1], y / height_to_width / radii[1]], radii[0] / radii[1]);
    }
    let turn = (at[1].atan2(at[0]).to_degrees() - from).rem_euclid(360.0);
    Some((inner..=1.0).contains(&at[0].hypot(at[1])) && turn <= to - from)
}

table! {
    /// A straight line.
    pub(super) LINE = "class TLine : TObject, TAttLine";
    "TLine(double x1 = 0, double y1 = 0, double x2 = 0, double y2 = 0)" => |c| new(c, Figure::Line(corners_from(c, 0)));
    /// Draws a new one with the same attributes.
    "TLine* DrawLine|DrawLineNDC(double x1, double y1, double x2, double y2)"
        => |c| draw_like(c, Figure::Line(corners_from(c, 0)), "");
    /// Its ends become shares of the pad.
    "void SetNDC(bool on = true)" => |c| set_in_pad_shares(c);
    "void SetHorizontal(bool on = true) { if (on) SetY2(GetY1()); }";
    "void SetVertical(bool on = true) { if (on) SetX2(GetX1()); }";
}

table! {
    /// A line with heads, which its option is a picture of: ">", "<|>", "->-", "|-|>" and so on.
    pub(super) ARROW = "class TArrow : TLine, TAttFill";
    "TArrow(double x1 = 0, double y1 = 0, double x2 = 0, double y2 = 0, float size = 0.05, Option_t* heads = \">\")"
        => |c| new(c, Figure::Arrow { ends: corners_from(c, 0), size: c.number(4), angle: 60.0, heads: c.text(5)? });
    "TArrow* DrawArrow(double x1, double y1, double x2, double y2, float size = 0, Option_t* heads = \"\")" => |c| {
        let (mut figure, given) = (c.get::<Drawing>()?.primitive.figure.clone(), c.text(5)?);
        if let Figure::Arrow { ends, size, heads, .. } = &mut figure {
            *ends = corners_from(c, 0);
            *size = [c.number(4), *size].into_iter().find(|&own| own > 0.0).unwrap_or(0.05);
            *heads = [given, heads.clone()].into_iter().find(|own| !own.is_empty()).unwrap_or("|>".into());
        }
        draw_like(c, figure, "")
    };
    "float GetAngle|GetArrowSize() const" => |c| access(c, None);
    "void SetAngle(float degrees = 60)" => |c| access(c, Some(c.number(0)));
    "void SetArrowSize(float share = 0.05)" => |c| access(c, Some(c.number(0)));
    "Option_t* GetOption() const" => |c| with_heads(c, |own| own.clone());
    "void SetOption(Option_t* heads = \">\")" => |c| c.text(0).and_then(|heads| with_heads(c, |own| *own = heads));
}

table! {
    /// A rectangle. With the option "l", one that is filled has its outline too.
    pub(super) BOX = "class TBox : TObject, TAttLine, TAttFill";
    "TBox(double x1 = 0, double y1 = 0, double x2 = 0, double y2 = 0)"
        => |c| new(c, Figure::Box(sorted_corners_from(c, 0), Bevel::default()));
    "TBox* DrawBox(double x1, double y1, double x2, double y2)"
        => |c| draw_like(c, Figure::Box(sorted_corners_from(c, 0), Bevel::default()), "");
    "virtual int IsInside(double x,
        double y) const { return x >= GetX1() && x <= GetX2() && y >= GetY1() && y <= GetY2(); }";
}

table! {
    /// The ends of a line, or the corners of a box.
    pub(super) CORNERS = "more TLine|TBox";
    "double GetX1|GetX2|GetY1|GetY2() const" => |c| access(c, None);
    "void SetX1|SetX2|SetY1|SetY2(double value)" => |c| access(c, Some(c.number(0)));
}

table! {
    /// A box with a raised (1) or sunken (-1) edge.
    pub(super) RAISED_BOX = "class TWbox : TBox";
    "TWbox(double x1, double y1, double x2, double y2, Color_t color = 18, short border_size = 5,
        short border_mode = 1)" => |c| {
        let bevel = Bevel { size: c.int(5) as i32, mode: c.int(6) as i32 };
        let mut own = new(c, Figure::Box(sorted_corners_from(c, 0), bevel))?;
        own.primitive.style.fill = FillStyle::solid(Color::Numbered(c.int(4) as i32));
        own
    };
    "short GetBorderMode() const" => |c| with_bevel(c, |own| own.mode);
    "short GetBorderSize() const" => |c| with_bevel(c, |own| own.size);
    "void SetBorderMode(short mode)" => |c| with_bevel(c, |own| own.mode = c.int(0) as i32);
    "void SetBorderSize(short pixels)" => |c| with_bevel(c, |own| own.size = c.int(0) as i32);
}

table! {
    /// An ellipse, or a sector of one. Angles are in degrees, and the option "only" leaves out the radii.
    pub(super) ELLIPSE = "class TEllipse : TObject, TAttLine, TAttFill";
    "TEllipse(double x = 0, double y = 0, double r1 = 1, double r2 = 0, double from = 0, double to = 360,
        double tilt = 0)"
        => |c| new(c, ellipse(c));
    "TEllipse* DrawEllipse(double x, double y, double r1, double r2, double from, double to, double tilt,
        Option_t* option = \"\")"
        => |c| draw_like(c, ellipse(c), &c.text(7)?);
    "double GetX1|GetY1|GetR1|GetR2|GetPhimin|GetPhimax|GetTheta() const" => |c| access(c, None);
    "void SetX1|SetY1|SetR1|SetR2|SetPhimin|SetPhimax|SetTheta(double value)" => |c| access(c, Some(c.number(0)));
    "void SetNoEdges(bool on = true)" => |c| {
        if let Figure::Ellipse { with_radii, .. } = &mut c.edit::<Drawing>()?.primitive.figure {
            *with_radii = !c.flag(0)
        }
    };
    "int IsInside(double x, double y) const" => |c| with_figure(c, |own| is_in_sector(own, c.numbers_from(0)));
}

table! {
    /// A circle, or a sector of one.
    pub(super) ARC = "class TArc : TEllipse";
    "TArc(double x = 0, double y = 0, double radius = 1, double from = 0, double to = 360)" => |c| new(c, arc(c));
    "TEllipse* DrawArc(double x, double y, double radius, double from = 0, double to = 360, Option_t* option = \"\")"
        => |c| draw_like(c, arc(c), &c.text(5)?);
}

table! {
    /// A ring, or a sector of one.
    pub(super) CROWN = "class TCrown : TEllipse";
    "TCrown(double x = 0, double y = 0, double inner = 0, double outer = 1, double from = 0, double to = 360)"
        => |c| new(c, crown(c));
    "TCrown* DrawCrown(double x, double y, double inner, double outer, double from = 0, double to = 360,
        Option_t* option = \"\")"
        => |c| draw_like(c, crown(c), &c.text(6)?);
    "double GetYXRatio() const" => |c| access(c, None);
    "void SetYXRatio(double ratio = 1)" => |c| access(c, Some(c.number(0)));
}

table! {
    /// One marker.
    pub(super) MARKER = "class TMarker : TObject, TAttMarker";
    "TMarker(double x = 0, double y = 0, int style = 1)" => |c| {
        let mut own = new(c, Figure::Markers(vec![c.numbers_from(0)]))?;
        own.primitive.style.marker.shape = c.int(2) as i32;
        own
    };
    "TMarker* DrawMarker(double x, double y)" => |c| draw_like(c, Figure::Markers(vec![c.numbers_from(0)]), "");
    "double GetX|GetY() const" => |c| access(c, None);
    "void SetX|SetY(double value)" => |c| access(c, Some(c.number(0)));
    "void SetNDC(bool on = true)" => |c| set_in_pad_shares(c);
}
