//! The rarer kinds of plot, which are only ever made anew: pies, polygons, scatter plots, polar grids and trails.

use rootscope_io::Value;
use rootscope_model::{Binning, Cloud, Framing, Graph, Mark, Pie, PolarGrid, PolyBin, PolyHistogram, Scatter, Trail};

use super::Builder;
use super::axes::{MEMBERS, joined_title, set_bins};
use super::histogram::set_moments;
use crate::Result;

/// TH2Poly's sums start with those of the regions round its bins.
const OUTER_REGIONS: usize = 9;

impl Builder {
    pub fn pie(&mut self, pie: &Pie) -> Result<Value> {
        let (own, mut slices) = (self.blank("TPie")?, Vec::new());
        for (at, slice) in pie.slices.iter().enumerate() {
            let piece = self.blank("TPieSlice")?;
            set!(self, &piece, "fName" => format!("Slice{at}"), "fTitle" => &*slice.label, "fPie" => own.clone());
            set!(self, &piece, "fValue" => slice.value, "fRadiusOffset" => slice.offset);
            self.style(&piece, slice.style);
            slices.push(piece);
        }
        let [value, fraction, percent] = pie.number_formats.clone();
        set!(self, &own, "fName" => &*pie.name, "fTitle" => &*pie.title, "fNvals" => slices.len(), "fPieSlices" => slices);
        set!(self, &own, "fX" => pie.center[0], "fY" => pie.center[1], "fRadius" => pie.radius);
        set!(self, &own, "fAngularOffset" => pie.start_angle, "fHeight" => pie.height, "fAngle3D" => pie.view_angle);
        set!(self, &own, "fLabelFormat" => &*pie.label_format, "fLabelsOffset" => pie.label_offset);
        set!(self, &own, "fValueFormat" => value, "fFractionFormat" => fraction, "fPercentFormat" => percent);
        self.text_style(&own, pie.text);
        Ok(own)
    }

    /// ROOT finds bins through a grid of cells. This has one cell, which lists them all.
    pub fn polygons(&mut self, PolyHistogram { base, bins }: &PolyHistogram) -> Result<Value> {
        let (own, mut items) = (self.blank("TH2Poly")?, Vec::new());
        for (at, bin) in bins.iter().enumerate() {
            items.push((self.polygon(at + 1, bin)?, String::new()));
        }
        for ((axis, member), step) in base.axes.iter().zip(MEMBERS).zip(["fStepX", "fStepY"]) {
            let (target, Binning { min, max, .. }) =
                (self.document.node(&own).get(member).value().clone(), axis.binning);
            set_bins(&mut self.document, &target, axis);
            set!(self, &own, step => max - min);
        }
        set_moments(&mut self.document, &own, base);
        let squares = [0.0; OUTER_REGIONS].into_iter().chain(bins.iter().map(|bin| bin.error * bin.error));
        set!(self, &own, "fNcells" => OUTER_REGIONS + bins.len(), "fSumw2" => Vec::from_iter(squares));
        set!(self, &own, "fIsEmpty" => vec![Value::from(bins.is_empty())], "fCompletelyInside" => vec![Value::from(false)]);
        set!(self, &own, "fCells" => vec![self.list("TList", items.clone())], "fBins" => self.list("TList", items));
        self.histogram_looks(base, &own).map(|()| own)
    }

    fn polygon(&mut self, number: usize, bin: &PolyBin) -> Result<Value> {
        let (own, mut parts) = (self.blank("TH2PolyBin")?, Vec::new());
        for outline in &bin.outlines {
            let (x, y) = outline.iter().copied().map(<(f64, f64)>::from).unzip();
            let graph = Graph { name: bin.name.clone(), x, y, style: bin.style, ..Graph::default() };
            parts.push((self.graph(&graph, None)?, String::new()));
        }
        let shape = if let [(part, _)] = &parts[..] {
            part.clone()
        } else {
            let all = self.blank("TMultiGraph")?;
            set!(self, &all, "fName" => &*bin.name, "fGraphs" => self.list("TList", parts));
            all
        };
        set!(self, &own, "fNumber" => number, "fPoly" => shape, "fContent" => bin.value);
        Ok(own)
    }

