//! Level and upright error bars, which histograms and graphs share.

use rootscope_model::LineStyle;
use rootscope_scene::{Path, Point, Rect};

use crate::pad::Pad;
use crate::thinning::Strokes;

/// A point with the pixels at which its error bars end.
#[derive(Clone, Copy)]
pub(crate) struct Cross {
    pub center: Point,
    pub x: [f64; 2],
    pub y: [f64; 2],
}

impl Cross {
    pub fn rect(self) -> Rect {
        Rect::between(Point::new(self.x[0], self.y[0]), Point::new(self.x[1], self.y[1]))
    }
}

/// Paints error bars that keep `gap` away from their centres. Bars end at the frame, and only a true end gets a cap.
pub(crate) fn bars(pad: &mut Pad, style: LineStyle, gap: f64, capped: bool, crosses: &mut dyn Iterator<Item = Cross>) {
    let (rect, cap) = (pad.here.frame.rect().grown(1e-6), pad.theme.end_error_size.clamp(0.0, 100.0));
    let (mut level, mut upright) = (Strokes::new(pad.density), Strokes::new(pad.density));
    let bar =
        |along: &mut Strokes, crossing: &mut Strokes, [position, center]: [f64; 2], end: f64, [low, high]: [f64; 2]| {
            if (end - center).abs() > gap {
                let start = center + gap.copysign(end - center);
                along.add(position, start.clamp(low, high), end.clamp(low, high));
                if capped && (low..=high).contains(&end) {
                    crossing.add(end, position - cap, position + cap);
                }
            }
        };
    for Cross { center, x, y } in crosses.filter(|cross| cross.center.is_finite()) {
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
    pad.path(path, style);
}

/// The parts of rectangles that lie in the frame. Neighbours within one column of pixels are joined.
pub(crate) fn boxes(pad: &Pad, rects: &mut dyn Iterator<Item = Rect>) -> Path {
    let frame = pad.here.frame.rect();
    let mut rects: Vec<_> = rects.filter(|rect| rect.overlaps(frame)).map(|rect| rect.within(frame)).collect();
    if rects.len() as f64 > frame.width() * pad.density {
        let column = |rect: &Rect| (rect.left * pad.density) as i64;
        rects.sort_unstable_by(|a, b| column(a).cmp(&column(b)).then(a.top.total_cmp(&b.top)));
    }
    rects.dedup_by(|next, kept| {
        let both = Rect::around(next.corners().into_iter().chain(kept.corners())).unwrap_or(*kept);
        let same_pixel = both.width().min(both.height()) * pad.density <= 1.5 && kept.grown(1.0).overlaps(*next);
        *kept = if same_pixel { both } else { *kept };
        same_pixel
    });
    let mut path = Path::default();
    rects.into_iter().for_each(|rect| path.rect(rect));
    path
}

/// The outline of the band through the ends of the upright bars.
pub(crate) fn band(pad: &Pad, smooth: bool, crosses: &mut dyn Iterator<Item = Cross>) -> Vec<Point> {
    let rect = pad.here.frame.rect();
    let crosses: Vec<_> = crosses.filter(|cross| cross.center.is_finite()).collect();
    let edge = |side: usize| {
        let points =
            crosses.iter().map(|cross| Point::new(cross.center.x, cross.y[side].max(rect.top).min(rect.bottom)));
        crate::curves::through(pad, smooth, &mut points.into_iter())
    };
    edge(1).into_iter().chain(edge(0).into_iter().rev()).collect()
}
