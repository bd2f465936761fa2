//! Smooth curves, arcs and parallels, as runs of points.

use rootscope_model::Xy;
use rootscope_scene::{Point, Rect};

use crate::pad::Pad;
use crate::thinning;

/// The points that matter of a line through `points`, which is bent smoothly through them if asked.
pub(crate) fn through(pad: &Pad, smooth: bool, points: &mut dyn Iterator<Item = Point>) -> Vec<Point> {
    let mut kept = Vec::new();
    thinning::extremes(points, pad.density, &mut |point| kept.push(point));
    if !smooth {
        return kept;
    }
    let mut curve = Vec::new();
    for run in kept.split(|point| !point.is_finite()) {
        let aspect = aspect(run);
        let mut run: Vec<_> = run.iter().map(|point| Point::new(point.x, point.y * aspect)).collect();
        run.dedup();
        curve.extend((!curve.is_empty()).then_some(Point::new(f64::NAN, f64::NAN)));
        curve.extend(bend(&run, aspect).into_iter().map(|point| Point::new(point.x, point.y / aspect)));
    }
    curve
}

/// The factor on y under which a curve is worked out: one that makes its swings as high as they are wide. A line
/// that never turns back in x is flattened, so that the curve does not either. The numbers give ROOT's curves.
fn aspect(points: &[Point]) -> f64 {
    let turns = |of: fn(&Point) -> f64| {
        points
            .windows(3)
            .filter(|three| (of(&three[1]) - of(&three[0])) * (of(&three[2]) - of(&three[1])) < 0.0)
            .count() as f64
    };
    let swings = match turns(|point| point.x) {
        0.0 => 0.05,
        turns_in_x => (turns_in_x + 1.0) / (turns(|point| point.y) + 1.0),
    };
    let aspect = Rect::around(points.iter().copied()).map(|rect| swings * rect.width() / rect.height());
    aspect.filter(|aspect| aspect.is_normal()).unwrap_or(1.0)
}

/// A cubic between each two points, after McConalogue (The Computer Journal 13, 1970). Its direction at a point
/// leans to the shorter of the chords that meet there.
fn bend(points: &[Point], aspect: f64) -> Vec<Point> {
    let [first, _, .., last] = *points else { return points.to_vec() };
    let end = points.len() - 1;
    let between = |before: Point, at: Point, after: Point| {
        let (into, onward) = (at - before, after - at);
        (into * onward.dot(onward) + onward * into.dot(into)).unit()
    };
    let mut directions: Vec<_> = points.windows(3).map(|three| between(three[0], three[1], three[2])).collect();
    // At an open end, the direction mirrors that at the other end of the chord.
    let mirrored = |direction: Point, chord: Point| chord.unit() * (2.0 * direction.dot(chord.unit())) - direction;
    let ends = match first == last {
        true => [between(points[end - 1], first, points[1]); 2],
        false => [mirrored(directions[0], points[1] - first), mirrored(directions[end - 2], last - points[end - 1])],
    };
    directions.insert(0, ends[0]);
    directions.push(ends[1]);

    let mut curve = vec![first];
    for (pair, directions) in points.windows(2).zip(directions.windows(2)) {
        // The handles are as long as makes the speed in the middle that at the ends.
        let chord = pair[1] - pair[0];
        let (along, spread) = (chord.dot(directions[0] + directions[1]), 7.0 - directions[0].dot(directions[1]));
        let reach = ((along * along + 2.0 * spread * chord.dot(chord)).sqrt() - along) / spread;
        let handles = [pair[0] + directions[0] * reach, pair[1] - directions[1] * reach];
        let steps = (chord.x.hypot(chord.y / aspect) / 3.0).clamp(1.0, 48.0) as u32;
        for share in (1..steps).map(|step| f64::from(step) / f64::from(steps)) {
            let middle = handles[0].mix(handles[1], share);
            let halves =
                [pair[0].mix(handles[0], share).mix(middle, share), middle.mix(handles[1].mix(pair[1], share), share)];
            curve.extend(Some(halves[0].mix(halves[1], share)).filter(|point| point.is_finite()));
        }
        curve.push(pair[1]);
    }
    curve
}

/// Points on an ellipse about the origin, between two angles in degrees.
pub(crate) fn arc(radii: [f64; 2], [from, to]: [f64; 2]) -> impl DoubleEndedIterator<Item = Xy> + Clone {
    let sweep = (to - from).clamp(-360.0, 360.0);
    let steps = (sweep.abs() / 2.0).ceil().max(1.0) as u32;
    (0..=steps).map(move |step| {
        let (sin, cos) = (from + sweep * f64::from(step) / f64::from(steps)).to_radians().sin_cos();
        [radii[0] * cos, radii[1] * sin]
    })
}

/// A line that runs beside another, to its left for a positive distance.
pub(crate) fn parallel(points: &[Point], distance: f64) -> Vec<Point> {
    let normal = |index: usize| Some((*points.get(index.checked_add(1)?)? - points[index]).unit().left());
    let moved = |(index, &point): (usize, &Point)| {
        let (before, after) = (normal(index.wrapping_sub(1)), normal(index));
        let (a, b) = (before.or(after)?, after.or(before)?);
        Some(point + (a + b) * (distance / (1.0 + a.dot(b)).max(0.2)))
    };
    points.iter().enumerate().filter_map(moved).collect()
}
