//! Reads TGraph and its relatives with error bars.

use rootscope_io::Node;

use super::{Parsed, attachments, axis, int, limit, style, whole};
use crate::{Axis, ErrorBars, Graph};

pub(super) fn read(node: Node) -> Parsed<Graph> {
    whole(node)?;
    let points = int(node, "fNpoints", 0).max(0) as usize;
    let column = |array: Node| {
        let mut values = array.floats();
        values.truncate(points);
        (values.len() == points).then_some(values)
    };
    let coordinates = |member| column(node.get(member)).ok_or(format!("{member} is shorter than its {points} points"));
    // TGraphMultiErrors has a list of arrays for y; the first is the main one.
    let side = |member: &str| {
        let array = node.get(member);
        column(array.items().next().unwrap_or(array)).filter(|_| !array.is_null())
    };
    let bars = |spellings: [(&str, &str); 3]| {
        spellings.into_iter().find_map(|(low, high)| Some(ErrorBars { low: side(low)?, high: side(high)? }))
    };

    let mut left_out = attachments(node);
    if node.get("fEyL").items().count() > 1 {
        left_out.push("the y errors after the first".into());
    }
    if node.has("fEXlowd") {
        left_out.push("the bends of the error bars".into());
    }
    let mut style = style(node);
    // The hundreds of a line's width are the width of an exclusion zone.
    if style.line.width.abs() > 99 {
        style.line.width = (style.line.width % 100).abs();
        left_out.push("the exclusion zone".into());
    }

    let frame = node.get("fHistogram");
    let mut titles = node.get("fTitle").text().split(';');
    let title = titles.next().unwrap_or_default();
    let stored = axis::read(frame.get("fXaxis")).and_then(|x| Ok([x, axis::read(frame.get("fYaxis"))?])).ok();
    let x_range = stored.as_ref().map(|[x, _]| {
        let bins = x.range.clone().unwrap_or(x.inner());
        [x.low_edge(*bins.start()), x.low_edge(bins.end() + 1)]
    });
    let axes = stored.unwrap_or_else(|| {
        let [x, y, _] = Axis::triple(&[]);
        [x, y].map(|axis| Axis { title: titles.next().unwrap_or_default().into(), ..axis })
    });
    Ok(Graph {
        name: node.get("fName").text().into(),
        title: title.into(),
        x: coordinates("fX")?,
        y: coordinates("fY")?,
        x_errors: bars([("fEX", "fEX"), ("fEXlow", "fEXhigh"), ("fExL", "fExH")]),
        y_errors: bars([("fEY", "fEY"), ("fEYlow", "fEYhigh"), ("fEyL", "fEyH")]),
        axes,
        x_range,
        minimum: limit(node, "fMinimum").or(limit(frame, "fMinimum")),
        maximum: limit(node, "fMaximum").or(limit(frame, "fMaximum")),
        option: node.get("fOption").text().into(),
        style,
        left_out,
    })
}
