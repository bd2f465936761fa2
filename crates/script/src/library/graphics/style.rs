//! A style: what new objects start with, and what the painter takes from it.

use std::collections::BTreeMap;

use rootscope_model::{
    Axis, Bevel, Color, Content, FillStyle, LineStyle, Lines, MarkerStyle, Pave, StatisticsChoice, Style, TextStyle,
    Theme,
};

use super::colors::Colors;
use super::*;

/// After a heading, a line for each attribute: its name, its type, and its value in each of ROOT's styles, or the one
/// that they all have. `crates/fixtures/generate` asks ROOT for the table.
const STYLES: &str = include_str!("../../../tables/styles.txt");

#[derive(Clone)]
pub(super) struct Settings {
    pub name: String,
    pub title: String,
    /// By the names of their setters. `.X` and so on follow those of axes.
    pub numbers: BTreeMap<&'static str, f64>,
    /// Of statistics, of fits, and of the contents of bins.
    pub formats: [String; 3],
    /// The author's line styles: lengths in quarters of a pixel.
    pub dashes: BTreeMap<usize, String>,
    style: Style,
    text: TextStyle,
}

impl Native for Settings {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.title)
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.style)
    }

    fn text_style(&mut self) -> Option<&mut TextStyle> {
        Some(&mut self.text)
    }
}

pub(super) fn built_in_names() -> impl Iterator<Item = &'static str> {
    STYLES.lines().take(1).flat_map(|heading| heading.split(' ').skip(2))
}

impl Settings {
    /// One of ROOT's styles if the name is that of one, or else the classic one.
    pub fn new(name: &str, title: &str) -> Self {
        let find = |wanted: &str| built_in_names().position(|own| own == wanted);
        let column = find(name).or_else(|| find("Classic")).unwrap_or(0);
        let entry = |line: &'static str| {
            let words = Vec::from_iter(line.split(' '));
            (words[0], words.get(2 + column).unwrap_or(&words[2]).parse().unwrap_or(0.0))
        };
        let mut own = Self {
            name: name.into(),
            title: title.into(),
            numbers: STYLES.lines().skip(1).map(entry).collect(),
            formats: ["6.4g", "5.4g", "g"].map(String::from),
            dashes: BTreeMap::new(),
            style: Style::PLAIN,
            text: TextStyle::default(),
        };
        let marker =
            MarkerStyle { color: own.color("MarkerColor"), shape: own.int("MarkerStyle"), size: own.get("MarkerSize") };
        own.style = Style { line: own.line("Line"), fill: own.fill("Fill"), marker };
        own.text = TextStyle { font: own.int("TextFont"), size: own.get("TextSize"), ..own.text };
        own
    }

    pub fn get(&self, name: &str) -> f64 {
        self.numbers.get(name).copied().unwrap_or(0.0)
    }

    pub fn int(&self, name: &str) -> i32 {
        self.get(name) as i32
    }

    pub fn flag(&self, name: &str) -> bool {
        self.get(name) != 0.0
    }

    pub fn color(&self, name: &str) -> Color {
        Color::Numbered(self.int(name))
    }

    pub fn line(&self, stem: &str) -> LineStyle {
        let [color, dash, width] = ["Color", "Style", "Width"].map(|end| self.int(&[stem, end].concat()));
        LineStyle { color: Color::Numbered(color), dash, width }
    }

    pub fn fill(&self, stem: &str) -> FillStyle {
        FillStyle { color: self.color(&[stem, "Color"].concat()), pattern: self.int(&[stem, "Style"].concat()) }
    }

    pub fn bevel(&self, stem: &str) -> Bevel {
        Bevel { size: self.int(&[stem, "BorderSize"].concat()), mode: self.int(&[stem, "BorderMode"].concat()) }
    }

    /// The pattern for titles or for boxes of statistics.
    fn pave(&self, stem: &str, corners: [[f64; 2]; 2], content: Content) -> Pave {
        let (mut pave, name) = (Pave::new("", corners, content), |end: &str| [stem, end].concat());
        (pave.style.fill, pave.border) = (self.fill(stem), self.int(&name("BorderSize")));
        (pave.text.color, pave.text.size) = (self.color(&name("TextColor")), self.get(&name("FontSize")));
        pave
    }

    pub fn statistics_choice(&self) -> StatisticsChoice {
        let [statistics_format, fit_format, _] = self.formats.clone();
        StatisticsChoice { statistics: self.int("OptStat"), fit: self.int("OptFit"), statistics_format, fit_format }
    }

    fn theme(&self) -> Theme {
        let [x, y, width, height] = ["TitleX", "TitleY", "TitleW", "TitleH"].map(|name| self.get(name));
        let mut title = self.pave("Title", [[x, y], [width, height]], Content::Lines(Lines::default()));
        (title.name, title.text.font) = ("title".into(), self.int("TitleFont.T"));
        title.style.fill.color = self.color("TitleFillColor");
        let [x, y, width, height] = ["StatX", "StatY", "StatW", "StatH"].map(|name| self.get(name));
        let content = Content::Statistics(self.statistics_choice(), Lines { margin: 0.05, ..Lines::default() });
        let mut statistics = self.pave("Stat", [[x - width, y - height], [x, y]], content);
        (statistics.name, statistics.text.font) = ("stats".into(), self.int("StatFont"));
        let dashes = |style| {
            let lengths = self.dashes.get(&style).map_or("", String::as_str).split_whitespace();
            lengths.filter_map(|len| Some(len.parse::<f64>().ok()? / 4.0)).collect()
        };
        // The painter has its own for the styles that are left out, and takes a length of 0 to mean so.
        let own_or_usual = |style| if self.dashes.contains_key(&style) { dashes(style) } else { vec![0.0] };
        Theme {
            dashes: (0..self.dashes.last_key_value().map_or(0, |(last, _)| last + 1)).map(own_or_usual).collect(),
            title: self.flag("OptTitle").then_some(title),
            title_align: self.int("TitleAlign"),
            statistics,
            grid: self.line("Grid"),
            contours: self.int("NumberContours").clamp(1, 999) as usize,
            end_error_size: self.get("EndErrorSize"),
            error_x: self.get("ErrorX"),
            bar_width: self.get("BarWidth"),
            hatch_spacing: self.get("HatchesSpacing"),
            hatch_width: self.get("HatchesLineWidth"),
            top_margin: self.get("HistTopMargin"),
            bars_from_zero: self.flag("HistMinimumZero"),
            strip_decimals: self.flag("StripDecimals"),
            text_format: self.formats[2].clone(),
            time_offset: self.get("TimeOffset"),
            candle_ranges: [self.get("CandleBoxRange"), self.get("CandleWhiskerRange")],
            candles_scaled: [self.flag("CandleScaled"), self.flag("ViolinScaled")],
            ..Theme::default()
        }
    }
}

