//! Reduces dense lines, bars and markers to what the pixel grid can show, so that drawing costs follow pixels, not data.

use rootscope_scene::{Path, Point, Rect, Segment};

/// Cuts a line down to `bounds`, and keeps of each run of points in one pixel column only its ends and extremes.
/// A point that is not finite breaks the line.
pub(crate) fn line(points: &mut dyn Iterator<Item = Point>, bounds: Rect, density: f64) -> Path {
    let mut path = Path::default();
    let mut previous: Option<Point> = None;
    let mut join = |point: Point| {
        let point = Some(point).filter(|point| point.is_finite());
        if let Some((from, to)) = previous.zip(point).and_then(|(from, to)| clip(from, to, bounds)) {
            if path.segments.last() != Some(&Segment::Line(from)) {
                path.segments.push(Segment::Move(from));
            }
            path.segments.push(Segment::Line(to));
        }
        previous = point;
    };
    extremes(points, density, &mut join);
    path
}

/// Passes on the first, highest, lowest and last point of each run in one pixel column.
pub(crate) fn extremes(points: &mut dyn Iterator<Item = Point>, density: f64, emit: &mut dyn FnMut(Point)) {
    let mut flush = |run: Option<[Point; 4]>| {
        let mut last = None;
        // The extreme that is nearer to the start comes first.
        let ordered = |[first, top, bottom, last]: [Point; 4]| {
            if first.y > last.y { [first, bottom, top, last] } else { [first, top, bottom, last] }
        };
        for point in run.into_iter().flat_map(ordered) {
            if last.replace(point) != Some(point) {
                emit(point);
            }
        }
    };
    let column = |point: Point| if point.y.is_finite() { (point.x * density).floor() } else { f64::NAN };
    let mut run: Option<[Point; 4]> = None;
    for point in points {
        match &mut run {
            Some([first, top, bottom, last]) if column(*first) == column(point) => {
                *top = if point.y < top.y { point } else { *top };
                *bottom = if point.y > bottom.y { point } else { *bottom };
                *last = point;
            }
            _ => flush(run.replace([point; 4])),
        }
    }
    flush(run);
}

/// The part of a segment inside `bounds`.
pub(crate) fn clip(from: Point, to: Point, bounds: Rect) -> Option<(Point, Point)> {
    let (mut enter, mut leave) = (0.0f64, 1.0f64);
    for (start, change, low, high) in
        [(from.x, to.x - from.x, bounds.left, bounds.right), (from.y, to.y - from.y, bounds.top, bounds.bottom)]
    {
        if change != 0.0 {
            let (a, b) = ((low - start) / change, (high - start) / change);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        } else if !(low..=high).contains(&start) {
            return None;
        }
    }
    let at = |share: f64| bounds.clamp(Point::new(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)));
    (enter <= leave).then(|| (if enter > 0.0 { at(enter) } else { from }, if leave < 1.0 { at(leave) } else { to }))
}

/// The part of a polygon inside `bounds`. Corners that are not finite are left out.
pub(crate) fn polygon(mut corners: Vec<Point>, bounds: Rect) -> Vec<Point> {
    corners.retain(|corner| corner.is_finite());
    if corners.iter().all(|&corner| bounds.contains(corner)) {
        return corners;
    }
    let sides =
        [(1.0, 0.0, bounds.left), (-1.0, 0.0, -bounds.right), (0.0, 1.0, bounds.top), (0.0, -1.0, -bounds.bottom)];
    for (x, y, limit) in sides {
        let depth = |point: Point| point.dot(Point::new(x, y)) - limit;
        let mut kept = Vec::new();
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            kept.extend((depth(from) >= 0.0).then_some(from));
            if (depth(from) < 0.0) != (depth(to) < 0.0) {
                kept.push(from.mix(to, depth(from) / (depth(from) - depth(to))));
            }
        }
        corners = kept;
    }
    corners.into_iter().map(|corner| bounds.clamp(corner)).collect()
}

/// Whether every side of a path is level or upright.
pub(crate) fn is_rectilinear(path: &Path) -> bool {
    let (mut start, mut last) = (Point::default(), Point::default());
    path.segments.iter().all(|&segment| {
        let (from, to) = match segment {
            Segment::Move(point) => {
                start = point;
                (point, point)
            }
            Segment::Line(point) => (last, point),
            Segment::Close => (last, start),
            Segment::Curve(_) => return false,
        };
        last = to;
        (to.x - from.x).abs().min((to.y - from.y).abs()) < 1e-6
    })
}

/// The points inside `bounds`, at most `most` for each pixel.
pub(crate) fn markers(points: &mut dyn Iterator<Item = Point>, bounds: Rect, density: f64, most: u8) -> Vec<Point> {
    let mut points = points.filter(|&point| bounds.contains(point));
    // A few are not worth a grid.
    let mut kept: Vec<_> = points.by_ref().take(200).collect();
    if kept.len() < 200 {
        return kept;
    }
    let [columns, rows] = [bounds.width(), bounds.height()].map(|len| (len * density) as usize + 2);
    let mut taken = vec![0u8; columns * rows];
    let is_new = |point: &Point| {
        let [column, row] =
            [point.x - bounds.left, point.y - bounds.top].map(|offset| (offset * density + 0.5) as usize);
        let count = &mut taken[row * columns + column];
        std::mem::replace(count, count.saturating_add(1)) < most
    };
    kept.extend(points.filter(is_new));
    kept
}

/// Level or upright strokes. Those that overlap on one line of pixels are joined.
pub(crate) struct Strokes {
    /// For each, the pixel line that it lies on, and its ends along that line.
    strokes: Vec<(i32, f32, f32)>,
    density: f64,
}

impl Strokes {
    pub fn new(density: f64) -> Self {
        Self { strokes: Vec::new(), density }
    }

    pub fn add(&mut self, across: f64, from: f64, to: f64) {
        if from != to {
            self.strokes.push(((across * self.density).round() as i32, from.min(to) as f32, from.max(to) as f32));
        }
    }

    /// Adds the strokes to a path. `point` takes a position across the strokes, then one along them.
    pub fn finish(mut self, path: &mut Path, point: fn(f64, f64) -> Point) {
        self.strokes.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        self.strokes.dedup_by(|next, kept| {
            let overlaps = next.0 == kept.0 && next.1 <= kept.2;
            kept.2 = if overlaps { kept.2.max(next.2) } else { kept.2 };
            overlaps
        });
        for (line, from, to) in self.strokes {
            let across = f64::from(line) / self.density;
            path.line(point(across, from.into()), point(across, to.into()));
        }
    }
}
