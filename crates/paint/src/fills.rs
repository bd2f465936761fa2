//! Fills areas with colours, stipples and hatches.

use rootscope_model::{FillStyle, LineStyle};
use rootscope_scene::{Fill, Path, Point, Rect, Segment, Shape, Stipple, Stroke};

use crate::pad::Pad;
use crate::thinning;

/// A line for each of the styles from 3001, with four hexadecimal digits for each row.
const STIPPLES: &str = include_str!("../tables/stipples.txt");

fn stipple(pattern: i32) -> Option<Stipple> {
    let line = STIPPLES.lines().nth(usize::try_from(pattern - 3001).ok()?)?;
    line.split(' ').filter_map(|row| u16::from_str_radix(row, 16).ok()).collect::<Vec<_>>().try_into().ok()
}

/// Whether a style puts any ink in an area.
pub(crate) fn is_filled(fill: FillStyle) -> bool {
    (1000..4000).contains(&fill.pattern) || (4001..=4100).contains(&fill.pattern)
}

impl Pad {
    /// Fills the part of a polygon that lies within `bounds`.
    pub fn fill_polygon(&mut self, corners: impl IntoIterator<Item = Point>, style: FillStyle, bounds: Rect) {
        self.fill_path(Path::around(thinning::polygon(corners.into_iter().collect(), bounds)), style);
    }

    pub fn fill_rect(&mut self, rect: Rect, style: FillStyle) {
        self.fill_path(rect.into(), style);
    }

    /// A rectangle that is filled if its style says so, and outlined otherwise.
    pub fn fill_or_outline(&mut self, path: Path, fill: FillStyle, line: LineStyle) {
        if is_filled(fill) { self.fill_path(path, fill) } else { self.path(path, line) }
    }

    /// Fills polygons. Where they overlap, there is a hole.
    pub fn fill_path(&mut self, path: Path, style: FillStyle) {
        let color = self.rgba(style.color);
        if (3100..4000).contains(&style.pattern) {
            let lines = self.hatches(&path, style.pattern);
            self.scene.add(Shape::stroked(lines, Some(Stroke::solid(color, self.theme.hatch_width.clamp(1.0, 20.0)))));
        } else if is_filled(style) && color[3] > 0 {
            let stipple = stipple(style.pattern);
            let crisp = thinning::is_rectilinear(&path);
            self.scene.add(Shape { path, fill: Some(Fill { color, stipple, even_odd: !crisp }), stroke: None, crisp });
        }
    }

    /// The digits of 3ijk are the distance between the lines, their angle from 180° down, and that from 0° up.
    fn hatches(&self, area: &Path, pattern: i32) -> Path {
        const ANGLES: [f64; 10] = [0.0, 10.0, 20.0, 30.0, 45.0, f64::NAN, 60.0, 70.0, 80.0, 90.0];
        let [distance, falling, rising] = [100, 10, 1].map(|unit| (pattern / unit % 10) as usize);
        let side = self.here.rect.width().max(self.here.rect.height());
        let step = (0.003 * distance as f64 * self.theme.hatch_spacing * side).max(1.0);
        let mut lines = Path::default();
        for angle in [ANGLES[rising], 180.0 - ANGLES[falling]].into_iter().filter(|angle| !angle.is_nan()) {
            let along = Point::towards(angle.to_radians());
            let across = along.left();
            // For each line that a side crosses: the line's number, and how far along it.
            let (mut crossings, mut start, mut last) = (Vec::new(), Point::default(), Point::default());
            for &segment in &area.segments {
                let (from, to) = match segment {
                    Segment::Move(point) => {
                        start = point;
                        (point, point)
                    }
                    Segment::Line(point) | Segment::Curve([.., point]) => (last, point),
                    Segment::Close => (last, start),
                };
                let [a, b] = [from, to].map(|point| point.dot(across) / step);
                for line in a.min(b).ceil() as i32..a.max(b).ceil() as i32 {
                    crossings.push((line, from.mix(to, (f64::from(line) - a) / (b - a)).dot(along)));
                }
                last = to;
            }
            crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            for pair in crossings.as_chunks::<2>().0 {
                let [from, to] = pair.map(|(line, at)| across * (f64::from(line) * step) + along * at);
                lines.line(from, to);
            }
        }
        lines
    }
}
