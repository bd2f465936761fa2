//! Paints an axis: its ticks, labels and title, and its grid lines.

mod ticks;

use std::f64::consts::FRAC_PI_2;

use rootscope_model::Axis;
use rootscope_scene::{Anchor, Path, Point, Rect, Shape, Stroke};
use ticks::Ticks;

use crate::colors::rgba;
use crate::number::typeset;
use crate::options::Options;
use crate::pad::{Pad, label};
use crate::{Frame, Scale};

/// The side of a rectangle that an axis runs along. Ticks point inwards and labels stand outside.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Bottom,
    Left,
    Right,
}

/// Paints a frame's outline and both its axes.
pub(crate) fn around(pad: &mut Pad, frame: &Frame, [x, y]: [&Axis; 2], options: &Options) {
    let rect = frame.rect();
    pad.outline(frame);
    Placed { axis: x, scale: &frame.x, side: Side::Bottom, rect, reach: rect.height() }.paint(pad, options.grid[0]);
    Placed { axis: y, scale: &frame.y, side: Side::Left, rect, reach: rect.width() }.paint(pad, options.grid[1]);
}

pub(crate) struct Placed<'a> {
    pub axis: &'a Axis,
    pub scale: &'a Scale,
    pub side: Side,
    pub rect: Rect,
    /// The length of which the tick length is a share.
    pub reach: f64,
}

