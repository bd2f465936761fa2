//! Pie charts.

use rootscope_model::{Color, Drawable, FillStyle, Pie, Slice, Style, TextStyle};

use super::colors::Colors;
use super::paves::{self, ITEMS};
use super::*;

const MOST_SLICES: usize = 10_000;

/// Without its slices, which are objects of their own.
struct Chart(Pie);

impl Native for Chart {
    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.0.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.0.title)
    }

    fn text_style(&mut self) -> Option<&mut TextStyle> {
        Some(&mut self.0.text)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| {
            let slices = slices(c, object)?
                .into_iter()
                .map(|own| Ok(c.get_at::<Part>(own)?.0.clone()))
                .collect::<Result<_>>()?;
            Ok(Drawable::Pie(Pie { slices, ..c.get_at::<Chart>(object)?.0.clone() }.into()))
        })
    }
}

struct Part(Slice);

impl Native for Part {
    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.0.label)
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.0.style)
    }
}

fn slices(c: &mut Machine, pie: Ref) -> Result<Vec<Ref>> {
    let list = collections::list_of(c, pie, ITEMS)?;
    Ok(collections::items(c, list)?.into_iter().map(|own| own.0).collect())
}

/// Makes an object this pie.
pub(super) fn fill(c: &mut Machine, object: Ref, mut pie: Pie) -> Result<()> {
    let slices = std::mem::take(&mut pie.slices);
    *c.native(object)? = Box::new(Chart(pie));
    slices
        .into_iter()
        .try_for_each(|slice| c.make("TPieSlice", Part(slice)).and_then(|own| paves::adopt(c, object, own)).map(drop))
}

/// Slices without a label are numbered, and without colours they are spread over the palette.
fn construct(
    c: &mut Machine,
    [name, title]: [String; 2],
    slices: Vec<(f64, Option<String>)>,
    colors: Option<Vec<f64>>,
) -> Result<()> {
    let (palette, count) = (c.state::<Colors>().borrow().palette.clone(), slices.len());
    let slice = |(index, (value, label)): (usize, (f64, Option<String>))| {
        let color =
            colors.as_ref().map_or(palette[index * (palette.len() / count) % palette.len()], |own| own[index] as i32);
        let style = Style { fill: FillStyle::solid(Color::Numbered(color)), ..Style::PLAIN };
        Slice { label: label.unwrap_or_else(|| format!("Slice{index}")), value: value.abs(), offset: 0.0, style }
    };
    let pie = Pie {
        name,
        title,
        center: [0.5; 2],
        radius: 0.4,
        start_angle: 0.0,
        slices: slices.into_iter().enumerate().map(slice).collect(),
        label_format: "%txt".into(),
        number_formats: ["%4.2f", "%3.2f", "%3.1f"].map(String::from),
        label_offset: 0.005,
        text: style::text_style(c)?,
        height: 0.08,
        view_angle: 30.0,
    };
    fill(c, c.this(), pie)
}

fn of_values(c: &mut Machine) -> Result<()> {
    let count @ ..=MOST_SLICES = c.count(2)? else { fail!("A pie has at most {MOST_SLICES} slices") };
    let values = c.optional_numbers(3, count)?.unwrap_or(vec![0.0; count]);
    let label = |index| c.pointer(5).non_null().map(|all| c.text_at(Ref(c.load(all.at(index))?))).transpose();
    let slices =
        values.into_iter().enumerate().map(|(index, value)| Ok((value, label(index)?))).collect::<Result<_>>()?;
    construct(c, [c.text(0)?, c.text(1)?], slices, c.optional_numbers(4, count)?)
}

fn of_histogram(c: &mut Machine) -> Result<()> {
    let (names, slices) = histograms::with(c, c.pointer(0), |own| {
        let axis = &own.axes[0];
        let bins = axis.range.clone().unwrap_or(axis.inner());
        let slices = Vec::from_iter(bins.map(|bin| (own.value(bin), axis.label(bin).map(String::from))));
        ([own.name.clone(), own.title.clone()], slices)
    })?;
    let has_labels = slices.iter().any(|own| own.1.is_some());
    construct(c, names, slices, None)?;
    c.edit::<Chart>()?.0.label_format = if has_labels { "%txt" } else { "%val" }.into();
    Ok(())
}

/// Reads the number that the method is named after, and gives it a new value if there is one.
fn access(c: &Machine, new: Option<f64>) -> Result<f64> {
    let pie = &mut c.edit::<Chart>()?.0;
    let own = match &*member(c) {
        "X" => &mut pie.center[0],
        "Y" => &mut pie.center[1],
        "Radius" => &mut pie.radius,
        "AngularOffset" => &mut pie.start_angle,
        "LabelsOffset" => &mut pie.label_offset,
        "Height" => &mut pie.height,
        _ => &mut pie.view_angle,
    };
    Ok(std::mem::replace(own, new.unwrap_or(*own)))
}

