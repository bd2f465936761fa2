//! The options that show each cell of a map by itself: as a colour, a box, an arrow, dots or a number.

use rootscope_model::{Bevel, Color, FillStyle, LineStyle, Style};
use rootscope_scene::{Cells, Item, Path, Point, Rect, Rgba};

use super::levels::Levels;
use super::map::Map;
use super::{MOST_TEXTS, text_style};
use crate::figures::{self, Head};
use crate::number::printf;
use crate::pad::Pad;
use crate::warp::Warp;

/// The most dots that one cell gets, and that all together do.
const MOST_DOTS: [f64; 2] = [2000.0, 3e6];

pub(super) fn paint(pad: &mut Pad, map: &Map, levels: &Levels) {
    let options = map.options;
    if let Some(factor) = options.scatter {
        dots(pad, map, levels, factor);
    }
    if options.arrows {
        arrows(pad, map, levels);
    } else if options.colors {
        colors(pad, map, levels);
    }
    if let Some(as_buttons) = options.boxes {
        boxes(pad, map, levels, as_buttons);
    }
    if let Some(angle) = options.text {
        numbers(pad, map, levels, angle.unwrap_or(0.0));
    }
}

fn values<'a>(map: &'a Map) -> impl Iterator<Item = (usize, f64)> + Clone + 'a {
    map.grid.values.iter().copied().enumerate().filter(|(_, value)| !value.is_nan())
}

fn rect(map: &Map, index: usize) -> Rect {
    let [x, y] = map.grid.bounds(index);
    Rect::between(map.point([x[0], y[0]]), map.point([x[1], y[1]]))
}

fn colors(pad: &mut Pad, map: &Map, levels: &Levels) {
    let (grid, options) = (&map.grid, map.options);
    // Empty bins stay blank, unless zero lies within the range.
    let blank_zero = options.no_empty_bins || map.histogram.profile.is_none() && levels.scale.min >= 0.0;
    let color = |&value: &f64| match value == 0.0 && blank_zero || value.is_nan() {
        true => None,
        false => levels.rgba(value).or_else(|| levels.colors.first().copied().filter(|_| options.empty_bins)),
    };
    if map.warp != Warp::None {
        let steps = (120 / grid.groups[0].len().min(grid.groups[1].len()).max(1)).clamp(1, 30) as u32;
        for (index, color) in grid.values.iter().enumerate().filter_map(|(index, value)| Some((index, color(value)?))) {
            let [x, y] = grid.bounds(index);
            let outline: Vec<_> = map.warp.outline(x, y, steps).map(|at| map.frame.point(at)).collect();
            pad.fill_polygon(outline.clone(), FillStyle::solid(Color::Exact(color)), map.frame.rect());
            // Without a line, the background would show in the seams.
            let line = if options.polar {
                map.style.line
            } else {
                LineStyle { color: Color::Exact(color), dash: 1, width: 1 }
            };
            pad.line(outline.iter().chain(&outline[..1]).copied(), line, map.frame.rect());
        }
        return;
    }
    let [mut column_edges, mut row_edges] = [0, 1].map(|axis| {
        let scale = map.frame.scale(axis);
        grid.edges[axis].iter().map(|edge| scale.pixel(edge.clamp(scale.min, scale.max))).collect::<Vec<_>>()
    });
    let [flip_x, flip_y] = [&mut column_edges, &mut row_edges]
        .map(|edges| (edges.first() > edges.last()).then(|| edges.reverse()).is_some());
    let (mut colors, width) = (Vec::with_capacity(grid.values.len()), grid.groups[0].len());
    for row in 0..grid.groups[1].len() {
        let start = colors.len();
        let row = if flip_y { grid.groups[1].len() - 1 - row } else { row };
        color_row(&grid.values[row * width..][..width], color, &mut colors);
        if flip_x {
            colors[start..].reverse();
        }
    }
    pad.scene.items.push(Item::Cells(Cells { column_edges, row_edges, colors }));
}

/// A function of its own, so that a browser optimises it while the first rows are coloured.
#[inline(never)]
fn color_row(values: &[f64], color: impl Fn(&f64) -> Option<Rgba>, colors: &mut Vec<Rgba>) {
    colors.extend(values.iter().map(|value| color(value).unwrap_or_default()));
}