impl Placed<'_> {
    /// The point at a pixel along the axis, and a distance outwards from it.
    fn at(&self, along: f64, out: f64) -> Point {
        match self.side {
            Side::Bottom => Point::new(along, self.rect.bottom + out),
            Side::Left => Point::new(self.rect.left - out, along),
            Side::Right => Point::new(self.rect.right + out, along),
        }
    }

    /// The pad's length in the outward direction.
    fn across(&self, pad: &Pad) -> f64 {
        if self.side == Side::Bottom { pad.scene.height } else { pad.scene.width }
    }

    pub fn paint(&self, pad: &mut Pad, grid: bool) {
        let style = &self.axis.style;
        let named = !self.axis.labels.is_empty();
        let ticks = if named { self.bin_ticks() } else { ticks::choose(self.scale, style) };
        if self.axis.is_time {
            pad.notices.push("A time axis is shown in seconds, not as dates.".into());
        }

        let (mut marks, mut lines) = (Path::default(), Path::default());
        marks.line(self.at(self.scale.ends[0], 0.0), self.at(self.scale.ends[1], 0.0));
        for &(value, rank) in &ticks.marks {
            let along = self.scale.pixel(value);
            marks.line(self.at(along, 0.0), self.at(along, -style.tick_length * self.reach / f64::from(1 << rank)));
            if grid && rank == 0 {
                lines.line(self.at(along, 0.0), self.at(along, -self.reach));
            }
        }
        let stroke = Stroke::thin(rgba(style.color));
        pad.scene.add(Shape {
            path: lines,
            fill: None,
            stroke: Some(Stroke { dashes: &[1.0, 2.0], ..stroke }),
            crisp: true,
        });
        pad.scene.add(Shape { path: marks, fill: None, stroke: Some(stroke), crisp: true });

        let clearance = if style.label_size > 0.0 { self.labels(pad, &ticks, named) } else { 0.0 };
        self.title(pad, clearance);
    }

    /// Ticks at the edges of bins and names at their centres, thinned out until they have room.
    fn bin_ticks(&self) -> Ticks {
        let bins = self.axis.covering(self.scale.min, self.scale.max);
        let room = (self.scale.ends[1] - self.scale.ends[0]).abs() / 9.0;
        let shown = bins.clone().step_by((bins.count() as f64 / room).ceil().max(1.0) as usize);
        Ticks {
            marks: shown.clone().map(|bin| (self.axis.low_edge(bin).max(self.scale.min), 0)).collect(),
            labels: shown.filter_map(|bin| Some((self.axis.center(bin), self.axis.label(bin)?.to_owned()))).collect(),
            exponent: 0,
        }
    }

    /// Paints the labels, and gives how far out they reach.
    fn labels(&self, pad: &mut Pad, ticks: &Ticks, named: bool) -> f64 {
        let style = &self.axis.style;
        let (color, offset) = (rgba(style.label_color), style.label_offset * self.across(pad));
        // ROOT sets the names of bins a third smaller than numbers.
        let size = pad.nominal_size(style.label_font, style.label_size) * if named { 0.7 } else { 1.0 };
        let set = |size| -> (Vec<_>, f64) {
            let labels: Vec<_> = ticks.labels.iter().map(|(_, text)| label(text, style.label_font, size)).collect();
            let widest = labels.iter().map(|label| label.extent().width).fold(0.0, f64::max);
            (labels, widest)
        };
        // A number that is cut off at the edge of the picture would read as another.
        let room = if self.side == Side::Bottom || named { f64::INFINITY } else { self.margin(pad) - offset };
        let fits = |size: &f64| *size < 6.0 || set(*size).1 <= room;
        let size = std::iter::successors(Some(size), |size| Some(size * 0.93)).find(fits).unwrap_or(size);
        let (labels, widest) = set(size);
        let spacing = match &ticks.labels[..] {
            [.., (before, _), (last, _)] => (self.scale.pixel(*last) - self.scale.pixel(*before)).abs(),
            _ => f64::INFINITY,
        };
        let crowded = self.side == Side::Bottom && widest + 2.0 > spacing;
        // Names that would collide are slanted; numbers are left out in turn.
        let every = if crowded && !named { ((widest + 2.0) / spacing).ceil() as usize } else { 1 };

        for (label, (value, _)) in labels.into_iter().zip(&ticks.labels).step_by(every.max(1)) {
            let along = self.scale.pixel(*value);
            let (out, anchor, angle) = match self.side {
                Side::Bottom if crowded && named => {
                    (offset + 0.5 * size, Anchor::middle(0.0), -(size / spacing).clamp(0.35, 1.0).asin())
                }
                Side::Bottom if self.scale.log => (offset + 1.15 * size, Anchor::baseline(0.5), 0.0),
                Side::Bottom => (offset + if named { 0.9 } else { 0.78 } * size, Anchor::baseline(0.5), 0.0),
                Side::Left if self.scale.log => (offset + 0.15 * size, Anchor::middle(1.0), 0.0),
                Side::Left => (offset, Anchor::middle(1.0), 0.0),
                Side::Right => (offset, Anchor::middle(0.0), 0.0),
            };
            label.place(&mut pad.scene, self.at(along, out), anchor, angle, color);
        }
        if ticks.exponent != 0 {
            let factor = label(&typeset(&format!("×10^{{{}}}", ticks.exponent)), style.label_font, size);
            let end = self.scale.ends[1];
            let at = if self.side == Side::Bottom {
                self.at(end + 0.15 * size, 0.0)
            } else {
                self.at(end - 0.2 * size, 0.0)
            };
            factor.place(&mut pad.scene, at, Anchor::baseline(0.0), 0.0, color);
        }
        offset + widest
    }

    fn title(&self, pad: &mut Pad, clearance: f64) {
        let style = &self.axis.style;
        if style.title_size <= 0.0 {
            return;
        }
        let size = pad.nominal_size(style.title_font, style.title_size);
        let share = size / pad.scene.width.min(pad.scene.height);
        let out = match (style.title_offset, self.side) {
            (0.0, Side::Left | Side::Right) => clearance + size,
            (0.0, Side::Bottom) => 1.6 * share * self.across(pad),
            (factor, _) => 1.6 * factor * share * self.across(pad),
        };
        // A title is of no use beyond the edge of the picture.
        let room = if self.side == Side::Bottom { pad.scene.height - self.rect.bottom } else { self.margin(pad) };
        let [start, end] = self.scale.ends;
        let (along, anchor) = if style.center_title { ((start + end) / 2.0, 0.5) } else { (end, 1.0) };
        let angle = if self.side == Side::Bottom { 0.0 } else { FRAC_PI_2 };
        let title = label(&self.axis.title, style.title_font, size);
        title.place(
            &mut pad.scene,
            self.at(along, out.min(room - 0.5 * size)),
            Anchor::middle(anchor),
            angle,
            rgba(style.title_color),
        );
    }

    fn margin(&self, pad: &Pad) -> f64 {
        if self.side == Side::Left { self.rect.left } else { pad.scene.width - self.rect.right }
    }
}
