//! Graphs, and the collections of graphs and of histograms.

use rootscope_io::Value;
use rootscope_model::{Axis, Binning, Collection, Drawable, ExtraErrors, Framing, Graph, Graph2D, Role};

use super::Builder;
use super::axes::joined_title;
use crate::Result;

/// The range that ROOT gives an axis of graphs: a tenth more on either side, but not across zero.
pub(super) fn usual_range<'a>(graphs: impl Iterator<Item = &'a Graph>, axis: usize) -> [f64; 2] {
    let ends = graphs.flat_map(|graph| {
        graph.points().enumerate().flat_map(move |(at, point)| {
            [point[axis] - graph.error_bar(axis, at).0, point[axis] + graph.error_bar(axis, at).1]
        })
    });
    let [low, high] = ends
        .filter(|end| end.is_finite())
        .fold(None, |all: Option<[f64; 2]>, end| {
            Some(all.map_or([end; 2], |[low, high]| [low.min(end), high.max(end)]))
        })
        .unwrap_or([0.0, 1.0]);
    let margin = if high > low { 0.1 * (high - low) } else { 0.1 * low.abs().max(1.0) };
    [if low >= 0.0 && low < margin { 0.9 * low } else { low - margin }, high + margin]
}

impl Builder {
    fn frame_graphs(&mut self, owner: &Value, framing: &Framing, graphs: &[&Graph]) -> Result<()> {
        let [x, y] = [0, 1].map(|axis| usual_range(graphs.iter().copied(), axis));
        let ([min, max], stored) = (framing.x_range.unwrap_or(x), &framing.axes[0]);
        let is_as_stored = stored.bins() > 1 && framing.x_range == Some(stored.shown_range());
        self.framing(
            owner,
            framing,
            if is_as_stored { stored.clone() } else { Axis::new(Binning { bins: 100, min, max }) },
            Some(y),
        )
    }

    pub fn graph(&mut self, graph: &Graph, own: Option<Value>) -> Result<Value> {
        let own = match own.filter(|own| self.document.node(own).get("fNpoints").int() == Some(graph.x.len() as i64)) {
            Some(own) => own,
            None => self.new_graph(graph)?,
        };
        set!(self, &own, "fName" => &*graph.name, "fNpoints" => graph.x.len(), "fX" => graph.x.clone(), "fY" => graph.y.clone());
        self.update(&own, "fOption", &*graph.option);
        self.style(&own, graph.style);
        set!(self, &own, "fLineWidth" => 100 * graph.exclusion + graph.style.line.width * if graph.exclusion < 0 { -1 } else { 1 });
        self.bits(&own, &[(9, !graph.show_statistics)]);
        self.frame_graphs(&own, &graph.framing, &[graph])?;
        self.attach(&own, &graph.attached).map(|()| own)
    }

    fn new_graph(&mut self, graph: &Graph) -> Result<Value> {
        let errors = [&graph.x_errors, &graph.y_errors];
        let is_symmetric = errors.into_iter().flatten().all(|bars| bars.low == bars.high);
        let class = match graph.role {
            Role::Cut => "TCutG",
            Role::Polar(_) => "TGraphPolar",
            Role::Quantiles(_) => "TGraphQQ",
            Role::Plain if !graph.y_error_kinds.is_empty() => "TGraphMultiErrors",
            Role::Plain if errors.into_iter().flatten().any(|bars| !bars.bends.is_empty()) => "TGraphBentErrors",
            Role::Plain if errors == [&None; 2] => "TGraph",
            Role::Plain if is_symmetric => "TGraphErrors",
            Role::Plain => "TGraphAsymmErrors",
        };
        let own = self.blank(class)?;
        for (axis, letter) in ["X", "Y"].into_iter().enumerate() {
            let (low, high): (Vec<_>, Vec<_>) = (0..graph.x.len()).map(|point| graph.error_bar(axis, point)).unzip();
            let bends = errors[axis].as_ref().map_or(&[][..], |bars| &bars.bends);
            let bent =
                |end: usize| (0..low.len()).map(|point| bends.get(point).map_or(0.0, |both| both[end])).collect();
            for (end, lengths) in
                [("", low.clone()), ("lowd", bent(0)), ("highd", bent(1)), ("low", low.clone()), ("high", high.clone())]
            {
                self.update(&own, &format!("fE{letter}{end}"), lengths);
            }
            if axis == 0 && class == "TGraphMultiErrors" {
                set!(self, &own, "fExL" => low, "fExH" => high);
                self.error_kinds(&own, &graph.y_error_kinds);
            }
        }
        match &graph.role {
            Role::Polar(Some(grid)) => set!(self, &own, "fPolargram" => self.polar_grid(grid)?),
            Role::Quantiles([[x1, y1], [x2, y2]]) => {
                set!(self, &own, "fXq1" => *x1, "fYq1" => *y1, "fXq2" => *x2, "fYq2" => *y2)
            }
            _ => {}
        }
        Ok(own)
    }