/// Reads gStyle.
pub(super) fn with<T>(c: &mut Machine, work: impl FnOnce(&Settings) -> T) -> Result<T> {
    let style = c.global("gStyle")?;
    if !c.is_alive(style) {
        fail!("gStyle has been deleted: choose another with gROOT->SetStyle(\"Modern\")");
    }
    Ok(work(&*c.get_at::<Settings>(style)?))
}

/// A number of gStyle, by the name of its getter without `Get`, such as "OptFit" or "BarWidth".
pub(crate) fn setting(c: &mut Machine, name: &str) -> Result<f64> {
    with(c, |style| style.get(name))
}

pub(super) fn theme(c: &mut Machine) -> Result<Theme> {
    let (theme, colors) = (with(c, Settings::theme)?, c.state::<Colors>());
    let colors = colors.borrow();
    let palette =
        Some(colors.palette_colors()).filter(|own| Some(own) != rootscope_paint::named_palette("bird").as_ref());
    Ok(Theme { colors: colors.own(), palette: palette.unwrap_or_default(), grey: colors.is_grey, ..theme })
}

/// What gStyle gives a new line, box or marker.
pub(crate) fn plain_style(c: &mut Machine) -> Result<Style> {
    with(c, |own| own.style)
}

pub(super) fn text_style(c: &mut Machine) -> Result<TextStyle> {
    with(c, |own| own.text)
}

/// What gStyle gives a new histogram, and whether it shows statistics.
pub(crate) fn histogram_style(c: &mut Machine) -> Result<(Style, bool)> {
    with(c, |own| {
        (
            Style { line: own.line("HistLine"), fill: own.fill("HistFill"), ..own.style },
            own.flag("OptStat") || own.flag("OptFit"),
        )
    })
}

/// What gStyle gives a new function.
pub(crate) fn function_style(c: &mut Machine) -> Result<Style> {
    with(c, |own| Style { line: own.line("Func"), fill: FillStyle { pattern: 0, ..own.style.fill }, ..own.style })
}

fn style_axis(own: &Settings, axis: &mut Axis, letter: &str) {
    let (name, style) = (|stem: &str| format!("{stem}.{letter}"), &mut axis.style);
    [style.divisions, style.label_font, style.title_font] =
        ["Ndivisions", "LabelFont", "TitleFont"].map(|stem| own.int(&name(stem)));
    [style.color, style.label_color, style.title_color] =
        ["AxisColor", "LabelColor", "TitleColor"].map(|stem| own.color(&name(stem)));
    [style.tick_length, style.label_offset, style.label_size, style.title_offset, style.title_size] =
        ["TickLength", "LabelOffset", "LabelSize", "TitleOffset", "TitleSize"].map(|stem| own.get(&name(stem)));
}

/// Gives the axes of a new histogram, graph or function the look that gStyle has for them.
pub(crate) fn style_axes(c: &mut Machine, axes: &mut [Axis; 3]) -> Result<()> {
    with(c, |own| axes.iter_mut().zip(["X", "Y", "Z"]).for_each(|(axis, letter)| style_axis(own, axis, letter)))
}

/// As UseCurrentStyle.
pub(super) fn apply(c: &mut Machine, object: Ref) -> Result<()> {
    if c.inherits(object, "TPad") {
        return pad::restyle(c, object);
    }
    let style = match () {
        _ if c.inherits(object, "TH1") => {
            let (style, show_statistics) = histogram_style(c)?;
            histograms::with(c, object, |own| own.show_statistics = show_statistics)?;
            Some(style)
        }
        _ if c.inherits(object, "TGraph") => Some(histogram_style(c)?.0),
        _ if c.inherits(object, "TF1") => Some(function_style(c)?),
        _ => None,
    };
    let settings = with(c, Settings::clone)?;
    let mut native = c.native(object)?;
    if let Some((own, style)) = native.style().zip(style) {
        *own = style;
    }
    for (which, letter) in ["X", "Y", "Z"].into_iter().enumerate() {
        if let Some(axis) = native.axis(which) {
            style_axis(&settings, axis, letter);
        }
    }
    Ok(())
}
