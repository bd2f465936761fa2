//! The selected part as it was painted, and dragging it.

use rootscope_model::Xy;
use rootscope_paint::{Frame, Picture, Piece};
use rootscope_scene::{Point, Rect};
use serde::Serialize;

use crate::form::{Placing, Shape};
use crate::pointer::bounds_of;
use crate::{Control, Edited, Field, Value};

/// How near the pointer must be to a handle, in pixels.
const REACH: f64 = 9.0;
const SMALLEST_BOX: f64 = 8.0;
/// A graph with more points shows no handles, though any of them can still be moved.
const MOST_HANDLES: usize = 300;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Selection {
    pub fields: Vec<Field>,
    /// Left, top, width and height, if the part is in the picture.
    pub outline: Option<[f64; 4]>,
    pub handles: Vec<Xy>,
    /// Its place in the other coordinates: those of the pad if it is tied to the axes, and else those of the axes.
    pub retied: Vec<f64>,
}

/// A place with the coordinates that it had when it was painted.
#[derive(Debug, Clone)]
struct Painted {
    placing: Placing,
    pad: Rect,
    frame: Frame,
}

#[derive(Debug, Clone)]
pub struct Drag {
    painted: Painted,
    from: Point,
    /// Without one, the whole part moves.
    handle: Option<usize>,
}

/// With no more digits than tell a tenth of `step`.
fn tidy(value: f64, step: f64) -> f64 {
    let digits = (value.abs() / step.abs()).log10().ceil() + 1.0;
    match digits {
        _ if digits < 1.0 => 0.0,
        _ if digits <= 16.0 => format!("{value:.*e}", digits as usize - 1).parse().unwrap_or(value),
        _ => value,
    }
}

impl Painted {
    fn pixel(&self, [x, y]: Xy) -> Point {
        if self.placing.on_axes { Point::new(self.frame.x.pixel(x), self.frame.y.pixel(y)) } else { self.pad.at(x, y) }
    }

    fn value(&self, at: Point, on_axes: bool) -> Xy {
        let exact = |at: Point| match on_axes {
            true => [self.frame.x.value(at.x), self.frame.y.value(at.y)],
            false => [(at.x - self.pad.left) / self.pad.width(), (self.pad.bottom - at.y) / self.pad.height()],
        };
        let (own, next) = (exact(at), exact(at + Point::new(1.0, 1.0)));
        [0, 1].map(|axis| tidy(own[axis], next[axis] - own[axis]))
    }

    fn pixels(&self) -> Vec<Point> {
        self.placing.points.iter().map(|&at| self.pixel(at)).collect()
    }

    fn handles(&self) -> Vec<Point> {
        match (self.placing.shape, &self.pixels()[..]) {
            (Shape::Box | Shape::Frame, &[a, b]) => Rect::between(a, b).corners().into(),
            (Shape::Line, [_]) => Vec::new(),
            (_, all) => all.into(),
        }
    }
}

