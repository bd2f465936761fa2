//! Paints axes: those round a frame, and those that stand on their own.

mod labels;
mod ticks;
mod time;

use rootscope_model::{Axis, AxisStyle, Color, LineStyle, Ruler};
use rootscope_scene::{Path, Point};
use ticks::Ticks;

use crate::figures::{self, Head};
use crate::options::Options;
use crate::pad::Pad;
use crate::{Piece, Scale};

/// An axis with its place. As in ROOT, lengths and angles are those of a pad that is one unit square.
#[derive(Clone)]
pub(crate) struct Placed<'a> {
    /// In pixels.
    pub ends: [Point; 2],
    /// Maps values to the shares from 0 to 1 of the way between the ends.
    pub scale: Scale,
    pub style: &'a AxisStyle,
    pub title: &'a str,
    pub time_format: Option<&'a str>,
    /// The axis whose bins have names.
    pub named: Option<&'a Axis>,
    /// TGaxis's letters, in upper case.
    pub letters: String,
    pub line_width: i32,
    /// Where even shares of the scale really are; empty for an even axis.
    pub spacing: &'a [f64],
}

/// Paints the two axes of the pad's frame.
pub(crate) fn around(pad: &mut Pad, axes: [&Axis; 2], options: &Options) {
    if options.no_axes {
        return;
    }
    for (index, axis) in axes.into_iter().enumerate() {
        let [near, far] = sides(pad, index, options.opposite[index]);
        let (usual, mirrored) = [("", "-"), ("", "+L")][index];
        let chosen = match axis.style.tick_sides {
            [true, true] => "+-",
            [true, false] if index == 1 => "+",
            [false, true] if index == 0 => "-=",
            _ => usual,
        };
        let (own, other) = if options.opposite[index] { (mirrored, usual) } else { (chosen, mirrored) };
        let mut placed = Placed { letters: own.into(), ..Placed::new(near, pad.here.frame.scale(index), axis) };
        if index == 0 && pad.here.lends_x_axis {
            (placed.letters, placed.title, placed.named) = (format!("{own}U"), "", None);
            pad.here.lent_axis = Some(axis.clone());
        }
        let first = pad.next_item();
        placed.paint(pad);
        match pad.here.model.ticks[index].max(pad.overall.ticks[index].into()) {
            ..=0 => {}
            1 => Placed { ends: far, title: "", letters: format!("{other}U"), ..placed }.paint(pad),
            _ => Placed { ends: far, title: "", letters: other.into(), ..placed }.paint(pad),
        }
        let frame = pad.here.frame;
        pad.mark(first, Piece::Axis(index ^ usize::from(frame.contents_axis == Some(0)), frame.scale(index).range()));
    }
}

/// The ends of the side that has an axis, and of the side across from it.
fn sides(pad: &Pad, index: usize, opposite: bool) -> [[Point; 2]; 2] {
    let [top_left, top_right, bottom_right, bottom_left] = pad.here.frame.rect().corners();
    let [near, far] = match index {
        0 => [[bottom_left, bottom_right], [top_left, top_right]],
        _ => [[bottom_left, top_left], [bottom_right, top_right]],
    };
    if opposite { [far, near] } else { [near, far] }
}

pub(crate) fn grid(pad: &mut Pad, axes: [&Axis; 2]) {
    for (index, axis) in axes.into_iter().enumerate() {
        if pad.here.model.grid[index] || pad.overall.grid[index] {
            let [near, far] = sides(pad, index, false);
            Placed::new(near, pad.here.frame.scale(index), axis).grid(pad, far[0] - near[0]);
        }
    }
}

