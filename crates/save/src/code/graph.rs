//! Graphs in a plane and in space, their collections, and pies.

use std::f64::consts::TAU;

use rootscope_model::{Cloud, Collection, Graph, Graph2D, Mark, Pie, PolarGrid, Role, Scatter, Trail};

use super::attributes::{ALL, ALWAYS, AREA, LINE, MARKER};
use super::{Code, number, numbers, quoted};
use crate::model::joined_title;

impl Code {
    pub fn graph(&mut self, graph: &Graph) -> String {
        let (count, errors) = (graph.x.len(), [&graph.x_errors, &graph.y_errors]);
        let mut arguments = vec![count.to_string(), self.array("x", graph.x.clone()), self.array("y", graph.y.clone())];
        let is_polar = matches!(graph.role, Role::Polar(_));
        let is_symmetric = is_polar || errors.into_iter().flatten().all(|bars| bars.low == bars.high);
        let is_bent = errors.into_iter().flatten().any(|bars| !bars.bends.is_empty());
        let (class, sides) = match () {
            _ if graph.y_error_kinds.len() > 1 => ("TGraphMultiErrors", 2),
            _ if is_bent => ("TGraphBentErrors", 2),
            _ if errors == [&None; 2] => ("TGraph", 0),
            _ if is_symmetric => ("TGraphErrors", 1),
            _ => ("TGraphAsymmErrors", 2),
        };
        for axis in 0..2 {
            let (low, high): (Vec<_>, Vec<_>) = (0..count).map(|point| graph.error_bar(axis, point)).unzip();
            arguments.extend([low, high].into_iter().take(sides).map(|lengths| self.array("errors", lengths)));
        }
        for (bars, end) in errors.into_iter().flat_map(|bars| [(bars, 0), (bars, 1)]).filter(|_| is_bent) {
            let bend =
                |point| bars.as_ref().and_then(|bars| bars.bends.get(point)).map_or(0.0, |own: &[f64; 2]| own[end]);
            arguments.push(self.array("bends", (0..count).map(bend)));
        }
        if matches!(graph.role, Role::Quantiles(_)) {
            self.leave_out("the line through the quartiles");
        }
        let class = match graph.role {
            Role::Polar(_) => "TGraphPolar",
            Role::Cut if sides == 0 => {
                arguments.insert(0, quoted(&graph.name));
                "TCutG"
            }
            _ => class,
        };
        let name = self.create("graph", class, &arguments.join(", "));
        for (index, kind) in graph.y_error_kinds.iter().enumerate().filter(|_| class == "TGraphMultiErrors") {
            if index > 0 {
                let [low, high] = [&kind.bars.low, &kind.bars.high].map(|own| self.array("errors", own.clone()));
                say!(self, "{name}->AddYError({count}, {low}, {high});");
            }
            self.style(&format!("{name}->GetAttLine({index})"), kind.style, LINE);
            say!(self, "{name}->GetAttFill({index})->SetFillColor({});", self.color(kind.style.fill.color));
            say!(self, "{name}->GetAttFill({index})->SetFillStyle({});", kind.style.fill.pattern);
        }
        say!(self, "{name}->SetName({});", quoted(&graph.name));
        say!(self, "{name}->SetTitle({});", quoted(&joined_title(&graph.framing)));
        let mut style = graph.style;
        style.line.width = 100 * graph.exclusion + style.line.width * if graph.exclusion < 0 { -1 } else { 1 };
        self.style(&name, style, ALL);
        self.call_if(&name, &[(!graph.show_statistics, "SetStats(false)")]);
        if !is_polar {
            self.framing(&name, &graph.framing);
        }
        self.attach(&name, &graph.attached, false);
        name
    }

    /// ROOT makes the grid of a polar graph when it paints it.
    pub fn polar_grid(&mut self, graph: &str, grid: &PolarGrid) {
        let target = &format!("{graph}->GetPolargram()");
        say!(self, "gPad->Update();");
        self.call_if(target, &[(grid.in_radians, "SetToRadian()")]);
        say!(self, "{target}->SetRangeRadial({});", numbers(grid.radii));
        self.set(
            target,
            &[
                ("SetRangePolar", numbers(grid.angles), if grid.in_radians { numbers([0.0, TAU]) } else { ALWAYS }),
                ("SetNdivRadial", grid.divisions[0].to_string(), "508".into()),
                ("SetNdivPolar", grid.divisions[1].to_string(), "508".into()),
                ("SetAxisAngle", number(grid.axis_angle.to_degrees()), "0".into()),
            ],
        );
    }

    pub fn collection(&mut self, collection: &Collection, stem: &'static str, class: &str) -> String {
        let title = quoted(&joined_title(&collection.framing));
        let name = self.create(stem, class, &format!("{}, {title}", quoted(&collection.name)));
        for member in &collection.members {
            if let Some(own) = self.object(member) {
                say!(self, "{name}->Add({own}, {});", quoted(&member.option));
            }
        }
        if class == "THStack" {
            self.limits(&name, collection.framing.limits);
        } else {
            self.framing(&name, &collection.framing);
            self.attach(&name, &collection.attached, false);
        }
        name
    }

