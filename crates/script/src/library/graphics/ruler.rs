//! Axes that stand on their own.

use rootscope_model::{AxisStyle, Drawable, LabelChange, Ruler, Style, TextStyle};

use super::attributes::numbered;
use super::*;

/// The number of straight pieces that stand for a function which spaces the ticks.
const SPACING_STEPS: usize = 512;

#[derive(Clone)]
pub(super) struct Free {
    pub ruler: Ruler,
    name: String,
    /// The colour and width of the line, and the colour and font of the title, which overrule the ruler's.
    style: Style,
    text: TextStyle,
}

impl Native for Free {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.ruler.title)
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.style)
    }

    fn text_style(&mut self) -> Option<&mut TextStyle> {
        Some(&mut self.text)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| {
            let Free { mut ruler, style: Style { line, .. }, text, .. } = c.get_at::<Free>(object)?.clone();
            (ruler.style.color, ruler.line_width) = (line.color, line.width);
            (ruler.style.title_color, ruler.style.title_font) = (text.color, text.font);
            Ok(Drawable::Ruler(ruler.into()))
        })
    }
}

impl Free {
    pub fn of(ruler: Ruler) -> Self {
        let (mut style, own) = (Style::PLAIN, &ruler.style);
        (style.line.color, style.line.width) = (own.color, ruler.line_width);
        let text = TextStyle { color: own.title_color, font: own.title_font, size: 0.04, ..TextStyle::default() };
        Self { ruler, name: String::new(), style, text }
    }
}

/// From the ends, the range, the divisions, the option and the length of the grid.
fn new(c: &mut Machine) -> Result<Free> {
    let (divisions, line) = (c.int(6) as i32, plain_style(c)?.line);
    let sizes = AxisStyle { label_size: 0.04, title_size: 0.04, ..AxisStyle::default() };
    Ok(Free::of(Ruler {
        ends: corners_from(c, 0),
        in_pad_shares: false,
        range: c.numbers_from(4),
        option: c.text(7)?,
        title: String::new(),
        time_format: String::new(),
        grid_length: c.number(8),
        line_width: line.width,
        style: AxisStyle { divisions, color: line.color, label_font: 62, title_font: 62, ..sizes },
        function: String::new(),
        spacing: Vec::new(),
        follows: None,
    }))
}

/// A value stands as far along the axis as the function's value there is through the function's span.
fn set_function(c: &mut Machine) -> Result<()> {
    let name = c.text(0)?;
    let Some(function) = functions::named(c, &name)? else { fail!("There is no function \"{name}\" for the axis") };
    let Some(Drawable::Function(model)) = c.portrait(function)? else { fail!("\"{name}\" is no function") };
    let range @ [low, high] = model.domain.first().map_or([0.0, 1.0], |own| own.0);
    let points =
        Vec::from_iter((0..=SPACING_STEPS).map(|step| low + (high - low) * step as f64 / SPACING_STEPS as f64));
    let values = functions::values(c, function, &[&points])?;
    let [first, last] = [values.first(), values.last()].map(|own| own.copied().unwrap_or(0.0));
    let own = &mut c.edit::<Free>()?.ruler;
    let spacing = values.iter().map(|value| (value - first.min(last)) / (last - first).abs()).collect();
    // A log scale spaces itself.
    own.spacing = if own.option.contains('G') { vec![0.0, 1.0] } else { spacing };
    (own.range, own.function) = (range, name);
    Ok(())
}

fn change_label(c: &Machine, number: i32, value: f64) -> Result<()> {
    let (angle, size, align, font) = (c.number(1), c.number(2), c.int(3) as i32, c.int(5) as i32);
    let style = TextStyle { angle, size, align, color: numbered(c, 4), font };
    let (change, all) = (
        LabelChange { number, value, text: shown_text(c, 6)?, style },
        &mut c.edit::<Free>()?.ruler.style.label_changes,
    );
    all.retain(|own| (own.number, own.value) != (number, value));
    all.push(change);
    Ok(())
}

