//! Graphs of two variables: their Delaunay triangles, and the histogram that those are interpolated on.

use std::sync::Arc;

use rootscope_model::{Binning, Color, Graph2D, Histogram, LineStyle, MarkerStyle, Style};
use rootscope_scene::{Mesh, Path};

use super::builder::{Builder, even_bands, level_bands, level_lines};
use super::cage::{Cage, Fit};
use super::relief::MOST_OUTLINED;
use super::view::{Space, clip_line, clip_polygon};
use super::{points, trails};
use crate::histogram::{self, Levels, paint_attached};
use crate::options::{Options, Relief};
use crate::pad::Pad;
use crate::plotted::Source;
use crate::warp::Warp;
use crate::{paves, thinning};

/// The numbers of the points at the corners of each triangle. As in ROOT, x and y count as equally long.
fn triangulate(graph: &Graph2D) -> Vec<[usize; 3]> {
    let known: Vec<_> =
        points::all(graph).enumerate().filter(|(_, point)| point.iter().all(|value| value.is_finite())).collect();
    let [x, y] = [0, 1].map(|axis| points::extremes(&mut known.iter().map(|(_, point)| point[axis]), false));
    let share = |value: f64, [low, high]: [f64; 2]| (value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0);
    let plane: Vec<_> =
        known.iter().map(|(_, point)| delaunator::Point { x: share(point[0], x), y: share(point[1], y) }).collect();
    if !plane.iter().all(|point| (point.x + point.y).is_finite()) {
        return Vec::new();
    }
    let found = delaunator::triangulate(&plane).triangles;
    // Points on one line but for rounding give slivers.
    let has_area = |corners: &&[usize; 3]| {
        let [a, b, c] = corners.map(|corner| &plane[corner]);
        ((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)).abs() > 1e-14
    };
    found.as_chunks().0.iter().filter(has_area).map(|corners| corners.map(|corner| known[corner].0)).collect()
}

/// Whether two points have the same x and y, and differ in z.
fn has_clashes(graph: &Graph2D) -> bool {
    let mut all: Vec<_> = points::all(graph).map(|point| point.map(|value| (value + 0.0).to_bits())).collect();
    all.sort_unstable();
    all.windows(2).any(|pair| pair[0][..2] == pair[1][..2] && pair[0][2] != pair[1][2])
}

/// The height of the triangles at the centre of each bin.
fn interpolate(graph: &Graph2D, triangles: &[[usize; 3]], ranges: [[f64; 2]; 3]) -> Histogram {
    let binnings = [0, 1].map(|axis| Binning { bins: graph.grid[axis], min: ranges[axis][0], max: ranges[axis][1] });
    let mut histogram = Histogram::new(&graph.name, "", &binnings);
    for (axis, own) in histogram.axes.iter_mut().zip(&graph.framing.axes) {
        (axis.title, axis.style) = (own.title.clone(), own.style.clone());
    }
    histogram.sums.fill(graph.outside);
    // In units of bins, where the centre of the first is 1.
    let place = |axis: usize, value: f64| (value - ranges[axis][0]) / histogram.axes[axis].width(1) + 0.5;
    let corners: Vec<_> = points::all(graph).map(|[x, y, z]| [place(0, x), place(1, y), z]).collect();
    let bins = |axis: usize, low: f64, high: f64| {
        ((low - 1e-9).ceil() as usize).max(1)..=((high + 1e-9) as usize).min(graph.grid[axis])
    };
    for [a, b, c] in triangles.iter().map(|triangle| triangle.map(|corner| corners[corner])) {
        for row in bins(1, a[1].min(b[1]).min(c[1]), a[1].max(b[1]).max(c[1])) {
            let crossings = [(a, b), (b, c), (c, a)].into_iter().filter_map(|(from, to)| {
                let share = (row as f64 - from[1]) / (to[1] - from[1]);
                (-1e-9..=1.0 + 1e-9).contains(&share).then(|| super::view::mix(from, to, share))
            });
            let by_x = |a: &[f64; 3], b: &[f64; 3]| a[0].total_cmp(&b[0]);
            let (Some(left), Some(right)) = (crossings.clone().min_by(by_x), crossings.max_by(by_x)) else { continue };
            for column in bins(0, left[0], right[0]) {
                let share = ((column as f64 - left[0]) / (right[0] - left[0]).max(1e-12)).clamp(0.0, 1.0);
                histogram.sums[column + (graph.grid[0] + 2) * row] = left[2] + share * (right[2] - left[2]);
            }
        }
    }
    let inner = histogram.axes[1].inner().flat_map(|y| (1..=graph.grid[0]).map(move |x| [x, y, 0]));
    let lowest = inner.map(|bins| histogram.sums[histogram.cell(bins)]).fold(f64::MAX, f64::min);
    histogram.minimum = graph.framing.limits[0].or((ranges[2][0] < lowest).then_some(ranges[2][0]));
    histogram.maximum = graph.framing.limits[1].or(Some(ranges[2][1]));
    histogram
}