pub(crate) fn paint_ruler(pad: &mut Pad, ruler: &Ruler) {
    let mut letters = ruler.option.to_ascii_uppercase();
    if !ruler.function.is_empty() && ruler.spacing.is_empty() {
        pad.note("Axes are even: their functions are not in the file.");
    }
    let (mut ends, mut range) = (ruler.ends.map(|end| pad.at(end, ruler.in_pad_shares)), ruler.range);
    if let Some((region, axis)) = ruler.follows.and_then(|(id, axis)| Some((pad.region_of(id)?, axis))) {
        let scale = pad.regions[region].frame.scale(axis);
        range = scale.range();
        letters = letters.replace('G', "") + if scale.log { "G" } else { "" };
    }
    if !ends.iter().all(|end| end.is_finite()) || range[0] == range[1] {
        return pad.leave_out("an axis without a range");
    }
    let rising = [range[0].min(range[1]), range[0].max(range[1])];
    let mut scale =
        Scale::new(rising, letters.contains('G'), if range[0] < range[1] { [0.0, 1.0] } else { [1.0, 0.0] });
    // An axis that is tied to a zoomed frame shows the part that is still in it.
    let bounds = if !ruler.in_pad_shares && pad.is_zoomed() {
        pad.here.frame.rect().grown(0.5)
    } else {
        pad.here.rect.grown(1e4)
    };
    let Some((from, to)) = crate::thinning::clip(ends[0], ends[1], bounds).filter(|(from, to)| from != to) else {
        return;
    };
    if [from, to] != ends {
        let [a, b] = [from, to].map(|end| scale.value((end - ends[0]).length() / (ends[1] - ends[0]).length()));
        (scale, ends) = (Scale::new([a.min(b), a.max(b)], scale.log, scale.ends), [from, to]);
    }

    let mut style = ruler.style.clone();
    style.tick_length = if letters.contains('S') { style.tick_length } else { 0.03 };
    style.divisions = if letters.contains('N') { -style.divisions.abs() } else { style.divisions.abs() };
    style.whole_numbers |= letters.contains('I');
    style.center_labels |= letters.contains('M');
    style.keep_trailing_zeros |= letters.contains('.');
    let time_format = letters.contains('T').then_some(&*ruler.time_format);
    let (title, line_width, spacing) = (&*ruler.title, ruler.line_width.max(1), &*ruler.spacing);
    let placed = Placed { ends, scale, style: &style, title, time_format, named: None, letters, line_width, spacing };
    if placed.has('W') {
        let side = if placed.tick_side(pad) < 0.0 { -1.0 } else { 1.0 };
        placed.grid(pad, placed.at(pad, 0.0, side * ruler.grid_length) - ends[0]);
    }
    placed.paint(pad);
}

impl<'a> Placed<'a> {
    pub fn new(ends: [Point; 2], scale: &Scale, axis: &'a Axis) -> Self {
        let (start, end) = (scale.ends[0], scale.ends[1]);
        let forwards = if (ends[1] - ends[0]).x.abs() > 0.0 { start <= end } else { start >= end };
        Self {
            ends,
            scale: scale.moved_to(if forwards { [0.0, 1.0] } else { [1.0, 0.0] }),
            style: &axis.style,
            title: &axis.title,
            time_format: axis.time_format.as_deref(),
            named: (!axis.labels.is_empty()).then_some(axis),
            letters: String::new(),
            line_width: 1,
            spacing: &[],
        }
    }

    /// The share of the way between the ends at which a value is.
    fn along(&self, value: f64) -> f64 {
        let even = self.scale.pixel(value);
        let steps = even * (self.spacing.len() as f64 - 1.0);
        let index = (steps as usize).min(self.spacing.len().saturating_sub(2));
        match self.spacing.get(index..index + 2) {
            Some(&[from, to]) => from + (to - from) * (steps - index as f64),
            _ => even,
        }
    }

    fn has(&self, letter: char) -> bool {
        self.letters.contains(letter)
    }

    /// From one end to the other, in shares of the pad, with y going down.
    fn span(&self, pad: &Pad) -> Point {
        let Point { x, y } = self.ends[1] - self.ends[0];
        let tidy = |part: f64| if part.abs() < 1e-7 { 0.0 } else { part };
        Point::new(tidy(x / pad.here.rect.width()), tidy(y / pad.here.rect.height()))
    }

