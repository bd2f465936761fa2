//! The boxes that ROOT makes when it paints: statistics, the palette and the title.

use rootscope_model::{Content, Lines, Pave, StatisticsChoice};

use super::collections::List;
use super::pad::{self, PRIMITIVES, Pad};
use super::paves::{self, Boxed};
use super::*;

/// Whether it is a title or a palette that the macro has not changed.
pub(super) fn is_untouched(c: &mut Machine, object: Ref) -> bool {
    let Ok(Some(made)) = c.get_at::<Boxed>(object).map(|own| own.as_made.clone()) else { return false };
    paves::portrait(c, object).is_ok_and(|now| now == *made)
}

/// What may have a box of statistics, with its option.
pub(super) fn plots(c: &mut Machine, pad: Ref) -> Result<Vec<(Ref, String)>> {
    let mut all = Vec::new();
    for (object, option) in pad::contents(c, pad)? {
        if c.inherits(object, "TMultiGraph") {
            all.extend(legend::members(c, object)?.into_iter().map(|(graph, _)| (graph, "p".into())));
        }
        if ["TH1", "TGraph", "TMultiGraph"].iter().any(|class| c.inherits(object, class)) {
            all.push((object, option));
        }
    }
    Ok(all)
}

/// The box of that name which the painter makes for a pad with only these objects.
fn painted(c: &mut Machine, pad: Ref, items: Vec<(Ref, String)>, name: &str) -> Result<Option<Pave>> {
    let mut model = pad::bare(c, pad)?;
    (model.layers, model.size) = (pad::layers_of(c, items)?, Some(layout::pixels(c, pad)?.size));
    model.theme = Some(style::theme(c)?.into());
    Ok(layout::paint(model).boxes.into_iter().rfind(|own| own.name == name))
}

fn statistics_of(c: &mut Machine, pad: Ref, plot: Ref, option: &str) -> Result<Option<Pave>> {
    let option = if c.inherits(plot, "TH1") { option } else { "ap" };
    painted(c, pad, vec![(plot, option.into())], "stats")
}

fn keep(c: &mut Machine, class: &str, pave: Pave, holder: Ref, list: Ref) -> Result<Ref> {
    let (is_statistics, object) = (class == "TPaveStats", paves::make(c, class, pave)?);
    let made = (!is_statistics).then(|| paves::portrait(c, object)).transpose()?;
    let mut own = c.edit_at::<Boxed>(object)?;
    (own.as_made, own.parent, own.was_painted) = (made.map(Box::new), holder, true);
    drop(own);
    c.set_bits(object, CAN_DELETE)?;
    collections::push(c, list, object, "").map(|()| object)
}

fn add_boxes(c: &mut Machine, pad: Ref, plot: Ref, option: &str) -> Result<()> {
    let (list, option) = (histograms::functions_of(c, plot)?, option.to_lowercase());
    let attached = collections::items(c, list)?;
    let has = |c: &Machine, class| attached.iter().any(|own| c.inherits(own.0, class));
    let (is_shown, dimensions) =
        histograms::with(c, plot, |own| (own.show_statistics, own.dimensions)).unwrap_or((true, 0));
    let has_lines = dimensions > 0 && setting(c, "OptStat")? != 0.0 || has(c, "TF1") && setting(c, "OptFit")? != 0.0;
    let is_hidden = dimensions > 0 && option.contains("same") && !option.contains("sames");
    if is_shown
        && has_lines
        && !is_hidden
        && !has(c, "TPaveStats")
        && let Some(pave) = statistics_of(c, pad, plot, &option)?
    {
        let object = keep(c, "TPaveStats", pave, plot, list)?;
        c.attach(plot, paves::OWNED, object)?;
    }
    if dimensions == 2 && (option.contains('z') || option.is_empty()) && !has(c, "TPaletteAxis") {
        let [[_, bottom], [right, top]] = c.get_at::<Pad>(pad)?.model.margins;
        let corners = [[1.005 - right, bottom], [(1.05 - right).min(0.9995), 1.0 - top]];
        let object = keep(c, "TPaletteAxis", Pave::new("palette", corners, Content::Palette), plot, list)?;
        c.attach(plot, paves::OWNED, object)?;
    }
    Ok(())
}