    pub fn scatter(&mut self, Scatter { graph, colors, sizes, marker_sizes, margin }: &Scatter) -> Result<Value> {
        let own = self.blank("TScatter")?;
        set!(self, &own, "fName" => &*graph.name, "fTitle" => joined_title(&graph.framing), "fMargin" => *margin);
        set!(self, &own, "fNpoints" => graph.x.len(), "fGraph" => self.graph(graph, None)?);
        if graph.framing != Framing::titled(&joined_title(&graph.framing)) {
            self.notices.push("A scatter plot is saved without the ranges and the style of its axes.".into());
        }
        self.style(&own, graph.style);
        Ok(self.marked(own, colors, sizes, *marker_sizes))
    }

    pub fn cloud(
        &mut self,
        Cloud { graph, ranges, colors, color_title, sizes, marker_sizes }: &Cloud,
    ) -> Result<Value> {
        if ranges.is_some() {
            self.lose_axes_in_space();
        }
        let (own, axes) = (self.blank("TScatter2D")?, &graph.framing.axes);
        let titles = [&graph.framing.title, &axes[0].title, &axes[1].title, &axes[2].title, color_title];
        set!(self, &own, "fName" => &*graph.name, "fTitle" => titles.map(|title| title.replace(';', "#;")).join(";"));
        set!(self, &own, "fNpoints" => graph.columns[0].len(), "fGraph" => self.graph_in_space(graph, None)?);
        self.style(&own, graph.style);
        Ok(self.marked(own, colors, sizes, *marker_sizes))
    }

    fn marked(&mut self, own: Value, colors: &[f64], sizes: &[f64], [least, most]: [f64; 2]) -> Value {
        set!(self, &own, "fColor" => colors.to_vec(), "fSize" => sizes.to_vec());
        set!(self, &own, "fMinMarkerSize" => least, "fMaxMarkerSize" => most);
        own
    }

    pub fn polar_grid(&mut self, grid: &PolarGrid) -> Result<Value> {
        let own = self.blank("TGraphPolargram")?;
        set!(self, &own, "fRwrmin" => grid.radii[0], "fRwrmax" => grid.radii[1]);
        set!(self, &own, "fRwtmin" => grid.angles[0], "fRwtmax" => grid.angles[1], "fRadian" => grid.in_radians);
        set!(self, &own, "fNdivRad" => grid.divisions[0], "fNdivPol" => grid.divisions[1]);
        set!(self, &own, "fAxisAngle" => grid.axis_angle, "fTickpolarSize" => grid.tick_length);
        for ((which, labels), offset) in ["Radial", "Polar"].into_iter().zip(grid.labels).zip(grid.label_offsets) {
            self.update_color(&own, &format!("f{which}LabelColor"), labels.color);
            self.update(&own, &format!("f{which}LabelFont"), labels.font);
            self.update(&own, &format!("f{which}TextSize"), labels.size);
            self.update(&own, &format!("f{which}Offset"), offset);
        }
        self.bits(&own, &[(14, grid.turned_labels)]);
        self.line(&own, "fLine", grid.line);
        Ok(own)
    }

    pub fn trail(&mut self, Trail { name, points, mark, style }: &Trail) -> Result<Value> {
        let own = self.blank(match mark {
            Mark::Line => "TPolyLine3D",
            Mark::Markers => "TPolyMarker3D",
            Mark::Text(_) => "TAnnotation",
        })?;
        self.update(&own, "fName", &**name);
        self.style(&own, *style);
        if let Mark::Text(text) = mark {
            let [x, y, z] = points.first().copied().unwrap_or_default();
            set!(self, &own, "fTitle" => &*text.text, "fX" => x, "fY" => y, "fZ" => z);
            self.text_style(&own, text.style);
        } else {
            set!(self, &own, "fN" => points.len(), "fP" => points.as_flattened().to_vec());
            self.update(&own, "fLastPoint", points.len() as i64 - 1);
        }
        Ok(own)
    }
}
