//! The forms of lines, shapes, text and pies, and making new ones.

use rootscope_model::{
    Bevel, Color, Content, Drawable, Figure, FillStyle, Layer, Legend, Lines, MarkerStyle, Pad, Pave, Pie, Primitive,
    Sector, Style, Text, TextKind, TextStyle,
};

use crate::form::{Control, Form, Shape};
use crate::layers::label;
use crate::pads::Here;
use crate::walk::Walk;

const MOST_ADDED: usize = 500;
const MOST_SLICES: usize = 30;
#[rustfmt::skip]
const HEADS: &[(&str, &str)] = &[
    ("", "As stored"), ("|>", "Closed, at the end"), (">", "Open, at the end"), ("<|>", "Closed, at both ends"),
    ("<>", "Open, at both ends"), ("->-", "In the middle"), ("|-|>", "From a bar"),
];

/// The word for its kind in addresses, and something to know it by.
pub(crate) fn kind(primitive: &Primitive) -> (&'static str, String) {
    let kind = match &primitive.figure {
        Figure::Text(text) => return ("text", text.text.clone()),
        Figure::Line(_) => "line",
        Figure::Arrow { .. } => "arrow",
        Figure::Box(..) => "box",
        Figure::Ellipse { .. } => "ellipse",
        Figure::Crown { .. } => "crown",
        Figure::Markers(_) => "marker",
        Figure::Polyline(_) => "polyline",
    };
    (kind, String::new())
}

impl Form<'_, '_> {
    pub fn primitive(&mut self, Primitive { figure, style, in_pad_shares }: &mut Primitive, option: &mut String) {
        if !matches!(figure, Figure::Text(_) | Figure::Markers(_)) {
            self.group("Line").line(&mut style.line);
        }
        match figure {
            Figure::Text(text) => {
                self.walk.look.text(&mut text.style);
                if self.group("Text").text("text", "TLatex", Control::Latex, &mut text.text)
                    && text.kind == TextKind::Plain
                {
                    text.kind = TextKind::Latex;
                }
                self.letters("text", &mut text.style.color, &mut text.style.font, &mut text.style.size);
                self.alignment(&mut text.style);
                self.number("text.angle", "Angle", [-360.0, 360.0, 5.0], &mut text.style.angle);
                self.tied_place(Shape::Line, std::slice::from_mut(&mut text.at), in_pad_shares);
            }
            Figure::Line(ends) => _ = self.tied_place(Shape::Line, ends, in_pad_shares),
            Figure::Arrow { ends, size, angle, heads } => {
                let chosen = self.group("Head").named("head", "Kind", HEADS);
                if !chosen.is_empty() {
                    (*heads, *option) = (chosen.into(), String::new());
                }
                self.number("head.size", "Size", [0.0, 0.5, 0.005], size);
                self.number("head.angle", "Angle", [5.0, 170.0, 5.0], angle);
                if self.take_text("line.color").is_some() {
                    style.fill.color = style.line.color;
                }
                self.tied_place(Shape::Line, ends, in_pad_shares);
            }
            Figure::Box(corners, _) => {
                self.fill(&mut style.fill);
                self.tied_place(Shape::Box, corners, in_pad_shares);
            }
            Figure::Ellipse { sector: Sector { center, radii, .. }, tilt, .. } => {
                self.number("tilt", "Tilt", [-360.0, 360.0, 5.0], tilt);
                self.fill(&mut style.fill);
                let mut corners = [-1.0, 1.0].map(|side| [0, 1].map(|axis| center[axis] + side * radii[axis]));
                if self.tied_place(Shape::Box, &mut corners, in_pad_shares) {
                    *center = [0, 1].map(|axis| (corners[0][axis] + corners[1][axis]) / 2.0);
                    *radii = [0, 1].map(|axis| (corners[1][axis] - corners[0][axis]).abs() / 2.0);
                }
            }
            Figure::Crown { sector, .. } => {
                self.fill(&mut style.fill);
                self.place(Shape::Line, std::slice::from_mut(&mut sector.center), !*in_pad_shares);
            }
            Figure::Markers(points) => {
                self.marker(&mut style.marker);
                if points.len() == 1 {
                    self.tied_place(Shape::Line, points, in_pad_shares);
                }
            }
            Figure::Polyline(_) => self.fill(&mut style.fill),
        }
    }