/// Notes that a pad and those within it have been painted, and gives their plots their boxes.
pub(super) fn settle(c: &mut Machine, top: Ref) -> Result<()> {
    for pad in pad::family(c, top)? {
        let mut own = c.edit_at::<Pad>(pad)?;
        (own.coordinates, own.was_updated) = (None, true);
        drop(own);
        for (object, _) in pad::contents(c, pad)? {
            _ = c.edit_at::<Boxed>(object).map(|mut own| own.was_painted = true);
        }
        for (plot, option) in plots(c, pad)? {
            add_boxes(c, pad, plot, &option)?;
        }
    }
    Ok(())
}

/// A pad's list. After an update it has the frame and the title too, which are only made now since that takes painting.
pub(super) fn complete_list(c: &mut Machine, pad: Ref) -> Result<Ref> {
    let (list, mut items) = (collections::list_of(c, pad, PRIMITIVES)?, pad::contents(c, pad)?);
    items.retain(|own| ["TH1", "TGraph", "TMultiGraph", "THStack", "TF1"].iter().any(|class| c.inherits(own.0, class)));
    if !std::mem::take(&mut c.edit_at::<Pad>(pad)?.was_updated) || items.is_empty() {
        return Ok(list);
    }
    if collections::find(c, list, "TFrame")?.is_none() {
        let frame = layout::frame(c, pad)?;
        c.edit_at::<List>(list)?.items.insert(0, (frame, String::new()));
    }
    let last = items.last().map(|own| own.0);
    if collections::find(c, list, "title")?.is_none()
        && let Some(title) = painted(c, pad, items, "title")?
    {
        keep(c, "TPaveText", title, Ref::NULL, list)?;
        let all = &mut c.edit_at::<List>(list)?.items;
        let after = all.iter().rposition(|own| Some(own.0) == last).map_or(0, |at| at + 1);
        all[after..].rotate_right(1);
    }
    Ok(list)
}

/// Brings the lines of a box that follows a plot up to date. Lines that the macro may point to are kept.
pub(super) fn refresh(c: &mut Machine, object: Ref) -> Result<()> {
    let own = c.get_at::<Boxed>(object)?;
    let (plot, is_live) = (own.parent, own.pave.name == "stats" && matches!(own.pave.content, Content::Statistics(..)));
    drop(own);
    let Some(pad) = pad::current(c)?.filter(|_| is_live && c.is_alive(plot)) else { return Ok(()) };
    let Some(Pave { content: Content::Statistics(_, Lines { items, .. }), .. }) = statistics_of(c, pad, plot, "")?
    else {
        return Ok(());
    };
    let list = collections::list_of(c, object, paves::ITEMS)?;
    let old = collections::items(c, list)?;
    if old.len() != items.len() {
        paves::clear(c, object)?;
        return items.into_iter().try_for_each(|item| paves::add_item(c, object, item).map(drop));
    }
    for ((line, _), item) in old.into_iter().zip(items) {
        if let (Some(own), rootscope_model::Figure::Text(text)) = (c.native(line)?.title(), item.figure) {
            *own = text.text;
        }
    }
    Ok(())
}

/// As in ROOT, a change of the style's choice reaches the boxes in the current pad.
pub(super) fn follow_style(c: &mut Machine) -> Result<()> {
    let Some(pad) = pad::current(c)? else { return Ok(()) };
    for (plot, _) in plots(c, pad)? {
        let list = histograms::functions_of(c, plot)?;
        if let Some(object) = collections::find(c, list, "stats")?.filter(|&own| c.inherits(own, "TPaveStats")) {
            let wanted = style::with(c, style::Settings::statistics_choice)?;
            with_choice(c, object, |own| (own.statistics, own.fit) = (wanted.statistics, wanted.fit))?;
        }
    }
    Ok(())
}

