//! Markers, error bars and lines, which histograms and graphs share.

use std::f64::consts::TAU;

use rootscope_model::{LineStyle, MarkerStyle};
use rootscope_scene::{Item, Path, Point, Rect, Segment, Shape, Stroke};

use crate::pad::Pad;
use crate::thinning::{self, Strokes};
use crate::{Frame, colors};

/// Half the length of the line across the end of an error bar.
const CAP: f64 = 2.0;

pub(crate) fn line(pad: &mut Pad, frame: &Frame, style: LineStyle, points: impl Iterator<Item = Point>) {
    let path = thinning::line(points, frame.rect(), pad.density);
    pad.scene.add(Shape { path, fill: None, stroke: colors::stroke(style), crisp: false });
}

pub(crate) fn markers(pad: &mut Pad, frame: &Frame, style: MarkerStyle, points: impl Iterator<Item = Point>) {
    let points = thinning::markers(points, frame.rect().grown(1e-6), pad.density);
    if style.size > 0.0 || is_dot(style) {
        pad.scene.items.push(Item::Markers(marker(style), points));
    }
}

/// Whether a marker is one of the dots, which do not scale.
pub(crate) fn is_dot(style: MarkerStyle) -> bool {
    matches!(style.shape, i32::MIN..=1 | 6 | 7 | 9..=19)
}

/// How far error bars keep from a marker's centre.
pub(crate) fn radius(style: MarkerStyle) -> f64 {
    if is_dot(style) { 0.0 } else { 4.0 * style.size.clamp(0.0, 25.0) }
}

fn marker(style: MarkerStyle) -> Shape {
    let (radius, color, mut path) = (radius(style), colors::rgba(style.color), Path::default());
    let scaled = |&(x, y): &(f64, f64)| Point::new(x * radius, y * radius);
    let mut spokes =
        |ends: &[(f64, f64)]| ends.iter().for_each(|&(x, y)| path.line(scaled(&(-x, -y)), scaled(&(x, y))));
    const THIRD: f64 = 1.0 / 3.0;
    match style.shape {
        6 => path.rect(Rect::default().grown(1.0)),
        7 => path.rect(Rect::default().grown(1.5)),
        _ if is_dot(style) => path.rect(Rect::default().grown(0.5)),
        2 => spokes(&[(1.0, 0.0), (0.0, 1.0)]),
        3 | 31 => spokes(&[(1.0, 0.0), (0.0, 1.0), (0.7, 0.7), (0.7, -0.7)]),
        5 => spokes(&[(0.7, 0.7), (0.7, -0.7)]),
        21 | 25 => path.rect(Rect::default().grown(radius)),
        22 | 26 => path.polygon([(-1.0, 1.0), (1.0, 1.0), (0.0, -1.0)].iter().map(scaled)),
        23 | 32 => path.polygon([(-1.0, -1.0), (1.0, -1.0), (0.0, 1.0)].iter().map(scaled)),
        27 | 33 => path.polygon([(-0.66, 0.0), (0.0, -1.0), (0.66, 0.0), (0.0, 1.0)].iter().map(scaled)),
        28 | 34 => {
            let arm = [(1.0, -THIRD), (1.0, THIRD), (THIRD, THIRD)];
            let turns = std::iter::successors(Some(arm), |arm| Some(arm.map(|(x, y)| (-y, x))));
            path.polygon(turns.take(4).flatten().map(|corner| scaled(&corner)));
        }
        29 | 30 => path.polygon((0..10).map(|corner| {
            let ((sin, cos), reach) =
                ((f64::from(corner) * TAU / 10.0).sin_cos(), if corner % 2 == 0 { 1.1 } else { 0.45 });
            scaled(&(reach * sin, -reach * cos))
        })),
        _ => path.segments.push(Segment::Circle(Point::default(), radius)),
    }
    let filled = is_dot(style) || matches!(style.shape, 8 | 20..=23 | 29 | 33 | 34 | 39 | 41 | 43 | 45 | 47..=49);
    let crisp = is_dot(style) || matches!(style.shape, 2 | 21 | 25);
    Shape { path, fill: filled.then_some(color), stroke: (!filled).then_some(Stroke::thin(color)), crisp }
}

/// A point with the pixels at which its error bars end.
pub(crate) struct Cross {
    pub center: Point,
    pub x: [f64; 2],
    pub y: [f64; 2],
}

/// Paints error bars that keep `gap` away from their centres. Bars end at the frame, and only a true end gets a cap.
pub(crate) fn error_bars(
    pad: &mut Pad,
    frame: &Frame,
    style: LineStyle,
    gap: f64,
    capped: bool,
    crosses: impl Iterator<Item = Cross>,
) {
    let rect = frame.rect().grown(1e-6);
    let (mut level, mut upright) = (Strokes::new(pad.density), Strokes::new(pad.density));
    let bar =
        |along: &mut Strokes, crossing: &mut Strokes, [position, center]: [f64; 2], end: f64, [low, high]: [f64; 2]| {
            if (end - center).abs() > gap {
                let start = center + gap.copysign(end - center);
                along.add(position, start.clamp(low, high), end.clamp(low, high));
                if capped && (low..=high).contains(&end) {
                    crossing.add(end, position - CAP, position + CAP);
                }
            }
        };
    for Cross { center, x, y } in crosses.filter(|cross| cross.center.x.is_finite() && cross.center.y.is_finite()) {
        for end in x.into_iter().filter(|_| (rect.top..=rect.bottom).contains(&center.y)) {
            bar(&mut level, &mut upright, [center.y, center.x], end, [rect.left, rect.right]);
        }
        for end in y.into_iter().filter(|_| (rect.left..=rect.right).contains(&center.x)) {
            bar(&mut upright, &mut level, [center.x, center.y], end, [rect.top, rect.bottom]);
        }
    }
    let mut path = Path::default();
    level.finish(&mut path, |y, x| Point::new(x, y));
    upright.finish(&mut path, Point::new);
    pad.scene.add(Shape { path, fill: None, stroke: colors::stroke(style), crisp: true });
}
