//! Boxes with a border and a shadow, and the text in them.

use rootscope_model::{
    Bevel, Color, Content, Drawable, Figure, Lines, Pave, PaveOutline, Primitive, Style, Text, TextKind, TextStyle,
};

use super::collections::List;
use super::figures::Drawing;
use super::*;

/// The key of a pave's list of lines or entries, and that of whatever is deleted with its owner.
pub(super) const ITEMS: u32 = 0;
pub(super) const OWNED: u32 = 0x7000;

/// The style of a line that leaves all to its pave.
pub(super) const INHERITED: TextStyle = TextStyle { color: Color::WHITE, font: 0, size: 0.0, align: 0, angle: 0.0 };

#[derive(Clone)]
pub(super) struct Boxed {
    /// Without its lines or entries.
    pub pave: Pave,
    option: String,
    radius: f64,
    /// From then on, its corners are given in the pad's coordinates even if it was made with "NDC".
    pub was_painted: bool,
    /// The plot that it belongs to.
    pub parent: Ref,
    /// Of one that stands for what the painter makes.
    pub as_made: Option<Box<Pave>>,
}

impl Native for Boxed {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(Self { as_made: None, ..self.clone() }))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.pave.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        if let Content::Label(label) = &mut self.pave.content { Some(label) } else { None }
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.pave.style)
    }

    fn text_style(&mut self) -> Option<&mut TextStyle> {
        Some(&mut self.pave.text)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| Ok(Drawable::Pave(portrait(c, object)?.into())))
    }
}

impl Boxed {
    pub fn of(pave: Pave) -> Self {
        let radius = if let PaveOutline::Rounded(radius) = pave.outline { radius } else { 0.0 };
        let option = if pave.in_pad_shares { "brNDC" } else { "br" }.into();
        Self { pave, option, radius, was_painted: false, parent: Ref::NULL, as_made: None }
    }

    fn set_option(&mut self, option: &str) {
        let (lower, pave) = (option.to_lowercase(), &mut self.pave);
        let sides = lower.replace("ndc", "").replace("arc", "").replace("nb", "");
        pave.shadow_sides =
            [if sides.contains('l') { -1.0 } else { 1.0 }, if sides.contains('t') { 1.0 } else { -1.0 }];
        pave.in_pad_shares = lower.contains("ndc") || pave.in_pad_shares && self.was_painted;
        if matches!(pave.outline, PaveOutline::Square | PaveOutline::Rounded(_)) {
            pave.outline = if lower.contains("arc") { PaveOutline::Rounded(0.0) } else { PaveOutline::Square };
        }
        self.option = if option == "NDC" { "brNDC" } else { option }.into();
    }
}

pub(super) fn portrait(c: &mut Machine, object: Ref) -> Result<Pave> {
    let Boxed { mut pave, option, radius, .. } = c.get_at::<Boxed>(object)?.clone();
    let items = c.existing_part(object, ITEMS)?.map_or(Ok(Vec::new()), |list| collections::items(c, list))?;
    match &mut pave.content {
        Content::Lines(lines) | Content::Statistics(_, lines) => {
            lines.items =
                items.iter().filter_map(|own| Some(c.get_at::<Drawing>(own.0).ok()?.primitive.clone())).collect();
        }
        Content::Legend(legend) => {
            legend.entries = items.iter().map(|own| legend::entry(c, own.0)).collect::<Result<_>>()?
        }
        Content::Label(_) | Content::Palette => {}
    }
    if let PaveOutline::Rounded(own) = &mut pave.outline {
        *own = radius;
    }
    pave.border = if option.to_lowercase().contains("nb") { 0 } else { pave.border };
    Ok(pave)
}

/// At the first four arguments.
pub(super) fn new(c: &mut Machine, content: Content, option: &str) -> Result<Boxed> {
    let mut own = Boxed::of(Pave { border: 4, ..Pave::new("TPave", sorted_corners_from(c, 0), content) });
    own.pave.style = plain_style(c)?;
    own.pave.text = TextStyle { size: 0.0, align: 22, ..style::text_style(c)? };
    own.set_option(option);
    Ok(own)
}