    pub fn pie(&mut self, pie: &mut Pie) {
        self.walk.look.text(&mut pie.text);
        self.group("Text").text("title", "Title", Control::Latex, &mut pie.title);
        self.letters("text", &mut pie.text.color, &mut pie.text.font, &mut pie.text.size);
        self.group("Slices").number("radius", "Radius", [0.0, 1e6, 0.02], &mut pie.radius);
        self.number("angle", "First angle", [-360.0, 360.0, 5.0], &mut pie.start_angle);
        for (index, slice) in pie.slices.iter_mut().enumerate().take(MOST_SLICES) {
            self.color(&format!("slice.{}", index + 1), &slice.label, &mut slice.style.fill.color);
        }
    }
}

/// A new thing of a kind, near the middle of the pad. Each of a few is a little lower than the last.
fn made(kind: &str, number: usize, here: &Here) -> Option<Drawable> {
    let down = 0.06 * (number.saturating_sub(1) % 5) as f64;
    let [a, b] = [[0.18, 0.72 - down], [0.36, 0.82 - down]];
    let mut style = Style::PLAIN;
    style.line.width = 2;
    let boxed = |corners, content| {
        let mut pave = Pave::new("", corners, content);
        pave.text.align = 12;
        Some(Drawable::Pave(pave.into()))
    };
    let figure = match kind {
        "text" => Figure::Text(Text {
            text: String::new(),
            at: [a[0], b[1]],
            kind: TextKind::Latex,
            style: TextStyle::default(),
        }),
        "line" => Figure::Line([a, b]),
        "arrow" => {
            style.fill = FillStyle::solid(Color::BLACK);
            Figure::Arrow { ends: [[a[0], b[1]], [b[0], a[1]]], size: 0.02, angle: 45.0, heads: "|>".into() }
        }
        "box" => Figure::Box([a, b], Bevel::default()),
        "ellipse" => {
            let sector = Sector { center: [0.27, 0.77 - down], radii: [0.09, 0.06], angles: [0.0, 360.0] };
            Figure::Ellipse { sector, tilt: 0.0, with_radii: false }
        }
        "marker" => {
            style.marker = MarkerStyle { shape: 29, size: 2.0, ..style.marker };
            Figure::Markers(vec![b])
        }
        "note" => return boxed([a, [0.42, b[1]]], Content::Lines(Lines { margin: 0.05, ..Lines::default() })),
        "legend" => {
            let height = (0.055 * here.entries.len().max(1) as f64).min(0.7);
            let legend = Legend {
                entries: here.entries.clone(),
                columns: 1,
                margin: 0.22,
                row_gap: 0.1,
                column_gap: 0.0,
                unplaced: None,
            };
            return boxed([[0.6, 0.75 - height], [0.88, 0.75]], Content::Legend(legend));
        }
        _ => return None,
    };
    Some(Drawable::Primitive(Primitive { figure, style, in_pad_shares: true }.into()))
}

impl Walk<'_> {
    /// What the user has added has the address `new` and a number, and its kind under the key `add`.
    pub fn add_figures(&mut self, pad: &mut Pad, here: &Here) {
        let stem = here.part("new");
        let own =
            self.edits.range(stem.clone()..).map_while(|(address, _)| Some((address.strip_prefix(&stem)?, address)));
        let mut added: Vec<(usize, _)> =
            own.filter_map(|(number, address)| Some((number.parse().ok()?, address))).take(MOST_ADDED).collect();
        added.sort();
        for (number, address) in added {
            let make = |value: &crate::Value| {
                if let crate::Value::Text(kind) = value {
                    Some((kind.clone(), made(kind, number, here)?))
                } else {
                    None
                }
            };
            let Some((kind, object)) = self.form(address).take("add", make) else { continue };
            let mut layer = Layer::new(object, if kind == "box" { "l" } else { "" });
            self.identify(&mut layer, address);
            self.figure(&mut layer, address);
            let name = match &layer.object {
                Drawable::Primitive(primitive) => self::kind(primitive).1,
                Drawable::Pave(pave) => crate::boxes::kind(pave).1,
                _ => String::new(),
            };
            self.list(address, label(&kind, &name));
            pad.layers.push(layer);
        }
    }
}
