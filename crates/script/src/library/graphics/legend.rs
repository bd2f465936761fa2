//! Legends.

use rootscope_model::{Content, Legend, LegendEntry, MarkerStyle, Style, TextStyle};

use super::collections::List;
use super::paves::{self, Boxed, INHERITED, ITEMS};
use super::*;

#[derive(Clone)]
struct Entry {
    model: LegendEntry,
    object: Ref,
}

impl Native for Entry {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.model.style)
    }

    fn text_style(&mut self) -> Option<&mut TextStyle> {
        Some(&mut self.model.text)
    }
}

/// An entry looks like its object, as far as that has a line, a fill or a marker.
pub(super) fn entry(c: &Machine, entry: Ref) -> Result<LegendEntry> {
    let Entry { mut model, object } = c.get_at::<Entry>(entry)?.clone();
    if let Some(style) = c.native(object).ok().and_then(|mut own| own.style().copied()) {
        let own = |class| if c.inherits(object, class) { style } else { model.style };
        model.style =
            Style { line: own("TAttLine").line, fill: own("TAttFill").fill, marker: own("TAttMarker").marker };
        (model.style.line.width, model.of) = ((model.style.line.width % 100).abs(), Some(id_of(object)));
    }
    Ok(LegendEntry { option: model.option.to_lowercase(), ..model })
}

pub(super) fn add(c: &mut Machine, legend: Ref, model: LegendEntry, object: Ref) -> Result<Ref> {
    let entry = c.make("TLegendEntry", Entry { model, object })?;
    paves::adopt(c, legend, entry)
}

/// Without a label, it has the object's title.
pub(super) fn add_for(c: &mut Machine, legend: Ref, object: Ref, label: &str, option: &str) -> Result<Ref> {
    let label = if label.is_empty() && c.is_alive(object) { objects::title_of(c, object)? } else { label.into() };
    let style = Style { marker: MarkerStyle { shape: 21, ..Style::PLAIN.marker }, ..Style::PLAIN };
    add(c, legend, LegendEntry { label, option: option.into(), style, text: INHERITED, of: None }, object)
}

fn header(c: &mut Machine, legend: Ref) -> Result<Option<Ref>> {
    let list = collections::list_of(c, legend, ITEMS)?;
    let first = collections::items(c, list)?.first().map(|own| own.0);
    Ok(first.filter(|&first| c.get_at::<Entry>(first).is_ok_and(|own| own.model.option.contains('h'))))
}

pub(super) fn set_header(c: &mut Machine, legend: Ref, text: String, option: &str) -> Result<()> {
    let entry = match header(c, legend)? {
        Some(entry) => entry,
        None => {
            let (entry, list) = (add_for(c, legend, Ref::NULL, "", "h")?, collections::list_of(c, legend, ITEMS)?);
            c.edit_at::<List>(list)?.items.rotate_right(1);
            entry
        }
    };
    let own = &mut c.edit_at::<Entry>(entry)?.model;
    (own.label, own.text.align) = (text, if option.to_lowercase().contains('c') { 22 } else { 0 });
    Ok(())
}

/// At the first four arguments. If the corners are the same, they are the size of one that finds its own place.
pub(super) fn new(c: &mut Machine, option: &str) -> Result<Boxed> {
    let [low, high] = corners_from(c, 0);
    let unplaced = (low == high).then_some(low);
    let legend = Legend { entries: Vec::new(), columns: 1, margin: 0.25, row_gap: 0.1, column_gap: 0.0, unplaced };
    let mut own = paves::new(c, Content::Legend(legend), option)?;
    style::with(c, |style| {
        let pave = &mut own.pave;
        (pave.border, pave.style.fill) = (style.int("LegendBorderSize"), style.fill("LegendFill"));
        pave.text = TextStyle {
            font: style.int("LegendFont"),
            size: style.get("LegendTextSize"),
            align: 12,
            ..TextStyle::default()
        };
    })?;
    Ok(own)
}

/// The histograms of a stack, or the graphs of a multigraph.
pub(super) fn members(c: &mut Machine, object: Ref) -> Result<Vec<(Ref, String)>> {
    let getter = if c.inherits(object, "THStack") { "GetHists" } else { "GetListOfGraphs" };
    let list = c.hurry(async |c| c.call_method(object, getter, &[]).await)?.pointer();
    list.non_null().map_or(Ok(Vec::new()), |list| collections::items(c, list))
}

pub(super) fn build(c: &mut Machine) -> Result<Option<Ref>> {
    let mut objects = Vec::new();
    for (object, _) in pad::contents(c, c.this())? {
        if c.inherits(object, "THStack") || c.inherits(object, "TMultiGraph") {
            objects.extend(members(c, object)?.into_iter().map(|own| (own.0, "lpf".to_string())));
        } else if !["TFrame", "TPave", "TPad"].iter().any(|class| c.inherits(object, class)) {
            let kinds = [("TAttLine", 'l'), ("TAttMarker", 'p'), ("TAttFill", 'f')];
            let option = String::from_iter(kinds.iter().filter(|own| c.inherits(object, own.0)).map(|own| own.1));
            objects.extend((!option.is_empty()).then_some((object, option)));
        }
        if c.inherits(object, "TH1") || c.inherits(object, "TGraph") {
            let list = histograms::functions_of(c, object)?;
            let fits = collections::items(c, list)?.into_iter().filter(|own| c.inherits(own.0, "TF1"));
            objects.extend(fits.map(|own| (own.0, "lpf".to_string())));
        }
    }
    if objects.is_empty() {
        c.warn("Info in <TPad::BuildLegend>: No object(s) to build a TLegend.");
        return Ok(None);
    }
    let (legend, title, asked) = (new(c, "brNDC")?, shown_text(c, 4)?, c.text(5)?);
    let legend = c.make("TLegend", legend)?;
    for (object, option) in objects {
        let names = [objects::title_of(c, object)?, objects::name_of(c, object)?, c.class_of(object)?.to_string()];
        let label = names.into_iter().find(|own| !own.is_empty()).unwrap_or_default();
        add_for(c, legend, object, &label, if asked.is_empty() { &option } else { &asked })?;
    }
    if !title.is_empty() {
        set_header(c, legend, title, "")?;
    }
    c.set_bits(legend, CAN_DELETE)?;
    pad::add(c, c.this(), legend, "").map(|()| Some(legend))
}