fn format(c: &Machine, new: Option<String>) -> Result<String> {
    let pie = &mut c.edit::<Chart>()?.0;
    let which = ["ValueFormat", "FractionFormat", "PercentFormat"].iter().position(|own| *own == member(c));
    let own = which.map_or(&mut pie.label_format, |which| &mut pie.number_formats[which]);
    Ok(std::mem::replace(own, new.unwrap_or_else(|| own.clone())))
}

table! {
    /// A pie chart. Its options are "3d", "r" or "t" for radial or tangential labels, "sc" for labels in the colour of
    /// their slices, "nol" for no outlines, and "<" or ">" to sort.
    pub(super) PIE = "class TPie : TNamed, TAttText";
    "TPie(const char* name, const char* title, int count, double* values = nullptr, int* colors = nullptr,
        const char** labels = nullptr)" => |c| of_values(c);
    "TPie(const char* name, const char* title, int count, float* values, int* colors = nullptr,
        const char** labels = nullptr)"
        => |c| of_values(c);
    "TPie(const TH1* histogram)" => |c| of_histogram(c);
    "void Draw(Option_t* option = \"l\")" => |c| {
        if !c.text(0)?.to_lowercase().contains("same") {
            clear(c)?;
            let pad = pad::ensure(c)?;
            c.edit_at::<pad::Pad>(pad)?.model.range = [[0.0; 2], [1.0; 2]];
        }
        append(c, c.this(), &c.text(0)?)
    };
    "int GetEntries()" => |c| slices(c, c.this())?.len();
    "TPieSlice* GetSlice(int index)" => |c| { let all = slices(c, c.this())?; all[c.index(0, all.len())?] };
    "double GetX|GetY|GetRadius|GetAngularOffset|GetLabelsOffset|GetHeight|GetAngle3D()" => |c| access(c, None);
    "void SetX|SetY|SetRadius|SetLabelsOffset|SetHeight|SetAngle3D(double value)" => |c| access(c, Some(c.number(0)));
    "void SetAngularOffset(double degrees)" => |c| access(c, Some(c.number(0).rem_euclid(360.0)));
    "void SetCircle(double x = 0.5, double y = 0.5, double radius = 0.4) { SetX(x); SetY(y); SetRadius(radius); }";
    "const char* GetLabelFormat|GetValueFormat|GetFractionFormat|GetPercentFormat()" => |c| format(c, None);
    /// A label may have %txt, %val, %frac and %perc. The others are for printf.
    "void SetLabelFormat|SetValueFormat|SetFractionFormat|SetPercentFormat(const char* format)"
        => |c| format(c, Some(c.text(0)?)).map(drop);
    "double GetEntryVal(int i) { return GetSlice(i)->GetValue(); }";
    "double GetEntryRadiusOffset(int i) { return GetSlice(i)->GetRadiusOffset(); }";
    "const char* GetEntryLabel(int i) { return GetSlice(i)->GetTitle(); }";
    "int GetEntryFillColor(int i) { return GetSlice(i)->GetFillColor(); }";
    "void SetEntryVal(int i, double value) { GetSlice(i)->SetValue(value); }";
    "void SetEntryRadiusOffset(int i, double offset) { GetSlice(i)->SetRadiusOffset(offset); }";
    "void SetEntryLabel(int i, const char* text = \"Slice\") { GetSlice(i)->SetTitle(text); }";
    "void SetEntryLineColor(int i, int color) { GetSlice(i)->SetLineColor(color); }";
    "void SetEntryLineStyle(int i, int style) { GetSlice(i)->SetLineStyle(style); }";
    "void SetEntryLineWidth(int i, int width) { GetSlice(i)->SetLineWidth(width); }";
    "void SetEntryFillColor(int i, int color) { GetSlice(i)->SetFillColor(color); }";
    "void SetEntryFillStyle(int i, int style) { GetSlice(i)->SetFillStyle(style); }";
    "void SetFillColors(int* colors) { for (int i = 0; i < GetEntries(); i++) SetEntryFillColor(i, colors[i]); }";
    "void SetLabels(const char** labels) { for (int i = 0; i < GetEntries(); i++) SetEntryLabel(i, labels[i]); }";
    /// Makes a legend of the slices, and draws it.
    "TLegend* MakeLegend(double x1 = 0.65, double y1 = 0.65, double x2 = 0.95, double y2 = 0.95,
        const char* header = \"\") {
        TLegend* legend = new TLegend(x1, y1, x2, y2, header);
        for (int i = 0; i < GetEntries(); i++) legend->AddEntry(GetSlice(i), GetEntryLabel(i), \"f\");
        if (gPad) legend->Draw();
        return legend;
    }";
}

table! {
    /// A slice of a pie. Its title is its label.
    pub(super) SLICE = "class TPieSlice : TNamed, TAttFill, TAttLine";
    "double GetValue() const" => |c| c.get::<Part>()?.0.value;
    "void SetValue(double value)" => |c| c.edit::<Part>()?.0.value = c.number(0).abs();
    "double GetRadiusOffset() const" => |c| c.get::<Part>()?.0.offset;
    "void SetRadiusOffset(double offset)" => |c| c.edit::<Part>()?.0.offset = c.number(0).max(0.0);
}
