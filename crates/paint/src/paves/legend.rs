//! Paints legends, and finds room for those that have no place.

use rootscope_model::{Legend, LegendEntry, Pave, TextKind, TextStyle};
use rootscope_scene::{Item, Path, Point, Rect, Segment};

use super::text::{as_high_as, inherited};
use crate::markers;
use crate::pad::Pad;

/// The side of the squares in which room is looked for, in pixels.
const CELL: f64 = 10.0;

fn is_header(entry: &LegendEntry) -> bool {
    entry.option.contains('h')
}

pub(super) fn paint(pad: &mut Pad, pave: &Pave, legend: &Legend, rect: Rect) {
    let mut rows: Vec<Vec<&LegendEntry>> = Vec::new();
    for entry in &legend.entries {
        match rows.last_mut() {
            Some(row) if row.len() < legend.columns && !is_header(row[0]) && !is_header(entry) => row.push(entry),
            _ => rows.push(vec![entry]),
        }
    }
    let spacing = rect.height() / rows.len().max(1) as f64;
    let margin = legend.margin * rect.width() / legend.columns as f64;
    let gaps = if legend.columns > 1 { legend.column_gap } else { 0.0 };
    let text_room = (1.0 - legend.margin - gaps) * rect.width();
    let extent = |pad: &Pad, entry: &LegendEntry, usual| {
        pad.label(&entry.label, TextKind::Latex, inherited(entry.text, usual)).extent()
    };
    let column_widths = |pad: &Pad, usual| -> Vec<f64> {
        let cells =
            |column: usize| rows.iter().filter_map(move |row| row.get(column)).filter(|entry| !is_header(entry));
        (0..legend.columns)
            .map(|column| cells(column).map(|entry| extent(pad, entry, usual).width).fold(1e-9, f64::max))
            .collect()
    };

    let mut usual = pave.text;
    if usual.size == 0.0 {
        let natural = (1.0 - legend.row_gap) * spacing;
        let style = as_high_as(pad, usual, natural);
        let tallest = legend.entries.iter().map(|entry| extent(pad, entry, style).height()).fold(0.0, f64::max);
        let headers =
            legend.entries.iter().filter(|entry| is_header(entry)).map(|entry| extent(pad, entry, style).width);
        let widest = headers.fold(column_widths(pad, style).iter().sum(), f64::max);
        usual = as_high_as(pad, usual, natural.min(tallest) * (text_room / widest).min(1.0));
    }
    let widths = column_widths(pad, usual);
    let total: f64 = widths.iter().sum();
    for (index, row) in rows.iter().enumerate() {
        let (middle, mut left) = (rect.top + (index as f64 + 0.5) * spacing, rect.left);
        for (entry, width) in row.iter().zip(&widths) {
            let right = if is_header(entry) { rect.right } else { left + margin + width / total * text_room };
            let start = left + if is_header(entry) { margin / 10.0 } else { margin };
            let mut style = inherited(entry.text, usual);
            let x = [start, (start + right) / 2.0, right - margin / 10.0][(style.align / 10).clamp(1, 3) as usize - 1];
            let reach = (1.0 - legend.row_gap) * spacing / 2.0;
            // Text that fills its row keeps to one baseline, whatever its letters.
            let y = match style.align % 10 {
                1 => middle + reach,
                3 => middle - reach,
                _ if spacing / 2.0 < pad.text_size(style) * pad.here.rect.height() / pad.shorter_side() => {
                    style = TextStyle { align: style.align / 10 * 10 + 1, ..style };
                    middle + reach / 2.0
                }
                _ => middle,
            };
            pad.write(&entry.label, Point::new(x, y), style);
            if !is_header(entry) {
                sample(pad, entry, Point::new(left + margin / 2.0, middle), Point::new(0.35 * margin, 0.35 * spacing));
            }
            left = right + gaps * rect.width() / (legend.columns - 1).max(1) as f64;
        }
    }
}

