//! Polar graphs, and the circles and spokes behind them.

use std::f64::consts::TAU;
use std::sync::Arc;

use rootscope_model::{AxisStyle, Divisions, Drawable, Graph, LineStyle, PolarGrid, Style, TextStyle};
use rootscope_scene::Point;

use crate::axis::Placed;
use crate::number::{general, typeset};
use crate::options::Options;
use crate::pad::Pad;
use crate::plotted::Source;
use crate::warp::Warp;
use crate::{Frame, Scale, curves, paves};

/// The pad reaches this far from the centre, where the outer circle has a radius of 1.
const REACH: f64 = 1.25;

fn frame(pad: &Pad) -> Frame {
    let rect = pad.here.rect;
    let [x, y] =
        [[rect.left, rect.right], [rect.bottom, rect.top]].map(|ends| Scale::new([-REACH, REACH], false, ends));
    Frame::new(x, y)
}

pub(super) fn paint(pad: &mut Pad, graph: &Arc<Graph>, own: Option<&PolarGrid>, style: Style, options: &Options) {
    let model = pad.here.model.clone();
    let saved = model
        .layers
        .iter()
        .find_map(|layer| if let Drawable::PolarGrid(grid) = &layer.object { Some(&**grid) } else { None });
    let grid = saved.or(own).cloned().unwrap_or_else(|| {
        let [low, high] = super::frame::range(&[graph], 0, false, 0.0);
        // The last point stops one step short of the first.
        let angles = [low, high + (high - low) / graph.x.len().max(1) as f64];
        PolarGrid::new(super::frame::range(&[graph], 1, false, 0.1), angles)
    });
    let frame = frame(pad);
    if pad.here.region.is_none() {
        pad.set_frame(frame, false);
        paves::title(pad, &graph.framing.title);
        if saved.is_none() {
            paint_grid(pad, &grid, options);
        }
    }
    super::note_unplaced(pad, graph);
    let warp = Warp::Polar { angles: grid.angles, radii: grid.radii, ellipse: [[-1.0, 1.0]; 2] };
    let place =
        |[angle, radius]: [f64; 2]| frame.point(warp.apply([angle, radius.max(grid.radii[0]).min(grid.radii[1])]));
    let is_inside = |[_, radius]: &[f64; 2]| (grid.radii[0]..=grid.radii[1]).contains(radius);
    let rect = pad.here.rect;
    for (index, [angle, radius]) in graph.points().enumerate().filter(|(_, at)| is_inside(at) && options.polar_errors) {
        let ((before, after), (inner, outer)) = (graph.error_bar(0, index), graph.error_bar(1, index));
        pad.line([radius - inner, radius + outer].map(|radius| place([angle, radius])), style.line, rect);
        pad.line(
            (0..=12).map(|step| place([angle - before + (before + after) * f64::from(step) / 12.0, radius])),
            style.line,
            rect,
        );
    }
    if options.fill {
        pad.fill_polygon(graph.points().map(place), style.fill, rect);
    }
    if options.line || options.smooth {
        // The line runs up to the outer circle, and breaks there.
        let points: Vec<_> = graph.points().collect();
        let near_inside =
            |index: usize| points[index.saturating_sub(1)..(index + 2).min(points.len())].iter().any(is_inside);
        let mut line = (0..points.len())
            .map(|index| if near_inside(index) { place(points[index]) } else { Point::new(f64::NAN, f64::NAN) });
        pad.line(curves::through(pad, options.smooth, &mut line), style.line, rect);
    }
    if let Some(marker) = super::marker(style, options) {
        pad.markers(graph.points().filter(is_inside).map(place), marker, rect);
    }
    pad.record(Source::Graph(graph.clone()), warp);
}

pub(crate) fn paint_grid(pad: &mut Pad, grid: &PolarGrid, options: &Options) {
    let (frame, rect) = (frame(pad), pad.here.rect);
    let at = |radius: f64, angle: f64| frame.point([radius * angle.cos(), radius * angle.sin()]);
    let dashed = |dash| LineStyle { dash, ..grid.line };
    let [[rings, ring_parts], [spokes, spoke_parts]] =
        grid.divisions.map(|count| [count.abs() % 100, (count.abs() / 100 % 100).max(1)]);

    let radii = Scale::new(grid.radii, false, [0.0, 1.0]);
    let steps = Divisions::within(radii.min, radii.max, rings as usize);
    let circles = (-ring_parts..(steps.count as i32 + 1) * ring_parts).map(|index| {
        (
            radii.pixel(steps.first + steps.step * f64::from(index) / f64::from(ring_parts)),
            if index % ring_parts == 0 { 1 } else { 2 },
        )
    });
    for (radius, dash) in circles.filter(|(radius, _)| (1e-6..1.0 - 1e-6).contains(radius)).chain([(1.0, 1)]) {
        pad.line(curves::arc([radius; 2], [0.0, 360.0]).map(|at| frame.point(at)), dashed(dash), rect);
    }
    for index in 0..spokes * spoke_parts {
        let angle = TAU * f64::from(index) / f64::from(spokes * spoke_parts);
        pad.line([at(0.0, angle), at(1.0, angle)], dashed(if index % spoke_parts == 0 { 1 } else { 2 }), rect);
    }
    if options.no_labels {
        return;
    }
    for spoke in 0..spokes {
        let (share, angle) = (f64::from(spoke) / f64::from(spokes), TAU * f64::from(spoke) / f64::from(spokes));
        let label = match grid.in_radians {
            true => fraction_of_pi(2 * spoke, spokes),
            false => typeset(&general(grid.angles[0] + share * (grid.angles[1] - grid.angles[0]), 3)),
        };
        let side = |part: f64| {
            if part > 1e-6 {
                1
            } else if part < -1e-6 {
                3
            } else {
                2
            }
        };
        let style = match grid.turned_labels || options.turned_labels {
            true if angle.cos() < -1e-6 || angle.sin() < -0.999_999 => {
                TextStyle { align: 32, angle: angle.to_degrees() + 180.0, ..grid.labels[1] }
            }
            true => TextStyle { align: 12, angle: angle.to_degrees(), ..grid.labels[1] },
            false => TextStyle { align: 10 * side(angle.cos()) + side(angle.sin()), ..grid.labels[1] },
        };
        pad.write(&label, at(1.0 + grid.label_offsets[1], angle), style);
        pad.line([-1.0, 1.0].map(|side| at(1.0 + side * grid.tick_length, angle)), grid.line, rect);
    }
    let TextStyle { color, font, size, .. } = grid.labels[0];
    let style = AxisStyle {
        divisions: grid.divisions[0],
        color: grid.line.color,
        label_color: color,
        label_font: font,
        label_size: size,
        label_offset: grid.label_offsets[0],
        ..AxisStyle::default()
    };
    let ends = [at(0.0, 0.0), at(1.0, grid.axis_angle)];
    Placed {
        ends,
        scale: radii,
        style: &style,
        title: "",
        time_format: None,
        named: None,
        letters: String::new(),
        spacing: &[],
        line_width: 1,
    }
    .paint(pad);
}

fn fraction_of_pi(above: i32, below: i32) -> String {
    let common = (1..=below).rev().find(|divisor| above % divisor == 0 && below % divisor == 0).unwrap_or(1);
    let multiple = if above == common { "#pi".into() } else { format!("{}#pi", above / common) };
    match below / common {
        _ if above == 0 => "0".into(),
        1 => multiple,
        below => format!("#frac{{{multiple}}}{{{below}}}"),
    }
}
