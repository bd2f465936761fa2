//! What a macro can do with styles.

use super::style::{self, Settings};
use super::*;

/// The letters of SetOptStat, from the last digit. Those that have a capital show errors too.
const STATISTICS: &str = "nemruoisk";

#[derive(Default)]
struct Forced(bool);

/// Whether what is read from a file is to take on gStyle.
pub(crate) fn is_forced(c: &mut Machine) -> bool {
    c.state::<Forced>().borrow().0
}

fn set_to(c: &Machine, name: &str, value: f64) -> Result<()> {
    let mut own = c.edit::<Settings>()?;
    own.numbers.get_mut(name).map(|own| *own = value).map_or_else(|| fail!("A style has no {name}"), Ok)
}

/// The decimal that a float was written as is kept, so that pictures do not depend on its last bits.
fn set(c: &Machine, name: &str) -> Result<()> {
    let value = c.number(0);
    set_to(
        c,
        name,
        if f64::from(value as f32) == value && value.abs() < 1e6 { (value as f32).to_string().parse()? } else { value },
    )
}

/// The names of an attribute for the axes in an argument. For any other letter, some stand for the pad's title.
fn of_axes(c: &Machine, index: usize) -> Result<Vec<String>> {
    let (name, letters) = (member(c), c.text(index)?.to_uppercase());
    let names = Vec::from_iter("XYZ".chars().filter(|&own| letters.contains(own)).map(|own| format!("{name}.{own}")));
    Ok(match &*name {
        _ if !names.is_empty() => names,
        "TitleFont" => vec!["TitleFont.T".into()],
        "TitleSize" => vec!["TitleFontSize".into()],
        "TitleColor" => vec!["TitleTextColor".into()],
        _ => names,
    })
}

fn get_of_axis(c: &Machine) -> Result<f64> {
    of_axes(c, 0)?.first().map_or(Ok(0.0), |name| Ok(c.get::<Settings>()?.get(name)))
}

fn set_of_axes(c: &Machine) -> Result<()> {
    of_axes(c, 1)?.iter().try_for_each(|name| set(c, name))
}

fn format_index(c: &Machine) -> usize {
    ["StatFormat", "FitFormat"].iter().position(|own| *own == member(c)).unwrap_or(2)
}

fn digits_of(letters: &str) -> f64 {
    let digit = |letter: char| {
        if letters.contains(letter.to_ascii_uppercase()) { 2.0 } else { f64::from(letters.contains(letter)) }
    };
    // A lone 1 would stand for the usual lines.
    Some(STATISTICS.chars().rev().fold(0.0, |all, letter| 10.0 * all + digit(letter)))
        .filter(|&all| all != 1.0)
        .unwrap_or(1_000_000_001.0)
}

fn new(c: &mut Machine) -> Result<Settings> {
    let mut own = Settings::new(&c.text(0)?, &c.text(1)?);
    let current = c.global("gStyle")?;
    if style::built_in_names().all(|name| name != own.name) && c.is_alive(current) {
        let is_of_axis = |name: &str| name.contains('.') && !name.ends_with('T');
        style::with(c, |now| own.numbers.extend(now.numbers.iter().filter(|each| is_of_axis(each.0))))?;
    }
    Ok(own)
}

/// ROOT's own styles are made when they are first asked for.
fn find(c: &mut Machine, name: &str) -> Result<Option<Ref>> {
    let list = collections::global_list(c, "Styles")?;
    let found = collections::find(c, list, name)?;
    if found.is_some() || !style::built_in_names().any(|own| own == name) {
        return Ok(found);
    }
    let style = c.make("TStyle", Settings::new(name, &format!("{name} Style")))?;
    collections::push(c, list, style, "").map(|()| Some(style))
}