/// Reads the number that the method is named after, and gives it a new value if there is one.
fn access(c: &mut Machine, new: Option<f64>) -> Result<f64> {
    let Ruler { range, grid_length, style, .. } = &mut c.edit::<Free>()?.ruler;
    let int = |own: &mut i32| Ok(std::mem::replace(own, new.map_or(*own, |new| new as i32)).into());
    let own = match &*member(c) {
        "Ndiv" | "Ndivisions" => return int(&mut style.divisions),
        "LabelFont" => return int(&mut style.label_font),
        "Wmin" => &mut range[0],
        "Wmax" => &mut range[1],
        "GridLength" => grid_length,
        "LabelOffset" => &mut style.label_offset,
        "LabelSize" => &mut style.label_size,
        "TitleOffset" => &mut style.title_offset,
        "TitleSize" => &mut style.title_size,
        _ => &mut style.tick_length,
    };
    Ok(std::mem::replace(own, new.unwrap_or(*own)))
}

/// A time format ends with `%F` and the time that 0 stands for, if that was set.
fn set_time(c: &Machine, format: Option<String>, start: Option<String>) -> Result<()> {
    let own = &mut c.edit::<Free>()?.ruler.time_format;
    let (old_format, old_start) = own.split_at(own.find("%F").unwrap_or(own.len()));
    *own = match format {
        Some(format) if format.contains("%F") => format,
        format => [format.as_deref().unwrap_or(old_format), start.as_deref().unwrap_or(old_start)].concat(),
    };
    Ok(())
}

