//! A histogram that a query fills: its description, the gathering of its rows, and what it becomes.

use std::collections::HashMap;

use rootscope_model::{
    Binning, Cloud, Column, Drawable, Framing, Graph, Graph2D, Histogram, Layer, MarkerStyle, Parallel, Scatter,
    Spread, Style,
};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::range::{Extent, RangeFinder, Ranging};
use rootscope_batch::tally::{Grid, Scratch, Tally};

/// Cells that a query's histogram may have, flow bins included.
const MAX_CELLS: usize = 1 << 24;
/// Beyond this many rows, single points only hide each other, and the histogram is drawn.
const MAX_POINTS: usize = 250_000;
/// The most rows that a query keeps for an unbinned fit.
const MAX_ROWS: usize = 10_000_000;
const MAX_PARALLEL_VALUES: usize = 10_000_000;
const COLORED_MARKER: MarkerStyle = MarkerStyle { shape: 20, size: 0.4, ..Style::PLAIN.marker };

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlotAxis {
    pub binning: Binning,
    /// Empty if the bins are equal.
    pub edges: Vec<f64>,
    pub ranging: Ranging,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Plot {
    pub name: String,
    pub title: String,
    /// Of each coordinate: the axes, then the value of a profile or the colour.
    pub titles: Vec<String>,
    pub axes: Vec<PlotAxis>,
    pub option: String,
    pub profile: Option<Spread>,
    pub weighted: bool,
    pub normalised: bool,
    /// The rows themselves are kept, for a scatter plot.
    pub has_points: bool,
    /// They are drawn in parallel coordinates. The histogram is that of the first.
    pub is_parallel: bool,
    /// They are kept for the caller.
    pub keeps_rows: bool,
    /// Ranges are chosen from all rows, not as TTree::Draw does it.
    pub surveys_all: bool,
    /// What `>>+` adds to, with the labels of its axes.
    pub earlier: Option<(Tally, Vec<Vec<String>>)>,
}

/// One result of a query.
#[derive(Debug, Clone, PartialEq)]
pub struct Outcome {
    pub histogram: Histogram,
    /// The number of rows that passed the cut.
    pub selected: u64,
    /// The range was chosen, and grows if rows are added outside it.
    pub grows: bool,
    /// What to draw in place of the histogram.
    pub picture: Option<Drawable>,
    /// The values of each coordinate, if they were asked for and are no more than ten million.
    pub rows: Vec<Vec<f64>>,
}

pub(crate) fn check_binnings(binnings: &[Binning]) -> Result<(), Error> {
    if binnings.iter().any(|binning| binning.bins == 0 || !(binning.max - binning.min).is_finite()) {
        return Err(Error::Refused("An axis needs one bin or more, and a finite range".into()));
    }
    if binnings.iter().map(|binning| binning.bins as f64 + 2.0).product::<f64>() > MAX_CELLS as f64 {
        return Err(Error::Refused(format!("A query's histogram can have at most {MAX_CELLS} bins; ask for fewer")));
    }
    Ok(())
}

impl Plot {
    pub fn grid(&self, binnings: &[Binning]) -> Grid {
        let edges = self.axes.iter().map(|axis| axis.edges.clone()).collect();
        Grid { binnings: binnings.to_vec(), edges, is_profile: self.profile.is_some(), weighted: self.weighted }
    }

    pub fn most_points(&self) -> usize {
        match self {
            Self { keeps_rows: true, .. } => MAX_ROWS,
            Self { is_parallel: true, .. } => MAX_PARALLEL_VALUES / self.titles.len(),
            _ => MAX_POINTS,
        }
    }

    pub fn finder(&self) -> RangeFinder {
        let (binnings, ranging): (Vec<_>, Vec<_>) = self.axes.iter().map(|axis| (axis.binning, axis.ranging)).unzip();
        let labels = self.earlier.as_ref().map(|(_, labels)| labels.clone());
        RangeFinder::new(binnings, ranging, self.surveys_all, labels)
    }

    /// Takes the bins of a histogram, and adds to what is in them.
    pub fn start_from(&mut self, earlier: &Histogram, grows: bool) -> Result<(), Error> {
        let refusal = |reason| Err(Error::Refused(format!("Rows cannot be added to {}: {reason}", self.name)));
        if earlier.dimensions == 1 && self.titles.len() == 2 || earlier.dimensions == 2 && self.titles.len() == 3 {
            self.profile = earlier.profile.as_ref().map(|profile| profile.spread);
            self.axes.truncate(if self.profile.is_some() { earlier.dimensions } else { self.axes.len() });
        }
        if earlier.dimensions != self.axes.len() || earlier.profile.is_some() != self.profile.is_some() {
            return refusal("it has another number of dimensions");
        }
        let mut labels = Vec::new();
        for (axis, theirs) in self.axes.iter_mut().zip(&earlier.axes) {
            let names = theirs.inner().map(|bin| theirs.label(bin).unwrap_or_default().into());
            labels.push(if axis.ranging == Ranging::Labels { names.collect() } else { Vec::new() });
            let is_counted = theirs.binning == Binning { min: 0.0, max: theirs.bins() as f64, ..theirs.binning };
            match axis.ranging {
                Ranging::Labels if theirs.labels.is_empty() || !is_counted => {
                    return refusal("its bins are not those of strings");
                }
                Ranging::Labels => {}
                _ => axis.ranging = if grows && !self.surveys_all { Ranging::Grown } else { Ranging::Given },
            }
            (axis.binning, axis.edges) = (theirs.binning, theirs.variable_edges.clone());
        }
        (self.weighted, self.has_points, self.title) = (true, false, earlier.title.clone());
        let binnings: Vec<_> = self.axes.iter().map(|axis| axis.binning).collect();
        self.earlier = Some((Tally::of(self.grid(&binnings), earlier), labels));
        Ok(())
    }

    /// `points` has the values of each coordinate, if they were few enough.
    pub fn outcome(&self, tally: Tally, labels: &[Vec<String>], mut points: Option<Vec<Vec<f64>>>) -> Outcome {
        let selected = tally.rows;
        let mut histogram = tally.into_histogram(&self.name, &self.title, self.profile, self.normalised);
        for (index, (axis, title)) in histogram.axes.iter_mut().zip(&self.titles).enumerate() {
            axis.title = if index < self.axes.len() || self.profile.is_some() { title.clone() } else { String::new() };
        }
        for (axis, labels) in histogram.axes.iter_mut().zip(labels).filter(|(_, labels)| !labels.is_empty()) {
            (axis.labels, axis.categorical) = ((1..).zip(labels.iter().cloned()).collect(), true);
        }
        // In a box, titles at the usual distance would lie on the labels.
        for (axis, offset) in histogram.axes.iter_mut().zip([1.9, 1.9, 1.3]).filter(|_| self.axes.len() == 3) {
            axis.style.title_offset = offset;
        }
        histogram.option.clone_from(&self.option);
        let rows = points.take_if(|_| self.keeps_rows).unwrap_or_default();
        let picture = self.has_points.then(|| match points {
            Some(points) if self.is_parallel => {
                let columns =
                    self.titles.iter().cloned().zip(points).map(|(name, values)| Column { name, values }).collect();
                Drawable::Parallel(Parallel { title: self.title.clone(), columns }.into())
            }
            Some(points) if self.axes.len() == 3 => self.cloud(&histogram, points),
            Some(points) => self.scatter(&histogram, points),
            None if self.is_parallel => {
                Drawable::Unpainted(format!("parallel coordinates of more than {} rows; add a cut", self.most_points()))
            }
            None => {
                let what =
                    format!("single points or their colours, since there are more than {MAX_POINTS}; these are counts");
                let attached = vec![Layer::new(Drawable::Unpainted(what), "")];
                Drawable::Histogram(Histogram { attached, option: "colz".into(), ..histogram.clone() }.into())
            }
        });
        let grows = self.axes.iter().any(|axis| axis.ranging != Ranging::Given);
        Outcome { histogram, selected, grows, picture, rows }
    }

    fn cloud(&self, histogram: &Histogram, points: Vec<Vec<f64>>) -> Drawable {
        let mut points = points.into_iter();
        let framing = Framing { title: self.title.clone(), axes: histogram.axes.clone(), ..Framing::default() };
        let mut graph = Graph2D::new(&self.name, framing, std::array::from_fn(|_| points.next().unwrap_or_default()));
        let colors = points.next().unwrap_or_default();
        if !colors.is_empty() {
            graph.style.marker = COLORED_MARKER;
        }
        let ranges = Some(histogram.axes.each_ref().map(|axis| [axis.binning.min, axis.binning.max]));
        let color_title = self.titles.get(3).cloned().unwrap_or_default();
        Drawable::Cloud(Cloud { graph, ranges, colors, color_title, sizes: Vec::new(), marker_sizes: [1.0; 2] }.into())
    }

    fn scatter(&self, histogram: &Histogram, mut points: Vec<Vec<f64>>) -> Drawable {
        let [x, y] = [0, 1].map(|axis| [histogram.axes[axis].binning.min, histogram.axes[axis].binning.max]);
        let mut framing =
            Framing { title: self.title.clone(), x_range: Some(x), last_range: y.map(Some), ..Framing::titled("") };
        for (axis, title) in
            framing.axes.iter_mut().zip([&self.titles[0], &self.titles[1], &self.titles[self.titles.len() - 1]])
        {
            axis.title.clone_from(title);
        }
        let mut more = points.split_off(2);
        let (y, x) = (points.remove(1), points.remove(0));
        let mut graph = Graph {
            name: self.name.clone(),
            framing,
            x,
            y,
            option: "p".into(),
            style: Style::PLAIN,
            ..Graph::default()
        };
        let Some(colors) = more.pop() else { return Drawable::Graph(graph.into()) };
        graph.style.marker = COLORED_MARKER;
        Drawable::Scatter(Scatter { graph, colors, sizes: Vec::new(), marker_sizes: [1.0; 2], margin: 0.0 }.into())
    }
}

/// Numbers the strings of each axis as they come.
#[derive(Default)]
pub(crate) struct Labels {
    numbers: [HashMap<String, usize>; 4],
    texts: [Vec<String>; 4],
}

impl Labels {
    pub fn new(known: &[Vec<String>]) -> Self {
        let mut labels = Self::default();
        for (axis, texts) in known.iter().enumerate() {
            (labels.numbers[axis], labels.texts[axis]) = (texts.iter().cloned().zip(0..).collect(), texts.clone());
        }
        labels
    }

    /// The middle of a string's bin, where bins are 1 wide from 0.
    pub fn center(&mut self, axis: usize, bytes: &[u8]) -> f64 {
        let known = std::str::from_utf8(bytes).ok().and_then(|text| self.numbers[axis].get(text).copied());
        let number = known.unwrap_or_else(|| {
            *self.numbers[axis].entry(rootscope_io::text(bytes)).or_insert_with_key(|text| {
                self.texts[axis].push(text.clone());
                self.texts[axis].len() - 1
            })
        });
        number as f64 + 0.5
    }
}

/// What a task is to find out about one plot, and then what it found.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Findings {
    pub tally: Option<Tally>,
    pub extent: Option<Extent>,
    /// Is led through the rows one by one.
    pub finder: Option<RangeFinder>,
    /// The values of each coordinate; none once there are too many.
    pub points: Vec<Vec<f64>>,
    pub most_points: usize,
}