fn with_text(c: &mut Machine, option: &str, outline: PaveOutline) -> Result<Boxed> {
    let mut own = new(c, Content::Lines(Lines { margin: 0.05, ..Lines::default() }), option)?;
    own.pave.outline = if outline == PaveOutline::Square { own.pave.outline } else { outline };
    Ok(own)
}

/// A live object for a pave, with its lines or entries.
pub(super) fn make(c: &mut Machine, class: &str, mut pave: Pave) -> Result<Ref> {
    let (mut items, mut entries) = (Vec::new(), Vec::new());
    match &mut pave.content {
        Content::Lines(lines) | Content::Statistics(_, lines) => items = std::mem::take(&mut lines.items),
        Content::Legend(legend) => entries = std::mem::take(&mut legend.entries),
        Content::Label(_) | Content::Palette => {}
    }
    let object = c.make(class, Boxed::of(pave))?;
    items.into_iter().try_for_each(|item| add_item(c, object, item).map(drop))?;
    entries.into_iter().try_for_each(|entry| legend::add(c, object, entry, Ref::NULL).map(drop))?;
    Ok(object)
}

pub(super) fn adopt(c: &mut Machine, pave: Ref, item: Ref) -> Result<Ref> {
    let list = collections::list_of(c, pave, ITEMS)?;
    collections::push(c, list, item, "")?;
    c.attach(pave, OWNED, item)
}

pub(super) fn add_item(c: &mut Machine, pave: Ref, primitive: Primitive) -> Result<Ref> {
    let item = figures::make(c, primitive)?;
    adopt(c, pave, item)
}

pub(super) fn clear(c: &mut Machine, pave: Ref) -> Result<()> {
    let list = collections::list_of(c, pave, ITEMS)?;
    let items = std::mem::take(&mut c.edit_at::<List>(list)?.items);
    items.into_iter().try_for_each(|(item, _)| c.delete(item))
}

fn add(c: &mut Machine, figure: Figure) -> Result<Ref> {
    let style = plain_style(c)?;
    add_item(c, c.this(), Primitive { figure, style, in_pad_shares: false })
}

fn copy(c: &mut Machine) -> Result<()> {
    let (this, other) = (c.this(), c.pointer(0));
    boxes::refresh(c, other)?;
    let own = Boxed { as_made: None, ..c.object::<Boxed>(0)?.clone() };
    *c.native(this)? = Box::new(own);
    let list = collections::list_of(c, other, ITEMS)?;
    for (item, _) in collections::items(c, list)? {
        let copy = c.duplicate(item)?;
        adopt(c, this, copy)?;
    }
    Ok(())
}

/// A corner of `this` as a share of the pad or in its coordinates, which is changed if a new value is given.
pub(super) fn corner(c: &mut Machine, name: &str, new: Option<f64>) -> Result<f64> {
    let (end, axis, wants_shares) =
        (usize::from(name.contains('2')), usize::from(name.starts_with('Y')), name.ends_with("NDC"));
    let (has_shares, was_painted) = c.get::<Boxed>().map(|own| (own.pave.in_pad_shares, own.was_painted))?;
    let converts = has_shares != wants_shares && (wants_shares || was_painted);
    let pad = if converts { pad::current(c)? } else { None };
    let scale = pad.map(|pad| layout::coordinates(c, pad)).transpose()?;
    let pave = &mut c.edit::<Boxed>()?.pave;
    if wants_shares && !has_shares {
        let shares = pave.corners.map(|at| [0, 1].map(|axis| scale.map_or(at[axis], |own| own.share(axis, at[axis]))));
        if new.is_none() {
            return Ok(shares[end][axis]);
        }
        (pave.corners, pave.in_pad_shares) = (shares, true);
    }
    let scale = scale.filter(|_| !wants_shares);
    if let Some(new) = new {
        pave.corners[end][axis] = scale.map_or(new, |own| own.share(axis, new));
        if let Content::Legend(legend) = &mut pave.content {
            legend.unplaced = None;
        }
    }
    Ok(scale.map_or(pave.corners[end][axis], |own| own.value(axis, pave.corners[end][axis])))
}

fn with_lines<T>(c: &Machine, work: impl FnOnce(&mut Lines) -> T) -> Result<T> {
    let (Content::Lines(lines) | Content::Statistics(_, lines)) = &mut c.edit::<Boxed>()?.pave.content else {
        fail!("The pave has no lines")
    };
    Ok(work(lines))
}

