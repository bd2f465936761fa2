//! Colours, lines, fills, markers, text and axes.

use rootscope_model::{Axis, AxisStyle, Color, Framing, LabelDirection, Ruler, Style, TextStyle};
use rootscope_paint::{color_in, standard_color};

use super::{Code, number, numbers, quoted, single};

/// The attributes that a class has.
#[derive(Clone, Copy)]
pub(super) struct Has {
    line: bool,
    fill: bool,
    marker: bool,
}

pub(super) const ALL: Has = Has { line: true, fill: true, marker: true };
pub(super) const AREA: Has = Has { marker: false, ..ALL };
pub(super) const LINE: Has = Has { fill: false, ..AREA };
pub(super) const MARKER: Has = Has { line: false, fill: false, marker: true };

/// For a setter that is called whatever its argument.
pub(super) const ALWAYS: String = String::new();

pub(super) fn exact_color([red, green, blue, alpha]: [u8; 4]) -> String {
    let opaque = format!("TColor::GetColor(\"#{red:02x}{green:02x}{blue:02x}\")");
    if alpha == 255 {
        opaque
    } else {
        format!("TColor::GetColorTransparent({opaque}, {:.3})", f64::from(alpha) / 255.0)
    }
}

impl Code {
    pub fn color(&self, color: Color) -> String {
        let rgba = color_in(&self.theme, color);
        let is_same = |own: [u8; 3]| rgba[3] == 255 && own.iter().zip(rgba).all(|(a, b)| a.abs_diff(b) <= 1);
        match color {
            Color::Numbered(number) if standard_color(number.into()).is_some_and(is_same) => number.to_string(),
            _ => exact_color(rgba),
        }
    }

    /// Classes differ in their first fill, so that is always set.
    pub fn style(&mut self, target: &str, Style { line, fill, marker }: Style, has: Has) {
        let one = || "1".to_string();
        let calls = [
            (has.line, ("SetLineColor", self.color(line.color), ALWAYS)),
            (has.line, ("SetLineStyle", line.dash.to_string(), one())),
            (has.line, ("SetLineWidth", line.width.to_string(), one())),
            (has.fill, ("SetFillColor", self.color(fill.color), ALWAYS)),
            (has.fill, ("SetFillStyle", fill.pattern.to_string(), ALWAYS)),
            (has.marker, ("SetMarkerColor", self.color(marker.color), one())),
            (has.marker, ("SetMarkerStyle", marker.shape.to_string(), one())),
            (has.marker, ("SetMarkerSize", single(marker.size), one())),
        ];
        self.set(target, &Vec::from_iter(calls.into_iter().filter(|call| call.0).map(|call| call.1)));
    }

    /// The lines of a pave start with zeros, which stand for the pave's own attributes.
    pub fn text_style(&mut self, target: &str, style: TextStyle, inherits: bool) {
        let usual = |own: &str| if inherits { "0".to_string() } else { own.to_string() };
        self.set(
            target,
            &[
                ("SetTextColor", self.color(style.color), usual("1")),
                ("SetTextFont", style.font.to_string(), usual("")),
                ("SetTextSize", single(style.size), usual("")),
                ("SetTextAlign", style.align.to_string(), usual("")),
                ("SetTextAngle", single(style.angle), usual("0")),
            ],
        );
    }