/// `half` is half the sample's width and height.
fn sample(pad: &mut Pad, entry: &LegendEntry, center: Point, half: Point) {
    let style = entry.of.and_then(|id| pad.restyled.get(&id).copied()).unwrap_or(entry.style);
    let (has, bounds) = (|letter| entry.option.contains(letter), pad.here.rect);
    let rect = Rect::between(center - half, center + half).within(bounds);
    if has('f') {
        pad.fill_rect(rect, style.fill);
    }
    if has('l') {
        pad.line([rect.at(0.0, 0.5), rect.at(1.0, 0.5)], style.line, bounds);
    } else if has('f') {
        pad.path(rect.into(), style.line);
    }
    let gap = if has('p') { markers::radius(style.marker) } else { 0.0 };
    for side in [-1.0, 1.0].into_iter().filter(|_| has('e') && gap < half.y * 6.0 / 7.0) {
        pad.line([gap, half.y * 6.0 / 7.0].map(|reach| center + Point::new(0.0, side * reach)), style.line, bounds);
    }
    if has('p') {
        pad.markers([center], style.marker, bounds);
    }
}

/// The first place in the frame, from the bottom left, that nothing has been drawn in, or else the emptiest.
pub(super) fn find_room(pad: &Pad, size: [f64; 2]) -> Rect {
    let [width, height] = if size[0] > 0.0 && size[1] > 0.0 { size.map(|share| share.min(1.0)) } else { [0.3, 0.15] };
    let size = Point::new(width * pad.here.rect.width(), height * pad.here.rect.height());
    let frame = pad.frame_rect();
    let [columns, rows] = [frame.width(), frame.height()].map(|len| (len / CELL) as usize + 1);
    let mut taken = vec![false; columns * rows];
    let mut mark = |point: Point| {
        if frame.contains(point) {
            taken[((point.x - frame.left) / CELL) as usize * rows + ((frame.bottom - point.y) / CELL) as usize] = true;
        }
    };
    for item in &pad.scene.items[pad.here.first_item..] {
        match item {
            Item::Shape(shape) => trace(&shape.path, shape.fill.is_some(), &mut mark),
            Item::Markers(_, points) => points.iter().copied().for_each(&mut mark),
            Item::Text(text) => {
                let extent = text.font.measure(&text.text, text.size);
                trace(
                    &Rect::between(text.origin, text.origin + Point::new(extent.width, -extent.ascent)).into(),
                    false,
                    &mut mark,
                );
            }
            Item::Cells(_) | Item::Solid(_) => {}
        }
    }
    let [wide, high] = [size.x, size.y].map(|len| (len / CELL).ceil() as usize);
    let covered = |&(x, y): &(usize, usize)| {
        (x..x + wide).flat_map(|x| &taken[x * rows + y..][..high]).filter(|&&taken| taken).count()
    };
    let places = (0..columns.saturating_sub(wide)).flat_map(|x| (0..rows.saturating_sub(high)).map(move |y| (x, y)));
    let (x, y) = places.min_by_key(covered).unwrap_or_default();
    let corner = Point::new(frame.left + x as f64 * CELL, frame.bottom - y as f64 * CELL);
    Rect::between(corner, corner + Point::new(size.x, -size.y))
}

/// Marks points all along a path, and under it as far as its lowest point if it is `filled`.
fn trace(path: &Path, filled: bool, mark: &mut dyn FnMut(Point)) {
    let (mut last, bottom) = (Point::default(), Rect::around(path.points()).unwrap_or_default().bottom);
    for segment in &path.segments {
        let Some(&to) = segment.points().last() else { continue };
        let from = if matches!(segment, Segment::Move(_)) { to } else { last };
        let steps = ((to - from).length() / CELL * 2.0).clamp(1.0, 1000.0).ceil();
        for point in (0..=steps as u32).map(|step| from.mix(to, f64::from(step) / steps)) {
            let below = if filled { ((bottom - point.y) / CELL).min(1000.0) as u32 } else { 0 };
            (0..=below).for_each(|cells| mark(point + Point::new(0.0, f64::from(cells) * CELL)));
        }
        last = to;
    }
}
