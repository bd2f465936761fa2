//! Reads a TAxis.

use rootscope_io::Node;

use super::{Parsed, bit, float, int, whole};
use crate::{Axis, AxisStyle, Binning, Color};

pub(super) fn read(node: Node) -> Parsed<Axis> {
    whole(node)?;
    let bins = node.get("fNbins").int().and_then(|bins| i32::try_from(bins).ok()).filter(|&bins| bins > 0);
    let bins = bins.ok_or("an axis has no bins")? as usize;
    let end = |member| node.get(member).float().filter(|end| end.is_finite()).ok_or("an axis has no finite range");
    let binning = Binning { bins, min: end("fXmin")?, max: end("fXmax")? };
    let variable_edges = node.get("fXbins").floats();
    if !variable_edges.is_empty() && (variable_edges.len() != bins + 1 || !variable_edges.is_sorted()) {
        return Err("the edges of an axis do not match its bins".into());
    }
    // A label's unique ID is its bin.
    let label = |label: Node| (int(label, "fUniqueID", 0) as usize, label.get("fString").text().to_owned());
    let mut labels: Vec<_> =
        node.get("fLabels").items().map(label).filter(|(bin, _)| (1..=bins).contains(bin)).collect();
    labels.sort_by_key(|&(bin, _)| bin);
    let [first, last] = ["fFirst", "fLast"].map(|member| (int(node, member, 0).max(0) as usize).min(bins + 1));
    Ok(Axis {
        binning,
        variable_edges,
        title: node.get("fTitle").text().into(),
        range: (bit(node, 11) && first <= last && last > 0).then_some(first..=last),
        categorical: !labels.is_empty() && int(node, "fBits2", 0) & 2 != 0,
        labels,
        is_time: int(node, "fTimeDisplay", 0) != 0,
        style: style(node),
    })
}

fn style(node: Node) -> AxisStyle {
    let usual = AxisStyle::default();
    // The millions of the divisions hold the number of digits.
    let divisions = int(node, "fNdivisions", usual.divisions);
    AxisStyle {
        divisions: divisions % 1_000_000,
        color: Color(int(node, "fAxisColor", 1)),
        tick_length: float(node, "fTickLength", usual.tick_length),
        label_color: Color(int(node, "fLabelColor", 1)),
        label_font: int(node, "fLabelFont", usual.label_font),
        label_offset: float(node, "fLabelOffset", usual.label_offset),
        label_size: float(node, "fLabelSize", usual.label_size),
        title_color: Color(int(node, "fTitleColor", 1)),
        title_font: int(node, "fTitleFont", usual.title_font),
        title_offset: float(node, "fTitleOffset", usual.title_offset),
        title_size: float(node, "fTitleSize", usual.title_size),
        center_title: bit(node, 12),
        more_log_labels: bit(node, 23),
        no_exponent: bit(node, 17),
        keep_trailing_zeros: bit(node, 7),
        max_digits: Some((divisions / 1_000_000).abs()).filter(|&digits| digits > 0).unwrap_or(usual.max_digits),
    }
}
