//! Lines, shapes, markers, text and paves.

use rootscope_model::{Content, Figure, Legend, Lines, Pave, PaveOutline, Primitive, Sector, TextKind, Xy};

use super::attributes::{ALL, ALWAYS, AREA, LINE, MARKER};
use super::{Code, number, numbers, quoted, single};

fn corners(own: [Xy; 2]) -> String {
    numbers(own.into_iter().flatten())
}

fn sector(Sector { center, radii, angles }: Sector) -> String {
    numbers([center, radii, angles].into_iter().flatten())
}

impl Code {
    fn path(&mut self, class: &str, points: &[Xy]) -> String {
        let [x, y] = [0, 1].map(|axis| self.array(["x", "y"][axis], points.iter().map(|point| point[axis])));
        self.create("points", class, &format!("{}, {x}, {y}", points.len()))
    }

    pub fn primitive(&mut self, &Primitive { ref figure, style, in_pad_shares }: &Primitive) -> String {
        let (name, has) = match figure {
            Figure::Line(ends) => (self.create("line", "TLine", &corners(*ends)), LINE),
            Figure::Arrow { ends, size, angle, heads } => {
                let name = self.create(
                    "arrow",
                    "TArrow",
                    &format!("{}, {}, {}", corners(*ends), single(*size), quoted(heads)),
                );
                self.set(&name, &[("SetAngle", single(*angle), "60".into())]);
                (name, AREA)
            }
            // A plain box knows only the values on the axes.
            Figure::Box(own, _) if in_pad_shares => {
                let name = self.create("box", "TPave", &format!("{}, 1, \"NDC\"", corners(*own)));
                self.style(&name, style, AREA);
                return name;
            }
            Figure::Box(own, bevel) if bevel.mode != 0 => {
                (self.create("box", "TWbox", &format!("{}, 0, {}, {}", corners(*own), bevel.size, bevel.mode)), AREA)
            }
            Figure::Box(own, _) => (self.create("box", "TBox", &corners(*own)), AREA),
            Figure::Ellipse { sector, tilt, .. } if in_pad_shares => (self.rim(*sector, *tilt), AREA),
            Figure::Crown { sector, .. } if in_pad_shares => {
                (self.rim(Sector { radii: [sector.radii[1]; 2], ..*sector }, 0.0), AREA)
            }
            Figure::Ellipse { sector: own, tilt, with_radii } => {
                let name = self.create("ellipse", "TEllipse", &format!("{}, {}", sector(*own), number(*tilt)));
                self.call_if(&name, &[(!with_radii, "SetNoEdges()")]);
                (name, AREA)
            }
            Figure::Crown { sector: own, height_to_width } => {
                let name = self.create("crown", "TCrown", &sector(*own));
                self.set(&name, &[("SetYXRatio", number(*height_to_width), "1".into())]);
                (name, AREA)
            }
            Figure::Markers(points) if points.len() == 1 => {
                (self.create("marker", "TMarker", &format!("{}, 1", numbers(points[0]))), MARKER)
            }
            Figure::Markers(points) => (self.path("TPolyMarker", points), MARKER),
            Figure::Polyline(points) => (self.path("TPolyLine", points), AREA),
            Figure::Text(text) => {
                let class = match text.kind {
                    TextKind::Plain => "TText",
                    TextKind::Latex => "TLatex",
                    TextKind::Tex => "TMathText",
                };
                let name = self.create("text", class, &format!("{}, {}", numbers(text.at), quoted(&text.text)));
                self.text_style(&name, text.style, false);
                self.call_if(&name, &[(in_pad_shares, "SetNDC()")]);
                return name;
            }
        };
        self.style(&name, style, has);
        self.call_if(&name, &[(in_pad_shares, "SetNDC()")]);
        name
    }

    /// ROOT cannot place an ellipse by shares of the pad, as it can a line of many points.
    fn rim(&mut self, Sector { center, radii, angles }: Sector, tilt: f64) -> String {
        let (sine, cosine) = tilt.to_radians().sin_cos();
        let point = |step: i32| {
            let angle = (angles[0] + (angles[1] - angles[0]) * f64::from(step) / 120.0).to_radians();
            let [x, y] = [radii[0] * angle.cos(), radii[1] * angle.sin()];
            [center[0] + x * cosine - y * sine, center[1] + x * sine + y * cosine]
        };
        self.notices.push("ROOT fills an ellipse only if it is tied to the axes.".into());
        self.path("TPolyLine", &Vec::from_iter((0..=120).map(point)))
    }