fn list(c: &mut Machine) -> Result<Ref> {
    boxes::refresh(c, c.this())?;
    collections::list_of(c, c.this(), ITEMS)
}

fn texts(c: &mut Machine) -> Result<Vec<Ref>> {
    let list = list(c)?;
    Ok(collections::items(c, list)?.into_iter().map(|own| own.0).filter(|&own| c.inherits(own, "TText")).collect())
}

table! {
    /// A box with a shadow. Its option has "NDC" for shares of the pad, "ARC" for round corners, "NB" for no border,
    /// and the sides of the shadow, such as "br".
    pub(super) PAVE = "class TPave : TBox";
    "TPave(double x1 = 0, double y1 = 0, double x2 = 0, double y2 = 0, int border = 4,
        Option_t* option = \"br\")" => |c| {
        let mut own = with_text(c, &c.text(5)?, PaveOutline::Square)?;
        own.pave.border = c.int(4) as i32;
        own
    };
    "double GetX1NDC|GetX2NDC|GetY1NDC|GetY2NDC() const" => |c| corner(c, &member(c), None);
    "void SetX1NDC|SetX2NDC|SetY1NDC|SetY2NDC(double share)" => |c| corner(c, &member(c), Some(c.number(0)));
    "void SetName(const char* name = \"\")" => |c| {
        boxes::refresh(c, c.this())?;
        c.edit::<Boxed>()?.pave.name = c.text(0)?
    };
    "int GetBorderSize() const" => |c| c.get::<Boxed>()?.pave.border;
    /// 0 for no border, 1 for a line, and more for a shadow.
    "void SetBorderSize(int pixels = 4)" => |c| c.edit::<Boxed>()?.pave.border = c.int(0) as i32;
    "int GetShadowColor() const" => |c| { let own = c.get::<Boxed>()?.pave.shadow_color; number_of(c, own) };
    "void SetShadowColor(int color)" => |c| c.edit::<Boxed>()?.pave.shadow_color = attributes::numbered(c, 0);
    "double GetCornerRadius() const" => |c| c.get::<Boxed>()?.radius;
    /// A share of the height, for the option "ARC".
    "void SetCornerRadius(double radius = 0.2)" => |c| c.edit::<Boxed>()?.radius = c.number(0);
    "Option_t* GetOption() const" => |c| c.get::<Boxed>()?.option.clone();
    "void SetOption(Option_t* option = \"br\")" => |c| c.edit::<Boxed>()?.set_option(&c.text(0)?);
    /// Does nothing: the corners always agree.
    "void ConvertNDCtoPad() {}";
    "void Draw(Option_t* option = \"\")" => |c| {
        let (option, mut own) = (c.text(0)?, c.edit::<Boxed>()?);
        if !option.is_empty() && option.to_lowercase() != "same" {
            let both = if own.pave.in_pad_shares { format!("{option} NDC") } else { option.clone() };
            own.set_option(&both);
        }
        drop(own);
        append(c, c.this(), &option)
    };
    "TPave* DrawPave(double x1, double y1, double x2, double y2, int border = 4, Option_t* option = \"br\") {
        TPave* made = new TPave(x1, y1, x2, y2, border, option);
        made->SetBit(1); made->Draw();
        return made;
    }";
}

table! {
    /// A pave with one line of text, whose size is a share of the pave's height.
    pub(super) LABEL = "class TPaveLabel : TPave, TAttText";
    "TPaveLabel(double x1 = 0, double y1 = 0, double x2 = 0, double y2 = 0, const char* label = \"\",
        Option_t* option = \"br\")" => |c| {
        let mut own = new(c, Content::Label(shown_text(c, 4)?), &c.text(5)?)?;
        (own.pave.border, own.pave.text.size) = (3, 0.99f32.into());
        own
    };
    "const char* GetLabel() const { return GetTitle(); }";
    "void SetLabel(const char* label)" => |c| c.edit::<Boxed>()?.pave.content = Content::Label(shown_text(c, 0)?);
    "TPaveLabel* DrawPaveLabel(double x1, double y1, double x2, double y2, const char* label,
        Option_t* option = \"\")" => |c| {
        let mut own = new(c, Content::Label(shown_text(c, 4)?), &c.text(5)?)?;
        let model = c.get::<Boxed>()?.pave.clone();
        (own.pave.border, own.pave.style, own.pave.text) = (3, model.style, model.text);
        c.make("TPaveLabel", own).and_then(|made| hand_over(c, made, ""))
    };
}

