//! Canvases, pads, and what ROOT keeps in its global style.

use rootscope_model::{Color, Content, Drawable, Layer, Pad, Panel, Pave, Role, Theme};
use rootscope_paint::{named_palette, palette_number};

use super::attributes::{ALWAYS, AREA};
use super::{Code, number, numbers, quoted, single};
use crate::model::prepare::has_axes;

/// How much wider and higher ROOT's window is than its canvas, in pixels.
const WINDOW_BORDER: [f64; 2] = [4.0, 28.0];

impl Code {
    pub fn canvas(&mut self, canvas: &Pad) {
        self.global_style();
        let [width, height] = canvas.size.unwrap_or([696.0, 472.0]);
        let size = numbers([width + WINDOW_BORDER[0], height + WINDOW_BORDER[1]].map(f64::round));
        let name = if canvas.name.is_empty() { "c1" } else { &canvas.name };
        let name = self.create("canvas", "TCanvas", &format!("{}, {}, {size}", quoted(name), quoted(&canvas.title)));
        self.call_if(&name, &[(self.theme.grey, "SetGrayscale()")]);
        self.pad(&name, canvas);
        self.line("");
        say!(self, "{name}->Modified();");
        say!(self, "{name}->Update();");
    }

    fn pad(&mut self, name: &str, pad: &Pad) {
        let ([[left, bottom], [right, top]], Panel { style: frame, bevel }) = (pad.margins, pad.frame);
        let flag = |on: bool| i32::from(on).to_string();
        // The colour 0 would stand for the pad's, and 10 is white too.
        let is_white = frame.fill.color == Color::WHITE && pad.background.style.fill.color != Color::WHITE;
        let frame_color = if is_white { "10".into() } else { self.color(frame.fill.color) };
        let calls = [
            ("Range", numbers(pad.range.into_iter().flatten()), "0, 0, 1, 1"),
            ("SetBorderMode", pad.background.bevel.mode.to_string(), "0"),
            ("SetBorderSize", pad.background.bevel.size.to_string(), "2"),
            ("SetLeftMargin", single(left), "0.1"),
            ("SetRightMargin", single(right), "0.1"),
            ("SetBottomMargin", single(bottom), "0.1"),
            ("SetTopMargin", single(top), "0.1"),
            ("SetLogx", flag(pad.log[0]), "0"),
            ("SetLogy", flag(pad.log[1]), "0"),
            ("SetLogz", flag(pad.log[2]), "0"),
            ("SetGridx", flag(pad.grid[0]), "0"),
            ("SetGridy", flag(pad.grid[1]), "0"),
            ("SetTickx", pad.ticks[0].to_string(), "0"),
            ("SetTicky", pad.ticks[1].to_string(), "0"),
            ("SetTheta", number(pad.angles[0]), "30"),
            ("SetPhi", number(pad.angles[1]), "30"),
            ("SetFrameFillColor", frame_color, "0"),
            ("SetFrameFillStyle", frame.fill.pattern.to_string(), "1001"),
            ("SetFrameLineColor", self.color(frame.line.color), "1"),
            ("SetFrameLineStyle", frame.line.dash.to_string(), "1"),
            ("SetFrameLineWidth", frame.line.width.to_string(), "1"),
            ("SetFrameBorderMode", bevel.mode.to_string(), "0"),
            ("SetFrameBorderSize", bevel.size.max(1).to_string(), "1"),
        ];
        self.set(name, &calls.map(|(setter, wanted, usual)| (setter, wanted, usual.into())));
        self.style(name, pad.background.style, AREA);
        // An option may name a cut that is drawn later.
        for layer in
            pad.layers.iter().filter(|own| matches!(&own.object, Drawable::Graph(graph) if graph.role == Role::Cut))
        {
            self.object(layer);
        }
        self.layers(name, &pad.layers, &mut true);
    }

    fn layers(&mut self, pad: &str, layers: &[Layer], is_empty: &mut bool) {
        for layer in layers {
            match &layer.object {
                Drawable::Group(members) => self.layers(pad, members, is_empty),
                Drawable::Pad(inner) => {
                    let (place, title) = (inner.place.into_iter().flatten(), quoted(&inner.title));
                    let place = numbers(place.map(|share| share.clamp(0.0, 1.0)));
                    self.line("");
                    let name = self.create("pad", "TPad", &format!("{}, {title}, {place}", quoted(&inner.name)));
                    say!(self, "{name}->Draw();");
                    say!(self, "{name}->cd();");
                    self.pad(&name, inner);
                    say!(self, "{pad}->cd();");
                }
                object => {
                    let Some(name) = self.object(layer) else { continue };
                    let option = layer.option.to_lowercase();
                    let lies_over = match object {
                        Drawable::Graph(_) | Drawable::MultiGraph(_) => !option.contains('a'),
                        Drawable::Trail(_) => true,
                        Drawable::Pie(_) => false,
                        _ => option.contains("same") || !has_axes(object),
                    };
                    // Draw would clear the pad first.
                    let method = if *is_empty || lies_over { "Draw" } else { "AppendPad" };
                    say!(self, "{name}->{method}({});", if option.is_empty() { option } else { quoted(&layer.option) });
                    if let Drawable::Graph(graph) = object
                        && let Role::Polar(Some(grid)) = &graph.role
                    {
                        self.polar_grid(&name, grid);
                    }
                    // A stack has axes only once it is in a pad.
                    if let Drawable::Stack(stack) = object {
                        self.axes(&name, &stack.framing.axes);
                    }
                }
            }
            *is_empty = false;
        }
    }