table! {
    /// An axis between any two points. Its option has ROOT's letters: G for a log scale, + and - for the side of the
    /// ticks, L, R or C to align the labels, N for exact divisions, S for its own length of ticks, W for a grid, t for
    /// times.
    pub(super) RULER = "class TGaxis : TLine, TAttText";
    "TGaxis(double x1 = 0, double y1 = 0, double x2 = 0, double y2 = 0, double low = 0, double high = 0,
        int divisions = 510,
        Option_t* option = \"\", double grid_length = 0)" => |c| new(c);
    /// Its range and its spacing are those that a function has now.
    "TGaxis(double x1, double y1, double x2, double y2, const char* function, int divisions = 510,
        Option_t* option = \"\",
        double grid_length = 0)
        : TGaxis(x1, y1, x2, y2, 0., 1., divisions, option, grid_length) { SetFunction(function); }";
    "void SetFunction(const char* name)" => |c| set_function(c);
    /// Draws a new one with the same attributes.
    "TGaxis* DrawAxis(double x1, double y1, double x2, double y2, double low, double high, int divisions = 510,
        Option_t* option = \"\", double grid_length = 0)" => |c| {
        let Ruler { ends, range, option, grid_length, style, .. } = new(c)?.ruler;
        let mut own = c.get::<Free>()?.clone();
        own.ruler.style.divisions = style.divisions;
        own.ruler = Ruler { ends, range, option, grid_length, ..own.ruler };
        c.make("TGaxis", own).and_then(|made| hand_over(c, made, ""))
    };
    "void SetName(const char* name)" => |c| c.edit::<Free>()?.name = c.text(0)?;
    "void SetTitle(const char* title = \"\")" => |c| c.edit::<Free>()?.ruler.title = shown_text(c, 0)?;
    "Option_t* GetOption() const" => |c| c.get::<Free>()?.ruler.option.clone();
    "void SetOption(Option_t* option = \"\")" => |c| c.edit::<Free>()?.ruler.option = c.text(0)?;
    "double GetWmin|GetWmax() const" => |c| access(c, None);
    "float GetGridLength|GetLabelOffset|GetLabelSize|GetTitleOffset|GetTitleSize|GetTickSize() const"
        => |c| access(c, None);
    "int GetNdiv|GetLabelFont() const" => |c| access(c, None);
    "void SetWmin|SetWmax(double value)" => |c| access(c, Some(c.number(0)));
    "void SetGridLength|SetLabelOffset|SetLabelSize|SetTitleSize|SetTickSize|SetTickLength(float share)"
        => |c| access(c, Some(c.number(0)));
    "void SetTitleOffset(float factor = 1)" => |c| access(c, Some(c.number(0)));
    "void SetNdivisions|SetLabelFont(int value)" => |c| access(c, Some(c.number(0)));
    "int GetLabelColor() const" => |c| { let own = c.get::<Free>()?.ruler.style.label_color; number_of(c, own) };
    "void SetLabelColor(int color)" => |c| c.edit::<Free>()?.ruler.style.label_color = numbered(c, 0);
    "void SetTitleColor(int color) { SetTextColor(color); }";
    "void SetTitleFont(int font) { SetTextFont(font); }";
    "void CenterTitle(bool on = true)" => |c| c.edit::<Free>()?.ruler.style.center_title = c.flag(0);
    "void CenterLabels(bool on = true)" => |c| c.edit::<Free>()?.ruler.style.center_labels = c.flag(0);
    "void SetMoreLogLabels(bool on = true)" => |c| c.edit::<Free>()?.ruler.style.more_log_labels = c.flag(0);
    "void SetNoExponent(bool on = true)" => |c| c.edit::<Free>()?.ruler.style.no_exponent = c.flag(0);
    "void SetDecimals(bool on = true)" => |c| c.edit::<Free>()?.ruler.style.keep_trailing_zeros = c.flag(0);
    /// Labels count from 1, or from -1 at the end. What is negative or empty stays, and the number 0 undoes all
    /// changes.
    "void ChangeLabel(int number = 0, double angle = -1, double size = -1, int align = -1, int color = -1,
        int font = -1,
        const char* text = \"\")" => |c| match c.int(0) {
        0 => c.edit::<Free>()?.ruler.style.label_changes.clear(),
        number => change_label(c, number as i32, 0.0)?,
    };
    "void ChangeLabelByValue(double value, double angle = -1, double size = -1, int align = -1, int color = -1,
        int font = -1,
        const char* text = \"\")" => |c| change_label(c, 0, c.number(0));
    "void SetTimeFormat(const char* format)" => |c| set_time(c, Some(c.text(0)?), None);
    /// The second, counted from 1970 in UTC, that 0 stands for.
    "void SetTimeOffset(double second, Option_t* zone = \"local\")"
        => |c| set_time(c, None, Some(time_suffix(c.number(0))?));
    "void ImportAxisAttributes(TAxis* axis) {
        SetLineColor(axis->GetAxisColor()); SetTextColor(axis->GetTitleColor()); SetTextFont(axis->GetTitleFont());
        SetLabelColor(axis->GetLabelColor()); SetLabelFont(axis->GetLabelFont()); SetLabelSize(axis->GetLabelSize());
        SetLabelOffset(axis->GetLabelOffset()); SetTickSize(axis->GetTickLength()); SetTitle(axis->GetTitle());
        SetTitleOffset(axis->GetTitleOffset()); SetTitleSize(axis->GetTitleSize()); CenterTitle(axis->GetCenterTitle());
    }";
    /// For all axes: labels with more digits get a common power of ten.
    "static void SetMaxDigits(int digits = 5) { gStyle->SetAxisMaxDigits(digits < 1 ? 1 : digits); }";
    /// The power of ten stays where it is, and a warning says so.
    "static void SetExponentOffset(float x = 0, float y = 0,
        Option_t* axes = \"xy\")" => |c| if c.flag(0) || c.flag(1) {
        c.warn("Warning in <TGaxis::SetExponentOffset>: Rootscope does not move an axis's power of ten")
    };
    "static int GetMaxDigits() { return gStyle->GetAxisMaxDigits(); }";
}

fn time_suffix(second: f64) -> Result<String> {
    let Some(time) = chrono::DateTime::from_timestamp(second.floor() as i64, 0) else { fail!("{second} is no time") };
    Ok(format!("%F{}s{}", time.naive_utc(), second - second.floor()))
}