    /// The point at a share of the way along the axis, and a share of the pad to its left.
    fn at(&self, pad: &Pad, along: f64, aside: f64) -> Point {
        let Point { x, y } = self.span(pad).unit().left() * aside;
        self.ends[0].mix(self.ends[1], along) + Point::new(x * pad.here.rect.width(), y * pad.here.rect.height())
    }

    /// 1 for the left, -1 for the right, and 0 for both.
    fn tick_side(&self, pad: &Pad) -> f64 {
        let span = self.span(pad);
        match (self.has('+'), self.has('-')) {
            (false, false) if span.x == 0.0 && span.y < 0.0 => -1.0,
            (false, false) => 1.0,
            (plus, minus) => f64::from(plus) - f64::from(minus),
        }
    }

    fn tick_length(&self, pad: &Pad) -> f64 {
        (self.style.tick_length * self.span(pad).length()).clamp(-2.0, 2.0)
    }

    fn ticks(&self, pad: &Pad) -> Ticks {
        match (self.named, self.time_format) {
            (Some(axis), _) => ticks::of_bins(&self.scale, axis, (self.ends[1] - self.ends[0]).length()),
            (_, Some(format)) => time::ticks(&self.scale, self.style, format, pad.theme.time_offset),
            _ => ticks::choose(&self.scale, self.style, !pad.theme.strip_decimals),
        }
    }

    /// The values of the longest ticks.
    pub fn labelled(&self, pad: &Pad) -> impl Iterator<Item = f64> + use<> {
        self.ticks(pad).marks.into_iter().filter(|&(_, rank)| rank == 0).map(|(value, _)| value)
    }

    fn grid(&self, pad: &mut Pad, reach: Point) {
        let mut lines = Path::default();
        let minor_too = self.scale.log && self.style.divisions.abs() > 100 && self.scale.max / self.scale.min < 1e5;
        for (value, _) in self.ticks(pad).marks.into_iter().filter(|&(_, rank)| rank == 0 || minor_too) {
            let start = self.at(pad, self.along(value), 0.0);
            lines.line(start, start + reach);
        }
        let own = pad.theme.grid;
        pad.path(
            lines,
            LineStyle { color: if own.color == Color::WHITE { self.style.color } else { own.color }, ..own },
        );
    }

    pub fn paint(&self, pad: &mut Pad) {
        let (ticks, side, length) = (self.ticks(pad), self.tick_side(pad), self.tick_length(pad));
        let line = LineStyle { color: self.style.color, dash: 1, width: self.line_width };
        let mut marks = Path::default();
        if !self.has('B') {
            marks.line(self.ends[0], self.ends[1]);
        }
        for &(value, rank) in ticks.marks.iter().filter(|_| length != 0.0) {
            let reach = if side == 0.0 { [-1.0, 1.0] } else { [0.0, side] };
            let [from, to] = reach.map(|reach| self.at(pad, self.along(value), reach * length / f64::from(1 << rank)));
            marks.line(from, to);
        }
        pad.path(marks, line);
        let heads: String = [('<', "<|"), ('>', "|>")]
            .into_iter()
            .filter(|&(letter, _)| self.has(letter))
            .map(|(_, head)| head)
            .collect();
        if !heads.is_empty() {
            let style = rootscope_model::Style {
                line,
                fill: rootscope_model::FillStyle::solid(line.color),
                ..Default::default()
            };
            let ends = [('<', -0.05), ('>', 1.05)].map(|(letter, along): (char, f64)| {
                self.at(pad, if self.has(letter) { along } else { along.round() }, 0.0)
            });
            figures::arrow(pad, ends, Head { size: 0.02, angle: 30.0 }, &heads, style, pad.here.rect);
        }
        let clearance = if self.has('U') || self.style.label_size <= 0.0 { 0.0 } else { self.labels(pad, &ticks) };
        self.write_title(pad, clearance);
    }
}