    pub fn graph_in_space(&mut self, graph: &Graph2D) -> String {
        let count = graph.columns[0].len();
        let mut arguments = vec![count.to_string()];
        arguments
            .extend(["x", "y", "z"].into_iter().zip(&graph.columns).map(|(stem, own)| self.array(stem, own.clone())));
        let is_symmetric = graph.errors.iter().flatten().all(|bars| bars.low == bars.high);
        let sides = if graph.errors == [None, None, None] { 0 } else { 2 - usize::from(is_symmetric) };
        for axis in 0..3 {
            let (low, high): (Vec<_>, Vec<_>) = (0..count).map(|point| graph.error_bar(axis, point)).unzip();
            arguments.extend([low, high].into_iter().take(sides).map(|lengths| self.array("errors", lengths)));
        }
        let class = ["TGraph2D", "TGraph2DErrors", "TGraph2DAsymmErrors"][sides];
        let name = self.create("graph", class, &arguments.join(", "));
        say!(self, "{name}->SetDirectory(nullptr);");
        self.set(
            &name,
            &[
                ("SetName", quoted(&graph.name), ALWAYS),
                ("SetTitle", quoted(&joined_title(&graph.framing)), ALWAYS),
                ("SetNpx", graph.grid[0].to_string(), "40".into()),
                ("SetNpy", graph.grid[1].to_string(), "40".into()),
                ("SetMargin", number(graph.margin), "0".into()),
                ("SetMarginBinsContent", number(graph.outside), "0".into()),
            ],
        );
        self.style(&name, graph.style, ALL);
        self.limits(&name, graph.framing.limits);
        self.axes(&name, &graph.framing.axes);
        self.attach(&name, &graph.attached, false);
        name
    }

    /// Markers whose colours and sizes are values too.
    fn markers(&mut self, class: &str, columns: &[&Vec<f64>], marker_sizes: [f64; 2]) -> String {
        let array =
            |own: &&Vec<f64>| if own.is_empty() { "nullptr".into() } else { self.array("column", own.to_vec()) };
        let arrays = Vec::from_iter(columns.iter().map(array)).join(", ");
        let name = self.create("scatter", class, &format!("{}, {arrays}", columns[0].len()));
        say!(self, "{name}->SetMinMarkerSize({});", number(marker_sizes[0]));
        say!(self, "{name}->SetMaxMarkerSize({});", number(marker_sizes[1]));
        name
    }

    pub fn scatter(&mut self, Scatter { graph, colors, sizes, marker_sizes, margin }: &Scatter) -> String {
        let name = self.markers("TScatter", &[&graph.x, &graph.y, colors, sizes], *marker_sizes);
        say!(self, "{name}->SetTitle({});", quoted(&joined_title(&graph.framing)));
        self.set(&name, &[("SetMargin", number(*margin), "0.1".into())]);
        self.style(&name, graph.style, ALL);
        self.axes(&name, &graph.framing.axes[..2]);
        name
    }

    pub fn cloud(&mut self, Cloud { graph, colors, sizes, marker_sizes, .. }: &Cloud) -> String {
        if colors.is_empty() && sizes.is_empty() {
            return self.graph_in_space(graph);
        }
        let [x, y, z] = &graph.columns;
        let name = self.markers("TScatter2D", &[x, y, z, colors, sizes], *marker_sizes);
        say!(self, "{name}->SetTitle({});", quoted(&joined_title(&graph.framing)));
        self.style(&name, graph.style, ALL);
        name
    }

    pub fn trail(&mut self, Trail { points, mark, style, .. }: &Trail) -> Option<String> {
        let (class, has) = match (mark, &points[..]) {
            (Mark::Line, _) => ("TPolyLine3D", LINE),
            (Mark::Markers, _) => ("TPolyMarker3D", MARKER),
            // Two corners without any text are the range of a view.
            (Mark::Text(text), [low, high]) if text.text.is_empty() => {
                say!(self, "TView::CreateView(1)->SetRange({}, {});", numbers(*low), numbers(*high));
                return None;
            }
            (Mark::Text(text), _) => {
                let name = self.create(
                    "text",
                    "TAnnotation",
                    &format!("{}, {}", numbers(*points.first()?), quoted(&text.text)),
                );
                self.text_style(&name, text.style, false);
                return Some(name);
            }
        };
        let array = self.array("points", points.iter().flatten().copied());
        let name = self.create("trail", class, &format!("{}, {array}", points.len()));
        self.style(&name, *style, has);
        Some(name)
    }

    pub fn pie(&mut self, pie: &Pie) -> String {
        let values = self.array("values", pie.slices.iter().map(|slice| slice.value));
        let arguments = format!("{}, {}, {}, {values}", quoted(&pie.name), quoted(&pie.title), pie.slices.len());
        let (name, [value, fraction, percent]) = (self.create("pie", "TPie", &arguments), &pie.number_formats);
        let calls = [
            ("SetCircle", numbers([pie.center[0], pie.center[1], pie.radius])),
            ("SetAngularOffset", number(pie.start_angle)),
            ("SetLabelFormat", quoted(&pie.label_format)),
            ("SetValueFormat", quoted(value)),
            ("SetFractionFormat", quoted(fraction)),
            ("SetPercentFormat", quoted(percent)),
            ("SetLabelsOffset", number(pie.label_offset)),
            ("SetHeight", number(pie.height)),
            ("SetAngle3D", number(pie.view_angle)),
        ];
        self.set(&name, &calls.map(|(setter, argument)| (setter, argument, ALWAYS)));
        self.text_style(&name, pie.text, false);
        for (index, slice) in pie.slices.iter().enumerate() {
            let target = &format!("{name}->GetSlice({index})");
            say!(self, "{target}->SetTitle({});", quoted(&slice.label));
            self.set(target, &[("SetRadiusOffset", number(slice.offset), "0".into())]);
            self.style(target, slice.style, AREA);
        }
        name
    }
}
