//! Reads a TEfficiency as the graph, or in two dimensions the histogram, that ROOT would draw for it.

use rootscope_io::Node;

use super::members::{bit, float, int, pair, style, text, whole};
use super::{Parsed, Reader, histogram};
use crate::efficiency::{Method, Trials, curve};
use crate::{Drawable, Framing, Graph};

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
    Ok(curve(total.clone(), Graph { name, framing, style: style(node), attached, ..Graph::default() }, estimate))
}