    /// What TAxis and TGaxis have in common. The first attributes of the one that is `free` are not the usual ones.
    fn axis_style(&mut self, target: &str, style: &AxisStyle, usual_offset: f64, free: bool) {
        let usual = |own: &str| if free { ALWAYS } else { own.to_string() };
        self.set(
            target,
            &[
                ("SetTickLength", single(style.tick_length), "0.03".into()),
                ("SetLabelColor", self.color(style.label_color), "1".into()),
                ("SetLabelFont", style.label_font.to_string(), usual("42")),
                ("SetLabelOffset", single(style.label_offset), "0.005".into()),
                ("SetLabelSize", single(style.label_size), usual("0.035")),
                ("SetTitleColor", self.color(style.title_color), "1".into()),
                ("SetTitleFont", style.title_font.to_string(), usual("42")),
                ("SetTitleOffset", single(style.title_offset), single(usual_offset)),
                ("SetTitleSize", single(style.title_size), usual("0.035")),
            ],
        );
        self.call_if(
            target,
            &[
                (style.center_title, "CenterTitle()"),
                (style.center_labels, "CenterLabels()"),
                (style.flip_title, "SetBit(1 << 15)"),
                (style.more_log_labels, "SetMoreLogLabels()"),
                (style.no_exponent, "SetNoExponent()"),
                (style.keep_trailing_zeros, "SetDecimals()"),
            ],
        );
        for change in &style.label_changes {
            let (method, which) = match change.number {
                0 => ("ChangeLabelByValue", number(change.value)),
                own => ("ChangeLabel", own.to_string()),
            };
            let TextStyle { color, font, size, align, angle } = change.style;
            let color = if matches!(color, Color::Numbered(..0)) { "-1".into() } else { self.color(color) };
            let (sizes, text) = (numbers([angle, size]), quoted(&change.text));
            say!(self, "{target}->{method}({which}, {sizes}, {align}, {color}, {font}, {text});");
        }
    }

    /// The titles and the look of an object's axes.
    pub fn axes(&mut self, owner: &str, axes: &[Axis]) {
        for (axis, letter) in axes.iter().zip(["X", "Y", "Z"]) {
            let (target, style) = (&format!("{owner}->Get{letter}axis()"), &axis.style);
            self.set(
                target,
                &[
                    ("SetTitle", quoted(&axis.title), quoted("")),
                    ("SetNdivisions", style.divisions.to_string(), "510".into()),
                    ("SetAxisColor", self.color(style.color), "1".into()),
                    ("SetMaxDigits", style.max_digits.to_string(), "5".into()),
                ],
            );
            self.axis_style(target, style, if letter == "Y" { 0.0 } else { 1.0 }, false);
            let sides = [["", "-"], ["+", "+-"]][usize::from(style.tick_sides[0])][usize::from(style.tick_sides[1])];
            self.set(target, &[("SetTicks", quoted(sides), quoted(""))]);
            if let Some(format) = &axis.time_format {
                say!(self, "{target}->SetTimeDisplay(1);");
                say!(self, "{target}->SetTimeFormat({});", quoted(format));
            }
            if let Some(direction) = style.label_direction.filter(|_| !axis.labels.is_empty()) {
                let letter = match direction {
                    LabelDirection::Level => "h",
                    LabelDirection::Upright => "v",
                    LabelDirection::Falling => "d",
                    LabelDirection::Rising => "u",
                };
                say!(self, "{target}->LabelsOption(\"{letter}\");");
            }
        }
    }

    pub fn limits(&mut self, target: &str, limits: [Option<f64>; 2]) {
        for (limit, setter) in limits.into_iter().zip(["SetMinimum", "SetMaximum"]) {
            limit.inspect(|&limit| say!(self, "{target}->{setter}({});", number(limit)));
        }
    }

    /// The frame of one graph or several.
    pub fn framing(&mut self, target: &str, framing: &Framing) {
        self.limits(target, [0, 1].map(|end| framing.limits[end].or(framing.last_range[end])));
        if let Some(range) = framing.x_range {
            say!(self, "{target}->GetXaxis()->SetLimits({});", numbers(range));
        }
        self.axes(target, &framing.axes[..2]);
    }

    pub fn ruler(&mut self, ruler: &Ruler) -> String {
        let (style, [from, to]) = (&ruler.style, ruler.ends);
        let place = numbers(from.into_iter().chain(to).chain(ruler.range));
        let rest = format!("{}, {}, {}", style.divisions, quoted(&ruler.option), number(ruler.grid_length));
        let name = self.create("axis", "TGaxis", &format!("{place}, {rest}"));
        self.call_if(&name, &[(ruler.in_pad_shares, "SetNDC()")]);
        self.set(
            &name,
            &[
                ("SetTitle", quoted(&ruler.title), quoted("")),
                ("SetLineColor", self.color(style.color), "1".into()),
                ("SetLineWidth", ruler.line_width.to_string(), "1".into()),
                ("SetTimeFormat", quoted(&ruler.time_format), quoted("")),
            ],
        );
        self.axis_style(&name, style, 1.0, true);
        if !ruler.spacing.is_empty() {
            self.leave_out("the function that spaces the ticks of an axis");
        }
        name
    }
}
