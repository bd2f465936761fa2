//! Reads TGraph and its relatives.

use rootscope_io::Node;

use super::members::{bit, int, pair, style, text, whole};
use super::{Parsed, Reader, axis, charts};
use crate::{ErrorBars, ExtraErrors, Graph, Role, Style};

pub(super) fn read(reader: &mut Reader, node: Node) -> Parsed<Graph> {
    whole(node)?;
    let points = int(node, "fNpoints", 0).max(0) as usize;
    let column = |array: Node| {
        let mut values = array.floats();
        values.truncate(points);
        (values.len() == points).then_some(values)
    };
    let coordinates = |member| column(node.get(member)).ok_or(format!("{member} is shorter than its {points} points"));
    let bars = |low: Node, high: Node| {
        (!low.is_null()).then(|| Some(ErrorBars { low: column(low)?, high: column(high)?, bends: Vec::new() }))?
    };
    let along = |axis: &str| {
        let member = |end: &str| node.get(&format!("fE{axis}{end}"));
        let bends = member("lowd").floats().into_iter().zip(member("highd").floats()).map(<[f64; 2]>::from).collect();
        Some(ErrorBars { bends, ..bars(member(""), member("")).or_else(|| bars(member("low"), member("high")))? })
    };
    let kind = |index: usize| {
        let [low, high, line, fill] =
            ["fEyL", "fEyH", "fAttLine", "fAttFill"].map(|list| node.get(list).items().nth(index));
        let style = Style { line: style(line?).line, fill: style(fill?).fill, ..style(node) };
        Some(ExtraErrors { bars: bars(low?, high?)?, style })
    };
    let y_error_kinds: Vec<_> = (0..1000).map_while(kind).collect();
    let (x, y) = (coordinates("fX")?, coordinates("fY")?);
    reader.numbers += points * (2 + y_error_kinds.len());

    // The hundreds of a line's width are the width of an exclusion zone.
    let mut style = style(node);
    let exclusion = style.line.width / 100;
    style.line.width = (style.line.width % 100).abs();
    let grid = Some(node.get("fPolargram")).filter(|grid| !grid.is_null());
    let role = match node {
        _ if reader.is(node, "TCutG") => Role::Cut,
        _ if reader.is(node, "TGraphPolar") => Role::Polar(grid.map(|grid| charts::polar_grid(grid).into())),
        _ if reader.is(node, "TGraphQQ") => Role::Quantiles([pair(node, "fXq1", "fYq1"), pair(node, "fXq2", "fYq2")]),
        _ => Role::Plain,
    };
    let mut framing = axis::framing(node);
    if matches!(role, Role::Quantiles(_)) && framing.x_range.is_none() && !node.get("fF").is_null() {
        (framing.axes[0].title, framing.axes[1].title) = ("theoretical quantiles".into(), "data quantiles".into());
    }
    Ok(Graph {
        name: text(node, "fName"),
        framing,
        x,
        y,
        x_errors: along("X").or_else(|| bars(node.get("fExL"), node.get("fExH"))),
        y_errors: along("Y").or_else(|| Some(y_error_kinds.first()?.bars.clone())),
        y_error_kinds,
        role,
        option: text(node, "fOption"),
        style,
        exclusion,
        show_statistics: !bit(node, 9),
        attached: reader.layers(node.get("fFunctions")),
    })
}