    /// The setters of a style that a theme stands for, with their arguments.
    fn style_calls(&self, theme: &Theme) -> Vec<(String, String)> {
        let mut calls = Vec::new();
        let mut add = |setter: &str, argument: String| calls.push((setter.to_string(), argument));
        let [[left, bottom], [right, top]] = theme.statistics.corners;
        if let Content::Statistics(choice, _) = &theme.statistics.content {
            add("OptStat", choice.statistics.to_string());
            add("OptFit", choice.fit.to_string());
            add("StatFormat", quoted(&choice.statistics_format));
            add("FitFormat", quoted(&choice.fit_format));
        }
        add("OptTitle", i32::from(theme.title.is_some()).to_string());
        add("TitleAlign", theme.title_align.to_string());
        add("GridColor", self.color(theme.grid.color));
        add("GridStyle", theme.grid.dash.to_string());
        add("GridWidth", theme.grid.width.to_string());
        add("NumberContours", theme.contours.to_string());
        add("HistMinimumZero", theme.bars_from_zero.to_string());
        add("StripDecimals", theme.strip_decimals.to_string());
        add("PaintTextFormat", quoted(&theme.text_format));
        add("TimeOffset", number(theme.time_offset));
        add("CandleScaled", theme.candles_scaled[0].to_string());
        add("ViolinScaled", theme.candles_scaled[1].to_string());
        let sizes = [
            ("StatX", right),
            ("StatY", top),
            ("StatW", ((right - left) * 1e5).round() / 1e5),
            ("StatH", ((top - bottom) * 1e5).round() / 1e5),
            ("EndErrorSize", theme.end_error_size),
            ("ErrorX", theme.error_x),
            ("BarWidth", theme.bar_width),
            ("HatchesSpacing", theme.hatch_spacing),
            ("HatchesLineWidth", theme.hatch_width),
            ("HistTopMargin", theme.top_margin),
            ("CandleBoxRange", theme.candle_ranges[0]),
            ("CandleWhiskerRange", theme.candle_ranges[1]),
        ];
        sizes.into_iter().for_each(|(setter, size)| add(setter, single(size)));
        let mut looks = |prefix: &str, fill: &str, pave: &Pave| {
            add(&format!("{prefix}{fill}Color"), self.color(pave.style.fill.color));
            add(&format!("{prefix}Style"), pave.style.fill.pattern.to_string());
            add(&format!("{prefix}BorderSize"), pave.border.to_string());
            add(&format!("{prefix}TextColor"), self.color(pave.text.color));
            add(&format!("{prefix}FontSize"), single(pave.text.size));
        };
        looks("Stat", "", &theme.statistics);
        if let Some(title) = &theme.title {
            looks("Title", "Fill", title);
            add("TitleFont", format!("{}, \"t\"", title.text.font));
            let place = ["TitleX", "TitleY", "TitleW", "TitleH"].into_iter().zip(title.corners.into_iter().flatten());
            place.for_each(|(setter, share)| add(setter, single(share)));
        }
        add("StatFont", theme.statistics.text.font.to_string());
        calls
    }

    fn global_style(&mut self) {
        let (usual, theme) = (self.style_calls(&Theme::default()), self.theme.clone());
        for (setter, argument) in self.style_calls(&theme).into_iter().filter(|call| !usual.contains(call)) {
            say!(self, "gStyle->Set{setter}({argument});");
        }
        for (style, dashes) in
            theme.dashes.iter().enumerate().filter(|(_, own)| own.first().is_some_and(|&len| len > 0.0))
        {
            // In quarters of a pixel.
            let lengths = Vec::from_iter(dashes.iter().map(|len| number((4.0 * len).round())));
            say!(self, "gStyle->SetLineStyleString({style}, \"{}\");", lengths.join(" "));
        }
        if !theme.palette.is_empty() {
            let command = self.palette(&theme.palette);
            self.line(&command);
        }
    }

    /// The statement that chooses these colours.
    fn palette(&mut self, colors: &[[u8; 4]]) -> String {
        let is_near = |a: &[u8; 4], b: &[u8; 4]| a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) <= 2);
        let is_same =
            |own: Vec<[u8; 4]>| own.len() == colors.len() && own.iter().zip(colors).all(|(a, b)| is_near(a, b));
        if let Some(number) = (51..=113).find(|number| named_palette(&number.to_string()).is_some_and(is_same)) {
            return format!("gStyle->SetPalette({number});");
        }
        let listed = Vec::from_iter(colors.iter().map(|&rgba| super::attributes::exact_color(rgba)));
        format!("{{ int colors[] = {{{}}}; gStyle->SetPalette({}, colors); }}", listed.join(", "), colors.len())
    }

    /// ROOT has one palette for everything, which a command in a pad's list can change.
    pub fn palette_command(&mut self, name: &str) -> String {
        let command = match (palette_number(name), named_palette(name)) {
            (None, Some(colors)) => self.palette(&colors),
            (number, _) => format!("gStyle->SetPalette({});", number.unwrap_or("57")),
        };
        let name = self.create("command", "TExec", "");
        self.set(&name, &[("SetAction", quoted(&command), ALWAYS)]);
        name
    }
}
