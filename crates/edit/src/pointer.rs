//! Finds the part that lies under the pointer.

use rootscope_paint::{Part, Picture, Piece};
use rootscope_scene::{Item, Point, Rect, Segment, Shape, Text};

use crate::{CANVAS, Edited};

/// How near the pointer must be to a line or a marker, in pixels.
const REACH: f64 = 5.0;

/// Its straight pieces, and whether each only closes an area. A curve counts as its control polygon.
fn pieces(shape: &Shape) -> impl Iterator<Item = ([Point; 2], bool)> {
    let (mut start, mut last) = (Point::default(), Point::default());
    let end = std::iter::once(Segment::Move(start));
    shape.path.segments.iter().cloned().chain(end).flat_map(move |segment| {
        let mut to = |next: Point, is_hidden| ([std::mem::replace(&mut last, next), next], is_hidden);
        match segment {
            Segment::Move(next) => {
                let closing = to(std::mem::replace(&mut start, next), true);
                last = next;
                vec![closing]
            }
            Segment::Close => vec![to(start, false)],
            _ => segment.points().iter().map(|&next| to(next, false)).collect(),
        }
    })
}

fn is_on_line(shape: &Shape, at: Point) -> bool {
    let Some(stroke) = &shape.stroke else { return false };
    pieces(shape).filter(|(_, is_hidden)| !is_hidden).any(|([a, b], _)| {
        let share = ((at - a).dot(b - a) / (b - a).dot(b - a).max(1e-12)).clamp(0.0, 1.0);
        (a.mix(b, share) - at).length() <= REACH + stroke.width / 2.0
    })
}

fn is_in_area(shape: &Shape, at: Point) -> bool {
    let crosses = |([a, b], _): &([Point; 2], bool)| {
        (a.y < at.y) != (b.y < at.y) && a.x + (at.y - a.y) / (b.y - a.y) * (b.x - a.x) < at.x
    };
    shape.fill.is_some() && pieces(shape).filter(crosses).count() % 2 == 1
}

/// In the text's own pixels.
fn extent(text: &Text) -> Rect {
    let extent = text.font.measure(&text.text, text.size);
    Rect { left: 0.0, top: -extent.ascent, right: extent.width * text.stretch, bottom: extent.descent }
}

fn is_hit(item: &Item, at: Point) -> bool {
    match item {
        Item::Shape(shape) => is_on_line(shape, at) || is_in_area(shape, at),
        Item::Markers(shape, points) => {
            let reach = shape.path.points().map(Point::length).fold(0.0, f64::max) + REACH / 2.0;
            points.iter().any(|&point| (point - at).length() <= reach.max(REACH))
        }
        Item::Text(text) => {
            let (from, (sin, cos)) = (at - text.origin, text.angle.sin_cos());
            extent(text).grown(3.0).contains(Point::new(from.x * cos - from.y * sin, from.x * sin + from.y * cos))
        }
        Item::Cells(_) => bounds(item).is_some_and(|rect| rect.contains(at)),
        Item::Solid(solid) => solid.bounds.contains(at) && solid.pick(at).is_some(),
    }
}

pub(crate) fn bounds(item: &Item) -> Option<Rect> {
    match item {
        Item::Shape(shape) => Rect::around(shape.path.points()),
        Item::Markers(shape, points) => Some(
            Rect::around(points.iter().copied())?.grown(shape.path.points().map(Point::length).fold(0.0, f64::max)),
        ),
        Item::Text(text) => {
            let (sin, cos) = text.angle.sin_cos();
            Rect::around(
                extent(text)
                    .corners()
                    .map(|at| text.origin + Point::new(at.x * cos + at.y * sin, at.y * cos - at.x * sin)),
            )
        }
        Item::Cells(cells) => {
            let (columns, rows) = (&cells.column_edges, &cells.row_edges);
            Some(Rect { left: *columns.first()?, top: *rows.first()?, right: *columns.last()?, bottom: *rows.last()? })
        }
        Item::Solid(_) => None,
    }
}

pub(crate) fn bounds_of(picture: &Picture, part: &Part) -> Option<Rect> {
    Rect::around(picture.scene.items[part.items.clone()].iter().filter_map(bounds).flat_map(Rect::corners))
}

fn is_pad(address: &str) -> bool {
    let last = address.rsplit('/').next().unwrap_or_default();
    matches!(last.trim_end_matches(|digit: char| digit.is_ascii_digit()), "pad" | "cell")
}

impl Edited {
    /// The address of each of a picture's parts.
    pub(crate) fn owners(&self, picture: &Picture) -> Vec<String> {
        let mut owners = vec![String::new(); picture.parts.len()];
        // From the outside in, with the parts that hold the present one.
        let mut holders: Vec<usize> = Vec::new();
        for (index, part) in picture.parts.iter().enumerate().rev() {
            while holders.pop_if(|holder| picture.parts[*holder].items.start > part.items.start).is_some() {}
            let holder = holders.last().map_or(CANVAS, |&holder| &owners[holder]);
            let pad = holders.iter().rev().map(|&holder| &*owners[holder]).find(|own| is_pad(own)).unwrap_or(CANVAS);
            let is_below = holders.iter().any(|&holder| picture.parts[holder].piece == Piece::Below);
            let in_pad = |name: &str| format!("{pad}/{name}");
            let address = match part.piece {
                Piece::Axis(0, _) => in_pad("x"),
                _ if is_below => in_pad("below"),
                Piece::Axis(axis, _) => in_pad(if axis == 1 { "y" } else { "z" }),
                Piece::Layer(id) => self.addresses.get(&id).map_or(holder, |own| own).into(),
                Piece::Frame => in_pad("frame"),
                Piece::Title => in_pad("title"),
                Piece::Below => in_pad("below"),
                Piece::Statistics => format!("{holder}/statistics"),
                Piece::Box(_) => holder.into(),
            };
            owners[index] = address;
            holders.push(index);
        }
        owners
    }

    /// The address of what is on top at a point. `picture` is the canvas, painted in parts.
    pub fn part_at(&self, picture: &Picture, at: Point) -> String {
        let owners = self.owners(picture);
        let has_form = |index: &usize| self.parts.iter().any(|part| part.address == owners[*index]);
        let innermost =
            |item: usize| (0..owners.len()).filter(|&index| picture.parts[index].items.contains(&item)).find(has_form);
        let is_ground = |index: usize| picture.parts[index].piece == Piece::Frame || is_pad(&owners[index]);
        let on_ink = picture.scene.items.iter().rposition(|item| is_hit(item, at));
        // A box is taken anywhere within it, and so is an axis or a hollow shape with only the ground under it.
        let is_over_ground = on_ink.and_then(innermost).is_none_or(is_ground);
        let around = (0..owners.len()).rev().filter(has_form).find(|&index| {
            let part = &picture.parts[index];
            on_ink.is_none_or(|item| item < part.items.end)
                && match part.piece {
                    Piece::Box(rect) => rect.contains(at),
                    Piece::Axis(..) => {
                        is_over_ground
                            && !part.frame.rect().contains(at)
                            && bounds_of(picture, part).is_some_and(|rect| rect.contains(at))
                    }
                    Piece::Layer(_) => {
                        is_over_ground
                            && owners[index].contains("/new")
                            && bounds_of(picture, part).is_some_and(|rect| rect.contains(at))
                    }
                    _ => false,
                }
        });
        around.or(on_ink.and_then(innermost)).map_or(CANVAS.into(), |index| owners[index].clone())
    }
}
