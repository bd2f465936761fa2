//! Reads TAxis and TGaxis, and the histogram that other objects keep for their frame.

use rootscope_io::Node;

use super::Parsed;
use super::members::{bit, color, corners, flag, float, int, limit, listed, pair, text, text_style, whole};
use crate::{Axis, AxisStyle, Binning, Framing, LabelChange, LabelDirection, Ruler};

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
    let label = |label: Node| (int(label, "fUniqueID", 0) as usize, text(label, "fString"));
    let mut labels: Vec<_> =
        node.get("fLabels").items().map(label).filter(|(bin, _)| (1..=bins).contains(bin)).collect();
    labels.sort_by_key(|&(bin, _)| bin);
    let [first, last] = ["fFirst", "fLast"].map(|member| (int(node, member, 0).max(0) as usize).min(bins + 1));
    Ok(Axis {
        binning,
        variable_edges,
        title: text(node, "fTitle"),
        range: (bit(node, 11) && first <= last && last > 0).then_some(first..=last),
        categorical: !labels.is_empty() && int(node, "fBits2", 0) & 2 != 0,
        labels,
        time_format: flag(node, "fTimeDisplay").then(|| text(node, "fTimeFormat")),
        style: style(node, ["fNdivisions", "fAxisColor", "fTickLength", "fTitleColor", "fTitleFont"]),
    })
}

pub(super) fn triple(histogram: Node) -> Parsed<[Axis; 3]> {
    Ok([read(histogram.get("fXaxis"))?, read(histogram.get("fYaxis"))?, read(histogram.get("fZaxis"))?])
}

/// The two classes have their own names for some members.
fn style(node: Node, [divisions, line_color, tick_length, title_color, title_font]: [&str; 5]) -> AxisStyle {
    let usual = AxisStyle::default();
    // The millions of the divisions hold the number of digits.
    let divisions = int(node, divisions, usual.divisions);
    let directions = [LabelDirection::Level, LabelDirection::Upright, LabelDirection::Falling, LabelDirection::Rising];
    let change = |change: Node| LabelChange {
        number: int(change, "fLabNum", 0),
        value: float(change, "fLabValue", 0.0),
        text: text(change, "fLabText"),
        style: text_style(change),
    };
    AxisStyle {
        divisions: divisions % 1_000_000,
        color: color(node, line_color, 1),
        tick_length: float(node, tick_length, usual.tick_length),
        tick_sides: [bit(node, 9), bit(node, 10)],
        label_color: color(node, "fLabelColor", 1),
        label_font: int(node, "fLabelFont", usual.label_font),
        label_offset: float(node, "fLabelOffset", usual.label_offset),
        label_size: float(node, "fLabelSize", usual.label_size),
        label_direction: directions
            .into_iter()
            .zip(18..)
            .find(|&(_, number)| bit(node, number))
            .map(|(found, _)| found),
        label_changes: listed(node.get("fModLabs")).map(change).collect(),
        title_color: color(node, title_color, 1),
        title_font: int(node, title_font, usual.title_font),
        title_offset: float(node, "fTitleOffset", usual.title_offset),
        title_size: float(node, "fTitleSize", usual.title_size),
        center_title: bit(node, 12),
        center_labels: bit(node, 14),
        flip_title: bit(node, 15),
        whole_numbers: bit(node, 22),
        more_log_labels: bit(node, 23),
        no_exponent: bit(node, 17),
        keep_trailing_zeros: bit(node, 7),
        max_digits: Some((divisions / 1_000_000).abs()).filter(|&digits| digits > 0).unwrap_or(usual.max_digits),
    }
}

pub(super) fn ruler(node: Node) -> Ruler {
    Ruler {
        ends: corners(node),
        in_pad_shares: bit(node, 14),
        range: pair(node, "fWmin", "fWmax"),
        option: text(node, "fChopt"),
        title: text(node, "fTitle"),
        time_format: text(node, "fTimeFormat"),
        grid_length: float(node, "fGridLength", 0.0),
        line_width: int(node, "fLineWidth", 1),
        style: style(node, ["fNdiv", "fLineColor", "fTickSize", "fTextColor", "fTextFont"]),
        function: text(node, "fFunctionName"),
        spacing: Vec::new(),
        follows: None,
    }
}

/// An object's title and limits, with the axes of the histogram that ROOT made when it first drew the object.
pub(super) fn framing(node: Node) -> Framing {
    let (frame, mut framing) = (node.get("fHistogram"), Framing::titled(node.get("fTitle").text()));
    if let Ok(axes) = triple(frame) {
        framing.x_range = Some(axes[0].shown_range());
        framing.axes = axes;
        framing.title = if bit(frame, 17) { String::new() } else { Framing::titled(frame.get("fTitle").text()).title };
    }
    framing.limits = ["fMinimum", "fMaximum"].map(|member| limit(node, member));
    framing.last_range = ["fMinimum", "fMaximum"].map(|member| limit(frame, member));
    framing
}