table! {
    /// The attributes that new objects start with, and how titles, statistics and grids are drawn. gStyle is the
    /// current one.
    pub(super) STYLE = "class TStyle : TNamed, TAttLine, TAttFill, TAttMarker, TAttText";
    /// It starts as the style "Classic", with the axes of gStyle, unless it has the name of another of ROOT's.
    "TStyle(const char* name = \"\", const char* title = \"\")" => |c| {
        let list = collections::global_list(c, "Styles")?;
        c.edit_at::<collections::List>(list)?.items.insert(0, (c.this(), String::new()));
        new(c)
    };
    "void cd() { gStyle = this; }";
    "void Reset(Option_t* option = \"\")" => |c| {
        let mut own = c.edit::<Settings>()?;
        *own = Settings::new(&own.name, &own.title)
    };
    "void Copy(TStyle& to) const { TString name = to.GetName(); to = *this; to.SetName(name); }";
    "int GetAxisMaxDigits|GetDrawBorder|GetCanvasColor|GetCanvasBorderSize|GetCanvasBorderMode|\
        GetCanvasDefH|GetCanvasDefW|GetCanvasDefX|GetCanvasDefY|GetColorModelPS|GetHatchesLineWidth|\
        GetLegendBorderSize|GetLegendFillColor|GetLegendFillStyle|GetLegendFont|GetPadColor|\
        GetPadBorderSize|GetPadBorderMode|GetPadTickX|GetPadTickY|GetFuncColor|GetFuncStyle|GetFuncWidth|\
        GetGridColor|GetGridStyle|GetGridWidth|GetFrameFillColor|GetFrameLineColor|GetFrameFillStyle|\
        GetFrameLineStyle|GetFrameLineWidth|GetFrameBorderSize|GetFrameBorderMode|GetHistFillColor|\
        GetHistLineColor|GetHistFillStyle|GetHistLineStyle|GetHistLineWidth|GetNumberContours|GetOptDate|\
        GetOptFile|GetOptFit|GetOptStat|GetOptTitle|GetOptLogx|GetOptLogy|GetOptLogz|GetStatColor|\
        GetStatTextColor|GetStatBorderSize|GetStatFont|GetStatStyle|GetStripDecimals|GetTitleAlign|\
        GetTitleFillColor|GetTitleTextColor|GetTitleStyle|GetTitleBorderSize|GetJoinLinePS|GetCapLinePS() const"
        => |c| c.get::<Settings>()?.get(&member(c));
    "void SetAxisMaxDigits|SetCanvasColor|SetCanvasBorderSize|SetCanvasBorderMode|SetCanvasDefH|\
        SetCanvasDefW|SetHatchesLineWidth|SetLegendBorderSize|SetLegendFillColor|SetLegendFillStyle|\
        SetLegendFont|SetPadColor|SetPadBorderSize|SetPadBorderMode|SetPadTickX|SetPadTickY|SetFuncColor|\
        SetFuncStyle|SetFuncWidth|SetGridColor|SetGridStyle|SetGridWidth|SetFrameFillColor|\
        SetFrameLineColor|SetFrameFillStyle|SetFrameLineStyle|SetFrameLineWidth|SetFrameBorderSize|\
        SetFrameBorderMode|SetHistFillColor|SetHistLineColor|SetHistFillStyle|SetHistLineStyle|\
        SetHistLineWidth|SetNumberContours|SetOptTitle|SetOptLogx|SetOptLogy|SetOptLogz|SetStatColor|\
        SetStatTextColor|SetStatBorderSize|SetStatFont|SetStatStyle|SetStripDecimals|SetTitleAlign|\
        SetTitleFillColor|SetTitleTextColor|SetTitleStyle|SetTitleBorderSize(int value = 1)" => |c| set(c, &member(c));
    "bool GetCanvasPreferGL|GetPadGridX|GetPadGridY|GetHistMinimumZero|GetCandleScaled|GetViolinScaled() const"
        => |c| c.get::<Settings>()?.get(&member(c));
    "void SetPadGridX|SetPadGridY|SetHistMinimumZero|SetCandleScaled|SetViolinScaled(bool on = true)"
        => |c| set(c, &member(c));
    "float GetBarOffset|GetBarWidth|GetEndErrorSize|GetErrorX|GetDateX|GetDateY|GetPadBottomMargin|\
        GetPadTopMargin|GetPadLeftMargin|GetPadRightMargin|GetImageScaling|GetScreenFactor|GetStatFontSize|\
        GetStatX|GetStatY|GetStatW|GetStatH|GetTitleFontSize|GetTitleX|GetTitleY|GetTitleW|GetTitleH|\
        GetLineScalePS() const" => |c| c.get::<Settings>()?.get(&member(c));
    "void SetBarOffset|SetBarWidth|SetEndErrorSize|SetErrorX|SetPadBottomMargin|SetPadTopMargin|\
        SetPadLeftMargin|SetPadRightMargin|SetStatFontSize|SetStatX|SetStatY|SetStatW|SetStatH|\
        SetTitleFontSize|SetTitleX|SetTitleY|SetTitleW|SetTitleH(float value = 0)" => |c| set(c, &member(c));
    "double GetHatchesSpacing|GetLegendTextSize|GetHistTopMargin|GetTimeOffset|GetCandleWhiskerRange|\
        GetCandleBoxRange() const" => |c| c.get::<Settings>()?.get(&member(c));
    "void SetHatchesSpacing|SetLegendTextSize|SetHistTopMargin|SetTimeOffset|SetCandleWhiskerRange|\
        SetCandleBoxRange(double value)" => |c| set(c, &member(c));
    /// Is kept, but changes nothing here.
    "void SetCanvasPreferGL|SetDrawBorder|SetCanvasDefX|SetCanvasDefY|SetColorModelPS|SetDateX|SetDateY|\
        SetImageScaling|SetScreenFactor|SetJoinLinePS|SetCapLinePS|SetLineScalePS(double value = 1)"
        => |c| set(c, &member(c));
    /// Digits from the last: name, entries, mean, deviation, underflow, overflow, integral, skewness and kurtosis.
    "void SetOptStat(int digits = 1)" => |c| set(c, "OptStat").and_then(|()| boxes::follow_style(c));
    /// The same as letters of "nemruoisk". A capital adds the error.
    "void SetOptStat(Option_t* letters)"
        => |c| set_to(c, "OptStat", digits_of(&c.text(0)?)).and_then(|()| boxes::follow_style(c));
    /// Digits from the last: values, errors, chi-square and probability.
    "void SetOptFit(int digits = 1)" => |c| set(c, "OptFit").and_then(|()| boxes::follow_style(c));
    /// The date and the name of the file are not drawn, and a warning says so.
    "void SetOptDate|SetOptFile(int value = 1)" => |c| {
        if c.flag(0) { c.warn(&format!("Warning in <TStyle::{}>: Rootscope does not draw this", c.called())) }
        set(c, &member(c))
    };
    "int GetNdivisions|GetAxisColor|GetLabelColor|GetLabelFont|GetTitleColor|GetTitleFont(Option_t* axis = \"X\") const"
        => |c| get_of_axis(c);
    "float GetLabelOffset|GetLabelSize|GetTitleOffset|GetTitleSize|GetTickLength(Option_t* axis = \"X\") const"
        => |c| get_of_axis(c);
    /// For any of "xyz". With other letters, those of titles are about the pad's title.
    "void SetNdivisions|SetAxisColor|SetLabelColor|SetLabelFont|SetTitleColor|SetTitleFont(int value,
        Option_t* axes = \"X\")"
        => |c| set_of_axes(c);
    "void SetLabelOffset|SetLabelSize|SetTitleOffset|SetTitleSize|SetTickLength(float value, Option_t* axes = \"X\")"
        => |c| set_of_axes(c);
    "float GetTitleXOffset() const { return GetTitleOffset(\"X\"); }";
    "float GetTitleYOffset() const { return GetTitleOffset(\"Y\"); }";
    "float GetTitleXSize() const { return GetTitleSize(\"X\"); }";
    "float GetTitleYSize() const { return GetTitleSize(\"Y\"); }";
    "void SetTitleXOffset(float offset = 1) { SetTitleOffset(offset, \"X\"); }";
    "void SetTitleYOffset(float offset = 1) { SetTitleOffset(offset, \"Y\"); }";
    "void SetTitleXSize(float size = 0.02) { SetTitleSize(size, \"X\"); }";
    "void SetTitleYSize(float size = 0.02) { SetTitleSize(size, \"Y\"); }";
    "const char* GetStatFormat|GetFitFormat|GetPaintTextFormat() const"
        => |c| c.get::<Settings>()?.formats[format_index(c)].clone();
    /// As for printf, without the percent sign.
    "void SetStatFormat|SetFitFormat|SetPaintTextFormat(const char* format)"
        => |c| c.edit::<Settings>()?.formats[format_index(c)] = c.text(0)?;
    /// Lengths of dashes and gaps, in quarters of a pixel, for a line style from 0 to 29.
    "void SetLineStyleString(int style, const char* lengths)"
        => |c| _ = c.edit::<Settings>()?.dashes.insert(c.index(0, 30)?, c.text(1)?);
    /// One of ROOT's, such as kViridis, or so many colours of an array. All styles share it.
    "void SetPalette(int number = kBird, int* colors = nullptr,
        float alpha = 1) { TColor::SetPalette(number, colors, alpha); }";
    "int GetColorPalette(int index) const { return TColor::GetColorPalette(index); }";
    "int GetNumberOfColors() const { return TColor::GetNumberOfColors(); }";
    "enum EPaperSize { kA4, kUSLetter }";
    /// Does nothing: a picture is saved at the size of its canvas.
    "void SetPaperSize(float width = 20, float height = 26) {}";
}