    pub fn pave(&mut self, pave: &Pave) -> Option<String> {
        let [across, up] = pave.shadow_sides;
        let option = quoted(
            &[
                if up < 0.0 { "b" } else { "t" },
                if across < 0.0 { "l" } else { "r" },
                if matches!(pave.outline, PaveOutline::Rounded(_)) { "ARC" } else { "" },
                if pave.in_pad_shares { "NDC" } else { "" },
            ]
            .concat(),
        );
        let (place, [low, high]) = (corners(pave.corners), pave.corners);
        let (class, arguments) = match (&pave.content, pave.outline) {
            // ROOT makes this when it draws.
            (Content::Palette, _) => return None,
            (Content::Label(label), _) => ("TPaveLabel", format!("{place}, {}, {option}", quoted(label))),
            (Content::Statistics(choice, _), _) if low == high => {
                let rows =
                    choice.statistics.to_string().matches(['1', '2']).count() + if choice.fit > 0 { 4 } else { 0 };
                let low = [high[0] - if choice.fit > 0 { 0.36 } else { 0.2 }, high[1] - 0.04 * rows as f64];
                ("TPaveStats", format!("{}, {option}", corners([low, high])))
            }
            (Content::Statistics(..), _) => ("TPaveStats", format!("{place}, {option}")),
            (Content::Legend(Legend { unplaced: Some(size), .. }), _) => ("TLegend", numbers(*size)),
            (Content::Legend(_), _) => ("TLegend", format!("{place}, \"\", {option}")),
            (_, PaveOutline::Diamond) => ("TDiamond", place),
            (_, PaveOutline::Pile(sheets)) => ("TPavesText", format!("{place}, {sheets}, {option}")),
            _ => ("TPaveText", format!("{place}, {option}")),
        };
        let name = self.create("pave", class, &arguments);
        let radius = if let PaveOutline::Rounded(radius) = pave.outline { radius } else { 0.0 };
        self.set(
            &name,
            &[
                ("SetName", quoted(&pave.name), quoted("TPave")),
                ("SetBorderSize", pave.border.to_string(), ALWAYS),
                ("SetShadowColor", self.color(pave.shadow_color), "1".into()),
                ("SetCornerRadius", number(radius), "0".into()),
            ],
        );
        self.style(&name, pave.style, AREA);
        self.text_style(&name, pave.text, false);
        match &pave.content {
            Content::Lines(lines) => self.lines(&name, lines),
            Content::Statistics(choice, lines) => {
                say!(self, "{name}->SetOptStat({});", choice.statistics);
                say!(self, "{name}->SetOptFit({});", choice.fit);
                say!(self, "{name}->SetStatFormat({});", quoted(&choice.statistics_format));
                say!(self, "{name}->SetFitFormat({});", quoted(&choice.fit_format));
                self.lines(&name, lines);
            }
            Content::Legend(legend) => self.legend(&name, legend),
            Content::Label(_) | Content::Palette => {}
        }
        Some(name)
    }

    fn lines(&mut self, pave: &str, Lines { items, margin, heading }: &Lines) {
        self.set(pave, &[("SetMargin", single(*margin), "0.05".into()), ("SetLabel", quoted(heading), quoted(""))]);
        for item in items {
            let name = self.name("item");
            match &item.figure {
                Figure::Text(text) => {
                    say!(self, "auto {name} = {pave}->AddText({}, {});", numbers(text.at), quoted(&text.text));
                    self.text_style(&name, text.style, true);
                }
                Figure::Line(ends) => {
                    say!(self, "auto {name} = {pave}->AddLine({});", corners(*ends));
                    self.style(&name, item.style, LINE);
                }
                Figure::Box(own, _) => {
                    say!(self, "auto {name} = {pave}->AddBox({});", corners(*own));
                    self.style(&name, item.style, AREA);
                }
                _ => _ = self.leave_out("a shape within a pave"),
            }
        }
    }

    /// An entry points to its object if that has been made, since it may take its colours from the palette.
    fn legend(&mut self, pave: &str, legend: &Legend) {
        self.set(
            pave,
            &[
                ("SetNColumns", legend.columns.to_string(), "1".into()),
                ("SetMargin", single(legend.margin), "0.25".into()),
                ("SetEntrySeparation", single(legend.row_gap), "0.1".into()),
                ("SetColumnSeparation", single(legend.column_gap), "0".into()),
            ],
        );
        for entry in &legend.entries {
            let object =
                entry.of.and_then(|id| self.made.get(&id)).map_or("(TObject *)nullptr", |own| &own.1).to_string();
            let name = self.name("entry");
            say!(
                self,
                "auto {name} = {pave}->AddEntry({object}, {}, {});",
                quoted(&entry.label),
                quoted(&entry.option)
            );
            self.style(&name, entry.style, ALL);
            self.text_style(&name, entry.text, true);
        }
    }
}
