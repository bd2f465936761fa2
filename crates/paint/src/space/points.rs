//! Points in space, with their markers and error bars.

use std::sync::Arc;

use rootscope_model::{Axis, Binning, Cloud, Color, Graph2D, Layer, MarkerStyle, Xyz};
use rootscope_scene::{Item, Path, Point, Shape, Stroke};

use super::builder::Builder;
use super::cage::{Cage, Fit};
use super::view::{Space, clip_line, is_inside};
use crate::histogram::{Extremes, Levels, paint_attached};
use crate::options::Options;
use crate::pad::Pad;
use crate::plotted::Source;
use crate::warp::Warp;
use crate::{Scale, paves};

/// More markers than this are drawn kind by kind, not in the order of their points.
const MOST_IN_ORDER: usize = 2000;
/// A back end draws up to this many markers one by one, which those of two colours need.
const MOST_TWO_COLORED: usize = 500;

pub(super) fn extremes(values: &mut dyn Iterator<Item = f64>, log: bool) -> [f64; 2] {
    let found = values
        .filter(|value| value.is_finite())
        .map(|value| value.clamp(-1e300, 1e300))
        .fold(Extremes::NONE, Extremes::with);
    match [if log { found.lowest_positive } else { found.lowest }, found.highest] {
        [low, high] if low > high => [0.0, 1.0],
        [low, high] if low == high && !log => [
            low - 0.01 * low.abs().max(1e-300).max(f64::from(low == 0.0)),
            high + 0.01 * high.abs().max(f64::from(low == 0.0)),
        ],
        range => range,
    }
}

/// Of the points and their error bars.
pub(super) fn ranges(pad: &Pad, graph: &Graph2D) -> [[f64; 2]; 3] {
    [0, 1, 2].map(|axis| {
        let ends = graph.columns[axis].iter().enumerate().flat_map(|(index, value)| {
            let (below, above) = graph.error_bar(axis, index);
            [value - below, *value, value + above]
        });
        extremes(&mut ends.into_iter(), pad.here.log[axis])
    })
}

pub(super) fn note_unplaced(pad: &mut Pad, points: &mut dyn Iterator<Item = Xyz>) {
    let mut counts = [0; 2];
    for point in points {
        if !point.iter().all(|value| value.is_finite()) {
            counts[0] += 1;
        } else if point.iter().zip(pad.here.log).any(|(&value, log)| log && value <= 0.0) {
            counts[1] += 1;
        }
    }
    pad.note_unplaced(counts[0], "points that are not finite");
    pad.note_unplaced(counts[1], "points that are not positive, on a log scale");
}

/// The place and the number of each point that is in the box.
pub(super) fn placed(space: &Space, points: &mut dyn Iterator<Item = Xyz>) -> Vec<(Point, u32)> {
    let shares = points.map(|point| space.shares(point)).zip(0..).filter(|&(shares, _)| is_inside(shares));
    shares.map(|(shares, index)| (space.point(shares), index)).collect()
}

pub(super) fn all(graph: &Graph2D) -> impl Iterator<Item = Xyz> {
    (0..graph.columns[0].len()).map(|index| graph.point(index))
}

/// Markers that each have a style of their own, or none.
pub(super) fn styled(pad: &mut Pad, points: &[(Point, u32)], style: &dyn Fn(&Pad, usize) -> Option<MarkerStyle>) {
    let mut markers: Vec<_> =
        points.iter().filter_map(|&(at, index)| Some((at, style(pad, index as usize)?))).collect();
    if markers.len() > MOST_IN_ORDER {
        markers.iter_mut().for_each(|(_, style)| style.size = (style.size * 10.0).ceil() / 10.0);
        markers.sort_by_cached_key(|(_, style)| (!style.size.to_bits(), pad.rgba(style.color)));
    }
    for alike in markers.chunk_by(|a, b| a.1 == b.1) {
        pad.markers(alike.iter().map(|marker| marker.0), alike[0].1, pad.here.rect);
    }
}

