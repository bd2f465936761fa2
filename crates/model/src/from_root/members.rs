//! Reads members of simple types, and the attributes that many classes share.

use rootscope_io::Node;

use super::Parsed;
use crate::{Color, FillStyle, LineStyle, MarkerStyle, Style, TextStyle, Xy};

/// Refuses an object that was not read whole: a default in place of a member would be a wrong number.
pub(super) fn whole(node: Node) -> Parsed<()> {
    node.notice().map_or(Ok(()), |notice| Err(notice.into()))
}

pub(super) fn int(node: Node, member: &str, default: i32) -> i32 {
    node.get(member).int().map_or(default, |value| value as i32)
}

pub(super) fn float(node: Node, member: &str, default: f64) -> f64 {
    node.get(member).float().filter(|value| value.is_finite()).unwrap_or(default)
}

pub(super) fn flag(node: Node, member: &str) -> bool {
    int(node, member, 0) != 0
}

pub(super) fn text(node: Node, member: &str) -> String {
    node.get(member).text().into()
}

pub(super) fn pair(node: Node, first: &str, second: &str) -> Xy {
    [first, second].map(|member| float(node, member, 0.0))
}

pub(super) fn corners(node: Node) -> [Xy; 2] {
    [pair(node, "fX1", "fY1"), pair(node, "fX2", "fY2")]
}

pub(super) fn points(node: Node, count: i32) -> Vec<Xy> {
    let points = node.get("fX").floats().into_iter().zip(node.get("fY").floats());
    points.take(count.max(0) as usize).map(Xy::from).collect()
}

pub(super) fn bit(node: Node, number: u32) -> bool {
    node.get("fBits").int().unwrap_or(0) >> number & 1 == 1
}

pub(super) fn id(node: Node) -> Option<u32> {
    node.id().map(|id| id.index() as u32)
}

/// ROOT writes -1111 for a minimum or maximum that is not set.
pub(super) fn limit(node: Node, member: &str) -> Option<f64> {
    node.get(member).float().filter(|&value| value != -1111.0 && value.is_finite())
}

pub(super) fn color(node: Node, member: &str, default: i32) -> Color {
    Color::Numbered(int(node, member, default))
}

/// The line whose members start with `prefix`.
pub(super) fn line(node: Node, prefix: &str) -> LineStyle {
    let [color, dash, width] = ["Color", "Style", "Width"].map(|end| int(node, &format!("{prefix}{end}"), 1));
    LineStyle { color: Color::Numbered(color), dash, width }
}

pub(super) fn fill(node: Node, prefix: &str) -> FillStyle {
    FillStyle { color: color(node, &format!("{prefix}Color"), 0), pattern: int(node, &format!("{prefix}Style"), 1001) }
}

pub(super) fn style(node: Node) -> Style {
    let marker = MarkerStyle {
        color: color(node, "fMarkerColor", 1),
        shape: int(node, "fMarkerStyle", 1),
        size: float(node, "fMarkerSize", 1.0),
    };
    Style { line: line(node, "fLine"), fill: fill(node, "fFill"), marker }
}

pub(super) fn text_style(node: Node) -> TextStyle {
    TextStyle {
        color: color(node, "fTextColor", 1),
        font: int(node, "fTextFont", 42),
        size: float(node, "fTextSize", 0.0),
        align: int(node, "fTextAlign", 11),
        angle: float(node, "fTextAngle", 0.0),
    }
}

/// The objects in one of ROOT's lists.
pub(super) fn listed(list: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    list.items().filter(|item| !item.is_null())
}
