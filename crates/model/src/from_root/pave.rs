//! Reads every kind of pave, legends among them.

use rootscope_io::Node;

use super::members::{color, corners, flag, float, id, int, listed, pair, style, text, text_style};
use super::{Reader, figure};
use crate::{Content, Legend, LegendEntry, Lines, Pave, PaveOutline, StatisticsChoice, Style};

pub(super) fn read(reader: &mut Reader, node: Node) -> Pave {
    let option = node.get("fOption").text().to_ascii_lowercase();
    // Once a pave has been drawn, it keeps to its share of the pad.
    let was_drawn = flag(node, "fInit");
    let in_pad_shares = was_drawn || option.contains("ndc");
    let [a, b] =
        if was_drawn { [pair(node, "fX1NDC", "fY1NDC"), pair(node, "fX2NDC", "fY2NDC")] } else { corners(node) };
    let sides = option.replace("ndc", "").replace("arc", "").replace("nb", "");
    let side = |low: char, high: char, usual: f64| {
        if sides.contains(low) {
            -1.0
        } else if sides.contains(high) {
            1.0
        } else {
            usual
        }
    };

    let items = listed(node.get("fLines")).filter_map(|line| figure::read(reader, line)).collect();
    let lines = Lines { items, margin: float(node, "fMargin", 0.05), heading: text(node, "fLabel") };
    reader.numbers += 100 * (lines.items.len() + node.get("fPrimitives").items().count());
    let is = |base| reader.is(node, base);
    let content = match node {
        _ if is("TLegend") => Content::Legend(legend(node, (a == b).then_some(a))),
        _ if is("TPaletteAxis") => Content::Palette,
        _ if is("TPaveStats") => Content::Statistics(statistics(node), lines),
        _ if is("TPaveLabel") => Content::Label(lines.heading),
        _ => Content::Lines(lines),
    };
    let outline = match node {
        _ if is("TDiamond") => PaveOutline::Diamond,
        _ if is("TPavesText") => PaveOutline::Pile(int(node, "fNpaves", 5)),
        _ if option.contains("arc") => PaveOutline::Rounded(float(node, "fCornerRadius", 0.0)),
        _ => PaveOutline::Square,
    };
    let (low, high) = ([a[0].min(b[0]), a[1].min(b[1])], [a[0].max(b[0]), a[1].max(b[1])]);
    Pave {
        name: text(node, "fName"),
        // A diamond never moves to shares of the pad.
        corners: if outline == PaveOutline::Diamond { corners(node) } else { [low, high] },
        in_pad_shares: in_pad_shares && outline != PaveOutline::Diamond,
        style: style(node),
        text: text_style(node),
        border: if option.contains("nb") { 0 } else { int(node, "fBorderSize", 4) },
        shadow_color: color(node, "fShadowColor", int(node, "fLineColor", 1)),
        shadow_sides: [side('l', 'r', 1.0), side('b', 't', -1.0)],
        outline,
        content,
    }
}

/// A style has the same members for this as a box.
pub(super) fn statistics(node: Node) -> StatisticsChoice {
    StatisticsChoice {
        statistics: int(node, "fOptStat", 1111),
        fit: int(node, "fOptFit", 0),
        statistics_format: text(node, "fStatFormat"),
        fit_format: text(node, "fFitFormat"),
    }
}

fn legend(node: Node, unplaced: Option<[f64; 2]>) -> Legend {
    let entry = |entry: Node| {
        // An entry looks like its object, as far as that has a line, a fill or a marker.
        let object = entry.get("fObject");
        let of = |member| style(if object.has(member) { object } else { entry });
        let mut style =
            Style { line: of("fLineColor").line, fill: of("fFillColor").fill, marker: of("fMarkerColor").marker };
        style.line.width = (style.line.width % 100).abs();
        LegendEntry {
            label: text(entry, "fLabel"),
            option: entry.get("fOption").text().to_ascii_lowercase(),
            style,
            text: text_style(entry),
            of: id(object),
        }
    };
    Legend {
        entries: listed(node.get("fPrimitives")).map(entry).collect(),
        columns: int(node, "fNColumns", 1).clamp(1, 1000) as usize,
        margin: float(node, "fMargin", 0.25),
        row_gap: float(node, "fEntrySeparation", 0.1),
        column_gap: float(node, "fColumnSeparation", 0.0),
        unplaced,
    }
}