pub(crate) struct Collector {
    pub findings: Findings,
    scratch: Scratch,
    /// For each axis of strings, whether a selected row has had each.
    seen: [Vec<bool>; 3],
}

impl Collector {
    pub fn new(mut findings: Findings) -> Self {
        findings.tally.iter_mut().for_each(Tally::allocate);
        Self { findings, scratch: Scratch::default(), seen: Default::default() }
    }

    pub fn add(&mut self, coordinates: &[&[f64]], weights: Option<&[f64]>, labels: &Labels) -> Result<(), Error> {
        let Findings { tally, extent, finder, points, most_points } = &mut self.findings;
        if let Some(tally) = tally {
            tally.fill(coordinates, weights, &mut self.scratch);
        }
        if let Some(extent) = extent {
            extent.add(coordinates);
            for (axis, seen) in self.seen.iter_mut().enumerate().filter(|(axis, _)| !labels.texts[*axis].is_empty()) {
                seen.resize(labels.texts[axis].len(), false);
                let new =
                    coordinates[axis].iter().filter(|&&center| !std::mem::replace(&mut seen[center as usize], true));
                extent.add_labels(axis, new.map(|&center| &labels.texts[axis][center as usize]))?;
            }
        }
        if let Some(finder) = finder {
            finder.follow(coordinates);
        }
        points.iter_mut().zip(coordinates).for_each(|(points, values)| points.extend_from_slice(values));
        if points.first().is_some_and(|points| points.len() > *most_points) {
            points.clear();
        }
        Ok(())
    }
}