pub(super) fn paint(pad: &mut Pad, graph: &Arc<Graph2D>, options: &Options) {
    // In a canvas, ROOT leaves out a graph's fitted function.
    let mut options =
        Options { no_functions: options.no_functions || !pad.here.model.layers.is_empty(), ..options.clone() };
    let has_marks = options.markers || options.beads || options.line || options.errors.is_some();
    // Alone and without an option, ROOT shows a flat map; over a plot in space, the points are what can be shown.
    options.markers |= !has_marks && options.relief.is_none() && options.same && pad.space().is_some();
    let has_marks = has_marks || options.markers;
    let mut ranges = points::ranges(pad, graph);
    for (range, log) in ranges.iter_mut().zip(pad.here.log).take(2) {
        let room = graph.margin * (range[1] - range[0]);
        *range = [if log && range[0] <= room { range[0] } else { range[0] - room }, range[1] + room];
    }
    points::note_unplaced(pad, &mut points::all(graph));

    let mut surface = None;
    if options.relief.is_some() || !has_marks {
        let triangles = triangulate(graph);
        if triangles.is_empty() {
            pad.note(format!("The points of \"{}\" span no area in x and y, so they have no surface.", graph.name));
            (options.relief, options.markers) = (None, true);
        } else {
            if has_clashes(graph) {
                pad.note("Where points have the same x and y, the surface goes through one of them.");
            }
            surface = Some((interpolate(graph, &triangles, ranges), triangles));
        }
    }
    match surface {
        Some((map, triangles)) if !matches!(options.relief, Some(Relief::Triangles(_))) => {
            let plain = Options { markers: false, errors: None, ..options.clone() };
            if options.traced && options.relief.is_none() {
                contours(pad, graph, &map, &triangles, &plain);
            } else {
                histogram::paint_contents(pad, &map, graph.style, &plain);
            }
            pad.record(Source::Samples(map.into()), Warp::None);
            if let Some(space) = pad.space().filter(|_| has_marks) {
                marks(pad, &space, graph, &Levels::new(pad, ranges[2], pad.theme.contours, &[]), &options);
            }
            paint_attached(pad, &graph.attached, &options);
        }
        surface => {
            let floor = surface.as_ref().filter(|(map, _)| map.minimum.is_none() && !pad.here.log[2]);
            ranges[2][0] = floor.map_or(ranges[2][0], |_| graph.outside.min(ranges[2][0]));
            ranges[2] = [0, 1].map(|end| graph.framing.limits[end].unwrap_or(ranges[2][end]));
            let cage =
                Cage::open(pad, pad.scales(ranges), graph.framing.axes.each_ref().map(Some), Fit::Framed, &options);
            let (space, levels) = (cage.space, Levels::new(pad, ranges[2], pad.theme.contours, &[]));
            if let (Some((_, triangles)), Some(Relief::Triangles(kind))) = (surface, options.relief) {
                let meshes = pad.meshes([0.0; 3], &mut |pad| vec![mesh(pad, &space, graph, &triangles, kind, &levels)]);
                pad.here.picks.solid = Some((pad.solid(&space, &meshes), 0));
            }
            marks(pad, &space, graph, &levels, &options);
            paint_attached(pad, &graph.attached, &options);
            cage.close(pad);
            if options.palette {
                paves::paint_palette(pad, &levels, &graph.framing.axes[2], &graph.attached, false);
            }
        }
    }
    if !options.same {
        paves::title(pad, &graph.framing.title);
        paves::of_fit(pad, &graph.attached);
    }
}

