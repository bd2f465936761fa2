//! The result of a plan: as JSON, as the objects of a file, and packed for another process.

use std::collections::HashSet;

use rootscope_engine::{Data, Engine, Floats, Packed, Reply, Request, Target};
use rootscope_model::{Binning, Drawable, Histogram};
use rootscope_query::Outcome;
use rootscope_save::Item;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::rounds::{pack, unpack};
use crate::{Error, Result};

#[derive(Debug, Clone, PartialEq)]
pub struct Answer {
    pub plots: Vec<Outcome>,
    /// Each filter's name, how many entries reached it, and how many passed.
    pub cut_flow: Vec<(String, u64, u64)>,
    /// How many were gone through.
    pub entries: u64,
    pub skipped: Vec<Skipped>,
    /// About files that were read in doubt.
    pub notices: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Skipped {
    pub file: String,
    pub cause: String,
}

/// The numbers of a histogram or a graph.
pub fn data(object: &Drawable) -> Result<Data> {
    let request = Request::Data(Target::Computed(Packed(object.clone())));
    match pollster::block_on(Engine::default().serve(0, &Default::default(), request)) {
        Ok(Reply::Data(data)) => Ok(data),
        _ => Err(Error::request("Only histograms and graphs have data.")),
    }
}

/// [`data`], with the names that the JavaScript API has.
pub fn data_json(object: &Drawable) -> Result<Value> {
    Ok(match data(object)? {
        Data::Histogram { edges, values, errors, entries, mean, std_dev } => {
            let edges: Vec<_> = edges.into_iter().map(|Floats(edges)| edges).collect();
            json!({ "edges": edges, "values": values.0, "errors": errors.0, "entries": entries, "mean": mean, "stdDev": std_dev })
        }
        Data::Graph { x, y, x_error_low, x_error_high, y_error_low, y_error_high } => json!({
            "x": x.0, "y": y.0,
            "xErrorLow": x_error_low.0, "xErrorHigh": x_error_high.0, "yErrorLow": y_error_low.0, "yErrorHigh": y_error_high.0,
        }),
        Data::Graph2D { x, y, z } => json!({ "x": x.0, "y": y.0, "z": z.0 }),
        Data::Scatter { x, y, color, size } => json!({ "x": x.0, "y": y.0, "color": color.0, "size": size.0 }),
        Data::Cloud { x, y, z, color, size } => {
            json!({ "x": x.0, "y": y.0, "z": z.0, "color": color.0, "size": size.0 })
        }
    })
}

/// A histogram with a named bin for each count.
fn labelled(title: &str, counts: Vec<(String, f64)>) -> Histogram {
    let mut histogram =
        Histogram::new("", title, &[Binning { bins: counts.len(), min: 0.0, max: counts.len() as f64 }]);
    histogram.sums = [0.0].into_iter().chain(counts.iter().map(|(_, count)| *count)).chain([0.0]).collect();
    (histogram.entries, histogram.moments) = (histogram.sums.iter().sum(), None);
    histogram.axes[0].labels = (1..).zip(counts.into_iter().map(|(label, _)| label)).collect();
    histogram.axes[0].categorical = true;
    histogram
}

impl Answer {
    pub fn to_json(&self) -> String {
        let plot = |Outcome { histogram, selected, .. }: &Outcome| {
            let mut plot = data_json(&Drawable::Histogram(histogram.clone().into())).unwrap_or_default();
            (plot["name"], plot["title"]) = (histogram.name.clone().into(), histogram.title.clone().into());
            (plot["className"], plot["selected"]) = (histogram.class_name().into(), (*selected).into());
            if histogram.axes.iter().any(|axis| !axis.labels.is_empty()) {
                let labels = histogram
                    .binned_axes()
                    .iter()
                    .map(|axis| axis.inner().filter_map(|bin| axis.label(bin)).collect::<Value>());
                plot["labels"] = labels.collect();
            }
            plot
        };
        let cut_flow =
            self.cut_flow.iter().map(|(name, all, passed)| json!({ "name": name, "all": all, "passed": passed }));
        let (plots, cut_flow): (Value, Value) = (self.plots.iter().map(plot).collect(), cut_flow.collect());
        json!({ "plots": plots, "cutFlow": cut_flow, "entries": self.entries, "skipped": self.skipped, "notices": self.notices }).to_string()
    }

    /// Each plot under a name of its own that a key can have; then `cutflow` and `skipped`, if there are any.
    pub fn items(&self) -> Vec<(String, Item)> {
        let mut all: Vec<_> =
            self.plots.iter().map(|plot| (plot.histogram.name.clone(), plot.histogram.clone())).collect();
        if let Some((_, reached, _)) = self.cut_flow.first() {
            let passed = self.cut_flow.iter().map(|(name, _, passed)| (name.clone(), *passed as f64));
            let counts = [("all".into(), *reached as f64)].into_iter().chain(passed);
            all.push(("cutflow".into(), labelled("Entries that pass each filter", counts.collect())));
        }
        if !self.skipped.is_empty() {
            let files = self.skipped.iter().map(|skipped| (skipped.file.clone(), 1.0));
            all.push(("skipped".into(), labelled("Files that could not be read", files.collect())));
        }
        let mut taken = HashSet::new();
        let item = |(name, mut histogram): (String, Histogram)| {
            let plain = name.replace(['/', ';'], "_");
            let mut names = [plain.clone()].into_iter().chain((2..).map(|number| format!("{plain}_{number}")));
            histogram.name = names.find(|name| taken.insert(name.clone())).unwrap_or_default();
            (histogram.name.clone(), Item::Computed(Packed(Drawable::Histogram(histogram.into()))))
        };
        all.into_iter().map(item).collect()
    }

    pub fn pack(&self) -> Vec<u8> {
        let plots =
            self.plots.iter().map(|plot| (&plot.histogram, plot.selected, plot.grows, &plot.picture, &plot.rows));
        pack(&(plots.collect::<Vec<_>>(), &self.cut_flow, self.entries, &self.skipped, &self.notices))
    }

    pub fn unpack(bytes: &[u8]) -> Result<Self> {
        let (plots, cut_flow, entries, skipped, notices): (Vec<_>, _, _, _, _) = unpack(bytes)?;
        let plot = |(histogram, selected, grows, picture, rows)| Outcome { histogram, selected, grows, picture, rows };
        Ok(Self { plots: plots.into_iter().map(plot).collect(), cut_flow, entries, skipped, notices })
    }
}