table! {
    /// A pave with lines of text. An attribute of a line that is 0 is taken from the pave.
    pub(super) TEXT = "class TPaveText : TPave, TAttText";
    "TPaveText(double x1 = 0, double y1 = 0, double x2 = 0, double y2 = 0, Option_t* option = \"br\")"
        => |c| with_text(c, &c.text(4)?, PaveOutline::Square);
    "TText* AddText(const char* text) { return AddText(0, 0, text); }";
    /// Places are shares of the pave, and 0 is the usual one.
    "TText* AddText(double x, double y, const char* text)" => |c| {
        let (text, at) = (shown_text(c, 2)?, c.numbers_from(0));
        add(c, Figure::Text(Text { text, at, kind: TextKind::Latex, style: INHERITED }))
    };
    "TLine* AddLine(double x1 = 0, double y1 = 0, double x2 = 0, double y2 = 0)"
        => |c| add(c, Figure::Line(corners_from(c, 0)));
    "TBox* AddBox(double x1, double y1, double x2, double y2)"
        => |c| add(c, Figure::Box(corners_from(c, 0), Bevel::default()));
    "void Clear(Option_t* option = \"\")" => |c| clear(c, c.this());
    "TList* GetListOfLines() const" => |c| list(c);
    "int GetSize() const" => |c| texts(c)?.len();
    "TText* GetLine(int number) const" => |c| texts(c)?.get(c.int(0) as usize).copied();
    "TText* GetLineWith(const char* text) const" => |c| {
        let wanted = c.text(0)?;
        texts(c)?.into_iter().find(|&own| objects::title_of(c, own).is_ok_and(|own| own.contains(&wanted)))
    };
    /// Sets "align", "color", "font", "size" or "angle" of the lines that have a text in them.
    "void SetAllWith(const char* text, Option_t* what, double value) {
        TString name = what; name.ToLower();
        for (int i = 0; i < GetSize(); i++) {
            TText* line = GetLine(i);
            if (!TString(line->GetTitle()).Contains(text)) continue;
            if (name == \"align\") line->SetTextAlign(value);
            if (name == \"color\") line->SetTextColor(value);
            if (name == \"font\") line->SetTextFont(value);
            if (name == \"size\") line->SetTextSize(value);
            if (name == \"angle\") line->SetTextAngle(value);
        }
    }";
    "const char* GetLabel() const" => |c| with_lines(c, |own| own.heading.clone());
    /// Shown on a tab across the top edge.
    "void SetLabel(const char* label)" => |c| shown_text(c, 0).and_then(|text| with_lines(c, |own| own.heading = text));
    "float GetMargin() const" => |c| with_lines(c, |own| own.margin);
    "void SetMargin(float share = 0.05)" => |c| with_lines(c, |own| own.margin = c.number(0));
}

table! {
    /// A pile of paves.
    pub(super) PILE = "class TPavesText : TPaveText";
    "TPavesText(double x1, double y1, double x2, double y2, int sheets = 5, Option_t* option = \"br\")" => |c| {
        let mut own = with_text(c, &c.text(5)?, PaveOutline::Pile(c.int(4) as i32))?;
        own.pave.border = 1;
        own
    };
    "void SetNpaves(int sheets = 5)" => |c| c.edit::<Boxed>()?.pave.outline = PaveOutline::Pile(c.int(0) as i32);
}

table! {
    /// A pave with a corner at the middle of each side.
    pub(super) DIAMOND = "class TDiamond : TPaveText";
    "TDiamond(double x1, double y1, double x2, double y2)" => |c| with_text(c, "br", PaveOutline::Diamond);
    "int IsInside(double x, double y) const {
        return fabs((2 * x - GetX1() - GetX2()) / (GetX2() - GetX1()))
            + fabs((2 * y - GetY1() - GetY2()) / (GetY2() - GetY1())) < 1;
    }";
}

table! {
    /// A copy has copies of the lines or entries.
    pub(super) COPIES = "more TPaveText|TPavesText|TDiamond|TPaveStats|TLegend";
    "Self(const Self& other)" => |c| copy(c);
}