fn marks(pad: &mut Pad, space: &Space, graph: &Arc<Graph2D>, levels: &Levels, options: &Options) {
    let (mut shown, style) = (points::placed(space, &mut points::all(graph)), graph.style);
    if let Some((solid, _)) = pad.here.picks.solid.as_ref().filter(|_| options.markers || options.beads) {
        let shows = solid.shows();
        shown.retain(|&(_, index)| shows(space.system.place(space.shares(graph.point(index as usize)))));
    }
    if options.line {
        trails::line(pad, space, &mut points::all(graph), style.line);
    }
    if options.errors.is_some() {
        points::error_bars(pad, space, graph, &shown);
    }
    if options.beads {
        points::beads(pad, &shown, style.marker.size);
    } else if options.markers {
        let color =
            |index: usize| levels.color(graph.columns[2][index].max(levels.scale.min)).filter(|_| options.colors);
        points::styled(pad, &shown, &|_, index| {
            Some(MarkerStyle { color: color(index).unwrap_or(style.marker.color), ..style.marker })
        });
    }
    if options.markers || options.beads || pad.here.picks.solid.is_none() {
        pad.here.picks.points = shown;
    }
    pad.record(Source::Graph2D(graph.clone()), Warp::None);
}

/// `kind` is the number of the option, or none for bare lines.
fn mesh(
    pad: &Pad,
    space: &Space,
    graph: &Graph2D,
    triangles: &[[usize; 3]],
    kind: Option<u32>,
    levels: &Levels,
) -> Mesh {
    let (bands, is_outlined) = match kind {
        Some(1) => (level_bands(space, levels), triangles.len() <= 2 * MOST_OUTLINED),
        Some(2) => (level_bands(space, levels), false),
        _ => (even_bands(&[pad.rgba(graph.style.fill.color)]), true),
    };
    let mut builder = Builder::new(pad, space, bands, is_outlined.then_some(graph.style.line));
    let mut sides = Vec::new();
    for triangle in triangles {
        let corners = triangle.map(|corner| space.shares(graph.point(corner)));
        let corner = |shares: [f64; 3]| {
            let distance = |own: &usize| (corners[*own][0] - shares[0]).abs() + (corners[*own][1] - shares[1]).abs();
            let nearest = (0..3).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
            builder.corner(shares, shares[2] as f32, triangle[nearest] as u32)
        };
        let face: Vec<_> =
            clip_polygon(if kind.is_some() { corners.to_vec() } else { Vec::new() }).into_iter().map(corner).collect();
        builder.polygon(&face, 0);
        let side = |side: usize| (triangle[side], triangle[(side + 1) % 3]);
        sides.extend(
            (0..3)
                .filter(|_| is_outlined)
                .map(side)
                .map(|(from, to)| [from.min(to), from.max(to)].map(|end| end as u32)),
        );
    }
    sides.sort_unstable();
    sides.dedup();
    for ends in sides.into_iter().filter_map(|side| clip_line(side.map(|end| space.shares(graph.point(end as usize)))))
    {
        let [from, to] = ends.map(|end| builder.corner(end, 0.0, u32::MAX));
        builder.line(from, to);
    }
    builder.mesh
}

/// The contours of the triangles themselves, seen from above.
fn contours(pad: &mut Pad, graph: &Graph2D, map: &Histogram, triangles: &[[usize; 3]], options: &Options) {
    histogram::paint_contents(pad, map, Style::PLAIN, &Options { only_axes: true, ..options.clone() });
    let range = [map.minimum.unwrap_or(graph.outside), map.maximum.unwrap_or(1.0)];
    let (frame, levels) = (pad.here.frame, Levels::new(pad, range, pad.theme.contours, &[]));
    let corner =
        |[x, y, z]: [f64; 3]| [frame.x.pixel(x), frame.y.pixel(y), 0.0, levels.scale.pixel(z)].map(|part| part as f32);
    let faces = triangles.iter().map(|&[a, b, c]| [a, b, c, c].map(|corner| corner as u32)).collect();
    let starts: Vec<_> = levels.starts.iter().map(|&start| levels.scale.pixel(start) as f32).collect();
    let lines =
        level_lines(&Mesh { corners: points::all(graph).map(corner).collect(), faces, ..Mesh::default() }, &starts);
    let mut paths = vec![Path::default(); starts.len()];
    for ends in lines.lines.iter().map(|line| line.map(|corner| lines.corners[corner as usize])) {
        let [from, to] = ends.map(|end| rootscope_scene::Point::new(end[0].into(), end[1].into()));
        if let Some((from, to)) = thinning::clip(from, to, frame.rect()) {
            paths[starts.partition_point(|&start| start < ends[0][3])].line(from, to);
        }
    }
    for (path, &color) in paths.into_iter().zip(&levels.colors) {
        pad.path(path, LineStyle { color: Color::Exact(color), ..graph.style.line });
    }
    if options.palette {
        paves::paint_palette(pad, &levels, &map.axes[2], &graph.attached, false);
    }
}