/// White circles with a black rim.
pub(super) fn beads(pad: &mut Pad, points: &[(Point, u32)], size: f64) {
    if points.len() > 10 * MOST_TWO_COLORED {
        let style = MarkerStyle { color: Color::BLACK, shape: 24, size };
        return pad.markers(points.iter().map(|point| point.0), style, pad.here.rect);
    }
    let mut path = Path::default();
    path.circle(Point::default(), 4.0 * size.clamp(0.1, 50.0));
    let bead = Shape { stroke: Some(Stroke::solid([0, 0, 0, 255], 1.0)), ..Shape::filled(path, [255; 4]) };
    let some = |points: &[(Point, u32)]| Item::Markers(bead.clone(), points.iter().map(|point| point.0).collect());
    pad.scene.items.extend(points.chunks(MOST_TWO_COLORED).map(some));
}

pub(super) fn error_bars(pad: &mut Pad, space: &Space, graph: &Graph2D, points: &[(Point, u32)]) {
    let mut builder = Builder::new(pad, space, Vec::new(), Some(graph.style.line));
    for (index, axis) in points.iter().flat_map(|point| (0..3).map(|axis| (point.1 as usize, axis))) {
        let ((below, above), mut ends) = (graph.error_bar(axis, index), [graph.point(index); 2]);
        (ends[0][axis], ends[1][axis]) = (ends[0][axis] - below, ends[1][axis] + above);
        if let Some(ends) = clip_line(ends.map(|end| space.shares(end))).filter(|ends| ends[0] != ends[1]) {
            let [from, to] = ends.map(|end| builder.corner(end, 0.0, 0));
            builder.line(from, to);
        }
    }
    pad.solid(space, &[builder.mesh.into()]);
}

/// For colours that are a fourth value. Zooming z is about the third.
pub(super) fn paint_palette(pad: &mut Pad, levels: &Levels, title: &str, attached: &[Layer]) {
    paves::paint_palette(pad, levels, &Axis { title: title.into(), ..Axis::new(Binning::UNIT) }, attached, false);
    if let Some(region) = pad.here.region {
        pad.regions[region].palette = None;
    }
}

pub(super) fn paint_cloud(pad: &mut Pad, cloud: &Arc<Cloud>, options: &Options) {
    let (graph, usual) = (&cloud.graph, cloud.graph.style.marker);
    let fit = if cloud.colors.is_empty() && cloud.ranges.is_some() { Fit::Loose { ruled: false } } else { Fit::Framed };
    let scales = pad.scales(cloud.ranges.unwrap_or_else(|| ranges(pad, graph)));
    let cage = Cage::open(pad, scales, graph.framing.axes.each_ref().map(Some), fit, options);
    note_unplaced(pad, &mut all(graph));
    let scale = |kept: &mut Option<[f64; 2]>, values: &[f64], log: bool, ends| {
        Scale::new(*kept.get_or_insert_with(|| extremes(&mut values.iter().copied(), log)), log, ends)
    };
    // Those that are drawn over the first share its scales, or the one palette would be wrong for them.
    pad.here.log_colors |= options.log_colors;
    let colors = scale(&mut pad.here.color_range, &cloud.colors, pad.here.log_colors, [0.0, 1.0]);
    let sizes = scale(&mut pad.here.size_range, &cloud.sizes, options.log_sizes, cloud.marker_sizes);
    let points = placed(&cage.space, &mut all(graph));
    let steps = if points.len() > MOST_IN_ORDER { 50 } else { 255 };
    let levels = Levels::on(pad, colors, steps, &[]);
    pad.note_unplaced(
        cloud.colors.iter().filter(|value| !value.is_finite()).count(),
        "points whose colour is not finite",
    );
    styled(pad, &points, &|_, index| {
        let color = match cloud.colors.get(index) {
            Some(value)
                if !value.is_finite() || options.no_empty_bins && !(colors.min..=colors.max).contains(value) =>
            {
                return None;
            }
            Some(&value) => levels.color(value.max(colors.min))?,
            None => usual.color,
        };
        let size = cloud.sizes.get(index).filter(|size| size.is_finite());
        let size = size.map_or(usual.size, |size| sizes.pixel(size.clamp(sizes.min, sizes.max)));
        Some(MarkerStyle { color, size, ..usual })
    });
    paint_attached(pad, &graph.attached, options);
    cage.close(pad);
    if cage.is_new() {
        paves::title(pad, &graph.framing.title);
        if !cloud.colors.is_empty() {
            paint_palette(pad, &levels, &cloud.color_title, &graph.attached);
        }
    }
    pad.here.picks.points = points;
    pad.record(Source::Cloud(cloud.clone()), Warp::None);
}