fn with_legend<T>(c: &Machine, work: impl FnOnce(&mut Legend) -> T) -> Result<T> {
    let Content::Legend(legend) = &mut c.edit::<Boxed>()?.pave.content else { fail!("The pave is no legend") };
    Ok(work(legend))
}

table! {
    /// Explains what is drawn. Its entries follow the look of their objects.
    pub(super) LEGEND = "class TLegend : TPave, TAttText";
    "TLegend(double x1, double y1, double x2, double y2, const char* header = \"\",
        Option_t* option = \"brNDC\")" => |c| {
        let (legend, header) = (new(c, &c.text(5)?)?, shown_text(c, 4)?);
        *c.native(c.this())? = Box::new(legend);
        if !header.is_empty() { set_header(c, c.this(), header, "")? }
    };
    /// One of this size, which finds a free place.
    "TLegend(double width, double height, const char* header = \"\", Option_t* option = \"brNDC\")
        : TLegend(width, height, width, height, header, option) {}";
    "TLegend() : TLegend(0.3, 0.15, 0.3, 0.15) {}";
    /// The option has l for a line, p for a marker, f for a box and e for an error bar.
    "TLegendEntry* AddEntry(const TObject* object, const char* label = \"\", Option_t* option = \"lpf\")"
        => |c| add_for(c, c.this(), c.pointer(0), &shown_text(c, 1)?, &c.text(2)?);
    /// For the object of that name in the current pad.
    "TLegendEntry* AddEntry(const std::string& name, const char* label = \"\", Option_t* option = \"lpf\")" => |c| {
        let (mut all, name) = (drawn(c)?, c.text(0)?);
        for (object, _) in all.clone() {
            if c.inherits(object, "THStack") || c.inherits(object, "TMultiGraph") { all.extend(members(c, object)?) }
            if c.inherits(object, "TH1") || c.inherits(object, "TGraph") {
                let list = histograms::functions_of(c, object)?;
                all.extend(collections::items(c, list)?);
            }
        }
        let found = all.into_iter().map(|own| own.0).find(|&own| objects::name_of(c, own).is_ok_and(|own| own == name));
        add_for(c, c.this(), found.unwrap_or_default(), &shown_text(c, 1)?, &c.text(2)?)
    };
    /// The option "C" centres it.
    "void SetHeader(const char* header = \"\", Option_t* option = \"\")"
        => |c| set_header(c, c.this(), shown_text(c, 0)?, &c.text(1)?);
    "const char* GetHeader() const" => |c| match header(c, c.this())? {
        Some(entry) => Value::from(&c.get_at::<Entry>(entry)?.model.label),
        None => Ref::NULL.into(),
    };
    "TList* GetListOfPrimitives() const" => |c| collections::list_of(c, c.this(), ITEMS);
    "void Clear(Option_t* option = \"\")" => |c| paves::clear(c, c.this());
    "int GetNRows() const {
        int headers = GetHeader() ? 1 : 0;
        return headers + (GetListOfPrimitives()->GetSize() - headers + GetNColumns() - 1) / GetNColumns();
    }";
    "int GetNColumns() const" => |c| with_legend(c, |own| own.columns);
    "void SetNColumns(int columns)" => |c| {
        if !(1..=1000).contains(&c.int(0)) { fail!("A legend has from 1 to 1000 columns, not {}", c.int(0)) }
        with_legend(c, |own| own.columns = c.int(0) as usize)
    };
    "float GetMargin() const" => |c| with_legend(c, |own| own.margin);
    "float GetEntrySeparation() const" => |c| with_legend(c, |own| own.row_gap);
    "float GetColumnSeparation() const" => |c| with_legend(c, |own| own.column_gap);
    /// The share of a column that its samples take.
    "void SetMargin(float share)" => |c| with_legend(c, |own| own.margin = c.number(0));
    "void SetEntrySeparation(float share)" => |c| with_legend(c, |own| own.row_gap = c.number(0));
    "void SetColumnSeparation(float share)" => |c| with_legend(c, |own| own.column_gap = c.number(0));
}

table! {
    /// A row of a legend. Its own attributes count where it has no object.
    pub(super) ENTRY = "class TLegendEntry : TObject, TAttText, TAttLine, TAttFill, TAttMarker";
    "const char* GetLabel() const" => |c| c.get::<Entry>()?.model.label.clone();
    "void SetLabel(const char* label = \"\")" => |c| c.edit::<Entry>()?.model.label = shown_text(c, 0)?;
    "Option_t* GetOption() const" => |c| c.get::<Entry>()?.model.option.clone();
    "void SetOption(Option_t* option = \"lpf\")" => |c| c.edit::<Entry>()?.model.option = c.text(0)?;
    "TObject* GetObject() const" => |c| Some(c.get::<Entry>()?.object).filter(|&own| c.is_alive(own));
    "void SetObject(TObject* object)" => |c| c.edit::<Entry>()?.object = c.pointer(0);
}