/// The area of a box shows the size of its content, and a cross that it is negative.
fn boxes(pad: &mut Pad, map: &Map, levels: &Levels, as_buttons: bool) {
    let (style, scale, frame) = (map.style, levels.scale, map.frame.rect());
    let sizes = crate::Scale::new([scale.min.max(0.0), scale.max.abs().max(scale.min.abs())], scale.log, [0.0, 1.0]);
    let fill = if style.fill.color == Color::WHITE { FillStyle::HOLLOW } else { style.fill };
    let (mut all, mut crosses, mut buttons) = (Path::default(), Path::default(), Vec::new());
    for (index, value) in values(map).filter(|&(_, value)| value != 0.0 && value.abs() > sizes.min) {
        let (cell, share) = (rect(map, index), sizes.pixel(value.abs()).min(1.0).sqrt());
        let half = Point::new((cell.width() * share).max(1.0), (cell.height() * share).max(1.0)) * 0.5;
        let rect = Rect::between(cell.center() - half, cell.center() + half);
        if !rect.overlaps(frame) {
            continue;
        }
        let rect = rect.within(frame);
        all.rect(rect);
        let [a, b, c, d] = rect.corners();
        if as_buttons {
            buttons.push((rect, Bevel { size: 0, mode: value.signum() as i32 }));
        } else if value < 0.0 {
            crosses.line(a, c);
            crosses.line(b, d);
        }
    }
    if map.options.line {
        pad.fill_path(all.clone(), fill);
    }
    pad.fill_or_outline(all, if map.options.line { FillStyle::HOLLOW } else { fill }, style.line);
    pad.path(crosses, style.line);
    for (rect, bevel) in buttons {
        figures::edge(pad, rect, style.fill, bevel, 0.1 * rect.width().min(rect.height()));
    }
}

/// Each arrow points up the slope.
fn arrows(pad: &mut Pad, map: &Map, levels: &Levels) {
    let grid = &map.grid;
    let slope = |index: usize| {
        [0, 1].map(|axis| {
            let (at, last, stride) =
                (grid.place(index)[axis], grid.groups[axis].len() - 1, [1, grid.groups[0].len()][axis]);
            let (back, on) = (at.min(1), (last - at).min(1));
            let rise = grid.values[index + on * stride] - grid.values[index - back * stride];
            if rise.is_finite() { rise / (back + on).max(1) as f64 } else { 0.0 }
        })
    };
    let steepest =
        values(map).flat_map(|(index, _)| slope(index)).fold(f64::MIN_POSITIVE, |most, slope| most.max(slope.abs()));
    for (index, value) in values(map) {
        let (center, bounds, slope) = (grid.center(index), grid.bounds(index), slope(index));
        let half = [0, 1].map(|axis| 0.495 * (bounds[axis][1] - bounds[axis][0]) * slope[axis] / steepest);
        let color = levels.color(value).filter(|_| map.options.colors).unwrap_or(map.style.line.color);
        let style = Style { line: LineStyle { color, ..map.style.line }, fill: FillStyle::solid(color), ..map.style };
        let ends = [-1.0, 1.0].map(|side| map.point([0, 1].map(|axis| center[axis] + side * half[axis])));
        let size = if half != [0.0; 2] { 0.015 } else { 0.005 };
        figures::arrow(pad, ends, Head { size, angle: 30.0 }, "|>", style, map.frame.rect());
    }
}

/// As many dots at random places in each cell as it has entries.
fn dots(pad: &mut Pad, map: &Map, levels: &Levels, factor: f64) {
    let (low, high) = (levels.scale.min, levels.scale.max);
    let span = high - low;
    let mut per_unit = if span >= MOST_DOTS[0] || high < 1.0 { (MOST_DOTS[0] - 1.0) / span } else { 1.0 };
    let cells = map.grid.values.len() as f64;
    per_unit *= factor * if per_unit != 1.0 && cells > 10_000.0 { 0.2 } else { 1.0 };
    let bins =
        |index| (0..2).map(|axis| map.grid.groups[axis][map.grid.place(index)[axis]].len() as f64).product::<f64>();
    let count = |(index, value): (usize, f64)| (value.min(high) - low).max(0.0) * per_unit * bins(index);
    let thinning = (MOST_DOTS[1] / values(map).map(count).sum::<f64>()).min(1.0);
    let mut random = fastrand::Rng::with_seed(1);
    let cells = values(map).flat_map(|cell| {
        std::iter::repeat_n(map.grid.bounds(cell.0), (count(cell) * thinning).min(1e6).round() as usize)
    });
    let points = cells.map(|bounds| map.point(bounds.map(|[low, high]| low + random.f64() * (high - low))));
    pad.markers(points, map.style.marker, map.frame.rect());
}

fn numbers(pad: &mut Pad, map: &Map, levels: &Levels, angle: f64) {
    let (grid, histogram) = (&map.grid, map.histogram);
    let shown = values(map).filter(|&(_, value)| value >= levels.scale.min && (value != 0.0 || map.options.from_zero));
    if !grid.is_exact() || shown.clone().count() > MOST_TEXTS {
        return pad.leave_out("the numbers in the bins, for which there is no room until you zoom in");
    }
    let style = text_style(map.style, angle, if angle == 0.0 { 22 } else { 12 });
    for (index, value) in shown {
        let (place, [x, y], rows) = (grid.place(index), grid.center(index), grid.bounds(index)[1]);
        let number = |value| printf(&pad.theme.text_format, value).trim().to_owned();
        let cell = histogram.cell([grid.groups[0][place[0]].start, grid.groups[1][place[1]].start, 0]);
        let text = match map.options.errors {
            Some(_) => format!("#splitline{{{}}}{{#pm {}}}", number(value), number(histogram.error(cell))),
            None => number(value),
        };
        let at = map.point([x, y + histogram.bar[0] * (rows[1] - rows[0])]);
        if map.frame.rect().contains(at) {
            pad.write(&text, at, style);
        }
    }
}
