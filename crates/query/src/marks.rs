//! What a user marks on the plot of a query, as a cut. The titles of such a plot's axes are its expressions.

use rootscope_model::{Axis, Drawable};

/// The axes of a query's plot that show a value of each row.
fn axes(plot: &Drawable) -> &[Axis] {
    let all = match plot.main() {
        Drawable::Histogram(histogram) => &histogram.axes,
        Drawable::Graph(graph) => &graph.framing.axes,
        Drawable::Scatter(scatter) => &scatter.graph.framing.axes,
        _ => return &[],
    };
    &all[..if all[1].title.is_empty() { 1 } else { 2 }]
}

/// With as many digits as tell a thousandth of `span`.
fn rounded(value: f64, span: f64) -> String {
    let digits = (value.abs().max(span) / span).log10().ceil() as usize + 3;
    let value: f64 = format!("{value:.*e}", digits.min(16)).parse().unwrap_or(value);
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

fn enclosed(expression: &str) -> String {
    let is_simple = expression.chars().all(|letter| letter.is_alphanumeric() || "_.$[]".contains(letter));
    if is_simple { expression.into() } else { format!("({expression})") }
}

/// The condition that rows lie in the ranges of x and y.
pub fn brush_condition(plot: &Drawable, ranges: [Option<[f64; 2]>; 2]) -> Option<String> {
    // Bars that lie on their side have their bins along y.
    let ranges = if axes(plot).len() == 1 { [ranges[0].or(ranges[1]), None] } else { ranges };
    let parts = axes(plot).iter().zip(ranges).filter_map(|(axis, range)| {
        let ([low, high], value) = (range?, enclosed(&axis.title));
        if !axis.categorical {
            return Some(format!("{value}>={} && {value}<{}", rounded(low, high - low), rounded(high, high - low)));
        }
        let label = |bin| axis.label(bin).unwrap_or_default().replace('\\', "\\\\").replace('"', "\\\"");
        Some(format!(
            "({})",
            axis.covering(low, high).map(|bin| format!("{value}==\"{}\"", label(bin))).collect::<Vec<_>>().join(" || ")
        ))
    });
    Some(parts.collect::<Vec<_>>().join(" && ")).filter(|condition| !condition.is_empty())
}

/// The condition that rows lie within an outline, if the plot has numbers on both axes.
pub fn lasso_condition(plot: &Drawable, corners: &[[f64; 2]]) -> Option<String> {
    let [x, y] = axes(plot) else { return None };
    let spans = [0, 1].map(|axis| {
        let values = || corners.iter().map(|corner| corner[axis]);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    });
    let is_valid = corners.len() >= 3 && !x.categorical && !y.categorical && spans.iter().all(|span| span.is_normal());
    let numbers = corners
        .iter()
        .filter(|_| is_valid)
        .map(|[x, y]| format!(",{},{}", rounded(*x, spans[0]), rounded(*y, spans[1])));
    is_valid.then(|| format!("Inside$({},{}{})", x.title, y.title, numbers.collect::<String>()))
}