fn with_choice<T>(c: &Machine, object: Ref, work: impl FnOnce(&mut StatisticsChoice) -> T) -> Result<T> {
    let Content::Statistics(choice, _) = &mut c.edit_at::<Boxed>(object)?.pave.content else {
        fail!("The box has no statistics")
    };
    Ok(work(choice))
}

fn new_statistics(c: &mut Machine) -> Result<Boxed> {
    let choice = style::with(c, style::Settings::statistics_choice)?;
    paves::new(c, Content::Statistics(choice, Lines { margin: 0.05, ..Lines::default() }), &c.text(4)?)
}

table! {
    /// A box of statistics. Under the name "stats" it follows its histogram or graph; under another it keeps its lines.
    pub(super) STATISTICS = "class TPaveStats : TPaveText";
    "TPaveStats(double x1, double y1, double x2, double y2, Option_t* option = \"br\")" => |c| new_statistics(c);
    "int GetOptStat() const" => |c| with_choice(c, c.this(), |own| own.statistics);
    "int GetOptFit() const" => |c| with_choice(c, c.this(), |own| own.fit);
    "const char* GetStatFormat() const" => |c| with_choice(c, c.this(), |own| own.statistics_format.clone());
    "const char* GetFitFormat() const" => |c| with_choice(c, c.this(), |own| own.fit_format.clone());
    "void SetOptStat(int digits = 1)" => |c| with_choice(c, c.this(), |own| own.statistics = c.int(0) as i32);
    "void SetOptFit(int digits = 1)" => |c| with_choice(c, c.this(), |own| own.fit = c.int(0) as i32);
    "void SetStatFormat(const char* format = \"6.4g\")" => |c| {
        c.text(0).and_then(|text| with_choice(c, c.this(), |own| own.statistics_format = text))
    };
    "void SetFitFormat(const char* format = \"5.4g\")" => |c| {
        c.text(0).and_then(|text| with_choice(c, c.this(), |own| own.fit_format = text))
    };
    "TObject* GetParent() const" => |c| c.get::<Boxed>()?.parent;
    "void SetParent(TObject* plot)" => |c| c.edit::<Boxed>()?.parent = c.pointer(0);
    /// A box that belongs to a plot is drawn with it already.
    "void Draw(Option_t* option = \"\")" => |c| {
        let (parent, is_live) = (c.get::<Boxed>()?.parent, objects::name_of(c, c.this())? == "stats");
        let mut attached = Vec::new();
        if is_live && c.is_alive(parent) {
            let list = histograms::functions_of(c, parent)?;
            attached = collections::items(c, list)?;
        }
        if attached.iter().all(|own| own.0 != c.this()) { append(c, c.this(), &c.text(0)?)? }
    };
}

table! {
    /// The bar of colours beside a map. Its labels and title are those of the histogram's z axis.
    pub(super) PALETTE = "class TPaletteAxis : TPave";
    "TPaletteAxis(double x1, double y1, double x2, double y2, TH1* histogram)" => |c| {
        let mut own = paves::new(c, Content::Palette, "br")?;
        (own.pave.name, own.parent) = ("palette".into(), c.pointer(4));
        own
    };
    "TH1* GetHistogram()" => |c| c.get::<Boxed>()?.parent;
    "void SetLabelColor(int color) { GetHistogram()->GetZaxis()->SetLabelColor(color); }";
    "void SetLabelFont(int font) { GetHistogram()->GetZaxis()->SetLabelFont(font); }";
    "void SetLabelOffset(float offset) { GetHistogram()->GetZaxis()->SetLabelOffset(offset); }";
    "void SetLabelSize(float size) { GetHistogram()->GetZaxis()->SetLabelSize(size); }";
    "void SetTitleOffset(float offset = 1) { GetHistogram()->GetZaxis()->SetTitleOffset(offset); }";
    "void SetTitleSize(float size) { GetHistogram()->GetZaxis()->SetTitleSize(size); }";
    "void SetNdivisions(int divisions = 10) { GetHistogram()->GetZaxis()->SetNdivisions(divisions); }";
}
