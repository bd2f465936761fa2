//! Reads a TEfficiency as the graph, or in two dimensions the histogram, that ROOT would draw for it.

use rootscope_io::Node;

use super::members::{bit, float, int, pair, style, text, whole};
use super::{Parsed, Reader, histogram};
use crate::efficiency::{Method, Trials};
use crate::{Drawable, ErrorBars, Framing, Graph, Histogram};

pub(super) fn read(reader: &mut Reader, node: Node) -> Parsed<Drawable> {
    whole(node)?;
    let passed = histogram::read(reader, node.get("fPassedHistogram"))?;
    let total = histogram::read(reader, node.get("fTotalHistogram"))?;
    if passed.sums.len() != total.sums.len() {
        return Err("its two histograms have different bins".into());
    }
    let priors: Vec<_> = node.get("fBeta_bin_params").items().map(|prior| pair(prior, "first", "second")).collect();
    let method = |cell: usize| match int(node, "fStatisticOption", 0) {
        _ if bit(node, 14) => Method::Bayesian {
            prior: priors.get(cell).copied().filter(|_| bit(node, 17)).unwrap_or(pair(
                node,
                "fBeta_alpha",
                "fBeta_beta",
            )),
            at_mode: bit(node, 15),
            shortest: bit(node, 16),
        },
        1 => Method::Normal,
        2 => Method::Wilson,
        3 => Method::AgrestiCoull,
        4 => Method::FeldmanCousins,
        8 => Method::MidP,
        _ => Method::ClopperPearson,
    };
    let level = float(node, "fConfLevel", 0.682_689_492_137);
    let estimate = |cell: usize| {
        let squares = bit(node, 18).then(|| [&passed, &total].map(|histogram| histogram.error(cell).powi(2)));
        method(cell).estimate(Trials { passed: passed.sums[cell], total: total.sums[cell], squares }, level)
    };
    let (name, attached) = (text(node, "fName"), reader.layers(node.get("fFunctions")));
    let mut framing = Framing::titled(node.get("fTitle").text());
    for (axis, stored) in framing.axes.iter_mut().zip(&total.axes).filter(|(axis, _)| axis.title.is_empty()) {
        axis.title.clone_from(&stored.title);
    }
    if total.dimensions > 1 {
        let sums = (0..total.sums.len()).map(|cell| estimate(cell)[1]).collect();
        let (title, style, squares) = (framing.title, style(node), Vec::new());
        let map =
            Histogram { name, title, sums, squares, style, attached, show_statistics: false, moments: None, ..total };
        return Ok(Drawable::Histogram(map.into()));
    }

    let axis = &total.axes[0];
    let mut graph = Graph { name, style: style(node), option: "ap".into(), attached, ..Graph::default() };
    let (mut across, mut up) = (ErrorBars::default(), ErrorBars::default());
    for bin in axis.inner().filter(|&bin| total.sums[bin] != 0.0) {
        let [low, value, high] = estimate(bin);
        graph.x.push(axis.center(bin));
        graph.y.push(value);
        across.low.push(axis.center(bin) - axis.low_edge(bin));
        up.low.push(value - low);
        up.high.push(high - value);
    }
    across.high.clone_from(&across.low);
    if !axis.labels.is_empty() {
        (framing.axes[0], framing.x_range) = (axis.clone(), Some(axis.shown_range()));
    }
    Ok(Drawable::Graph(Graph { framing, x_errors: Some(across), y_errors: Some(up), ..graph }.into()))
}