    fn error_kinds(&mut self, own: &Value, kinds: &[ExtraErrors]) {
        for (list, class, members) in [
            ("fAttLine", "TAttLine", &["fLineColor", "fLineStyle", "fLineWidth"][..]),
            ("fAttFill", "TAttFill", &["fFillColor", "fFillStyle"]),
        ] {
            let look = |kind: &ExtraErrors| {
                let look = self.document.add(class, members.iter().map(|&member| (member, 0.into())).collect());
                self.style(&look, kind.style);
                look
            };
            set!(self, own, list => Vec::from_iter(kinds.iter().map(look)));
        }
        let (low, high): (Vec<Value>, Vec<Value>) =
            kinds.iter().map(|kind| (kind.bars.low.clone().into(), kind.bars.high.clone().into())).unzip();
        set!(self, own, "fNYErrors" => kinds.len(), "fEyL" => low, "fEyH" => high);
    }

    pub fn graph_in_space(&mut self, graph: &Graph2D, own: Option<Value>) -> Result<Value> {
        let own = own.map_or_else(|| self.new_graph_in_space(graph), Ok)?;
        set!(self, &own, "fName" => &*graph.name, "fTitle" => joined_title(&graph.framing), "fNpoints" => graph.columns[0].len());
        for (member, column) in ["fX", "fY", "fZ"].into_iter().zip(&graph.columns) {
            set!(self, &own, member => column.clone());
        }
        self.limits(&own, graph.framing.limits);
        self.style(&own, graph.style);
        self.attach(&own, &graph.attached).map(|()| own)
    }

    pub fn lose_axes_in_space(&mut self) {
        let notice = "A graph in three dimensions is saved without the ranges and the style of its axes.".to_owned();
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    fn new_graph_in_space(&mut self, graph: &Graph2D) -> Result<Value> {
        let own = self.blank(if graph.errors == [None, None, None] { "TGraph2D" } else { "TGraph2DAsymmErrors" })?;
        for (axis, letter) in ["X", "Y", "Z"].into_iter().enumerate() {
            let (low, high): (Vec<_>, Vec<_>) =
                (0..graph.columns[0].len()).map(|point| graph.error_bar(axis, point)).unzip();
            self.update(&own, &format!("fE{letter}low"), low);
            self.update(&own, &format!("fE{letter}high"), high);
        }
        if graph.framing.axes != Framing::titled(&joined_title(&graph.framing)).axes {
            self.lose_axes_in_space();
        }
        set!(self, &own, "fNpx" => graph.grid[0], "fNpy" => graph.grid[1], "fMargin" => graph.margin, "fZout" => graph.outside);
        Ok(own)
    }

    pub fn collection(&mut self, all: &Collection, own: Option<Value>, class: &str) -> Result<Value> {
        let (own, mut items) = (own.map_or_else(|| self.blank(class), Ok)?, Vec::new());
        self.layers(&all.members, &mut items)?;
        set!(self, &own, "fName" => &*all.name, if class == "THStack" { "fHists" } else { "fGraphs" } => self.list("TList", items));
        let mut objects = all.members.iter().map(|layer| &layer.object);
        if class != "THStack" {
            let graphs =
                objects.filter_map(|object| if let Drawable::Graph(graph) = object { Some(&**graph) } else { None });
            self.frame_graphs(&own, &all.framing, &Vec::from_iter(graphs))?;
            self.attach(&own, &all.attached)?;
        } else if let Some(Drawable::Histogram(first)) =
            objects.next().filter(|first| matches!(first, Drawable::Histogram(own) if own.dimensions == 1))
        {
            let range = all.framing.x_range.map(|[low, high]| first.axes[0].covering(low, high));
            self.framing(&own, &all.framing, Axis { range, ..first.axes[0].clone() }, None)?;
        } else {
            self.limits(&own, all.framing.limits);
            set!(self, &own, "fTitle" => joined_title(&all.framing));
        }
        Ok(own)
    }
}