impl Edited {
    fn own_parts<'p>(&self, picture: &'p Picture) -> Vec<&'p rootscope_paint::Part> {
        picture
            .parts
            .iter()
            .zip(self.owners(picture))
            .filter(|(_, owner)| *owner == self.selected)
            .map(|(part, _)| part)
            .collect()
    }

    fn painted(&self, own: &[&rootscope_paint::Part]) -> Option<Painted> {
        let (placing, outermost) = (self.placing.clone()?, own.last()?);
        let mut painted = Painted { placing, pad: outermost.pad, frame: outermost.frame };
        if outermost.piece == Piece::Frame {
            // The painter may have widened the left margin.
            painted.placing.points[0][0] = painted.value(outermost.frame.rect().at(0.0, 0.0), false)[0];
        } else if painted.placing.shape == Shape::Box {
            // The painter may have chosen the place of a box. Along z, there may be an axis and no palette.
            match own.iter().find_map(|part| if let Piece::Box(rect) = part.piece { Some(rect) } else { None }) {
                Some(rect) => {
                    painted.placing.points =
                        [rect.at(0.0, 0.0), rect.at(1.0, 1.0)].map(|at| painted.value(at, false)).into()
                }
                None if matches!(outermost.piece, Piece::Axis(..)) => return None,
                None => {}
            }
        }
        Some(painted)
    }

    /// `picture` is the canvas, painted in parts.
    pub fn selection(&self, picture: &Picture) -> Selection {
        let own = self.own_parts(picture);
        let painted = self.painted(&own);
        let mut fields = self.fields.clone();
        let range = own.iter().find_map(|part| if let Piece::Axis(_, range) = part.piece { Some(range) } else { None });
        for field in &mut fields {
            match (&field.control, range, &painted) {
                (Control::Range, Some(ends), _) => {
                    field.value = Value::Numbers(ends.map(|end| tidy(end, (ends[1] - ends[0]) * 1e-4)).into())
                }
                (Control::Place, _, Some(painted)) => {
                    field.value = Value::Numbers(painted.placing.points.as_flattened().into())
                }
                _ => {}
            }
        }
        let boxes = own
            .iter()
            .filter_map(|part| if let Piece::Box(rect) = part.piece { Some(rect) } else { bounds_of(picture, part) });
        let outline =
            Rect::around(boxes.flat_map(Rect::corners)).map(|rect| [rect.left, rect.top, rect.width(), rect.height()]);
        let few = painted.iter().filter(|painted| painted.placing.points.len() <= MOST_HANDLES);
        let on_show = |painted: &Painted| {
            let room =
                if painted.placing.shape == Shape::Points { painted.frame.rect() } else { painted.pad }.grown(1.0);
            painted.handles().into_iter().filter(move |&at| room.contains(at))
        };
        let handles = few.clone().flat_map(on_show).map(|at| [at.x, at.y]).collect();
        let retied =
            few.flat_map(|own| own.pixels().into_iter().flat_map(|at| own.value(at, !own.placing.on_axes))).collect();
        Selection { fields, outline, handles, retied }
    }

    /// One of the selected graph's points.
    pub fn point(&self, index: usize) -> Option<Xy> {
        self.placing.as_ref()?.points.get(index).copied()
    }

    /// What a press at a point takes hold of. Points of graphs are taken only if that is asked for.
    pub fn grab(&self, picture: &Picture, from: Point, takes_points: bool) -> Option<Drag> {
        let painted =
            self.painted(&self.own_parts(picture)).filter(|own| takes_points || own.placing.shape != Shape::Points)?;
        let distances = painted.handles().into_iter().map(|at| (at - from).length()).enumerate();
        let handle = distances
            .filter(|&(_, distance)| distance <= REACH)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(index, _)| index);
        let is_whole = || {
            matches!(painted.placing.shape, Shape::Line | Shape::Box) && self.part_at(picture, from) == self.selected
        };
        (handle.is_some() || is_whole()).then_some(Drag { painted, from, handle })
    }

    /// Holds the whole of the selected part, for the keyboard.
    pub fn hold(&self, picture: &Picture) -> Option<Drag> {
        let painted = self.painted(&self.own_parts(picture)).filter(|own| own.placing.shape != Shape::Points)?;
        Some(Drag { painted, from: Point::default(), handle: None })
    }
}

impl Drag {
    /// The address, the key and the value of the edit for a drag as far as `to`. With `is_straight` it goes along
    /// one axis only.
    pub fn edit(&self, to: Point, is_straight: bool) -> (String, String, Value) {
        let (painted, mut by) = (&self.painted, to - self.from);
        let Placing { address, shape, points, on_axes } = &painted.placing;
        if is_straight {
            by = if by.x.abs() > by.y.abs() { Point::new(by.x, 0.0) } else { Point::new(0.0, by.y) };
        }
        // What does not move keeps all of its digits.
        let moved = |at: Xy, by: Point| {
            let new = painted.value(painted.pixel(at) + by, *on_axes);
            [if by.x == 0.0 { at[0] } else { new[0] }, if by.y == 0.0 { at[1] } else { new[1] }]
        };
        let (key, points) = match (shape, self.handle) {
            (Shape::Points, Some(index)) => (format!("point.{index}"), vec![moved(points[index], by)]),
            (Shape::Box | Shape::Frame, Some(corner)) => {
                let corners = painted.handles();
                let fixed = corners[(corner + 2) % 4];
                let keep_apart = |fixed: f64, own: f64, wanted: f64| {
                    if own < fixed { wanted.min(fixed - SMALLEST_BOX) } else { wanted.max(fixed + SMALLEST_BOX) }
                };
                let wanted = if *on_axes { corners[corner] + by } else { painted.pad.clamp(corners[corner] + by) };
                let rect = Rect::between(
                    fixed,
                    Point::new(
                        keep_apart(fixed.x, corners[corner].x, wanted.x),
                        keep_apart(fixed.y, corners[corner].y, wanted.y),
                    ),
                );
                ("at".into(), [rect.at(0.0, 0.0), rect.at(1.0, 1.0)].map(|at| painted.value(at, *on_axes)).into())
            }
            (_, handle) => {
                // Something of it stays within its pad, where it can be taken again.
                let held: Vec<_> = painted
                    .pixels()
                    .into_iter()
                    .enumerate()
                    .filter(|(index, _)| handle.is_none_or(|own| own == *index))
                    .collect();
                let middle = Rect::around(held.iter().map(|own| own.1)).unwrap_or_default().center();
                if !painted.pad.contains(middle + by) && painted.pad.contains(middle) {
                    by = painted.pad.clamp(middle + by) - middle;
                }
                let place =
                    |(index, &at): (usize, &Xy)| if handle.is_none_or(|own| own == index) { moved(at, by) } else { at };
                ("at".into(), points.iter().enumerate().map(place).collect())
            }
        };
        (address.clone(), key, Value::Numbers(points.as_flattened().into()))
    }
}