table! {
    /// Styles and colours.
    pub(super) ROOT = "more TROOT";
    "static TStyle* GetStyle|__style(const char* name)" => |c| find(c, &c.text(0)?);
    /// "Modern", "Plain", "Classic", "Bold", "Video", "Pub", "ATLAS", "BELLE2", or one of the macro's.
    "void SetStyle(const char* name = \"Default\")" => |c| {
        let Some(style) = find(c, &c.text(0)?)? else { fail!("There is no style \"{}\"", c.text(0)?) };
        let address = c.address_of_global("gStyle")?;
        c.store(address, style.0)
    };
    /// What is read from files from now on takes on gStyle.
    "void ForceStyle(bool on = true)" => |c| c.state::<Forced>().borrow_mut().0 = c.flag(0);
    "bool GetForceStyle() const" => |c| is_forced(c);
    "TColor* GetColor(int number) const" => |c| colors::object(c, c.int(0) as i32);
    "TCanvas* MakeDefCanvas() const" => |c| canvas::make_default(c);
    "TVirtualPad* GetSelectedPad() const { return gPad; }";
    "void SetSelectedPad(TVirtualPad* pad) { if (pad) pad->cd(); }";
}

table! {
    /// How candle and violin plots are drawn. It is all kept in gStyle.
    pub(super) CANDLE = "class TCandle";
    "static void SetBoxRange(double share) { gStyle->SetCandleBoxRange(share); }";
    "static void SetWhiskerRange(double share) { gStyle->SetCandleWhiskerRange(share); }";
    "static void SetScaledCandle(bool on = true) { gStyle->SetCandleScaled(on); }";
    "static void SetScaledViolin(bool on = true) { gStyle->SetViolinScaled(on); }";
}
